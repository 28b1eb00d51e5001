namespace Sbfem.Core.Model

open System.Collections.Generic
open Sbfem.Core
open Sbfem.Core.Meshes

/// Finds the facets of contacts, at which the mesh is cut open.
module internal Joints =
    let private requireFitting (problem: Problem) (contact: Contact) : unit =
        problem.Mesh.RequireWhole "A contact"

        if problem.Physics.IsElastic then
            if contact.Resistance <> 0.0 then
                Code.WrongPhysics.Fail
                    "A resistance belongs to diffusion. Remove it; the parts may then part and slide."

            if not (System.Double.IsFinite(contact.Overlap + contact.Compliance) && contact.Compliance >= 0.0) then
                Code.InvalidValue.Fail "An overlap and a compliance must be finite, and a compliance not negative."
        elif contact.Overlap <> 0.0 then
            Code.WrongPhysics.Fail "An overlap belongs to elasticity. Set the physics to that, or give a resistance."
        elif not (contact.Resistance > 0.0 && contact.Resistance < infinity) then
            Code.InvalidValue.Fail "A resistance must be positive and finite. For a perfect joint, remove the contact."

    /// The cells of the two parts.
    let private partsOf (mesh: Mesh) (contact: Contact) : HashSet<int> * HashSet<int> =
        let first, second =
            HashSet(Selection.cells mesh (fst contact.Between)), HashSet(Selection.cells mesh (snd contact.Between))

        if first.Overlaps second then
            Code.ConflictingConditions.Fail "Its two parts have cells in common. Name two that only touch."

        first, second

    let private facetsOf
        (problem: Problem)
        (conditions: Conditions)
        (first: HashSet<int>, second: HashSet<int>)
        : (int * bool)[] =
        let mesh = problem.Mesh

        let found =
            [| for f in Indices.where mesh.FacetCount (mesh.IsBoundary >> not) do
                   let a, b = mesh.Sides[2 * f], mesh.Sides[2 * f + 1]

                   if (first.Contains a && second.Contains b) || (first.Contains b && second.Contains a) then
                       f, first.Contains a |]

        if
            found.Length > 0
            && problem.Physics.IsElastic
            && problem.Contacts |> List.forall (fun own -> own.Overlap = 0.0)
            && mesh.Notes |> List.exists (fun note -> note.Code = Code.SolidsOverlap)
        then
            Code.ConflictingConditions.Fail
                "Solids of the model overlap, and were trimmed to touch, so a press fit would have no pressure. Give the interference along the normal as overlap, or mend the model."

        if found.Length = 0 && not problem.Physics.IsElastic then
            Code.EmptySelection.Fail
                "Its two parts share no facet. Let them touch; in a mesh file, merge their points with merge = true."

        for f, _ in found |> Array.filter (fun (f, _) -> conditions.ConditionSetOf[f] >= 0) do
            Code.ConflictingConditions.Fail
                $"A boundary condition acts on the joint too, as at {mesh.Facet(f).Middle.At.Show mesh.Dim}, and it is not clear on which side. Leave those facets out of the condition."

        found

    let private boundaryWithout (isBarred: ComponentCondition -> bool) (mesh: Mesh) (conditions: Conditions) : int[] =
        mesh.BoundaryFacets()
        |> Array.filter (fun f ->
            conditions.ConditionSetOf[f] < 0
            || not (Array.exists isBarred conditions.OfSets[conditions.ConditionSetOf[f]]))

    /// The facets on which a contact may lie.
    let private exposed (mesh: Mesh) (conditions: Conditions) : int[] =
        boundaryWithout (fun own -> own.IsUnbounded || own.IsPeriodic || own.IsPushed) mesh conditions

    /// The facets that would close if they were the faces of a crack: those with nothing but loads and springs.
    let onCracks (mesh: Mesh) (conditions: Conditions) : int[] =
        boundaryWithout (fun own -> not (own.IsFree || own.IsApplied) || own.HasRigid) mesh conditions

    /// Pairs the facets of a mesh that is cut open.
    let private touching
        (work: Work)
        (problem: Problem)
        (parts: (HashSet<int> * HashSet<int>)[])
        (mesh: Mesh, conditions: Conditions)
        : Touching =
        let facets = exposed mesh conditions

        let ofContact (contact: int) (first: HashSet<int>, second: HashSet<int>) =
            match Touching.ofParts work mesh (contact, facets) (first.Contains, second.Contains) with
            | [||], _ ->
                Code.EmptySelection.At(problem.ContactName contact).Fail
                    "Its two parts face each other nowhere within a tenth of their size. Displacements are taken to be small, so move them together."
            | found -> found

        let pairs, gaps = Array.unzip (Array.mapi ofContact parts)
        // Of two contacts on the same facets, the later counts.
        let ofContacts =
            Array.concat pairs
            |> Array.rev
            |> Array.distinctBy (fun pair -> Hash.pair pair.Slave pair.Master)
            |> Array.rev

        let free =
            if problem.Closure.IsAlways then
                Array.except
                    (ofContacts |> Seq.collect (fun pair -> [ pair.Slave; pair.Master ]))
                    (onCracks mesh conditions)
            else
                [||]

        let ofCracks =
            [| for f, g, isCoincident in Touching.crackFaces work mesh free ->
                   { Contact = -1; Slave = f; Master = g; IsCoincident = isCoincident; IsFirst = true } |]

        let mirrored =
            free
            |> Array.filter (fun f -> mesh.Naming.Cracks |> List.exists (fst >> (=) mesh.Tags[f]))
            |> Array.except (ofCracks |> Seq.collect (fun pair -> [ pair.Slave; pair.Master ]))

        let isOnFloor (f: int) =
            match Array.tryItem conditions.ConditionSetOf[f] conditions.OfSets |> Option.map Array.head with
            | Some(ComponentCondition.Pushed obstacle) -> obstacle.IsPlane
            | _ -> false

        Touching.create
            mesh
            (Array.append ofContacts ofCracks, gaps)
            (mirrored, Indices.where mesh.FacetCount isOnFloor)

    /// The mesh cut open along the contacts, and the conditions with a set for each side of each. The last contact counts.
    let cut (work: Work) (problem: Problem) (conditions: Conditions) : Edited * Conditions =
        let parts, facets =
            Array.ofList problem.Contacts
            |> Array.mapi (fun i contact ->
                Fail.within (problem.ContactName i) (fun () ->
                    requireFitting problem contact
                    let own = partsOf problem.Mesh contact
                    own, [| for f, isFirst in facetsOf problem conditions own -> f, i, isFirst |]))
            |> Array.unzip

        let all = Array.concat (Array.rev facets) |> Array.distinctBy (fun (f, _, _) -> f)
        let edited = Editing.cut problem.Mesh (all |> Array.map (fun (f, _, _) -> f))
        let sets = edited.FacetOrigin |> Array.map (Array.get conditions.ConditionSetOf)
        let setOf (contact: int) (isFirst: bool) = conditions.Sets.Length + 2 * contact + (if isFirst then 0 else 1)

        for k, (f, contact, isFirst) in Array.indexed all do
            sets[f] <- setOf contact isFirst
            sets[problem.Mesh.FacetCount + k] <- setOf contact (not isFirst)

        let sides =
            Array.init (2 * problem.Contacts.Length) (fun i ->
                Array.create problem.Physics.Components (ComponentCondition.Joined(i / 2, i % 2 = 0)))

        let joined =
            { conditions with
                ConditionSetOf = sets
                Sets = Array.append conditions.Sets (sides |> Array.map (Array.map (fun _ -> -1)))
                OfSets = Array.append conditions.OfSets sides }

        edited,
        if problem.HasContact then
            { joined with
                Touching = Some(touching work problem parts (edited.Mesh, joined), [| 0 .. sets.Length - 1 |]) }
        else
            joined
