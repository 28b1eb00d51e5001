namespace Sbfem.Core

open System

/// The lines on the tops and bottoms of prisms along which conditions change.
module internal ConditionLines =
    /// The straight line or the circle through some points, if there is one.
    let private through (box: Box) (points: Point[]) : Arc list =
        let first = points |> Array.maxBy (fun p -> (p - points[0]).Length)
        let last = points |> Array.maxBy (fun p -> (p - first).Length)
        let off (p: Point) = let struct (_, distance) = Polygons.project first last p in distance
        let a, b, slack = last - first, Array.maxBy off points - first, 1e-7 * box.Diameter

        if points.Length < 3 || a.Length <= slack then
            []
        elif off (first + b) <= slack then
            [ Arc.line (first - box.Diameter * a.Unit) (last + box.Diameter * a.Unit) ]
        else
            let centre = first + Arc.left (a.Dot a * b - b.Dot b * a) / (-2.0 * a.Cross(b).Z)
            let radius = (first - centre).Length

            [ if points.Length > 4 && points |> Array.forall (fun p -> abs ((p - centre).Length - radius) <= slack) then
                  Arc.elliptic centre (Point(radius, 0.0)) (Point(0.0, radius)) 0.0 Math.Tau ]

    /// From places where conditions change on such faces: lines along x or y, and for each condition one other line or circle.
    let ofChanges (mesh: Mesh) (changes: (Condition * Point) list) : Arc list =
        let box, step = mesh.Extent.Grown(0.01 * mesh.Extent.Diameter), 20.0 * mesh.Slack

        let isAcross (axis: int) (condition: Condition, p: Point) =
            [ -1.0; 1.0 ]
            |> List.exists (fun way ->
                let beside = p + (way * 0.005 * box.Diameter) * Point.Axis(1 - axis)

                ConditionChanges.differs
                    condition
                    mesh.Slack
                    (beside - step * Point.Axis axis)
                    (beside + step * Point.Axis axis)
                && ConditionChanges.differs
                    condition
                    mesh.Slack
                    (0.5 * (p + beside) - step * Point.Axis axis)
                    (0.5 * (p + beside) + step * Point.Axis axis))

        let straight (axis: int) =
            changes
            |> List.filter (isAcross axis)
            |> List.map (fun (_, p) -> p[axis])
            |> List.sort
            |> List.fold
                (fun kept level -> if not (List.isEmpty kept) && level - kept.Head <= step then kept else level :: kept)
                []
            |> List.map (fun level ->
                if axis = 0 then
                    Arc.line (Point(level, box.Min.Y)) (Point(level, box.Max.Y))
                else
                    Arc.line (Point(box.Min.X, level)) (Point(box.Max.X, level)))

        let others =
            changes
            |> List.filter (fun change -> not (isAcross 0 change || isAcross 1 change))
            |> List.groupBy (fst >> LanguagePrimitives.PhysicalHash)
            |> List.collect (fun (_, own) ->
                through box (own |> List.map (fun (_, p) -> Point(p.X, p.Y)) |> List.distinct |> Array.ofList))

        straight 0 @ straight 1 @ others
