namespace Sbfem.Core

open System

/// The widest cell that the user allows at each place.
[<Sealed>]
type internal Sizing(field: Field, dimension: int, bounds: Box, heights: float[]) =
    let constant, least = Field.constant field, 1e-9 * bounds.Diameter

    let require (at: Point) (size: float) : float =
        if size >= least then
            size
        else
            let place = if constant.IsSome then "" else $" at {at.Show dimension}"
            let mend = if constant.IsSome then "Give a larger one." else "Add a smallest size to it."

            if constant.IsSome && size > 0.0 then
                Limits.requireCells
                    $"At a size of {Show.number size} the mesh"
                    (pown (bounds.Diameter / size) dimension)
                    0.0

            Fail.problem $"The size is {Show.number size}{place}; it must be at least {Show.rough least}. {mend}"

    do constant |> Option.iter (require Point.Zero >> ignore)

    let inSpace (at: Point) : float =
        match constant with
        | Some size -> size
        | None -> require at (Field.valueAt field at)

    /// A place in the box where a formula may be least, found by following its bounds.
    let rec suspect (box: Box) (steps: int) : Point =
        let low (part: Box) = (Field.bounds field 0.0 part).Value.Low

        let part (corner: int) =
            let far =
                Point(
                    (if corner % 2 = 0 then box.Min.X else box.Max.X),
                    (if corner / 2 % 2 = 0 then box.Min.Y else box.Max.Y),
                    (if corner < 4 then box.Min.Z else box.Max.Z)
                )

            Box.Empty.With(box.Middle).With far

        if steps = 0 then
            box.Middle
        else
            suspect (Array.init (1 <<< dimension) part |> Array.minBy low) (steps - 1)

    member _.Constant: float option = constant
    member _.InSpace(at: Point) : float = inSpace at

    /// The least over the heights above a point of the plane.
    member _.At(p: Point) : float =
        match constant with
        | Some size -> size
        | None -> heights |> Array.fold (fun size z -> Math.Min(size, inSpace (Point(p.X, p.Y, z)))) infinity

    /// Whether a size below `width` is asked for somewhere in a box of the plane.
    member sizing.IsBelow(box: Box, width: float) : bool =
        let isBelow (p: Point) = sizing.At p * (1.0 + 1e-9) < width

        let above =
            { Min = Point(box.Min.X, box.Min.Y, heights[0])
              Max = Point(box.Max.X, box.Max.Y, Array.last heights) }

        match (if constant.IsSome then None else Field.bounds field 0.0 above) with
        | _ when constant.IsSome -> isBelow box.Middle
        | Some range when range.Low >= width -> false
        | range ->
            Array.exists
                isBelow
                [| box.Middle; box.Min; box.Max; Point(box.Min.X, box.Max.Y); Point(box.Max.X, box.Min.Y) |]
            || (range.IsSome && range.Value.Low < 0.5 * width && isBelow (suspect above 12))
