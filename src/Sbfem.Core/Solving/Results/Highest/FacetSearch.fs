namespace Sbfem.Core.Solving

open Sbfem.Core
open Sbfem.Core.Numerics
open Sbfem.Core.Meshes
open Sbfem.Core.Elements
open Sbfem.Core.Model

/// The best sample of a quantity on one facet, as one of its cells sees it.
[<NoEquality; NoComparison>]
type internal FacetSample = { Score: float; Facet: int; Cell: int; Place: Place }

/// Searches a solution on S-elements for the greatest of a quantity times a sense. The traces rank the facets; the
/// solution is sampled on the most promising, and climbed from the best samples.
[<Sealed>]
type internal FacetSearch(solution: DiscreteFunction, guess: Lazy<StressGuess>, sought: Sought, sense: float) =
    let model, traces = solution.Model, solution.Traces.Values
    let mesh, c, isElastic = model.Mesh, model.Components, model.Physics.IsElastic

    let ofValues (value: int -> float) : float =
        if isElastic then Point(value 0, value 1, (if c = 3 then value 2 else 0.0)).Length else value 0

    let atNode (node: int) : float = sense * ofValues (fun a -> traces[node * c + a])

    /// The steepest slope of the traces between neighbouring vertices of an element, as a flux.
    let roughFlux (e: int) : float =
        let mutable most = 0.0

        for f in model.FacetsOf e do
            let loop = mesh.Loops.Span f
            let nodeOf = model.Space.VertexNodes

            most <-
                max
                    most
                    (abs (traces[nodeOf[loop[1]]] - traces[nodeOf[loop[0]]])
                     / (mesh.Points[loop[1]] - mesh.Points[loop[0]]).Length)

        most * model.Setup.Materials.Modulus[model.CellOf(e, 0)]

    let roughStresses: Lazy<float32[]> =
        lazy
            (let found = Array.zeroCreate model.Count

             for e in model.Own do
                 if not (model.Extent e).IsExterior then
                     found[e] <-
                         float32 (
                             (if isElastic then guess.Value.Rough e else roughFlux e) / model.GlobalCounts.Stiffest
                         )

             found)

    /// A cheap measure of a facet as one of its cells sees it, times the sense.
    let promise (f: int, cell: int) : float =
        // Equal facets come in an order that their numbers do not change.
        let lot = Hash.unit (Fragment.placeKey (mesh.Facet(f).Middle.At + mesh.Centroids[cell]))

        if not sought.IsStress then
            let values = model.Space.Nodes f |> Array.map atNode
            let most = Array.max values
            // Of facets that are equal at their nodes, the one that varies most may overshoot between them.
            most + 1e-6 * (most - Array.min values) + 1e-12 * lot * (abs most + 1e-200)
        elif isElastic then
            float (float32 (guess.Value.OnFacet(sense, f, cell) / model.GlobalCounts.Stiffest)) * (1.0 + 1e-8 * lot)
        else
            float roughStresses.Value[model.ElementOf cell] * (1.0 + 1e-8 * lot)

    /// The same from vertices alone, for the better of its cells.
    let roughPromise (f: int) : float32 =
        if sought.IsStress then
            let ofCell (cell: int) =
                if cell >= 0 && model.OwnsCell cell then
                    float32 sense * roughStresses.Value[model.ElementOf cell]
                else
                    -infinityf

            max (ofCell mesh.Sides[2 * f]) (ofCell mesh.Sides[2 * f + 1])
        else
            let first, nodeOf = mesh.Loops.Start[f], model.Space.VertexNodes

            float32 (
                atNode nodeOf[mesh.Loops.Items[first]] + atNode nodeOf[mesh.Loops.Items[first + 1]] - 2.0 * atNode 0
            )

    /// Of very many facets, about so many of the most promising.
    let shortList (count: int) (facets: int[]) : int[] =
        if facets.Length <= min 8000 (8 * count) then
            facets
        else
            let sample =
                Array.init 4000 (fun i -> roughPromise facets[int (int64 i * int64 facets.Length / 4000L)])
                |> Array.sort

            let least, kept = sample[3999 - max 3 (4000 * count / facets.Length)], ResizeArray<int>()

            for f in facets do
                let own = roughPromise f
                if own > least || (own = least && kept.Count < count) then kept.Add f

            kept.ToArray()

    let isLarge (e: int) : bool = model.Dofs.Length e > 150

    let ofState (at: PointValue) : float = if sought.IsStress then at.Intensity else ofValues (Array.get at.Values)

    /// A value on a facet needs only the traces.
    let quantityIn (e: int) (place: Place) : float =
        if sought.IsStress || place.Xi < 1.0 then
            ofState (solution.At(model.PointOf(e, place), e, place))
        else
            let f = model.FacetsOf(e)[place.Sector]
            let shapes, nodes = model.Space.Reference(mesh.Loops.Length f).Evaluate place.Eta, model.Space.Nodes f

            ofValues (fun a ->
                Array.fold2 (fun sum (shape: Point) node -> sum + shape.X * traces[node * c + a]) 0.0 shapes nodes)

    let scoreAt (e: int) (place: Place) : float =
        let drift =
            if solution.HasMovedCells && sought.IsValue then
                solution.Drift(0, model.Setup.Period.Beyond(model.PointOf(e, place)))
            else
                0.0

        sense * (quantityIn e place - drift)

    /// Those of some descending scores that are among the highest of all parts.
    member _.Leading(count: int, own: (float * 'T)[]) : (float * 'T)[] =
        let highest = mesh.Whole.Offer(Array.truncate count own |> Array.map fst) |> Seq.sortByDescending snd
        Array.truncate (highest |> Seq.truncate count |> Seq.filter fst |> Seq.length) own

    /// So many of the most promising facets that pass a test, each with a cell. `listed` is how many are looked at closely.
    member search.Promising(facets: int[], listed: int, count: int, isFit: int * int -> bool) : (int * int)[] =
        let own = if mesh.IsPart then facets |> Array.filter (mesh.CellsAt >> Array.exists model.OwnsCell) else facets

        let best =
            [| for f in shortList listed own do
                   for cell in mesh.CellsAt f do
                       if model.OwnsCell cell then f, cell |]

        let lacks = best |> Array.map (fun seen -> -(promise seen))
        System.Array.Sort(lacks, best)
        let fit = Seq.map2 (fun lack seen -> -lack, seen) lacks best |> Seq.filter (snd >> isFit) |> Seq.truncate count
        search.Leading(count, Array.ofSeq fit) |> Array.map snd

    /// The samples on a facet, the best first.
    member _.Samples(f: int, cell: int) : FacetSample[] =
        let e, table = model.ElementOf cell, model.Space.Reference(mesh.Loops.Length f).Lattice(model.Space.Order + 1)
        let s = System.Array.IndexOf(model.FacetsOf(e).ToArray(), f)
        let places = table.Points |> Array.map (fun eta -> { Sector = s; Eta = eta; Xi = 1.0 })

        let stresses (prepared: PreparedElement) (field: CellField) =
            let sampler, rim = Sampler(), { At = [| 1.0 |]; Weights = [| 1.0 |] }
            sampler.Sample(prepared.Outline, s, table, rim, field, field.Rings Arena.Scratch rim.At)
            Array.init table.Count (fun q -> sense * ofState (PointValue.ofSample model prepared.Outline e s sampler q))

        (if sought.IsStress then solution.With(e, stresses) else Array.map (scoreAt e) places)
        |> Array.mapi (fun i score -> { Score = score; Facet = f; Cell = cell; Place = places[i] })
        |> Array.sortBy (fun sample -> -sample.Score)

    /// Samples within large elements, which are too costly to enter from every facet. The value can peak in there only by a
    /// source or in time. They lie behind some facets, and in all sectors of the widest open cells.
    member _.Inside(promising: (int * int)[], isFit: int * int -> bool) : FacetSample[] =
        let mayPeak (e: int) =
            isLarge e && not (model.Extent e).IsExterior && (model.Setup.HasMass || CellLoads.isLoaded model e)

        let sectorsOf (e: int) = model.FacetsOf(e).ToArray() |> Array.mapi (fun s f -> f, model.CellOf(e, s))
        let width (e: int) = mesh.Reach(model.FacetsOf e, mesh.Centres[model.CellOf(e, 0)])

        let best (f: int, cell: int) =
            let e, eta = model.ElementOf cell, Polygons.mean (Facet.referenceCorners (mesh.Loops.Length f))

            [ for xi in [ 0.25; 0.5; 0.75; 0.93 ] ->
                  let place = { Sector = System.Array.IndexOf(model.FacetsOf(e).ToArray(), f); Eta = eta; Xi = xi }
                  { Score = scoreAt e place; Facet = f; Cell = cell; Place = place } ]
            |> List.maxBy _.Score

        if sought.IsValue then
            [| mesh.CellCount .. model.Count - 1 |]
            |> Array.filter (fun e -> model.OwnsCell(model.CellOf(e, 0)) && mayPeak e)
            |> Array.sortByDescending width
            |> Array.truncate 8
            |> Array.collect (sectorsOf >> PeakSearch.spread 40)
            |> Array.filter isFit
            |> Array.append (promising |> Array.filter (snd >> model.ElementOf >> mayPeak))
            |> Array.distinct
            |> Array.map best
        else
            [||]

    member _.PointOf(sample: FacetSample) : Point = model.PointOf(model.ElementOf sample.Cell, sample.Place)

    /// A pattern search from a sample, along the facet and, unless `staysOnFacet`, into the element.
    member _.Climb(staysOnFacet: bool, start: FacetSample) : FacetSample =
        let e, corners = model.ElementOf start.Cell, mesh.Loops.Length start.Facet

        let goesInside =
            not staysOnFacet
            && not (sought.IsStress && e >= mesh.CellCount)
            && (start.Place.Xi < 1.0 || not (isLarge e))

        let ways =
            [ Point.Axis 0
              if mesh.Dim = 3 then Point.Axis 1
              if goesInside then Point.Axis 2 ]

        let rec search (best: FacetSample) (step: float) (left: int) =
            let moved (way: Point) =
                { best.Place with
                    Eta = best.Place.Eta + step * Point(way.X, way.Y)
                    Xi = System.Math.Clamp(best.Place.Xi + step * way.Z, 1e-3, 1.0) }

            let better =
                ways
                |> Seq.collect (fun way -> [ moved way; moved -way ])
                |> Seq.filter (fun other -> Facet.overshoot corners other.Eta <= 1e-12)
                |> Seq.map (fun other -> { best with Score = scoreAt e other; Place = other })
                |> Seq.tryFind (fun found -> found.Score > best.Score + 1e-13 * abs best.Score)

            match better with
            | _ when step < 1e-4 || left = 0 -> best
            | Some found -> search found step (left - 1)
            | None -> search best (0.5 * step) (left - 1)

        // Within a narrow sector, steps along the facet are far shorter than those along the ray.
        search start 0.25 (if start.Place.Xi < 1.0 then 400 else 60)
