namespace Sbfem.Core.Solving

open System.Collections.Generic
open Sbfem.Core
open Sbfem.Core.Elements
open Sbfem.Core.Model

/// The fluxes, tractions and ambient values on the facets of a model; in a part, on its own, but for `Applied`.
[<NoEquality; NoComparison>]
type internal FacetLoads =
    {
        /// ∫ load N, from the facets that carry nodes.
        Vector: float[]
        /// See `Levels.Ambient`.
        Ambient: float[]
        /// By facet, the total of each component. For convection, that for traces at the facet's entry in `Ambient`.
        Totals: IReadOnlyDictionary<int, float[]>
        /// The sum of all fluxes or tractions, without convection.
        Applied: float[]
        Warnings: Diagnostic list
    }

module internal FacetLoads =
    let compute (work: Work) (model: DiscreteModel) (convection: ConvectiveFacet[]) : FacetLoads =
        let setup, components = model.Setup, model.Components
        let vector, levels, totals = Array.zeroCreate model.Size, Dictionary<int, float>(), Dictionary<int, float[]>()

        let loaded =
            setup.FacetsWithConditions
            |> Array.filter model.OwnsFacet
            |> Array.filter (setup.Conditions >> Array.exists _.IsApplied)

        let (ruleOn, narrow), applied = FacetPanels.rules work setup _.VaryingFields loaded, Array.zeroCreate components

        for f in loaded do
            let rule, nodes = ruleOn f, (if model.Space.Carries f then model.Space.Nodes f else [||])
            totals[f] <- Array.zeroCreate components

            let add (c: int) (values: float[]) =
                let moments = rule.Moments values
                totals[f][c] <- totals[f][c] + Array.sum moments

                nodes
                |> Array.iteri (fun i node ->
                    vector[node * components + c] <- vector[node * components + c] + moments[i])

            for c in 0 .. components - 1 do
                setup.Load(f, c, rule.Points, rule.Normals) |> Option.iter (add c)
                applied[c] <- applied[c] + totals[f][c]

            match setup.Condition(f, 0) with
            | ComponentCondition.Convection(_, ambient, _) ->
                let outside = setup.Values(f, 0, ambient, rule.Points)
                levels[f] <- outside[0]

                add
                    0
                    (Array.map2
                        (fun h value -> h * (value - outside[0]))
                        (Convection.coefficientAt setup f 0 rule)
                        outside)
            | _ -> ()

        model.Mesh.Whole.Sum applied

        { Vector = vector
          Ambient = convection |> Array.map (fun facet -> levels.GetValueOrDefault facet.Facet)
          Totals = totals
          Applied = applied
          Warnings = Shortfall.warnings model.Mesh.Whole 0.1 narrow }
