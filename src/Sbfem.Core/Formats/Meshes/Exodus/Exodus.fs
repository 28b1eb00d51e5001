namespace Sbfem.Core.Formats

open System
open System.Collections.Generic
open Sbfem.Core
open Sbfem.Core.Meshes

/// The elements of one block. `Kind` is None for polyhedra, and for elements that are passed over.
[<NoEquality; NoComparison>]
type private Block =
    {
        Type: string
        Kind: int -> CellKind option
        Dimension: int
        /// Each element's nodes, or a polyhedron's faces.
        Lists: Lists
        /// The first element's place in the file, and among the draft's elements of its dimension.
        First: int
        FirstInDraft: int
    }

/// Exodus II meshes: blocks, side sets, node sets and element sets.
[<Sealed>]
type internal ExodusReader(bytes: byte[], draft: Draft) =
    let file = NetCdf bytes
    let space, blocks = file.Length "num_dim", ResizeArray<Block>()
    let damaged (cause: string) : 'T = Code.DamagedFile.At(cause).Fail "the file is damaged. Save it again."

    /// Numbers that count from 1, as positions below a limit.
    let positions (variable: string) (limit: int) : int[] =
        file.Numbers variable
        |> Array.map (fun value ->
            if value >= 1.0 && value <= float limit then
                int value - 1
            else
                damaged $"{variable} holds {Show.number value}, which is not between 1 and {limit}")

    /// Items cut into lists by the lengths in a variable.
    let counted (variable: string) (items: int[]) : Lists =
        let lengths = positions variable items.Length |> Array.map ((+) 1)

        if Array.sumBy int64 lengths <> int64 items.Length then
            damaged $"The counts in {variable} do not fit their list"

        Lists(Array.scan (+) 0 lengths, items)

    let labels = lazy (if file.Has "elem_num_map" then file.Numbers "elem_num_map" else [||])

    let labelOf (element: int) : int64 =
        if element < labels.Value.Length then int64 labels.Value[element] else int64 element + 1L

    /// The faces of polyhedra, through all blocks of faces.
    let faces =
        lazy
            [| for i in 1 .. file.Length "num_fa_blk" do
                   let nodes = positions $"fbconn{i}" draft.PointCount

                   if file.Has $"fbepecnt{i}" then
                       let lists = counted $"fbepecnt{i}" nodes
                       yield! Array.init lists.Count lists.Copy
                   else
                       yield! Array.chunkBySize (max 1 (file.Length $"num_nod_per_fa{i}")) nodes |]

    let readPoints () : unit =
        let count = file.Length "num_nodes"

        if space < 2 || space > 3 || count = 0 then
            Code.DamagedFile.Fail "It has no nodes in 2D or 3D. Is it an Exodus II mesh?"

        let axes =
            if file.Has "coordx" then
                Array.init space (fun axis -> file.Numbers("coord" + "xyz".Substring(axis, 1)))
            else
                Array.chunkBySize count (file.Numbers "coord")

        if axes.Length <> space || axes |> Array.exists (fun values -> values.Length <> count) then
            damaged "The coordinates do not fit the number of nodes"

        for v in 0 .. count - 1 do
            draft.AddPoint(Point(axes[0][v], axes[1][v], (if space = 3 then axes[2][v] else 0.0))) |> ignore

    let readBlock (i: int) (first: int) : Block =
        let count, width = file.Length $"num_el_in_blk{i}", file.Length $"num_nod_per_el{i}"
        let name = file.Attribute((if file.Has $"connect{i}" then $"connect{i}" else $"facconn{i}"), "elem_type")

        let block (kind: int -> CellKind option) (dimension: int) (lists: Lists) =
            if lists.Count <> count then damaged $"Block {i} announces {count} elements and holds {lists.Count}"

            { Type = name
              Kind = kind
              Dimension = dimension
              Lists = lists
              First = first
              FirstInDraft = draft.Count(max 0 dimension) }

        match name.ToUpperInvariant(), ExodusTypes.kindOf name width with
        | "NFACED", _ -> block (fun _ -> None) 3 (counted $"ebepecnt{i}" (positions $"facconn{i}" faces.Value.Length))
        | "NSIDED", _ ->
            let lists = counted $"ebepecnt{i}" (positions $"connect{i}" draft.PointCount)
            block (lists.Length >> CellKinds.polygon >> Some) 2 lists
        | _, Some kind ->
            let nodes = positions $"connect{i}" draft.PointCount

            if ExodusTypes.isCubic kind width then
                draft.Note(
                    Code.CoarseGeometry.Warn
                        $"Elements of type {Show.quoted name} were read by their corners alone. If they are curved, save them at order 2."
                )

            block (fun _ -> Some kind) kind.Dimension (Lists(Array.init (nodes.Length / width + 1) ((*) width), nodes))
        | _ ->
            if count > 0 then
                draft.Note(
                    Code.BodyIncomplete.Warn
                        $"Elements of type {Show.quoted name} were passed over: they are not continuum elements known here."
                )

            block (fun _ -> None) -1 (Lists(Array.zeroCreate (count + 1), [||]))

    let addElements (block: Block) : unit =
        let layouts = Memo<Layout>()

        for e in 0 .. (if block.Dimension < 0 then -1 else block.Lists.Count - 1) do
            let label, width = labelOf (block.First + e), block.Lists.Length e

            match block.Kind e with
            | Some kind ->
                draft.Add(
                    layouts.Get(width, fun () -> ExodusTypes.layoutOf kind (Array.map draft.Point (block.Lists.Copy e))),
                    block.Lists.Span e,
                    label
                )
            | None -> draft.AddPolyhedron(block.Lists.Copy e |> Array.map (Array.get faces.Value), label)
            |> ignore

    let starts = lazy (blocks |> Seq.map _.First |> Array.ofSeq)
    let total () : int = blocks |> Seq.sumBy _.Lists.Count
    let blockOf (element: int) : Block = blocks[Indices.runOf starts.Value element]

    /// The corners of each side of an element.
    let sidesOf (element: int) (asShell: bool) : int[][] =
        let block = blockOf element
        let own = block.Lists.Copy(element - block.First)

        match block.Kind(element - block.First) with
        | Some kind -> ExodusTypes.sidesOf kind asShell |> Array.map (Array.map (Array.get own))
        | None -> Array.map (Array.get faces.Value) own

    /// Each side set's elements and sides, counted from 0.
    let sideSets =
        lazy
            (Array.init (file.Length "num_side_sets") (fun i ->
                if not (file.Has $"elem_ss{i + 1}") then
                    [||]
                else
                    let elements, sides =
                        positions $"elem_ss{i + 1}" (total ()), positions $"side_ss{i + 1}" Limits.cellFaces

                    if elements.Length <> sides.Length then damaged $"The lists of side set {i + 1} differ in length"
                    Array.zip elements sides))

    /// Whether a plane block numbers its edges from 3, as shells do. Writers do not all go by its type. But only a
    /// shell has sides past its number of corners, and in a plane mesh sides 1 and 2 can only be edges.
    let numbersAsShell (block: Block) (sides: (int * int)[]) : bool =
        let isPast (element: int, side: int) = side >= (sidesOf element false).Length

        block.Dimension = 2
        && (Array.exists isPast sides
            || ExodusTypes.isShell block.Type space
               && not (
                   draft.Dimension = 2
                   && not (block.Type.Contains("SHE", StringComparison.OrdinalIgnoreCase) && space = 3)
                   && sides |> Array.exists (fun (_, side) -> side < 2)
               ))

    /// The names and the numbers of the blocks, or of the sets of one kind.
    let identities (prefix: string) (count: int) : (string * string)[] =
        let names, ids =
            file.Texts $"{prefix}_names", (if file.Has $"{prefix}_prop1" then file.Numbers $"{prefix}_prop1" else [||])

        Array.init count (fun i ->
            defaultArg (Array.tryItem i names) "", string (if i < ids.Length then int64 ids[i] else int64 i + 1L))

    /// Each group goes by its name, by its number, and by KIND=NUMBER. The first of those that is free is listed.
    let addGroups (kind: string) (all: ((string * string) * (int * int)[])[]) : unit =
        let parts =
            [| for (name, number), members in all do
                   for dimension, own in Array.groupBy fst members do
                       if dimension >= 0 then name, number, dimension, ResizeArray(Array.map snd own) |]

        let taken = Array.init 4 (fun dimension -> HashSet((draft.Groups.Of dimension).Keys))

        for name, number, dimension, own in parts do
            let isFree (choice: string) = choice <> "" && not (taken[dimension].Contains choice)
            let listed = defaultArg (List.tryFind isFree [ name; number ]) $"{kind}={number}"
            draft.Groups.Members(listed, dimension).AddRange own

        for _, number, dimension, own in parts do
            draft.Groups.Alias(number, dimension, own)
            draft.Groups.Alias($"{kind}={number}", dimension, own)

    let placeOf (element: int) : int * int =
        let block = blockOf element
        block.Dimension, block.FirstInDraft + element - block.First

    let addSideSets () : unit =
        let asShell =
            Array.concat sideSets.Value
            |> Array.groupBy (fun (element, _) -> (blockOf element).First)
            |> Array.map (fun (first, sides) -> first, numbersAsShell (blockOf first) sides)
            |> dict

        let markOf (element: int, side: int) =
            let block = blockOf element

            match Array.tryItem side (sidesOf element asShell[block.First]) with
            | _ when block.Dimension < 2 || asShell[block.First] && side < 2 -> placeOf element
            | None -> damaged $"A side set has side {side + 1} of element {labelOf element}, which has no such side"
            | Some corners -> draft.AddSide(corners, labelOf element).ToTuple()

        addGroups
            "sideset"
            (Array.zip (identities "ss" sideSets.Value.Length) (Array.map (Array.map markOf) sideSets.Value))

    /// A node set and a side set with one number are different things, so the node set then goes without it.
    let addNodeSets () : unit =
        let taken = HashSet((draft.Groups.Of(draft.Dimension - 1)).Keys)

        for i, (name, number) in Array.indexed (identities "ns" (file.Length "num_node_sets")) do
            if file.Has $"node_ns{i + 1}" then
                let nodes = Array.distinct (positions $"node_ns{i + 1}" draft.PointCount)

                let names =
                    [ if name <> "" then name
                      if taken.Add number then number
                      $"nodeset={number}" ]

                for choice in List.distinct names do
                    draft.Groups.NodeSets.Add { Name = choice; Nodes = nodes; IsListed = choice = names.Head }

    member _.Read() : unit =
        draft.Advice <-
            "Sbfem solves no beams or shells: mesh the body with plane or solid elements, such as QUAD4 or HEX8."

        draft.HasNodeSets <- file.Length "num_node_sets" > 0
        readPoints ()
        let count, owners = file.Length "num_el_blk", ResizeArray()

        for i in 1..count do
            let block =
                readBlock i (if blocks.Count = 0 then 0 else (Seq.last blocks).First + (Seq.last blocks).Lists.Count)

            addElements block
            owners.Add(Array.init block.Lists.Count (fun e -> block.Dimension, block.FirstInDraft + e))
            if block.Lists.Count > 0 then blocks.Add block

        if total () <> file.Length "num_elem" then
            damaged $"""It announces {file.Length "num_elem"} elements, and its blocks hold {total ()}"""

        let elementSet (i: int) =
            if file.Has $"elem_els{i + 1}" then
                Array.map placeOf (positions $"elem_els{i + 1}" (total ()))
            else
                [||]

        addSideSets ()
        addGroups "block" (Array.zip (identities "eb" count) (owners.ToArray()))

        addGroups
            "elementset"
            (identities "els" (file.Length "num_elem_sets") |> Array.mapi (fun i names -> names, elementSet i))

        addNodeSets ()

        if file.Length "num_edge_sets" + file.Length "num_face_sets" > 0 then
            draft.Note(
                Code.NotRead.Warn
                    "The file's edge sets and face sets give no groups. Save them as side sets or node sets."
            )

        if file.HasDimension "num_processors" && file.Length "num_procs_file" < file.Length "num_processors" then
            draft.Note(
                Code.DoubtfulFile.Warn
                    "The file is one piece of a mesh that was divided among processes. To solve on the whole, join the pieces with epu."
            )
