namespace Sbfem.Core.Meshes

open System.Collections.Generic
open Sbfem.Core

/// A named set of a draft's points.
[<NoEquality; NoComparison>]
type internal NamedNodes = { Name: string; Nodes: int[]; IsListed: bool }

/// The groups that a reader finds, before it is known which dimension the cells have.
[<Sealed>]
type internal DraftGroups() =
    let members = Array.init 4 (fun _ -> Dictionary<string, ResizeArray<int>>())
    let unlisted = HashSet<int * string>()
    let ambiguous = Dictionary<int * string, string>()

    /// The groups of elements of one dimension.
    member _.Of(dimension: int) : Dictionary<string, ResizeArray<int>> = members[dimension]

    /// The elements of a group, to add to.
    member _.Members(name: string, dimension: int) : ResizeArray<int> =
        if not (members[dimension].ContainsKey name) then members[dimension].Add(name, ResizeArray())
        members[dimension].[name]

    member groups.Add(name: string, dimension: int, element: int) : unit = groups.Members(name, dimension).Add element
    member _.Unlist(name: string, dimension: int) : unit = unlisted.Add((dimension, name)) |> ignore

    /// Gives some elements a further name, which lists leave out. Nothing happens if a group has that name.
    member _.Alias(name: string, dimension: int, elements: ResizeArray<int>) : unit =
        if members[dimension].TryAdd(name, elements) then unlisted.Add((dimension, name)) |> ignore

    /// Whoever selects this group gets the warning.
    member _.Doubt(name: string, dimension: int, warning: string) : unit = ambiguous[(dimension, name)] <- warning

    /// Each is a group of points, and names the facets that it spans unless elements have given facets that name.
    member val NodeSets = ResizeArray<NamedNodes>()

    /// Groups of elements that hold every facet that some node set spanned.
    member val Spanned = ResizeArray<string>()

    /// What a saved mesh gives in its final form.
    member val Saved = Naming.None with get, set

    /// The node sets that name facets.
    member groups.Spanning(d: int) : NamedNodes list =
        [ for set in groups.NodeSets do
              if not (members[d - 1].ContainsKey set.Name) then set ]

    /// All but the facets' tags, for cells of dimension d. `corners` gives those of an element of some dimension.
    member groups.Naming(d: int, points: Point[], corners: int -> int -> int[]) : Naming =
        let kindOf (dimension: int) =
            if dimension = d then GroupKind.Cells
            elif dimension = d - 1 then GroupKind.Facets
            elif dimension = 1 then GroupKind.Edges
            else GroupKind.Points

        let edgeOf (element: int) = points[Array.head (corners 1 element)], points[Array.last (corners 1 element)]

        let pointGroups =
            [ for KeyValue(name, elements) in members[0] do
                  name, elements.ToArray() |> Array.collect (corners 0) |> Array.distinct
              for set in groups.NodeSets do
                  set.Name, set.Nodes ]
            |> List.groupBy fst
            |> List.map (fun (name, parts) -> name, Array.concat (List.map snd parts) |> Array.map (Array.get points))

        { groups.Saved with
            CellGroups = [ for KeyValue(name, elements) in members[d] -> name, elements.ToArray() ]
            PointGroups = groups.Saved.PointGroups @ (pointGroups |> List.filter (snd >> Array.isEmpty >> not))
            EdgeGroups =
                [ yield! groups.Saved.EdgeGroups
                  if d = 3 then
                      for KeyValue(name, elements) in members[1] do
                          name, elements.ToArray() |> Array.distinct |> Array.map edgeOf ]
            Unlisted =
                set
                    [ yield! groups.Saved.Unlisted
                      for dimension, name in unlisted do
                          kindOf dimension, name
                      for set in groups.NodeSets do
                          if not set.IsListed then GroupKind.Points, set.Name
                      for set in groups.Spanning d do
                          if not set.IsListed then GroupKind.Facets, set.Name ]
            Ambiguous = Map [ for KeyValue((dimension, name), note) in ambiguous -> (kindOf dimension, name), note ] }
