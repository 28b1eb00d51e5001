namespace Sbfem.Core.Meshes

open System
open Sbfem.Core

/// Where to cut a polygon between two of its vertices. Its facets run counter-clockwise, and facet i starts at
/// vertex i. Of choices that are equal but for round-off the longest is taken, so that units and numbering do not matter.
module internal Diagonals =
    /// The least angle that a cut from vertex i along a direction leaves on its two sides; negative if it goes outside.
    let private margin (facets: Facet[]) (i: int) (direction: Point) : float =
        let after, before = facets[i], facets[(i + facets.Length - 1) % facets.Length]

        let angleBetween (a: Point) (b: Point) =
            let angle = Fan.angle a b
            if angle < 0.0 then angle + Math.Tau else angle

        let within (first: Point) (last: Point) =
            min (angleBetween first direction) (angleBetween first last - angleBetween first direction)

        min
            (within (after.B - after.A) (before.A - before.B))
            (within (after.Frame(0.0, 0.0).S) (-1.0 * before.Frame(1.0, 0.0).S))

    let private leastAngle (facets: Facet[]) (i: int, j: int) : float =
        let along = facets[j].A - facets[i].A
        min (margin facets i along) (margin facets j (-1.0 * along))

    /// Whether a cut keeps clear of the rest of the outline.
    let private isClear (facets: Facet[]) (i: int, j: int) : bool =
        let a, b = facets[i].A, facets[j].A
        let side = Polygons.turn (Point.Axis 2)
        let isEnd (p: Point) = p.Equals a || p.Equals b

        let grazes (p: Point) = not (isEnd p) && Polygons.distance a b p < 0.011 * min (p - a).Length (p - b).Length

        let crosses (p: Point, q: Point) =
            not (isEnd p || isEnd q) && side a b p * side a b q < 0.0 && side p q a * side p q b < 0.0

        facets
        |> Array.map Facet.polyline
        |> Array.forall (fun line -> not (Array.exists grazes line || Array.exists crosses (Array.pairwise line)))

    /// The cut of the lowest cost, below 1, that stays inside. An infinite cost rules a cut out.
    let private best (facets: Facet[]) (cost: int * int -> float) : (int * int) option =
        let n, perimeter = facets.Length, facets |> Array.sumBy (fun facet -> (facet.B - facet.A).Length)
        let grain (value: float) = floor (1e7 * value + 0.381)

        [| for i in 0 .. n - 1 do
               for j in i + 2 .. (if i = 0 then n - 2 else n - 1) do
                   let own = cost (i, j)
                   if own < 1.0 then (grain own, -grain((facets[j].A - facets[i].A).Length / perimeter)), (i, j) |]
        |> Array.sort
        |> Seq.map snd
        |> Seq.tryFind (fun cut -> leastAngle facets cut > 0.02 && isClear facets cut)

    /// A short cut across a long and thin polygon: the outline on either side is over √14 times as long.
    /// No lengths in a grid have that ratio, so round-off never decides.
    let neck (facets: Facet[]) : (int * int) option =
        let along = facets |> Array.scan (fun sum facet -> sum + (facet.B - facet.A).Length) 0.0

        best facets (fun (i, j) ->
            let oneWay = along[j] - along[i]
            sqrt 14.0 * (facets[j].A - facets[i].A).Length / min oneWay (Array.last along - oneWay))

    /// A short cut that leaves about half of the outline on either side, and no acute angle.
    let halving (facets: Facet[]) : (int * int) option =
        let along = facets |> Array.scan (fun sum facet -> sum + (facet.B - facet.A).Length) 0.0

        best facets (fun (i, j) ->
            let share, angle = (along[j] - along[i]) / Array.last along, min 0.7 (leastAngle facets (i, j))
            let cut = (facets[j].A - facets[i].A).Length / Array.last along
            if angle > 0.2 then 0.05 * cut / (share * (1.0 - share) * angle) else infinity)

    /// The cut that leaves the widest angles, from a vertex at which the polygon is not convex if it has one.
    let relief (facets: Facet[]) : (int * int) option =
        let isReflex =
            facets
            |> Array.mapi (fun i after ->
                let before = facets[(i + facets.Length - 1) % facets.Length]
                Fan.angle (before.B - before.A) (after.B - after.A) < -1e-6)

        let any = not (Array.contains true isReflex)

        best facets (fun (i, j) ->
            if any || isReflex[i] || isReflex[j] then 1.0 - leastAngle facets (i, j) / Math.PI else infinity)
