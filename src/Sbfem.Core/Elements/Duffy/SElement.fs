namespace Sbfem.Core

open Sbfem.Core.Meshes
open Sbfem.Core.Elements

/// The condition on a side face of an open S-element.
type SideFace =
    /// No flux or traction.
    | Free
    /// Held at zero.
    | Held

/// The cone from the scaling centre over one facet: a triangle, a tetrahedron or a pyramid.
[<Sealed>]
type Sector internal (facet: Facet, centre: Point) =
    /// The shape of its facet.
    member _.Shape: FacetShape = [| Segment; Triangle; Quadrilateral |][facet.Corners - 2]

    /// The corners of the facet.
    member _.Corners: Point list = List.init facet.Corners facet.Corner

    /// The Duffy map O + ξ (x_b(η) - O) of the paper's equation (1), for η = (X, Y) in the reference facet.
    member _.Map(xi: float, eta: Point) : Point = centre + xi * (facet.Frame(eta.X, eta.Y).At - centre)

    /// The absolute determinant of that map's Jacobian, equation (2).
    member _.Jacobian(xi: float, eta: Point) : float =
        pown xi (min 2 (facet.Corners - 1))
        * (InverseJacobian.Of(facet.Moved(centre, 1.0).Frame(eta.X, eta.Y))).Volume

/// A region that one point, its scaling centre, sees whole.
[<ReferenceEquality; NoComparison>]
type SElement =
    internal
        { Host: Mesh
          Region: Patch
          Kind: Extent
          HeldSides: Side[] }

    /// 2 or 3.
    member element.Dimension: int = element.Host.Dim
    /// The scaling centre, from which all rays start.
    member element.Centre: Point = element.Region.Centre
    /// Whether it is closed, open or an exterior.
    member element.Extent: Extent = element.Kind

    /// One sector for each facet.
    member element.Sectors: Sector list =
        [ for f in element.Region.Facets -> Sector(element.Host.Facet f, element.Centre) ]

/// Makes the geometry of single elements.
[<RequireQualifiedAccess; CompilationRepresentation(CompilationRepresentationFlags.ModuleSuffix)>]
module SElement =
    /// One cell of a mesh.
    let ofCell (mesh: Mesh) (cell: int) : SElement =
        mesh.RequireCell cell
        let facets = mesh.FacetsOf.Copy cell

        let region =
            { Centre = mesh.Centres[cell]
              IsExterior = false
              Cells = [| cell |]
              Facets = facets
              Behind = Array.create facets.Length cell
              Sides = [||]
              SideFacets = [||] }

        { Host = mesh; Region = region; Kind = Closed; HeldSides = [||] }

    let private single (points: Point seq) (add: Draft -> int) : Result<SElement, SbfemError> =
        Outcome.attempt (fun () ->
            let draft = Draft()
            Seq.iter (draft.AddPoint >> ignore) points
            add draft |> ignore
            let mesh = draft.Build(Work.Serial, Some false)

            if mesh.CellCount > 1 then
                Code.NotStarShaped.Fail
                    $"The cell near {mesh.Centroids[0]} is not star-shaped: no point sees all its facets. Make a mesh of it, which cuts it up."

            ofCell mesh 0)

    /// A star-shaped polygon, with its corners in either direction.
    let polygon (corners: Point seq) : Result<SElement, SbfemError> =
        single corners (fun draft -> draft.AddPolygon([| 0 .. draft.PointCount - 1 |], 0L))

    /// A star-shaped polyhedron. Each face lists positions in `points`, in either direction.
    let polyhedron (points: Point seq) (faces: #seq<int> seq) : Result<SElement, SbfemError> =
        single points (fun draft -> draft.AddPolyhedron(faces |> Seq.map Array.ofSeq |> Array.ofSeq, 0L))

    /// All cells of a mesh as one open S-element about a vertex. `sideAt` gets a point inside each side face.
    let openAt (centre: Point) (sideAt: Point -> SideFace) (mesh: Mesh) : Result<SElement, SbfemError> =
        Outcome.attempt (fun () ->
            match
                Patch.merge
                    mesh
                    (Patch.verticesAt mesh centre).[0]
                    [| 0 .. mesh.CellCount - 1 |]
                    (fun _ -> 1e-5)
                    (fun _ _ -> true)
                    (fun _ -> -1)
            with
            | Error cells ->
                Code.NotStarShaped.Fail
                    $"{centre} does not see all facets of {mesh.Describe cells[0]}. Choose another centre, or fewer cells."
            | Ok patch ->
                let isHeld (side: Side) = sideAt (mesh.Facet(side.Facet).Middle.At) = Held
                { Host = mesh; Region = patch; Kind = Open; HeldSides = Array.filter isHeld patch.Sides })

    /// The same element with every facet cut into `parts` in each direction.
    let split (parts: int) (element: SElement) : Result<SElement, SbfemError> =
        Outcome.attempt (fun () ->
            let mesh, each = (Subdivision.split element.Host parts).Mesh, pown parts (element.Dimension - 1)
            let children (f: int) = Array.init each (fun i -> f * each + i)

            let facets, sideFacets =
                Array.collect children element.Region.Facets, Array.collect children element.Region.SideFacets

            let sides = Patch.sides mesh facets sideFacets
            let isHeld (side: Side) = element.HeldSides |> Array.exists (fun old -> old.Facet = side.Facet / each)

            let region =
                { element.Region with
                    Facets = facets
                    Behind = Array.collect (Array.create each) element.Region.Behind
                    Sides = sides
                    SideFacets = sideFacets }

            { element with Host = mesh; Region = region; HeldSides = Array.filter isHeld sides })

    /// The same closed element with each edge bent to a parabola. `middleOf` gives its middle from its two ends, in either order.
    let bent (middleOf: Point -> Point -> Point) (element: SElement) : Result<SElement, SbfemError> =
        Outcome.attempt (fun () ->
            let mesh = element.Host

            let bulgesOf (f: int) =
                let corners = mesh.Loops.Copy f |> Array.map (Array.get mesh.Points)

                let ofEdge (e: int) =
                    let a, b = corners[e], corners[(e + 1) % corners.Length]

                    Facet.fit 2 2 (fun at ->
                        a + at.X * (b - a) + (4.0 * at.X * (1.0 - at.X)) * (middleOf a b - 0.5 * (a + b)))

                if corners.Length = 2 then
                    ofEdge 0
                else
                    Bulges.join corners.Length (Array.init corners.Length ofEdge) [||]

            let curved = { mesh.Reshaped with Bulges = Array.init mesh.FacetCount bulgesOf }

            let facets =
                Array.map2 (fun f cell -> curved.OutwardFacet(f, cell)) element.Region.Facets element.Region.Behind

            if not element.Kind.IsClosed || not (Kernel.depth (System.ReadOnlySpan facets) element.Centre > 0.0) then
                Code.NotStarShaped.Fail
                    "The element must be closed, and its centre must still see all its facets. Bend them less."

            { element with Host = curved })

    /// The unbounded region beyond the element's facets.
    let exterior (element: SElement) : SElement = { element with Kind = Exterior }
