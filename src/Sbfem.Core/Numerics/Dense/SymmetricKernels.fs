namespace Sbfem.Core.Numerics

open System
open System.Runtime.Intrinsics
open Microsoft.FSharp.NativeInterop

/// y = K x for one symmetric matrix. The time goes into reading K, so only the blocks on and above its diagonal are read,
/// four rows at a time. x and y have room for n rounded up to 8, and x is finite there.
[<AbstractClass>]
type internal SymmetricKernels() =
    /// K is whole, row after row.
    abstract Whole: n: int * k: Ptr * x: Ptr * y: Ptr -> unit
    /// K is as `SymmetricStrips.write` left it.
    abstract SinglePrecision: n: int * k: nativeptr<float32> * x: Ptr * y: Ptr -> unit

[<Sealed>]
type internal SymmetricKernels<'V, 'W when 'V: struct and 'W: struct and 'W :> ILanes<'V>>() =
    inherit SymmetricKernels()

    /// `read i j` gives row i of K from column j on.
    static member inline Strips(n: int, x: Ptr, y: Ptr, [<InlineIfLambda>] read: int -> int -> 'V) : unit =
        let side = max 4 'W.Count
        (spanAt y ((n + 7) &&& ~~~7)).Clear()

        for i in 0..4 .. n - 1 do
            let own, beyond = x +> nativeint i, (i &&& -side) + side
            let mutable s0 = Unchecked.defaultof<'V>
            let mutable s1 = Unchecked.defaultof<'V>
            let mutable s2 = Unchecked.defaultof<'V>
            let mutable s3 = Unchecked.defaultof<'V>
            let mutable j = i &&& -side

            while j < n do
                let k0 = read i j
                let k1 = read (i + 1) j
                let k2 = read (i + 2) j
                let k3 = read (i + 3) j
                let along, target = 'W.Load(x +> nativeint j), y +> nativeint j
                s0 <- 'W.Fma(k0, along, s0)
                s1 <- 'W.Fma(k1, along, s1)
                s2 <- 'W.Fma(k2, along, s2)
                s3 <- 'W.Fma(k3, along, s3)

                if j >= beyond then
                    let upper = 'W.Fma(k1, 'W.Splat(peek (own +> 1n)), 'W.Fma(k0, 'W.Splat(peek own), 'W.Load target))

                    'W
                        .Store(
                            target,
                            'W.Fma(k3, 'W.Splat(peek (own +> 3n)), 'W.Fma(k2, 'W.Splat(peek (own +> 2n)), upper))
                        )

                j <- j + 'W.Count

            let sums = y +> nativeint i
            poke sums (peek sums + 'W.Sum s0)
            poke (sums +> 1n) (peek (sums +> 1n) + 'W.Sum s1)
            poke (sums +> 2n) (peek (sums +> 2n) + 'W.Sum s2)
            poke (sums +> 3n) (peek (sums +> 3n) + 'W.Sum s3)

    override _.Whole(n, k, x, y) =
        let mask = 'W.Mask(n % 'W.Count)

        SymmetricKernels<'V, 'W>
            .Strips(n, x, y, fun i j -> Tiles<'V, 'W>.Get(j + 'W.Count > n, entry k n (min i (n - 1)) j, mask))

    override _.SinglePrecision(n, k, x, y) =
        let next = NativePtr.stackalloc<nativeint> 1
        NativePtr.write next (NativePtr.toNativeInt k)

        SymmetricKernels<'V, 'W>
            .Strips(
                n,
                x,
                y,
                fun i _ ->
                    let at = NativePtr.read next
                    NativePtr.write next (at + nativeint (4 * 'W.Count))

                    if X86.Sse.IsSupported && i &&& 1 = 0 then
                        X86.Sse.Prefetch1(NativePtr.toVoidPtr (NativePtr.ofNativeInt<byte>(at + 4096n)))

                    'W.Widen(NativePtr.ofNativeInt at)
            )

/// A symmetric matrix in single precision, in the order in which `SymmetricKernels` reads it.
module internal SymmetricStrips =
    let private lanes = Simd.kernels.Lanes
    let private side = max 4 lanes

    let kernels: SymmetricKernels =
        match lanes with
        | 8 -> SymmetricKernels<Vector512<float>, Lanes512>()
        | 4 -> SymmetricKernels<Vector256<float>, Lanes256>()
        | _ -> SymmetricKernels<Vector128<float>, Lanes128>()

    let room (n: int) : int =
        let mutable total = 0

        for i in 0..4 .. n - 1 do
            total <- total + 4 * (((n + lanes - 1) &&& -lanes) - (i &&& -side))

        total

    let write (k: Mat) (target: Span<float32>) : unit =
        let mutable at = 0
        target.Slice(0, room k.Rows).Clear()

        for i in 0..4 .. k.Rows - 1 do
            for j in (i &&& -side) .. lanes .. k.Rows - 1 do
                for r in 0 .. min 4 (k.Rows - i) - 1 do
                    let source = k.Row(i + r).Slice(j, min lanes (k.Rows - j))

                    for c in 0 .. source.Length - 1 do
                        target[at + r * lanes + c] <- float32 source[c]

                at <- at + 4 * lanes
