namespace Sbfem.Core.Solving

open Sbfem.Core
open Sbfem.Core.Meshes

/// The extremes of a solution on tetrahedra, with their uncertainties.
[<Sealed>]
type internal TetExtremes(pair: TetPair, findings: Findings) =
    let setup, tets, lattice = pair.Body.Setup, pair.Mesh.Tets, TetBasis.evenPoints TetPair.Lattice
    let isElastic, highest = setup.Physics.IsElastic, TetHighest(pair, findings)

    /// The greatest of a quantity times a sense, over some cells or, with an entry, over the facets that it governs.
    let within (isIn: int -> bool) (sought: Sought) (sense: float) (entry: int option) : Extreme option =
        let ofSample (samples: TetSamples) (q: int) =
            if sought.IsStress then samples.Stresses[q]
            elif isElastic then samples.Values[q].Length
            else samples.Values[q].X

        let quantity (place: TetPlace) =
            let at = pair.High.Function.At place

            if sought.IsStress then at.Intensity
            elif isElastic then (Point.Of at.Values).Length
            else at.Values[0]

        let isGoverned (f: int) =
            f >= 0
            && setup.ConditionSetOf f >= 0
            && Seq.init setup.Components (fun c -> setup.EntryAt(f, c)) |> Seq.contains entry.Value

        // Even the value has no bound at a load on no area, so what lies about one is left out.
        let isByLoad (share: float) (place: TetPlace) =
            not pair.Body.Carrying.IsEmpty && pair.Body.IsByPointLoad(Tet.pointAt tets[place.Tet].Shape place.At, share)

        let bestOn (t: int) (face: int) =
            let mutable best = struct (-infinity, t, face, 0)

            for q in 0 .. lattice.Length - 1 do
                let score, struct (most, _, _, _) = sense * ofSample pair.Surveys[t].Samples q, best

                if
                    score > most
                    && (face = 4 || TetBasis.weight face lattice[q] < 1e-9)
                    && not (isByLoad 0.02 { Tet = t; At = lattice[q] })
                then
                    best <- struct (score, t, face, q)

            best

        let climbed (struct (_, t: int, face: int, q: int)) =
            let ways =
                [| for edge in TetBasis.edges do
                       if not (Array.contains face edge) then TetBasis.corners[edge[1]] - TetBasis.corners[edge[0]] |]

            let score (own: TetPlace) = if isByLoad 0.02 own then -infinity else sense * quantity own
            let place = TetClimb.from score ways { Tet = t; At = lattice[q] }

            let uncertainty =
                if sought.IsStress then pair.KnownStress(place).Uncertainty
                elif isByLoad 0.03 place then infinity
                else pair.ExtremeUncertainty place

            Some(Extreme(sought, Tet.pointAt tets[t].Shape place.At, quantity place, None, Some uncertainty))

        let tops =
            [| for t in 0 .. tets.Length - 1 do
                   if entry.IsNone then
                       if isIn tets[t].Cell then bestOn t 4
                   else
                       for face in 0..3 do
                           if isGoverned tets[t].Facets[face] then bestOn t face |]
            |> Array.filter (fun (struct (score, _, _, _)) -> score > -infinity)
            |> Array.sortBy (fun (struct (score, _, _, _)) -> -score)

        // On a level field the extreme moves to wherever the noise is largest. A surer place vouches for it.
        let vouched (best: Extreme) =
            let surest = tops |> Array.maxBy (fun (struct (score, t, _, _)) -> score - pair.Surveys[t].ValueSpread)
            let other: Extreme = (climbed surest).Value
            let apart, doubt = abs (best.Value - other.Value), other.Uncertainty.Value

            if apart + doubt >= best.Uncertainty.Value || best.Uncertainty.Value = infinity then
                best
            else
                let shown = if apart < doubt then other else best
                Extreme(sought, shown.At, shown.Value, None, Some(apart + doubt))

        Array.truncate 6 tops
        |> Array.map climbed
        |> Extremes.best sense
        |> Option.map (if sought.IsDisplacement then vouched else id)

    let plain: Sought -> float -> int option -> Extreme option = within (fun _ -> true)
    let inMaterials = Array.init setup.Problem.Materials.Length (fun entry -> lazy (highest.OfMaterial entry))

    let ofBoundary (entry: int) : Extremes =
        if isElastic then
            Extremes(
                plain Sought.Stress -1.0 (Some entry),
                Contenders.highest (highest.OfBoundary entry),
                None,
                None,
                []
            )
        else
            Extremes(plain Sought.Value -1.0 (Some entry), plain Sought.Value 1.0 (Some entry), None, None, [])

    let boundaries = lazy (List.init setup.Problem.Boundaries.Length ofBoundary)

    /// Those of a material that does not fill the body, or else of the body.
    member _.Contenders(entry: int option) : Contender[] =
        entry |> Option.fold (fun _ own -> inMaterials[own].Value) highest.Contenders

    member _.OfMaterial(entry: int) : Extremes =
        let own = within (setup.RegionOf entry).Value

        if isElastic then
            Extremes(
                own Sought.Stress -1.0 None,
                Contenders.highest inMaterials[entry].Value,
                own Sought.Displacement 1.0 None,
                None,
                []
            )
        else
            Extremes(own Sought.Value -1.0 None, own Sought.Value 1.0 None, None, None, [])

    member _.Findings: Findings = highest.Findings
    member _.OfBoundaries: Extremes list = boundaries.Value

    member val OfBody: Extremes =
        let stress, places = Contenders.highest highest.Contenders, highest.SingularPlaces

        if isElastic then
            Extremes(plain Sought.Stress -1.0 None, stress, plain Sought.Displacement 1.0 None, None, places)
        else
            Extremes(plain Sought.Value -1.0 None, plain Sought.Value 1.0 None, None, stress, places)
