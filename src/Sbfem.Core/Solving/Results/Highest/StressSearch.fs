namespace Sbfem.Core.Solving

open Sbfem.Core
open Sbfem.Core.Meshes
open Sbfem.Core.Model

/// Finds the highest stress or flux of a solution on S-elements. `carrying` are the point entries that carry a load.
[<Sealed>]
type internal StressSearch(solution: DiscreteFunction, guess: Lazy<StressGuess>, carrying: int[]) =
    let model, search = solution.Model, FacetSearch(solution, guess, Sought.Stress, 1.0)
    let mesh, setup, whole = model.Mesh, model.Setup, model.Mesh.Whole

    /// So many facets are sampled.
    let budget = if mesh.Dim = 2 then 240 else max 16 (2000 / pown (model.Space.Order * model.Components) 2)

    let spots =
        let opened =
            model.OfAllSingular(fun (e, kind) ->
                (if kind.IsCrackTip then SingularCause.Crack else SingularCause.Notch), model.Places[e])

        HotSpots(model.Given, whole.Concat(Jumps.find model.Given), opened, carrying)

    let field: StressField =
        let shared (find: unit -> PointValue option) = defaultArg (whole.First(find () |> Option.map _.Intensity)) nan
        let beside (point: Point) () = if mesh.IsPart then None else solution.Beside(point, 0.05)

        { OnSkin =
            fun point ->
                shared (fun () -> solution.AtSide(point.At, -point.Normal) |> Option.orElseWith (beside point.At))
          At = fun point -> shared (fun () -> solution.At point) }

    /// For each edge that may matter, the highest structural stress on each of its sides, among the hot spots that count.
    let structuralOf (counts: (HotSpot -> bool) option) : (int * float * HotSpot)[] =
        let along (e: int) (side: int) =
            match counts with
            | Some test -> spots.Along(e, side) |> Array.map (fun own -> lazy (Option.filter test own.Value))
            | None -> spots.Along(e, side)

        let hasAny (e: int) = counts.IsNone || Array.append (along e 0) (along e 1) |> Array.exists _.Value.IsSome

        let edges =
            PeakSearch.spread 2000 (Indices.where spots.Edges.Length (fun e -> spots.Edges[e].HasStructuralStress))
            |> Array.filter hasAny

        let ranked =
            if mesh.Dim = 2 && edges.Length <= 300 then
                edges
            else
                edges |> Array.sortByDescending (Peaks.onEdge spots field 3)

        [| for e in Array.truncate (if mesh.Dim = 2 then 300 else 12) ranked do
               for side in 0..1 do
                   for value, spot in Option.toList (Peaks.highestAlong field 8 (along e side)) -> e, value, spot |]

    let structural: (int * float * HotSpot)[] = structuralOf None

    let isOnSkin (f: int) : bool =
        mesh.IsBoundary f
        || setup.ConditionSetOf f >= 0
        || SkinFacet.isInterface setup mesh.Sides[2 * f] mesh.Sides[2 * f + 1]

    let surfaceOf (f: int, cell: int) : int =
        let facet = mesh.OutwardFacet(f, cell)
        let facesAlike (other: int) = spots.Skin.Facets[other].Shape.Middle.Normal.Dot facet.Middle.Normal > 0.0

        (if isOnSkin f then
             spots.Skin.Nearest(facet.Middle.At, 0.3 * facet.Width + mesh.Slack, facesAlike)
         else
             None)
        |> Option.fold (fun _ found -> spots.SurfaceOf found.Facet) -1

    let summitOf (sample: FacetSample) : Summit =
        let at = search.PointOf sample

        { At = at - setup.Period.Beyond at
          Value = sample.Score
          Surface = if sample.Place.Xi < 0.98 then -1 else surfaceOf (sample.Facet, sample.Cell)
          Size = 2.0 * mesh.Reach(mesh.FacetsOf.Span sample.Cell, mesh.Centres[sample.Cell])
          IsOpen = model.ElementOf sample.Cell >= mesh.CellCount }

    /// The highest true peak on some facets, if it may be above a level. The samples of the whole body are taken in one order.
    let highestPeak
        (isIn: int -> bool)
        (facets: int[])
        (sampled: int, climbed: int)
        (staysOnFacet: bool)
        (level: float)
        : Extreme option =
        let isClear (seen: int * int) =
            let facet, surface = mesh.Facet(fst seen), surfaceOf seen

            [ facet.Middle.At; facet.A; facet.B; facet.C; facet.D ]
            |> List.exists (fun at -> not (spots.IsShaded(at, surface)))

        let bestClear (seen: int * int) =
            let surface = surfaceOf seen
            search.Samples seen |> Array.tryFind (fun sample -> not (spots.IsShaded(search.PointOf sample, surface)))

        let own =
            search.Promising(facets, max 1000 (12 * sampled), sampled, fun seen -> isIn (snd seen) && isClear seen)
            |> Array.choose bestClear

        let climb (isOwn: bool, (i: int, _: Summit)) =
            whole.First(if isOwn then Some(summitOf (search.Climb(staysOnFacet, own[i]))) else None)

        whole.Offer(own |> Array.mapi (fun i sample -> i, summitOf sample))
        |> Seq.sortByDescending (fun (_, (_, summit)) -> summit.Value)
        |> Seq.takeWhile (fun (_, (_, summit)) -> summit.Value > 0.9 * level)
        // Most summits near a singular place fail even with some allowance, and are not worth the climb.
        |> Seq.filter (fun (_, (_, summit)) -> Peaks.isTrue spots field { summit with Value = 1.03 * summit.Value })
        |> Seq.choose climb
        |> Seq.truncate (4 * climbed)
        |> Seq.filter (Peaks.isTrue spots field)
        |> Seq.truncate climbed
        |> Seq.map (fun summit -> Some(Extreme(Sought.Stress, summit.At, summit.Value)))
        |> Extremes.best 1.0

    let highestOf (found: (int * float * HotSpot)[]) : Extreme option =
        Array.tryHead (found |> Array.sortBy (fun (_, value, _) -> -value))
        |> Option.map (fun (_, value, spot) ->
            Extreme(
                Sought.Stress,
                spot.At,
                value,
                Some(spot, spot.Weights(field.OnSkin spot.Near, field.OnSkin spot.Far)),
                None
            ))

    let withPeak (peak: float -> Extreme option) (known: Extreme option) : Extreme option =
        Extremes.best 1.0 [ peak (known |> Option.fold (fun _ own -> own.Value) 0.0); known ]

    let highestIn (isIn: int -> bool) (known: (int * float * HotSpot)[]) : Extreme option =
        let outer, inner =
            model.Space.Facets |> Array.filter (mesh.CellsAt >> Array.exists isIn) |> Array.partition isOnSkin

        highestOf known
        |> withPeak (highestPeak isIn outer (budget, (if mesh.Dim = 2 then 6 else 2)) false)
        |> withPeak (highestPeak isIn inner (budget / 4, 1) false)

    member _.SingularPlaces: SingularPlace list =
        Extremes.singularPlaces spots [ for e, value, spot in structural -> e, value, spot.At ]

    member _.OfBody() : Extreme option = highestIn (fun _ -> true) structural

    /// In the cells of a material, and beside the singular edges of those.
    member _.OfMaterial(entry: int) : Extreme option =
        let isOwn = model.Given.RegionOf entry |> Option.defaultValue (fun _ -> true)

        // Another process may hold the cell.
        let counts (spot: HotSpot) =
            if mesh.IsPart then
                let cell = (Locator.Of model.Given.Mesh).Find(spot.Near.At - (10.0 * mesh.Slack) * spot.Near.Normal)
                whole.Any(cell >= 0 && isOwn cell)
            else
                isOwn spots.Skin.Facets[spot.Near.Facet].Cell

        highestIn (setup.RegionOf entry).Value (structuralOf (Some counts))

    /// Over the facets that an entry governs, and the singular edges of those.
    member _.OfBoundary(entry: int) : Extreme option =
        highestOf (structural |> Array.filter (fun (e, _, _) -> spots.Borders(e, entry)))
        |> withPeak (
            highestPeak (fun _ -> true) (Array.filter model.Space.Carries (setup.Governed entry)) (budget / 2, 2) true
        )
