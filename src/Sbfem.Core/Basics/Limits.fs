namespace Sbfem.Core

open System

/// The largest inputs that Sbfem takes.
[<RequireQualifiedAccess>]
module Limits =
    /// The highest trace degree in the given dimension.
    let order (dimension: int) : int = if dimension = 2 then 12 else 8

    /// Cells in one mesh, or in one process's part of it.
    let cells: int = 50_000_000

    /// Vertices of one polygon, or faces of one polyhedron, in a mesh source.
    let cellFaces: int = 10_000

    /// Unknowns on the boundary of one S-element.
    let cellUnknowns: int = 10_000

    /// Pieces in which a mesh is saved.
    let parts: int = 100_000

    /// Modes in one analysis.
    let modes: int = 2000

    /// Steps in one transient analysis.
    let timeSteps: int = 10_000_000

    /// Levels of brackets, calls and signs in a formula.
    let formulaDepth: int = 200

    /// The rows of a table over the temperature.
    let tableRows: int = 1000

    /// Characters in a formula.
    let formulaLength: int = 100_000

    /// Bytes in a file, and in one array of a file after decompression.
    let fileBytes: int = 2_000_000_000

    /// Pixels or voxels in an image.
    let pixels: int = 2_000_000_000

    /// Different values in an image that has no threshold.
    let phases: int = 128

    /// Nodes that the generating keywords of one part of an Abaqus deck may make.
    let internal generatedNodes: int = 5_000_000

    /// Lines and curves in all the shapes of a mesh, and the points where they meet.
    let internal outlineArcs: int = 2_000_000

    /// The memory that this process may use: the machine's, its container's, or its heap limit.
    let internal memory () : float = float (GC.GetGCMemoryInfo().TotalAvailableMemoryBytes)

    /// Unknowns from which a solve, and not its host, is likely to be what fills the heap.
    let internal largeSolve: int = 1_000_000

    /// Between the stages of a large solve. The runtime would rather grow than collect its large arrays, by half or more.
    /// It also keeps the gaps between them, which are given back once they are worth the time to close them.
    let internal collectIfLarge () : unit =
        if GC.GetTotalMemory false > 2_000_000_000L then
            GC.Collect()

            if GC.GetGCMemoryInfo().TotalCommittedBytes - GC.GetTotalMemory false > 1_500_000_000L then
                GC.Collect(2, GCCollectionMode.Aggressive, true, true)

    /// Between the stages of a distributed solve. The runtime does not know that other processes share the machine, nor what
    /// the solver's library takes, and it would let its garbage grow. Used pages are also far cheaper than new ones.
    let internal collectBetweenStages () : unit = if GC.GetTotalMemory false > 60_000_000L then GC.Collect()

    /// The same before the library makes its own levels, which cannot use the gaps in our heap.
    let internal makeRoomForLibrary () : unit =
        collectBetweenStages ()

        if GC.GetGCMemoryInfo().TotalCommittedBytes > 30_000_000L + 5L * GC.GetTotalMemory false / 4L then
            GC.Collect(2, GCCollectionMode.Aggressive, true, true)

    let internal requireMemory (what: string) (bytes: float) (mend: string) : unit =
        if bytes > 1e7 && bytes > memory () then
            Code.OutOfMemory.Fail
                $"{what} needs about {Show.gigabytes bytes} of memory, and {Show.gigabytes (memory ())} are available. {mend}"

    let internal requireCells (what: string) (count: float) (bytesEach: float) : unit =
        if count > float cells then
            Code.OverLimit.Fail
                $"{what} would have {Show.count count} cells; the limit is {Show.count (float cells)}. Use fewer cells and a higher order."

        requireMemory what (count * bytesEach) "Use fewer cells and a higher order."

    /// `facets` are this process's, and may be an estimate. Processes that share a whole mesh each hold only some of
    /// what grows with its unknowns.
    let internal requireUnknowns
        (dimension: int)
        (facets: float, isPart: bool)
        (k: int)
        (components: int)
        (processes: int)
        : unit =
        let unknowns = facets * float components * pown (float k) (dimension - 1)
        let what, room = if isPart then "A process's part", "more processes" else "A problem", "several machines"

        requireMemory
            $"{what} with some {Show.count unknowns} unknowns"
            (unknowns * (if processes > 1 && not isPart then 50.0 else 170.0))
            $"Use a lower order or fewer cells, or {room}."

    let internal requireOrder (dimension: int) (k: int) : unit =
        if k < 1 || k > order dimension then
            (if k < 1 then Code.InvalidValue else Code.OverLimit).Fail
                $"The order is {k}; in {dimension}D it must be from 1 to {order dimension}."
