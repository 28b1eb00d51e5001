namespace Sbfem.Core.Formats

open System
open Sbfem.Core
open Sbfem.Core.Meshes

/// What a saved mesh keeps in the field data of its VTU file, because cell arrays cannot hold it or would be too large.
/// The arrays are called KIND:NAME; docs/formats.md lists them.
module internal SavedFields =
    [<Literal>]
    let Fingerprint = "sbfem:fingerprint"

    /// Counted lists of a VTK cell type and its points. They count as further cells.
    [<Literal>]
    let Facets = "sbfem:facets"

    /// The middles of the facets of cracks that have no doubled point to tell of them.
    [<Literal>]
    let Cuts = "sbfem:cuts"

    /// For a mesh that Sbfem made: 0 if from shapes, and else the degree to which it follows its CAD model.
    [<Literal>]
    let Made = "sbfem:made"

    /// For a mesh of an image, the two corners of the image's box.
    [<Literal>]
    let Image = "sbfem:image"

    /// For plane cells whose file gave it: their thickness; 0 if they are axisymmetric, and -1 if they differ.
    [<Literal>]
    let Thickness = "sbfem:thickness"

    /// For a piece of a .pvtu, the four numbers of its `PiecePlace`.
    [<Literal>]
    let Piece = "sbfem:piece"

    /// And the middles of the facets at which it is not to be joined to another piece.
    [<Literal>]
    let Cracks = "sbfem:cracks"

    [<Literal>]
    let Region = "region"

    [<Literal>]
    let private Unlisted = "unlisted-"

    let private kinds =
        [ GroupKind.Cells, "cells"; GroupKind.Facets, "facets"; GroupKind.Edges, "edges"; GroupKind.Points, "points" ]

    let arrayName (naming: Naming) (kind: GroupKind) (name: string) : string =
        (if naming.Unlisted.Contains(kind, name) then Unlisted else "")
        + snd (List.find (fst >> (=) kind) kinds)
        + ":"
        + name

    /// Other programs pass field data on unchanged when they move or drop cells. This number tells.
    let fingerprint (coordinates: float[]) (connectivity: int[]) : int =
        let ofPoints = coordinates |> Array.fold (fun sum x -> Hash.mix (sum + BitConverter.DoubleToInt64Bits x)) 0L
        int (connectivity |> Array.fold (fun sum v -> Hash.mix (sum + int64 v)) ofPoints &&& 0x3FFFFFFFL)

    /// The field data if it belongs to these points and cells, and else none.
    let private verified
        (draft: Draft)
        (fields: (string * float[]) list)
        (coordinates: float[])
        (connectivity: int[])
        : (string * float[]) list =
        match fields |> List.tryFind (fst >> (=) Fingerprint) with
        | Some(_, [| saved |]) when saved = float (fingerprint coordinates connectivity) ->
            draft.MeansItsCracks <- true
            fields
        | Some _ when fields.Length > 1 ->
            draft.Note(
                Code.NotRead.Warn
                    "The mesh was changed after Sbfem saved it, so the groups, curves and narrow cracks in its field data no longer fit, and were left out. Select by position, or go back to the saved file."
            )

            []
        | _ -> []

    let middleOf (mesh: Mesh) (facet: int) : Point = Fragment.middleOf mesh.Points (mesh.Loops.Copy facet)

    /// Opens the inner facets with these middles.
    let withCuts (middles: Point[]) (mesh: Mesh) : Mesh =
        if middles.Length = 0 then
            mesh
        else
            let wanted = Collections.Generic.HashSet middles
            let isCut (f: int) = not (mesh.IsBoundary f) && wanted.Contains(middleOf mesh f)
            (Editing.cut mesh (Indices.where mesh.FacetCount isCut)).Mesh

    /// The cells, followed by the facets that the field data holds.
    let private withFacets (fields: (string * float[]) list) (cells: VtkCells) : VtkCells =
        match fields |> List.tryFind (fst >> (=) Facets) with
        | None -> cells
        | Some(_, values) ->
            let facets = VtkCells.faceStream (VtkCells.indices values) 0
            let points = facets |> Array.map (fun facet -> VtkCells.slice facet 1 facet.Length)

            { cells with
                Connectivity = Array.append cells.Connectivity (Array.concat points)
                Ends =
                    Array.append
                        cells.Ends
                        (points |> Array.scan (fun at own -> at + own.Length) cells.Connectivity.Length).[1..]
                Types = Array.append cells.Types (facets |> Array.map Array.head)
                Data =
                    cells.Data
                    |> List.map (fun (name, data) ->
                        name,
                        Array.append
                            data
                            (Array.create facets.Length (if name = VtkGroups.Numbered then -1.0 else 0.0))) }

    let private addGroups (draft: Draft) (fields: (string * float[]) list) (elements: Lists) : unit =
        let groups, edges, points, regions = draft.Groups, ResizeArray(), ResizeArray(), ResizeArray()
        let unlisted = ResizeArray<GroupKind * string>()

        let elementsOf (values: float[]) =
            VtkCells.indices values
            |> Array.collect (fun cell ->
                if cell < 0 || cell >= elements.Count then
                    Code.DamagedFile.Fail
                        $"A group holds cell {cell}, which the file does not have. Save the mesh again."

                elements.Copy cell)

        let pointsOf (values: float[]) =
            Array.init (values.Length / 3) (fun i -> Point(values[3 * i], values[3 * i + 1], values[3 * i + 2]))

        for array, values in fields |> List.filter (fun (array, _) -> array.Contains ':') do
            let prefix, name = array[.. array.IndexOf ':' - 1], array[array.IndexOf ':' + 1 ..]

            let kind =
                kinds |> List.tryFind (fun (_, word) -> prefix = word || prefix = Unlisted + word) |> Option.map fst

            if kind.IsSome && prefix.StartsWith(Unlisted, StringComparison.Ordinal) then
                unlisted.Add((kind.Value, name))

            match kind with
            | Some GroupKind.Points -> points.Add((name, pointsOf values))
            | Some GroupKind.Edges ->
                let ends = pointsOf values
                edges.Add((name, Array.init (ends.Length / 2) (fun i -> ends[2 * i], ends[2 * i + 1])))
            | Some _ -> elementsOf values |> Array.iter (fun element -> groups.Add(name, element % 4, element / 4))
            | None when prefix = Region ->
                regions.Add((name, elementsOf values |> Array.map (fun element -> element / 4)))
            | None when array = Cuts -> draft.Cuts <- pointsOf values
            | None when array = Piece && values.Length = 4 ->
                draft.Piece <-
                    Some
                        { Index = int values[0]
                          Count = int values[1]
                          CellsBefore = int64 values[2]
                          Stamp = int values[3] }
            | None when array = Cracks -> draft.Cracks <- pointsOf values
            | None -> ()

        let made = fields |> List.tryPick (fun (array, values) -> if array = Made then Array.tryHead values else None)

        groups.Saved <-
            { Naming.None with
                IsFromShapes = (made = Some 0.0)
                CadOrder = made |> Option.filter (fun order -> order > 0.0) |> Option.map int
                Breadth =
                    match
                        fields
                        |> List.tryPick (fun (array, values) ->
                            if array = Thickness then Array.tryHead values else None)
                    with
                    | None -> Breadth.Unstated
                    | Some 0.0 -> Breadth.Revolved
                    | Some own -> if own < 0.0 then Breadth.Varying else Breadth.Of own
                Image =
                    fields
                    |> List.tryFind (fun (array, values) -> array = Image && values.Length = 6)
                    |> Option.map (snd >> pointsOf >> Box.Around)
                EdgeGroups = List.ofSeq edges
                PointGroups = List.ofSeq points
                Regions = List.ofSeq regions
                Unlisted = set unlisted }

    /// Adds the cells of a file or of a piece of it, with what its field data holds if that fits them.
    let addPiece
        (draft: Draft)
        (firstPoint: int, firstLabel: int64)
        (written: (string * float[]) list)
        (coordinates: float[])
        (given: VtkCells)
        : VtkPiece =
        let fields = verified draft written coordinates given.Connectivity
        let cells = withFacets fields given
        let elements = VtkCells.add draft firstPoint firstLabel cells
        addGroups draft fields elements
        { Arrays = cells.Data; Elements = elements }
