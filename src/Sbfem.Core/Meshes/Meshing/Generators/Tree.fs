namespace Sbfem.Core.Meshes

open Sbfem.Core

/// Quadtrees and octrees in which cells that touch differ by one level at most.
/// A cell or vertex is its three integer coordinates, 21 bits each, packed in one number; such keys add like vectors.
/// With a `division`, every process learns which cells are divided, and makes only its own.
[<Sealed>]
type internal Tree(work: Work, bounds: Box, d: int, size: Field, division: Division option) =
    let processes = division |> Option.fold (fun _ -> _.Processes) Communicator.Alone
    let span = bounds.Max - bounds.Min
    let shortest = Array.min (span.ToArray d)

    /// The root is a row of cells as near to square as the box allows.
    let roots = Array.init 3 (fun axis -> if axis < d then int (min 1000.0 (round (span[axis] / shortest))) else 1)

    let deepest = 19 - System.Numerics.BitOperations.Log2(uint32 (Array.max roots))
    let children = 1 <<< d
    let part (key: int64) (axis: int) : int = int (key >>> (21 * axis)) &&& 0x1FFFFF
    let pack (x: int) (y: int) (z: int) : int64 = int64 x + (int64 y <<< 21) + (int64 z <<< 42)
    let step (bits: int) : int64 = pack (bits &&& 1) (bits >>> 1 &&& 1) (bits >>> 2)

    let rootKeys =
        [| for z in 0 .. roots[2] - 1 do
               for y in 0 .. roots[1] - 1 do
                   for x in 0 .. roots[0] - 1 -> pack x y z |]

    let position (level: int) (key: int64) : Point =
        let inline fraction (axis: int) = float (part key axis) / float (roots[axis] <<< level)
        Grid.within bounds (Point(fraction 0, fraction 1, fraction 2))

    /// For each level, the cells that are divided: as a set, and as a list.
    let divided = Array.init (deepest + 1) (fun _ -> LongMap 16, ResizeArray<int64>())

    let divide (level: int) (key: int64) : unit =
        let set, list = divided[level]
        if set.GetOrAdd(key, list.Count) = list.Count then list.Add key

    let isDivided (level: int) (key: int64) : bool = (fst divided[level]).Find key >= 0

    /// Divides the cells that are wider than the size asked for at their centre or at a corner.
    let rec refine (level: int) (cells: int64[]) (finished: float) : unit =
        let width = Array.init d (fun axis -> span[axis] / float (roots[axis] <<< level)) |> Array.max
        let shareStart (rank: int) = int (int64 cells.Length * int64 rank / int64 processes.Ranks)
        let tooWide, last = ResizeArray<int64>(), shareStart (processes.Rank + 1)
        let mutable forecast = 0.0

        for first in shareStart processes.Rank .. 1024 .. last - 1 do
            work.Check()
            let batch = cells[first .. min last (first + 1024) - 1]

            let sample (key: int64) (i: int) =
                if i = children then
                    position (level + 1) (2L * key + step (children - 1))
                else
                    position level (key + step i)

            let points =
                Array.init (batch.Length * (children + 1)) (fun i ->
                    sample batch[i / (children + 1)] (i % (children + 1)))

            let sizes = Field.values size (1e-6 * span.Length) points

            for c in 0 .. batch.Length - 1 do
                let mutable least = infinity
                let mutable most = 0.0

                for i in c * (children + 1) .. c * (children + 1) + children do
                    least <- min least sizes[i]
                    most <- max most sizes[i]

                    if sizes[i] <= 0.0 || (level = deepest && width > sizes[i]) then
                        Code.InvalidValue.Fail
                            $"The size is {Show.number sizes[i]} at {points[i].Show d}; it must be at least {Show.rough (shortest / float (1 <<< deepest))}. Add a smallest size to it."

                forecast <- forecast + pown (max 1.0 (width / most)) d
                if width > least * (1.0 + 1e-9) then tooWide.Add batch[c]

        Limits.requireCells
            (if division.IsSome then "A process's part of the tree" else "The tree")
            ((finished + processes.Total forecast) / float processes.Ranks)
            (if d = 2 then 500.0 else 1000.0)

        Array.iter (divide level) (processes.Concat(tooWide.ToArray()))
        let parents = snd divided[level]

        if parents.Count > 0 then
            refine
                (level + 1)
                (Array.init (children * parents.Count) (fun i -> 2L * parents[i / children] + step (i % children)))
                (finished + float (cells.Length - parents.Count))

    /// Every neighbour of a divided cell must exist, so the neighbours' parents must be divided.
    let balance () : unit =
        for level in deepest .. -1 .. 1 do
            for key in snd divided[level] do
                for bits in 0 .. children - 1 do
                    let inline parent (axis: int) =
                        if axis = d then
                            0
                        else
                            System.Math.Clamp(
                                part key axis + 2 * (bits >>> axis &&& 1) - 1,
                                0,
                                (roots[axis] <<< level) - 1
                            )
                            / 2

                    divide (level - 1) (pack (parent 0) (parent 1) (parent 2))

    let eachLeaf (visit: struct (int * int64) -> unit) : unit =
        let rec descend (level: int) (key: int64) =
            if isDivided level key then
                for bits in 0 .. children - 1 do
                    descend (level + 1) (2L * key + step bits)
            else
                visit (struct (level, key))

        Array.iter (descend 0) rootKeys

    let centreOf (struct (level: int, key: int64)) : Point = position (level + 1) (2L * key + step (children - 1))

    /// The mesh of some leaves. The corners of the leaves `beside` them divide their faces too.
    let meshOf (cells: ResizeArray<struct (int * int64)>) (beside: struct (int * int64) seq) : Mesh =
        let finest = deepest + 1
        let vertices, points = LongMap cells.Count, ResizeArray<Point>()
        let cornerAt (level: int) (key: int64) (corner: int) = (key + step Grid.cornerBits[corner]) <<< (finest - level)

        for struct (level, key) in Seq.append cells beside do
            for corner in 0 .. children - 1 do
                let at = cornerAt level key corner
                if vertices.GetOrAdd(at, points.Count) = points.Count then points.Add(position finest at)

        let faces = (Grid.kind d).Faces

        let builder =
            SoupBuilder(
                cells.Count,
                cells.Count * (faces.Length + 1),
                cells.Count * (faces.Length + 1) * faces[0].Length
            )

        let halfway (a: int64) (b: int64) = vertices.Find(int64 ((uint64 a + uint64 b) >>> 1))
        let add (loop: int[]) = builder.Face(System.ReadOnlySpan loop, -1)
        let keys, corners, middles = Array.zeroCreate<int64> 8, Array.zeroCreate<int> 8, Array.zeroCreate<int> 4

        for struct (level, key) in cells do
            if builder.Count % 65536 = 0 then work.Check()

            for corner in 0 .. children - 1 do
                keys[corner] <- cornerAt level key corner
                corners[corner] <- vertices.Find keys[corner]

            for face in faces do
                for i in 0 .. face.Length - 1 do
                    middles[i] <- halfway keys[face[i]] keys[face[(i + 1) % face.Length]]

                let centre = if middles[0] < 0 then -1 else halfway keys[face[0]] keys[face[face.Length / 2]]

                if centre < 0 then
                    for i in 0 .. face.Length - 1 do
                        builder.Vertex corners[face[i]]
                        if middles[i] >= 0 then builder.Vertex middles[i]

                    builder.CloseFace -1
                elif d = 2 then
                    add [| corners[face[0]]; centre |]
                    add [| centre; corners[face[1]] |]
                else
                    for i in 0..3 do
                        add [| corners[face[i]]; middles[i]; centre; middles[(i + 3) % 4] |]

            builder.CloseCell builder.Count

        Topology.build work (builder.Build(d, points.ToArray())) None

    let partOf (shares: Division) : Mesh =
        let boxOf (struct (level: int, key: int64)) =
            { Min = position level key; Max = position level (key + step (children - 1)) }

        let own, numbers, beside = shares.Leaves(eachLeaf, centreOf, boxOf, (fun _ -> false), ignore)

        let cells =
            if own.Count = 0 then
                Fragment.empty d
            else
                Fragment.ofMesh (fun cell -> numbers[cell]) (meshOf own beside)

        Partition.around work shares (Naming.None, []) { cells with Labels = cells.Ids }

    member _.Build() : Mesh =
        refine 0 rootKeys 0.0
        balance ()

        match division with
        | Some shares -> partOf shares
        | None ->
            let cells = ResizeArray()
            eachLeaf cells.Add
            meshOf cells []
