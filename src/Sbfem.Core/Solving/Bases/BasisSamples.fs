namespace Sbfem.Core

open System.Collections.Generic
open Sbfem.Core.Numerics
open Sbfem.Core.Meshes
open Sbfem.Core.Elements
open Sbfem.Core.Solving

/// A function's components at one point.
[<Struct; NoEquality; NoComparison>]
type FunctionValue internal (numbers: float[], first: int, components: int) =
    member private _.Start(index: int) : int =
        if index < 0 || index >= components then
            Code.WrongDimension.Fail $"There is no component {index}. They are numbered from 0 to {components - 1}."

        first + 4 * index

    /// The number of components.
    member _.Components: int = components

    /// The value of a component.
    member this.Value(index: int) : float = numbers[this.Start index]

    /// The gradient of a component.
    member this.Gradient(index: int) : Point =
        let at = this.Start index in Point(numbers[at + 1], numbers[at + 2], numbers[at + 3])

/// A point of a quadrature rule.
[<Struct; NoEquality; NoComparison>]
type QuadraturePoint =
    {
        /// Where it lies.
        At: Point
        /// The area or volume that it stands for, with the body's thickness or its turn about the axis.
        Weight: float
        /// On a facet, the outward unit normal; zero inside an element.
        Normal: Point
        /// ξ, which is 0 at the element's scaling centre and 1 on its facets.
        Xi: float
        /// The gradient of ξ.
        XiGradient: Point
    }

/// The basis functions of one element, at the points of a quadrature rule.
[<Sealed>]
type BasisSamples internal (unknowns: int[], points: QuadraturePoint[], components: int, numbers: float[]) =
    /// The number of each function among all unknowns.
    member _.Unknowns: IReadOnlyList<int> = System.Array.AsReadOnly unknowns

    /// The points of the rule.
    member _.Points: IReadOnlyList<QuadraturePoint> = System.Array.AsReadOnly points

    /// One of the functions at one of the points.
    member _.Item
        with get (index: int, point: int): FunctionValue =
            if uint32 index >= uint32 unknowns.Length || uint32 point >= uint32 points.Length then
                Code.InvalidValue.Fail
                    $"There are {unknowns.Length} functions and {points.Length} points, numbered from 0."

            FunctionValue(numbers, 4 * components * (point * unknowns.Length + index), components)

    /// At one of the points, the function that has this weight for each of all unknowns.
    member _.Sum(weightOf: int -> float, point: int) : FunctionValue =
        let sum, width = Array.zeroCreate (4 * components), 4 * components

        for i in 0 .. unknowns.Length - 1 do
            let weight = weightOf unknowns[i]

            for j in 0 .. width - 1 do
                sum[j] <- sum[j] + weight * numbers[width * (point * unknowns.Length + i) + j]

        FunctionValue(sum, 0, components)

