namespace Sbfem.Core

open Sbfem.Core.Numerics
open Sbfem.Core.Elements

/// How traces are continued into a cell. All share the traces, so a mesh may mix them.
type LocalSpace =
    /// ξ^S Λ_k: the SBFEM space S_k of the paper's equation (10).
    | ScaledBoundary
    /// Λ_0 + ξ Λ_k + ... + ξ^m Λ_k: D_{k,m}, within the Duffy space of equation (8). None stands for m = k.
    | Duffy of radialDegree: int option
    /// Λ_0 + ξ Λ_1 + ... + ξ^k Λ_k: finite elements on the sectors (Proposition 4.1).
    | FiniteElement
    /// Q_k on straight quadrilaterals and hexahedra.
    | Tensor

/// A scaled cell's particular solution: the one for its loading with zero traces.
[<NoEquality; NoComparison>]
type internal Particular =
    {
        Loading: Loading
        /// The load vector on the traces.
        Vector: float[]
        /// The energy of the part that vanishes on the boundary of a closed cell.
        Energy: float
        /// What the local space needs to rebuild that part.
        Inside: Mat
    }
