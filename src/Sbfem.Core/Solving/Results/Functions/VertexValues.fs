namespace Sbfem.Core.Solving

open Sbfem.Core
open Sbfem.Core.Meshes

/// A discrete function at the vertices of the problem's own mesh, which the solver may have cut or merged.
module internal VertexValues =
    /// Component c of vertex v is entry v × components + c. Each face of a crack has its own vertices and values.
    let compute (work: Work) (mesh: Mesh) (solution: DiscreteFunction) : float[] =
        let model, components = solution.Model, solution.Model.Components
        let values, cellAt = Array.create (mesh.PointCount * components) nan, Array.zeroCreate mesh.PointCount

        for f in 0 .. mesh.FacetCount - 1 do
            for v in mesh.Loops.Span f do
                cellAt[v] <- mesh.CellAt f

        let nodeOf (v: int) =
            if v < model.Mesh.PointCount && model.Mesh.Points[v].Equals mesh.Points[v] then
                model.Space.VertexNodes[v]
            else
                -1

        let nodal, merged = Array.partition (fun v -> nodeOf v >= 0) [| 0 .. mesh.PointCount - 1 |]

        for v in nodal do
            Array.blit solution.Traces.Values (nodeOf v * components) values (v * components) components

        let centres = System.Collections.Generic.HashSet(model.Patches |> Array.map _.Centre)

        // A step into the vertex's own cell picks its side of a crack. At a singular point that step would show.
        let inside (v: int) =
            let at, toCentre = mesh.Points[v], mesh.Centres[cellAt[v]] - mesh.Points[v]

            if centres.Contains at then
                at
            else
                at + (1e-10 + 10.0 * mesh.Extent.Noise / toCentre.Length) * toCentre

        ManyPoints.evaluate work solution false (Array.map inside merged) (fun i at ->
            Array.blit at.Values 0 values (merged[i] * components) components)

        values
