namespace Sbfem.Core.Solving

open System
open Sbfem.Core
open Sbfem.Core.Numerics
open Sbfem.Core.Meshes
open Sbfem.Core.Model

/// What all solves on the tetrahedra of one problem have in common.
[<NoEquality; NoComparison>]
type internal TetProblem =
    {
        Setup: Setup
        Elements: TetElements
        Bodies: FreeBodies
        /// See `TetFreeMotions.Find`.
        Pins: (int * int)[]
        /// The area of each facet, once it is asked for.
        Areas: Lazy<float>[]
    }

    static member Create(work: Work, setup: Setup) : TetProblem =
        let bodies, pins = TetFreeMotions.Find(work, setup)

        { Setup = setup
          Elements = TetElements setup
          Bodies = bodies
          Pins = pins
          Areas = Array.init setup.Mesh.FacetCount (fun f -> lazy (Measures.facet setup.Mesh f)) }

/// The matrix of a problem in one space of tetrahedra. All load cases with its supports share it.
[<Sealed>]
type internal TetStiffness(work: Work, problem: TetProblem, space: TetSpace) =
    let setup, cells = problem.Setup, space.Cells
    let elements = problem.Elements.Of(work, space)
    let faces, sites = TetFaces.find work setup problem.Elements.Rules space, TetPoints.find setup space
    let motions = TetFreeMotions(problem.Bodies, problem.Pins, setup, space)
    let dofs = cells |> Array.map _.Dofs(space.Components)
    let isPrescribed, values = TetFaces.prescribed setup space faces
    do TetPoints.hold setup sites (isPrescribed, values) |> ignore

    let bodies, (sides, joints) =
        TetFaces.rigidBodies setup space faces isPrescribed, TetFaces.joints work setup space faces

    /// The further matrices, each with its unknowns and a tetrahedron at it.
    let others: (int[] * Mat * int)[] =
        [| for face in faces do
               if face.Matrix.Rows > 0 then face.Dofs, face.Matrix, face.Tet
           for term in joints do
               term.Dofs, term.Matrix, sides[fst term.Sides].Tet |]

    member _.Problem: TetProblem = problem
    member _.Space: TetSpace = space
    member _.Elements: TetElement[] = elements
    member _.Faces: TetFace[] = faces
    member _.Sites: TetSite[] = sites
    member _.Joints: JointTerm[] = joints
    member _.Rigid: RigidBody[] = bodies
    member _.Motions: TetFreeMotions = motions
    member _.Dofs(t: int) : int[] = dofs[t]

    /// The unknowns of rigid faces are held in it; see `TetFactor`.
    member val System: ElementSystem =
        let lists, held = ListsBuilder(), Array.map2 (||) isPrescribed (space.Missing())

        Array.append dofs (others |> Array.map (fun (own, _, _) -> own))
        |> Array.iter (fun own -> lists.AddList(ReadOnlySpan own))

        Array.append motions.Pins (bodies |> Array.collect _.Dofs) |> Array.iter (fun dof -> held[dof] <- true)
        let middle (t: int) = Polygons.mean cells[t].Shape[..3]
        let places = Array.append (Array.init cells.Length middle) (others |> Array.map (fun (_, _, t) -> middle t))

        { Size = space.Size
          Dofs = lists.Build()
          Matrices =
            Array.append (elements |> Array.map _.Matrix) (others |> Array.map (fun (_, own, _) -> Stored.Of own))
          MatrixOf = Array.init places.Length id
          Scales = Array.create places.Length 1.0
          Places = places
          Sequence = Morton.order work places
          Packs = ListsBuilder().Build()
          PackConnectivities = [||]
          Held = held }

    member stiffness.PlaceOf(dof: int) : string =
        let system = stiffness.System
        system.Places[Seq.init system.Count id |> Seq.find (fun e -> system.Dofs.Span(e).Contains dof)].Show 3

    /// For each of some vectors u: A u, and each tetrahedron's a(u, u). A matrix is read once for all of them.
    member _.Forces(inner: Work, vectors: float[][]) : (float[] * float[])[] =
        let found = vectors |> Array.map (fun _ -> Array.zeroCreate space.Size, Array.zeroCreate cells.Length)

        let forceOn (t: int) (j: int) =
            let own, n = Array.map (Array.get vectors[j]) dofs[t], cells[t].Functions.Length

            // A constant makes no force, and would only cost digits.
            for a in 0 .. space.Components - 1 do
                for i in 3..-1..0 do
                    own[a * n + i] <- own[a * n + i] - own[a * n]

            if MemoryExtensions.IndexOfAnyExcept(ReadOnlySpan own, 0.0) < 0 then
                [||]
            else
                let force = TetElement.apply elements[t].Matrix own
                (snd found[j])[t] <- Dense.dot (Mat.OfRow force) 0 (Mat.OfRow own) 0
                force

        let forces = Bulk.map inner [| 0 .. cells.Length - 1 |] (fun t -> Array.init vectors.Length (forceOn t))

        for j, (sum, _) in Array.indexed found do
            for t in 0 .. cells.Length - 1 do
                TetStiffness.Scatter(dofs[t], forces[t][j], sum)

            for own, matrix, _ in others do
                let moved = Mat.OfRow(Array.map (Array.get vectors[j]) own)
                TetStiffness.Scatter(own, Array.init own.Length (fun i -> Dense.dot matrix i moved 0), sum)

        found

    static member Scatter(places: int[], values: float[], target: float[]) : unit =
        for i in 0 .. values.Length - 1 do
            target[places[i]] <- target[places[i]] + values[i]

