namespace Sbfem.Core.Meshes

open Sbfem.Core

/// Finds where conditions on cells change within a body.
module internal RegionBorders =
    /// Rectangles in which a condition may change. A formula's bounds lead to patches far smaller than a cell.
    let private suspects (condition: Condition) (slack: float) (whole: Box) : Box[] =
        let rec narrow (level: int) (boxes: Box[]) =
            if level = 14 || boxes.Length > 200 then
                boxes
            else
                boxes
                |> Array.collect (fun box -> (Grid.corners box)[..3] |> Array.map (Box.Empty.With(box.Middle).With))
                |> Array.filter (ConditionChanges.mayChange condition slack)
                |> narrow (level + 1)

        narrow 0 [| whole |]

    let private between (mesh: Mesh) (condition: Condition) (a: Point) (b: Point) : Point[] =
        let path (share: float) = a + share * (b - a)

        Outcome.attempt (fun () -> ConditionChanges.along condition mesh.Slack path 0.0)
        |> Result.defaultValue [||]
        |> Array.map path
        |> Array.filter (fun p -> (Locator.Of mesh).Find p >= 0)

    /// The places of changes that run upright, each with its condition; and the heights of those that run level.
    let find (mesh: Mesh) (selections: Selection[]) : (Condition * Point) list * float list =
        let box, conditions =
            mesh.Extent.Grown(0.0137 * mesh.Extent.Diameter),
            selections |> Seq.collect Selection.conditions |> List.ofSeq

        let step, far = 20.0 * mesh.Slack, 1e-3 * box.Diameter
        let at (p: Point) (z: float) = Point(p.X, p.Y, z)

        let holds (condition: Condition) (p: Point) (across: Point) =
            ConditionChanges.differs condition mesh.Slack (p - step * across) (p + step * across)

        let sample = [| for cell in 0 .. 1 + mesh.CellCount / 60 .. mesh.CellCount - 1 -> mesh.Centres[cell] |]

        let heights =
            [ for condition in (if mesh.Dim = 3 then conditions else []) do
                  for centre in sample do
                      for p in between mesh condition (at centre box.Min.Z) (at centre box.Max.Z) do
                          if
                              [ 0; 1 ]
                              |> List.forall (fun axis -> holds condition (p + far * Point.Axis axis) (Point.Axis 2))
                          then
                              p.Z ]

        let levels =
            List.sort (mesh.Extent.Min.Z :: mesh.Extent.Max.Z :: heights)
            |> List.pairwise
            |> List.filter (fun (a, b) -> b - a > step)

        let upright =
            [ for condition in conditions do
                  for z in
                      (if mesh.Dim = 2 then
                           [ 0.0 ]
                       else
                           levels |> List.map (fun (a, b) -> a + 0.4871 * (b - a)) |> List.truncate 20) do
                      for part in suspects condition mesh.Slack { Min = at box.Min z; Max = at box.Max z } do
                          for a, b in
                              [ part.Min, part.Max; Point(part.Min.X, part.Max.Y, z), Point(part.Max.X, part.Min.Y, z) ] do
                              for p in between mesh condition a b do
                                  if mesh.Dim = 2 || holds condition (at p (z + far)) (b - a).Unit then condition, p ]

        upright, heights
