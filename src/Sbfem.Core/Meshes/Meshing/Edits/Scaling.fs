namespace Sbfem.Core.Meshes

open Sbfem.Core

/// Changes the unit of a whole mesh that was read from a file.
module internal Scaling =
    let apply (factor: float) (mesh: Mesh) : Mesh =
        let scaled, naming = Array.map (fun (point: Point) -> factor * point), mesh.Naming
        let boxOf (box: Box) = { Min = factor * box.Min; Max = factor * box.Max }

        { mesh.Reshaped with
            Points = scaled mesh.Points
            Bulges = Array.map scaled mesh.Bulges
            Centres = scaled mesh.Centres
            Centroids = scaled mesh.Centroids
            Extent = boxOf mesh.Extent
            Naming =
                { naming with
                    EdgeGroups =
                        [ for name, edges in naming.EdgeGroups ->
                              name, edges |> Array.map (fun (a, b) -> factor * a, factor * b) ]
                    PointGroups = [ for name, points in naming.PointGroups -> name, scaled points ]
                    Image = Option.map boxOf naming.Image
                    Drawn = Option.map boxOf naming.Drawn
                    Breadth =
                        match naming.Breadth with
                        | Breadth.Thickness own -> Breadth.Thickness(factor * own)
                        | other -> other } }
