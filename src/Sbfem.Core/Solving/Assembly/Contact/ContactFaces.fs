namespace Sbfem.Core.Solving

open Sbfem.Core
open Sbfem.Core.Meshes
open Sbfem.Core.Model

/// The faces of some elements that may touch, with the pieces on them.
[<NoEquality; NoComparison>]
type internal ContactFaces =
    { Sides: ContactSide[]
      Pieces: ContactPiece[] }

    member faces.Links(setup: Setup) : ContactLink[] =
        let cellOf (side: int) = if side < 0 then -1 else setup.Mesh.CellAt faces.Sides[side].Facet

        [| for piece in faces.Pieces do
               if Array.exists ((<) 0.0) piece.Stiffness then
                   { Cells = cellOf piece.Slave, cellOf piece.Master
                     At = piece.At
                     Normals = piece.Normals
                     IsCurved = piece.Normals |> Array.exists (fun normal -> (normal - piece.Normals[0]).Length > 1e-9) } |]

[<CompilationRepresentation(CompilationRepresentationFlags.ModuleSuffix)>]
module internal ContactFaces =
    let ofSides (work: Work) (setup: Setup) (sides: ContactSide[]) : ContactFaces =
        { Sides = sides; Pieces = ContactPieces.find work setup sides }

    let ofModel (work: Work) (model: DiscreteModel) : ContactFaces =
        ofSides work model.Setup (ContactPieces.sidesOf model)

/// The pressures on some faces, once they are solved for.
[<NoEquality; NoComparison>]
type internal ContactState =
    {
        Sides: ContactSide[]
        /// Each piece with the pressure at its points. Where a gap is open, this is negative and stands for zero.
        Pressures: (ContactPiece * float[])[]
    }

    /// Stresses are read this share of an element below its face, since a temperature may jump at the face itself.
    static member Depth: float = 1e-5

    /// Whether a piece is closed on the whole. At a crack's front single points touch or part by chance.
    static member IsPressed(_: ContactPiece, pressures: float[]) : bool =
        3 * (Array.filter ((<) 0.0) pressures).Length > pressures.Length

    /// The force on the slave of a piece, and its moment about the origin.
    static member Resultant(piece: ContactPiece, pressures: float[]) : Point * Point =
        let forces =
            Array.init pressures.Length (fun q -> (-piece.Weights[q] * max 0.0 pressures[q]) * piece.Normals[q])

        Array.sum forces, Array.sum (Array.map2 (fun (at: Point) -> at.Cross) piece.At forces)

    member state.Exchanges: Exchange[] =
        [| for piece, pressures in state.Pressures do
               let force, moment = ContactState.Resultant(piece, pressures)

               let entry =
                   match piece.Presser with
                   | Presser.Support entry -> entry
                   | _ -> -1

               if force.Length > 0.0 then
                   { Facet = state.Sides[piece.Slave].Facet; Entry = entry; Force = force; Moment = moment }

                   if piece.Master >= 0 then
                       { Facet = state.Sides[piece.Master].Facet; Entry = -1; Force = -force; Moment = -moment } |]
