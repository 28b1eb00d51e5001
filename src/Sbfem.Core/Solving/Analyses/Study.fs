namespace Sbfem.Core

open Sbfem.Core.Meshes
open Sbfem.Core.Solving

/// One run of a convergence study.
type StudyRow =
    {
        /// The degree of the traces.
        Order: int
        /// The level of the mesh, from 0 for the coarsest.
        Level: int
        /// The number of cells.
        Cells: int
        /// The number of unknowns.
        Dofs: int64
        /// The mean cell size: (measure / cells)^(1 / dimension).
        Size: float
        /// None for the run that the others are compared with.
        Errors: Errors option
        /// The observed rates in h, against the level before.
        Rates: Errors option
        /// The time that the run took.
        Seconds: float
    }

/// Convergence studies: one problem on finer and finer meshes.
[<RequireQualifiedAccess>]
module Study =
    /// To the finest run, on a sample of the cells; see `CellSample`.
    let private distance (work: Work) (finest: Mesh) (reference: ReferenceFunction) (solution: Solution) : Errors =
        let count = if finest.Dim = 2 then max 600 (finest.CellCount / 50) else max 150 (finest.CellCount / 100)
        Norms.errors work solution.Function reference (Some(CellSample.weights work solution.Function reference count))

    let private withRates (before: StudyRow) (next: StudyRow) : StudyRow =
        let rate (coarse: float) (fine: float) = log (coarse / fine) / log (before.Size / next.Size)
        let rates (a: Errors) (b: Errors) = { L2 = rate a.L2 b.L2; Energy = rate a.Energy b.Energy }
        { next with Rates = Option.map2 rates before.Errors next.Errors }

    /// `run`, with what `observe` takes from each solution, such as its values at some points.
    let follow
        (settings: Settings)
        (orders: int list)
        (levels: int)
        (exact: Field list option)
        (problemAt: int -> Problem)
        (observe: Solution -> 'T)
        : Result<(StudyRow * 'T) list, SbfemError> =
        Outcome.attempt (fun () ->
            if orders.IsEmpty || levels < 1 || levels > 16 then
                Code.InvalidValue.Fail "A study needs at least one order, and from 1 to 16 levels."

            if exact.IsNone && orders.Length * levels < 2 then
                Code.InvalidValue.Fail "Without an exact solution a study needs two runs or more."

            let problems = Array.init levels (fun level -> lazy (problemAt level))

            // The finest mesh first: if it is too large, no time is lost on the others.
            orders |> List.iter (Limits.requireOrder problems[levels - 1].Value.Mesh.Dim)

            let solve (order: int) (level: int) =
                Outcome.get (Solver.run settings { Problem.unrefined problems[level].Value with Order = order })

            let finest = solve (List.max orders) (levels - 1)

            let reference = lazy (finest.AsReference(settings.Work, true))

            let row (order: int) (level: int) =
                let isFinest = order = List.max orders && level = levels - 1
                let solution = if isFinest then finest else solve order level
                let mesh = solution.Problem.Mesh

                { Order = order
                  Level = level
                  Cells = mesh.SourceCellCount
                  Dofs = solution.Dofs
                  Size = (Measures.body mesh / float mesh.SourceCellCount) ** (1.0 / float mesh.Dim)
                  Errors =
                    match exact with
                    | Some fields -> Some(Outcome.get (solution.Errors fields))
                    | None ->
                        if isFinest then
                            None
                        else
                            Some(distance settings.Work finest.Problem.Mesh reference.Value solution)
                  Rates = None
                  Seconds = solution.Statistics.ElementSeconds + solution.Statistics.SolveSeconds },
                observe solution

            orders
            |> List.collect (fun order ->
                let rows, seen = List.unzip (List.init levels (row order))
                List.zip (List.scan withRates rows.Head rows.Tail) seen))

    /// Solves `problemAt level` for each order and each level from 0. Errors are taken against `exact`, or without it
    /// against the run of the highest order on the last level. Rows come order by order.
    let run
        (settings: Settings)
        (orders: int list)
        (levels: int)
        (exact: Field list option)
        (problemAt: int -> Problem)
        : Result<StudyRow list, SbfemError> =
        follow settings orders levels exact problemAt ignore |> Result.map (List.map fst)
