namespace Sbfem.Core.Elements

open Sbfem.Core
open Sbfem.Core.Numerics

/// The SBFEM space of a closed, scaled cell with any `LinearLaw`, on some of its traces. `traces` has a row for each of
/// those, on the unknowns of the outline.
[<Sealed>]
type internal LawCell(outline: Outline, law: LinearLaw, traces: Mat) =
    let home, c, n = Arena 0, law.Components, traces.Rows
    let unitOf (i: int) : float = law.Units[i % c]

    let k, s =
        Arena.Scratch.Scope(fun () ->
            let whole, columns = Coefficients.compute (Arena 0) outline, Dense.transpose (Arena 0) traces
            let narrow (m: Mat) = Dense.product (Arena 0) (Dense.product Arena.Scratch traces m) columns
            let constants = Mat.Init(c, n, fun a i -> if i % c = a then 1.0 else 0.0)

            SignFunction.solve
                home
                outline.Dim
                { E0 = narrow whole.E0; E1 = narrow whole.E1; E2 = narrow whole.E2 }
                constants)

    let powers = MatrixExponential(home, Dense.transpose home s)

    /// For a cell of size 1.
    member val Stiffness: Mat =
        Mat(Array.init (n * n) (fun e -> unitOf (e / n) * k[e / n, e % n] * unitOf (e % n)), 0, n, n, n)

    /// An estimate.
    member val HighestExponent: float = 1.5 * (Seq.init n (fun i -> abs s[i, i]) |> Seq.max) + 1.0

    /// The rings of the function with these traces, on the unknowns of the outline.
    member _.Rings(arena: Arena, values: float[], radii: float[]) : Rings =
        let given = Mat.Init(1, n, fun _ i -> unitOf i * values[i])
        let u = lock powers (fun () -> powers.Advance(arena, given, radii |> Array.map (fun xi -> -log(min 1.0 xi))))

        let widened (rows: Mat) = Dense.product arena (Mat.Init(rows.Rows, n, fun r i -> rows[r, i] / unitOf i)) traces

        { U = widened u; V = widened (Dense.product arena u powers.Matrix) }
