namespace Sbfem.Core.Solving

open System
open Sbfem.Core
open Sbfem.Core.Numerics

/// Sparse Cholesky factorisation of the equations.
module internal DirectSolver =
    /// Raises the diagonal, little by little, if round-off makes a pivot negative. Iterative refinement makes up for that.
    /// `placeOf` says where an unknown lies.
    let factorRobustly (work: Work) (placeOf: int -> string) (system: ElementSystem) (factor: Cholesky) : unit =
        let rec attempt (boost: float) =
            match factor.Factor(work, system, boost) with
            | Some _ when boost < 1e-12 -> attempt (max 2e-15 (30.0 * boost))
            | Some dof ->
                Code.WeaklyHeld.Fail
                    $"Near {placeOf dof} the body is held too weakly for double precision: stiffnesses or cell sizes differ too much. Round-off leaves no digits. Reduce the contrast, use cells that are less thin, or hold that part."
            | None -> ()

        attempt 0.0

    let shortOfMemory (bytes: float) : string =
        $"The direct solver needs about {Show.gigabytes bytes} of memory, and {Show.gigabytes (Limits.memory ())} are available."

    let refuse (bytes: float) : 'T =
        Code.OutOfMemory.Fail(shortOfMemory bytes + " Use the iterative solver, a lower order or fewer cells.")

    /// Computes the factor in the room of one with the same pattern, which is freed if that fails.
    let into (work: Work) (equations: Equations) (factor: Cholesky) : Cholesky =
        try
            factorRobustly work equations.Model.PlaceOf equations.System factor
            factor
        with _ ->
            (factor :> IDisposable).Dispose()
            reraise ()

    /// The factor; or the bytes that it needs, if those are too many. `meanwhile` runs beside the ordering, which
    /// leaves threads idle.
    let factorise
        (work: Work)
        (equations: Equations)
        (ordered: Lazy<Fronts>)
        (meanwhile: unit -> unit)
        : Result<Cholesky, float> =
        work.Report("ordering", 0.0)
        let fronts, () = work.Both(ordered.Force, meanwhile)
        let needed = Fronts.memory fronts + float (GC.GetTotalMemory false)

        if needed > 0.9 * Limits.memory () && Fronts.memory fronts > 1e7 then
            Error needed
        else
            Ok(into work equations (new Cholesky(fronts)))

    /// Whether one solve with the factor is enough. Random loads bring out the softest motions, which a factor has
    /// least right; a correction for their residual must then change next to nothing.
    let isAccurate (work: Work) (equations: Equations) (factor: Cholesky) : bool =
        let loads = Bulk.init work equations.System.Size (fun i -> Hash.unit (int64 i) - 0.5)
        let x, residual = factor.Solve(work, loads), Array.zeroCreate loads.Length
        equations.ApplyCarefully(x, residual)
        Vectors.add work -1.0 loads residual
        let change = factor.Solve(work, residual)
        Vectors.dot work change change <= 1e-20 * Vectors.dot work x x

    /// Small systems are corrected at least once, unless the factor is known to be accurate.
    let solve
        (work: Work)
        (equations: Equations)
        (factor: Cholesky)
        (isKnownAccurate: bool)
        (right: RightSide)
        : Solved =
        // Where two corrections do not settle it, the factor has a few motions of stiff or thin parts quite wrong.
        // Conjugate gradients find those. With ties, the factor is no more than their preconditioner.
        let correct (count: int) (_: float) (residual: float[]) =
            let precondition = equations.Constraints.Tied(fun r z -> Array.Copy(factor.Solve(work, r), z, z.Length))
            let apply (x: float[]) (y: float[]) = equations.ApplyCarefully(x, y)

            if count < 2 && equations.Constraints.Ties.IsEmpty then
                Some(factor.Solve(work, residual))
            else
                Some (ConjugateGradients.run work apply precondition residual 1e-8 200).X

        let isThorough =
            (equations.System.Size < 100_000 && not isKnownAccurate) || equations.Model.Setup.Materials.HasHighContrast

        // What a correction leaves is far less than itself, unless the factor has lost a soft part to round-off.
        let target = if equations.Model.GlobalCounts.Contrast > 1.001e9 then 1e-10 else 1e-8
        let corrector = { Correct = correct; Target = target; IsThorough = isThorough }

        { Result = IterativeRefinement.solve work equations right corrector
          Method = "direct"
          Iterations = 0
          Target = corrector.Target
          Warnings = [] }
