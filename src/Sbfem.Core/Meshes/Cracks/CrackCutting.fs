namespace Sbfem.Core.Meshes

open System.Collections.Generic
open Sbfem.Core

/// Cuts tetrahedra along a crack's plane and its outline, and labels the triangles of the crack. Points within `slack`
/// of either count as lying on it. `firstCurve` is the number of the crack's first curve among those of all cracks.
[<Sealed>]
type internal CrackCutting(body: CrackedBody, crack: int, outline: CrackOutline, firstCurve: int, slack: float) =
    let complex, plane = body.Complex, outline.Plane
    let sideOf (height: float) : int = if abs height <= slack then 0 else sign height
    let planeSide (v: int) : int = sideOf (plane.Height(complex.Point v))
    let lengthOf (a: int, b: int) : float = (complex.Point a - complex.Point b).Length

    let edgesOf (simplices: int[][]) : (int * int)[] =
        [| for own in simplices do
               for a, b in Array.allPairs own own do
                   if a < b then a, b |]
        |> Array.distinct

    /// Splits the edges whose ends lie on different sides, where a height is zero.
    let splitAll (height: Point -> float) (curve: int) (edges: (int * int)[]) : unit =
        for a, b in edges |> Array.sortByDescending lengthOf do
            let first, last = complex.Point a, complex.Point b

            if sideOf (height first) * sideOf (height last) < 0 then
                let share = Roots.between (fun share -> height (first + share * (last - first))) 0.0 1.0
                let at = first + share * (last - first)

                // The side of a curve can also change by a jump, far from it.
                if abs (height at) < 1e-3 * lengthOf (a, b) then
                    body.Split(a, b, { body.GuideOf(a, b) with Crack = crack; Curve = curve }, at) |> ignore

    let inPlane () : int[][] =
        [| for t in complex.Living() do
               let own = complex.Vertices t |> Array.filter (planeSide >> (=) 0)
               if own.Length = 3 then Array.sort own |]
        |> Array.distinctBy Soup.keyOf

    let distanceTo (curve: CrackCurve) (point: Point) : float = ((curve.Nearest point).At - point).Length

    let cutAlong (number: int) (curve: CrackCurve) : unit =
        let isNear (face: int[]) =
            let box = Box.Around(Array.map complex.Point face)
            distanceTo curve box.Middle < 0.6 * box.Diameter

        splitAll
            (fun at -> (curve.Tangent at).Height at)
            (firstCurve + number)
            (edgesOf (Array.filter isNear (inPlane ())))

    /// The triangles of the crack, and the curve that each edge lies on or -1.
    let classify (triangles: int[][]) : int[][] * (int * int -> int) =
        let curvesAt =
            dict
                [ for v in Array.distinct (Array.concat triangles) ->
                      v,
                      Indices.where outline.Curves.Length (fun c ->
                          distanceTo outline.Curves[c] (complex.Point v) < 3.0 * slack) ]

        let curveOf (a: int, b: int) =
            curvesAt[a] |> Array.tryFind (fun c -> Array.contains c curvesAt[b]) |> Option.defaultValue -1

        let sets, firstAt = UnionFind triangles.Length, Dictionary<int64, int>()

        for i, face in Array.indexed triangles do
            for a, b in Soup.edges face do
                if curveOf (a, b) < 0 && not (firstAt.TryAdd(Soup.edgeKey a b, i)) then
                    sets.Union(i, firstAt[Soup.edgeKey a b])

        let middleOf (face: int[]) = Polygons.mean (Array.map complex.Point face)
        let areaOf (face: int[]) = (Polygons.areaVector (Array.map complex.Point face)).Length

        // A corner off the curve tells the side even where the middle lies between the curve and its chord.
        let isBehind (face: int[]) =
            Soup.edges face
            |> Array.tryFind (fun edge -> curveOf edge >= 0)
            |> Option.map (fun (a, b) ->
                let c, third = curveOf (a, b), Array.sum face - a - b
                let tangent = outline.Curves[c].Tangent(0.5 * (complex.Point a + complex.Point b))
                let chord = (complex.Point b - complex.Point a).Cross plane.Normal
                chord.Dot tangent.Normal * chord.Dot(complex.Point third - complex.Point a) < 0.0)

        let isCrack (part: int[][]) =
            let bySize = Array.sortByDescending areaOf part
            let offCurves = bySize |> Array.filter (Array.exists (fun v -> curvesAt[v].Length = 0))

            match Array.tryPick isBehind offCurves with
            | Some vote when outline.Grown.Diameter < infinity -> vote
            | _ -> outline.Covers(middleOf bySize[0])

        Array.indexed triangles
        |> Array.groupBy (fst >> sets.Find)
        |> Array.map (snd >> Array.map snd)
        |> Array.filter isCrack
        |> Array.concat,
        curveOf

    /// Whether the crack may reach into a box.
    static member Meets(outline: CrackOutline, box: Box) : bool =
        let radius, foot = 0.5 * box.Diameter, box.Middle - outline.Plane.Height box.Middle * outline.Plane.Normal

        abs (outline.Plane.Height box.Middle) <= radius
        && (outline.Grown.Meets box
            || outline.Curves |> Array.exists (fun curve -> ((curve.Nearest foot).At - foot).Length < 1.1 * radius)
            || outline.Covers foot)

    /// Gives the crack's edges that end it within the body, each with whether it lies on a curve, as it should.
    member _.Run() : (int * int * bool)[] =
        let isCut (own: int[]) =
            Array.exists (planeSide >> (=) 1) own
            && Array.exists (planeSide >> (=) -1) own
            && CrackCutting.Meets(outline, Box.Around(Array.map complex.Point own))

        splitAll plane.Height -1 (complex.Living() |> Array.map complex.Vertices |> Array.filter isCut |> edgesOf)
        Array.iteri cutAlong outline.Curves
        let triangles = inPlane ()
        let faces, curveOf = classify triangles

        for face in faces do
            if
                face
                |> Array.exists (fun v ->
                    complex.Faces [| v |] |> Array.exists (fun (_, own) -> own.Crack >= 0 && own.Crack <> crack))
            then
                Code.InvalidShape.At(outline.Title).Fail
                    $"It meets an earlier crack near {(complex.Point face[0]).Show 3}, and K has no meaning where two fronts meet. Move them apart, or give both as one polygon."

            complex.SetLabel(
                face,
                { Facet = complex.Label face |> Option.fold (fun _ own -> own.Facet) -1; Crack = crack }
            )

        let uses (all: int[][]) =
            all |> Array.collect Soup.edges |> Array.countBy (fun (a, b) -> Soup.edgeKey a b) |> dict

        let inCrack, inSection = uses faces, uses triangles

        [| for a, b in edgesOf faces do
               body.Renew(a, b)

               let isOnSurface =
                   complex.Link [| a; b |] |> Array.exists (fun v -> (complex.Shell [| a; b; v |]).Length = 1)

               if inCrack[Soup.edgeKey a b] = 1 && (inSection[Soup.edgeKey a b] > 1 || not isOnSurface) then
                   if curveOf (a, b) >= 0 then complex.SetLine(a, b, firstCurve + curveOf (a, b))
                   a, b, curveOf (a, b) >= 0 |]
