namespace Sbfem.Core

open System
open System.Collections.Concurrent

/// Points on a line, and their weights.
[<NoEquality; NoComparison>]
type internal Rule = { At: float[]; Weights: float[] }

/// Values that are computed once for each key.
[<Sealed>]
type internal Memo<'T>() =
    let known = ConcurrentDictionary<int, 'T>()
    member _.Known = known

    member inline memo.Get(key: int, [<InlineIfLambda>] compute: unit -> 'T) : 'T =
        let mutable value = Unchecked.defaultof<'T>
        if memo.Known.TryGetValue(key, &value) then value else memo.Known.GetOrAdd(key, compute ())

module internal Quadrature =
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

    /// The zeros of P_n^(a, a), ascending.
    let private zeros (n: int) (a: float) : float[] =
        Array.init n (fun i ->
            let mutable x = -cos(Math.PI * (float i + 0.75 + 0.5 * a) / (float n + 0.5 + a))

            for _ in 1..8 do
                x <- x - jacobi n a a x / jacobiSlope n a a x

            x)

    let private gaussRules = Memo<Rule>()

    /// Gauss–Legendre on [0, 1].
    let gauss (n: int) : Rule =
        gaussRules.Get(
            n,
            fun () ->
                let xs = zeros n 0.0

                { At = xs |> Array.map (fun x -> 0.5 * (x + 1.0))
                  Weights = xs |> Array.map (fun x -> 1.0 / ((1.0 - x * x) * jacobiSlope n 0.0 0.0 x ** 2.0)) }
        )

    /// The order + 1 Gauss–Lobatto points on [0, 1].
    let lobatto (order: int) : float[] =
        Array.concat [ [| 0.0 |]; zeros (order - 1) 1.0 |> Array.map (fun x -> 0.5 * (x + 1.0)); [| 1.0 |] ]

    /// Gauss after the substitution 3 s² - 2 s³, which tames a singularity at either end.
    let clustered (n: int) : Rule =
        let rule = gauss n

        { At = rule.At |> Array.map (fun s -> s * s * (3.0 - 2.0 * s))
          Weights = Array.map2 (fun s w -> 6.0 * s * (1.0 - s) * w) rule.At rule.Weights }

    let private gradedRules = Memo<Rule>()

    /// Gauss with n points on panels that shrink by 4 toward 0 (`inner` of them) and toward 1 (`outer` of them).
    let graded (n: int) (inner: int) (outer: int) : Rule =
        gradedRules.Get(
            (n * 256 + inner) * 256 + outer,
            fun () ->
                let rule = gauss n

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

    /// A tensor rule on a reference facet, collapsed on the triangle.
    let onFacet (corners: int) (rule: Rule) : Point[] * float[] =
        let n = rule.At.Length

        Array.init (if corners = 2 then n else n * n) (fun p ->
            let s, t, weight = rule.At[p % n], rule.At[p / n], rule.Weights[p % n] * rule.Weights[p / n]

            match corners with
            | 2 -> Point(s, 0.0), rule.Weights[p]
            | 3 -> Point(s * (1.0 - t), t), weight * (1.0 - t)
            | _ -> Point(s, t), weight)
        |> Array.unzip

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
        Array.init nodes.Length (fun i ->
            let mutable value = 1.0
            let mutable slope = 0.0

            for j in 0 .. nodes.Length - 1 do
                if j <> i then
                    slope <- (slope * (x - nodes[j]) + value) / (nodes[i] - nodes[j])
                    value <- value * (x - nodes[j]) / (nodes[i] - nodes[j])

            Point(value, slope))
