namespace Sbfem.Core.Meshes

open Sbfem.Core

/// Lays a flat mesh into x and y, whichever plane it lay in.
module internal Flattening =
    /// `advice` says how to get a solid in place of a bent surface.
    let flatten (work: Work) (advice: string) (soup: Soup) : Soup =
        let box = Welding.bounds work soup
        let span, slack = box.Max - box.Min, 1e-5 * box.Diameter + box.Noise
        let x, y, z = Point.Axis 0, Point.Axis 1, Point.Axis 2

        let used =
            Welding.usedPoints work soup |> Array.map (fun v -> soup.Points[v] - soup.Points[soup.Faces.Items[0]])

        let normal = Polygons.normalOfArms used

        let first, second, note =
            if span.Z <= slack && span.Z <= 1e-3 * min span.X span.Y then
                x, y, []
            elif not normal.IsFinite then
                x, y, []
            elif span.Y <= slack then
                x, z, [ Code.MeshTurned.Warn "The mesh lies in a plane y = const: its x and z are now x and y." ]
            elif span.X <= slack then
                y, z, [ Code.MeshTurned.Warn "The mesh lies in a plane x = const: its y and z are now x and y." ]
            elif used |> Array.forall (fun p -> abs (p.Dot normal) <= slack) then
                let up = if normal.Z < 0.0 then -1.0 * normal else normal
                let along = (x - x.Dot up * up).Unit

                along,
                up.Cross along,
                [ Code.MeshTurned.Warn
                      $"The mesh lies in a tilted plane: x now runs along {along.Show 3} and y along {up.Cross(along).Show 3}." ]
            else
                Code.ShellMesh.Fail
                    $"The cells form a bent surface (a shell), neither a plane mesh nor a solid. {advice}"

        let project (p: Point) = Point(p.Dot first, p.Dot second)

        { soup with
            Points = Array.map project soup.Points
            Curves = soup.Curves |> Array.map (fun (loop, b) -> loop, Array.map project b)
            Naming =
                { soup.Naming with
                    PointGroups = soup.Naming.PointGroups |> List.map (fun (name, all) -> name, Array.map project all) }
            Notes = soup.Notes @ note }
