namespace Sbfem.Core.Elements

open Sbfem.Core
open Sbfem.Core.Numerics

/// The mass in the SBFEM space with bubbles, exactly. A raw bubble solves ξ u′ = u Sᵀ - ξ^p b with zero traces. With
///
///     Sᵀ M + M S + d M = M0        C = b M (S + d + p)⁻¹
///
/// the traces have the mass M, C couples a bubble to them, and two bubbles have (C_i · b_j + C_j · b_i) / (d + p_i + p_j).
module internal ScaledMass =
    /// `boundary` is M0, on all unknowns.
    let compute (home: Arena) (outline: Outline) (interior: Interior) (boundary: Mat) (sources: Sources) : RawMass =
        let cell, total, powers, raw = interior.Cell, outline.Unknowns, sources.Powers, sources.Powers.Length
        let d, transposed = cell.D, Dense.transpose home interior.S

        // rows ← rows (S + shift)⁻¹
        let resolve (shift: float) (rows: Mat) =
            Arena.Scratch.Scope(fun () ->
                Dense.transposeInto
                    (Dense.solveShifted Arena.Scratch transposed shift (Dense.transpose Arena.Scratch rows))
                    rows)

        let narrow = cell.Narrow(home, Dense.transpose home (cell.Narrow(home, boundary)))

        let mass, w =
            Modes.mass home interior.S d (ScaledCell.highestExponent cell) narrow, cell.Narrow(home, sources.Forces)

        sources.Runs |> Array.iter (fun (power, first, count) -> resolve (d + power - 2.0) (w.RowRange(first, count)))
        let factor, columns = home.Copy cell.E.E0, Dense.transpose home w
        Dense.cholesky factor |> ignore
        Dense.solveCholesky factor columns
        let b = Dense.transpose home columns
        let coupling = Dense.product home b mass

        sources.Runs
        |> Array.iter (fun (power, first, count) -> resolve (d + power) (coupling.RowRange(first, count)))

        let energies, mixed, matrix =
            Dense.product home w columns, Dense.product home coupling columns, home.Mat(total + raw, total + raw)

        let wide = cell.Widen(home, coupling)
        cell.WidenSquare(home, mass).CopyTo matrix
        wide.CopyTo(matrix.Part(total, 0, raw, total))
        Dense.transposeInto wide (matrix.Part(0, total, total, raw))

        for i in 0 .. raw - 1 do
            for j in 0 .. raw - 1 do
                energies[i, j] <- energies[i, j] / (powers[i] + powers[j] + d - 2.0)
                matrix[total + i, total + j] <- (mixed[i, j] + mixed[j, i]) / (powers[i] + powers[j] + d)

        // Adds the products with ξ^power × nodal values, which are all that a lift or a constant has.
        let addDirect (power: float) (values: Mat) (found: float[]) =
            let weighted = Dense.product (Arena 0) values boundary
            let row = cell.Narrow(Arena 0, weighted)
            resolve (d + power) row
            Dense.add 1.0 (cell.Widen(Arena 0, row)) (Mat(found, 0, 1, total, total))

            for j in 0 .. raw - 1 do
                found[total + j] <- found[total + j] + Dense.dot row 0 b j / (d + power + powers[j])

            for i in 0 .. total - 1 do
                found[total + raw + i % outline.Components] <-
                    found[total + raw + i % outline.Components] + weighted[0, i] / (d + power)

        let blank () = Array.zeroCreate (total + raw + outline.Components)

        let uniforms =
            Array.init outline.Components (fun c ->
                lazy
                    (let found = blank () in
                     addDirect 0.0 (RawMass.uniform outline c) found
                     found))

        let addTerm (power: float) (term: Mat) (found: float[]) =
            let row = Dense.product (Arena 0) term mass
            resolve (d + power) row
            Dense.add 1.0 (cell.Widen(Arena 0, row)) (Mat(found, 0, 1, total, total))

            for j in 0 .. raw - 1 do
                found[total + j] <-
                    found[total + j] + (Dense.dot row 0 b j + Dense.dot term 0 coupling j) / (d + power + powers[j])

            for c, own in Array.indexed uniforms do
                let integral =
                    Dense.dot (cell.Widen(Arena 0, term)) 0 (Mat(own.Value, 0, 1, total, total)) 0 / (d + power)

                found[total + raw + c] <- found[total + raw + c] + integral

        let against (particular: Particular) =
            let found, inside, lift = blank (), particular.Inside, particular.Loading.Lift

            for r in Indices.where inside.Rows (fun r -> Dense.dot inside r inside r > 0.0) do
                addTerm (particular.Loading.Power r) (inside.RowRange(r, 1)) found

            for r in Indices.where lift.Rows (fun r -> Dense.dot lift r lift r > 0.0) do
                addDirect (float r) (lift.RowRange(r, 1)) found

            found

        { Matrix = matrix
          Energies = energies
          Terms = b
          Duals = w
          Against = against
          Uniform = fun c -> uniforms[c].Value
          Loads = RawMass.loadsOn d powers w }
