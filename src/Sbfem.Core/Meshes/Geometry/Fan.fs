namespace Sbfem.Core.Meshes

open System.Collections.Generic
open Sbfem.Core

/// The corner of a polygon at a vertex. It turns counter-clockwise from the facet `First` to the facet `Last`.
type internal Wedge = { Cell: int; First: int; Last: int; Angle: float }

/// The cells about a vertex.
module internal Fan =
    /// For each of some vertices, the cells that touch it.
    let cellsAt (work: Work) (mesh: Mesh) (vertices: int[]) : IReadOnlyDictionary<int, int[]> =
        let wanted, items = Array.zeroCreate<bool> mesh.PointCount, mesh.Loops.Items
        vertices |> Array.iter (fun v -> wanted[v] <- true)

        let cellsOf (corner: int) = mesh.CellsAt(Indices.runOf mesh.Loops.Start corner)

        Bulk.where work (if vertices.Length = 0 then 0 else items.Length) (fun corner -> wanted[items[corner]])
        |> Array.groupBy (Array.get items)
        |> Array.map (fun (v, corners) -> v, corners |> Array.collect cellsOf |> Array.distinct)
        |> readOnlyDict

    /// In 2D, the other end of a facet.
    let farEnd (mesh: Mesh) (vertex: int) (f: int) : int = mesh.Loops.Span(f)[0] + mesh.Loops.Span(f)[1] - vertex

    /// In 2D, the direction in which a facet leaves a vertex.
    let heading (mesh: Mesh) (vertex: int) (f: int) : Point =
        if mesh.Loops.Span(f)[0] = vertex then
            mesh.Facet(f).Frame(0.0, 0.0).S
        else
            -1.0 * mesh.Facet(f).Frame(1.0, 0.0).S

    /// The angle from one direction of the plane to another, counter-clockwise, between -π and π.
    let angle (a: Point) (b: Point) : float = atan2 (a.Cross b).Z (a.Dot b)

    let private wedge (mesh: Mesh) (vertex: int) (cell: int) : Wedge =
        let facetWith (corner: int) =
            mesh.FacetsOf.Copy cell |> Array.find (fun f -> mesh.OutwardLoop(f, cell).[corner] = vertex)

        // The scaling centre lies within the corner, so the two parts tell a spike from a crack.
        let first, last, inward = facetWith 0, facetWith 1, mesh.Centres[cell] - mesh.Points[vertex]

        { Cell = cell
          First = first
          Last = last
          Angle = angle (heading mesh vertex first) inward + angle inward (heading mesh vertex last) }

    /// In 2D, the corners at a vertex of a cell, counter-clockwise. On the boundary they start and end there.
    let around (mesh: Mesh) (vertex: int) (cell: int) : Wedge[] =
        let start = wedge mesh vertex cell

        let walk (exit: Wedge -> int) =
            start
            |> Array.unfold (fun current ->
                match mesh.Across(exit current, current.Cell) with
                | next when next < 0 || next = cell -> None
                | next -> Some(wedge mesh vertex next, wedge mesh vertex next))

        let onward = Array.append [| start |] (walk _.Last)

        if (Array.last onward).Last = start.First then
            onward
        else
            Array.append (Array.rev (walk _.First)) onward

    /// The facets that leave the vertex.
    let spokes (wedges: Wedge[]) : int[] =
        wedges |> Array.collect (fun wedge -> [| wedge.First; wedge.Last |]) |> Array.distinct

    /// The distance from the vertex to the nearest facet of these cells that does not touch it.
    let clearance (mesh: Mesh) (vertex: int) (wedges: Wedge[]) : float =
        wedges
        |> Array.collect (fun wedge -> mesh.FacetsOf.Copy wedge.Cell)
        |> Array.except (spokes wedges)
        |> Array.collect (fun f -> Array.pairwise (Facet.polyline (mesh.Facet f)))
        |> Array.map (fun (a, b) -> Polygons.distance a b mesh.Points[vertex])
        |> Array.min
