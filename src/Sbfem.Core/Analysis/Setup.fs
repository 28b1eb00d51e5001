namespace Sbfem.Core

open System.Collections.Generic

/// What a boundary condition does to one component.
[<NoEquality; NoComparison; RequireQualifiedAccess>]
type internal Demand =
    | Nothing
    | Held of Field
    | Load of Field
    /// The component of a pressure.
    | Push of Field
    | Convection of Field * Field
    | Unbounded

/// A problem checked and laid onto its mesh.
[<Sealed>]
type internal Setup(problem: Problem) =
    let mesh, entries = problem.Mesh, Array.ofList problem.Boundaries
    let d, components = mesh.Dim, Medium.components problem.Physics mesh.Dim
    let nameOf (entry: int) = Problem.nameOf entries[entry].Name "boundary" entry

    do
        Limits.requireOrder d problem.Order
        LocalCell.requireValid problem.Space

        if problem.Physics <> Diffusion && (problem.Physics = Elasticity) <> (d = 3) then
            Fail.problem (
                if d = 3 then
                    "The mesh is 3D, so the physics must be elasticity."
                else
                    "The mesh is 2D, so the physics must be plane-stress or plane-strain."
            )

    let materials = Materials.resolve problem

    let demandsOf (condition: BoundaryCondition) : Demand[] =
        let each (count: int) = if count <> d then Fail.problem $"It needs {d} components, one for each axis."

        match condition, problem.Physics with
        | BoundaryCondition.Unbounded, _ -> Array.create components Demand.Unbounded
        | BoundaryCondition.Value value, Diffusion -> [| Demand.Held value |]
        | BoundaryCondition.Flux flux, Diffusion -> [| Demand.Load flux |]
        | BoundaryCondition.Convection(coefficient, ambient), Diffusion -> [| Demand.Convection(coefficient, ambient) |]
        | _, Diffusion ->
            Fail.problem
                "Displacements, traction and pressure belong to elasticity. Set the physics, or give a value, a flux or convection."
        | BoundaryCondition.Displacement parts, _ ->
            each parts.Length
            [| for part in parts -> Option.fold (fun _ -> Demand.Held) Demand.Nothing part |]
        | BoundaryCondition.Traction parts, _ ->
            each parts.Length
            [| for part in parts -> Demand.Load part |]
        | BoundaryCondition.Pressure pressure, _ -> Array.create d (Demand.Push pressure)
        | _ ->
            Fail.problem
                "value, flux and convection belong to diffusion. In elasticity give a displacement, a traction or a pressure."

    let demands, selected =
        entries
        |> Array.mapi (fun i entry ->
            Fail.within (nameOf i) (fun () ->
                let own, facets = demandsOf entry.Condition, Selection.facets mesh entry.Facets

                if (own[0].IsPush || own[0].IsUnbounded) && not (Array.forall mesh.IsBoundary facets) then
                    Fail.problem
                        "It selects facets inside the body, which have no outward side. Select boundary facets."

                own, facets))
        |> Array.unzip

    /// A rule lists the entry that governs each component, or -1.
    let rules = ResizeArray<int[]>()
    let ruleOf = Array.create mesh.FacetCount -1

    do
        for entry in 0 .. entries.Length - 1 do
            let becomes = Dictionary<int, int>()

            for f in selected[entry] do
                if becomes.TryAdd(ruleOf[f], rules.Count) then
                    let kept (c: int) =
                        if ruleOf[f] < 0 || demands[max 0 rules[ruleOf[f]].[c]].[c].IsUnbounded then
                            -1
                        else
                            rules[ruleOf[f]][c]

                    rules.Add(Array.init components (fun c -> if demands[entry].[c].IsNothing then kept c else entry))

                ruleOf[f] <- becomes[ruleOf[f]]

    let ruled = Indices.where mesh.FacetCount (fun f -> ruleOf[f] >= 0)

    /// The facets that lie on top of another: the two faces of a crack.
    let crackFaces =
        let first, faces = LongMap 64, HashSet<int>()

        for f in (if d = 2 then mesh.BoundaryFacets() else ruled) do
            let box = Facet.box (mesh.Facet f)
            let bits (p: Point) = Hash.mix (System.BitConverter.DoubleToInt64Bits(CuttingUp.rank p))

            let other =
                first.GetOrAdd(
                    bits box.Min + 3L * bits box.Max + 5L * bits (mesh.Facet f).A + 7L * bits (mesh.Facet f).B,
                    f
                )

            if other <> f then faces.UnionWith [| f; other |]

        faces

    member _.Problem = problem
    member _.Mesh = mesh
    member _.Components = components
    member _.Materials = materials

    /// The facets with a condition.
    member _.Ruled: int[] = ruled

    /// Equal for facets with the same conditions; -1 for those with none.
    member _.RuleOf(facet: int) : int = ruleOf[facet]

    member _.EntryAt(facet: int, c: int) : int = if ruleOf[facet] < 0 then -1 else rules[ruleOf[facet]][c]

    member setup.Demand(facet: int, c: int) : Demand =
        if setup.EntryAt(facet, c) < 0 then Demand.Nothing else demands[setup.EntryAt(facet, c)][c]

    member setup.Holds(facet: int, c: int) : bool = setup.Demand(facet, c).IsHeld

    /// The facets on which an entry still governs a component.
    member _.Governed(entry: int) : int[] =
        selected[entry] |> Array.filter (fun f -> Array.contains entry rules[ruleOf[f]])

    /// A field of the facet's condition at some points. On a crack they are moved a hair into the body, so that a
    /// formula with a branch cut there gives each face its own value.
    member setup.Values(facet: int, c: int, field: Field, points: Point[]) : float[] =
        let shifted =
            if crackFaces.Contains facet then
                let step = -mesh.Extent.Noise * mesh.OutwardFacet(facet, mesh.CellAt facet).Middle.Normal.Unit
                points |> Array.map (fun p -> p + step)
            else
                points

        Fail.within (nameOf (setup.EntryAt(facet, c))) (fun () -> Field.values field mesh.Slack shifted)

    /// The applied flux or traction at points of a facet with these outward unit normals; None if there is none.
    member setup.Load(facet: int, c: int, points: Point[], normals: Point[]) : float[] option =
        match setup.Demand(facet, c) with
        | Demand.Load field when not (Field.isZero field) -> Some(setup.Values(facet, c, field, points))
        | Demand.Push field ->
            Some(Array.map2 (fun p (normal: Point) -> -p * normal[c]) (setup.Values(facet, c, field, points)) normals)
        | _ -> None

    member _.Source(cell: int) : Density option =
        match materials.SourceOf[cell] with
        | -1 -> None
        | entry ->
            Some(fun points output ->
                Fail.within (Problem.nameOf problem.Materials[entry].Name "material" entry) (fun () ->
                    materials.Sources[entry]
                    |> Array.iteri (fun c field -> Field.evaluate field mesh.Slack points (output.RowRange(c, 1)))))

    member setup.Warnings: string list =
        [ for entry in Indices.where entries.Length (fun entry -> Array.isEmpty (setup.Governed entry)) ->
              $"{nameOf entry}: later entries override it on every facet, so it has no effect." ]

    /// Loads a patch, whose sectors may differ in material.
    member _.Load(outline: Outline, patch: Patch) : unit =
        let modulus = patch.Behind |> Array.map (fun cell -> materials.Modulus[cell]) |> Array.max
        outline.Load(System.ReadOnlySpan patch.Facets, patch.Centre, Medium.identity, modulus)

        patch.Behind
        |> Array.iteri (fun s cell -> outline.SetMaterial(s, materials.Medium cell, materials.Modulus[cell] / modulus))

    member setup.HeldIn(outline: Outline, patch: Patch) : bool[] =
        outline.Held(patch.Sides, fun side c -> setup.Holds(side.Facet, c))
