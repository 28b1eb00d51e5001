namespace Sbfem.Core

/// Paris's law, da/dN = C ΔK^M. The loads of the problem are the highest of each cycle.
type FatigueLaw =
    {
        /// In the problem's units of length and stress.
        C: float
        /// The exponent.
        M: float
        /// The lowest load over the highest. ΔK is (1 - ratio) K. With a negative ratio it is the K of whichever
        /// of the two loads opens the crack.
        Ratio: float
        /// A crack does not grow where ΔK is below this.
        Threshold: float
        /// The part fails once K reaches this.
        Toughness: float option
    }

    /// With a ratio of 0, no threshold and no toughness.
    static member Paris(c: float, m: float) : FatigueLaw =
        { C = c; M = m; Ratio = 0.0; Threshold = 0.0; Toughness = None }

    member internal law.Range(k: float) : float = (1.0 - max 0.0 law.Ratio) * max 0.0 k

/// How far cracks grow, and by which law.
type GrowthPlan =
    {
        /// With None, they grow until the part fails or they stop.
        Steps: int option
        /// What a step adds where a crack grows fastest. With None the solver chooses.
        Length: float option
        /// With None, each place advances in proportion to its K, and no cycles are counted.
        Law: FatigueLaw option
    }

    /// Until the part fails or the cracks stop, in steps that the solver chooses.
    static member ToFailure(law: FatigueLaw) : GrowthPlan = { Steps = None; Length = None; Law = Some law }

    /// How strongly the loads act the other way in each cycle.
    member internal plan.Reversal: float = plan.Law |> Option.fold (fun _ law -> max 0.0 -law.Ratio) 0.0

    member internal plan.Require() : unit =
        let require (holds: bool) (text: string) = if not holds then Code.InvalidValue.Fail text
        let isPositive (value: float) = value > 0.0 && value < infinity

        require
            (plan.Steps |> Option.forall (fun steps -> steps >= 0 && steps <= 10_000)
             && Option.forall isPositive plan.Length)
            "Growth needs from 0 to 10,000 steps, and a positive length for each."

        for law in Option.toList plan.Law do
            require
                (isPositive law.C && law.M >= 1.0 && law.M <= 20.0)
                "Paris's law needs a positive c, and an m from 1 to 20."

            require
                (law.Ratio < 1.0 && law.Ratio > -infinity)
                "The ratio is the lowest load over the highest, so it must be below 1."

            require
                (law.Threshold >= 0.0 && Option.forall isPositive law.Toughness)
                "The threshold must not be negative, and the toughness must be positive."

/// Why growth ended.
type GrowthEnd =
    /// All steps that were asked for were taken.
    | Steps = 0
    /// K reached the toughness.
    | Toughness = 1
    /// A crack ran through to a boundary, a hole or another crack.
    | Through = 2
    /// Every crack is closed, or its ΔK is below the threshold.
    | Arrested = 3
    /// The cracks could not be followed further, and the part has not failed yet.
    | Unfinished = 4
