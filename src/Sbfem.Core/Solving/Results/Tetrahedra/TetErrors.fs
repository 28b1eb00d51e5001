namespace Sbfem.Core.Solving

open System
open Sbfem.Core
open Sbfem.Core.Numerics
open Sbfem.Core.Meshes

/// The errors of a step on tetrahedra, and their effect on each number that is read from it. With e and e* the changes
/// of the solution and of the number's dual solution between the two spaces, the number changes by a(e, e*), which is a
/// sum over the tetrahedra (Becker and Rannacher, Acta Numerica, 2001). A dual solution is one more right side.
[<Sealed>]
type internal TetErrors(work: Work, equations: TetStiffness, sharp: SharpEdges, solution: TetSolution, low: TetFunction)
    =
    let high = solution.Function
    let components = high.Space.Components

    /// The change on one tetrahedron, less what only comes from its shape being followed more closely.
    let changeOn (t: int) (fine: TetFunction, coarse: float[]) : float[] =
        let cell, lower = high.Space.Cells[t], low.Space.Cells[t]
        let change, n = equations.Dofs t |> Array.map (fun dof -> fine.Values[dof] - coarse[dof]), cell.Functions.Length

        if cell.Shape.Length > 4 then
            let gradients = fine.GradientsAtMiddle t

            for k in 4 .. n - 1 do
                let i = cell.Functions[k]

                for a in 0 .. (if i < cell.Shape.Length then components - 1 else -1) do
                    change[a * n + k] <-
                        change[a * n + k]
                        - gradients[a]
                            .Dot(cell.Shape[i] - (if i < lower.Shape.Length then lower.Shape[i] else Point.Zero))

        change

    let changes = Bulk.map work [| 0 .. high.Space.Cells.Length - 1 |] (fun t -> changeOn t (high, low.Values))

    let forces =
        Bulk.map work [| 0 .. changes.Length - 1 |] (fun t -> TetElement.apply equations.Elements[t].Matrix changes[t])

    let dot (a: float[]) (b: float[]) : float = Dense.dot (Mat.OfRow a) 0 (Mat.OfRow b) 0
    let squares = Array.init changes.Length (fun t -> max 0.0 (dot changes[t] forces[t]))

    /// What is left after the higher space, as a share of the change. If each order divides the energy of the error by
    /// the same number, the change over the energy tells that number. At a singular edge each order gains little,
    /// and so does the lowest one about a hole, whose shape it hardly follows.
    let rests: float[] =
        let density = 0.1 * solution.Energy / solution.Volume

        Array.init changes.Length (fun t ->
            let tet = high.Space.Mesh.Tets[t]

            let decay =
                (squares[t] / (solution.Energies[t] + density * equations.Elements[t].Volume + 1e-300))
                ** (1.0 / float (tet.Order - 1))

            if tet.OnFront <> 0 then 0.6
            elif sharp.IsAt tet then 1.5
            elif tet.Order < 4 && Tet.sag tet.Shape > 0.02 * Tet.size tet then 1.0
            else Math.Clamp(decay / (1.0 - min 0.5 decay), 0.1, 1.0))

    /// Each tetrahedron's part of a(e, e), for the error e of the higher space.
    member val Squares: float[] = Array.map2 (*) rests squares

    /// Their sum away from the singular edges, over the energy.
    member val SmoothShare: float =
        let tets = high.Space.Mesh.Tets
        let parts = Array.init tets.Length (fun t -> if sharp.IsAt tets[t] then 0.0 else rests[t] * squares[t])
        Array.sum parts / (solution.Energy + 1e-300)

    /// `Squares` summed, over that of the change.
    member errors.Rest: float = Array.sum errors.Squares / (Array.sum squares + 1e-300)

    /// Each tetrahedron's part in the change of a number, from its dual solutions in the two spaces.
    member _.Effects(fine: float[], coarse: float[]) : float[] =
        let dual = TetFunction(high.Setup, high.Space, fine)
        Array.init changes.Length (fun t -> abs (dot (changeOn t (dual, coarse)) forces[t]))
