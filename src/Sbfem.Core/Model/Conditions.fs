namespace Sbfem.Core.Model

open System.Collections.Generic
open Sbfem.Core
open Sbfem.Core.Meshes

/// The boundary conditions of a problem, facet by facet.
[<NoEquality; NoComparison>]
type internal Conditions =
    {
        /// The condition for each set of facets and each component.
        OfSets: ComponentCondition[][]
        /// A condition set lists the entry that governs each component, or -1.
        Sets: int[][]
        /// For each set, the entry whose radiation adds to its condition, or -1. It is empty if nothing radiates.
        Radiators: int[]
        /// Each facet's set, or -1.
        ConditionSetOf: int[]
        /// The set of periodic facets, or -1.
        PeriodicSet: int
        /// The facets of the problem's mesh that lie on top of another: the two faces of a crack.
        CrackFaces: HashSet<int>
        /// Where each point entry acts.
        Spots: Spots[]
        /// The facets that may press on each other; and for each facet of the mesh, the one that it lies on among those.
        Touching: (Touching * int[]) option
        Warnings: Diagnostic list
    }

module internal Conditions =
    /// The axis of a body of revolution is no boundary, so an entry passes over it. One that selects nothing else may
    /// only say what holds there anyway.
    let private offAxis (problem: Problem) (conditions: ComponentCondition[]) (facets: int[]) : int[] =
        let isImplied (c: int) (condition: ComponentCondition) =
            match condition with
            | ComponentCondition.Held field -> c = 0 && problem.Physics.IsElastic && Field.isZero field
            | ComponentCondition.Load field
            | ComponentCondition.Sliding field -> Field.isZero field
            | _ -> condition.IsFree

        match
            (if problem.IsAxisymmetric then
                 facets |> Array.filter (Revolution.isOnAxis problem.Mesh >> not)
             else
                 facets)
        with
        | left when problem.Mesh.Whole.All(left.Length = 0) && not (Array.mapi isImplied conditions |> Array.forall id) ->
            Code.EmptySelection.Fail
                "It selects only the axis, which lies inside the body and needs no condition. Remove it, or select a surface."
        | left -> left

    /// Joined sides are no boundary either.
    let private offSeams (whole: Whole) (joined: HashSet<int>) (facets: int[]) : int[] =
        match facets |> Array.filter (joined.Contains >> not) with
        | left when whole.All(left.Length = 0) ->
            Code.EmptySelection.Fail
                "It selects only periodic sides, which are joined to each other and take no condition. Remove it, or make the problem periodic along other axes."
        | left -> left

    /// For a sliding support at rest on a facet that is normal to an axis, that axis; else -1.
    let private heldAxis (mesh: Mesh) (condition: ComponentCondition) (f: int) : int =
        match condition with
        | ComponentCondition.Sliding field when Field.isZero field ->
            let loop, width = mesh.Loops.Copy f, (mesh.Facet f).Width

            // A flat facet may have curved edges.
            let isLevel (axis: int) =
                Array.append (loop |> Array.map (fun v -> mesh.Points[v] - mesh.Points[loop[0]])) (mesh.Facet f).Bulges
                |> Array.forall (fun step -> abs step[axis] <= 1e-9 * width + mesh.Extent.Noise)

            defaultArg (List.tryFind isLevel [ 0 .. mesh.Dim - 1 ]) -1
        | _ -> -1

    let private coinciding (mesh: Mesh) (facets: int[]) : HashSet<int> =
        let first, faces = LongMap 64, HashSet<int>()
        let bits (p: Point) = Hash.mix (System.BitConverter.DoubleToInt64Bits(CuttingUp.rank p))

        for f in facets do
            let facet = mesh.Facet f
            let box = Facet.box facet
            let other = first.GetOrAdd(bits box.Min + 3L * bits box.Max + 5L * bits facet.A + 7L * bits facet.B, f)
            if other <> f then faces.UnionWith [| f; other |]

        faces

    /// Refinement cuts the two faces of a crack differently, so they are sought where they stem from.
    let private crackFaces (mesh: Mesh) (facets: int[]) : HashSet<int> =
        match mesh.Lineage with
        | None -> coinciding mesh facets
        | Some { Root = root; RootFacets = origin } ->
            let found =
                coinciding root (facets |> Array.map (Array.get origin) |> Array.filter ((<=) 0) |> Array.distinct)

            HashSet(facets |> Array.filter (fun f -> found.Contains origin[f]))

    /// Loads of one kind and one case replace each other. None for a condition that adds to no other.
    let private kindOf (entries: Boundary[]) (i: int) : (string * string) option =
        match entries[i].Condition with
        | _ when entries[i].Rigid.IsSome -> Some $"rigid {i}"
        | BoundaryCondition.Traction _ -> Some "traction"
        | BoundaryCondition.Pressure _ -> Some "pressure"
        | BoundaryCondition.Bearing _ -> Some "bearing"
        | BoundaryCondition.Resultant([], _) -> Some "moment"
        | BoundaryCondition.Resultant _
        | BoundaryCondition.Force _ -> Some "force"
        | BoundaryCondition.Flux _
        | BoundaryCondition.Power _ -> Some "flux"
        | _ -> None
        |> Option.map (fun kind -> kind, entries[i].Case)

    /// An entry's conditions and facets, and a warning if some facets cannot take it.
    let private lay
        (problem: Problem)
        (joined: HashSet<int>)
        (name: string)
        (entry: Boundary)
        : ComponentCondition[] * int[] * Diagnostic option =
        let mesh = problem.Mesh
        let conditions = BoundaryEntry.byComponent problem.Physics mesh.Dim entry.Condition
        BoundaryEntry.requireTotals problem entry
        Option.iter (fun _ -> BoundaryEntry.requireRadiation problem conditions) entry.Radiation
        Option.iter (BoundaryEntry.requireRigid problem entry) entry.Rigid
        let select = if conditions |> Array.exists _.IsHeld then Selection.heldFacets else Selection.facets

        match entry.Facets with
        | Selection.Groups names when not (conditions |> Array.exists _.IsHeld || mesh.Naming.ThinSets.IsEmpty) ->
            for name in List.collect (Groups.spellings (List.ofSeq mesh.Naming.ThinSets)) names do
                Code.InvalidValue.Fail
                    $"The node set {Show.quoted name} has all nodes of a part that is one cell thick. It may mean the two faces of that part, or its rim too. Add a condition, with \"where\", that picks the facets; or give a surface in place of the set."
        | _ -> ()

        let facets = offAxis problem conditions (offSeams mesh.Whole joined (select mesh entry.Facets))

        match Array.partition mesh.IsBoundary facets with
        | outer, inner when
            (conditions[0].IsPressure
             || conditions[0].IsUnbounded
             || conditions[0].IsSliding
             || conditions[0].IsPushed
             || entry.Radiation.IsSome)
            && mesh.Whole.Any(inner.Length > 0)
            ->
            if mesh.Whole.All(outer.Length = 0) then
                Code.EmptySelection.Fail
                    "It selects facets inside the body, which have no outward side. Select boundary facets."

            let count = mesh.Whole.Count (Array.filter mesh.OwnsFacet inner).Length

            conditions,
            outer,
            Array.tryHead inner
            |> Option.map (fun f ->
                Code.NoEffect.At(name).Warn
                    $"""It has no effect on {Show.plural (int count) "facet"} inside the body, as at {mesh.Facet(f).Middle.At.Show mesh.Dim}, for want of an outward side. Leave those out of the group, or give them a traction.""")
        | _ -> conditions, facets, None

    /// Warnings where a mesh that Sbfem made is not what the problem needs.
    let private unfitted (problem: Problem) : Diagnostic list =
        let mesh, naming = problem.Mesh, problem.Mesh.Naming

        [ if
              mesh.Bulges.Length > 0
              && naming.CadOrder |> Option.exists (fun order -> order < min problem.Order (Limits.order 3))
          then
              Code.CoarseGeometry.Warn
                  $"The mesh follows the CAD model to degree {naming.CadOrder.Value}, which limits the accuracy at order {problem.Order}. Import the model for that order."

          if mesh.Dim = 3 && naming.IsMade then
              for entry, boundary in List.indexed problem.Boundaries do
                  match ConditionChanges.insideFacets mesh boundary.Facets with
                  | Some at ->
                      Code.ChangesWithinCells.At(problem.BoundaryName entry).Warn
                          $"Its condition changes within facets, as at {at.Show mesh.Dim}, and each of them goes by its centre. Give that area a shape or a face of its own, or use smaller cells there."
                  | None -> () ]

    let resolve (problem: Problem) : Conditions =
        let mesh, entries = problem.Mesh, Array.ofList problem.Boundaries
        let nameOf (entry: int) = problem.BoundaryName entry

        let seams = Periodicity.seams problem
        let joined = HashSet(Seams.facetsOf seams)

        let conditions, selected, notes =
            entries
            |> Array.mapi (fun i entry -> Fail.within (nameOf i) (fun () -> lay problem joined (nameOf i) entry))
            |> Array.unzip3

        let sets, ofSets, conditionSetOf =
            ResizeArray<int[]>(), ResizeArray<ComponentCondition[]>(), Array.create mesh.FacetCount -1

        // For each set and component, all entries that act there.
        let stacks, radiators = ResizeArray<int list[]>(), ResizeArray<int>()

        for entry in 0 .. entries.Length - 1 do
            let becomes, own = Dictionary<struct (int * int), int>(), conditions[entry]

            // An entry of a case that does not act keeps its place as a load of zero, so that the cases share their sets.
            // Where that would replace a support, it is left out.
            let isLeftOut (f: int) =
                not entries[entry].Condition.IsLoad
                || entries[entry].Rigid |> Option.exists _.IsHeld
                || (conditionSetOf[f] >= 0
                    && ofSets[conditionSetOf[f]] |> Array.exists (fun own -> not (own.IsFree || own.IsGiven)))

            if (problem.FactorOf entries[entry].Case).IsNone then
                selected[entry] <- Array.filter (isLeftOut >> not) selected[entry]

            for f in selected[entry] do
                let before, axis = conditionSetOf[f], heldAxis mesh own[0] f

                if becomes.TryAdd(struct (before, axis), sets.Count) then
                    let isWhole (condition: ComponentCondition) =
                        match condition with
                        | ComponentCondition.Spring(_, alongNormal) -> alongNormal
                        | _ -> condition.IsSliding || condition.IsPushed

                    // Radiation and other fluxes add up in either order. A flux of zero insulates.
                    let isInsulated = BoundaryEntry.hasNoFlux entries[entry]
                    let radiates = entries[entry].Radiation.IsSome && (problem.FactorOf entries[entry].Case).IsSome

                    let isAdded =
                        isInsulated && entries[entry].Radiation.IsSome && before >= 0 && ofSets[before].[0].IsApplied

                    let keepsRadiation =
                        before >= 0
                        && own[0].IsApplied
                        && (not isInsulated || (problem.FactorOf entries[entry].Case).IsNone)

                    radiators.Add(
                        if radiates then entry
                        elif keepsRadiation then radiators[before]
                        else -1
                    )

                    let governing (c: int) (condition: ComponentCondition) =
                        if isAdded then
                            sets[before][c], ofSets[before][c]
                        elif axis >= 0 then
                            (if c = axis then
                                 entry, ComponentCondition.Held(Field.Constant 0.0)
                             else
                                 -1, ComponentCondition.Free)
                        elif not condition.IsFree then
                            entry, condition
                        elif before < 0 || ofSets[before].[c].IsUnbounded then
                            -1, ComponentCondition.Free
                        elif isWhole ofSets[before].[c] then
                            Code.ConflictingConditions.At(nameOf entry).Fail
                                $"It prescribes some components on facets that {nameOf sets[before].[c]} supports along their normal, as at {mesh.Facet(f).Middle.At.Show mesh.Dim}. Keep one of the two there."
                        else
                            sets[before][c], ofSets[before][c]

                    let entryNumbers, given = Array.unzip (Array.mapi governing own)
                    sets.Add entryNumbers

                    let stackOf (c: int) (top: int) =
                        let below = if before < 0 then [] else stacks[before][c]

                        let addsTo (other: int) =
                            Option.map2 (<>) (kindOf entries other) (kindOf entries entry) = Some true

                        if top = entry then List.filter addsTo below @ [ entry ]
                        elif top < 0 then []
                        else below

                    stacks.Add(Array.mapi stackOf entryNumbers)
                    ofSets.Add given

                conditionSetOf[f] <- becomes[struct (before, axis)]

        let acts (entry: int) (c: int) (f: int) = List.contains entry (stacks[conditionSetOf[f]][c])

        let loads =
            entries
            |> Array.mapi (fun i entry ->
                Fail.within (nameOf i) (fun () ->
                    BoundaryEntry.spread problem entry conditions[i] (fun c -> Array.filter (acts i c) selected[i])))

        for set in 0 .. sets.Count - 1 do
            for c in Indices.where problem.Physics.Components (fun c -> ofSets[set].[c].IsGiven) do
                ofSets[set][c] <-
                    match
                        [ for entry in stacks[set][c] do
                              for part in loads[entry][c] do
                                  entry, part

                              if entries[entry].Rigid |> Option.exists (fun face -> not (face.Loose.Contains c)) then
                                  entry, ComponentCondition.Rigid ]
                    with
                    | [ _, only ] -> only
                    | parts -> ComponentCondition.Several parts

        let isOverridden (entry: int) =
            (entries[entry].Case <> "" || entries[entry..] |> Array.forall (fun own -> own.Case = ""))
            && (problem.FactorOf entries[entry].Case).IsSome
            && mesh.Whole.Any(selected[entry].Length > 0)
            && mesh.Whole.All(
                selected[entry]
                |> Array.forall (fun f ->
                    stacks[conditionSetOf[f]] |> Array.forall (List.contains entry >> not)
                    && radiators[conditionSetOf[f]] <> entry)
            )

        // Giving a prescribed or ambient value again, in the same words, is how a load case changes it.
        let isRestated (entry: int) =
            not (conditions[entry] |> Array.exists _.IsGiven)
            && seq { entry + 1 .. entries.Length - 1 }
               |> Seq.exists (fun later ->
                   nameOf later = nameOf entry && mesh.Whole.All((selected[later] = selected[entry])))

        let hasSeams = problem.Periodic.Count > 0 && mesh.Whole.Any(joined.Count > 0)

        if hasSeams then
            joined |> Seq.iter (fun f -> conditionSetOf[f] <- sets.Count)
            sets.Add(Array.create problem.Physics.Components -1)
            ofSets.Add(Array.create problem.Physics.Components ComponentCondition.Periodic)

        { OfSets = ofSets.ToArray()
          PeriodicSet = if hasSeams then sets.Count - 1 else -1
          Sets = sets.ToArray()
          Radiators = if radiators.Exists((<=) 0) then radiators.ToArray() else [||]
          ConditionSetOf = conditionSetOf
          Spots = Sites.resolve problem
          Touching = None
          CrackFaces =
            crackFaces
                mesh
                (if mesh.Dim = 2 then
                     mesh.BoundaryFacets()
                 else
                     Indices.where mesh.FacetCount (fun f -> conditionSetOf[f] >= 0 && not (joined.Contains f)))
          Warnings =
            [ yield! Array.choose id notes
              for entry in 0 .. entries.Length - 1 do
                  for note in Selection.ambiguities mesh GroupKind.Facets entries[entry].Facets do
                      Code.AmbiguousName.At(nameOf entry).Warn note
              for entry in 0 .. (if mesh.Dim = 2 then entries.Length - 1 else -1) do
                  let centres = selected[entry] |> Seq.map (fun f -> mesh.Facet(f).Middle.At)

                  for field in List.truncate 1 (conditions[entry][0]).VaryingFields do
                      yield! Option.toList (Field.outOfPlane (nameOf entry) field centres)
              yield! unfitted problem
              if entries.Length > 0 then yield! Periodicity.warnings problem seams
              for entry in Indices.where entries.Length (fun i -> isOverridden i && not (isRestated i)) do
                  Code.Overridden.At(nameOf entry).Warn
                      "Later entries override it on every facet, so it has no effect. Conditions on a facet replace each other; only mechanical loads of different kinds add up." ] }
