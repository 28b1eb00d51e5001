namespace Sbfem.Core.Formats

open Sbfem.Core

/// All that a page draws of one solution.
[<Sealed>]
type internal SolutionView private (solution: Solution, surface: SampledLayer, interior: SampledLayer option) =
    let isSingular =
        lazy
            (let mesh = surface.Layer.Mesh
             let touches, isOn = Array.zeroCreate mesh.CellCount, Array.zeroCreate mesh.PointCount

             for place in (if mesh.Dim = 3 then List.truncate 200 solution.Extremes.SingularPlaces else []) do
                 let box = place.Edge.Box.Grown(0.01 * mesh.Extent.Diameter)

                 for v in 0 .. mesh.PointCount - 1 do
                     if box.Contains mesh.Points[v] && place.Edge.IsOn(mesh.Points[v], mesh.Slack) then isOn[v] <- true

             for f in 0 .. mesh.FacetCount - 1 do
                 for v in mesh.Loops.Span f do
                     if isOn[v] then mesh.CellsAt f |> Array.iter (fun cell -> touches[cell] <- true)

             touches)

    /// On about `most` points in all. It shares the layers of the view `before` where the cells are the same.
    static member Of(solution: Solution, most: int, before: SolutionView option) : SolutionView =
        let mesh = solution.Approximation.Setup.Mesh
        let earlier = before |> Option.map _.Surface

        if solution.Approximation.Processes.Ranks > 1 then
            Code.NeedsWholeMesh.Fail
                "A page needs the whole solution in one process. Write a .pvtu file, and open that in ParaView."

        if mesh.Dim = 2 then
            SolutionView(solution, SampledLayer.create solution LayerOf.Cells most earlier, None)
        else
            let surface, interior =
                solution.Work.Both(
                    (fun () -> SampledLayer.create solution (LayerOf.Facets mesh.IsBoundary) (most / 2) earlier),
                    fun () -> SampledLayer.create solution LayerOf.Cells (most / 2) (before |> Option.bind _.Interior)
                )

            SolutionView(solution, surface, Some interior)

    /// The triangles of a plane body, or of the surface of a solid.
    member _.Surface: SampledLayer = surface

    /// The tetrahedra of a solid, for cuts.
    member _.Interior: SampledLayer option = interior

    /// The `Doubts` of a layer. In a solid's cells that touch a singular edge, they are at least a share of the stress or the flux.
    member _.Doubts(sampled: SampledLayer) : float[] =
        let layer = sampled.Layer

        let sizeAt (point: int) = sampled.Fluxes |> Array.fold (fun most row -> max most (abs row[point])) 0.0

        sampled.Doubts
        |> Array.mapi (fun s doubt ->
            if isSingular.Value[layer.Cells[s]] then
                doubt + 0.3 * sizeAt layer.Simplices[layer.Corners * s]
            else
                doubt)

    /// Points along the singular edges of a solid, a hundredth of its size apart at most.
    member _.SingularLines() : Point[] =
        let step = 0.01 * surface.Layer.Mesh.Extent.Diameter

        [| for place in List.truncate 200 solution.Extremes.SingularPlaces do
               place.At

               for a, b in Array.pairwise place.Edge.Line do
                   let count = ceil ((b - a).Length / step)

                   for k in 0.0 .. count - 1.0 do
                       a + (k / count) * (b - a) |]

    member _.Lines() : LayerLines = SampledLayer.lines solution surface.Layer

    /// For each simplex of a layer, its cell's part of the estimated error. Empty without an estimate.
    member _.Errors(layer: Layer) : float[] =
        solution.Estimate |> Option.fold (fun _ estimate -> Array.map estimate.Indicator layer.Cells) [||]
