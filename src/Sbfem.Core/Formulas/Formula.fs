namespace Sbfem.Core

open Sbfem.Core.Numerics

/// A formula in x, y and z, compiled once, with its exact gradient.
[<Sealed>]
type Formula internal (text: string, expression: Expression, root: int) =
    do
        if expression.UsesTime then
            Code.NotTransient.Fail
                $"The formula {Show.quoted text} uses the time t, which only the loads and the boundary values of a transient problem may. Remove t."

    let nodes = expression.Nodes
    let isCondition = expression.IsCondition root
    let value = Program(nodes, [| root |])

    let withGradient =
        lazy
            (let slopes = Array.init 3 (fun axis -> expression.Derivative(root, axis))
             Program(expression.Nodes, Array.append [| root |] slopes))

    let usesSolution = expression.UsesSolution

    /// With u as a fourth coordinate.
    let law =
        lazy
            (Program(
                nodes
                |> Array.map (fun node ->
                    if node.Op = Op.Solution then { node with Op = Op.Coordinate; Value = 3.0 } else node),
                [| root |]
            ))

    internal new(text: string, parameters: Map<string, string>) =
        let own = Expression()
        let root = Parser(text, own, parameters, System.Collections.Generic.Dictionary()).Parse()

        if own.UsesSolution then
            Code.InvalidFormula.Fail
                $"The formula {Show.quoted text} uses the solution u, which only {Formula.MayUseSolution} may. Remove u."

        Formula(text, own, root)

    static member internal MayUseSolution: string =
        "a conductivity, a density, a heat capacity, a source, a flux, a convection coefficient and an emissivity in diffusion"

    /// The formula as it was written.
    member _.Text: string = text

    /// Whether it is true or false, and not a number.
    member _.IsCondition: bool = isCondition

    member internal _.Constant: float option = if nodes[root].Op = Op.Number then Some nodes[root].Value else None
    member internal _.UsesSolution: bool = usesSolution
    member internal _.Law: Program = law.Value

    /// The number that u stands for; NaN if that is not set.
    member internal _.Level: float =
        nodes |> Array.tryFind (fun node -> node.Op = Op.Solution) |> Option.fold (fun _ node -> node.Value) nan

    member internal _.Numbers: float[] =
        [| for node in nodes do
               if node.Op = Op.Number then node.Value |]

    /// The formula with another node in the place of u.
    member internal _.Substituted(replacement: Expression -> int) : Formula =
        let own, places = Expression(), Array.create (root + 2) -1

        for i, node in Array.indexed nodes[..root] do
            let a, b, c = places[node.A + 1], places[node.B + 1], places[node.C + 1]

            places[i + 1] <-
                match node.Op with
                | Op.Solution -> replacement own
                | Op.Number -> own.Number node.Value
                | Op.Coordinate -> own.Coordinate(int node.Value)
                | Op.If -> own.If(a, b, c)
                | op -> if b < 0 then own.Call(op, a) else own.Call(op, a, b)

        Formula(text, own, places[root + 1])

    member internal _.MayJump: bool = nodes |> Array.exists (fun node -> node.Op >= Op.If)

    /// Bit i is set if it depends on coordinate i.
    member val internal Axes: int =
        nodes
        |> Array.fold (fun bits node -> if node.Op = Op.Coordinate then bits ||| (1 <<< int node.Value) else bits) 0

    /// Each comparison in it by <, <=, > or >=, as a formula of its own.
    member internal _.Comparisons: Formula list =
        [ for i in 0..root do
              if nodes[i].Op = Op.Less || nodes[i].Op = Op.AtMost then Formula(text, expression, i) ]

    /// For each equation a == b in it, the formula a < b.
    member internal _.Equations: Formula list =
        [ for i in 0..root do
              if nodes[i].Op = Op.Equal then
                  let own = Expression()
                  Formula(text, own, own.Call(Op.Less, own.Import(nodes, nodes[i].A), own.Import(nodes, nodes[i].B))) ]

    /// Whether it is written as a sum of numbers times coordinates.
    member internal _.IsAffine: bool =
        let degrees = Array.zeroCreate (root + 1)

        for i in 0..root do
            degrees[i] <-
                match nodes[i].Op with
                | Op.Number -> 0
                | Op.Coordinate -> 1
                | Op.Add
                | Op.Subtract -> max degrees[nodes[i].A] degrees[nodes[i].B]
                | Op.Multiply -> min 2 (degrees[nodes[i].A] + degrees[nodes[i].B])
                | _ -> 2

        degrees[root] < 2

    member internal _.AddTo(other: Expression) : int = other.Import(nodes, root)
    member internal _.Program: Program = value
    member internal _.Bounds(box: Box, slack: float) : Interval = Interval.over nodes root slack box

    /// Gives four rows: the value and its three derivatives.
    member internal _.WithGradient: Program = withGradient.Value

    /// A condition gives 1 or 0, and compares exactly.
    member _.ValueAt(point: Point) : float =
        let output = Mat(1, 1)
        value.Run([| point |], 0.0, output)
        output[0, 0]

    /// The exact gradient, by the chain rule.
    member formula.GradientAt(point: Point) : Point =
        let output = Mat(4, 1)
        formula.WithGradient.Run([| point |], 0.0, output)
        Point(output[1, 0], output[2, 0], output[3, 0])

    override _.ToString() : string = text

    /// Compiles the text.
    static member Parse(text: string) : Result<Formula, SbfemError> =
        if isNull text then
            Error(Code.InvalidFormula.Error "The formula is null. Give its text.")
        else
            Outcome.attempt (fun () -> Formula(text, Map.empty))
