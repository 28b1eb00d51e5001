namespace Sbfem.Core

open System
open System.Collections.Generic

/// Merges the cells about singular points into open S-elements.
[<Sealed>]
type internal Singular(work: Work, setup: Setup) =
    let mesh, problem = setup.Mesh, setup.Problem
    let facetsAt = lazy (mesh.Loops.Transpose mesh.PointCount)
    let taken = HashSet<int>()
    let warnings = ResizeArray<string>()

    let ring (vertex: int) : int[] =
        facetsAt.Value.Copy vertex
        |> Array.collect (fun f -> mesh.Sides[2 * f .. 2 * f + 1])
        |> Array.filter (fun cell -> cell >= 0)
        |> Array.distinct

    let merge (vertex: int) (cells: int[]) (least: int -> float) : Result<Patch, int[]> =
        Patch.merge mesh vertex cells least (fun a b -> setup.Materials.Alike(a, b)) setup.RuleOf

    let sideDemands (patch: Patch) : (Side * int * Demand)[] =
        [| for side in patch.Sides do
               for c in 0 .. setup.Components - 1 -> side, c, setup.Demand(side.Facet, c) |]

    /// Why the solution does not scale about the centre, if it does not.
    let objection (patch: Patch) : string option =
        let demands = sideDemands patch

        // Each held side's value at the centre, and how much it changes along the side.
        let held =
            demands
            |> Array.choose (fun (side, c, demand) ->
                match demand with
                | Demand.Held field ->
                    let ray = mesh.Facet(side.Facet).Middle.At - patch.Centre

                    let values =
                        setup.Values(
                            side.Facet,
                            c,
                            field,
                            [| patch.Centre + 1e-4 * ray; patch.Centre + 0.5 * ray; patch.Centre + ray |]
                        )

                    Some(c, values[0], Array.max values - Array.min values + 1e-7 * abs values[0])
                | _ -> None)

        if demands |> Array.exists (fun (_, _, demand) -> demand.IsConvection || demand.IsUnbounded) then
            Some "a side face has convection or is unbounded"
        elif
            Array.allPairs held held
            |> Array.exists (fun ((c, a, da), (e, b, db)) -> c = e && abs (a - b) > 0.02 * (da + db) + 1e-12)
        then
            Some "two different prescribed values meet there"
        else
            None

    /// Whether polynomials along the rays follow the sources and the side data as well as separate cells would.
    let isResolved (patch: Patch) : bool =
        let nodes, checks = (Quadrature.gauss (Singular.RadialDegree problem.Order + 1)).At, (Quadrature.gauss 47).At
        let weights = checks |> Array.map (Quadrature.lagrange nodes)
        let rim = patch.Facets |> Array.map (fun f -> mesh.Facet(f).Middle.At)

        let follows (field: Field) (ends: Point[]) =
            Option.isSome (Field.constant field)
            || (let along (target: Point) =
                    Array.map (fun (xi: float) -> Field.valueAt field (patch.Centre + xi * (target - patch.Centre)))

                let size =
                    Array.append rim ends
                    |> Array.collect (fun p -> along p nodes)
                    |> Array.filter Double.IsFinite
                    |> Array.fold (fun most v -> max most (abs v)) 0.0

                ends
                |> Array.forall (fun target ->
                    let known = along target nodes

                    Array.forall2
                        (fun (w: Point[]) exact ->
                            abs (Array.fold2 (fun sum (l: Point) v -> sum + l.X * v) -exact w known)
                            <= size * pown 0.1 (min 11 (3 + problem.Order)))
                        weights
                        (along target checks)))

        let sourceFollows (entry: int, sectors: int[]) =
            entry < 0
            || setup.Materials.Sources[entry]
               |> Array.forall (fun field -> follows field (Array.map (Array.get rim) sectors))

        Array.groupBy (fun s -> setup.Materials.SourceOf[patch.Behind[s]]) [| 0 .. rim.Length - 1 |]
        |> Array.forall sourceFollows
        && sideDemands patch
           |> Array.forall (fun (side, _, demand) ->
               match demand with
               | Demand.Held field
               | Demand.Load field
               | Demand.Push field ->
                   follows field [| mesh.Points[mesh.Loops.Span(patch.Facets[side.Sector])[side.Ridge]] |]
               | _ -> true)

    /// The nearest cells, at most `limit`, that are nearer to the vertex than to any rival, with their distances.
    let neighbourhood (vertex: int) (rivals: Point[]) (limit: int) : (int * float)[] =
        let centre, first = mesh.Points[vertex], ring vertex
        let queue, seen, found = PriorityQueue<int, float>(), HashSet first, ResizeArray<int * float>()
        first |> Array.iter (fun cell -> queue.Enqueue(cell, 0.0))

        while queue.Count > 0 && found.Count < max limit first.Length do
            let _, cell, distance = queue.TryDequeue()
            found.Add((cell, distance))

            for f in mesh.FacetsOf.Span cell do
                let next = mesh.Across(f, cell)

                if next >= 0 && seen.Add next && not (taken.Contains next) then
                    let own = (mesh.Centroids[next] - centre).Length

                    if rivals |> Array.forall (fun p -> (mesh.Centroids[next] - p).Length >= own * (1.0 - 1e-9)) then
                        queue.Enqueue(next, own)

        found.ToArray()

    /// The largest patch about the vertex with at most `most` unknowns, and no less than the cells that touch it.
    let grow (vertex: int) (rivals: Point[]) (most: float) (smallest: Patch) : Patch =
        let first = HashSet smallest.Cells
        let perFacet = float (setup.Components * pown problem.Order (mesh.Dim - 1))

        let rec prune (cells: int[]) =
            work.Check()

            match merge vertex cells (fun cell -> if first.Contains cell then 1e-4 else 0.12) with
            | Ok patch -> Some patch
            | Error offenders when Array.exists (first.Contains >> not) offenders ->
                prune (cells |> Array.except (Array.filter (first.Contains >> not) offenders))
            | Error _ -> None

        let rec attempt (near: (int * float)[]) =
            match (if near.Length > first.Count then prune (Array.map fst near) else Some smallest) with
            | Some patch when
                patch.Cells.Length = first.Count || (float patch.Facets.Length * perFacet <= most && isResolved patch)
                ->
                patch
            | _ ->
                let reach = 0.8 * (near |> Array.map snd |> Array.max)
                attempt (near |> Array.filter (fun (_, distance) -> distance <= reach))

        attempt (
            neighbourhood
                vertex
                rivals
                (int (min 600.0 (if mesh.Dim = 2 then (most / perFacet / 3.0) ** 2.0 else most / perFacet)))
        )

    let listed (index: int) (point: SingularPoint) : (int * Patch * bool)[] =
        Fail.within (Problem.nameOf point.Name "singularity" index) (fun () ->
            let vertex = (Patch.verticesAt mesh point.At)[0]

            let cells =
                point.Merge
                |> Option.fold
                    (fun _ condition -> Selection.cells mesh { Selection.all with Where = Some condition })
                    (ring vertex)

            for cell in Array.append (Array.except cells (ring vertex)) (Array.filter taken.Contains cells) do
                Fail.problem
                    $"Its cells must include all that touch the point, and none of another singular point; {mesh.Describe cell} breaks that. Change \"where\", or refine the mesh."

            match merge vertex cells (fun _ -> 1e-4) |> Result.map (fun patch -> patch, objection patch) with
            | Error offenders ->
                Fail.problem
                    $"The point must see every facet of the merged cells, and materials and conditions may not change along a ray from it; {mesh.Describe offenders[0]} breaks that. Merge fewer cells."
            | Ok(_, Some reason) ->
                warnings.Add $"The singular point {point.At.Show mesh.Dim} is left to ordinary cells: {reason}."
                [||]
            | Ok(patch, None) ->
                taken.UnionWith cells
                [| vertex, patch, point.Merge.IsNone |])

    /// The candidates whose lowest exponent, taken on the cells that touch them, is clearly below 1; the sharpest first.
    let confirmed (candidates: int[]) : (int * Patch)[] =
        let rings =
            candidates
            |> Array.choose (fun vertex ->
                match merge vertex (ring vertex) (fun _ -> 1e-3) with
                | Ok patch when
                    (objection patch).IsNone
                    && patch.Cells |> Array.forall (fun cell -> setup.Materials.Space cell = ScaledBoundary)
                    ->
                    Some(vertex, patch)
                | _ -> None)

        let outline =
            lazy
                (Outline(
                    TraceSpace(work, mesh, 4, rings |> Array.collect (fun (_, patch) -> patch.Facets) |> Array.distinct),
                    setup.Components
                ))

        let lowest (patch: Patch) =
            Arena.Scratch.Scope(fun () ->
                let home = Arena 0
                setup.Load(outline.Value, patch)
                let cell = ScaledCell.create home outline.Value Open (setup.HeldIn(outline.Value, patch))
                let interior = Interior(home, cell, setup.Components, Doubling.stiffness work home cell, false)
                (fst (Modes.eigen (interior.S.ToMatrix()))).[cell.Constants.Rows].Real)

        rings
        |> Array.map (fun (vertex, patch) -> lowest patch, (vertex, patch))
        |> Array.filter (fun (exponent, _) -> exponent < 0.95)
        |> Array.sortBy fst
        |> Array.map snd

    let found (corners: Corners) : (int * Patch * bool)[] =
        let most = 60 + mesh.CellCount / 200
        let all = corners.All |> Array.filter (fun (vertex, _) -> not (Array.exists taken.Contains (ring vertex)))

        // Kinds are dropped whole, the least telling first, so that like points are treated alike.
        let chosen =
            [ SingularKind.Junction; SingularKind.Corner; SingularKind.ConditionChange ]
            |> List.fold
                (fun (left: (int * SingularKind)[]) kind ->
                    if left.Length > most then Array.filter (snd >> (<>) kind) left else left)
                all

        if chosen.Length < all.Length then
            warnings.Add
                $"Left {all.Length - chosen.Length} corners and junctions to ordinary cells, as treating so many would be slow. List those that matter as singular points."

        [| for vertex, patch in confirmed (Array.map fst chosen) do
               if not (Array.exists taken.Contains patch.Cells) then
                   taken.UnionWith patch.Cells
                   vertex, patch, true |]

    /// The degree of the polynomials that stand for loads and side values along the rays of a patch.
    static member RadialDegree(order: int) : int = max 10 (order + 1)

    member _.Warnings: string list = List.ofSeq warnings

    member _.Patches() : (Patch * SingularKind)[] =
        let corners = lazy (Corners setup)
        let given = problem.SingularPoints |> List.mapi listed |> Array.concat
        let all = Array.append given (if problem.FindSingularities && mesh.Dim = 2 then found corners.Value else [||])
        let centres = all |> Array.map (fun (_, patch, _) -> patch.Centre)

        // Together the patches may cost about as much as the rest of the solve, or a few hundredths of a second.
        let budget = 3e7 + 100.0 * float mesh.CellCount * float (problem.Order * setup.Components) ** 2.0
        let most = min 400.0 (Math.Cbrt(budget / float (max 1 all.Length))) * (if mesh.Dim = 3 then 3.0 else 1.0)

        all
        |> Array.map (fun (vertex, smallest, mayGrow) ->
            let rivals = centres |> Array.sortBy (fun p -> (p - smallest.Centre).Length) |> Array.truncate 24
            let patch = if mayGrow then grow vertex rivals most smallest else smallest
            taken.UnionWith patch.Cells
            patch, defaultArg (corners.Value.KindAt vertex) SingularKind.Listed)
