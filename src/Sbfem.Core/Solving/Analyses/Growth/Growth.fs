namespace Sbfem.Core

open Sbfem.Core.Meshes
open Sbfem.Core.Model
open Sbfem.Core.Solving

/// A crack tip at one step of growth.
[<Sealed>]
type GrowingTip internal (at: Point, factors: float * float, degrees: float) =
    /// Where the tip lies at this step.
    member _.At: Point = at
    /// The stress intensity factor of opening.
    member _.K1: float = fst factors
    /// The stress intensity factor of sliding.
    member _.K2: float = snd factors

    /// By how many degrees it turns next, counter-clockwise.
    member _.Angle: float = degrees

    override _.ToString() : string = $"tip {at}: K1 {Show.number (fst factors)}, K2 {Show.number (snd factors)}"

/// The course of growing cracks.
[<Sealed>]
type CrackGrowth
    internal
    (
        course: GrowthCourse<GrowingTip list * CrackFront list>,
        solutions: Solution list,
        shapes: Shape list,
        cracks: Crack list
    ) =
    let solution = List.last solutions

    let measured (value: float, uncertainty: float) : Measured =
        { Values = [ value ]; Uncertainty = solution.Estimate |> Option.map (fun _ -> uncertainty) }

    /// The tips at the start, and then after each step, always in the same order. A solid has none.
    member val Steps: GrowingTip list list = course.Steps |> List.map (fst >> fst)

    /// In a solid, the fronts at the start and after each step.
    member val Fronts: CrackFront list list = course.Steps |> List.map (fst >> snd)

    /// With a fatigue law, the cycles from the start to each of the `Steps`.
    member val Cycles: Measured list = course.Steps |> List.choose snd |> List.map measured

    /// With a fatigue law, the cycles to failure. None unless the part has failed; see `End`.
    member _.Life: Measured option = Option.map measured course.Life

    /// The solution at each of the `Steps`. In a solid all but the last are refined for K alone.
    member _.Solutions: Solution list = solutions

    /// The solution after the last step.
    member _.Solution: Solution = solution

    /// In 2D the problem's shapes, with the cracks as they have grown.
    member _.Shapes: Shape list = shapes

    /// In a solid the problem's cracks, as they have grown.
    member _.Cracks: Crack list = cracks

    /// Why it ended.
    member _.End: GrowthEnd = course.Ending.End

    /// The same in words, unless it took all its steps.
    member _.Stop: string option = if course.Ending.End = GrowthEnd.Steps then None else Some course.Ending.Cause

    override _.ToString() : string = $"""{Show.plural (course.Steps.Length - 1) "step"} of crack growth"""

