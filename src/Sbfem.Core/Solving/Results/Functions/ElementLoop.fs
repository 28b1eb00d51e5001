namespace Sbfem.Core.Solving

open Sbfem.Core
open Sbfem.Core.Numerics
open Sbfem.Core.Elements

/// The radii at which the cells of a batch are visited.
[<NoEquality; NoComparison; RequireQualifiedAccess>]
type internal Radii =
    | Fixed of Rule
    /// From one of the elements and an estimate of the highest exponent.
    | Fitted of (int -> float -> Rule)

    member radii.For(e: int, highestExponent: float) : Rule =
        match radii with
        | Fixed rule -> rule
        | Fitted choose -> choose e highestExponent

/// What to do with a function on each element. The elements come in ranges, each with a state of its own.
[<NoEquality; NoComparison>]
type internal Visitor<'S> =
    {
        /// Makes a range's state. It gets the number of its elements if they have one connectivity, and else 0.
        Begin: int -> 'S
        Radii: Radii
        Batch: 'S -> BatchField -> unit
        Single: 'S -> Outline -> int -> ILocalCell -> CellField -> unit
    }

/// Visits a discrete function on many elements, in batches wherever that is faster.
module internal ElementLoop =
    /// The length of the row that `BatchInterior` takes.
    let inputsOf (solution: DiscreteFunction) (e: int) : int =
        solution.Model.Dofs.Length e * (1 + solution.Elements.Particulars.SourceTerms(e).Rows)

    /// The rows for `BatchInterior` as the columns of a matrix, and the constants that they leave out.
    let gather (arena: Arena) (solution: DiscreteFunction) (batch: CellBatch) (inputs: int) : Mat * Pack =
        let components = batch.Outline.Components
        let given, offset = arena.Mat(inputs, Packs.lanes), Packs.zeros arena components 1

        for lane in 0 .. Packs.lanes - 1 do
            let motion =
                solution.Write(batch.Cell lane, System.Span(given.Data).Slice(given.Offset + lane), given.Stride)

            for c in 0 .. components - 1 do
                offset.Set(c, 0, lane, motion.Shift[c])

            let terms = solution.Elements.Particulars.SourceTerms(batch.Cell lane)

            for r in 1 .. terms.Rows do
                let row = terms.Row(r - 1)

                for i in 0 .. row.Length - 1 do
                    given[r * row.Length + i, lane] <- row[i]

        given, offset

    let private ownRings
        (arena: Arena)
        (solution: DiscreteFunction)
        (batch: CellBatch)
        (given: Mat)
        (radii: Radii)
        : Rule * BatchRings =
        let e =
            if radii.IsFixed then
                BatchCoefficients.radial arena batch
            else
                BatchCoefficients.compute arena batch

        let mutable most = 1.0

        for lane in 0 .. Packs.lanes - 1 do
            most <- max most (BatchCoefficients.ratio e.E2 e.E0 lane)

        let rule = radii.For(batch.Cell 0, ScaledCell.highestExponentOf most)

        rule,
        BatchInterior.rings arena e (solution.Elements.Matrices.InLanes(arena, batch)) (Packs.ofMat given).T rule.At

    let private visitRun
        (work: Work)
        (solution: DiscreteFunction)
        (visitor: Visitor<'S>)
        (run: BatchRun)
        (workspace: Workspace)
        : 'S =
        let model, e, arena, home = solution.Model, run.Cells[0], workspace.ForCell, workspace.ForShape

        let outline, state, inputs = model.NewOutline(), visitor.Begin run.Cells.Count, inputsOf solution e

        model.Load(outline, e)

        let ringsOf: CellBatch -> Mat -> Rule * BatchRings =
            if run.Shared then
                let cell = model.LocalCell(work, home, outline, e, solution.Elements.Matrices.Known(home, e), true)
                let rule = visitor.Radii.For(e, cell.HighestExponent)
                let map = BatchInterior.propagator arena outline cell inputs rule.At
                fun _ given -> rule, BatchInterior.propagate arena map outline.Unknowns given
            else
                fun batch given -> ownRings arena solution batch given visitor.Radii

        BatchRuns.eachBatch work model arena outline run (fun batch ->
            let given, offset = gather arena solution batch inputs
            let rule, rings = ringsOf batch given
            visitor.Batch state { Batch = batch; Radial = rule; Rings = rings; Offset = offset })

        state

    /// Visits the wanted ones of the owned elements inside the body, and gives the states in a fixed order.
    let run (work: Work) (solution: DiscreteFunction) (wanted: int -> bool) (visitor: Visitor<'S>) : 'S[] =
        // A propagator costs as much as one cell for each input, and its size grows with their square.
        let sharingCost (e: int) =
            Some(inputsOf solution e) |> Option.filter (fun inputs -> inputs * solution.Model.Dofs.Length e <= 100_000)

        let runs, rest =
            BatchRuns.plan
                work
                solution.Model
                solution.Elements.Matrices.SimilarCells
                (solution.Inside(work, wanted))
                sharingCost

        Array.append
            (work.Map(runs.Length, 1, fun i _ -> Workspace.Use(visitRun work solution visitor runs[i])))
            (solution.Iterate(work, rest, (fun () -> visitor.Begin 0), visitor.Single))

    /// A value for each element: `ofOne` gives that of one, and `ofBatch` that of each lane of a batch. The elements
    /// that are not visited get the default value. `radial` is as in `Radii.Fitted`.
    let map
        (work: Work)
        (solution: DiscreteFunction)
        (wanted: int -> bool)
        (radial: int -> float -> Rule)
        (ofBatch: BatchField -> 'T[])
        (ofOne: Sampler -> Outline -> int -> ILocalCell -> CellField -> 'T)
        : 'T[] =
        let values = Array.zeroCreate solution.Model.Count

        let visitor =
            { Begin = fun _ -> Sampler()
              Radii = Radii.Fitted radial
              Batch =
                fun _ field -> ofBatch field |> Array.iteri (fun lane value -> values[field.Batch.Cell lane] <- value)
              Single = fun sampler outline e cell field -> values[e] <- ofOne sampler outline e cell field }

        run work solution wanted visitor |> ignore
        values
