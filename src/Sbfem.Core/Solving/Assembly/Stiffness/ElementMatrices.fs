namespace Sbfem.Core.Solving

open System
open System.Threading
open Sbfem.Core
open Sbfem.Core.Numerics
open Sbfem.Core.Elements

/// The matrices of the owned elements: Scales[e] × OfShapes[ShapeOf[e]].
[<NoEquality; NoComparison>]
type internal ElementMatrices =
    {
        SimilarCells: SimilarCells
        Distinct: Stored[]
        /// See `ElementSystem.Packs`.
        Packs: Lists
        /// The lowest modes of the open cells, once they are asked for. All load cases share them.
        Modes: Memo<Mode[]>
    }

    member matrices.Scales: float[] = matrices.SimilarCells.Scales

    /// Empty for an element that is not owned.
    member matrices.Known(arena: Arena, e: int) : Mat =
        match matrices.SimilarCells.ClassOf[e] with
        | -1 -> Mat(0, 0)
        | cellClass -> matrices.Distinct[cellClass].Whole arena

    /// The matrices of a batch's cells.
    member matrices.InLanes(arena: Arena, batch: CellBatch) : Pack =
        let matrixOf (lane: int) = matrices.Distinct[matrices.SimilarCells.ClassOf[batch.Cell lane]]
        let first = matrixOf 0
        let k = Packs.unset arena first.Size first.Size
        let mutable isPack = first.Lanes > 0

        for lane in 1 .. Packs.lanes - 1 do
            let own = matrixOf lane
            isPack <- isPack && own.Offset = first.Offset + lane && obj.ReferenceEquals(own.Data, first.Data)

        if isPack then
            Packs.readUpper (ReadOnlySpan(first.Data).Slice first.Offset) k
        else
            for lane in 0 .. Packs.lanes - 1 do
                let own = matrixOf lane

                for i in 0 .. k.Rows - 1 do
                    for j in 0 .. k.Rows - 1 do
                        k.Set(i, j, lane, own[i, j])

        k

/// What one of many assemblies may have to hand.
[<NoEquality; NoComparison>]
type internal AssemblyHooks =
    {
        Known: KnownMatrices option
        /// The matrices of the same elements, whose materials differed only in the moduli of closed cells; with those moduli.
        Earlier: (ElementMatrices * float[]) option
        /// Gets each cell whose whole local space is made for its matrix, so that others need not make it again.
        Visit: Outline -> int -> ILocalCell -> unit
    }

    static member None: AssemblyHooks = { Known = None; Earlier = None; Visit = fun _ _ _ -> () }

