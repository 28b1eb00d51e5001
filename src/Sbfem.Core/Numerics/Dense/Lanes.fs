namespace Sbfem.Core.Numerics

#nowarn "3535"

open System.Runtime.Intrinsics
open System.Runtime.Intrinsics.X86
open Microsoft.FSharp.NativeInterop

type internal Ptr = nativeptr<float>

[<AutoOpen>]
module internal Pointers =
    /// The address `count` numbers further on.
    let inline (+>) (p: Ptr) (count: nativeint) : Ptr = NativePtr.ofNativeInt (NativePtr.toNativeInt p + count * 8n)

    let inline entry (p: Ptr) (stride: int) (i: int) (j: int) : Ptr =
        p +> (nativeint i * nativeint stride + nativeint j)

    let inline peek (p: Ptr) : float = NativePtr.read p
    let inline poke (p: Ptr) (value: float) : unit = NativePtr.write p value
    let inline spanAt (p: Ptr) (count: int) : System.Span<float> = System.Span<float>(NativePtr.toVoidPtr p, count)

/// One vector width. A kernel is written once against this, and the JIT makes a copy for the width in use.
type internal ILanes<'V> =
    static abstract Count: int
    static abstract Splat: float -> 'V
    static abstract Load: Ptr -> 'V
    /// Loads as many single-precision numbers as there are lanes.
    static abstract Widen: nativeptr<float32> -> 'V
    static abstract Store: Ptr * 'V -> unit
    /// Selects the first so many lanes.
    static abstract Mask: int -> 'V
    static abstract LoadSome: Ptr * 'V -> 'V
    static abstract StoreSome: Ptr * 'V * 'V -> unit
    /// a b + c
    static abstract Fma: 'V * 'V * 'V -> 'V
    static abstract Mul: 'V * 'V -> 'V
    static abstract Div: 'V * 'V -> 'V
    static abstract Add: 'V * 'V -> 'V
    static abstract Sub: 'V * 'V -> 'V
    static abstract InverseRoot: 'V -> 'V
    static abstract Exp: 'V -> 'V
    static abstract SinCos: 'V -> struct ('V * 'V)
    static abstract Sum: 'V -> float
    /// Shifts the bits of each number.
    static abstract ShiftLeft: 'V * int -> 'V
    static abstract Xor: 'V * 'V -> 'V
    static abstract And: 'V * 'V -> 'V
    /// The second where the first has its sign bit set, and else the third.
    static abstract IfNegative: 'V * 'V * 'V -> 'V
    /// Whether all magnitudes are below a bound.
    static abstract AllBelow: 'V * float -> bool

[<Struct>]
type internal Lanes512 =
    interface ILanes<Vector512<float>> with
        static member Count = 8
        static member Splat value = Vector512.Create value
        static member Load p = Vector512.Load p
        static member Widen p = Avx512F.ConvertToVector512Double(Vector256.Load p)
        static member Store(p, v) = Vector512.Store(v, p)
        static member Mask count = Vector512.LessThan(Vector512<float>.Indices, Vector512.Create(float count))
        static member LoadSome(p, mask) = Avx512F.MaskLoad(p, mask, Vector512<float>.Zero)
        static member StoreSome(p, mask, v) = Avx512F.MaskStore(p, mask, v)
        static member Fma(a, b, c) = Avx512F.FusedMultiplyAdd(a, b, c)
        static member Mul(a, b) = a * b
        static member Div(a, b) = a / b
        static member Add(a, b) = a + b
        static member Sub(a, b) = a - b
        static member InverseRoot a = Vector512<float>.One / Vector512.Sqrt a
        static member Exp a = Vector512.Exp a
        static member SinCos a = Vector512.SinCos a
        static member Sum a = Vector512.Sum a
        static member ShiftLeft(a, count) = Vector512.ShiftLeft(a.AsInt64(), count).AsDouble()
        static member Xor(a, b) = Vector512.Xor(a, b)
        static member And(a, b) = Vector512.BitwiseAnd(a, b)
        static member IfNegative(a, b, c) = Vector512.ConditionalSelect(Vector512.IsNegative a, b, c)
        static member AllBelow(a, bound) = Vector512.LessThanAll(Vector512.Abs a, Vector512.Create bound)

[<Struct>]
type internal Lanes256 =
    interface ILanes<Vector256<float>> with
        static member Count = 4
        static member Splat value = Vector256.Create value
        static member Load p = Vector256.Load p
        static member Widen p = Avx.ConvertToVector256Double(Vector128.Load p)
        static member Store(p, v) = Vector256.Store(v, p)
        static member Mask count = Vector256.LessThan(Vector256<float>.Indices, Vector256.Create(float count))
        static member LoadSome(p, mask) = Avx.MaskLoad(p, mask)
        static member StoreSome(p, mask, v) = Avx.MaskStore(p, mask, v)
        static member Fma(a, b, c) = Vector256.MultiplyAddEstimate(a, b, c)
        static member Mul(a, b) = a * b
        static member Div(a, b) = a / b
        static member Add(a, b) = a + b
        static member Sub(a, b) = a - b
        static member InverseRoot a = Vector256<float>.One / Vector256.Sqrt a
        static member Exp a = Vector256.Exp a
        static member SinCos a = Vector256.SinCos a
        static member Sum a = Vector256.Sum a
        static member ShiftLeft(a, count) = Vector256.ShiftLeft(a.AsInt64(), count).AsDouble()
        static member Xor(a, b) = Vector256.Xor(a, b)
        static member And(a, b) = Vector256.BitwiseAnd(a, b)
        static member IfNegative(a, b, c) = Vector256.ConditionalSelect(Vector256.IsNegative a, b, c)
        static member AllBelow(a, bound) = Vector256.LessThanAll(Vector256.Abs a, Vector256.Create bound)

[<Struct>]
type internal Lanes128 =
    interface ILanes<Vector128<float>> with
        static member Count = 2
        static member Splat value = Vector128.Create value
        static member Load p = Vector128.Load p
        static member Widen p = Vector128.Create(float (NativePtr.read p), float (NativePtr.get p 1))
        static member Store(p, v) = Vector128.Store(v, p)
        static member Mask count = Vector128.Create(float count)

        static member LoadSome(p, mask) =
            if mask.ToScalar() > 1.0 then Vector128.Load p else Vector128.CreateScalar(peek p)

        static member StoreSome(p, mask, v) =
            if mask.ToScalar() > 1.0 then Vector128.Store(v, p) else poke p (v.ToScalar())

        static member Fma(a, b, c) = Vector128.MultiplyAddEstimate(a, b, c)
        static member Mul(a, b) = a * b
        static member Div(a, b) = a / b
        static member Add(a, b) = a + b
        static member Sub(a, b) = a - b
        static member InverseRoot a = Vector128<float>.One / Vector128.Sqrt a
        static member Exp a = Vector128.Exp a
        static member SinCos a = Vector128.SinCos a
        static member Sum a = Vector128.Sum a
        static member ShiftLeft(a, count) = Vector128.ShiftLeft(a.AsInt64(), count).AsDouble()
        static member Xor(a, b) = Vector128.Xor(a, b)
        static member And(a, b) = Vector128.BitwiseAnd(a, b)
        static member IfNegative(a, b, c) = Vector128.ConditionalSelect(Vector128.IsNegative a, b, c)
        static member AllBelow(a, bound) = Vector128.LessThanAll(Vector128.Abs a, Vector128.Create bound)
