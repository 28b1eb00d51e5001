namespace Sbfem.Core

/// The least or the greatest value, or von Mises stress, and where it is.
[<Sealed>]
type Extreme internal (at: Point, value: float) =
    member _.At: Point = at
    member _.Value: float = value
    override _.ToString() : string = $"{Show.number value} at {at}"

/// The extremes of the value, or of the von Mises stress, over the body or over a boundary.
[<Sealed>]
type Extremes internal (least: Extreme option, greatest: Extreme option, leftOut: Point list) =
    /// None if there is nothing but singular cells.
    member _.Min: Extreme option = least

    member _.Max: Extreme option = greatest

    /// Singular points whose cells were left out, since the quantity has no bound there. Of a singular edge, some points.
    member _.LeftOut: Point list = leftOut

    override _.ToString() : string = $"""from {defaultArg (Option.map string least) "nothing"} to {defaultArg (Option.map string greatest) "nothing"}"""

/// Finds extremes. The traces rank the facets; the solution is sampled on the most promising, and climbed from the best samples.
[<Sealed>]
type internal ExtremeSearch(work: Work, solution: DiscreteFunction) =
    let model, traces = solution.Model, solution.Traces.Values
    let mesh, setup, c, isElastic = model.Mesh, model.Setup, model.Components, model.Physics.IsElastic
    let positions = lazy (model.Space.Positions())

    /// So many facets are sampled: all of a small model.
    let budget = if mesh.Dim = 2 then 160 else max 12 (6000 / (model.Space.Order * c * model.Space.Order * c * 6))

    /// The vertices at which the quantity has no bound.
    let unbounded =
        lazy
            (Array.concat
                [ PointTerms.find model |> Array.filter (fun term -> term.Loads.Length > 0 || isElastic) |> Array.collect _.At
                  (if isElastic then model.Untreated |> Array.map (fun point -> mesh.Points[point.Vertex]) else [||]) ])

    let barred = lazy (dict [ for at in unbounded.Value do for _, cell in Sites.verticesAt mesh at -> cell, at ])

    /// The singular point that bars a cell, if any. An open cell is not barred, but is sampled only on its facets.
    let singularAt (cell: int) : Point option =
        if barred.Value.ContainsKey cell then
            Some barred.Value[cell]
        elif isElastic && mesh.Dim = 3 then
            let own = mesh.FacetsOf.Copy cell |> Array.collect mesh.Loops.Copy
            let isOwn (v: int) = Array.contains v own
            let near = (Locator.Of mesh).Near(mesh.Centres[cell], mesh.Reach(mesh.FacetsOf.Span cell, mesh.Centres[cell]))

            near |> Array.collect mesh.FacetsOf.Copy |> Array.distinct |> Array.filter (fun f -> mesh.IsBoundary f && Array.exists isOwn (mesh.Loops.Copy f))
            |> Ridges.among setup [||]
            |> Array.tryFind (fun ridge -> ridge.Exponent < 0.9 && ridge.Exponent <> 0.5 && isOwn (fst ridge.Ends) && isOwn (snd ridge.Ends))
            |> Option.map (fun ridge -> 0.5 * (mesh.Points[fst ridge.Ends] + mesh.Points[snd ridge.Ends]))
        else
            None

    /// A cheap measure of a facet: its extreme value, or the greatest stress of a stretch between two nodes of its edges.
    let promise (sense: float) (nodes: int[]) (f: int) : float =
        let reference, cell = model.Space.Reference(mesh.Loops.Length f), mesh.CellAt f
        model.Space.Write(f, System.Span nodes)
        let mutable best = -infinity

        if not isElastic then
            for i in 0 .. reference.Size - 1 do
                best <- max best (sense * traces[nodes[i]])

            best
        else
            let places = positions.Value
            let at (node: int) = Point(traces[c * node], traces[c * node + 1], (if c = 3 then traces[c * node + 2] else 0.0))

            for edge in reference.Edges do
                for i in 1 .. edge.Length - 1 do
                    let a, b = nodes[edge[i - 1]], nodes[edge[i]]
                    let way = places[b] - places[a]
                    best <- max best (abs (way.Dot(at b - at a)) / way.Dot way)

            sense * best * max setup.Materials.Modulus[cell] setup.Materials.Modulus[max 0 (mesh.Across(f, cell))]

    let quantity (at: PointValue) : float = if isElastic then (snd at.State).VonMises else at.Values[0]

    let pointOf (e: int) (place: Place) : Point =
        model.Places[e] + place.Xi * (mesh.Facet(model.FacetsOf(e)[place.Sector]).Frame(place.Eta.X, place.Eta.Y).At - model.Places[e])

    /// The best sample on a facet, seen from one of its cells.
    let onFacet (sense: float) (f: int, cell: int) : float * (int * Place) =
        let e = model.ElementOf cell
        let s, table = System.Array.IndexOf(model.FacetsOf(e).ToArray(), f), model.Space.Reference(mesh.Loops.Length f).Lattice(model.Space.Order + 1)

        solution.With(e, fun prepared field ->
            let sampler, rim = Sampler(), { At = [| 1.0 |]; Weights = [| 1.0 |] }
            sampler.Sample(prepared.Outline, s, table, rim, field, field.Rings Arena.Scratch rim.At)

            Array.init table.Count (fun i -> sense * quantity (PointValue.ofSample model prepared.Outline e s sampler i), (e, { Sector = s; Eta = table.Points[i]; Xi = 1.0 }))
            |> Array.maxBy fst)

    /// A pattern search from a sample, along the facet and, unless `staysOnFacet`, into the element.
    let climb (sense: float) (staysOnFacet: bool) (start: float, (e: int, first: Place)) : float * Point =
        let corners = mesh.Loops.Length(model.FacetsOf(e)[first.Sector])
        let goesInside = not staysOnFacet && not (isElastic && e >= mesh.CellCount) && model.Dofs.Length e <= 150
        let ways = [ Point.Axis 0; (if mesh.Dim = 3 then Point.Axis 1 else Point.Zero); (if goesInside then Point.Axis 2 else Point.Zero) ] |> List.filter (fun way -> way.Length > 0.0)

        let rec search (value: float) (place: Place) (step: float) (left: int) =
            let moved (way: Point) = { place with Eta = place.Eta + step * Point(way.X, way.Y); Xi = System.Math.Clamp(place.Xi + step * way.Z, 1e-3, 1.0) }

            let better =
                ways |> Seq.collect (fun way -> [ moved way; moved -way ])
                |> Seq.filter (fun other -> Facet.overshoot corners other.Eta <= 1e-12)
                |> Seq.map (fun other -> sense * quantity (solution.At(pointOf e other, e, other)), other)
                |> Seq.tryFind (fun (found, _) -> found > value + 1e-13 * abs value)

            match better with
            | _ when step < 1e-4 || left = 0 -> value, pointOf e place
            | Some(found, other) -> search found other step (left - 1)
            | None -> search value place (0.5 * step) (left - 1)

        search start first 0.25 60

    /// One extreme, and the singular points that stood in its way.
    let extreme (facets: int[]) (isBoundary: bool) (sense: float) : Extreme option * Point[] =
        let keys, ranked, leftOut, known = Array.zeroCreate facets.Length, Array.copy facets, ResizeArray<Point>(), System.Collections.Generic.Dictionary<int, Point option>()

        work.Ranges(facets.Length, Bulk.Range, fun first last ->
            let nodes = Array.zeroCreate (pown (model.Space.Order + 1) 2)

            for i in first .. last - 1 do
                keys[i] <- -(promise sense nodes facets[i]))

        // Only the best few thousand are sorted.
        let sample = Array.sort (PeakSearch.spread 2000 [| 0 .. keys.Length - 1 |] |> Array.map (Array.get keys))
        let least = if keys.Length <= 4000 then infinity else sample[max 4 (4000 * sample.Length / keys.Length)]
        let best = Indices.where keys.Length (fun i -> keys[i] <= least) |> Array.sortBy (fun i -> struct (keys[i], i)) |> Array.map (Array.get ranked)

        let isFit (_: int, cell: int) =
            if not (known.ContainsKey cell) then
                known[cell] <- singularAt cell
                known[cell] |> Option.iter leftOut.Add

            known[cell].IsNone

        let samples =
            best
            |> Seq.collect (fun f -> [ for cell in mesh.Sides[2 * f .. 2 * f + 1] do if cell >= 0 then f, cell ])
            |> Seq.filter isFit
            |> Seq.truncate (if isElastic && sense > 0.0 then 2 * budget else min 16 budget)
            |> Array.ofSeq

        let found = Bulk.map work samples (onFacet sense) |> Array.sortByDescending fst |> Array.truncate (if isElastic then 3 else 6) |> Array.map (climb sense isBoundary)
        (if found.Length = 0 then None else Some(let value, at = Array.maxBy fst found in Extreme(at, sense * value))), leftOut.ToArray()

    let over (facets: int[]) (isBoundary: bool) (named: Point[]) : Extremes =
        let (least, _), (greatest, leftOut) = extreme facets isBoundary -1.0, extreme facets isBoundary 1.0
        let ofEdges = leftOut |> Array.distinct |> Array.except named |> Array.truncate 3
        Extremes(least, greatest, List.ofArray (Array.append named ofEdges))

    member _.OfBody() : Extremes =
        let centres = if isElastic then model.SingularElements |> Array.map (fun (e, _) -> model.Places[e]) else [||]
        over model.Space.Facets false (Array.append centres (Array.truncate 20 unbounded.Value) |> Array.distinct)

    /// Over the facets that a boundary entry governs.
    member _.OfBoundary(entry: int) : Extremes =
        let carrying, sides = setup.Governed entry |> Array.partition model.Space.Carries
        let found = over carrying true [||]

        // The side faces of an open cell have no traces, and the value there is sampled along them.
        let onSides =
            [ for f in (if isElastic then [||] else sides) do
                  for share in [ 0.0..0.0625..1.0 ] do
                      let at = mesh.Facet(f).Frame(share, 0.0).At
                      for value in Option.toList (solution.At(at + 1e-12 * (mesh.Centres[mesh.CellAt f] - at))) -> Extreme(at, value.Values[0]) ]

        match onSides with
        | [] -> found
        | _ -> Extremes(Some(List.minBy _.Value (Option.toList found.Min @ onSides)), Some(List.maxBy _.Value (Option.toList found.Max @ onSides)), found.LeftOut)
