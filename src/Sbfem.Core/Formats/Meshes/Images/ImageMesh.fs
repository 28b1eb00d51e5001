namespace Sbfem.Core.Formats

open System
open System.Globalization
open Sbfem.Core
open Sbfem.Core.Meshes

/// From an image to a mesh with a group of cells for each of its values.
module internal ImageMesh =
    let private transparent: string = "transparent"

    /// What a value is called, and other names that select it too.
    let private namesOf (isColour: bool) (value: float) : string * string list =
        let hex = Raster.hex

        let number =
            if float (float32 value) = value && value <> round value then
                (float32 value).ToString CultureInfo.InvariantCulture
            else
                value.ToString CultureInfo.InvariantCulture

        if value = -infinity then transparent, []
        elif isColour && int value % 0x010101 = 0 then hex (int value), [ string (int value / 0x010101) ]
        elif isColour then hex (int value), []
        elif value = float (byte value) then number, [ hex (int value * 0x010101) ]
        else number, []

    /// Rec. 601's brightness of a colour.
    let private brightness (colour: float) : float =
        round (
            0.299 * float (int colour >>> 16)
            + 0.587 * float (int colour >>> 8 &&& 255)
            + 0.114 * float (int colour &&& 255)
        )

    /// The least and the greatest value or brightness, of a sample.
    let private rangeOf (image: Raster) : float * float =
        let count = Array.reduce (*) image.Size

        let sample =
            Array.init (min count 100_000) (fun i ->
                image.Value(if count <= 100_000 then i else int (Hash.unit (int64 i) * float count)))
            |> Array.filter Double.IsFinite
            |> Array.map (if image.IsColour then brightness else id)

        Array.fold min infinity sample, Array.fold max -infinity sample

    let private refuseGreys (image: Raster) : 'T =
        let low, high = rangeOf image

        Code.InvalidValue.Fail
            $"The image has more than {Limits.phases} different values, from about {Show.number low} to {Show.number high}, so it is not segmented. Give a threshold, such as {Show.rough (0.5 * (low + high))}, to make the two groups \"dark\" and \"light\"."

    /// Each pixel's phase, and the value of each phase in the order in which they were met.
    let private classify (work: Work) (image: Raster) (valueOf: int -> float) : PhaseGrid * float[] =
        let nx, ny = image.Size[0], image.Size[1]
        let phases, values = GC.AllocateUninitializedArray<byte>(Array.reduce (*) image.Size), ResizeArray<float>()

        let phaseOf (i: int) (value: float) =
            if Double.IsNaN value then
                Code.DamagedFile.Fail
                    $"The pixel in column {i % nx} and row {i / nx % ny} is not a number. Give every pixel a value."

            if not (values.Contains value) then values.Add value
            if values.Count > Limits.phases then refuseGreys image
            byte (values.IndexOf value)

        for row in 0 .. phases.Length / nx - 1 do
            if row % 1024 = 0 then work.Check()
            let target = nx * (if image.IsTopDown then row + ny - 1 - 2 * (row % ny) else row)
            let mutable last = nan
            let mutable phase = 0uy

            for x in 0 .. nx - 1 do
                let value = valueOf (row * nx + x)

                if value <> last then
                    phase <- phaseOf (row * nx + x) (value + 0.0)
                    last <- value

                phases[target + x] <- phase

        { Dim = image.Size.Length; Nx = nx; Ny = ny; Nz = phases.Length / (nx * ny); Phases = phases }, values.ToArray()

    /// The phases, and for each its place in the list of groups and its names.
    let private segment
        (work: Work)
        (threshold: float option)
        (image: Raster)
        : PhaseGrid * (float * (string * string list))[] =
        match threshold with
        | None ->
            let grid, values = classify work image image.Value
            let usual = values |> Array.map (namesOf image.IsColour)

            let taken =
                set
                    [ for name, others in usual do
                          yield! name :: others ]

            // The colour that a table gives an index takes the place of its grey.
            let withTable (value: float) (name: string, others: string list) =
                match image.OtherNames value with
                | colours when not (colours.IsEmpty || image.IsColour) -> value, (name, colours)
                | indices -> value, (name, others @ List.filter (taken.Contains >> not) indices)

            grid, Array.map2 withTable values usual
        | Some level ->
            let sideOf (i: int) =
                match image.Value i with
                | value when value = -infinity || Double.IsNaN value -> value
                | value -> if (if image.IsColour then brightness value else value) < level then 0.0 else 1.0

            let grid, sides = classify work image sideOf

            let nameOf (side: float) =
                if side = 0.0 then "dark"
                elif side = 1.0 then "light"
                else transparent

            grid, sides |> Array.map (fun side -> side, (nameOf side, []))

    /// Each pixel cut into 2^halvings along each axis.
    let private magnified (work: Work) (halvings: int) (grid: PhaseGrid) : PhaseGrid =
        Limits.requireCells "At this size the image" (float grid.Phases.Length * pown 2.0 (halvings * grid.Dim)) 400.0
        let nx, ny, nz = grid.Nx <<< halvings, grid.Ny <<< halvings, (if grid.Dim = 2 then 1 else grid.Nz <<< halvings)

        let phaseAt (i: int) =
            grid.Phases[grid.Index(i % nx >>> halvings, i / nx % ny >>> halvings, i / (nx * ny) >>> halvings)]

        { grid with Nx = nx; Ny = ny; Nz = nz; Phases = Bulk.init work (nx * ny * nz) phaseAt }

    let private boxOf (options: MeshOptions) (image: Raster) : Box =
        let d = image.Size.Length
        let corner, own = defaultArg image.Placement (Point.Zero, Array.create d 1.0)

        let spacing =
            match options.Spacing with
            | [||] -> own
            | [| width |] -> Array.create d width
            | widths -> widths

        if spacing.Length <> d || not (spacing |> Array.forall (fun width -> width > 1e-40 && width < 1e40)) then
            Code.InvalidValue.Fail
                $"The spacing is [{Show.list (Array.map Show.number spacing)}]. The image is {d}D, so give one positive width, or one for each of its {d} axes."

        let low = Array.init d (fun axis -> corner[axis] / own[axis] * spacing[axis])
        Grid.box low (Array.init d (fun axis -> low[axis] + float image.Size[axis] * spacing[axis]))

    /// The level of the widest blocks; negative if pixels must be cut.
    let private highestLevel (options: MeshOptions) (image: Raster) (box: Box) : int =
        let span = (box.Max - box.Min).ToArray image.Size.Length
        let pixel = Array.max (Array.map2 (fun width count -> width / float count) span image.Size)

        let size =
            match options.Size |> Option.map Field.constant with
            | None -> max pixel (Array.max span / 8.0)
            | Some(Some given) when given > 0.0 -> given
            | Some _ ->
                Code.InvalidValue.Fail
                    "For an image the size must be one positive number: the width of the widest cell."

        int (Math.Clamp(floor (Math.Log2(size / pixel) + 1e-9), -40.0, floor (Math.Log2(float (Array.min image.Size)))))

    /// Puts the walls of the void into groups of facets, and drops its groups of cells. `voidOf` gives each cell's place
    /// among the voids, or -1.
    let private withWalls
        (work: Work)
        (voids: string list, voidOfGroup: string -> int)
        (voidOf: int -> int)
        (mesh: Mesh)
        : Mesh =
        voids
        |> List.iter (fun name -> Fail.within "The void" (fun () -> Groups.resolve mesh GroupKind.Cells name |> ignore))

        let left = mesh.Naming.CellGroups |> List.filter (fun (name, _) -> voidOfGroup name < 0)

        if left.IsEmpty then
            Code.EmptySelection.Fail(
                "All of the image is void. "
                + defaultArg
                    (List.tryHead (messagesOf mesh.Notes))
                    $"Keep one of its groups, which are {Show.list (Groups.listed mesh GroupKind.Cells)}."
            )

        { mesh with
            Tags =
                Bulk.init work mesh.FacetCount (fun f ->
                    if mesh.IsBoundary f then -1 else max (voidOf mesh.Sides[2 * f]) (voidOf mesh.Sides[2 * f + 1]))
            Naming = { mesh.Naming with TagGroups = [| for name in voids -> [ name ] |]; CellGroups = left } }

    let build (work: Work) (asked: MeshOptions) (image: Raster) : Mesh =
        let options = if image.LeavesOutTransparent then MeshOptions.withVoid transparent asked else asked

        if options.Pixels.Length > 0 && (Raster.upright options.Pixels image.Value).Size <> image.Size then
            Code.InvalidValue.Fail
                $"The image has {Raster.show image.Size} pixels, not {Raster.show options.Pixels}. Only raw bytes need the counts."

        if options.Threshold |> Option.exists Double.IsNaN then
            Code.InvalidValue.Fail "The threshold must be a number."

        let box = boxOf options image
        let highest, (grid, names) = highestLevel options image box, segment work options.Threshold image
        let pixels = if highest < 0 then magnified work -highest grid else grid

        let levels, allNames =
            PixelTree.levels work pixels (max 0 highest), [| for _, (name, others) in names -> name :: others |]

        let place (p: Point) =
            Grid.within box (Point(p.X / float pixels.Nx, p.Y / float pixels.Ny, p.Z / float pixels.Nz))

        // For each phase, the last of the voids that names it.
        let voids =
            let meant = options.Voids |> List.map (Groups.spellings (List.concat allNames))

            allNames
            |> Array.map (fun own ->
                defaultArg (meant |> List.tryFindIndexBack (List.exists (fun name -> List.contains name own))) -1)

        let part =
            options.Division
            |> Option.map (fun division -> PixelPart.Find(division, levels, place, fun phase -> voids[int phase] >= 0))

        let blocks, plain =
            match part with
            | Some own -> own.Blocks, PixelMesh(work, own.Window, own.Blocks).Build(box, (+) own.Corner >> place)
            | None ->
                let all = PixelTree.blocks work levels
                all, PixelMesh(work, pixels, all).Build(box, place)

        let cells = Lists.GroupBy(Bulk.init work blocks.Length (fun cell -> int blocks[cell].Phase), names.Length)

        let groups =
            names
            |> Array.mapi (fun phase (rank, own) -> rank, own, cells.Copy phase)
            |> Array.sortBy (fun (rank, _, _) -> rank)

        let mesh =
            { plain with
                Naming =
                    { plain.Naming with
                        CellGroups =
                            [ for _, (name, others), own in groups do
                                  for one in name :: others -> one, own ]
                            |> List.groupBy fst
                            |> List.map (fun (name, parts) ->
                                name,
                                (match parts with
                                 | [ _, own ] -> own
                                 | _ -> Array.concat (List.map snd parts)))
                        Unlisted =
                            set
                                [ for _, (_, others), _ in groups do
                                      for other in others -> GroupKind.Cells, other ] }
                Notes =
                    [ yield! image.Notes
                      if names.Length > 16 then
                          Code.DoubtfulImage.Warn
                              $"The image has {names.Length} different values, each of which is a group. If it is not segmented, or has smoothed edges, give a threshold."
                      if options.Threshold.IsSome && names.Length = 1 then
                          let low, high = rangeOf image

                          Code.DoubtfulImage.Warn
                              $"Every pixel is {fst (snd names[0])} at the threshold {Show.number options.Threshold.Value}. Its values run from about {Show.number low} to {Show.number high}."
                      if
                          image.IsTopDown
                          && image.Size.Length = 3
                          && (image.Size[0] = 3 || image.Size[0] = 4)
                          && Array.min image.Size[1..] > 4
                      then
                          Code.DoubtfulImage.Warn
                              $"The image is taken as a solid of {Raster.show image.Size} voxels. If the first number counts the colours of a picture, save it as PNG, or in grey." ] }

        if options.Threshold.IsNone && options.Voids |> List.exists (fun name -> name = "dark" || name = "light") then
            Code.MissingKey.Fail
                "The groups \"dark\" and \"light\" come from a threshold. Give one, or name the void by its value."

        let voidOf (cell: int) = voids[int blocks[cell].Phase]
        let voidOfGroup (name: string) = voids[Array.findIndex (List.contains name) allNames]
        let walled = if options.Voids.IsEmpty then mesh else withWalls work (options.Voids, voidOfGroup) voidOf mesh

        match part with
        | Some { Numbers = numbers } ->
            let own = Fragment.keep (Fragment.ofMesh int64 walled) [| 0 .. numbers.Length - 1 |]

            Partition.around
                work
                options.Division.Value
                (walled.Naming, walled.Notes)
                { own with Ids = numbers; Labels = numbers }
        | None when options.Voids.IsEmpty -> mesh
        | None -> (Editing.remove walled (Bulk.where work blocks.Length (fun cell -> voidOf cell >= 0))).Mesh
