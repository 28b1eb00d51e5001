namespace Sbfem.Core.Solving

open Sbfem.Core
open Sbfem.Core.Meshes

/// Finds the extremes of a solution on S-elements. `carrying` are the point entries that carry a load.
[<Sealed>]
type internal ExtremeSearch(solution: DiscreteFunction, carrying: int[]) =
    let model, guess = solution.Model, lazy (StressGuess solution)
    let mesh, setup, isElastic = model.Mesh, model.Setup, model.Physics.IsElastic

    let stresses =
        lazy
            (StressSearch(
                solution,
                guess,
                carrying |> Array.filter (fun i -> setup.Problem.Points[i].Action.IsLoad || isElastic)
            ))

    /// Even the value has no bound at a point load, so the cells about it are left out.
    let isClear: int * int -> bool =
        let near = ProbeWarnings.pointLoadNear model carrying
        fun (_, cell) -> (near mesh.Centres[cell]).IsNone

    // A solution that only just fits in memory is not lost for want of its extremes.
    let ifItFits (find: unit -> Extreme option) : Extreme option =
        match Outcome.attempt find with
        | Error(TooLarge _) when not mesh.IsPart -> None
        | outcome -> Outcome.get outcome

    /// The search for any extreme but the highest stress.
    let within (isIn: int -> bool) (sought: Sought) (sense: float) (facets: int[]) (isBoundary: bool) : Extreme option =
        let search = FacetSearch(solution, guess, sought, sense)
        let listed, sampled, climbed = if sought.IsValue then 3000, 12, 6 else 300, 4, 1

        let find () =
            let isFit (seen: int * int) = isIn (snd seen) && isClear seen
            let promising = search.Promising(facets, listed, sampled, isFit)

            let samples =
                Array.append
                    (Array.map (search.Samples >> Array.head) promising)
                    (if isBoundary then [||] else search.Inside(promising, isFit))

            search.Leading(
                climbed,
                samples |> Array.map (fun sample -> sample.Score, sample) |> Array.sortByDescending fst
            )
            |> Array.map (fun (_, start) -> let top = search.Climb(isBoundary, start) in top.Score, search.PointOf top)
            |> mesh.Whole.Concat
            |> Array.sortByDescending fst
            |> Array.tryHead
            |> Option.map (fun (score, at) -> Extreme(sought, at - setup.Period.Beyond at, sense * score))

        ifItFits find

    let plain: Sought -> float -> int[] -> bool -> Extreme option = within (fun _ -> true)

    /// The side faces of an open cell have no traces, and the value there is sampled along them.
    let onSideFaces (sought: Sought) (facets: int[]) : Extreme option list =
        [| for f in Array.filter (fun f -> mesh.IsBoundary f && not (model.Space.Carries f) && model.OwnsFacet f) facets do
               for share in [ 0.0..0.0625..1.0 ] do
                   let at = mesh.Facet(f).Frame(share, 0.0).At

                   for found in Option.toList (solution.At(at + 1e-12 * (mesh.Centres[mesh.CellAt f] - at))) ->
                       at, (if isElastic then (Point.Of found.Values).Length else found.Values[0]) |]
        |> mesh.Whole.Concat
        |> Seq.map (fun (at, value) -> Some(Extreme(sought, at, value)))
        |> List.ofSeq

    /// Over the facets that a boundary entry governs.
    let ofBoundary (entry: int) : Extremes =
        let governed = setup.Governed entry
        let facets = Array.filter model.Space.Carries governed

        if isElastic then
            Extremes(
                plain Sought.Stress -1.0 facets true,
                ifItFits (fun () -> stresses.Value.OfBoundary entry),
                None,
                None,
                []
            )
        else
            let onSides = onSideFaces Sought.Value governed
            let extreme (sense: float) = Extremes.best sense (plain Sought.Value sense facets true :: onSides)
            Extremes(extreme -1.0, extreme 1.0, None, None, [])

    /// In the cells of a material.
    member _.OfMaterial(entry: int) : Extremes =
        let isIn = (setup.RegionOf entry).Value

        let facets, sides =
            model.Space.Facets |> Array.filter (mesh.CellsAt >> Array.exists isIn),
            model.Patches |> Array.collect _.SideFacets |> Array.filter (mesh.CellAt >> isIn)

        let extreme (sought: Sought) (sense: float) =
            Extremes.best sense (within isIn sought sense facets false :: onSideFaces sought sides)

        if isElastic then
            Extremes(
                within isIn Sought.Stress -1.0 facets false,
                ifItFits (fun () -> stresses.Value.OfMaterial entry),
                extreme Sought.Displacement 1.0,
                None,
                []
            )
        else
            Extremes(extreme Sought.Value -1.0, extreme Sought.Value 1.0, None, None, [])

    /// Those of the body, and those of each boundary entry. The highest flux is sought only `withFlux`.
    member _.Run(withFlux: bool) : Extremes * Extremes list =
        let boundaries, facets = List.init setup.Problem.Boundaries.Length ofBoundary, model.Space.Facets
        let highest = if isElastic || withFlux then ifItFits (fun () -> stresses.Value.OfBody()) else None
        let least = plain (if isElastic then Sought.Stress else Sought.Value) -1.0 facets false
        let greatest = if isElastic then highest else plain Sought.Value 1.0 facets false

        let displacement () =
            let sides = model.Patches |> Array.collect _.Sides |> Array.map _.Facet
            Extremes.best 1.0 (plain Sought.Displacement 1.0 facets true :: onSideFaces Sought.Displacement sides)

        Extremes(
            Extremes.best -1.0 (least :: List.map (fun (own: Extremes) -> own.Min) boundaries),
            Extremes.best 1.0 (greatest :: (boundaries |> List.map _.Max)),
            (if isElastic then displacement () else None),
            (if isElastic then None else highest),
            (if stresses.IsValueCreated || mesh.Whole.Any(carrying.Length > 0) then
                 stresses.Value.SingularPlaces
             else
                 [])
        ),
        boundaries
