namespace Sbfem.Core

open Sbfem.Core.Meshes
open Sbfem.Core.Elements
open Sbfem.Core.Model
open Sbfem.Core.Solving
open Sbfem.Core.Formats

/// What a picture of a solution shows.
[<RequireQualifiedAccess>]
type Quantity =
    /// The value, or the length of the displacement.
    | Magnitude
    /// One component of the displacement.
    | Component of axis: int
    /// The length of the gradient, or the von Mises stress.
    | Intensity

/// What `Drawing.ofPart` shows.
[<RequireQualifiedAccess>]
type Shown =
    /// The solution itself, or the size of its flux or stress.
    | Usual of Quantity
    /// One component of the gradient, in diffusion.
    | Gradient of axis: int
    /// One component of the stress, by its two axes.
    | Stress of first: int * second: int
    /// The decimal logarithm of each cell's part of the estimated error.
    | Error

/// A corner of a polygon to draw.
[<Struct>]
type DrawnPoint =
    {
        /// Where it lies in the undeformed body.
        At: Point
        /// The quantity that is shown.
        Value: float
        /// How far the point has moved; zero in diffusion.
        Displacement: Point
    }

/// Convex polygons with values at their corners, and lines over them. The arrays are the caller's own.
[<NoEquality; NoComparison>]
type Drawing =
    {
        /// Each by its corners, in order.
        Polygons: DrawnPoint[][]
        /// For a mesh its facets. For a solution the boundary, cracks, the borders of materials, and sharp edges.
        Lines: DrawnPoint[][]
    }

