namespace Sbfem.Core.Formats

open System
open System.Collections.Generic
open Sbfem.Core
open Sbfem.Core.Meshes

/// Neper's tessellations (.tess). Each cell is a group under its id, and so is each side, edge and corner of the domain
/// under its label.
[<Sealed>]
type internal NeperReader(bytes: byte[], draft: Draft) =
    let scanner = Scanner(bytes, false)
    let vertices, edges, faces = Dictionary<int64, int>(), Dictionary<int64, int[]>(), Dictionary<int64, int[]>()
    let cells = ResizeArray<int64 * int[][]>()
    let properties = Dictionary<string, int64[]>()
    let mutable dimension = 0
    let mutable cellCount = 0

    let skip (words: int) : unit =
        for _ in 1..words do
            scanner.Word() |> ignore

    let find (what: string) (table: Dictionary<int64, 'T>) () : 'T =
        let id = abs (scanner.Integer())

        if table.ContainsKey id then
            table[id]
        else
            Code.UndefinedReference.At(scanner.Place).Fail $"There is no {what} {id}. Save the tessellation again."

    let several (read: unit -> 'T) : 'T[] = Array.init (scanner.Count 2) (fun _ -> read ())

    let each (read: int64 -> unit) : unit =
        for _ in 1 .. scanner.Count 2 do
            read (scanner.Integer())

    let isWhole (word: string) : bool = word <> "" && String.forall Char.IsAsciiDigit (word.TrimStart '-')

    /// A label is followed by a counted list of whole numbers. So may the type of a side be, but then a word comes next.
    let isLabel (word: string) : bool =
        let start = scanner.Position
        let mutable fits = Char.IsLetter word[0] && isWhole (scanner.Peek())
        let mutable left = if fits then scanner.Integer() else 0L

        while fits && left > 0L do
            fits <- isWhole (scanner.Word())
            left <- left - 1L

        fits <- fits && not (Seq.exists Char.IsLetter (Seq.truncate 1 (scanner.Peek())))
        scanner.Position <- start
        fits

    /// A corner, an edge or a side of the domain. What stands before its label differs between versions.
    let readDomainPart (partDimension: int) : unit =
        let mutable label = ""

        while label = "" && not (scanner.Peek().StartsWith '*') do
            let word = scanner.Word()
            if isLabel word then label <- word

        let read () =
            match partDimension with
            | 0 when scanner.Peek() = "0" || scanner.Peek() = "-1" ->
                scanner.Word() |> ignore
                [||]
            | 0 -> [| find "vertex" vertices () |]
            | 1 -> find "edge" edges ()
            | _ -> find "face" faces ()

        for loop in
            (if label = "" then [||] else several read) |> Array.filter (fun loop -> loop.Length > partDimension) do
            let kind = [| CellKinds.vertex; CellKinds.line; CellKinds.polygon loop.Length |].[partDimension]
            draft.Groups.Add(label, partDimension, draft.Add(CellKinds.linear kind, ReadOnlySpan loop, 0L))

    let addCells () : unit =
        for i, (id, given) in Seq.indexed cells do
            let property (name: string) = if properties.ContainsKey name then Array.tryItem i properties[name] else None
            let label, loops = defaultArg (property "*id") id, given |> Array.filter (fun loop -> loop.Length > 0)

            if loops.Length = 0 then
                draft.Note(Code.CellsDropped.Warn "The tessellation has cells with no faces, which were dropped.")
            else
                let element =
                    if dimension = 2 then draft.AddPolygon(loops[0], label) else draft.AddPolyhedron(loops, label)

                draft.Groups.Add(string label, dimension, element)
                property "*group" |> Option.iter (fun group -> draft.Groups.Add($"group={group}", dimension, element))

    member _.Read() : unit =
        if scanner.Word() <> "***tess" then
            scanner.Fail "The file does not begin with ***tess. Is it a Neper tessellation?"

        let mutable section = ""

        while section <> "***end" do
            let word = scanner.Word()
            if word.StartsWith("**", StringComparison.Ordinal) then section <- word

            match word with
            | "**general" ->
                dimension <- int (Math.Clamp(scanner.Integer(), 1L, 3L))

                if dimension = 1 then
                    Code.UnsupportedFile.At(scanner.Place).Fail
                        "The tessellation is not in 2D or 3D. Make it with -dim 2 or -dim 3."
            | "**periodicity" ->
                draft.Note(
                    Code.NotApplied.Warn
                        "The tessellation's periodicity is not applied: the faces that it pairs are boundaries like any other. Give them conditions, or they are free."
                )
            | "**cell" -> cellCount <- scanner.Count 2
            | "*id"
            | "*group" when section = "**cell" -> properties[word] <- Array.init cellCount (fun _ -> scanner.Integer())
            | "**vertex" ->
                each (fun id ->
                    vertices[id] <- draft.AddPoint(scanner.Point())
                    skip 1)
            | "**edge" ->
                each (fun id ->
                    edges[id] <- [| find "vertex" vertices (); find "vertex" vertices () |]
                    skip 1)
            | "**face" ->
                each (fun id ->
                    faces[id] <- several (find "vertex" vertices)
                    skip (scanner.Count 2 + 9)
                    if dimension = 2 then cells.Add((id, [| faces[id] |])))
            | "**polyhedron" -> each (fun id -> cells.Add((id, several (find "face" faces))))
            | "*vertex"
            | "*edge"
            | "*face" when section = "**domain" && (word <> "*face" || dimension = 3) ->
                scanner.Count 2 |> ignore

                while not (scanner.Peek().StartsWith '*') do
                    readDomainPart (List.findIndex ((=) word) [ "*vertex"; "*edge"; "*face" ])
            | _ -> ()

        if cells.Count <> cellCount || dimension = 0 then
            scanner.Fail $"The file announces {cellCount} cells and holds {cells.Count}. Save the tessellation again."

        addCells ()
