namespace Sbfem.Core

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
        let image, sample = levels[0], EvenSample division.Processes.Ranks

        let each (visit: PixelBlock -> unit) =
            Array.iteri (fun root _ -> PixelTree.under levels root visit) (Array.last levels).Phases

        let boxOf (block: PixelBlock) =
            let low, width = Point(float block.X, float block.Y, float block.Z), float block.Width
            { Min = low; Max = low + Point(width, width, (if image.Dim = 2 then 1.0 else width)) }

        each (fun block -> if not (isVoid block.Phase) then sample.Offer(place (boxOf block).Middle))

        let territories, blocks, numbers, count =
            division.Territories sample.Points, ResizeArray(), ResizeArray<int64>(), ref 0L

        let isOwn (block: PixelBlock) =
            not (isVoid block.Phase) && territories.PartAt(place (boxOf block).Middle) = division.Processes.Rank

        let around () =
            blocks |> Seq.fold (fun (box: Box) block -> box.With((boxOf block).Min).With (boxOf block).Max) Box.Empty

        each (fun block ->
            if isOwn block then
                if blocks.Count >= Limits.cells then
                    Limits.requireCells "A process's part of the image's tree" (float blocks.Count + 1.0) 0.0

                blocks.Add block
                numbers.Add count.Value

            count.Value <- count.Value + 1L)

        let own = around ()
        each (fun block -> if own.Meets(boxOf block) && not (isOwn block) then blocks.Add block)
        Limits.requireCells "A process's part of the image's tree" (float blocks.Count) 400.0
        let window = if blocks.Count = 0 then { Min = Point.Zero; Max = Point.Zero } else around ()
        let low, size = window.Min, window.Max - window.Min

        { Blocks = [| for b in blocks -> { b with X = b.X - int low.X; Y = b.Y - int low.Y; Z = b.Z - int low.Z } |]
          Numbers = numbers.ToArray()
          Corner = low
          Window = { image with Nx = int size.X; Ny = int size.Y; Nz = int size.Z; Phases = [||] } }
