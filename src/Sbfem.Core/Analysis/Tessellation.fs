namespace Sbfem.Core

/// The shapes of a tessellation, numbered as in VTK, whose order of corners they follow.
type internal Tile =
    | Triangle = 5uy
    | Quadrilateral = 9uy
    | Tetrahedron = 10uy
    | Hexahedron = 12uy
    | Wedge = 13uy
    | Pyramid = 14uy

/// Some S-elements cut into small straight tiles along rays and rings, with the solution at the tiles' corners.
/// Each element has its own points, so gradients jump between elements as they really do.
[<Sealed>]
type internal TilePart() =
    member val Points = ResizeArray<Point>()

    /// 1 for each point in diffusion, 3 in elasticity.
    member val Values = ResizeArray<float>()

    /// For each point the gradient (3), or the stress (xx, yy, zz, xy, yz, xz) and then the strain (12 in all).
    member val Slopes = ResizeArray<float32>()

    member val Corners = ResizeArray<int>()
    member val Ends = ResizeArray<int>()
    member val Tiles = ResizeArray<byte>()

    /// The cell of the mesh that each tile lies in or, in a merged element, behind.
    member val Cells = ResizeArray<int>()

    /// Lines or faces on the elements' facets, each with its facet of the mesh; only if asked for.
    member val Skin = ResizeArray<int * int[]>()

    member part.Add(tile: Tile, cell: int) : unit =
        part.Ends.Add part.Corners.Count
        part.Tiles.Add(byte tile)
        part.Cells.Add cell

