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
    /// None if there is nothing but singular cells, or no memory is left for the search.
    member _.Min: Extreme option = least

    member _.Max: Extreme option = greatest

    /// Singular points whose cells were left out, since the quantity has no bound there. Of a singular edge, some points.
    member _.LeftOut: Point list = leftOut

    override _.ToString() : string =
        $"""from {defaultArg (Option.map string least) "nothing"} to {defaultArg (Option.map string greatest) "nothing"}"""

/// Finds extremes. The traces rank the facets; the solution is sampled on the most promising, and climbed from the best samples.
/// `carrying` are the point entries that carry a load.
[<Sealed>]
type internal ExtremeSearch(work: Work, solution: DiscreteFunction, carrying: int[]) =
    let model, traces = solution.Model, solution.Traces.Values
    let mesh, setup, c, isElastic = model.Mesh, model.Setup, model.Components, model.Physics.IsElastic

    /// So many facets are sampled.
    let budget = if mesh.Dim = 2 then 240 else max 16 (12000 / (model.Space.Order * c * model.Space.Order * c * 6))

    /// The vertices at which the quantity has no bound.
    let unbounded: int[] =
        let terms =
            carrying
            |> Array.filter (fun i -> setup.Definition.Further.Points[i].Action.IsLoad || isElastic)
            |> Array.map (Array.get (PointTerms.find model))

        let atPoints = terms |> Array.collect _.At |> Array.collect (Sites.verticesAt mesh) |> Array.map fst
        Array.distinct (Array.append atPoints (if isElastic then model.Untreated |> Array.map _.Vertex else [||]))

    let barred =
        let originalAt (v: int) =
            if model.Space.VertexNodes[v] < 0 then -1 else model.Twins.Original model.Space.VertexNodes[v]

        let nodes = System.Collections.Generic.HashSet(Array.map originalAt unbounded |> Array.filter ((<=) 0))
        let copies = Indices.where (if model.Twins.IsEmpty then 0 else mesh.PointCount) (originalAt >> nodes.Contains)
        System.Collections.Generic.HashSet(Array.append unbounded copies)

    let onSliding =
        System.Collections.Generic.HashSet(
            setup.FacetsWithConditions
            |> Array.filter (fun f -> setup.Condition(f, 0).IsSliding)
            |> Array.collect mesh.Loops.Copy
        )

    let besideLoad: int -> Point option =
        let near = ProbeWarnings.pointLoadNear model carrying
        fun cell -> near mesh.Centres[cell]

    /// The singular point that bars a cell, if any. An open cell is not barred, but is sampled only on its facets.
    let singularAt (cell: int) : Point option =
        let own, load = mesh.CornersOf cell, besideLoad cell

        if Array.exists barred.Contains own then
            Some mesh.Points[Array.find barred.Contains own]
        elif load.IsSome then
            load
        // In 2D only the ends of sliding supports are neither treated nor listed as untreated.
        elif isElastic && (mesh.Dim = 3 || (onSliding.Count > 0 && model.ElementOf cell = cell)) then
            let isOwn (v: int) = Array.contains v own
            let touching (other: int) = mesh.FacetsOf.Copy other |> Array.filter (mesh.Loops.Copy >> Array.exists isOwn)
            let near = System.Collections.Generic.HashSet [ cell ]

            // All facets at the cell's vertices, which are all that its edges have.
            let rec around (other: int) : int[] =
                touching other
                |> Array.collect (fun f ->
                    if not (mesh.IsBoundary f) && near.Add(mesh.Across(f, other)) then
                        Array.append [| f |] (around (mesh.Across(f, other)))
                    else
                        [| f |])

            Array.distinct (around cell)
            |> Ridges.among setup [||]
            |> Array.tryFind (fun ridge ->
                ridge.Exponent < 0.9
                && isOwn (fst ridge.Ends)
                && isOwn (snd ridge.Ends)
                && (mesh.Dim = 3 || onSliding.Contains(fst ridge.Ends)))
            |> Option.map (fun ridge -> 0.5 * (mesh.Points[fst ridge.Ends] + mesh.Points[snd ridge.Ends]))
        else
            None

    /// A cheap measure of a facet: its extreme value, or the greatest stress of a stretch between two nodes of its edges.
    let promise (sense: float) (nodes: int[]) (f: int) : float =
        let reference, cell = model.Space.Reference(mesh.Loops.Length f), mesh.CellAt f
        model.Space.Write(f, System.Span nodes)
        let mutable best = -infinity

        if not isElastic then
            let mutable worst = infinity

            for i in 0 .. reference.Size - 1 do
                best <- max best (sense * traces[nodes[i]])
                worst <- min worst (sense * traces[nodes[i]])

            // Of facets that are equal at their nodes, the one that varies most may overshoot between them.
            best + 1e-6 * (best - worst)
        else
            let facet = mesh.Facet f
            let places = reference.Nodes |> Array.map (fun at -> facet.Frame(at.X, at.Y).At)

            let at (node: int) =
                Point(traces[c * node], traces[c * node + 1], (if c = 3 then traces[c * node + 2] else 0.0))

            for edge in reference.Edges do
                for i in 1 .. edge.Length - 1 do
                    let a, b = nodes[edge[i - 1]], nodes[edge[i]]
                    let way = places[edge[i]] - places[edge[i - 1]]
                    best <- max best (abs (way.Dot(at b - at a)) / way.Dot way)

            sense
            * best
            * max
                setup.Materials.Modulus[cell]
                setup.Materials.Modulus[if mesh.IsBoundary f then cell else mesh.Across(f, cell)]

    /// The same from its vertices alone, which is enough on a fine mesh, for all facets in order.
    let roughPromises: Lazy<float32[]> =
        lazy
            (let found, nodeOf, moduli =
                Array.zeroCreate mesh.FacetCount, model.Space.VertexNodes, setup.Materials.Modulus

             let starts, items, points = mesh.Loops.Start, mesh.Loops.Items, mesh.Points

             for f in 0 .. found.Length - 1 do
                 let a, b = items[starts[f]], items[starts[f] + 1]
                 let i, j = c * nodeOf[a], c * nodeOf[b]

                 if i >= 0 && j >= 0 && not isElastic then
                     found[f] <- float32 (traces[i] + traces[j] - 2.0 * traces[0])
                 elif i >= 0 && j >= 0 then
                     let way = points[b] - points[a]

                     let stretch =
                         way.X * (traces[j] - traces[i])
                         + way.Y * (traces[j + 1] - traces[i + 1])
                         + (if c = 3 then way.Z * (traces[j + 2] - traces[i + 2]) else 0.0)

                     found[f] <- float32 (abs stretch / way.Dot way * (moduli[mesh.CellAt f] / moduli[0]))

             found)

    /// A held facet is not stretched, so the other facets of its cell tell how much it is stressed.
    let telling (f: int) : int[] =
        if isElastic && setup.ConditionSetOf f >= 0 && setup.Conditions f |> Array.exists _.IsHeld then
            mesh.CellsAt f
            |> Array.filter model.OwnsCell
            |> Array.collect mesh.FacetsOf.Copy
            |> Array.filter model.Space.Carries
        else
            [| f |]

    /// Of very many facets, the most promising few thousand.
    let shortList (sense: float) (rough: int -> float32) (facets: int[]) : int[] =
        if facets.Length <= 8000 then
            Array.copy facets
        else
            let sign = float32 sense

            let sample =
                Array.init 4000 (fun i -> sign * rough facets[int (int64 i * int64 facets.Length / 4000L)])
                |> Array.sort

            let least, kept = sample[3999 - max 3 (4000 * 3000 / facets.Length)], ResizeArray<int>()

            for f in facets do
                let own = sign * rough f
                if own > least || (own = least && kept.Count < 3000) then kept.Add f

            kept.ToArray()

    let quantity (at: PointValue) : float = if isElastic then (snd at.State).VonMises else at.Values[0]

    /// A value on a facet needs only the traces.
    let quantityIn (e: int) (place: Place) : float =
        if isElastic || place.Xi < 1.0 then
            quantity (solution.At(model.PointOf(e, place), e, place))
        else
            let f = model.FacetsOf(e)[place.Sector]
            let shapes = model.Space.Reference(mesh.Loops.Length f).Evaluate place.Eta
            Array.fold2 (fun sum (shape: Point) node -> sum + shape.X * traces[node]) 0.0 shapes (model.Space.Nodes f)

    let quantityAt (e: int) (place: Place) : float =
        quantityIn e place
        - (if solution.HasStrays && not isElastic then
               solution.Drift(0, setup.Period.Beyond(model.PointOf(e, place)))
           else
               0.0)

    /// The best sample on a facet, seen from one of its cells.
    let onFacet (sense: float) (f: int, cell: int) : float * (int * Place) =
        let e = model.ElementOf cell

        let s, table =
            System.Array.IndexOf(model.FacetsOf(e).ToArray(), f),
            model.Space.Reference(mesh.Loops.Length f).Lattice(model.Space.Order + 1)

        let places = table.Points |> Array.map (fun eta -> { Sector = s; Eta = eta; Xi = 1.0 })

        let stresses (prepared: PreparedElement) (field: CellField) =
            let sampler, rim = Sampler(), { At = [| 1.0 |]; Weights = [| 1.0 |] }
            sampler.Sample(prepared.Outline, s, table, rim, field, field.Rings Arena.Scratch rim.At)
            Array.init table.Count (PointValue.ofSample model prepared.Outline e s sampler >> quantity)

        (if isElastic then solution.With(e, stresses) else Array.map (quantityAt e) places)
        |> Array.mapi (fun i value -> sense * value, (e, places[i]))
        |> Array.maxBy fst

    /// A pattern search from a sample, along the facet and, unless `staysOnFacet`, into the element.
    let climb (sense: float) (staysOnFacet: bool) (start: float, (e: int, first: Place)) : float * Point =
        let corners = mesh.Loops.Length(model.FacetsOf(e)[first.Sector])
        let goesInside = not staysOnFacet && not (isElastic && e >= mesh.CellCount) && model.Dofs.Length e <= 150

        let ways =
            [ Point.Axis 0
              (if mesh.Dim = 3 then Point.Axis 1 else Point.Zero)
              (if goesInside then Point.Axis 2 else Point.Zero) ]
            |> List.filter (fun way -> way.Length > 0.0)

        let rec search (value: float) (place: Place) (step: float) (left: int) =
            let moved (way: Point) =
                { place with
                    Eta = place.Eta + step * Point(way.X, way.Y)
                    Xi = System.Math.Clamp(place.Xi + step * way.Z, 1e-3, 1.0) }

            let better =
                ways
                |> Seq.collect (fun way -> [ moved way; moved -way ])
                |> Seq.filter (fun other -> Facet.overshoot corners other.Eta <= 1e-12)
                |> Seq.map (fun other -> sense * quantityAt e other, other)
                |> Seq.tryFind (fun (found, _) -> found > value + 1e-13 * abs value)

            match better with
            | _ when step < 1e-4 || left = 0 -> value, model.PointOf(e, place)
            | Some(found, other) -> search found other step (left - 1)
            | None -> search value place (0.5 * step) (left - 1)

        search start first 0.25 60

    /// Those of some descending scores that are among the highest of all parts, and the lowest score of those.
    let leading (count: int) (own: (float * 'T)[]) : (float * 'T)[] * float =
        let all =
            mesh.Parts.Concat [| for score, _ in Array.truncate count own -> score, mesh.Parts.Rank |]
            |> Seq.sortByDescending fst
            |> Seq.truncate count
            |> Array.ofSeq

        Array.truncate (all |> Array.filter (snd >> (=) mesh.Parts.Rank)).Length own,
        (if all.Length = count then fst (Array.last all) else -infinity)

    /// One extreme, and the singular points that stood in its way.
    let extreme (facets: int[]) (isBoundary: bool) (sense: float) : Extreme option * Point[] =
        let leftOut, known, nodes =
            ResizeArray<float * Point>(),
            System.Collections.Generic.Dictionary<int, Point option>(),
            Array.zeroCreate (pown (model.Space.Order + 1) 2)

        let best, score =
            if isBoundary && isElastic then
                shortList sense (telling >> Array.map (fun f -> roughPromises.Value[f]) >> Array.max) facets,
                fun f -> sense * (telling f |> Array.map (promise 1.0 nodes) |> Array.max)
            else
                shortList sense (fun f -> roughPromises.Value[f]) facets, promise sense nodes

        // Facets that differ only by round-off come in an order that their numbers do not change.
        let settled (f: int) (own: float) =
            if isElastic then
                float (float32 (own / model.Census.Stiffest))
                * (1.0 + 1e-8 * Hash.unit (Fragment.placeKey (mesh.Facet f).Middle.At))
            else
                own

        let lacks = best |> Array.map (fun f -> -(settled f (score f)))
        System.Array.Sort(lacks, best)

        let isFit (score: float, (_: int, cell: int)) =
            if not (known.ContainsKey cell) then
                known[cell] <- singularAt cell
                known[cell] |> Option.iter (fun at -> leftOut.Add((score, at)))

            known[cell].IsNone

        let sampled, climbed =
            if not isElastic then 12, 6
            elif sense < 0.0 then 4, 1
            else (if isBoundary then budget / 2 else budget), 2

        let samples, least =
            Seq.zip lacks best
            |> Seq.collect (fun (lack, f) ->
                mesh.CellsAt f |> Array.filter model.OwnsCell |> Array.map (fun cell -> -lack, (f, cell)))
            |> Seq.filter isFit
            |> Seq.truncate sampled
            |> Array.ofSeq
            |> leading sampled

        let starts =
            Bulk.map work samples (snd >> onFacet sense) |> Array.sortByDescending fst |> leading climbed |> fst

        let found = mesh.Parts.Concat(Array.map (climb sense isBoundary) starts)

        (if found.Length = 0 then
             None
         else
             Some(let value, at = Array.maxBy fst found in Extreme(at - setup.Period.Beyond at, sense * value))),
        [| for score, at in Seq.sortByDescending fst (mesh.Parts.Concat(leftOut.ToArray())) do
               if not (score < least) then at |]

    let over (facets: int[]) (isBoundary: bool) (named: Point[]) : Extremes =
        let own = if mesh.IsPart then facets |> Array.filter (mesh.CellsAt >> Array.exists model.OwnsCell) else facets

        // A solution that only just fits in memory is not lost for want of its extremes.
        let ifItFits (sense: float) =
            match Outcome.attempt (fun () -> extreme own isBoundary sense) with
            | Error(TooLarge _) when not mesh.IsPart -> None, [||]
            | outcome -> Outcome.get outcome

        let (least, _), (greatest, leftOut) = ifItFits -1.0, ifItFits 1.0
        let ofEdges = leftOut |> Array.distinct |> Array.except named |> Array.truncate 3
        Extremes(least, greatest, List.ofArray (Array.append named ofEdges))

    member _.OfBody() : Extremes =
        let centres =
            [| for e, _ in model.SingularElements do
                   if isElastic && model.Owns e then model.Precedence e, model.Places[e] |]

        let ofAll =
            if mesh.IsPart then
                mesh.Parts.Concat centres |> Array.sortBy (fun (precedence, at) -> precedence, at.Y, at.X)
            else
                centres

        let vertices =
            Array.distinct (mesh.Parts.Concat(Array.truncate 20 unbounded |> Array.map (Array.get mesh.Points)))

        over
            model.Space.Facets
            false
            (Array.append (Array.map snd ofAll) (Array.truncate 20 vertices) |> Array.distinct)

    /// Over the facets that a boundary entry governs.
    member _.OfBoundary(entry: int) : Extremes =
        let carrying, sides = setup.Governed entry |> Array.partition model.Space.Carries
        let found = over carrying true [||]

        // The side faces of an open cell have no traces, and the value there is sampled along them.
        let ownSides =
            [ for f in (if isElastic then [||] else Array.filter model.OwnsFacet sides) do
                  for share in [ 0.0..0.0625..1.0 ] do
                      let at = mesh.Facet(f).Frame(share, 0.0).At

                      for value in Option.toList (solution.At(at + 1e-12 * (mesh.Centres[mesh.CellAt f] - at))) ->
                          Extreme(at, value.Values[0]) ]

        match List.ofArray (mesh.Parts.Concat(Array.ofList ownSides)) with
        | [] -> found
        | onSides ->
            Extremes(
                Some(List.minBy _.Value (Option.toList found.Min @ onSides)),
                Some(List.maxBy _.Value (Option.toList found.Max @ onSides)),
                found.LeftOut
            )
