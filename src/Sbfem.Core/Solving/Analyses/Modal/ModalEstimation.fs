namespace Sbfem.Core.Solving

open Sbfem.Core
open Sbfem.Core.Numerics
open Sbfem.Core.Model

/// Estimates the errors of modes by solving at another order. An eigenvalue's relative error is the square of its
/// mode's in energy, so their differences give the size. Where that lies comes from one sum of all the modes.
module internal ModalEstimation =
    /// A function's values at so many points all over the body.
    let private sampledInside (work: Work) (mesh: Mesh) (count: int) (own: DiscreteFunction) : float[] =
        let points =
            Array.init count (fun i ->
                let draw (k: int) = Hash.unit (int64 (4 * i + k))
                let cell = int (float mesh.CellCount * draw 0)
                let facet = mesh.Facet(mesh.FacetsOf.Span(cell)[int (float (mesh.FacetsOf.Length cell) * draw 1)])
                let rim = facet.Frame(0.5 * draw 2, (if mesh.Dim = 2 then 0.0 else 0.3)).At
                rim + 0.9 * draw 3 * (mesh.Centres[cell] - rim))

        let values = Array.zeroCreate<float[]> count
        ManyPoints.evaluate work own false points (fun i found -> values[i] <- Array.copy found.Values)
        values |> Array.collect (fun found -> if isNull found then Array.zeroCreate own.Model.Components else found)

    /// The same on the facets, where they are only traces. Inside a solid each would take a matrix exponential.
    let private sampledOnFacets (count: int) (own: DiscreteFunction) : float[] =
        let model = own.Model
        let facets, c = Indices.where model.Mesh.FacetCount model.Space.Carries, model.Components

        [| for i in 0 .. count - 1 do
               let draw (k: int) = Hash.unit (int64 (4 * i + k))
               let f = facets[int (float facets.Length * draw 0)]

               let shapes =
                   model.Space
                       .Reference(model.Mesh.Loops.Length f)
                       .Tabulate([| Point(0.5 * draw 1, 0.5 * draw 2) |])
                       .ByPoint

               for a in 0 .. c - 1 ->
                   model.Space.Nodes f
                   |> Array.mapi (fun j node -> shapes[0, j] * own.Traces.Values[node * c + a])
                   |> Array.sum |]

    /// The amounts of some modes whose sum is nearest to a function at points all over the body. Modes of equal
    /// frequency come in any combination, and each with either sign.
    let private fit (run: Run) (target: DiscreteFunction) (modes: ModeSet) : float[] =
        let mesh, count, arena = target.Model.Mesh, modes.Values.Length, Arena 0

        let sampled =
            if mesh.Dim = 3 && mesh.CellCount > 8 then
                sampledOnFacets (400 + 24 * count)
            else
                sampledInside run.Work mesh (200 + 12 * count)

        let mode (j: int) =
            (ModeSet.combine modes run.Problem [] (Array.init count (fun i -> if i = j then 1.0 else 0.0))).Function

        let rows = Array.init (count + 1) (fun j -> sampled (if j = count then target else mode j))
        let samples = Mat.Init(count + 1, rows[0].Length, fun j i -> rows[j][i])
        let gram = Dense.product arena samples (Dense.transpose arena (samples.RowRange(0, count)))
        let white = fst (SymmetricEigen.whiten arena 1e-12 (gram.RowRange(0, count)))

        (Dense.product arena (Dense.product arena (gram.RowRange(count, 1)) (Dense.transpose arena white)) white)
            .Row(0)
            .ToArray()

    /// The relative fall of each eigenvalue. One whose partner was not found has no digit.
    let private falls (low: ModeSet) (high: ModeSet) : float[] =
        low.Values
        |> Array.mapi (fun i value ->
            match Array.tryItem (i + low.Below - high.Below) high.Values with
            | _ when value = 0.0 -> 0.0
            | Some lower -> min 1.0 (abs (value - lower) / value)
            | None -> 1.0)

    /// Compares some modes with those of so many orders `above`. `solve` gives a number of modes of a model.
    let rec private compare
        (run: Run)
        (solve: DiscreteModel -> int -> ModeSet)
        (cells: OpenCells)
        (low: ModeSet, wanted: int)
        (above: int)
        : Estimated<ModeSet * float[]> =
        let model, count = low.DynamicSystem.Model, low.Values.Length
        let k = model.Space.Order

        let high =
            solve (DiscreteModel.Create(run.Work, OpenCells.companion (k + above) cells, run.Settings)) (wanted + 3)

        run.Work.Report("estimate", 0.0)

        let sum =
            ModeSet.combine
                low
                run.Problem
                []
                (low.Values |> Array.map (fun value -> if value > 0.0 then 1.0 / sqrt value else 0.0))

        let higher = ModeSet.combine high run.Problem [] (fit run sum.Function high)

        let distances = SetEstimation.distances run.Work sum.Function higher.Function
        let again (own: Run) = compare own solve cells (low, wanted) (SetEstimation.nextComparison above)

        SetEstimation.assess run cells (sum, higher) distances (low, again) (count = wanted) (falls low high)

    let analysis (frequency: float option, count: int) : AdaptiveAnalysis<ModeSet * float[]> =
        let step (run: Run) (_: bool) (cells: OpenCells) (model: DiscreteModel) =
            let solve (own: DiscreteModel) (wanted: int) =
                ModeSet.solve run.Settings own frequency wanted (0.02 * defaultArg run.Problem.Accuracy 1e-4)

            compare run solve cells (solve model count, count) (SetEstimation.firstComparison run model)

        { Inertia = Inertia.Included; IsErrorSquared = true; Solve = step }
