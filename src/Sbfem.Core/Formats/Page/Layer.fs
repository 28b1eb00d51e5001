namespace Sbfem.Core.Formats

open Sbfem.Core
open Sbfem.Core.Meshes

/// What a layer covers.
[<NoEquality; NoComparison; RequireQualifiedAccess>]
type internal LayerOf =
    /// All cells: triangles in the plane, and tetrahedra in a solid.
    | Cells
    /// Some facets of a solid, as triangles.
    | Facets of (int -> bool)

/// A body or its surface as straight simplices that share their corners, for a page to draw.
[<NoEquality; NoComparison>]
type internal Layer =
    {
        /// The mesh whose cells and facets are meant.
        Mesh: Mesh
        /// Whether its simplices span several cells each, so that it has no edges of cells to show.
        IsCoarse: bool
        Points: Point[]
        /// 3 for triangles, and 4 for tetrahedra.
        Corners: int
        /// The corners of one simplex after another.
        Simplices: int[]
        /// The cell of each simplex; and on the surface of a solid, its facet.
        Cells: int[]
        Facets: int[]
        /// In the plane, the two ends of each line along a facet; and each line's facet.
        Lines: int[]
        LineFacets: int[]
    }

/// Collects a layer. It drops what has collapsed.
[<Sealed>]
type internal LayerBuilder(mesh: Mesh, shown: LayerOf) =
    let simplices, cells, facets = IntBuffer 0, IntBuffer 0, IntBuffer 0
    let lines, lineFacets, knownLines = IntBuffer 0, IntBuffer 0, LongMap 64

    member _.AddLine(facet: int, a: int, b: int) : unit =
        if a <> b && knownLines.GetOrAdd(Hash.pair a b, lineFacets.Count) = lineFacets.Count then
            lines.Add a
            lines.Add b
            lineFacets.Add facet

    /// `facet` counts only on the surface of a solid.
    member _.AddTriangle(cell: int, facet: int, a: int, b: int, c: int) : unit =
        if a <> b && b <> c && a <> c then
            simplices.Add a
            simplices.Add b
            simplices.Add c
            cells.Add cell

            if shown.IsFacets then facets.Add facet

    member _.AddTetrahedron(cell: int, a: int, b: int, c: int, d: int) : unit =
        if a <> b && a <> c && a <> d && b <> c && b <> d && c <> d then
            simplices.Add a
            simplices.Add b
            simplices.Add c
            simplices.Add d
            cells.Add cell

    member _.Build(points: Point[]) : Layer =
        { Mesh = mesh
          IsCoarse = false
          Points = points
          Corners = if shown.IsFacets then 3 else mesh.Dim + 1
          Simplices = simplices.ToArray()
          Cells = cells.ToArray()
          Facets = facets.ToArray()
          Lines = lines.ToArray()
          LineFacets = lineFacets.ToArray() }
