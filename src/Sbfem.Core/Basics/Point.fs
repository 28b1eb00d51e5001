namespace Sbfem.Core

open System
open System.Runtime.CompilerServices

/// A point or a vector. In 2D, Z is zero.
[<Struct; IsReadOnly>]
type Point(x: float, y: float, z: float) =
    /// A point of the plane.
    new(x: float, y: float) = Point(x, y, 0.0)
    /// The first coordinate; about an axis, the radius.
    member _.X: float = x
    /// The second coordinate.
    member _.Y: float = y
    /// The third coordinate; 0 in the plane.
    member _.Z: float = z

    /// X, Y or Z for axis 0, 1 or 2.
    member _.Item
        with get (axis: int): float =
            if axis = 0 then x
            elif axis = 1 then y
            else z

    /// The distance from the origin.
    member _.Length: float = sqrt (x * x + y * y + z * z)
    /// The scalar product.
    member _.Dot(b: Point) : float = x * b.X + y * b.Y + z * b.Z
    /// The vector product.
    member _.Cross(b: Point) : Point = Point(y * b.Z - z * b.Y, z * b.X - x * b.Z, x * b.Y - y * b.X)
    /// The origin.
    static member Zero: Point = Point(0.0, 0.0, 0.0)
    /// The sum of two vectors.
    static member inline (+)(a: Point, b: Point) : Point = Point(a.X + b.X, a.Y + b.Y, a.Z + b.Z)
    /// The vector from b to a.
    static member inline (-)(a: Point, b: Point) : Point = Point(a.X - b.X, a.Y - b.Y, a.Z - b.Z)
    /// A multiple.
    static member inline (*)(s: float, a: Point) : Point = Point(s * a.X, s * a.Y, s * a.Z)

    /// A fraction.
    static member inline (/)(a: Point, s: float) : Point = Point(a.X / s, a.Y / s, a.Z / s)
    /// The opposite vector.
    static member inline (~-)(a: Point) : Point = Point(-a.X, -a.Y, -a.Z)

    member internal p.Unit: Point = (1.0 / p.Length) * p
    member internal _.IsFinite: bool = Double.IsFinite(x + y + z)
    member internal p.ToArray(dimension: int) : float[] = Array.truncate dimension [| p.X; p.Y; p.Z |]

    member internal p.Show(dimension: int) : string =
        "(" + Show.list (Array.map Show.number (p.ToArray dimension)) + ")"

    override p.ToString() : string = p.Show(if z = 0.0 then 2 else 3)

    static member internal Axis(axis: int) : Point =
        Point((if axis = 0 then 1.0 else 0.0), (if axis = 1 then 1.0 else 0.0), (if axis = 2 then 1.0 else 0.0))

    static member internal Of(parts: float[]) : Point =
        Point(parts[0], (if parts.Length > 1 then parts[1] else 0.0), (if parts.Length > 2 then parts[2] else 0.0))

/// A box with sides along the axes.
[<Struct; IsReadOnly>]
type Box =
    {
        /// The corner with the least coordinates.
        Min: Point
        /// The corner with the greatest.
        Max: Point
    }

    /// The length of the diagonal.
    member box.Diameter: float = (box.Max - box.Min).Length
    /// Halfway between the two corners.
    member box.Middle: Point = 0.5 * (box.Min + box.Max)

    static member internal Empty: Box =
        { Min = Point(infinity, infinity, infinity); Max = Point(-infinity, -infinity, -infinity) }

    member internal box.With(p: Point) : Box =
        { Min =
            Point(Double.MinNative(box.Min.X, p.X), Double.MinNative(box.Min.Y, p.Y), Double.MinNative(box.Min.Z, p.Z))
          Max =
            Point(Double.MaxNative(box.Max.X, p.X), Double.MaxNative(box.Max.Y, p.Y), Double.MaxNative(box.Max.Z, p.Z)) }

    member internal a.Joined(b: Box) : Box = if b.Min.X > b.Max.X then a else a.With(b.Min).With b.Max

    member internal box.Grown(margin: float) : Box =
        let step = Point(margin, margin, margin)
        { Min = box.Min - step; Max = box.Max + step }

    member internal a.Meets(b: Box) : bool =
        a.Min.X <= b.Max.X
        && b.Min.X <= a.Max.X
        && a.Min.Y <= b.Max.Y
        && b.Min.Y <= a.Max.Y
        && a.Min.Z <= b.Max.Z
        && b.Min.Z <= a.Max.Z

    member internal box.Contains(p: Point) : bool =
        box.Min.X <= p.X
        && p.X <= box.Max.X
        && box.Min.Y <= p.Y
        && p.Y <= box.Max.Y
        && box.Min.Z <= p.Z
        && p.Z <= box.Max.Z

    /// The size of the round-off in a coordinate inside the box.
    member internal box.Noise: float = 4e-16 * max box.Min.Length box.Max.Length

    static member internal Around(points: Point[]) : Box =
        let mutable box = Box.Empty

        for p in points do
            box <- box.With p

        box

module internal Morton =
    let private spread (value: float) : int64 =
        let mutable v = int64 value &&& 0x1FFFFFL
        v <- (v ||| (v <<< 32)) &&& 0x1F00000000FFFFL
        v <- (v ||| (v <<< 16)) &&& 0x1F0000FF0000FFL
        v <- (v ||| (v <<< 8)) &&& 0x100F00F00F00F00FL
        v <- (v ||| (v <<< 4)) &&& 0x10C30C30C30C30C3L
        (v ||| (v <<< 2)) &&& 0x1249249249249249L

    let inline private interleaved (p: Point) : int64 = spread p.X ||| (spread p.Y <<< 1) ||| (spread p.Z <<< 2)

    let private scaleOf (box: Box) : float =
        let span = box.Max - box.Min
        2097151.0 / max 1e-300 (max span.X (max span.Y span.Z))

    /// How far along the curve through a box a point lies.
    let key (box: Box) (point: Point) : int64 = interleaved (scaleOf box * (point - box.Min))

    /// The points' indices along the Z-order curve, so that neighbours in the list are neighbours in space.
    let order (work: Work) (points: Point[]) : int[] =
        let boxOf (first: int) (last: int) =
            let mutable box = Box.Empty

            for i in first .. last - 1 do
                box <- box.With points[i]

            [| box.Min; box.Max |]

        let box = Box.Around(Array.concat (work.Map(points.Length, Bulk.Range, boxOf)))
        let scale = scaleOf box
        let keys = Bulk.init work points.Length (fun i -> interleaved (scale * (points[i] - box.Min)))

        // The leading bits sort the points into buckets, each of which is then sorted by itself.
        let bits = min 18 (Numerics.BitOperations.Log2(uint32 points.Length))
        let buckets = Lists.GroupBy(Bulk.init work keys.Length (fun i -> int (keys[i] >>> (63 - bits))), 1 <<< bits)
        let sorted = Bulk.pick work keys buckets.Items

        work.Ranges(
            buckets.Count,
            2048,
            fun first last ->
                for b in first .. last - 1 do
                    if buckets.Length b > 1 then Array.Sort(sorted, buckets.Items, buckets.Start[b], buckets.Length b)
        )

        buckets.Items
