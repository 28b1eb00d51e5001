namespace Sbfem.Core.Meshes

open System
open Sbfem.Core

/// A cell of a solid mesh that is being refined. Its faces are sheets, which its neighbours may have cut.
[<NoEquality; NoComparison>]
type internal Solid =
    {
        /// The corners of a tetrahedron, pyramid, wedge or brick, as in `CellKinds`; empty for any other polyhedron.
        Corners: int[]
        /// Turning outward.
        Loops: int[][]
        Centre: Point
        /// The cell of the first mesh, and of the last one, that it is or is a piece of.
        Root: int
        Parent: int
        /// Whether a cut has failed, for want of star-shaped pieces.
        IsStuck: bool
    }

/// One way to cut a standard solid. Each corner of a piece lies midway between two of the solid's, which may be the same.
[<NoEquality; NoComparison>]
type internal SolidCut =
    {
        Pieces: (int * int)[][]
        /// The edges that it halves.
        Edges: (int * int)[]
    }

    /// Whether it halves one direction alone.
    member cut.IsDirected: bool = cut.Pieces.Length = 2

/// Cuts solids into smaller solids.
module internal Solids =
    let private kindOf (corners: int) : CellKind =
        match corners with
        | 4 -> CellKinds.tetrahedron
        | 5 -> CellKinds.pyramid
        | 6 -> CellKinds.wedge
        | _ -> CellKinds.hexahedron

    let private pairs (text: string) : (int * int)[] = CellKinds.table text |> Array.map (fun pair -> pair[0], pair[1])

    let private cutInto (pieces: string list) : SolidCut =
        let all = pieces |> List.map pairs |> Array.ofList
        { Pieces = all; Edges = Array.concat all |> Array.filter (fun (i, j) -> i <> j) |> Array.distinct }

    let private ofBrick: SolidCut[] =
        [| cutInto [ "00 01 23 33 44 45 67 77"; "01 11 22 23 45 55 66 67" ]
           cutInto [ "00 11 12 03 44 55 56 47"; "03 12 22 33 47 56 66 77" ]
           cutInto [ "00 11 22 33 04 15 26 37"; "04 15 26 37 44 55 66 77" ] |]

    let private ofWedge: SolidCut[] =
        [| cutInto [ "00 01 02 33 34 35"; "01 11 12 34 44 45"; "02 12 22 35 45 55"; "01 12 02 34 45 35" ]
           cutInto [ "00 11 22 03 14 25"; "03 14 25 33 44 55" ] |]

    /// 02 is the middle of the base.
    let private ofPyramid: SolidCut =
        cutInto
            [ "00 01 02 03 04"
              "11 12 02 01 14"
              "22 23 02 12 24"
              "33 03 02 23 34"
              "04 14 24 34 44"
              "04 14 24 34 02"
              "01 02 04 14"
              "12 02 14 24"
              "23 02 24 34"
              "03 02 34 04" ]

    /// One for each diagonal of the octahedron that is left between the corners. That diagonal starts the last piece.
    let private ofTetrahedron: SolidCut[] =
        [| for diagonal, ring in
               [ "01 23", [ "02"; "03"; "13"; "12" ]
                 "02 13", [ "01"; "03"; "23"; "12" ]
                 "03 12", [ "01"; "02"; "23"; "13" ] ] ->
               cutInto (
                   [ "00 01 02 03"; "01 11 12 13"; "02 12 22 23"; "03 13 23 33" ]
                   @ List.init 4 (fun i -> $"{diagonal} {ring[i]} {ring[(i + 1) % 4]}")
               ) |]

    /// The cuts that together halve a standard solid in all directions.
    let cuts (sheets: Sheets) (solid: Solid) : SolidCut[] =
        let middle (i: int, j: int) = sheets.Point solid.Corners[i] + sheets.Point solid.Corners[j]
        let diagonal (cut: SolidCut) = (middle (Array.last cut.Pieces).[0] - middle (Array.last cut.Pieces).[1]).Length

        match solid.Corners.Length with
        | 4 -> [| Array.minBy diagonal ofTetrahedron |]
        | 5 -> [| ofPyramid |]
        | 6 -> ofWedge
        | 8 -> ofBrick
        | _ -> [||]

    /// The edges of a solid that a cut halves, by their vertices.
    let edgesOf (solid: Solid) (cut: SolidCut) : (int * int)[] =
        cut.Edges |> Array.map (fun (i, j) -> solid.Corners[i], solid.Corners[j])

    /// For each of some vertices, the one at the end of an edge that leaves them.
    let private above (loops: int[][]) (bottom: int[]) : int[] =
        let edges = Array.collect Soup.edges loops

        bottom
        |> Array.choose (fun v ->
            edges |> Array.tryPick (fun (a, b) -> if a = v && not (Array.contains b bottom) then Some b else None))

    let private standardCorners (loops: int[][]) : int[] =
        let triangles, quadrilaterals = loops |> Array.partition (fun loop -> loop.Length = 3)

        match triangles.Length, quadrilaterals.Length with
        | 4, 0 -> Array.append triangles[0] (above loops triangles[0]).[..0]
        | 4, 1 when
            (Array.distinct (above loops quadrilaterals[0])).Length = 1
            && triangles |> Array.forall (Array.contains (above loops quadrilaterals[0]).[0])
            ->
            Array.append quadrilaterals[0] (above loops quadrilaterals[0]).[..0]
        | 2, 3 -> Array.append triangles[0] (above loops triangles[0])
        | 0, 6 -> Array.append quadrilaterals[0] (above loops quadrilaterals[0])
        | _ -> [||]

    let ofCell (mesh: Mesh) (cell: int) : Solid =
        { Corners = [||]
          Loops = mesh.FacetsOf.Copy cell |> Array.map (fun f -> mesh.OutwardLoop(f, cell))
          Centre = mesh.Centres[cell]
          Root = cell
          Parent = cell
          IsStuck = false }

    /// The solid with its corners, if it is a standard one.
    let recognise (solid: Solid) : Solid =
        let corners = if solid.Corners.Length > 0 then solid.Corners else standardCorners solid.Loops
        let keys (loops: int[][]) = Array.sort (Array.map Soup.keyOf loops)

        let fits () =
            corners.Length >= 4
            && corners.Length <> 7
            && keys ((kindOf corners.Length).Faces |> Array.map (Array.map (Array.get corners))) = keys solid.Loops

        if solid.Corners.Length = 0 && fits () then { solid with Corners = corners } else solid

    /// None if it is not star-shaped.
    let private piece (sheets: Sheets) (whole: Solid) (corners: int[]) : Solid option =
        let given = (kindOf corners.Length).Faces |> Array.map (Array.map (Array.get corners))

        let facetsOf (loops: int[][]) =
            loops
            |> Array.map (fun loop ->
                let sheet = sheets.Of loop
                if Sheet.turnsLike loop sheet then sheet.Shape else sheet.Shape.Reversed)

        let struct (centroid, volume) = Kernel.centroid (ReadOnlySpan(facetsOf given))
        let loops = if volume > 0.0 then given else Array.map Array.rev given
        let facets = facetsOf loops
        let isPlain = corners.Length = 4 && not (facets |> Array.exists _.IsCurved) && centroid.IsFinite
        let centre = if isPlain then centroid else Kernel.centre (ReadOnlySpan facets) centroid

        if isPlain || (centre.IsFinite && Kernel.depth (ReadOnlySpan facets) centre > 0.01) then
            Some { whole with Corners = corners; Loops = loops; Centre = centre }
        else
            None

    /// Pieces that are all star-shaped, and that fill the solid without a fold: each inner face has one on either side.
    let private pieces (sheets: Sheets) (whole: Solid) (corners: int[][]) : Solid[] option =
        let found = corners |> Array.choose (piece sheets whole)

        let sides =
            found
            |> Array.collect _.Loops
            |> Array.map (fun loop -> Soup.keyOf loop, Sheet.turnsLike loop (sheets.Of loop))

        if found.Length = corners.Length && (Array.distinct sides).Length = sides.Length then
            Some found
        else
            None

    /// The faces are cut even if the solid then cannot be.
    let cut (sheets: Sheets) (way: SolidCut) (solid: Solid) : Solid[] option =
        let c, halved = solid.Corners, edgesOf solid way |> Array.map (fun (a, b) -> Hash.pair a b)

        for loop in solid.Loops do
            sheets.Divide(sheets.Of loop, (fun (a, b) -> Array.contains (Hash.pair a b) halved))

        let baseMiddle () =
            let loop = (sheets.Of c[..3]).Loop
            sheets.Middle(sheets.Middle(loop[0], loop[1]), sheets.Middle(loop[2], loop[3]))

        let vertex (i: int, j: int) =
            if i = j then c[i]
            elif c.Length = 5 && (i, j) = (0, 2) then baseMiddle ()
            else sheets.Middle(c[i], c[j])

        pieces sheets solid (way.Pieces |> Array.map (Array.map vertex))

    /// If the solid is a prism along a step: for each facet of its bottom, the corners of the column over that.
    let private columns (sheets: Sheets) (solid: Solid) (step: Point) : int[][] option =
        let isStep (a: int, b: int) = (sheets.Point b - sheets.Point a - step).Length < 1e-6 * step.Length
        let top = solid.Loops |> Array.collect Soup.edges |> Array.filter isStep |> dict
        let lids, keys = solid.Loops |> Array.filter (Array.forall top.ContainsKey), solid.Loops |> Array.map Soup.keyOf
        let walls = solid.Loops |> Array.filter (fun loop -> loop.Length = 4 && Array.exists isStep (Soup.edges loop))
        let raised = lids |> Array.map (Array.map (fun v -> top[v]))

        if
            2 * lids.Length + walls.Length = keys.Length
            && raised |> Array.forall (fun loop -> Array.contains (Soup.keyOf loop) keys)
        then
            Some(Array.map2 Array.append lids raised)
        else
            None

    /// Cuts any polyhedron into standard solids: a prism into columns, and another into its sectors.
    let breakUp (sheets: Sheets) (solid: Solid) : Solid[] option =
        let steps =
            solid.Loops
            |> Seq.filter (fun loop -> loop.Length = 4)
            |> Seq.truncate 8
            |> Seq.collect (fun loop ->
                [ sheets.Point loop[1] - sheets.Point loop[0]; sheets.Point loop[2] - sheets.Point loop[1] ])

        steps
        |> Seq.tryPick (columns sheets solid)
        |> Option.bind (pieces sheets solid)
        |> Option.orElseWith (fun () ->
            let centre = sheets.Add solid.Centre
            pieces sheets solid (solid.Loops |> Array.map (fun loop -> Array.append loop [| centre |])))
