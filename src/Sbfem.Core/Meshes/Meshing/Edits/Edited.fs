namespace Sbfem.Core.Meshes

open Sbfem.Core

/// A mesh that was made from another, and where its parts came from. `Setup.On` uses that to hand materials and
/// conditions down, so that an edit does not change the problem.
[<NoEquality; NoComparison>]
type internal Edited =
    {
        Mesh: Mesh
        /// The old cell that each cell is, or is a piece of.
        CellOrigin: int[]
        /// The old facet that each facet is, or is a part of; -1 for a cut through a cell.
        FacetOrigin: int[]
        /// The cells whose outline changed.
        Changed: int[]
    }
