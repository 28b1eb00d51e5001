namespace Sbfem.Core.Solving

open System.Collections.Generic
open Sbfem.Core
open Sbfem.Core.Numerics
open Sbfem.Core.Meshes
open Sbfem.Core.Elements

/// The flux or force that passes across inner facets into the cells ahead; see `Sections`. Where the facets part the cells
/// about a node, the nodal forces of those ahead give it, which balance the other totals. Elsewhere it is integrated.
[<Sealed>]
type internal SectionTotals(solution: DiscreteFunction, facets: int[]) =
    let model = solution.Model
    let setup, mesh, components, space = model.Setup, model.Mesh, model.Components, model.Space
    let senses = dict (Array.zip facets (Sections.senses mesh setup.IsAxisymmetric facets))
    let ahead (f: int) : int = mesh.Sides[2 * f + (if senses[f] > 0.0 then 1 else 0)]

    /// Times the area that a unit of the reference facet has there; the mean of the states on the two sides.
    let inflowOf (stateAt: Point -> Point -> PointValue option) (f: int) (eta: Point) : Point =
        let frame = mesh.Facet(f).Frame(eta.X, eta.Y)

        [ 1.0; -1.0 ]
        |> List.choose (fun side -> stateAt frame.At (side * frame.Normal))
        |> List.map (fun at ->
            -senses[f] * setup.Weight frame.At * Point.Of(Array.init components (fun c -> frame.Normal.Dot(at.Flux c))))
        |> fun sides -> List.sum sides / float sides.Length

    let inflow: int -> Point -> Point = inflowOf (fun point toward -> solution.AtSide(point, toward))

    /// On a facet that is a ray. Near the centre a step aside would leave the sector, so the middle of the ray names that.
    let onRay (f: int) (centre: Point) (point: Point) (toward: Point) : PointValue option =
        let middle = mesh.Facet(f).Middle.At

        solution.LocateToward(middle, toward)
        |> Option.map (fun (e, place) ->
            solution.At(point, e, { place with Xi = place.Xi * (point - centre).Length / (middle - centre).Length }))

    /// Through a facet inside a merged element, at whose centre the flux may have no bound.
    let withinElement (f: int) : Point =
        let corners, centre = mesh.Loops.Copy f, model.Places[model.ElementOf(ahead f)]

        let sum (inflow: int -> Point -> Point) (places: Point[], weights: float[]) =
            Array.map2 (fun at (weight: float) -> weight * inflow f at) places weights |> Array.sum

        match corners |> Array.tryFindIndex (fun v -> mesh.Points[v].Equals centre) with
        | Some tip when mesh.Dim = 2 ->
            let rule = Gauss.legendre 12

            let panels =
                Array.init 12 (fun i ->
                    let outer = pown 0.25 i

                    sum
                        (inflowOf (onRay f centre))
                        (rule.At |> Array.map (fun x -> Point(abs (float tip - outer * (0.25 + 0.75 * x)), 0.0)),
                         rule.Weights |> Array.map ((*) (0.75 * outer))))

            // Near the centre one power is left, so the further panels form a geometric series.
            let known = panels |> Array.takeWhile _.IsFinite
            let last = Array.last known
            let ratio = min 0.999 (last.Length / (known[max 0 (known.Length - 2)].Length + 1e-300))
            Array.sum known + (ratio / (1.0 - ratio)) * last
        | _ -> sum inflow (Facet.quadrature corners.Length (Quadrature.clustered (2 * space.Order + 12)))

    /// The cells ahead that have a node, if the facets part them from the others, and nothing else acts on them there.
    let cellsAhead (node: int) (first: int) : int list option =
        let found, pending, isParted = HashSet [ first ], Stack [ first ], ref (not setup.HasMass)

        while isParted.Value && pending.Count > 0 do
            let cell = pending.Pop()
            isParted.Value <- model.ElementOf cell = cell

            for f in
                mesh.FacetsOf.Copy cell |> Array.filter (fun f -> isParted.Value && Array.contains node (space.Nodes f)) do
                if senses.ContainsKey f then
                    isParted.Value <- isParted.Value && ahead f = cell
                elif setup.ConditionSetOf f >= 0 then
                    isParted.Value <- false
                elif not (mesh.IsBoundary f) && found.Add(mesh.Across(f, cell)) then
                    pending.Push(mesh.Across(f, cell))

        if isParted.Value then Some(List.ofSeq found) else None

    let nodalForce (node: int) (e: int) : Point =
        let prepared, traces = solution.Elements.Prepare e, solution.Deformation e
        let first = System.Array.IndexOf(model.Dofs.Copy e, node * components)

        let force (i: int) =
            Dense.dot prepared.Cell.Stiffness i (Mat.OfRow traces) 0
            - (prepared.Particular |> Option.fold (fun _ own -> own.Vector[i]) 0.0)

        lock prepared (fun () -> prepared.Outline.Scale * Point.Of(Array.init components (fun c -> force (first + c))))

    /// Without the factor `Setup.Breadth`.
    member _.Total: Point =
        let carrying, merged = Array.partition space.Carries facets

        let atNode (node: int, own: (int * (int * int))[]) =
            let integrated (f: int, i: int) =
                let table = FacetRule.table mesh space.Order f

                Array.init table.Count (fun q -> (table.Weights[q] * table.ByPoint[q, i]) * inflow f table.Points[q])
                |> Array.sum

            // Two pieces may meet at a node, each with its own cells ahead.
            match own |> Array.map (fun (_, (f, _)) -> cellsAhead node (ahead f)) with
            | all when Array.forall Option.isSome all ->
                all |> Seq.collect Option.get |> Seq.distinct |> Seq.sumBy (nodalForce node)
            | _ -> own |> Array.sumBy (snd >> integrated)

        Array.sumBy withinElement merged
        + (carrying
           |> Array.collect (fun f -> space.Nodes f |> Array.mapi (fun i node -> node, (f, i)))
           |> Array.groupBy fst
           |> Array.sumBy atNode)
