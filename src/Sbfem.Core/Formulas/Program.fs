namespace Sbfem.Core

open System

module internal Coordinates =
    /// Some points as three rows.
    let ofPoints (arena: Arena) (points: Point[]) (first: int) (count: int) : Mat =
        let rows = arena.Unset(3, count)

        for j in 0 .. count - 1 do
            rows[0, j] <- points[first + j].X
            rows[1, j] <- points[first + j].Y
            rows[2, j] <- points[first + j].Z

        rows

    let point (rows: Mat) (j: int) : Point = Point(rows[0, j], rows[1, j], rows[2, j])

/// The nodes that some results need, run over many points at a time so that SIMD does the arithmetic.
[<Sealed>]
type internal Program(nodes: Node[], results: int[]) =
    let live =
        let needed = Array.zeroCreate<bool>(nodes.Length + 1)

        for result in results do
            needed[result + 1] <- true

        for i in nodes.Length - 1 .. -1 .. 0 do
            if needed[i + 1] then
                needed[nodes[i].A + 1] <- true
                needed[nodes[i].B + 1] <- true
                needed[nodes[i].C + 1] <- true

        Indices.where nodes.Length (fun i -> needed[i + 1])

    let register = Indices.inverse nodes.Length live
    let batch = Math.Clamp(4000 / live.Length, 64, 256) &&& ~~~7

    /// The cosine that goes with each sine, and the other way round: the two cost little more than one.
    let twin =
        let isWave (i: int) = nodes[i].Op = Op.Sin || nodes[i].Op = Op.Cos
        let seen, twin = LongMap 8, Array.create nodes.Length -1

        for i in Array.filter isWave live do
            let other = seen.GetOrAdd(int64 nodes[i].A, i)

            if other <> i then
                twin[i] <- other
                twin[other] <- i

        twin

    /// `registers` lies in the scratch arena, which is pinned.
    let row (registers: Mat) (node: int) : Ptr = &&registers.Data[registers.Offset + register[node] * registers.Stride]

    /// The last row takes a sine or cosine that nobody needs.
    let waves (registers: Mat) (i: int) : unit =
        let own, other = row registers i, (if twin[i] < 0 then &&registers[live.Length, 0] else row registers twin[i])
        let isSine = nodes[i].Op = Op.Sin

        if twin[i] < 0 || twin[i] > i then
            RowKernels.widest.SinCos(
                nativeint registers.Cols,
                row registers nodes[i].A,
                (if isSine then own else other),
                (if isSine then other else own)
            )

    let step (registers: Mat) (coordinates: Mat) (first: int) (count: int) (slack: float) (i: int) : unit =
        let node = nodes[i]
        let own = registers.Row register[i]

        match node.Op with
        | Op.Number -> if first = 0 then own.Fill node.Value
        | Op.Coordinate ->
            own.Slice(count).Clear()
            coordinates.Row(int node.Value).Slice(first, count).CopyTo own
        // The vector forms take the JIT a while, which a small job would not earn back.
        | Op.Add
        | Op.Subtract
        | Op.Multiply
        | Op.Divide when count > 40 ->
            RowKernels.widest.Arithmetic(
                node.Op,
                nativeint own.Length,
                row registers node.A,
                row registers node.B,
                row registers i
            )
        | Op.Sin
        | Op.Cos when count > 40 -> waves registers i
        | Op.Exp when count > 40 -> RowKernels.widest.Exp(nativeint own.Length, row registers node.A, row registers i)
        | op ->
            let a = registers.Row register[node.A]
            let b = registers.Row register[if node.B < 0 then i else node.B]
            let c = registers.Row register[if node.C < 0 then i else node.C]

            for j in 0 .. count - 1 do
                own[j] <- Op.apply op a[j] b[j] c[j] slack

    /// Row r of `output` gets result r at the points whose coordinates are the three rows given.
    member _.Run(coordinates: Mat, slack: float, output: Mat) : unit =
        let arena = Arena.Scratch
        let mark = arena.Mark
        let width = min batch ((output.Cols + 7) &&& ~~~7)
        // Stale numbers in spare lanes could be slow to compute with.
        let all =
            if output.Cols % 8 = 0 then
                arena.Unset(live.Length + 1, width)
            else
                arena.Mat(live.Length + 1, width)

        for first in 0..batch .. output.Cols - 1 do
            let count = min batch (output.Cols - first)
            let registers = all.Part(0, 0, live.Length, (count + 7) &&& ~~~7)

            for i in live do
                step registers coordinates first count slack i

            for r in 0 .. results.Length - 1 do
                registers.Row(register[results[r]]).Slice(0, count).CopyTo(output.Row(r).Slice first)

        arena.Release mark

    /// The same at the first `output.Cols` points.
    member program.Run(points: Point[], slack: float, output: Mat) : unit =
        let arena = Arena.Scratch
        let mark = arena.Mark

        for first in 0..4096 .. output.Cols - 1 do
            let count = min 4096 (output.Cols - first)
            program.Run(Coordinates.ofPoints arena points first count, slack, output.Part(0, first, output.Rows, count))
            arena.Release mark
