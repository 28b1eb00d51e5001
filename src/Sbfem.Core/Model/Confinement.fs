namespace Sbfem.Core.Model

open Sbfem.Core
open Sbfem.Core.Meshes

/// The solver's facets follow a curve only to their order, so some of their points lie just outside the body. This keeps
/// a user's function from being called there.
[<Sealed>]
type internal Confinement(mesh: Mesh) =
    let curved = mesh.BoundaryFacets() |> Array.filter (fun f -> mesh.Bulges.Length > 0 && mesh.Bulges[f].Length > 0)
    let reaches = curved |> Array.map (fun f -> 1.5 * Bulges.bound mesh.Bulges[f])
    let tree = BoxTree((curved, reaches) ||> Array.map2 (fun f reach -> (Facet.box (mesh.Facet f)).Grown reach))

    /// The point of a curved facet that a point lies just beyond.
    let footOn (point: Point) (i: int) : Point option =
        let facet, centre = mesh.Facet curved[i], mesh.Centres[mesh.CellAt curved[i]]
        let hit = Facet.pierce (facet.Moved(centre, 1.0)) (point - centre)

        if hit.Z > 1.0 + 1e-14 && Facet.overshoot facet.Corners hit < 0.05 then
            let s, t = System.Math.Clamp(hit.X, 0.0, 1.0), System.Math.Clamp(hit.Y, 0.0, 1.0)
            let share = if facet.Corners = 3 then 1.0 / max 1.0 (s + t) else 1.0

            Some(facet.Frame(share * s, share * t).At)
            |> Option.filter (fun foot -> (foot - point).Length <= reaches[i])
        else
            None

    let isInside (point: Point) : bool =
        let holds (cell: int) =
            let place, miss = Location.inSectors mesh (mesh.FacetsOf.Copy cell) mesh.Centres[cell] point
            miss <= 1e-12 && place.Xi <= 1.0 + 1e-12

        Locator.Of(mesh).First(point, holds) >= 0

    /// The point of the boundary beside one that lies outside.
    let footOf (point: Point) : Point option =
        if curved.Length = 0 || tree.First(point, fun i -> (footOn point i).IsSome) < 0 || isInside point then
            None
        else
            let near = ResizeArray<int>()
            tree.Near(point, 0.0, near.Add)
            near |> Seq.choose (footOn point) |> Seq.sortBy (fun foot -> (foot - point).Length) |> Seq.tryHead

    /// Outside the body, the function is continued from its mirror image, so that a linear one stays exact.
    member _.Continue(value: Point -> float, point: Point) : float =
        match footOf point with
        | None -> value point
        | Some foot when isInside (2.0 * foot - point) -> 2.0 * value foot - value (2.0 * foot - point)
        | Some foot -> value foot
