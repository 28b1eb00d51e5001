namespace Sbfem.Core

open System
open System.Numerics
open System.Runtime.InteropServices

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
    let batch = Math.Clamp(40000 / live.Length, 8, 256) &&& ~~~7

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

    let vectors (registers: Mat) (node: int) : Span<Vector<float>> =
        MemoryMarshal.Cast<float, Vector<float>>(registers.Row register[node])

    let waves (registers: Mat) (i: int) : unit =
        let a = vectors registers nodes[i].A
        let own = vectors registers i
        let other = vectors registers (if twin[i] < 0 then i else twin[i])
        let isSine = nodes[i].Op = Op.Sin

        if twin[i] < 0 || twin[i] > i then
            for j in 0 .. a.Length - 1 do
                let struct (sine, cosine) = Vector.SinCos a[j]
                other[j] <- if isSine then cosine else sine
                own[j] <- if isSine then sine else cosine

    let exponentials (registers: Mat) (i: int) : unit =
        let a = vectors registers nodes[i].A
        let own = vectors registers i

        for j in 0 .. a.Length - 1 do
            own[j] <- Vector.Exp a[j]

    let arithmetic (registers: Mat) (i: int) : unit =
        let a = vectors registers nodes[i].A
        let b = vectors registers nodes[i].B
        let own = vectors registers i

        match nodes[i].Op with
        | Op.Add ->
            for j in 0 .. a.Length - 1 do
                own[j] <- a[j] + b[j]
        | Op.Subtract ->
            for j in 0 .. a.Length - 1 do
                own[j] <- a[j] - b[j]
        | Op.Multiply ->
            for j in 0 .. a.Length - 1 do
                own[j] <- a[j] * b[j]
        | _ ->
            for j in 0 .. a.Length - 1 do
                own[j] <- a[j] / b[j]

    let step (registers: Mat) (points: Point[]) (first: int) (count: int) (slack: float) (i: int) : unit =
        let node = nodes[i]
        let own = registers.Row register[i]

        match node.Op with
        | Op.Number -> own.Fill node.Value
        | Op.Coordinate ->
            let flat = MemoryMarshal.Cast<Point, float>(Span(points, first, count)).Slice(int node.Value)

            for j in 0 .. count - 1 do
                own[j] <- flat[3 * j]
        // The vector forms take the JIT a while, which a small job would not earn back.
        | Op.Add
        | Op.Subtract
        | Op.Multiply
        | Op.Divide when count > 40 -> arithmetic registers i
        | Op.Sin
        | Op.Cos when count > 40 -> waves registers i
        | Op.Exp when count > 40 -> exponentials registers i
        | op ->
            let a = registers.Row register[node.A]
            let b = registers.Row register[if node.B < 0 then i else node.B]
            let c = registers.Row register[if node.C < 0 then i else node.C]

            for j in 0 .. count - 1 do
                own[j] <- Op.apply op a[j] b[j] c[j] slack

    /// Row r of `output` gets result r at the first `output.Cols` points.
    member _.Run(points: Point[], slack: float, output: Mat) : unit =
        let arena = Arena.Scratch
        let mark = arena.Mark
        let all = arena.Mat(live.Length, min batch ((output.Cols + 7) &&& ~~~7))

        for first in 0..batch .. output.Cols - 1 do
            let count = min batch (output.Cols - first)
            let registers = all.Part(0, 0, live.Length, (count + 7) &&& ~~~7)

            for i in live do
                step registers points first count slack i

            for r in 0 .. results.Length - 1 do
                registers.Row(register[results[r]]).Slice(0, count).CopyTo(output.Row(r).Slice first)

        arena.Release mark
