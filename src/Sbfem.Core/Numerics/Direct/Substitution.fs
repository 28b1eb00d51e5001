namespace Sbfem.Core.Numerics

open System
open System.Buffers
open Microsoft.FSharp.NativeInterop
open Sbfem.Core

/// What solves with one right side and with several have in common. A front is scratch for `columns` right sides.
module internal Sweep =
    let withFront (fronts: Fronts) (columns: int) (body: Ptr -> 'T) : 'T =
        Arena.Scratch.Scope(fun () ->
            let room = Arena.Scratch.Unset(1, (fronts.Widest + 1) * columns)
            body &&room.Data[room.Offset])

    /// Visits the supernodes from the root to the leaves, with the segments of a level side by side.
    let backward (work: Work) (fronts: Fronts) (columns: int) (visit: Ptr -> int -> unit) : unit =
        let segments = fronts.Ordering.Segments

        for level in Array.rev fronts.Ordering.Levels do
            work.Each(
                level.Length,
                fun i ->
                    withFront fronts columns (fun front ->
                        for s in segments[level[i] + 1] - 1 .. -1 .. segments[level[i]] do
                            visit front s)
            )

/// Solves with a supernodal factor. Supernode s has its rows of U, pivots × (pivots + border), at `offsets[s]`.
[<Sealed>]
type internal Substitution(fronts: Fronts, values: Ptr, offsets: int64[]) =
    let starts, dofs, segments = fronts.Ordering.Starts, fronts.Ordering.Dofs, fronts.Ordering.Segments

    /// Unknowns from `limit` on are changed in `beyond`, and not in x.
    let forward (x: float[]) (limit: int) (beyond: float[]) (front: Ptr) (s: int) : unit =
        let pivots, first, kernels = fronts.Pivots s, starts[s], Simd.kernels
        let border = fronts.Borders.Span s
        let width, panel = pivots + border.Length, values +> nativeint offsets[s]
        ReadOnlySpan(x, first, pivots).CopyTo(spanAt front pivots)
        (spanAt (NativePtr.add front pivots) border.Length).Clear()

        for i in 0 .. pivots - 1 do
            let value = NativePtr.get front i / peek (entry panel width i i)
            x[first + i] <- value
            kernels.Axpy(width - i - 1, -value, entry panel width i (i + 1), NativePtr.add front (i + 1))

        for i in 0 .. border.Length - 1 do
            let target = if border[i] < limit then x else beyond
            target[border[i]] <- target[border[i]] + NativePtr.get front (pivots + i)

    let backward (x: float[]) (front: Ptr) (s: int) : unit =
        let pivots, first, kernels = fronts.Pivots s, starts[s], Simd.kernels
        let border = fronts.Borders.Span s
        let width, panel = pivots + border.Length, values +> nativeint offsets[s]

        for i in 0 .. border.Length - 1 do
            NativePtr.set front (pivots + i) x[border[i]]

        for i in pivots - 1 .. -1 .. 0 do
            // The rows are read from the last to the first, which the processor does not foresee.
            if Runtime.Intrinsics.X86.Sse.IsSupported then
                let ahead = NativePtr.add (entry panel width i 0) -(max 512 width)

                for line in 0 .. (width - 1) / 8 do
                    Runtime.Intrinsics.X86.Sse.Prefetch0(NativePtr.toVoidPtr (NativePtr.add ahead (8 * line)))

            let known = kernels.Dot(width - i - 1, entry panel width i (i + 1), NativePtr.add front (i + 1))
            x[first + i] <- (x[first + i] - known) / peek (entry panel width i i)
            NativePtr.set front i x[first + i]

    /// Gives what the segment adds to the unknowns after it.
    let descend (x: float[]) (front: Ptr) (segment: int) : int[] * float[] =
        let first, last = segments[segment], segments[segment + 1]
        let limit, beyond, outer = starts[last], ArrayPool<float>.Shared.Rent x.Length, IntBuffer 0

        // Whatever a supernode touches beyond the segment, the root of its tree in the segment touches too.
        for s in first .. last - 1 do
            if fronts.Parent[s] >= last then
                for i in fronts.Borders.Span s do
                    outer.Add i
                    beyond[i] <- 0.0

        for s in first .. last - 1 do
            forward x limit beyond front s

        let touched = outer.ToArray()
        let sums = Array.zeroCreate touched.Length

        for i in 0 .. touched.Length - 1 do
            sums[i] <- beyond[touched[i]]
            beyond[touched[i]] <- 0.0

        ArrayPool<float>.Shared.Return beyond
        touched, sums

    /// A⁻¹ b on the free unknowns, and zero on the held ones.
    member _.Solve(work: Work, b: float[]) : float[] =
        let x = Bulk.pick work b dofs

        for level in fronts.Ordering.Levels do
            for touched, sums in
                work.Map(level.Length, 1, fun i _ -> Sweep.withFront fronts 1 (fun front -> descend x front level[i])) do
                for i in 0 .. touched.Length - 1 do
                    x[touched[i]] <- x[touched[i]] + sums[i]

        Sweep.backward work fronts 1 (backward x)
        let position = fronts.Position
        Bulk.init work b.Length (fun dof -> if position[dof] < 0 then 0.0 else x[position[dof]])
