namespace Sbfem.Core.Elements

open System
open Sbfem.Core
open Sbfem.Core.Meshes

/// Some functions, sampled in the cone from an apex over a facet. Along the rays they are polynomials on each of some
/// panels, and across them polynomials in each direction.
[<NoEquality; NoComparison>]
type internal Cone =
    {
        Facet: Facet
        Apex: Point
        /// The ends of the panels in ξ, ascending. A panel from 1 to 1 stands for the facet alone.
        Panels: float[]
        /// The nodes on each panel, and in each direction of the facet.
        Along: int
        Across: int
        /// By radius, then by place on the facet, then by function.
        Values: float[]
    }

module internal Cone =
    let private known = Memo<float[]>()

    /// Gauss–Lobatto points, drawn in a hair, since a function may jump at the ends.
    let nodes (count: int) : float[] =
        known.Get(
            count,
            fun () ->
                if count = 1 then
                    [| 0.5 |]
                else
                    Gauss.lobatto (count - 1) |> Array.map (fun x -> 1e-10 + (1.0 - 2e-10) * x)
        )

    let radii (panels: float[]) (along: int) : float[] =
        Array.pairwise panels |> Array.collect (fun (a, b) -> nodes along |> Array.map (fun x -> a + (b - a) * x))

    /// The places on a reference facet. A triangle is a square with one side collapsed.
    let places (corners: int) (across: int) : Point[] =
        [| for t in (if corners = 2 then [| 0.0 |] else nodes across) do
               for s in nodes across -> Point((if corners = 3 then s * (1.0 - t) else s), t) |]

    /// `values` gives all functions at the first point, then at the second, and so on.
    let sample
        (facet: Facet, apex: Point)
        (panels: float[])
        (along: int, across: int)
        (values: Point[] -> float[])
        : Cone =
        let rays = places facet.Corners across |> Array.map (fun at -> facet.Frame(at.X, at.Y).At - apex)
        let points = radii panels along |> Array.collect (fun xi -> rays |> Array.map (fun ray -> apex + xi * ray))

        { Facet = facet
          Apex = apex
          Panels = panels
          Along = along
          Across = across
          Values = values points }

    /// Each function's value, and its derivatives along ξ, s and t.
    let at (cone: Cone) (eta: Point) (xi: float) : float[] * Point[] =
        let corners, last = cone.Facet.Corners, cone.Panels.Length - 2
        let panel = max 0 (min last (Array.FindLastIndex(cone.Panels, fun start -> start <= xi)))
        let width = cone.Panels[panel + 1] - cone.Panels[panel]
        let t = if corners = 3 then min eta.Y (1.0 - 1e-8) else eta.Y
        let shrink = if corners = 3 then 1.0 / (1.0 - t) else 1.0
        let s = Math.Clamp(shrink * eta.X, -0.05, 1.05)

        let radial =
            Quadrature.lagrange (nodes cone.Along) (if width > 0.0 then (xi - cone.Panels[panel]) / width else 0.5)

        let first, second =
            Quadrature.lagrange (nodes cone.Across) s,
            (if corners = 2 then [| Point(1.0, 0.0) |] else Quadrature.lagrange (nodes cone.Across) t)

        let count = cone.Values.Length / ((last + 1) * radial.Length * first.Length * second.Length)
        let values, slopes = Array.zeroCreate count, Array.zeroCreate<Point> count
        let mutable next = panel * radial.Length * first.Length * second.Length * count

        for r in radial do
            for b in second do
                for a in first do
                    let alongS = shrink * r.X * a.Y * b.X

                    let slope =
                        Point(
                            (if width > 0.0 then r.Y * a.X * b.X / width else 0.0),
                            alongS,
                            r.X * a.X * b.Y + (if corners = 3 then s * alongS else 0.0)
                        )

                    for i in 0 .. count - 1 do
                        values[i] <- values[i] + r.X * a.X * b.X * cone.Values[next + i]
                        slopes[i] <- slopes[i] + cone.Values[next + i] * slope

                    next <- next + count

        values, slopes

    /// A point's place, as (s, t, ξ), and about how far it lies from the cone.
    let place (cone: Cone) (point: Point) : Point * float =
        let ray = point - cone.Apex

        let hit =
            if ray.Length = 0.0 then
                Point(0.3, (if cone.Facet.Corners = 2 then 0.0 else 0.3), 0.0)
            else
                Facet.pierce (cone.Facet.Moved(cone.Apex, 1.0)) ray

        let miss = max (Facet.overshoot cone.Facet.Corners hit) (max (hit.Z - 1.0) (cone.Panels[0] - hit.Z))
        hit, (if hit.Z >= 0.0 && not (Double.IsNaN miss) then miss * ray.Length else infinity)

/// Functions that are known from their samples in some cones.
[<Sealed>]
type internal ConeTable(cones: Cone[]) =
    let boxes =
        lazy
            (cones
             |> Array.map (fun cone ->
                 if cone.Panels[0] < 1.0 then (Facet.box cone.Facet).With cone.Apex else Facet.box cone.Facet))

    let tree = lazy (BoxTree boxes.Value)

    let rec nearest (point: Point) (radius: float) : Cone * Point =
        let near = ResizeArray<int>()
        tree.Value.Near(point, radius, near.Add)

        if near.Count = 0 then
            nearest point (10.0 * radius)
        else
            match
                near |> Seq.map (fun i -> i, Cone.place cones[i] point) |> Seq.minBy (fun (i, (_, miss)) -> miss, i)
            with
            | i, (hit, miss) when miss < infinity -> cones[i], hit
            | i, _ -> cones[i], Point(0.3, 0.3, 1.0)

    member _.Cones: Cone[] = cones

    /// The values in the cone that a point lies in, or nearest to.
    member _.At(point: Point) : float[] =
        if cones.Length = 0 || not point.IsFinite then
            Code.OutsideBody.Fail $"A function was asked for at {point}, where it does not apply."

        let cone, hit = nearest point (1e-9 * boxes.Value[0].Diameter + boxes.Value[0].Noise)
        fst (Cone.at cone hit (min hit.Z 1.05))

    /// The cones of some cells. `nodesIn` gives the nodes in each direction, and `values` is as in `Cone.sample`.
    static member OfCells
        (work: Work, mesh: Mesh, cells: int[], nodesIn: int -> int, values: int -> Point[] -> float[])
        : ConeTable =
        let ofCell (cell: int) =
            mesh.FacetsOf.Copy cell
            |> Array.map (fun f ->
                Cone.sample
                    (mesh.Facet f, mesh.Centres[cell])
                    [| 0.0; 1.0 |]
                    (nodesIn cell, nodesIn cell)
                    (values cell))

        ConeTable(
            Array.concat (work.Map(cells.Length, 16, fun first last -> Array.collect ofCell cells[first .. last - 1]))
        )

    /// As many nodes in each direction as a small mesh can afford, and enough for the order on a large one.
    static member NodesFor(order: int, cones: int, dimension: int) : int =
        max (order + 2) (min 14 (int ((1e5 / float (max 1 cones)) ** (1.0 / float dimension))))
