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

    let guess = StressGuess solution

    /// A cheap measure of a facet as one of its cells sees it, times the sense.
    let promise (sense: float) (f: int, cell: int) : float =
        // Equal facets come in an order that their numbers do not change.
        let lot = Hash.unit (Fragment.placeKey (mesh.Facet(f).Middle.At + mesh.Centroids[cell]))

        if isElastic then
            float (float32 (guess.OnFacet(sense, f, cell) / model.Census.Stiffest)) * (1.0 + 1e-8 * lot)
        else
            let values = model.Space.Nodes f |> Array.map (fun node -> sense * traces[node])
            let most = Array.max values
            // Of facets that are equal at their nodes, the one that varies most may overshoot between them.
            most + 1e-6 * (most - Array.min values) + 1e-12 * lot * (abs most + 1e-200)

    let roughStresses: Lazy<float32[]> =
        lazy
            (let found = Array.zeroCreate model.Count

             for e in model.Own do
                 if not (model.Extent e).IsExterior then found[e] <- float32 (guess.Rough e / model.Census.Stiffest)

             found)

    /// The same from vertices alone, for the better of its cells.
    let roughPromise (sense: float32) (f: int) : float32 =
        if isElastic then
            let ofCell (cell: int) =
                if cell >= 0 && model.OwnsCell cell then
                    sense * roughStresses.Value[model.ElementOf cell]
                else
                    -infinityf

            max (ofCell mesh.Sides[2 * f]) (ofCell mesh.Sides[2 * f + 1])
        else
            let first, nodeOf = mesh.Loops.Start[f], model.Space.VertexNodes
            let sum = traces[nodeOf[mesh.Loops.Items[first]]] + traces[nodeOf[mesh.Loops.Items[first + 1]]]
            sense * float32 (sum - 2.0 * traces[0])

    /// Of very many facets, about so many of the most promising.
    let shortList (count: int) (rough: int -> float32) (facets: int[]) : int[] =
        if facets.Length <= min 8000 (8 * count) then
            facets
        else
            let sample =
                Array.init 4000 (fun i -> rough facets[int (int64 i * int64 facets.Length / 4000L)]) |> Array.sort

            let least, kept = sample[3999 - max 3 (4000 * count / facets.Length)], ResizeArray<int>()

            for f in facets do
                let own = rough f
                if own > least || (own = least && kept.Count < count) then kept.Add f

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
        let leftOut, known = ResizeArray<float * Point>(), System.Collections.Generic.Dictionary<int, Point option>()

        let sampled, climbed =
            if not isElastic then 12, 6
            elif sense < 0.0 then 4, 1
            else (if isBoundary then budget / 2 else budget), (if mesh.Dim = 2 && not isBoundary then 6 else 2)

        let listed =
            if not isElastic then 3000
            elif sense < 0.0 then 300
            else max 1000 (12 * sampled)

        let best =
            [| for f in shortList listed (roughPromise (float32 sense)) facets do
                   for cell in mesh.CellsAt f do
                       if model.OwnsCell cell then f, cell |]

        let lacks = best |> Array.map (fun seen -> -(promise sense seen))
        System.Array.Sort(lacks, best)

        let isFit (score: float, (_: int, cell: int)) =
            if not (known.ContainsKey cell) then
                known[cell] <- singularAt cell
                known[cell] |> Option.iter (fun at -> leftOut.Add((score, at)))

            known[cell].IsNone

        let samples, least =
            Seq.map2 (fun lack seen -> -lack, seen) lacks best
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

    let including (least: Extreme list) (greatest: Extreme list) (found: Extremes) : Extremes =
        let best (sense: float) (own: Extreme option) (others: Extreme list) =
            // One that is better only by round-off is the same.
            let isBetter (next: Extreme) (known: Extreme) = sense * (next.Value - known.Value) > 1e-9 * abs known.Value
            others |> List.fold (fun known next -> if Option.forall (isBetter next) known then Some next else known) own

        Extremes(best -1.0 found.Min least, best 1.0 found.Max greatest, found.LeftOut)

    let ofBody () : Extremes =
        let centres = if isElastic then model.OfAllSingular(fun (e, _) -> model.Places[e]) else [||]

        let vertices =
            Array.distinct (mesh.Parts.Concat(Array.truncate 20 unbounded |> Array.map (Array.get mesh.Points)))

        over model.Space.Facets false (Array.append centres (Array.truncate 20 vertices) |> Array.distinct)

    /// Over the facets that a boundary entry governs.
    let ofBoundary (entry: int) : Extremes =
        let carrying, sides = setup.Governed entry |> Array.partition model.Space.Carries
        let found = over carrying true [||]

        // The side faces of an open cell have no traces, and the value there is sampled along them.
        let ownSides =
            [ for f in (if isElastic then [||] else Array.filter model.OwnsFacet sides) do
                  for share in [ 0.0..0.0625..1.0 ] do
                      let at = mesh.Facet(f).Frame(share, 0.0).At

                      for value in Option.toList (solution.At(at + 1e-12 * (mesh.Centres[mesh.CellAt f] - at))) ->
                          Extreme(at, value.Values[0]) ]

        let onSides = List.ofArray (mesh.Parts.Concat(Array.ofList ownSides))
        including onSides onSides found

    /// Those of the body, and those of each boundary entry.
    member _.Run() : Extremes * Extremes list =
        let boundaries = List.init setup.Definition.Boundaries.Length ofBoundary

        including
            (List.choose (fun (own: Extremes) -> own.Min) boundaries)
            (boundaries |> List.choose _.Max)
            (ofBody ()),
        boundaries
