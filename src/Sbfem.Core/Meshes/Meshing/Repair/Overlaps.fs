namespace Sbfem.Core.Meshes

open System
open Sbfem.Core

/// A boundary facet that lies against another without being joined to it.
[<NoEquality; NoComparison>]
type internal Touch =
    {
        At: Point
        /// Negative where they reach into each other.
        Gap: float
        /// Whether they stand for a curve, on which the two sides have different nodes.
        IsCurve: bool
        /// Within this box, that is all the overlap there is.
        SingularBall: Box
    }

/// Finds where the parts of a finished mesh touch or overlap. Only the boundary is searched.
[<Sealed>]
type internal Overlaps(work: Work, mesh: Mesh) =
    let boundary = Bulk.where work mesh.FacetCount mesh.IsBoundary
    let facets = Bulk.init work boundary.Length (fun i -> mesh.OutwardFacet(boundary[i], mesh.CellAt boundary[i]))
    let normals = Bulk.init work facets.Length (fun i -> facets[i].Middle.Normal.Unit)
    let sizeOf (i: int) : float = (Facet.box facets[i]).Diameter
    let bulgeOf (i: int) : float = facets[i].Bulges |> Array.fold (fun most bulge -> max most bulge.Length) 0.0
    let slackOf (i: int) : float = min (1e-3 * sizeOf i) (2e-5 * mesh.Extent.Diameter) + 4.0 * mesh.Extent.Noise
    let boxes = Bulk.init work facets.Length (fun i -> (Facet.box facets[i]).Grown(slackOf i))
    let tree = BoxTree boxes
    let cells = lazy (BoxTree(Array.init mesh.CellCount (Location.cellBox mesh)))

    /// How far a straight facet may lie off the curve that it and its neighbours draw: twice the sagitta.
    let sagOf (i: int) : float =
        let own, bend = mesh.Loops.Copy boundary[i], ref 0.0

        tree.Visit(
            boxes[i],
            fun j ->
                let angle = acos (Math.Clamp(normals[i].Dot normals[j], -1.0, 1.0))

                if
                    angle > 5e-3
                    && angle < 1.07
                    && mesh.Loops.Copy boundary[j] |> Array.exists (fun v -> Array.contains v own)
                then
                    bend.Value <- max bend.Value angle
        )

        if facets[i].IsCurved then 0.1 * bulgeOf i else 0.25 * bend.Value * sizeOf i

    /// A cell other than `own` with the point well inside.
    let otherCellAt (own: int) (at: Point) : int option =
        let found = ref None

        cells.Value.Near(
            at,
            0.0,
            fun other ->
                let place, miss = Location.inSectors mesh (mesh.FacetsOf.Copy other) mesh.Centres[other] at
                if other <> own && miss <= 1e-9 && place.Xi < 1.0 - 1e-6 then found.Value <- Some other
        )

        found.Value

    /// Whether facet i lies against facet j. If it lies behind it, they may be the two sides of a thin wall instead.
    let touch (i: int) (j: int) : Touch option =
        let reference = Facet.referenceCorners facets[i].Corners
        let middle, size, sag = Polygons.mean reference, sizeOf j, lazy (sagOf j)

        Array.append [| middle |] (reference |> Array.map (fun corner -> 0.8 * corner + 0.2 * middle))
        |> Array.tryPick (fun eta ->
            let at = facets[i].Frame(eta.X, eta.Y).At
            let eye = at - size * normals[j]
            let hit = Facet.pierce (facets[j].Moved(eye, 1.0)) (at - eye)
            let gap = (1.0 - 1.0 / hit.Z) * size

            if
                Facet.overshoot facets[j].Corners hit < -1e-3
                && gap <= slackOf j + 0.02 * bulgeOf j
                && -gap <= slackOf j + sag.Value
                && (-gap <= slackOf j || (otherCellAt (mesh.CellAt boundary[i]) at).IsSome)
            then
                Some
                    { At = at
                      Gap = gap
                      IsCurve = facets[j].IsCurved || -gap > slackOf j
                      SingularBall = boxes[j].Grown sag.Value }
            else
                None)

    let coincides (i: int) (j: int) : bool =
        (facets[i].Middle.At - facets[j].Middle.At).Length <= 1e-3 * slackOf i + 4.0 * mesh.Extent.Noise

    /// Whether another facet lies exactly on facet i and faces the same way.
    let hasCopy (i: int) : bool =
        let found, middle = ref false, facets[i].Middle.At

        tree.Near(
            middle,
            0.0,
            fun j -> if j <> i && normals[i].Dot normals[j] > 0.999 && coincides i j then found.Value <- true
        )

        found.Value

    let touchOf (i: int) : Touch option =
        let facing = ResizeArray<int>()

        tree.Visit(
            boxes[i],
            fun j ->
                if normals[i].Dot normals[j] < -0.7 && mesh.CellAt boundary[i] <> mesh.CellAt boundary[j] then
                    facing.Add j
        )

        if facing.Count = 0 || facing.Exists(coincides i) then None else Seq.tryPick (touch i) facing

    /// 1 or -1 if the ray from the origin along `ray` leaves or enters the body through the straight facet, else 0.
    let crossing (facet: Facet) (ray: Point) : int =
        let ofTriangle (a: Point) (b: Point) (c: Point) =
            let u, v, w = ray.Dot(a.Cross b), ray.Dot(b.Cross c), ray.Dot(c.Cross a)
            if u * v > 0.0 && v * w > 0.0 && u * a.Dot(b.Cross c) > 0.0 then sign u else 0

        match facet.Corners with
        | 2 ->
            let u, v = facet.A.Cross(ray).Z, ray.Cross(facet.B).Z
            if u * v > 0.0 && u * facet.A.Cross(facet.B).Z > 0.0 then sign u else 0
        | 3 -> ofTriangle facet.A facet.B facet.C
        | _ -> ofTriangle facet.A facet.B facet.C + ofTriangle facet.A facet.C facet.D

    /// Another cell that holds a point just behind facet i. A ray out through the facet must then leave the body once
    /// more than it enters, which is far cheaper to see.
    let intruder (i: int) (eta: Point) : (int * int * Point) option =
        let own, normal = mesh.CellAt boundary[i], normals[i]
        let at = 0.99 * facets[i].Frame(eta.X, eta.Y).At + 0.01 * mesh.Centres[own]
        let axis = [| 0..2 |] |> Array.maxBy (fun axis -> abs normal[axis])

        let ray, exits = Math.CopySign(2.0 * mesh.Extent.Diameter, normal[axis]) * Point.Axis axis, ref 0

        tree.Visit(
            Box.Empty.With(at).With(at + ray),
            fun j -> if j <> i then exits.Value <- exits.Value + crossing (facets[j].Moved(at, 1.0)) ray
        )

        if exits.Value > 0 then otherCellAt own at |> Option.map (fun other -> own, other, at) else None

    /// Points of a reference facet that lie on no line of a regular mesh: more of them where there are few facets.
    let samples (corners: int) : Point[] =
        let count = Math.Clamp(4000 / facets.Length, 1, 12)

        Array.init count (fun n ->
            let s, t = (float n + 0.4142) / float count, (0.7321 + 0.618034 * float n) % 1.0
            Point(s * (if corners = 3 then 1.0 - t else 1.0), (if corners = 2 then 0.0 else t)))

    member val Touches: Touch[] = Bulk.map work [| 0 .. facets.Length - 1 |] touchOf |> Array.choose id

    /// Refuses cells that overlap by more than two meshes of one curve would. An exact copy of a whole body, as when a
    /// part is placed twice, is a body of its own with the same answer, and gives a warning.
    member overlaps.RequireNone() : Diagnostic list =
        let singularBalls, places = BoxTree(overlaps.Touches |> Array.map _.SingularBall), Array.init 5 samples

        let isReal (_, _, at: Point) =
            let excused = ref false
            if overlaps.Touches.Length > 0 then singularBalls.Near(at, 0.0, fun _ -> excused.Value <- true)
            not excused.Value

        let search (i: int) =
            places[facets[i].Corners]
            |> Array.tryPick (intruder i >> Option.filter isReal)
            |> Option.map (fun found -> hasCopy i, found)

        let copies, others = Bulk.map work [| 0 .. facets.Length - 1 |] search |> Array.choose id |> Array.partition fst

        match Array.tryHead others with
        | Some(_, (own, other, at)) ->
            Code.OverlappingCells.Fail
                $"Parts of the mesh overlap: {at.Show mesh.Dim} lies both in {mesh.Describe own} and in {mesh.Describe other}. Make them one body with shared faces, or move them apart."
        | None ->
            [ if copies.Length > 0 then
                  let _, (_, _, at) = copies[0]

                  Code.DoubtfulFile.Warn
                      $"A body and its exact copy overlap, as at {at.Show mesh.Dim}. They are solved as separate bodies, so every total counts both. Remove one, or move it." ]

    /// Warns of parts that touch and are not joined, unless `merge` says that the user knows, or `isKnown` that
    /// another warning does.
    member overlaps.Warnings(merge: bool option, isKnown: bool) : Diagnostic list =
        let onCurve, flat = overlaps.Touches |> Array.partition _.IsCurve
        let intrudes = onCurve |> Array.exists (fun touch -> touch.Gap < -2e-5 * mesh.Extent.Diameter)

        if onCurve.Length > 0 && (merge <> Some false || intrudes) then
            [ Code.UnmatchedNodes.Warn
                  $"Parts of the mesh touch along a curve, as at {onCurve[0].At.Show mesh.Dim}, but have different nodes on it. They are not joined, so nothing passes between them. To join them, mesh them together." ]
        elif flat.Length > 0 && merge <> Some false && not isKnown then
            let widest = flat |> Array.maxBy (_.Gap >> abs)

            let mend =
                if merge.IsNone then
                    "Merge the mesh's points to join them, or load the mesh with merging off to confirm."
                else
                    "They match too poorly to be merged: write the file with more digits, or mesh them together."

            [ (if merge.IsNone then Code.NotJoined else Code.UnmatchedNodes).Warn
                  $"Faces that nearly touch are left apart, as at {widest.At.Show mesh.Dim}, where the gap is {Show.rough (abs widest.Gap)}. {mend}" ]
        else
            []
