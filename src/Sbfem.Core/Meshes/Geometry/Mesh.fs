namespace Sbfem.Core

open System
open Sbfem.Core.Meshes

/// What a group holds. Each kind has its own names.
[<RequireQualifiedAccess>]
type internal GroupKind =
    | Cells
    | Facets
    | Edges
    | Points

/// How a mesh is one process's part of a larger one. It holds the process's own cells, and some layers of ghosts about them,
/// which are copies of other processes' cells. The arrays have an entry for each source cell.
[<NoEquality; NoComparison>]
type internal MeshPart =
    {
        Processes: Communicator
        RankOf: int[]
        /// The same on every process, and different for every source cell of the whole.
        Ids: int64[]
        /// Whether it is in the outermost layer, so that a facet with no cell beyond it need not lie on the boundary.
        IsAtOuterGhosts: bool[]
        /// The axes along which the layers go on at the opposite side.
        Periodic: int[]
        /// The balls about singular points of which it holds every cell.
        SingularBalls: (Point * float)[]
        /// The box, the counts and the measures are those of the whole mesh.
        Extent: Box
        Cells: int64
        SourceCells: int64
        Measure: float
        BoundaryMeasure: float
    }

/// What a file of plane cells says of the third dimension.
[<RequireQualifiedAccess>]
type internal Breadth =
    | Unstated
    | Thickness of float
    /// The cells differ in it.
    | Varying
    /// The cells are those of a body of revolution.
    | Revolved

    static member Of(thickness: float) : Breadth =
        if thickness = 1.0 || not (thickness > 0.0) then Unstated else Thickness thickness

    static member Common(all: Breadth seq) : Breadth =
        match List.ofSeq (Seq.distinct all) with
        | [] -> Unstated
        | [ only ] -> only
        | _ -> Varying

/// What a mesh source said about its cells and facets. It passes unchanged through repairs and edits.
[<NoEquality; NoComparison>]
type internal Naming =
    {
        /// The full path of the file that was read, and then those of its pieces or of further drawings.
        Files: string list
        /// Each source cell's number in its file; empty where they are counted from 0.
        Labels: int64[]
        /// The numbers of all cells of the source, once `Labels` no longer holds them all; empty until then.
        AllLabels: int64[]
        /// The number of each repeated cell that was dropped, with that of the cell which stands for it.
        Repeats: (int64 * int64)[]
        /// Source cells by group.
        CellGroups: (string * int[]) list
        /// The groups that each facet tag stands for.
        TagGroups: string list[]
        /// For each node set that fills cells, those source cells. Holding the set holds all their facets.
        Regions: (string * int[]) list
        /// Groups of edges in 3D, each edge as its two ends.
        EdgeGroups: (string * (Point * Point)[]) list
        /// Groups of points and nodes.
        PointGroups: (string * Point[]) list
        /// Groups that can be selected but are left out of lists, such as the number of a group that has a name.
        Unlisted: Set<GroupKind * string>
        /// A warning for whoever selects a name that the source gave to several things.
        Ambiguous: Map<GroupKind * string, string>
        /// The node sets that may mean the faces of a thin part, or its rim too.
        ThinSets: Set<string>
        Breadth: Breadth
        /// The millimetres in its unit of length, if that is known.
        Unit: float option
        IsFromShapes: bool
        /// Whether its cracks have grown by straight steps, whose corners are then meant.
        HasGrown: bool
        /// For a mesh of a CAD model, the degree to which it follows the model's curves. An STL surface has none to miss.
        CadOrder: int option
        /// Whether the cells are tetrahedra for finite elements, and so need not be star-shaped.
        IsTetrahedral: bool
        /// For a mesh of an image, the image's box, which reaches beyond the cells where its rim is void.
        Image: Box option
        /// For a mesh of shapes, the box of those that are no holes. A hole may take a whole side of it.
        Drawn: Box option
        /// The relative error that comes from cells which follow a condition only so closely.
        Misfit: float
        /// Whether its curves were inferred from the vertices of straight facets.
        HasRestoredCurves: bool
        /// Whether its facets must keep their shape, since loads were spread over their areas or cracks were fitted to them.
        KeepsFacets: bool
        /// The tag and the normal of each flat crack that was put into it.
        Cracks: (int * Point) list
        Part: MeshPart option
    }

    static member None: Naming =
        { Files = []
          Labels = [||]
          AllLabels = [||]
          Repeats = [||]
          CellGroups = []
          TagGroups = [||]
          Regions = []
          EdgeGroups = []
          PointGroups = []
          Unlisted = Set.empty
          Ambiguous = Map.empty
          ThinSets = Set.empty
          Breadth = Breadth.Unstated
          Unit = None
          IsFromShapes = false
          HasGrown = false
          CadOrder = None
          IsTetrahedral = false
          Image = None
          Drawn = None
          Misfit = 0.0
          HasRestoredCurves = false
          KeepsFacets = false
          Cracks = []
          Part = None }

    /// Whether Sbfem made the cells, so that a user cannot know where they end.
    member naming.IsMade: bool = naming.IsFromShapes || naming.CadOrder.IsSome

    member naming.Listed(kind: GroupKind, names: string list) : string list =
        names |> List.filter (fun name -> not (naming.Unlisted.Contains(kind, name)))

    member naming.Label(source: int) : int64 = if naming.Labels.Length = 0 then int64 source else naming.Labels[source]

