namespace Sbfem.Core

/// How traces are continued into a cell. All share the traces, so a mesh may mix them.
type LocalSpace =
    /// ξ^S Λ_k: the SBFEM space.
    | ScaledBoundary
    /// Λ_0 + ξ Λ_k + ... + ξ^m Λ_k: D_{k,m}. None stands for m = k.
    | Duffy of radialDegree: int option
    /// Λ_0 + ξ Λ_1 + ... + ξ^k Λ_k: finite elements on the sectors.
    | FiniteElement
    /// Q_k on straight quadrilaterals and hexahedra.
    | Tensor

/// How a unit cell answers its loading while its traces are zero.
[<NoEquality; NoComparison>]
type internal Response =
    {
        Loading: Loading
        /// The load vector on the traces.
        Vector: float[]
        /// The energy of the part that vanishes on the boundary of a closed cell.
        Energy: float
        /// What the local space needs to rebuild that part.
        Inside: Mat
    }

/// One local space on one unit cell. It serves every cell of that shape, from one thread at a time.
type internal ILocalCell =
    /// On all unknowns, with zeros where a side face holds them.
    abstract Stiffness: Mat
    /// An estimate of the highest power of ξ in the space.
    abstract Steepness: float
    abstract Respond: Outline * Loading -> Response
    /// The function with these traces. What it keeps goes into the arena.
    abstract Field: Arena * traces: float[] * Response option -> CellField
