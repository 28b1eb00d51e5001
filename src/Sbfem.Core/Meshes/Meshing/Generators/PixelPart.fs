namespace Sbfem.Core.Meshes

open Sbfem.Core

/// The blocks of an image that a process needs for its part.
[<NoEquality; NoComparison>]
type internal PixelPart =
    {
        /// Its own blocks, and then those that touch them.
        Blocks: PixelBlock[]
        /// The number of each own block among all.
        Numbers: int64[]
        /// The lowest pixel of the box about them all, from which the blocks are placed; and that box's size.
        Corner: Point
        Window: PhaseGrid
    }

    /// `place` takes a position in pixels. A void block is no process's own.
    static member Find
        (division: Division, levels: PhaseGrid[], place: Point -> Point, isVoid: byte -> bool)
        : PixelPart =
        let image = levels[0]

        let each (visit: PixelBlock -> unit) =
            Array.iteri (fun root _ -> PixelTree.under levels root visit) (Array.last levels).Phases

        let boxOf (block: PixelBlock) =
            let low, width = Point(float block.X, float block.Y, float block.Z), float block.Width
            { Min = low; Max = low + Point(width, width, (if image.Dim = 2 then 1.0 else width)) }

        let what = "A process's part of the image's tree"
        let requireRoom (count: int) = if count > Limits.cells then Limits.requireCells what (float count) 0.0

        let blocks, numbers, beside =
            division.Leaves(
                each,
                (fun block -> place (boxOf block).Middle),
                boxOf,
                (fun block -> isVoid block.Phase),
                requireRoom
            )

        blocks.AddRange beside
        Limits.requireCells what (float blocks.Count) 400.0
        let around = blocks |> Seq.fold (fun (box: Box) block -> box.Joined(boxOf block)) Box.Empty
        let window = if blocks.Count = 0 then { Min = Point.Zero; Max = Point.Zero } else around
        let low, size = window.Min, window.Max - window.Min

        { Blocks = [| for b in blocks -> { b with X = b.X - int low.X; Y = b.Y - int low.Y; Z = b.Z - int low.Z } |]
          Numbers = numbers
          Corner = low
          Window = { image with Nx = int size.X; Ny = int size.Y; Nz = int size.Z; Phases = [||] } }