/// Star-shaped polygons or polyhedra that meet facet to facet. A mesh is checked when it is built and never changes.
[<ReferenceEquality; NoComparison>]
type Mesh =
    internal
        {
            Dim: int
            Points: Point[]
            /// Two, three or four vertices for each facet.
            Loops: Lists
            /// Two for each facet: the cell that its normal leaves and the one it enters, or -1.
            Sides: int[]
            /// For each facet, or empty if all are straight.
            Bulges: Point[][]
            Tags: int[]
            FacetsOf: Lists
            Centres: Point[]
            /// The source cell that each cell is, or is a piece of, and that one's centroid.
            Source: int[]
            Centroids: Point[]
            Naming: Naming
            Extent: Box
            Notes: Diagnostic list
            /// For a mesh that was refined from another.
            Lineage: Lineage option
            /// Kept here by the `Locator`, with the mesh that it was built for.
            CellTree: Slot<Mesh * BoxTree>
        }

    /// The start of an edit that moves points, or changes cells or facets: `{ mesh.Reshaped with ... }`.
    member internal mesh.Reshaped: Mesh = { mesh with Lineage = None; CellTree = Slot() }

    /// 2 or 3.
    member mesh.Dimension: int = mesh.Dim
    /// The number of vertices.
    member mesh.PointCount: int = mesh.Points.Length
    /// The number of edges of a plane mesh, or of faces of a solid one.
    member mesh.FacetCount: int = mesh.Loops.Count

    /// The S-elements. A cell that was not star-shaped counts once for each of its pieces.
    member mesh.CellCount: int = mesh.Centres.Length

    /// The cells as the source gave them, less those removed.
    member mesh.SourceCellCount: int = (Bulk.occurring Work.Serial (Array.max mesh.Source + 1) mesh.Source).Length

    /// The unit of its coordinates, such as "mm", if its file states one or one was asked for.
    member mesh.LengthUnit: string option = Option.map LengthUnits.name mesh.Naming.Unit

    /// The least box that holds the body.
    member mesh.Bounds: Box = mesh.Extent

    /// What was mended when the mesh was built, and what looks doubtful.
    member mesh.Diagnostics: Diagnostic list = mesh.Notes

    /// The messages of the `Diagnostics`.
    member mesh.Warnings: string list = messagesOf mesh.Notes

    /// The full path of the file that the mesh was read from, if it was.
    member mesh.SourceFile: string option = List.tryHead mesh.Naming.Files

    /// All files that the mesh came from: the main file, and then its pieces or the further drawings.
    member mesh.SourceFiles: string list = mesh.Naming.Files

    /// Where a vertex lies.
    member mesh.Point(index: int) : Point = mesh.Points[index]

    /// The scaling centre of a cell.
    member mesh.Centre(cell: int) : Point = mesh.Centres[cell]

    /// The facets of a cell, as a new array.
    member mesh.CellFacets(cell: int) : int[] = mesh.FacetsOf.Copy cell

    /// The points at the corners of a facet, as a new array.
    member mesh.FacetCorners(facet: int) : int[] = mesh.Loops.Copy facet

    /// Whether a facet has a cell on one side only.
    member mesh.IsBoundary(facet: int) : bool = mesh.Sides[2 * facet] < 0 || mesh.Sides[2 * facet + 1] < 0

    member internal mesh.RequireCell(cell: int) : unit =
        if cell < 0 || cell >= mesh.CellCount then
            Code.InvalidValue.Fail $"There is no cell {cell}; they are numbered 0 to {mesh.CellCount - 1}."

    /// A cell at the facet; on the boundary, the only one.
    member mesh.CellAt(facet: int) : int = max mesh.Sides[2 * facet] mesh.Sides[2 * facet + 1]

    /// The one or two cells that have a facet.
    member internal mesh.CellsAt(facet: int) : int[] =
        mesh.Sides[2 * facet .. 2 * facet + 1] |> Array.filter (fun cell -> cell >= 0)

    /// The corners of a cell's facets, each as often as it occurs.
    member internal mesh.CornersOf(cell: int) : int[] = mesh.FacetsOf.Copy cell |> Array.collect mesh.Loops.Copy

    member internal mesh.Across(facet: int, cell: int) : int = mesh.Sides[2 * facet] + mesh.Sides[2 * facet + 1] - cell

    /// 1 if the facet's normal leaves the cell, else -1.
    member internal mesh.Sense(facet: int, cell: int) : float = if mesh.Sides[2 * facet] = cell then 1.0 else -1.0

    member internal mesh.Facet(facet: int) : Facet =
        Facet.ofLoop
            mesh.Points
            (mesh.Loops.Span facet)
            (if mesh.Bulges.Length = 0 then Facet.straight else mesh.Bulges[facet])

    member internal mesh.OutwardFacet(facet: int, cell: int) : Facet =
        if mesh.Sense(facet, cell) > 0.0 then mesh.Facet facet else mesh.Facet(facet).Reversed

    /// The facet's vertices, turning outward from the cell.
    member internal mesh.OutwardLoop(facet: int, cell: int) : int[] =
        if mesh.Sense(facet, cell) > 0.0 then mesh.Loops.Copy facet else Array.rev (mesh.Loops.Copy facet)

    /// The distance from a point to the farthest corner of some facets.
    member internal mesh.Reach(facets: ReadOnlySpan<int>, origin: Point) : float =
        let mutable reach = 0.0

        for f in facets do
            for v in mesh.Loops.Span f do
                let ray = mesh.Points[v] - origin
                reach <- Double.MaxNative(reach, ray.Dot ray)

        sqrt reach

    /// Whether it is one process's part of a mesh, with some cells of the others about it. Its bounds and measures are then
    /// those of the whole, and its cells, facets and points only those that it holds.
    member mesh.IsPart: bool = mesh.Naming.Part.IsSome

    /// The source cells of the whole mesh, whether this is a part of it or all.
    member mesh.WholeCellCount: int64 =
        match mesh.Naming.Part with
        | Some part -> part.SourceCells
        | None -> int64 mesh.SourceCellCount

    /// The same, with each piece of a cell that was cut up.
    member internal mesh.WholeElementCount: int64 =
        match mesh.Naming.Part with
        | Some part -> part.Cells
        | None -> int64 mesh.CellCount

    /// The processes that have a part each. A whole mesh has one, even if others hold it too.
    member internal mesh.Processes: Communicator =
        match mesh.Naming.Part with
        | Some part -> part.Processes
        | None -> Communicator.Alone

    /// For sums and searches over the whole mesh.
    member internal mesh.Whole: Whole = Whole mesh.Processes

    member internal mesh.RequireWhole(what: string) : unit =
        if mesh.IsPart then
            Code.NeedsWholeMesh.Fail
                $"{what} needs the whole mesh, and this process has only a part of it. Load the mesh whole."

    member internal mesh.OwnsCell(cell: int) : bool =
        match mesh.Naming.Part with
        | Some part -> part.RankOf[mesh.Source[cell]] = part.Processes.Rank
        | None -> true

    /// The cell that a facet goes with, which is the same on every process.
    member internal mesh.KeeperOf(facet: int) : int =
        if mesh.Sides[2 * facet] >= 0 then mesh.Sides[2 * facet] else mesh.Sides[2 * facet + 1]

    member internal mesh.OwnsFacet(facet: int) : bool = mesh.OwnsCell(mesh.KeeperOf facet)

    /// Whether a vertex with these cells about it is this process's to count.
    member internal mesh.OwnsVertex(cells: int[]) : bool =
        match mesh.Naming.Part with
        | Some part ->
            cells |> Array.map (fun cell -> part.RankOf[mesh.Source[cell]]) |> Array.min = part.Processes.Rank
        | None -> true

    member internal mesh.IsOuterGhost(cell: int) : bool =
        match mesh.Naming.Part with
        | Some part -> part.IsAtOuterGhosts[mesh.Source[cell]]
        | None -> false

    /// Whether a facet has only cells of the outermost layer of a part.
    member internal mesh.IsAtOuterGhosts(facet: int) : bool =
        mesh.IsPart && Array.forall mesh.IsOuterGhost (mesh.CellsAt facet)

    /// In a part, without those of the outermost ghosts.
    member internal mesh.BoundaryFacets() : int[] =
        let sides = mesh.Sides
        Indices.where mesh.FacetCount (fun f -> (sides[2 * f] ||| sides[2 * f + 1]) < 0 && not (mesh.IsAtOuterGhosts f))

    member internal mesh.OwnBoundaryFacets() : int[] =
        if mesh.IsPart then Array.filter mesh.OwnsFacet (mesh.BoundaryFacets()) else mesh.BoundaryFacets()

    /// How far apart two lengths may be and still be equal in a condition.
    member internal mesh.Slack: float = 1e-6 * mesh.Extent.Diameter

    /// Cells below this size are not cut, since their coordinates would have too few digits.
    member internal mesh.LeastCellSize: float = max (1e-9 * mesh.Extent.Diameter) (1e6 * mesh.Extent.Noise)

    /// The numbers of all cells of the source, dropped and removed ones too.
    member internal mesh.AllLabels: int64[] =
        if mesh.Naming.AllLabels.Length > 0 then mesh.Naming.AllLabels
        elif mesh.Naming.Labels.Length > 0 then mesh.Naming.Labels
        else Array.init (Array.max mesh.Source + 1) int64

    member internal mesh.Describe(cell: int) : string =
        $"cell {mesh.Naming.Label mesh.Source[cell]} near {mesh.Centroids[cell].Show mesh.Dim}"

    /// Whether two meshes have the same geometry and numbering. Their groups may differ.
    member internal mesh.HasCellsOf(other: Mesh) : bool =
        let inline same (a: 'T[]) (b: 'T[]) = obj.ReferenceEquals(a, b) || Linq.Enumerable.SequenceEqual(a, b)
        let sameLists (a: Lists) (b: Lists) = same a.Start b.Start && same a.Items b.Items

        same mesh.Points other.Points
        && same mesh.Centres other.Centres
        && sameLists mesh.Loops other.Loops
        && sameLists mesh.FacetsOf other.FacetsOf
        && (obj.ReferenceEquals(mesh.Bulges, other.Bulges) || mesh.Bulges = other.Bulges)

    /// Each cell's connected piece, and the number of pieces.
    member internal mesh.Pieces() : int[] * int =
        let sets = UnionFind mesh.CellCount

        for f in 0 .. mesh.FacetCount - 1 do
            if not (mesh.IsBoundary f) then sets.Union(mesh.Sides[2 * f], mesh.Sides[2 * f + 1])

        sets.Labels()

    override mesh.ToString() : string = String.Join(" ", $"{mesh.Dim}D mesh of", Show.plural mesh.CellCount "cell")

/// The mesh that a refined one stems from. Conditions on position are judged on that, so refining changes no problem.
and [<NoEquality; NoComparison>] internal Lineage =
    {
        Root: Mesh
        /// The root's facet that each facet is a part of; -1 for a cut through a cell.
        RootFacets: int[]
        Rounds: SolidRounds option
    }

/// How a solid mesh was refined, so that `SolidRefinement` can do it again. `FirstFacets` is like `Lineage.RootFacets`.
and [<NoEquality; NoComparison>] internal SolidRounds = { First: Mesh; Marks: CellMark[] list; FirstFacets: int[] }
