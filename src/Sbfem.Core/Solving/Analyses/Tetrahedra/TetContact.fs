namespace Sbfem.Core.Solving

open System
open Sbfem.Core
open Sbfem.Core.Numerics
open Sbfem.Core.Meshes
open Sbfem.Core.Model

/// The faces of some tetrahedra that may touch, each as its tetrahedron and its number there.
[<Sealed>]
type internal TetContact(work: Work, setup: Setup, space: TetSpace) =
    let places =
        [| for t, cell in Array.indexed space.Cells do
               for face in 0..3 do
                   if cell.Tet.Facets[face] >= 0 && setup.MayTouch cell.Tet.Facets[face] then t, face |]

    let sideOf (t: int, face: int) : ContactSide =
        let tet, own = space.Cells[t].Tet, TetBasis.faces[face]

        let bulges =
            if tet.IsCurved then
                Facet.fit 3 (Tet.degreeOf tet.Shape) (TetBasis.facePoint face >> Tet.pointAt tet.Shape)
            else
                Facet.straight

        let shape = Facet.ofLoop tet.Shape (ReadOnlySpan own) bulges

        let struct (_, jacobian) =
            Tet.frame tet.Shape (TetBasis.at tet.Shape.Length (TetBasis.facePoint face (Point(1.0, 1.0) / 3.0)))

        let outward = Tet.normal tet face jacobian

        { Facet = tet.Facets[face]
          Shape = shape
          Sense = float (sign (shape.Middle.Normal.Dot outward))
          Degree = space.Cells[t].Degree
          Size = min shape.Width (max (0.05 * shape.Width) (abs jacobian.Determinant / outward.Length)) }

    member val Faces: ContactFaces = ContactFaces.ofSides work setup (Bulk.map work places sideOf)

    member _.PlaceOf (side: int) (at: Point) : TetPlace =
        { Tet = fst places[side]; At = TetBasis.facePoint (snd places[side]) at }

    /// In the space that it was made for, or in a lowered one.
    member contact.Terms(other: TetSpace) : ContactTerm[] =
        let functionsOf (side: int) =
            let cell, face = other.Cells[fst places[side]], snd places[side]
            let onFace = TetBasis.onFace face cell.Degree
            let own = Indices.where cell.Functions.Length (fun i -> Array.BinarySearch(onFace, cell.Functions[i]) >= 0)

            let valuesAt (all: Point[]) =
                let values, jets = Mat(all.Length, own.Length), Array.zeroCreate (TetBasis.count cell.Degree)

                for q, at in Array.indexed all do
                    TetBasis.evaluate (TetBasis.facePoint face at) jets
                    own |> Array.iteri (fun j i -> values[q, j] <- jets[cell.Functions[i]].Value)

                values

            { Numbers = Array.map (Array.get cell.Numbers) own; ValuesAt = valuesAt }

        ContactTerm.All(work, 3, contact.Faces.Pieces, functionsOf)
