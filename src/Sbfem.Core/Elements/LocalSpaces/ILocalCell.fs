namespace Sbfem.Core.Elements

open Sbfem.Core
open Sbfem.Core.Numerics

/// What the mass asks of a closed cell with polynomials along the rays.
type internal IPolynomialCell =
    abstract Degree: int

    /// The functions of the traces, and then the particular solutions to some sources, as rows of their nodal values at one radius
    /// after the other. Also the particular solutions' inner unknowns, and the sources' loads on those.
    abstract Basis: Arena * powers: float[] * forces: Mat * radii: float[] -> Mat * Mat * Mat

/// A local space whose functions begin with powers ξ^λ at the scaling centre.
type internal IPowerCell =
    /// The SBFEM space with the law at the centre.
    abstract Interior: Interior
    /// Whether the space is that one itself, as it is unless the law varies.
    abstract IsExact: bool
    /// The traces and the particular solution with which `Interior` has the same singular terms as a function of this space.
    abstract SingularPart: traces: float[] * Particular option -> float[] * Particular option
    abstract Balance: Arena * traces: float[] * Particular -> Balance

/// One local space on one scaled cell. It serves every cell of that shape, from one thread at a time.
type internal ILocalCell =
    /// On all unknowns, with zeros where a side face holds them.
    abstract Stiffness: Mat
    /// An estimate of the highest power of ξ in the space.
    abstract HighestExponent: float
    abstract SolveParticular: Outline * Loading -> Particular
    /// The function with these traces. What it keeps goes into the arena.
    abstract Field: Arena * traces: float[] * Particular option -> CellField
    /// What the space offers besides, if its functions are polynomials along rays, or else if they are powers.
    abstract Polynomials: IPolynomialCell option
    abstract Powers: IPowerCell option

/// The SBFEM space of a cell with one law.
[<Sealed>]
type internal ScaledBoundaryCell(interior: Interior) =
    interface IPowerCell with
        member _.Interior = interior
        member _.IsExact = true
        member _.SingularPart(traces, particular) = traces, particular
        member _.Balance(arena, traces, particular) = interior.Balance(arena, traces, particular)

    interface ILocalCell with
        member _.Stiffness = interior.Stiffness
        member _.HighestExponent = ScaledCell.highestExponent interior.Cell
        member _.SolveParticular(_, loading) = interior.SolveParticular loading
        member _.Field(keep, traces, particular) = interior.Field(keep, traces, particular)
        member _.Polynomials = None
        member cell.Powers = Some cell
