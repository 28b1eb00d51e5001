namespace Sbfem.Core.Meshes

open System
open Sbfem.Core

/// A place on the outline of a polygon: a fraction of the way along a facet, or with 0 the vertex at which that starts.
[<Struct; NoEquality; NoComparison>]
type internal OutlinePlace =
    {
        Side: int
        Fraction: float
        At: Point
        /// Twice the area that the outline sweeps from its start to here.
        Swept: float
        /// Above 1 for a new vertex, which costs unknowns.
        Penalty: float
    }

/// A straight cut through a polygon, with the scaling centres of the part from `First` to `Last` and of the rest.
[<NoEquality; NoComparison>]
type internal Chord = { First: OutlinePlace; Last: OutlinePlace; Centres: Point * Point }

/// Finds a short cut that divides a polygon into two star-shaped halves. Its facets run counter-clockwise.
module internal Bisection =
    let private part (facet: Facet) (first: float) (last: float) : Facet =
        if first = 0.0 && last = 1.0 then
            facet
        else
            let ends = [| facet.Frame(first, 0.0).At; facet.Frame(last, 0.0).At |]

            Facet.ofLoop
                ends
                (ReadOnlySpan [| 0; 1 |])
                (Facet.bulgesWithin facet [| Point(first, 0.0); Point(last, 0.0) |])

    /// The outline from one place to another, closed by the cut.
    let private piece (facets: Facet[]) (first: OutlinePlace) (last: OutlinePlace) : Facet[] =
        let n = facets.Length

        [| part facets[first.Side] first.Fraction 1.0
           for step in 1 .. (last.Side - first.Side + n) % n - 1 do
               facets[(first.Side + step) % n]
           if last.Fraction > 0.0 then part facets[last.Side] 0.0 last.Fraction
           Facet.ofLoop [| last.At; first.At |] (ReadOnlySpan [| 0; 1 |]) Facet.straight |]

    let private centreOf (outline: Facet[]) : Point option =
        let mean = Polygons.mean (outline |> Array.map _.Middle.At)
        let struct (centroid, area) = Kernel.centroid (ReadOnlySpan outline)
        let isCurved = outline |> Array.exists _.IsCurved
        let centre = Kernel.centre (ReadOnlySpan outline) (if isCurved || not (area > 0.0) then mean else centroid)

        if outline.Length > 2 && centre.IsFinite && Kernel.depth (ReadOnlySpan outline) centre > 0.02 then
            Some centre
        else
            None

    /// The sine of the least angle that a cut leaves at one of its ends, as far as that is acute; negative if it goes outside.
    let private opening (facets: Facet[]) (place: OutlinePlace) (direction: Point) : float =
        let after = facets[place.Side]
        let before = if place.Fraction > 0.0 then after else facets[(place.Side + facets.Length - 1) % facets.Length]
        let ahead, behind = (after.B - after.A).Unit, (before.A - before.B).Unit
        let sine (a: Point) (b: Point) = if a.Dot b > 0.0 then a.Cross(b).Z else 1.0
        min (sine ahead direction) (sine direction behind)

    /// The cuts between vertices, the middles of long facets and the points that face those, the best first.
    let private candidates (facets: Facet[]) : (OutlinePlace * OutlinePlace) seq =
        let n, origin = facets.Length, facets[0].A
        let sweep (a: Point) (b: Point) = (a - origin).Cross(b - origin).Z
        let middles, lengths = facets |> Array.map _.Middle.At, facets |> Array.map (fun f -> (f.B - f.A).Length)

        let swept =
            Array.scan
                (fun sum i -> sum + sweep facets[i].A middles[i] + sweep middles[i] facets[i].B)
                0.0
                [| 0 .. n - 1 |]

        let perimeter, found = Array.sum lengths, ResizeArray<struct (float * OutlinePlace * OutlinePlace)>()

        let place (side: int) (fraction: float) (penalty: float) =
            let at = if fraction = 0.0 then facets[side].A else facets[side].Frame(fraction, 0.0).At

            { Side = side
              Fraction = fraction
              At = at
              Swept = swept[side] + sweep facets[side].A at
              Penalty = penalty }

        let consider (a: OutlinePlace) (b: OutlinePlace) =
            let first, last = if a.Side < b.Side then a, b else b, a
            let share = (last.Swept - first.Swept + sweep last.At first.At) / swept[n]
            let cut = last.At - first.At

            if first.Side < last.Side && share > 0.05 && share < 0.95 then
                let angle = min (opening facets first cut.Unit) (opening facets last -cut.Unit)
                let cost = cut.Length / perimeter * a.Penalty * b.Penalty / (share * (1.0 - share) * min 0.6 angle)
                // Cuts that are equal but for round-off are told apart by their direction, so equal cells are cut alike.
                let tie =
                    1.0
                    + 1e-6 * abs (CuttingUp.rank cut.Unit)
                    + 1e-8 * CuttingUp.rank (first.At + last.At - 2.0 * origin) / perimeter

                if angle > 0.02 then found.Add(struct (cost * tie, first, last))

        let long = Indices.where n (fun i -> lengths[i] > 0.09 * perimeter)
        let vertices = Array.map (fun i -> place i 0.0 1.0) [| 0 .. 1 + n / 100 .. n - 1 |]
        let places = Array.append vertices (long |> Array.map (fun i -> place i 0.5 1.08))

        for i in 0 .. places.Length - 1 do
            for j in 0 .. i - 1 do
                consider places[i] places[j]

            for side in long do
                let struct (foot, _) = Polygons.project facets[side].A facets[side].B places[i].At
                if abs (foot - 0.5) < 0.45 && abs (foot - 0.5) > 1e-6 then consider places[i] (place side foot 1.5)

        let all = found.ToArray()
        Array.Sort(all |> Array.map (fun (struct (cost, _, _)) -> cost), all)
        all |> Seq.map (fun (struct (_, first, last)) -> first, last)

    let find (facets: Facet[]) : Chord option =
        candidates facets
        |> Seq.truncate 24
        |> Seq.tryPick (fun (first, last) ->
            Option.map2
                (fun inner outer -> { First = first; Last = last; Centres = inner, outer })
                (centreOf (piece facets first last))
                (centreOf (piece facets last first)))
