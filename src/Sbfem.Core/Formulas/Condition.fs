namespace Sbfem.Core

/// A test on points.
[<NoEquality; NoComparison; RequireQualifiedAccess>]
type Condition =
    | Formula of Formula
    | Function of (Point -> bool)

/// Conditions joined by and, or and not. The union above is frozen, so this travels as the function of its second
/// case. Unlike a plain function it passes the mesh's tolerance on to its formulas.
[<Sealed>]
type internal JoinedCondition(description: string, test: float -> Point[] -> bool[]) =
    inherit FSharpFunc<Point, bool>()
    member _.Description: string = description
    member _.Test(slack: float, points: Point[]) : bool[] = test slack points
    override _.Invoke(point: Point) : bool = (test 0.0 [| point |])[0]

[<RequireQualifiedAccess; CompilationRepresentation(CompilationRepresentationFlags.ModuleSuffix)>]
module Condition =
    let internal parseWith (parameters: Map<string, string>) (text: string) : Result<Condition, SbfemError> =
        let isName = text |> Seq.forall (fun c -> System.Char.IsLetterOrDigit c || c = '_' || c = '-')

        Outcome.attempt (fun () -> Formula(text, parameters))
        |> Result.mapError (fun error ->
            if isName && text <> "" then
                BadProblem
                    $"{Show.quoted text} is not a condition such as \"x < 1\". If it names a group, select it as a group."
            else
                error)
        |> Result.bind (fun formula ->
            if formula.IsCondition then
                Ok(Condition.Formula formula)
            else
                Error(BadProblem $"{Show.quoted text} is not a condition. Compare something, as in \"x < 1\"."))

    /// Compiles a condition such as "y == 0 and x < 1".
    let parse (text: string) : Result<Condition, SbfemError> = parseWith Map.empty text

    let internal describe (condition: Condition) : string =
        match condition with
        | Condition.Formula formula -> Show.quoted formula.Text
        | Condition.Function holds ->
            match box holds with
            | :? JoinedCondition as joined -> joined.Description
            | _ -> "the given function"

    /// `slack` is the tolerance of ==, <= and >=.
    let internal test (condition: Condition) (slack: float) (points: Point[]) : bool[] =
        match condition with
        | Condition.Formula formula ->
            Field.values (Field.Formula formula) slack points |> Array.map (fun value -> value <> 0.0)
        | Condition.Function holds ->
            match box holds with
            | :? JoinedCondition as joined -> joined.Test(slack, points)
            | _ -> Array.map holds points

    let private joined (description: string) (test: float -> Point[] -> bool[]) : Condition =
        // `unbox` would wrap the object in a new function.
        Condition.Function(box (JoinedCondition(description, test)) :?> Point -> bool)

    /// Holds where both do.
    let both (a: Condition) (b: Condition) : Condition =
        joined $"({describe a} and {describe b})" (fun slack points ->
            Array.map2 (&&) (test a slack points) (test b slack points))

    /// Holds where either does.
    let either (a: Condition) (b: Condition) : Condition =
        joined $"({describe a} or {describe b})" (fun slack points ->
            Array.map2 (||) (test a slack points) (test b slack points))

    /// Holds where the given one does not.
    let negate (condition: Condition) : Condition =
        joined $"not {describe condition}" (fun slack points -> Array.map not (test condition slack points))
