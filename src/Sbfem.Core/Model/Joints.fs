namespace Sbfem.Core.Model

open System.Collections.Generic
open Sbfem.Core
open Sbfem.Core.Meshes

/// Finds the facets of contacts, at which the mesh is cut open.
module internal Joints =
    let private facetsOf (problem: Problem) (conditions: Conditions) (contact: Contact) : (int * bool)[] =
        let mesh = problem.Mesh
        mesh.RequireWhole "A contact"

        if problem.Physics.IsElastic then
            Code.WrongPhysics.Fail "A resistance belongs to diffusion. Remove it; parts that touch are bonded."

        if not (contact.Resistance > 0.0 && contact.Resistance < infinity) then
            Code.InvalidValue.Fail "A resistance must be positive and finite. For a perfect joint, remove the contact."

        let first, second =
            HashSet(Selection.cells mesh (fst contact.Between)), HashSet(Selection.cells mesh (snd contact.Between))

        if first.Overlaps second then
            Code.ConflictingConditions.Fail "Its two parts have cells in common. Name two that only touch."

        let found =
            [| for f in Indices.where mesh.FacetCount (mesh.IsBoundary >> not) do
                   let a, b = mesh.Sides[2 * f], mesh.Sides[2 * f + 1]

                   if (first.Contains a && second.Contains b) || (first.Contains b && second.Contains a) then
                       f, first.Contains a |]

        if found.Length = 0 then
            Code.EmptySelection.Fail
                "Its two parts share no facet. Let them touch; in a mesh file, merge their points with merge = true."

        for f, _ in found |> Array.filter (fun (f, _) -> conditions.ConditionSetOf[f] >= 0) do
            Code.ConflictingConditions.Fail
                $"A boundary condition acts on the joint too, as at {mesh.Facet(f).Middle.At.Show mesh.Dim}, and it is not clear on which side. Give that as a source in one part."

        found

    /// The mesh cut open along the contacts, and the conditions with a set for each side of each. The last contact counts.
    let cut (problem: Problem) (conditions: Conditions) : Edited * Conditions =
        let all =
            [| for i, contact in List.rev (List.indexed problem.Contacts) do
                   for f, isFirst in Fail.within (problem.ContactName i) (fun () -> facetsOf problem conditions contact) ->
                       f, i, isFirst |]
            |> Array.distinctBy (fun (f, _, _) -> f)

        let edited = Editing.cut problem.Mesh (all |> Array.map (fun (f, _, _) -> f))
        let sets = edited.FacetOrigin |> Array.map (Array.get conditions.ConditionSetOf)
        let setOf (contact: int) (isFirst: bool) = conditions.Sets.Length + 2 * contact + (if isFirst then 0 else 1)

        for k, (f, contact, isFirst) in Array.indexed all do
            sets[f] <- setOf contact isFirst
            sets[problem.Mesh.FacetCount + k] <- setOf contact (not isFirst)

        let sides =
            Array.init (2 * problem.Contacts.Length) (fun i -> [| ComponentCondition.Joined(i / 2, i % 2 = 0) |])

        edited,
        { conditions with
            ConditionSetOf = sets
            Sets = Array.append conditions.Sets (sides |> Array.map (fun _ -> [| -1 |]))
            OfSets = Array.append conditions.OfSets sides }
