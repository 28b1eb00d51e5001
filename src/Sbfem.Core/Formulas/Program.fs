namespace Sbfem.Core

open System
open Microsoft.FSharp.NativeInterop
open Sbfem.Core.Numerics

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

    /// `rows` holds the address of each register, and last that of a sine or cosine that nobody needs.
    /// There is room for `count` rounded up to 8 in each.
    let step (rows: nativeptr<nativeint>) (count: int) (isLong: bool) (slack: float) (i: int) : unit =
        let node, kernels, width = nodes[i], RowKernels.widest, nativeint ((count + 7) &&& ~~~7)

        let inline row (other: int) : Ptr =
            NativePtr.ofNativeInt (NativePtr.get rows (if other < 0 then live.Length else register[other]))

        let own, a = row i, row node.A

        match node.Op with
        // The vector forms take the JIT a while, which a small job would not earn back.
        | Op.Add
        | Op.Subtract
        | Op.Multiply
        | Op.Divide when isLong -> kernels.Arithmetic(node.Op, width, a, row node.B, own)
        | Op.Sin when isLong -> if twin[i] < 0 || twin[i] > i then kernels.SinCos(width, a, own, row twin[i])
        | Op.Cos when isLong -> if twin[i] < 0 || twin[i] > i then kernels.SinCos(width, a, row twin[i], own)
        | Op.Exp when isLong -> kernels.Exp(width, a, own)
        | op ->
            let b, c = row node.B, row node.C

            for j in 0 .. count - 1 do
                NativePtr.set own j (Op.apply op (NativePtr.get a j) (NativePtr.get b j) (NativePtr.get c j) slack)

    let numbers = live |> Array.filter (fun i -> nodes[i].Op <= Op.Number)
    let axes = live |> Array.filter (fun i -> nodes[i].Op = Op.Coordinate)
    let steps = live |> Array.filter (fun i -> nodes[i].Op > Op.Coordinate)

    /// Whether a result can be computed right where it is wanted.
    let inPlace =
        results |> Array.mapi (fun r i -> Array.IndexOf(results, i) = r && Array.BinarySearch(steps, i) >= 0)

    /// Row r of `output` gets result r at the points whose coordinates are the three rows given.
    member _.Run(coordinates: Mat, slack: float, output: Mat) : unit =
        let arena = Arena.Scratch
        let mark, width = arena.CellMark, min batch ((output.Cols + 7) &&& ~~~7)
        let table, registers = arena.Unset(1, live.Length + 1), arena.Unset(live.Length + 1, width)
        let rows, own = NativePtr.ofNativeInt<nativeint>(NativePtr.toNativeInt &&table[0, 0]), &&registers[0, 0]
        use given = fixed &coordinates.Data[coordinates.Offset]
        use wanted = fixed &output.Data[output.Offset]
        let inline point (r: int) (address: Ptr) = NativePtr.set rows r (NativePtr.toNativeInt address)

        for r in 0 .. live.Length do
            point r (entry own registers.Stride r 0)

        for i in numbers do
            registers.Row(register[i]).Fill nodes[i].Value

        for first in 0..batch .. output.Cols - 1 do
            let count = min batch (output.Cols - first)
            // The kernels would run past the end of a row whose length is no multiple of 8.
            let whole = count % 8 = 0

            for i in axes do
                let source, copy =
                    entry given coordinates.Stride (int nodes[i].Value) first, entry own registers.Stride register[i] 0

                point register[i] (if whole then source else copy)

                if not whole then
                    (spanAt copy width).Clear()
                    (spanAt source count).CopyTo(spanAt copy count)

            for r in 0 .. results.Length - 1 do
                if inPlace[r] then
                    point
                        register[results[r]]
                        (if whole then
                             entry wanted output.Stride r first
                         else
                             entry own registers.Stride register[results[r]] 0)

            for i in steps do
                step rows count (output.Cols > 20) slack i

            for r in 0 .. results.Length - 1 do
                if not (whole && inPlace[r]) then
                    (spanAt (NativePtr.ofNativeInt (NativePtr.get rows register[results[r]])) count)
                        .CopyTo(output.Row(r).Slice first)

        arena.Release mark

    /// The same at the first `output.Cols` points.
    member program.Run(points: Point[], slack: float, output: Mat) : unit =
        let arena = Arena.Scratch
        let mark = arena.CellMark

        for first in 0..4096 .. output.Cols - 1 do
            let count = min 4096 (output.Cols - first)
            program.Run(Coordinates.ofPoints arena points first count, slack, output.Part(0, first, output.Rows, count))
            arena.Release mark
