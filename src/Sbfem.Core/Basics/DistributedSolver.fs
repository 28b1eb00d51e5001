namespace Sbfem.Core

open System
open System.Threading

/// One process's nodes in a numbering of all. Its vectors hold the owned nodes first, and then the ghosts: those of other
/// processes that its elements touch.
[<NoEquality; NoComparison>]
type internal SharedNodes =
    {
        /// The nodes of all processes.
        AllNodes: int64
        First: int64
        Owned: int
        Ghosts: int64[]
        /// Unknowns to a node.
        Components: int
    }

    member nodes.OwnedRows: int = nodes.Owned * nodes.Components
    member nodes.Rows: int = (nodes.Owned + nodes.Ghosts.Length) * nodes.Components

    /// The number that one of this process's unknowns has among all.
    member nodes.RowOf(dof: int) : int64 =
        let node = dof / nodes.Components

        (if node < nodes.Owned then nodes.First + int64 node else nodes.Ghosts[node - nodes.Owned])
        * int64 nodes.Components
        + int64 (dof % nodes.Components)

/// Passes values between the owners of nodes and their ghosts.
type internal IHalo =
    inherit IDisposable
    /// Gives the ghosts their owners' values.
    abstract Fill: float[] -> unit
    /// Adds the ghosts' values to their owners'.
    abstract Collect: float[] -> unit

/// One process's terms of a matrix.
type internal ISharedMatrix =
    abstract Nodes: SharedNodes
    /// For each owned row, the most entries that it can have in owned columns, and in the others.
    abstract CountEntries: unit -> struct (int[] * int[])
    /// Gives a row, a count, and so many columns and values to add. The arrays are reused from call to call.
    abstract ForEachRow: Action<int64, int, int64[], float[]> -> unit
    /// The coordinates of the owned nodes.
    abstract Coordinates: unit -> float[]

/// An approximate inverse on the owned rows.
type internal ISharedInverse =
    inherit IDisposable
    abstract Apply: float[] * float[] -> unit

/// What an `ILinearSolver` that runs as several processes offers besides. All of them make the same calls in the same order.
type internal IDistributedSolver =
    abstract Rank: int
    abstract Ranks: int
    /// Replaces each entry by its sum over all processes.
    abstract Sum: float[] -> unit
    abstract Connect: SharedNodes -> IHalo
    abstract Invert: ISharedMatrix -> ISharedInverse
    abstract CanFactor: bool

    /// The exact inverse; null on all processes if it cannot be had.
    abstract Factor: ISharedMatrix -> ISharedInverse

    /// Solves with an operator and a preconditioner, which get vectors with zeros at the ghosts. It goes on from
    /// `solution`. Gives the iterations, and whether it met the tolerance before its `patience` ended; with a patience of 0
    /// it throws instead.
    abstract Iterate:
        nodes: SharedNodes *
        apply: Action<float[], float[]> *
        precondition: Action<float[], float[]> *
        right: float[] *
        solution: float[] *
        tolerance: float *
        patience: int *
        cancellation: CancellationToken ->
            struct (int * bool)
