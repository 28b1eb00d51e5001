namespace Sbfem.Core.Meshes

open Sbfem.Core

/// From shapes to a mesh.
module internal ShapeMesher =
    let private sizingFor (plan: Plan) (isSolid: bool) (options: MeshOptions) : Sizing =
        let flat, levels = Plan.box plan, plan.Stacking.Levels

        let layers =
            plan.Edges
            |> Array.collect (fun edge -> Indices.where edge.Walls.Length (fun layer -> edge.Walls[layer].IsSome))

        let low, high = if isSolid then levels[Array.min layers], levels[Array.max layers + 1] else 0.0, 0.0
        let box = { Min = Point(flat.Min.X, flat.Min.Y, low); Max = Point(flat.Max.X, flat.Max.Y, high) }
        let span = box.Max - box.Min

        let usual =
            if isSolid then
                max (System.Math.Cbrt(span.X * span.Y * span.Z) / 4.0) (box.Diameter / 20.0)
                * (if options.IsCoarse then 2.0 else 1.0)
            else
                max (sqrt (span.X * span.Y) / 8.0) (box.Diameter / 200.0)

        let heights =
            if isSolid then
                Array.append
                    (Array.init 17 (fun i -> low + span.Z * float i / 16.0))
                    (levels |> Array.filter (fun z -> z > low && z < high))
                |> Array.sort
            else
                [| 0.0 |]

        Sizing(defaultArg options.Size (Field.Constant usual), (if isSolid then 3 else 2), box, heights)

    /// Refuses at once a size that asks for too many cells, from a sample of the body and of its edges.
    let private requireRoom (plan: Plan) (sizing: Sizing) (isSolid: bool) : unit =
        let (index, edgeOf), box, levels = Plan.index plan, Plan.box plan, plan.Stacking.Levels
        let span, count = box.Max - box.Min, 24

        let layersAt (region: int) (size: float) =
            let owners = (plan.Stacking.Column region).Owners

            if isSolid then
                Array.sumBy
                    (fun i -> ceil ((levels[i + 1] - levels[i]) / size))
                    (Indices.where owners.Length (fun i -> owners[i] >= 0))
            else
                1.0

        let inside (i: int) =
            let p, region =
                box.Min
                + Point(
                    span.X * (float (i % count) + 0.4142) / float count,
                    span.Y * (float (i / count) + 0.5773) / float count
                ),
                ref 0

            index.Walk(
                box.Min.X - box.Diameter,
                p,
                fun part way ->
                    if way % 2 <> 0 then
                        region.Value <-
                            region.Value ^^^ plan.Edges[edgeOf[part]].Left ^^^ plan.Edges[edgeOf[part]].Right
            )

            if region.Value > 0 && region.Value < plan.Stacking.RegionCount then
                span.X * span.Y / (float count * sizing.At p) ** 2.0 * layersAt region.Value (sizing.At p)
            else
                0.0

        let onEdge (part: int) =
            let edge, size =
                plan.Edges[edgeOf[part]],
                [ 0.21; 0.5; 0.79 ] |> List.map (fun share -> sizing.At(index.Arc(part).At share)) |> List.max

            index.Arc(part).Chord / size * layersAt (max edge.Left edge.Right) size

        // A sample that falls where the size is least would count for too much.
        let cells = (Array.init (count * count) inside |> Array.sort).[.. count * count - 3] |> Array.sum

        let what =
            sizing.Constant
            |> Option.map (fun size -> $"At a size of {Show.number size} the mesh")
            |> Option.defaultValue "At this size the mesh"

        Limits.requireCells
            what
            (max cells (Array.sumBy onEdge [| 0 .. edgeOf.Length - 1 |]))
            (if isSolid then 2000.0 else 700.0)

    let private build
        (work: Work)
        (options: MeshOptions)
        (isSolid: bool)
        (figures: Figure[])
        (vertices: Point[])
        : Mesh =
        let attempt (looseness: float) =
            work.Report("meshing", 0.0)
            let bare = Overlay.plan work looseness figures

            let flat =
                vertices
                |> Array.filter (fun p -> not (System.Double.IsNaN p.X))
                |> Array.map (fun p -> Point(p.X, p.Y))

            let box = Plan.box bare
            let near = flat |> Array.filter (box.Grown(0.1 * box.Diameter)).Contains
            let plan = if near.Length = 0 then bare else Plan.withVertices (1e-6 * box.Diameter) near bare
            let sizing = sizingFor plan isSolid options
            requireRoom plan sizing isSolid
            let tiling = PlaneMesher.tile work plan sizing isSolid
            work.Report("meshing", 0.7)

            if isSolid then
                let heights, layerOf =
                    Layers.heights plan tiling sizing (vertices |> Array.map _.Z |> Array.filter System.Double.IsFinite)

                TiledCells(plan, tiling).Prisms(work, heights, layerOf)
            else
                TiledCells(plan, tiling).Plane work

        // Outlines that come within about the tolerance of each other in several places at once can be taken to touch in
        // ways that contradict each other. At another tolerance they do not.
        let rec first (tolerances: float list) =
            try
                attempt tolerances.Head
            with TangledException near ->
                if tolerances.Tail.IsEmpty then
                    Code.MeshingFailed.Fail
                        $"The outlines near {near.Show 2} come so close that round-off cannot tell whether they touch. Make them meet exactly, or move them apart."

                first tolerances.Tail

        first [ 1.0; 0.13; 7.0; 0.011; 47.0; 0.4; 3.0 ]

    /// Where a condition changes on a wall of a prism: at a height, or along an upright edge.
    let private onWall (mesh: Mesh) (condition: Condition, f: int, at: Point) : Point list =
        let middle, step = mesh.Facet(f).Middle, 20.0 * mesh.Slack
        let inward = Point(0.0, 0.0, System.Math.CopySign(2.0 * step, middle.At.Z - at.Z))
        let isOnRim = abs (at.Z - mesh.Extent.Min.Z) < step || abs (at.Z - mesh.Extent.Max.Z) < step

        let differs (p: Point) (direction: Point) =
            ConditionChanges.differs condition mesh.Slack (p - step * direction) (p + step * direction)

        [ if not isOnRim && differs at (Point.Axis 2) then Point(nan, nan, at.Z)
          if differs (at + inward) (Arc.left middle.Normal.Unit) then Point(at.X, at.Y, nan) ]

    /// What the selections ask of a mesh beyond what it has: inner lines, and vertices. In a solid, a vertex with no
    /// x stands for a height, and one with no z for an upright edge.
    let private askedBy (options: MeshOptions) (mesh: Mesh) : Figure[] * Point[] =
        let within, (upright, heights) =
            ConditionChanges.within mesh options.Boundaries, RegionBorders.find mesh options.Regions

        let figure (arc: Arc) =
            { Label = ""
              Role = Role.Line
              Contours = [| Contour.create [] [| arc |] |]
              IsDrawing = false
              Names = []
              Bottom = if mesh.Dim = 2 then 0.0 else mesh.Extent.Min.Z
              Top = if mesh.Dim = 2 then 1.0 else mesh.Extent.Max.Z }

        if within.IsEmpty && upright.IsEmpty && heights.IsEmpty then
            [||], [||]
        else
            // Changes that fall on vertices by chance must stay on them.
            let changes = within @ ConditionChanges.atVertices mesh options.Boundaries
            let lids, walls = changes |> List.partition (fun (_, f, _) -> ConditionChanges.isLid mesh f)
            let lines = ConditionLines.ofChanges mesh (upright @ [ for condition, _, at in lids -> condition, at ])
            let vertices = if mesh.Dim = 2 then [ for _, _, at in walls -> at ] else List.collect (onWall mesh) walls
            Array.ofList (List.map figure lines), Array.ofList (vertices @ [ for z in heights -> Point(nan, nan, z) ])

    let private ofConverted (work: Work) (options: MeshOptions) (shapes: Shape[]) : Mesh =
        let figures, isSolid = Figures.ofShapes shapes, shapes |> Array.exists _.Heights.IsSome
        let first = build work options isSolid figures options.Vertices

        let made =
            match askedBy options first with
            | [||], [||] -> first
            | lines, vertices ->
                let fitted =
                    build work options isSolid (Array.append figures lines) (Array.append options.Vertices vertices)

                let misfit =
                    if lines |> Array.forall (fun line -> line.Contours[0].Arcs[0].Curve.IsLine) then 0.0 else 1e-8

                { fitted with Notes = first.Notes; Naming = { fitted.Naming with Misfit = misfit } }

        let drawings =
            [ for shape in shapes do
                  match shape.Kind with
                  | ShapeKind.Drawing(_, notes, file, _) -> notes, file
                  | _ -> () ]

        let advice =
            if drawings.IsEmpty then
                ""
            else
                " In a drawing, nested loops are body, hole, body; for nested materials, lay each layer down as a shape."

        let pieces =
            match snd (made.Pieces()) with
            | 1 -> []
            | count ->
                [ Code.SeparatePieces.Warn
                      $"The body is in {count} separate pieces, and nothing passes between them. Pieces that touch only at a point are not joined.{advice}" ]

        let drawn =
            figures
            |> Seq.filter _.Role.IsSolid
            |> Seq.collect (fun figure ->
                figure.Contours |> Array.map (fun contour -> figure, Contour.box contour.Arcs))
            |> Seq.fold
                (fun (box: Box) (figure, flat) ->
                    let at (corner: Point) (z: float) = Point(corner.X, corner.Y, (if isSolid then z else 0.0))
                    box.With(at flat.Min figure.Bottom).With(at flat.Max figure.Top))
                made.Extent

        { made with
            Notes = List.collect fst drawings @ made.Notes @ pieces
            Naming =
                { made.Naming with
                    Files = List.map snd drawings
                    Drawn =
                        if
                            (made.Extent.Grown made.Slack).Contains drawn.Min
                            && (made.Extent.Grown made.Slack).Contains drawn.Max
                        then
                            None
                        else
                            Some drawn } }

    /// Drawings are converted to the unit of the options. Without one they stay as they are, and have a unit if they agree on it.
    let mesh (work: Work) (options: MeshOptions) (shapes: Shape[]) : Mesh =
        let convert (shape: Shape) =
            match shape.Kind with
            | ShapeKind.Drawing(loops, notes, file, stated) ->
                let factor, unit = options.Conversion stated

                let scaled (loop: Contour) =
                    { loop with Arcs = loop.Arcs |> Array.map (Arc.mapped Point.Zero (fun point -> factor * point)) }

                (if factor = 1.0 then
                     shape
                 else
                     { shape with Kind = ShapeKind.Drawing(Array.map scaled loops, notes, file, unit) }),
                [| unit |]
            | _ -> shape, [||]

        let converted, units = Array.unzip (Array.map convert shapes)

        let unit =
            options.Unit
            |> Option.orElse (Array.concat units |> Array.distinct |> Array.tryExactlyOne |> Option.flatten)

        let made = ofConverted work options converted
        { made with Naming = { made.Naming with Unit = unit } }
