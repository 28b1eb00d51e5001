namespace Sbfem.Core.Solving

open Sbfem.Core
open Sbfem.Core.Meshes

/// Where a contact ends, the pressure falls like a square root. The energy hardly notices, but a stress that is read there
/// gains only with the root of the cells' size, and the highest stress often lies just there. So in 2D the cells are graded to it.
module internal ContactEdges =
    /// The places at which the pressure ends, each with the facets of the two sides.
    let private find (state: ContactState) : (Point * int list)[] =
        [| for piece, pressures in state.Pressures |> Array.filter (fun (piece, _) -> not piece.IsSpring) do
               for q in Indices.where (pressures.Length - 1) (fun q -> (pressures[q] > 0.0) <> (pressures[q + 1] > 0.0)) ->
                   0.5 * (piece.At[q] + piece.At[q + 1]),
                   [ for side in [ piece.Slave; piece.Master ] do
                         if side >= 0 then state.Sides[side].Facet ] |]

    /// The move that serves the unsure readings, if they all lie at such places. Else the usual move, with those marks too.
    let move (assessed: Assessed) (share: float) (readings: Reading list) (usual: Move) : Move =
        let model, mesh = assessed.Model, assessed.Model.Mesh

        let edges =
            assessed.Orders.Main.Totals.Contact
            |> Option.filter (fun _ -> mesh.Dim = 2)
            |> Option.fold (fun _ -> find) [||]

        let marksOf (reading: Reading) =
            [| for place in
                   Option.toArray reading.Subject.Place
                   |> Array.filter (fun _ -> reading.Subject.IsHighest || reading.Subject.IsStress) do
                   for at, facets in edges do
                       if facets |> List.exists (fun f -> (at - place).Length < mesh.Facet(f).Width) then
                           for f in facets |> List.filter (fun f -> model.ElementOf(mesh.CellAt f) < mesh.CellCount) ->
                               { Cell = mesh.CellAt f
                                 Cut = Cut.Cell [||]
                                 Levels =
                                   System.Math.Clamp(int (ceil (2.0 * System.Math.Log2(reading.Share / share))), 2, 4)
                                 Toward = [| at, at |] } |]

        let all = readings |> List.filter (fun reading -> reading.Share > share) |> List.map marksOf
        let marks = Array.concat all |> Array.distinctBy _.Cell

        if marks.Length = 0 then
            usual
        elif all |> List.exists Array.isEmpty then
            let isMarked (own: CellMark) = marks |> Array.exists (fun other -> other.Cell = own.Cell)
            { usual with Marks = Array.append marks (Array.filter (isMarked >> not) usual.Marks) }
        else
            { Order = model.Space.Order; Marks = marks; Confined = [||]; Growth = 1.1 }
