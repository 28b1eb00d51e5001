namespace Sbfem.Core

open System
open Sbfem.Core.Meshes

/// A point on the way of a polygon, a crack or a line.
[<RequireQualifiedAccess>]
type Waypoint =
    /// A point at which two sides meet.
    | Corner of Point
    /// Makes the side between the corners before and after it the circular arc through this point.
    | Via of Point

[<NoEquality; NoComparison; RequireQualifiedAccess>]
type internal ShapeKind =
    | Box of low: Point * high: Point
    | Ellipse of centre: Point * radii: Point * degrees: float
    | Path of Waypoint[]
    | Drawing of Contour[] * notes: Diagnostic list * file: string * millimetres: float option

/// A part of a body, a hole, a crack or an inner line. Shapes are laid down in order, and a later one covers what lies
/// under it. A shape never changes, and is checked when it is meshed.
[<ReferenceEquality; NoComparison>]
type Shape =
    internal
        {
            Kind: ShapeKind
            Role: Role
            IsHole: bool
            Name: string option
            Heights: (float * float) option
            /// What messages call it, in place of its number.
            Place: string option
        }

    override shape.ToString() : string =
        let kind =
            match shape.Kind, shape.Role with
            | _, Role.Crack -> "crack"
            | _, Role.Line -> "line"
            | ShapeKind.Box _, _ -> "box"
            | ShapeKind.Ellipse(_, radii, _), _ -> if radii.X = radii.Y then "circle" else "ellipse"
            | ShapeKind.Path _, _ -> "polygon"
            | ShapeKind.Drawing _, _ -> "drawing"

        kind
        + (shape.Name |> Option.map (Show.quoted >> (+) " ") |> Option.defaultValue "")
        + (if shape.IsHole then ", a hole" else "")

/// Checks shapes, and turns them into arcs.
module internal Figures =
    let private flat (p: Point) : Point =
        if not (abs p.X + abs p.Y < 1e50) then
            Code.InvalidShape.Fail "A coordinate is not a finite number (below 1e50). Mend it."

        if p.Z <> 0.0 then
            Code.InvalidShape.Fail $"The point {p.Show 3} has a z. Draw in x and y, and give the range of z by itself."

        p

    let private side (first: Point) (via: Point) (last: Point) : Arc =
        let before, after = via - first, last - via

        if
            min before.Length after.Length = 0.0
            || (last - first).Length = 0.0
            || abs (Fan.angle before after) > Math.PI - 1e-7
        then
            Code.InvalidShape.Fail
                $"No circular arc runs from {first.Show 2} through {via.Show 2} to {last.Show 2}. Give three different points, with the middle one on the arc."

        Arc.turning first last (2.0 * Fan.angle before after)

    let private path (isClosed: bool) (given: Waypoint[]) : Arc[] =
        let points = if isClosed && given.Length > 0 then Array.append given given[..0] else given

        let rec sides (found: Arc list) (rest: Waypoint list) =
            match rest with
            | Waypoint.Corner a :: (Waypoint.Corner b :: _ as next) ->
                sides (if (flat b - flat a).Length > 0.0 then Arc.line a b :: found else found) next
            | Waypoint.Corner a :: Waypoint.Via via :: (Waypoint.Corner b :: _ as next) ->
                sides (side (flat a) (flat via) (flat b) :: found) next
            | []
            | [ Waypoint.Corner _ ] -> Array.ofList (List.rev found)
            | _ ->
                Code.InvalidShape.Fail
                    "Each point of an arc (via) must stand between two corners, and the list must start with a corner."

        match sides [] (List.ofArray points) with
        | arcs when isClosed && (arcs.Length < 2 || (arcs.Length = 2 && arcs |> Array.forall _.Curve.IsLine)) ->
            Code.InvalidShape.Fail "A polygon needs three different corners, or two and an arc."
        | [||] -> Code.InvalidShape.Fail "It needs two different points or more."
        | arcs -> arcs

    let private contours (shape: Shape) : Contour[] =
        let names = Option.toList shape.Name

        match shape.Kind with
        | ShapeKind.Box(low, high) ->
            if not ((flat low).X < (flat high).X && low.Y < high.Y) then
                Code.InvalidShape.Fail
                    $"The box runs from {low.Show 2} to {high.Show 2}. Each coordinate of its first corner must be the lower."

            [| Contour.create
                   names
                   (path true (Array.map Waypoint.Corner [| low; Point(high.X, low.Y); high; Point(low.X, high.Y) |])) |]
        | ShapeKind.Ellipse(centre, radii, degrees) ->
            if not (min radii.X radii.Y > 0.0 && max radii.X radii.Y < 1e50 && Double.IsFinite degrees) then
                Code.InvalidShape.Fail "A radius must be a positive number, and an angle a finite one."

            let axis = Point(Double.CosPi(degrees / 180.0), Double.SinPi(degrees / 180.0))

            [| Contour.create
                   names
                   [| Arc.elliptic (flat centre) (radii.X * axis) (radii.Y * Arc.left axis) 0.0 Math.Tau |] |]
        | ShapeKind.Path points -> [| Contour.create names (path shape.Role.IsClosed points) |]
        | ShapeKind.Drawing(loops, _, _, _) ->
            loops
            |> Array.map (fun loop ->
                { loop with
                    Groups = loop.Groups @ names
                    ArcGroups = loop.ArcGroups |> Array.map (fun own -> own @ names) })

    /// Heights that differ by a hair, as 0.1 + 0.2 does from 0.3, are made one.
    let private levelled (figures: Figure[]) : Figure[] =
        let slack = 1e-6 * (figures |> Array.map (fun figure -> figure.Top - figure.Bottom) |> Array.min)

        let heights =
            figures |> Array.collect (fun figure -> [| figure.Bottom; figure.Top |]) |> Array.distinct |> Array.sort

        let kept = heights |> Array.scan (fun below z -> if z - below <= slack then below else z) -infinity
        let level (z: float) = kept[Array.BinarySearch(heights, z) + 1]
        figures |> Array.map (fun figure -> { figure with Bottom = level figure.Bottom; Top = level figure.Top })

    let ofShapes (shapes: Shape[]) : Figure[] =
        let isSolid = shapes |> Array.exists _.Heights.IsSome
        if shapes.Length = 0 then Code.InvalidShape.Fail "There are no shapes. Give at least one."

        let figure (label: string) (shape: Shape) =
            let bottom, top = defaultArg shape.Heights (0.0, 1.0)

            if isSolid && shape.Heights.IsNone then
                Code.InvalidShape.Fail "It has no range of z, and other shapes have. In a solid, give every shape one."

            if not (bottom < top && top - bottom < 1e50) then
                Code.InvalidShape.Fail
                    $"Its z runs from {Show.number bottom} to {Show.number top}. The first must be the lower."

            if shape.IsHole && not shape.Role.IsClosed then
                Code.InvalidShape.Fail "A crack or a line cannot be a hole."

            if shape.Name = Some "" then Code.InvalidShape.Fail "Its name is empty. Give one, or leave it out."

            { Label = label
              Role = if shape.IsHole then Role.Hole else shape.Role
              Contours = contours shape
              IsDrawing = shape.Kind.IsDrawing
              Names = Option.toList shape.Name
              Bottom = bottom
              Top = top }

        shapes
        |> Array.mapi (fun i shape ->
            let label = defaultArg shape.Place $"shape {i + 1} ({shape.ToString()})"
            Fail.within label (fun () -> figure label shape))
        |> levelled
