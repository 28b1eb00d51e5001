namespace Sbfem.Core.Solving

open Sbfem.Core
open Sbfem.Core.Numerics
open Sbfem.Core.Meshes
open Sbfem.Core.Model

/// A step on tetrahedra as the answer to a problem.
[<Sealed>]
type internal TetApproximation
    (
        asked: Problem,
        areas: Lazy<float>[],
        pair: TetPair,
        extremes: TetExtremes,
        fronts: TetFronts,
        warnings: Diagnostic list,
        statistics: Statistics
    ) =
    let given, solution, cells = pair.Body.Setup, pair.High.Function, pair.High.Function.Space.Cells
    let squares = pair.Errors.Squares
    let fine = lazy (given.On(TetExport.edited Work.Serial given.Mesh pair.Mesh))
    let order = pair.Mesh.Tets |> Array.fold (fun most tet -> max most tet.Order) 1
    let traceSpace = lazy (TraceSpace(Work.Serial, fine.Value.Mesh, order, [| 0 .. fine.Value.Mesh.FacetCount - 1 |]))
    let areaOf (facets: int[]) : float = facets |> Array.sumBy (fun f -> areas[f].Value)
    let at (reach: float) (point: Point) : PointValue option = pair.Find(point, None, reach) |> Option.map solution.At

    let high, low = TetField(pair, pair.High, fine), TetField(pair, pair.Low, fine)

    let valuesAt (work: Work) (points: Point[]) : float[] =
        Bulk.map work points (fun point -> (at 0.05 point).Value.Values) |> Array.concat

    let pointTotals (solution: TetSolution) : BoundaryTotal list =
        [ for own in solution.AtPoints -> { Measure = 0.0; Total = List.ofArray (own.Force.ToArray given.Components) } ]

    /// Through facets that a user has selected, which may be a section.
    let selected (facets: int[]) (solution: TetSolution) : float list =
        let through (some: int[]) =
            let chosen = System.Collections.Generic.HashSet some
            TetSolution.through solution ((fun f _ -> chosen.Contains f), Exchange.onFacets some)

        if Sections.areSection given.Mesh (fun f -> given.ConditionSetOf f >= 0) facets then
            FreeBody.across given (through, pointTotals solution |> List.map _.Total) facets
            |> Option.defaultWith (fun () -> TetSolution.across facets solution)
        else
            through facets

    let totalUncertainty (facets: int[]) (total: TetSolution -> float list) : float =
        let high, low = total pair.High, total pair.Low
        let gross = pair.High.Inflows |> Array.sumBy (fun (_, _, total) -> total.Length)

        if Uncertainty.partsJump given pair.Body.Jumps facets then
            infinity
        else
            pair.OfValue(List.map2 (fun a b -> abs (a - b)) high low |> List.max, 0.0)
            + (if given.Mesh.Bulges.Length > 0 then 5e-6 + pair.Unsolved else pair.Unsolved) * gross

    let uncertaintyAt (point: Point) (place: TetPlace) : PointUncertainty =
        let table = TetTable.Lattice(TetPair.Lattice, cells[place.Tet].Degree)

        let changes (high: PointValue) (low: PointValue) =
            Array.map2
                (fun a b -> Array.map2 (fun x y -> abs (x - y)) a b |> Array.max)
                (Uncertainty.quantities high.Sample)
                (Uncertainty.quantities low.Sample)

        let state = solution.At place

        let here, sizes =
            changes state (pair.Low.Function.At place),
            Uncertainty.quantities state.Sample |> Array.map PeakSearch.typical

        let around =
            Array.map2 changes (snd (solution.At(place.Tet, table))) (snd (pair.Low.Function.At(place.Tet, table)))
            |> Array.transpose

        // Beside a singular edge the two spaces may agree, and both be wrong.
        let share = pair.Bias place + pair.Body.Spots.ShapeError(cells[place.Tet].Tet.Cell) + pair.Unsolved

        let ofDerivative (i: int) =
            TetPair.OfDerivative(sizes[i], here[i], snd (pair.Moments(place, around[i], false))) + share * sizes[i]

        let isJump = pair.Body.Jumps |> Array.exists (fun jump -> (jump.At - point).Length <= given.Mesh.Slack)
        let value = if isJump then infinity else pair.ValueUncertainty place + pair.Unsolved * sizes[0]

        if pair.Body.Spots.Edges |> Array.exists (fun edge -> edge.IsOn(point, given.Mesh.Slack)) then
            PointUncertainty(value, infinity, infinity, (if given.Physics.IsElastic then infinity else 0.0))
        else
            PointUncertainty(
                value,
                ofDerivative 1,
                ofDerivative 2,
                (if given.Physics.IsElastic then max (ofDerivative 2) (ofDerivative 3) else 0.0)
            )

    /// The squares of a tetrahedron's errors in L2 and in energy.
    let errorsIn (exact: ReferenceFunction) (t: int) : Point =
        let table = TetTable.Gauss(cells[t].Degree + 3, cells[t].Degree)
        let (points, states), rows = solution.At(t, table), Mat(4 * given.Components, table.Count)
        let measures = TetElement.densities (snd (cells[t].Frames table))
        Arena.Scratch.Scope(fun () -> exact (Coordinates.ofPoints Arena.Scratch points 0 points.Length) rows)

        states
        |> Array.mapi (fun q state ->
            let values = state.Values |> Array.mapi (fun c value -> value - rows[4 * c, q])

            let slopes =
                state.Deformation
                |> Array.mapi (fun c slope ->
                    slope - Point(rows[4 * c + 1, q], rows[4 * c + 2, q], rows[4 * c + 3, q]))

            let energy =
                slopes
                |> Array.mapi (fun c slope -> slope.Dot(state.Medium.Flux(state.Modulus, c, slopes)))
                |> Array.sum

            (table.Weights[q] * measures[q]) * Point(values |> Array.sumBy (fun value -> value * value), energy))
        |> Array.sum

    interface IApproximation with
        member _.Problem = asked
        member _.Given = given
        member _.Setup = fine.Value
        member _.Processes = Communicator.Alone
        member _.Order = order
        member _.Unknowns = int64 solution.Space.Size
        member _.Energy = pair.High.Energy

        member _.Measures =
            pair.High.Volume,
            areaOf (given.Mesh.BoundaryFacets() |> Array.filter (fun f -> not (given.Condition(f, 0).IsJoined)))

        member _.Warnings = warnings
        member _.Statistics = statistics
        member _.Points = pointTotals pair.High
        member _.Singularities = []
        member _.CrackTips = []
        member _.CrackFronts = fronts.Fronts
        member _.SingularPoints = pair.Body.Jumps |> Array.map _.At
        member _.Extremes = extremes.OfBody
        member _.BoundaryExtremes = extremes.OfBoundaries
        member _.ExtremesIn entry = extremes.OfMaterial entry
        member _.Field = high
        member _.IsMerged _ = false
        member _.HasSectors = false
        member _.TraceSpace = traceSpace.Value
        member _.Traces = valuesAt Work.Serial (traceSpace.Value.Positions())
        member _.WarningsAt(point, _) = ProbeWarnings.at given [||] point
        member _.At(point, side) = pair.Find(point, side, 0.0) |> Option.map solution.At

        member _.Sampled work =
            SampledFunction.InTetrahedra(Bulk.map work [| 0 .. cells.Length - 1 |] solution.Polynomial)

        member _.SampledMaterials work = SampledMaterials.ofSetup work fine.Value (at 0.1)
        member _.Beside(point, _) = at 0.1 point
        member _.CellEnergies _ = Array.copy pair.High.Energies

        member _.Tiles(work, resolution, withSkin, wanted) =
            TetTiles.build work solution fine.Value.Mesh (resolution, withSkin) wanted

        member _.Boundaries =
            List.init asked.Boundaries.Length (fun entry ->
                { Measure = areaOf (given.Governed entry); Total = TetSolution.ofEntry entry pair.High })

        member _.Through facets =
            let chosen = given.Select facets
            { Measure = areaOf chosen; Total = selected chosen pair.High }

        member _.Visit(work, _, points, visit) =
            work.Ranges(
                points.Length,
                256,
                fun first last ->
                    for i in first .. last - 1 do
                        at 0.0 points[i] |> Option.iter (visit i)
            )

        member _.VertexValues _ =
            let components = given.Components
            let values = Array.zeroCreate (given.Mesh.PointCount * components)

            for cell in cells do
                for i in Indices.where 4 (fun i -> cell.Tet.Vertices[i] < given.Mesh.PointCount) do
                    // Untangling may have moved an inner vertex.
                    let v = cell.Tet.Vertices[i]

                    let own =
                        if cell.Shape[i].Equals given.Mesh.Points[v] then
                            Array.sub solution.Values (cell.Numbers[i] * components) components
                        else
                            (at 0.05 given.Mesh.Points[v]).Value.Values

                    Array.blit own 0 values (v * components) components

            values

        member _.Errors(work, exact) =
            let sums = Bulk.map work [| 0 .. cells.Length - 1 |] (errorsIn exact) |> Array.sum
            { L2 = sqrt sums.X; Energy = sqrt (max 0.0 sums.Y) }

        member _.AsReference(_, isSameBody, outside) =
            PointValue.asReference (fun point ->
                at 0.0 point
                |> Option.orElseWith (fun () -> if isSameBody then at 0.1 point else None)
                |> Option.defaultWith (fun () -> outside point))

    interface IUncertainties with
        member _.Mesh = fine.Value.TrueMesh()
        member _.Indicators = squares |> Array.map (fun square -> sqrt (square / pair.EnergyScale))

        member _.Points =
            List.init asked.Points.Length (fun i -> totalUncertainty [||] (fun own -> (pointTotals own).[i].Total))

        member _.Singularities = []
        member _.Fronts = fronts.Doubts
        member _.Of extreme = defaultArg extreme.Uncertainty infinity

        member _.OfNumbers(typical, isSampled, read) =
            let values = read high
            let change = Array.map2 (fun a b -> abs (a - b)) values (read low) |> Array.max

            (if isSampled then change else pair.OfValue(change, 0.0))
            + pair.Unsolved * (typical + PeakSearch.typical values)

        member _.At(point, side) = pair.Find(point, side, 0.0) |> Option.map (uncertaintyAt point)
        member _.Through facets = let chosen = given.Select facets in totalUncertainty chosen (selected chosen)

        member _.Boundaries =
            List.init asked.Boundaries.Length (fun entry ->
                totalUncertainty (given.Governed entry) (TetSolution.ofEntry entry))

        member _.Energy =
            if pair.Body.Jumps.Length > 0 then
                infinity
            else
                max (Array.sum squares) (pair.Errors.Rest * abs (pair.High.Energy - pair.Low.Energy))
                + pair.Unsolved * pair.EnergyScale