/// Tiles one element after another into a part.
[<Sealed>]
type private Tiler(model: Model, resolution: int, withSkin: bool) =
    let part, sampler, seen = TilePart(), Sampler(), LongMap 64
    let components, physics = model.Components, model.Setup.Problem.Physics
    let slopeCount = if components = 1 then 3 else 12
    let lattices = Array.init 5 (fun corners -> if corners < 2 then [||] else Facet.lattice corners resolution)
    let tiles = Array.init 5 (fun corners -> if corners < 2 then [||] else Facet.tiles corners resolution)
    let visits, gradients, slopes = ResizeArray<int>(), Array.zeroCreate<Point> components, Array.zeroCreate<float> 12

    /// From the boundary inward. The innermost ring stands for the centre.
    let radiiOf (isOpen: bool) : float[] =
        let even = Array.init resolution (fun i -> 1.0 - float i / float resolution)

        if isOpen then
            Array.append
                (Array.init (8 * resolution) (fun i -> (1.0 - float i / float (8 * resolution)) ** 2.5))
                [| 1e-5 / float resolution |]
        else
            Array.append even [| 1e-6 |]

    let closedRule, openRule =
        { At = radiiOf false; Weights = radiiOf false }, { At = radiiOf true; Weights = radiiOf true }

    let readSlopes (outline: Outline) (s: int) (i: int) : unit =
        for c in 0 .. components - 1 do
            gradients[c] <- sampler.Gradient(c, i)

        if components = 1 then
            for axis in 0..2 do
                slopes[axis] <- gradients[0][axis]
        else
            let medium = outline.Medium s

            let stress =
                SymmetricTensor.stress
                    physics
                    medium.Poisson
                    (Array.init components (fun c -> (outline.Modulus * outline.Share s) * medium.Flux(c, gradients)))

            let strain = SymmetricTensor.strain physics medium.Poisson gradients

            [| stress; strain |]
            |> Array.iteri (fun j t -> [| t.Xx; t.Yy; t.Zz; t.Xy; t.Yz; t.Xz |].CopyTo(slopes, 6 * j))

    /// The number of a sample's point. Sectors that share a point share the mean of their derivatives there.
    let pointOf (outline: Outline) (s: int) (key: int64) (i: int) (centre: float[]) : int =
        let index = seen.GetOrAdd(key, part.Points.Count)
        readSlopes outline s i

        if index = part.Points.Count then
            part.Points.Add(if centre.Length > 0 then outline.Centre else sampler.Points[i])
            visits.Add 1

            for c in 0 .. (if components = 1 then 0 else 2) do
                part.Values.Add(
                    if c >= components then 0.0
                    elif centre.Length > 0 then centre[c]
                    else sampler.Value(c, i)
                )

            for j in 0 .. slopeCount - 1 do
                part.Slopes.Add(float32 slopes[j])
        else
            visits[index] <- visits[index] + 1

            for j in 0 .. slopeCount - 1 do
                let at = index * slopeCount + j
                part.Slopes[at] <- part.Slopes[at] + (float32 slopes[j] - part.Slopes[at]) / float32 visits[index]

        index

    /// `numbers` holds the points ring by ring, `width` to a ring, and last the centre.
    let addTiles (numbers: int[]) (rings: int) (width: int) (tile: int[]) (outward: bool) (cell: int) : unit =
        let n = tile.Length

        let inline addRing (r: int) (forward: bool) =
            for i in 0 .. n - 1 do
                part.Corners.Add numbers[r * width + tile[if forward then i else n - 1 - i]]

        for r in 0 .. rings - 2 do
            // VTK wants the first face of a wedge to turn outward, and that of a hexahedron inward.
            addRing r (if n = 4 then not outward else outward)
            addRing (r + 1) (if n = 3 then outward else not outward)

            part.Add(
                (if n = 2 then Tile.Quadrilateral
                 elif n = 3 then Tile.Wedge
                 else Tile.Hexahedron),
                cell
            )

        addRing (rings - 1) (if n = 2 then outward else not outward)
        part.Corners.Add numbers[rings * width]

        part.Add(
            (if n = 2 then Tile.Triangle
             elif n = 3 then Tile.Tetrahedron
             else Tile.Pyramid),
            cell
        )

    member _.Part: TilePart = part

    member _.Add(outline: Outline, e: int, field: CellField) : unit =
        let arena, isOpen = Arena.Scratch, e >= model.Mesh.CellCount
        let mark, rule = arena.Mark, (if isOpen then openRule else closedRule)
        let rings, count = field.Rings arena rule.At, rule.At.Length - 1

        let centre =
            if field.Direct.IsSome then
                fst (Sampling.at outline Closed field { Sector = 0; Eta = Point.Zero; Xi = 0.0 })
            else
                field.Offset

        seen.Clear()

        for s in 0 .. outline.Sectors - 1 do
            let facet, f = outline.Facets[s], outline.FacetId s
            let lattice = lattices[facet.Corners]
            let loop = model.Mesh.Loops.Span f
            let numbers = Array.zeroCreate (count * lattice.Length + 1)
            // Stresses jump between the materials of an open element, so its sectors keep their points apart.
            let salt = if isOpen then Hash.mix (int64 s) else 0L
            sampler.Sample(outline, s, outline.Reference(s).Lattice resolution, rule, field, rings)

            for q in 0 .. lattice.Length - 1 do
                let key = Facet.latticeKey loop resolution (fst lattice[q]) (snd lattice[q]) + salt

                for r in 0 .. count - 1 do
                    numbers[r * lattice.Length + q] <-
                        pointOf outline s (key + int64 r) (r * lattice.Length + q) Array.empty

            numbers[count * lattice.Length] <- pointOf outline s salt (count * lattice.Length) centre

            for tile in tiles[facet.Corners] do
                addTiles
                    numbers
                    count
                    lattice.Length
                    tile
                    (facet.Middle.At.Dot facet.Middle.Normal > 0.0)
                    (if isOpen then model.Patch(e).Behind[s] else e)

                if withSkin then part.Skin.Add((f, Array.map (Array.get numbers) tile))

            for side in
                (if withSkin && isOpen then
                     model.Patch(e).Sides |> Array.filter (fun side -> side.Sector = s)
                 else
                     [||]) do
                let rim =
                    if facet.Corners = 2 then
                        [| side.Ridge * resolution |]
                    else
                        Reference.Of(facet.Corners, resolution).Edges[side.Ridge]

                let at (r: int) (q: int) = numbers[min (r * lattice.Length + q) (count * lattice.Length)]

                for r in 0 .. count - 1 do
                    for step in Array.windowed (outline.Dim - 1) rim do
                        part.Skin.Add(
                            (side.Facet, Array.append (Array.map (at r) step) (Array.map (at (r + 1)) (Array.rev step)))
                        )

        arena.Release mark

module internal Tessellation =
    /// Enough tiles to show the order, but fewer on a mesh so fine that they would pass `budget` points.
    let resolution (model: Model) (budget: float) : int =
        let points (r: int) = float model.Mesh.FacetsOf.Items.Length * pown (float r) model.Mesh.Dim

        [ max 2 model.Space.Order + (if model.Mesh.Dim = 2 then 1 else 0) .. -1 .. 1 ]
        |> List.find (fun r -> r = 1 || points r <= budget)

    /// This process's elements, with `resolution` tiles along each edge and each ray.
    let build (work: Work) (fields: Fields) (resolution: int) (withSkin: bool) (wanted: int -> bool) : TilePart[] =
        let mesh = fields.Model.Mesh

        if resolution < 1 || resolution > 32 then
            Fail.problem $"The resolution is {resolution}; it must be from 1 to 32."

        Limits.requireMemory
            "The output"
            (150.0 * float mesh.FacetsOf.Items.Length / float fields.Model.Team.Ranks * pown (float resolution) mesh.Dim
             / 4.0)
            "Use a lower resolution."

        fields.Sweep(
            work,
            wanted,
            (fun () -> Tiler(fields.Model, resolution, withSkin)),
            (fun tiler outline e _ field -> tiler.Add(outline, e, field))
        )
        |> Array.map _.Part
