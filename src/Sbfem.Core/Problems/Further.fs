namespace Sbfem.Core

// These types hold what a problem says beyond the records `Material`, `Boundary` and `Problem`.

[<NoEquality; NoComparison; RequireQualifiedAccess>]
type internal ElasticLaw =
    | Orthotropic of young: Field list * poisson: Field list * shear: Field list
    | Stiffness of Field list list

[<NoEquality; NoComparison; RequireQualifiedAccess>]
type internal Orientation =
    /// In degrees, about z.
    | Angle of Field
    | Axes of Field list list

[<NoEquality; NoComparison>]
type internal FurtherMaterial =
    { Graded: bool option
      Law: ElasticLaw option
      Orientation: Orientation option
      Expansion: Field list option
      Temperature: Field option
      Density: Field option
      HeatCapacity: Field option }

    static member None: FurtherMaterial =
        { Graded = None
          Law = None
          Orientation = None
          Expansion = None
          Temperature = None
          Density = None
          HeatCapacity = None }

    member further.IsEmpty: bool =
        further.Graded.IsNone
        && further.Law.IsNone
        && further.Orientation.IsNone
        && further.Expansion.IsNone
        && further.Temperature.IsNone
        && further.Density.IsNone
        && further.HeatCapacity.IsNone

/// The last two add to their entry's `BoundaryCondition`, and the others take its place.
[<NoEquality; NoComparison; RequireQualifiedAccess>]
type internal FurtherCondition =
    | Sliding of Field
    | TotalForce of Field list
    | Springs of Field list
    | NormalSpring of Field
    | Floating
    | AddedFlux of Field
    | Remote of float list

[<NoEquality; NoComparison>]
type internal FurtherBoundary =
    {
        /// What the report calls the entry.
        Label: string option
        Special: FurtherCondition option
    }

    static member None: FurtherBoundary = { Label = None; Special = None }

/// Where a point entry acts: at a place, or on a group of points, nodes or edges.
[<Sealed>]
type Site private (at: Point option, side: Point option, groups: string list) =
    member internal _.Place: Point option = at
    member internal _.Side: Point option = side
    member internal _.Groups: string list = groups
    static member At(point: Point) : Site = Site(Some point, None, [])

    /// A place on a crack, on the face that lies toward a direction.
    static member OnFace(point: Point, toward: Point) : Site = Site(Some point, Some toward, [])

    static member OnGroups(names: string seq) : Site = Site(None, None, List.ofSeq names)
    override _.ToString() : string = if at.IsSome then string at.Value else Show.list groups

[<NoEquality; NoComparison; RequireQualifiedAccess>]
type internal PointAction =
    /// A total source, or the components of a total force.
    | Load of Field list
    /// None leaves a component free.
    | Support of Field option list

[<NoEquality; NoComparison>]
type internal PointEntry = { Place: string; Title: string option; Site: Site; Action: PointAction }

[<NoEquality; NoComparison>]
type internal FurtherProblem =
    { Thickness: float option
      IsAxisymmetric: bool
      Points: PointEntry[]
      // The axes along which the body repeats, ascending.
      Periodic: int[]
      // Whether the cracks have grown by straight steps, whose corners are then meant.
      HasGrown: bool
      // Whether it is solved for its modes or in time, so that its cells have a mass and bubbles.
      HasMass: bool }

    static member None: FurtherProblem =
        { Thickness = None
          IsAxisymmetric = false
          Points = [||]
          Periodic = [||]
          HasGrown = false
          HasMass = false }

/// Carries one of the types above through a `Problem`, in the place of an entry's selection, so that nothing is lost on
/// the way from a `Definition` and back.
[<Sealed>]
type internal Parcel(selection: Selection, content: obj) =
    inherit FSharpFunc<Point, bool>()
    member _.Selection: Selection = selection
    member _.Content: obj = content

    override _.Invoke(_: Point) : bool =
        Fail.problem
            "This selection belongs to an entry that only a Definition can show. Use it as it stands, or make a selection of your own."

module internal Parcel =
    let wrap (content: 'T) (selection: Selection) : Selection =
        { Selection.all with
            Where = Some(Condition.Function(box (Parcel(selection, content)) :?> Point -> bool)) }

    /// The selection itself, and what travels with it.
    let unwrap<'T> (selection: Selection) : Selection * 'T option =
        match selection.Where with
        | Some(Condition.Function test) ->
            match box test with
            | :? Parcel as parcel when (parcel.Content :? 'T) -> parcel.Selection, Some(parcel.Content :?> 'T)
            | _ -> selection, None
        | _ -> selection, None
