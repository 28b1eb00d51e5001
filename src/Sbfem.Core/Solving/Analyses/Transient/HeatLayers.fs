namespace Sbfem.Core.Solving

open System
open Sbfem.Core
open Sbfem.Core.Meshes
open Sbfem.Core.Model

/// After a sudden change, heat is in a layer of the width δ = √(t × diffusivity) along the facets where the change began.
/// Refinement would take many steps to find that, so the first mesh gets thin cells there.
module internal HeatLayers =
    /// The facets with a condition, between unlike cells, or across which the initial state jumps.
    let private sources (setup: Setup) (initial: Field list) : int[] =
        let mesh = setup.Mesh

        let startsWithJump (f: int) =
            let middle = mesh.Facet(f).Middle
            let step = 5.0 * mesh.Slack * middle.Normal.Unit

            initial
            |> List.exists (fun field ->
                let values = Field.uncheckedValues field mesh.Slack [| middle.At - step; middle.At + step |]

                abs (values[1] - values[0]) > 0.01 * (abs values[0] + abs values[1]) + 1e-300
                && abs (values[1] - values[0]) > 0.5 * abs (Field.valueAt field (middle.At + 9.0 * step) - values[0]))

        Indices.where mesh.FacetCount (fun f ->
            setup.ConditionSetOf f >= 0
            || (not (mesh.IsBoundary f)
                && (not (setup.Materials.Alike(mesh.Sides[2 * f], mesh.Sides[2 * f + 1])) || startsWithJump f)))

    /// How far a point lies behind an outward facet, which is continued as a line, a circle or a plane.
    let private depthBehind (facet: Facet) : Point -> float =
        let middle, normal = facet.Middle.At, facet.Middle.Normal.Unit
        let sag = normal.Dot(middle - 0.5 * (facet.A + facet.B))

        if facet.Corners = 2 && abs sag > 1e-9 * facet.Width then
            let radius = facet.Width ** 2.0 / (8.0 * sag) + 0.5 * sag
            fun point -> radius - Math.CopySign((point - middle + radius * normal).Length, radius)
        else
            fun point -> normal.Dot(middle - point)

    /// The mesh of a setup with cuts at 2δ, 5δ, 12δ and so on from those facets. The times are the least and the greatest from a
    /// change to a report. A curved facet of a solid gets none, since a thin cell on it has no scaling centre.
    let cut (work: Work) (setup: Setup) (initial: Field list) (soonest: float, latest: float) : Mesh =
        let mesh, materials = setup.Mesh, setup.Materials

        let layers =
            [| for f in sources setup initial do
                   for cell in mesh.CellsAt f do
                       let facet = mesh.OutwardFacet(f, cell)

                       let depth, width =
                           depthBehind facet, sqrt (soonest * materials.Modulus[cell] / materials.Capacity.OfCell[cell])

                       let room = mesh.CornersOf cell |> Array.map (fun v -> depth mesh.Points[v]) |> Array.max

                       for level in 0..7 do
                           let distance = max (2.0 * width) (100.0 * mesh.Slack) * pown 2.5 level

                           if
                               distance < min (0.65 * room) (20.0 * width * sqrt (latest / soonest))
                               && (mesh.Dim = 2 || not facet.IsCurved)
                           then
                               cell, facet, depth, distance |]

        if layers.Length = 0 then
            mesh
        elif mesh.Dim = 2 then
            let cuts = PlaneCuts(work, mesh)

            for cell, _, depth, distance in layers do
                let side = Condition.Function(fun point -> depth point < distance)
                cuts.Follow({ Name = ""; Side = side; Matters = fun _ -> true }, [| cell |])

            cuts.Build()
        else
            let isKnown (plane: Plane) (other: Plane) =
                (plane.Normal - other.Normal).Length < 1e-9 && abs (other.Height plane.Through) < mesh.Slack

            let planes =
                layers
                |> Array.map (fun (_, facet, _, distance) ->
                    let normal = facet.Middle.Normal.Unit
                    { Through = facet.Middle.At - distance * normal; Normal = normal })
                |> Array.fold
                    (fun known plane ->
                        if List.length known > 40 || List.exists (isKnown plane) known then known else plane :: known)
                    []

            // Each plane runs through the whole body, so many of them would make too many cells.
            if planes.Length > 40 || (Editing.shortCracks mesh).Length > 0 then
                mesh
            else
                planes |> List.fold (fun own plane -> SolidCuts.cut work (3.0 * mesh.Slack) plane own) mesh
