namespace Sbfem.Core.Formats

open Sbfem.Core
open Sbfem.Core.Meshes

/// The outline of a solid in a plane, for pictures.
module internal SectionOutline =
    let private inPlane (mesh: Mesh) (plane: Plane) : Point[][] =
        [| for f in mesh.BoundaryFacets() do
               let facet, box = mesh.Facet f, Facet.box (mesh.Facet f)

               if abs (plane.Height box.Middle) < 0.5 * box.Diameter then
                   let n = if facet.IsAffine then 1 else 12

                   let points =
                       Facet.lattice facet.Corners n
                       |> Array.map (fun (i, j) -> facet.Frame(float i / float n, float j / float n).At)

                   for tile in Facet.tiles facet.Corners n do
                       [| for a, b in Soup.edges tile do
                              let first, last = plane.Height points[a], plane.Height points[b]

                              if (first < 0.0) <> (last < 0.0) then
                                  points[a] + (first / (first - last)) * (points[b] - points[a]) |] |]
        |> Array.filter (fun ends -> ends.Length = 2)

    /// Short lines along it. The plane may be one of the body's faces.
    let through (mesh: Mesh) (point: Point) (normal: Point) : Point[][] =
        [ -10.0; 10.0 ]
        |> List.map (fun side -> inPlane mesh { Through = point + (side * mesh.Slack) * normal; Normal = normal })
        |> List.maxBy Array.length
