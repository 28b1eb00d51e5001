namespace Sbfem.Core

/// Fields that vary in time, for the loads and the boundary values of a transient problem.
[<RequireQualifiedAccess>]
module TimeField =
    let internal find (field: Field) : TimeVariation option =
        match field with
        | Field.Timed variation -> Some variation
        | _ -> None

    let rec internal scale (factor: float) (field: Field) : Field =
        match field, Field.constant field with
        | Field.Timed variation, _ ->
            Field.Timed
                { variation with
                    At = variation.At >> scale factor
                    Terms =
                        variation.Terms
                        |> Option.map (List.map (fun (timeFunction, shape) -> timeFunction, scale factor shape))
                    Mean = Option.map (scale factor) variation.Mean }
        | _, Some value -> Field.Constant(factor * value)
        | Field.Formula formula, _ when formula.UsesSolution ->
            let own = Expression()
            Field.Formula(Formula(formula.Text, own, own.Call(Op.Multiply, formula.AddTo own, own.Number factor)))
        | _ -> if factor = 1.0 then field else Field.Function(fun point -> factor * Field.valueAt field point)

    /// Whether the field is the same everywhere, at any one time.
    let internal isUniform (field: Field) : bool =
        (Field.constant field).IsSome || find field |> Option.exists _.IsUniform

    let internal ofTimeFunction (timeFunction: TimeFunction) (shape: Field) : Field =
        Field.Timed
            { At = fun time -> scale (timeFunction.At time) shape
              Terms = Some [ timeFunction, shape ]
              Through = fun _ -> timeFunction
              Switches = []
              IsFormula = false
              IsUniform = (Field.constant shape).IsSome
              Mean = None }

    /// A formula with parameters, which may use t.
    let internal ofText (parameters: Map<string, string>) (text: string) : Field =
        let expression = Expression()
        let root = Parser(text, expression, parameters, System.Collections.Generic.Dictionary()).Parse()

        if expression.UsesTime then
            let formula = TimeFormula(text, expression, root)

            Field.Timed
                { At = formula.At >> Field.Formula
                  Terms =
                    formula.Terms
                    |> Option.map (List.map (fun (timeFunction, shape) -> timeFunction, Field.Formula shape))
                  Through = formula.Through
                  Switches = formula.Switches
                  IsFormula = true
                  IsUniform = formula.Axes = 0
                  Mean = None }
        else
            Field.Formula(Formula(text, expression, root))

    /// Compiles a formula in x, y, z and t, such as "100 * sin(pi * t / 40)".
    let parse (text: string) : Result<Field, SbfemError> =
        if isNull text then Field.parse text else Outcome.attempt (fun () -> ofText Map.empty text)

    /// A function of time, times a shape in space. The shape is assembled once, which is far faster than `ofFunction`.
    let product (inTime: float -> float) (shape: Field) : Field = ofTimeFunction (TimeFunction.ofFunction inTime) shape

    /// Rows of a time and a value, times a shape in space. It is linear between the rows and constant beyond them, and a
    /// time that stands twice makes a jump.
    let table (rows: (float * float) seq) (shape: Field) : Result<Field, SbfemError> =
        Outcome.attempt (fun () -> ofTimeFunction (TimeFunction.ofTable (Array.ofSeq rows)) shape)

    /// Any function of place and time. It is called from several threads at once.
    let ofFunction (value: Point -> float -> float) : Field =
        Field.Timed
            { At = fun time -> Field.Function(fun point -> value point time)
              Terms = None
              Through = fun point -> TimeFunction.ofFunction (value point)
              Switches = []
              IsFormula = false
              IsUniform = false
              Mean = None }

    /// The field at one time. One that does not vary stays as it is.
    let at (time: float) (field: Field) : Field = find field |> Option.fold (fun _ timed -> timed.At time) field
