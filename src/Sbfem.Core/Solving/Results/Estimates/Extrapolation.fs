namespace Sbfem.Core.Solving

open Sbfem.Core

/// What three successive orders say of the error that is left after them. The model is an error in proportion to
/// (k + ½)^-p, which holds at a singular point or edge that is not treated, and overstates the error of a smooth solution.
module internal Extrapolation =
    /// The error after order k + 2 as a multiple of the step to it, from that step's ratio to the one before.
    /// No rate counts as slower than p = 0.4.
    let remainder (k: int) (ratio: float) : float =
        let error (p: float) (order: int) = ((float order + 0.5) / (float k + 1.5)) ** -p
        let step (p: float) (order: int) = error p order - error p (order + 1)
        let miss (p: float) = step p (k + 1) / step p k - ratio

        let p =
            if not (miss 0.4 > 0.0) then 0.4
            elif miss 200.0 > 0.0 then 200.0
            else Roots.between miss 0.4 200.0

        error p (k + 2) / step p (k + 1)
