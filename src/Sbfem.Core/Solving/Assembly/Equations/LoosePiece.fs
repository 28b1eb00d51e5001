namespace Sbfem.Core.Solving

open Sbfem.Core
open Sbfem.Core.Numerics
open Sbfem.Core.Meshes

/// A connected piece of the body, or several that contact links; and the motions that nothing stops it from making.
[<NoEquality; NoComparison>]
type internal LoosePiece =
    {
        /// The name and the box of each connected part, and the part that a cell belongs to.
        Names: string[]
        Boxes: Box[]
        PartOf: int -> int
        Nodes: Lazy<int[]>
        Cells: int[]
        /// Each row combines, part after part, the constant or the rigid motions about the middle of the box. Places are those
        /// in which the parts of a periodic piece lie together; see `Percolation.Offsets`.
        Motions: Mat
    }

    member piece.Motion(physics: Physics, row: int, cell: int, at: Point) : Point =
        let part, count = piece.PartOf cell, physics.NullSpaceSize
        let local = (1.0 / piece.Boxes[part].Diameter) * (at - piece.Boxes[part].Middle)
        let mutable sum = Point.Zero

        for m in 0 .. count - 1 do
            sum <- sum + piece.Motions[row, part * count + m] * physics.NullVector(m, local)

        sum

    /// The name of the part that a row of motions moves most, and how it moves. Shares below `least` do not count.
    member piece.Describe(physics: Physics, row: float[], least: float) : string * string =
        let size (own: float[]) = sqrt (Array.sumBy (fun amount -> amount * amount) own)
        let part, own = Array.chunkBySize physics.NullSpaceSize row |> Array.indexed |> Array.maxBy (snd >> size)
        let shift = own[.. physics.Components - 1] |> Array.map (fun amount -> amount / size own)
        let strongest = [| 0 .. shift.Length - 1 |] |> Array.maxBy (fun c -> abs shift[c])

        piece.Names[part],
        if not physics.IsElastic then "shift by a constant"
        elif size own[physics.Components ..] > least * size own then "rotate"
        elif abs shift[strongest] > 0.9999 then "move along " + "xyz".Substring(strongest, 1)
        else $"move along ({Show.list (Array.map Show.rough shift)})"

/// Where two cells may press on each other along a normal. The second is -1 for a support.
[<NoEquality; NoComparison>]
type internal ContactLink = { Cells: int * int; At: Point[]; Normals: Point[]; IsCurved: bool }

module internal LinkedPieces =
    /// The motions of some pieces that close no gap and open none, as one piece.
    let private joined
        (physics: Physics)
        (parts: LoosePiece[], partOf: int -> int)
        (links: ContactLink[])
        : LoosePiece =
        let starts, count = parts |> Array.scan (fun sum part -> sum + part.Motions.Rows) 0, physics.NullSpaceSize
        let size = Array.last starts
        let gram = Mat(size, size)

        for link in links do
            let rows = Mat(link.At.Length, size)

            for cell, sign in [ fst link.Cells, 1.0; snd link.Cells, -1.0 ] do
                let p = partOf cell

                for r in 0 .. (if p < 0 then -1 else parts[p].Motions.Rows - 1) do
                    link.At
                    |> Array.iteri (fun q at ->
                        rows.Add(q, starts[p] + r, sign * parts[p].Motion(physics, r, cell, at).Dot link.Normals[q]))

            Dense.addInner (1.0 / float (link.At.Length * links.Length)) rows rows gram

        // A circle that is drawn with parabolas must still be free to turn.
        let least = if links |> Array.exists _.IsCurved then 1e-6 else 1e-13
        let values, vectors = SymmetricEigen.solve (Arena 0) gram

        let free, all =
            vectors.RowRange(0, (values |> Array.filter ((>) least)).Length), Mat(size, count * parts.Length)

        parts
        |> Array.iteri (fun p part -> part.Motions.CopyTo(all.Part(starts[p], p * count, part.Motions.Rows, count)))

        let mixed, motions = Mat(free.Rows, all.Cols), Mat(free.Rows + 1, all.Cols)
        if free.Rows > 0 then Dense.setProduct 1.0 free all mixed

        // The same motions, but as near to plain shifts and turns as they can be.
        let add (known: int) (column: int) =
            let own =
                Mat.Init(
                    1,
                    all.Cols,
                    fun _ j -> Seq.init mixed.Rows (fun r -> mixed[r, column] * mixed[r, j]) |> Seq.sum
                )

            let rest = Dense.dot own 0 own 0 - (Seq.init known (fun r -> Dense.dot own 0 motions r ** 2.0) |> Seq.sum)
            own.CopyTo(motions.RowRange(known, 1))

            if rest > 0.1 / float all.Cols then
                Dense.orthonormalise (motions.RowRange(0, known + 1)) known
            else
                known

        { Names = Array.collect _.Names parts
          Boxes = Array.collect _.Boxes parts
          PartOf = partOf
          Nodes = lazy (parts |> Array.collect _.Nodes.Value)
          Cells = parts |> Array.collect (fun part -> part.Cells)
          Motions =
            motions.RowRange(
                0,
                Array.fold add 0 (Array.sortBy (fun column -> column % count, column) [| 0 .. all.Cols - 1 |])
            ) }

    /// What is left of some pieces' motions if contact held both ways.
    let link (physics: Physics) (mesh: Mesh) (links: ContactLink[]) (pieces: LoosePiece[]) : LoosePiece[] =
        let owner, sets = Array.create mesh.CellCount -1, UnionFind pieces.Length
        pieces |> Array.iteri (fun p piece -> piece.Cells |> Array.iter (fun cell -> owner[cell] <- p))
        let pieceOf (cell: int) = if cell < 0 then -1 else owner[cell]
        let ends (own: ContactLink) = [ fst own.Cells; snd own.Cells ] |> List.map pieceOf |> List.filter ((<=) 0)

        for own in links do
            ends own |> List.pairwise |> List.iter sets.Union

        [| for root, members in Array.groupBy sets.Find [| 0 .. pieces.Length - 1 |] do
               let places = Indices.inverse pieces.Length members
               let partOf (cell: int) = if pieceOf cell < 0 then -1 else places[pieceOf cell]

               match links |> Array.filter (ends >> List.exists (sets.Find >> (=) root)) with
               | [||] -> pieces[root]
               | own -> joined physics (Array.map (Array.get pieces) members, partOf) own |]
        |> Array.filter (fun piece -> piece.Motions.Rows > 0)
