namespace Sbfem.Core.Solving

open Sbfem.Core

/// What a nonlinear condition brings in through a facet, for a breadth of 1. In diffusion the force's first component is a flux.
[<NoEquality; NoComparison>]
type internal Exchange =
    {
        Facet: int
        /// The boundary entry that it counts for; -1 for the pressure of another part of the body.
        Entry: int
        Force: Point
        /// About the origin.
        Moment: Point
    }

[<CompilationRepresentation(CompilationRepresentationFlags.ModuleSuffix)>]
module internal Exchange =
    let total (counts: Exchange -> bool) (all: Exchange[]) : Point = all |> Array.filter counts |> Array.sumBy _.Force

    let ofEntry (entry: int) (exchange: Exchange) : bool = exchange.Entry = entry

    let onFacets (facets: int[]) : Exchange -> bool =
        let chosen = lazy (System.Collections.Generic.HashSet facets)
        fun exchange -> chosen.Value.Contains exchange.Facet
