namespace Sbfem.Core.Meshes

open Sbfem.Core

/// Makes each process's part of a mesh. All processes call these together.
module internal Partition =
    /// The conditions at a part's own nodes need two layers. Seams need the partners of those, and in 2D the search for
    /// singular points and the cuts about them look further.
    let private depthOf (dimension: int) (periodic: int[]) : int =
        if dimension = 2 then 5
        elif periodic.Length > 0 then 3
        else 2

    let private union (processes: Communicator) (own: Box) : Box =
        Box.Around(processes.Concat(if own.Min.X > own.Max.X then [||] else [| own.Min; own.Max |]))

    let private grow
        (work: Work)
        (division: Division, singularBalls: (Point * float)[])
        (naming: Naming, notes: Diagnostic list)
        (own: Fragment)
        : Mesh =
        let processes, axes =
            division.Processes, division.Periodic |> Array.filter (fun axis -> axis >= 0 && axis < own.Dim)

        Limits.collectBetweenStages ()
        let counts, depth = processes.Each(float own.Ids.Length), depthOf own.Dim axes
        let period = { Box = defaultArg naming.Image (union processes (Box.Around own.Points)); Axes = axes }
        let layers = GhostLayers.find processes period depth singularBalls own

        // A mesh is never empty, so a process with no cell of its own gets a ghost.
        if Array.findIndex (fun count -> count > 0.0) counts = processes.Rank then
            counts |> Array.iteri (fun r count -> if count = 0.0 then layers[r].TryAdd(0, depth) |> ignore)

        let cellsOf = Lists.GroupBy(own.Source, own.Ids.Length)

        let parcel (wanted: System.Collections.Generic.Dictionary<int, int>) =
            let sources = Array.sort (Array.ofSeq wanted.Keys)

            [| if sources.Length > 0 then
                   Fragment.keep own (Array.collect cellsOf.Copy sources),
                   sources |> Array.map (fun s -> wanted[s] = depth) |]

        let all =
            [| yield processes.Rank, own, Array.zeroCreate own.Ids.Length
               for rank, parcels in Array.indexed (processes.Exchange(Array.map parcel layers)) do
                   for fragment, isRim in parcels -> rank, fragment, isRim |]

        let joined = Fragment.join [| for _, fragment, _ in all -> fragment |]
        let built = Fragment.toMesh work naming notes joined

        let part =
            { Processes = processes
              RankOf = all |> Array.collect (fun (rank, _, isRim) -> Array.create isRim.Length rank)
              Ids = joined.Ids
              IsAtOuterGhosts = all |> Array.collect (fun (_, _, isRim) -> isRim)
              Periodic = axes
              SingularBalls = singularBalls
              Extent = union processes built.Extent
              Cells = (Whole processes).Count own.CellCount
              SourceCells = int64 (Array.sum counts)
              Measure = 0.0
              BoundaryMeasure = 0.0 }

        let meshWith (known: MeshPart) =
            { built with Extent = part.Extent; Naming = { built.Naming with Part = Some known } }

        let measures = [| Measures.ownBody (meshWith part); Measures.ownBoundary (meshWith part) |]
        processes.Sum measures
        meshWith { part with Measure = measures[0]; BoundaryMeasure = measures[1] }

    /// The part about a process's own cells, of which some process must have one. `naming` and `notes` are the same on all.
    let around (work: Work) (division: Division) (naming: Naming, notes: Diagnostic list) (own: Fragment) : Mesh =
        // Numbered as they come, the sources keep their order through every join.
        let inOrder =
            if Array.forall2 (=) own.Source [| 0 .. own.CellCount - 1 |] && own.Ids.Length = own.CellCount then
                own
            else
                Fragment.keep own [| 0 .. own.CellCount - 1 |]

        grow work (division, [||]) (Fragment.common naming, notes) inOrder

    let private chosen (idOf: int -> int64) (mesh: Mesh) (isWanted: int -> bool) : Fragment =
        Fragment.keep
            { Fragment.ofMesh idOf mesh with Cracks = Fragment.cracksOf mesh }
            (Indices.where mesh.CellCount isWanted)

    /// From a mesh that every process has whole.
    let ofWhole (work: Work) (division: Division) (mesh: Mesh) : Mesh =
        let territories = Territories.ofPoints division.Processes.Ranks mesh.Centroids
        let own = chosen int64 mesh (fun cell -> territories.PartAt mesh.Centroids[cell] = division.Processes.Rank)
        around work division (mesh.Naming, mesh.Notes) own

    let private again
        (work: Work)
        (periodic: int[])
        (singularBalls: (Point * float)[])
        (isKept: int -> bool)
        (mesh: Mesh)
        : Mesh =
        let part = mesh.Naming.Part.Value
        let own = chosen (Array.get part.Ids) mesh (fun cell -> mesh.OwnsCell cell && isKept cell)

        if not (part.Processes.Any(own.CellCount > 0)) then
            Code.EmptySelection.Fail "That would remove every cell. Narrow the condition."

        grow
            work
            ({ Processes = part.Processes; Periodic = periodic; Remaining = id }, singularBalls)
            (Fragment.common mesh.Naming, mesh.Notes)
            own

    /// The same part, with layers that go on across these axes, and with all cells that meet some balls.
    let widened (work: Work) (periodic: int[]) (singularBalls: (Point * float)[]) (mesh: Mesh) : Mesh =
        again work periodic singularBalls (fun _ -> true) mesh

    /// The same part after an edit that changed the boundary.
    let renewed (work: Work) (mesh: Mesh) : Mesh =
        match mesh.Naming.Part with
        | Some part -> widened work part.Periodic [||] mesh
        | None -> mesh

    let without (work: Work) (cells: int[]) (mesh: Mesh) : Mesh =
        let gone = Indices.inverse mesh.CellCount cells
        again work mesh.Naming.Part.Value.Periodic [||] (fun cell -> gone[cell] < 0) mesh

    /// Gives each ghost the value that its owner has. There is one for each source cell.
    let fillGhosts (part: MeshPart) (values: int[]) : unit =
        let processes, owned = part.Processes, LongMap part.Ids.Length
        let ofRank = Lists.GroupBy(part.RankOf, processes.Ranks)
        let ghosts = Array.init processes.Ranks (fun rank -> if rank = processes.Rank then [||] else ofRank.Copy rank)
        ofRank.Copy processes.Rank |> Array.iter (fun source -> owned.GetOrAdd(part.Ids[source], source) |> ignore)
        let asked = processes.Exchange(ghosts |> Array.map (Array.map (Array.get part.Ids)))

        processes.Exchange(asked |> Array.map (Array.map (owned.Find >> Array.get values)))
        |> Array.iter2 (Array.iter2 (Array.set values)) ghosts

    /// `Mesh.Pieces` of the whole: the piece of each cell that this process holds, and the number of all.
    let pieces (mesh: Mesh) : int[] * int =
        match mesh.Naming.Part with
        | None -> mesh.Pieces()
        | Some part ->
            let processes, sets = part.Processes, UnionFind part.Ids.Length
            let isOwn (source: int) = part.RankOf[source] = processes.Rank
            let borders = ResizeArray<struct (int * int)>()

            for f in 0 .. mesh.FacetCount - 1 do
                if not (mesh.IsBoundary f) then
                    let a, b = mesh.Source[mesh.Sides[2 * f]], mesh.Source[mesh.Sides[2 * f + 1]]

                    if isOwn a && isOwn b then sets.Union(a, b)
                    elif isOwn a then borders.Add(struct (a, b))

            // The own sources come first, and so do their sets.
            let labels = fst (sets.Labels())

            let own =
                Array.fold2
                    (fun most label rank -> if rank = processes.Rank then max most (label + 1) else most)
                    0
                    labels
                    part.RankOf

            let firsts = processes.Each(float own) |> Array.scan (fun at count -> at + int count) 0
            let numbers = labels |> Array.map ((+) firsts[processes.Rank])
            fillGhosts part numbers
            let whole = UnionFind(Array.last firsts)
            let links = borders.ToArray() |> Array.map (fun (struct (a, b)) -> struct (numbers[a], numbers[b]))
            processes.Concat(Array.distinct links) |> Array.iter (fun (struct (a, b)) -> whole.Union(a, b))
            let pieceOf, count = whole.Labels()
            mesh.Source |> Array.map (fun source -> pieceOf[numbers[source]]), count

    /// This process's part of a mesh, if the solver runs as several processes.
    let forSolver (settings: Settings) (mesh: Mesh) : Mesh =
        match Division.Among(settings.Processes, [||]) with
        | Some division when not mesh.IsPart -> ofWhole settings.Work division mesh
        | _ -> mesh
