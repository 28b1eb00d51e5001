namespace Sbfem.Core

/// The heat that has changed hands since t = 0: supplied = stored + lost.
[<Sealed>]
type HeatBalance internal (stored: float, supplied: float, storing: float) =
    /// By how much the body's heat content has risen.
    member _.Stored: float = stored

    /// What sources and fluxes have put in.
    member _.Supplied: float = supplied

    /// What has left by convection and where the value is prescribed; negative if heat came in there.
    member _.Lost: float = supplied - stored

    /// The present rate of `Stored`, which the sources and the fluxes through all boundaries add up to.
    member _.Storing: float = storing

    override heat.ToString() : string =
        $"stored {Show.number stored}, supplied {Show.number supplied}, lost {Show.number heat.Lost}"

/// A transient problem at one of the times that are reported. It never changes, and is safe to share between threads.
[<Sealed>]
type TimeStep internal (time: float, steps: int, solution: Solution, heat: HeatBalance option, kinetic: float option) =
    /// The time of this solution.
    member _.Time: float = time

    /// How many steps the solver has taken so far.
    member _.Steps: int = steps

    /// Its reactions include the inertia and the damping, and its warnings are all that have come up so far.
    member _.Solution: Solution = solution

    /// The balance of heat; None in elasticity.
    member _.Heat: HeatBalance option = heat

    /// The kinetic energy; None in diffusion. Half of `Solution.Energy` is the strain energy.
    member _.KineticEnergy: float option = kinetic

    override _.ToString() : string = $"t = {Show.number time}"
