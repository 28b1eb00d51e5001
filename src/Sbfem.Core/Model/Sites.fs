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

    /// The edges of the boundary that pass a test of their facet and their number there, each once.
    let private edgesWhere (mesh: Mesh) (facets: int[]) (test: int -> int -> bool) : Point[][] =
        [| for f in facets do
               for i, (a, b) in Array.indexed (edgesOf mesh f) do
                   if test f i then
                       Hash.pair a b,
                       (if mesh.Facet(f).IsCurved then polyline mesh f i else [| mesh.Points[a]; mesh.Points[b] |]) |]
        |> Array.distinctBy fst
        |> Array.map snd

    /// For a name such as "xmin-zmax", the edges that those two groups of facets share.
    let private between (mesh: Mesh) (name: string) : Point[][] option =
        let facetsOf (own: string) =
            Groups.spellings (Groups.all mesh GroupKind.Facets) own |> List.map (Groups.facets mesh) |> Array.concat

        Indices.where (if mesh.Dim = 3 then name.Length else 0) (fun i -> name[i] = '-')
        |> Array.map (fun dash -> facetsOf name[.. dash - 1], facetsOf name[dash + 1 ..])
        |> Array.tryFind (fun (first, second) -> first.Length > 0 && second.Length > 0)
        |> Option.map (fun (first, second) ->
            let others =
                System.Collections.Generic.HashSet(
                    Array.except first second |> Seq.collect (edgesOf mesh) |> Seq.map (fun (a, b) -> Hash.pair a b)
                )

            mesh.RequireWhole "An edge between two groups"

            match edgesWhere mesh first (fun f i -> others.Contains((edgesOf mesh f)[i] ||> Hash.pair)) with
            | [||] ->
                Code.EmptySelection.Fail $"The two groups of {Show.quoted name} share no edge. Name two that meet."
            | found -> found)

    let private meeting (mesh: Mesh) (condition: Condition) : Spots =
        let holds, boundary = Condition.test condition mesh.Slack mesh.Points, mesh.BoundaryFacets()
        mesh.RequireWhole "A condition that picks edges or vertices"

        let isLine =
            match condition with
            | Condition.Formula formula -> formula.Equations.Length = 2
            | _ -> false

        // A curved edge follows its curve less closely than its ends do.
        let holdsWithin (f: int) (at: Point) =
            (Condition.test
                condition
                (mesh.Slack + (if mesh.Facet(f).IsCurved then 2e-3 * mesh.Facet(f).Width else 0.0))
                [| at |])[0]

        let isOn (f: int) (i: int) =
            let a, b = (edgesOf mesh f)[i]
            holds[a] && holds[b] && holdsWithin f (fst (alongEdge mesh f i 0.5))

        for f in boundary do
            if
                mesh.Loops.Copy f |> Array.forall (Array.get holds)
                && (Condition.test condition mesh.Slack [| mesh.Facet(f).Middle.At |])[0]
            then
                Code.InvalidPlace.Fail
                    $"Its condition holds on whole facets, as at {mesh.Facet(f).Middle.At.Show mesh.Dim}. Narrow it to edges or vertices, or give a boundary condition."

        match
            (if mesh.Dim = 3 then edgesWhere mesh boundary isOn else [||]), Indices.where holds.Length (Array.get holds)
        with
        | [||], [||] ->
            Code.EmptySelection.Fail
                $"No edge and no vertex meets {Condition.describe condition}. The body's box reaches from {mesh.Extent.Min.Show mesh.Dim} to {mesh.Extent.Max.Show mesh.Dim}."
        | [||], _ when mesh.Dim = 3 && isLine ->
            Code.EmptySelection.Fail
                $"No edge of the boundary runs along {Condition.describe condition}. Let a face end on that line, or give a third equation for a vertex."
        | [||], vertices -> { Places = Array.distinct (Array.map (Array.get mesh.Points) vertices); Edges = [||] }
        | edges, _ -> { Places = [||]; Edges = edges }

    let private named (mesh: Mesh) (site: Site) : Spots =
        let isAmong (kind: GroupKind) (name: string) = not (Groups.spellings (Groups.all mesh kind) name).IsEmpty

        let linesOf (name: string) =
            if isAmong GroupKind.Edges name then
                Groups.membersOf mesh.Naming.EdgeGroups (Groups.resolve mesh GroupKind.Edges name)
                |> Array.map (lineOf mesh)
                |> Some
            elif isAmong GroupKind.Points name then
                None
            else
                between mesh name

        let edges, points =
            site.Groups |> List.map (fun name -> name, linesOf name) |> List.partition (snd >> Option.isSome)

        let places =
            Groups.membersOf mesh.Naming.PointGroups (List.collect (fst >> Groups.resolve mesh GroupKind.Points) points)

        if site.Place.IsNone && site.Groups.IsEmpty then
            Code.MissingKey.Fail "It names no group. Give one, or a place."

        if not edges.IsEmpty && not points.IsEmpty then
            Code.ConflictingKeys.Fail "It names groups of points and of edges. Use an entry for each kind."

        { Places = Array.append (Option.toArray site.Place) (Array.distinct places)
          Edges = Array.concat (List.choose snd edges) |> Array.distinctBy (fun line -> line[0] + Array.last line) }

    let private find (mesh: Mesh) (site: Site) : Spots =
        match site with
        | Site.Where condition -> meeting mesh condition
        | _ -> named mesh site

    /// Joins lines that follow one another.
    let chained (slack: float) (lines: Point[][]) : Point[][] =
        let left = ResizeArray lines

        let rec grow (line: Point[]) =
            let continues (other: Point[]) = (other[0] - Array.last line).Length <= slack

            match left.FindIndex(fun other -> continues other || continues (Array.rev other)) with
            | -1 -> line
            | i ->
                let next = if continues left[i] then left[i] else Array.rev left[i]
                left.RemoveAt i
                grow (Array.append line next[1..])

        [| while left.Count > 0 do
               let first = left[0]
               left.RemoveAt 0
               grow (Array.rev (grow first)) |]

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
            | None when entry.Action.IsSupport && (problem.FactorOf entry.Case).IsNone ->
                { Places = [||]; Edges = [||] }
            | None -> spots

        Array.ofList problem.Points
        |> Array.mapi (fun i entry -> Fail.within (problem.PointName i) (fun () -> check entry))
