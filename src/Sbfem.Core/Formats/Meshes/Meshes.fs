namespace Sbfem.Core

open Sbfem.Core.Meshes
open Sbfem.Core.Formats

/// How well a cell's scaling centre sees its facets.
type CellQuality =
    {
        /// The cell's number in its file, or its index.
        Label: int64
        /// The cell's scaling centre.
        Centre: Point
        /// The least distance from the centre to a facet's plane, over the greatest to a corner: 0.71 for a square.
        Quality: float
    }

/// Ways to make, change, examine and save meshes.
[<RequireQualifiedAccess; CompilationRepresentation(CompilationRepresentationFlags.ModuleSuffix)>]
module Mesh =
    /// Reads and mends a mesh file. `merge` joins coincident points, or keeps them apart; with None they are joined
    /// only if every cell has its own.
    let loadWith (settings: Settings) (merge: bool option) (path: string) : Result<Mesh, SbfemError> =
        Outcome.attempt (fun () -> MeshFile.read settings.Work { MeshOptions.usual with Merge = merge } path)

    /// Reads a mesh file in any of the formats of docs/formats.md.
    let load (path: string) : Result<Mesh, SbfemError> = loadWith Settings.Default None path

    /// Meshes an image, a DXF drawing, or with Gmsh a STEP, IGES, BREP or STL model. A mesh file is read as by `loadWith`.
    let import (settings: Settings) (options: MeshOptions) (path: string) : Result<Mesh, SbfemError> =
        Outcome.attempt (fun () -> MeshFile.read settings.Work options path)

    /// Meshes an array as an image, with a group of cells for each value. `counts` are those along x, y and perhaps z.
    /// `valueAt` gives the value at an index, in which x runs fastest and the first row of each layer is its top one.
    let ofPixels
        (settings: Settings)
        (options: MeshOptions)
        (counts: int seq)
        (valueAt: int -> float)
        : Result<Mesh, SbfemError> =
        Outcome.attempt (fun () ->
            let size = Array.ofSeq counts
            Raster.requireRoom size 1 |> ignore
            ImageMesh.build settings.Work options { Raster.upright size valueAt with Size = size })

    /// Meshes what is left when the shapes are laid over each other in order.
    let ofShapesWith (settings: Settings) (options: MeshOptions) (shapes: Shape seq) : Result<Mesh, SbfemError> =
        Outcome.attempt (fun () -> ShapeMesher.mesh settings.Work options (Array.ofSeq shapes))

    /// Meshes shapes with the usual options, as in
    /// `Mesh.ofShapes [ Shape.box (Point(0, 0)) (Point(4, 1)); Shape.circle (Point(1, 0.5)) 0.25 |> Shape.asHole ]`.
    let ofShapes (shapes: Shape seq) : Result<Mesh, SbfemError> = ofShapesWith Settings.Default MeshOptions.usual shapes

    /// Equal rectangles or bricks between two corners, each given by two or three coordinates.
    let grid (min: float seq) (max: float seq) (cells: int seq) : Result<Mesh, SbfemError> =
        Outcome.attempt (fun () -> Grid.build Work.Default (Array.ofSeq min) (Array.ofSeq max) (Array.ofSeq cells))

    /// Voronoi cells of random seeds in a box, after ten steps of Lloyd's relaxation.
    let voronoi (min: float seq) (max: float seq) (cells: int) (seed: int) : Result<Mesh, SbfemError> =
        Outcome.attempt (fun () -> Voronoi.build Work.Default (Array.ofSeq min) (Array.ofSeq max) cells seed)

    /// A balanced quadtree or octree whose cells are no wider than `size` at their centre and corners.
    let tree (min: float seq) (max: float seq) (size: Field) : Result<Mesh, SbfemError> =
        Outcome.attempt (fun () ->
            let low = Array.ofSeq min
            Tree(Work.Default, Grid.box low (Array.ofSeq max), low.Length, size, None).Build())

    let private ofCells
        (points: Point seq)
        (cells: 'Cell seq)
        (add: Draft -> 'Cell -> int64 -> int)
        : Result<Mesh, SbfemError> =
        Outcome.attempt (fun () ->
            let draft = Draft()
            Seq.iter (draft.AddPoint >> ignore) points
            let given = Array.ofSeq cells
            if given.Length = 0 then Code.NoCells.Fail "There are no cells. Give at least one."
            given |> Array.iteri (fun i cell -> add draft cell (int64 i) |> ignore)
            let mesh = Editing.numberedAsSource (draft.Build(Work.Default, None))

            match Seq.init mesh.SourceCellCount id |> Seq.tryFind (fun cell -> mesh.Source[cell] <> cell) with
            | None -> mesh
            | Some gap ->
                let note =
                    Code.CellsDropped.Warn
                        $"Cell {gap} was dropped, so the indices of later cells have moved. To group cells by their places in your list, make a source cell group."

                { mesh with Notes = mesh.Notes @ [ note ] })

    /// Each polygon lists positions in `points`. The mesh is mended as one from a file would be.
    let ofPolygons (points: Point seq) (polygons: #seq<int> seq) : Result<Mesh, SbfemError> =
        ofCells points polygons (fun draft corners label -> draft.AddPolygon(Array.ofSeq corners, label))

    /// Each polyhedron lists its faces, and each face positions in `points`.
    let ofPolyhedra (points: Point seq) (polyhedra: #seq<#seq<int>> seq) : Result<Mesh, SbfemError> =
        ofCells points polyhedra (fun draft faces label ->
            draft.AddPolyhedron(faces |> Seq.map Array.ofSeq |> Array.ofSeq, label))

    /// Each solid lists its corners as Gmsh and VTK do: 4 for a tetrahedron, 5 a pyramid, 6 a wedge, 8 a hexahedron.
    let ofSolids (points: Point seq) (solids: #seq<int> seq) : Result<Mesh, SbfemError> =
        ofCells points solids (fun draft given label ->
            let corners = Array.ofSeq given

            match
                [ CellKinds.tetrahedron; CellKinds.pyramid; CellKinds.wedge; CellKinds.hexahedron ]
                |> List.tryFind (fun kind -> kind.Corners = corners.Length)
            with
            | Some kind -> draft.Add(CellKinds.linear kind, System.ReadOnlySpan corners, label)
            | None ->
                Code.InvalidCell.Fail
                    $"Cell {label} has {corners.Length} corners. Give 4, 5, 6 or 8, or give it as a polyhedron.")

    let private together (mesh: Mesh) (compute: unit -> 'T) : Result<'T, SbfemError> =
        Outcome.attempt (fun () -> mesh.Whole.Collectively compute)

    let private onWhole (what: string) (mesh: Mesh) (compute: unit -> 'T) : Result<'T, SbfemError> =
        Outcome.attempt (fun () ->
            mesh.RequireWhole what
            compute ())

    /// Joins coincident points, which closes cracks.
    let merge (mesh: Mesh) : Result<Mesh, SbfemError> =
        onWhole "Merging" mesh (fun () ->
            Topology.repair
                Work.Default
                { Soup.ofMesh mesh with
                    Notes = mesh.Notes |> List.filter (fun note -> note.Code <> Code.NotJoined) }
                (Some true)
                Rounding.exact
            |> Editing.numberedAsSource)

    /// The mesh without some of its cells.
    let remove (cells: Selection) (mesh: Mesh) : Result<Mesh, SbfemError> =
        together mesh (fun () ->
            let chosen = Selection.cells mesh cells

            if mesh.IsPart then
                Partition.without Work.Default chosen mesh
            else
                // What is removed is no part of a periodic cell.
                (Editing.remove { mesh with Naming = { mesh.Naming with Drawn = None } } chosen).Mesh)

    /// Opens a crack along the selected inner facets.
    let cutAlong (facets: Selection) (mesh: Mesh) : Result<Mesh, SbfemError> =
        together mesh (fun () ->
            Partition.renewed Work.Default (Editing.cut mesh (Selection.innerFacets mesh facets)).Mesh)

    /// Opens a crack along the inner facets whose centre meets the condition.
    let cut (along: Condition) (mesh: Mesh) : Result<Mesh, SbfemError> = cutAlong (Selection.Where along) mesh

    /// Cuts every facet into so many parts in each direction. The cells stay as they are.
    let split (parts: int) (mesh: Mesh) : Result<Mesh, SbfemError> =
        onWhole "Splitting" mesh (fun () -> if parts = 1 then mesh else (Subdivision.split mesh parts).Mesh)

    /// Cuts every cell into one piece for each of its vertices, which about halves the cell size.
    let refine (mesh: Mesh) : Result<Mesh, SbfemError> =
        onWhole "Refining" mesh (fun () -> (Subdivision.refine Work.Default mesh).Mesh)

    /// Cuts the cells with these indices to half their size, and such neighbours as would get too many facets. Curves
    /// are followed. Groups and conditions on position select what they did before, so a problem stays the same.
    let refineCells (cells: int seq) (mesh: Mesh) : Result<Mesh, SbfemError> =
        onWhole "Refining" mesh (fun () -> Refinement.ofCells Work.Default (Array.ofSeq cells) mesh)

    /// The indices of the selected cells.
    let selectCells (cells: Selection) (mesh: Mesh) : Result<int[], SbfemError> =
        together mesh (fun () -> Selection.cells mesh cells)

    /// The indices of the selected facets. A condition alone picks among those of the boundary.
    let selectFacets (facets: Selection) (mesh: Mesh) : Result<int[], SbfemError> =
        together mesh (fun () -> Selection.facets mesh facets)

    /// Here and for facets, a name that only stood for another group is taken over, and not added to.
    let private withSources (name: string) (sources: int[]) (mesh: Mesh) : Mesh =
        let same, others = mesh.Naming.CellGroups |> List.partition (fst >> (=) name)
        let kept = if mesh.Naming.Unlisted.Contains(GroupKind.Cells, name) then [] else List.map snd same

        { mesh with
            Naming =
                { mesh.Naming with
                    CellGroups = others @ [ name, Array.concat (sources :: kept) ]
                    Unlisted = mesh.Naming.Unlisted.Remove(GroupKind.Cells, name) } }

    /// Adds the cells with these indices to a group. In a mesh from your own lists, a cell's index is its place in
    /// them, and stands for all its pieces if it was cut up.
    let withCellGroup (name: string) (cells: int seq) (mesh: Mesh) : Result<Mesh, SbfemError> =
        Outcome.attempt (fun () ->
            let indices = Array.ofSeq cells
            Array.iter mesh.RequireCell indices
            withSources name (Array.map (Array.get mesh.Source) indices) mesh)

    /// Each cell's number in its source: its place in your list, or its number in its file. Repairs and edits keep it.
    let sourceNumbers (mesh: Mesh) : int64[] = Array.map mesh.Naming.Label mesh.Source

    /// Adds the cells with these source numbers to a group; see `sourceNumbers`. The number of a repeated cell stands
    /// for the one that was kept. Cells that were removed, or had no area or volume, are passed over.
    let withSourceCellGroup (name: string) (numbers: int64 seq) (mesh: Mesh) : Result<Mesh, SbfemError> =
        let wanted = System.Collections.Generic.HashSet numbers

        match Seq.except mesh.AllLabels wanted |> Seq.tryHead with
        | Some unknown ->
            Error(
                Code.InvalidValue.Error
                    $"The group {Show.quoted name}: no cell has the number {unknown}. Give the numbers that the mesh's source used."
            )
        | None ->
            for dropped, kept in mesh.Naming.Repeats do
                if wanted.Contains dropped then wanted.Add kept |> ignore

            Ok(
                withSources
                    name
                    (mesh.Source |> Array.filter (mesh.Naming.Label >> wanted.Contains) |> Array.distinct)
                    mesh
            )

    /// The vertices, as a new array.
    let points (mesh: Mesh) : Point[] = Array.copy mesh.Points

    /// Each cell's vertices, as positions in `points`. A polygon's run counter-clockwise, and a tetrahedron's or a
    /// hexahedron's are in the order of Gmsh and VTK. Other polyhedra have no order; use their facets.
    let cellVertices (mesh: Mesh) : int[][] =
        Array.init mesh.CellCount (fun cell ->
            let loops = mesh.FacetsOf.Copy cell |> Array.map (fun f -> mesh.OutwardLoop(f, cell))

            if mesh.Dim = 2 then
                Array.concat (CuttingUp.loopsOf (Array.collect Soup.edges loops))
            else
                CellKinds.standardCorners mesh cell
                |> Option.defaultWith (fun () -> Array.distinct (Array.concat loops)))

    let private withFacets (name: string) (mesh: Mesh) (chosen: int[]) : Mesh =
        let isAlias, tags = mesh.Naming.Unlisted.Contains(GroupKind.Facets, name), Array.copy mesh.Tags
        let known = mesh.Naming.TagGroups |> Array.map (List.filter (fun other -> not (isAlias && other = name)))
        let changed = chosen |> Array.map (Array.get mesh.Tags) |> Array.distinct
        let added = changed |> Array.map (fun tag -> name :: (if tag < 0 then [] else known[tag]))
        chosen |> Array.iter (fun f -> tags[f] <- known.Length + System.Array.IndexOf(changed, mesh.Tags[f]))

        { mesh with
            Tags = tags
            Naming =
                { mesh.Naming with
                    TagGroups = Array.append known added
                    Unlisted = mesh.Naming.Unlisted.Remove(GroupKind.Facets, name) } }

    /// Adds the selected facets to a group. A condition alone picks among those of the boundary.
    let withFacetGroup (name: string) (facets: Selection) (mesh: Mesh) : Result<Mesh, SbfemError> =
        selectFacets facets mesh |> Result.map (withFacets name mesh)

    /// Adds the selected facets inside the body to a group, which can then be held, loaded or cut along.
    let withInnerFacetGroup (name: string) (facets: Selection) (mesh: Mesh) : Result<Mesh, SbfemError> =
        together mesh (fun () -> withFacets name mesh (Selection.innerFacets mesh facets))

    /// Each group of cells, with the number of source cells that it still holds.
    let cellGroupSizes (mesh: Mesh) : (string * int) list =
        let present = System.Collections.Generic.HashSet mesh.Source

        mesh.Naming.CellGroups
        |> List.filter (fun (name, _) -> not (mesh.Naming.Unlisted.Contains(GroupKind.Cells, name)))
        |> List.map (fun (name, cells) -> name, (cells |> Array.distinct |> Array.filter present.Contains).Length)

    /// The numbered faces of a CAD model, each with its kind, area, centre and radius. Other meshes have none.
    let faces (mesh: Mesh) : CadFace list = FaceShapes.ofModel mesh

    /// Each group of facets that holds any, with their number.
    let facetGroupSizes (mesh: Mesh) : (string * int) list =
        let tagged = Groups.taggedFacets mesh

        Selection.facetGroups mesh
        |> List.map (fun name ->
            name, (if tagged.ContainsKey name then tagged[name].Count else (Groups.facets mesh name).Length))
        |> List.filter (fun (_, count) -> count > 0)

    /// Each group of edges of a 3D mesh, with their number.
    let edgeGroupSizes (mesh: Mesh) : (string * int) list =
        [ for name, edges in mesh.Naming.EdgeGroups do
              if not (mesh.Naming.Unlisted.Contains(GroupKind.Edges, name)) then name, edges.Length ]

    /// Each group of points, with their number.
    let pointGroupSizes (mesh: Mesh) : (string * int) list =
        [ for name, points in mesh.Naming.PointGroups do
              if not (mesh.Naming.Unlisted.Contains(GroupKind.Points, name)) then name, points.Length ]

    /// The two ends of each edge in a group, as the mesh's file gave them.
    let edgesOfGroup (name: string) (mesh: Mesh) : Result<(Point * Point)[], SbfemError> =
        Outcome.attempt (fun () -> Groups.membersOf mesh.Naming.EdgeGroups (Groups.resolve mesh GroupKind.Edges name))

    /// The points of a group or a node set, as the mesh's file gave them. They need not be vertices.
    let pointsOfGroup (name: string) (mesh: Mesh) : Result<Point[], SbfemError> =
        Outcome.attempt (fun () -> Groups.membersOf mesh.Naming.PointGroups (Groups.resolve mesh GroupKind.Points name))

    /// The area or volume.
    let measure (mesh: Mesh) : float = Measures.body mesh

    /// The perimeter or surface. Both faces of a crack count.
    let boundaryMeasure (mesh: Mesh) : float = Measures.boundary mesh

    /// The number of parts that share no facet with each other.
    let pieceCount (mesh: Mesh) : int = snd (Partition.pieces mesh)

    /// A field with one value for each cell, for a material or a load. It has a copy of the values.
    let perCell (values: float seq) (mesh: Mesh) : Result<Field, SbfemError> =
        Outcome.attempt (fun () -> CellFields.create mesh (Array.ofSeq values))

    /// The cell that holds a point.
    let locate (point: Point) (mesh: Mesh) : int option =
        match (Locator.Of mesh).Find point with
        | -1 when mesh.Naming.IsTetrahedral ->
            let roots = (Untangling.tetrahedra Work.Serial mesh (Untangling.byTags mesh)).Roots
            RootLocator(roots, mesh.Slack).Find(point, 0.0) |> Option.map (fun place -> roots[place.Tet].Cell)
        | -1 -> None
        | cell -> Some cell

    /// So many cells of the lowest quality, the worst first.
    let worstCells (count: int) (mesh: Mesh) : CellQuality list =
        let quality (cell: int) =
            let height (f: int) =
                abs (mesh.Facet(f).Middle.Normal.Unit.Dot(mesh.Facet(f).Middle.At - mesh.Centres[cell]))

            (mesh.FacetsOf.Copy cell |> Array.map height |> Array.min)
            / mesh.Reach(mesh.FacetsOf.Span cell, mesh.Centres[cell])

        Array.init mesh.CellCount (fun cell ->
            { Label = mesh.Naming.Label mesh.Source[cell]; Centre = mesh.Centres[cell]; Quality = quality cell })
        |> Seq.sortBy _.Quality
        |> Seq.truncate count
        |> List.ofSeq

    /// Writes a .vtu file that reads back with its groups and curves.
    let save (path: string) (mesh: Mesh) : Result<unit, SbfemError> =
        Outcome.attempt (fun () -> MeshWriter.write mesh path)

    /// Writes a .pvtu file, and beside it so many .vtu pieces, which several processes can read one each.
    let saveInParts (settings: Settings) (parts: int) (path: string) (mesh: Mesh) : Result<unit, SbfemError> =
        Outcome.attempt (fun () -> MeshWriter.writeParts settings.Work mesh parts path)

    /// Makes a mesh in parts if the solver of the settings can use that, and else whole.
    let private inParts (settings: Settings) (make: Division option -> Mesh) : Result<Mesh, SbfemError> =
        let processes = settings.Processes

        Outcome.attempt (fun () ->
            processes.Collectively(fun () ->
                let division = Division.Among(processes, [||])

                match make division, division with
                | whole, Some own when not whole.IsPart -> Partition.ofWhole settings.Work own whole
                | mesh, _ -> mesh))

    /// `import` for the processes of the settings' solver, which all call it: each gets its part. An image or a .pvtu is
    /// never meshed whole.
    let importPart (settings: Settings) (options: MeshOptions) (path: string) : Result<Mesh, SbfemError> =
        inParts settings (fun division -> MeshFile.read settings.Work { options with Division = division } path)

    /// This process's part of the mesh that `grid` makes.
    let gridPart (settings: Settings) (min: float seq) (max: float seq) (cells: int seq) : Result<Mesh, SbfemError> =
        inParts settings (fun division ->
            Grid.create settings.Work division (Array.ofSeq min) (Array.ofSeq max) (Array.ofSeq cells))

    /// This process's part of the mesh that `tree` makes.
    let treePart (settings: Settings) (min: float seq) (max: float seq) (size: Field) : Result<Mesh, SbfemError> =
        let low = Array.ofSeq min

        inParts settings (fun division ->
            Tree(settings.Work, Grid.box low (Array.ofSeq max), low.Length, size, division).Build())

    /// The same for a mesh that every process has whole.
    let part (settings: Settings) (mesh: Mesh) : Result<Mesh, SbfemError> = inParts settings (fun _ -> mesh)
