namespace Sbfem.Core.Solving

open System
open System.Collections.Generic
open Sbfem.Core
open Sbfem.Core.Elements
open Sbfem.Core.Model

/// Finds boundary data that varies too sharply for the fixed quadrature rule. Its facets are cut into panels, each
/// with a rule of its own, so that totals come out right.
module internal FacetPanels =
    /// Panels for a field on one of `count` facets. One panel means that the fixed rule will do.
    let private panelsOn (setup: Setup) (count: int) (field: Field) (scale: float) (f: int) : Panel[] =
        let mesh, integrand = setup.Mesh, Cubature.ofField field setup.Mesh.Slack scale
        let region = Cubature.facet (mesh.Facet(f).Moved(Point.Zero - setup.Inward f, 1.0))
        let limit = if mesh.Dim = 2 then 400 else Math.Clamp(200_000 / count, 16, 1000)

        // A function can only be sampled, so on a few facets the search starts finer.
        let parts =
            if field.IsFormula then
                1
            else
                1 <<< int (max 0.0 (Math.Log2(128.0 / float count)) / float region.Dim)

        match Cubature.panels region integrand 2 1e-7 (parts, 0) with
        | [| panel |] when panel.Doubt <= 1e-7 * max scale panel.Peak * panel.Measure -> [| panel |]
        | _ -> Cubature.panels region integrand (setup.Order + 4) (if mesh.Dim = 2 then 1e-12 else 1e-8) (parts, limit)

    /// The share of a facet that its load is spread over.
    let private width (panels: Panel[]) : float =
        (panels |> Array.sumBy (_.Integral >> abs)) ** 2.0
        / (panels |> Array.sumBy (fun panel -> panel.Integral ** 2.0 / panel.Measure))
        / Array.sumBy _.Measure panels

    let private tooNarrow (setup: Setup) (load: int * int, facets: int[], panels: Panel[][]) : Shortfall =
        let gross = panels |> Array.map (Array.sumBy (_.Integral >> abs))
        let narrow = Indices.where facets.Length (fun i -> panels[i].Length > 1 && width panels[i] < 0.12)

        let warning (_: float) =
            let worst = Array.maxBy (Array.get gross) narrow

            let at =
                panels[worst] |> Array.maxBy _.Peak |> Cubature.middle (Cubature.facet (setup.Mesh.Facet facets[worst]))

            Code.NarrowLoad.At(setup.NameOf(fst load)).Warn
                $"The load near {at.Show setup.Mesh.Dim} is far narrower than the facet there. Its total is applied, but the solution within a facet or two of it is not resolved. For that, use smaller cells there."

        { Load = load
          Wrong = Array.sumBy (Array.get gross) narrow
          Whole = Array.sum gross
          Warning = warning }

    /// The smallest of some tilings' panels, which tile the facet too.
    let private finest (tilings: Panel[] seq) : (Point * float)[] =
        let all =
            tilings |> Seq.concat |> Seq.map (fun panel -> panel.Corner, panel.Size) |> Seq.distinct |> Array.ofSeq

        let smallestAt = all |> Array.groupBy fst |> Array.map (snd >> Array.minBy snd)
        smallestAt |> Array.sortBy (fun (corner, _) -> corner.X, corner.Y)

    /// Each facet's quadrature rule for the fields that `fieldsOf` picks from its conditions; and how much of each
    /// is too narrow for its facets.
    let rules
        (work: Work)
        (setup: Setup)
        (fieldsOf: ComponentCondition -> Field list)
        (loaded: int[])
        : (int -> FacetRule) * Shortfall[] =
        let mesh = setup.Mesh

        let needsSearch (field: Field) =
            match field with
            | Field.Formula formula -> not formula.IsAffine
            | _ -> true

        let searches =
            [| for c in 0 .. setup.Components - 1 do
                   for (entry, _), facets in
                       loaded
                       |> Array.groupBy (fun f ->
                           setup.EntryAt(f, c),
                           (if setup.Condition(f, c).IsSeveral then setup.ConditionSetOf f else -1)) do
                       let condition = setup.Condition(facets[0], c)

                       // A pressure is one field for all components.
                       let isKnown =
                           condition.IsPressure
                           && c > 0
                           && facets |> Array.forall (fun f -> setup.EntryAt(f, 0) = entry)

                       for i, field in
                           List.indexed (
                               if condition.IsApplied && not isKnown then
                                   List.filter needsSearch (fieldsOf condition)
                               else
                                   []
                           ) do
                           let middles = PeakSearch.spread 1000 facets |> Array.map (fun f -> mesh.Facet(f).Middle.At)
                           let scale = PeakSearch.typical (Field.uncheckedValues field mesh.Slack middles)
                           (entry, 3 * i + c), facets, Bulk.map work facets (panelsOn setup facets.Length field scale) |]

        let refined =
            searches
            |> Array.collect (fun (_, facets, panels) ->
                Array.zip facets panels |> Array.filter (fun (_, own) -> own.Length > 1))
            |> Array.groupBy fst
            |> Array.map (fun (f, tilings) -> f, finest (Seq.map snd tilings))

        let panelsOf = Dictionary(dict refined)

        let ruleOn (f: int) =
            match panelsOf.TryGetValue f with
            | true, panels -> FacetRule.onPanels mesh setup.Order f panels
            | _ -> FacetRule.create mesh setup.Order f

        ruleOn, Array.map (tooNarrow setup) searches
