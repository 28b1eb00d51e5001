namespace Sbfem.Core

/// How a problem is followed in time. Build one with the functions of its module.
[<ReferenceEquality; NoComparison; RequireQualifiedAccess>]
type Schedule =
    internal
        { End: float
          Step: float option
          Times: float[]
          // The error of one step of heat flow over the range of the solution, if it is controlled even with a longest step.
          Tolerance: float option
          // Empty for zero.
          Initial: Field list
          StartsSteady: bool
          Velocity: Field list
          // The damping is the first times M plus the second times K.
          Damping: float * float }

    member internal schedule.StepError: float = defaultArg schedule.Tolerance 1e-5

/// Makes and changes the schedule of a transient analysis.
[<RequireQualifiedAccess; CompilationRepresentation(CompilationRepresentationFlags.ModuleSuffix)>]
module Schedule =
    /// From t = 0 to this time, starting from zero.
    let until (time: float) : Schedule =
        { End = time
          Step = None
          Times = [||]
          Tolerance = None
          Initial = []
          StartsSteady = false
          Velocity = []
          Damping = 0.0, 0.0 }

    /// Sets the longest step. Elasticity needs one unless the problem has an uncertainty or an accuracy. In diffusion None lets the solver choose steps that keep five digits.
    let withStep (step: float option) (schedule: Schedule) : Schedule = { schedule with Step = step }

    /// Sets the times to report, in ascending order. With none there are enough to follow the loads, or the motion.
    let withTimes (times: float seq) (schedule: Schedule) : Schedule = { schedule with Times = Array.ofSeq times }

    /// Sets the value at t = 0, or the components of the displacement.
    let withInitial (fields: Field list) (schedule: Schedule) : Schedule =
        { schedule with Initial = fields; StartsSteady = false }

    /// Starts from the static solution for the loads at t = 0.
    let withSteadyStart (schedule: Schedule) : Schedule = { schedule with Initial = []; StartsSteady = true }

    /// Sets the components of the velocity at t = 0.
    let withVelocity (fields: Field list) (schedule: Schedule) : Schedule = { schedule with Velocity = fields }

    /// Sets Rayleigh's damping, mass × M + stiffness × K. Its ratio at the angular frequency ω is mass / 2ω + stiffness ω / 2.
    let withDamping (mass: float) (stiffness: float) (schedule: Schedule) : Schedule =
        { schedule with Damping = mass, stiffness }

    let internal require (physics: Physics) (refines: bool) (schedule: Schedule) : unit =
        let last, (mass, stiffness) = Medium.requirePositive "The end time" schedule.End, schedule.Damping

        match schedule.Step |> Option.map (Medium.requirePositive "The time step") with
        | Some step when last / step > float Limits.timeSteps ->
            Code.OverLimit.Fail
                $"There would be {Show.count (last / step)} time steps; the limit is {Show.count (float Limits.timeSteps)}. Use a longer step, or end sooner."
        | None when physics.IsElastic && not refines ->
            Code.MissingKey.Fail
                "At a given order, elasticity in time needs a step. Give one, a twentieth of the shortest period that matters or less; or ask for an uncertainty."
        | _ -> ()

        for i, time in Array.indexed schedule.Times do
            if not (time >= 0.0 && time <= last * (1.0 + 1e-12)) then
                Code.InvalidValue.Fail
                    $"The time {Show.number time} lies outside the run, which is from 0 to {Show.number last}. Remove it, or end later."

            if i > 0 && time - schedule.Times[i - 1] <= 1e-10 * last then
                Code.InvalidValue.Fail
                    $"The time {Show.number time} does not come after {Show.number schedule.Times[i - 1]}. Give the times in ascending order, each once."

        if not physics.IsElastic && (not schedule.Velocity.IsEmpty || (mass, stiffness) <> (0.0, 0.0)) then
            Code.WrongPhysics.Fail "A velocity and damping belong to elasticity. Remove them, or set the physics."

        if not (mass >= 0.0 && stiffness >= 0.0 && mass + stiffness < 1e100) then
            Code.InvalidValue.Fail "The damping must be finite, and not negative."

        for name, fields in [ "initial state", schedule.Initial; "velocity", schedule.Velocity ] do
            if not fields.IsEmpty && fields.Length <> physics.Components then
                Code.WrongDimension.Fail $"""The {name} needs {Show.plural physics.Components "component"}."""
