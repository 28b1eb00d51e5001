namespace Sbfem.Core.Elements

open Sbfem.Core
open Sbfem.Core.Numerics

/// Rules for integrands that are not smooth, and interpolation on a line.
module internal Quadrature =
    /// Gauss after the substitution 3 s² - 2 s³, which tames a singularity at either end.
    let clustered (n: int) : Rule =
        let rule = Gauss.legendre n

        { At = rule.At |> Array.map (fun s -> s * s * (3.0 - 2.0 * s))
          Weights = Array.map2 (fun s w -> 6.0 * s * (1.0 - s) * w) rule.At rule.Weights }

    let private gradedRules = Memo<Rule>()

    /// Gauss with n points on panels that shrink by 4 toward 0 (`inner` of them) and toward 1 (`outer` of them).
    let graded (n: int) (inner: int) (outer: int) : Rule =
        gradedRules.Get(
            (n * 256 + inner) * 256 + outer,
            fun () ->
                let rule = Gauss.legendre n

                let panels =
                    Array.concat
                        [ [| 0.0 |]
                          Array.init inner (fun i -> pown 0.25 (inner - i))
                          Array.init outer (fun i -> 1.0 - pown 0.25 (i + 1))
                          [| 1.0 |] ]
                    |> Array.pairwise

                { At = panels |> Array.collect (fun (a, b) -> rule.At |> Array.map (fun s -> a + (b - a) * s))
                  Weights = panels |> Array.collect (fun (a, b) -> rule.Weights |> Array.map ((*) (b - a))) }
        )

    /// Turns row i, the values at nodes[i], into the coefficients of ξ^i, column by column (Björck and Pereyra).
    let toMonomials (nodes: float[]) (rows: Mat) : unit =
        let n = nodes.Length - 1

        for level in 1..n do
            for i in n .. -1 .. level do
                Dense.add -1.0 (rows.RowRange(i - 1, 1)) (rows.RowRange(i, 1))
                Dense.scale (1.0 / (nodes[i] - nodes[i - level])) (rows.RowRange(i, 1))

        for level in n - 1 .. -1 .. 0 do
            for i in level .. n - 1 do
                Dense.add -nodes[level] (rows.RowRange(i + 1, 1)) (rows.RowRange(i, 1))

    /// The Lagrange polynomials of the nodes at x, each as (value, slope, 0).
    let lagrange (nodes: float[]) (x: float) : Point[] =
        let found = Array.zeroCreate nodes.Length

        for i in 0 .. nodes.Length - 1 do
            let mutable value = 1.0
            let mutable slope = 0.0
            let mutable atNode = 1.0

            for j in 0 .. nodes.Length - 1 do
                if j <> i then
                    slope <- slope * (x - nodes[j]) + value
                    value <- value * (x - nodes[j])
                    atNode <- atNode * (nodes[i] - nodes[j])

            found[i] <- Point(value / atNode, slope / atNode)

        found
