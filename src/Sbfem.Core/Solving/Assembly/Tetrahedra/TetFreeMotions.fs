namespace Sbfem.Core.Solving

open Sbfem.Core
open Sbfem.Core.Numerics
open Sbfem.Core.Meshes
open Sbfem.Core.Model

/// The motions that nothing stops a piece from making, in one space of tetrahedra.
[<NoEquality; NoComparison>]
type private MotionRows =
    {
        Piece: LoosePiece
        /// The piece's unknowns, which number the columns below.
        Dofs: int[]
        /// A row for each motion; and for each the loads ∫ motion · N.
        Motions: Mat
        Inertias: Mat
        /// The Cholesky factor of their products.
        Gram: Mat
    }

/// `FreeBodies` for tetrahedra. The free motions are those of the problem's own mesh.
[<Sealed>]
type internal TetFreeMotions(bodies: FreeBodies, pins: (int * int)[], setup: Setup, space: TetSpace) =
    let components = space.Components

    let rowsOf (piece: LoosePiece) : MotionRows =
        let own = System.Collections.Generic.HashSet piece.Cells
        let cells = space.Cells |> Array.filter (fun cell -> own.Contains cell.Tet.Cell)
        let dofs = Bulk.occurring Work.Serial space.Size (cells |> Array.collect _.Dofs(components))
        let column, count = Indices.inverse space.Size dofs, piece.Motions.Rows
        let motions, inertias, gram = Mat(count, dofs.Length), Mat(count, dofs.Length), Mat(count, count)

        for cell in cells do
            let table, local, n = TetTable.Gauss(3, cell.Degree), cell.Dofs components, cell.Functions.Length
            let points, jacobians = cell.Frames table
            let weights = Array.map2 (*) table.Weights (TetElement.densities jacobians)

            for r in 0 .. count - 1 do
                let motion (at: Point) = piece.Motion(setup.Physics, r, cell.Tet.Cell, at)
                let moved, loads = Array.map motion points, Array.zeroCreate local.Length

                TetElement.addLoads
                    cell
                    table
                    (Mat.Init(components, table.Count, fun a q -> weights[q] * moved[q][a]))
                    loads

                for k, i in Array.indexed cell.Functions do
                    let coefficient =
                        if i < 4 then motion cell.Shape[i]
                        elif i < cell.Shape.Length then motion (cell.Shape[0] + cell.Shape[i]) - motion cell.Shape[0]
                        else Point.Zero

                    for a in 0 .. components - 1 do
                        motions[r, column[local[a * n + k]]] <- coefficient[a]
                        inertias.Add(r, column[local[a * n + k]], loads[a * n + k])

        Dense.setProduct 1.0 motions (Dense.transpose (Arena 0) inertias) gram
        Dense.cholesky gram |> ignore
        { MotionRows.Piece = piece; Dofs = dofs; Motions = motions; Inertias = inertias; Gram = gram }

    let pieces = Array.map rowsOf bodies.Pieces

    let products (own: MotionRows) (rows: Mat) (vector: float[]) : Mat =
        let picked = Mat.OfRow(Array.map (Array.get vector) own.Dofs)
        Mat.Init(rows.Rows, 1, fun r _ -> Dense.dot rows r picked 0)

    /// Subtracts so much of the `removed` rows that the vector is orthogonal to the `tested` ones.
    let project (tested: MotionRows -> Mat) (removed: MotionRows -> Mat) (vector: float[]) : unit =
        for own in pieces do
            let amounts, rows = products own (tested own) vector, removed own
            Dense.solveCholesky own.Gram amounts

            for r in 0 .. rows.Rows - 1 do
                for j in 0 .. own.Dofs.Length - 1 do
                    vector[own.Dofs[j]] <- vector[own.Dofs[j]] - amounts[r, 0] * rows[r, j]

    /// The free motions of a problem, and the vertices and components that stop them.
    static member Find(work: Work, given: Setup) : FreeBodies * (int * int)[] =
        let cells =
            { Given = given
              Setup = given.WithOrder 1
              Treated = [||]
              Precedences = [||]
              Untreated = [||]
              Warnings = [] }

        let model = DiscreteModel.Create(work, cells, Settings.Default)
        let links = if given.Touching.IsSome then (ContactFaces.ofModel work model).Links given else [||]
        let bodies = FreeBodies(model, given.Mesh.Pieces(), Constraints.Held model, Convection.facets work model, links)

        bodies.RequireLevel()

        bodies,
        bodies.Pins()
        |> Array.map (fun dof ->
            System.Array.IndexOf(model.Space.VertexNodes, dof / model.Components), dof % model.Components)

    /// The motions of the pieces that only contact holds.
    member _.Resting: RestingPiece[] =
        [| for own in Array.map rowsOf bodies.Resting -> { Piece = own.Piece; Dofs = own.Dofs; Rows = own.Motions } |]

    member _.Pins: int[] =
        pins
        |> Array.map (fun (vertex, c) ->
            let cell = space.Cells |> Array.find (fun cell -> Array.contains vertex cell.Tet.Vertices)
            cell.Numbers[System.Array.IndexOf(cell.Tet.Vertices, vertex)] * components + c)

    /// The curves are followed only so closely, so loads may fail to balance by a small `share` of their size.
    member _.RequireBalance(loads: float[], share: float) : unit =
        for own in pieces do
            bodies.RequireBalance(
                own.Piece,
                products own own.Motions loads,
                share * (own.Dofs |> Array.sumBy (fun dof -> abs loads[dof]))
            )

    /// Spreads what is left of the loads' imbalance over the volume, as inertia would.
    member _.Balance(loads: float[]) : unit = project _.Motions _.Inertias loads

    /// Makes a solution orthogonal in L2 to every free motion.
    member _.Centre(values: float[]) : unit = project _.Inertias _.Motions values
