namespace Sbfem.Core.Solving

open Sbfem.Core
open Sbfem.Core.Meshes
open Sbfem.Core.Model

/// One solution of a pair on tetrahedra, as an `IResultField`. `fine` has the tetrahedra as its cells.
[<Sealed>]
type internal TetField(pair: TetPair, solution: TetSolution, fine: Lazy<Setup>) =
    let setup, cells = pair.Body.Setup, solution.Function.Space.Cells

    /// The integral of the function over a face, and the face's area.
    let integralOn (t: int, face: int) : Point * float =
        let table = TetTable.OnFace(face, cells[t].Degree, cells[t].Degree)

        let areas =
            snd (cells[t].Frames table)
            |> Array.mapi (fun q own -> table.Weights[q] * (Tet.normal cells[t].Tet face own).Length)

        Array.map2 (*) areas (solution.Function.Sample(t, table)).Values |> Array.sum, Array.sum areas

    interface IResultField with
        member _.Setup = setup
        member _.Fine = fine.Value

        member _.StateAt point =
            pair.Find(point, None, 0.0)
            |> Option.orElseWith (fun () -> pair.Find(point, None, if setup.Mesh.Bulges.Length > 0 then 0.02 else 0.0))
            |> Option.map solution.Function.At

        member _.TotalOf entry = TetSolution.ofEntry entry solution
        member _.PointTotals = solution.AtPoints
        member _.Rigid = solution.Rigid
        member _.Through contact = solution.Contacts[contact]

        member _.Contact =
            let below (place: TetPlace) =
                { place with At = place.At + ContactState.Depth * (Point(0.25, 0.25, 0.25) - place.At) }

            solution.Contact
            |> Option.map (fun (state, placeOf) -> state, fun side -> placeOf side >> below >> solution.Function.At)

        member _.MomentOf entry =
            (solution.Inflows, solution.Moments)
            ||> Array.map2 (fun (f, _, _) moments ->
                Indices.where setup.Components (fun c -> setup.EntryAt(f, c) = entry)
                |> Array.sumBy (Array.get moments))
            |> Array.append (solution.Exchanges |> Array.filter (Exchange.ofEntry entry) |> Array.map _.Moment)
            |> Array.sum

        member _.MeanOf entry =
            let governed = System.Collections.Generic.HashSet(setup.Governed entry)

            let parts =
                [| for t in 0 .. cells.Length - 1 do
                       for face in 0..3 do
                           if governed.Contains cells[t].Tet.Facets[face] then integralOn (t, face) |]

            Array.sumBy fst parts / Array.sumBy snd parts