/// The loads and the prescribed values of one case, in one space of tetrahedra.
[<Sealed>]
type internal TetLoads(work: Work, stiffness: TetStiffness, setup: Setup) =
    let space, rules = stiffness.Space, stiffness.Problem.Elements.Rules
    let isOnlyCase = obj.ReferenceEquals(setup, stiffness.Problem.Setup)
    let faces = if isOnlyCase then stiffness.Faces else TetFaces.find work setup rules space
    let isHeld, prescribed = TetFaces.prescribed setup space faces
    let heldAtPoints = TetPoints.hold setup stiffness.Sites (isHeld, prescribed)
    do stiffness.Rigid |> Array.iter _.Meet(setup, prescribed)

    member _.Setup: Setup = setup
    member _.Stiffness: TetStiffness = stiffness
    member _.Faces: TetFace[] = faces
    member _.Prescribed: float[] = prescribed

    /// The unknowns that each point entry holds.
    member _.HeldAtPoints: int[][] = heldAtPoints

    member val Vector: float[] =
        let sum = Array.zeroCreate space.Size

        (if isOnlyCase then
             stiffness.Elements |> Array.map _.Loads
         else
             Bulk.map work space.Cells (TetElement.loadsOn setup rules))
        |> Array.iteri (fun t own -> TetStiffness.Scatter(stiffness.Dofs t, own, sum))

        faces |> Array.iter (fun face -> TetStiffness.Scatter(face.Dofs, face.Loads, sum))

        for dof, force in Array.mapi (TetPoints.loads setup) stiffness.Sites |> Array.concat do
            sum[dof] <- sum[dof] + force

        sum

    /// What flows in through a face at each of its unknowns, apart from a support's reaction.
    member _.Inflow(face: TetFace, values: float[]) : float[] =
        let own = Mat.OfRow(Array.map (Array.get values) face.Dofs)

        face.Loads
        |> Array.mapi (fun i load -> if face.Matrix.Rows = 0 then load else load - Dense.dot face.Matrix i own 0)

/// The Cholesky factor of the equations on tetrahedra. It lasts until the room is taken for another. `system` is that of the
/// stiffness, with the `further` matrices of a nonlinear problem.
[<Sealed>]
type internal TetFactor
    (
        work: Work,
        stiffness: TetStiffness,
        system: ElementSystem,
        further: FurtherMatrix[],
        fronts: Fronts,
        room: FactorRoom
    ) =
    let factor =
        let made = new Cholesky(fronts, room)

        try
            DirectSolver.factorRobustly work stiffness.PlaceOf system made
            made
        with _ ->
            (made :> IDisposable).Dispose()
            reraise ()

    let solveHeld (loads: float[][]) : float[][] =
        if loads.Length < 2 then
            loads |> Array.map (fun own -> factor.Solve(work, own))
        else
            let block = Mat.Init(system.Size, loads.Length, fun i j -> loads[j][i])
            factor.SolveBlock(work, block)
            Array.init loads.Length (fun j -> Array.init system.Size (fun i -> block[i, j]))

    /// For each motion of a rigid face, the function of least energy that has it. They are orthonormal in energy, and
    /// orthogonal to all that the factor gives.
    let following: Mat =
        let motions =
            [| for body in stiffness.Rigid do
                   for r in 0 .. body.Motions.Rows - 1 do
                       let own = Array.zeroCreate system.Size
                       TetStiffness.Scatter(body.Dofs, body.Motions.Row(r).ToArray(), own)
                       own |]

        let withFurther (vector: float[]) (forces: float[], _: float[]) =
            for own in further do
                let moved = Mat.OfRow(Array.map (Array.get vector) own.Unknowns)

                TetStiffness.Scatter(
                    own.Unknowns,
                    Array.init moved.Cols (fun i -> own.Scale * Dense.dot own.Entries i moved 0),
                    forces
                )

            forces

        let forcesOf (all: float[][]) = Array.map2 withFurther all (stiffness.Forces(work, all))

        let shapes =
            if motions.Length = 0 then
                [||]
            else
                Array.map2 (Array.map2 (-)) motions (solveHeld (forcesOf motions))

        let forces = if motions.Length = 0 then [||] else forcesOf shapes
        let gram = Mat.Init(shapes.Length, shapes.Length, fun i j -> Vectors.dot work shapes[i] forces[j])
        let mixing, _ = SymmetricEigen.whiten (Arena 0) 1e-14 gram
        let found = Mat(mixing.Rows, system.Size)

        if mixing.Rows > 0 then
            Dense.setProduct 1.0 mixing (Mat.Init(shapes.Length, system.Size, fun j i -> shapes[j][i])) found

        found

    /// The solution for some loads, with zero on the prescribed unknowns.
    member _.Solve(loads: float[][]) : float[][] =
        let balanced = loads |> Array.map Array.copy
        Array.iter stiffness.Motions.Balance balanced
        let found = solveHeld balanced

        for own, load in Array.zip found balanced do
            for r in 0 .. following.Rows - 1 do
                Dense.add (Dense.dot following r (Mat.OfRow load) 0) (following.RowRange(r, 1)) (Mat.OfRow own)

        Array.iter stiffness.Motions.Centre found
        found

    interface IDisposable with
        member _.Dispose() = (factor :> IDisposable).Dispose()
