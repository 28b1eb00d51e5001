namespace Sbfem.Core.Meshes

open Sbfem.Core

/// A bounding-volume tree over boxes sorted along the Z-order curve.
[<Sealed>]
type internal BoxTree(boxes: Box[]) =
    let order = Morton.order Work.Serial (boxes |> Array.map _.Middle)
    let leaves = int (System.Numerics.BitOperations.RoundUpToPowerOf2(uint32 (boxes.Length / 8 + 1)))

    /// Node i has the children 2i and 2i + 1; each leaf holds eight boxes.
    let nodes = Array.create (2 * leaves) Box.Empty

    do
        for i in 0 .. boxes.Length - 1 do
            nodes[leaves + i / 8] <- nodes[leaves + i / 8].Joined boxes[order[i]]

        for i in leaves - 1 .. -1 .. 1 do
            nodes[i] <- nodes[2 * i].Joined nodes[2 * i + 1]

    let rec search (node: int) (query: Box) (visit: int -> unit) : unit =
        if nodes[node].Meets query then
            if node < leaves then
                search (2 * node) query visit
                search (2 * node + 1) query visit
            else
                for i in 8 * (node - leaves) .. min boxes.Length (8 * (node - leaves) + 8) - 1 do
                    if boxes[order[i]].Meets query then visit order[i]

    let rec first (node: int) (point: Point) (test: int -> bool) : int =
        if not (nodes[node].Contains point) then
            -1
        elif node < leaves then
            let found = first (2 * node) point test
            if found >= 0 then found else first (2 * node + 1) point test
        else
            let mutable found = -1

            for i in 8 * (node - leaves) .. min boxes.Length (8 * (node - leaves) + 8) - 1 do
                if found < 0 && boxes[order[i]].Contains point && test order[i] then found <- order[i]

            found

    /// The first box that holds the point and passes a test, or -1.
    member _.First(point: Point, test: int -> bool) : int = first 1 point test

    /// Calls `visit` with the index of every box that meets the query.
    member _.Visit(query: Box, visit: int -> unit) : unit = search 1 query visit

    member _.Near(point: Point, radius: float, visit: int -> unit) : unit =
        search 1 ({ Min = point; Max = point }.Grown radius) visit

    static member OfPoints(points: Point[]) : BoxTree = BoxTree(points |> Array.map (fun p -> { Min = p; Max = p }))
