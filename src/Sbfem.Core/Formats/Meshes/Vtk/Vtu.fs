namespace Sbfem.Core.Formats

open System
open Sbfem.Core
open Sbfem.Core.Meshes

/// VTK's XML formats for unstructured grids and polygonal data: .vtu and .vtp, and .pvtu and .pvtp for lists of them.
module internal Vtu =
    let private find (piece: XmlPiece) (section: string) (name: string) : DataArray option =
        piece.Arrays |> Seq.tryFind (fun a -> a.Section = section && (name = "" || a.Name = name))

    let private need (piece: XmlPiece) (section: string) (name: string) : DataArray =
        find piece section name
        |> Option.defaultWith (fun () ->
            Code.DamagedFile.Fail
                $"""The array {Show.quoted (section + " " + name)} is missing. Save the file again.""")

    /// Where each of so many cells ends. Some writers put a 0 first.
    let private endsOf (file: VtkXml) (piece: XmlPiece) (section: string) (count: int) : int[] =
        let offsets = need piece section "offsets"
        let ends = VtkCells.indices (file.Values offsets)

        if count < 0 then
            Code.DamagedFile.At($"line {offsets.Line}").Fail
                "The piece does not say how many cells it has. Save the file again."
        elif ends.Length = count + 1 && ends[0] = 0 then
            ends[1..]
        elif ends.Length = count then
            ends
        else
            Code.DamagedFile.At($"line {offsets.Line}").Fail
                $"The piece announces {count} cells, but holds {ends.Length}. Save the file again."

    /// The faces of a polyhedron, in the layout of VTK before 9.4 or after.
    let private polyhedronFaces (file: VtkXml) (piece: XmlPiece) : int -> int[][] =
        let array (name: string) = lazy (VtkCells.indices (file.Values(need piece "Cells" name)))

        let range (ends: Lazy<int[]>) (i: int) =
            (if i = 0 then 0 else (VtkCells.slice ends.Value (i - 1) i).[0]), (VtkCells.slice ends.Value i (i + 1)).[0]

        if (find piece "Cells" "faces").IsSome then
            let stream, starts = array "faces", lazy (Array.scan max 0 (array "faceoffsets").Value)
            fun cell -> VtkCells.faceStream stream.Value (VtkCells.slice starts.Value cell (cell + 1)).[0]
        else
            let corners, cornerEnds = array "face_connectivity", array "face_offsets"
            let faces, faceEnds = array "polyhedron_to_faces", array "polyhedron_offsets"

            fun cell ->
                range faceEnds cell
                ||> VtkCells.slice faces.Value
                |> Array.map (fun face -> range cornerEnds face ||> VtkCells.slice corners.Value)

    /// The sections of polygonal data, in the order of its cell arrays, with their cell types.
    let private polygonal = [| "Verts", 2; "Lines", 4; "Polys", 7; "Strips", 6 |]

    let private cellsOf (file: VtkXml) (piece: XmlPiece) : VtkCells =
        let indices (section: string) (name: string) = VtkCells.indices (file.Values(need piece section name))

        let connectivity, ends, types =
            if file.Type = "PolyData" then
                polygonal
                |> Array.filter (fun (section, _) -> piece.Count section > 0)
                |> Array.fold
                    (fun (points: int[], ends, types) (section, code) ->
                        let own = endsOf file piece section (piece.Count section)

                        Array.append points (VtkCells.slice (indices section "connectivity") 0 (Array.last own)),
                        Array.append ends (Array.map ((+) points.Length) own),
                        Array.append types (Array.create own.Length code))
                    ([||], [||], [||])
            else
                indices "Cells" "connectivity", endsOf file piece "Cells" (piece.Count "Cells"), indices "Cells" "types"

        { Connectivity = connectivity
          Ends = ends
          Types = types
          Faces = polyhedronFaces file piece
          Data =
            [ for a in piece.Arrays do
                  if a.Section = "CellData" && a.Components <= 1 && a.HoldsNumbers then a.Name, file.Values a ]
          PointFlags = find piece "PointData" "vtkGhostType" |> Option.map file.Values |> Option.defaultValue [||] }

    /// `isWhole` says that the piece is all there is, so that it may be a mesh that Sbfem saved.
    let private addPiece
        (draft: Draft)
        (firstLabel: int64)
        (file: VtkXml)
        (piece: XmlPiece)
        (isWhole: bool)
        : VtkPiece =
        let points, firstPoint = need piece "Points" "", draft.PointCount
        let coordinates, components = file.Values points, (if points.Components = 2 then 2 else 3)

        if int64 coordinates.Length <> int64 components * int64 (piece.Count "Points") then
            Code.DamagedFile.At($"line {points.Line}").Fail
                $"""The piece announces {piece.Count "Points"} points, but holds {coordinates.Length / components}. Save the file again."""

        draft.PartStarts.Add firstPoint
        VtkCells.addPoints draft coordinates components

        let given, isSaved =
            cellsOf file piece, file.FieldData |> Array.exists (fun a -> a.Name = SavedFields.Fingerprint)

        let written =
            [ for a in file.FieldData do
                  if isSaved && a.HoldsNumbers && a.Name.Contains ':' then a.Name, file.Values a ]

        SavedFields.addPiece draft (firstPoint, firstLabel) written (if isWhole then coordinates else [||]) given

    /// Adds the pieces of some files, each with the name to put before its faults. `isWhole` says that there is only the one.
    let add (draft: Draft) (isWhole: bool) (files: (string option * VtkXml) seq) : VtkPiece[] =
        let pieces, cellCount = ResizeArray<VtkPiece>(), ref 0L

        let addAll (file: VtkXml) () =
            if file.Type <> "UnstructuredGrid" && file.Type <> "PolyData" then
                Code.UnsupportedFile.Fail
                    $"It holds {Show.quoted file.Type}, not an UnstructuredGrid or PolyData. Convert it, as ParaView's Append Datasets filter does."

            for piece in file.Pieces do
                if (if file.Type = "PolyData" then piece.Count "Points" else piece.Count "Cells") <> 0 then
                    pieces.Add(addPiece draft cellCount.Value file piece (isWhole && file.Pieces.Length = 1))
                    cellCount.Value <- cellCount.Value + int64 pieces[pieces.Count - 1].Elements.Count

        for name, file in files do
            match name with
            | Some place -> Fail.within place (addAll file)
            | None -> addAll file ()

        pieces.ToArray()

    /// The files that a .pvtu or .pvtp lists; None for any other kind.
    let listed (path: string) (file: VtkXml) : string[] option =
        if file.Type = "PUnstructuredGrid" || file.Type = "PPolyData" then
            Some(file.Pieces |> Array.map (fun piece -> Files.beside path piece.Source))
        else
            None

    let openPiece (path: string) : string option * VtkXml =
        let content = Files.read path
        Some path, Fail.within path (fun () -> VtkXml.read content)

    let read (path: string) (file: VtkXml) (draft: Draft) : unit =
        let pieces =
            match listed path file with
            | Some paths -> add draft false (Seq.map openPiece paths)
            | None -> add draft true [ None, file ]

        if pieces.Length = 0 then Code.DamagedFile.Fail "It has no <Piece> with cells. Save the mesh again."
        VtkGroups.add Communicator.Alone draft pieces
