namespace Sbfem.Core.Meshes

open System
open Sbfem.Core

/// The straight lines and circles, as seen from above, along which conditions change.
module internal ConditionLines =
    /// The straight line or the circle through three points, and each point's distance from it.
    let private through (box: Box) (first: Point, second: Point, third: Point) : Arc * (Point -> float) =
        let a, b = third - first, second - first

        if abs (a.Cross(b).Z) <= 1e-8 * a.Length * b.Length then
            Arc.line (first - box.Diameter * a.Unit) (third + box.Diameter * a.Unit),
            (fun p -> abs (a.Unit.Cross(p - first).Z))
        else
            let centre = first + Arc.left (a.Dot a * b - b.Dot b * a) / (-2.0 * a.Cross(b).Z)
            let radius = (first - centre).Length

            Arc.elliptic centre (Point(radius, 0.0)) (Point(0.0, radius)) 0.0 Math.Tau,
            (fun p -> abs ((p - centre).Length - radius))

    /// The lines and circles that pass through several of some points. Each is guessed from a point and its two
    /// nearest, and then drawn through the farthest that it holds.
    let rec private fitted (box: Box) (tries: int) (points: Point[]) : Arc list =
        if points.Length < 3 || tries = 0 then
            []
        else
            let own, slack = points[0], 1e-8 * box.Diameter

            let nearest =
                points
                |> Array.filter (fun p -> (p - own).Length > 1e4 * slack)
                |> Array.sortBy (fun p -> (p - own).Length)

            let second = nearest |> Array.tryFind (fun p -> (p - nearest[0]).Length > 1e4 * slack)
            let guess = second |> Option.map (fun p -> through box (own, nearest[0], p))

            let on, off =
                points |> Array.partition (fun p -> guess |> Option.exists (fun (_, distance) -> distance p <= slack))

            if on.Length < (if guess |> Option.exists (fun (arc, _) -> arc.Curve.IsLine) then 3 else 6) then
                fitted box (tries - 1) points[1..]
            else
                let first = on |> Array.maxBy (fun p -> (p - own).Length)
                let last = on |> Array.maxBy (fun p -> (p - first).Length)

                let arc, distance =
                    through box (first, on |> Array.maxBy (fun p -> (p - first).Length * (p - last).Length), last)

                arc :: fitted box (tries - 1) (off |> Array.filter (fun p -> distance p > 10.0 * slack))

    /// From places where conditions change in a plane z = const. Lines along x or y need only one.
    let ofChanges (mesh: Mesh) (changes: (Condition * Point) list) : Arc list =
        let box, step = mesh.Extent.Grown(0.01 * mesh.Extent.Diameter), 20.0 * mesh.Slack

        // A curve that only touches such a line changes near it too, but not at the same level.
        let isAcross (axis: int) (condition: Condition, p: Point) =
            let changesAt (shift: float) =
                let beside = p + (shift * box.Diameter) * Point.Axis(1 - axis)
                let path (share: float) = beside + (2.0 * share - 1.0) * step * Point.Axis axis

                Outcome.attempt (fun () -> ConditionChanges.along condition mesh.Slack path 0.0)
                |> Result.exists (Array.exists (fun share -> abs (share - 0.5) < 1e-3))

            [ -0.005; 0.005 ] |> List.exists (fun shift -> changesAt shift && changesAt (0.5 * shift))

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
            |> List.map (fun (_, p) -> Point(p.X, p.Y))
            |> List.distinct
            |> Array.ofList
            |> fitted box 100

        List.truncate 100 (straight 0 @ straight 1 @ others)
