namespace Sbfem.Core.Solving

open Sbfem.Core
open Sbfem.Core.Numerics
open Sbfem.Core.Meshes
open Sbfem.Core.Elements

/// The squares of the three highest Legendre terms of a trace along some edges, as they count in the energy.
[<Struct; NoEquality; NoComparison>]
type internal Terms =
    {
        Highest: float
        Second: float
        Third: float
        /// The second terms of those traces that have no highest one, as happens on an axis of symmetry.
        Unpaired: float
    }

    static member Zero: Terms = { Highest = 0.0; Second = 0.0; Third = 0.0; Unpaired = 0.0 }

    static member Add (a: Terms) (b: Terms) : Terms =
        { Highest = a.Highest + b.Highest
          Second = a.Second + b.Second
          Third = a.Third + b.Third
          Unpaired = a.Unpaired + b.Unpaired }

    static member Sum(all: Terms[]) : Terms = Array.fold Terms.Add Terms.Zero all

    /// In proportion to the error that a trace of one order less leaves.
    member terms.Weight: float = terms.Highest + 0.01 * terms.Second

/// Reads off a solution's traces how smooth it is: where, and in which direction.
[<Sealed>]
type internal Roughness(solution: DiscreteFunction) =
    let model = solution.Model
    let mesh, order, components = model.Mesh, model.Space.Order, model.Components

    /// Row j gives term order - j from the nodal values along an edge. Terms below 2 belong to a linear field, and are
    /// left out.
    let legendre =
        let rule, nodes = Gauss.legendre (order + 1), Gauss.lobatto order
        let shapes = rule.At |> Array.map (Quadrature.lagrange nodes)

        Mat.Init(
            3,
            order + 1,
            fun j i ->
                let n = order - j

                let moment (q: int) =
                    rule.Weights[q] * shapes[q].[i].X * Gauss.jacobi n 0.0 0.0 (2.0 * rule.At[q] - 1.0)

                if n < 2 then
                    0.0
                else
                    sqrt (float n) * float (2 * n + 1) * Array.sum (Array.init rule.At.Length moment)
        )

    let alongEdge (nodes: int[]) (edge: int[]) : Terms =
        let values = solution.Traces.Values
        let mutable terms = Terms.Zero

        for c in 0 .. components - 1 do
            let level = values[nodes[edge[0]] * components + c]
            let mutable sum = Point.Zero

            for i in 1..order do
                sum <-
                    sum
                    + (values[nodes[edge[i]] * components + c] - level)
                      * Point(legendre[0, i], legendre[1, i], legendre[2, i])

            let second = sum.Y * sum.Y
            let unpaired = if sum.X * sum.X < 1e-10 * second then second else 0.0

            terms <-
                Terms.Add terms { Highest = sum.X * sum.X; Second = second; Third = sum.Z * sum.Z; Unpaired = unpaired }

        terms

    let edgesOf (f: int) : Terms[] =
        model.Space.Reference(mesh.Loops.Length f).Edges |> Array.map (alongEdge (model.Space.Nodes f))

    member _.OfFacet(f: int) : Terms = Terms.Sum(edgesOf f)
    member roughness.OfElement(e: int) : Terms = model.FacetsOf(e).ToArray() |> Array.map roughness.OfFacet |> Terms.Sum

    /// The direction and the weight of each edge of a cell that carries traces.
    member _.Directions(cell: int) : (Point * float)[] =
        [| for f in mesh.FacetsOf.Copy cell |> Array.filter model.Space.Carries do
               for (a, b), terms in Array.zip (Soup.edges (mesh.Loops.Copy f)) (edgesOf f) ->
                   (mesh.Points[b] - mesh.Points[a]).Unit, terms.Weight |]

    /// The factor by which the error falls from one order to the next.
    member _.Decay(terms: Terms) : float =
        let ratio =
            if order >= 4 then (terms.Highest + terms.Second) / (terms.Second + terms.Third)
            elif order = 3 then terms.Highest / terms.Second
            else nan

        if System.Double.IsNaN ratio then 0.3 else System.Math.Clamp(sqrt ratio, 0.02, 0.9)
