namespace Sbfem.Core.Solving

open Sbfem.Core
open Sbfem.Core.Meshes
open Sbfem.Core.Model

/// The functions of a space of tetrahedra that a point entry acts on.
[<NoEquality; NoComparison>]
type internal TetSite =
    {
        /// For a load, each function's part of a total of 1. For a support, the functions that it holds.
        Shares: (int * float)[]
        /// A function's coefficient in x; and whether it belongs to a vertex, so that its coefficient in 1 is 1.
        Levers: (Point * bool)[]
    }

/// Loads and supports at points and along edges, on tetrahedra.
module internal TetPoints =
    /// Whether tetrahedra can take the point entries: supports have plain values, at vertices or along edges.
    let suit (setup: Setup) : bool =
        List.zip setup.Problem.Points (List.ofArray setup.Spots)
        |> List.forall (fun (entry, spots) ->
            match entry.Action with
            | _ when entry.Site.IsOnFace -> false
            | PointAction.Load _ -> true
            | PointAction.Support values ->
                List.choose id values |> List.forall (Field.constant >> Option.isSome)
                && spots.Places |> Array.forall (fun at -> (Sites.verticesAt setup.Mesh at).Length > 0))

    /// The edges of tetrahedra along a line, each as one tetrahedron and its number there.
    let private edgesAlong (space: TetSpace) (tree: BoxTree) (slack: float) (line: Point[]) : (int * int)[] =
        let reach = slack + (if line.Length > 2 then 1e-3 * (Array.last line - line[0]).Length else 0.0)

        let isOn (point: Point) =
            Array.pairwise line |> Array.exists (fun (a, b) -> Polygons.distance a b point <= reach)

        let near = ResizeArray<int>()
        tree.Visit((Box.Around line).Grown reach, near.Add)

        [| for t in Seq.sort near do
               let areOn = space.Cells[t].Shape[..3] |> Array.map isOn

               for e, ends in Array.indexed TetBasis.edges do
                   if areOn[ends[0]] && areOn[ends[1]] then t, e |]

    /// For each point entry.
    let find (setup: Setup) (space: TetSpace) : TetSite[] =
        let tets, slack = space.Mesh.Tets, setup.Mesh.Slack
        let tree, locator = lazy (BoxTree(Array.map Tet.box tets)), lazy (RootLocator(tets, slack))

        let edgesOf (spots: Spots) =
            spots.Edges
            |> Array.collect (edgesAlong space tree.Value slack)
            |> Array.distinctBy (fun (t, e) -> TetBasis.edges[e] |> Array.map (Array.get tets[t].Vertices))

        let functionsAt (t: int) (at: Point) (weight: float) =
            let cell = space.Cells[t]
            let jets = TetBasis.at (TetBasis.count cell.Degree) at

            [| for i, number in Array.zip cell.Functions cell.Numbers do
                   if abs jets[i].Value > 1e-9 then
                       (number, weight * jets[i].Value), (defaultArg (Array.tryItem i cell.Shape) Point.Zero, i < 4) |]

        let atPlace (count: int) (at: Point) =
            let place = locator.Value.Find(at, 0.05).Value
            let shape = tets[place.Tet].Shape
            let corner = Array.tryFindIndex (fun (own: Point) -> (own - at).Length <= slack) shape[..3]
            functionsAt place.Tet (corner |> Option.fold (fun _ v -> TetBasis.corners[v]) place.At) (1.0 / float count)

        let onEdge (t: int, e: int) =
            let cell, rule = space.Cells[t], Gauss.legendre (space.Cells[t].Degree + 1)
            let first, last = TetBasis.corners[TetBasis.edges[e][0]], TetBasis.corners[TetBasis.edges[e][1]]

            [| for share, weight in Array.zip rule.At rule.Weights do
                   let at = first + share * (last - first)
                   let struct (_, jacobian) = Tet.frame cell.Tet.Shape (TetBasis.at cell.Tet.Shape.Length at)
                   yield! functionsAt t at (weight * jacobian.Apply(last - first).Length) |]

        setup.Spots
        |> Array.mapi (fun i spots ->
            let along = Array.collect onEdge (edgesOf spots)
            let length = along |> Array.sumBy (fun ((_, part), (_, isVertex)) -> if isVertex then part else 0.0)

            if spots.Edges.Length > 0 && along.Length = 0 then
                Code.InvalidPlace.At(setup.Problem.PointName i).Fail
                    "Its edges are no edges of the cells. Select them as points, or mesh the body along them."

            let shares, levers =
                [| yield! Array.collect (atPlace spots.Places.Length) spots.Places
                   for (number, part), lever in along -> (number, part / length), lever |]
                |> Array.groupBy (fst >> fst)
                |> Array.map (fun (number, own) -> (number, own |> Array.sumBy (fst >> snd)), snd own[0])
                |> Array.unzip

            { Shares = shares; Levers = levers })

    /// The loads of an entry: unknowns, each with its force.
    let loads (setup: Setup) (entry: int) (site: TetSite) : (int * float)[] =
        match setup.Problem.Points[entry].Action with
        | PointAction.Load total ->
            [| for c, part in List.indexed total do
                   for number, share in site.Shares ->
                       number * setup.Components + c, share * Field.valueAt part Point.Zero |]
        | PointAction.Support _ -> [||]

    /// For each entry, the unknowns that it holds, with their values. Those that are held already stay with their support,
    /// and of several entries the last counts.
    let hold (setup: Setup) (sites: TetSite[]) (isHeld: bool[], values: float[]) : int[][] =
        let ofEntry (entry: PointCondition, site: TetSite) =
            match entry.Action with
            | PointAction.Support parts ->
                [| for c, part in List.indexed parts do
                       for (number, _), (_, isVertex) in
                           (if part.IsSome then Array.zip site.Shares site.Levers else [||]) do
                           let dof = number * setup.Components + c

                           if not isHeld[dof] then
                               isHeld[dof] <- true
                               values[dof] <- if isVertex then (Field.constant part.Value).Value else 0.0
                               dof |]
            | PointAction.Load _ -> [||]

        Array.zip (Array.ofList setup.Problem.Points) sites |> Array.rev |> Array.map ofEntry |> Array.rev
