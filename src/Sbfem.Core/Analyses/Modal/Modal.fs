namespace Sbfem.Core

open System

/// The modal analysis: the frequencies at which a body vibrates freely, and the shapes in which it does. In diffusion
/// they are those of a membrane, and the eigenvalues are the rates at which heat decays. Prescribed values count as zero.
[<RequireQualifiedAccess>]
module Modal =
    let private warningsOf (asked: Definition) (modes: ModeSet) (isEstimated: bool) : string list =
        let model = modes.Pencil.Model

        [ yield! model.Warnings
          if LoadChange.fieldsOf asked |> List.exists (Field.isZero >> not) then
              "Loads and prescribed values do not change the modes, and are taken as zero. So is any stress that they cause."
          for i in
              Indices.where asked.Further.Points.Length (fun i -> asked.Further.Points[i].Action.IsSupport)
              |> Array.truncate 1 do
              $"{asked.PointName i}: a support on no area gives way as the mesh is refined, so the frequencies of the modes that load it do not converge. Hold some facets instead."
          match
              modes.Values |> Array.tryFindIndex (fun value -> not isEstimated && modes.Pencil.Dispersion value > 0.03)
          with
          | Some i ->
              $"From mode {modes.Below + i + 1} on, the cells are too large for the waves, and the frequencies are too high by a percent or more. Raise the order, or give an accuracy."
          | None -> ()
          if modes.Rounding > 1e-3 then
              $"Round-off may move the lowest eigenvalues by up to {Show.rough modes.Rounding} of their size. The body is very slender, or its materials or springs differ much in stiffness." ]

    let private spectrumOf
        (settings: Settings)
        (asked: Definition)
        (modes: ModeSet)
        (errors: float[])
        (warnings: string list)
        : VibrationMode list * float =
        let pencil, breadth = modes.Pencil, modes.Pencil.Model.Setup.Breadth
        let weights = List.init pencil.Model.Components (pencil.Uniform >> pencil.InertiaOf)

        let modeAt (i: int) =
            let amounts = Array.init modes.Values.Length (fun j -> if i = j then 1.0 / sqrt breadth else 0.0)
            // A ring has no net motion along its radius.
            let effective (c: int) (own: float[]) =
                if pencil.Model.Setup.HasHoop && c = 0 then
                    0.0
                else
                    breadth * Vectors.dot pencil.Work own modes.Vectors[i] ** 2.0

            let shape =
                lazy (lock pencil (fun () -> Solution(ModeSet.combine modes asked warnings amounts, settings, false)))

            let error = Array.tryItem i errors |> Option.map (fun square -> square + 1e-11 + modes.Rounding ** 2.0)
            VibrationMode(modes.Below + i + 1, modes.Values[i], List.mapi effective weights, error, shape)

        // The last component, since a uniform motion along the radius is not in the space of a body of revolution.
        List.init modes.Values.Length modeAt,
        breadth * Vectors.dot pencil.Work (List.last weights) (pencil.Uniform(weights.Length - 1))

    let internal solve (settings: Settings) (frequency: float option) (count: int) (asked: Definition) : Spectrum =
        let clock, work = Diagnostics.Stopwatch.StartNew(), settings.Work
        Definition.requireLimits asked

        if count < 1 || count > Limits.modes then
            Fail.problem $"The number of modes is {count}; it must be from 1 to {Limits.modes}."

        if frequency |> Option.exists (fun own -> not (own >= 0.0 && own < 1e100)) then
            Fail.problem $"The frequency is {Show.number frequency.Value}; it must be finite, and not negative."

        if frequency.IsSome && settings.Solver.IsIterative then
            Fail.problem "Modes near a frequency need the direct solver. Use that, or ask for the lowest modes."

        let unloaded = Pencil.Admit(settings, "modes", false, LoadChange.apply LoadChange.toZero asked)

        let modes, errors, steps, stop, notes =
            if not asked.IsEstimated then
                ModeSet.solve
                    settings
                    (Static.discretise work (Communicator settings.Solver) unloaded)
                    frequency
                    count
                    1.0,
                [||],
                [],
                StopReason.NotAsked,
                []
            else
                let refined = Adaptive.refineWith (Some(ModalEstimation.assess (frequency, count))) settings unloaded

                match refined.Last.Assessed.Set with
                | Some { Found = SolutionSet.Modes last; Squares = squares } ->
                    last, squares |> Array.map ((+) refined.Flaw), refined.Steps, refined.Reason, refined.Warnings
                | _ -> invalidOp "The analysis found no modes."

        if modes.Values.Length < count then
            Fail.problem
                $"""These cells have only {Show.plural modes.Values.Length "mode"} at this order, and {count} are asked for. Raise the order, or use smaller cells."""

        if not (modes.Rounding < 0.3) then
            Fail.computation
                "Round-off leaves no correct digits of the modes. The body is too slender, or its materials differ too much."

        let warnings = warningsOf asked modes (errors.Length > 0) @ notes
        let found, mass = spectrumOf settings asked modes errors warnings
        modes.Pencil.Work.ReportTo(Threading.CancellationToken.None, fun _ _ -> ())
        Spectrum(found, mass, warnings, steps, stop, clock.Elapsed.TotalSeconds)

    /// The lowest modes, with those of frequency zero. An accuracy holds for each.
    let lowest (settings: Settings) (count: int) (definition: Definition) : Result<Spectrum, SbfemError> =
        Outcome.attempt (fun () -> solve settings None count definition)

    /// The modes whose frequencies are nearest to one.
    let near
        (settings: Settings)
        (frequency: float)
        (count: int)
        (definition: Definition)
        : Result<Spectrum, SbfemError> =
        Outcome.attempt (fun () -> solve settings (Some frequency) count definition)

    /// K and M, before any solving.
    let assemble (definition: Definition) : Result<AssembledPencil, SbfemError> =
        Outcome.attempt (fun () ->
            let settings = Settings.Default

            let unloaded =
                Pencil.Admit(settings, "a mass matrix", false, LoadChange.apply LoadChange.toZero definition)

            let work = settings.Work

            AssembledPencil(
                Pencil.Create(work, Static.discretise work (Communicator settings.Solver) unloaded, MassUse.Shifts)
            ))
