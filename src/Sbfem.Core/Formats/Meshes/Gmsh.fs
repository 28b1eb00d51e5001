namespace Sbfem.Core.Formats

open System
open System.Collections.Generic
open Sbfem.Core
open Sbfem.Core.Meshes

module private GmshTypes =
    open CellKinds

    /// For each kind, its edges and then "type:order:nodes" for each element type, from Gmsh's reference manual.
    let private known: (CellKind * string * string) list =
        [ vertex, "", "15:1:1"
          line, "01", "1:1:2 8:2:3 26:3:4 27:4:5 28:5:6 62:6:7 63:7:8 64:8:9 65:9:10 66:10:11"
          triangle,
          "01 12 20",
          "2:1:3 9:2:6 20:3:9 21:3:10 22:4:12 23:4:15 24:5:15 25:5:21 42:6:28 43:7:36 44:8:45 45:9:55 46:10:66"
          quadrilateral,
          "01 12 23 30",
          "3:1:4 10:2:9 16:2:8 36:3:16 37:4:25 38:5:36 39:3:12 40:4:16 41:5:20 47:6:49 48:7:64 49:8:81 50:9:100 51:10:121"
          tetrahedron,
          "01 12 20 30 32 31",
          "4:1:4 11:2:10 29:3:20 30:4:35 31:5:56 137:3:16 32:4:22 33:5:28 71:6:84 72:7:120 73:8:165 74:9:220 75:10:286"
          hexahedron,
          "01 03 04 12 15 23 26 37 45 47 56 67",
          "5:1:8 12:2:27 17:2:20 92:3:64 93:4:125 94:5:216 95:6:343 99:3:32 100:4:44 101:5:56"
          wedge,
          "01 02 03 12 14 25 34 35 45",
          "6:1:6 13:2:18 18:2:15 90:3:40 91:4:75 106:5:126 111:3:24 112:4:33 113:5:42"
          pyramid,
          "01 03 04 12 14 23 24 34",
          "7:1:5 14:2:14 19:2:13 118:3:30 119:4:55 120:5:91 125:3:21 126:4:29 127:5:37" ]

    let private facesOf (kind: CellKind) : int[][] =
        match kind.Dimension, kind.Corners with
        | 2, corners -> [| [| 0 .. corners - 1 |] |]
        | 3, 4 -> table "021 013 032 312"
        | 3, 5 -> table "014 304 124 234 0321"
        | 3, 6 -> table "021 345 0143 0352 1254"
        | 3, _ -> table "0321 0154 0473 1265 2376 4567"
        | _ -> [||]

    /// Each type's layout and number of nodes.
    let all () : Dictionary<int64, Lazy<Layout> * int> =
        let types = Dictionary()

        for kind, edges, entries in known do
            for entry in entries.Split ' ' do
                let parts = entry.Split ':' |> Array.map int

                let layout () =
                    { linear kind with Order = parts[1]; Edges = if parts[1] > 1 then table edges else [||] }
                    |> if parts[1] > 2 then withFaces (facesOf kind) (fun _ -> true) else id

                types[int64 parts[0]] <- lazy (layout ()), parts[2]

        types

