/// Formulas that can be differentiated, to make a problem from its solution without the product's own derivatives.
module Sbfem.Tests.Symbols

open System

type Symbol =
    | Number of float
    | Axis of int
    | Sum of Symbol * Symbol
    | Product of Symbol * Symbol
    | Power of Symbol * float
    | Sin of Symbol
    | Cos of Symbol
    | Exp of Symbol
    | Atan of Symbol
    | Angle of y: Symbol * x: Symbol

    static member (+)(a, b) =
        match a, b with
        | Number 0.0, other
        | other, Number 0.0 -> other
        | Number p, Number q -> Number(p + q)
        | _ -> Sum(a, b)

    static member (*)(a, b) =
        match a, b with
        | Number 0.0, _
        | _, Number 0.0 -> Number 0.0
        | Number 1.0, other
        | other, Number 1.0 -> other
        | Number p, Number q -> Number(p * q)
        | _ -> Product(a, b)

    static member (*)(factor: float, b: Symbol) = Number factor * b
    static member (+)(a: Symbol, shift: float) = a + Number shift
    static member (-)(a: Symbol, b: Symbol) = a + -1.0 * b
    static member Zero = Number 0.0

let rec slope axis (symbol: Symbol) : Symbol =
    let d = slope axis

    match symbol with
    | Number _ -> Number 0.0
    | Axis own -> Number(if own = axis then 1.0 else 0.0)
    | Sum(a, b) -> d a + d b
    | Product(a, b) -> d a * b + a * d b
    | Power(a, p) -> p * d a * Power(a, p - 1.0)
    | Sin a -> d a * Cos a
    | Cos a -> -1.0 * d a * Sin a
    | Exp a -> d a * symbol
    | Atan a -> d a * Power(a * a + 1.0, -1.0)
    | Angle(y, x) -> (x * d y - y * d x) * Power(x * x + y * y, -1.0)

let rec text symbol =
    match symbol with
    | Number value -> "(" + value.ToString("R", Globalization.CultureInfo.InvariantCulture) + ")"
    | Axis axis -> "xyz".Substring(axis, 1)
    | Sum(a, b) -> $"({text a} + {text b})"
    | Product(a, b) -> $"{text a}*{text b}"
    | Power(a, p) -> $"({text a})^{text (Number p)}"
    | Sin a -> $"sin({text a})"
    | Cos a -> $"cos({text a})"
    | Exp a -> $"exp({text a})"
    | Atan a -> $"atan({text a})"
    | Angle(y, x) -> $"atan2({text y}, {text x})"

let rec value (p: Sbfem.Core.Point) symbol =
    match symbol with
    | Number constant -> constant
    | Axis axis -> p[axis]
    | Sum(a, b) -> value p a + value p b
    | Product(a, b) -> value p a * value p b
    | Power(a, exponent) -> value p a ** exponent
    | Sin a -> sin (value p a)
    | Cos a -> cos (value p a)
    | Exp a -> exp (value p a)
    | Atan a -> atan (value p a)
    | Angle(y, x) -> atan2 (value p y) (value p x)

let field symbol = formula (text symbol)
