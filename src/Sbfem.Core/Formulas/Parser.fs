namespace Sbfem.Core

open System
open System.Globalization

/// Recursive descent from a formula's text to an expression. `parameters` gives the text of each named parameter, and
/// `known` keeps their nodes.
[<Sealed>]
type internal Parser
    (text: string, e: Expression, parameters: Map<string, string>, known: Collections.Generic.Dictionary<string, int>) =
    static let ofOne =
        [ "sin", Op.Sin
          "cos", Op.Cos
          "tan", Op.Tan
          "asin", Op.Asin
          "acos", Op.Acos
          "atan", Op.Atan
          "sinh", Op.Sinh
          "cosh", Op.Cosh
          "tanh", Op.Tanh
          "exp", Op.Exp
          "log", Op.Log
          "sqrt", Op.Sqrt
          "abs", Op.Abs ]

    static let ofMany = [ "min", Op.Min; "max", Op.Max; "hypot", Op.Hypot ]
    let mutable at = 0
    let mutable depth = 0

    let fail (cause: string) : 'T =
        Code.InvalidFormula.Fail $"In the formula {Show.quoted text}, at character {min at text.Length + 1}: {cause}"

    let next () : char =
        while at < text.Length && Char.IsWhiteSpace text[at] do
            at <- at + 1

        if at < text.Length then text[at] else '\000'

    let accept (token: string) : bool =
        next () |> ignore
        let after = at + token.Length
        let splitsWord = Char.IsLetter token[0] && after < text.Length && Char.IsLetterOrDigit text[after]

        let found =
            String.Compare(text, at, token, 0, token.Length, StringComparison.OrdinalIgnoreCase) = 0 && not splitsWord

        if found then at <- after
        found

    let skipWhile (test: char -> bool) : unit =
        while at < text.Length && test text[at] do
            at <- at + 1

    let number () : int =
        let start = at
        skipWhile (fun c -> Char.IsAsciiDigit c || c = '.')
        let digits = at + (if at + 1 < text.Length && (text[at + 1] = '+' || text[at + 1] = '-') then 2 else 1)

        if digits < text.Length && "eEdD".Contains text[at] && Char.IsAsciiDigit text[digits] then
            at <- digits
            skipWhile Char.IsAsciiDigit

        let written = text.Substring(start, at - start)

        match
            Double.TryParse(
                written.Replace('d', 'e').Replace('D', 'e'),
                NumberStyles.Float,
                CultureInfo.InvariantCulture
            )
        with
        | true, value -> e.Number value
        | _ -> fail $"{Show.quoted written} is not a number."

    let nested (parse: unit -> int) : int =
        depth <- depth + 1

        if depth > Limits.formulaDepth then
            fail $"it is nested more than {Limits.formulaDepth} levels deep. Simplify it."

        let result = parse ()
        depth <- depth - 1
        result

    let chain (operators: (string * Op) list) (operand: unit -> int) : int =
        let rec extend (left: int) =
            match operators |> List.tryFind (fst >> accept) with
            | Some(_, op) -> extend (e.Call(op, left, operand ()))
            | None -> left

        extend (operand ())

    let call (name: string) (arguments: int list) : int =
        let find table = table |> List.tryFind (fun (known, _) -> known = name) |> Option.map snd

        match name, find ofOne, find ofMany, arguments with
        | _, Some op, _, [ a ] -> e.Call(op, a)
        | _, _, Some op, _ :: _ :: _ -> arguments |> List.reduce (fun a b -> e.Call(op, a, b))
        | "atan2", _, _, [ a; b ] -> e.Call(Op.Atan2, a, b)
        | "if", _, _, [ c; a; b ] -> e.If(c, a, b)
        | _, Some _, _, _ -> fail $"{name} takes one argument. Decimals are written with a point."
        | _, _, Some _, _ -> fail $"{name} takes two arguments or more."
        | "atan2", _, _, _ -> fail "write atan2(y, x)."
        | "if", _, _, _ -> fail "write if(condition, a, b)."
        | _ ->
            let known = List.map fst (ofOne @ ofMany) @ [ "atan2"; "if" ]

            fail
                $"there is no function {Show.quoted name}.{Show.suggestion name known} The functions are {Show.list known}."

    let close () : unit = if not (accept ")") then fail "a closing bracket is missing here."

    let rec whole () : int = nested (fun () -> chain [ "or", Op.Or ] (fun () -> chain [ "and", Op.And ] negation))
    and negation () : int = if accept "not" then e.Call(Op.Not, nested negation) else comparisons (sum ()) -1

    // a < b < c means a < b and b < c.
    and comparisons (left: int) (earlier: int) : int =
        match List.tryFind accept [ "<="; ">="; "=="; "!="; "<"; ">" ] with
        | None -> if earlier < 0 then left else earlier
        | Some token ->
            let right = sum ()

            let test =
                match token with
                | "<=" -> e.Call(Op.AtMost, left, right)
                | ">=" -> e.Call(Op.AtMost, right, left)
                | "==" -> e.Call(Op.Equal, left, right)
                | "!=" -> e.Call(Op.Not, e.Call(Op.Equal, left, right))
                | "<" -> e.Call(Op.Less, left, right)
                | _ -> e.Call(Op.Less, right, left)

            comparisons right (if earlier < 0 then test else e.Call(Op.And, earlier, test))

    and sum () : int =
        chain [ "+", Op.Add; "-", Op.Subtract ] (fun () -> chain [ "*", Op.Multiply; "/", Op.Divide ] signed)

    and signed () : int =
        if accept "-" || accept "\u2212" then
            e.Call(Op.Multiply, e.Number -1.0, nested signed)
        elif accept "+" then
            nested signed
        else
            let lower = atom ()
            if accept "^" || accept "**" then e.Call(Op.Power, lower, nested signed) else lower

    and atom () : int =
        let first = next ()

        if accept "(" then
            let inner = whole ()
            close ()
            inner
        elif Char.IsAsciiDigit first || first = '.' then
            number ()
        elif Char.IsLetter first then
            named ()
        else
            fail "a number, a name or an opening bracket is missing here."

    and named () : int =
        let start = at
        skipWhile (fun c -> Char.IsLetterOrDigit c || c = '_')

        let written = text.Substring(start, at - start)

        match written.ToLowerInvariant() with
        | _ when parameters.ContainsKey written && next () <> '(' ->
            if not (known.ContainsKey written) then
                known[written] <- Parser(parameters[written], e, parameters.Remove written, known).Parse()

            known[written]
        | "x" -> e.Coordinate 0
        | "y" -> e.Coordinate 1
        | "z" -> e.Coordinate 2
        // A capital T would be meant as a temperature.
        | "t" when written = "t" -> e.Coordinate 3
        | "u" when written = "u" -> e.Solution Double.NaN
        | "pi" -> e.Number Math.PI
        | "e" -> e.Number Math.E
        | name when accept "(" ->
            let arguments = ResizeArray [ whole () ]

            while accept "," do
                arguments.Add(whole ())

            close ()
            call name (List.ofSeq arguments)
        | _ ->
            let names = String.concat "" [ for name in parameters.Keys -> name + ", " ]

            fail
                $"{Show.quoted written} is unknown. The names are {names}x, y, z, pi and e, t for the time and u for the temperature; a function needs brackets."

    /// The root node.
    member _.Parse() : int =
        if text.Length > Limits.formulaLength then
            fail $"it is longer than {Limits.formulaLength} characters. Shorten it."

        let root = whole ()

        match next () with
        | _ when at >= text.Length -> root
        | '=' -> fail "write == to compare."
        | ',' -> fail "a comma is out of place. Decimals are written with a point."
        | '&'
        | '|' -> fail "write \"and\" or \"or\"."
        | ')' -> fail "this bracket closes nothing."
        | _ -> fail "an operator is missing here. A product needs a *."
