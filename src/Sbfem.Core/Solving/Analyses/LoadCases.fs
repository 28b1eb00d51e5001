namespace Sbfem.Core

open Sbfem.Core.Model
open Sbfem.Core.Solving

/// The solution of one load case or combination.
[<NoEquality; NoComparison>]
type CaseSolution =
    {
        /// The name of the case or the combination.
        Name: string
        /// Its solution.
        Solution: Solution
    }

/// Solves all load cases of a problem and then its combinations. Those that have the same supports share one mesh, which
/// is refined for all of them, and one factor. With contact or nonlinear heat each is solved by itself, and none is a sum of others.
[<RequireQualifiedAccess>]
module LoadCases =
    /// What holds the body in a case: which entries act where, and of what kind each facet's condition is.
    let private supportsOf (case: CaseLoads) : (int[] * int[][] * bool list) * int[] =
        let own = case.Conditions

        let kindOf (condition: ComponentCondition) =
            [ condition.IsHeld
              condition.IsSliding
              condition.IsConvection || condition.IsSpring
              condition.IsFloating
              condition.HasRigid ]
            |> List.fold (fun bits has -> 2 * bits + (if has then 1 else 0)) 0

        let kinds = own.OfSets |> Array.map (Array.fold (fun bits condition -> 32 * bits + kindOf condition) 0)

        (own.ConditionSetOf, own.Sets, [ for spots in own.Spots -> spots.Places.Length + spots.Edges.Length = 0 ]),
        own.ConditionSetOf |> Array.map (fun set -> if set < 0 then 0 else kinds[set])

    /// A sum of cases means something only if they are cases of one structure.
    let private requireOneStructure (setup: Setup) (loads: Map<string, CaseLoads>) (combination: Combination) : unit =
        let problem, names = setup.Problem, List.ofSeq combination.Factors.Keys

        let facetsOf (name: string) =
            let own = loads[name].Conditions

            let isOwn (entry: int) =
                entry >= 0 && problem.Boundaries[entry].Case = name && not problem.Boundaries[entry].Condition.IsLoad

            Indices.where own.ConditionSetOf.Length (fun f ->
                own.ConditionSetOf[f] >= 0 && Array.exists isOwn own.Sets[own.ConditionSetOf[f]])

        let holdsOtherwise (name: string) =
            problem.Points |> List.exists (fun own -> own.Case = name && own.Action.IsSupport)
            || problem.Boundaries |> List.exists (fun own -> own.Case = name && own.Rigid |> Option.exists _.IsHeld)

        let stated = names |> List.map facetsOf |> Array.concat

        if
            names.Length > 1
            && setup.Mesh.Whole.Any(
                List.exists holdsOtherwise names
                || (names |> List.distinctBy (fun name -> snd (supportsOf loads[name]))).Length > 1
                || (Array.distinct stated).Length < stated.Length
            )
        then
            Code.ConflictingConditions.Fail
                "Its cases are held in different ways, or prescribe the same facets, so they do not add up. Give the supports no case. A load of a case replaces a support or convection on its facets; to keep convection, give it again beside the flux."

    let private solveAll (settings: Settings) (problem: Problem) : CaseSolution list =
        let names = problem.CaseNames
        let placeOf (own: Combination) = if own.Origin = "" then $"combination {Show.quoted own.Name}" else own.Origin

        if names.IsEmpty then
            Code.MissingKey.Fail "The problem has no load cases. Give some of its loads a case."

        for i, own in List.indexed problem.Combinations do
            if
                own.Name = ""
                || own.Factors.IsEmpty
                || List.contains own.Name (names @ [ for other in problem.Combinations[.. i - 1] -> other.Name ])
            then
                Code.InvalidValue.At(placeOf own).Fail
                    "A combination needs factors, and a name that no case and no other combination has."

        let bare = Setup.ForTetrahedra(settings.Work, { problem with Acting = Some Map.empty })
        let loadsOf (name: string) = name, bare.LoadsOf(Problem.inCase name problem)
        let cases = List.map loadsOf names

        let combined (own: Combination) =
            Fail.within (placeOf own) (fun () ->
                let found = loadsOf own.Name
                requireOneStructure bare (Map cases) own
                found)

        let all = cases @ List.map combined problem.Combinations
        let keys = all |> List.map (snd >> supportsOf >> fst)

        let firstAlike (key: int[] * int[][] * bool list) =
            keys |> List.findIndex (fun other -> bare.Mesh.Whole.All((other = key)))

        let solve (_, members: (int * (string * CaseLoads)) list) =
            let acting = [ for _, (_, own) in members -> own.Asked.Acting.Value ]

            // These factors keep the loads of the cases from cancelling.
            let joint =
                acting
                |> Seq.collect _.Keys
                |> Seq.distinct
                |> Seq.mapi (fun i name -> name, sqrt (float i + 1.0))
                |> Map

            match acting with
            | [ only ] -> Adaptive.solveTogether settings { problem with Acting = Some only } []
            | _ -> Adaptive.solveTogether settings { problem with Acting = Some joint } acting
            |> List.map2 (fun (i, (name, _)) solution -> i, { Name = name; Solution = solution }) members

        List.indexed all
        |> List.groupBy (fun (i, _) -> if Dependence.isNonlinear problem then i else firstAlike keys[i])
        |> List.collect solve
        |> List.sortBy fst
        |> List.map snd

    /// The cases in their order, and then the combinations.
    let run (settings: Settings) (problem: Problem) : Result<CaseSolution list, SbfemError> =
        Outcome.attempt (fun () -> settings.Collectively(fun () -> solveAll settings problem))

    /// `run` on all cores.
    let solve (problem: Problem) : Result<CaseSolution list, SbfemError> = run Settings.Default problem

    /// How near a solution is to failure; see `governing`. A K outranks any stress.
    let internal severity (solution: Solution) : float * float =
        let hasStrength = solution.Problem.Materials |> List.exists _.Strength.IsSome

        solution.CrackFronts
        |> List.collect _.Points
        |> List.fold (fun most own -> max most (Point(max 0.0 own.K1, own.K2, own.K3)).Length) 0.0,
        match (if hasStrength then solution.Materials |> List.choose _.SafetyFactor else []) with
        | [] -> solution.Extremes.Max |> Option.fold (fun _ own -> own.Value) -infinity
        | factors -> factors |> List.map (fun own -> 1.0 / own.Values.Head) |> List.max

    /// The one with the least factor of safety; if no material has a strength, with the highest stress or value. In a
    /// solid with cracks it is the one with the highest K.
    let governing (cases: CaseSolution list) : CaseSolution = List.maxBy (_.Solution >> severity) cases
