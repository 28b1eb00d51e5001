namespace Sbfem.Core.Elements

open System
open System.Numerics
open Sbfem.Core
open Sbfem.Core.Numerics
open Sbfem.Core.Meshes

/// `Frame` for a slice of the lanes.
[<Struct; NoEquality; NoComparison>]
type internal SliceFrame = { Place: Triple; AlongS: Triple; AlongT: Triple }

/// Closed cells of one connectivity, one cell to a lane. Spare lanes repeat the last cell.
[<NoEquality; NoComparison>]
type internal CellBatch =
    {
        /// Holds any cell of the connectivity, for its numbering.
        Outline: Outline
        Cells: ArraySegment<int>
        /// 1 × 4: the centre and the size.
        Place: Pack
        /// Whether the facets may be other than flat triangles, parallelograms and straight segments.
        Warped: bool
        /// sectors × 12: the first corner, the two tangents there and the twist, in the scaled cell.
        Frames: Pack
        /// For each sector, the most bulges that it has in any lane.
        BulgeCounts: int[]
        /// sectors × 3 numbers for each bulge, in the scaled cell; zero where a lane has fewer.
        Bulges: Pack
        /// Row 3a + i, column 3b + j: the flux of component a along axis i for a slope of component b along axis j.
        Law: Pack
        /// The medium, if all lanes have the same.
        Medium: Medium option
    }

    member batch.Count: int = batch.Cells.Count
    member batch.Cell(lane: int) : int = batch.Cells[min lane (batch.Cells.Count - 1)]

