/// Random shapes that overlap, nearly touch and differ a million times in size; and their areas, found without a mesh.
module Sbfem.Tests.Sketches

open System
open FsCheck.FSharp
open Sbfem.Core

type Form =
    /// The centre, the radii, and the angle in degrees.
    | Oval of Point * float * float * float
    /// Corners, counter-clockwise, each with how far the side after it bulges out, as a share of that side.
    | Loop of (Point * float) list
    | Slit of Point list

type Sketch = { Form: Form; IsHole: bool }

let private left (p: Point) = Point(-p.Y, p.X)
let private polar (radius: float) (angle: float) = Point(radius * cos angle, radius * sin angle)

let private sides corners =
    List.pairwise (corners @ [ List.head corners ]) |> List.map (fun ((a, bulge), (b, _)) -> a, b, bulge)

let private crest (a: Point, b: Point, bulge: float) = 0.5 * (a + b) - bulge * left (b - a)

let sizeOf form =
    match form with
    | Oval(_, a, b, _) -> 2.0 * max a b
    | Loop corners -> (Box.Around(Array.ofList (List.map fst corners @ List.map crest (sides corners)))).Diameter
    | Slit points -> (Box.Around(Array.ofList points)).Diameter

let private mapped (shift: Point) (scale: float) form =
    match form with
    | Oval(centre, a, b, angle) -> Oval(shift + scale * centre, scale * a, scale * b, angle)
    | Loop corners -> Loop [ for p, bulge in corners -> shift + scale * p, bulge ]
    | Slit points -> Slit [ for p in points -> shift + scale * p ]

/// A point of the outline, and the outward normal there.
let private somewhereOn (random: Random) form =
    match form with
    | Oval(centre, a, b, degrees) ->
        let t = if random.Next 3 = 0 then float (random.Next 4) * Math.PI / 2.0 else Math.Tau * random.NextDouble()
        let axis = polar 1.0 (degrees * Math.PI / 180.0)
        centre + a * cos t * axis + b * sin t * left axis, (b * cos t * axis + a * sin t * left axis).Unit
    | Loop corners ->
        let a, b, bulge as side = (sides corners)[random.Next corners.Length]
        let share = if random.Next 4 = 0 then 0.0 else random.NextDouble()
        (if bulge > 0.0 then crest side else a + share * (b - a)), -(left (b - a)).Unit
    | Slit points -> points[random.Next points.Length], (left (points[1] - points[0])).Unit

/// About the origin, and about 1 across.
let private anyForm (random: Random) =
    let between low high = low + (high - low) * random.NextDouble()
    let angles count = List.init count (fun i -> Math.Tau * (float i + between 0.1 0.5) / float count)

    match random.Next 6 with
    | 0
    | 1 -> Oval(Point.Zero, 0.5, 0.5, 0.0)
    | 2 -> Oval(Point.Zero, 0.5, 0.5 * 10.0 ** between -1.3 0.0, between 0.0 180.0)
    | 3 ->
        let height = if random.Next 3 = 0 then 10.0 ** between -5.0 -1.0 else between 0.1 0.5
        Loop [ for x, y in [ -1.0, -1.0; 1.0, -1.0; 1.0, 1.0; -1.0, 1.0 ] -> Point(0.5 * x, height * y), 0.0 ]
    | 4 -> Loop [ for angle in angles (random.Next(3, 9)) -> polar (between 0.1 0.5) angle, 0.0 ]
    | _ ->
        Loop
            [ for angle in angles (random.Next(3, 6)) ->
                  polar 0.5 angle, (if random.Next 2 = 0 then between 0.01 0.5 else 0.0) ]

