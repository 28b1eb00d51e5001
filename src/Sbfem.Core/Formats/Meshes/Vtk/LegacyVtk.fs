namespace Sbfem.Core.Formats

open System
open System.Collections.Generic
open Sbfem.Core
open Sbfem.Core.Meshes

/// VTK's legacy format, versions 2 to 5.1, text and binary: unstructured grids, polygonal data and structured grids.
[<Sealed>]
type internal LegacyVtkReader(bytes: byte[], draft: Draft) =
    let scanner = Scanner(bytes, false)
    let mutable binary = false
    let mutable section = ""
    let mutable tuples = 0L
    let mutable types = Array.empty<int>
    let mutable shape = Array.empty<int>
    let mutable pointFlags = Array.empty<float>
    let mutable coordinates = Array.empty<float>
    let fields = ResizeArray<string * float[]>()
    let lists = Dictionary<string, int[][]>()
    let axes = Dictionary<string, float[]>()
    let data = ResizeArray<string * float[]>()
    let keyword () : string = scanner.Word().ToUpperInvariant()
    let isNext (word: string) : bool = scanner.Peek().Equals(word, StringComparison.OrdinalIgnoreCase)
    let restOfLine () : string[] = scanner.Line().Split(Array.empty<char>, StringSplitOptions.RemoveEmptyEntries)

    /// The kind, as `Numbers.ofBytes` takes it, and the bytes of a type.
    let typeOf (name: string) : char * int =
        match name.ToLowerInvariant().Replace("vtktype", "") with
        | "float"
        | "float32" -> 'f', 4
        | "double"
        | "float64" -> 'f', 8
        | "int"
        | "int32"
        | "vtkidtype" -> 'i', 4
        | "unsigned_int"
        | "uint32" -> 'u', 4
        | "long"
        | "unsigned_long"
        | "long_long"
        | "unsigned_long_long"
        | "int64"
        | "uint64" -> 'i', 8
        | "short"
        | "int16" -> 'i', 2
        | "unsigned_short"
        | "uint16" -> 'u', 2
        | "char"
        | "signed_char"
        | "int8" -> 'i', 1
        | "unsigned_char"
        | "uint8"
        | "bit" -> 'u', 1
        | _ ->
            Code.UnsupportedFile.At(scanner.Place).Fail
                $"The type {Show.quoted name} is not supported. Save the mesh without that array, or as .vtu."

    /// In a binary file, the two highest bits before a string tell how many bytes give its length.
    let skipStrings (count: int64) (asLines: bool) : unit =
        for _ in 1 .. scanner.Fitting(count, 1) do
            if asLines then
                scanner.Line() |> ignore
            else
                let first = scanner.Bytes(1)[0]
                let more = scanner.Bytes((8 >>> int (first >>> 6)) - 1)

                scanner.Bytes(
                    scanner.Fitting(more |> Array.fold (fun n b -> 256L * n + int64 b) (int64 (first &&& 63uy)), 1)
                )
                |> ignore

    /// Reads the data that starts on the next line, if this one has not been finished. Strings give no numbers.
    let numbers (count: int64) (typeName: string) (lineFinished: bool) : float[] =
        let isText = List.contains typeName [ "string"; "utf8_string"; "variant" ]
        let kind, size = if isText then ' ', 0 else typeOf typeName
        if (binary || isText) && not lineFinished then scanner.Line() |> ignore

        if isText then
            skipStrings count (not binary || typeName = "variant")
            [||]
        elif binary && typeName = "bit" then
            let packed = scanner.Bytes(scanner.Fitting((count + 7L) / 8L, 1))

            Array.init (int (Math.Clamp(count, 0L, int64 Limits.cells))) (fun i ->
                float (packed[i / 8] >>> (7 - i % 8) &&& 1uy))
        elif binary then
            Numbers.ofBytes kind size true (scanner.Bytes(scanner.Fitting(count, size) * size))
        else
            Array.init (scanner.Fitting(count, 1)) (fun _ ->
                if section = "" then scanner.Float() else defaultArg (Numbers.tryParse (scanner.Word())) nan)

    let typed (count: int64) : float[] = numbers count (scanner.Word()) false

    /// It ends with an empty line. So may the names of an array's components, which then do not end it.
    let skipMetadata (components: int) : unit =
        if isNext "METADATA" then
            scanner.Word() |> ignore
            scanner.Line() |> ignore

            if isNext "COMPONENT_NAMES" then
                for _ in 0 .. scanner.Fitting(int64 components, 1) do
                    scanner.Line() |> ignore

            while scanner.Line() <> "" do
                ()

    let readLists () : int[][] =
        let count, size = scanner.Count 1, scanner.Integer()

        if isNext "OFFSETS" then
            scanner.Word() |> ignore
            let offsets = VtkCells.indices (typed (int64 count))

            skipMetadata 1

            if keyword () <> "CONNECTIVITY" then
                scanner.Fail "CONNECTIVITY should follow the offsets. Check their count."

            let points = VtkCells.indices (typed size)
            offsets |> Array.pairwise |> Array.map (fun (first, last) -> VtkCells.slice points first last)
        else
            let values = VtkCells.indices (numbers size "int" false)
            let found = VtkCells.countedLists values 0 count

            if Array.sumBy Array.length found + count <> values.Length then
                scanner.Fail "The cells do not fill their list. Check the two counts before them."

            found

    let keep (name: string) (components: int64) (values: float[]) : unit =
        if section = "CELL_DATA" && components = 1L then data.Add((Uri.UnescapeDataString name, values))
        if section = "" && name.Contains ':' then fields.Add((Uri.UnescapeDataString name, values))
        if section = "POINT_DATA" && name = "vtkGhostType" then pointFlags <- values
        skipMetadata (int components)

    let readScalars () : unit =
        let words = Array.append (restOfLine ()) [| ""; "" |]
        let components = if words.Length > 4 then int64 (defaultArg (Numbers.tryParse words[2]) 1.0) else 1L

        if isNext "LOOKUP_TABLE" then
            scanner.Word() |> ignore
            scanner.Line() |> ignore

        keep words[0] components (numbers (tuples * components) words[1] true)

    let readField () : unit =
        scanner.Word() |> ignore

        for _ in 1 .. scanner.Count 1 do
            match scanner.Word() with
            | "NULL_ARRAY" -> ()
            | name ->
                let components, count = int64 (scanner.Count 0), int64 (scanner.Count 0)
                keep name components (typed (components * count))

    let skipAttribute (word: string) : unit =
        scanner.Word() |> ignore

        match word with
        | "COLOR_SCALARS" -> numbers (tuples * int64 (scanner.Count 0)) "char" false
        | "LOOKUP_TABLE" -> numbers (4L * int64 (scanner.Count 0)) "char" false
        | "TEXTURE_COORDINATES" -> typed (tuples * int64 (scanner.Count 0))
        | _ ->
            typed (
                tuples
                * (match word with
                   | "VECTORS"
                   | "NORMALS" -> 3L
                   | "TENSORS" -> 9L
                   | "TENSORS6" -> 6L
                   | _ -> 1L)
            )
        |> ignore

    /// The cells of a structured grid, with its points if they are given by axes.
    let structured () : int[][] =
        if Array.min shape < 1 then scanner.Fail "DIMENSIONS must be three whole numbers, each 1 or more."
        Limits.requireCells "The grid" (shape |> Array.fold (fun total n -> total * float n) 1.0) 800.0
        let total, strides = Array.reduce (*) shape, Array.scan (*) 1 shape
        let index (v: int) (axis: int) = v / strides[axis] % shape[axis]

        let coordinate (v: int) (axis: int) =
            match axes.TryGetValue("XYZ".Substring(axis, 1) + "_COORDINATES") with
            | true, values when values.Length = shape[axis] -> values[index v axis]
            | _ when axes.ContainsKey "SPACING" ->
                axes.GetValueOrDefault("ORIGIN", Array.zeroCreate 3)[axis]
                + float (index v axis) * axes["SPACING"][axis]
            | _ -> scanner.Fail "The grid's points are missing, or do not fit its DIMENSIONS. Save the file again."

        for v in draft.PointCount .. total - 1 do
            draft.AddPoint(Point(coordinate v 0, coordinate v 1, coordinate v 2)) |> ignore

        let long = Indices.where 3 (fun axis -> shape[axis] > 1)

        let steps =
            Array.init (1 <<< long.Length) (fun bits ->
                long |> Array.mapi (fun i axis -> (bits >>> i &&& 1) * strides[axis]) |> Array.sum)

        let firsts = Indices.where total (fun v -> long |> Array.forall (fun axis -> index v axis < shape[axis] - 1))
        types <- Array.create firsts.Length [| 1; 3; 8; 11 |].[long.Length]
        firsts |> Array.map (fun v -> Array.map ((+) v) steps)

    let addCells () : unit =
        let polygonal =
            [| "VERTICES", 2; "LINES", 4; "POLYGONS", 7; "TRIANGLE_STRIPS", 6 |]
            |> Array.collect (fun (name, code) ->
                lists.GetValueOrDefault(name, [||]) |> Array.map (fun cell -> cell, code))

        let cells =
            if shape.Length > 0 then structured ()
            elif lists.ContainsKey "CELLS" then lists["CELLS"]
            else Array.map fst polygonal

        if cells.Length = 0 then
            scanner.Fail "The file ends without any cells; it is empty or truncated. Save it again."

        let given =
            { Connectivity = Array.concat cells
              Ends = (cells |> Array.scan (fun at cell -> at + cell.Length) 0).[1..]
              Types = (if polygonal.Length > 0 then Array.map snd polygonal else types)
              Faces = (fun cell -> VtkCells.faceStream cells[cell] 0)
              Data = List.ofSeq data
              PointFlags = pointFlags }

        VtkGroups.add
            Communicator.Alone
            draft
            [ SavedFields.addPiece draft (0, 0L) (List.ofSeq fields) coordinates given ]

    member _.Read() : unit =
        if
            not (scanner.Word().StartsWith '#' && scanner.Line().Contains("vtk", StringComparison.OrdinalIgnoreCase))
        then
            scanner.Fail "The file does not begin with \"# vtk DataFile Version\". Is it a legacy VTK file?"

        // The title may be any text, and some writers leave it out.
        let title = scanner.Position
        scanner.Line() |> ignore
        if not (isNext "ASCII" || isNext "BINARY") then scanner.Position <- title

        while not scanner.AtEnd do
            match keyword () with
            | "ASCII"
            | "BINARY" as form -> binary <- form = "BINARY"
            | "DATASET" -> scanner.Word() |> ignore
            | "POINTS" ->
                coordinates <- typed (3L * int64 (scanner.Count 3))
                VtkCells.addPoints draft coordinates 3
            | "CELLS"
            | "VERTICES"
            | "LINES"
            | "POLYGONS"
            | "TRIANGLE_STRIPS" as name -> lists[name] <- readLists ()
            | "CELL_TYPES" -> types <- VtkCells.indices (numbers (scanner.Integer()) "int" false)
            | "DIMENSIONS" -> shape <- VtkCells.indices (scanner.Point().ToArray 3)
            | "ORIGIN"
            | "SPACING"
            | "ASPECT_RATIO" as name -> axes[name.Replace("ASPECT_RATIO", "SPACING")] <- scanner.Point().ToArray 3
            | "X_COORDINATES"
            | "Y_COORDINATES"
            | "Z_COORDINATES" as name -> axes[name] <- typed (scanner.Integer())
            | "CELL_DATA"
            | "POINT_DATA" as name ->
                section <- name
                tuples <- int64 (scanner.Count 0)
            | "METADATA" ->
                scanner.Position <- scanner.Position - "METADATA".Length
                skipMetadata 3
            | "SCALARS" -> readScalars ()
            | "FIELD" -> readField ()
            | "VECTORS"
            | "NORMALS"
            | "TENSORS"
            | "TENSORS6"
            | "COLOR_SCALARS"
            | "LOOKUP_TABLE"
            | "TEXTURE_COORDINATES"
            | "GLOBAL_IDS"
            | "EDGE_FLAGS"
            | "PEDIGREE_IDS" as name -> skipAttribute name
            | other ->
                scanner.Fail
                    $"{Show.quoted other} stands where a keyword should. Check the count of the section above it."

        addCells ()
