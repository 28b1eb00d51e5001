namespace Sbfem.Core.Solving

open Sbfem.Core

/// The values that some elements measure their traces from, so that a high level costs no digits.
[<NoEquality; NoComparison>]
type internal Levels =
    {
        /// For each patch and component, the value on its held side faces at the scaling centre, or zero.
        OfPatches: float[][]
        /// For each `ConvectiveFacet`, the ambient value at one of its points.
        Ambient: float[]
    }

/// Nodal values to twice the usual precision: each is Values[i] + Remainders[i]. In a part that is stiffer than the
/// rest by 1e12, the differences that carry the flux lie in the last digits of the values, or below them.
[<NoEquality; NoComparison>]
type internal Traces =
    {
        Values: float[]
        /// Empty if there are none.
        Remainders: float[]
        /// None for a change of traces, whose levels are all zero.
        Levels: Levels option
    }

    static member Of(values: float[], levels: Levels option) : Traces =
        { Values = values; Remainders = [||]; Levels = levels }

    /// Whether the values and the levels are all zero, as they are at the start for most supports.
    member traces.IsZero: bool =
        let isZero (values: float[]) = System.MemoryExtensions.IndexOfAnyExcept(System.ReadOnlySpan values, 0.0) < 0

        isZero traces.Values
        && isZero traces.Remainders
        && traces.Levels |> Option.forall (fun levels -> isZero levels.Ambient && Array.forall isZero levels.OfPatches)

    /// An unknown of convective facet i, less the ambient value.
    member traces.OverAmbient(i: int, dof: int) : float =
        traces.Values[dof] - (if traces.Levels.IsSome then traces.Levels.Value.Ambient[i] else 0.0)
        + (if traces.Remainders.Length = 0 then 0.0 else traces.Remainders[dof])

module internal Traces =
    /// What rounding leaves out of `sum` = a + b (Knuth's two-sum).
    let inline lostIn (a: float) (b: float) (sum: float) : float =
        let kept = sum - a
        (a - (sum - kept)) + (b - kept)

    /// The traces with a change added, losing no digit of it.
    let add (work: Work) (change: float[]) (traces: Traces) : Traces =
        let values, remainders = Array.zeroCreate change.Length, Array.zeroCreate change.Length

        Bulk.each work change.Length (fun i ->
            let first = traces.Values[i] + change[i]

            let rest =
                lostIn traces.Values[i] change[i] first
                + (if traces.Remainders.Length = 0 then 0.0 else traces.Remainders[i])

            values[i] <- first + rest
            remainders[i] <- lostIn first rest values[i])

        { traces with Values = values; Remainders = remainders }
