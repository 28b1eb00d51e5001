namespace Sbfem.Core

open System.Collections.Generic

/// What a boundary condition does to one component.
[<NoEquality; NoComparison; RequireQualifiedAccess>]
type internal ComponentCondition =
    | Free
    /// A prescribed value (Dirichlet).
    | Held of Field
    /// A flux or a traction (Neumann).
    | Load of Field
    /// The component of a pressure.
    | Pressure of Field
    | Convection of coefficient: Field * ambient: Field
    | Unbounded

    /// Whether it is a flux, a force or convection.
    member condition.IsApplied: bool = condition.IsLoad || condition.IsPressure || condition.IsConvection

    /// Those of its fields that are not constant.
    member condition.VaryingFields: Field list =
        match condition with
        | Held field
        | Load field
        | Pressure field -> [ field ]
        | Convection(coefficient, ambient) -> [ coefficient; ambient ]
        | Free
        | Unbounded -> []
        |> List.filter (Field.constant >> Option.isNone)

/// The boundary conditions of a problem, facet by facet.
[<NoEquality; NoComparison>]
type internal Conditions =
    {
        /// For each entry and component.
        OfEntries: ComponentCondition[][]
        /// A condition set lists the entry that governs each component, or -1.
        Sets: int[][]
        /// Each facet's set, or -1.
        ConditionSetOf: int[]
        /// The facets of the problem's mesh that lie on top of another: the two faces of a crack.
        CrackFaces: HashSet<int>
        Warnings: string list
    }

