namespace Sbfem.Core

open System
open System.Collections.Generic

type internal Op =
    /// The solution u. It counts as the number in its node, unless a `Formula` is asked for its `Law`.
    | Solution = -1
    | Number = 0
    | Coordinate = 1
    | Add = 2
    | Subtract = 3
    | Multiply = 4
    | Divide = 5
    | Power = 6
    | Sin = 7
    | Cos = 8
    | Tan = 9
    | Asin = 10
    | Acos = 11
    | Atan = 12
    | Atan2 = 13
    | Sinh = 14
    | Cosh = 15
    | Tanh = 16
    | Exp = 17
    | Log = 18
    | Sqrt = 19
    | Abs = 20
    | Min = 21
    | Max = 22
    | Hypot = 23
    | If = 24
    | Less = 25
    | AtMost = 26
    | Equal = 27
    | And = 28
    | Or = 29
    | Not = 30

/// One operation on the results of earlier ones (-1 where it takes fewer). `Value` is a number, or an axis.
[<Struct>]
type internal Node = { Op: Op; A: int; B: int; C: int; Value: float }

module internal Op =
    let private truth (holds: bool) : float = if holds then 1.0 else 0.0

    /// `slack` is how far apart two numbers may be and still count as equal.
    let apply (op: Op) (a: float) (b: float) (c: float) (slack: float) : float =
        match op with
        | Op.Add -> a + b
        | Op.Subtract -> a - b
        | Op.Multiply -> a * b
        | Op.Divide -> a / b
        | Op.Power -> Math.Pow(a, b)
        | Op.Sin -> sin a
        | Op.Cos -> cos a
        | Op.Tan -> tan a
        | Op.Asin -> asin a
        | Op.Acos -> acos a
        | Op.Atan -> atan a
        | Op.Atan2 -> atan2 a b
        | Op.Sinh -> sinh a
        | Op.Cosh -> cosh a
        | Op.Tanh -> tanh a
        | Op.Exp -> exp a
        | Op.Log -> log a
        | Op.Sqrt -> sqrt a
        | Op.Abs -> abs a
        | Op.Min -> Math.Min(a, b)
        | Op.Max -> Math.Max(a, b)
        | Op.Hypot -> Double.Hypot(a, b)
        | Op.If -> if a <> 0.0 then b else c
        | Op.Less -> truth (a < b)
        | Op.AtMost -> truth (a <= b + slack)
        | Op.Equal -> truth (abs (a - b) <= slack)
        | Op.And -> truth (a <> 0.0 && b <> 0.0)
        | Op.Or -> truth (a <> 0.0 || b <> 0.0)
        | Op.Not -> truth (a = 0.0)
        | _ -> invalidOp "Not an operation on numbers."

