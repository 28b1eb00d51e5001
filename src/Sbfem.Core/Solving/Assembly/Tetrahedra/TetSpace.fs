namespace Sbfem.Core.Solving

open System
open Sbfem.Core
open Sbfem.Core.Numerics
open Sbfem.Core.Meshes

/// Numbers the vertices, edges, faces and interiors of some tetrahedra, and the shape functions on them. Each has the
/// highest order of the tetrahedra that hold it. Unknown c of function i has the number i × components + c.
[<Sealed>]
type internal TetNumbering(mesh: TetMesh) =
    let tets, entities = mesh.Tets, Array.zeroCreate<int>(TetBasis.Entities * mesh.Tets.Length)
    let orders, sizes = ResizeArray<int>(), ResizeArray<int>()

    do
        let known, keys = LongMap(5 * tets.Length), Array.zeroCreate 4

        for t in 0 .. tets.Length - 1 do
            for v in 0..3 do
                keys[v] <- Hash.mix (int64 tets[t].Vertices[v])

            for e in 0 .. TetBasis.Entities - 1 do
                let mutable key = 0L

                for v in TetBasis.vertices[e] do
                    key <- key + keys[v]

                let entity = known.GetOrAdd(key, orders.Count)

                if entity = orders.Count then
                    orders.Add 0
                    sizes.Add TetBasis.vertices[e].Length

                orders[entity] <- max orders[entity] tets[t].Order
                entities[TetBasis.Entities * t + e] <- entity

    let starts = Bulk.starts Work.Serial orders.Count (fun entity -> TetBasis.countOn sizes[entity] orders[entity])

    member _.Mesh: TetMesh = mesh
    member _.FunctionCount: int = Array.last starts
    member _.OrderOf(t: int, entity: int) : int = orders[entities[TetBasis.Entities * t + entity]]

    /// The number of function i of `TetBasis` on a tetrahedron.
    member _.Number(t: int, i: int) : int =
        starts[entities[TetBasis.Entities * t + TetBasis.modes[i].Entity]] + TetBasis.modes[i].Rank

/// One tetrahedron in one space.
[<NoEquality; NoComparison>]
type internal TetCell =
    {
        Tet: Tet
        /// Which functions of `TetBasis` it has, and their numbers in the space.
        Functions: int[]
        Numbers: int[]
        /// The highest degree among them.
        Degree: int
        /// Equal for equal `Functions`.
        Key: int64
        /// The tetrahedron's shape in those functions alone, so that rigid motions and linear fields are exact.
        Shape: Point[]
    }

    /// Component by component.
    member cell.Dofs(components: int) : int[] =
        let n = cell.Numbers.Length
        Array.init (components * n) (fun k -> cell.Numbers[k % n] * components + k / n)

    /// The points of a table in space, and the Jacobians there.
    member cell.Frames(table: TetTable) : Point[] * Jacobian[] =
        if cell.Shape.Length = 4 then
            let jacobian = Jacobian.Straight cell.Shape
            table.Points |> Array.map (fun at -> cell.Shape[0] + jacobian.Apply at), Array.create table.Count jacobian
        else
            Arena.Scratch.Scope(fun () ->
                let rows = table.Apply(Arena.Scratch, Tet.rowsOf Arena.Scratch cell.Shape)

                Array.init table.Count (fun q -> cell.Shape[0] + Point(rows[0, 4 * q], rows[1, 4 * q], rows[2, 4 * q])),
                Array.init table.Count (fun q -> Jacobian.At(rows, q)))

/// The continuous piecewise polynomials on some tetrahedra, with all orders lowered by `below`. Lowered spaces lie
/// within the full one, and keep its numbers.
[<Sealed>]
type internal TetSpace(work: Work, numbering: TetNumbering, components: int, below: int) =
    let cellOf (t: int) : TetCell =
        let tet = numbering.Mesh.Tets[t]
        let orders = Array.init TetBasis.Entities (fun entity -> numbering.OrderOf(t, entity) - below)
        let degree = Array.max orders[TetBasis.FirstEdge ..]
        let isUsed (i: int) = TetBasis.modes[i].Degree <= orders[TetBasis.modes[i].Entity]
        let functions = Indices.where (TetBasis.count degree) isUsed

        let shape =
            if tet.OnFront <> 0 && below > 0 && tet.Shape.Length > TetBasis.count 2 then
                QuarterPoints.lowered tet.OnFront (QuarterPoints.LeastOrder - below) tet.Shape
            else
                tet.Shape

        { Tet = tet
          Functions = functions
          Numbers = functions |> Array.map (fun i -> numbering.Number(t, i))
          Degree = degree
          Key = orders[TetBasis.FirstEdge ..] |> Array.fold (fun key order -> 16L * key + int64 order) 0L
          Shape =
            Array.init (min shape.Length (TetBasis.count degree)) (fun i -> if isUsed i then shape[i] else Point.Zero) }

    member val Cells: TetCell[] = Bulk.map work [| 0 .. numbering.Mesh.Tets.Length - 1 |] cellOf
    member _.Mesh: TetMesh = numbering.Mesh
    member _.Components: int = components
    member _.Size: int = numbering.FunctionCount * components

    /// Whether each unknown of the full space is missing from this one.
    member space.Missing() : bool[] =
        let missing = Array.create space.Size true

        for cell in space.Cells do
            for number in cell.Numbers do
                Span(missing, number * components, components).Clear()

        missing
