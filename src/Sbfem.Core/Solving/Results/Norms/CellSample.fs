namespace Sbfem.Core.Solving

open System
open Sbfem.Core
open Sbfem.Core.Numerics
open Sbfem.Core.Model

/// Picks the elements over which a study compares two solutions. Comparing costs more than solving, so on a large mesh
/// a sample stands for all: evenly spread, and denser where the two differ most.
module internal CellSample =
    /// How much two solutions differ on an element, judged by their slopes along one of its facets.
    let private difference (solution: DiscreteFunction) (other: ReferenceFunction) (elements: int[]) : float[] =
        let model, mesh, eta =
            solution.Model, solution.Model.Mesh, Point(0.11, (if solution.Model.Mesh.Dim = 2 then 0.0 else 0.17))

        let facets = elements |> Array.map (fun e -> mesh.FacetsOf.Span(e)[e % mesh.FacetsOf.Length e])
        let frames = facets |> Array.map (fun f -> mesh.Facet(f).Frame(eta.X, eta.Y))
        let inside = Array.map2 (fun e (frame: Frame) -> frame.At + 1e-6 * (mesh.Centres[e] - frame.At)) elements frames
        let shapes = Array.init 5 (fun corners -> lazy (model.Space.Reference(corners).Evaluate eta))
        let rows = Mat(4 * model.Components, elements.Length)
        other (Mat.Init(3, inside.Length, fun axis j -> inside[j][axis])) rows

        facets
        |> Array.mapi (fun j f ->
            let nodes, tangent = model.Space.Nodes f, frames[j].S

            let gap (c: int) =
                Array.fold2
                    (fun sum (shape: Point) node ->
                        sum + shape.Y * solution.Traces.Values[node * model.Components + c])
                    0.0
                    shapes[mesh.Loops.Length f].Value
                    nodes
                - tangent.Dot(Point(rows[4 * c + 1, j], rows[4 * c + 2, j], rows[4 * c + 3, j]))

            model.Setup.Materials.Modulus[elements[j]]
            * pown tangent.Length (mesh.Dim - 2)
            * Array.sum (Array.init model.Components (fun c -> gap c ** 2.0)))

    /// For each element, how many it stands for; 0 for those left out. About `count` cells are taken, and every patch.
    let weights (work: Work) (solution: DiscreteFunction) (other: ReferenceFunction) (count: int) : float[] =
        let model, mesh = solution.Model, solution.Model.Mesh
        let cells, found = solution.Inside(work, fun e -> e < mesh.CellCount), Array.create model.Count 1.0

        if cells.Length > count && not model.Whole.IsDivided then
            let differences =
                Array.concat (
                    work.Map(cells.Length, 512, fun first last -> difference solution other cells[first .. last - 1])
                )

            let sizes = Bulk.map work cells (fun e -> pown (mesh.Reach(mesh.FacetsOf.Span e, mesh.Centres[e])) mesh.Dim)

            let total, volume = Array.sum differences + 1e-300, Array.sum sizes
            let mutable passed = 0.5

            for i in 0 .. cells.Length - 1 do
                let chance =
                    Math.Min(
                        1.0,
                        float count
                        * (0.5 * differences[i] / total + 0.25 * sizes[i] / volume + 0.25 / float cells.Length)
                    )
                // Cells lie along a space-filling curve. A fixed stride would fall into step with a grid, so each
                // stretch of one expected pick has a draw of its own.
                let low = passed

                let hits (stretch: float) =
                    let draw = stretch + Hash.unit (int64 stretch)
                    if draw >= low && draw < low + chance then 1.0 else 0.0

                found[cells[i]] <- if chance = 1.0 then 1.0 else (hits (floor low) + hits (floor low + 1.0)) / chance
                if chance < 1.0 then passed <- passed + chance

        found
