namespace Sbfem.Core.Formats

open System
open Sbfem.Core

/// The coordinate systems and motions of a deck. Angles are in degrees.
module internal Frames =
    let private unit (line: DeckLine) (direction: Point) : Point =
        if not direction.Unit.IsFinite then
            line.Fail "The points that give this axis or plane coincide, or lie in a line. Mend them."

        direction.Unit

    /// Rectangular coordinates from those that the parameter SYSTEM names.
    let rectangular (card: DeckCard) : Point -> Point =
        let turned (radius: float) (angle: float) (z: float) =
            Point(radius * Double.CosPi(angle / 180.0), radius * Double.SinPi(angle / 180.0), z)

        match card.Choice("SYSTEM", [ "RECTANGULAR"; "CYLINDRICAL"; "SPHERICAL" ]) with
        | "RECTANGULAR"
        | "RC" -> id
        | "CYLINDRICAL" -> fun p -> turned p.X p.Y p.Z
        | "SPHERICAL" -> fun p -> turned (p.X * Double.CosPi(p.Z / 180.0)) p.Y (p.X * Double.SinPi(p.Z / 180.0))
        | other -> card.At.Fail $"There is no SYSTEM={Show.quoted other}. Write R, C or S."

    /// *SYSTEM gives an origin, perhaps a point on the x axis, and perhaps one in the plane of x and y. Without the
    /// last, z keeps its direction.
    let system (card: DeckCard) : Point -> Point =
        if card.Lines.Count = 0 then
            id
        else
            let line = card.Lines[0]
            let origin, onAxis = line.Point(line.Fields, 0), line.Point(line.Fields, 3)

            if line.Fields.Length <= 3 then
                fun p -> origin + p
            else
                let z =
                    if card.Lines.Count = 1 then
                        Point.Axis 2
                    else
                        unit line ((onAxis - origin).Cross(card.Lines[1].Point(card.Lines[1].Fields, 0) - origin))

                let y = unit line (z.Cross(onAxis - origin))
                let x = y.Cross z
                fun p -> origin + p.X * x + p.Y * y + p.Z * z

    let rotate (origin: Point) (axis: Point) (degrees: float) (p: Point) : Point =
        let arm, cosine = p - origin, Double.CosPi(degrees / 180.0)

        origin
        + cosine * arm
        + Double.SinPi(degrees / 180.0) * axis.Cross arm
        + ((1.0 - cosine) * axis.Dot arm) * axis

    /// A line of up to three numbers translates. A longer one gives two points on an axis and an angle, by which the
    /// result is turned so many `times`.
    let motion (card: DeckCard) (times: int) : Point -> Point =
        let shifts, turns = card.Lines |> List.ofSeq |> List.partition (fun line -> line.Fields.Length <= 3)
        let shift = shifts |> List.truncate 1 |> List.sumBy (fun line -> line.Point(line.Fields, 0))

        match turns with
        | [] -> fun p -> p + shift
        | [ line ] when line.Fields.Length = 7 ->
            let origin, angle = line.Point(line.Fields, 0), float times * line.Real line.Fields[6]
            let axis = if angle = 0.0 then Point.Zero else unit line (line.Point(line.Fields, 3) - origin)
            fun p -> if angle = 0.0 then p + shift else rotate origin axis angle (p + shift)
        | line :: _ -> line.Fail "A rotation needs two points and an angle, on one line. Mend this one."

    /// The reflection of *NCOPY: through a point, a line of two points, or a plane of three.
    let reflection (card: DeckCard) : Point -> Point =
        let points =
            [| for line in card.Lines do
                   for first in 0..3 .. line.Fields.Length - 1 do
                       line.Point(line.Fields, first) |]

        match card.Choice("REFLECT", [ ""; "POINT"; "LINE"; "MIRROR" ]), points with
        | "POINT", [| a |] -> fun p -> 2.0 * a - p
        | "LINE", [| a; b |] -> rotate a (unit card.At (b - a)) 180.0
        | "MIRROR", [| a; b; c |] ->
            let normal = unit card.At ((b - a).Cross(c - a))
            fun p -> p - 2.0 * normal.Dot(p - a) * normal
        | _ ->
            card.At.Fail
                "REFLECT needs POINT with one point, LINE with two, or MIRROR with three. Mend the lines below."
