namespace Sbfem.Core.Solving

open Sbfem.Core
open Sbfem.Core.Numerics
open Sbfem.Core.Model

/// Estimates the errors of modes by solving at a higher order. An eigenvalue's relative error is the square of its
/// mode's in energy, so their differences give the size. Where that lies comes from one sum of all the modes.
module internal ModalEstimation =
    /// The amounts of some modes whose sum is nearest to a function at points all over the body. Modes of equal
    /// frequency come in any combination, and each with either sign.
    let private fit (run: Run) (target: DiscreteFunction) (modes: ModeSet) : float[] =
        let mesh, count, c = target.Model.Mesh, modes.Values.Length, target.Model.Components

        let points =
            Array.init (200 + 12 * count) (fun i ->
                let pick (k: int) (among: int) = int (float among * Hash.unit (int64 (4 * i + k)))
                let cell = pick 0 mesh.CellCount
                let facet = mesh.Facet(mesh.FacetsOf.Span(cell)[pick 1 (mesh.FacetsOf.Length cell)])
                let rim = facet.Frame(0.5 * Hash.unit (int64 (4 * i + 2)), (if mesh.Dim = 2 then 0.0 else 0.3)).At
                rim + 0.9 * Hash.unit (int64 (4 * i + 3)) * (mesh.Centres[cell] - rim))

        let samples, arena = Mat(count + 1, points.Length * c), Arena 0

        for j in 0..count do
            let own =
                if j = count then
                    target
                else
                    (ModeSet.combine modes run.Problem [] (Array.init count (fun i -> if i = j then 1.0 else 0.0)))
                        .Function

            ManyPoints.evaluate run.Work own false points (fun i found ->
                Array.blit found.Values 0 samples.Data (j * samples.Stride + i * c) c)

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

        let distances = OrderDistance.squares run.Work true sum.Function higher.Function
        let again (own: Run) = compare own solve cells (low, wanted) 2

        SetEstimation.assess run cells (sum, higher) distances (low, again) (count = wanted) (falls low high)

    let analysis (frequency: float option, count: int) : AdaptiveAnalysis<ModeSet * float[]> =
        let step (run: Run) (_: bool) (cells: OpenCells) (model: DiscreteModel) =
            let solve (own: DiscreteModel) (wanted: int) =
                ModeSet.solve run.Settings own frequency wanted (0.02 * defaultArg run.Problem.Accuracy 1e-4)

            compare run solve cells (solve model count, count) 1

        { Inertia = Inertia.Included; IsErrorSquared = true; Solve = step }