module internal ElementMatrices =
    /// K of one element, without batches.
    let private alone
        (work: Work)
        (model: DiscreteModel)
        (hooks: AssemblyHooks)
        (outline: Outline)
        (home: Arena)
        (e: int)
        : Mat =
        model.Load(outline, e)

        if model.LocalSpace(e).IsScaledBoundary && not (model.Varies e) then
            let cell = model.Scaled(home, outline, e)
            Fail.within ("In " + model.Describe e) (fun () -> cell.WidenSquare(home, Doubling.stiffness work home cell))
        else
            let cell = model.LocalCell(work, home, outline, e, Mat(0, 0), false)
            if e < model.Mesh.CellCount then hooks.Visit outline e cell
            cell.Stiffness

    /// Computes elements with the same number of unknowns, one after the other.
    let private computeRun
        (work: Work)
        (model: DiscreteModel)
        (hooks: AssemblyHooks)
        (elements: int[])
        (keep: int -> Stored -> unit)
        (workspace: Workspace)
        : unit =
        let outline, home, n = model.NewOutline(), workspace.ForShape, model.Dofs.Length elements[0]
        let store = Arena(elements.Length * n * n + 16)

        for e in elements do
            let target = store.Packed(n, n)
            home.Scope(fun () -> (alone work model hooks outline home e).CopyTo target)
            keep e (Stored.Of target)

    /// Computes batches `first` to `last` - 1, each into a pack.
    let private computeBatches
        (work: Work)
        (model: DiscreteModel)
        (batches: Lists)
        (first: int, last: int)
        (keep: int -> Stored -> unit)
        (workspace: Workspace)
        : unit =
        let outline, home, lanes = model.NewOutline(), workspace.ForShape, Packs.lanes
        let sizeOf (b: int) = model.Dofs.Length(batches.Span(b)[0])
        let room (b: int) = sizeOf b * (sizeOf b + 1) / 2 * lanes
        let store, mark = GC.AllocateUninitializedArray<float>(Array.sumBy room [| first .. last - 1 |]), home.CellMark
        let mediumOf = model.Setup.Materials.Medium
        let mutable offset = 0

        for b in first .. last - 1 do
            let cells, n = ArraySegment(batches.Items, batches.Start[b], batches.Length b), sizeOf b
            model.Load(outline, cells[0])
            let batch = CellBatch.load home outline cells mediumOf

            // The route for one cell copes with thinner cells, and otherwise names the one that fails.
            if not (BatchStiffness.compute home batch (Span(store, offset, room b))) then
                for lane in 0 .. lanes - 1 do
                    let k = alone work model AssemblyHooks.None outline home (batch.Cell lane)

                    for i in 0 .. n - 1 do
                        for j in i .. n - 1 do
                            store[offset + Stored.Place(n, i, j) * lanes + lane] <- k[i, j]

            for lane in 0 .. cells.Count - 1 do
                keep cells[lane] { Data = store; Offset = offset + lane; Size = n; Lanes = lanes }

            offset <- offset + room b
            home.Release mark

    /// The examples of the classes of similar cells that go in batches, as one list for each batch, in the order of their first cells.
    /// Shapes with one user and with several are kept apart.
    let private batchesOf (work: Work) (similarCells: SimilarCells) : Lists =
        let lanes = Packs.lanes

        let kindOf =
            Bulk.init work similarCells.Count (fun cellClass ->
                if similarCells.ConnectivityOf[cellClass] < 0 then
                    -1
                else
                    2 * similarCells.ConnectivityOf[cellClass] + min 1 (similarCells.Users[cellClass] - 1))

        let kinds = Lists.GroupBy(kindOf, 2 * similarCells.Connectivities)
        // For each class that heads a batch, where that starts among the kinds.
        let heads = Array.create similarCells.Count -1

        for kind in 0 .. (if kinds.Items.Length < CellBatch.Fewest then -1 else kinds.Count - 1) do
            for at in kinds.Start[kind] .. lanes .. kinds.Start[kind + 1] - 1 - lanes / 4 do
                heads[kinds.Items[at]] <- at

        let firsts = Bulk.where work similarCells.Count (fun cellClass -> heads[cellClass] >= 0)
        let length (b: int) = min lanes (kinds.Start[kindOf[firsts[b]] + 1] - heads[firsts[b]])

        Bulk.lists work firsts.Length length (fun b items at ->
            for lane in 0 .. length b - 1 do
                items[at + lane] <- similarCells.Examples[kinds.Items[heads[firsts[b]] + lane]])

    /// The elements that no batch has and that are not known, the largest first, in runs of about equal cost.
    let private runsOf
        (work: Work)
        (model: DiscreteModel)
        (similarCells: SimilarCells)
        (batches: Lists)
        (known: Stored[])
        : int[][] =
        let sizes =
            Bulk.init work similarCells.Count (fun cellClass ->
                if known[cellClass].Size > 0 then -1 else model.Dofs.Length similarCells.Examples[cellClass])

        let mutable stored = 0.0
        let mutable largest = 0

        for e in batches.Items do
            stored <- stored + 0.55 * float (model.Dofs.Length e * model.Dofs.Length e)
            sizes[similarCells.ClassOf[e]] <- -1

        for n in sizes do
            largest <- max largest n
            if n > 0 then stored <- stored + float n * float n

        Limits.requireMemory
            "Keeping the element matrices"
            (8.0 * stored + 130.0 * float largest ** 2.0)
            "Use a lower order or fewer cells."

        let bySize = Lists.GroupBy(sizes, largest + 1)

        [| for n in largest .. -1 .. 1 do
               for run in Array.chunkBySize (Math.Clamp(int (5e6 / float n ** 3.0), 1, 1024)) (bySize.Copy n) ->
                   run |> Array.map (Array.get similarCells.Examples) |]

    let private computeAll (work: Work) (hooks: AssemblyHooks) (model: DiscreteModel) : ElementMatrices =
        let similarCells = SimilarCells.find work model
        let batches = batchesOf work similarCells
        let matrices = Array.zeroCreate similarCells.Count
        let remember = hooks.Known |> Option.map _.Recall(work, model, similarCells, matrices)
        let runs = runsOf work model similarCells batches matrices

        // A pack is applied with one element to a lane, so a matrix that several share is taken out of it.
        let keep (e: int) (k: Stored) =
            let cellClass = similarCells.ClassOf[e]
            matrices[cellClass] <- if similarCells.Users[cellClass] = 1 then k else Stored.Of(k.Whole(Arena 0))

        let size, finished = Math.Clamp(batches.Count / 32, 4, 128), [| 0 |]
        let count = runs.Length + (batches.Count + size - 1) / size

        work.Each(
            count,
            fun r ->
                let first = (r - runs.Length) * size

                Workspace.Use(
                    if r < runs.Length then
                        computeRun work model hooks runs[r] keep
                    else
                        computeBatches work model batches (first, min batches.Count (first + size)) keep
                )

                work.Report("elements", float (Interlocked.Increment &finished[0]) / float count)
        )

        remember |> Option.iter (fun store -> store ())

        let packed =
            Bulk.where work batches.Count (fun b -> similarCells.Users[similarCells.ClassOf[batches.Span(b)[0]]] = 1)

        { SimilarCells = similarCells
          Distinct = matrices
          Modes = Memo()
          Packs =
            Bulk.lists work packed.Length (fun p -> batches.Length packed[p]) (fun p items at ->
                batches.Span(packed[p]).CopyTo(Span(items).Slice at)) }

    let compute (work: Work) (hooks: AssemblyHooks) (model: DiscreteModel) : ElementMatrices =
        match hooks.Earlier with
        | Some(earlier, before) ->
            let now = model.Setup.Materials.Modulus

            let scales =
                earlier.Scales
                |> Array.mapi (fun e scale -> if e < now.Length then scale / before[e] * now[e] else scale)

            { earlier with SimilarCells = { earlier.SimilarCells with Scales = scales } }
        | None -> computeAll work hooks model
