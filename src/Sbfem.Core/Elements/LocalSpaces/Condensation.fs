namespace Sbfem.Core.Elements

open Sbfem.Core
open Sbfem.Core.Numerics

/// Static condensation: eliminates the first `inner` unknowns of a symmetric matrix.
[<Sealed>]
type internal Condensation(whole: Mat, inner: int) =
    let outer = whole.Rows - inner
    let factor = whole.RowRange(0, inner)
    // With the inner block as Uᵀ U, this becomes U⁻ᵀ times the coupling.
    let link = whole.Part(0, inner, inner, outer)
    let stiffness = whole.Part(inner, inner, outer, outer)

    do
        if not (Dense.cholesky factor) then Doubling.failure ()
        Dense.square true -1.0 link stiffness

        for i in 1 .. outer - 1 do
            for j in 0 .. i - 1 do
                stiffness[i, j] <- stiffness[j, i]

    member _.Stiffness: Mat = stiffness

    /// From a load on all unknowns: the load on the outer ones, the energy of the inner particular solution, and that particular solution.
    member _.SolveParticular(load: float[]) : Mat * float * Mat =
        let vector, inside = Mat.OfRow load[inner..], Mat.OfRow load[.. inner - 1]
        let column = Mat(inside.Data, 0, inner, 1, 1)
        Dense.solveTransposed factor column
        Dense.addProduct -1.0 inside link vector
        let energy = Dense.dot inside 0 inside 0
        Dense.solveUpper factor column
        vector, energy, inside

    /// The inner unknowns for each outer one, and for each of some loads on them: both as columns. The loads are overwritten.
    member _.Inner(arena: Arena, loads: Mat) : Mat =
        let extension = arena.Copy link
        Dense.scale -1.0 extension
        Dense.solveUpper factor extension
        Dense.solveCholesky factor loads
        extension

    /// Gives all unknowns from the outer ones.
    member _.Extend(arena: Arena, traces: Mat, particular: Particular option) : Mat =
        let all = arena.Mat(1, inner + outer)
        traces.CopyTo(all.Part(0, inner, 1, outer))

        for i in 0 .. inner - 1 do
            all[0, i] <- -(Dense.dot link i traces 0)

        Dense.solveUpper factor (Mat(all.Data, all.Offset, inner, 1, 1))
        particular |> Option.iter (fun r -> Dense.add 1.0 r.Inside (all.Part(0, 0, 1, inner)))
        all
