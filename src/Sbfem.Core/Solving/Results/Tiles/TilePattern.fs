namespace Sbfem.Core.Solving

open Sbfem.Core
open Sbfem.Core.Meshes
open Sbfem.Core.Elements

/// The shapes of a tessellation, numbered as in VTK, whose order of corners they follow.
type internal Tile =
    | Line = 3uy
    | Triangle = 5uy
    | Quadrilateral = 9uy
    | Tetrahedron = 10uy
    | Hexahedron = 12uy
    | Wedge = 13uy
    | Pyramid = 14uy

/// How an S-element is cut into small straight tiles along rays and rings. It serves every cell of that connectivity.
/// `sides` is None for a closed cell.
[<Sealed>]
type internal TilePattern(outline: Outline, resolution: int, rings: int, sides: Side[] option) =
    let mesh, seen = outline.Space.Mesh, LongMap(outline.Sectors * rings * resolution)
    let visits, sectorOf = ResizeArray<int>(), ResizeArray<int>()
    let corners, ends, tiles, behind = ResizeArray<int>(), ResizeArray<int>(), ResizeArray<byte>(), ResizeArray<int>()

    let pointOf (s: int) (key: int64) : int =
        let index = seen.GetOrAdd(key, visits.Count)

        if index = visits.Count then
            visits.Add 0
            sectorOf.Add s

        visits[index] <- visits[index] + 1
        index

    let numbersOf (s: int) : int[] =
        let lattice = outline.Reference(s).Lattice(resolution).Points
        let numbers = Array.zeroCreate (rings * lattice.Length + 1)
        // Stresses jump between the materials of an open element, so its sectors keep their points apart.
        let salt = if sides.IsSome then Hash.mix (int64 s) else 0L

        for q in 0 .. lattice.Length - 1 do
            let i, j = int (lattice[q].X * float resolution + 0.5), int (lattice[q].Y * float resolution + 0.5)
            let key = Facet.latticeKey (mesh.Loops.Span(outline.FacetId s)) resolution i j + salt

            for r in 0 .. rings - 1 do
                numbers[r * lattice.Length + q] <- pointOf s (key + int64 r)

        numbers[rings * lattice.Length] <- pointOf s salt
        numbers

    let numbers = Array.init outline.Sectors numbersOf
    let small = Array.init 5 (fun count -> lazy (Facet.tiles count resolution))
    let onFacet (s: int) : int[][] = small[outline.Facets[s].Corners].Value

    let addTiles (s: int) (tile: int[]) (outward: bool) : unit =
        let n, own = tile.Length, numbers[s]
        let width = (own.Length - 1) / rings

        let inline addRing (r: int) (forward: bool) =
            for i in 0 .. n - 1 do
                corners.Add own[r * width + tile[if forward then i else n - 1 - i]]

        let inline close (shape: Tile) =
            ends.Add corners.Count
            tiles.Add(byte shape)
            behind.Add s

        for r in 0 .. rings - 2 do
            // VTK wants the first face of a wedge to turn outward, and that of a hexahedron inward.
            addRing r (if n = 4 then not outward else outward)
            addRing (r + 1) (if n = 3 then outward else not outward)

            close (
                if n = 2 then Tile.Quadrilateral
                elif n = 3 then Tile.Wedge
                else Tile.Hexahedron
            )

        addRing (rings - 1) (if n = 2 then outward else not outward)
        corners.Add own[rings * width]

        close (
            if n = 2 then Tile.Triangle
            elif n = 3 then Tile.Tetrahedron
            else Tile.Pyramid
        )

    do
        for s in 0 .. outline.Sectors - 1 do
            let middle = outline.Facets[s].Middle

            for tile in onFacet s do
                addTiles s tile (middle.At.Dot middle.Normal > 0.0)

    let onSide (side: Side) : (int * int[])[] =
        let own, count = numbers[side.Sector], outline.Facets[side.Sector].Corners

        let rim =
            if count = 2 then
                [| side.Ridge * resolution |]
            else
                Reference.Of(count, resolution).Edges[side.Ridge]

        let at (r: int) (q: int) = own[min (r * (own.Length - 1) / rings + q) (own.Length - 1)]

        [| for r in 0 .. rings - 1 do
               for step in Array.windowed (outline.Dim - 1) rim ->
                   side.Facet, Array.append (Array.map (at r) step) (Array.map (at (r + 1)) (Array.rev step)) |]

    /// A sector's points ring by ring from the facet inward, each ring in the order of the facet's lattice;
    /// and last the centre.
    member _.Numbers(s: int) : int[] = numbers[s]

    /// For each point, the number of sectors that have it, and one of them.
    member val Visits: int[] = visits.ToArray()
    member val SectorOf: int[] = sectorOf.ToArray()
    member val Corners: int[] = corners.ToArray()
    member val Ends: int[] = ends.ToArray()
    member val Tiles: byte[] = tiles.ToArray()
    /// Each tile's sector.
    member val Behind: int[] = behind.ToArray()

    /// Lines or faces on the element's facets, which are given, and on its side faces; each with its facet of the mesh.
    member _.Skin(facets: int[]) : (int * int[])[] =
        [| for s in 0 .. facets.Length - 1 do
               for tile in onFacet s -> facets[s], Array.map (Array.get numbers[s]) tile
           for side in defaultArg sides [||] do
               yield! onSide side |]
