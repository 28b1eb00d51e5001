namespace Sbfem.Core.Solving

open System.Collections.Generic
open Sbfem.Core
open Sbfem.Core.Meshes

/// What a number on tetrahedra is read as.
[<NoEquality; NoComparison; RequireQualifiedAccess>]
type internal GoalKind =
    | Value
    /// The stress or the flux at a probe.
    | Probe
    | Highest of Contender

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
        /// Whether it is only examined where it lies, without asking what else makes it unsure.
        IsLocal: bool
    }

    member goal.IsStress: bool = not goal.Kind.IsValue

    /// Whether it lies so near a singular edge that layers along that serve it best.
    member goal.IsLayered: bool =
        match goal.Kind with
        | GoalKind.Highest own -> own.Crest.IsBeside
        | _ -> false

/// Chooses the numbers that a step of refinement works on.
module internal TetGoals =
    /// Of some contenders, the most promising that lie apart: so many in all, and so many on one crest.
    let private foremost (most: int, onCrest: int) (all: Contender[]) : Contender list =
        let add (chosen: Contender list) (own: Contender) =
            let isNear (other: Contender) = (other.At - own.At).Length < max own.Radius other.Radius
            let alike = chosen |> List.filter (fun other -> other.Crest = own.Crest)

            if chosen.Length < most && alike.Length < onCrest && not (List.exists isNear chosen) then
                chosen @ [ own ]
            else
                chosen

        all |> Array.sortBy (fun own -> -own.Promise) |> Array.fold add []

    /// Those that keep the highest stress from being sure, which it misses by the factor `excess`.
    let private ofContenders (pair: TetPair) (contenders: Contender[]) (excess: float) : TetGoal[] =
        let first, allowed = contenders[0], (Contenders.highest contenders).Value.Uncertainty.Value / excess
        let remaining = contenders |> Array.filter (_.IsPassed >> not)
        let level = remaining |> Array.map _.Lower |> Array.max |> max allowed

        // While the highest is far from sure, the others' uncertainties are mostly the lower space's own errors.
        let isEarly = first.Known.Uncertainty > 10.0 * allowed && pair.Mesh.Tets.Length = pair.Mesh.Roots.Length
        let least = if isEarly then 0.85 * (remaining |> Array.maxBy _.Promise).Promise else -infinity

        let goalOf (isLocal: bool) (own: Contender) =
            let room = allowed + max 0.0 (level - own.Known.Value)

            { Kind = GoalKind.Highest own
              Places = own.Places
              Excess = own.Known.Uncertainty / room
              Share = room / level
              IsLocal = isLocal }

        let isFailing (own: Contender) =
            own.Promise >= least
            && (own.Upper > level + allowed || own.Known.Value > level)
            && own.Known.Uncertainty > 0.85 * allowed

        let rough, shown = remaining |> Array.filter isFailing |> Array.partition _.IsRough
        let ahead, finalists = foremost (8, 3) rough, foremost (4, 3) shown
        let isLeft (own: Contender) = own.IsHollow && ahead |> List.forall (fun other -> other.Crest <> own.Crest)
        let examining = ahead @ foremost (20, 1) (Array.filter isLeft rough)
        let chosen = examining @ finalists |> List.sortBy (fun own -> -own.Promise)

        // The last per cent at a singular edge costs as much as several examinations, which may yet find a higher place.
        let isLocal (rank: int) (own: Contender) =
            if own.IsRough then
                let isRepeat = chosen[.. rank - 1] |> List.exists (fun other -> other.Crest = own.Crest)
                own.Crest.IsBeside || (rank > 1 && (isRepeat || examining.Length >= 8))
            else
                own.Crest.IsBeside
                && own.Known.Uncertainty > 3.0 * allowed
                && (examining.Length >= 6 || not (obj.ReferenceEquals(own, finalists.Head)))

        [| for rank, own in List.indexed chosen do
               goalOf (isLocal rank own) own
           // The one that is reported must be sure, even if it promises little.
           if
               not isEarly && isFailing first && not (List.exists (LanguagePrimitives.PhysicalEquality first) chosen)
           then
               goalOf first.IsRough first |]

    /// The contenders among some goals.
    let examined (goals: TetGoal[]) : Examined list =
        [ for goal in goals do
              match goal.Kind with
              | GoalKind.Highest own ->
                  { At = own.At; Crest = own.Crest; WasRough = own.IsRough; Promise = own.Promise }
              | _ -> () ]

    /// While a thin wall is still too stiff in the lower space, the changes of the stress tell nothing.
    let isLocked (readings: Reading list) : bool =
        readings |> List.exists (fun reading -> reading.Subject.IsValue && reading.Share > 0.3)

    /// The most pressing first. Of many peaks or hot spots, those far apart come first.
    let choose
        (pair: TetPair)
        (contenders: int option -> Contender[])
        (share: float)
        (readings: Reading list)
        : TetGoal[] =
        let atPoint (kind: GoalKind) (at: Point, side: Point option) (excess: float) =
            [| for place in Option.toArray (pair.Find(at, side, 0.05)) ->
                   { Kind = kind; Places = [| place, 1.0 |]; Excess = excess; Share = share; IsLocal = false } |]

        let all =
            [| for reading in readings do
                   match reading.Subject with
                   | Subject.Value(at, side) -> yield! atPoint GoalKind.Value (at, side) (reading.Share / share)
                   | Subject.Stress(at, side) -> yield! atPoint GoalKind.Probe (at, side) (reading.Share / share)
                   | Subject.Highest(_, material) ->
                       yield! ofContenders pair (contenders material) (reading.Share / share)
                   | _ -> () |]

        let seen = HashSet<int * bool>()

        let isApart (goal: TetGoal) =
            pair.Mesh.Tets[(fst goal.Places[0]).Tet].Vertices
            |> Array.map (fun v -> seen.Add((v, goal.IsStress)))
            |> Array.forall id

        let local, whole = all |> Array.partition _.IsLocal
        Array.append (Array.partition isApart whole ||> Array.append) local