module internal Conditions =
    let private byComponent (physics: Physics) (d: int) (condition: BoundaryCondition) : ComponentCondition[] =
        let each (count: int) = if count <> d then Fail.problem $"It needs {d} components, one for each axis."

        match condition, physics with
        | BoundaryCondition.Unbounded, _ -> Array.create physics.Components ComponentCondition.Unbounded
        | BoundaryCondition.Value value, Diffusion -> [| ComponentCondition.Held value |]
        | BoundaryCondition.Flux flux, Diffusion -> [| ComponentCondition.Load flux |]
        | BoundaryCondition.Convection(coefficient, ambient), Diffusion ->
            [| ComponentCondition.Convection(coefficient, ambient) |]
        | _, Diffusion ->
            Fail.problem
                "Displacements, traction and pressure belong to elasticity. Set the physics, or give a value, a flux or convection."
        | BoundaryCondition.Displacement parts, _ ->
            each parts.Length

            [| for part in parts ->
                   part |> Option.map ComponentCondition.Held |> Option.defaultValue ComponentCondition.Free |]
        | BoundaryCondition.Traction parts, _ ->
            each parts.Length
            [| for part in parts -> ComponentCondition.Load part |]
        | BoundaryCondition.Pressure pressure, _ -> Array.create d (ComponentCondition.Pressure pressure)
        | _ ->
            Fail.problem
                "A value, a flux and convection belong to diffusion. In elasticity give a displacement, a traction or a pressure."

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
        match Lineage.tryFind mesh with
        | None -> coinciding mesh facets
        | Some { Root = root; FacetOrigin = origin } ->
            let found =
                coinciding root (facets |> Array.map (Array.get origin) |> Array.filter ((<=) 0) |> Array.distinct)

            HashSet(facets |> Array.filter (fun f -> found.Contains origin[f]))

    /// An entry's conditions and facets, and a warning if some facets cannot take it.
    let private lay
        (problem: Definition)
        (name: string)
        (entry: Boundary)
        : ComponentCondition[] * int[] * string option =
        let mesh = problem.Mesh

        let conditions = byComponent problem.Physics mesh.Dim entry.Condition
        let select = if conditions |> Array.exists _.IsHeld then Selection.heldFacets else Selection.facets
        let facets = select mesh entry.Facets

        match Array.partition mesh.IsBoundary facets with
        | outer, inner when inner.Length > 0 && (conditions[0].IsPressure || conditions[0].IsUnbounded) ->
            if outer.Length = 0 then
                Fail.problem "It selects facets inside the body, which have no outward side. Select boundary facets."

            conditions,
            outer,
            Some
                $"""{name}: it has no effect on {Show.plural inner.Length "facet"} inside the body, as at {mesh.Facet(inner[0]).Middle.At.Show mesh.Dim}, for want of an outward side. Leave those out of the group, or give them a traction."""
        | _ -> conditions, facets, None

    /// Warnings where a mesh that Sbfem made is not what the problem needs.
    let private unfitted (problem: Definition) : string list =
        let mesh, naming = problem.Mesh, problem.Mesh.Naming

        [ if
              mesh.Bulges.Length > 0
              && naming.CadOrder |> Option.exists (fun order -> order < min problem.Order (Limits.order 3))
          then
              $"The mesh follows the CAD model to degree {naming.CadOrder.Value}, which limits the accuracy at order {problem.Order}. Import the model for that order."

          if mesh.Dim = 3 && naming.IsMade then
              for entry, boundary in Array.indexed problem.Boundaries do
                  match ConditionChanges.insideFacets mesh boundary.Facets with
                  | Some at ->
                      $"{problem.BoundaryName entry}: its condition changes within facets, as at {at.Show mesh.Dim}, and each of them goes by its centre. Give that area a shape or a face of its own, or use smaller cells there."
                  | None -> () ]

    let resolve (problem: Definition) : Conditions =
        let mesh, entries = problem.Mesh, problem.Boundaries
        let nameOf (entry: int) = problem.BoundaryName entry

        let conditions, selected, notes =
            entries
            |> Array.mapi (fun i entry -> Fail.within (nameOf i) (fun () -> lay problem (nameOf i) entry))
            |> Array.unzip3

        let sets, conditionSetOf = ResizeArray<int[]>(), Array.create mesh.FacetCount -1

        for entry in 0 .. entries.Length - 1 do
            let becomes = Dictionary<int, int>()

            for f in selected[entry] do
                if becomes.TryAdd(conditionSetOf[f], sets.Count) then
                    let kept (c: int) =
                        if conditionSetOf[f] < 0 || conditions[max 0 sets[conditionSetOf[f]].[c]].[c].IsUnbounded then
                            -1
                        else
                            sets[conditionSetOf[f]][c]

                    sets.Add(
                        conditions[entry] |> Array.mapi (fun c condition -> if condition.IsFree then kept c else entry)
                    )

                conditionSetOf[f] <- becomes[conditionSetOf[f]]

        let isOverridden (entry: int) =
            selected[entry] |> Array.forall (fun f -> not (Array.contains entry sets[conditionSetOf[f]]))

        // Giving a prescribed or ambient value again, in the same words, is how a load case changes it.
        let isRestated (entry: int) =
            not (conditions[entry] |> Array.exists (fun condition -> condition.IsLoad || condition.IsPressure))
            && seq { entry + 1 .. entries.Length - 1 }
               |> Seq.exists (fun later -> nameOf later = nameOf entry && selected[later] = selected[entry])

        { OfEntries = conditions
          Sets = sets.ToArray()
          ConditionSetOf = conditionSetOf
          CrackFaces =
            crackFaces
                mesh
                (if mesh.Dim = 2 then
                     mesh.BoundaryFacets()
                 else
                     Indices.where mesh.FacetCount (fun f -> conditionSetOf[f] >= 0))
          Warnings =
            [ yield! Array.choose id notes
              for entry in 0 .. entries.Length - 1 do
                  for note in Selection.ambiguities mesh GroupKind.Facets entries[entry].Facets do
                      $"{nameOf entry}: {note}"
              for entry in 0 .. (if mesh.Dim = 2 then entries.Length - 1 else -1) do
                  let centres = selected[entry] |> Seq.map (fun f -> mesh.Facet(f).Middle.At)

                  for field in List.truncate 1 (conditions[entry][0]).VaryingFields do
                      yield! Option.toList (Field.outOfPlane (nameOf entry) field centres)
              yield! unfitted problem
              for entry in Indices.where entries.Length (fun i -> isOverridden i && not (isRestated i)) do
                  $"{nameOf entry}: later entries override it on every facet, so it has no effect. Conditions on a facet replace each other, and do not add up." ] }
