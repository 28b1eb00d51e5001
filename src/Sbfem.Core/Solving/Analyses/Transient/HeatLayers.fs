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

    /// A flat facet of a solid may have curved edges.
    let private isRound (facet: Facet) : bool =
        facet.Bulges |> Array.exists (fun bulge -> abs (bulge.Dot facet.Middle.Normal.Unit) > 1e-7 * facet.Width)

    /// The curved boundary facets among some, with one set for each group of the mesh.
    let private curvedSurfaces (mesh: Mesh) (facets: int[]) : int[][] =
        match
            facets
            |> Array.filter (fun f -> mesh.IsBoundary f && isRound (mesh.Facet f))
            |> Array.groupBy (Array.get mesh.Tags)
        with
        | many when many.Length > 8 -> [| Array.collect snd many |]
        | few -> Array.map snd few

    /// Layers under a curved surface of a solid. A cell that is thinner than its facet's sag has no scaling centre, so
    /// they end there.
    let private peeled (work: Work) (given: Mesh) (widthIn: int -> float) (mesh: Mesh) (surface: int[]) : Mesh =
        let corners =
            [| for f in surface do
                   let facet = given.OutwardFacet(f, given.CellAt f)
                   let normal, ends = facet.Middle.Normal.Unit, Array.init facet.Corners facet.Corner
                   let sag = ends |> Array.map (fun p -> abs (normal.Dot(p - facet.Middle.At))) |> Array.max
                   let least = max (2.0 * widthIn (given.CellAt f)) (2.0 * sag)

                   let room =
                       given.CornersOf(given.CellAt f)
                       |> Array.map (fun v -> normal.Dot(facet.Middle.At - given.Points[v]))

                   for p in ends -> p, (normal, least, Array.max room) |]

        let thickness =
            corners
            |> Array.groupBy fst
            |> Array.map (fun (p, own) ->
                let normals, least, _ = Array.unzip3 (Array.map snd own)
                p, Array.max least * (Array.sum normals).Unit)
            |> dict

        let layers = corners |> Array.averageBy (fun (_, (_, least, room)) -> room / least)

        let peel (own: Mesh) (factor: float) =
            let thicknessAt (v: int) =
                match thickness.TryGetValue own.Points[v] with
                | true, least -> Some(factor * least)
                | _ -> None

            match Outcome.attempt (fun () -> SolidCuts.peel work thicknessAt own) with
            | Ok thinner when
                not (
                    List.except own.Notes thinner.Notes |> List.exists (fun note -> note.Code = Code.CellsStraightened)
                )
                ->
                { thinner with Notes = own.Notes }
            | _ -> own

        [ 9.0; 3.0; 1.0 ] |> List.filter (fun factor -> 1.8 * factor < layers) |> List.fold peel mesh

    /// The mesh of a setup with cuts at 2δ, 5δ, 12δ and so on from those facets. The times are the least and the greatest from a
    /// change to a report.
    let cut (work: Work) (setup: Setup) (initial: Field list) (soonest: float, latest: float) : Mesh =
        let mesh, materials = setup.Mesh, setup.Materials

        let changed = sources setup initial
        let widthIn (cell: int) = sqrt (soonest * materials.Modulus[cell] / materials.Capacity.OfCell[cell])

        let layers =
            [| for f in changed do
                   for cell in mesh.CellsAt f do
                       let facet = mesh.OutwardFacet(f, cell)

                       let depth, width = depthBehind facet, widthIn cell

                       let room = mesh.CornersOf cell |> Array.map (fun v -> depth mesh.Points[v]) |> Array.max

                       for level in 0..7 do
                           let distance = max (2.0 * width) (100.0 * mesh.Slack) * pown 2.5 level

                           if
                               distance < min (0.65 * room) (20.0 * width * sqrt (latest / soonest))
                               && (mesh.Dim = 2 || not (isRound facet))
                           then
                               cell, facet, depth, distance |]

        if mesh.Dim = 2 && layers.Length = 0 then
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

            let slice (own: Mesh) (plane: Plane) =
                Outcome.attempt (fun () -> SolidCuts.cut work (3.0 * mesh.Slack) plane own) |> Result.defaultValue own

            if (Editing.shortCracks mesh).Length > 0 then
                mesh
            else
                let rounded = Array.fold (peeled work mesh widthIn) mesh (curvedSurfaces mesh changed)
                // Each plane runs through the whole body, so many of them would make too many cells.
                if planes.Length > 40 then rounded else List.fold slice rounded planes
