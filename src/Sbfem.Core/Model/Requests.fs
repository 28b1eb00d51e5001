namespace Sbfem.Core

/// A uniform acceleration, which loads the body by its density.
[<NoEquality; NoComparison>]
type Gravity =
    {
        /// Its direction and size.
        Acceleration: Point
        /// The load case that it belongs to; empty for all.
        Case: string
    }

/// Load cases that act together.
[<NoEquality; NoComparison>]
type Combination =
    {
        /// What the report calls it.
        Name: string
        /// Where it was written, for messages; may be empty.
        Origin: string
        /// What the loads of each case are multiplied by. Loads that belong to no case act once.
        Factors: Map<string, float>
    }

/// A steady turning of the whole body, which loads it by its density.
[<NoEquality; NoComparison>]
type Rotation =
    {
        /// A point of the axis.
        Through: Point
        /// The direction of the axis. With None it is z for a plane body, and y for a body of revolution.
        Axis: Point option
        /// In radians for a unit of time.
        Speed: float
        /// The load case that it belongs to; empty for all.
        Case: string
    }

/// A plane cut, or in 2D a straight one, whose force and moment or flux are to be reported.
[<NoEquality; NoComparison>]
type Section =
    {
        /// The user's name for it; may be empty.
        Name: string
        /// Where it was written, for messages; may be empty.
        Origin: string
        /// A point of the plane, which the moment is about.
        Through: Point
        /// The plane's normal, of any length.
        Normal: Point
        /// The part of the cut that counts. A condition holds for its points, and a group for its cells.
        Within: Selection
    }
