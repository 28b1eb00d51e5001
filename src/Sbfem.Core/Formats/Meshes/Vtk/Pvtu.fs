namespace Sbfem.Core.Formats

open Sbfem.Core
open Sbfem.Core.Meshes

/// What the pieces of a mesh say about the whole, as plain data.
[<NoEquality; NoComparison>]
type private Names =
    { Dim: int
      Cells: string[]
      Regions: string[]
      Facets: string[]
      Edges: (string * (Point * Point)[])[]
      Points: (string * Point[])[]
      Unlisted: (GroupKind * string)[]
      Origin: bool * int option * Box option
      Stamp: int }

    static member Of(mesh: Mesh) : Names =
        let naming = mesh.Naming

        { Dim = mesh.Dim
          Cells = Array.ofList (List.map fst naming.CellGroups)
          Regions = Array.ofList (List.map fst naming.Regions)
          Facets = Array.ofList (List.distinct (List.concat naming.TagGroups))
          Edges = Array.ofList naming.EdgeGroups
          Points = Array.ofList naming.PointGroups
          Unlisted = Set.toArray naming.Unlisted
          Origin = naming.IsFromShapes, naming.CadOrder, naming.Image
          Stamp = 0 }

/// Reads the pieces of a .pvtu one by one, and joins them without mending the whole. Each process can then read only its own.
module internal Pvtu =
    let private namingOf (all: Names[]) : Naming =
        if all |> Array.exists (fun own -> own.Stamp <> all[0].Stamp) then
            Code.DamagedFile.Fail "Its pieces were saved from different meshes. Save the mesh in parts again."

        let names (pick: Names -> string[]) = Array.collect pick all |> Array.distinct
        let isFromShapes, cadOrder, image = all[0].Origin

        let united (groups: (string * 'T[])[]) =
            [ for name, own in Array.groupBy fst groups -> name, Array.distinct (Array.collect snd own) ]

        { Naming.None with
            CellGroups = [ for name in names _.Cells -> name, [||] ]
            Regions = [ for name in names _.Regions -> name, [||] ]
            TagGroups = Array.map List.singleton (names _.Facets)
            EdgeGroups = united (Array.collect _.Edges all)
            PointGroups = united (Array.collect _.Points all)
            Unlisted = set (Array.collect _.Unlisted all)
            IsFromShapes = isFromShapes
            CadOrder = cadOrder
            Image = image }

    let private fragmentOf (index: int) (before: int64) (mesh: Mesh) : Fragment =
        let own = Fragment.ofMesh (fun source -> (int64 index <<< 32) + int64 source) mesh
        { own with Labels = Array.map ((+) before) own.Labels }

    /// None unless Sbfem saved the piece, and it was not changed since.
    let private saved (work: Work) (count: int) (index: int, path: string) : (Fragment * Names) option =
        let draft, (name, file) = Draft(MayReorder = true), Vtu.openPiece path

        if file.FieldData |> Array.exists (fun a -> a.Name = SavedFields.Piece) then
            VtkGroups.add Communicator.Alone draft (Vtu.add draft true [ name, file ])

        draft.Piece
        |> Option.map (fun place ->
            if (place.Index, place.Count) <> (index, count) then
                Code.DamagedFile.Fail
                    $"{path} was saved as piece {place.Index + 1} of {place.Count}, but is listed as {index + 1} of {count}. Save the mesh in parts again."

            let mesh = Fail.within path (fun () -> SavedFields.withCuts draft.Cuts (draft.Build(work, None)))

            { fragmentOf index place.CellsBefore mesh with Cracks = draft.Cracks },
            { Names.Of mesh with Stamp = place.Stamp })

    let private allSaved (work: Work) (count: int) (pieces: (int * string)[]) : (Fragment * Names)[] option =
        let found = pieces |> Seq.map (saved work count) |> Seq.takeWhile Option.isSome |> Seq.choose id |> Array.ofSeq
        if found.Length = pieces.Length then Some found else None

    let private haveOneDimension (all: Names[]) : bool =
        all.Length > 0 && all |> Array.forall (fun own -> own.Dim = all[0].Dim)

    /// The whole mesh, if Sbfem saved its pieces.
    let readSaved (work: Work) (paths: string[]) : Mesh option =
        allSaved work paths.Length (Array.indexed paths)
        |> Option.map Array.unzip
        |> Option.filter (snd >> haveOneDimension)
        |> Option.map (fun (fragments, names) ->
            Limits.requireCells "The mesh" (fragments |> Array.sumBy (fun own -> float own.CellCount)) 0.0
            Fragment.toMesh work (namingOf names) [] (Fragment.join fragments))

    /// Some of another program's pieces, as one. None if they need mending, which may depend on the rest.
    let private foreign
        (work: Work)
        (processes: Communicator)
        (pieces: (int * string)[], isCounted: bool)
        : (Fragment * Names)[] option =
        let draft = Draft(MayReorder = true)
        let read = Vtu.add draft false (pieces |> Seq.map (snd >> Vtu.openPiece))
        VtkGroups.add processes draft read
        let count = if isCounted then read |> Array.sumBy (fun piece -> float piece.Elements.Count) else 0.0
        let counts = processes.Gather((fst pieces[0], count))
        let before = counts |> Array.sumBy (fun (first, own) -> if first < fst pieces[0] then int64 own else 0L)

        let isHarmless (note: Diagnostic) = note.Code = Code.PiecesJoined || note.Code = Code.TouchingAtPoint

        match (if read.Length = 0 then Ok None else Outcome.attempt (fun () -> Some(draft.Build(work, None)))) with
        | Ok None -> Some [||]
        | Ok(Some mesh) when List.forall isHarmless mesh.Notes && draft.Groups.Spanned.Count = 0 ->
            Some [| fragmentOf (fst pieces[0]) before mesh, Names.Of mesh |]
        | _ -> None

    /// Whether a facet that was joined to nothing lies on or in a cell of another process: the pieces then have hanging
    /// nodes between them, or points that differ by round-off, or cells in common.
    let private touchesOthers (part: Mesh) : bool =
        let processes = part.Processes
        let middles = part.OwnBoundaryFacets() |> Array.map (fun f -> part.Facet(f).Middle.At)
        let boxes = processes.Gather((Box.Around part.Points).Grown part.Slack)

        let asked =
            boxes
            |> Array.mapi (fun rank box -> if rank = processes.Rank then [||] else Array.filter box.Contains middles)

        let isInOwn (point: Point) =
            let cell = (Locator.Of part).FindAmong(point, part.OwnsCell)
            cell >= 0

        processes.Any(Array.concat (processes.Exchange asked) |> Array.exists isInOwn)

    /// Pieces that need no mending have doubled points only where cells touch without a facet in common.
    let private touchingNotes (part: Mesh) : Diagnostic list =
        let pointsOn (facets: int[]) = facets |> Array.collect part.Loops.Copy |> Array.distinct |> Array.map part.Point
        let counts = pointsOn (part.BoundaryFacets()) |> Array.countBy id |> readOnlyDict

        [ for at in
              Option.toList (
                  part.Whole.First(pointsOn (part.OwnBoundaryFacets()) |> Array.tryFind (fun at -> counts[at] > 1))
              ) -> Topology.touchingAt (at.Show part.Dim) ]

    /// This process's part; None if the pieces do not fit each other as they are, so that the mesh must be read whole.
    let readPart (work: Work) (division: Division) (paths: string[]) : Mesh option =
        let processes, rank, ranks = division.Processes, division.Processes.Rank, division.Processes.Ranks
        let firstOf (r: int) = int (int64 r * int64 paths.Length / int64 ranks)
        let pieces = (Array.indexed paths)[firstOf rank .. max (firstOf rank) (firstOf (rank + 1) - 1)]
        // With more processes than pieces, several read the same, and divide it.
        let readers = Indices.where ranks (fun r -> firstOf r = firstOf rank)
        let ours = allSaved work paths.Length pieces
        let areOurs = processes.All ours.IsSome
        let found = if areOurs then ours else foreign work processes (pieces, readers[0] = rank)
        let names = processes.Concat(found |> Option.fold (fun _ -> Array.map snd) [||])

        if processes.All found.IsSome && haveOneDimension names then
            let read =
                match Array.map fst found.Value with
                | [||] -> Fragment.empty names[0].Dim
                | [| one |] -> one
                | several -> Fragment.join several

            let own =
                if readers.Length = 1 then
                    read
                else
                    let territories = Territories.ofPoints readers.Length read.Centroids
                    let isOwn (cell: int) = readers[territories.PartAt read.Centroids[cell]] = rank
                    Fragment.keep read (Indices.where read.CellCount isOwn)

            Some(Partition.around work division (namingOf names, []) own)
            |> Option.filter (fun part -> areOurs || not (touchesOthers part))
            |> Option.map (fun part -> if areOurs then part else { part with Notes = part.Notes @ touchingNotes part })
        else
            None
