namespace Sbfem.Core

open System
open System.Buffers
open Microsoft.FSharp.NativeInterop

/// Neighbouring elements with their own numbering of unknowns: either whole packs, or elements sorted by matrix.
[<NoEquality; NoComparison>]
type private Chunk =
    {
        /// 1 for elements by themselves. An empty lane of a pack holds -1.
        Lanes: int
        Elements: int[]
        Scales: float[]
        /// One for each pack or element.
        Matrices: Stored[]
        Dofs: int[]
        /// Places in Dofs, counted from 1, for each pack or element, unknown and lane. Place 0 serves empty lanes.
        Places: int[]
    }

module private Chunk =
    let create (system: ElementSystem) (lanes: int) (elements: int[]) : Chunk =
        let matrices = Array.init (elements.Length / lanes) (fun i -> system.Matrix elements[i * lanes])
        let places = Array.zeroCreate (lanes * (matrices |> Array.sumBy _.Size))
        // A slot counts only if it points back at its unknown, so rented memory needs no clearing.
        let slot, dofs = ArrayPool<int>.Shared.Rent system.Size, ArrayPool<int>.Shared.Rent places.Length
        let mutable count = 0
        let mutable first = 0

        for e in elements do
            for dof in (if e < 0 then ReadOnlySpan.Empty else system.Dofs.Span e) do
                if uint32 slot[dof] >= uint32 count || dofs[slot[dof]] <> dof then
                    slot[dof] <- count
                    dofs[count] <- dof
                    count <- count + 1

        // Ascending, so that the long vectors are read and written in order.
        let own = ReadOnlySpan(dofs, 0, count).ToArray()
        Array.Sort own

        for i in 0 .. own.Length - 1 do
            slot[own[i]] <- i + 1

        for i in 0 .. matrices.Length - 1 do
            for lane in 0 .. lanes - 1 do
                if elements[i * lanes + lane] >= 0 then
                    let mutable at = first + lane

                    for dof in system.Dofs.Span elements[i * lanes + lane] do
                        places[at] <- slot[dof]
                        at <- at + lanes

            first <- first + lanes * matrices[i].Size

        ArrayPool<int>.Shared.Return slot
        ArrayPool<int>.Shared.Return dofs

        { Lanes = lanes
          Elements = elements
          Scales = elements |> Array.map (fun e -> if e < 0 then 0.0 else system.Scales[e])
          Matrices = matrices
          Dofs = own
          Places = places }

    /// Each holds about the same number of entries.
    let all (work: Work) (system: ElementSystem) : Chunk[] =
        let size = int (Math.Clamp(1e6 * float system.Count / ElementSystem.entries system.Dofs, 16.0, 8192.0))
        let sequence, packs, lanes = system.Sequence, system.Packs, Packs.lanes
        let loose = Bulk.where work sequence.Length (fun i -> system.Matrix(sequence[i]).Lanes = 0)

        let ofLoose (first: int) (last: int) =
            let elements = Array.init (last - first) (fun i -> sequence[loose[first + i]])
            Array.Sort(elements |> Array.mapi (fun i e -> (int64 system.MatrixOf[e] <<< 32) + int64 i), elements)
            create system 1 elements

        let ofPacks (first: int) (last: int) =
            let elements = Array.create ((last - first) * lanes) -1

            for p in first .. last - 1 do
                packs.Span(p).CopyTo(Span(elements, (p - first) * lanes, lanes))

            create system lanes elements

        Array.append (work.Map(loose.Length, size, ofLoose)) (work.Map(packs.Count, size / lanes, ofPacks))

    let private gather (count: int) (places: nativeptr<int>) (x: Ptr) (target: Ptr) : unit =
        for i in 0 .. count - 1 do
            NativePtr.set target i (NativePtr.get x (NativePtr.get places i))

    let private scatter (count: int) (places: nativeptr<int>) (scale: float) (source: Ptr) (y: Ptr) : unit =
        for i in 0 .. count - 1 do
            let target = NativePtr.add y (NativePtr.get places i)
            poke target (peek target + scale * NativePtr.get source i)

    /// Takes the first node's values off all nodes, where `period` components have a constant that costs no energy.
    let private level (values: Ptr) (n: int) (step: int) (period: int) : unit =
        for i in (if period = 0 then -1 else n - 1) .. -1 .. 0 do
            let first = if period = 1 then 0 else i % period
            NativePtr.set values (i * step) (NativePtr.get values (i * step) - NativePtr.get values (first * step))

    /// y += A x on the chunk's own numbers. With `periodOf` it levels each element, and gives xᵀ A x of those with a period.
    let apply (chunk: Chunk) (scales: float[]) (periodOf: (int -> int) option) (x: Ptr) (y: Ptr) : float =
        let matrices, lanes, arena = chunk.Matrices, chunk.Lanes, Arena.Scratch
        let mark, kernels = arena.Mark, Packs.kernels
        let mutable widest = 0

        for m in matrices do
            widest <- max widest m.Size

        let room = arena.Mat(2, (if lanes = 1 then 32 else lanes) * (widest + 7))
        let values, forces = &&room[0, 0], &&room[1, 0]
        use allPlaces = fixed chunk.Places
        use allScales = fixed scales
        let mutable places = allPlaces
        let mutable energy = 0.0
        let mutable first = 0

        while first < matrices.Length do
            let m = matrices[first]
            // Elements that share a matrix go through one dense product.
            let mutable rows = 1

            while rows < 32
                  && first + rows < matrices.Length
                  && matrices[first + rows].Offset = m.Offset
                  && obj.ReferenceEquals(matrices[first + rows].Data, m.Data) do
                rows <- rows + 1

            let count, stride = m.Size * lanes, (m.Size + 7) &&& ~~~7

            for r in 0 .. rows - 1 do
                gather count (NativePtr.add places (r * count)) x (entry values stride r 0)

            if periodOf.IsSome then
                for i in 0 .. rows * lanes - 1 do
                    let own = if lanes = 1 then entry values stride i 0 else values +> nativeint i
                    level own m.Size lanes (periodOf.Value chunk.Elements[first * lanes + i])

            if lanes = 1 then
                let block (row: int) (height: int) =
                    Mat(room.Data, room.Offset + row * room.Stride, height, m.Size, stride)

                Dense.setProduct 1.0 (block 0 rows) (m.Whole arena) (block 1 rows)
            else
                use k = fixed &m.Data[m.Offset]
                kernels.Symmetric(m.Size, NativePtr.add allScales (first * lanes), k, values, forces)

            for r in 0 .. rows - 1 do
                let scale, own = (if lanes = 1 then scales[first + r] else 1.0), entry forces stride r 0
                scatter count places scale own y
                places <- NativePtr.add places count

                if periodOf.IsSome && periodOf.Value chunk.Elements[(first + r) * lanes] > 0 then
                    energy <- energy + scale * Simd.kernels.Dot(count, own, entry values stride r 0)

            first <- first + rows

        arena.Release mark
        energy

    let addDiagonal (chunk: Chunk) (y: Ptr) : unit =
        let mutable at = 0

        for first in 0 .. chunk.Matrices.Length - 1 do
            let m = chunk.Matrices[first]

            for i in 0 .. m.Size - 1 do
                for lane in 0 .. chunk.Lanes - 1 do
                    let target = NativePtr.add y chunk.Places[at]
                    let own = { m with Offset = m.Offset + lane }
                    poke target (peek target + chunk.Scales[first * chunk.Lanes + lane] * own[i, i])
                    at <- at + 1

