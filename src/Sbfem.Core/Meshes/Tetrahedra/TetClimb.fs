namespace Sbfem.Core.Meshes

open Sbfem.Core

module internal TetClimb =
    /// A pattern search for the greatest score within one tetrahedron, by steps along some reference directions.
    let from (score: TetPlace -> float) (ways: Point[]) (start: TetPlace) : TetPlace =
        let rec search (best: TetPlace, value: float) (step: float) (left: int) =
            let better =
                Seq.init (2 * ways.Length) (fun i ->
                    { best with At = best.At + (if i % 2 = 0 then step else -step) * ways[i / 2] })
                |> Seq.filter (fun other -> TetBasis.overshoot other.At <= 1e-12)
                |> Seq.map (fun other -> other, score other)
                |> Seq.tryFind (fun (_, found) -> found > value + 1e-9 * abs value)

            match better with
            | Some found when left > 0 -> search found step (left - 1)
            | None when step > 0.02 -> search (best, value) (0.5 * step) left
            | _ -> best

        search (start, score start) 0.125 20
