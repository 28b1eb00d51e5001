namespace Sbfem.Core

open System
open System.Numerics
open System.Runtime.CompilerServices

/// Some neighbouring lanes of a pack's entry. One entry is a whole number of these.
module internal Slice =
    [<MethodImpl(MethodImplOptions.AggressiveInlining)>]
    let load (p: Ptr) : Vector<float> = Vector.Load p

    [<MethodImpl(MethodImplOptions.AggressiveInlining)>]
    let store (p: Ptr) (value: Vector<float>) : unit = Vector.Store(value, p)

    let inline add (p: Ptr) (value: Vector<float>) : unit = store p (load p + value)

    /// Calls `body` with the first lane of each slice among `count` numbers.
    let inline each (count: int) ([<InlineIfLambda>] body: nativeint -> unit) : unit =
        let mutable lane = 0n

        while lane < nativeint count do
            body lane
            lane <- lane + nativeint Vector<float>.Count

/// A point or vector for each lane of a slice.
[<Struct; IsReadOnly; NoEquality; NoComparison>]
type internal Triple(x: Vector<float>, y: Vector<float>, z: Vector<float>) =
    member _.X = x
    member _.Y = y
    member _.Z = z

    member inline a.Dot(b: Triple) : Vector<float> = a.X * b.X + a.Y * b.Y + a.Z * b.Z

    member inline a.Cross(b: Triple) : Triple =
        Triple(a.Y * b.Z - a.Z * b.Y, a.Z * b.X - a.X * b.Z, a.X * b.Y - a.Y * b.X)

    member inline a.Times(s: Vector<float>) : Triple = Triple(s * a.X, s * a.Y, s * a.Z)
    member inline a.Plus(b: Triple) : Triple = Triple(a.X + b.X, a.Y + b.Y, a.Z + b.Z)

    /// From three entries of a row, from column j on.
    static member inline Load(pack: Pack, i: int, j: int, lane: nativeint) : Triple =
        Triple(
            Slice.load (pack.At(i, j) +> lane),
            Slice.load (pack.At(i, j + 1) +> lane),
            Slice.load (pack.At(i, j + 2) +> lane)
        )

    member inline a.Store(pack: Pack, i: int, j: int, lane: nativeint) : unit =
        Slice.store (pack.At(i, j) +> lane) a.X
        Slice.store (pack.At(i, j + 1) +> lane) a.Y
        Slice.store (pack.At(i, j + 2) +> lane) a.Z

/// Closed cells with affine facets and one layout, one cell to a lane. Spare lanes repeat the last cell.
[<NoEquality; NoComparison>]
type internal CellBatch =
    {
        /// Holds any cell of the layout, for its numbering.
        Outline: Outline
        Cells: ArraySegment<int>
        /// 1 × 4: the centre and the size.
        Place: Pack
        /// sectors × 9: the first corner and the two tangents, in the unit cell.
        Frames: Pack
        /// sectors × 10: the gradients of ξ, s and t at that corner, and |J|.
        Duals: Pack
        /// Row 3a + i, column 3b + j: the flux of component a along axis i for a slope of component b along axis j.
        Law: Pack
    }

    member batch.Count: int = batch.Cells.Count
    member batch.Cell(lane: int) : int = batch.Cells[min lane (batch.Cells.Count - 1)]

module internal CellBatch =
    /// Above this many unknowns one cell fills the vectors well enough, and a batch would leave the cache.
    [<Literal>]
    let Largest = 32

    /// Fewer cells than this would not earn back the time that the JIT takes over the kernels.
    [<Literal>]
    let Fewest = 500

    let isAffine (mesh: Mesh) (cell: int) : bool =
        let mutable affine = true

        for f in mesh.FacetsOf.Span cell do
            affine <- affine && ((mesh.Bulges.Length = 0 && mesh.Loops.Length f < 4) || mesh.Facet(f).IsAffine)

        affine

    /// A digest of how a cell's facets share their vertices and which way they turn. Cells that agree in it number
    /// their nodes alike. `seen` is scratch, with room for every vertex.
    let layout (mesh: Mesh) (cell: int) (seen: int[]) : int64 =
        let mutable key = 0L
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

    let private put (pack: Pack) (i: int) (j: int) (lane: int) (p: Point) : unit =
        pack.Set(i, j, lane, p.X)
        pack.Set(i, j + 1, lane, p.Y)
        pack.Set(i, j + 2, lane, p.Z)

    let private loadGeometry (batch: CellBatch) (lane: int) : unit =
        let mesh, cell, frames = batch.Outline.Space.Mesh, batch.Cell lane, batch.Frames
        let centre, points = mesh.Centres[cell], mesh.Points
        let facets = mesh.FacetsOf.Span cell
        let size = Outline.SizeOf(mesh, facets, centre)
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

    let private loadLaw (batch: CellBatch) (lane: int) (medium: Medium) : unit =
        let law = batch.Law

        for row in 0 .. law.Rows - 1 do
            for b in 0 .. medium.Components - 1 do
                put law row (3 * b) lane (medium.Row(row / 3, row % 3, b))

    let private invert (frames: Pack) (duals: Pack) : unit =
        for s in 0 .. frames.Rows - 1 do
            Slice.each Packs.lanes (fun lane ->
                let at = Triple.Load(frames, s, 0, lane)
                let alongS = Triple.Load(frames, s, 3, lane)
                let alongT = Triple.Load(frames, s, 6, lane)
                let normal = alongS.Cross alongT
                let volume = at.Dot normal
                let inverse = Vector<float>.One / volume
                normal.Times(inverse).Store(duals, s, 0, lane)
                alongT.Cross(at).Times(inverse).Store(duals, s, 3, lane)
                at.Cross(alongS).Times(inverse).Store(duals, s, 6, lane)
                Slice.store (duals.At(s, 9) +> lane) (Vector.Abs volume))

    let load (arena: Arena) (outline: Outline) (cells: ArraySegment<int>) (mediumOf: int -> Medium) : CellBatch =
        let batch =
            { Outline = outline
              Cells = cells
              Place = Packs.zeros arena 1 4
              Frames = Packs.zeros arena outline.Sectors 9
              Duals = Packs.zeros arena outline.Sectors 10
              Law = Packs.zeros arena (3 * outline.Components) (3 * outline.Components) }

        for lane in 0 .. Packs.lanes - 1 do
            loadGeometry batch lane
            loadLaw batch lane (mediumOf (batch.Cell lane))

        invert batch.Frames batch.Duals
        batch
