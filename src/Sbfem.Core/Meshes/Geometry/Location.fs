namespace Sbfem.Core.Meshes

open Sbfem.Core

/// A point in scaled boundary coordinates: its sector, its place on that sector's facet, and ξ.
[<Struct>]
type internal Place = { Sector: int; Eta: Point; Xi: float }

module internal Location =
    /// The sector about `centre` that holds the point, or comes nearest to it; and by how much it misses sideways.
    let inSectors (mesh: Mesh) (facets: int[]) (centre: Point) (point: Point) : Place * float =
        let mutable best = { Sector = 0; Eta = Point(0.3, (if mesh.Dim = 2 then 0.0 else 0.3)); Xi = 0.0 }
        let mutable miss = if (point - centre).Length = 0.0 then -1.0 else infinity

        for s in 0 .. facets.Length - 1 do
            if miss > 0.0 then
                let facet = mesh.Facet(facets[s]).Moved(centre, 1.0)
                let hit = Facet.pierce facet (point - centre)
                let outside = Facet.overshoot facet.Corners hit

                if hit.Z > 0.0 && outside < miss then
                    best <- { Sector = s; Eta = Point(hit.X, hit.Y); Xi = hit.Z }
                    miss <- outside

        best, miss

    /// The place of a point well within one of these sectors; ξ is NaN if it is outside, or so near a border that
    /// round-off would decide. This is the quick way for most points.
    let wellInside (mesh: Mesh) (facets: System.ReadOnlySpan<int>) (centre: Point) (point: Point) : Place =
        let ray = point - centre
        let mutable found = { Sector = 0; Eta = Point.Zero; Xi = nan }
        let mutable s = 0

        while s < facets.Length do
            let loop = mesh.Loops.Span facets[s]

            let hit =
                if loop.Length = 4 || (mesh.Bulges.Length > 0 && mesh.Bulges[facets[s]].Length > 0) then
                    Facet.pierce (mesh.Facet(facets[s]).Moved(centre, 1.0)) ray
                else
                    // Cramer's rule for ray = ξ (corner + s alongS + t alongT).
                    let first = mesh.Points[loop[0]]
                    let corner, alongS = first - centre, mesh.Points[loop[1]] - first
                    let alongT = if loop.Length = 2 then Point(0.0, 0.0, 1.0) else mesh.Points[loop[2]] - first
                    let normal, moment = alongS.Cross alongT, corner.Cross ray
                    let inverse = 1.0 / ray.Dot normal
                    Point(inverse * alongT.Dot moment, -inverse * alongS.Dot moment, ray.Dot normal / corner.Dot normal)

            if hit.Z > 0.0 && Facet.overshoot loop.Length hit < -1e-9 then
                if hit.Z < 1.0 - 1e-9 then
                    found <- { Sector = s; Eta = Point(hit.X, (if mesh.Dim = 2 then 0.0 else hit.Y)); Xi = hit.Z }

                s <- facets.Length

            s <- s + 1

        found

    let cellBox (mesh: Mesh) (cell: int) : Box =
        let mutable box = Box.Empty

        for f in mesh.FacetsOf.Span cell do
            box <- box.Joined(Facet.box (mesh.Facet f))

        box

/// Finds the cell that holds a point.
[<Sealed>]
type internal Locator private (mesh: Mesh, tree: BoxTree) =
    /// The tree is built on first use, and kept in the mesh.
    static member Of(mesh: Mesh) : Locator =
        let isSame (a: obj) (b: obj) = obj.ReferenceEquals(a, b)

        match mesh.CellTree.Value with
        | Some(own, tree) when
            isSame own.Points mesh.Points
            && isSame own.FacetsOf.Items mesh.FacetsOf.Items
            && isSame own.Bulges mesh.Bulges
            ->
            Locator(mesh, tree)
        | _ ->
            let tree = BoxTree(Bulk.init Work.Default mesh.CellCount (Location.cellBox mesh))
            mesh.CellTree.Value <- Some(mesh, tree)
            Locator(mesh, tree)

    /// The cells whose boxes come within a distance of a point.
    member _.Near(point: Point, radius: float) : int[] =
        let found = ResizeArray<int>()
        tree.Near(point, radius, found.Add)
        found.ToArray()

    /// A cell whose box holds the point and that passes a test, or -1.
    member _.First(point: Point, test: int -> bool) : int = tree.First(point, test)

    /// The cell, or -1. A point may lie outside by the mesh's slack; beside a curved facet, which only approximates
    /// the true boundary, by a thousandth of the cell or a fiftieth of the bulge.
    member locator.Find(point: Point) : int = locator.FindAmong(point, fun _ -> true)

    member locator.FindAmong(point: Point, isWanted: int -> bool) : int =
        let mutable best = -1
        let mutable least = infinity

        // Between cells that are equally good, the same is chosen in a part of the mesh as in the whole.
        for cell in
            locator.Near(point, mesh.Slack)
            |> Array.filter isWanted
            |> Array.sortBy (fun cell -> Morton.key mesh.Extent mesh.Centres[cell]) do
            let facets = mesh.FacetsOf.Copy cell
            let place, miss = Location.inSectors mesh facets mesh.Centres[cell] point
            let beyond = (point - mesh.Centres[cell]).Length * (1.0 - 1.0 / max place.Xi 1.0)

            let bulge = Bulges.bound (mesh.Facet(facets[place.Sector]).Bulges)

            if
                miss < infinity
                && place.Xi < least
                && (beyond <= max mesh.Slack (0.02 * bulge) || (place.Xi < 1.001 && bulge > 0.0))
            then
                best <- cell
                least <- place.Xi

        best
