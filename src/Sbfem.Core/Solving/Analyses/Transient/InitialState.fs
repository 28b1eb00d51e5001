namespace Sbfem.Core.Solving

open Sbfem.Core
open Sbfem.Core.Numerics

/// The unknowns at t = 0.
module internal InitialState =
    /// The û that stands for some fields beside a prescribed part: their interpolant on the facets, and the bubbles that
    /// are nearest to the rest in L2. Also gives their products with the basis, and warnings.
    let ofFields
        (dynamics: DynamicSystem)
        (name: string)
        (fields: Field list)
        (prescribed: LoadSample)
        : float[] * float[] * Diagnostic list =
        let model, free = dynamics.Model, Array.zeroCreate dynamics.Size
        let all = if fields.IsEmpty then List.replicate model.Components (Field.Constant 0.0) else fields
        let moments, warnings = BubbleLoads.ofFunction dynamics name all

        if all |> List.forall (Field.constant >> Option.isSome) then
            let values = all |> List.choose Field.constant |> Array.ofList
            Bulk.each dynamics.Work model.Size (fun i -> free[i] <- values[i % values.Length])
        else
            Fail.within name (fun () -> (Prescribed.everywhere GaussLobatto (Array.ofList all) model).CopyTo(free, 0))

        Vectors.add dynamics.Work -1.0 prescribed.Held free
        dynamics.Restrict free
        let covered = dynamics.InertiaOf free

        dynamics.BubbleMass
        |> Array.iteri (fun j mass ->
            let i = model.Size + j
            if mass > 0.0 then free[i] <- (moments[i] - covered[i] - prescribed.Content[i]) / mass)

        free, moments, warnings

    /// The û of the static solution under the loads of a model, which `sample` has too; and warnings.
    let steady
        (dynamics: DynamicSystem)
        (settings: Settings)
        (loaded: DiscreteModel)
        (sample: LoadSample)
        : float[] * Diagnostic list =
        Fail.within "In the steady start" (fun () ->
            let work, bodies, free = dynamics.Work, dynamics.FreeBodies(), Array.zeroCreate dynamics.Size
            let constraints = Constraints.Create(loaded, dynamics.Held, bodies.Pins(), settings.Solver)
            use system = new LinearSystem(work, settings, Equations(work, loaded, dynamics.Stiffness, constraints))
            let loads = bodies.Balance(LoadSample.loadsOf dynamics loaded)

            let solved =
                system.Solve(loads, Centring.motion work bodies (LoadedElements(loaded, dynamics.Stiffness, loads)))

            Bulk.each work loaded.Size (fun i -> free[i] <- solved.Result.Traces.Values[i] - sample.Held[i])

            dynamics.BubbleStiffness
            |> Array.iteri (fun j stiffness -> free[loaded.Size + j] <- sample.Drive[loaded.Size + j] / stiffness)

            dynamics.Restrict free
            free, bodies.Warnings)
