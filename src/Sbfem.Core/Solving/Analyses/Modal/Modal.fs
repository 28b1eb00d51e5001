namespace Sbfem.Core

open System
open Sbfem.Core.Numerics
open Sbfem.Core.Elements
open Sbfem.Core.Model
open Sbfem.Core.Solving

/// The modal analysis: the frequencies at which a body vibrates freely, and the shapes in which it does. In diffusion
/// they are those of a membrane, and the eigenvalues are the rates at which heat decays. Prescribed values count as zero.
[<RequireQualifiedAccess>]
module Modal =
    let private warningsOf (asked: Problem) (modes: ModeSet) (isEstimated: bool) : Diagnostic list =
        let model = modes.DynamicSystem.Model

        [ yield! model.Warnings
          if
              asked.Gravity.IsSome
              || asked.Rotation.IsSome
              || LoadChange.fieldsOf asked |> List.exists (Field.isZero >> not)
          then
              Code.NoEffect.Warn
                  "Loads and prescribed values do not change the modes, and are taken as zero. So is any stress that they cause."
          for i in Indices.where asked.Points.Length (fun i -> asked.Points[i].Action.IsSupport) |> Array.truncate 1 do
              Code.PointSupport.At(asked.PointName i).Warn
                  "A support on no area gives way as the mesh is refined, so the frequencies of the modes that load it do not converge. Hold some facets instead."
          match
              modes.Values
              |> Array.tryFindIndex (fun value -> not isEstimated && modes.DynamicSystem.Dispersion value > 0.03)
          with
          | Some i ->
              Code.CoarseInTime.Warn
                  $"From mode {modes.Below + i + 1} on, the cells are too large for the waves, and the frequencies are too high by a percent or more. Raise the order, or give an accuracy."
          | None -> ()
          if modes.Rounding > 1e-3 then
              Code.DigitsLost.Warn
                  $"Round-off may move the lowest eigenvalues by up to {Show.rough modes.Rounding} of their size. The body is very slender, or its materials or springs differ much in stiffness." ]

    let private spectrumOf
        (settings: Settings)
        (asked: Problem)
        (modes: ModeSet)
        (errors: float[])
        (warnings: Diagnostic list)
        : VibrationMode list * float =
        let dynamics, breadth = modes.DynamicSystem, modes.DynamicSystem.Model.Setup.Breadth
        let weights = List.init dynamics.Model.Components (dynamics.Uniform >> dynamics.InertiaOf)

        let later = settings.Detached

        let modeAt (i: int) =
            let amounts = Array.init modes.Values.Length (fun j -> if i = j then 1.0 / sqrt breadth else 0.0)
            // A ring has no net motion along its radius.
            let effective (c: int) (own: float[]) =
                if dynamics.Model.Setup.HasHoop && c = 0 then
                    0.0
                else
                    breadth * Vectors.dot dynamics.Work own modes.Vectors[i] ** 2.0

            let shape =
                lazy (lock dynamics (fun () -> Solution(ModeSet.combine modes asked warnings amounts, later, false)))

            let error = Array.tryItem i errors |> Option.map (fun square -> square + 1e-11 + modes.Rounding ** 2.0)
            VibrationMode(modes.Below + i + 1, modes.Values[i], List.mapi effective weights, error, shape)

        // The last component, since a uniform motion along the radius is not in the space of a body of revolution.
        List.init modes.Values.Length modeAt,
        breadth * Vectors.dot dynamics.Work (List.last weights) (dynamics.Uniform(weights.Length - 1))

    let internal solve (settings: Settings) (frequency: float option) (count: int) (given: Problem) : Spectrum =
        let loan = Loan given
        let asked = loan.Problem
        let clock, work = Diagnostics.Stopwatch.StartNew(), settings.Work
        Problem.requireLimits asked

        if count < 1 || count > Limits.modes then
            (if count < 1 then Code.InvalidValue else Code.OverLimit).Fail
                $"The number of modes is {count}; it must be from 1 to {Limits.modes}."

        if frequency |> Option.exists (fun own -> not (own >= 0.0 && own < 1e100)) then
            Code.InvalidValue.Fail
                $"The frequency is {Show.number frequency.Value}; it must be finite, and not negative."

        if frequency.IsSome && settings.Solver.IsIterative then
            Code.UnsupportedCombination.Fail
                "Modes near a frequency need the direct solver. Use that, or ask for the lowest modes."

        if settings.Solver.IsCustom then
            Code.UnsupportedCombination.Fail
                $"The {PreparedSolvers.nameOf settings.Solver} solver is not built for modes. Use the direct or the iterative solver."

        DynamicSystem.Require("modes", asked)
        Dependence.requireLinear "modes" asked
        let unloaded = LoadChange.unloaded asked

        let modes, errors, steps, stop, notes =
            if not asked.IsEstimated then
                let model = Static.discretise work settings Inertia.Included unloaded
                ModeSet.solve settings model frequency count 1.0, [||], [], StopReason.NotAsked, []
            else
                let refined = Adaptive.refine (ModalEstimation.analysis (frequency, count)) settings unloaded
                let last, squares = refined.Last.Estimated.Found
                last, squares |> Array.map ((+) refined.Flaw), refined.Steps, refined.Reason, refined.Warnings

        if modes.Values.Length < count then
            Code.TooCoarse.Fail
                $"""These cells have only {Show.plural modes.Values.Length "mode"} at this order, and {count} are asked for. Raise the order, or use smaller cells."""

        if not (modes.Rounding < 0.3) then
            Code.RoundOff.Fail
                "Round-off leaves no correct digits of the modes. The body is too slender, or its materials differ too much."

        let warnings = warningsOf asked modes (errors.Length > 0) @ notes
        let found, mass = spectrumOf settings asked modes errors warnings
        loan.Settle(work, lazy modes.DynamicSystem.Model.Setup)
        modes.DynamicSystem.Work.ReportTo(Threading.CancellationToken.None, fun _ _ -> ())
        Spectrum(found, mass, warnings, steps, stop, clock.Elapsed.TotalSeconds)

    /// The lowest modes, with those of frequency zero. An accuracy holds for each.
    let lowest (settings: Settings) (count: int) (problem: Problem) : Result<Spectrum, SbfemError> =
        Outcome.attempt (fun () -> solve settings None count problem)

    /// The modes whose frequencies are nearest to one.
    let near (settings: Settings) (frequency: float) (count: int) (problem: Problem) : Result<Spectrum, SbfemError> =
        Outcome.attempt (fun () -> solve settings (Some frequency) count problem)

    /// K and M, before any solving.
    let assemble (problem: Problem) : Result<AssembledMatrices, SbfemError> =
        Outcome.attempt (fun () ->
            DynamicSystem.Require("a mass matrix", problem)
            Dependence.requireLinear "an assembled system" problem
            let work, unloaded = Work.Default, LoadChange.unloaded problem
            let model = Static.discretise work Settings.Default Inertia.Included unloaded
            AssembledMatrices(DynamicSystem.Create(work, model, MassUse.Shifts)))
