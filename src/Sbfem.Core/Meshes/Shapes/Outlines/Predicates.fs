namespace Sbfem.Core.Meshes

open System
open Sbfem.Core

/// Raised where round-off has led the mesher into a contradiction. It then tries again with another tolerance.
exception internal TangledException of near: Point

/// Tests on points of the plane that round-off cannot fool.
module internal Predicates =
    /// The sign of the determinant, summed without error as an expansion (Shewchuk, Discrete Comput. Geom. 18, 1997).
    let private exactSide (a: Point) (b: Point) (c: Point) : int =
        let parts = ResizeArray<float> 12

        let add (value: float) =
            let mutable carry = value

            for i in 0 .. parts.Count - 1 do
                let sum = carry + parts[i]
                let kept = sum - carry
                parts[i] <- (carry - (sum - kept)) + (parts[i] - kept)
                carry <- sum

            parts.Add carry

        let addProduct (x: float) (y: float) =
            add (Math.FusedMultiplyAdd(x, y, -(x * y)))
            add (x * y)

        for struct (p, q) in [| struct (a, b); struct (b, c); struct (c, a) |] do
            addProduct p.X q.Y
            addProduct -p.Y q.X

        sign (parts.FindLast(fun part -> part <> 0.0))

    /// 1 if c lies to the left of the line from a to b, -1 to its right, and 0 on it.
    let side (a: Point) (b: Point) (c: Point) : int =
        let plus, minus = (b.X - a.X) * (c.Y - a.Y), (b.Y - a.Y) * (c.X - a.X)

        if abs (plus - minus) >= 4e-16 * (abs plus + abs minus) then
            Math.Sign(plus - minus)
        else
            exactSide a b c

    /// Whether d lies beyond doubt inside the circle through a, b and c, which run counter-clockwise.
    let isInCircle (a: Point) (b: Point) (c: Point) (d: Point) : bool =
        let p, q, r = a - d, b - d, c - d
        let inline term (u: Point) (v: Point) (w: Point) = u.Dot u * (v.X * w.Y - v.Y * w.X)
        let inline size (u: Point) (v: Point) (w: Point) = u.Dot u * (abs (v.X * w.Y) + abs (v.Y * w.X))
        term p q r + term q r p + term r p q > 1e-13 * (size p q r + size q r p + size r p q)
