namespace Sbfem.Core.Solving

open Sbfem.Core
open Sbfem.Core.Numerics

/// A diagonally implicit Runge-Kutta method whose last stage is its result: the rows below the diagonal, and the
/// weights of an embedded method of one order less.
[<NoEquality; NoComparison>]
type private Tableau = { Rows: float[][]; Embedded: float[] }

/// Single steps of order 4 for diffusion. Both Runge-Kutta methods have 1/4 on their diagonal, so they share a factor.
/// They are L-stable, and multiply every mode by a positive number, so nothing rings after a jump.
[<Sealed>]
type internal HeatStep(dynamics: DynamicSystem, stages: IHeatStages) =
    /// Hairer and Wanner's SDIRK4. It needs no rate at its start, which a jump makes infinite.
    static let afterJump =
        { Rows =
            [| [||]
               [| 0.5 |]
               [| 17.0 / 50.0; -1.0 / 25.0 |]
               [| 371.0 / 1360.0; -137.0 / 2720.0; 15.0 / 544.0 |]
               [| 25.0 / 24.0; -49.0 / 48.0; 125.0 / 16.0; -85.0 / 12.0 |] |]
          Embedded = [| 59.0 / 48.0; -17.0 / 96.0; 225.0 / 32.0; -85.0 / 12.0; 0.0 |] }

    /// Kennedy and Carpenter's ESDIRK4(3)6L. Its stages have order 2, so boundary values that vary cost it less.
    static let usual =
        { Rows =
            [| [| 0.25 |]
               [| 8611.0 / 62500.0; -1743.0 / 31250.0 |]
               [| 5012029.0 / 34652500.0; -654441.0 / 2922500.0; 174375.0 / 388108.0 |]
               [| 15267082809.0 / 155376265600.0
                  -71443401.0 / 120774400.0
                  730878875.0 / 902184768.0
                  2285395.0 / 8070912.0 |]
               [| 82889.0 / 524892.0; 0.0; 15625.0 / 83664.0; 69875.0 / 102672.0; -2260.0 / 8211.0 |] |]
          Embedded =
            [| 4586570599.0 / 29645900160.0
               0.0
               178811875.0 / 945068544.0
               814220225.0 / 1159782912.0
               -3700637.0 / 11593932.0
               61727.0 / 225920.0 |] }

    let work, size, traces, heavy = dynamics.Work, dynamics.Size, dynamics.Model.Size, dynamics.BubbleMass
    let length = size + 1 + heavy.Length

    let sum (terms: (float * float[]) seq) : float[] =
        let total = Array.zeroCreate length
        terms |> Seq.iter (fun (weight, term) -> if weight <> 0.0 then Vectors.add work weight term total)
        total

    static member Shift(step: float) : float = 4.0 / step

    /// The state one step after a time, and a function that estimates the error of its û.
    member _.RungeKutta
        (interval: TimeInterval, time: float, step: float, start: HeatState)
        : HeatState * (unit -> float[]) =
        let tableau, sigma = (if start.Rate.Length = 0 then afterJump else usual), HeatStep.Shift step
        let rates = ResizeArray(if start.Rate.Length = 0 then [] else [ start.Rate ])

        let next (last: HeatState) (row: float[]) =
            let known = sum (Seq.append [ 1.0, start.Y ] (Seq.zip (Array.map ((*) step) row) rates))
            let found = stages.Solve(sigma, interval.Within(time + step * (0.25 + Array.sum row)), known, last.Free)
            rates.Add found.Rate
            found

        let error () =
            let weights =
                Array.map2
                    (fun own lower -> 4.0 * (own - lower))
                    (Array.append (Array.last tableau.Rows) [| 0.25 |])
                    tableau.Embedded
            // Through (M + step K / 4)⁻¹, which takes off what the next step damps anyway.
            stages.Filter(sigma, sum (Seq.zip weights rates))

        Array.fold next start tableau.Rows, error

    /// The backward differentiation formula of order 4, which takes one solve. `past` are states one step apart, the latest first.
    member _.Backward(time: float, step: float, past: HeatState list) : HeatState =
        let a, b, c, d = past[0].Y, past[1].Y, past[2].Y, past[3].Y
        let known = Bulk.init work length (fun i -> 1.92 * a[i] - 1.44 * b[i] + 0.64 * c[i] - 0.12 * d[i])
        let p, q, r, s = past[0].Free, past[1].Free, past[2].Free, past[3].Free

        let guess =
            if stages.IsDirect then
                p
            else
                Bulk.init work traces (fun i -> 4.0 * p[i] - 6.0 * q[i] + 4.0 * r[i] - s[i])

        stages.Solve(25.0 / (12.0 * step), time, known, guess)

    /// The y or y′ of a state on the unknowns, with the inertia of its pending bubbles.
    member _.Settled(y: float[]) : float[] =
        let pending = dynamics.InertiaOf(Array.append (Array.zeroCreate traces) y[size + 1 ..])
        Bulk.init work size (fun i -> if i < traces then y[i] + pending[i] else y[i])

    /// The greatest entry of a sum of vectors, on the unknowns.
    member _.Greatest(terms: (float * float[]) seq) : float =
        let total = sum terms
        let mutable most = 0.0

        for i in 0 .. size - 1 do
            if i >= traces || dynamics.Model.Nodes.Counts i then most <- System.Math.Max(most, abs total[i])

        dynamics.Model.Whole.Max most
