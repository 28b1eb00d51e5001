namespace Sbfem.Core

open System.Runtime.Intrinsics

/// The commonest operations of formulas on rows of numbers, whose length must be a multiple of 8.
[<AbstractClass>]
type internal RowKernels() =
    /// Sums, differences, products or quotients.
    abstract Arithmetic: op: Op * count: nativeint * a: Ptr * b: Ptr * result: Ptr -> unit
    abstract Exp: count: nativeint * a: Ptr * result: Ptr -> unit
    abstract SinCos: count: nativeint * a: Ptr * sines: Ptr * cosines: Ptr -> unit

[<Sealed>]
type internal RowKernels<'V, 'W when 'V: struct and 'W: struct and 'W :> ILanes<'V>>() =
    inherit RowKernels()

    override _.Arithmetic(op, count, a, b, result) =
        let inline each (compute: 'V -> 'V -> 'V) =
            let mutable i = 0n

            while i < count do
                'W.Store(result +> i, compute ('W.Load(a +> i)) ('W.Load(b +> i)))
                i <- i + nativeint 'W.Count

        match op with
        | Op.Add -> each (fun x y -> 'W.Add(x, y))
        | Op.Subtract -> each (fun x y -> 'W.Sub(x, y))
        | Op.Multiply -> each (fun x y -> 'W.Mul(x, y))
        | _ -> each (fun x y -> 'W.Div(x, y))

    override _.Exp(count, a, result) =
        let mutable i = 0n

        while i < count do
            'W.Store(result +> i, 'W.Exp('W.Load(a +> i)))
            i <- i + nativeint 'W.Count

    override _.SinCos(count, a, sines, cosines) =
        let mutable i = 0n

        while i < count do
            let struct (sine, cosine) = 'W.SinCos('W.Load(a +> i))
            'W.Store(sines +> i, sine)
            'W.Store(cosines +> i, cosine)
            i <- i + nativeint 'W.Count

module internal RowKernels =
    let widest: RowKernels =
        match Simd.kernels.Lanes with
        | 8 -> RowKernels<Vector512<float>, Lanes512>()
        | 4 -> RowKernels<Vector256<float>, Lanes256>()
        | _ -> RowKernels<Vector128<float>, Lanes128>()
