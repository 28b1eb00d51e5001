namespace Sbfem.Core.Solving

open Sbfem.Core
open Sbfem.Core.Numerics
open Sbfem.Core.Elements
open Sbfem.Core.Model

/// The distance in energy between solutions of two orders on the same elements. The lower space lies in the higher, so
///     |u - u_low|² = |u - u_high|² + |u_high - u_low|²,
/// as in the paper's Theorem 5.1. Element by element, the last term is the estimate and the guide to refinement.
module internal OrderDistance =
    /// What the matrices say of one element.
    [<Struct; NoEquality; NoComparison>]
    type private Parts =
        {
            /// δᵀ K′ δ with δ = t′ - P t, where primes mark the higher order and P raises the order of a trace.
            OfTraces: float
            /// What the higher space gains inside the element on the same trace. It is a difference of two energies.
            Inside: float
            /// How far rounding may move that difference.
            Noise: float
        }

    /// The formula needs the same shape at both orders, a law that needs no quadrature, and no data on side faces. A source that varies is integrated
    /// differently at each, which makes it only roughly right.
    let private suitsMatrices (isRough: bool) (low: DiscreteModel) (high: DiscreteModel) (e: int) : bool =
        let materials, degree = high.Setup.Materials, low.Space.Order

        (match high.Extent e with
         | Closed when high.Varies e || high.Setup.HasMass -> false
         | Closed ->
             isRough || ((materials.SourceOf[e] < 0 || materials.HasConstantSource e) && not (materials.IsHeated e))
         | Exterior -> not (high.Setup.Problem.Boundaries |> List.exists _.Condition.IsRemote)
         | Open -> false)
        && (high.Mesh.Bulges.Length = 0
            || (low.Places[e].Equals high.Places[e]
                && high.FacetsOf(e).ToArray() |> Array.forall (fun f -> high.Mesh.Facet(f).Degree <= degree)))

    /// P t, for the element that both outlines number.
    let private raiseOrder
        (low: Outline)
        (high: Outline)
        (raising: Mat[])
        (corners: int[])
        (traces: float[])
        : float[] =
        let components, raised = high.Components, Array.zeroCreate high.Unknowns

        for s in 0 .. corners.Length - 1 do
            let from = low.Local s
            let onto = high.Local s
            let p = raising[corners[s]]

            for i in 0 .. onto.Length - 1 do
                for c in 0 .. components - 1 do
                    let mutable sum = 0.0

                    for j in 0 .. from.Length - 1 do
                        sum <- sum + p[i, j] * traces[from[j] * components + c]

                    raised[onto[i] * components + c] <- sum

        raised

    let private energy (k: Mat) (traces: float[]) : float =
        Dense.dot (Dense.product Arena.Scratch (Mat.OfRow traces) k) 0 (Mat.OfRow traces) 0

    /// Twice the potential energy of the element's solution with these traces.
    let private potential (solution: DiscreteFunction) (e: int) (k: Mat) (traces: float[]) : float =
        let particulars = solution.Elements.Particulars
        let mutable sum = energy k traces

        if e < solution.Model.Mesh.CellCount && CellLoads.isLoaded solution.Model e then
            let load = particulars.Vector e
            sum <- sum - particulars.Energy e

            for i in 0 .. traces.Length - 1 do
                sum <- sum - 2.0 * load[i] * traces[i]

        sum

    let private byMatrices (work: Work) (low: DiscreteFunction) (high: DiscreteFunction) (elements: int[]) : Parts[] =
        let mesh = high.Model.Mesh

        let raising =
            Array.init 5 (fun corners ->
                if corners < 2 || (corners = 2) <> (mesh.Dim = 2) then
                    Mat()
                else
                    low.Model.Space.Reference(corners).Tabulate(high.Model.Space.Reference(corners).Nodes).ByPoint)

        let ofElement (lowOutline: Outline, highOutline: Outline) (e: int) =
            low.Model.Load(lowOutline, e)
            high.Model.Load(highOutline, e)
            let facets = highOutline.Facets[.. highOutline.Sectors - 1]
            let k, k' = low.Elements.Matrices.Known(Arena.Scratch, e), high.Elements.Matrices.Known(Arena.Scratch, e)
            let t, scale = low.Deformation e, high.Elements.Matrices.Scales[e]
            let raised = raiseOrder lowOutline highOutline raising (facets |> Array.map _.Corners) t
            let before = potential low e k t
            let mutable diagonal = abs before

            for i in 0 .. t.Length - 1 do
                diagonal <- diagonal + k[i, i] * t[i] * t[i]

            // The powers of ξ that stand for a source may be large, and cancel.
            if e < mesh.CellCount then
                let terms = high.Elements.Particulars.SourceTerms e

                for r in 0 .. terms.Rows - 1 do
                    diagonal <- diagonal + 1e-3 * Dense.dot terms r terms r

            // Other facets are integrated by quadrature, and equal cells share one matrix.
            let precision =
                (if facets |> Array.forall _.IsAffine then 2e-14 else 1e-10) + mesh.Extent.Noise / highOutline.Size

            { OfTraces = scale * max 0.0 (energy k' (Array.map2 (-) (high.Deformation e) raised))
              Inside = scale * abs (before - potential high e k' raised)
              Noise = scale * precision * diagonal }

        let ofRange (first: int) (last: int) =
            let outlines = low.Model.NewOutline(), high.Model.NewOutline()
            elements[first .. last - 1] |> Array.map (fun e -> Arena.Scratch.Scope(fun () -> ofElement outlines e))

        Array.concat (work.Map(elements.Length, 256, ofRange))

    /// a(d, d) on each element, for d = high - low. The matrices give it where they have the digits, and else quadrature.
    /// With `isRough` they give it for cells whose source varies too, at a fraction of the cost.
    let squares (work: Work) (isRough: bool) (low: DiscreteFunction) (high: DiscreteFunction) : float[] =
        let model = high.Model

        let own () =
            let plain, others = model.Own |> Array.partition (suitsMatrices isRough low.Model model)
            let parts = byMatrices work low high plain
            let mean = (parts |> Array.sumBy _.OfTraces) / float (max 1 parts.Length)

            let sure, noisy =
                Array.zip plain parts |> Array.partition (fun (_, part) -> part.Noise <= 0.03 * max mean part.OfTraces)

            let found = SampledDistance.squares work low high (Array.append others (Array.map fst noisy))

            for e, part in sure do
                found[e] <- part.OfTraces + part.Inside

            found

        let found = model.Whole.Collectively own
        model.Whole.Sum found
        found
