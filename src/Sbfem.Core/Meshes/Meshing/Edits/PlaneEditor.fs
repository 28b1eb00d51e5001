namespace Sbfem.Core.Meshes

open System
open System.Collections.Generic
open Sbfem.Core

/// A facet of a plane mesh, with the cells on its left and its right, or -1.
[<NoEquality; NoComparison>]
type internal Edge = { From: int; To: int; Bulges: Point[]; Left: int; Right: int; Origin: int }

/// Cuts facets and cells of a plane mesh. Only what changes is stored, so the cost follows the edit and not the mesh.
/// Points, cells and facets keep their numbers, and new ones follow.
[<Sealed>]
type internal PlaneEditor(mesh: Mesh) =
    let points, origins = ResizeArray<Point>(), ResizeArray<int>()
    let edges, outlines, centres = Dictionary<int, Edge>(), Dictionary<int, int[]>(), Dictionary<int, Point>()
    let mutable facetCount = mesh.FacetCount

    let point (v: int) : Point = if v < mesh.PointCount then mesh.Points[v] else points[v - mesh.PointCount]
    let originOf (cell: int) : int = if cell < mesh.CellCount then cell else origins[cell - mesh.CellCount]

    let edge (f: int) : Edge =
        match edges.TryGetValue f with
        | true, changed -> changed
        | _ ->
            { From = mesh.Loops.Span(f)[0]
              To = mesh.Loops.Span(f)[1]
              Bulges = if mesh.Bulges.Length = 0 then Facet.straight else mesh.Bulges[f]
              Left = mesh.Sides[2 * f]
              Right = mesh.Sides[2 * f + 1]
              Origin = f }

    let shape (f: int) : Facet =
        let own = edge f
        Facet.ofLoop [| point own.From; point own.To |] (ReadOnlySpan [| 0; 1 |]) own.Bulges

    /// The ends of a facet, counter-clockwise about a cell.
    let ends (cell: int) (f: int) : int * int =
        let own = edge f
        if own.Left = cell then own.From, own.To else own.To, own.From

    let outline (cell: int) : int[] =
        match outlines.TryGetValue cell with
        | true, changed -> changed
        | _ ->
            let facets = mesh.FacetsOf.Copy cell
            let leaving = facets |> Array.map (fun f -> fst (ends cell f), f) |> dict
            facets[1..] |> Array.scan (fun before _ -> leaving[snd (ends cell before)]) facets[0]

    let addPoint (at: Point) : int =
        points.Add at
        mesh.PointCount + points.Count - 1

    let addEdge (own: Edge) : int =
        edges[facetCount] <- own
        facetCount <- facetCount + 1
        facetCount - 1

    member _.Point(vertex: int) : Point = point vertex
    member _.Edge(facet: int) : Edge = edge facet
    member _.Shape(facet: int) : Facet = shape facet
    member _.OriginOf(cell: int) : int = originOf cell
    member _.IsUnchanged: bool = edges.Count = 0
    member _.ChangedFacets: int[] = Array.sort (Array.ofSeq edges.Keys)
    member _.ChangedCells: int[] = Array.sort (Array.ofSeq outlines.Keys)

    /// The facets of a cell, counter-clockwise.
    member _.Outline(cell: int) : int[] = outline cell

    /// The vertex at which each facet of the outline starts.
    member _.Vertices(cell: int) : int[] = outline cell |> Array.map (ends cell >> fst)

    /// The facets of the outline, each running counter-clockwise.
    member _.Shapes(cell: int) : Facet[] =
        outline cell |> Array.map (fun f -> if (edge f).Left = cell then shape f else (shape f).Reversed)

    /// Whether a cell was cut, so that it needs a new scaling centre.
    member _.WasCut(cell: int) : bool = centres.ContainsKey cell

    member _.SetCentre(cell: int, centre: Point) : unit = centres[cell] <- centre
    member _.Bend(facet: int, bulges: Point[]) : unit = edges[facet] <- { edge facet with Bulges = bulges }
    member editor.Straighten(facet: int) : unit = editor.Bend(facet, Facet.straight)

    /// A cell's scaling centre; NaN if it was cut and has none yet.
    member _.Centre(cell: int) : Point = if centres.ContainsKey cell then centres[cell] else mesh.Centres[cell]

    /// Cuts a facet at a fraction of its way. The first part keeps the number; gives that of the second.
    member _.Split(facet: int, at: float) : int =
        let whole, curve = edge facet, shape facet
        let cells = [ whole.Left; whole.Right ] |> List.filter (fun cell -> cell >= 0)
        let before, middle = List.map outline cells, addPoint (curve.Frame(at, 0.0).At)
        let part (first: float) (last: float) = Facet.bulgesWithin curve [| Point(first, 0.0); Point(last, 0.0) |]
        let second = addEdge { whole with From = middle; Bulges = part at 1.0 }
        edges[facet] <- { whole with To = middle; Bulges = part 0.0 at }

        for cell, facets in List.zip cells before do
            outlines[cell] <-
                Array.insertAt (Array.IndexOf(facets, facet) + (if cell = whole.Left then 1 else 0)) second facets

        second

    /// Cuts a cell from its vertex i, through some new points, to its vertex j. The facets i to j - 1 go to a new
    /// cell, which is given.
    member editor.Cut(cell: int, i: int, via: Point[], j: int) : int =
        let facets, vertices, piece = outline cell, editor.Vertices cell, mesh.CellCount + origins.Count
        let n = facets.Length
        let run (first: int) (last: int) = Array.init ((last - first + n) % n) (fun step -> facets[(first + step) % n])

        let cuts =
            Array.concat [ [| vertices[i] |]; Array.map addPoint via; [| vertices[j] |] ]
            |> Array.pairwise
            |> Array.map (fun (a, b) ->
                addEdge { From = a; To = b; Bulges = Facet.straight; Left = cell; Right = piece; Origin = -1 })

        for f in run i j do
            edges[f] <- if (edge f).Left = cell then { edge f with Left = piece } else { edge f with Right = piece }

        origins.Add(originOf cell)
        outlines[cell] <- Array.append (run j i) cuts
        outlines[piece] <- Array.append (run i j) (Array.rev cuts)
        centres[cell] <- Point(nan, nan)
        centres[piece] <- Point(nan, nan)
        piece

    member editor.Build() : Edited =
        let longer (old: 'T[]) (count: int) = Array.append old (Array.zeroCreate (count - old.Length))
        let loops, sides = longer mesh.Loops.Items (2 * facetCount), longer mesh.Sides (2 * facetCount)
        let tags, facetOrigin = longer mesh.Tags facetCount, Array.init facetCount id

        let bulges =
            if mesh.Bulges.Length > 0 then
                longer mesh.Bulges facetCount
            elif edges.Values |> Seq.exists (fun own -> own.Bulges.Length > 0) then
                Array.create facetCount Facet.straight
            else
                mesh.Bulges

        for KeyValue(f, own) in edges do
            loops[2 * f] <- own.From
            loops[2 * f + 1] <- own.To
            sides[2 * f] <- own.Left
            sides[2 * f + 1] <- own.Right
            tags[f] <- if own.Origin < 0 then -1 else mesh.Tags[own.Origin]
            facetOrigin[f] <- own.Origin
            if bulges.Length > 0 then bulges[f] <- own.Bulges

        let cellCount = mesh.CellCount + origins.Count
        let facetsOf = ListsBuilder(cellCount, mesh.FacetsOf.Items.Length + 2 * (facetCount - mesh.FacetCount))
        let changed, places = Array.zeroCreate<bool> cellCount, longer mesh.Centres cellCount
        outlines.Keys |> Seq.iter (fun cell -> changed[cell] <- true)
        centres |> Seq.iter (fun entry -> places[entry.Key] <- entry.Value)

        for cell in 0 .. cellCount - 1 do
            facetsOf.AddList(if changed[cell] then ReadOnlySpan outlines[cell] else mesh.FacetsOf.Span cell)

        let inherited (old: 'T[]) = Array.append old (origins.ToArray() |> Array.map (Array.get old))

        { Mesh =
            { mesh.Reshaped with
                Points = Array.append mesh.Points (points.ToArray())
                Loops = Lists(Array.init (facetCount + 1) (fun f -> 2 * f), loops)
                Sides = sides
                Bulges = bulges
                Tags = tags
                FacetsOf = facetsOf.Build()
                Centres = places
                Source = inherited mesh.Source
                Centroids = inherited mesh.Centroids }
          CellOrigin = Array.init cellCount originOf
          FacetOrigin = facetOrigin
          Changed = editor.ChangedCells }