module internal CellBatch =
    /// Above this many unknowns one cell fills the vectors well enough, and a batch would leave the cache.
    [<Literal>]
    let Largest = 96

    /// Up to this many unknowns, lanes are faster even than sharing the work of one shape.
    [<Literal>]
    let Small = 32

    /// Fewer cells than this would not earn back the time that the JIT takes over the kernels.
    [<Literal>]
    let Fewest = 500

    let private isAffine (mesh: Mesh) (cell: int) : bool =
        let mutable affine = true

        for f in mesh.FacetsOf.Span cell do
            let isPlain = mesh.Loops.Length f < 4 && (mesh.Bulges.Length = 0 || mesh.Bulges[f].Length = 0)
            affine <- affine && (isPlain || mesh.Facet(f).IsAffine)

        affine

    /// A digest of how a cell's facets share their vertices, which way they turn, and whether all are affine.
    /// Cells that agree in it number their nodes alike. `seen` is scratch, with room for every vertex.
    let connectivity (mesh: Mesh) (cell: int) (seen: int[]) : int64 =
        let mutable key = if isAffine mesh cell then 0L else 1L
        let mutable count = 0

        for f in mesh.FacetsOf.Span cell do
            for v in mesh.Loops.Span f do
                let mutable own = 0
                seen[count] <- v

                while seen[own] <> v do
                    own <- own + 1

                if own = count then count <- count + 1
                key <- 67L * key + int64 own + 1L

            key <- Hash.mix (if mesh.Sides[2 * f] = cell then key else ~~~key)

        key

    /// One lane of three entries of a row, from column j on.
    let point (pack: Pack) (i: int) (j: int) (lane: int) : Point =
        Point(pack.Get(i, j, lane), pack.Get(i, j + 1, lane), pack.Get(i, j + 2, lane))

    let private put (pack: Pack) (i: int) (j: int) (lane: int) (p: Point) : unit =
        pack.Set(i, j, lane, p.X)
        pack.Set(i, j + 1, lane, p.Y)
        pack.Set(i, j + 2, lane, p.Z)

    let private loadGeometry (batch: CellBatch) (lane: int) : unit =
        let mesh, cell, frames = batch.Outline.Space.Mesh, batch.Cell lane, batch.Frames
        let centre, points = mesh.Centres[cell], mesh.Points
        let facets = mesh.FacetsOf.Span cell
        let size = mesh.Reach(facets, centre)
        let scale = 1.0 / size
        put batch.Place 0 0 lane centre
        batch.Place.Set(0, 3, lane, size)

        for s in 0 .. facets.Length - 1 do
            let loop = mesh.Loops.Span facets[s]
            let corner = points[loop[0]]
            put frames s 0 lane (scale * (corner - centre))
            put frames s 3 lane (scale * (points[loop[1]] - corner))

            put
                frames
                s
                6
                lane
                (if loop.Length = 2 then Point.Axis 2 else scale * (points[loop[loop.Length - 1]] - corner))

            if loop.Length = 4 && batch.Warped then
                put frames s 9 lane (scale * (points[loop[2]] - points[loop[3]] - (points[loop[1]] - corner)))

            if batch.BulgeCounts[s] > 0 then
                let bulges = mesh.Bulges[facets[s]]

                for i in 0 .. bulges.Length - 1 do
                    put batch.Bulges s (3 * i) lane (scale * bulges[i])

    let private bulgeCounts (mesh: Mesh) (cells: ArraySegment<int>) : int[] =
        let counts = Array.zeroCreate (mesh.FacetsOf.Length cells[0])

        if mesh.Bulges.Length > 0 then
            for cell in cells do
                let facets = mesh.FacetsOf.Span cell

                for s in 0 .. counts.Length - 1 do
                    counts[s] <- max counts[s] mesh.Bulges[facets[s]].Length

        counts

    let private loadLaws (batch: CellBatch) (mediumOf: int -> Medium) : unit =
        let law, first = batch.Law, mediumOf (batch.Cell 0)

        for row in 0 .. law.Rows - 1 do
            for b in 0 .. first.Components - 1 do
                let entries = first.Row(row / 3, row % 3, b)
                let same = Triple(Vector<float> entries.X, Vector<float> entries.Y, Vector<float> entries.Z)
                Slice.each Packs.lanes (fun lane -> same.Store(law, row, 3 * b, lane))

        if batch.Medium.IsNone then
            for lane in 1 .. Packs.lanes - 1 do
                let medium = mediumOf (batch.Cell lane)

                if not (obj.ReferenceEquals(medium, first)) then
                    for row in 0 .. law.Rows - 1 do
                        for b in 0 .. medium.Components - 1 do
                            put law row (3 * b) lane (medium.Row(row / 3, row % 3, b))

    /// `Facet.Frame` for a slice of the lanes.
    let inline private frameAt (batch: CellBatch) (s: int) (eta: Point) (lane: nativeint) : SliceFrame =
        let frames, x, y = batch.Frames, Vector<float> eta.X, Vector<float> eta.Y
        let along, twist = Triple.Load(frames, s, 3, lane), Triple.Load(frames, s, 9, lane)
        let mutable alongS = along.Plus(twist.Times y)
        let mutable alongT = Triple.Load(frames, s, 6, lane).Plus(twist.Times x)
        let mutable at = Triple.Load(frames, s, 0, lane).Plus(along.Times x).Plus(alongT.Times y)

        for i in 0 .. batch.BulgeCounts[s] - 1 do
            let shape = Bulges.shape batch.Outline.Facets[s].Corners i eta.X eta.Y
            let bulge = Triple.Load(batch.Bulges, s, 3 * i, lane)
            at <- at.Plus(bulge.Times(Vector<float> shape.X))
            alongS <- alongS.Plus(bulge.Times(Vector<float> shape.Y))
            alongT <- alongT.Plus(bulge.Times(Vector<float> shape.Z))

        { Place = at; AlongS = alongS; AlongT = alongT }

    /// A row of 13 for each point of a sector's facet: the gradients of ξ, s and t, then |J|, then the point itself.
    let geometry (arena: Arena) (batch: CellBatch) (s: int) (points: Point[]) : Pack =
        let found = Packs.unset arena points.Length 13

        for q in 0 .. points.Length - 1 do
            Slice.each Packs.lanes (fun lane ->
                let frame = frameAt batch s points[q] lane
                let at, alongS, alongT = frame.Place, frame.AlongS, frame.AlongT
                let normal = alongS.Cross alongT
                let volume = at.Dot normal
                let inverse = Vector<float>.One / volume
                normal.Times(inverse).Store(found, q, 0, lane)
                alongT.Cross(at).Times(inverse).Store(found, q, 3, lane)
                at.Cross(alongS).Times(inverse).Store(found, q, 6, lane)
                Slice.store (found.At(q, 9) +> lane) (Vector.Abs volume)
                at.Store(found, q, 10, lane))

        found

    /// nodes × 3: where the nodes lie in the scaled cell.
    let positions (arena: Arena) (batch: CellBatch) : Pack =
        let outline = batch.Outline
        let found = Packs.unset arena outline.NodeCount 3
        let mutable known = 0

        // Nodes are numbered as they are first met.
        for s in 0 .. outline.Sectors - 1 do
            let local = outline.Local s

            for i in 0 .. local.Length - 1 do
                if local[i] = known then
                    let node, at = known, outline.Reference(s).Nodes[i]
                    Slice.each Packs.lanes (fun lane -> (frameAt batch s at lane).Place.Store(found, node, 0, lane))
                    known <- known + 1

        found

    /// The highest degree of a polynomial in space whose trace lies in Λ_k.
    let exactDegree (batch: CellBatch) : int =
        let mutable degree = 1

        for s in 0 .. batch.BulgeCounts.Length - 1 do
            degree <- max degree (Bulges.degree batch.Outline.Facets[s].Corners batch.BulgeCounts[s])

        batch.Outline.Space.Order / degree

    /// The most that `Coefficients.extraPoints` asks for in any lane.
    let extraPoints (arena: Arena) (batch: CellBatch) (s: int) : int =
        let corners, isCurved = batch.Outline.Facets[s].Corners, batch.BulgeCounts[s] > 0

        if not (isCurved || (batch.Warped && corners = 4)) then
            1
        else
            let found = geometry arena batch s (Coefficients.spreadPoints corners isCurved)
            let mutable spread = 1.0

            for lane in 0 .. Packs.lanes - 1 do
                let mutable least = infinity
                let mutable most = 0.0

                for q in 0 .. found.Rows - 1 do
                    least <- Double.MinNative(least, found.Get(q, 9, lane))
                    most <- Double.MaxNative(most, found.Get(q, 9, lane))

                spread <- max spread (most / least)

            Coefficients.pointsForSpread spread

    let load (arena: Arena) (outline: Outline) (cells: ArraySegment<int>) (mediumOf: int -> Medium) : CellBatch =
        let counts, first = bulgeCounts outline.Space.Mesh cells, mediumOf cells[0]
        let mutable isUniform = true

        for cell in cells do
            isUniform <- isUniform && obj.ReferenceEquals(mediumOf cell, first)

        let batch =
            { Outline = outline
              Cells = cells
              Place = Packs.zeros arena 1 4
              Warped = not (isAffine outline.Space.Mesh cells[0])
              Frames = Packs.zeros arena outline.Sectors 12
              BulgeCounts = counts
              Bulges = Packs.zeros arena outline.Sectors (3 * Array.max counts)
              Law = Packs.unset arena (3 * outline.Components) (3 * outline.Components)
              Medium = if isUniform then Some first else None }

        for lane in 0 .. Packs.lanes - 1 do
            loadGeometry batch lane

        loadLaws batch mediumOf
        batch
