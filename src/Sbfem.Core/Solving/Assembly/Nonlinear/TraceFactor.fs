namespace Sbfem.Core.Solving

open System
open Sbfem.Core
open Sbfem.Core.Numerics

/// The factor of the equations on S-elements with further matrices on facets. Each takes the room of the last. It must be disposed of.
[<Sealed>]
type internal TraceFactor(work: Work, equations: Equations) =
    let model, constraints = equations.Model, equations.Constraints
    let reduced = constraints.Stiffened.Reduce(work, equations.Stiffness.System)
    let mutable made: (Fronts * Cholesky) option = None

    let factorise (tangent: Tangent) : unit =
        let system = constraints.Fold(work, ElementSystem.withFurther work tangent.Further reduced)

        if made.IsNone then
            let fronts = Fronts.analyse work system (Dissection.order work system)
            Limits.requireMemory "The factor" (Fronts.memory fronts) "Use a lower order or fewer cells."
            made <- Some(fronts, new Cholesky(fronts))

        DirectSolver.factorRobustly work model.PlaceOf system (snd made.Value)

    let correct (residual: float[]) : float[] =
        let restricted = Array.copy residual
        constraints.Restrict(work, restricted)
        let change = (snd made.Value).Solve(work, restricted)
        constraints.Expand change
        change

    /// The ambient values are among the loads here, and not among the levels of the traces.
    member _.Under(loads: Loads, tolerance: float) : LinearPart =
        let ofLevels = equations.Forces(Traces.Of(Array.zeroCreate model.Size, loads.Prescribed.Levels)).AtNodes

        { Start = loads.Prescribed.Values
          Loads = Array.map2 (-) loads.Vector ofLevels
          Forces = fun u -> equations.Forces(Traces.Of(u, None)).AtNodes
          Factorise = factorise
          Correct = correct
          Allowed =
            fun change ->
                let own = Array.mapi (fun dof value -> if constraints.IsEliminated[dof] then 0.0 else value) change
                constraints.Expand own
                own
          Patience = fun () -> LinearPart.patience (fst made.Value)
          Tolerance = tolerance
          PlaceOf = model.PlaceOf }

    interface IDisposable with
        member _.Dispose() = made |> Option.iter (fun (_, factor) -> (factor :> IDisposable).Dispose())
