namespace Sbfem.Core.Model

open System.Collections.Generic
open Sbfem.Core
open Sbfem.Core.Meshes
open Sbfem.Core.Elements

/// The two meshes beside that of a `Setup`.
[<NoEquality; NoComparison>]
type private Curves =
    {
        /// The mesh with its curves as they were given.
        True: Mesh
        /// The mesh with its curves interpolated at the order of the problem.
        AtOrder: Lazy<Mesh>
    }

    static member Of(mesh: Mesh, order: int) : Curves =
        { True = mesh; AtOrder = lazy (Isoparametric.atOrder Work.Serial (max 2 order) mesh) }

/// The loads of one load case or combination, on the problem's own mesh.
[<NoEquality; NoComparison>]
type internal CaseLoads = { Asked: Problem; Lowered: Problem; Conditions: Conditions }

/// A problem checked and laid onto a mesh: its own, or one that was cut from it.
[<Sealed>]
type internal Setup
    private
    (
        problem: Problem,
        mesh: Mesh,
        materials: Materials,
        conditions: Conditions,
        originOf: int -> int,
        curves: Curves,
        ordersAbove: int
    ) =
    let components = problem.Physics.Components
    let conditionSetOf = conditions.ConditionSetOf
    let withConditions = Indices.where mesh.FacetCount (fun f -> conditionSetOf[f] >= 0)

    let trueMesh =
        lazy
            (if obj.ReferenceEquals(curves.True, problem.Mesh) || curves.True.Lineage.IsSome then
                 curves.True
             else
                 Lineage.record problem.Mesh (Array.init mesh.FacetCount originOf) None curves.True)

    let isPeriodic (facet: int) : bool = conditions.PeriodicSet >= 0 && conditionSetOf[facet] = conditions.PeriodicSet

    let partsIn (set: int) (entry: int) (c: int) : ComponentCondition list =
        match conditions.OfSets[set][c] with
        | ComponentCondition.Several parts -> parts |> List.filter (fst >> (=) entry) |> List.map snd
        | own -> if conditions.Sets[set][c] = entry then [ own ] else []

    let dependent =
        lazy
            [ for own in Option.toList materials.Dependence do
                  for entry, boundary in List.indexed own.Problem.Boundaries do
                      if Dependence.isOnFacets boundary then entry ]

    /// `prepare` gives the mesh to solve on, and that with its curves at the order.
    static member private Create
        (work: Work, asked: Problem, inertia: Inertia, onSElements: bool, prepare: int -> Mesh -> Mesh * Mesh)
        : Setup =
        let given = Cracking.apply work (Revolution.prepare asked)
        Limits.requireOrder given.Mesh.Dim given.Order
        LocalCell.requireValid given.Space

        if given.Physics.IsPlaneElastic && given.Mesh.Dim = 3 then
            Code.WrongDimension.Fail
                "The mesh is 3D, so the physics must be the elasticity of a solid, and not plane stress or plane strain."

        if given.Physics = Elasticity && given.Mesh.Dim = 2 then
            Code.WrongDimension.Fail
                "The mesh is 2D, so the physics must be plane stress or plane strain, or the problem axisymmetric."

        // Linear traces on curved facets cannot follow a rotation, and would make the body too stiff.
        let straightened () =
            let soup = Soup.ofMesh (Editing.withOpenCracks given.Mesh)

            let note =
                Code.CellsStraightened.Warn
                    "Curved facets are taken as straight, because elasticity needs order 2 or more to follow them."

            Topology.build work ({ soup with Curves = [||] }.Note note) None

        for note in given.Mesh.Notes |> List.filter (fun note -> note.Code = Code.BodyIncomplete) do
            Code.UnsupportedFile.At(note.Place).Fail
                $"{note.Text} So the result would be that of another body. To solve the cells alone, set cells_only = true in [mesh], or in a program the mesh's option CellsOnly."

        let isTooLow = given.Order = 1 && given.Physics.IsElastic && given.Mesh.Whole.Any(given.Mesh.Bulges.Length > 0)

        let start = if isTooLow then straightened () else given.Mesh
        let fitted = Fitting.mesh work given start
        let mesh, lowered = prepare (max 2 given.Order) (Periodicity.matched work given fitted)
        let linear, dependence = Dependence.split inertia (BodyLoads.lowered { given with Mesh = mesh })
        // What depends on u within an S-element is integrated with polynomials along the rays, and needs the bubbles.
        let hasBubbles = onSElements && Dependence.isInside inertia given
        let problem = if hasBubbles then Dependence.withPolynomials linear else linear

        let found, conditions =
            Materials.resolve work (problem, (if hasBubbles then Inertia.Included else inertia)),
            Conditions.resolve problem

        let materials = { found with Dependence = dependence |> Option.map (fun rest -> rest found.Selected) }

        if problem.Contacts.IsEmpty && not problem.HasContact then
            Setup(problem, mesh, materials, conditions, id, { True = mesh; AtOrder = lazy lowered }, 0)
        else
            let edited, joined = Joints.cut work problem conditions
            let curves = Curves.Of(edited.Mesh, problem.Order)

            Setup(
                problem,
                edited.Mesh,
                Materials.inheritedBy edited materials,
                joined,
                Array.get edited.FacetOrigin,
                curves,
                0
            )

    static member Create(work: Work, asked: Problem, inertia: Inertia) : Setup =
        Setup.Create(
            work,
            asked,
            inertia,
            true,
            fun order -> Isoparametric.starShaped work >> Isoparametric.prepare work order
        )

    /// On the mesh as it is, for cells that will be cut into tetrahedra.
    static member ForTetrahedra(work: Work, asked: Problem) : Setup =
        Setup.Create(work, { asked with Order = max 2 asked.Order }, Inertia.Ignored, false, fun _ mesh -> mesh, mesh)

    /// The same problem on a mesh that was made from this one. Pieces inherit materials and conditions.
    member _.On(edited: Edited) : Setup =
        let inherited (values: int[]) = edited.FacetOrigin |> Array.map (fun f -> if f < 0 then -1 else values[f])

        Setup(
            problem,
            edited.Mesh,
            Materials.inheritedBy edited materials,
            { conditions with
                ConditionSetOf = inherited conditionSetOf
                Touching = conditions.Touching |> Option.map (fun (touching, roots) -> touching, inherited roots) },
            Array.get (edited.FacetOrigin |> Array.map (fun f -> if f < 0 then f else originOf f)),
            Curves.Of(edited.Mesh, problem.Order),
            ordersAbove
        )

    member val Period: Period = problem.Period
    member _.HasSeams: bool = conditions.PeriodicSet >= 0
    member _.IsPeriodic(facet: int) : bool = isPeriodic facet

    /// The pairs of periodic facets, once they are `Matched`.
    member _.Seams() : Seam[] =
        let facets = Array.filter isPeriodic withConditions
        let seams = if facets.Length = 0 then [||] else Seams.among problem.Period mesh facets

        if 2 * seams.Length <> facets.Length then
            Code.ComputationFailed.Fail
                "Opposite sides of the box no longer fit each other once their cells are cut. Mesh the sides alike, and give an order in place of an accuracy."

        seams

    /// With the periodic facets cut to fit again, after an edit.
    member setup.Matched(work: Work) : Setup =
        (if setup.HasSeams then
             SideMatching.edits work problem.Period false mesh (Array.filter isPeriodic withConditions)
         else
             [])
        |> List.fold (fun (before: Setup) edited -> before.On edited) setup

    /// The same setup, in which these facets are periodic too.
    member _.Joining(facets: int[]) : Setup =
        let sets = Array.copy conditionSetOf
        facets |> Array.iter (fun f -> sets[f] <- conditions.PeriodicSet)
        Setup(problem, mesh, materials, { conditions with ConditionSetOf = sets }, originOf, curves, ordersAbove)

    member private _.Reordered(order: int, above: int) : Setup =
        let other = { problem with Order = order }
        Setup(other, curves.True, materials, conditions, originOf, Curves.Of(curves.True, order), above)

    /// The same problem at another order, on the mesh with its true curves.
    member setup.WithOrder(order: int) : Setup = setup.Reordered(order, 0)

    /// `WithOrder` and `AtOrder`, for a solution to compare this order's with.
    member setup.Companion(order: int) : Setup = setup.Reordered(order, order - problem.Order).AtOrder()

    /// By how much a companion's order exceeds that of the solution which it is compared with; else 0.
    member _.OrdersAbove: int = ordersAbove

    /// The mesh with its true curves, for users: selections on it go by the problem's own facets.
    member _.TrueMesh() : Mesh = trueMesh.Value

    /// The same with the facets' curves at the degree of the traces, and at least as parabolas.
    member setup.AtOrder() : Setup =
        let lowered = curves.AtOrder.Value

        if obj.ReferenceEquals(lowered, mesh) then
            setup
        else
            match lowered.Centres |> Array.tryFindIndex (fun centre -> not centre.IsFinite) with
            | Some cell ->
                Code.NotStarShaped.Fail
                    $"At order {problem.Order} the curves of {mesh.Describe cell} leave no point that sees all its facets. Raise the order, or use smaller cells there."
            | None -> Setup(problem, lowered, materials, conditions, originOf, curves, ordersAbove)

    member _.With(changed: Materials) : Setup = Setup(problem, mesh, changed, conditions, originOf, curves, ordersAbove)

    /// The same problem with other loads and prescribed values.
    member _.WithLoads(change: LoadChange) : Setup =
        let other = LoadChange.apply change problem
        let changed = { conditions with OfSets = conditions.OfSets |> Array.map (Array.map _.Mapped(change)) }

        Setup(
            other,
            mesh,
            Materials.withLoadsOf other materials.SourceOf materials,
            changed,
            originOf,
            curves,
            ordersAbove
        )

    /// For the problem that this was made from, with other cases acting.
    member _.LoadsOf(asked: Problem) : CaseLoads =
        let lowered = BodyLoads.lowered { Revolution.prepare asked with Mesh = problem.Mesh }
        { Asked = asked; Lowered = lowered; Conditions = Conditions.resolve lowered }

    /// With the loads of a case that has the same condition sets.
    member _.In(case: CaseLoads) : Setup =
        let other =
            { problem with
                Materials = case.Lowered.Materials
                Boundaries = case.Lowered.Boundaries
                Points = case.Lowered.Points
                Acting = case.Lowered.Acting }

        let own = case.Conditions

        let changed =
            { conditions with
                OfSets = Array.append own.OfSets conditions.OfSets[own.OfSets.Length ..]
                Warnings = own.Warnings }

        Setup(
            other,
            mesh,
            Materials.withLoadsOf other materials.SourceOf materials,
            changed,
            originOf,
            curves,
            ordersAbove
        )

    /// The facet of the problem's mesh that a facet lies on, or -1.
    member _.OriginOf(facet: int) : int = originOf facet

    /// The same problem with one source in all cells, which messages call by a name.
    member _.WithSource(name: string, fields: Field list) : Setup =
        let other =
            Problem.withMaterial { Material.on Selection.all with Origin = name; BodyForce = Some fields } problem

        let everywhere = Array.create mesh.CellCount problem.Materials.Length
        Setup(other, mesh, Materials.withLoadsOf other everywhere materials, conditions, originOf, curves, ordersAbove)

    member _.HasMass: bool = materials.Capacity.OfCell.Length > 0
    member _.Problem: Problem = problem
    member _.Physics: Physics = problem.Physics
    member _.Order: int = problem.Order
    member _.Mesh = mesh
    member _.Components = components
    member _.Materials = materials
    member _.Spots: Spots[] = conditions.Spots
    member _.IsAxisymmetric: bool = problem.IsAxisymmetric
    member _.HasHoop: bool = problem.IsAxisymmetric && problem.Physics.IsElastic

    /// The weight of a point in all integrals, and what makes their totals those of the whole body; see `Revolution`.
    member _.Weight(point: Point) : float =
        if problem.IsAxisymmetric then max 0.0 point.X / problem.Mesh.Extent.Max.X else 1.0

    member _.Breadth: float = Revolution.breadth problem

    member setup.IsOnAxis(point: Point) : bool = setup.IsAxisymmetric && point.X <= Revolution.axisSlack mesh

    /// Values at some points times the weights there.
    member setup.Weighted(points: Point[], values: float[]) : float[] =
        if setup.IsAxisymmetric then
            Array.map2 (fun point value -> setup.Weight point * value) points values
        else
            values

    /// Whether a cell's matrix needs quadrature along the rays.
    member setup.Varies(cell: int) : bool = setup.IsAxisymmetric || materials.IsGraded[cell]

    /// Whether the stress follows from the gradient and the cell's one law alone.
    member setup.IsPlain: bool =
        not (
            setup.IsAxisymmetric
            || materials.HasGraded
            || materials.HasThermal
            || materials.Dependence |> Option.exists _.IsInside
        )

    /// Parts that only touch are what a contact asks for.
    member _.Warnings: Diagnostic list =
        let apart = [ Code.NotJoined; Code.UnmatchedNodes; Code.TouchingAtPoint; Code.SeparatePieces; Code.SolidsApart ]

        let isMeant (note: Diagnostic) =
            problem.HasContact && not problem.Contacts.IsEmpty && List.contains note.Code apart

        List.filter (isMeant >> not) problem.Mesh.Notes @ materials.Warnings @ conditions.Warnings

    member _.IsNonlinear: bool = conditions.Touching.IsSome || materials.Dependence.IsSome

    /// The entry that makes a facet radiate, or -1.
    member _.RadiatorAt(facet: int) : int = defaultArg (Array.tryItem conditionSetOf[facet] conditions.Radiators) -1

    /// The entries on a facet whose flux or convection depends on u.
    member _.DependentAt(facet: int) : int list =
        dependent.Value
        |> List.filter (fun entry -> conditionSetOf[facet] >= 0 && not (partsIn conditionSetOf[facet] entry 0).IsEmpty)

    /// Whether the flux through a facet is not linear in u.
    member setup.IsNonlinearOn(facet: int) : bool =
        materials.Dependence.IsSome && (setup.RadiatorAt facet >= 0 || not (setup.DependentAt facet).IsEmpty)

    member _.Touching: Touching option = Option.map fst conditions.Touching

    /// The facet of the `Touching` mesh that a facet lies on, or -1.
    member _.TouchingRoot(facet: int) : int = conditions.Touching |> Option.fold (fun _ (_, roots) -> roots[facet]) -1

    /// Whether a facet may press on another, or on a support that only pushes.
    member setup.MayTouch(facet: int) : bool =
        match conditions.Touching with
        | Some(touching, roots) ->
            touching.Partners.ContainsKey roots[facet]
            || touching.Mirrored.Contains roots[facet]
            || setup.Condition(facet, 0).IsPushed
        | None -> false

    /// The facets that may be faces of cracks which are free to close.
    member _.CrackFacets: int[] =
        Joints.onCracks mesh conditions
        |> Array.filter (fun f -> mesh.Dim = 3 || conditions.CrackFaces.Contains(originOf f))

    /// Whether it is the face of a crack that may close.
    member setup.MayClose(facet: int) : bool =
        setup.MayTouch facet && (setup.Touching.Value.OnCracks.Contains(setup.TouchingRoot facet))

    /// What messages call a boundary entry.
    member _.NameOf(entry: int) : string = problem.BoundaryName entry

    /// Which cells a material's results are for: those that it selects, less those to which a later one gives a strength,
    /// if this one does, or else a stiffness. None stands for all.
    member _.RegionOf(entry: int) : (int -> bool) option =
        let all, isIn = Array.ofList problem.Materials, Array.zeroCreate problem.Mesh.CellCount
        let isStiff (own: Material) = own.Conductivity.IsSome || own.Young.IsSome || own.Law.IsSome

        let overrides (own: Material) =
            if all[entry].Strength.IsSome then own.Strength.IsSome else isStiff all[entry] && isStiff own

        for i in Indices.where all.Length (fun i -> i = entry || (i > entry && overrides all[i])) do
            materials.Selected[i] |> Array.iter (fun cell -> isIn[cell] <- i = entry)

        if mesh.Whole.Any(Array.contains false isIn) then
            Some(fun cell -> isIn[materials.Origin cell])
        else
            None

    member _.FacetsWithConditions: int[] = withConditions

    /// Equal for facets with the same conditions; -1 for those with none.
    member _.ConditionSetOf(facet: int) : int = conditionSetOf[facet]

    member _.EntryAt(facet: int, c: int) : int =
        if conditionSetOf[facet] < 0 then -1 else conditions.Sets[conditionSetOf[facet]][c]

    member _.Condition(facet: int, c: int) : ComponentCondition =
        if conditionSetOf[facet] < 0 then
            ComponentCondition.Free
        else
            conditions.OfSets[conditionSetOf[facet]][c]

    member setup.Conditions(facet: int) : ComponentCondition[] =
        Array.init components (fun c -> setup.Condition(facet, c))

    member setup.Holds(facet: int, c: int) : bool = setup.Condition(facet, c).IsHeld

    /// Whether a support gives a force in a component, which a slanted sliding one does in each.
    member setup.Supports(facet: int, c: int) : bool = setup.Holds(facet, c) || setup.Condition(facet, c).IsSliding

    /// The facets on which a component is held.
    member setup.HeldFacets(c: int) : int[] = withConditions |> Array.filter (fun f -> setup.Holds(f, c))

    member setup.HeldField(facet: int, c: int) : Field =
        match setup.Condition(facet, c) with
        | ComponentCondition.Held field -> field
        | _ -> invalidOp "The facet is not held."

    /// The facets on which an entry still governs a component.
    member setup.Governed(entry: int) : int[] =
        let hasIt =
            Array.init conditions.Sets.Length (fun set ->
                Seq.init components (partsIn set entry) |> Seq.exists (List.isEmpty >> not))

        withConditions |> Array.filter (fun f -> hasIt[conditionSetOf[f]] || setup.RadiatorAt f = entry)

    /// What one entry does to a component on a facet that has conditions.
    member _.PartsOf(entry: int, facet: int, c: int) : ComponentCondition list = partsIn conditionSetOf[facet] entry c

    /// The facets that a selection picks on the problem's own mesh, or their parts. Inside a region that a node set
    /// fills, those count that have a condition.
    member setup.Select(selection: Selection) : int[] =
        let chosen = Selection.facets problem.Mesh selection

        if not problem.Contacts.IsEmpty then
            let joined = withConditions |> Seq.filter (fun f -> setup.Condition(f, 0).IsJoined) |> Seq.map originOf

            if HashSet(joined).Overlaps chosen then
                Code.UnsupportedCombination.Fail
                    "Those facets lie on a contact. Take the flux from the solution's contacts."

        if obj.ReferenceEquals(mesh, problem.Mesh) && mesh.Naming.Regions.IsEmpty then
            chosen
        else
            let wanted = HashSet chosen

            let held =
                if mesh.Naming.Regions.IsEmpty then wanted else HashSet(Selection.heldFacets problem.Mesh selection)

            Indices.where mesh.FacetCount (fun f ->
                wanted.Contains(originOf f) || conditionSetOf[f] >= 0 && held.Contains(originOf f))

    /// On a crack, a step of round-off size into the body, so that a formula with a branch cut along the crack gives
    /// each face its own value. Zero elsewhere.
    member _.Inward(facet: int) : Point =
        if conditions.CrackFaces.Contains(originOf facet) then
            -mesh.Extent.Noise * mesh.OutwardFacet(facet, mesh.CellAt facet).Middle.Normal.Unit
        else
            Point.Zero

    /// A field of the facet's condition at some of its points.
    member setup.Values(facet: int, c: int, field: Field, points: Point[]) : float[] =
        let step = setup.Inward facet
        let shifted = if step.Length > 0.0 then points |> Array.map (fun p -> p + step) else points
        Fail.within (setup.NameOf(setup.EntryAt(facet, c))) (fun () -> Field.values field mesh.Slack shifted)
