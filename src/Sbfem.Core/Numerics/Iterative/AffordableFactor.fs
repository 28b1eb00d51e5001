namespace Sbfem.Core.Numerics

open System
open Sbfem.Core

/// Factors for a preconditioner, which can do without them.
module internal AffordableFactor =
    /// The operations and the bytes that the factor would take.
    let cost (work: Work) (system: ElementSystem) : float * float =
        let fronts = Fronts.analyse work system (Dissection.order work system)
        Fronts.flops fronts, Fronts.memory fronts

    /// None if it would take more operations than the budget or too much memory, or if round-off spoils it even with the
    /// diagonal raised by a hair.
    let tryCreate (work: Work) (system: ElementSystem) (budget: float) : Cholesky option =
        let fronts = Fronts.analyse work system (Dissection.order work system)

        if
            Fronts.flops fronts > budget
            || Fronts.memory fronts + float (GC.GetTotalMemory false) > 0.8 * Limits.memory ()
        then
            None
        else
            let factor = new Cholesky(fronts)
            let mutable isSound = false

            try
                isSound <- factor.Factor(work, system).IsNone || factor.Factor(work, system, 1e-13).IsNone
            finally
                if not isSound then (factor :> IDisposable).Dispose()

            if isSound then Some factor else None
