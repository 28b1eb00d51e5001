namespace Sbfem.Core

open System

/// One solution of K u = λ M u.
[<Sealed>]
type VibrationMode
    internal (number: int, eigenvalue: float, effectiveMass: float list, error: float option, shape: Lazy<Solution>) =
    /// Its place among all modes of the body, from 1 on.
    member _.Number: int = number

    /// The square of the angular frequency; in diffusion, the rate of decay.
    member _.Eigenvalue: float = eigenvalue

    /// sqrt(λ) / 2π
    member _.Frequency: float = sqrt eigenvalue / Math.Tau

    /// For each component, (∫ ρ u)². Over all modes these add up to the body's mass.
    member _.EffectiveMass: float list = effectiveMass

    /// How far the eigenvalue may be off, if the problem asks for an accuracy or an estimate.
    member _.Uncertainty: float option = error |> Option.map (fun share -> share * eigenvalue)

    /// The shape, scaled so that ∫ ρ |u|² = 1. It is computed when it is first asked for.
    member _.Shape: Solution = shape.Value

    override mode.ToString() : string = $"mode {number}, frequency {Show.number mode.Frequency}"

/// Some modes of a body, by ascending eigenvalue. It never changes, and is safe to share between threads.
[<Sealed>]
type Spectrum
    internal
    (
        modes: VibrationMode list,
        mass: float,
        warnings: Diagnostic list,
        steps: AccuracyStep list,
        stop: StopReason,
        seconds: float
    ) =
    /// By ascending eigenvalue.
    member _.Modes: VibrationMode list = modes

    /// The body's mass; in diffusion, its heat capacity.
    member _.Mass: float = mass


    /// What the user should know, such as repairs to the mesh and doubts about the numbers.
    member _.Diagnostics: Diagnostic list = warnings

    /// The messages of the `Diagnostics`.
    member _.Warnings: string list = messagesOf warnings


    /// The steps of refinement, each with the greatest relative error of any mode in the energy norm. Empty unless the
    /// problem asks for an accuracy or an estimate.
    member _.Steps: AccuracyStep list = steps

    /// Why refinement ended.
    member _.Stop: StopReason = stop

    /// The time of the whole analysis.
    member _.Seconds: float = seconds

    override _.ToString() : string =
        $"""{Show.plural modes.Length "mode"}, up to the frequency {Show.number (List.last modes).Frequency}"""
