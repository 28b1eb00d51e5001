namespace Sbfem.Core.Meshes

open Sbfem.Core

/// How a cell is to be made finer.
[<NoEquality; NoComparison; RequireQualifiedAccess>]
type internal Cut =
    /// These facets are halved, and the cell stays whole while it has few. In 2D only.
    | Facets of int[]
    /// The cell is cut to half its size. In 3D a brick or a wedge is cut only across the directions in which the
    /// solution is rough: each comes with a weight, and with none it is cut across all.
    | Cell of roughness: (Point * float)[]

/// A cell that is to be refined.
[<NoEquality; NoComparison>]
type internal CellMark =
    {
        Cell: int
        Cut: Cut
        /// How many times its size is halved.
        Levels: int
        /// Singular edges, or points as edges without length. After the first level only the pieces that touch one
        /// are cut again; with none, all are.
        Toward: (Point * Point)[]
    }

module internal CellMark =
    let once (cell: int) : CellMark = { Cell = cell; Cut = Cut.Cell [||]; Levels = 1; Toward = [||] }
