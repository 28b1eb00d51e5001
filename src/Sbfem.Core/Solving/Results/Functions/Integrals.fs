namespace Sbfem.Core.Solving

open Sbfem.Core
open Sbfem.Core.Numerics
open Sbfem.Core.Elements

/// Integrals of a solution over the body.
module internal Integrals =
    /// Level 0 suits a smooth integrand, 1 checks it, and 2 also copes with a singularity at a corner or an edge of the
    /// cell. `inner` is the number of panels toward the centre.
    let radialRule (model: DiscreteModel) (level: int) (e: int) (inner: int) (highestExponent: float) : Rule =
        let needed = int (ceil (sqrt (2.6 * (2.0 * highestExponent + 3.0))))
        let more = (if CellLoads.isLoaded model e || model.Setup.HasMass then 2 else 0) + 3 * min level 1
        let n = max (model.Space.Order + 2) (if needed <= 13 then needed else 7) + more

        match max (Sampling.outerPanels n highestExponent) (if level = 2 then 8 - 2 * model.Mesh.Dim else 0) with
        // A rule that knows of the factor ξ^(d - 1) in the measure saves a point.
        | 0 when inner = 0 -> Gauss.withPower (max (model.Space.Order + 2 + more) (n - 1)) (model.Mesh.Dim - 1)
        | outer -> Quadrature.graded n inner outer

    /// `extra` is what `Coefficients.extraPoints` gives for the facet.
    let facetRule (level: int) (outline: Outline) (s: int) (extra: int) : Table =
        let reference, k = outline.Reference s, outline.Space.Order

        if level = 2 then
            reference.Clustered((5 - outline.Dim) * (k + 5))
        else
            reference.Economical(k + 2 + extra / 3 + 2 * level)

    /// Calls `visit s` after sampling each sector. Level -1 is 0 with few panels toward a singular centre, for an estimate.
    let sample
        (model: DiscreteModel)
        (level: int)
        (sampler: Sampler)
        (outline: Outline)
        (e: int)
        (cell: ILocalCell)
        (field: CellField)
        (visit: int -> unit)
        : unit =
        let deepest = if level < 0 then 6 else Sampling.innerPanels outline
        let level = max 0 level

        let radial =
            radialRule model level e (if (model.Extent e).IsOpen then deepest else min level 1) cell.HighestExponent

        let arena = Arena.Scratch
        let mark = arena.CellMark
        let rings = field.Rings arena radial.At

        for s in 0 .. outline.Sectors - 1 do
            sampler.Sample(
                outline,
                s,
                facetRule level outline s (Coefficients.extraPoints outline.Facets[s]),
                radial,
                field,
                rings
            )

            visit s

        arena.Release mark
