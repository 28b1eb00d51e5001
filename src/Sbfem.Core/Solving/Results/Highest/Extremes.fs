namespace Sbfem.Core

open Sbfem.Core.Solving

/// What the highest stress or flux is.
type ExtremeKind =
    /// A true local extreme.
    | Peak = 0
    /// The stress that beam or plate theory gives at a singular corner or edge, where the exact one is infinite.
    | Structural = 1

/// What an extreme is of.
[<RequireQualifiedAccess>]
type internal Sought =
    /// The value, in diffusion.
    | Value
    /// The size of the displacement.
    | Displacement
    /// The von Mises stress, or the size of the flux.
    | Stress

/// An extreme, and where it is.
[<Sealed>]
type Extreme
    internal
    (sought: Sought, at: Point, value: float, spot: (HotSpot * (float * float)) option, uncertainty: float option) =
    internal new(sought: Sought, at: Point, value: float) = Extreme(sought, at, value, None, None)
    /// Where it occurs.
    member _.At: Point = at
    /// The value, or the von Mises stress.
    member _.Value: float = value

    /// Whether it is a true peak, or stands for one that has no bound.
    member _.Kind: ExtremeKind =
        if spot |> Option.exists (fun (own, _) -> not own.IsBounded) then
            ExtremeKind.Structural
        else
            ExtremeKind.Peak

    member internal _.Sought: Sought = sought

    /// Where it is extrapolated from, with the weights.
    member internal _.Spot: (HotSpot * (float * float)) option = spot

    /// If the search has found that too.
    member internal _.Uncertainty: float option = uncertainty

    override _.ToString() : string = $"{Show.number value} at {at}"

/// A corner, an edge or a point at which the exact stress or flux is infinite.
[<Sealed>]
type SingularPlace internal (at: Point, edge: SingularEdge) =
    member internal _.Edge: SingularEdge = edge

    /// Of an edge, the point with the highest structural stress, if that was sought; else its middle.
    member _.At: Point = at

    /// What makes it singular.
    member _.Cause: SingularCause = edge.Cause

    /// The length of an edge; 0 for a point.
    member _.Length: float = edge.Length

    override _.ToString() : string = $"{edge.Cause} at {at}"

/// The extremes of the value, or of the von Mises stress, over the body or over a boundary.
[<Sealed>]
type Extremes
    internal
    (
        least: Extreme option,
        greatest: Extreme option,
        displacement: Extreme option,
        flux: Extreme option,
        places: SingularPlace list
    ) =
    /// None if no memory is left for the search.
    member _.Min: Extreme option = least

    /// The highest stress is the greater of the highest true peak and the highest structural stress. None if there is neither.
    member _.Max: Extreme option = greatest

    /// In elasticity, the largest displacement of the body.
    member _.Displacement: Extreme option = displacement

    /// In diffusion with an estimate, the highest flux in the body, by the same rule as the highest stress.
    member _.Flux: Extreme option = flux

    /// Those of the body, with the most highly stressed first.
    member _.SingularPlaces: SingularPlace list = places

    override _.ToString() : string =
        $"""from {defaultArg (Option.map string least) "nothing"} to {defaultArg (Option.map string greatest) "nothing"}"""

module internal Extremes =
    /// The better of some extremes. One that is better only by round-off is the same.
    let best (sense: float) (all: Extreme option seq) : Extreme option =
        let isBetter (next: Extreme) (known: Extreme) = sense * (next.Value - known.Value) > 1e-9 * abs known.Value

        all
        |> Seq.choose id
        |> Seq.fold (fun known next -> if Option.forall (isBetter next) known then Some next else known) None

    /// `structural` has the highest stress on each side of some edges, and where that is.
    let singularPlaces (spots: HotSpots) (structural: (int * float * Point) seq) : SingularPlace list =
        let found =
            structural
            |> Seq.sortBy (fun (_, value, _) -> value)
            |> Seq.map (fun (e, value, at) -> e, (value, at))
            |> Map

        [ for e, edge in Array.indexed spots.Edges do
              if not edge.IsBounded then
                  let value, at = found.TryFind e |> Option.defaultValue (0.0, edge.Line[edge.Line.Length / 2])

                  (if edge.HasStructuralStress then float32 value else infinityf), SingularPlace(at, edge) ]
        |> List.sortBy (fun (value, place) -> -value, place.At.X, place.At.Y, place.At.Z)
        |> List.map snd
