namespace Sbfem.Core.Solving

open System
open Sbfem.Core
open Sbfem.Core.Numerics
open Sbfem.Core.Elements
open Sbfem.Core.Model

/// An open cell with its mass, kept for all loads and times. It must be locked while in use.
[<NoEquality; NoComparison>]
type internal OpenMass = { Outline: Outline; Cell: ILocalCell; Mass: CellMass }

/// The matrix M of ∫ ρ u v, element by element. Its unknowns are the model's, and after them all bubbles.
[<NoEquality; NoComparison>]
type internal Mass =
    {
        /// Each element has its bubbles after its traces. No unknown is held.
        System: ElementSystem
        /// The bubbles of each class of similar cells.
        Bubbles: Bubbles[]
        /// For each element, the number of its first bubble.
        FirstBubble: int[]
        /// The mass of each patch.
        Open: OpenMass[]
    }

    member mass.BubblesOf(e: int) : Bubbles = mass.Bubbles[mass.System.MatrixOf[e]]

    /// The amounts of an element's bubbles, as a row.
    member mass.Amounts(x: float[], e: int) : Mat =
        Mat(x, mass.FirstBubble[e], 1, mass.BubblesOf(e).Count, Math.Max(1, mass.BubblesOf(e).Count))

    /// The function that some amounts of a closed cell's bubbles make.
    member mass.Particular(model: DiscreteModel, e: int, amounts: Mat) : Particular =
        let bubbles = mass.BubblesOf e
        let raw, isScaled = bubbles.Raw amounts, (model.LocalSpace e).IsScaledBoundary
        let inside = Mat((if isScaled then int (Array.last bubbles.Powers) + 1 else 1), bubbles.Terms.Cols)

        for j in 0 .. raw.Cols - 1 do
            Dense.add
                raw[0, j]
                (bubbles.Terms.RowRange(j, 1))
                (inside.RowRange((if isScaled then int bubbles.Powers[j] else 0), 1))

        { Loading = Loading.none model.Components; Vector = [||]; Energy = 0.0; Inside = inside }

