namespace Sbfem.Core.Solving

open Sbfem.Core
open Sbfem.Core.Numerics

/// The rigid motions of a piece that only contact holds, as rows on some unknowns.
[<NoEquality; NoComparison>]
type internal RestingPiece = { Piece: LoosePiece; Dofs: int[]; Rows: Mat }

/// How the elements differ from those of the linear equations, at some solution. Each function takes an element's number.
[<NoEquality; NoComparison>]
type internal Tangent =
    {
        /// The factors on its stiffness and on its capacity.
        Stiffness: int -> float
        Capacity: int -> float
        /// By how much its source falls for each unit of u.
        Sink: int -> float
        /// They are on the same unknowns each time.
        Further: FurtherMatrix[]
    }

    static member Of(further: FurtherMatrix[]) : Tangent =
        { Stiffness = (fun _ -> 1.0); Capacity = (fun _ -> 1.0); Sink = (fun _ -> 0.0); Further = further }

/// The linear equations K u = f of any kind of element, to which contact or nonlinear heat add their terms.
[<NoEquality; NoComparison>]
type internal LinearPart =
    {
        /// The prescribed values, and zeros elsewhere.
        Start: float[]
        Loads: float[]
        /// K u
        Forces: float[] -> float[]
        Factorise: Tangent -> unit
        /// The change that the supports allow and that takes a residual away, by the last factor.
        Correct: float[] -> float[]
        /// A change, less what the supports forbid.
        Allowed: float[] -> float[]
        /// How many corrections cost as much as one factor.
        Patience: unit -> int
        /// The relative error in energy that the mesh deserves.
        Tolerance: float
        /// Where an unknown lies, for a message.
        PlaceOf: int -> string
    }

[<CompilationRepresentation(CompilationRepresentationFlags.ModuleSuffix)>]
module internal LinearPart =
    /// A factor runs about twelve times as many operations in a second as the solves with it do.
    let patience (fronts: Fronts) : int = 1 + int (Fronts.flops fronts / (12.0 * 8.0 * Fronts.fill fronts + 1.0))

    /// Where a change is largest.
    let placeOfMost (linear: LinearPart) (change: float[]) : string =
        linear.PlaceOf(
            Seq.init change.Length id
            |> Seq.maxBy (fun i -> if System.Double.IsNaN change[i] then 0.0 else abs change[i])
        )
