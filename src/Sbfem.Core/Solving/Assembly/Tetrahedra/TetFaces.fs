namespace Sbfem.Core.Solving

open Sbfem.Core
open Sbfem.Core.Numerics
open Sbfem.Core.Meshes
open Sbfem.Core.Model

/// A face of a tetrahedron that has a condition.
[<NoEquality; NoComparison>]
type internal TetFace =
    {
        Tet: int
        Face: int
        /// The facet of the problem's mesh.
        Facet: int
        Area: float
        /// The unknowns of the functions on it, component by component. Those of its vertices come first in each.
        Dofs: int[]
        Loads: float[]
        /// The matrix of convection, springs or a sliding support; it has no rows if there are none.
        Matrix: Mat
    }

/// The boundary conditions on tetrahedra.
module internal TetFaces =
    /// A sliding support is a spring along the normal, so much stiffer than the tetrahedron. On a curved face a far
    /// stiffer one would hold more than the normal.
    let private penalty (setup: Setup) (cell: TetCell) (area: float) (normals: Point[]) : float =
        let isFlat = normals |> Array.forall (fun normal -> (normal - normals[0]).Length < 1e-7)
        (if isFlat then 1e6 else 1e3) * setup.Materials.Modulus[cell.Tet.Cell] / sqrt area

    let private integrate (setup: Setup) (rules: TetRules) (t: int, cell: TetCell) (face: int) : TetFace =
        let f, components = cell.Tet.Facets[face], setup.Components
        let conditions = setup.Conditions f
        let table = rules.OnFace(cell, face, conditions |> Seq.collect _.VaryingFields)
        let points, jacobians = cell.Frames table
        let areas = jacobians |> Array.map (Tet.normal cell.Tet face)

        let weights, normals =
            Array.map2 (fun w (area: Point) -> w * area.Length) table.Weights areas, areas |> Array.map _.Unit

        let onFace = TetBasis.onFace face cell.Degree

        let own =
            Indices.where cell.Functions.Length (fun i -> System.Array.BinarySearch(onFace, cell.Functions[i]) >= 0)

        let n, area = own.Length, Array.sum weights
        let shapes = Mat.Init(table.Count, n, fun q i -> table.ByPoint[4 * q, cell.Functions[own[i]]])
        let hasMatrix = conditions |> Array.exists (fun own -> own.IsConvection || own.IsSpring || own.IsSliding)

        let loads, matrix =
            Array.zeroCreate (components * n), if hasMatrix then Mat(components * n, components * n) else Mat(0, 0)

        let addLoad (a: int) (values: float[]) =
            Dense.addProduct 1.0 (Mat.OfRow(Array.map2 (*) weights values)) shapes (Mat(loads, a * n, 1, n, n))

        let addMass (a: int, b: int) (values: float[]) =
            Dense.addInner
                1.0
                (Mat.Init(table.Count, n, fun q i -> weights[q] * values[q] * shapes[q, i]))
                shapes
                (matrix.Part(a * n, b * n, n, n))

        let addAlongNormal (a: int) (stiffness: float[]) =
            for b in 0..2 do
                addMass (a, b) (Array.map2 (fun k (normal: Point) -> k * normal[a] * normal[b]) stiffness normals)

        for a in 0 .. components - 1 do
            setup.Load(f, a, points, normals) |> Option.iter (addLoad a)

            match conditions[a] with
            | ComponentCondition.Convection(coefficient, ambient, _) ->
                let film = Convection.valuesOf setup f a coefficient points
                addMass (a, a) film
                addLoad a (Array.map2 (*) film (setup.Values(f, a, ambient, points)))
            | ComponentCondition.Spring(stiffness, false) ->
                addMass (a, a) (Convection.valuesOf setup f a stiffness points)
            | ComponentCondition.Spring(stiffness, true) ->
                addAlongNormal a (Convection.valuesOf setup f a stiffness points)
            | ComponentCondition.Sliding gap ->
                let stiffness = penalty setup cell area normals
                addAlongNormal a (Array.create table.Count stiffness)

                addLoad
                    a
                    (Array.map2
                        (fun value (normal: Point) -> stiffness * value * normal[a])
                        (setup.Values(f, a, gap, points))
                        normals)
            | _ -> ()

        { Tet = t
          Face = face
          Facet = f
          Area = area
          Dofs = Array.init (components * n) (fun k -> cell.Numbers[own[k % n]] * components + k / n)
          Loads = loads
          Matrix = matrix }

    /// A face inside the body is taken once.
    let find (work: Work) (setup: Setup) (rules: TetRules) (space: TetSpace) : TetFace[] =
        let hasCondition (side: int) =
            let tet = space.Cells[side / 4].Tet
            let f = tet.Facets[side % 4]
            f >= 0 && setup.ConditionSetOf f >= 0 && setup.Mesh.KeeperOf f = tet.Cell

        Bulk.map work (Indices.where (4 * space.Cells.Length) hasCondition) (fun side ->
            integrate setup rules (side / 4, space.Cells[side / 4]) (side % 4))

    /// The faces on contacts, with their terms.
    let joints (work: Work) (setup: Setup) (space: TetSpace) (faces: TetFace[]) : TetFace[] * JointTerm[] =
        let sides =
            faces |> Array.filter (fun face -> not setup.Physics.IsElastic && setup.Condition(face.Facet, 0).IsJoined)

        let sideOf (face: TetFace) =
            let cell, onFace = space.Cells[face.Tet], TetBasis.facePoint face.Face
            let functions = face.Dofs |> Array.map (fun dof -> cell.Functions[System.Array.IndexOf(cell.Numbers, dof)])
            let along (axis: int) = onFace (Point.Axis axis) - onFace Point.Zero

            let frameAt (at: Point) =
                let struct (point, jacobian) = Tet.frame cell.Tet.Shape (TetBasis.at cell.Tet.Shape.Length (onFace at))
                { At = point; S = jacobian.Apply(along 0); T = jacobian.Apply(along 1) }

            let shapesAt (point: Point) =
                let jets = TetBasis.at (TetBasis.count cell.Degree) (onFace (Mortar.placeOn frameAt point))
                functions |> Array.map (fun i -> jets[i].Value)

            { Facet = face.Facet
              Corners = TetBasis.faces[face.Face] |> Array.map (Array.get cell.Shape)
              Dofs = face.Dofs
              ShapesAt = shapesAt }

        let degree = sides |> Array.fold (fun most face -> max most space.Cells[face.Tet].Degree) 1

        sides,
        (if sides.Length = 0 then
             [||]
         else
             JointTerms.find work setup (degree / 2 + 1) (Array.map sideOf sides))

    /// The rigid bodies. `isHeld` marks the unknowns that other supports eliminate.
    let rigidBodies (setup: Setup) (space: TetSpace) (faces: TetFace[]) (isHeld: bool[]) : RigidBody[] =
        [| for entries, facets in RigidFaces.find setup do
               let isIn = System.Collections.Generic.HashSet facets

               let tied =
                   [| for face in faces |> Array.filter (fun face -> isIn.Contains face.Facet) do
                          for dof in
                              face.Dofs |> Array.filter (fun dof -> setup.Condition(face.Facet, dof % 3).HasRigid) do
                              let cell = space.Cells[face.Tet]
                              let i = cell.Functions[System.Array.IndexOf(cell.Numbers, dof / 3)]
                              { Dof = dof; At = defaultArg (Array.tryItem i cell.Shape) Point.Zero; IsValue = i < 4 } |]
                   |> Array.distinctBy _.Dof

               let stops =
                   [| for own in tied do
                          if own.IsValue && isHeld[own.Dof] then [| own.Dof, 1.0 |] |]

               RigidBody(setup, entries, tied, stops, Array.get isHeld) |]

    /// The prescribed unknowns with their values. A formula is interpolated at one high degree on every face, and
    /// then cut down to the face's functions, so that all faces agree on their edges. At a jump the later entry counts.
    let prescribed (setup: Setup) (space: TetSpace) (faces: TetFace[]) : bool[] * float[] =
        let held, values = Array.zeroCreate space.Size, Array.zeroCreate space.Size
        let nodes = TetInterpolation.OnFace TetBasis.MaxDegree

        for c in 0 .. space.Components - 1 do
            for face in
                faces
                |> Array.filter (fun face -> setup.Holds(face.Facet, c))
                |> Array.sortBy (fun face -> setup.EntryAt(face.Facet, c)) do
                let cell, field = space.Cells[face.Tet], setup.HeldField(face.Facet, c)
                let onFace = TetBasis.onFace face.Face TetBasis.MaxDegree

                let all =
                    match Field.constant field with
                    | Some value -> Array.init onFace.Length (fun i -> if i < 3 then value else 0.0)
                    | None ->
                        let points =
                            nodes.Nodes |> Array.map (TetBasis.facePoint face.Face >> Tet.pointAt cell.Tet.Shape)

                        setup.Values(face.Facet, c, field, points)
                        |> Array.map (fun value -> Point(value, 0.0))
                        |> nodes.Coefficients
                        |> Array.map _.X

                for i, number in Array.zip cell.Functions cell.Numbers do
                    let place = System.Array.BinarySearch(onFace, i)

                    if place >= 0 then
                        held[number * space.Components + c] <- true
                        values[number * space.Components + c] <- all[place]

        held, values
