namespace Sbfem.Core.Meshes

open Sbfem.Core

/// Lengths, areas and volumes.
module internal Measures =
    let private rules = Memo<Point[] * float[]>()

    /// The integral over a reference facet of a function of the facet's frame, with n Gauss points in each direction.
    let inline private integrate (n: int) (facet: Facet) ([<InlineIfLambda>] integrand: Frame -> float) : float =
        let corners = facet.Corners
        let points, weights = rules.Get(8 * n + corners, fun () -> Facet.quadrature corners (Gauss.legendre n))
        let mutable sum = 0.0

        for q in 0 .. points.Length - 1 do
            sum <- sum + weights[q] * integrand (facet.Frame(points[q].X, points[q].Y))

        sum

    let private referenceMeasure (facet: Facet) : float = if facet.Corners = 3 then 0.5 else 1.0

    /// The length or area of a facet.
    let facet (mesh: Mesh) (f: int) : float =
        let own = mesh.Facet f

        if own.IsAffine then
            own.Middle.Normal.Length * referenceMeasure own
        else
            // The integrand is the root of a polynomial that a slight bulge hardly changes.
            let isSlight = own.IsCurved && own.Corners = 3 && Bulges.bound own.Bulges < 0.04 * own.Width

            integrate (own.Degree + (if isSlight then 3 else 6)) own _.Normal.Length

    /// The area that a plane facet sweeps about the y axis.
    let turnedFacet (mesh: Mesh) (f: int) : float =
        System.Math.Tau
        * integrate (mesh.Facet(f).Degree + 6) (mesh.Facet f) (fun frame -> frame.At.X * frame.Normal.Length)

    /// The volume that a plane mesh sweeps about the y axis, as π ∮ x² n_x.
    let turnedBody (mesh: Mesh) : float =
        mesh.OwnBoundaryFacets()
        |> Array.sumBy (fun f ->
            let own = mesh.OutwardFacet(f, mesh.CellAt f)
            System.Math.PI * integrate (2 * own.Degree + 1) own (fun frame -> frame.At.X * frame.At.X * frame.Normal.X))
        |> mesh.Whole.Total

    /// ∫ (x - apex) · n over a facet of a cell: d times the measure of the cone.
    let private cone (mesh: Mesh) (apex: Point) (cell: int) (f: int) : float =
        let own = mesh.Facet f

        mesh.Sense(f, cell)
        * if own.IsCurved || own.Corners = 2 then
              integrate (own.Degree + (if own.IsCurved then 3 else 0)) (own.Moved(apex, 1.0)) (fun frame ->
                  frame.Normal.Dot frame.At)
          else
              // Exact for a triangle, whose last corner is repeated, and for a twisted quadrilateral.
              0.125
              * (own.C - own.A)
                  .Cross(own.D - own.B)
                  .Dot((own.A - apex) + (own.B - apex) + (own.C - apex) + (own.D - apex))

    let cell (mesh: Mesh) (index: int) : float =
        let mutable sum = 0.0

        for f in mesh.FacetsOf.Span index do
            sum <- sum + cone mesh mesh.Centres[index] index f

        sum / float mesh.Dim

    /// What a part's own facets add to the area or volume.
    let ownBody (mesh: Mesh) : float =
        Array.sumBy (fun f -> cone mesh mesh.Extent.Middle (mesh.CellAt f) f) (mesh.OwnBoundaryFacets())
        / float mesh.Dim

    /// What the owned facets add to the perimeter or the surface area.
    let ownBoundary (mesh: Mesh) : float = mesh.OwnBoundaryFacets() |> Array.sumBy (facet mesh)

    let body (mesh: Mesh) : float =
        mesh.Naming.Part |> Option.map _.Measure |> Option.defaultWith (fun () -> ownBody mesh)

    let boundary (mesh: Mesh) : float =
        mesh.Naming.Part |> Option.map _.BoundaryMeasure |> Option.defaultWith (fun () -> ownBoundary mesh)

    /// Points on a cell's facets, each with its outward normal times its area.
    let ruleOnFacets (mesh: Mesh) (rule: Rule) (index: int) : (Point * Point)[] =
        [| for f in mesh.FacetsOf.Copy index do
               let own = mesh.Facet f

               for at, weight in Facet.quadrature own.Corners rule ||> Array.zip ->
                   let frame = own.Frame(at.X, at.Y)
                   frame.At, (mesh.Sense(f, index) * weight) * frame.Normal |]

    /// Points in a cell, with their volumes.
    let ruleInCell (mesh: Mesh) (rule: Rule) (index: int) : (Point * float)[] =
        let centre = mesh.Centres[index]

        [| for rim, area in ruleOnFacets mesh rule index do
               for xi, weight in Array.zip rule.At rule.Weights ->
                   centre + xi * (rim - centre), weight * pown xi (mesh.Dim - 1) * area.Dot(rim - centre) |]
