namespace Sbfem.Core.Solving

open System.Collections.Generic
open Sbfem.Core
open Sbfem.Core.Meshes
open Sbfem.Core.Numerics
open Sbfem.Core.Model

/// A node on sliding supports.
[<NoEquality; NoComparison>]
type internal SlidingNode =
    {
        Node: int
        /// The independent normals there, each with a facet that has it.
        Normals: (Point * int)[]
        /// An orthonormal basis of what they add to the held axes.
        Directions: Point[]
    }

/// Constraints that tie unknowns to each other: sliding supports on slanted facets, floating conductors and rigid faces.
[<NoEquality; NoComparison>]
type internal Ties =
    {
        Sliding: SlidingNode[]
        /// The nodes of each floating conductor.
        Floating: int[][]
        /// Each rigid body, with its facets.
        Rigid: (RigidBody * int[])[]
        /// Whether the whole body has no ties.
        IsEmpty: bool
        /// For sums over a conductor, with the nodes that count in them.
        Among: Whole
        Counts: int -> bool
    }

module internal Ties =
    let none: Ties =
        { Sliding = [||]
          Floating = [||]
          Rigid = [||]
          IsEmpty = true
          Among = Whole Communicator.Alone
          Counts = fun _ -> true }

    let private facetsWith (model: DiscreteModel) (test: ComponentCondition -> bool) : int[] =
        model.Setup.FacetsWithConditions
        |> Array.filter (fun f -> test (model.Setup.Condition(f, 0)) && model.Space.Carries f)

    /// Ties act on the originals of periodic nodes.
    let private originalsOn (model: DiscreteModel) (f: int) : int[] =
        Array.map model.PeriodicNodes.Original (model.Space.Nodes f)

    /// The sliding facets, each with its nodes and their places on it. A side face of an open cell has one only at the rim.
    let private slidingFacets (model: DiscreteModel) : (int * (int * Point)[])[] =
        let nodesOn (f: int) =
            let corners = model.Mesh.Loops.Copy f

            if model.Space.Carries f then
                Array.zip (model.Space.Nodes f) (model.Space.Reference(corners.Length).Nodes)
            else
                Array.zip
                    (Array.map (Array.get model.Space.VertexNodes) corners)
                    (Facet.referenceCorners corners.Length)
                |> Array.filter (fun (node, _) -> node >= 0)

        [| for f in model.Setup.FacetsWithConditions do
               if model.Setup.Condition(f, 0).IsSliding && (nodesOn f).Length > 0 then f, nodesOn f |]

    let private vectorAt (components: int) (values: float[]) (node: int) : Point =
        Point.Of values[node * components .. (node + 1) * components - 1]

    /// Normals that differ by less than 25° are those of one surface, and are averaged.
    let private sliding (model: DiscreteModel) (isHeld: bool[]) : SlidingNode[] =
        let facets, c = slidingFacets model, model.Components

        let mesh, found =
            (if facets.Length = 0 then model.Mesh else model.Setup.TrueMesh()),
            Dictionary<int, ResizeArray<Point * int>>()

        for f, nodes in facets do
            let facet, sense = mesh.Facet f, mesh.Sense(f, mesh.CellAt f)

            for own, at in nodes do
                let node = model.PeriodicNodes.Original own
                let normal = sense * facet.Frame(at.X, at.Y).Normal.Unit
                found.TryAdd(node, ResizeArray()) |> ignore

                match found[node].FindIndex(fun (sum, _) -> sum.Unit.Dot normal > 0.9) with
                | -1 -> found[node].Add((normal, f))
                | i -> found[node][i] <- fst (found[node][i]) + normal, f

        let atNode (node: int) =
            let add (kept: ((Point * int) * Point) list) (sum: Point, f: int) =
                let free = Point.Of(Array.init c (fun a -> if isHeld[node * c + a] then 0.0 else sum.Unit[a]))

                let rest =
                    kept |> List.fold (fun (left: Point) (_, direction) -> left - direction.Dot left * direction) free

                if rest.Length > 0.05 then kept @ [ (sum.Unit, f), rest.Unit ] else kept

            let normals, directions = List.unzip (Seq.fold add [] found[node])
            { Node = node; Normals = Array.ofList normals; Directions = Array.ofList directions }

        found.Keys |> Seq.map atNode |> Seq.filter (fun own -> own.Normals.Length > 0) |> Array.ofSeq

    /// The facets of each floating conductor. Those that touch are one. A part may have none of a conductor.
    let conductors (model: DiscreteModel) : int[][] =
        let setup, facets = model.Setup, facetsWith model _.IsFloating
        let sets, entryAt = UnionFind setup.Problem.Boundaries.Length, Dictionary<int, int>()

        let touching =
            [| for f in facets do
                   for v in originalsOn model f do
                       entryAt.TryAdd(v, setup.EntryAt(f, 0)) |> ignore
                       entryAt[v], setup.EntryAt(f, 0) |]
            |> Array.distinct
            |> model.Mesh.Whole.Concat

        touching |> Array.iter sets.Union

        touching
        |> Array.map (snd >> sets.Find)
        |> Array.distinct
        |> Array.map (fun conductor -> facets |> Array.filter (fun f -> sets.Find(setup.EntryAt(f, 0)) = conductor))

    /// The unknowns that a rigid facet ties.
    let tiedOn (model: DiscreteModel) (f: int) : int[] =
        model.DofsOn f |> Array.filter (fun dof -> model.Setup.Condition(f, dof % model.Components).HasRigid)

    let private rigidBodies (model: DiscreteModel) (isHeld: bool[]) (slides: SlidingNode[]) : (RigidBody * int[])[] =
        let c, positions = model.Components, lazy (model.Space.Positions())

        [| for entries, facets in RigidFaces.find model.Setup do
               if model.Whole.IsDivided then
                   Code.UnsupportedCombination.At(model.Setup.NameOf entries[0]).Fail
                       "A rigid face is not built for several processes. Solve in one."

               let dofs = HashSet(Array.collect (tiedOn model) facets)

               let stops =
                   [| for dof in Seq.filter (Array.get isHeld) dofs do
                          [| dof, 1.0 |]
                      for own in
                          slides
                          |> Array.filter (fun own -> Seq.init c ((+) (own.Node * c)) |> Seq.forall dofs.Contains) do
                          for direction in own.Directions do
                              Array.init c (fun a -> own.Node * c + a, direction[a]) |]

               let tied = [| for dof in dofs -> { Dof = dof; At = positions.Value[dof / c]; IsValue = true } |]
               RigidBody(model.Setup, entries, tied, stops, Array.get isHeld), facets |]

    /// A conductor of which a node is held does not float, and all its nodes are then held too.
    let create (model: DiscreteModel) (isHeld: bool[]) : Ties =
        let whole, slides = model.Mesh.Whole, sliding model isHeld

        let pinned, floating =
            conductors model
            |> Array.map (Array.collect (originalsOn model) >> Array.distinct)
            |> Array.partition (Array.exists (Array.get isHeld) >> whole.Any)

        Array.concat pinned |> Array.iter (fun dof -> isHeld[dof] <- true)

        let rigid = rigidBodies model isHeld slides

        { Sliding = slides
          Floating = floating
          Rigid = rigid
          IsEmpty = floating.Length = 0 && rigid.Length = 0 && whole.All(slides.Length = 0)
          Among = whole
          Counts = model.Nodes.Counts }

    /// The same ties in another numbering, which has only the owned nodes. `numberOf` gives -1 for the others.
    let renumbered (whole: Whole) (numberOf: int -> int) (ties: Ties) : Ties =
        { ties with
            Sliding =
                [| for own in ties.Sliding do
                       if numberOf own.Node >= 0 then { own with Node = numberOf own.Node } |]
            Floating = ties.Floating |> Array.map (Array.map numberOf >> Array.filter ((<=) 0))
            Among = whole
            Counts = fun _ -> true }

    /// x ← the orthogonal projection of x onto the changes that the ties allow.
    let project (ties: Ties) (components: int) (x: float[]) : unit =
        for own in ties.Sliding do
            for direction in own.Directions do
                let along = direction.Dot(vectorAt components x own.Node)

                for a in 0 .. components - 1 do
                    x[own.Node * components + a] <- x[own.Node * components + a] - along * direction[a]

        let sums =
            ties.Floating
            |> Array.collect (fun nodes ->
                let counted = Array.filter ties.Counts nodes
                [| Array.sumBy (Array.get x) counted; float counted.Length |])

        if sums.Length > 0 then ties.Among.Sum sums
        ties.Floating |> Array.iteri (fun i -> Array.iter (fun node -> x[node] <- sums[2 * i] / sums[2 * i + 1]))
        ties.Rigid |> Array.iter (fun (body, _) -> body.Project x)

    /// The amounts of some vectors whose sum has the given products with some others.
    let private amountsOf (vectors: Point[]) (others: Point[]) (products: float[]) : float[] =
        let n = vectors.Length

        let found =
            Dense.solveShifted
                (Arena 0)
                (Mat.Init(n, n, fun i j -> others[i].Dot vectors[j]))
                0.0
                (Mat.Init(n, 1, fun i _ -> products[i]))

        Array.init n (fun i -> found[i, 0])

    /// Moves the prescribed values at sliding nodes, so that they meet the displacements along the normals; and those of
    /// rigid faces, so that they meet their supports.
    let meet (ties: Ties) (model: DiscreteModel) (values: float[]) : unit =
        let c, positions = model.Components, lazy (model.Space.Positions())

        for own in ties.Sliding do
            let gap (normal: Point, f: int) =
                match model.Setup.Condition(f, 0) with
                | ComponentCondition.Sliding field ->
                    model.Setup.Values(f, 0, field, [| positions.Value[own.Node] |])[0]
                    - normal.Dot(vectorAt c values own.Node)
                | _ -> 0.0

            for amount, direction in
                Array.zip
                    (amountsOf own.Directions (Array.map fst own.Normals) (Array.map gap own.Normals))
                    own.Directions do
                for a in 0 .. c - 1 do
                    values[own.Node * c + a] <- values[own.Node * c + a] + amount * direction[a]

        ties.Rigid |> Array.iter (fun (body, _) -> body.Meet(model.Setup, values))

    /// The part of a node's reaction that its sliding supports give.
    let reactionAt (sliding: SlidingNode option) (components: int) (residual: float[]) : Point =
        match sliding with
        | None -> Point.Zero
        | Some own ->
            let normals = Array.map fst own.Normals

            Array.map2
                (*)
                (amountsOf
                    normals
                    own.Directions
                    (own.Directions |> Array.map (vectorAt components residual own.Node).Dot))
                normals
            |> Array.reduce (+)

    /// Springs against what the ties forbid, so many times as stiff as the cells. With them a solver that knows nothing of
    /// the ties becomes a preconditioner for the tied equations.
    let springs (ties: Ties) (model: DiscreteModel) (onSliding: float, onFloating: float) : ConvectiveFacet[] =
        let mesh, c, materials = model.Mesh, model.Components, model.Setup.Materials
        let left = Dictionary(dict [ for own in ties.Sliding -> own.Node, own.Directions ])

        let stiffness (f: int) =
            let cell, width = mesh.CellAt f, (mesh.Facet f).Width
            let flatness = max 1.0 (0.5 * width / ((mesh.Facet f).Middle.At - mesh.Centres[cell]).Length)

            materials.Modulus[cell]
            * flatness
            * model.Setup.Weight mesh.Centres[cell]
            * (if mesh.Dim = 2 then 1.0 else width / float model.Space.Order)

        let against (f: int, nodes: (int * Point)[]) =
            let dofs = nodes |> Array.collect (fun (node, _) -> Array.init c ((+) (node * c)))

            let take (node: int) =
                let own = left.GetValueOrDefault(node, [||])
                left.Remove node |> ignore
                own

            let directions = nodes |> Array.map (fst >> model.PeriodicNodes.Original >> take)
            let k = onSliding * stiffness f * materials.Medium(mesh.CellAt f).BulkOverShear

            let entry (i: int) (j: int) =
                if i / c = j / c then directions[i / c] |> Array.sumBy (fun n -> k * n[i % c] * n[j % c]) else 0.0

            { Facet = f; Dofs = dofs; Matrix = Mat.Init(dofs.Length, dofs.Length, entry) }

        let joining (f: int) (dofs: int[]) =
            let k = onFloating * stiffness f

            { Facet = f
              Dofs = dofs
              Matrix =
                Mat.Init(
                    dofs.Length,
                    dofs.Length,
                    fun i j -> k * ((if i = j then 1.0 else 0.0) - 1.0 / float dofs.Length)
                ) }

        // The separate parts of one conductor are linked at their vertices.
        let links (facets: int[]) =
            let sets, first = UnionFind mesh.PointCount, fun (f: int) -> mesh.Loops.Span(f)[0]
            facets |> Array.iter (fun f -> mesh.Loops.Copy f |> Array.iter (fun v -> sets.Union(v, first f)))
            let labels = fst (sets.Labels())

            Array.pairwise (facets |> Array.distinctBy (fun f -> labels[first f]))
            |> Array.map (fun (f, g) ->
                joining f [| model.Space.VertexNodes[first f]; model.Space.VertexNodes[first g] |])

        // Each facet of a rigid body is tied to a few of its vertices, whose motion decides the body's.
        let bracing (body: RigidBody, facets: int[]) =
            let column = dict [ for i, dof in Array.indexed body.Dofs -> dof, i ]

            let corners =
                facets
                |> Array.collect mesh.Loops.Copy
                |> Array.map (Array.get model.Space.VertexNodes)
                |> Array.distinct

            let dofsAt (nodes: int[]) = nodes |> Array.collect (fun node -> Array.init c ((+) (node * c)))

            let motionsAt (dofs: int[]) =
                Mat.Init(
                    body.Motions.Rows,
                    dofs.Length,
                    fun r i -> if column.ContainsKey dofs[i] then body.Motions[r, column[dofs[i]]] else 0.0
                )

            let anchors = Restraints.pivots (motionsAt (dofsAt corners)) |> Array.map (fun i -> corners[i / c])

            [| for f in facets do
                   let dofs = dofsAt (Array.distinct (Array.append (model.Space.Nodes f) anchors))
                   let rows, k = motionsAt dofs, onSliding * stiffness f * materials.Medium(mesh.CellAt f).BulkOverShear

                   let matrix =
                       Mat.Init(
                           dofs.Length,
                           dofs.Length,
                           fun i j -> if i = j && column.ContainsKey dofs[i] then k else 0.0
                       )

                   let kept = rows.RowRange(0, Dense.orthonormalise rows 0)
                   if kept.Rows > 0 then Dense.addInner -k kept kept matrix
                   { Facet = f; Dofs = dofs; Matrix = matrix } |]

        [| yield! Array.collect bracing ties.Rigid
           yield! slidingFacets model |> Array.filter (fst >> model.OwnsFacet) |> Array.map against
           for facets in conductors model |> Array.map (Array.filter model.OwnsFacet) do
               yield! facets |> Array.map (fun f -> joining f (model.DofsOn f))
               yield! links facets |]
