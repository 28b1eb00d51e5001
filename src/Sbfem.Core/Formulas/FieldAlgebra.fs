namespace Sbfem.Core

open Sbfem.Core.Numerics

/// Sums and products of fields. Those of formulas are formulas, and so keep their bounds and their speed.
module internal FieldAlgebra =
    /// value + slope · (x - origin)
    let affine (value: float) (slope: Point) (origin: Point) : Field =
        let own = Expression()

        let plus (sum: int) (axis: int) =
            own.Call(
                Op.Add,
                sum,
                own.Call(
                    Op.Multiply,
                    own.Number slope[axis],
                    own.Call(Op.Subtract, own.Coordinate axis, own.Number origin[axis])
                )
            )

        match List.filter (fun axis -> slope[axis] <> 0.0) [ 0..2 ] with
        | [] -> Field.Constant value
        | axes -> Field.Formula(Formula("a linear function", own, List.fold plus (own.Number value) axes))

    /// An operation on two fields that do not vary in time.
    let combine (op: Op) (a: Field) (b: Field) : Field =
        let own, apply = Expression(), fun (x: float) (y: float) -> Op.apply op x y 0.0 0.0

        let nodeOf (field: Field) =
            match field with
            | Field.Formula formula -> Some(formula.AddTo own, [ formula.Text ])
            | _ -> Field.constant field |> Option.map (fun value -> own.Number value, [])

        match a, Field.constant a, Field.constant b with
        | _, Some x, Some y -> Field.Constant(apply x y)
        | _ when
            (SolutionField.depends a || SolutionField.depends b)
            && [ a; b ] |> List.exists (fun own -> not (own.IsFormula || own.IsConstant))
            ->
            Code.UnsupportedCombination.Fail
                "A load that depends on u adds only to numbers and formulas. Give the other load as one of those."
        | Field.PerCell cells, _, Some y ->
            Field.PerCell { cells with Values = cells.Values |> Array.map (fun x -> apply x y) }
        | _ when a.IsSolved || b.IsSolved ->
            let fill (points: Point[]) (output: Mat) =
                let own = points[.. output.Cols - 1]

                (Field.values a 0.0 own, Field.values b 0.0 own)
                ||> Array.iteri2 (fun j x y -> output[0, j] <- apply x y)

            Field.Solved { Evaluate = lazy fill; Warnings = lazy (Field.prepare a @ Field.prepare b) }
        | _ ->
            match nodeOf a, nodeOf b with
            | Some(i, first), Some(j, second) ->
                Field.Formula(Formula(String.concat " with " (first @ second), own, own.Call(op, i, j)))
            | _ -> Field.Function(fun point -> apply (Field.valueAt a point) (Field.valueAt b point))

    /// A field times a shape that does not vary in time.
    let rec times (shape: Field) (field: Field) : Field =
        match field with
        | _ when Field.isZero shape || Field.isZero field -> Field.Constant 0.0
        | _ when Field.constant shape = Some 1.0 -> field
        | Field.Timed variation ->
            Field.Timed
                { variation with
                    At = variation.At >> times shape
                    Terms = variation.Terms |> Option.map (List.map (fun (inTime, own) -> inTime, times shape own))
                    IsUniform = variation.IsUniform && (Field.constant shape).IsSome
                    Mean = Option.map (times shape) variation.Mean }
        | _ -> combine Op.Multiply field shape

    /// A field plus one that does not vary in time.
    let rec plus (steady: Field) (field: Field) : Field =
        match field with
        | _ when Field.isZero steady -> field
        | Field.Timed variation ->
            Field.Timed
                { variation with
                    At = variation.At >> plus steady
                    Terms =
                        variation.Terms
                        |> Option.map (fun terms -> (TimeFunction.ofTable [| 0.0, 1.0 |], steady) :: terms)
                    IsUniform = variation.IsUniform && (Field.constant steady).IsSome
                    Mean = Option.map (plus steady) variation.Mean }
        | _ when Field.isZero field -> steady
        | _ -> combine Op.Add field steady

    /// The sum of any two fields.
    let rec sum (a: Field) (b: Field) : Field =
        match a, b with
        | Field.Timed first, Field.Timed second ->
            Field.Timed
                { At = fun time -> sum (first.At time) (second.At time)
                  Terms = Option.map2 (@) first.Terms second.Terms
                  Through =
                    fun point ->
                        let own, other = first.Through point, second.Through point
                        TimeFunction.ofFunction (fun time -> own.At time + other.At time)
                  Switches = first.Switches @ second.Switches
                  IsFormula = first.IsFormula || second.IsFormula
                  IsUniform = first.IsUniform && second.IsUniform
                  Mean = Option.map2 sum first.Mean second.Mean }
        | Field.Timed _, _ -> plus b a
        | _ -> plus a b
