namespace Sbfem.Core

/// Where a contender lies along a long fillet or singular edge, whose stress has a crest that may be nearly level.
[<NoEquality; NoComparison>]
type internal Crest =
    {
        /// A fillet's surface, or the complement of a side of an edge; see `HotSpots.SideBeside`.
        Line: int
        /// Two places on it are well apart from this distance on.
        Spacing: float
        /// The mean stress over a stretch of the crest, in which the errors of the single tetrahedra mostly cancel.
        Mean: float
    }

    member crest.IsOnFillet: bool = crest.Line >= 0

/// A peak or a hot spot whose stress may be the highest.
[<NoEquality; NoComparison>]
type internal Contender =
    {
        At: Point
        Known: Known
        /// The places that it is read from, with their weights.
        Places: (TetPlace * float)[]
        /// For a hot spot, its edge.
        Spot: (int * HotSpot) option
        /// The part of its uncertainty that comes from being read in tetrahedra at a singular edge.
        Bias: float
        Crest: Crest option
        /// Whether it is only compared with a sure peak of its crest, by the crest's mean.
        IsCompared: bool
    }

    /// The uncertainty that it does not share with its neighbours on a crest.
    member contender.Noise: float = contender.Known.Uncertainty - contender.Bias

    /// How high it may be. One that is only compared counts as far as it stands out from the noise of its mean.
    member contender.Upper: float =
        contender.Known.Value + (if contender.IsCompared then -0.2 else 1.0) * contender.Known.Uncertainty

/// Decides among peaks and hot spots. To make every peak of a level crest sure would take a fine mesh all along the
/// fillet. So its highest places are made sure, and the rest need only be known well enough to be compared with those.
module internal Contenders =
    /// Peaks whose uncertainty is at most so many times what is asked for may be compared.
    [<Literal>]
    let Comparable = 15.0

    /// The highest first, with those that are only compared at the end. `share` is the uncertainty that is asked for.
    let ranked (share: float) (all: Contender[]) : Contender[] =
        let isWithin (times: float) (own: Contender) = own.Known.Uncertainty <= times * share * own.Known.Value
        let sure = all |> Array.filter (fun own -> own.Crest.IsSome && isWithin 1.0 own)

        let compared (own: Contender) =
            let isLedBy (crest: Crest) (other: Contender) =
                other.Crest.Value.Line = crest.Line && other.Known.Value > crest.Mean - own.Known.Uncertainty

            match own.Crest with
            | Some crest when
                not (isWithin 1.0 own)
                && own.Noise <= Comparable * share * own.Known.Value
                && Array.exists (isLedBy crest) sure
                ->
                { own with Known = { own.Known with Value = crest.Mean }; IsCompared = true }
            | _ -> own

        all |> Array.map compared |> Array.sortBy (fun own -> own.IsCompared, -own.Known.Value)

    /// The first of some ranked contenders. It is uncertain by as much as any of them may exceed it.
    let highest (contenders: Contender[]) : Extreme option =
        Array.tryHead contenders
        |> Option.map (fun best ->
            let spot = best.Spot |> Option.map (fun (_, own) -> own, (snd best.Places[0], snd best.Places[1]))

            Extreme(
                Sought.Stress,
                best.At,
                best.Known.Value,
                spot,
                Some((contenders |> Array.map _.Upper |> Array.max) - best.Known.Value)
            ))

    /// Of some peaks on crests, those to make sure: on each crest the few with the highest means that lie well apart.
    let leaders (contenders: Contender[]) : Contender[] =
        let add (chosen: Contender list) (own: Contender) =
            let isApart (other: Contender) = (other.At - own.At).Length > own.Crest.Value.Spacing
            if chosen.Length < 3 && List.forall isApart chosen then own :: chosen else chosen

        contenders
        |> Array.filter _.Crest.IsSome
        |> Array.groupBy _.Crest.Value.Line
        |> Array.collect (snd >> Array.sortBy (fun own -> -own.Crest.Value.Mean) >> Array.fold add [] >> Array.ofList)