let private next (random: Random) (earlier: Sketch list) =
    let between low high = low + (high - low) * random.NextDouble()
    let other = earlier[random.Next earlier.Length].Form
    let at, normal = somewhereOn random other
    let size = max 1e-6 (sizeOf other * (if random.Next 3 = 0 then 10.0 ** between -6.0 0.0 else between 0.15 1.0))
    let hair = if random.Next 4 = 0 then 0.0 else float (2 * random.Next 2 - 1) * 10.0 ** between -14.0 -2.0
    let way = float (2 * random.Next 2 - 1)

    let form =
        match random.Next 9, other with
        | (0 | 1), _ -> Oval(at + (way * 0.5 + hair) * size * normal, 0.5 * size, 0.5 * size, 0.0)
        | 2, _ ->
            let start, along, up =
                at + hair * size * normal,
                size * (way * left normal + hair * float (random.Next 2) * normal),
                way * size * normal

            Loop
                [ for p in
                      [ start + 0.4 * along; start - 0.6 * along; start - 0.6 * along + up; start + 0.4 * along + up ] ->
                      p, 0.0 ]
        | 3, (Oval _ | Loop _) when random.Next 2 = 0 -> mapped (hair * sizeOf other * normal) 1.0 other
        | 3, (Oval _ | Loop _) -> mapped (-hair * at) (1.0 + hair) other
        | 4, _ ->
            Slit(
                List.init (random.Next(1, 3)) ignore
                |> List.scan (fun p () -> p + polar (0.5 * size) (between 0.0 Math.Tau)) (at + hair * size * normal)
            )
        | 5, _ ->
            let low, span =
                0.25 * Point(float (random.Next(-3, 2)), float (random.Next(-3, 2))),
                0.25 * Point(float (random.Next(1, 4)), float (random.Next(1, 4)))

            Loop [ for p in [ low; low + Point(span.X, 0.0); low + span; low + Point(0.0, span.Y) ] -> p, 0.0 ]
        | _ -> mapped (at + polar (between 0.0 0.7 * size) (between 0.0 Math.Tau)) size (anyForm random)

    earlier @ [ { Form = form; IsHole = not form.IsSlit && random.Next 3 = 0 } ]

let numbered (seed: int) =
    let random = Random seed

    List.fold
        (fun earlier _ -> next random earlier)
        [ { Form = anyForm random; IsHole = false } ]
        [ 1 .. random.Next(1, 7) ]

/// It shrinks by leaving shapes out.
let any =
    Arb.fromGenShrink (
        Gen.choose (1, 1_000_000) |> Gen.map numbered,
        fun all -> seq { for i in 1 .. all.Length - 1 -> List.removeAt i all }
    )

/// Shape i has the name "i".
let shapes (sketches: Sketch list) =
    [ for i, sketch in List.indexed sketches ->
          (match sketch.Form with
           | Oval(centre, a, b, angle) -> Shape.ellipse centre a b angle
           | Slit points -> Shape.crack (List.map Waypoint.Corner points)
           | Loop corners ->
               Shape.polygon
                   [ for a, _, bulge as side in sides corners do
                         Waypoint.Corner a
                         if bulge > 0.0 then Waypoint.Via(crest side) ])
          |> Shape.named (string i)
          |> if sketch.IsHole then Shape.asHole else id ]

/// The same as tables of a problem file.
let tables (sketches: Sketch list) =
    let pair (p: Point) = FormattableString.Invariant $"[{p.X:R}, {p.Y:R}]"
    let list parts = "[" + String.concat ", " parts + "]"

    let line form =
        match form with
        | Oval(centre, a, b, angle) ->
            FormattableString.Invariant
                $"ellipse = {{ centre = {pair centre}, radii = {pair (Point(a, b))}, angle = {angle:R} }}"
        | Slit points -> "crack = " + list (List.map pair points)
        | Loop corners ->
            "polygon = "
            + list
                [ for a, _, bulge as side in sides corners ->
                      pair a + (if bulge > 0.0 then $", {{ via = {pair (crest side)} }}" else "") ]

    sketches
    |> List.mapi (fun i sketch ->
        $"[[shape]]\nname = \"{i}\"\n{line sketch.Form}\n" + (if sketch.IsHole then "hole = true\n" else ""))
    |> String.concat ""

let private circleOf (a: Point, b: Point, bulge: float) =
    let radius = (b - a).Length * (0.25 + bulge * bulge) / (2.0 * bulge)
    crest (a, b, bulge) + radius * (left (b - a)).Unit, radius

