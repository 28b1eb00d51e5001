namespace Sbfem.Core.Numerics

open Sbfem.Core

/// Least squares with amounts that may not be negative (Lawson and Hanson, "Solving Least Squares Problems", 1974).
module internal ConvexCone =
    /// What is left of a target after the nearest sum of some rows, which are short and have the length 1. It makes an
    /// obtuse or a right angle with each of them.
    let remainder (rows: Mat) (target: float[]) : float[] =
        let size = sqrt (Array.sumBy (fun part -> part * part) target)

        let left (chosen: (int * float)[]) =
            let rest = Array.copy target
            chosen |> Array.iter (fun (i, amount) -> Dense.add -amount (rows.RowRange(i, 1)) (Mat.OfRow rest))
            rest

        // Moves toward the best amounts for the chosen rows, and drops each row whose amount comes to zero on the way.
        let rec settled (chosen: (int * float)[]) =
            let n, row = chosen.Length, fun (i: int) -> fst chosen[i]
            let gram = Mat.Init(n, n, fun i j -> Dense.dot rows (row i) rows (row j))

            let best =
                if n = 0 then
                    gram
                else
                    Dense.solveShifted
                        (Arena 0)
                        gram
                        1e-13
                        (Mat.Init(n, 1, fun i _ -> Dense.dot rows (row i) (Mat.OfRow target) 0))

            let reach (i: int) = snd chosen[i] / (snd chosen[i] - best[i, 0] + 1e-300)

            match Indices.where n (fun i -> best[i, 0] <= 0.0) with
            | [||] -> Array.init n (fun i -> row i, best[i, 0])
            | negative ->
                let first = Array.minBy reach negative

                settled
                    [| for i in 0 .. n - 1 do
                           if i <> first then
                               row i, max 0.0 (snd chosen[i] + reach first * (best[i, 0] - snd chosen[i])) |]

        let rec grown (chosen: (int * float)[]) (rounds: int) =
            let rest = Mat.OfRow(left chosen)

            match Indices.where rows.Rows (fun i -> Dense.dot rows i rest 0 > 1e-9 * size) with
            | helpful when helpful.Length = 0 || rounds = 0 -> rest.Data
            | helpful ->
                grown
                    (settled (Array.append chosen [| helpful |> Array.maxBy (fun i -> Dense.dot rows i rest 0), 0.0 |]))
                    (rounds - 1)

        grown [||] (20 + 10 * target.Length)
