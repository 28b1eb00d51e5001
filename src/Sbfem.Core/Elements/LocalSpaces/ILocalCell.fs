namespace Sbfem.Core

/// What the mass asks of a closed cell with polynomials along the rays.
type internal IPolynomialCell =
    abstract Degree: int

    /// The functions of the traces, and then the responses to some sources, as rows of their nodal values at one radius
    /// after the other. Also the responses' inner unknowns, and the sources' loads on those.
    abstract Basis: Arena * powers: float[] * forces: Mat * radii: float[] -> Mat * Mat * Mat

/// A local space whose functions begin with powers ξ^λ at the scaling centre.
type internal IPowerCell =
    /// The SBFEM space with the law at the centre.
    abstract Interior: Interior
    /// Whether the space is that one itself, as it is unless the law varies.
    abstract IsExact: bool
    /// The traces and the response with which `Interior` has the same singular terms as a function of this space.
    abstract SingularPart: traces: float[] * Response option -> float[] * Response option
    abstract Balance: Arena * traces: float[] * Response -> Balance

/// One local space on one unit cell. It serves every cell of that shape, from one thread at a time.
type internal ILocalCell =
    /// On all unknowns, with zeros where a side face holds them.
    abstract Stiffness: Mat
    /// An estimate of the highest power of ξ in the space.
    abstract HighestExponent: float
    abstract Respond: Outline * Loading -> Response
    /// The function with these traces. What it keeps goes into the arena.
    abstract Field: Arena * traces: float[] * Response option -> CellField
    /// What the space offers besides, if its functions are polynomials along rays, or else if they are powers.
    abstract Polynomials: IPolynomialCell option
    abstract Powers: IPowerCell option

/// The SBFEM space of a cell with one law.
[<Sealed>]
type internal ScaledBoundaryCell(interior: Interior) =
    interface IPowerCell with
        member _.Interior = interior
        member _.IsExact = true
        member _.SingularPart(traces, response) = traces, response
        member _.Balance(arena, traces, response) = interior.Balance(arena, traces, response)

    interface ILocalCell with
        member _.Stiffness = interior.Stiffness
        member _.HighestExponent = ScaledCell.highestExponent interior.Cell
        member _.Respond(_, loading) = interior.Respond loading
        member _.Field(keep, traces, response) = interior.Field(keep, traces, response)
        member _.Polynomials = None
        member cell.Powers = Some cell
