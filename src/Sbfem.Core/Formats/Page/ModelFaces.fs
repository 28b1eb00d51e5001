namespace Sbfem.Core.Formats

open System
open System.Collections.Generic
open Sbfem.Core
open Sbfem.Core.Meshes

/// A face of a model, or in the plane an edge, which a user can pick.
[<NoEquality; NoComparison>]
type internal ModelFace =
    {
        /// Its name is the number in a CAD model, and empty in another mesh.
        Shape: CadFace
        Facets: int[]
        /// The groups that hold all of it.
        Groups: string list
        /// A group, a condition, or both, that select it and nothing else; None if none was found.
        Selection: (string option * string option) option
    }

/// Divides the surface of a mesh into faces, and finds how a problem can select each.
module internal ModelFaces =
    /// A surface with more smooth patches, such as that of a scan, is divided by its groups alone.
    [<Literal>]
    let private MostPatches = 500

    /// The sets of facets that have one tag and one solid, and meet without a kink.
    let private patches (mesh: Mesh) (solidOf: int[]) (facets: int[]) : int[][] =
        let sets, firsts, met = UnionFind facets.Length, LongMap facets.Length, ResizeArray<int * Point>()
        let solidAt (f: int) = mesh.CellsAt f |> Array.map (Array.get solidOf) |> Array.min

        for i, f in Array.indexed facets do
            let facet, loop = mesh.Facet f, mesh.Loops.Copy f
            let corners = Facet.referenceCorners loop.Length

            for k in 0 .. loop.Length - 1 do
                let next = if mesh.Dim = 2 then k else (k + 1) % loop.Length
                let at = 0.5 * (corners[k] + corners[next])
                let normal = facet.Frame(at.X, at.Y).Normal.Unit
                met.Add((i, if mesh.IsBoundary f then mesh.Sense(f, mesh.CellAt f) * normal else normal))
                let j, other = met[firsts.GetOrAdd(Hash.pair loop[k] loop[next], met.Count - 1)]
                let agreement = other.Dot(snd met[met.Count - 1])

                if
                    j <> i
                    && (if mesh.IsBoundary f then agreement else abs agreement) > 0.9
                    && mesh.Tags[f] = mesh.Tags[facets[j]]
                    && solidAt f = solidAt facets[j]
                then
                    sets.Union(i, j)

        let labels, count = sets.Labels()

        if count > MostPatches then
            facets |> Array.groupBy (fun f -> mesh.Tags[f]) |> Array.map snd
        else
            let members = Lists.GroupBy(labels, count)
            Array.init count (members.Copy >> Array.map (Array.get facets))

    /// Conditions that hold on a face, the plainest first.
    let private conditionsFor (mesh: Mesh) (shape: CadFace) (facets: int[]) : string list =
        let grain = 10.0 ** (floor (log10 mesh.Extent.Diameter) - 6.0)
        let number (value: float) = Show.number (round (value / grain) * grain)
        let axes = [ 0 .. mesh.Dim - 1 ]

        let box =
            Box.Around(
                facets |> Array.collect (fun f -> Array.append (Drawing.facet mesh f) (Facet.crests (mesh.Facet f)))
            )

        let along =
            axes |> List.tryFind (fun axis -> shape.Direction |> Option.exists (fun way -> abs way[axis] > 0.999999))

        let offset (axis: int) =
            match number (abs shape.Centre[axis]) with
            | "0" -> $"""{"xyz"[axis]}"""
            | size -> $"""{"xyz"[axis]} {if shape.Centre[axis] > 0.0 then "-" else "+"} {size}"""

        let surface =
            match shape.Kind, along with
            | FaceKind.Plane, Some axis -> [ $"""{"xyz"[axis]} == {number shape.Centre[axis]}""" ]
            | FaceKind.Cylinder, _ when mesh.Dim = 2 || along.IsSome ->
                let across = axes |> List.filter (fun axis -> Some axis <> along) |> List.map offset
                [ $"""hypot({String.Join(", ", across)}) == {number shape.Radius.Value}""" ]
            | _ -> []

        let bounds =
            [ for axis in axes |> List.filter (fun axis -> not (shape.Kind = FaceKind.Plane && along = Some axis)) do
                  if box.Min[axis] > mesh.Extent.Min[axis] + mesh.Slack then
                      $"""{"xyz"[axis]} >= {number box.Min[axis]}"""

                  if box.Max[axis] < mesh.Extent.Max[axis] - mesh.Slack then
                      $"""{"xyz"[axis]} <= {number box.Max[axis]}""" ]

        [ surface; surface @ bounds ]
        |> List.filter (List.isEmpty >> not)
        |> List.map (String.concat " and ")
        |> List.distinct

    /// Each candidate is tried on the mesh, so what is offered selects just this face.
    let private selectionOf (mesh: Mesh) (face: ModelFace) : (string option * string option) option =
        let selects (group: string option, text: string) =
            Condition.parse text
            |> Result.bind (fun condition ->
                let within = group |> Option.fold (fun _ name -> Selection.group name) Selection.all
                Outcome.attempt (fun () -> Selection.facets mesh (Selection.both within (Selection.Where condition))))
            |> Result.exists ((=) face.Facets)

        List.allPairs (None :: List.map Some face.Groups) (conditionsFor mesh face.Shape face.Facets)
        |> List.tryFind selects
        |> Option.map (fun (group, text) -> group, Some text)

    /// `facets` are those that can be seen, ascending; and `groups` has the facets of each group.
    let find (work: Work) (mesh: Mesh) (solidOf: int[]) (groups: (string * int[]) list) (facets: int[]) : ModelFace[] =
        let numbered = FaceShapes.ofModel mesh
        let membersOf = dict groups

        let shapes =
            if numbered.IsEmpty then
                Bulk.map work (patches mesh solidOf facets) (fun own -> FaceShapes.ofFacets mesh own, Array.sort own)
            else
                [| for shape in numbered -> shape, Groups.facets mesh shape.Name |]

        let holders = Dictionary<int, string list>()

        for name, members in List.rev groups do
            for f in members do
                holders[f] <- name :: holders.GetValueOrDefault(f, [])

        let describe (i: int) =
            let shape, own = shapes[i]
            let within (f: int) = holders.GetValueOrDefault(f, [])
            let names = within own[0] |> List.filter (fun name -> own |> Array.forall (within >> List.contains name))
            let face = { Shape = shape; Facets = own; Groups = names; Selection = None }

            match names |> List.tryFind (fun name -> membersOf[name].Length = own.Length) with
            | Some name -> { face with Selection = Some(Some name, None) }
            | None when shape.Name <> "" -> { face with Selection = Some(Some shape.Name, None) }
            | None when float shapes.Length * float facets.Length < 3e6 ->
                { face with Selection = selectionOf mesh face }
            | None -> face

        work.Map(shapes.Length, 4, fun first last -> Array.map describe [| first .. last - 1 |]) |> Array.concat
