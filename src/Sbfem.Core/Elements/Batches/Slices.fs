namespace Sbfem.Core.Elements

open System.Numerics
open System.Runtime.CompilerServices
open Sbfem.Core.Numerics

/// Some neighbouring lanes of a pack's entry. One entry is a whole number of these.
module internal Slice =
    [<MethodImpl(MethodImplOptions.AggressiveInlining)>]
    let load (p: Ptr) : Vector<float> = Vector.Load p

    [<MethodImpl(MethodImplOptions.AggressiveInlining)>]
    let store (p: Ptr) (value: Vector<float>) : unit = Vector.Store(value, p)

    let inline add (p: Ptr) (value: Vector<float>) : unit = store p (load p + value)

    /// Calls `body` with the first lane of each slice among `count` numbers.
    let inline each (count: int) ([<InlineIfLambda>] body: nativeint -> unit) : unit =
        let mutable lane = 0n

        while lane < nativeint count do
            body lane
            lane <- lane + nativeint Vector<float>.Count

/// A point or vector for each lane of a slice.
[<Struct; IsReadOnly; NoEquality; NoComparison>]
type internal Triple(x: Vector<float>, y: Vector<float>, z: Vector<float>) =
    member _.X = x
    member _.Y = y
    member _.Z = z

    member inline a.Dot(b: Triple) : Vector<float> = a.X * b.X + a.Y * b.Y + a.Z * b.Z

    member inline a.Cross(b: Triple) : Triple =
        Triple(a.Y * b.Z - a.Z * b.Y, a.Z * b.X - a.X * b.Z, a.X * b.Y - a.Y * b.X)

    member inline a.Times(s: Vector<float>) : Triple = Triple(s * a.X, s * a.Y, s * a.Z)
    member inline a.Plus(b: Triple) : Triple = Triple(a.X + b.X, a.Y + b.Y, a.Z + b.Z)

    /// From three entries of a row, from column j on.
    static member inline Load(pack: Pack, i: int, j: int, lane: nativeint) : Triple =
        Triple(
            Slice.load (pack.At(i, j) +> lane),
            Slice.load (pack.At(i, j + 1) +> lane),
            Slice.load (pack.At(i, j + 2) +> lane)
        )

    member inline a.Store(pack: Pack, i: int, j: int, lane: nativeint) : unit =
        Slice.store (pack.At(i, j) +> lane) a.X
        Slice.store (pack.At(i, j + 1) +> lane) a.Y
        Slice.store (pack.At(i, j + 2) +> lane) a.Z
