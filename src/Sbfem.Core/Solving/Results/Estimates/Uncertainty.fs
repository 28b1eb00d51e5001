namespace Sbfem.Core

open Sbfem.Core.Meshes
open Sbfem.Core.Elements
open Sbfem.Core.Model
open Sbfem.Core.Solving

/// How far each quantity at a point may be off, in any of its components. It is infinite for one that does not converge.
[<Sealed>]
type PointUncertainty internal (value: float, derivative: float, flux: float, vonMises: float) =
    /// The uncertainty of the value, or of the displacement.
    member _.Value: float = value
    /// The uncertainty of the gradient, or of the strain.
    member _.Derivative: float = derivative
    /// The uncertainty of the flux, or of the stress.
    member _.Flux: float = flux
    /// The uncertainty of the von Mises stress; 0 in diffusion.
    member _.VonMises: float = vonMises

/// How far each number of a `Singularity` may be off.
[<Sealed>]
type SingularityUncertainty
    internal
    (
        exponents: float list,
        intensities: float list,
        stressIntensity: (float * float) option,
        tStress: float option,
        releaseRate: float option
    ) =
    /// Of each exponent.
    member _.Exponents: float list = exponents
    /// Of each intensity.
    member _.Intensities: float list = intensities
    /// Of K1 and K2.
    member _.StressIntensity: (float * float) option = stressIntensity
    /// Of the T-stress.
    member _.TStress: float option = tStress
    /// Of G.
    member _.EnergyReleaseRate: float option = releaseRate

/// Solutions of successive orders on the same elements, of which one is reported. Any number's uncertainty follows
/// from how it changes among them.
[<NoEquality; NoComparison>]
type internal Orders =
    {
        /// Ascending: three, or fewer if the others could not be had.
        Solutions: SolutionData[]
        Reported: int
        /// By how much the error in energy falls from one to the next.
        Decay: float
        /// A relative error that all have in common.
        Shared: float
    }

    member orders.Main: SolutionData = orders.Solutions[orders.Reported]

