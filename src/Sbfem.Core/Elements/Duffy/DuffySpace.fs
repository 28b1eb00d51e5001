namespace Sbfem.Core

open MathNet.Numerics.LinearAlgebra
open Sbfem.Core.Numerics
open Sbfem.Core.Elements

/// The paper's spaces on one S-element.
[<RequireQualifiedAccess>]
type DuffySpace =
    /// D_k(S), equation (8): any radial parts times traces.
    | All
    /// D_{k,m}: radial polynomials up to degree m.
    | Polynomial of radialDegree: int
    /// D_0(S): the functions of ξ alone.
    | RadialOnly
    /// D_0^0(S): those of them that vanish on the boundary.
    | RadialVanishing
    /// Every Duffy function that vanishes on the boundary.
    | Vanishing
    /// The finite elements on the sectors.
    | FiniteElement
    /// S_k(S), equation (10).
    | ScaledBoundary

/// Lists the paper's spaces, tests membership, and interpolates.
[<RequireQualifiedAccess; CompilationRepresentation(CompilationRepresentationFlags.ModuleSuffix)>]
module DuffySpace =
    /// A basis; for a space of infinite dimension, of its part with radial polynomials up to `degree`.
    let basis (element: LocalElement) (degree: int) (space: DuffySpace) : DuffyFunction list =
        let rows (m: Mat) = m.ToMatrix().EnumerateRows() |> List.ofSeq

        let constants, nodal =
            rows element.Cell.Constants, List.ofSeq (Matrix<float>.Build.DenseIdentity(element.Size).EnumerateRows())

        let times (tail: float list) (j: int) =
            List.map (fun trace -> DuffyFunction.Create(element, Radial.Polynomial(List.replicate j 0.0 @ tail), trace))

        let power, bubble = times [ 1.0 ], times [ 1.0; -1.0 ]
        let upTo (m: int) = power 0 constants @ List.collect (fun j -> power j nodal) [ 1..m ]

        match space with
        | DuffySpace.All -> upTo degree
        | DuffySpace.Polynomial m -> upTo m
        | DuffySpace.RadialOnly -> [ 0..degree ] |> List.collect (fun j -> power j constants)
        | DuffySpace.RadialVanishing -> [ 0 .. degree - 1 ] |> List.collect (fun j -> bubble j constants)
        | DuffySpace.Vanishing -> bubble 0 constants @ List.collect (fun j -> bubble j nodal) [ 1 .. degree - 1 ]
        | DuffySpace.FiniteElement ->
            power 0 constants
            @ List.collect
                (fun j -> power j (rows (PolynomialCell.embedded element.Outline element.Cell j)))
                [ 1 .. element.Order ]
        | DuffySpace.ScaledBoundary ->
            nodal |> List.map (fun trace -> DuffyFunction.Extend(element, ScaledBoundary, trace))

    /// Whether a function lies in the space, to 1e-8 of its size, judged by its values on rings about the centre.
    let contains (space: DuffySpace) (f: DuffyFunction) : bool =
        let element = f.Element

        let radii =
            Gauss.lobatto (
                element.Order
                + (match space with
                   | DuffySpace.Polynomial m -> m + 4
                   | _ -> 4)
            )

        let sample (g: DuffyFunction) = radii |> Array.collect (fun xi -> g.RingAt(xi).ToArray())
        let values = sample f
        let small (value: float) = abs value <= 1e-8 * Array.max (Array.map abs values)
        let vanishes = Seq.forall small f.Trace

        let isRadial =
            values
            |> Array.chunkBySize element.Size
            |> Array.forall (fun ring ->
                ring |> Array.mapi (fun i value -> value - ring[i % element.Components]) |> Array.forall small)

        match space with
        | DuffySpace.All -> true
        | DuffySpace.Vanishing -> vanishes
        | DuffySpace.RadialOnly -> isRadial
        | DuffySpace.RadialVanishing -> isRadial && vanishes
        | DuffySpace.ScaledBoundary ->
            Array.forall2
                (fun a b -> small (a - b))
                values
                (sample (DuffyFunction.Extend(element, ScaledBoundary, f.Trace)))
        | _ ->
            let columns = Matrix<float>.Build.DenseOfColumnArrays(basis element 0 space |> List.map sample)
            let wanted = Vector<float>.Build.Dense values
            Seq.forall small (columns * columns.QR().Solve wanted - wanted)

    /// The nodal values of the trace interpolant of a function, which is given by its components.
    let traceOf (element: LocalElement) (nodes: NodeSet) (u: (Point -> float) list) : Vector<float> =
        let outline = element.Outline
        let all = Array.zeroCreate outline.Unknowns

        if u.Length <> element.Components then
            Code.WrongDimension.Fail
                $"""The function needs {Show.plural element.Components "component"}, as the element has."""

        for s in 0 .. outline.Sectors - 1 do
            for c, part in List.indexed u do
                let own =
                    outline.Reference(s).Interpolate(element.Shape.Host.Facet(outline.FacetId s), nodes, Array.map part)

                outline.Local(s).ToArray() |> Array.iteri (fun i node -> all[node * u.Length + c] <- own[i])

        Vector<float>.Build.Dense(element.Size, fun i -> all[element.Cell.FreeAt i])

    /// `traceOf` for an element with one component.
    let traceInterpolant (element: LocalElement) (nodes: NodeSet) (u: Point -> float) : Vector<float> =
        traceOf element nodes [ u ]

    /// The interpolant in a local space: the trace interpolant, extended with the least energy. For a harmonic function
    /// that is the SBFEM interpolant of the paper's equations (24) and (25), or the finite element interpolant of its
    /// section 4.1.
    let interpolant (element: LocalElement) (space: LocalSpace) (nodes: NodeSet) (u: Point -> float) : DuffyFunction =
        DuffyFunction.Extend(element, space, traceInterpolant element nodes u)
