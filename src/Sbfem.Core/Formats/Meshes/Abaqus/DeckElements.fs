namespace Sbfem.Core.Formats

open System
open System.Collections.Generic
open Sbfem.Core
open Sbfem.Core.Meshes

/// Reads and generates the elements of one scope. `userTypes` holds the cards *USER ELEMENT by their type.
[<Sealed>]
type internal DeckElements(model: DeckModel, scope: Scope, userTypes: Dictionary<string, DeckCard>) =
    let draft, elements = model.Draft, scope.Elements
    do elements.First <- model.Elements.Count

    /// The ends of a line. Abaqus lists the middle node between them, and other programs after them.
    let endsOf (nodes: int[]) : int[] =
        let length (ends: int[]) = (draft.Point ends[0] - draft.Point ends[1]).Length
        if nodes.Length = 2 then nodes else Array.maxBy length [| [| nodes[0]; nodes[2] |]; nodes[..1] |]

    let add (line: DeckLine) (kind: ElementType) (label: int64) (nodes: int[]) : int =
        if elements.Claim label < model.Elements.Count then
            line.Fail $"Element {label} is given twice. Renumber it."

        let index =
            match kind.Layout with
            | Some layout ->
                let given = if layout.Kind.Dimension = 1 then endsOf nodes else nodes
                Fail.within line.Place (fun () -> draft.Add(layout, ReadOnlySpan given, label))
            | None -> -1

        model.Elements.Add { Type = kind; Label = label; Nodes = nodes; Index = index }
        model.Elements.Count - 1

    let nodeNumbered (line: DeckLine) (label: int64) (number: int64) : int =
        match scope.Nodes.Find number with
        | -1 ->
            Code.UndefinedReference.At(line.Place).Fail
                $"Element {label} uses node {number}, which is not defined. Add the node, or mend the element."
        | node -> node

    let nodeNamed (line: DeckLine) (label: int64) (field: string) : int =
        if String.forall Char.IsAsciiDigit field then
            nodeNumbered line label (line.Whole field)
        else
            match model.Named(scope, _.Nodes, line, field) with
            | [| node |] -> node
            | _ -> line.Fail $"{Show.quoted field} does not name one node. Mend element {label}."

    let typeOf (card: DeckCard) : ElementType =
        let name = card.Parameter "TYPE"
        let kind = ElementTypes.ofName name
        if name = "" then card.At.Fail "*ELEMENT has no TYPE. Add one, such as TYPE=C3D8."

        if card.Has "OFFSET" || card.Has "SOLIDELEMENTNUMBERING" then
            Code.UnsupportedFile.At(card.At.Place).Fail
                "Elements whose nodes follow from an offset or another numbering are not supported. List all their nodes."

        match userTypes.TryGetValue name with
        | true, user when user.Has "NODES" ->
            { kind with NodeCount = int (Math.Clamp(user.At.Whole(user.Parameter "NODES"), 0L, 100000L)) }
        | _ -> kind

    /// `fields` holds the element's number and its nodes.
    let ofFields (line: DeckLine) (kind: ElementType) (isUser: bool) (fields: ResizeArray<string>) : int =
        let label = line.Whole fields[0]

        let nodes =
            if kind.Layout.IsNone && not isUser then
                [||]
            elif kind.NodeCount > 0 then
                Array.init kind.NodeCount (fun i -> nodeNamed line label fields[i + 1])
            else
                [| for field in Seq.skip 1 fields do
                       if field <> "" && field <> "0" then nodeNamed line label field |]

        let own =
            if isUser && nodes.Length > 0 then
                { kind with Layout = ElementTypes.ofUserNodes (Array.map draft.Point nodes) }
            else
                kind

        if own.Layout.IsNone && nodes.Length > 3 then
            Code.UnsupportedFile.At(line.Place).Fail
                $"User element {label} has {nodes.Length} nodes in space, which do not tell its faces. Save the mesh as polyhedra in a .vtu file."

        if own.Layout.IsNone then
            draft.Note(
                Code.BodyIncomplete.Warn
                    $"Elements of type {Show.quoted kind.Name} were passed over: they are not continuum elements known here."
            )

        add line own label nodes

    let listed (card: DeckCard) : int[] =
        let kind, fields = typeOf card, ResizeArray<string>()
        let isUser, needed = ElementTypes.isUser kind.Name, kind.NodeCount + 1

        [| for i in 0 .. card.Lines.Count - 1 do
               let line, isContinued = card.Lines[i], fields.Count > 0
               fields.AddRange line.Fields

               if (if needed > 1 then fields.Count >= needed else not line.Continues) || i = card.Lines.Count - 1 then
                   if needed > 1 && (fields.Count < needed || isContinued && fields.Count > needed) then
                       line.Fail
                           $"Element {Show.quoted fields[0]} does not have the {kind.NodeCount} nodes that its type needs. Mend it."

                   // A beam may have one more node, which only turns its section.
                   if
                       fields.Count > needed
                       && needed > 1
                       && kind.Layout |> Option.forall (fun layout -> layout.Kind.Dimension > 1)
                   then
                       model.Note(
                           "surplus",
                           line,
                           Code.DoubtfulFile.Warn
                               $"element {fields[0]} lists {fields.Count - 1} nodes, and its type has {kind.NodeCount}. As in CalculiX, the first {kind.NodeCount} count, here and wherever there are too many; check the type."
                       )

                   ofFields line kind isUser fields
                   fields.Clear() |]

    let copy (line: DeckLine) (element: int) (elementShift: int64) (nodeShift: int64) : int =
        let old = model.Elements[element]
        let label = old.Label + elementShift

        if not (Array.forall scope.Nodes.Owns old.Nodes) then
            line.Fail $"Element {old.Label} has nodes of another instance, so it cannot be copied. List the copies."

        if old.Nodes.Length = 0 && elements.Count > Limits.generatedNodes then
            line.Fail "Too many elements would be generated. Check the counts."

        add
            line
            old.Type
            label
            (old.Nodes |> Array.map (fun v -> nodeNumbered line label (scope.Nodes.Label v + nodeShift)))

    /// *ELGEN: a first element, and then a count and steps in node and element numbers for rows, layers and stacks.
    let repeated (line: DeckLine) : int[] =
        let fields = line.Fields
        let first = elements.Find(line.Whole fields[0])
        let count (axis: int) = max 1L (line.Whole(fields, 3 * axis + 1, 1L))

        let shift (column: int) (i: int64, j: int64, k: int64) =
            i * line.Whole(fields, column, 1L)
            + j * line.Whole(fields, column + 3, 0L)
            + k * line.Whole(fields, column + 6, 0L)

        if first < 0 then
            Code.UndefinedReference.At(line.Place).Fail $"There is no element {fields[0]}. Define it before this line."

        [| for k in 0L .. count 2 - 1L do
               for j in 0L .. count 1 - 1L do
                   for i in 0L .. count 0 - 1L do
                       if i + j + k = 0L then first else copy line first (shift 3 (i, j, k)) (shift 2 (i, j, k)) |]

    member _.Read(card: DeckCard) : unit =
        match card.Keyword with
        | "ELEMENT" -> elements.AddTo(card.Parameter "ELSET", listed card)
        | "ELGEN" -> elements.AddTo(card.Parameter "ELSET", Array.collect repeated (card.Lines.ToArray()))
        | "ELCOPY" ->
            let shift (name: string) = card.At.Whole(card.Parameter name)

            let copies =
                model.Named(scope, _.Elements, card.At, card.Parameter "OLDSET")
                |> Array.map (fun old -> copy card.At old (shift "ELEMENTSHIFT") (shift "SHIFTNODES"))

            elements.AddTo(card.Parameter "NEWSET", copies)
        | _ -> ()