module internal Uncertainty =
    let private lowest (orders: Orders) : int = orders.Solutions[0].Function.Model.Space.Order

    /// The uncertainty of one number, from its value at each order.
    let private ofSequence (orders: Orders) (values: float[]) : float =
        let main, steps = values[orders.Reported], Array.pairwise values |> Array.map (fun (a, b) -> b - a)
        let seen = values[orders.Reported ..] |> Array.map (fun value -> abs (value - main)) |> Array.max

        match steps with
        | _ when orders.Reported = values.Length - 1 -> if steps.Length = 0 then infinity else abs (Array.last steps)
        | [| first; second |] ->
            let ratio = second / first

            let rest =
                if ratio > 0.0 && ratio < 1.0 then min 10.0 (Extrapolation.remainder (lowest orders) ratio) else 1.0
            // One step may be small by chance, so the one before it has a say.
            2.0 * seen + 1.5 * rest * abs second + (if orders.Reported = 1 then orders.Decay * abs first else 0.0)
        | _ -> 5.0 * seen

    /// For a quantity with components, which is typically of the given size.
    let ofQuantity (orders: Orders) (typical: float) (values: float[][]) : float =
        let main = values[orders.Reported]

        if values |> Array.forall (fun own -> own.Length = main.Length && Array.forall System.Double.IsFinite own) then
            (Array.transpose values |> Array.map (ofSequence orders) |> Array.max)
            + orders.Shared * (typical + PeakSearch.typical main)
        else
            infinity

    let private ofNumber (orders: Orders) (typical: float) (pick: SolutionData -> float) : float =
        ofQuantity orders typical (orders.Solutions |> Array.map (pick >> Array.singleton))

    /// The sizes that the gradient and the flux have on average, in the stiffest and the softest material.
    let private typicalSlopes (orders: Orders) : float * float =
        let model = orders.Main.Function.Model
        let density = abs orders.Main.Totals.Energy / pown model.Mesh.Extent.Diameter model.Mesh.Dim

        sqrt (density / Array.max model.Setup.Materials.Modulus),
        sqrt (density * Array.min model.Setup.Materials.Modulus)

    let private touchesJump (mesh: Mesh) (jumps: Jump[]) (facets: int[]) : bool =
        jumps.Length > 0
        && facets
           |> Array.exists (fun f ->
               jumps |> Array.exists (fun jump -> (Facet.box (mesh.Facet f)).Grown(mesh.Slack).Contains jump.At))

    let ofEnergy (orders: Orders) (jumps: Jump[]) : float =
        if jumps.Length > 0 then
            infinity
        else
            orders.Main.Function.Model.Setup.Breadth * ofNumber orders 0.0 _.Totals.Energy

    /// The uncertainty of a flux or a force.
    let ofForce (orders: Orders) (total: SolutionData -> BoundaryTotal) : float =
        let setup = orders.Main.Function.Model.Setup
        let typical = snd (typicalSlopes orders) * pown setup.Mesh.Extent.Diameter (setup.Mesh.Dim - 1) * setup.Breadth
        ofQuantity orders typical (orders.Solutions |> Array.map (total >> _.Total >> Array.ofList))

    /// Whether some facets have one side of a jump in a prescribed value, through which the total is infinite.
    let partsJump (setup: Setup) (jumps: Jump[]) (facets: int[]) : bool =
        let held = lazy (Array.init setup.Components setup.HeldFacets |> Array.concat)
        let sides = lazy (Array.partition (System.Collections.Generic.HashSet facets).Contains held.Value)

        jumps
        |> Array.exists (fun jump ->
            jump.Entry >= 0
            && touchesJump setup.Mesh [| jump |] (fst sides.Value)
            && touchesJump setup.Mesh [| jump |] (snd sides.Value))

    /// The uncertainty of the total through some facets.
    let ofTotal (orders: Orders) (jumps: Jump[]) (facets: int[]) (total: SolutionData -> BoundaryTotal) : float =
        if partsJump orders.Main.Function.Model.Setup jumps facets then infinity else ofForce orders total

    /// The value, the derivative, the flux and the von Mises stress, each by its components.
    let quantities (sample: Sample) : float[][] =
        let parts (t: SymmetricTensor) = [| t.Xx; t.Yy; t.Zz; t.Xy; t.Yz; t.Xz |]

        match sample with
        | Sample.Diffusion(value, gradient, flux) -> [| [| value |]; gradient.ToArray 3; flux.ToArray 3; [| 0.0 |] |]
        | Sample.Elastic(displacement, strain, stress) ->
            [| displacement.ToArray 3; parts strain; parts stress; [| stress.VonMises |] |]

    /// Whether the largest component grows with the order, by steps that hardly shrink.
    let private keepsGrowing (values: float[][]) : bool =
        match Array.transpose values |> Array.maxBy (Array.last >> abs) |> Array.map abs with
        | [| a; b; c |] -> b - a > 0.005 * a && c - b > 0.7 * (b - a) && c - b < 1.3 * (b - a)
        | _ -> false

    /// A point's place, and places a little way from it in the same sector. An error may pass through zero at one place
    /// for several orders, but not at all of these.
    let private nearby (model: DiscreteModel) (e: int) (place: Place) : Place list =
        let corners, step = model.Mesh.Loops.Length(model.FacetsOf(e)[place.Sector]), 0.3 / float model.Space.Order
        let inward = Polygons.mean (Facet.referenceCorners corners) - place.Eta
        let along = if inward.Length < 0.01 then Point(1.0, 0.0) else inward.Unit

        let xi =
            if (model.Extent e).IsClosed && place.Xi < 0.5 then
                place.Xi + step
            else
                place.Xi * (if place.Xi > 1.0 then 1.0 + step else 1.0 - 0.3 * step)

        [ { place with Eta = place.Eta + 0.7 * step * along }; { place with Xi = xi } ]

    /// A support that carries a force on no area sinks in without bound, and the whole body follows it.
    let private restsOnPoints (solution: SolutionData) : bool =
        let model = solution.Function.Model

        Totals.activePoints model solution.Totals
        |> Array.exists (fun i -> model.Setup.Problem.Points[i].Action.IsSupport)

    /// None outside the body.
    let at (orders: Orders) (jumps: Jump[]) (point: Point) (side: Point option) : PointUncertainty option =
        let main = orders.Main.Function
        let model, (slope, flux) = main.Model, typicalSlopes orders
        let typical = [| slope * model.Mesh.Extent.Diameter; slope; flux; flux |]

        let measure (e: int, place: Place) =
            // Where a curve or a centre differs among the orders, the same place is another point.
            let exactly (solution: DiscreteFunction) =
                match solution.Locate(point, e) with
                | Some(own, found) when own = e && model.Mesh.Bulges.Length > 0 && side.IsNone ->
                    solution.At(point, e, found)
                | _ -> solution.At(point, e, place)

            let table (sample: DiscreteFunction -> PointValue) =
                orders.Solutions |> Array.map (fun one -> quantities (sample one.Function).Sample) |> Array.transpose

            let beside (other: Place) =
                let there = model.PointOf(e, other)
                table (fun solution -> solution.At(there, e, other)) |> Array.map2 (ofQuantity orders) typical

            let here = table exactly
            let own, others = Array.map2 (ofQuantity orders) typical here, List.map beside (nearby model e place)

            let found =
                own
                |> Array.mapi (fun i own ->
                    others
                    |> List.fold
                        (fun most near -> if System.Double.IsFinite near[i] then max most (0.3 * near[i]) else most)
                        own)

            let isOnCrease, isSingular = ProbeWarnings.onCrease model.Given point
            let isJump = jumps |> Array.exists (fun jump -> (jump.At - point).Length <= model.Mesh.Slack)
            let isTreated = (model.Extent e).IsOpen && place.Xi <= Sampling.Centre

            let value = if isJump || restsOnPoints orders.Main then infinity else found[0]

            if
                isJump
                || (not isTreated
                    && (isSingular
                        || (isOnCrease && (keepsGrowing here[2] || ProbeWarnings.isBetweenLoads model.Setup point))))
            then
                PointUncertainty(value, infinity, infinity, (if model.Physics.IsElastic then infinity else 0.0))
            else
                PointUncertainty(
                    value,
                    found[1],
                    found[2],
                    (if model.Physics.IsElastic then max found[2] found[3] else 0.0)
                )

        (if side.IsSome then main.LocateToward(point, side.Value) else main.Locate(point, -1)) |> Option.map measure

    let ofExtreme (orders: Orders) (jumps: Jump[]) (extreme: Extreme) : float =
        let isElastic = orders.Main.Function.Model.Physics.IsElastic

        let ofPoint (point: Point) (side: Point option) =
            match at orders jumps point side |> Option.orElseWith (fun () -> at orders jumps point None) with
            | Some found when extreme.Sought.IsStress -> if isElastic then found.VonMises else found.Flux
            | Some found -> found.Value
            | None -> infinity

        // The value has no bound at a point load, so one beside it only shows how fine the cells are.
        let isAtLoad (jump: Jump) =
            jump.Entry < 0 && (jump.At - extreme.At).Length < 0.03 * orders.Main.Function.Model.Mesh.Extent.Diameter

        match extreme.Spot with
        | None when not extreme.Sought.IsStress && Array.exists isAtLoad jumps -> infinity
        | Some(spot, (near, far)) ->
            [ spot.Near, near; spot.Far, far ]
            |> List.sumBy (fun (point, weight) ->
                if weight = 0.0 then 0.0 else abs weight * ofPoint point.At (Some -point.Normal))
        | None -> ofPoint extreme.At None

    /// The uncertainties of singular point i. A curved crack is taken as straight at its tip, which turns its K a
    /// little.
    let ofSingularity (orders: Orders) (i: int) : SingularityUncertainty =
        let points, model = orders.Solutions |> Array.map (fun one -> one.Singularities[i]), orders.Main.Function.Model
        let main = points[orders.Reported]

        let ofEach (typical: float) (pick: Singularity -> float[] list) =
            List.init (pick main).Length (fun j ->
                ofQuantity orders typical (points |> Array.map (pick >> List.tryItem j >> Option.defaultValue [||])))

        let factors (point: Singularity) =
            point.StressIntensity |> Option.fold (fun _ (k1, k2) -> [ [| k1 |]; [| k2 |] ]) []

        let strength = PeakSearch.typical (Array.concat (Array.ofList main.Intensities :: factors main))
        let given = model.Given.Mesh

        let isCurved =
            (Locator.Of given).Near(main.At, given.Slack)
            |> Array.collect given.FacetsOf.Copy
            |> Array.map given.Facet
            |> Array.exists (fun facet -> facet.IsCurved && (facet.A.Equals main.At || facet.B.Equals main.At))

        // Where the law varies, the strengths are extrapolated to the tip, in the same way at all orders.
        let extrapolation = if model.Varies(fst model.SingularElements[i]) then 2e-5 else 0.0
        let turn = extrapolation + (if isCurved then 2.0 * OpenCells.turnAllowed model.Setup else 0.0)

        let ofTip (typical: float) (pick: Described -> float option) =
            pick orders.Main.Described[i]
            |> Option.map (fun own ->
                ofQuantity
                    orders
                    typical
                    (orders.Solutions |> Array.map (fun one -> Option.toArray (pick one.Described[i])))
                + 2.0 * turn * abs own)

        SingularityUncertainty(
            ofEach 1.0 (fun point -> [ for exponent in point.Exponents -> [| exponent.Real; abs exponent.Imaginary |] ])
            |> List.map ((+) turn),
            ofEach strength (_.Intensities >> List.map Array.singleton) |> List.map ((+) (turn * strength)),
            (match ofEach strength factors with
             | [ k1; k2 ] -> Some(k1 + turn * strength, k2 + turn * strength)
             | _ -> None),
            ofTip (snd (typicalSlopes orders)) _.TStress,
            ofTip 0.0 _.ReleaseRate
        )