/// Builds an expression as a list of nodes, each stored once. A flat list keeps derivatives linear in size, and needs
/// no recursion however long the formula is.
[<Sealed>]
type internal Expression() =
    let nodes = ResizeArray<Node>()
    let known = Dictionary<string, int>()

    let add (op: Op) (a: int) (b: int) (c: int) (value: float) : int =
        let key =
            String.Join(
                ' ',
                [| int64 op; int64 a; int64 b; int64 c; BitConverter.DoubleToInt64Bits value |]
                |> Array.map _.ToString("x")
            )

        if known.TryAdd(key, nodes.Count) then nodes.Add { Op = op; A = a; B = b; C = c; Value = value }
        known[key]

    let isNumber (i: int) : bool = nodes[i].Op = Op.Number
    let is (value: float) (i: int) : bool = isNumber i && nodes[i].Value = value

    member _.Nodes: Node[] = nodes.ToArray()
    member _.UsesTime: bool = nodes.Exists(fun node -> node.Op = Op.Coordinate && node.Value = 3.0)
    member _.UsesSolution: bool = nodes.Exists(fun node -> node.Op = Op.Solution)
    member _.Solution(level: float) : int = add Op.Solution -1 -1 -1 level
    member _.IsCondition(i: int) : bool = nodes[i].Op >= Op.Less
    member _.Number(value: float) : int = add Op.Number -1 -1 -1 value
    member _.Coordinate(axis: int) : int = add Op.Coordinate -1 -1 -1 (float axis)
    member _.If(condition: int, a: int, b: int) : int = if a = b then a else add Op.If condition a b 0.0

    /// Adds the nodes of another expression up to its root, and gives the new number of that.
    member _.Import(others: Node[], root: int) : int =
        let numbers = Array.zeroCreate (root + 1)
        let renumbered (i: int) = if i < 0 then i else numbers[i]

        for i, node in Array.indexed others[..root] do
            numbers[i] <- add node.Op (renumbered node.A) (renumbered node.B) (renumbered node.C) node.Value

        numbers[root]

    member e.Call(op: Op, a: int) : int =
        if op < Op.Less && isNumber a then
            e.Number(Op.apply op nodes[a].Value 0.0 0.0 0.0)
        else
            add op a -1 -1 0.0

    member e.Call(op: Op, a: int, b: int) : int =
        if op < Op.Less && isNumber a && isNumber b then
            e.Number(Op.apply op nodes[a].Value nodes[b].Value 0.0 0.0)
        elif (op = Op.Add && is 0.0 a) || (op = Op.Multiply && is 1.0 a) then
            b
        elif (op = Op.Add || op = Op.Subtract) && is 0.0 b then
            a
        elif (op = Op.Multiply || op = Op.Divide || op = Op.Power) && is 1.0 b then
            a
        elif op = Op.Power && is 2.0 b then
            e.Call(Op.Multiply, a, a)
        elif op = Op.Power && (is 3.0 b || is 4.0 b) then
            e.Call(Op.Multiply, a, e.Call(op, a, e.Number(nodes[b].Value - 1.0)))
        else
            add op a b -1 0.0

    /// Adds the derivative of every node up to `root` along an axis; gives the root's.
    member e.Derivative(root: int, axis: int) : int =
        let zero, one = e.Number 0.0, e.Number 1.0
        let plus a b = e.Call(Op.Add, a, b)
        let minus a b = e.Call(Op.Subtract, a, b)
        let times a b = if a = zero || b = zero then zero else e.Call(Op.Multiply, a, b)
        let over a b = if a = zero then zero else e.Call(Op.Divide, a, b)
        let square a = times a a
        let slopes = Array.create (root + 1) zero

        for i in 0..root do
            let { Op = op; A = a; B = b; C = c } = nodes[i]
            let da, db = (if a < 0 then zero else slopes[a]), (if b < 0 then zero else slopes[b])

            slopes[i] <-
                match op with
                | Op.Coordinate -> if int nodes[i].Value = axis then one else zero
                | Op.Add -> plus da db
                | Op.Subtract -> minus da db
                | Op.Multiply -> plus (times da b) (times a db)
                | Op.Divide -> over (minus da (times i db)) b
                | Op.Power ->
                    plus
                        (times da (times b (e.Call(Op.Power, a, minus b one))))
                        (times db (times i (e.Call(Op.Log, a))))
                | Op.Sin -> times da (e.Call(Op.Cos, a))
                | Op.Cos -> minus zero (times da (e.Call(Op.Sin, a)))
                | Op.Tan -> times da (plus one (square i))
                | Op.Asin -> over da (e.Call(Op.Sqrt, minus one (square a)))
                | Op.Acos -> over (minus zero da) (e.Call(Op.Sqrt, minus one (square a)))
                | Op.Atan -> over da (plus one (square a))
                | Op.Atan2 -> over (minus (times da b) (times a db)) (plus (square a) (square b))
                | Op.Sinh -> times da (e.Call(Op.Cosh, a))
                | Op.Cosh -> times da (e.Call(Op.Sinh, a))
                | Op.Tanh -> times da (minus one (square i))
                | Op.Exp -> times da i
                | Op.Log -> over da a
                | Op.Sqrt -> over da (plus i i)
                | Op.Abs -> e.If(e.Call(Op.Less, a, zero), minus zero da, da)
                | Op.Min -> e.If(e.Call(Op.Less, a, b), da, db)
                | Op.Max -> e.If(e.Call(Op.Less, a, b), db, da)
                | Op.Hypot -> over (plus (times a da) (times b db)) i
                | Op.If -> e.If(a, db, slopes[c])
                | _ -> zero

        slopes[root]
