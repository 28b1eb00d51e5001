namespace Sbfem.Core

open System.Runtime.CompilerServices
open System.Runtime.Intrinsics
open Sbfem.Core.Numerics

module private Series =
    /// 1.5 × 2⁵². Adding it rounds a number to a whole one, which then stands in the low bits.
    [<Literal>]
    let Rounder = 6755399441055744.0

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

    [<MethodImpl(MethodImplOptions.NoInlining)>]
    static member private AnyExp(a: Ptr, result: Ptr) : unit = 'W.Store(result, 'W.Exp('W.Load a))

    [<MethodImpl(MethodImplOptions.NoInlining)>]
    static member private AnySinCos(a: Ptr, sines: Ptr, cosines: Ptr) : unit =
        let struct (sine, cosine) = 'W.SinCos('W.Load a)
        'W.Store(sines, sine)
        'W.Store(cosines, cosine)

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

    // The runtime's vector functions are calls, and take three times as long. They are left with the large arguments.
    override _.Exp(count, a, result) =
        let mutable i = 0n

        while i < count do
            let x = 'W.Load(a +> i)

            if 'W.AllBelow(x, 700.0) then
                // exp x = 2ⁿ exp r, with x = n ln 2 + r. The low bits of `shifted` hold n + 1023.
                let shifted = 'W.Fma(x, 'W.Splat 1.4426950408889634, 'W.Splat(Series.Rounder + 1023.0))
                let n = 'W.Sub(shifted, 'W.Splat(Series.Rounder + 1023.0))
                let r = 'W.Fma(n, 'W.Splat -1.9082149292705877e-10, 'W.Fma(n, 'W.Splat -0.6931471803691238, x))
                let inline term (factorial: float) (rest: 'V) = 'W.Fma(rest, r, 'W.Splat(1.0 / factorial))
                let high = 'W.Splat(1.0 / 6227020800.0) |> term 479001600.0 |> term 39916800.0 |> term 3628800.0
                let middle = high |> term 362880.0 |> term 40320.0 |> term 5040.0 |> term 720.0 |> term 120.0
                let series = middle |> term 24.0 |> term 6.0 |> term 2.0 |> term 1.0 |> term 1.0
                'W.Store(result +> i, 'W.Mul(series, 'W.ShiftLeft(shifted, 52)))
            else
                RowKernels<'V, 'W>.AnyExp(a +> i, result +> i)

            i <- i + nativeint 'W.Count

    override _.SinCos(count, a, sines, cosines) =
        let mutable i = 0n

        while i < count do
            let x = 'W.Load(a +> i)

            if 'W.AllBelow(x, 1e5) then
                // x = n π/2 + r, with π/2 in three parts whose first two times n are exact.
                let shifted = 'W.Fma(x, 'W.Splat 0.6366197723675814, 'W.Splat Series.Rounder)
                let n = 'W.Sub(shifted, 'W.Splat Series.Rounder)
                let rough = 'W.Fma(n, 'W.Splat -6.077100506303966e-11, 'W.Fma(n, 'W.Splat -1.5707963267341256, x))
                let r = 'W.Fma(n, 'W.Splat -2.0222662487959506e-21, rough)
                let square = 'W.Mul(r, r)
                let inline term (factorial: float) (rest: 'V) = 'W.Fma(rest, square, 'W.Splat(1.0 / factorial))

                let odd =
                    'W.Splat(1.0 / 355687428096000.0) |> term -1307674368000.0 |> term 6227020800.0 |> term -39916800.0

                let sine = 'W.Fma(odd |> term 362880.0 |> term -5040.0 |> term 120.0 |> term -6.0, 'W.Mul(square, r), r)

                let even =
                    'W.Splat(1.0 / 20922789888000.0) |> term -87178291200.0 |> term 479001600.0 |> term -3628800.0

                let cosine = even |> term 40320.0 |> term -720.0 |> term 24.0 |> term -2.0 |> term 1.0
                // The last two bits of n, each in the place of the sign, tell the quadrant.
                let swap, flip = 'W.ShiftLeft(shifted, 63), 'W.And('W.ShiftLeft(shifted, 62), 'W.Splat -0.0)
                'W.Store(sines +> i, 'W.Xor('W.IfNegative(swap, cosine, sine), flip))
                'W.Store(cosines +> i, 'W.Xor('W.IfNegative(swap, sine, cosine), 'W.Xor(flip, swap)))
            else
                RowKernels<'V, 'W>.AnySinCos(a +> i, sines +> i, cosines +> i)

            i <- i + nativeint 'W.Count

module internal RowKernels =
    let widest: RowKernels =
        match Simd.kernels.Lanes with
        | 8 -> RowKernels<Vector512<float>, Lanes512>()
        | 4 -> RowKernels<Vector256<float>, Lanes256>()
        | _ -> RowKernels<Vector128<float>, Lanes128>()
