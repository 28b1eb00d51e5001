namespace Sbfem.Core.Elements

open Sbfem.Core
open Sbfem.Core.Numerics

/// The mass by quadrature along the rays, for the polynomial spaces and for open cells whose law varies. A function is a
/// row of its nodal values at one radius after the other. `boundaryAt` gives M0 with the density at a radius.
module internal SampledMass =
    /// The rows times the mass of each ring, so that a product of two functions is a plain sum.
    let private weigh (arena: Arena) (outline: Outline) (rule: Rule) (rings: Mat[]) (rows: Mat) : Mat =
        let n, weighted = outline.Unknowns, arena.Unset(rows.Rows, rows.Cols)

        for q in 0 .. rule.At.Length - 1 do
            let weight = rule.Weights[q] * pown rule.At[q] (outline.Dim - 1)
            Dense.setProduct weight (rows.Part(0, q * n, rows.Rows, n)) rings[q] (weighted.Part(0, q * n, rows.Rows, n))

        weighted

    let private products (arena: Arena) (a: Mat) (b: Mat) : Mat = Dense.product arena a (Dense.transpose arena b)

    let ofPolynomials
        (home: Arena)
        (outline: Outline)
        (cell: IPolynomialCell)
        (boundaryAt: float -> Mat)
        (sources: Sources)
        : RawMass =
        let rule = Gauss.legendre (cell.Degree + 3)
        let basis, terms, duals = cell.Basis(home, sources.Powers, sources.Forces, rule.At)
        let closed _ = invalidOp "A closed cell has no prescribed part."

        { Matrix = products home (weigh home outline rule (Array.map boundaryAt rule.At) basis) basis
          Energies = products home terms duals
          Terms = terms
          Duals = duals
          Against = closed
          Uniform = closed
          Loads = fun particular -> Array.init duals.Rows (Dense.dot particular.Inside 0 duals) }

    let ofOpenCell
        (outline: Outline)
        (cell: ILocalCell)
        (free: int[])
        (boundaryAt: float -> Mat)
        (sources: Sources)
        : RawMass =
        let n, c, raw, home = outline.Unknowns, outline.Components, sources.Powers.Length, Arena 0
        let rule = Quadrature.graded 8 4 (max 1 (Sampling.outerPanels 8 cell.HighestExponent))
        let width, unloaded = n * rule.At.Length, Loading.none c

        let sample (traces: float[]) (particular: Particular option) (target: Mat) =
            Arena.Scratch.Scope(fun () ->
                let field = cell.Field(Arena 0, traces, particular)
                let values = (field.Rings Arena.Scratch rule.At).U

                for i in 0 .. width - 1 do
                    target[0, i] <- values[i / n, i % n] + field.Offset[i % c])

        // The basis, and after it a constant for each component.
        let basis = Mat.Init(n + raw + c, width, fun row i -> if row = n + raw + i % c then 1.0 else 0.0)
        let unit (size: int) (i: int) = Array.init size (fun j -> if i = j then 1.0 else 0.0)
        free |> Array.iter (fun i -> sample (unit n i) None (basis.RowRange(i, 1)))

        for j in 0 .. raw - 1 do
            sample
                (Array.zeroCreate n)
                (Some(cell.SolveParticular(outline, sources.AddTo(unloaded, unit raw j))))
                (basis.RowRange(n + j, 1))

        let weighted = weigh home outline rule (Array.map boundaryAt rule.At) basis
        let all = products home weighted basis

        let tests =
            Mat.Init(
                raw,
                width,
                fun j i ->
                    rule.Weights[i / n]
                    * rule.At[i / n] ** (float outline.Dim + sources.Powers[j] - 3.0)
                    * sources.Forces[j, i % n]
            )

        let productsWith (rows: Mat) (particular: Particular) =
            let own = Mat(1, width)
            sample (Array.zeroCreate n) (Some particular) own
            Array.init rows.Rows (Dense.dot own 0 rows)

        { Matrix = all.Part(0, 0, n + raw, n + raw)
          Energies = products home tests (basis.RowRange(n, raw))
          Terms = Mat(0, 0)
          Duals = Mat(0, 0)
          Against = productsWith weighted
          Uniform = fun a -> all.Row(n + raw + a).ToArray()
          Loads = productsWith tests }