/// Applies an element system without assembling it, for one caller at a time. The first chunk that has an unknown
/// writes it; what later ones have for it is set aside, and added afterwards in a fixed order.
[<Sealed>]
type internal ElementOperator(work: Work, system: ElementSystem) =
    let chunks = Chunk.all work system
    let asideDofs = Growing 0

    /// Beside each chunk's Dofs: the unknown itself, or the complement of a place aside.
    let targets =
        let seen = Array.zeroCreate<bool> system.Size

        chunks
        |> Array.map (fun chunk ->
            let own = Array.copy chunk.Dofs

            for i in 0 .. own.Length - 1 do
                if seen[own[i]] then
                    asideDofs.Add own[i]
                    own[i] <- -asideDofs.Count
                else
                    seen[own[i]] <- true

            own)

    let shared = asideDofs.ToArray()
    let aside = Array.zeroCreate<float> shared.Length
    let byRange = Lists.GroupBy(shared |> Array.map (fun dof -> dof >>> 16), 1 + (system.Size >>> 16))
    let held = Bulk.where work system.Size (fun dof -> system.Held[dof])

    /// Sums into y what `compute chunk x y` leaves on each chunk's own numbers, and sums what it gives.
    let collect (x: float[]) (y: float[]) (compute: Chunk -> Ptr -> Ptr -> float) : float =
        let one (c: int) (_: int) =
            let dofs, target, arena = chunks[c].Dofs, targets[c], Arena.Scratch
            let mark = arena.Mark
            let own = arena.Mat(2, dofs.Length + 1)
            let source = own.Row(0).Slice 1
            let result = own.Row(1).Slice 1

            for i in 0 .. dofs.Length - 1 do
                source[i] <- x[dofs[i]]

            let sum = compute chunks[c] &&own[0, 0] &&own[1, 0]

            for i in 0 .. target.Length - 1 do
                if target[i] >= 0 then y[target[i]] <- result[i] else aside[~~~target[i]] <- result[i]

            arena.Release mark
            sum

        let addAside (range: int) =
            for i in byRange.Span range do
                y[shared[i]] <- y[shared[i]] + aside[i]

        let total = work.Sum(chunks.Length, 1, one)
        work.Each(byRange.Count, addAside)
        total

    member _.System: ElementSystem = system

    /// y = A x, for an x that is zero where held.
    member _.Apply(x: float[], y: float[]) : unit =
        collect x y (fun chunk -> Chunk.apply chunk chunk.Scales None) |> ignore

        for dof in held do
            y[dof] <- 0.0

    /// y = A x over the elements that count, held rows and columns included. `periodOf` is the number of components in
    /// which an element annuls a constant, which is taken off first to save digits. Gives xᵀ A x over such elements.
    member _.Product(counts: int -> bool, periodOf: int -> int, x: float[], y: float[]) : float =
        collect x y (fun chunk ->
            let scales = Array.map2 (fun e scale -> if counts e then scale else 0.0) chunk.Elements chunk.Scales
            Chunk.apply chunk scales (Some periodOf))

    /// 1 / diagonal, and 0 where held.
    member _.InverseDiagonal() : float[] =
        let diagonal = Array.zeroCreate system.Size

        collect diagonal diagonal (fun chunk _ y ->
            Chunk.addDiagonal chunk y
            0.0)
        |> ignore

        Bulk.each work system.Size (fun i ->
            diagonal[i] <- if system.Held[i] || diagonal[i] <= 0.0 then 0.0 else 1.0 / diagonal[i])

        diagonal
