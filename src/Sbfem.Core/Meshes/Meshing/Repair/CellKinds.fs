namespace Sbfem.Core.Meshes

open Sbfem.Core

/// The standard elements of mesh files. Corners are numbered as Gmsh, VTK and Abaqus agree to; either handedness is taken.
[<NoEquality; NoComparison>]
type internal CellKind = { Dimension: int; Corners: int; Faces: int[][] }

/// How a file lists the nodes of an element: corners, then `Order - 1` nodes along each of `Edges`, then any others.
[<NoEquality; NoComparison>]
type internal Layout =
    {
        Kind: CellKind
        Order: int
        Edges: int[][]
        /// From order 3 on: each face's corners, and its inner nodes in the order of `Bulges.innerLattice`.
        Faces: (int[] * int[])[]
    }

module internal CellKinds =
    /// "01 12" is [| [| 0; 1 |]; [| 1; 2 |] |]; the letters a and b are 10 and 11.
    let table (text: string) : int[][] =
        text.Split ' '
        |> Array.map (fun word ->
            word.ToCharArray() |> Array.map (fun c -> if c >= 'a' then int c - 87 else int c - 48))

    let private kind (dimension: int) (corners: int) (faces: int[][]) : CellKind =
        { Dimension = dimension; Corners = corners; Faces = faces }

    let vertex: CellKind = kind 0 1 [||]
    let line: CellKind = kind 1 2 [||]
    let polygon (corners: int) : CellKind = kind 2 corners (Array.init corners (fun i -> [| i; (i + 1) % corners |]))
    let triangle: CellKind = polygon 3
    let quadrilateral: CellKind = polygon 4

    // Faces are in the order of Abaqus's S1, S2, ..., and turn outward.
    let tetrahedron: CellKind = kind 3 4 (table "021 013 123 032")
    let pyramid: CellKind = kind 3 5 (table "0321 014 124 234 304")
    let wedge: CellKind = kind 3 6 (table "021 345 0143 1254 2035")
    let hexahedron: CellKind = kind 3 8 (table "0321 4567 0154 1265 2376 3047")

    let prism (sides: int) : CellKind =
        let walls = Array.init sides (fun i -> [| i; (i + 1) % sides; sides + (i + 1) % sides; sides + i |])
        kind 3 (2 * sides) (Array.append [| [| sides - 1 .. -1 .. 0 |]; [| sides .. 2 * sides - 1 |] |] walls)

    let linear (kind: CellKind) : Layout = { Kind = kind; Order = 1; Edges = [||]; Faces = [||] }

    /// The order of edges in VTK and Abaqus.
    let curved (kind: CellKind) (order: int) : Layout =
        let edges =
            match kind.Dimension, kind.Corners with
            | 1, _ -> table "01"
            | 2, _ -> kind.Faces
            | _, 4 -> table "01 12 20 03 13 23"
            | _, 5 -> table "01 12 23 30 04 14 24 34"
            | _, 6 -> table "01 12 20 34 45 53 03 14 25"
            | _ -> table "01 12 23 30 45 56 67 74 04 15 26 37"

        { Kind = kind; Order = order; Edges = (if order > 1 then edges else [||]); Faces = [||] }

    /// The lattice points of a face as Gmsh lists them: corners, edges, and then the inside likewise.
    let rec inRings (corners: int) (order: int) : (int * int)[] =
        let ends = Facet.referenceCorners corners |> Array.map (fun corner -> int corner.X, int corner.Y)

        [| if order = 0 then yield 0, 0

           if order > 0 then
               for i, j in ends -> order * i, order * j

               for (i, j), (k, l) in Array.pairwise (Array.append ends [| ends[0] |]) do
                   for step in 1 .. order - 1 -> (order - step) * i + step * k, (order - step) * j + step * l

               for i, j in inRings corners (order - (if corners = 3 then 3 else 2)) -> i + 1, j + 1 |]

    /// Adds faces whose inner nodes follow those of the edges, one face after the other: in rings, or else row by row.
    let withFaces (faces: int[][]) (isInRings: int -> bool) (layout: Layout) : Layout =
        let order = layout.Order
        let lattices = faces |> Array.map (fun face -> Bulges.innerLattice face.Length order)

        let starts =
            lattices
            |> Array.scan (fun at own -> at + own.Length) (layout.Kind.Corners + layout.Edges.Length * (order - 1))

        let nodesOf (f: int) (face: int[]) =
            let listed =
                if isInRings face.Length then (inRings face.Length order)[face.Length * order ..] else lattices[f]

            face, lattices[f] |> Array.map (fun at -> starts[f] + System.Array.IndexOf(listed, at))

        if order < 3 then layout else { layout with Faces = Array.mapi nodesOf faces }

    /// The corners of a cell in the standard order, if it is a quadrilateral, a tetrahedron or a hexahedron.
    let standardCorners (mesh: Mesh) (cell: int) : int[] option =
        let loops = mesh.FacetsOf.Copy cell |> Array.map (fun f -> mesh.OutwardLoop(f, cell))
        let edges = loops |> Array.collect Soup.edges
        let bottom = Array.rev loops[0]

        let above (v: int) =
            edges
            |> Array.choose (fun (a, b) -> if a = v && not (Array.contains b bottom) then Some b else None)
            |> Array.truncate 1

        match mesh.Dim, loops.Length, edges.Length with
        | 2, 4, _ -> Some(Array.concat (CuttingUp.loopsOf edges))
        | 3, 4, 12 -> Some(Array.append bottom (above bottom[0]))
        | 3, 6, 24 when loops |> Array.forall (fun loop -> loop.Length = 4) ->
            Some(Array.append bottom (Array.collect above bottom))
        | _ -> None