/// Lets cracks grow: in 2D in the direction of the greatest hoop stress, and in a solid within their planes.
[<RequireQualifiedAccess>]
module Growth =
    let private require (plan: GrowthPlan) (dimension: int) (problem: Problem) : unit =
        plan.Require()

        if not problem.Physics.IsElastic then
            Code.UnsupportedCombination.Fail "Cracks grow only in elasticity. Set the physics, or leave the growth out."

        if problem.Mesh.Dim <> dimension || (dimension = 3 && problem.Cracks.IsEmpty) then
            Code.CannotGrow.Fail
                "In 2D only cracks that are shapes can grow, and in a solid only flat cracks. Give the problem one of those."

    let private outOfProportion () : unit =
        Code.UnsupportedCombination.Fail
            "With contact the stresses are not in proportion to the loads, so fatigue needs a ratio of 0, no overlap, and no gap that the loads close. Bond the parts, or change those."

    /// The cycle is worked out from one solution, so its stresses must be in proportion to the loads.
    let private proportional (plan: GrowthPlan) (problem: Problem) : Problem =
        if problem.HasContact && plan.Law |> Option.exists (fun law -> law.Ratio <> 0.0) then
            outOfProportion ()

        if plan.Reversal > 0.0 then { problem with Closure = Closure.Never } else problem

    /// An overlap stresses the body without a load. A gap that closes may take K down again before the load is highest.
    let private requireNoGaps (solution: Solution) : unit =
        let slack = solution.Problem.Mesh.Slack

        for state, _ in Option.toList solution.Approximation.Field.Contact do
            for piece, pressures in state.Pressures do
                if
                    Array.exists2
                        (fun gap pressure -> gap < -slack || (gap > slack && pressure > 0.0))
                        piece.Gaps
                        pressures
                then
                    outOfProportion ()

    /// Runs the growth. A gap may close at any step, but mostly shows at the first.
    let private follow
        (plan: GrowthPlan)
        (share: float, isFixed: bool)
        (solutionOf: 'Cracks -> Solution)
        (first: GrowthStage<'Cracks>)
        : GrowthCourse<'Cracks> =
        let check (cracks: 'Cracks) = if plan.Law.IsSome then requireNoGaps (solutionOf cracks)
        check first.Cracks
        let course = GrowthSteps.run plan share isFixed first
        course.Steps |> List.iter (fst >> check)
        course

    let private shown
        (pick: 'Cracks -> GrowingTip list * CrackFront list)
        (course: GrowthCourse<'Cracks>)
        : GrowthCourse<GrowingTip list * CrackFront list> =
        { Steps = course.Steps |> List.map (fun (own, cycles) -> pick own, cycles)
          Ending = course.Ending
          Life = course.Life }

    /// `meshOf` meshes shapes, and throws if it cannot.
    let internal inPlane
        (settings: Settings)
        (plan: GrowthPlan)
        (shapes: Shape[])
        (meshOf: Shape[] -> Mesh)
        (problem: Problem)
        : CrackGrowth =
        require plan 2 problem
        let isFixed = plan.Law.IsNone && plan.Length.IsSome

        let course =
            TipGrowth.start settings (isFixed, plan.Reversal) shapes meshOf (proportional plan problem)
            |> follow plan (defaultArg problem.Uncertainty 1e-3, isFixed) _.Solution

        let last = fst (List.last course.Steps)

        let tipsOf (own: GrownShapes) =
            [ for tip in own.Ends -> GrowingTip(tip.At, tip.Factors, tip.Turn * 180.0 / System.Math.PI) ], []

        CrackGrowth(shown tipsOf course, [ for own, _ in course.Steps -> own.Solution ], List.ofArray last.Shapes, [])

    /// Lets the cracks among some plane shapes grow. The shapes are meshed anew each time, in place of the problem's mesh.
    let ofShapes
        (settings: Settings)
        (options: MeshOptions)
        (plan: GrowthPlan)
        (shapes: Shape seq)
        (problem: Problem)
        : Result<CrackGrowth, SbfemError> =
        Outcome.attempt (fun () ->
            inPlane settings plan (Array.ofSeq shapes) (ShapeMesher.mesh settings.Work options) problem)

    /// `ofShapes` with `steps` steps, each of which adds `length` at the tip with the greatest K, and at the others in proportion.
    let run
        (settings: Settings)
        (options: MeshOptions)
        (steps: int)
        (length: float)
        (shapes: Shape seq)
        (problem: Problem)
        : Result<CrackGrowth, SbfemError> =
        ofShapes settings options { Steps = Some steps; Length = Some length; Law = None } shapes problem

    /// Lets the flat cracks of a solid grow. A problem with no uncertainty gets one of 1%.
    let ofCracks (settings: Settings) (plan: GrowthPlan) (problem: Problem) : Result<CrackGrowth, SbfemError> =
        Outcome.attempt (fun () ->
            require plan 3 problem
            let share = defaultArg problem.Uncertainty 0.01

            let course =
                FrontGrowth.start settings plan { proportional plan problem with Uncertainty = Some share }
                |> follow plan (share, false) _.Solution

            let last = fst (List.last course.Steps)
            let solution = Adaptive.solve settings { problem with Uncertainty = Some share; Cracks = last.Cracks }

            CrackGrowth(
                shown (fun (own: GrownCracks) -> [], own.Solution.CrackFronts) course,
                [ for own, _ in course.Steps -> if obj.ReferenceEquals(own, last) then solution else own.Solution ],
                [],
                last.Cracks
            ))
