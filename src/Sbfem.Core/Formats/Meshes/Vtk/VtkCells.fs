namespace Sbfem.Core.Formats

open System
open System.Buffers.Binary
open Sbfem.Core
open Sbfem.Core.Meshes

/// The cells of a VTK data set, in either of its file formats.
[<NoEquality; NoComparison>]
type internal VtkCells =
    {
        Connectivity: int[]
        /// Where each cell's points end.
        Ends: int[]
        Types: int[]
        /// The faces of a polyhedron.
        Faces: int -> int[][]
        /// The cell arrays with one component, by name.
        Data: (string * float[]) list
        /// The point array vtkGhostType; empty if there is none.
        PointFlags: float[]
    }

module internal VtkCells =
    open CellKinds

    let indices (values: float[]) : int[] =
        values
        |> Array.map (fun value ->
            if value = floor value && abs value < 2e9 then
                int value
            else
                Code.DamagedFile.Fail $"{Show.number value} stands where an index should. Save the file again.")

    let slice (values: int[]) (first: int) (last: int) : int[] =
        if first < 0 || last < first || last > values.Length then
            Code.DamagedFile.Fail "The offsets of the cells do not fit their arrays. Save the file again."

        Array.sub values first (last - first)

    /// Lists that are each given as a length and then that many entries.
    let countedLists (values: int[]) (first: int) (count: int) : int[][] =
        let at = [| first |]

        Array.init (slice values first (first + count)).Length (fun _ ->
            let list = slice values (at[0] + 1) (at[0] + 1 + (slice values at[0] (at[0] + 1)).[0])
            at[0] <- at[0] + 1 + list.Length
            list)

    /// A polyhedron as a count of faces, and then each face as a counted list.
    let faceStream (values: int[]) (first: int) : int[][] =
        countedLists values (first + 1) (slice values first (first + 1)).[0]

    /// Edges of quadrilaterals run along the cell's axes, and their inner nodes come row by row.
    let lagrangeOfOrder (kind: CellKind) (order: int) : Layout =
        let usual = curved kind order

        let edges, faces =
            match kind.Dimension, kind.Corners with
            | 1, _ -> usual.Edges, [||]
            | 2, 3 -> usual.Edges, table "012"
            | 2, _ -> table "01 12 32 03", table "0123"
            | _, 4 -> usual.Edges, table "013 231 032 021"
            | _, 6 -> usual.Edges, table "012 345 0143 1254 2035"
            | _ -> table "01 12 32 03 45 56 76 47 04 15 26 37", table "0374 1265 0154 3267 0123 4567"

        if order = 1 then
            usual
        else
            withFaces faces (fun corners -> corners = 3 && kind.Corners <> 6) { usual with Edges = edges }

    /// The order of a Lagrange cell, from its number of points.
    let private lagrange (kind: CellKind) (points: int[]) (nodesOf: int -> int) : Layout =
        match [ 1..10 ] |> List.tryFind (fun order -> nodesOf order = points.Length) with
        | Some order -> lagrangeOfOrder kind order
        | None when List.contains points.Length [ 7; 15; 21 ] -> curved kind 2
        | None ->
            Code.UnsupportedFile.Fail
                $"A Lagrange cell has {points.Length} points, so its order differs by direction. Save it with one order."

    let private layoutOf (code: int) (points: int[]) : Layout =
        match code with
        | 1
        | 2 -> linear vertex
        | 3
        | 4 -> linear line
        | 5 -> linear triangle
        | 7 -> linear (polygon points.Length)
        | 8
        | 9 -> linear quadrilateral
        | 10 -> linear tetrahedron
        | 11
        | 12 -> linear hexahedron
        | 13 -> linear wedge
        | 14 -> linear pyramid
        | 15
        | 16 -> linear (prism (code - 10))
        | 21 -> curved line 2
        | 22
        | 34 -> curved triangle 2
        | 23
        | 28 -> curved quadrilateral 2
        | 24 -> curved tetrahedron 2
        | 25
        | 29
        | 33 -> curved hexahedron 2
        | 26
        | 32 -> curved wedge 2
        | 27
        | 37 -> curved pyramid 2
        | 30 -> { curved quadrilateral 2 with Edges = table "01 23" }
        | 31 -> { curved wedge 2 with Edges = table "01 12 20 34 45 53" }
        | 35 -> curved line 3
        | 36 -> curved (polygon (points.Length / 2)) 2
        | 68 -> lagrange line points (fun p -> p + 1)
        | 69 -> lagrange triangle points (fun p -> (p + 1) * (p + 2) / 2)
        | 70 -> lagrange quadrilateral points (fun p -> (p + 1) * (p + 1))
        | 71 -> lagrange tetrahedron points (fun p -> (p + 1) * (p + 2) * (p + 3) / 6)
        | 72 -> lagrange hexahedron points (fun p -> pown (p + 1) 3)
        | 73 -> lagrange wedge points (fun p -> (p + 1) * (p + 1) * (p + 2) / 2)
        | _ ->
            Code.UnsupportedFile.Fail
                $"VTK cell type {code} is not supported. Convert the mesh to linear, quadratic or Lagrange cells."

    /// Files before version 2.1 list the last two edges of a Lagrange hexahedron the other way round, and versions differ
    /// on the direction of a wedge's last face.
    let private mendOrder (draft: Draft) (layout: Layout) (points: int[]) : Layout =
        let isNearer (node: int) (corner: int) (other: int) =
            Array.max points < draft.PointCount
            && Array.min points >= 0
            && (draft.Point points[node] - draft.Point points[corner]).Length <
                (draft.Point points[node] - draft.Point points[other]).Length

        match layout.Kind.Corners, Array.tryLast layout.Faces with
        | 8, _ when isNearer (8 + 10 * (layout.Order - 1)) 3 2 ->
            { layout with Edges = Array.append layout.Edges[..9] (table "37 26") }
        | 6, Some(_, inner) when isNearer inner[0] 0 2 ->
            { layout with Faces = Array.append layout.Faces[..3] [| [| 0; 2; 5; 3 |], inner |] }
        | _ -> layout

    /// Adds a cell of a type with a fixed layout, and gives its index.
    let private addStandard (draft: Draft) (layout: Layout) (code: int) (points: int[]) (label: int64) : int =
        if layout.Order = 1 && points.Length <> layout.Kind.Corners then
            Code.DamagedFile.Fail
                $"Cell {label} has {points.Length} points, which does not fit its type {code}. Save the file again."

        // Pixels and voxels list their corners along x, then y, then z.
        let ordered =
            if code = 8 || code = 11 then
                Array.init points.Length (fun i -> points[Grid.cornerBits[i]])
            else
                points

        draft.Add(
            (if code >= 72 && layout.Order > 1 then mendOrder draft layout points else layout),
            ReadOnlySpan ordered,
            label
        )

    /// Whether a cell is no part of the data set: a copy of one in another piece (bit 1), replaced by finer ones (8) or
    /// blanked (32, or 2 on one of its points).
    let private isLeftOut (draft: Draft) (cells: VtkCells) : int -> int[] -> bool =
        let flagsIn (name: string) =
            cells.Data
            |> List.tryFind (fun (other, values) -> other = name && values.Length = cells.Types.Length)
            |> Option.map snd

        let ghosts, levels = flagsIn "vtkGhostType", flagsIn "vtkGhostLevels"
        let has (bits: int) (flags: float[]) (i: int) = i >= 0 && i < flags.Length && int flags[i] &&& bits <> 0

        fun cell points ->
            let isHidden =
                ghosts.IsSome && has 32 ghosts.Value cell
                || cells.PointFlags.Length > 0 && Array.exists (has 2 cells.PointFlags) points

            if isHidden then
                draft.Note(Code.CellsDropped.Warn "Left out the cells that the file marks as hidden (vtkGhostType).")

            isHidden || ghosts.IsSome && has 9 ghosts.Value cell || levels.IsSome && levels.Value[cell] > 0.0

    /// Adds the cells, whose points are the draft's from `firstPoint` on. Gives each cell's elements in the draft, each
    /// as 4 × its index + its dimension.
    let add (draft: Draft) (firstPoint: int) (firstLabel: int64) (cells: VtkCells) : Lists =
        if cells.Ends.Length <> cells.Types.Length then
            Code.DamagedFile.Fail
                $"There are {cells.Ends.Length} cells and {cells.Types.Length} cell types. Save the file again."

        let shifted (points: int[]) =
            if firstPoint = 0 then
                points
            else
                points |> Array.map (fun v -> if v < 0 then v else v + firstPoint)

        let layouts, leftOut = Memo<Layout>(), isLeftOut draft cells
        let elements = ListsBuilder(cells.Types.Length, cells.Types.Length)
        let record (dimension: int) (element: int) = elements.Add(4 * element + dimension)

        for cell in 0 .. cells.Types.Length - 1 do
            let code, label = cells.Types[cell], firstLabel + int64 cell
            let own = slice cells.Connectivity (if cell = 0 then 0 else cells.Ends[cell - 1]) cells.Ends[cell]
            let points = shifted own

            match code with
            | _ when code = 0 || leftOut cell (if code = 42 then [||] else own) -> ()
            | 42 -> record 3 (draft.AddPolyhedron(Array.map shifted (cells.Faces cell), label))
            | 2 ->
                for point in points do
                    record 0 (draft.Add(linear vertex, ReadOnlySpan [| point |], label))
            | 4 ->
                for edge in Array.windowed 2 points do
                    record 1 (draft.Add(linear line, ReadOnlySpan edge, label))
            | 6 ->
                for corners in Array.windowed 3 points do
                    record 2 (draft.AddPolygon(corners, label))
            | _ ->
                let key = 256 * min 100000 points.Length + Math.Clamp(code, 0, 255)
                let layout = layouts.Get(key, fun () -> layoutOf code points)
                record layout.Kind.Dimension (addStandard draft layout code points label)

            elements.Close()

        elements.Build()

    let addPoints (draft: Draft) (coordinates: float[]) (components: int) : unit =
        for i in 0 .. coordinates.Length / components - 1 do
            draft.AddPoint(
                Point(
                    coordinates[i * components],
                    coordinates[i * components + 1],
                    (if components > 2 then coordinates[i * components + 2] else 0.0)
                )
            )
            |> ignore
