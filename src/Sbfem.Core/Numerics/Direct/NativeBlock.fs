namespace Sbfem.Core.Numerics

open System
open System.Runtime.InteropServices
open Microsoft.FSharp.NativeInterop

/// Memory outside the garbage collector, which may be larger than any array.
module internal NativeBlock =
    [<DllImport("libc", EntryPoint = "madvise")>]
    extern int private advise(nativeint _address, unativeint _length, int _advice)

    let allocate (count: int64) : Ptr =
        // First touches of small pages cost more than the arithmetic on them, so ask Linux for huge ones.
        let huge = count > 100_000L && OperatingSystem.IsLinux()
        let alignment = if huge then 1un <<< 21 else 64un
        let bytes = (unativeint (8L * count) + alignment) &&& ~~~(alignment - 1un)
        let address = NativePtr.ofVoidPtr<float>(NativeMemory.AlignedAlloc(bytes, alignment))
        if huge then advise (NativePtr.toNativeInt address, bytes, 14) |> ignore
        address

    /// For a block that is not aligned. It has 64 bytes to spare.
    let resize (address: nativeint) (count: int64) : nativeint =
        let bytes = unativeint (8L * count + 64L)

        let moved =
            NativePtr.toNativeInt (
                NativePtr.ofVoidPtr<float>(
                    NativeMemory.Realloc(NativePtr.toVoidPtr (NativePtr.ofNativeInt<float> address), bytes)
                )
            )
        // Advice for a part of a mapping would split it, and it could then no longer be moved.
        if count > 100_000L && OperatingSystem.IsLinux() then
            advise (moved &&& ~~~4095n, (unativeint (moved &&& 4095n) + bytes + 4095un) &&& ~~~4095un, 14) |> ignore

        moved

    let free (address: nativeint) : unit =
        NativeMemory.AlignedFree(NativePtr.toVoidPtr (NativePtr.ofNativeInt<float> address))

/// Memory for one factor after another. The first touch of a page costs about as much as factorising on it, so the
/// pages are kept, and the C library moves them when the room grows.
[<Sealed>]
type internal FactorRoom() =
    let mutable block, size = 0n, 0L

    /// Room for so many numbers. What it held before is lost.
    member _.Take(count: int64) : Ptr =
        if count > size then
            block <- NativeBlock.resize block count
            size <- count

        NativePtr.ofNativeInt ((block + 63n) &&& ~~~63n)

    member _.Bytes: float = 8.0 * float size

    interface IDisposable with
        member _.Dispose() =
            NativeMemory.Free(NativePtr.toVoidPtr (NativePtr.ofNativeInt<float> block))
            block <- 0n
            size <- 0L

/// One thread's room for a few short-lived blocks at a time. It uses the same pages again and again, where the C library
/// would hand them back to the system.
[<Sealed>]
type internal Slab(size: int) =
    let first = NativePtr.toNativeInt (NativeBlock.allocate (int64 size))
    let last = first + 8n * nativeint size
    /// The blocks in use, ascending.
    let starts, ends = ResizeArray<nativeint>(), ResizeArray<nativeint>()

    /// In the first gap that fits, or else from `NativeBlock`.
    member _.Allocate(count: int64) : Ptr =
        let bytes = (8n * nativeint count + 64n) &&& ~~~63n
        let mutable at = first
        let mutable i = 0

        while i < starts.Count && starts[i] - at < bytes do
            at <- ends[i]
            i <- i + 1

        if last - at < bytes then
            NativeBlock.allocate count
        else
            starts.Insert(i, at)
            ends.Insert(i, at + bytes)
            NativePtr.ofNativeInt at

    member _.Holds(address: nativeint) : bool = address >= first && address < last

    member slab.Free(address: nativeint) : unit =
        if slab.Holds address then
            let i = starts.LastIndexOf address
            starts.RemoveAt i
            ends.RemoveAt i
        else
            NativeBlock.free address

    interface IDisposable with
        member _.Dispose() = NativeBlock.free first
