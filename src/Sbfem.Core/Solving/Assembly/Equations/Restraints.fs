namespace Sbfem.Core.Solving

open Sbfem.Core
open Sbfem.Core.Numerics

/// What keeps a place of a body from moving in a direction, or with `IsTurn` from turning about it.
/// `Least` is the square of the least motion that it notices.
[<Struct; NoEquality; NoComparison>]
type internal Restraint = { Direction: Point; At: Point; Least: float; IsTurn: bool }

/// Finds the constant or the rigid motions that some stops leave a body.
module internal Restraints =
    /// The motions that pass all stops, as orthonormal rows; and the stops that took one away. The motions are about the
    /// middle of the box. A piece may not turn any of the directions in which it has no end.
    let freeMotions (physics: Physics) (box: Box) (stops: Restraint seq) (endless: Point list) : Mat * Restraint[] =
        let count, components, decisive = physics.NullSpaceSize, physics.Components, ResizeArray<Restraint>()
        let rows = Mat(2 * count + 1, count)
        let mutable rank = 0

        let offer (entry: int -> float) (least: float) (known: int) =
            for m in 0 .. count - 1 do
                rows[known, m] <- entry m

            let along = Seq.init known (fun r -> Dense.dot rows r rows known ** 2.0) |> Seq.sum

            if Dense.dot rows known rows known - along > least then
                Dense.orthonormalise (rows.RowRange(0, known + 1)) known
            else
                known

        for way in endless do
            for c in 0 .. components - 1 do
                rank <- offer (fun m -> if m < components then 0.0 else physics.NullVector(m, way)[c]) 1e-13 rank

        use next = stops.GetEnumerator()

        while rank < count && next.MoveNext() do
            let stop, before = next.Current, rank

            rank <-
                offer
                    (fun m ->
                        if not stop.IsTurn then
                            physics.NullVector(m, (1.0 / box.Diameter) * (stop.At - box.Middle)).Dot stop.Direction
                        elif m < components then
                            0.0
                        else
                            stop.Direction[if count = 3 then 2 else m - 3])
                    stop.Least
                    rank

            if rank > before then decisive.Add stop

        let stopped = rank

        for m in 0 .. count - 1 do
            rank <- offer (fun j -> if j = m then 1.0 else 0.0) 1e-6 rank

        rows.RowRange(stopped, rank - stopped), decisive.ToArray()

    /// The columns that Gaussian elimination takes as its pivots, one for each independent row. The rows are used up.
    let pivots (rows: Mat) : int[] =
        let rank, columns = (if rows.Cols = 0 then 0 else Dense.orthonormalise rows 0), [| 0 .. rows.Cols - 1 |]

        Array.init (min rank rows.Cols) (fun r ->
            let pivot = columns |> Array.maxBy (fun i -> abs rows[r, i])

            for later in r + 1 .. rank - 1 do
                Dense.add (-rows[later, pivot] / rows[r, pivot]) (rows.RowRange(r, 1)) (rows.RowRange(later, 1))

            pivot)
