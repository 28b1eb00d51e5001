namespace Sbfem.Core

open System
open Sbfem.Core.Numerics

/// Fields that depend on the solution u of diffusion, such as a conductivity that changes with the temperature.
[<RequireQualifiedAccess>]
module SolutionField =
    /// Compiles a formula that may use u, such as "1 + u / 50". That of a load may use t too.
    let parse (text: string) : Result<Field, SbfemError> = TimeField.parse text

    /// The table as a sum of ramps.
    let internal ofRows (rows: (float * float)[]) : Field =
        if rows.Length = 0 || rows.Length > Limits.tableRows then
            Code.InvalidValue.Fail
                $"A table over the temperature needs from 1 to {Limits.tableRows} rows, each of a temperature and a value."

        for i, (at, value) in Array.indexed rows do
            if not (Double.IsFinite at && Double.IsFinite value) || (i > 0 && at <= fst rows[i - 1]) then
                Code.InvalidValue.Fail
                    $"Row {i + 1} of the table needs two finite numbers, and a temperature above that of the row before. Sort the rows, and give each temperature once."

        let own = Expression()

        let addRamp (sum: int) ((low: float, first: float), (high: float, last: float)) =
            let within = own.Call(Op.Min, own.Call(Op.Max, own.Solution nan, own.Number low), own.Number high)

            own.Call(
                Op.Add,
                sum,
                own.Call(
                    Op.Multiply,
                    own.Call(Op.Subtract, within, own.Number low),
                    own.Number((last - first) / (high - low))
                )
            )

        match Array.pairwise rows |> Array.filter (fun (a, b) -> snd a <> snd b) with
        | [||] -> Field.Constant(snd rows[0])
        | ramps -> Field.Formula(Formula("a table over u", own, Array.fold addRamp (own.Number(snd rows[0])) ramps))

    /// Rows of u and a value. It is linear between the rows, and constant beyond them.
    let table (rows: (float * float) seq) : Result<Field, SbfemError> =
        Outcome.attempt (fun () -> ofRows (Array.ofSeq rows))

    /// Its formulas that use u.
    let rec internal formulas (field: Field) : Formula list =
        match field with
        | Field.Formula formula when formula.UsesSolution -> [ formula ]
        | Field.Timed variation ->
            variation.Terms
            |> Option.map (List.map snd)
            |> Option.defaultWith (fun () -> if variation.IsFormula then [ variation.At 1.0 ] else [])
            |> List.collect formulas
        | _ -> []

    let internal depends (field: Field) : bool = not (formulas field).IsEmpty

    let rec private substituted (replacement: Expression -> int) (field: Field) : Field =
        match field with
        | Field.Formula formula when formula.UsesSolution -> Field.Formula(formula.Substituted replacement)
        | Field.Timed variation when depends field ->
            Field.Timed
                { variation with
                    At = variation.At >> substituted replacement
                    Terms =
                        variation.Terms
                        |> Option.map (List.map (fun (inTime, shape) -> inTime, substituted replacement shape))
                    Mean = Option.map (substituted replacement) variation.Mean }
        | _ -> field

    /// The field for one value of u. It depends on u no more.
    let internal frozen (level: float) (field: Field) : Field = substituted _.Number(level) field

    /// The same field, which knows the value of u at which the linear part of the problem takes it.
    let internal about (level: float) (field: Field) : Field = substituted _.Solution(level) field

    /// Its values where the solution has some values. They need not be finite.
    let internal uncheckedValues (field: Field) (slack: float) (points: Point[], solution: float[]) : float[] =
        match field with
        | Field.Formula formula when formula.UsesSolution ->
            let found, arena = Array.zeroCreate solution.Length, Arena.Scratch
            let mark = arena.CellMark
            let rows = arena.Unset(4, solution.Length)
            ReadOnlySpan(solution).CopyTo(rows.Row 3)
            if formula.Axes <> 0 then (Coordinates.ofPoints arena points 0 points.Length).CopyTo rows
            formula.Law.Run(rows, slack, Mat.OfRow found)
            arena.Release mark
            found
        | _ -> Field.values field slack points

    let internal values (field: Field) (slack: float) (points: Point[], solution: float[]) : float[] =
        let found = uncheckedValues field slack (points, solution)

        if not (Double.IsFinite(Dense.dot (Mat.OfRow found) 0 (Mat.OfRow found) 0)) then
            let i = found |> Array.findIndex (fun value -> not (abs value < 1e140))

            Code.NotFinite.Fail
                $"Its formula has no finite value where u = {Show.rough solution[i]}, as at {points[i]}."

        found
