namespace Sbfem.Core.Solving

open System
open Sbfem.Core
open Sbfem.Core.Numerics
open Sbfem.Core.Meshes
open Sbfem.Core.Elements
open Sbfem.Core.Model

/// Each element's particular solution to its sources or body forces, and to what acts on its side faces.
module internal CellLoads =
    let isLoaded (model: DiscreteModel) (e: int) : bool =
        e >= model.Mesh.CellCount || model.Setup.Materials.SourceOf[e] >= 0 || model.Setup.Materials.IsHeated e

    /// The number of powers of ξ that stand for a closed cell's source.
    let private termsIn (model: DiscreteModel) (e: int) : int =
        if not (model.Setup.Materials.IsHeated e) && model.Setup.Materials.HasConstantSource e then
            1
        else
            model.Space.Order + 2

    /// Adds the thermal stress to `forces`, and gives its part on the facets; nothing if there is none.
    let private addThermal (model: DiscreteModel) (outline: Outline) (e: int) (forces: Mat) : float[] =
        let setup = model.Setup

        if
            setup.Materials.HasThermal
            && Seq.init outline.Sectors (fun s -> model.CellOf(e, s)) |> Seq.exists setup.Materials.IsHeated
        then
            Loading.addStress
                outline
                setup.HasHoop
                (fun s -> LocalMaterial.thermalStresses setup (model.CellOf(e, s)))
                forces
        else
            [||]

    /// Samples the loads of the element that `outline` holds. Also gives those that act on its facets directly.
    let loading (model: DiscreteModel) (outline: Outline) (e: int) : Loading * float[] =
        let setup = model.Setup

        let unloaded = { Loading.none model.Components with Forces = Mat(0, outline.Unknowns) }

        match model.Extent e with
        | Closed ->
            let source, forces = setup.Source e, Mat(termsIn model e + 2, outline.Unknowns)
            Loading.addSource outline (fun _ -> source) forces
            { unloaded with Source = source; Forces = forces }, addThermal model outline e forces
        | Exterior -> { unloaded with Base = Unbounded.farValues setup (model.Patch e) }, [||]
        | Open ->
            let patch = model.Patch e
            let forces = Mat(RayData.degree setup + 3, outline.Unknowns)
            Loading.addSource outline (fun s -> setup.Source patch.Behind[s]) forces
            patch.Sides |> Array.iter (fun side -> SideLoads.addLoad setup outline side forces)

            let (values, centre), atFacets =
                SideLoads.lift setup outline patch forces.Rows, addThermal model outline e forces

            { unloaded with
                Forces = (if values.Rows = 0 && Array.forall ((=) 0.0) forces.Data then unloaded.Forces else forces)
                Lift = values
                Base = centre },
            atFacets

    /// The particular solution of the element that `outline` holds.
    let respond (model: DiscreteModel) (outline: Outline) (e: int) (cell: ILocalCell) : Particular option =
        if not (isLoaded model e) then
            None
        else
            let particular =
                Arena.Scratch.Scope(fun () ->
                    let own, atFacets = loading model outline e

                    let remote =
                        if (model.Extent e).IsExterior then
                            RemoteField.particular model.Setup outline (model.Patch e) cell.Powers.Value.Interior own
                        else
                            None

                    let found = remote |> Option.defaultWith (fun () -> cell.SolveParticular(outline, own))
                    if atFacets.Length = 0 then found else { found with Vector = Array.map2 (+) found.Vector atFacets })
            // Only an open cell needs its forces again.
            Some(
                if e < model.Mesh.CellCount then
                    { particular with Loading = { particular.Loading with Forces = Mat(Array.empty, 0, 0, 0, 0) } }
                else
                    particular
            )

    /// Adds the total of each component of the source in an owned, loaded element to `totals`.
    let addSourceTotal
        (model: DiscreteModel)
        (matrices: ElementMatrices)
        (particulars: Particulars)
        (e: int)
        (totals: float[])
        : unit =
        let ofPatch (patch: Patch) =
            let outline = model.NewOutline()
            model.Load(outline, e)
            let forces = Mat(RayData.degree model.Setup + 3, outline.Unknowns)

            Arena.Scratch.Scope(fun () ->
                Loading.addSource outline (fun s -> model.Setup.Source patch.Behind[s]) forces)

            Loading.resultant { particulars[e].Value.Loading with Forces = forces } (float outline.Dim)

        let atNodes =
            match model.Extent e with
            | Closed -> particulars.Vector e
            | Open -> ReadOnlySpan(ofPatch (model.Patch e))
            | Exterior -> ReadOnlySpan.Empty

        for c in 0 .. totals.Length - 1 do
            let mutable sum = 0.0

            for node in 0 .. atNodes.Length / totals.Length - 1 do
                sum <- sum + atNodes[node * totals.Length + c]

            totals[c] <- totals[c] + matrices.Scales[e] * sum

    /// Copies one lane, times a factor.
    let private fromLane (factor: float) (pack: Pack) (lane: int) (target: Mat) : unit =
        for r in 0 .. pack.Rows - 1 do
            let row = target.Row r

            for i in 0 .. pack.Cols - 1 do
                row[i] <- factor * pack.Get(r, i, lane)

    /// One lane of what `BatchLoading.respond` gave, times a factor, as `Particulars` keeps it; `products` is w bᵀ.
    let private particularInLane
        (kept: Arena)
        (d: int)
        (b: Pack, w: Pack, products: Pack)
        (lane: int)
        (factor: float)
        : Mat =
        let rows = kept.Packed(b.Rows + 1, b.Cols + 1)
        let vector = rows.Row 0
        fromLane factor b lane (rows.RowRange(1, b.Rows))

        for r in 0 .. b.Rows - 1 do
            for i in 0 .. b.Cols - 1 do
                vector[i] <- vector[i] + factor * w.Get(r, i, lane)

            for j in 0 .. b.Rows - 1 do
                vector[b.Cols] <- vector[b.Cols] + factor * factor * products.Get(r, j, lane) / float (r + j + 2 + d)

        rows

    /// The particular solutions of a run of cells with the same source.
    let private respondTogether
        (work: Work)
        (model: DiscreteModel)
        (matrices: ElementMatrices)
        (particulars: Particulars)
        (run: BatchRun)
        (workspace: Workspace)
        : unit =
        let first, arena, home = run.Cells[0], workspace.ForCell, workspace.ForShape
        let outline, source, moduli = model.NewOutline(), model.Setup.Source first, model.Setup.Materials.Modulus
        model.Load(outline, first)
        let n, count, d = outline.Unknowns, termsIn model first, outline.Dim
        let kept = Arena(run.Cells.Count * (count + 1) * (n + 1) + 16)
        let points = Array.zeroCreate (count * pown (model.Space.Order + 2) (d - 1) * Packs.lanes)

        let withoutForces = { Loading.none model.Components with Source = source }

        let shared = lazy (model.LocalCell(work, home, outline, first, matrices.Known(home, first), true))

        BatchRuns.eachBatch work model arena outline run (fun batch ->
            let forces = BatchLoading.forces arena batch source.Value count points

            if run.Shared then
                for lane in 0 .. batch.Count - 1 do
                    let own = arena.Mat(count + 2, n)
                    fromLane (1.0 / moduli[batch.Cell lane]) forces lane (own.RowRange(2, count))
                    let particular = shared.Value.SolveParticular(outline, { withoutForces with Forces = own })
                    particulars.Set(batch.Cell lane, Some { particular with Loading = withoutForces })
            else
                let e, k = BatchCoefficients.radial arena batch, matrices.InLanes(arena, batch)
                let b, w = BatchLoading.respond arena d e k forces
                let products = Packs.product arena w b.T

                for lane in 0 .. batch.Count - 1 do
                    let cell = batch.Cell lane
                    particulars.SetBare(cell, particularInLane kept d (b, w, products) lane (1.0 / moduli[cell])))

    let private respondSingly
        (work: Work)
        (model: DiscreteModel)
        (matrices: ElementMatrices)
        (particulars: Particulars)
        (elements: int[])
        : unit =
        LocalCells.iterate work model matrices elements ignore (fun () outline e cell _ ->
            particulars.Set(e, respond model outline e cell))
        |> ignore

    /// Under a constant source, cells of one shape have the same particular solution but for the factor size² / modulus. This
    /// computes one for each shape, and gives it to the other cells of that shape.
    let private respondByShape
        (work: Work)
        (model: DiscreteModel)
        (matrices: ElementMatrices)
        (particulars: Particulars)
        (cells: int[])
        : unit =
        let mesh, shapeOf = model.Mesh, matrices.SimilarCells.ClassOf
        let examples = cells |> Array.distinctBy (Array.get shapeOf)
        let exampleOf = examples |> Array.map (fun e -> shapeOf[e], e) |> dict

        let factor (e: int) =
            mesh.Reach(mesh.FacetsOf.Span e, mesh.Centres[e]) ** 2.0 / model.Setup.Materials.Modulus[e]

        let scaled (ratio: float) (particular: Particular) =
            let inside = Mat(particular.Inside.Rows, particular.Inside.Cols)
            Dense.add ratio particular.Inside inside

            { particular with
                Vector = Array.map ((*) ratio) particular.Vector
                Energy = ratio * ratio * particular.Energy
                Inside = inside }

        respondSingly work model matrices particulars examples

        Bulk.each work cells.Length (fun i ->
            let example = exampleOf[shapeOf[cells[i]]]
            let ratio = factor cells[i] / factor example

            let known = particulars[example]
            particulars.Set(cells[i], (if abs (ratio - 1.0) < 1e-13 then known else Option.map (scaled ratio) known)))

    /// Responses that hold those of the cells that the shortcuts visit.
    let beside (known: KnownMatrices option) (model: DiscreteModel) : Particulars * AssemblyHooks =
        let particulars = Particulars(model.Count, model.Components)

        particulars,
        { Known = known
          Earlier = None
          Visit = fun outline e cell -> particulars.Set(e, respond model outline e cell) }

    /// Adds the missing particular solutions of the owned elements.
    let complete
        (work: Work)
        (model: DiscreteModel)
        (matrices: ElementMatrices)
        (particulars: Particulars)
        : Particulars =
        let materials, loaded =
            model.Setup.Materials, model.Chosen(work, fun e -> isLoaded model e && particulars[e].IsNone)

        let sourceOf (e: int) =
            if e < model.Mesh.CellCount && not (materials.IsHeated e) then 1 + materials.SourceOf[e] else 0

        let bySource = Lists.GroupBy(Array.map sourceOf loaded, 1 + materials.Sources.Length)
        let sharingCost (e: int) = if model.Dofs.Length e > CellBatch.Small then Some 4 else None

        for group in Indices.where bySource.Count (fun group -> bySource.Length group > 0) do
            let own, shapes = Bulk.pick work loaded (bySource.Copy group), matrices.SimilarCells

            let isAlike (e: int) =
                group > 0 && materials.HasConstantSource e && shapes.Users[shapes.ClassOf[e]] >= BatchRuns.Many

            let alike, others = Array.partition isAlike own
            let runs, rest = BatchRuns.plan work model matrices.SimilarCells others sharingCost
            respondByShape work model matrices particulars alike
            work.Each(runs.Length, fun i -> Workspace.Use(respondTogether work model matrices particulars runs[i]))
            respondSingly work model matrices particulars rest

        particulars
