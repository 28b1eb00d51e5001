namespace Sbfem.Core.Meshes

open Sbfem.Core

/// Finds where a selection's condition changes within facets, so that a mesh can be given vertices there.
module internal ConditionChanges =
    /// False only where a formula's bounds show that it cannot.
    let mayChange (condition: Condition) (slack: float) (box: Box) : bool =
        match condition with
        | Condition.Formula formula -> formula.Bounds(box, slack).Width > 0.0
        | _ -> true

    /// The shares of a path at which to test a condition. Bounds on a formula lead to spans that even steps would miss.
    let private stations (condition: Condition) (slack: float) (path: float -> Point) (sag: float) : float[] =
        let even = Array.init 17 (fun i -> float i / 16.0)

        match condition with
        | Condition.Formula _ ->
            let isDoubtful (first: float, last: float) =
                let box = Box.Empty.With(path first).With(path last).Grown(sag * (last - first) ** 2.0)
                mayChange condition slack box && box.Diameter > 4.0 * slack

            let rec narrow (spans: (float * float)[]) =
                match Array.filter isDoubtful spans with
                | doubtful when doubtful.Length = 0 || doubtful.Length > 8 -> [||]
                | doubtful ->
                    let middles = doubtful |> Array.map (fun (first, last) -> 0.5 * (first + last))

                    let halves =
                        Array.map2 (fun (first, last) middle -> [| first, middle; middle, last |]) doubtful middles

                    Array.append middles (narrow (Array.concat halves))

            if isDoubtful (0.0, 1.0) then
                Array.append even (narrow [| 0.0, 1.0 |]) |> Array.distinct |> Array.sort
            else
                [||]
        | _ -> even

    let private holds (condition: Condition) (slack: float) (p: Point) : bool =
        (Condition.test condition slack [| p |])[0]

    /// The shares of a path at which a condition changes, away from its ends. The slack of == and <= moves none, and
    /// makes none where the path only touches what they name.
    let along (condition: Condition) (slack: float) (path: float -> Point) (sag: float) : float[] =
        let length, shares = (path 1.0 - path 0.0).Length, stations condition slack path sag
        let outcomes = Condition.test condition slack (Array.map path shares)

        let rec bisect (tolerance: float) (first: float) (last: float) (atFirst: bool) =
            let middle = 0.5 * (first + last)

            if middle <= first || middle >= last || last - first < 1e-16 then middle
            elif holds condition tolerance (path middle) = atFirst then bisect tolerance middle last atFirst
            else bisect tolerance first middle atFirst

        let sharpened (i: int) =
            let rough = bisect slack shares[i] shares[i + 1] outcomes[i]
            let first, last = max 0.0 (rough - 20.0 * slack / length), min 1.0 (rough + 20.0 * slack / length)

            let changesAt (tolerance: float) =
                holds condition tolerance (path first) <> holds condition tolerance (path last)

            if changesAt (1e-8 * slack) then
                Some(bisect (1e-8 * slack) first last (holds condition (1e-8 * slack) (path first)))
            elif changesAt (0.7 * slack) then
                Some rough
            else
                None

        Indices.where (shares.Length - 1) (fun i -> outcomes[i] <> outcomes[i + 1])
        |> Array.choose sharpened
        |> Array.filter (fun share -> min share (1.0 - share) * length > 3.0 * slack)

    /// The conditions of some selections, each with the facets that it may apply to.
    let candidates (mesh: Mesh) (selections: Selection seq) : (Condition * int[]) list =
        let all = lazy (Indices.where mesh.FacetCount (fun f -> mesh.IsBoundary f || mesh.Tags[f] >= 0))

        [ for selection in selections do
              match selection with
              | Selection.Narrowed(part, condition) ->
                  match Outcome.attempt (fun () -> Selection.facets mesh part) with
                  | Ok facets -> condition, facets
                  | Error _ -> ()
              | _ -> yield! Selection.conditions selection |> List.map (fun condition -> condition, all.Value) ]

    /// Each change on an edge of a facet, as the condition, the facet, the share of the edge and the place.
    let private onEdges (mesh: Mesh) (selections: Selection seq) : (Condition * int * float * Point) list =
        [ for condition, facets in candidates mesh selections do
              for f in facets do
                  let facet = mesh.Facet f
                  let reference = Facet.referenceCorners facet.Corners

                  for e in 0 .. Bulges.edgeCount facet.Corners - 1 do
                      let path (share: float) =
                          let at = reference[e] + share * (reference[(e + 1) % facet.Corners] - reference[e])
                          facet.Frame(at.X, at.Y).At

                      // A formula with no value somewhere is refused later, if that is where it is needed.
                      match
                          Outcome.attempt (fun () -> along condition mesh.Slack path (2.0 * Bulges.bound facet.Bulges))
                      with
                      | Ok shares -> yield! shares |> Array.map (fun share -> condition, f, share, path share)
                      | Error _ -> () ]

    /// The places at which conditions change within a facet, each with its condition and that facet.
    let within (mesh: Mesh) (selections: Selection seq) : (Condition * int * Point) list =
        onEdges mesh selections |> List.map (fun (condition, f, _, at) -> condition, f, at)

    /// Whether a facet is the top or the bottom of a prism.
    let isLid (mesh: Mesh) (f: int) : bool = abs (mesh.Facet(f).Middle.Normal.Unit.Z) > 0.5

    /// The vertices that lie between a facet which meets a condition and one which does not, each with the condition
    /// and the first of those facets.
    let atVertices (mesh: Mesh) (selections: Selection seq) : (Condition * int * Point) list =
        [ for condition, facets in candidates mesh selections do
              let near (f: int) (v: int) = mesh.Points[v] + 1e-3 * (mesh.Facet(f).Middle.At - mesh.Points[v])
              let corners = facets |> Array.collect (fun f -> mesh.Loops.Copy f |> Array.map (fun v -> v, f))

              for (v, _), own in corners |> Array.groupBy (fun (v, f) -> v, isLid mesh f) do
                  let outcome (f: int) =
                      Outcome.attempt (fun () ->
                          holds
                              condition
                              mesh.Slack
                              (if mesh.Facet(f).IsCurved then mesh.Facet(f).Middle.At else near f v))

                  let met, others = own |> Array.map snd |> Array.partition (fun f -> outcome f = Ok true)
                  if met.Length > 0 && others.Length > 0 then condition, met[0], mesh.Points[v] ]

    /// A plane mesh with a vertex wherever a condition changes.
    let withVertices (mesh: Mesh) (selections: Selection seq) : Mesh =
        let editor = PlaneEditor mesh

        for f, changes in onEdges mesh selections |> List.groupBy (fun (_, f, _, _) -> f) do
            let least = 3.0 * mesh.Slack / (mesh.Facet(f).B - mesh.Facet(f).A).Length

            // From the far end, since the first part keeps the facet's number.
            changes
            |> List.map (fun (_, _, share, _) -> share)
            |> List.sortDescending
            |> List.fold
                (fun rest share ->
                    if rest - share > least then
                        editor.Split(f, share / rest) |> ignore
                        share
                    else
                        rest)
                1.0
            |> ignore

        if editor.IsUnchanged then mesh else editor.Build().Mesh

    /// Whether a condition changes between two points.
    let differs (condition: Condition) (slack: float) (a: Point) (b: Point) : bool =
        Outcome.attempt (fun () -> holds condition slack a <> holds condition slack b) = Ok true

    /// A place inside a facet where a selection's condition changes.
    let insideFacets (mesh: Mesh) (selection: Selection) : Point option =
        let places (f: int) =
            let facet = mesh.Facet f
            let reference = Facet.referenceCorners facet.Corners
            let middle = Polygons.mean reference

            Array.append [| middle |] (reference |> Array.map (fun corner -> corner + 0.03 * (middle - corner)))
            |> Array.map (fun at -> facet.Frame(at.X, at.Y).At)

        candidates mesh [ selection ]
        |> List.tryPick (fun (condition, facets) ->
            facets
            |> Array.filter (Selection.holdsOnSurface mesh condition >> not)
            |> Array.tryPick (fun f ->
                match Outcome.attempt (fun () -> Condition.test condition mesh.Slack (places f)) with
                | Ok outcomes when Array.contains (not outcomes[0]) outcomes -> Some (places f).[0]
                | _ -> None))

    /// A place inside a cell where a selection's condition changes.
    let insideCells (mesh: Mesh) (selection: Selection) : Point option =
        let places (cell: int) =
            let centre = mesh.Centres[cell]

            let near (f: int) =
                let facet = mesh.Facet f in
                [| for p in [| facet.A; facet.B; facet.Middle.At |] -> p + 0.05 * (centre - p) |]

            Array.append [| centre |] (Array.collect near (mesh.FacetsOf.Copy cell))

        // The slack of <= would reach across the smallest cells.
        let isMixed (condition: Condition) (cell: int) =
            mesh.Reach(mesh.FacetsOf.Span cell, mesh.Centres[cell]) > 1e3 * mesh.Slack
            && mayChange condition 0.0 (Location.cellBox mesh cell)
            && (let outcomes = Condition.test condition (1e-6 * mesh.Slack) (places cell) in
                Array.contains (not outcomes[0]) outcomes)

        let candidates =
            match selection with
            | Selection.Narrowed(part, _) -> part
            | _ -> Selection.All

        Selection.conditions selection
        |> List.tryPick (fun condition ->
            Outcome.attempt (fun () -> Selection.cells mesh candidates |> Array.tryFind (isMixed condition))
            |> Result.defaultValue None)
        |> Option.map (Array.get mesh.Centres)
