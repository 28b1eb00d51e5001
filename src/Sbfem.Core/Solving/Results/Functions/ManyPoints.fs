namespace Sbfem.Core.Solving

open System
open Sbfem.Core
open Sbfem.Core.Numerics
open Sbfem.Core.Meshes
open Sbfem.Core.Elements
open Sbfem.Core.Model

/// Points, each with its place, sorted by their elements.
[<NoEquality; NoComparison>]
type private LocatedPoints =
    {
        Points: Point[]
        Places: Place[]
        /// The positions of each element's points.
        InElement: Lists
    }

/// A discrete function at many points. Each element is set up once, for all its points together, and small ones go
/// through batches. The values are those of `DiscreteFunction.At`, to round-off.
module internal ManyPoints =
    /// So many points of one element are taken at a time.
    [<Literal>]
    let private ElementGroup = 64

    let private locate (work: Work) (solution: DiscreteFunction) (points: Point[]) : LocatedPoints =
        let elements, places = Array.create points.Length -1, Array.zeroCreate points.Length

        work.Ranges(
            points.Length,
            2048,
            fun first last ->
                for i in first .. last - 1 do
                    // Trying the previous point's element pays only while points follow each other closely.
                    let near =
                        if i > first + 1 && (elements[i - 1] = elements[i - 2] || i % 4 = 0) then
                            elements[i - 1]
                        else
                            -1

                    match solution.Locate(points[i], near) with
                    | Some(e, place) ->
                        elements[i] <- e
                        places[i] <- place
                    | None -> ()
        )

        { Points = points; Places = places; InElement = Lists.GroupBy(elements, solution.Model.Count) }

    let private inBatch
        (arena: Arena)
        (solution: DiscreteFunction)
        (located: LocatedPoints)
        (give: int -> PointValue -> unit)
        (batch: CellBatch)
        : unit =
        let mesh, materials, lanes = solution.Model.Mesh, solution.Model.Setup.Materials, Packs.lanes
        let own = Array.init batch.Count (batch.Cell >> located.InElement.Copy)
        let radii = Array.create (lanes * (own |> Array.maxBy _.Length).Length) 1.0

        for lane in 0 .. batch.Count - 1 do
            own[lane] |> Array.iteri (fun r i -> radii[r * lanes + lane] <- max Sampling.Centre located.Places[i].Xi)

        let given, offset = ElementLoop.gather arena solution batch (ElementLoop.inputsOf solution (batch.Cell 0))
        let e, k = BatchCoefficients.radial arena batch, solution.Elements.Matrices.InLanes(arena, batch)
        let u, v = BatchInterior.ringsOfEach arena e k (Packs.ofMat given).T radii

        for lane in 0 .. batch.Count - 1 do
            let cell = batch.Cell lane
            let rotation = solution.RotationLeftOut cell

            for r in 0 .. own[lane].Length - 1 do
                let i = own[lane][r]
                let place = located.Places[i]
                let facet = mesh.Facet(mesh.FacetsOf.Span(cell)[place.Sector]).Moved(mesh.Centres[cell], 1.0)

                let values, gradients =
                    Array.init offset.Rows (fun c -> offset.Get(c, 0, lane)), Array.zeroCreate offset.Rows

                Sampling.combine
                    batch.Outline
                    facet
                    1.0
                    place
                    (fun j -> u.Get(r, j, lane))
                    (fun j -> v.Get(r, j, lane))
                    values
                    gradients

                give
                    i
                    (PointValue.create
                        located.Points[i]
                        rotation
                        (materials.Medium cell)
                        materials.Modulus[cell]
                        (values, gradients)
                     |> PointValue.located solution.Model cell place.Sector located.Points[i])

    /// Some points of one element, whose `field` lacks its rotation.
    let private inElement
        (solution: DiscreteFunction)
        (located: LocatedPoints)
        (give: int -> PointValue -> unit)
        (outline: Outline)
        (e: int)
        (field: CellField)
        (chosen: int[])
        : unit =
        let rotation = solution.RotationLeftOut e

        let finish (i: int) (found: float[] * Point[]) =
            let sector = located.Places[i].Sector

            give
                i
                (PointValue.create located.Points[i] rotation (outline.Medium sector) (outline.ModulusOf sector) found
                 |> PointValue.located solution.Model e sector located.Points[i])

        let onRings, others =
            chosen |> Array.partition (fun i -> field.Direct.IsNone && located.Places[i].Xi > Sampling.Centre)

        for i in others do
            finish i (Sampling.at outline (solution.Model.Extent e) field located.Places[i])

        let isExterior = (solution.Model.Extent e).IsExterior

        // Gives the points that are left to do.
        let onPanel (index: int, points: int[]) =
            if points.Length <= RadialPanel.Worthwhile || index = Int32.MinValue then
                points
            else
                Arena.Scratch.Scope(fun () ->
                    let panel = RadialPanel(Arena.Scratch, field, isExterior, index)

                    if panel.IsExact() then
                        points |> Array.iter (fun i -> finish i (panel.At(outline, located.Places[i])))
                        [||]
                    else
                        points)

        let left =
            if onRings.Length <= ElementGroup then
                onRings
            else
                onRings
                |> Array.groupBy (fun i -> RadialPanel.IndexOf(isExterior, located.Places[i].Xi))
                |> Array.collect onPanel

        for some in Array.chunkBySize ElementGroup left do
            Arena.Scratch.Scope(fun () ->
                let rings = field.Rings Arena.Scratch (some |> Array.map (fun i -> located.Places[i].Xi))
                some |> Array.iteri (fun r i -> finish i (Sampling.onRing outline field rings r located.Places[i])))

    /// Calls `give`, from any thread, with the position and the value of each point that lies in the body or its
    /// unbounded medium. Without `withGradients`, those may be wrong.
    let evaluate
        (work: Work)
        (given: DiscreteFunction)
        (withGradients: bool)
        (asked: Point[])
        (receive: int -> PointValue -> unit)
        : unit =
        let shifts = if given.HasMovedCells then Bulk.map work asked given.ShiftOf else [||]
        let points = if given.HasMovedCells then Array.map2 (+) asked shifts else asked
        let give = if given.HasMovedCells then (fun i at -> receive i (given.Unshifted(shifts[i], at))) else receive
        let solution, model, shapes = given.WithoutRotations, given.Model, given.Elements.Matrices.SimilarCells
        let located = locate work solution points
        let count = located.InElement.Length

        // Batches lose digits of the gradient near the centre.
        let suitsBatch (e: int) =
            count e <= ElementGroup
            && not (withGradients && located.InElement.Copy e |> Array.exists (fun i -> located.Places[i].Xi < 1e-3))

        let own, others =
            Bulk.where work model.Count (fun e -> count e > 0)
            |> Array.partition (fun e -> e < model.Mesh.CellCount && shapes.ClassOf[e] >= 0)

        let candidates, unsuited = Array.partition suitsBatch own
        // The cells of a batch should have about as many points as each other.
        let sorted = Bulk.pick work candidates (Lists.GroupBy(Array.map count candidates, ElementGroup + 1)).Items
        let runs, rest = BatchRuns.plan work model shapes sorted (fun _ -> None)

        let visitRun (run: BatchRun) (workspace: Workspace) =
            let outline = model.NewOutline()
            model.Load(outline, run.Cells[0])

            BatchRuns.eachBatch
                work
                model
                workspace.ForCell
                outline
                run
                (inBatch workspace.ForCell solution located give)

        let visitOne () (outline: Outline) (e: int) (_: ILocalCell) (field: CellField) =
            inElement solution located give outline e field (located.InElement.Copy e)

        let visitOther (e: int) =
            given.With(
                e,
                fun prepared field ->
                    for some in Array.chunkBySize 65536 (located.InElement.Copy e) do
                        work.Check()
                        inElement solution located give prepared.Outline e field some
            )

        work.Each(runs.Length, fun i -> Workspace.Use(visitRun runs[i]))
        solution.Iterate(work, Array.append rest unsuited, ignore, visitOne) |> ignore
        work.Each(others.Length, fun i -> visitOther others[i])