module internal Mass =
    /// Beyond this order the monomials are so nearly dependent that their cells are better off in the cache one by one.
    [<Literal>]
    let private HighestInBatches = 6

    /// What the scaled cell's density is measured against.
    let capacityOf (model: DiscreteModel) (e: int) : float = model.Setup.Materials.Capacity.OfCell[model.CellOf(e, 0)]

    let private densityOf (model: DiscreteModel) (outline: Outline) (e: int) : CellDensity =
        let setup, own = model.Setup, capacityOf model e

        let at (s: int) (inUnitCell: Point[]) =
            let points = inUnitCell |> Array.map (fun p -> outline.Centre + outline.Size * p)

            setup.Weighted(points, LocalMaterial.capacities setup (model.CellOf(e, s)) points)
            |> Array.map (fun value -> value / own)

        { OfSector = fun s -> setup.Materials.Capacity.OfCell[model.CellOf(e, s)] / own
          At = if model.Varies e then Some at else None }

    let private bubbleCount (model: DiscreteModel) (e: int) : int =
        let d = model.Mesh.Dim

        model.Components
        * (Bubbles.monomials d (Bubbles.degree Closed d model.Space.Order (model.FacetsOf(e).Length))).Length

    let private localCell
        (work: Work)
        (model: DiscreteModel)
        (matrices: ElementMatrices)
        (home: Arena)
        (outline: Outline)
        (e: int)
        : ILocalCell =
        model.Load(outline, e)

        if (model.LocalSpace e).IsTensor then
            Code.UnsupportedCombination.Fail
                "The tensor space has no mass, so it takes no modes and no time. Use another space."

        model.LocalCell(work, home, outline, e, matrices.Known(home, e), false)

    /// A copy that outlives the arena.
    let private keep (purpose: MassUse) (made: CellMass) : Stored * Bubbles =
        let copy (m: Mat) =
            let own = Mat(m.Rows, m.Cols)
            m.CopyTo own
            own

        Stored.Of(copy made.Matrix),
        { made.Bubbles with
            Mixing = copy made.Bubbles.Mixing
            Terms = copy made.Bubbles.Terms
            Duals = if purpose.IsLoads then copy made.Bubbles.Duals else Mat() }

    let private ofCell
        (work: Work)
        (model: DiscreteModel)
        (matrices: ElementMatrices)
        (purpose: MassUse)
        (home: Arena)
        (e: int)
        : Stored * Bubbles =
        let outline = model.NewOutline()

        home.Scope(fun () ->
            Arena.Scratch.Scope(fun () ->
                keep
                    purpose
                    (CellMass.Create(
                        home,
                        outline,
                        localCell work model matrices home outline e,
                        densityOf model outline e,
                        purpose
                    ))))

    let private ofPatch
        (work: Work)
        (model: DiscreteModel)
        (matrices: ElementMatrices)
        (purpose: MassUse)
        (e: int)
        : OpenMass =
        let outline, home = model.NewOutline(), Arena 0

        Arena.Scratch.Scope(fun () ->
            let cell = localCell work model matrices home outline e

            { Outline = outline
              Cell = cell
              Mass = CellMass.Create(home, outline, cell, densityOf model outline e, purpose) })

    /// Computes some of the stiffness's packs, each into a pack.
    let private ofPacks
        (work: Work, model: DiscreteModel, matrices: ElementMatrices, purpose: MassUse)
        (first: int, last: int)
        (store: int -> Stored * Bubbles -> unit)
        (workspace: Workspace)
        : unit =
        let packs, outline, arena, lanes, d =
            matrices.Packs, model.NewOutline(), workspace.ForShape, Packs.lanes, model.Mesh.Dim

        let sizeOf (p: int) = model.Dofs.Length(packs.Span(p)[0]) + bubbleCount model (packs.Span(p)[0])
        let room (p: int) = sizeOf p * (sizeOf p + 1) / 2 * lanes

        let data, kept, mark =
            GC.AllocateUninitializedArray<float>(Array.sumBy room [| first .. last - 1 |]), Arena 9000, arena.CellMark

        let mutable offset = 0

        for p in first .. last - 1 do
            let cells, n = ArraySegment(packs.Items, packs.Start[p], packs.Length p), sizeOf p
            model.Load(outline, cells[0])
            let batch = CellBatch.load arena outline cells model.Setup.Materials.Medium
            let powers = Bubbles.powers d (Bubbles.degree Closed d model.Space.Order outline.Sectors) model.Components

            let bubbles =
                match BatchMass.compute arena kept batch (matrices.InLanes(arena, batch)) powers purpose with
                | Some(whole, found) ->
                    Packs.writeUpper whole (Span(data, offset, room p))
                    found
                | None ->
                    let start = offset

                    Array.init lanes (fun lane ->
                        let matrix, found = ofCell work model matrices purpose arena (batch.Cell lane)

                        for i in 0 .. n - 1 do
                            for j in i .. n - 1 do
                                data[start + Stored.Place(n, i, j) * lanes + lane] <- matrix[i, j]

                        found)

            for lane in 0 .. cells.Count - 1 do
                store cells[lane] ({ Data = data; Offset = offset + lane; Size = n; Lanes = lanes }, bubbles[lane])

            offset <- offset + room p
            arena.Release mark

    /// The first bubble of each element, and each one's unknowns.
    let private number (work: Work) (model: DiscreteModel) (countOf: int -> int) : int[] * int * Lists =
        let first = Array.zeroCreate model.Count
        let mutable next = int64 model.Size

        for e in model.Own do
            first[e] <- int next
            next <- next + int64 (countOf e)

        if next > 2_000_000_000L then
            Code.OverLimit.Fail
                "With its bubbles the problem has over 2,000,000,000 unknowns. Use a lower order or fewer cells."

        first,
        int next,
        Bulk.lists work model.Count (fun e -> model.Dofs.Length e + countOf e) (fun e items at ->
            model.Dofs.Span(e).CopyTo(Span(items).Slice at)

            for j in 0 .. countOf e - 1 do
                items[at + model.Dofs.Length e + j] <- first[e] + j)

    let assemble (work: Work) (model: DiscreteModel) (stiffness: Stiffness) (purpose: MassUse) : Mass =
        let matrices, cells, usesPacks = stiffness.Matrices, model.Mesh.CellCount, model.Space.Order <= HighestInBatches
        let similarCells, packs = matrices.SimilarCells, (if usesPacks then matrices.Packs else ListsBuilder().Build())

        let stored, bubbles, isPacked =
            Array.zeroCreate similarCells.Count, Array.zeroCreate similarCells.Count, Array.zeroCreate model.Count

        packs.Items |> Array.iter (fun e -> isPacked[e] <- true)

        let numbers (e: int) =
            (if isPacked[e] then 0.8 else 1.6) * float (model.Dofs.Length e + bubbleCount model e) ** 2.0

        Limits.requireMemory
            "Keeping the mass matrices"
            (8.0 * Array.sumBy numbers similarCells.Examples)
            "Use a lower order or fewer cells."

        let store (e: int) (matrix: Stored, own: Bubbles) =
            stored[similarCells.ClassOf[e]] <- matrix
            bubbles[similarCells.ClassOf[e]] <- own

        let singles, opened =
            similarCells.Examples |> Array.filter (fun e -> not isPacked[e]), Array.zeroCreate model.Patches.Length

        let size, finished = Math.Clamp(packs.Count / 32, 4, 128), [| 0 |]
        let count = singles.Length + (packs.Count + size - 1) / size

        let compute (job: int) (workspace: Workspace) =
            let first = (job - singles.Length) * size

            if first >= 0 then
                ofPacks (work, model, matrices, purpose) (first, min packs.Count (first + size)) store workspace
            elif singles[job] < cells then
                store singles[job] (ofCell work model matrices purpose workspace.ForShape singles[job])
            else
                opened[singles[job] - cells] <- ofPatch work model matrices purpose singles[job]
                store singles[job] (keep MassUse.Shifts opened[singles[job] - cells].Mass)

        work.Each(
            count,
            fun job ->
                Workspace.Use(compute job)
                work.Report("mass", float (Threading.Interlocked.Increment &finished[0]) / float count)
        )

        let first, total, dofs =
            number work model (fun e ->
                if similarCells.ClassOf[e] < 0 then 0 else bubbles[similarCells.ClassOf[e]].Count)

        let scaleOf (e: int) =
            if similarCells.ClassOf[e] < 0 then
                0.0
            else
                capacityOf model e * pown (model.Mesh.Reach(model.FacetsOf e, model.Places[e])) model.Mesh.Dim

        { System =
            { Size = total
              Dofs = dofs
              Matrices = stored
              MatrixOf = similarCells.ClassOf
              Scales = Bulk.init work model.Count scaleOf
              Places = model.Places
              Sequence = model.Own
              Packs = packs
              PackConnectivities = (if usesPacks then stiffness.System.PackConnectivities else [||])
              Held = Array.zeroCreate total }
          Bubbles = bubbles
          FirstBubble = first
          Open = opened }
