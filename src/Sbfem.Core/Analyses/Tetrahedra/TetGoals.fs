namespace Sbfem.Core

open System.Collections.Generic

/// What a number on tetrahedra is read as.
[<NoEquality; NoComparison; RequireQualifiedAccess>]
type internal GoalKind =
    | Value
    /// The stress or the flux at a probe.
    | Probe
    | Peak
    | Spot of HotSpot

/// A number that is not yet sure enough, as a weighted sum of values or stresses at some places.
[<NoEquality; NoComparison>]
type internal TetGoal =
    {
        Kind: GoalKind
        Places: (TetPlace * float)[]
        /// Its uncertainty over what is allowed.
        Excess: float
        /// What is allowed, as a share of the number.
        Share: float
        /// Whether it need only be known well enough to be compared.
        IsRough: bool
    }

    member goal.IsStress: bool = not goal.Kind.IsValue

/// Chooses the numbers that a step of refinement works on.
module internal TetGoals =
    /// So many places that may have the highest stress are refined in one step, besides those on fillets.
    [<Literal>]
    let private MostPlaces = 12

    /// Cutting for all at once would be wasted on those that a higher one is about to rule out.
    let private foremost (pair: TetPair) (all: Contender[]) : Contender[] =
        let promise (own: Contender) = own.Known.Value + 0.5 * own.Known.Uncertainty

        let add (chosen: Contender list) (own: Contender) =
            let isNear (other: Contender) =
                (other.At - own.At).Length < Tet.size pair.Mesh.Tets[(fst other.Places[0]).Tet]

            if chosen.Length < MostPlaces && not (List.exists isNear chosen) then own :: chosen else chosen

        let chosen = all |> Array.sortBy (fun own -> -(promise own)) |> Array.fold add []
        let least = if chosen.Length < MostPlaces then -infinity else promise chosen.Head
        all |> Array.filter (fun own -> own.Crest |> Option.exists _.IsOnFillet || promise own >= least)

    /// Those that keep the highest stress from being sure, which it misses by the factor `excess`.
    let private ofContenders (pair: TetPair) (contenders: Contender[]) (share: float) (excess: float) : TetGoal[] =
        let first, allowed = contenders[0].Known, (Contenders.highest contenders).Value.Uncertainty.Value / excess

        let level =
            contenders
            |> Array.filter (_.IsCompared >> not)
            |> Array.map (fun own -> own.Known.Value - 0.5 * own.Known.Uncertainty)
            |> Array.max

        // While the highest is far from sure, the others' uncertainties are mostly the lower space's own errors.
        let isEarly = first.Uncertainty > 10.0 * allowed && pair.Mesh.Tets.Length = pair.Mesh.Roots.Length
        let least = if isEarly then max (0.8 * first.Value) (first.Value - first.Uncertainty) else -infinity

        let goalOf (own: Contender) =
            let room = allowed + max 0.0 (level - own.Known.Value)

            { Kind = own.Spot |> Option.fold (fun _ (_, spot) -> GoalKind.Spot spot) GoalKind.Peak
              Places = own.Places
              Excess = own.Known.Uncertainty / room
              Share = room / level
              IsRough = false }

        let isFailing (own: Contender) =
            if own.IsCompared then
                own.Upper > first.Value + allowed
            else
                (goalOf own).Excess > 0.85 && own.Known.Value >= least

        // Which hot spot leads cannot be told while they are all far from sure.
        let isRanked (own: Contender) =
            own.Crest |> Option.forall (fun crest -> crest.IsOnFillet || own.Noise < 0.6 * own.Known.Value)

        let failing = contenders |> Array.filter isFailing |> foremost pair
        let leaders = HashSet(Contenders.leaders (Array.filter isRanked failing), HashIdentity.Reference)

        // The one that is reported must be sure, even if it is only a spike on a lower stretch.
        if not isEarly && isRanked contenders[0] then leaders.Add contenders[0] |> ignore

        [| for own in failing do
               let rough = own.Noise / (Contenders.Comparable * allowed)

               if own.IsCompared then
                   if leaders.Contains own then
                       { goalOf own with Excess = own.Known.Uncertainty / allowed; Share = share }
               elif own.Crest.IsNone then
                   goalOf own
               elif leaders.Contains own then
                   { goalOf own with Share = share }
               elif rough > 0.85 then
                   { goalOf own with Excess = rough; Share = share; IsRough = true } |]
        |> Array.sortBy (fun goal -> goal.IsRough, -goal.Excess)

    /// The most pressing first. Of many peaks or hot spots, those far apart come first.
    let choose (pair: TetPair) (contenders: Contender[]) (share: float) (readings: Reading list) : TetGoal[] =
        let atPoint (kind: GoalKind) (at: Point, side: Point option) (excess: float) =
            [| for place in Option.toArray (pair.Find(at, side, 0.05)) ->
                   { Kind = kind; Places = [| place, 1.0 |]; Excess = excess; Share = share; IsRough = false } |]

        let all =
            [| for reading in readings do
                   match reading.Subject with
                   | Subject.Value(at, side) -> yield! atPoint GoalKind.Value (at, side) (reading.Share / share)
                   | Subject.Stress(at, side) -> yield! atPoint GoalKind.Probe (at, side) (reading.Share / share)
                   | Subject.Highest _ -> yield! ofContenders pair contenders share (reading.Share / share)
                   | _ -> () |]

        let seen = HashSet<int * bool>()

        let isApart (goal: TetGoal) =
            pair.Mesh.Tets[(fst goal.Places[0]).Tet].Vertices
            |> Array.map (fun v -> seen.Add((v, goal.IsStress)))
            |> Array.forall id

        let rough, exact = all |> Array.partition _.IsRough
        Array.append (Array.partition isApart exact ||> Array.append) rough
