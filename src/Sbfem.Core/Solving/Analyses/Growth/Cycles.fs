namespace Sbfem.Core.Solving

open Sbfem.Core

/// Counts the cycles of a growth. With A the cracks' area, N = ∫ dA / (dA/dN). That rate hardly depends on small errors
/// in the shape of a front, and its logarithm is nearly linear in that of A, so few steps give many digits.
module internal Cycles =
    /// Over one step, with the polynomial through so many of the nearest points (log A, log (A / rate)).
    let private within (points: (float * float)[]) (step: int) (count: int) : float =
        let n = min count points.Length
        let near = Array.sub points (System.Math.Clamp(step - (n - 1) / 2, 0, points.Length - n)) n

        let valueAt (x: float) =
            near
            |> Array.sumBy (fun (own, y) ->
                near
                |> Array.fold
                    (fun product (other, _) -> if other = own then product else product * (x - other) / (own - other))
                    y)

        let rule, (first, atFirst), (last, atLast) = Gauss.legendre 6, points[step], points[step + 1]

        // Beside a sudden change, as when a crack breaks through, the polynomial may swing.
        let bounded (y: float) = System.Math.Clamp(y, min atFirst atLast - 0.1, max atFirst atLast + 0.1)

        (last - first)
        * Array.fold2
            (fun sum at weight -> sum + weight * exp (bounded (valueAt (first + at * (last - first)))))
            0.0
            rule.At
            rule.Weights

    /// The cycles of each step and their uncertainties. Each state has its area, its rate, and that rate's relative uncertainty.
    let ofSteps (states: (float * float * float)[]) : (float * float)[] =
        let points = states |> Array.map (fun (area, rate, _) -> log area, log (area / rate))

        Array.pairwise states
        |> Array.mapi (fun step ((_, _, before), (_, _, after)) ->
            let cycles = within points step 4
            cycles, abs (cycles - within points step (min 3 (points.Length - 1))) + 0.5 * (before + after) * cycles)
