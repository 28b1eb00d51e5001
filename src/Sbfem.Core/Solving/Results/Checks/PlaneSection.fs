namespace Sbfem.Core.Solving

open System.Collections.Generic
open Sbfem.Core
open Sbfem.Core.Meshes
open Sbfem.Core.Model

/// A section laid onto a mesh, which need not have facets there. If it frees a part of the body on which all totals are
/// known, the balance of that part gives its own. Otherwise the stress or the flux is integrated over the cut.
[<Sealed>]
type internal PlaneSection(setup: Setup, section: Section) =
    let mesh = setup.Mesh

    do
        mesh.RequireWhole "A section"

        if
            not (section.Through.IsFinite && section.Normal.Length > 0.0 && section.Normal.IsFinite)
            || (mesh.Dim = 2 && section.Normal.Z <> 0.0)
        then
            Code.InvalidValue.Fail
                "A section needs a finite point, and a normal that is not zero and lies in the plane of a plane body."

    let cellsAcross (reaches: (bool * bool)[]) : int[] =
        Indices.where mesh.CellCount (fun cell ->
            let own = mesh.FacetsOf.Copy cell |> Array.map (Array.get reaches)
            Array.exists fst own && Array.exists snd own)

    // A plane along facets is moved a hair behind them; at the body's end, a hair into it.
    let ahead, reaches, crossed =
        let moved (sense: float) =
            let side =
                { Through = section.Through + (sense * (0.01 * mesh.Slack + mesh.Extent.Noise)) * section.Normal.Unit
                  Normal = section.Normal.Unit }

            let own = Array.init mesh.FacetCount (mesh.Facet >> Clipping.reach side)
            side, own, cellsAcross own

        match moved -1.0 with
        | _, _, [||] -> moved 1.0
        | found -> found

    let groups, test =
        match section.Within with
        | Selection.Narrowed(groups, condition) ->
            groups, Some(fun (point: Point) -> (Condition.test condition mesh.Slack [| point |])[0])
        | other -> other, None

    /// The cut cells that count, each with its rule and with whether all its cut does.
    let cuts: (int * (Point * float)[] * bool)[] =
        [| for cell in Array.filter (HashSet(Selection.cells mesh groups)).Contains crossed do
               let whole = Clipping.onCut ahead None mesh cell

               match test |> Option.map (fun holds -> whole |> Array.map (fst >> holds) |> Array.distinct) with
               | Some [| false |] -> ()
               | Some [| _; _ |] -> cell, Clipping.onCut ahead test mesh cell, false
               | _ -> cell, whole, true |]

    do
        if cuts.Length = 0 then
            Code.OutsideBody.Fail
                $"The section misses the body, whose box reaches from {mesh.Extent.Min.Show mesh.Dim} to {mesh.Extent.Max.Show mesh.Dim}, or the part of it that is selected. Move it."

    /// For each cell, whether the part that the cut frees on one side has its piece ahead, and its piece behind. None if that
    /// part reaches round to the other side.
    let partOn (isAhead: bool) : (int -> bool -> bool) option =
        let parted, reached =
            HashSet(cuts |> Array.map (fun (cell, _, _) -> cell)), Array.zeroCreate (2 * mesh.CellCount)

        let isJoined, pending =
            HashSet(Array.except parted crossed), Stack(parted |> Seq.map (fun cell -> cell, isAhead))

        let placeOf (cell: int) (side: bool) = 2 * cell + (if side then 1 else 0)

        while pending.Count > 0 do
            let cell, side = pending.Pop()

            if not reached[placeOf cell side] then
                reached[placeOf cell side] <- true
                if isJoined.Contains cell then pending.Push((cell, not side))

                for f in mesh.FacetsOf.Copy cell do
                    if not (mesh.IsBoundary f) && (if side then fst else snd) reaches[f] then
                        pending.Push((mesh.Across(f, cell), side))

        if parted |> Seq.exists (fun cell -> reached[placeOf cell (not isAhead)]) then
            None
        else
            Some(fun cell side -> reached[placeOf cell side])

    /// The loads on a part, the entries that react on it, and the point entries there. None if the cut
    /// divides one of those.
    let statics (isAhead: bool) (has: int -> bool -> bool) : (Resultant * int list * int list) option =
        let side, isCut =
            (if isAhead then ahead else ahead.Reversed),
            (HashSet(cuts |> Array.map (fun (cell, _, _) -> cell))).Contains

        let touches (f: int) =
            (fst reaches[f] && has (mesh.CellAt f) true) || (snd reaches[f] && has (mesh.CellAt f) false)

        let isDivided (f: int) = reaches[f] = (true, true) && isCut (mesh.CellAt f)
        let divided, whole = setup.FacetsWithConditions |> Array.filter touches |> Array.partition isDivided

        let onDivided (f: int) =
            let points, areas = Array.unzip (Clipping.onFacet side 6 (mesh.OutwardFacet(f, mesh.CellAt f)))

            Resultants.onRule
                setup
                f
                (fun c -> setup.Condition(f, c).Parts)
                (points, areas |> Array.map _.Unit, areas |> Array.map _.Length)

        let inside () =
            let cut, others =
                Indices.where mesh.CellCount (fun cell -> has cell true || has cell false) |> Array.partition isCut

            Resultants.inCells setup others
            :: [ for cell in cut -> Resultants.inRule setup cell (fun () -> Clipping.inCell side mesh cell) ]

        let reacting =
            [ for entry in 0 .. setup.Problem.Boundaries.Length - 1 do
                  if
                      (setup.Problem.Boundaries[entry].Rigid.IsSome || not (Resultants.isLoad setup entry))
                      && Array.exists touches (setup.Governed entry)
                  then
                      entry ]

        let holds (at: Point) = has (max 0 ((Locator.Of mesh).Find at)) (ahead.Height at > 0.0)

        let spots =
            setup.Spots
            |> Array.map (fun own -> Sites.allPoints [| own |])
            |> Array.indexed
            |> Array.filter (snd >> Array.exists holds)

        let isKnown (entry: int) = setup.Governed entry |> Array.forall (fun f -> touches f && not (isDivided f))

        if
            List.forall isKnown reacting
            && not setup.IsNonlinear
            && spots |> Array.forall (snd >> Array.forall holds)
            && not (Array.append divided whole |> Array.exists (fun f -> setup.Condition(f, 0).IsJoined))
        then
            Resultants.ifKnown inside
            |> Option.map (fun sources ->
                Resultant.Sum [ yield! sources; Resultants.ofLoads setup whole; yield! Array.map onDivided divided ],
                reacting,
                [ for i, _ in spots -> i ])
        else
            None

    // Loads are known exactly, and reactions only nearly.
    let freed =
        lazy
            ([ for isAhead in
                   (if
                        setup.HasMass
                        || setup.HasSeams
                        || setup.Problem.UnboundedEntry.IsSome
                        || cuts |> Array.exists (fun (_, _, isWhole) -> not isWhole)
                    then
                        []
                    else
                        [ true; false ]) do
                   for found in Option.toList (partOn isAhead |> Option.bind (statics isAhead)) -> isAhead, found ]
             |> List.sortBy (fun (_, (_, reacting, _)) -> reacting.Length)
             |> List.tryHead)

    /// The area of the cut, with the thickness or the turn.
    member _.Measure: float =
        setup.Breadth
        * (cuts |> Array.sumBy (fun (_, rule, _) -> rule |> Array.sumBy (fun (at, area) -> area * setup.Weight at)))

    /// What the side ahead puts on the other, or lets flow into it, by the balance of a part.
    member _.Balanced(field: IResultField) : Resultant option =
        let vector (total: float list) = Point.Of(Array.ofList total)

        freed.Value
        |> Option.map (fun (isAhead, (loads, reacting, points)) ->
            let ofEntry (entry: int) =
                if Resultants.isLoad setup entry then
                    Resultants.ofHolds field.Rigid entry
                else
                    { Force = vector (field.TotalOf entry)
                      Moment = if setup.Physics.IsElastic then field.MomentOf entry else Point.Zero }

            let all =
                Resultant.Sum
                    [ loads
                      yield! List.map ofEntry reacting
                      for i in points do
                          field.PointTotals[i] ]

            if isAhead then all else all.Reversed)

    /// The same, from the stress or the flux on the cut.
    member _.Integrated(field: IResultField) : Resultant =
        let pulled (at: Point, area: float) =
            field.StateAt at
            |> Option.map (fun state -> Point.Of(Array.init setup.Components (fun c -> state.Flux(c).Dot ahead.Normal)))
            |> Option.filter _.IsFinite
            |> Option.fold
                (fun _ traction -> Resultant.Of(at, (setup.Breadth * setup.Weight at * area) * traction))
                Resultant.Zero

        cuts |> Seq.collect (fun (_, rule, _) -> Array.map pulled rule) |> Resultant.Sum
