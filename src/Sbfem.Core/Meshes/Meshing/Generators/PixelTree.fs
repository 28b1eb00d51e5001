namespace Sbfem.Core.Meshes

open System
open Sbfem.Core

/// The phase of each pixel or voxel. x runs fastest, then y upward, then z. A plane image has one layer.
[<NoEquality; NoComparison>]
type internal PhaseGrid =
    { Dim: int
      Nx: int
      Ny: int
      Nz: int
      Phases: byte[] }

    member grid.Size(axis: int) : int =
        if axis = 0 then grid.Nx
        elif axis = 1 then grid.Ny
        else grid.Nz

    member inline grid.Index(x: int, y: int, z: int) : int = x + grid.Nx * (y + grid.Ny * z)

/// A square or cube of 2^Level pixels to a side, by its lowest pixel.
[<Struct>]
type internal PixelBlock =
    { X: int
      Y: int
      Z: int
      Level: byte
      Phase: byte }

    member block.Width: int = 1 <<< int block.Level

/// The largest blocks of one phase that tile an image. Blocks that share a face or an edge differ by one level at most,
/// and opposite sides of the image are divided alike, so that they can be joined.
module internal PixelTree =
    /// The phase of a block that must be divided.
    [<Literal>]
    let private Mixed = 255uy

    /// The blocks of twice the width. One that reaches beyond the image is mixed.
    let private coarsened (work: Work) (fine: PhaseGrid) : PhaseGrid =
        let half (n: int) = (n + 1) / 2
        let nx, ny, nz, below = half fine.Nx, half fine.Ny, half fine.Nz, fine.Phases
        let phases, row, layer = Array.create (nx * ny * nz) Mixed, fine.Nx, fine.Nx * fine.Ny

        let inline isLevel (i: int) (phase: byte) =
            below[i] = phase && below[i + 1] = phase && below[i + row] = phase && below[i + row + 1] = phase

        work.Each(
            (if fine.Dim = 2 then 1 else fine.Nz / 2),
            fun z ->
                for y in 0 .. fine.Ny / 2 - 1 do
                    for x in 0 .. fine.Nx / 2 - 1 do
                        let i = fine.Index(2 * x, 2 * y, 2 * z)

                        if isLevel i below[i] && (fine.Dim = 2 || isLevel (i + layer) below[i]) then
                            phases[x + nx * (y + ny * z)] <- below[i]
        )

        { fine with Nx = nx; Ny = ny; Nz = nz; Phases = phases }

    /// The neighbours of a divided block must exist, so their parents must be divided.
    let private balance (fine: PhaseGrid) (coarse: PhaseGrid) : unit =
        let inline beside (i: int) (count: int) = Math.Clamp(i + 2 * (i &&& 1) - 1, 0, count - 1) / 2

        for z in 0 .. fine.Nz - 1 do
            for y in 0 .. fine.Ny - 1 do
                for x in 0 .. fine.Nx - 1 do
                    if fine.Phases[fine.Index(x, y, z)] = Mixed then
                        for bits in 1..6 do
                            let inline parent (axis: int) (i: int) (count: int) =
                                if bits >>> axis &&& 1 = 1 then beside i count else i / 2

                            coarse.Phases[coarse.Index(parent 0 x fine.Nx, parent 1 y fine.Ny, parent 2 z fine.Nz)] <-
                                Mixed

    let private matchSides (grid: PhaseGrid) : unit =
        let steps = [| 1; grid.Nx; grid.Nx * grid.Ny |]

        for axis in 0 .. grid.Dim - 1 do
            let u, v, across = (axis + 1) % 3, (axis + 2) % 3, (grid.Size axis - 1) * steps[axis]

            for i in 0 .. grid.Size u - 1 do
                for j in 0 .. grid.Size v - 1 do
                    let low = i * steps[u] + j * steps[v]

                    if grid.Phases[low] = Mixed || grid.Phases[low + across] = Mixed then
                        grid.Phases[low] <- Mixed
                        grid.Phases[low + across] <- Mixed

    /// The image at each level of blocks, up to the highest.
    let levels (work: Work) (image: PhaseGrid) (highest: int) : PhaseGrid[] =
        let all = Array.create (highest + 1) image

        for level in 1..highest do
            all[level] <- coarsened work all[level - 1]
            if level > 1 then balance all[level - 1] all[level]
            matchSides all[level]

        all

    /// Visits the blocks under one of the highest level, along the Z-order curve.
    let under (levels: PhaseGrid[]) (root: int) (give: PixelBlock -> unit) : unit =
        let rec descend (level: int) (x: int) (y: int) (z: int) =
            let grid = levels[level]

            if x < grid.Nx && y < grid.Ny && z < grid.Nz then
                match grid.Phases[grid.Index(x, y, z)] with
                | Mixed ->
                    for bits in 0 .. (1 <<< grid.Dim) - 1 do
                        descend (level - 1) (2 * x + (bits &&& 1)) (2 * y + (bits >>> 1 &&& 1)) (2 * z + (bits >>> 2))
                | phase -> give { X = x <<< level; Y = y <<< level; Z = z <<< level; Level = byte level; Phase = phase }

        let top = Array.last levels
        descend (levels.Length - 1) (root % top.Nx) (root / top.Nx % top.Ny) (root / (top.Nx * top.Ny))

    let blocks (work: Work) (levels: PhaseGrid[]) : PixelBlock[] =
        let top, under = Array.last levels, under levels

        let start =
            Bulk.starts work top.Phases.Length (fun root ->
                let count = ref 0
                under root (fun _ -> count.Value <- count.Value + 1)
                count.Value)

        Limits.requireCells "The image's tree" (float (Array.last start)) 400.0
        let found = GC.AllocateUninitializedArray<PixelBlock>(Array.last start)

        Bulk.each work top.Phases.Length (fun root ->
            let next = ref start[root]

            under root (fun block ->
                found[next.Value] <- block
                next.Value <- next.Value + 1))

        found