/// Where a line y = const crosses an outline.
let private crossings (y: float) form =
    let ofOval (centre: Point) (a: float) (b: float) (degrees: float) =
        let axis = polar 1.0 (degrees * Math.PI / 180.0)
        let reach, dy = (a * axis.Y) ** 2.0 + (b * axis.X) ** 2.0, y - centre.Y

        let middle, half =
            centre.X + dy * axis.X * axis.Y * (a * a - b * b) / reach, a * b * sqrt (reach - dy * dy) / reach

        if dy * dy < reach then [ middle - half; middle + half ] else []

    match form with
    | Oval(centre, a, b, angle) -> ofOval centre a b angle
    | Slit _ -> []
    | Loop corners ->
        sides corners
        |> List.collect (fun (a, b, bulge as side) ->
            if bulge > 0.0 then
                let centre, radius = circleOf side
                ofOval centre radius radius 0.0 |> List.filter (fun x -> (b - a).Cross(Point(x, y) - a).Z < 0.0)
            else
                [ if (a.Y > y) <> (b.Y > y) then a.X + (y - a.Y) / (b.Y - a.Y) * (b.X - a.X) ])

/// The heights at which an outline has a corner or turns back.
let private heights form =
    match form with
    | Oval(centre, a, b, degrees) ->
        let axis = polar 1.0 (degrees * Math.PI / 180.0)
        [ for way in [ -1.0; 1.0 ] -> centre.Y + way * Double.Hypot(a * axis.Y, b * axis.X) ]
    | Slit _ -> []
    | Loop corners ->
        [ for a, _, bulge as side in sides corners do
              a.Y

              if bulge > 0.0 then
                  yield! (let centre, radius = circleOf side in [ centre.Y - radius; centre.Y + radius ]) ]

/// The area that is left of each, by integrating its width over y.
let areas (sketches: Sketch list) =
    let all, sizes = Array.ofList sketches, [| for sketch in sketches -> sizeOf sketch.Form |]

    let widths y =
        let found, inside = Array.zeroCreate all.Length, Array.zeroCreate<bool> all.Length

        for (x, i), (next, _) in
            List.pairwise (
                List.sort
                    [ for i in 0 .. all.Length - 1 do
                          for x in crossings y all[i].Form -> x, i ]
            ) do
            inside[i] <- not inside[i]
            let top = Array.LastIndexOf(inside, true)
            if top >= 0 && not all[top].IsHole then found[top] <- found[top] + (next - x)

        found

    // With y = low + (high - low) sin² t the roots at the ends are gone. Simpson's rule, halved where it must be, finds the kinks.
    let strip (low: float, high: float) =
        let at (t: float) = widths (low + (high - low) * sin t ** 2.0) |> Array.map ((*) ((high - low) * sin (2.0 * t)))

        let rec integral depth (a, fa: float[]) (m, fm: float[]) (b, fb: float[]) =
            let l, r = 0.5 * (a + m), 0.5 * (m + b)
            let fl, fr = at l, at r

            let fine =
                Array.init all.Length (fun i ->
                    (b - a) / 12.0 * (fa[i] + 4.0 * fl[i] + 2.0 * fm[i] + 4.0 * fr[i] + fb[i]))

            let isSettled i =
                abs (fine[i] - (b - a) / 6.0 * (fa[i] + 4.0 * fm[i] + fb[i])) <= 1e-10 * sizes[i] * sizes[i]

            if depth > 30 || (depth > 6 && Seq.forall isSettled (Seq.init all.Length id)) then
                fine
            else
                Array.map2
                    (+)
                    (integral (depth + 1) (a, fa) (l, fl) (m, fm))
                    (integral (depth + 1) (m, fm) (r, fr) (b, fb))

        integral 0 (0.0, at 0.0) (Math.PI / 4.0, at (Math.PI / 4.0)) (Math.PI / 2.0, at (Math.PI / 2.0))

    sketches
    |> List.collect (_.Form >> heights)
    |> List.distinct
    |> List.sort
    |> List.pairwise
    |> List.map strip
    |> List.reduce (Array.map2 (+))
