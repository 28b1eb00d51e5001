namespace Sbfem.Core

/// How far the numbers of a `FrontPoint` may be off.
type FrontUncertainty =
    {
        /// Of the opening.
        K1: float
        /// Of the sliding.
        K2: float
        /// Of the tearing.
        K3: float
        /// Of the energy release rate.
        EnergyReleaseRate: float
    }

/// The stress intensity factors at a point of a crack's front. They are in the axes `Ahead`, `Normal`, and the cross product
/// of those two.
[<Sealed>]
type FrontPoint
    internal (at: Point, distance: float, axes: Point * Point, factors: Point, doubts: Point, compliances: Point) =
    let release (k: Point) : float = 0.5 * compliances.Dot(Point(k.X * k.X, k.Y * k.Y, k.Z * k.Z))

    /// Where it lies.
    member _.At: Point = at
    /// How far it lies along the front.
    member _.Distance: float = distance
    /// The unit vector in which the crack would go on.
    member _.Ahead: Point = fst axes
    /// The unit normal of the crack.
    member _.Normal: Point = snd axes
    /// The stress intensity factor of opening.
    member _.K1: float = factors.X
    /// The stress intensity factor of sliding across the front.
    member _.K2: float = factors.Y
    /// The stress intensity factor of tearing along the front.
    member _.K3: float = factors.Z
    /// The energy that is set free as the crack advances by a unit of area.
    member _.EnergyReleaseRate: float = release factors

    /// The K1 that would set as much energy free.
    member internal _.Equivalent: float = sqrt (2.0 * release factors / compliances.X)

    /// How far its numbers may be off.
    member _.Uncertainty: FrontUncertainty =
        { K1 = doubts.X
          K2 = doubts.Y
          K3 = doubts.Z
          EnergyReleaseRate = release (Point(abs factors.X, abs factors.Y, abs factors.Z) + doubts) - release factors }

    override _.ToString() : string =
        $"K1 {Show.digits 4 factors.X}, K2 {Show.digits 4 factors.Y}, K3 {Show.digits 4 factors.Z} at {at}"

/// A smooth stretch of a crack's front in a solid: a loop, or a curve that ends at surfaces, corners or interfaces.
[<Sealed>]
type CrackFront
    internal
    (
        crack: (int * string) option,
        length: float,
        isClosed: bool,
        along: float -> Point * Point,
        points: FrontPoint list,
        reason: string option
    ) =
    /// The name of the crack, if it was put in as one of the problem's `Cracks`.
    member _.Crack: string option = Option.map snd crack
    member internal _.CrackIndex: int option = Option.map fst crack

    /// The point at a share of its length, and the direction in which the crack would go on there.
    member internal _.Along(share: float) : Point * Point = along share

    /// Its length.
    member _.Length: float = length
    /// Whether it is a loop.
    member _.IsClosed: bool = isClosed
    /// The point halfway along it.
    member _.Middle: Point = fst (along 0.5)

    /// In order along it. None lies at a free surface or a corner, where K has no value.
    member _.Points: FrontPoint list = points

    /// The point with the greatest energy release rate.
    member _.Highest: FrontPoint option =
        if points.IsEmpty then None else Some(points |> List.maxBy _.EnergyReleaseRate)

    /// Why it has no points; None if it has.
    member _.Reason: string option = reason

    override front.ToString() : string =
        front.Highest
        |> Option.fold (fun _ own -> $"crack front with {own.ToString()}") $"crack front at {front.Middle}, with no K"
