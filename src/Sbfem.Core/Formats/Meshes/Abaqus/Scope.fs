namespace Sbfem.Core.Formats

open System
open System.Collections.Generic
open Sbfem.Core
open Sbfem.Core.Meshes

/// `Layout` is None for an element that fills no line, area or volume, such as a spring.
[<NoEquality; NoComparison>]
type internal ElementType =
    {
        Name: string
        Layout: Layout option
        /// 0 if the type does not fix it.
        NodeCount: int
        IsShell: bool
    }

/// `Index` is its place among the draft's elements of its dimension, and `Nodes` are the draft's points.
[<Struct; NoEquality; NoComparison>]
type internal DeckElement =
    { Type: ElementType
      Label: int64
      Nodes: int[]
      Index: int }

    /// -1 if it was passed over.
    member element.Dimension: int =
        match element.Type.Layout with
        | Some layout -> layout.Kind.Dimension
        | None -> -1

/// Nodes or elements in the order in which they were first given.
[<Sealed>]
type internal DeckSet() =
    let members, seen = ResizeArray<int>(), LongMap 4
    member val IsSorted = true with get, set
    member _.ToArray() : int[] = members.ToArray()
    member _.Add(item: int) : unit = if seen.GetOrAdd(int64 item, members.Count) = members.Count then members.Add item

/// The nodes or the elements of a scope. They stand for the items from `First` on in the whole model.
[<Sealed>]
type internal Numbered(noun: string) =
    let positions, labels = LongMap 16, ResizeArray<int64>()
    member _.Noun: string = noun
    member val First = 0 with get, set
    member val Sets = Dictionary<string, DeckSet>(StringComparer.OrdinalIgnoreCase)
    member _.Count: int = labels.Count
    member items.Owns(item: int) : bool = item >= items.First && item < items.First + labels.Count
    member items.Label(item: int) : int64 = labels[item - items.First]

    /// -1 if there is none.
    member items.Find(label: int64) : int =
        match positions.Find label with
        | -1 -> -1
        | position -> items.First + position

    /// The item with this label, which is the next one if the label is new.
    member items.Claim(label: int64) : int =
        let position = positions.GetOrAdd(label, labels.Count)
        if position = labels.Count then labels.Add label
        items.First + position

    /// The set of this name, made if need be. That of no name is thrown away.
    member items.Set(name: string) : DeckSet =
        if name <> "" && not (items.Sets.ContainsKey name) then items.Sets.Add(name, DeckSet())
        if name = "" then DeckSet() else items.Sets[name]

    member items.AddTo(name: string, members: int seq) : unit = if name <> "" then Seq.iter (items.Set name).Add members

    /// The items whose labels are among first, first + step, ..., last.
    member items.Between(first: int64, last: int64, step: int64) : int[] =
        if (last - first) / step < int64 labels.Count then
            [| first..step..last |]
        else
            labels.ToArray() |> Array.filter (fun l -> l >= first && l <= last && (l - first) % step = 0L) |> Array.sort
        |> Array.map items.Find
        |> Array.filter (fun item -> item >= 0)

/// A face of an element, or with `Face` = -1 the element itself.
[<Struct>]
type internal ElementSide = { Element: int; Face: int }

[<NoEquality; NoComparison>]
type internal DeckSurface = { Sides: ElementSide[]; Nodes: int[] }

/// The numbers and names of one instance, or of the assembly, whose name is empty.
[<Sealed>]
type internal Scope(name: string, part: string) =
    member _.Name: string = name
    member _.Part: string = part
    member val Nodes = Numbered "node"
    member val Elements = Numbered "element"
    member val Surfaces = Dictionary<string, DeckSurface>(StringComparer.OrdinalIgnoreCase)

/// The cards of an instance or of the assembly, and where its nodes go.
[<NoEquality; NoComparison>]
type internal DeckSection = { Scope: Scope; Cards: DeckCard[]; Place: Point -> Point }

/// What has been read of a deck.
[<Sealed>]
type internal DeckModel(draft: Draft) =
    let instances = Dictionary<string, Scope>(StringComparer.OrdinalIgnoreCase)
    let noted = HashSet<string>()
    member _.Draft: Draft = draft
    member val Assembly = Scope("", "")
    member _.Instances: Dictionary<string, Scope> = instances
    member val Elements = ResizeArray<DeckElement>()

    /// Warns once for each topic, at its first line.
    member _.Note(topic: string, line: DeckLine, warning: Diagnostic) : unit =
        if noted.Add topic then draft.Note(warning.Within $"In the mesh file, {line.Place}")

    /// The scope and the plain name that a field means. It may be INSTANCE.NAME or ASSEMBLY.INSTANCE.NAME.
    member model.Qualified(scope: Scope, field: string, isKnown: Scope -> string -> bool) : Scope * string =
        let split (text: string) =
            Indices.where text.Length (fun i -> text[i] = '.')
            |> Array.tryPick (fun dot ->
                match instances.TryGetValue text[.. dot - 1] with
                | true, owner -> Some(owner, text[dot + 1 ..])
                | _ -> None)

        if isKnown scope field || not (field.Contains '.') || field.Length > 1000 then
            scope, field
        else
            let rest = field[field.IndexOf '.' + 1 ..]

            split field
            |> Option.orElse (split rest)
            |> Option.defaultValue (if isKnown model.Assembly rest then model.Assembly, rest else scope, field)

    /// The nodes or elements that a field names, by a number or by a set. A number that is not defined names none.
    member model.Named(scope: Scope, among: Scope -> Numbered, line: DeckLine, field: string) : int[] =
        let owner, name = model.Qualified(scope, field, fun other name -> (among other).Sets.ContainsKey name)
        let items = among owner
        let isNumber = name <> "" && String.forall Char.IsAsciiDigit name

        if items.Sets.ContainsKey name then
            items.Sets[name].ToArray()
        elif isNumber && items.Find(line.Whole name) >= 0 then
            [| items.Find(line.Whole name) |]
        elif isNumber then
            model.Note(
                items.Noun,
                line,
                Code.DoubtfulFile.Warn
                    $"there is no {items.Noun} {field}. Sets and surfaces go without the numbers that are not defined; check that the deck is whole."
            )

            [||]
        else
            Code.UndefinedReference.At(line.Place).Fail
                $"There is no {items.Noun} set {Show.quoted field}. Define it first, or mend this line."

    /// What the data lines of *NSET or *ELSET list.
    member model.Listed(scope: Scope, among: Scope -> Numbered, card: DeckCard) : int[] =
        let owner =
            match card.Parameter "INSTANCE" with
            | "" -> scope
            | name when instances.ContainsKey name -> instances[name]
            | name ->
                Code.UndefinedReference.At(card.At.Place).Fail
                    $"There is no instance {Show.quoted name}. Check its name."

        [| for line in card.Lines do
               let fields = line.Fields

               if card.Has "GENERATE" then
                   let first = line.Whole fields[0]
                   let last, step = line.Whole(fields, 1, first), line.Whole(fields, 2, 1L)

                   if last < first || step < 0L then
                       line.Fail
                           "A range needs a first number, a last one that is no smaller, and a step. Mend this line."

                   yield! (among owner).Between(first, last, max 1L step)
               else
                   for field in Array.map DeckLine.WithoutPoint fields do
                       // Some programs name sets by numbers, but in a list a number is a member.
                       let isNumber = field <> "" && String.forall Char.IsAsciiDigit field

                       match (if isNumber then (among owner).Find(line.Whole field) else -1) with
                       | -1 when field = "" -> ()
                       | -1 -> yield! model.Named(owner, among, line, field)
                       | item -> item |]
