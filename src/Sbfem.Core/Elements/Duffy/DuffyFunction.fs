namespace Sbfem.Core

open System.Numerics
open MathNet.Numerics.LinearAlgebra
open Sbfem.Core.Numerics
open Sbfem.Core.Meshes
open Sbfem.Core.Elements

/// The radial part of a Duffy function.
[<RequireQualifiedAccess>]
type Radial =
    /// c0 + c1 ξ + c2 ξ² + ...
    | Polynomial of coefficients: float list
    /// ξ^λ, with λ ≥ 0.
    | Power of exponent: float

/// A sum of radial parts times traces on one element: a member of D_k(S). Integrals are taken by quadrature
/// in physical space, apart from E0, E1 and E2. Misuse, such as mixing elements, throws an SbfemErrorException.
[<Sealed>]
type DuffyFunction
    private (element: LocalElement, terms: (float * CellField) list, highestExponent: float, gentlest: float) =
    let outline = element.Outline

    static let traceRow (element: LocalElement) (trace: Vector<float>) : float[] =
        if element.Shape.Extent = Exterior || trace.Count <> element.Size then
            Code.UnsupportedCombination.Fail
                $"A Duffy function needs a bounded element, and a trace with one value for each of its {element.Size} unknowns."

        trace.ToArray()

    /// `radial` gives ρ(ξ) - ρ(0) and ξ ρ′(ξ).
    static let separable
        (element: LocalElement)
        (trace: float[])
        (atCentre: float)
        (radial: float -> float * float)
        : CellField =
        let row = element.Cell.Widen(Arena 0, Mat.OfRow trace)

        if
            atCentre <> 0.0
            && Seq.init row.Cols (fun i -> abs (row[0, i] - row[0, i % element.Components])) |> Seq.max >
                1e-9 * Array.max (Array.map abs trace)
        then
            Code.InvalidValue.Fail
                "A radial part that is not zero at the centre needs a constant trace, or the function has no value there."

        let rings (arena: Arena) (radii: float[]) =
            let parts = Array.map radial radii

            let times (pick: float * float -> float) =
                Dense.product arena (Mat.Init(radii.Length, 1, fun r _ -> pick parts[r])) row

            { U = times fst; V = times snd }

        { Offset = Array.init element.Components (fun c -> atCentre * row[0, c])
          Rings = rings
          Direct = None }

    let field: CellField =
        let rings (arena: Arena) (radii: float[]) =
            let sum = { U = arena.Mat(radii.Length, outline.Unknowns); V = arena.Mat(radii.Length, outline.Unknowns) }

            for weight, term in terms do
                let own = term.Rings arena radii
                Dense.add weight own.U sum.U
                Dense.add weight own.V sum.V

            sum

        { Offset =
            Array.init element.Components (fun c -> terms |> List.sumBy (fun (weight, term) -> weight * term.Offset[c]))
          Rings = rings
          Direct = None }

    let at (point: Point) : float[] * Point[] =
        let place, miss = Location.inSectors element.Shape.Host element.Shape.Region.Facets outline.Centre point

        if miss > 1e-6 || place.Xi > 1.0 + 1e-9 then
            Code.OutsideBody.Fail $"{point} lies outside the element."

        Sampling.at outline element.Shape.Extent field place

    /// The element on which it lives.
    member _.Element: LocalElement = element
    member private _.Terms = terms
    member private _.Range = highestExponent, gentlest
    member internal _.Field: CellField = field

    /// The nodal values on the copy of the boundary that is scaled by ξ.
    member _.RingAt(xi: float) : Vector<float> =
        Arena.Scratch.Scope(fun () ->
            let rings = field.Rings Arena.Scratch [| xi |]

            Vector<float>
                .Build.Dense(
                    element.Size,
                    fun i ->
                        field.Offset[element.Cell.FreeAt i % element.Components]
                        + (if xi = 0.0 then 0.0 else rings.U[0, element.Cell.FreeAt i])
                ))

    /// The nodal values on the boundary.
    member f.Trace: Vector<float> = f.RingAt 1.0

    /// The value of the first component.
    member _.ValueAt(point: Point) : float = (fst (at point))[0]

    /// The gradient of the first component.
    member _.GradientAt(point: Point) : Point = (snd (at point))[0]

    /// Each component's value and gradient.
    member _.At(point: Point) : (float * Point) list = at point ||> Array.zip |> List.ofArray

    /// ∇f : D g, for the gradients g of all components.
    member private _.Work(own: Sampler, i: int, gradients: Point[]) : float =
        gradients
        |> Array.mapi (fun c _ -> own.Gradient(c, i).Dot(outline.Medium(0).Flux(outline.Modulus, c, gradients)))
        |> Array.sum

    /// Sums `integrand` over samples of this function and another.
    member private f.Integrate(other: DuffyFunction, integrand: Sampler -> Sampler -> int -> float) : float =
        let steepest, lowest = (f + other).Range
        let n = element.Order + 9
        // Toward 0 the square of ξ^λ leaves 4^(-2λ) of itself in each further panel.
        let rule =
            Quadrature.graded n (System.Math.Clamp(int (9.0 / lowest), 1, 66)) (Sampling.outerPanels n (4.0 * steepest))

        let first, second, arena = Sampler(), Sampler(), Arena.Scratch

        arena.Scope(fun () ->
            let own, theirs = field.Rings arena rule.At, other.Field.Rings arena rule.At

            Seq.init outline.Sectors (fun s ->
                let table = outline.Reference(s).Gauss(element.Order + 3 + Coefficients.extraPoints outline.Facets[s])
                first.Sample(outline, s, table, rule, field, own)
                second.Sample(outline, s, table, rule, other.Field, theirs)
                Seq.init first.Count (fun i -> first.Weight i * integrand first second i) |> Seq.sum)
            |> Seq.sum)

    /// ⟨f, g⟩ = ∫ ∇f : D ∇g, the inner product of Proposition 3.1, with the element's law D.
    member f.Inner(other: DuffyFunction) : float =
        f.Integrate(other, fun a b i -> f.Work(a, i, Array.init element.Components (fun c -> b.Gradient(c, i))))

    /// ∫ f g
    member f.InnerL2(other: DuffyFunction) : float =
        f.Integrate(
            other,
            fun a b i -> List.sumBy (fun c -> a.Value(c, i) * b.Value(c, i)) [ 0 .. element.Components - 1 ]
        )

    /// ∫ ∇f : D g for any field g with a vector for each component, such as the gradients of an exact solution.
    member f.InnerWithAll(gradients: Point -> Point list) : float =
        f.Integrate(f, fun a _ i -> f.Work(a, i, Array.ofList (gradients a.Points[i])))

    /// The same for an element with one component.
    member f.InnerWith(vectorField: Point -> Point) : float = f.InnerWithAll(vectorField >> List.singleton)

    /// The norm in energy; for Laplace's equation, the H¹ seminorm.
    member f.Norm: float = sqrt (f.Inner f)

    /// The sum of two functions on one element.
    static member (+)(f: DuffyFunction, g: DuffyFunction) : DuffyFunction =
        if not (obj.ReferenceEquals(f.Element, g.Element)) then
            Code.InvalidValue.Fail "The two functions belong to different elements."

        DuffyFunction(f.Element, f.Terms @ g.Terms, max (fst f.Range) (fst g.Range), min (snd f.Range) (snd g.Range))

    /// A multiple.
    static member (*)(factor: float, f: DuffyFunction) : DuffyFunction =
        DuffyFunction(
            f.Element,
            f.Terms |> List.map (fun (weight, term) -> factor * weight, term),
            fst f.Range,
            snd f.Range
        )

    /// The difference of two functions on one element.
    static member (-)(f: DuffyFunction, g: DuffyFunction) : DuffyFunction = f + -1.0 * g

    /// An SBFEM function that was computed elsewhere.
    static member internal OfField(element: LocalElement, field: CellField) : DuffyFunction =
        DuffyFunction(element, [ 1.0, field ], ScaledCell.highestExponent element.Cell, 0.7)

    /// ρ(ξ) α(η), for the trace α with these nodal values.
    static member Create(element: LocalElement, radial: Radial, trace: Vector<float>) : DuffyFunction =
        match radial with
        | Radial.Power exponent ->
            DuffyFunction.OfMode(
                element,
                Complex(exponent, 0.0),
                Vector<Complex>.Build.Dense(trace.Count, fun i -> Complex(trace[i], 0.0))
            )
        | Radial.Polynomial coefficients ->
            let sum (xi: float) (weight: int -> float) =
                coefficients |> List.mapi (fun j c -> weight j * c * pown xi j) |> List.sum

            let term =
                separable element (traceRow element trace) (sum 0.0 (fun _ -> 1.0)) (fun xi ->
                    sum xi (sign >> float), sum xi float)

            DuffyFunction(element, [ 1.0, term ], float coefficients.Length, 1.0)

    /// The real part of ξ^exponent × shape.
    static member OfMode(element: LocalElement, exponent: Complex, shape: Vector<Complex>) : DuffyFunction =
        let flat = exponent.Magnitude < 1e-9

        if not (flat || exponent.Real > 0.0) then
            Code.InvalidValue.Fail "The exponent must be zero or have a positive real part."

        let part (pick: Complex -> float) =
            let radial (xi: float) =
                if flat || xi = 0.0 then
                    0.0, 0.0
                else
                    pick (Complex.Exp(exponent * log xi)), pick (exponent * Complex.Exp(exponent * log xi))

            separable
                element
                (traceRow element (Vector<float>.Build.Dense(shape.Count, fun i -> pick shape[i])))
                (if flat then pick Complex.One else 0.0)
                radial

        DuffyFunction(
            element,
            [ 1.0, part _.Real; -1.0, part _.Imaginary ],
            exponent.Magnitude,
            (if flat then 1.0 else exponent.Real)
        )

    /// The function of least energy with this trace in a local space; in the SBFEM space, ξ^S × trace.
    static member Extend(element: LocalElement, space: LocalSpace, trace: Vector<float>) : DuffyFunction =
        if space = Tensor then
            Code.UnsupportedCombination.Fail "The functions of the tensor space are not Duffy functions."

        let highestExponent =
            match space with
            | Duffy(Some m) -> float m
            | _ -> ScaledCell.highestExponent element.Cell

        DuffyFunction(
            element,
            [ 1.0, element.Extend(space, traceRow element trace) ],
            highestExponent,
            (if element.Shape.Extent = Open then 0.25 else 0.7)
        )
