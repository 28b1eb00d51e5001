namespace Sbfem.Core.Model

open Sbfem.Core
open Sbfem.Core.Meshes

/// Where a point entry acts: at some places, and along some edges, each of which is a line through many points.
[<NoEquality; NoComparison>]
type internal Spots = { Places: Point[]; Edges: Point[][] }

/// Finds the places and edges of point entries.
module internal Sites =
    /// The corners of each edge of a facet.
    let edgesOf (mesh: Mesh) (f: int) : (int * int)[] =
        if mesh.Dim = 2 then
            [| mesh.Loops.Span(f)[0], mesh.Loops.Span(f)[1] |]
        else
            Soup.edges (mesh.Loops.Copy f)

    /// The point at a share of the way along edge i of a facet, and the tangent there.
    let alongEdge (mesh: Mesh) (f: int) (i: int) (share: float) : Point * Point =
        let corners = Facet.referenceCorners (mesh.Loops.Length f)
        let way = corners[(i + 1) % corners.Length] - corners[i]
        let at = corners[i] + share * way
        let frame = mesh.Facet(f).Frame(at.X, at.Y)
        frame.At, way.X * frame.S + way.Y * frame.T

    /// Edge i of a facet as a line through many points.
    let polyline (mesh: Mesh) (f: int) (i: int) : Point[] =
        Array.init 33 (fun step -> fst (alongEdge mesh f i (float step / 32.0)))

    /// The facets' edges in the cells near a point, each with its facet and its number there.
    let edgesNear (mesh: Mesh) (point: Point) (radius: float) : (int * int * (int * int))[] =
        [| for f in
               (Locator.Of mesh).Near(point, radius + mesh.Slack)
               |> Array.collect mesh.FacetsOf.Copy
               |> Array.distinct
               |> Array.sort do
               for i, ends in Array.indexed (edgesOf mesh f) -> f, i, ends |]

    /// The vertices at a place, each with a cell that has it. There are several on a crack.
    let verticesAt (mesh: Mesh) (point: Point) : (int * int)[] =
        let near =
            [| for cell in Array.sort ((Locator.Of mesh).Near(point, mesh.Slack)) do
                   for v in mesh.CornersOf cell -> v, cell |]

        let least = near |> Array.fold (fun least (v, _) -> min least (mesh.Points[v] - point).Length) mesh.Slack

        near
        |> Array.filter (fun (v, _) -> (mesh.Points[v] - point).Length <= least + mesh.Extent.Noise)
        |> Array.distinct

    let private lineOf (mesh: Mesh) (a: Point, b: Point) : Point[] =
        let isAt (v: int) (p: Point) = (mesh.Points[v] - p).Length <= mesh.Slack

        edgesNear mesh a 0.0
        |> Array.tryFind (fun (f, _, (p, q)) ->
            mesh.Facet(f).IsCurved && ((isAt p a && isAt q b) || (isAt p b && isAt q a)))
        |> Option.map (fun (f, i, _) -> polyline mesh f i)
        |> Option.defaultValue [| a; b |]

    let private find (mesh: Mesh) (site: Site) : Spots =
        let isEdges (name: string) = not (Groups.spellings (Groups.all mesh GroupKind.Edges) name).IsEmpty
        let edges, points = List.partition isEdges site.Groups

        let places =
            Groups.membersOf mesh.Naming.PointGroups (List.collect (Groups.resolve mesh GroupKind.Points) points)

        if site.Place.IsNone && site.Groups.IsEmpty then
            Code.MissingKey.Fail "It names no group. Give one, or a place."

        if not edges.IsEmpty && not points.IsEmpty then
            Code.ConflictingKeys.Fail "It names groups of points and of edges. Use an entry for each kind."

        { Places = Array.append (Option.toArray site.Place) (Array.distinct places)
          Edges =
            Groups.membersOf mesh.Naming.EdgeGroups (List.collect (Groups.resolve mesh GroupKind.Edges) edges)
            |> Array.map (lineOf mesh) }

    let allPoints (spots: Spots[]) : Point[] =
        spots |> Array.collect (fun own -> Array.append own.Places (Array.concat own.Edges))

    /// The cells that touch any of the spots.
    let cellsAt (mesh: Mesh) (spots: Spots[]) : int[] =
        allPoints spots
        |> Array.collect (fun at -> Array.append [| (Locator.Of mesh).Find at |] (Array.map snd (verticesAt mesh at)))
        |> Array.filter ((<=) 0)

    /// Where each point entry acts.
    let resolve (problem: Problem) : Spots[] =
        let mesh, components = problem.Mesh, problem.Physics.Components

        let check (entry: PointCondition) =
            let count, isFinite =
                match entry.Action with
                | PointAction.Load total -> total.Length, List.forall TimeField.isUniform total
                | PointAction.Support values -> values.Length, true

            if count <> components || not isFinite then
                Code.WrongDimension.Fail(
                    if components = 1 then
                        "It needs one finite number: a source or a value."
                    else
                        $"It needs {components} finite components, one for each axis."
                )

            let spots = find mesh entry.Site

            let found =
                spots.Places |> Array.map (fun at -> if at.IsFinite && (Locator.Of mesh).Find at >= 0 then 1.0 else 0.0)

            mesh.Whole.Sum found

            match Array.tryFindIndex ((=) 0.0) found |> Option.map (Array.get spots.Places) with
            | Some at -> Code.OutsideBody.Fail $"The point {at.Show mesh.Dim} lies outside the body. Move it inside."
            | None -> spots

        Array.ofList problem.Points
        |> Array.mapi (fun i entry -> Fail.within (problem.PointName i) (fun () -> check entry))
