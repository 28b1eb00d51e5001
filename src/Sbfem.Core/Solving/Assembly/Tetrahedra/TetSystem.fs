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
    }

    static member Create(work: Work, setup: Setup) : TetProblem =
        let bodies, pins = TetFreeMotions.Find(work, setup)
        { Setup = setup; Elements = TetElements setup; Bodies = bodies; Pins = pins }

/// The equations of a problem in one space of tetrahedra.
[<Sealed>]
type internal TetEquations(work: Work, problem: TetProblem, space: TetSpace) =
    let setup, cells = problem.Setup, space.Cells
    let elements = problem.Elements.Of(work, space)
    let faces = TetFaces.find work setup problem.Elements.Rules space
    let motions = TetFreeMotions(problem.Bodies, problem.Pins, setup, space)
    let dofs = cells |> Array.map _.Dofs(space.Components)
    let isPrescribed, prescribed = TetFaces.prescribed setup space faces
    let stiffFaces = faces |> Array.filter (fun face -> face.Matrix.Rows > 0)

    let scatter (places: int[]) (values: float[]) (target: float[]) : unit =
        for i in 0 .. values.Length - 1 do
            target[places[i]] <- target[places[i]] + values[i]

    let loads =
        let sum = Array.zeroCreate space.Size
        Array.iter2 (fun own (element: TetElement) -> scatter own element.Loads sum) dofs elements
        faces |> Array.iter (fun face -> scatter face.Dofs face.Loads sum)
        sum

    member _.Setup: Setup = setup
    member _.Space: TetSpace = space
    member _.Elements: TetElement[] = elements
    member _.Faces: TetFace[] = faces
    member _.Motions: TetFreeMotions = motions
    member _.Loads: float[] = loads
    member _.Prescribed: float[] = prescribed
    member _.Dofs(t: int) : int[] = dofs[t]

    member val System: ElementSystem =
        let lists, held = ListsBuilder(), Array.map2 (||) isPrescribed (space.Missing())
        Array.append dofs (stiffFaces |> Array.map _.Dofs) |> Array.iter (fun own -> lists.AddList(ReadOnlySpan own))
        motions.Pins |> Array.iter (fun dof -> held[dof] <- true)
        let middle (t: int) = Polygons.mean cells[t].Shape[..3]

        let places =
            Array.append (Array.init cells.Length middle) (stiffFaces |> Array.map (fun face -> middle face.Tet))

        { Size = space.Size
          Dofs = lists.Build()
          Matrices =
            Array.append (elements |> Array.map _.Matrix) (stiffFaces |> Array.map (fun face -> Stored.Of face.Matrix))
          MatrixOf = Array.init places.Length id
          Scales = Array.create places.Length 1.0
          Places = places
          Sequence = Morton.order work places
          Packs = ListsBuilder().Build()
          PackConnectivities = [||]
          Held = held }

    /// What flows in through a face at each of its unknowns, apart from a support's reaction.
    member _.Inflow(face: TetFace, values: float[]) : float[] =
        let own = Mat.OfRow(Array.map (Array.get values) face.Dofs)

        face.Loads
        |> Array.mapi (fun i load -> if face.Matrix.Rows = 0 then load else load - Dense.dot face.Matrix i own 0)

    /// The loads less the matrix times some values, and each tetrahedron's a(u, u).
    member equations.Residual(inner: Work, values: float[]) : float[] * float[] =
        let residual, energies = Array.zeroCreate space.Size, Array.zeroCreate cells.Length

        let forces =
            Bulk.map inner [| 0 .. cells.Length - 1 |] (fun t ->
                let own, n = Array.map (Array.get values) dofs[t], cells[t].Functions.Length

                // A constant makes no force, and would only cost digits.
                for a in 0 .. space.Components - 1 do
                    for i in 3..-1..0 do
                        own[a * n + i] <- own[a * n + i] - own[a * n]

                if own |> Array.forall ((=) 0.0) then
                    [||]
                else
                    let force = TetElement.apply elements[t].Matrix own
                    energies[t] <- Array.fold2 (fun sum f u -> sum + f * u) 0.0 force own
                    Array.map (~-) force)

        for t in 0 .. cells.Length - 1 do
            scatter dofs[t] forces[t] residual
            scatter dofs[t] elements[t].Loads residual

        faces |> Array.iter (fun face -> scatter face.Dofs (equations.Inflow(face, values)) residual)
        residual, energies

/// The Cholesky factor of the equations on tetrahedra. It lasts until the room is taken for another.
[<Sealed>]
type internal TetFactor(work: Work, equations: TetEquations, fronts: Fronts, room: FactorRoom) =
    let system = equations.System

    let factor =
        let made = new Cholesky(fronts, room)

        let placeOf (dof: int) =
            system.Places[Seq.init system.Count id |> Seq.find (fun e -> system.Dofs.Span(e).Contains dof)].Show 3

        try
            DirectSolver.factorRobustly work placeOf system made
            made
        with _ ->
            (made :> IDisposable).Dispose()
            reraise ()

    /// The solution for some loads, with zero on the prescribed unknowns.
    member _.Solve(loads: float[][]) : float[][] =
        let balanced = loads |> Array.map Array.copy
        Array.iter equations.Motions.Balance balanced

        let found =
            if loads.Length = 1 then
                [| factor.Solve(work, balanced[0]) |]
            else
                let block = Mat.Init(system.Size, loads.Length, fun i j -> balanced[j][i])
                factor.SolveBlock(work, block)
                Array.init loads.Length (fun j -> Array.init system.Size (fun i -> block[i, j]))

        Array.iter equations.Motions.Centre found
        found

    interface IDisposable with
        member _.Dispose() = (factor :> IDisposable).Dispose()
