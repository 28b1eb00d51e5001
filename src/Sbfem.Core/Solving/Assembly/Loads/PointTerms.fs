namespace Sbfem.Core.Solving

open Sbfem.Core
open Sbfem.Core.Meshes
open Sbfem.Core.Elements
open Sbfem.Core.Model
open Sbfem.Core.Numerics

/// Lays the loads and supports at points and along edges onto the nodes.
module internal PointTerms =
    /// The nodes of edge i of a facet.
    let private nodesOn (model: DiscreteModel) (f: int) (i: int) : int[] =
        let nodes = model.Space.Nodes f

        if model.Mesh.Dim = 2 then
            nodes
        else
            model.Space.Reference(model.Mesh.Loops.Length f).Edges[i] |> Array.map (Array.get nodes)

    /// The facets' edges that make up a line, each once.
    let private edgesAlong (model: DiscreteModel) (line: Point[]) : (int * int)[] =
        let mesh, length = model.Mesh, (Array.last line - line[0]).Length

        let isOn (point: Point) =
            Array.pairwise line
            |> Array.exists (fun (a, b) ->
                Polygons.distance a b point <= mesh.Slack + (if line.Length > 2 then 1e-3 * length else 0.0))

        Sites.edgesNear mesh (0.5 * (line[0] + Array.last line)) (0.5 * length)
        |> Array.filter (fun (f, _, (a, b)) -> model.Space.Carries f && isOn mesh.Points[a] && isOn mesh.Points[b])
        |> Array.distinctBy (fun (_, _, (a, b)) -> Hash.pair a b)
        |> Array.map (fun (f, i, _) -> f, i)

    /// Whether a place lies in the mesh's part, short of its outermost ghosts.
    let private isHere (mesh: Mesh) (at: Point) : bool =
        not mesh.IsPart || (Locator.Of mesh).FindAmong(at, mesh.IsOuterGhost >> not) >= 0

    /// The nodes of the vertices at a place: on a crack, that of the chosen face.
    let private nodesAt (model: DiscreteModel) (site: Site) (at: Point) : int[] =
        let mesh, found = model.Mesh, Sites.verticesAt model.Mesh at

        match Array.distinct (Array.map fst found), site.Side with
        | vertices, _ when vertices.Length < 2 || site.Place.IsNone -> vertices
        | _, Some side -> [| found |> Array.maxBy (fun (_, cell) -> side.Dot (mesh.Centres[cell] - at).Unit) |> fst |]
        | _ ->
            Code.InvalidPlace.Fail
                $"The point {at.Show mesh.Dim} lies on a crack, which has two faces. Give the side that is meant, as a direction."
        |> Array.map (Array.get model.Space.VertexNodes)
        |> Array.filter ((<=) 0)

    /// For a place that is no vertex, the value there of each function of its element: unknowns, and a value for each component.
    /// There are none in another part's element.
    let private shapesAt (model: DiscreteModel) (site: Site) (at: Point) : (int * float[])[] * Place =
        let cell =
            (Locator.Of model.Mesh)
                .Find(at + 10.0 * model.Mesh.Slack * (defaultArg (site.Side |> Option.map _.Unit) Point.Zero))

        if cell < 0 then
            Code.InvalidPlace.Fail
                $"The body has no face toward that side of {at.Show model.Mesh.Dim}. Turn the side round, or leave it out."

        let e, outline = model.ElementOf cell, model.NewOutline()
        let found = fst (Location.inSectors model.Mesh (model.FacetsOf(e).ToArray()) model.Places[e] at)
        let place = { found with Xi = if found.Xi > 0.9999 || not (model.Owns e) then 1.0 else found.Xi }

        if model.Owns e then
            model.Load(outline, e)
            let local = model.LocalCell(Work.Serial, Arena 0, outline, e, Mat(0, 0), false)

            model.Dofs.Copy e
            |> Array.mapi (fun i dof ->
                let field =
                    local.Field(Arena 0, Array.init outline.Unknowns (fun j -> if i = j then 1.0 else 0.0), None)

                dof, fst (Sampling.at outline (model.Extent e) field place)),
            place
        else
            [||], place

    let private ofLoad
        (model: DiscreteModel)
        (site: Site)
        (spots: Spots)
        (edges: (int * int)[])
        (total: float[])
        : (int * float)[] * Diagnostic option =
        let c, rule, line = model.Components, Gauss.legendre (model.Space.Order + 2), Gauss.lobatto model.Space.Order
        let onNode (share: float) (node: int) = Array.init c (fun a -> node * c + a, share * total[a])

        let alongEdges =
            [| for f, i in edges do
                   for t, weight in Array.zip rule.At rule.Weights do
                       for node, shape in Array.zip (nodesOn model f i) (Quadrature.lagrange line t) ->
                           node, weight * shape.X * (snd (Sites.alongEdge model.Mesh f i t)).Length |]
            |> Array.filter (fst >> model.Nodes.Counts)

        let ofPlace (at: Point) =
            let share = 1.0 / float spots.Places.Length

            match nodesAt model site at with
            | [||] ->
                let shapes, place = shapesAt model site at

                shapes |> Array.map (fun (dof, values) -> dof, share * Array.sum (Array.map2 (*) values total)),
                if place.Xi < 1.0 then
                    Some(
                        Code.PointLoad.Warn
                            $"{at.Show model.Mesh.Dim} lies inside a cell. The load acts in full, but the solution in that cell does not show it. For that, put a vertex there."
                    )
                else
                    None
            | nodes ->
                nodes |> Array.filter model.Nodes.Counts |> Array.collect (onNode (share / float nodes.Length)), None

        let length = model.Mesh.Whole.Total(Array.sumBy snd alongEdges)
        let atPlaces, warnings = spots.Places |> Array.filter (isHere model.Mesh) |> Array.map ofPlace |> Array.unzip

        Array.append
            (alongEdges |> Array.collect (fun (node, part) -> onNode (part / length) node))
            (Array.concat atPlaces),
        Array.tryPick id warnings

    /// A node of a group that lies in the middle of an edge, as in a second-order mesh, stands for that edge.
    let private heldNodes (model: DiscreteModel) (site: Site) (at: Point) : int[] =
        let root = model.Setup.Problem.Mesh

        match nodesAt model site at with
        | nodes when nodes.Length > 0 && (site.Place.IsSome || (Sites.verticesAt root at).Length > 0) -> nodes
        | _ ->
            let isMiddle (f: int, i: int, (a: int, b: int)) =
                (fst (Sites.alongEdge root f i 0.5) - at).Length <= 1e-3 * (root.Points[a] - root.Points[b]).Length

            match (if site.Place.IsNone then Sites.edgesNear root at 0.0 |> Array.tryFind isMiddle else None) with
            | Some(f, i, _) ->
                edgesAlong model (Sites.polyline root f i) |> Array.collect (fun (own, j) -> nodesOn model own j)
            | None ->
                Patch.verticesAt root at |> ignore

                Code.InvalidPlace.Fail
                    $"The vertex {at.Show root.Dim} lies among the cells that were merged about a singular point. Merge fewer, or move the support."

    let private ofEntry
        (model: DiscreteModel)
        (isHeld: Lazy<bool[]>)
        (entry: PointCondition)
        (spots: Spots)
        : PointTerm =
        let mesh, c, edges = model.Mesh, model.Components, spots.Edges |> Array.collect (edgesAlong model)

        if spots.Edges.Length > 0 && mesh.Whole.All(edges.Length = 0) then
            Code.InvalidPlace.Fail
                "Its edges are no edges of the cells. Select them as points, or mesh the body along them."

        let ends =
            edges |> Array.collect (fun (f, i) -> let a, b = (Sites.edgesOf mesh f)[i] in [| a; b |]) |> Array.distinct

        let blank =
            { Loads = [||]
              Held = [||]
              At = Array.append spots.Places (Array.map (Array.get mesh.Points) ends)
              Warning = None }

        match entry.Action with
        | PointAction.Load total ->
            let loads, warning =
                ofLoad
                    model
                    entry.Site
                    spots
                    edges
                    [| for part in total -> Field.valueAt part Point.Zero / model.Setup.Breadth |]

            { blank with Loads = loads; Warning = warning }
        | PointAction.Support values ->
            let nodes =
                Array.append
                    (spots.Places |> Array.filter (isHere mesh) |> Array.collect (heldNodes model entry.Site))
                    (edges |> Array.collect (fun (f, i) -> nodesOn model f i))
                |> Array.distinct

            let places = Array.map (Array.get (model.Space.Positions())) nodes

            let held =
                [| for a, value in List.indexed values do
                       for field in Option.toList value do
                           yield!
                               Array.zip
                                   (nodes |> Array.map (fun node -> node * c + a))
                                   (Field.values field mesh.Slack places) |]

            let areAllHeld =
                mesh.Whole.All(
                    held |> Array.forall (fun (dof, _) -> isHeld.Value[dof] || not (model.Nodes.CountsDof dof))
                )

            { blank with
                Held = held |> Array.filter (fun (dof, _) -> not isHeld.Value[dof])
                Warning =
                    held
                    |> Array.tryFind (fun (dof, _) -> isHeld.Value[dof] && (entry.Site.Place.IsSome || areAllHeld))
                    |> Option.map (fun _ ->
                        Code.NoEffect.Warn
                            "a boundary condition already prescribes a component there, and that one counts. Leave it out here.") }

    /// The unknowns on held facets and on the rims of held side faces, and the radial ones on an axis.
    let heldByFacets (model: DiscreteModel) : bool[] =
        let setup, components, outline = model.Setup, model.Components, model.NewOutline()
        let held = Array.zeroCreate<bool> model.Size

        for c in 0 .. components - 1 do
            for f in setup.HeldFacets c |> Array.filter model.Space.Carries do
                for node in model.Space.Nodes f do
                    held[node * components + c] <- true

        for e in model.Mesh.CellCount .. model.Count - 1 do
            model.Load(outline, e)
            let dofs = model.Dofs.Copy e
            setup.HeldIn(outline, model.Patch e) |> Array.iteri (fun i isHeld -> if isHeld then held[dofs[i]] <- true)

        if setup.HasHoop then
            model.Space.Positions() |> Array.iteri (fun node at -> if setup.IsOnAxis at then held[2 * node] <- true)

        held

    /// The terms of each point entry. Of several supports on one unknown, the last counts.
    let find (model: DiscreteModel) : PointTerm[] =
        let compute () =
            let problem, isHeld = model.Setup.Problem, lazy (heldByFacets model)
            let taken = System.Collections.Generic.HashSet<int>()

            Array.rev (Array.indexed (Array.ofList problem.Points))
            |> Array.map (fun (i, entry) ->
                let term =
                    Fail.within (problem.PointName i) (fun () -> ofEntry model isHeld entry model.Setup.Spots[i])

                { term with
                    Held = term.Held |> Array.filter (fst >> taken.Add)
                    Warning = term.Warning |> Option.map _.Within(problem.PointName i) })
            |> Array.rev

        model.PointTerms.Get compute
