namespace Sbfem.Core

open System.Collections.Generic

/// The flux or force through boundary facets. Applied loads are integrated as they were given. Where a value is
/// prescribed, or the medium goes on, the residual of the equations is used, so that the totals balance to round-off.
/// `residual` is A u - loads over the body, without the unbounded medium.
[<Sealed>]
type internal Reactions(fields: Fields, residual: float[]) =
    let model = fields.Model
    let setup, mesh, components, order = model.Setup, model.Mesh, model.Components, model.Space.Order
    let reacts (c: int) (f: int) : bool = setup.Holds(f, c) || setup.Demand(f, c).IsUnbounded

    let tractionOf (outline: Outline) (s: int) (c: int) (gradients: Point[]) : Point =
        (outline.Modulus * outline.Share s) * outline.Medium(s).Flux(c, gradients)

    /// The facet's share of the residual at each of its nodes, judged by the gradient beside it.
    let estimate (c: int) (f: int) : float[] =
        let e, rule = model.ElementOf(mesh.CellAt f), BoundaryLoads.ruleOn mesh order f

        fields.With(
            e,
            fun prepared field ->
                let outline, sampler, rim = prepared.Outline, Sampler(), { At = [| 1.0 |]; Weights = [| 1.0 |] }
                let s = System.Array.IndexOf(model.FacetsOf(e).ToArray(), f)
                sampler.Sample(outline, s, rule.Table, rim, field, field.Rings Arena.Scratch rim.At)

                rule.Moments(
                    rule.Normals
                    |> Array.mapi (fun q normal ->
                        normal.Dot(tractionOf outline s c (Array.init components (fun b -> sampler.Gradient(b, q)))))
                )
        )

    /// For each component, the reacting facets at each node.
    let facetsAt =
        Array.init components (fun c ->
            lazy
                (let pairs =
                    setup.Ruled
                    |> Seq.filter (fun f -> reacts c f && model.Space.Carries f)
                    |> Seq.collect (fun f -> model.Space.Nodes f |> Array.map (fun node -> node, f))

                 System.Linq.Enumerable.ToLookup(pairs, (fun (node, _) -> node), (fun (_, f) -> f))))

    /// A node between chosen and other facets is split by the estimates, and what they miss by measure.
    let throughNodes (c: int) (chosen: HashSet<int>) : float =
        let estimates = Dictionary<int, float[]>()

        let share (node: int) (f: int) =
            if not (estimates.ContainsKey f) then estimates[f] <- estimate c f
            estimates[f][System.Array.IndexOf(model.Space.Nodes f, node)]

        facetsAt[c].Value
        |> Seq.sumBy (fun group ->
            let all, total = Array.ofSeq group, residual[group.Key * components + c]

            match Array.filter chosen.Contains all with
            | [||] -> 0.0
            | own when own.Length = all.Length -> total
            | own ->
                let fraction =
                    Array.sumBy (BoundaryLoads.measure mesh) own / Array.sumBy (BoundaryLoads.measure mesh) all

                Array.sumBy (share group.Key) own + fraction * (total - Array.sumBy (share group.Key) all))

    let applied (c: int) (f: int) : float =
        let rule = BoundaryLoads.ruleOn mesh order f

        match BoundaryLoads.convection setup f rule with
        | Some(coefficient, ambient) ->
            let nodal = model.Space.Nodes f |> Array.map (Array.get fields.Traces)

            Array.sum (rule.Moments(Array.map2 (*) coefficient ambient))
            - Array.sum (Array.map2 (*) (rule.Moments coefficient) nodal)
        | None ->
            setup.Load(f, c, rule.Points, rule.Normals)
            |> Option.fold (fun _ values -> Array.sum (rule.Moments values)) 0.0

    /// Through the held side faces of an open element. Each group of them with one condition has an exact total;
    /// its facets away from the centre are integrated, and those at the centre get the rest.
    let throughSides (c: int) (chosen: HashSet<int>) (e: int) : float =
        let patch = model.Patch e
        let held = patch.SideFacets |> Array.filter (fun f -> setup.Holds(f, c))

        if not (Array.exists chosen.Contains held) then
            0.0
        else
            let balance, outline, dofs = fields.Balance e, fields.Elements.Prepare(e).Outline, model.Dofs.Copy e
            let sides = patch.Sides |> Array.filter (fun side -> setup.Holds(side.Facet, c))

            let rims =
                sides
                |> Array.collect (fun side ->
                    outline.RimNodes side |> Array.map (fun node -> node * components + c, side.Facet))

            let sharers = rims |> Array.countBy fst |> dict

            let atNode (i: int) =
                balance.AtSides[i]
                + (if facetsAt[c].Value.Contains(dofs[i] / components) then 0.0 else residual[dofs[i]])

            let planeOf (f: int) =
                setup.RuleOf f,
                mesh.OutwardFacet(f, mesh.CellAt f).Middle.Normal.Unit.ToArray 3
                |> Array.map (fun part -> round (1e3 * part) + 0.0)

            let atCentre (f: int) = mesh.Loops.Copy f |> Array.exists (fun v -> mesh.Points[v].Equals patch.Centre)

            let integrated (f: int) =
                let rule = BoundaryLoads.ruleOn mesh order f
                let inward = 1e-9 * (mesh.Centres[mesh.CellAt f] - rule.Points[0])

                Array.map2
                    (fun (p: Point) (normal: Point) ->
                        fields.At(p + inward) |> Option.fold (fun _ (_, _, fluxes, _) -> normal.Dot fluxes[c]) 0.0)
                    rule.Points
                    rule.Normals
                |> rule.Moments
                |> Array.sum

            Array.groupBy planeOf held
            |> Array.sumBy (fun (_, facets) ->
                let total =
                    rims
                    |> Array.sumBy (fun (i, f) -> if Array.contains f facets then atNode i / float sharers[i] else 0.0)

                let near, far = Array.partition atCentre facets
                let sum (part: int -> float) (among: int[]) = Array.sumBy part (Array.filter chosen.Contains among)

                if Array.forall chosen.Contains facets then
                    total
                elif not (Array.exists chosen.Contains near) then
                    sum integrated far
                else
                    sum integrated far
                    + (total - Array.sumBy integrated far) * sum (BoundaryLoads.measure mesh) near
                      / Array.sumBy (BoundaryLoads.measure mesh) near)

    /// Into the body; `counts facet c` says whether a component of a facet is wanted.
    member _.Through(facets: int[], counts: int -> int -> bool) : float[] =
        Array.init components (fun c ->
            let reacting, loaded =
                facets |> Array.filter (fun f -> setup.EntryAt(f, c) >= 0 && counts f c) |> Array.partition (reacts c)

            let chosen = HashSet reacting

            let reaction () =
                throughNodes c chosen + (model.SingularElements |> Array.sumBy (fst >> throughSides c chosen))

            Array.sumBy (applied c) loaded + (if reacting.Length > 0 then reaction () else 0.0))
