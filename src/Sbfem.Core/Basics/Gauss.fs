namespace Sbfem.Core

open System

/// Points on a line, and their weights.
[<NoEquality; NoComparison>]
type internal Rule = { At: float[]; Weights: float[] }

/// Gauss rules on a line, and the polynomials behind them.
module internal Gauss =
    /// The Jacobi polynomial P_n^(a, b) on [-1, 1].
    let jacobi (n: int) (a: float) (b: float) (x: float) : float =
        let mutable before = 1.0
        let mutable current = if n = 0 then 1.0 else 0.5 * (a - b + (a + b + 2.0) * x)

        for i in 2..n do
            let m = float i
            let c = 2.0 * m + a + b

            let next =
                ((c - 1.0) * (c * (c - 2.0) * x + a * a - b * b) * current
                 - 2.0 * (m + a - 1.0) * (m + b - 1.0) * c * before)
                / (2.0 * m * (m + a + b) * (c - 2.0))

            before <- current
            current <- next

        current

    let jacobiSlope (n: int) (a: float) (b: float) (x: float) : float =
        if n = 0 then 0.0 else 0.5 * (float n + a + b + 1.0) * jacobi (n - 1) (a + 1.0) (b + 1.0) x

    /// The zeros of P_n^(a, b), ascending.
    let private zeros (n: int) (a: float) (b: float) : float[] =
        Array.init n (fun i ->
            let mutable x = -cos(Math.PI * (float i + 0.75 + 0.5 * b) / (float n + 0.5 + 0.5 * (a + b)))

            for _ in 1..8 do
                x <- x - jacobi n a b x / jacobiSlope n a b x

            x)

    let private known = Memo<Rule>()

    /// Gauss–Legendre on [0, 1].
    let legendre (n: int) : Rule =
        known.Get(
            n,
            fun () ->
                let xs = zeros n 0.0 0.0

                { At = xs |> Array.map (fun x -> 0.5 * (x + 1.0))
                  Weights = xs |> Array.map (fun x -> 1.0 / ((1.0 - x * x) * jacobiSlope n 0.0 0.0 x ** 2.0)) }
        )

    let private weighted = Memo<Rule>()

    /// A rule on [0, 1] that is exact for x^power times a polynomial of degree 2n - 1 (Gauss–Jacobi).
    let withPower (n: int) (power: int) : Rule =
        weighted.Get(
            4 * n + power,
            fun () ->
                let b = float power
                let xs = zeros n 0.0 b

                { At = xs |> Array.map (fun x -> 0.5 * (x + 1.0))
                  Weights =
                    xs
                    |> Array.map (fun x ->
                        1.0 / ((1.0 - x * x) * jacobiSlope n 0.0 b x ** 2.0 * (0.5 * (x + 1.0)) ** b)) }
        )

    /// The order + 1 Gauss–Lobatto points on [0, 1].
    let lobatto (order: int) : float[] =
        Array.concat [ [| 0.0 |]; zeros (order - 1) 1.0 1.0 |> Array.map (fun x -> 0.5 * (x + 1.0)); [| 1.0 |] ]

    /// The rule of n points that has both ends among them.
    let withEnds (n: int) : Rule =
        let at = lobatto (n - 1)

        { At = at
          Weights =
            at |> Array.map (fun s -> 1.0 / (float (n * (n - 1)) * jacobi (n - 1) 0.0 0.0 (2.0 * s - 1.0) ** 2.0)) }
