namespace Sbfem.Core.Solving

open Sbfem.Core
open Sbfem.Core.Numerics
open Sbfem.Core.Elements
open Sbfem.Core.Model

/// A facet with convection or springs (a Robin condition), and the matrix ∫ coefficient N Nᵀ on its unknowns.
[<NoEquality; NoComparison>]
type internal ConvectiveFacet = { Facet: int; Dofs: int[]; Matrix: Mat }

/// The part of convection and of springs that belongs to the stiffness. The ambient value is a load.
module internal Convection =
    let private coefficientsOf (condition: ComponentCondition) : Field list =
        match condition with
        | ComponentCondition.Convection(coefficient, _, _)
        | ComponentCondition.Spring(coefficient, _) -> [ coefficient ]
        | _ -> []

    /// A component's coefficient at some points of a facet.
    let valuesOf (setup: Setup) (f: int) (c: int) (coefficient: Field) (points: Point[]) : float[] =
        let values, what =
            setup.Values(f, c, coefficient, points),
            (if setup.Physics.IsElastic then "spring's stiffness" else "convection coefficient")

        if Array.min values < 0.0 then
            Code.InvalidValue.At(setup.NameOf(setup.EntryAt(f, c))).Fail
                $"The {what} is {Show.number (Array.min values)} near {points[0]}; it must be positive or zero."

        values

    /// The same at the points of a facet's rule, with their weights.
    let coefficientAt (setup: Setup) (f: int) (c: int) (rule: FacetRule) : float[] =
        match coefficientsOf (setup.Condition(f, c)) with
        | [] -> Array.zeroCreate rule.Points.Length
        | coefficient :: _ -> setup.Weighted(rule.Points, valuesOf setup f c coefficient rule.Points)

    let isAlongNormal (setup: Setup) (f: int) : bool =
        match setup.Condition(f, 0) with
        | ComponentCondition.Spring(_, alongNormal) -> alongNormal
        | _ -> false

    let private matrixOn (setup: Setup) (f: int) (rule: FacetRule) : Mat =
        let c, nodes = setup.Components, rule.Shapes.Cols
        let matrix, isNormal = Mat(nodes * c, nodes * c), isAlongNormal setup f

        for a in 0 .. c - 1 do
            let values = coefficientAt setup f a rule

            for b in (if isNormal then [ 0 .. c - 1 ] else [ a ]) do
                let mass =
                    rule.Mass(
                        if isNormal then
                            Array.map2 (fun k (n: Point) -> k * n[a] * n[b]) values rule.Normals
                        else
                            values
                    )

                for i in 0 .. nodes - 1 do
                    for j in 0 .. nodes - 1 do
                        matrix[i * c + a, j * c + b] <- mass[i, j]

        matrix

    /// Those whose coefficient is not zero, ascending; and then the terms of contacts.
    let facets (work: Work) (model: DiscreteModel) : ConvectiveFacet[] =
        let setup = model.Setup

        let chosen =
            setup.FacetsWithConditions
            |> Array.filter model.OwnsFacet
            |> Array.filter (setup.Conditions >> Array.exists (coefficientsOf >> List.isEmpty >> not))

        let ruleOn, _ =
            FacetPanels.rules work setup (coefficientsOf >> List.filter (Field.constant >> Option.isNone)) chosen

        [| for f in chosen do
               let matrix = matrixOn setup f (ruleOn f)
               if Array.exists ((<>) 0.0) matrix.Data then { Facet = f; Dofs = model.DofsOn f; Matrix = matrix }

           let sides, terms = JointTerms.ofModel work model

           for term in terms do
               { Facet = sides[fst term.Sides].Facet; Dofs = term.Dofs; Matrix = term.Matrix } |]

    let areEqual (a: ConvectiveFacet[]) (b: ConvectiveFacet[]) : bool =
        a.Length = b.Length
        && Array.forall2 (fun (p: ConvectiveFacet) q -> p.Facet = q.Facet && p.Matrix.Data = q.Matrix.Data) a b
