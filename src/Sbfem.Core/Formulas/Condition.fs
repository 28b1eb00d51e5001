namespace Sbfem.Core

/// A test on points.
[<NoEquality; NoComparison; RequireQualifiedAccess>]
type Condition =
    /// Comparisons of x, y and z; see `Condition.parse`.
    | Formula of Formula
    /// Any test of a point.
    | Function of (Point -> bool)
    /// Both hold.
    | And of Condition * Condition
    /// Either holds.
    | Or of Condition * Condition
    /// It does not hold.
    | Not of Condition

/// Reads conditions.
[<RequireQualifiedAccess; CompilationRepresentation(CompilationRepresentationFlags.ModuleSuffix)>]
module Condition =
    let internal parseWith (parameters: Map<string, string>) (text: string) : Result<Condition, SbfemError> =
        let isName = text |> Seq.forall (fun c -> System.Char.IsLetterOrDigit c || c = '_' || c = '-')

        Outcome.attempt (fun () -> Formula(text, parameters))
        |> Result.mapError (fun error ->
            if isName && text <> "" then
                Code.InvalidFormula.Error
                    $"{Show.quoted text} is not a condition such as \"x < 1\". If it names a group, select it as a group."
            else
                error)
        |> Result.bind (fun formula ->
            if formula.IsCondition then
                Ok(Condition.Formula formula)
            else
                Error(
                    Code.InvalidFormula.Error
                        $"{Show.quoted text} is not a condition. Compare something, as in \"x < 1\"."
                ))

    /// Compiles a condition such as "y == 0 and x < 1".
    let parse (text: string) : Result<Condition, SbfemError> = parseWith Map.empty text

    let rec internal describe (condition: Condition) : string =
        match condition with
        | Condition.Formula formula -> Show.quoted formula.Text
        | Condition.Function _ -> "the given function"
        | Condition.And(a, b) -> $"({describe a} and {describe b})"
        | Condition.Or(a, b) -> $"({describe a} or {describe b})"
        | Condition.Not a -> $"not {describe a}"

    /// Tests many points at once. `slack` is the tolerance of ==, <= and >=.
    let rec internal test (condition: Condition) (slack: float) (points: Point[]) : bool[] =
        match condition with
        | Condition.Formula formula ->
            Field.values (Field.Formula formula) slack points |> Array.map (fun value -> value <> 0.0)
        | Condition.Function holds -> Array.map holds points
        | Condition.And(a, b) -> Array.map2 (&&) (test a slack points) (test b slack points)
        | Condition.Or(a, b) -> Array.map2 (||) (test a slack points) (test b slack points)
        | Condition.Not a -> Array.map not (test a slack points)
