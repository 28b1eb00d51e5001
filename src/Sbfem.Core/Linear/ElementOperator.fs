namespace Sbfem.Core

open System
open Microsoft.FSharp.NativeInterop

/// Applies an element system without assembling it. Elements that share a matrix go through one dense product.
/// Neighbouring elements form a chunk; chunks of one colour share no unknown, and so may run at the same time.
[<Sealed>]
type internal ElementOperator(work: Work, system: ElementSystem) =
    let chunks =
        let size = int (Math.Clamp(1e6 * float system.Count / ElementSystem.entries system.Dofs, 16.0, 2048.0))

        Morton.order system.Places
        |> Array.filter (fun e -> system.Dofs.Length e > 0)
        |> Array.chunkBySize size
        |> Array.map (Array.sortBy (fun e -> (int64 system.MatrixOf[e] <<< 32) + int64 e))

    let colours =
        let taken = Array.zeroCreate<uint64> system.Size

        let colour (index: int) (chunk: int[]) =
            let mutable nearby = 0UL

            for e in chunk do
                for dof in system.Dofs.Span e do
                    nearby <- nearby ||| taken[dof]

            let free = Numerics.BitOperations.TrailingZeroCount(~~~nearby)

            for e in chunk do
                for dof in system.Dofs.Span e do
                    if free < 64 then taken[dof] <- taken[dof] ||| (1UL <<< free)

            if free < 64 then free else 64 + index

        let groups = Lists.GroupBy(Array.mapi colour chunks, 64 + chunks.Length)
        Array.init groups.Count groups.Copy |> Array.filter (Array.isEmpty >> not)

    let held = Indices.where system.Size (fun dof -> system.Held[dof])

    let applyRun (arena: Arena) (chunk: int[]) (first: int) (count: int) (x: Ptr) (y: Ptr) : unit =
        let matrix = system.Matrices[system.MatrixOf[chunk[first]]]
        let gathered, forces = arena.Mat(count, matrix.Rows), arena.Mat(count, matrix.Rows)

        for r in 0 .. count - 1 do
            let dofs = system.Dofs.Span chunk[first + r]
            let row = gathered.Row r

            for i in 0 .. dofs.Length - 1 do
                row[i] <- NativePtr.get x dofs[i]

        Dense.setProduct 1.0 gathered matrix forces

        for r in 0 .. count - 1 do
            let dofs = system.Dofs.Span chunk[first + r]
            let scale = system.Scales[chunk[first + r]]
            let row = forces.Row r

            for i in 0 .. dofs.Length - 1 do
                NativePtr.set y dofs[i] (NativePtr.get y dofs[i] + scale * row[i])

    let applyChunk (chunk: int[]) (x: float[]) (y: float[]) : unit =
        use source = fixed x
        use target = fixed y
        let arena = Arena.Scratch
        let mark = arena.Mark
        let mutable first = 0

        while first < chunk.Length do
            let mutable count = 1

            while count < 32
                  && first + count < chunk.Length
                  && system.MatrixOf[chunk[first + count]] = system.MatrixOf[chunk[first]] do
                count <- count + 1

            applyRun arena chunk first count source target
            arena.Release mark
            first <- first + count

    /// y = A x, for an x that is zero where held.
    member _.Apply(x: float[], y: float[]) : unit =
        if x.Length <> system.Size || y.Length <> system.Size then invalidOp "The vectors do not fit."
        work.Ranges(y.Length, 1 <<< 16, (fun first last -> Array.Clear(y, first, last - first)))

        for colour in colours do
            work.Each(colour.Length, (fun i -> applyChunk chunks[colour[i]] x y))

        for dof in held do
            y[dof] <- 0.0
