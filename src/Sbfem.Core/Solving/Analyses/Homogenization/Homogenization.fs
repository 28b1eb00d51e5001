namespace Sbfem.Core

open Sbfem.Core.Meshes
open Sbfem.Core.Model
open Sbfem.Core.Solving

/// The effective conductivity or stiffness of a body that repeats its mesh's box along every axis.
[<RequireQualifiedAccess>]
module Homogenization =
    let private admit (asked: Problem) : Problem =
        let all, isLoaded = [| 0 .. asked.Mesh.Dim - 1 |], Seq.exists (Field.isZero >> not)

        let refuse (name: string) (what: string) =
            Code.UnsupportedCombination.At(name).Fail
                $"A periodic cell is loaded by its mean gradient or strain alone, and takes no {what}. Remove it."

        Problem.requireLimits asked
        if asked.Boundaries.Length > 0 then refuse (asked.BoundaryName 0) "boundary condition"
        if asked.Contacts.Length > 0 then refuse (asked.ContactName 0) "contact"
        if asked.Points.Length > 0 then refuse (asked.PointName 0) "load or support at a point"
        Dependence.requireLinear "a periodic cell" asked

        for i, material in List.indexed asked.Materials do
            if isLoaded (Option.toList material.Source @ defaultArg material.BodyForce []) then
                refuse (asked.MaterialName i) asked.Physics.Words.Source

            if isLoaded (Option.toList material.Temperature) then refuse (asked.MaterialName i) "temperature"

        if asked.IsAxisymmetric then
            Code.UnsupportedCombination.Fail "A body of revolution is no periodic cell. Remove the axisymmetry."

        if asked.Periodic.Count > 0 && asked.PeriodicAxes <> all then
            Code.UnsupportedCombination.Fail
                "A cell that is homogenized is periodic along every axis. Leave the periodic axes out."

        Problem.withPeriodic all asked

    /// Compares the fields with those of so many orders `above`.
    let rec private compare
        (cells: OpenCells)
        (low: UnitFields)
        (above: int)
        (run: Run)
        : Estimated<UnitFields * float[]> =
        let model, n = low.Model, low.Effective.Rows
        let finer = DiscreteModel.Create(run.Work, OpenCells.companion (model.Space.Order + above) cells, run.Settings)
        let high = UnitFields.solve run.Known run.Work run.Settings finer
        let volume = model.Setup.Period.Volume model.Mesh.Dim
        let amountOf (j: int) = if low.Carried[j, j] = 0.0 then 0.0 else 1.0 / sqrt (volume * low.Effective[j, j])
        run.Work.Report("estimate", 0.0)

        let distancesOf (j: int) =
            let alone = Array.init n (fun i -> if i = j then 1.0 else 0.0)

            SetEstimation.distances run.Work (low.Sum false alone).Function (high.Sum false alone).Function
            |> Array.map ((*) (amountOf j ** 2.0))

        let distances = Array.init n distancesOf

        // The curves of a lower order change the matrix too, and not the distance.
        let falls =
            Array.init n (fun j ->
                max
                    (Array.sum distances[j])
                    (abs (low.Effective[j, j] - high.Effective[j, j]) * volume * amountOf j ** 2.0))

        // Equal amounts would keep a symmetry of the cell.
        let amounts = Array.init n (fun j -> amountOf j * (1.0 + 0.37 * float j) / (1.0 + 0.18 * float n))
        let sums = low.Sum false amounts, high.Sum false amounts

        SetEstimation.assess
            run
            cells
            sums
            (Array.reduce (Array.map2 (+)) distances)
            (low, compare cells low (SetEstimation.nextComparison above))
            true
            falls

    let private blockedWarnings (fields: UnitFields) : Diagnostic list =
        let d, blocked = fields.Model.Mesh.Dim, fields.Blocked

        let nameOf (way: Point) =
            match List.init d id |> List.tryFind (fun axis -> abs way[axis] > 1.0 - 1e-9) with
            | Some axis -> Periodicity.nameOf axis
            | None -> $"({Show.list (Array.map Show.rough (way.ToArray d))})"

        let box = fields.Model.Setup.Period.Box

        let hint =
            if fields.Model.Mesh.Naming.IsFromShapes then
                $" The box is that of all shapes, from {box.Min.Show d} to {box.Max.Show d}; remove what reaches beyond the cell that you mean."
            else
                ""

        [ if not blocked.IsEmpty then
              Code.Disconnected.Warn
                  $"""Nothing connects one box to the next along {String.concat " or " (List.map nameOf blocked)}, so the effective {if fields.Model.Physics.IsElastic then "stiffness" else "conductivity"} in {if blocked.Length = 1 then "that direction" else "those directions"} is zero.{hint}"""
          elif
              Seq.init fields.Carried.Rows (fun i -> fields.Carried[i, i]) |> Seq.exists (fun share -> share < 1.0)
          then
              Code.Disconnected.Warn
                  "The pieces that run through the box do not touch each other, so some strains meet no stiffness." ]

    let private analyse (settings: Settings) (problem: Problem) : EffectiveMaterial =
        let loan = Loan problem
        let asked = loan.Problem
        let clock, work, periodic = System.Diagnostics.Stopwatch.StartNew(), settings.Work, admit asked

        let fields, given, errors, (steps, stop, notes) =
            if not asked.IsEstimated then
                let model = Static.discretise work settings Inertia.Ignored periodic
                UnitFields.solve None work settings model, model.Given, None, ([], StopReason.NotAsked, [])
            else
                let step (run: Run) (_: bool) (cells: OpenCells) (model: DiscreteModel) =
                    compare
                        cells
                        (UnitFields.solve run.Known run.Work run.Settings model)
                        (SetEstimation.firstComparison run model)
                        run

                let refined =
                    Adaptive.refine { Inertia = Inertia.Ignored; IsErrorSquared = true; Solve = step } settings periodic

                let last, squares = refined.Last.Estimated.Found

                last,
                last.Model.Given,
                Some(squares |> Array.map ((+) (refined.Flaw + last.Rounding + 1e-12))),
                (refined.Steps, refined.Reason, refined.Warnings)

        let n, fractions = fields.Effective.Rows, Constituents.fractions work given

        let warnings =
            given.Mesh.Whole.Warnings(fields.Model.Warnings @ fields.Warnings @ blockedWarnings fields @ notes)

        let later = settings.Detached

        let local (j: int) =
            let make () =
                Solution(
                    (fields.Sum true (Array.init n (fun i -> if i = j then 1.0 else 0.0))).Answering(periodic, []),
                    later,
                    false
                )

            lazy (lock fields (fun () -> fields.Model.Whole.Collectively make))

        loan.Settle(work, lazy fields.Model.Setup)
        fields.Work.ReportTo(System.Threading.CancellationToken.None, fun _ _ -> ())

        EffectiveMaterial(
            fields,
            fractions,
            errors,
            Array.init n local,
            warnings,
            (steps, stop, clock.Elapsed.TotalSeconds)
        )

    /// The problem gives the mesh and the materials, and no conditions or loads. An accuracy holds for each unit field,
    /// so the matrix has twice its digits. The tolerance of the settings is that of the matrix.
    let solve (settings: Settings) (problem: Problem) : Result<EffectiveMaterial, SbfemError> =
        Outcome.attempt (fun () -> problem.Mesh.Whole.Collectively(fun () -> analyse settings problem))
