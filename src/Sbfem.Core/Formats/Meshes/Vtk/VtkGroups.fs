namespace Sbfem.Core.Formats

open System
open System.Collections.Generic
open Sbfem.Core
open Sbfem.Core.Meshes

/// The cell arrays of one piece, and each cell's elements as `VtkCells.add` gives them.
[<NoEquality; NoComparison>]
type internal VtkPiece = { Arrays: (string * float[]) list; Elements: Lists }

/// Makes groups of the cell arrays that hold whole numbers. Which those are is decided over all pieces together.
module internal VtkGroups =
    /// The prefix of the arrays that mark one group each in the meshes that Sbfem saves.
    [<Literal>]
    let Prefix = "group:"

    /// The array in those meshes whose values are the names of groups, or -1.
    [<Literal>]
    let Numbered = "groups"

    let private isMark (name: string) : bool = name.StartsWith(Prefix, StringComparison.Ordinal)

    /// An array with more values than this numbers the cells, and does not group them.
    [<Literal>]
    let private MostValues = 10_000

    /// The values of an array that may group cells.
    let private valuesOf (name: string, parts: (float[] * Lists)[]) : float[] option =
        let seen = HashSet<float>()

        let fits (value: float) =
            value = floor value && abs value < 2e9 && (not (seen.Add value) || seen.Count <= MostValues)

        let isOwn = isMark name || name = Numbered || name.StartsWith("vtkGhost", StringComparison.Ordinal)

        if not isOwn && parts |> Array.forall (fst >> Array.forall fits) then
            Some(Array.ofSeq seen)
        else
            None

    /// The array whose values are groups by themselves.
    let private chief (names: string[]) : string option =
        if names.Length = 1 then
            Some names[0]
        else
            [ "physical"; "material"; "region"; "attribute"; "entity"; "subdomain"; "marker"; "ref"; "tag" ]
            |> List.tryPick (fun hint -> names |> Array.tryFind _.Contains(hint, StringComparison.OrdinalIgnoreCase))

    /// `nameOf` gives the group that a value stands for, if any.
    let private join (draft: Draft) (parts: (float[] * Lists)[]) (nameOf: float -> string option) : unit =
        let known = Dictionary<struct (float * int), ResizeArray<int> option>()

        for values, elements in parts do
            for cell in 0 .. values.Length - 1 do
                for element in elements.Span cell do
                    let key, dimension = struct (values[cell], element % 4), element % 4

                    if not (known.ContainsKey key) then
                        known[key] <-
                            nameOf values[cell] |> Option.map (fun name -> draft.Groups.Members(name, dimension))

                    match known[key] with
                    | Some members -> members.Add(element / 4)
                    | None -> ()

    /// `processes` are those among which the pieces are divided.
    let add (processes: Communicator) (draft: Draft) (pieces: VtkPiece seq) : unit =
        let arrays =
            [| for piece in pieces do
                   for name, values in piece.Arrays do
                       if values.Length = piece.Elements.Count then name, (values, piece.Elements) |]
            |> Array.groupBy fst
            |> Array.map (fun (name, parts) -> name, Array.map snd parts)

        let here = arrays |> Array.map (fun own -> fst own, valuesOf own)

        let names =
            processes.Concat here
            |> Array.groupBy fst
            |> Array.filter (fun (_, all) ->
                all |> Array.forall (snd >> Option.isSome)
                && (Array.distinct (Array.collect (snd >> Option.get) all)).Length <= MostValues)
            |> Array.map fst

        let grouping, first = arrays |> Array.filter (fun (name, _) -> Array.contains name names), chief names

        for _, parts in grouping |> Array.filter (fun (name, _) -> Some name = first) do
            join draft parts (int >> string >> Some)

        for name, parts in grouping do
            join draft parts (fun value -> Some $"{name}={int value}")

        for name, parts in arrays do
            if name = Numbered then
                join draft parts (fun value -> if value >= 0.0 then Some(string (int value)) else None)
            elif isMark name then
                let group = name.Substring Prefix.Length
                join draft parts (fun value -> if value <> 0.0 then Some group else None)

                // An inner facet that is meant has a 2. A file with no 2 and no fingerprint may hold all the facets that a node set spanned.
                if not (draft.MeansItsCracks || parts |> Array.exists (fst >> Array.contains 2.0)) then
                    draft.Groups.Spanned.Add group
