namespace Sbfem.Core

open System
open Sbfem.Core.Meshes

[<NoEquality; NoComparison; RequireQualifiedAccess>]
type internal CrackForm =
    | Ellipse of centre: Point * normal: Point * radii: (float * float) * direction: Point option
    | Polygon of Point[]
    | Grown of CrackOutline

/// A flat crack in a solid; see `Problem.withCrack`. What lies outside the body is ignored. It is checked when the
/// problem is solved.
[<ReferenceEquality; NoComparison>]
type Crack =
    internal
        {
            Form: CrackForm
            Name: string option
            /// Whether the crack is all of its plane outside the figure.
            IsOutside: bool
            /// Where it was written, for messages; may be empty.
            Origin: string
        }

    override crack.ToString() : string =
        match crack.Form with
        | CrackForm.Ellipse(centre, _, (a, b), _) ->
            $"""{if a = b then "circular" else "elliptical"} crack about {centre}"""
        | CrackForm.Polygon corners -> $"""crack with {Show.plural corners.Length "corner"}"""
        | CrackForm.Grown _ -> "grown crack"

/// Makes flat cracks for solids.
[<RequireQualifiedAccess; CompilationRepresentation(CompilationRepresentationFlags.ModuleSuffix)>]
module Crack =
    let private ofForm (form: CrackForm) : Crack = { Form = form; Name = None; IsOutside = false; Origin = "" }

    /// A disc at right angles to the normal.
    let circle (centre: Point) (normal: Point) (radius: float) : Crack =
        ofForm (CrackForm.Ellipse(centre, normal, (radius, radius), None))

    /// An ellipse whose first radius lies along the direction.
    let ellipse (centre: Point) (normal: Point) (direction: Point) (first: float) (second: float) : Crack =
        ofForm (CrackForm.Ellipse(centre, normal, (first, second), Some direction))

    /// A polygon with its corners in one plane. They turn counter-clockwise about its normal.
    let polygon (corners: Point seq) : Crack = ofForm (CrackForm.Polygon(Array.ofSeq corners))

    /// Cracks all of the plane outside the figure, and leaves the figure whole; as for a crack right round a shaft.
    let outside (crack: Crack) : Crack = { crack with IsOutside = true }

    /// Makes both faces a group of facets, as for a pressure, and names the crack's fronts.
    let named (name: string) (crack: Crack) : Crack = { crack with Name = Some name }

