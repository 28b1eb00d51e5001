namespace Sbfem.Core.Solving

open Sbfem.Core
open Sbfem.Core.Numerics
open Sbfem.Core.Meshes
open Sbfem.Core.Model

/// A facet of an element on one side of a contact.
[<NoEquality; NoComparison>]
type internal JointSide =
    {
        /// The facet of the setup's mesh that it is, or lies on.
        Facet: int
        Corners: Point[]
        Dofs: int[]
        /// The function of each of those unknowns at a point.
        ShapesAt: Point -> float[]
    }

/// Where two sides of a contact overlap.
[<NoEquality; NoComparison>]
type internal JointTerm =
    {
        Contact: int
        /// The places of the two among all sides.
        Sides: int * int
        Area: float
        Dofs: int[]
        /// ∫ [u] [v] / resistance, where [u] is the first side's value less the second's.
        Matrix: Mat
        /// ∫ [u] / resistance, for each unknown.
        Flux: float[]
    }

/// The part of contacts that belongs to the stiffness.
module internal JointTerms =
    let private termOf
        (setup: Setup)
        (sides: JointSide[])
        (contact: int)
        (i: int, j: int, rule: (Point * float)[])
        : JointTerm =
        // The two sides share their unknowns where a contact ends inside the body.
        let both = Array.append sides[i].Dofs sides[j].Dofs
        let dofs = Array.distinct both
        let columns = both |> Array.map (fun dof -> System.Array.IndexOf(dofs, dof))
        let jumps, weighted = Mat(rule.Length, dofs.Length), Mat(rule.Length, dofs.Length)
        let matrix, flux = Mat(dofs.Length, dofs.Length), Array.zeroCreate dofs.Length

        for q, (at, area) in Array.indexed rule do
            let weight = area * setup.Weight at / setup.Problem.Contacts[contact].Resistance

            for column, value in
                Array.zip columns (Array.append (sides[i].ShapesAt at) (Array.map (~-) (sides[j].ShapesAt at))) do
                jumps.Add(q, column, value)
                weighted.Add(q, column, weight * value)
                flux[column] <- flux[column] + weight * value

        Dense.addInner 1.0 weighted jumps matrix

        { Contact = contact
          Sides = i, j
          Area = rule |> Array.sumBy (fun (at, area) -> area * setup.Weight at)
          Dofs = dofs
          Matrix = matrix
          Flux = flux }

    /// For sides whose functions have at most some degree.
    let find (work: Work) (setup: Setup) (degree: int) (sides: JointSide[]) : JointTerm[] =
        let ofFacet (origin: int, own: int[]) =
            let roleOf (i: int) =
                match setup.Condition(sides[i].Facet, 0) with
                | ComponentCondition.Joined(contact, isFirst) -> contact, isFirst
                | _ -> invalidOp "The facet lies on no contact."

            let first, second = own |> Array.partition (roleOf >> snd)
            let whole, corners = setup.Problem.Mesh.Facet origin, Array.map (fun i -> sides[i].Corners)

            Mortar.rules
                whole
                (if whole.Corners = 2 then degree + 2 else 2 * degree + 1)
                (corners first, corners second)
            |> Array.map (fun (i, j, rule) -> termOf setup sides (fst (roleOf own[0])) (first[i], second[j], rule))

        Bulk.map work (Array.init sides.Length id |> Array.groupBy (fun i -> setup.OriginOf sides[i].Facet)) ofFacet
        |> Array.concat

    /// The sides on S-elements, and their terms.
    let ofModel (work: Work) (model: DiscreteModel) : JointSide[] * JointTerm[] =
        let setup = model.Setup

        let sideOf (f: int) =
            let facet = model.Mesh.Facet f

            { Facet = f
              Corners = Array.init facet.Corners facet.Corner
              Dofs = model.DofsOn f
              ShapesAt = Mortar.placeIn facet >> model.Space.Reference(facet.Corners).Evaluate >> Array.map _.X }

        if setup.Problem.Contacts.IsEmpty || setup.Physics.IsElastic then
            [||], [||]
        else
            let sides =
                setup.FacetsWithConditions |> Array.filter (fun f -> setup.Condition(f, 0).IsJoined) |> Array.map sideOf

            sides, find work setup model.Space.Order sides

    /// The area of a contact, and the flux from its first part into its second.
    let through (setup: Setup) (terms: JointTerm[]) (values: float[]) (contact: int) : float * float =
        let own = terms |> Array.filter (fun term -> term.Contact = contact)

        let fluxOf (term: JointTerm) =
            Array.fold2 (fun sum dof part -> sum + part * values[dof]) 0.0 term.Dofs term.Flux

        setup.Breadth * Array.sumBy _.Area own, setup.Breadth * Array.sumBy fluxOf own