[<CompilationRepresentation(CompilationRepresentationFlags.ModuleSuffix)>]
module internal BasisSamples =
    /// Nearer to the centre, a gradient would be lost in round-off.
    [<Literal>]
    let private Least = 1e-9

    /// The functions with some traces at some places: by place, by function, by component, the value and the gradient.
    let numbersAt (element: BasisElement) (traces: float[][]) (places: Place[]) : float[] =
        let outline, c = element.Outline, element.Outline.Components
        let radii = places |> Array.map (fun place -> max Least place.Xi) |> Array.distinct

        let rings, numbers =
            traces |> Array.map (fun own -> element.Rings own radii),
            Array.zeroCreate (4 * c * traces.Length * places.Length)

        for q, place in Array.indexed places do
            let r, shapes, local =
                System.Array.IndexOf(radii, max Least place.Xi),
                outline.Reference(place.Sector).Evaluate place.Eta,
                outline.Local(place.Sector).ToArray()

            let jacobian = InverseJacobian.Of(outline.Facets[place.Sector].Frame(place.Eta.X, place.Eta.Y))

            for j in 0 .. traces.Length - 1 do
                for a in 0 .. c - 1 do
                    let mutable along = Point.Zero
                    let mutable radial = 0.0

                    for i in 0 .. local.Length - 1 do
                        along <- along + rings[j].U[r, local[i] * c + a] * shapes[i]
                        radial <- radial + rings[j].V[r, local[i] * c + a] * shapes[i].X

                    let gradient =
                        (radial * jacobian.Radial + along.Y * jacobian.AlongS + along.Z * jacobian.AlongT)
                        / (radii[r] * outline.Size)

                    let at = 4 * ((q * traces.Length + j) * c + a)
                    numbers[at] <- along.X

                    for axis in 0 .. outline.Dim - 1 do
                        numbers[at + 1 + axis] <- gradient[axis]

        numbers

    /// Each place comes with its weight and its normal.
    let private create (element: BasisElement) (rule: (Place * (Point -> float) * Point)[]) : BasisSamples =
        let outline, n = element.Outline, element.Unknowns.Length

        let pointOf (place: Place, weight: Point -> float, normal: Point) =
            let frame = outline.Facets[place.Sector].Frame(place.Eta.X, place.Eta.Y)
            let at = outline.Centre + (place.Xi * outline.Size) * frame.At

            { At = at
              Weight = weight at
              Normal = normal
              Xi = place.Xi
              XiGradient = InverseJacobian.Of(frame).Radial / outline.Size }

        let units = Array.init n (fun j -> Array.init n (fun i -> if i = j then 1.0 else 0.0))

        BasisSamples(
            element.Unknowns,
            Array.map pointOf rule,
            outline.Components,
            numbersAt element units (rule |> Array.map (fun (place, _, _) -> place))
        )

    /// The functions are no polynomials along the rays, so the rule has panels toward both ends.
    let inElement (elements: IBasisElements) (e: int) : BasisSamples =
        let element = elements.Element e
        let outline, n = element.Outline, element.Outline.Space.Order + 5

        let radial =
            Quadrature.graded
                n
                (if element.IsOpen then 14 else 1)
                (Sampling.outerPanels n (2.0 * element.HighestExponent))

        create
            element
            [| for s in 0 .. outline.Sectors - 1 do
                   let table =
                       outline
                           .Reference(s)
                           .Economical(outline.Space.Order + 1 + Coefficients.extraPoints outline.Facets[s])

                   for eta, across in Array.zip table.Points table.Weights do
                       let volume =
                           across
                           * InverseJacobian.Of(outline.Facets[s].Frame(eta.X, eta.Y)).Volume
                           * pown outline.Size outline.Dim

                       for xi, along in Array.zip radial.At radial.Weights ->
                           { Sector = s; Eta = eta; Xi = xi },
                           (fun at -> elements.Breadth at * volume * along * pown xi (outline.Dim - 1)),
                           Point.Zero |]

    /// A point's place in an element.
    let placeIn (mesh: Mesh) (element: BasisElement) (point: Point) : Place =
        let place =
            fst (
                Location.inSectors
                    mesh
                    (Array.init element.Outline.Sectors element.Outline.FacetId)
                    element.Outline.Centre
                    point
            )

        { place with Xi = min 1.0 place.Xi }

    let onFacet (elements: IBasisElements) (f: int) : BasisSamples =
        let mesh = elements.Mesh
        let element = elements.Element(elements.ElementOf(mesh.CellAt f))
        let rule = FacetRule.create mesh element.Outline.Space.Order f

        // The two faces of a crack are told apart by a step toward the facet's own cell.
        let placeOf (at: Point) =
            placeIn mesh element (if element.IsOpen then at + 1e-11 * (mesh.Centres[mesh.CellAt f] - at) else at)

        create
            element
            (Array.init rule.Points.Length (fun q ->
                placeOf rule.Points[q], (fun at -> elements.Breadth at * rule.Weights[q]), rule.Normals[q]))
