namespace Sbfem.Core.Formats

open System
open System.Text.RegularExpressions
open Sbfem.Core
open Sbfem.Core.Meshes

/// Medit's text format (.mesh), as MMG, FreeFEM, TetGen and Gmsh write it. Each reference is a group.
[<Sealed>]
type internal MeditReader(bytes: byte[], draft: Draft) =
    let scanner = Scanner(bytes, true)
    let mutable dimension = 3

    /// The shape of the elements under a keyword, and the number of their nodes at order 2.
    let shapeOf (keyword: string) : (CellKind * int) option =
        match Regex.Replace(keyword, "[pq]2$", "") with
        | "edges" -> Some(CellKinds.line, 3)
        | "triangles" -> Some(CellKinds.triangle, 6)
        | "quadrilaterals"
        | "quadrangles" -> Some(CellKinds.quadrilateral, 9)
        | "tetrahedra"
        | "tetraedra" -> Some(CellKinds.tetrahedron, 10)
        | "pyramids" -> Some(CellKinds.pyramid, 14)
        | "prisms"
        | "pentahedra" -> Some(CellKinds.wedge, 18)
        | "hexahedra"
        | "hexaedra" -> Some(CellKinds.hexahedron, 27)
        | _ -> None

    /// The numbers from here to the next keyword.
    let numbersAhead () : int =
        let start = scanner.Position
        let count = Seq.initInfinite id |> Seq.find (fun _ -> scanner.AtEnd || Char.IsLetter(scanner.Word()[0]))
        scanner.Position <- start
        count

    let readVertices () : unit =
        let count = scanner.Count(2 * dimension + 2)

        if numbersAhead () <> count * (dimension + 1) then
            scanner.Fail
                $"There are not {count} vertices here, each with {dimension} coordinates and a reference. Export the mesh again."

        for _ in 1..count do
            let at = Point.Of(Array.init dimension (fun _ -> scanner.Float()))
            scanner.Float() |> ignore
            draft.AddPoint(scanner.Finite at) |> ignore

    /// Programs list the further nodes in different orders. So an edge takes the node that is most nearly halfway along
    /// it, and a quadrilateral's centre is the node that is left.
    let inOrder (layout: Layout) (nodes: int[]) : int[] =
        let corners, others = Array.splitAt layout.Kind.Corners nodes

        let middleOf (edge: int[]) =
            let a, b = draft.Point corners[edge[0]], draft.Point corners[edge[1]]

            others
            |> Array.minBy (fun v ->
                let toward = draft.Point v - 0.5 * (a + b)
                toward.Length + 2.0 * abs (toward.Dot((b - a).Unit)))

        let middles = Array.map middleOf layout.Edges

        if (Array.distinct middles).Length < middles.Length then
            scanner.Fail
                "This element is too curved to tell which node lies on which edge. Export the mesh as .msh or .vtu."

        Array.concat [ corners; middles; (if layout.Kind.Dimension = 2 then Array.except middles others else [||]) ]

    let readElements (kind: CellKind, quadratic: int) : unit =
        let elements, numbers = scanner.Count(2 * kind.Corners + 2), numbersAhead ()

        // Gmsh writes elements of order 2 under the keywords of order 1, so only the length of the list tells the order.
        let count =
            match [ kind.Corners; quadratic ] |> List.tryFind (fun nodes -> numbers = elements * (nodes + 1)) with
            | Some nodes -> nodes
            | None ->
                scanner.Fail
                    $"These {elements} elements have {numbers} numbers, which fits neither order 1 nor the full order 2. Export the mesh again, or as .msh or .vtu."

        let layout = CellKinds.curved kind (if count > kind.Corners then 2 else 1)

        let vertex (_: int) =
            match scanner.Integer() with
            | number when number >= 1L && number <= int64 draft.PointCount -> int number - 1
            | number -> scanner.Fail $"There is no vertex {number}. The vertices must come first, and count from 1."

        for _ in 1..elements do
            let nodes = Array.init count vertex
            let ordered = if layout.Order = 2 then inOrder layout nodes else nodes
            let index = draft.Add(layout, ReadOnlySpan ordered, int64 (draft.Count kind.Dimension + 1))
            draft.Groups.Add(string (scanner.Integer()), kind.Dimension, index)

    member _.Read() : unit =
        if not (scanner.Peek().StartsWith("MeshVersion", StringComparison.OrdinalIgnoreCase)) then
            Code.UnsupportedFile.Fail
                "Sbfem takes .mesh as Medit's text format, which starts with MeshVersionFormatted. Convert another, such as MFEM's, to .msh or .vtu."

        // What stands under any other keyword is numbers or names, and is passed over word by word.
        while not scanner.AtEnd do
            match scanner.Word().ToLowerInvariant() with
            | "dimension" ->
                dimension <- scanner.Count 0
                if dimension < 2 || dimension > 3 then scanner.Fail "The dimension must be 2 or 3. Mend it."
            | "vertices" -> readVertices ()
            | word when Char.IsLetter word[0] && (shapeOf word).IsSome -> readElements (shapeOf word).Value
            | word when
                Char.IsLetter word[0]
                && Regex.IsMatch(word, "^((tri|quad|tet|pyr|pris|hex)[a-z]*[pq][0-9]|poly[a-z]*|boundarypoly[a-z]*)$")
                ->
                Code.UnsupportedFile.At(scanner.Place).Fail
                    $"Sbfem does not read its {word}. Export the mesh at order 1 or 2, or as .msh or .vtu."
            | _ -> ()