/// Geometry for pictures, with no graphics in it.
[<RequireQualifiedAccess; CompilationRepresentation(CompilationRepresentationFlags.ModuleSuffix)>]
module Drawing =
    let private drawn (at: Point) : DrawnPoint = { At = at; Value = 0.0; Displacement = Point.Zero }

    /// The corners of a facet in order, with more points along it if it is curved.
    let facet (mesh: Mesh) (index: int) : Point[] =
        let own = mesh.Facet index
        let corners, steps = Facet.referenceCorners own.Corners, (if own.IsCurved then 6 else 1)

        Array.init (if own.Corners = 2 then steps + 1 else steps * own.Corners) (fun i ->
            let a, b = corners[i / steps % own.Corners], corners[(i / steps + 1) % own.Corners]
            let at = a + (float (i % steps) / float steps) * (b - a)
            own.Frame(at.X, at.Y).At)

    /// The unit normal in the middle of a boundary facet, which leaves the body.
    let outwardNormal (mesh: Mesh) (index: int) : Point =
        mesh.Sense(index, mesh.CellAt index) * mesh.Facet(index).Middle.Normal.Unit

    /// In 2D the sectors of every cell, in 3D the boundary facets. The value is the index of the cell, and of the facet.
    let ofMesh (mesh: Mesh) : Drawing =
        let marked (index: int) = Array.map (fun at -> { drawn at with Value = float index })

        if mesh.Dim = 2 then
            { Polygons =
                [| for cell in 0 .. mesh.CellCount - 1 do
                       for f in mesh.FacetsOf.Copy cell ->
                           marked cell (Array.append (facet mesh f) [| mesh.Centres[cell] |]) |]
              Lines = Array.init mesh.FacetCount (fun f -> marked f (facet mesh f)) }
        else
            { Polygons = mesh.BoundaryFacets() |> Array.map (fun f -> marked f (facet mesh f)); Lines = [||] }

    let private pointOf (shown: Shown) (physics: Physics) (part: TilePart) (i: int) : DrawnPoint =
        let slope (j: int) = float part.Derivatives[(if physics.IsElastic then 12 else 3) * i + j]

        let moved =
            if not physics.IsElastic then
                Point.Zero
            else
                Point(part.Values[3 * i], part.Values[3 * i + 1], part.Values[3 * i + 2])

        let value =
            match shown, physics with
            | Shown.Error, _ -> 0.0
            | Shown.Gradient axis, _ -> slope axis
            | Shown.Stress(first, second), _ -> slope (Anisotropy.indexOf first second)
            | Shown.Usual Quantity.Intensity, Diffusion -> Point(slope 0, slope 1, slope 2).Length
            | Shown.Usual Quantity.Intensity, _ ->
                { Xx = slope 0; Yy = slope 1; Zz = slope 2; Xy = slope 3; Yz = slope 4; Xz = slope 5 }.VonMises
            | _, Diffusion -> part.Values[i]
            | Shown.Usual(Quantity.Component axis), _ -> moved[axis]
            | Shown.Usual Quantity.Magnitude, _ -> moved.Length

        { At = part.Points[i]; Value = value; Displacement = moved }

    /// Each tile's corners, with its cell.
    let private tiles (part: TilePart) : (int * int[]) seq =
        Seq.init part.Ends.Count (fun t ->
            let first = if t = 0 then 0 else part.Ends[t - 1]
            part.Cells[t], part.Corners.GetRange(first, part.Ends[t] - first).ToArray())

    /// The tiles of the open elements, and of the wanted cells that reach into the window.
    let private parts (solution: Solution) (window: Box option) (wanted: int -> bool) : TilePart[] =
        let mesh = solution.Approximation.Setup.Mesh

        if solution.Approximation.Processes.Ranks > 1 then
            Code.NeedsWholeMesh.Fail
                "Pictures need the whole solution in one process. Write a .pvtu file, and open that in ParaView."

        let isSeen =
            Array.init mesh.CellCount (fun cell ->
                window |> Option.forall (fun box -> box.Meets(Location.cellBox mesh cell)))

        let facets =
            float mesh.FacetsOf.Items.Length * float (1 + (Array.filter id isSeen).Length) / float mesh.CellCount

        let fine = if mesh.Dim = 2 then min 12.0 (sqrt (1e5 / facets)) else min 6.0 (System.Math.Cbrt(1e6 / facets))
        let affordable = (Limits.memory () / (100.0 * float mesh.FacetsOf.Items.Length)) ** (1.0 / float mesh.Dim)

        solution.Approximation.Tiles(
            solution.Work,
            max 1 (int (min fine affordable)),
            true,
            fun cell -> isSeen[cell] && wanted cell
        )

    let private collect
        (shown: Shown)
        (solution: Solution)
        (all: TilePart[])
        (pick: TilePart -> (int * int[]) seq)
        : DrawnPoint[][] =
        let physics = solution.Approximation.Given.Physics

        // Five decades below the largest, a cell's error is of no interest.
        let least = lazy (max 1e-20 (1e-5 * Array.max (solution.Estimate.Value.Indicators())))

        let polygon (part: TilePart) (cell: int, corners: int[]) =
            let points = Array.map (pointOf shown physics part) corners

            if shown.IsError then
                points
                |> Array.map (fun p ->
                    { drawn p.At with Value = log10 (max least.Value (solution.Estimate.Value.Indicator cell)) })
            else
                points

        all |> Array.collect (fun part -> pick part |> Seq.map (polygon part) |> Array.ofSeq)

    let private skin (mesh: Mesh) (isWanted: int -> bool) (part: TilePart) : (int * int[]) seq =
        part.Skin |> Seq.filter (fst >> isWanted) |> Seq.map (fun (f, corners) -> mesh.CellAt f, corners)

    /// The lines of a surface that a page draws too, as two of a part's points each.
    let private sharpEdges (solution: Solution) (all: TilePart[]) : (TilePart * int)[][] =
        let setup = solution.Approximation.Setup

        let layer, targets =
            TileJoining.join
                setup.Mesh
                (LayerOf.Facets setup.Mesh.IsBoundary)
                (fun a b -> setup.Materials.Alike(a, b))
                all

        let sources = Array.zeroCreate layer.Points.Length

        for part, own in Array.zip all targets do
            own |> Array.iteri (fun i target -> if target >= 0 then sources[target] <- part, i)

        (SampledLayer.lines solution layer).Outline |> Array.map (Array.get sources) |> Array.chunkBySize 2

    /// The whole body in 2D, and its surface in 3D.
    let private whole (shown: Shown) (window: Box option) (solution: Solution) : Drawing =
        let setup = solution.Approximation.Setup
        let mesh = setup.Mesh

        let all =
            parts solution window (fun cell -> mesh.Dim = 2 || Array.exists mesh.IsBoundary (mesh.FacetsOf.Copy cell))

        if mesh.Dim = 2 then
            { Polygons = collect shown solution all tiles
              Lines = collect shown solution all (skin mesh (SampledLayer.isBorder setup)) }
        else
            let placed (part: TilePart, i: int) =
                if shown.IsError then drawn part.Points[i] else pointOf shown setup.Physics part i

            { Polygons = collect shown solution all (skin mesh mesh.IsBoundary)
              Lines = sharpEdges solution all |> Array.map (Array.map placed) }

    let private slice (shown: Shown) (window: Box option) (axis: int) (level: float) (solution: Solution) : Drawing =
        let mesh = solution.Approximation.Setup.Mesh
        let low, high = mesh.Extent.Min[axis], mesh.Extent.Max[axis]

        if mesh.Dim = 2 || not (level >= low && level <= high) then
            Code.InvalidValue.Fail
                $"A slice needs a 3D body and a level inside it, from {Show.number low} to {Show.number high}."

        // Moved slightly toward the middle, so that the plane holds no facet.
        let plane = level + System.Math.CopySign(1e-7 * (high - low), low + high - 2.0 * level)
        let straddles (box: Box) = box.Min[axis] <= plane && plane <= box.Max[axis]

        let kinds =
            [| CellKinds.tetrahedron; CellKinds.pyramid; CellKinds.wedge; CellKinds.wedge; CellKinds.hexahedron |]

        let crossings (corners: DrawnPoint[]) (edges: (int * int)[]) =
            [| for i, j in edges do
                   let a, b = corners[i], corners[j]
                   let t = (plane - a.At[axis]) / (b.At[axis] - a.At[axis])

                   if t >= 0.0 && t < 1.0 then
                       { At = a.At + t * (b.At - a.At)
                         Value = a.Value + t * (b.Value - a.Value)
                         Displacement = a.Displacement + t * (b.Displacement - a.Displacement) } |]

        let section (corners: DrawnPoint[]) =
            let found =
                crossings
                    corners
                    (kinds[corners.Length - 4].Faces |> Array.collect Soup.edges |> Array.filter (fun (i, j) -> i < j))

            let middle = if found.Length = 0 then Point.Zero else Polygons.mean (found |> Array.map _.At)
            found |> Array.sortBy (fun p -> atan2 (p.At - middle).[(axis + 1) % 3] (p.At - middle).[(axis + 2) % 3])

        let all = parts solution window (Location.cellBox mesh >> straddles)

        let cut (pick: TilePart -> (int * int[]) seq) (across: DrawnPoint[] -> DrawnPoint[]) (least: int) =
            collect shown solution all pick |> Array.map across |> Array.filter (fun p -> p.Length >= least)

        { Polygons = cut tiles section 3
          Lines =
            cut
                (skin mesh (SampledLayer.isBorder solution.Approximation.Setup))
                (fun corners -> crossings corners (Soup.edges [| 0 .. corners.Length - 1 |]))
                2 }

    /// Draws a plane body, the surface of a solid, or the cut through a solid at an axis and a level. A window keeps only
    /// the cells that reach into it.
    let ofPart
        (shown: Shown)
        (cut: (int * float) option)
        (window: Box option)
        (solution: Solution)
        : Result<Drawing, SbfemError> =
        Outcome.attempt (fun () ->
            let setup = solution.Approximation.Setup
            let isAxis (axis: int) = axis >= 0 && axis < 3

            match shown with
            | Shown.Error when solution.Estimate.IsNone ->
                Code.InvalidValue.Fail
                    "The error can be shown only if it was estimated. Ask for an estimate or an accuracy."
            | Shown.Gradient axis when setup.Physics.IsElastic || not (isAxis axis) ->
                Code.WrongPhysics.Fail "A gradient along x, y or z can be shown in diffusion only."
            | Shown.Stress(first, second) when not (setup.Physics.IsElastic && isAxis first && isAxis second) ->
                Code.WrongPhysics.Fail
                    "A stress can be shown in elasticity only. Show the magnitude, the intensity, or the gradient along x, y or z."
            | _ -> ()

            match cut with
            | Some(axis, level) -> slice shown window axis level solution
            | None -> whole shown window solution)

    /// The points at which a solution's gradient or stress may be unbounded.
    let singularPoints (solution: Solution) : Point[] =
        let period = solution.Approximation.Given.Period

        Array.append solution.Approximation.SingularPoints (Sites.allPoints solution.Approximation.Given.Spots)
        |> Array.collect (fun at -> if period.SidesAt at = 0 then [| at |] else period.Repeated at)
