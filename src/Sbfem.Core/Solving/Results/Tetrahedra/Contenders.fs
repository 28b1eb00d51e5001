namespace Sbfem.Core.Solving

open System.Collections.Immutable
open Sbfem.Core
open Sbfem.Core.Meshes

/// What a contender lies along. The stress on one of these is often nearly level.
[<RequireQualifiedAccess>]
type internal Crest =
    /// A side of a singular edge; see `HotSpots.SideBeside`.
    | Beside of side: int
    /// A surface, such as a fillet; -1 is the interior.
    | On of surface: int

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
        Crest: Crest
        /// Another within this distance is refined along with it.
        Radius: float
        /// Whether its tetrahedra are still too coarse to show it.
        IsRough: bool
        /// Whether it lies in a hole, a notch or a fillet.
        IsHollow: bool
        /// What it is likely to be in finer ones, and how high it may be.
        Promise: float
        Upper: float
        /// Whether it is ruled out because enough that promised more were not higher; see `Contenders`.
        IsPassed: bool
    }

    /// What it is likely to reach at least.
    member contender.Lower: float = min contender.Known.Value contender.Promise - 0.6 * contender.Known.Uncertainty

/// A contender that refinement has worked on.
[<NoEquality; NoComparison>]
type internal Examined = { At: Point; Crest: Crest; WasRough: bool; Promise: float }

/// What the earlier steps have learnt about the highest stress.
[<NoEquality; NoComparison>]
type internal Findings =
    {
        Examined: Examined list
        /// For each hot spot that was rough, its first promise and upper bound.
        Surveyed: ImmutableDictionary<HotSpot, float * float>
    }

    static member None: Findings = { Examined = []; Surveyed = ImmutableDictionary.Create HashIdentity.Reference }

/// Decides among peaks and hot spots. Where the stress is nearly level along fillets and edges, to make all of it sure
/// would take a fine mesh everywhere. So places are examined in the order of their promise. Once enough of them have
/// been, the rest are passed over, unless they stand out from their own noise.
module internal Contenders =
    /// Whether so many places on each crest are enough to pass over a contender: some on its own crest, or more on
    /// several. Rough ones can be told apart less well, and so take more. A coarse mesh does not show which of many notches
    /// is the sharpest, so each is examined at least once.
    let private areEnough (own: Contender) (counts: (Crest * int) list) : bool =
        let onCrest, fromEach, inAll = if own.IsRough then 4, 4, 12 else 3, 2, 4

        let alike = counts |> List.sumBy (fun (crest, count) -> if crest = own.Crest then count else 0)

        alike >= onCrest
        || (List.sumBy (snd >> min fromEach) counts >= inAll && (alike > 0 || not (own.IsRough && own.IsHollow)))

    /// Of those that are not rough, the one that is most surely high.
    let private leader (all: Contender[]) : Contender option =
        match all |> Array.filter (_.IsRough >> not) with
        | [||] -> None
        | shown -> Some(shown |> Array.maxBy (fun own -> own.Lower - 0.4 * own.Known.Uncertainty))

    /// Marks those of some contenders that are passed over. `all` are those of the whole body, and `share` is
    /// the uncertainty that is asked for.
    let passed (share: float) (examined: Examined list) (all: Contender[]) : Contender -> Contender =
        let isOutranked (best: Contender) (own: Contender) =
            let doubt = own.Known.Uncertainty
            let least = own.Promise - max (0.25 * doubt) (if own.IsRough then 0.05 * own.Promise else 0.0)

            let floor = best.Known.Value + (if own.IsRough then 0.15 * doubt else 0.0)

            examined
            |> List.filter (fun other -> other.WasRough = own.IsRough && max other.Promise floor >= least)
            // Where two crests meet, refining the one has refined the other.
            |> List.countBy (fun other ->
                if (other.At - own.At).Length < 0.1 * own.Radius then own.Crest else other.Crest)
            |> areEnough own

        let isPassed (best: Contender) (own: Contender) =
            // The crest may go on rising from the leader.
            let isAhead =
                own.Crest = best.Crest && (own.At - best.At).Length < own.Radius && own.Promise > best.Known.Value

            (if own.IsRough then
                 not isAhead
             else
                 own.Known.Uncertainty > max best.Known.Uncertainty (share * best.Known.Value))
            && isOutranked best own

        match leader all with
        | None -> id
        | Some best ->
            fun own ->
                if own.Upper > best.Known.Value && isPassed best own then
                    { own with
                        IsPassed = true
                        Known = { own.Known with Value = min own.Known.Value best.Known.Value } }
                else
                    own

    /// Layers about one hot spot leave distorted tetrahedra beside them, with errors far above those of the first mesh.
    /// So while a hot spot is rough, what was first found of it holds too.
    let recalled (findings: Findings) (own: Contender) : Contender =
        match own.Spot |> Option.map (snd >> findings.Surveyed.TryGetValue) with
        | Some(true, (promise, upper)) when own.IsRough ->
            { own with
                Known = { own.Known with Value = min own.Known.Value upper }
                Promise = min own.Promise (1.03 * promise)
                Upper = min own.Upper (1.03 * upper) }
        | _ -> own

    /// The findings with the rough hot spots among some contenders.
    let surveyed (findings: Findings) (all: Contender[]) : Findings =
        let fresh =
            [ for own in all do
                  for _, spot in Option.toList own.Spot do
                      if own.IsRough && not (findings.Surveyed.ContainsKey spot) then
                          System.Collections.Generic.KeyValuePair(spot, (own.Promise, own.Upper)) ]

        { findings with Surveyed = findings.Surveyed.AddRange fresh }

    /// The highest first, with those that are passed over at the end.
    let ranked (all: Contender[]) : Contender[] = all |> Array.sortBy (fun own -> own.IsPassed, -own.Known.Value)

    /// The first of some ranked contenders. It is also uncertain by as much as any other may exceed it.
    let highest (contenders: Contender[]) : Extreme option =
        Array.tryHead contenders
        |> Option.map (fun best ->
            let spot = best.Spot |> Option.map (fun (_, own) -> own, (snd best.Places[0], snd best.Places[1]))

            let uncertainty =
                contenders
                |> Array.filter (_.IsPassed >> not)
                |> Array.fold (fun most own -> max most (own.Upper - best.Known.Value)) best.Known.Uncertainty

            Extreme(Sought.Stress, best.At, best.Known.Value, spot, Some uncertainty))
