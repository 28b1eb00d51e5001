namespace Sbfem.Core

open System.Collections.Generic
open MathNet.Numerics.LinearAlgebra
open Sbfem.Core.Numerics
open Sbfem.Core.Meshes
open Sbfem.Core.Solving

/// The basis functions on a mesh, for forms of one's own. Component c of node i is unknown i × components + c. Forms are called
/// from several threads at once. Misuse throws an SbfemErrorException.
[<Sealed>]
type Basis internal (elements: IBasisElements) =
    let components, mesh = elements.Components, elements.Mesh
    let size = elements.Nodes.Length * components

    let over (facets: Selection option) (compute: BasisSamples -> 'T) : 'T[] =
        match facets |> Option.map elements.Select with
        | Some chosen ->
            Work.Default.Map(chosen.Length, 1, fun i _ -> compute (BasisSamples.onFacet elements chosen[i]))
        | None -> Work.Default.Map(elements.Count, 1, fun e _ -> compute (BasisSamples.inElement elements e))

    let requireSize (what: string) (count: int) : unit =
        if count <> size then
            Code.WrongDimension.Fail
                $"{what} has the size {count}, and the basis {size}. Give one entry for each unknown."

    let matrix
        (facets: Selection option)
        (form: FunctionValue -> FunctionValue -> QuadraturePoint -> float)
        : Matrix<float> =
        let integrand = OptimizedClosures.FSharpFunc<_, _, _, _>.Adapt form

        let ofElement (samples: BasisSamples) =
            let n, points = samples.Unknowns.Count, samples.Points
            let own = Array.zeroCreate (n * n)

            for q in 0 .. points.Count - 1 do
                let point = points[q]

                for e in 0 .. n * n - 1 do
                    own[e] <- own[e] + point.Weight * integrand.Invoke(samples[e % n, q], samples[e / n, q], point)

            Array.ofSeq samples.Unknowns, own

        let sums = Dictionary<struct (int * int), float>()

        for unknowns, own in over facets ofElement do
            for e in 0 .. own.Length - 1 do
                let at = struct (unknowns[e / unknowns.Length], unknowns[e % unknowns.Length])
                sums[at] <- sums.GetValueOrDefault at + own[e]

        Matrix<float>
            .Build.SparseOfIndexed(size, size, [ for KeyValue(struct (i, j), value) in sums -> struct (i, j, value) ])

    let vector (facets: Selection option) (form: FunctionValue -> QuadraturePoint -> float) : Vector<float> =
        let ofElement (samples: BasisSamples) =
            let points = Array.ofSeq samples.Points

            [| for i, unknown in Seq.indexed samples.Unknowns ->
                   unknown, points |> Array.mapi (fun q point -> point.Weight * form samples[i, q] point) |> Array.sum |]

        let sums = Array.zeroCreate size

        over facets ofElement
        |> Array.iter (Array.iter (fun (unknown, part) -> sums[unknown] <- sums[unknown] + part))

        Vector<float>.Build.Dense sums

    /// The number of unknowns.
    member _.Size: int = size

    /// The number of unknowns at each node.
    member _.Components: int = components

    /// Where the nodes lie.
    member _.Nodes: IReadOnlyList<Point> = System.Array.AsReadOnly elements.Nodes

    /// The number of elements. Cells that are merged about a singular point count as one.
    member _.ElementCount: int = elements.Count

    /// The matrix of the law itself, as a new sparse matrix. It needs no quadrature. That of a problem has its convection and springs too.
    member _.Stiffness: Matrix<float> = PreparedSolvers.matrixOf Work.Default elements.Stiffness

    /// An element's functions at the points of a rule that suits products of two of them.
    member _.InElement(index: int) : BasisSamples =
        if index < 0 || index >= elements.Count then
            Code.InvalidValue.Fail $"There is no element {index}. They are numbered from 0 to {elements.Count - 1}."

        BasisSamples.inElement elements index

    /// The same on each of some facets.
    member _.OnFacets(facets: Selection) : BasisSamples list = List.ofArray (over (Some facets) id)

    /// The sparse matrix of ∫ form u v over the body, with a row for each v. A mass matrix is
    /// `basis.Matrix(fun u v _ -> u.Value 0 * v.Value 0)`.
    member _.Matrix(form: FunctionValue -> FunctionValue -> QuadraturePoint -> float) : Matrix<float> = matrix None form

    /// The sparse matrix of ∫ form u v over some facets.
    member _.FacetMatrix
        (facets: Selection, form: FunctionValue -> FunctionValue -> QuadraturePoint -> float)
        : Matrix<float> =
        matrix (Some facets) form

    /// The vector of ∫ form v over the body.
    member _.Vector(form: FunctionValue -> QuadraturePoint -> float) : Vector<float> = vector None form

    /// The vector of ∫ form v over some facets.
    member _.FacetVector(facets: Selection, form: FunctionValue -> QuadraturePoint -> float) : Vector<float> =
        vector (Some facets) form

    /// The unknowns of one component on some facets, each with a field's value at its node.
    member _.Prescribe(facets: Selection, index: int, value: Field) : (int * float) list =
        if index < 0 || index >= components then
            Code.WrongDimension.Fail $"There is no component {index}. They are numbered from 0 to {components - 1}."

        let nodes = elements.Select facets |> Array.collect elements.NodesOn |> Array.distinct
        let values = Field.values value mesh.Slack (Array.map (Array.get elements.Nodes) nodes)
        List.init nodes.Length (fun i -> nodes[i] * components + index, values[i])

    /// Eliminates prescribed unknowns from some equations. Of two values for one unknown, the later holds.
    member _.Constrain(matrix: Matrix<float>, loads: Vector<float>, prescribed: (int * float) seq) : ConstrainedSystem =
        let held = Map prescribed
        List.iter (requireSize "The matrix") [ matrix.RowCount; matrix.ColumnCount ]
        requireSize "The vector of loads" loads.Count

        if held |> Map.exists (fun i value -> i < 0 || i >= size || not (System.Double.IsFinite value)) then
            Code.InvalidValue.Fail $"Prescribed unknowns are numbered from 0 to {size - 1}, and need finite values."

        ConstrainedSystem(elements.Stiffness, (fun i -> elements.Nodes[i / components]), matrix, loads, held)

    /// The function with these unknowns, at a point of the body.
    member _.At(values: Vector<float>, point: Point) : FunctionValue =
        requireSize "The vector" values.Count

        match Locator.Of(mesh).Find point with
        | -1 -> Code.OutsideBody.Fail $"The point {point.Show mesh.Dim} lies outside the body. Move it inside."
        | cell ->
            let element = elements.Element(elements.ElementOf cell)

            FunctionValue(
                BasisSamples.numbersAt
                    element
                    [| element.Unknowns |> Array.map values.At |]
                    [| BasisSamples.placeIn mesh element point |],
                0,
                components
            )

    /// One closed SBFEM element for each cell, which has the order and the law that the two functions give for its index.
    static member Create(mesh: Mesh, orderOf: int -> int, lawOf: int -> LinearLaw) : Result<Basis, SbfemError> =
        Outcome.attempt (fun () ->
            let orders, laws = Array.init mesh.CellCount orderOf, Array.init mesh.CellCount lawOf
            mesh.RequireWhole "A basis"
            Array.distinct orders |> Array.iter (Limits.requireOrder mesh.Dim)

            if laws |> Array.exists (fun law -> law.Dimension <> mesh.Dim || law.Components <> laws[0].Components) then
                Code.WrongDimension.Fail
                    $"All laws must be in {mesh.Dim}D, as the mesh is, and have the same number of components."

            if mesh.Naming.IsTetrahedral then
                Code.NotStarShaped.Fail
                    "These cells were made for finite elements. Load the mesh without the option for a coarse one."

            Basis(LawElements(Work.Default, mesh, orders, laws)))

    /// The same with one order and one law throughout.
    static member Create(mesh: Mesh, order: int, law: LinearLaw) : Result<Basis, SbfemError> =
        Basis.Create(mesh, (fun _ -> order), (fun _ -> law))

    /// The numbers of unknowns and of elements.
    override _.ToString() : string = $"""{Show.plural size "unknown"} on {Show.plural elements.Count "element"}"""
