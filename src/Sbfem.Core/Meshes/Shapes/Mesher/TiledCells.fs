namespace Sbfem.Core.Meshes

open System
open System.Collections.Generic
open Sbfem.Core

/// Collects the cells of a tiling with their groups, as they are or as prisms, and builds the mesh.
[<Sealed>]
type internal TiledCells(plan: Plan, tiling: Tiling) =
    let stacking, builder =
        plan.Stacking, SoupBuilder(tiling.Regions.Length, tiling.Loops.Items.Length, 2 * tiling.Loops.Items.Length)

    let walls, tags, owners = ResizeArray<Wall>(), Dictionary<Wall, int>(HashIdentity.Structural), IntBuffer 0
    let isOnBorder = Array.zeroCreate<bool> tiling.Points.Length

    do
        for border in tiling.Borders.Values do
            isOnBorder[border.From] <- true
            isOnBorder[border.To] <- true

    let tagOf (wall: Wall) : int =
        if wall.Groups.IsEmpty && not wall.IsCrack then
            -1
        else
            if tags.TryAdd(wall, walls.Count) then walls.Add wall
            tags[wall]

    let wallTag (a: int) (b: int) (layer: int) : int =
        match
            (if isOnBorder[a] && isOnBorder[b] then
                 tiling.Borders.TryGetValue(Soup.edgeKey a b)
             else
                 (false, Unchecked.defaultof<Border>))
        with
        | true, border ->
            let own = border.Segments |> List.choose (fun segment -> plan.Edges[segment.Edge].Walls[layer])
            tagOf { Groups = own |> List.collect _.Groups |> List.distinct; IsCrack = own |> List.exists _.IsCrack }
        | _ -> -1

    let close (owner: int) : unit =
        builder.CloseCell builder.Count
        owners.Add owner

    let curved: Border[] = tiling.Borders.Values |> Seq.filter (fun border -> border.Bulges.Length > 0) |> Array.ofSeq

    let build (work: Work) (soup: Soup) : Mesh =
        let byOwner = Lists.GroupBy(owners.ToArray(), stacking.Contours.Length)

        let groups =
            [ for c, contour in Array.indexed stacking.Contours do
                  for name in contour.Groups do
                      if byOwner.Length c > 0 then name, byOwner.Copy c ]
            |> List.groupBy fst
            |> List.map (fun (name, parts) -> name, Array.concat (List.map snd parts))

        let naming =
            { Naming.None with
                CellGroups = groups
                TagGroups = [| for wall in walls -> wall.Groups |]
                IsFromShapes = true }

        let whole = Topology.build work { soup with Naming = naming; Notes = plan.Notes } None
        // A facet between two cells with different tags gets a new one, and is no crack.
        let isCrack (f: int) =
            whole.Tags[f] >= 0
            && whole.Tags[f] < walls.Count
            && walls[whole.Tags[f]].IsCrack
            && not (whole.IsBoundary f)

        match Indices.where whole.FacetCount isCrack with
        | [||] -> Topology.separateFans work whole
        | cracks -> (Editing.cut whole cracks).Mesh

    member _.Plane(work: Work) : Mesh =
        for cell in 0 .. tiling.Regions.Length - 1 do
            let loop = tiling.Loops.Span cell

            for i in 0 .. loop.Length - 1 do
                let next = loop[if i + 1 = loop.Length then 0 else i + 1]
                builder.Vertex loop[i]
                builder.Vertex next
                builder.CloseFace(wallTag loop[i] next 0)

            close (stacking.Column tiling.Regions[cell]).Owners[0]

        build
            work
            { builder.Build(2, tiling.Points) with
                Curves = curved |> Array.map (fun border -> [| border.From; border.To |], border.Bulges) }

    /// Between the given heights; `layerOf` gives the layer of the shapes for each pair of them.
    member _.Prisms(work: Work, heights: float[], layerOf: int[]) : Mesh =
        let count = tiling.Points.Length
        Limits.requireCells "The mesh" (float tiling.Regions.Length * float layerOf.Length) 2000.0

        let lidTag (column: Column) (height: int) =
            match Array.BinarySearch(stacking.Levels, heights[height]) with
            | level when level >= 0 -> tagOf { Groups = column.Lids[level]; IsCrack = false }
            | _ -> -1

        for step, layer in Array.indexed layerOf do
            work.Check()
            let low, high = step * count, (step + 1) * count

            for cell in 0 .. tiling.Regions.Length - 1 do
                let column, loop = stacking.Column tiling.Regions[cell], tiling.Loops.Copy cell

                if column.Owners[layer] >= 0 then
                    builder.Face(ReadOnlySpan(Array.rev loop |> Array.map ((+) low)), lidTag column step)
                    builder.Face(ReadOnlySpan(loop |> Array.map ((+) high)), lidTag column (step + 1))

                    for a, b in Soup.edges loop do
                        builder.Face(ReadOnlySpan [| low + a; low + b; high + b; high + a |], wallTag a b layer)

                    close column.Owners[layer]

        let points = heights |> Array.collect (fun z -> tiling.Points |> Array.map (fun p -> Point(p.X, p.Y, z)))

        let curves =
            [| for step in 0 .. heights.Length - 1 do
                   for border in curved -> [| step * count + border.From; step * count + border.To |], border.Bulges |]

        build work { builder.Build(3, points) with Curves = curves }