/// Checks cracks, and turns them into curves.
module internal CrackOutlines =
    /// A polygon that turns by less at a corner, between sides of like length, stands for a curve there.
    [<Literal>]
    let private Slight = 0.542

    let private requireFinite (points: Point seq) : unit =
        if points |> Seq.exists (fun point -> not (point.Length < 1e50)) then
            Code.InvalidShape.Fail "A coordinate is not a finite number (below 1e50). Mend it."

    let private ofEllipse
        (centre: Point, normal: Point)
        (a: float, b: float)
        (direction: Point option)
        : Plane * CrackCurve[] =
        requireFinite (centre :: normal :: Option.toList direction)

        if not (min a b > 0.0 && max a b < 1e50) then
            Code.InvalidShape.Fail "A radius must be a positive number."

        if not (normal.Length > 0.0) then Code.InvalidShape.Fail "The normal is zero. Give a direction."

        if max a b > 50.0 * min a b then
            Code.OverLimit.Fail "The ellipse is over 50 times as long as wide. Give a shorter one, or a polygon."

        let across = normal.Unit

        let given =
            defaultArg direction (across.Cross(Point.Axis([ 0..2 ] |> List.minBy (fun axis -> abs across[axis]))))

        if not (abs (given.Dot across) < 0.01 * given.Length) then
            Code.InvalidShape.Fail
                $"The direction {given.Show 3} does not lie in the crack's plane. Give one at right angles to the normal."

        let along = (given - given.Dot across * across).Unit
        { Through = centre; Normal = across }, [| CrackCurve.Ellipse(centre, a * along, b * across.Cross along) |]

    let private turn (normal: Point) (before: Point) (after: Point) : float =
        atan2 (before.Cross(after).Dot normal) (before.Dot after)

    /// The corners in their plane, without repeated ones and those on a straight side.
    let private flattened (given: Point[]) : Plane * Point[] =
        requireFinite given
        let size = if given.Length < 3 then 0.0 else (Box.Around given).Diameter

        if not (size > 0.0 && (Polygons.areaVector given).Length > 1e-9 * size * size) then
            Code.InvalidShape.Fail "The polygon has no area. Give three corners or more, in order, and not on one line."

        let plane = { Through = Polygons.mean given; Normal = (Polygons.areaVector given).Unit }
        let worst = given |> Array.maxBy (plane.Height >> abs)

        if abs (plane.Height worst) > 1e-3 * size then
            Code.InvalidShape.Fail
                $"The polygon is not flat: its corner {worst.Show 3} lies {Show.rough (abs (plane.Height worst))} off its mean plane. Put all corners into one plane."

        let keep (test: Point -> Point -> bool) (all: Point[]) =
            Indices.where all.Length (fun i ->
                test (all[i] - all[(i + all.Length - 1) % all.Length]) (all[(i + 1) % all.Length] - all[i]))
            |> Array.map (Array.get all)

        plane,
        given
        |> Array.map (fun corner -> corner - plane.Height corner * plane.Normal)
        |> keep (fun before _ -> before.Length > 1e-7 * size)
        |> keep (fun before after -> abs (turn plane.Normal before after) > 1e-6)

    let private requireSimple (normal: Point) (corners: Point[]) : unit =
        let n = corners.Length

        if n > 2000 then
            Code.OverLimit.Fail $"The polygon has {n} corners, and 2000 is the most. Give fewer."

        let parts (i: int) (j: int) =
            let side (p: Point) = (corners[(i + 1) % n] - corners[i]).Cross(p - corners[i]).Dot normal
            side corners[j] * side corners[(j + 1) % n] < 0.0

        for i in 0 .. n - 1 do
            for j in i + 2 .. n - (if i = 0 then 2 else 1) do
                if parts i j && parts j i then
                    Code.InvalidShape.Fail
                        $"The sides that start at {corners[i].Show 3} and at {corners[j].Show 3} cross. Give the corners in order."

    /// Lines, and curves through the rows of slight bends.
    let private sides (normal: Point) (corners: Point[]) : CrackCurve[] =
        let n = corners.Length

        let isSlight (i: int) =
            let before, after = corners[i % n] - corners[(i + n - 1) % n], corners[(i + 1) % n] - corners[i % n]
            abs (turn normal before after) < Slight && abs (log (before.Length / after.Length)) < log 3.0

        match Indices.where n (fun i -> not (isSlight i && (isSlight (i + 1) || isSlight (i + n - 1)))) with
        | [||] -> [| CrackCurve.Through(normal, corners, true) |]
        | sharp ->
            [| for first, last in Array.pairwise (Array.append sharp [| sharp[0] + n |]) ->
                   if last = first + 1 then
                       CrackCurve.Line(normal, corners[first], corners[last % n])
                   else
                       CrackCurve.Through(normal, [| for i in first..last -> corners[i % n] |], false) |]

    let private encloses (normal: Point) (curves: CrackCurve[]) (point: Point) : bool =
        let flat (way: Point) = way - way.Dot normal * normal

        curves
        |> Array.sumBy (fun curve ->
            Array.pairwise curve.Samples
            |> Array.sumBy (fun (a, b) -> turn normal (flat (a - point)) (flat (b - point))))
        |> fun angle -> angle > Math.PI

    /// `index` is its place among the problem's cracks. Also gives what the user should know.
    let create (index: int) (crack: Crack) : CrackOutline * Diagnostic list =
        let name = defaultArg crack.Name $"crack {index + 1}"
        let title = if crack.Origin = "" then name else crack.Origin

        let drawn (plane: Plane, curves: CrackCurve[]) =
            { Title = title
              Name = name
              Plane = plane
              Curves = if crack.IsOutside then Array.rev curves |> Array.map _.Reversed else curves
              Covers = fun at -> encloses plane.Normal curves at <> crack.IsOutside
              Grown = Box.Empty }

        Fail.within title (fun () ->
            if name = "" then Code.InvalidShape.Fail "Its name is empty. Give one, or leave it out."

            match crack.Form with
            | CrackForm.Ellipse(centre, normal, radii, direction) ->
                drawn (ofEllipse (centre, normal) radii direction), []
            | CrackForm.Grown outline -> outline, []
            | CrackForm.Polygon given ->
                let plane, corners = flattened given
                requireSimple plane.Normal corners
                let curves = sides plane.Normal corners

                drawn (plane, curves),
                [ for curve in curves |> Array.filter (fun own -> own.Steps > 1) |> Array.truncate 1 ->
                      Code.CurvesRestored.At(title).Warn
                          $"Took the slight corners of the polygon as points of a smooth front, as at {curve.Samples[4].Show 3}." ])
