namespace Sbfem.Core.Meshes

open System
open Sbfem.Core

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

            Code.InvalidValue.Fail
                $"The size is {Show.number size}{place}; it must be at least {Show.rough least}. {mend}"

    do constant |> Option.iter (require Point.Zero >> ignore)

    let inSpace (at: Point) : float =
        match constant with
        | Some size -> size
        | None -> require at (Field.valueAt field at)

    let above (box: Box) : Box =
        { Min = Point(box.Min.X, box.Min.Y, heights[0])
          Max = Point(box.Max.X, box.Max.Y, Array.last heights) }

    /// Whether a formula falls below a value in some of these boxes, as far as following its bounds can show.
    let rec dips (value: float) (levels: int) (boxes: Box[]) : bool =
        let low (box: Box) = Field.bounds field 0.0 box |> Option.fold (fun _ range -> range.Low) infinity
        let suspects = boxes |> Array.filter (fun box -> low box < value) |> Array.sortBy low |> Array.truncate 12
        let isBelow (box: Box) = let size = Field.valueAt field box.Middle in size > least && size < value

        let parts (box: Box) =
            Array.truncate (1 <<< dimension) (Grid.corners box) |> Array.map (Box.Empty.With(box.Middle).With)

        Array.exists isBelow suspects
        || (levels > 0 && suspects.Length > 0 && dips value (levels - 1) (Array.collect parts suspects))

    member _.Constant: float option = constant
    member _.InSpace(at: Point) : float = inSpace at

    /// The least over the heights above a point of the plane.
    member _.At(p: Point) : float =
        match constant with
        | Some size -> size
        | None -> heights |> Array.fold (fun size z -> Math.Min(size, inSpace (Point(p.X, p.Y, z)))) infinity

    /// Whether a size far below `width` is asked for in a box that may reach beyond the body.
    member _.IsFarBelow(box: Box, width: float) : bool = constant.IsNone && dips (0.4 * width) 12 [| above box |]

    /// Whether a size below `width` is asked for somewhere in a box inside the body.
    member sizing.IsBelow(box: Box, width: float) : bool =
        let isBelow (p: Point) = sizing.At p * (1.0 + 1e-9) < width

        if constant.IsSome then
            isBelow box.Middle
        elif Field.bounds field 0.0 (above box) |> Option.exists (fun range -> range.Low >= width) then
            false
        else
            isBelow box.Middle || Array.exists isBelow (Grid.corners box).[..3] || sizing.IsFarBelow(box, width)

    member _.IsSolid: bool = dimension = 3
