namespace Sbfem.Core.Formats

open System
open System.Collections.Generic
open Sbfem.Core
open Sbfem.Core.Meshes

/// Turns a deck's sets, surfaces, instances and materials into groups. What an instance defines is INSTANCE.NAME, and
/// also goes by its plain name unless the assembly has that.
[<Sealed>]
type internal DeckGroups(model: DeckModel, surfaces: DeckSurfaces) =
    let draft, d = model.Draft, model.Draft.Dimension
    let groups = draft.Groups
    let spellings = Dictionary<string, string>(StringComparer.OrdinalIgnoreCase)

    /// The scopes that have used a plain name for things of some dimension.
    let users = Dictionary<string * int, ResizeArray<Scope>>()

    /// Abaqus/CAE begins its helper sets with an underscore. Of those, only what the user picked is worth listing.
    let isListed (name: string) : bool =
        not (name.StartsWith '_') || name.StartsWith("_Picked", StringComparison.OrdinalIgnoreCase)

    let spelled (written: string) : string =
        spellings.TryAdd(written, written) |> ignore
        spellings[written]

    let namesOf (scope: Scope) (written: string) (dimension: int) : string list =
        let name = spelled written
        users.TryAdd((name, dimension), ResizeArray()) |> ignore
        let others = users[(name, dimension)]
        let isFree = scope.Name = "" || others.Count = 0 || others[0].Name <> ""
        if isFree && (others.Count = 0 || others[others.Count - 1].Name <> scope.Name) then others.Add scope

        // A section takes the part's set, so whoever copies its name into a material would get other cells.
        if not isFree && dimension = d then
            let own = Show.quoted (scope.Name + "." + name)

            groups.Doubt(
                name,
                d,
                $"{Show.quoted name} stands for the assembly's set. If a part's set of that name is meant, write it as {own}."
            )

        [ if isFree then name
          if scope.Name <> "" then scope.Name + "." + name ]

    /// Each element is given by its dimension and its index among those.
    let addElements (scope: Scope) (name: string) (elements: struct (int * int)[]) : unit =
        for dimension, own in elements |> Array.groupBy (fun (struct (dimension, _)) -> dimension) do
            for group in (if dimension < 0 then [] else namesOf scope name dimension) do
                groups.Members(group, dimension).AddRange(own |> Array.map (fun (struct (_, index)) -> index))
                if not (isListed name) then groups.Unlist(group, dimension)

    let addNodes (scope: Scope) (name: string) (nodes: int[]) : unit =
        let spanning = namesOf scope name (d - 1)

        for group in namesOf scope name 0 do
            if List.contains group spanning then
                groups.NodeSets.Add { Name = group; Nodes = nodes; IsListed = isListed name }

    let placeOf (element: int) : struct (int * int) = model.Elements[element].Dimension, model.Elements[element].Index

    let markOf (side: ElementSide) : struct (int * int) =
        if side.Face < 0 then
            placeOf side.Element
        else
            draft.AddSide(surfaces.Corners side, model.Elements[side.Element].Label)

    member _.AddSets(scope: Scope) : unit =
        for KeyValue(name, set) in scope.Elements.Sets do
            addElements scope name (Array.map placeOf (set.ToArray()))

        for KeyValue(name, surface) in scope.Surfaces do
            addElements scope name (Array.map markOf surface.Sides)
            if surface.Nodes.Length > 0 then addNodes scope name surface.Nodes

        for KeyValue(name, set) in scope.Nodes.Sets do
            if not (scope.Surfaces.ContainsKey name && scope.Surfaces[name].Nodes.Length > 0) then
                addNodes scope name (set.ToArray())

    /// Groups the elements of an instance or a material under its name, where no set has that.
    member _.AddUnlessTaken(name: string, elements: int[]) : unit =
        let free =
            elements |> Array.filter (fun e -> not (users.ContainsKey((spelled name, model.Elements[e].Dimension))))

        addElements model.Assembly name (Array.map placeOf free)

    /// Marks the plain names that several parts have used, each for a thing of its own.
    member _.Finish() : unit =
        for KeyValue((name, dimension), scopes) in users do
            if
                scopes.Exists(fun scope -> not (scope.Part.Equals(scopes[0].Part, StringComparison.OrdinalIgnoreCase)))
            then
                let each = scopes |> Seq.map (fun scope -> Show.quoted (scope.Name + "." + name))

                groups.Doubt(
                    name,
                    dimension,
                    $"several parts define {Show.quoted name}, and it stands for all of them. To choose, write {Show.list each}."
                )