/// Gmsh's MSH format: versions 1, 2, 4.0 and 4.1, text and binary.
[<Sealed>]
type internal GmshReader(bytes: byte[], draft: Draft) =
    let scanner, types = Scanner(bytes, false), GmshTypes.all ()
    let names, physicals = Dictionary<int64, string>(), Dictionary<int64, int64[]>()
    let nodes = Array.zeroCreate<int> 512

    /// The elements of each physical group. Its name may come later.
    let members = Dictionary<int64, ResizeArray<int>>()

    // Tags are nearly always small, and then an array is much faster than a table.
    let mutable nearNodes = Array.zeroCreate<int> 0
    let farNodes = LongMap 16
    let mutable version = 1.0
    let mutable binary = false
    let mutable sizeBytes = 8
    let mutable listener: (int -> int[] -> unit) option = None

    let keyOf (dimension: int64) (tag: int64) : int64 = 4L * tag + dimension
    let integer () : int64 = if binary then scanner.Binary 4 else scanner.Integer()
    let size () : int64 = if binary then scanner.Binary sizeBytes else scanner.Integer()
    let count (least: int) : int = scanner.Fitting(size (), least)
    let real () : float = if binary then BitConverter.Int64BitsToDouble(scanner.Binary 8) else scanner.Float()
    let tag () : int64 = if version > 4.0 then size () else integer ()

    let skip (times: int) (read: unit -> 'T) : unit =
        for _ in 1..times do
            read () |> ignore

    let startData () : unit = if binary then scanner.Line() |> ignore

    let addNode (id: int64) : unit =
        let index = draft.AddPoint(scanner.Finite(Point(real (), real (), real ())))

        let isNew =
            if id >= 0L && id < int64 nearNodes.Length then
                nearNodes[int id] = 0
            else
                farNodes.GetOrAdd(id, index) = index

        if not isNew then scanner.Fail $"Node {id} is given twice. Renumber the nodes."
        if id >= 0L && id < int64 nearNodes.Length then nearNodes[int id] <- index + 1

    let expectNodes (total: int) : int =
        if draft.PointCount = 0 then nearNodes <- Array.zeroCreate (2 * total + 16)
        total

    let typeOf (code: int64) : Layout * int =
        match types.TryGetValue code with
        | true, (layout, nodeCount) -> layout.Value, nodeCount
        | _ ->
            Code.UnsupportedFile.At(scanner.Place).Fail
                $"Element type {code} is not supported. Save the mesh with standard elements of order 5 or less."

    let nodeOf (id: int64) : int =
        if id >= 0L && id < int64 nearNodes.Length then nearNodes[int id] - 1 else farNodes.Find id

    let addElement (layout: Layout, nodeCount: int) (label: int64) (groups: int64[]) : unit =
        for i in 0 .. nodeCount - 1 do
            let id = tag ()
            nodes[i] <- nodeOf id

            if nodes[i] < 0 then
                Code.UndefinedReference.At(scanner.Place).Fail
                    $"Element {label} uses node {id}, which the file does not define. Add the node, or mend the element."

        let element = draft.Add(layout, ReadOnlySpan(nodes, 0, nodeCount), label)

        for group in groups do
            let key = keyOf (int64 layout.Kind.Dimension) (abs group)
            if not (members.ContainsKey key) then members[key] <- ResizeArray()
            members[key].Add element

    /// A group goes by its name, and also by its number unless another has that as its name.
    let addGroups () : unit =
        let all =
            [| for KeyValue(key, elements) in members do
                   if key > 3L then key, int (key % 4L), string (key / 4L), elements |]

        let named, unnamed = all |> Array.partition (fun (key, _, _, _) -> names.ContainsKey key)

        for key, dimension, _, elements in named do
            draft.Groups.Members(names[key], dimension).AddRange elements

        for _, dimension, number, elements in unnamed do
            draft.Groups.Members(number, dimension).AddRange elements

        for _, dimension, number, elements in named do
            draft.Groups.Alias(number, dimension, elements)

        if all.Length = 0 && names.Count > 0 then
            draft.Note(
                Code.DoubtfulFile.Warn
                    $"No element is in the physical groups {Show.list (Seq.map Show.quoted names.Values)}. Gmsh writes version 2 so with Mesh.SaveAll: save without that, or as version 4.1."
            )

    let readFormat () : unit =
        version <- scanner.Float()
        binary <- scanner.Integer() = 1L
        sizeBytes <- if scanner.Integer() = 4L then 4 else 8

        if not (version >= 2.0 && version < 3.0 || version = 4.0 || version = 4.1) then
            Code.UnsupportedFile.At(scanner.Place).Fail
                $"MSH version {Show.number version} is not supported. Save the mesh as version 4.1 or 2.2."

        startData ()
        if binary then scanner.BigEndian <- scanner.Binary 4 <> 1L

    let readNames () : unit =
        for _ in 1 .. scanner.Count 4 do
            let key = keyOf (scanner.Integer()) (scanner.Integer())
            let line = scanner.Line()

            let name =
                if line.StartsWith '"' then
                    line[1 .. (if line.LastIndexOf '"' > 0 then line.LastIndexOf '"' else line.Length) - 1]
                else
                    line

            if name <> "" then names[key] <- name

    /// Neper's sets of nodes, which name the sides, edges and corners of its domain.
    let readNodeSets () : unit =
        for _ in 1 .. scanner.Count 4 do
            let name = scanner.Word()
            let own = Array.init (scanner.Count 2) (fun _ -> nodeOf (scanner.Integer()))

            if Array.contains -1 own then
                Code.UndefinedReference.At(scanner.Place).Fail
                    $"The set {Show.quoted name} has a node that the file does not define. Save the mesh again."

            draft.Groups.NodeSets.Add { Name = name; Nodes = Array.distinct own; IsListed = true }

    /// Neper's groups of cells, such as phases.
    let readPhases () : unit =
        scanner.Word() |> ignore

        for _ in 1 .. scanner.Count 4 do
            let key, name = keyOf (int64 draft.Dimension) (scanner.Integer()), $"group={scanner.Integer()}"
            if members.ContainsKey key then draft.Groups.Members(name, draft.Dimension).AddRange members[key]

    let notePeriodic (section: string) : unit =
        startData ()
        let links = if binary && version >= 4.0 && section = "$Periodic" then size () else scanner.Integer()

        if links <> 0L then
            draft.Note(
                Code.NotApplied.Warn
                    $"The mesh file's {section} is not applied: the sides that it pairs are boundaries like any other. Give them conditions, or they are free."
            )

    let readEntities (partitioned: bool) : unit =
        startData ()

        if partitioned then
            size () |> ignore
            skip (2 * count 4) integer

        for dimension, total in Array.indexed (Array.init 4 (fun _ -> count 8)) do
            for _ in 1..total do
                let entity = integer ()
                // A face between partitions inherits the groups of the volume that it cuts, and is not one of them.
                let inherits = not partitioned || integer () = int64 dimension

                if partitioned then
                    integer () |> ignore
                    skip (count 2) integer

                skip (if dimension = 0 && version > 4.0 then 3 else 6) real
                let groups = Array.init (count 2) (fun _ -> integer ())
                if inherits then physicals[keyOf (int64 dimension) entity] <- groups
                if dimension > 0 then skip (count 2) integer

    /// The header of a block: its entity's dimension and tag.
    let entity () : int64 * int64 =
        let first, second = integer (), integer ()
        if version > 4.0 then first, second else second, first

    /// The number of blocks, and of things in them.
    let blocks () : int * int =
        startData ()
        let counts = count 8, count 4
        if version > 4.0 then skip 2 size
        counts

    let requireTotal (declared: int) (found: int) : unit =
        if declared <> found then
            scanner.Fail $"The section announces {declared} entries and holds {found}. Save the mesh again."

    let readNodes4 () : unit =
        let (blockCount, total), before = blocks (), draft.PointCount
        expectNodes total |> ignore

        for _ in 1..blockCount do
            let dimension, _ = entity ()
            let parameters = if integer () = 0L then 0 else int dimension &&& 3
            let tags = Array.init (count 8) (fun _ -> if version > 4.0 then size () else 0L)

            for id in tags do
                addNode (if version > 4.0 then id else integer ())
                skip parameters real

        requireTotal total (draft.PointCount - before)

    let readElements4 () : unit =
        let blockCount, total = blocks ()
        let mutable found = 0

        for _ in 1..blockCount do
            let dimension, owner = entity ()
            let groups = physicals.GetValueOrDefault(keyOf dimension owner, [||])
            let kind = typeOf (integer ())

            let run = count (2 * snd kind)
            draft.Expect(run, (fst kind).Kind)

            for _ in 1..run do
                addElement kind (tag ()) groups
                if listener.IsSome then listener.Value (int owner) nodes[.. snd kind - 1]
                found <- found + 1

        requireTotal total found

    let readNodes2 (parametric: bool) : unit =
        let total = expectNodes (scanner.Count 8)
        startData ()

        for _ in 1..total do
            addNode (integer ())

            if parametric then
                let dimension, _ = integer (), integer ()
                skip (int dimension % 3) real

    let readElements2 () : unit =
        let mutable left = scanner.Count 8
        startData ()
        let firstOf (tags: int64) = Array.init (scanner.Fitting(tags, 2)) (fun _ -> integer ()) |> Array.truncate 1

        while left > 0 do
            if binary then
                let kind, run, tags = typeOf (integer ()), scanner.Fitting(integer (), 8), integer ()
                left <- left - max 1 run

                for _ in 1..run do
                    let label = integer ()
                    addElement kind label (firstOf tags)
            else
                let label, kind = integer (), typeOf (integer ())
                left <- left - 1
                addElement kind label (firstOf (if version < 2.0 then 3L else integer ()))

    /// Gets each element of a file of version 4: the number of its curve, face or solid, and its points in the draft.
    member _.Listener
        with set (value: (int -> int[] -> unit) option) = listener <- value

    member _.Read() : unit =
        draft.ListsCracksTwice <- true

        draft.Advice <-
            "Mesh the area or the volume. Once there is any physical group, Gmsh saves only those, so put it in one too."

        let mutable hasElements = false

        while not scanner.AtEnd do
            let section = scanner.Word()

            let ending =
                if section = "$NOD" || section = "$ELM" then
                    "$END" + section.Substring 1
                else
                    "$End" + section.Substring 1

            let mutable known = true

            match section with
            | "$MeshFormat" -> readFormat ()
            | "$PhysicalNames" -> readNames ()
            | "$Entities"
            | "$PartitionedEntities" when version >= 4.0 -> readEntities (section <> "$Entities")
            | "$Nodes" when version >= 4.0 -> readNodes4 ()
            | "$Nodes"
            | "$NOD"
            | "$ParametricNodes" -> readNodes2 (section = "$ParametricNodes")
            | "$Elements"
            | "$ELM" ->
                if version >= 4.0 then readElements4 () else readElements2 ()
                hasElements <- true
            | "$NSets" -> readNodeSets ()
            | "$Groups" when scanner.Peek() = "elset" -> readPhases ()
            | "$Periodic"
            | "$Periodicity" ->
                notePeriodic section
                known <- false
            | _ when section.StartsWith '$' -> known <- false
            | _ ->
                scanner.Fail
                    $"{Show.quoted section} stands where a section such as $Nodes should begin. Is this a Gmsh file?"

            if not known then
                // Neper has ended $ElsetOrientations with $EndOrientations.
                scanner.SkipPast(if section = "$ElsetOrientations" then "Orientations" else ending)
            elif scanner.Word() <> ending then
                scanner.Fail $"{ending} should stand here. The count at the start of the section is probably too small."

        if not hasElements then
            scanner.Fail
                "The file ends without any $Elements; it is empty or truncated. Mesh the model, and save it again."

        addGroups ()
