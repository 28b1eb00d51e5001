namespace Sbfem.Core

open MathNet.Numerics.LinearAlgebra
open Sbfem.Core.Numerics
open Sbfem.Core.Solving

/// The sparse stiffness and mass matrices of a problem. Component c of node i is unknown i × components + c, and the
/// bubbles of all cells follow the nodes. Both are for the whole thickness, or the whole turn.
[<Sealed>]
type AssembledMatrices internal (dynamics: DynamicSystem) =
    do
        if not dynamics.Supports.Ties.IsEmpty then
            Code.UnsupportedCombination.Fail
                "Assembled matrices have only prescribed unknowns, and cannot show slanted sliding supports or floating conductors. Leave those out."

    let traces = dynamics.Model.Size

    /// Bubbles that depend on other bubbles are left out.
    let kept = Indices.where dynamics.Size (fun i -> i < traces || dynamics.BubbleMass[i - traces] > 0.0)

    let sparse (system: ElementSystem) (diagonal: float[]) : Matrix<float> =
        let a, placeOf = Sparse.assemble dynamics.Work system, Indices.inverse dynamics.Size kept

        let entries =
            seq {
                for i in Array.filter (fun i -> i < a.Rows) kept do
                    for at in a.Pattern.Start[i] .. a.Pattern.Start[i + 1] - 1 do
                        // The two triangles differ by round-off, so one stands for both.
                        let row, column = placeOf[i], placeOf[a.Pattern.Items[at]]
                        if column >= row then yield struct (row, column, a.Values[at])
                        if column > row then yield struct (column, row, a.Values[at])

                for i in Array.filter (fun i -> i >= a.Rows) kept ->
                    struct (placeOf[i], placeOf[i], diagonal[i - traces])
            }

        dynamics.Model.Setup.Breadth * Matrix<float>.Build.SparseOfIndexed(kept.Length, kept.Length, entries)

    let stiffness, mass = sparse dynamics.Stiffness.System dynamics.BubbleStiffness, sparse dynamics.Mass.System [||]
    let space, held = dynamics.Model.Space, Set(Indices.where traces (Array.get dynamics.Held))

    /// The traces, whose unknowns come first.
    member _.Space: TraceSpace = space

    /// A copy, with the rows and columns of held unknowns in it.
    member _.Stiffness: Matrix<float> = stiffness.Clone()

    /// The mass matrix M, as a new matrix.
    member _.Mass: Matrix<float> = mass.Clone()

    /// The unknowns that the supports hold.
    member _.Held: Set<int> = held

    override _.ToString() : string = $"{traces} unknowns at nodes, and {kept.Length - traces} bubbles"
