namespace Sbfem.Core.Elements

open Sbfem.Core
open Sbfem.Core.Numerics

[<CompilationRepresentation(CompilationRepresentationFlags.ModuleSuffix)>]
module internal HarmonicPolynomials =
    /// The powers of x, y and z in the monomials of one degree.
    let private powers (d: int) (degree: int) : int list[] =
        [| for z in 0 .. (if d = 3 then degree else 0) do
               for y in 0 .. degree - z -> [ degree - y - z; y; z ] |]

    let private lowered (axis: int) (power: int list) : int list = List.updateAt axis (power[axis] - 1) power

    /// The null space of div D ∇ on the polynomials of one degree, as rows over (monomial, component). It is made
    /// orthonormal with each monomial scaled by the root of its multinomial coefficient, which favours no direction.
    let private ofDegree (medium: Medium) (d: int) (degree: int) : Mat =
        let c, own, lower = medium.Components, powers d degree, powers d (degree - 2)
        let factorial (n: int) = List.fold (fun product i -> product * float i) 1.0 [ 1..n ]
        let scales = own |> Array.map (List.fold (fun left n -> left / factorial n) (factorial degree) >> sqrt)
        let equations, unknowns = c * lower.Length, c * own.Length
        let rows = Mat(equations + unknowns, unknowns)

        for m, power in Array.indexed own do
            for i, j in List.allPairs [ 0 .. d - 1 ] [ 0 .. d - 1 ] do
                let factor = power[i] * (lowered i power)[j]

                if factor > 0 then
                    let target = lower |> Array.findIndex ((=) (lowered j (lowered i power)))

                    for pair in 0 .. c * c - 1 do
                        let a, b = pair / c, pair % c
                        rows.Add(target * c + a, m * c + b, scales[m] * float factor * medium.Row(a, i, b)[j])

        // Rows in general position, so that none is nearly a combination of those before it.
        for i in 0 .. unknowns - equations - 1 do
            for j in 0 .. unknowns - 1 do
                rows[equations + i, j] <-
                    if degree < 2 then (if i = j then 1.0 else 0.0) else Hash.unit (Hash.pair i (j + 999)) - 0.5

        let rank = Dense.orthonormalise rows 0
        Mat.Init(max 0 (rank - equations), unknowns, fun i j -> rows[equations + i, j] * scales[j / c])

    let private compute (medium: Medium) (d: int) (degree: int) : HarmonicPolynomials =
        let c, all = medium.Components, Array.collect (powers d) [| 0..degree |]
        let bases = Array.init (degree + 1) (ofDegree medium d)
        let degrees = bases |> Array.mapi (fun j basis -> Array.create basis.Rows j) |> Array.concat
        let coefficients = Mat(degrees.Length * c, all.Length)

        for j in 0..degree do
            let firstRow, firstColumn = Array.findIndex ((=) j) degrees, Array.findIndex (List.sum >> (=) j) all

            for i in 0 .. bases[j].Rows - 1 do
                for k in 0 .. bases[j].Cols - 1 do
                    coefficients[(firstRow + i) * c + k % c, firstColumn + k / c] <- bases[j][i, k]

        let factors (power: int list) =
            let axis = List.findIndex ((<) 0) power
            struct (Array.findIndex ((=) (lowered axis power)) all, axis)

        { Monomials = Array.map factors all[1..]; Coefficients = coefficients; Degrees = degrees }

    let upTo (medium: Medium) (d: int) (degree: int) : HarmonicPolynomials =
        medium.Harmonics.Get(4 * degree + d, fun () -> compute medium d degree)
