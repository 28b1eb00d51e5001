namespace Sbfem.Core.Solving

open System.Collections.Generic
open Sbfem.Core
open Sbfem.Core.Numerics
open Sbfem.Core.Meshes
open Sbfem.Core.Elements
open Sbfem.Core.Model

/// The flux or force through facets. Applied loads count as they were integrated. Where a value is prescribed, or the
/// medium goes on, the residual of the equations is used, and each node's residual goes to exactly one place: to the
/// facets at the node that react, or else to the held side faces that end there. So the totals balance to round-off.
/// `residual` is A u - loads over the body, without the unbounded medium, and `totals` are those of `FacetLoads`.
[<Sealed>]
type internal Reactions
    (
        solution: DiscreteFunction,
        convection: ConvectiveFacet[],
        totals: IReadOnlyDictionary<int, float[]>,
        residual: float[],
        rigid: RigidState[]
    ) =
    let model = solution.Model
    let setup, mesh, components, order = model.Setup, model.Mesh, model.Components, model.Space.Order

    let reacts (c: int) (f: int) : bool =
        setup.Holds(f, c) || setup.Condition(f, c).IsUnbounded || setup.Condition(f, c).IsTied

    /// 1 if the normals of `FacetRule.create` leave the cell, else -1.
    let senseFor (f: int) (cell: int) : float = if cell = mesh.CellAt f then 1.0 else -1.0

    let estimates = System.Collections.Concurrent.ConcurrentDictionary<int, float[][]>()

    /// For each component, the facet's share of the residual at each of its nodes, judged by the gradient in this
    /// part's cells beside it.
    let estimate (f: int) : float[][] =
        let rule, rim = FacetRule.create mesh order f, { At = [| 1.0 |]; Weights = [| 1.0 |] }

        let fluxesFrom (cell: int) =
            solution.With(
                model.ElementOf cell,
                fun prepared field ->
                    let outline, sampler = prepared.Outline, Sampler()
                    let s = System.Array.IndexOf(model.FacetsOf(model.ElementOf cell).ToArray(), f)

                    sampler.Sample(
                        outline,
                        s,
                        FacetRule.table mesh order f,
                        rim,
                        field,
                        field.Rings Arena.Scratch rim.At
                    )

                    let samples =
                        Array.init
                            rule.Points.Length
                            (PointValue.ofSample model outline (model.ElementOf cell) s sampler)

                    Array.init components (fun c ->
                        setup.Weighted(
                            rule.Points,
                            Array.map2
                                (fun (at: PointValue) (normal: Point) -> senseFor f cell * normal.Dot(at.Flux c))
                                samples
                                rule.Normals
                        ))
            )

        mesh.CellsAt f
        |> Array.filter model.OwnsCell
        |> Array.map fluxesFrom
        |> Array.transpose
        |> Array.map (Array.reduce (Array.map2 (+)) >> rule.Moments)

    /// For each component: the reacting facets that carry nodes, those nodes, and the positions of the facets at each.
    let reacting =
        Array.init components (fun c ->
            lazy
                (let facets = setup.FacetsWithConditions |> Array.filter (fun f -> reacts c f && model.Space.Carries f)
                 let places, nodes, lists = LongMap facets.Length, ResizeArray<int>(), ListsBuilder()

                 for f in facets do
                     for node in model.Space.Nodes f do
                         let place = places.GetOrAdd(int64 node, nodes.Count)
                         if place = nodes.Count then nodes.Add node
                         lists.Add place

                     lists.Close()

                 facets, nodes, lists.Build().Transpose nodes.Count, places))

    /// A node between chosen and other facets is split by the estimates, and what they miss by stiffness and measure.
    let atNodes (c: int) (chosen: HashSet<int>) : (int * float)[] =
        let facets, nodes, facetsAt, _ = reacting[c].Value
        let isChosen = Array.map chosen.Contains facets
        let weight (f: int) = Measures.facet mesh f * setup.Materials.Modulus[mesh.CellAt f]

        let share (node: int) (f: int) =
            estimates.GetOrAdd(f, estimate).[c].[System.Array.IndexOf(model.Space.Nodes f, node)]

        let found = ResizeArray<int * float>()

        for place in 0 .. nodes.Count - 1 do
            let node, total = nodes[place], residual[nodes[place] * components + c]
            let counted = if model.Nodes.Counts node then total else 0.0
            let mutable count = 0

            for i in facetsAt.Span place do
                if isChosen[i] then count <- count + 1

            if count = facetsAt.Length place then
                found.Add((node, counted))
            elif count > 0 then
                let all = facetsAt.Copy place |> Array.map (Array.get facets)

                let own, shares =
                    Array.filter chosen.Contains all,
                    Array.filter (mesh.CellsAt >> Array.exists model.OwnsCell) >> Array.sumBy (share node)

                found.Add((node, shares own + (counted - shares all) * Array.sumBy weight own / Array.sumBy weight all))

        found.ToArray()

    let convectionAt = convection |> Array.mapi (fun i facet -> facet.Facet, i) |> dict

    /// What a flux, a traction, convection or a spring brings in through a facet.
    let applied (c: int) (f: int) : float =
        let lost (i: int) =
            let own = convection[i]

            let share (column: int) =
                Seq.init (own.Dofs.Length / components) (fun node -> own.Matrix[node * components + c, column])
                |> Seq.sum

            own.Dofs |> Array.mapi (fun column dof -> solution.Traces.OverAmbient(i, dof) * share column) |> Array.sum

        match totals.TryGetValue f, convectionAt.TryGetValue f with
        | (true, own), (true, i) -> own[c] - lost i
        | (true, own), _ -> own[c]
        | _ -> 0.0

    /// For each component, what comes in through the held side faces of all open elements, by the facet at their rim.
    let atSides =
        Array.init components (fun c ->
            lazy
                (let _, _, _, onFacets = reacting[c].Value

                 let rims =
                     [| for e, _ in model.SingularElements do
                            for side in
                                model.Patch(e).Sides |> Array.filter (fun side -> setup.Supports(side.Facet, c)) do
                                for node in solution.Elements.Prepare(e).Outline.RimNodes side ->
                                    let i = node * components + c
                                    side.Facet, (e, i), model.Dofs.Span(e)[i] |]

                 let withinElement = rims |> Array.countBy (fun (_, local, _) -> local) |> dict
                 let overall = rims |> Array.countBy (fun (_, _, dof) -> dof) |> dict

                 let share (_, (e: int, i: int), dof: int) =
                     (solution.Balance e).AtSides[i] / float withinElement[(e, i)]
                     + (if onFacets.Find(int64 (dof / components)) >= 0 then
                            0.0
                        else
                            residual[dof] / float overall[dof])

                 rims
                 |> Array.filter (fun (_, (e, _), _) -> model.Owns e)
                 |> Array.groupBy (fun (f, _, _) -> f)
                 |> Array.map (fun (f, own) -> f, Array.sumBy share own)
                 |> readOnlyDict))

    /// The flux or force at the points of a facet of a side face, from the gradient beside it.
    let sampled (c: int) (f: int) : (Point * float)[] =
        let rule = FacetRule.create mesh order f

        [| for cell in mesh.CellsAt f do
               for p, normal, weight in Array.zip3 rule.Points rule.Normals rule.Weights do
                   for at in Option.toList (solution.At(p + 1e-9 * (mesh.Centres[cell] - p))) ->
                       p, senseFor f cell * weight * setup.Weight p * normal.Dot(at.Flux c) |]

    let integrated (c: int) (f: int) : float = Array.sumBy snd (sampled c f)

    /// Through the held side faces of an open element. Each plane of them with one condition has an exact total;
    /// its facets away from the centre are integrated, and those at the centre get the rest.
    let throughSides (c: int) (chosen: HashSet<int>) (e: int) : float =
        let patch = model.Patch e
        let held = patch.SideFacets |> Array.filter (fun f -> setup.Supports(f, c))
        let normalOf (f: int) = mesh.OutwardFacet(f, mesh.CellAt f).Middle.Normal.Unit
        let atCentre (f: int) = mesh.Loops.Copy f |> Array.exists (fun v -> mesh.Points[v].Equals patch.Centre)

        let isInPlaneOf (f: int) (other: int) =
            let cosine = (normalOf f).Dot(normalOf other)

            setup.ConditionSetOf f = setup.ConditionSetOf other
            && (if mesh.IsBoundary f then cosine else abs cosine) > 1.0 - 1e-8

        let throughPlane (_, facets: int[]) =
            let total = facets |> Array.sumBy (fun f -> atSides[c].Value.GetValueOrDefault f)
            let near, far = Array.partition atCentre facets
            let sum (part: int -> float) (among: int[]) = Array.sumBy part (Array.filter chosen.Contains among)

            if Array.forall chosen.Contains facets then
                total
            elif not (Array.exists chosen.Contains near) then
                sum (integrated c) far
            else
                sum (integrated c) far
                + (total - Array.sumBy (integrated c) far) * sum (Measures.facet mesh) near
                  / Array.sumBy (Measures.facet mesh) near

        if model.Owns e && Array.exists chosen.Contains held then
            held |> Array.groupBy (fun f -> Array.find (isInPlaneOf f) held) |> Array.sumBy throughPlane
        else
            0.0

    let positions = lazy (model.Space.Positions())

    let momentAt (dof: int) (force: float) : Point =
        positions.Value[dof / components].Cross(force * Point.Axis(dof % components))

    /// The moment of the reactions on all held side faces of an open element, from its balance.
    let balancedMoment (e: int) : Point =
        let patch, dofs, outline = model.Patch e, model.Dofs.Copy e, solution.Elements.Prepare(e).Outline
        let loads = Resultant.Sum [ Resultants.inCells setup patch.Cells; Resultants.ofLoads setup patch.SideFacets ]

        // Where no reacting facet follows, the reaction at the rim counts for the side face.
        let rims =
            [| for side, c in Array.allPairs patch.Sides [| 0 .. components - 1 |] do
                   let _, _, _, onFacets = reacting[c].Value

                   for node in (if setup.Supports(side.Facet, c) then outline.RimNodes side else [||]) do
                       if onFacets.Find(int64 (dofs[node * components] / components)) < 0 then
                           dofs[node * components + c] |]

        (Array.distinct rims |> Array.sumBy (fun dof -> momentAt dof residual[dof]))
        - Array.sum (Array.map2 momentAt dofs (solution.Balance e).AtFacets)
        - loads.Moment / setup.Breadth

    /// That of some of them. It is integrated about the centre, where the stress times the lever is bounded, and takes its
    /// share of what the integrals of all miss.
    let momentOnSides (counts: int -> int -> bool) (e: int) : Point =
        let patch = model.Patch e
        let all = Array.allPairs patch.SideFacets [| 0 .. components - 1 |] |> Array.filter setup.Supports
        let own = all |> Array.filter (fun (f, c) -> counts f c)

        let estimate (some: (int * int)[]) =
            some
            |> Array.groupBy snd
            |> Array.sumBy (fun (c, pairs) ->
                patch.Centre.Cross(throughSides c (HashSet(Array.map fst pairs)) e * Point.Axis c)
                + (pairs
                   |> Array.collect (fst >> sampled c)
                   |> Array.sumBy (fun (at, force) -> (at - patch.Centre).Cross(force * Point.Axis c))))

        if own.Length = 0 || not (model.Owns e) then
            Point.Zero
        else
            match (if setup.HasMass then None else Resultants.ifKnown (fun () -> balancedMoment e)) with
            | Some whole when own.Length = all.Length -> whole
            | Some whole -> estimate own + (float own.Length / float all.Length) * (whole - estimate all)
            | None -> estimate own

    /// The moment about the origin of the supports and springs among some facets, as far as this part has it.
    member _.Moment(facets: int[], counts: int -> int -> bool) : Point =
        let chosen = HashSet facets

        let ofSprings (i: int) (own: ConvectiveFacet) =
            let moved = Mat.OfRow(own.Dofs |> Array.map (fun dof -> solution.Traces.OverAmbient(i, dof)))

            own.Dofs
            |> Array.mapi (fun row dof ->
                if chosen.Contains own.Facet && counts own.Facet (dof % components) then
                    momentAt dof -(Dense.dot own.Matrix row moved 0)
                else
                    Point.Zero)
            |> Array.sum

        let ofNodes (c: int) =
            atNodes c (HashSet(facets |> Array.filter (fun f -> reacts c f && counts f c)))
            |> Array.sumBy (fun (node, force) -> momentAt (node * components + c) force)

        Array.sum (Array.init components ofNodes)
        + Array.sum (Array.mapi ofSprings convection)
        + (model.SingularElements |> Array.sumBy (fst >> momentOnSides (fun f c -> chosen.Contains f && counts f c)))

    member _.Rigid: RigidState[] = rigid
    member _.Model: DiscreteModel = model
    member _.Function: DiscreteFunction = solution

    /// Into the body, as far as this part has it; `counts facet c` says whether a component of a facet is wanted.
    member _.Through(facets: int[], counts: int -> int -> bool) : float[] =
        Array.init components (fun c ->
            let held, loaded =
                facets |> Array.filter (fun f -> setup.EntryAt(f, c) >= 0 && counts f c) |> Array.partition (reacts c)

            let chosen = HashSet held

            let reaction () =
                Array.sumBy snd (atNodes c chosen)
                + (model.SingularElements |> Array.sumBy (fst >> throughSides c chosen))

            let wanted = lazy (HashSet loaded)

            Array.sumBy (applied c) loaded
            + Resultants.heldThrough setup rigid (fun f _ -> wanted.Value.Contains f) c / setup.Breadth
            + (if held.Length > 0 then reaction () else 0.0))
