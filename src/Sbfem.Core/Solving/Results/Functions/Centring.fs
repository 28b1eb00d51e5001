namespace Sbfem.Core.Solving

open Sbfem.Core
open Sbfem.Core.Numerics
open Sbfem.Core.Elements
open Sbfem.Core.Model

/// Of the solutions of a body that nothing holds, picks the one that is orthogonal in L2 to every free motion.
module internal Centring =
    /// Adds a sector's part to the upper triangle of the motions' Gram matrix, and to a last column with their
    /// products with the solution.
    let private addSector
        (setup: Setup)
        (piece: LoosePiece, cell: int, offset: Point)
        (sampler: Sampler)
        (gram: Mat)
        : unit =
        let physics = setup.Physics
        let last, columns = gram.Cols - 1, Array.create gram.Cols Point.Zero

        for i in 0 .. sampler.Count - 1 do
            let value (c: int) = if c < physics.Components then sampler.Value(c, i) else 0.0
            columns[last] <- Point(value 0, value 1, value 2)

            for r in 0 .. piece.Motions.Rows - 1 do
                columns[r] <- piece.Motion(physics, r, cell, sampler.Points[i] + offset)

            for r in 0 .. piece.Motions.Rows - 1 do
                for j in r..last do
                    gram.Add(r, j, sampler.Weight i * setup.Weight sampler.Points[i] * columns[r].Dot columns[j])

    /// Those matrices for all pieces, one below the other.
    let private grams (work: Work) (bodies: FreeBodies) (solution: DiscreteFunction) : Mat =
        let pieces, model, count = bodies.Pieces, solution.Model, bodies.MostMotions
        let pieceOf, total = Array.create model.Count -1, Mat(pieces.Length * count, count + 1)

        for p, piece in Array.indexed pieces do
            for cell in piece.Cells do
                pieceOf[model.ElementOf cell] <- p

        let add (sampler: Sampler, sums: Mat) (outline: Outline) (e: int) (cell: ILocalCell) (field: CellField) =
            Integrals.sample model 0 sampler outline e cell field (fun _ ->
                addSector
                    model.Setup
                    (pieces[pieceOf[e]], model.CellOf(e, 0), bodies.Percolation.OffsetOf(model.CellOf(e, 0)))
                    sampler
                    (sums.RowRange(pieceOf[e] * count, count)))

        let parts () =
            let chosen = model.Chosen(work, fun e -> pieceOf[e] >= 0)
            solution.Iterate(work, chosen, (fun () -> Sampler(), Mat(total.Rows, total.Cols)), add)

        for _, sums in model.Whole.Collectively parts do
            Dense.add 1.0 sums total

        model.Whole.Sum total.Data
        total

    let private change (work: Work) (bodies: FreeBodies) (elements: LoadedElements) (traces: Traces) : float[] =
        let model, count = elements.Model, bodies.MostMotions
        let total, found = grams work bodies (DiscreteFunction(elements, traces)), Array.zeroCreate model.Size

        for p, piece in Array.indexed bodies.Pieces do
            let gram, rows = total.RowRange(p * count, piece.Motions.Rows), bodies.MotionRows piece
            let amounts = gram.Part(0, count, rows.Rows, 1)
            Dense.cholesky gram |> ignore
            Dense.solveUpper gram amounts

            for i, dof in Array.indexed (bodies.DofsOf piece) do
                for r in 0 .. (if bodies.Held[dof] then -1 else rows.Rows - 1) do
                    found[dof] <- found[dof] - amounts[r, 0] * rows[r, i]

        found

    /// The motion to add to any traces; None if every piece is held.
    let motion (work: Work) (bodies: FreeBodies) (elements: LoadedElements) : (Traces -> float[]) option =
        if bodies.Pieces.Length = 0 then None else Some(change work bodies elements)
