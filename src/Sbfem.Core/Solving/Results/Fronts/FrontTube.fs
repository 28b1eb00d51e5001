namespace Sbfem.Core.Solving

open System
open System.Collections.Generic
open Sbfem.Core
open Sbfem.Core.Meshes
open Sbfem.Core.Model

/// A vertex in a front's coordinates. `U` is NaN if it has none.
[<Struct; NoEquality; NoComparison>]
type internal TubePoint = { U: float; Radius: float; Angle: float; Ahead: Point }

/// The tetrahedra about a front in which its coordinates are smooth, and the weights with which their vertices advance.
[<Sealed>]
type internal FrontTube(body: TetBody, mesh: TetMesh, sharp: SharpEdges, front: Front) =
    let setup, spots, line, tets, points = body.Setup, body.Spots, front.Line, mesh.Tets, mesh.Points
    let known, locator = Dictionary<int, TubePoint>(), TetLocator mesh

    let rawAt (v: int) : TubePoint =
        if not (known.ContainsKey v) then
            let u = line.Locate points[v]
            let frame = line.Frame(if Double.IsNaN u then 0.0 else u)
            let local = frame.Local(points[v] - frame.At)
            let radius = Double.Hypot(local.X, local.Y)
            let isOn = sharp.Touches[v] && radius < 1e-4 * frame.Speed

            known[v] <-
                { U = u
                  Radius = (if isOn then 0.0 else radius)
                  Angle = atan2 local.Y local.X
                  Ahead = frame.Ahead }

        known[v]

    let isWithin (u: float) : bool = u > -1e-4 && u < float line.Count + 1e-4

    /// 1 on the front, and 0 from a distance of about one of its first edges on.
    let weightOf (v: int) : float =
        let own = rawAt v

        if Double.IsNaN own.U || not (line.IsClosed || isWithin own.U) then
            0.0
        else
            let reach = min (1.3 * line.Spacing own.U) (0.7 / (line.Frame own.U).Spin.Length)
            max 0.0 (1.0 - pown (own.Radius / reach) 2)

    let candidates: int[] =
        let box = line.Box.Grown(3.0 * ([ 0 .. line.Count ] |> List.map (float >> line.Spacing) |> List.max))

        Indices.where points.Length (fun v ->
            box.Contains points[v] && (locator.Around v).Length > 0 && weightOf v > 0.0)

    let near: int[] = candidates |> Array.collect locator.Around |> Array.distinct |> Array.sort

    /// Behind the front a vertex takes the branch of its neighbours, so the angle passes ±π where the crack is curved.
    let angles: Dictionary<int, float> =
        let found, isNear = Dictionary<int, float>(), HashSet near
        let isOff (v: int) = (rawAt v).Radius > 0.0 && not (Double.IsNaN (rawAt v).U)

        let queue =
            Queue(
                near
                |> Array.collect (fun t -> tets[t].Vertices)
                |> Array.filter (fun v -> isOff v && abs (rawAt v).Angle < 2.4 && found.TryAdd(v, (rawAt v).Angle))
            )

        while queue.Count > 0 do
            let v = queue.Dequeue()

            for other in locator.Around v |> Array.filter isNear.Contains |> Array.collect (fun t -> tets[t].Vertices) do
                if
                    isOff other
                    && abs found[v] > 0.3
                    && found.TryAdd(other, found[v] + Math.IEEERemainder((rawAt other).Angle - found[v], Math.Tau))
                then
                    queue.Enqueue other

        found

    let loaded = Sites.allPoints setup.Spots

    /// The parameter and the angle about which a tetrahedron lies; None if the coordinates jump within it.
    let branchOf (t: int) : (float * float) option =
        let tet = tets[t]
        let u = line.Locate(Tet.pointAt tet.Shape TetBasis.middle)

        let own =
            tet.Vertices
            |> Array.filter (fun v -> (rawAt v).Radius > 0.0)
            |> Array.map (fun v -> angles.GetValueOrDefault(v, nan))

        let agrees (v: int) =
            let apart = line.Locate(points[v], u) - (rawAt v).U
            abs (if line.IsClosed then Math.IEEERemainder(apart, float line.Count) else apart) < 1e-3

        // Toward the centre of a bend the axes turn ever faster, which no rule of quadrature follows.
        let isCalm (at: Point) =
            let there = line.Locate(Tet.pointAt tet.Shape at, u)
            not (Double.IsNaN there) && (line.Frame there).Ahead.Dot (line.Frame u).Ahead > 0.6

        if
            own.Length > 0
            && Array.forall agrees tet.Vertices
            && Array.forall isCalm (TetBasis.evenPoints 2)
            && Array.max own - Array.min own < 3.1
            && not (loaded |> Array.exists ((Tet.box tet).Grown setup.Mesh.Slack).Contains)
        then
            Some(u, 0.5 * (Array.max own + Array.min own))
        else
            None

    let branches = dict [ for t in near -> t, branchOf t ]

    /// A vertex may advance along the crack's faces, and along a plane of symmetry that the front meets squarely.
    let mayAdvance (v: int) : bool =
        let isAllowed (tet: Tet) (face: int) =
            let f = tet.Facets[face]

            if f < 0 || tet.Vertices[face] = v || not (setup.Mesh.IsBoundary f || setup.ConditionSetOf f >= 0) then
                true
            else
                let facet = spots.Skin.Facets[spots.SkinFacetAt(f, tet.Cell)]

                front.Surfaces.Contains(spots.SurfaceAt(f, tet.Cell))
                || (facet.IsMirror && abs (facet.Shape.Middle.Normal.Unit.Dot (line.Frame (rawAt v).U).Along) > 0.9995)

        locator.Around v |> Array.forall (fun t -> branches[t].IsSome && List.forall (isAllowed tets[t]) [ 0..3 ])

    let parameterOf (v: int) : float =
        let u, count = (rawAt v).U, float line.Count
        if line.IsClosed then u - count * floor (u / count + 1e-6) else Math.Clamp(u, 0.0, count)

    let onFront = candidates |> Array.filter (fun v -> (rawAt v).Radius = 0.0) |> Array.sortBy parameterOf

    /// The end of a front advances only on a plane of symmetry.
    let isStuck (v: int) : bool =
        not line.IsClosed
        && ((v = onFront[0] && not (fst front.Mirrors)) || (v = Array.last onFront && not (snd front.Mirrors)))

    let advancing = HashSet(candidates |> Array.filter (fun v -> mayAdvance v && not (isStuck v)))

    /// The vertices of the front in order, and their parameters.
    member _.Vertices: int[] = onFront
    member val Parameters: float[] = Array.map parameterOf onFront

    /// The tetrahedra with a vertex that advances.
    member val Tets: int[] = near |> Array.filter (fun t -> Array.exists advancing.Contains tets[t].Vertices)

    member _.Front: Front = front
    member _.Branch(t: int) : float * float = branches[t].Value
    member _.Advances(v: int) : bool = advancing.Contains v
    member _.Ahead(v: int) : Point = known[v].Ahead

    /// The front's edge that starts at one of the `Vertices`, and its length.
    member tube.Edge(j: int) : (int * int) * float =
        let next = if j + 1 < onFront.Length then tube.Parameters[j + 1] else tube.Parameters[0] + float line.Count
        (onFront[j], onFront[(j + 1) % onFront.Length]), line.Distance next - line.Distance tube.Parameters[j]

    member _.EdgeCount: int = onFront.Length - (if line.IsClosed then 0 else 1)

    /// The longest edge that leaves the front in each tetrahedron which keeps one of its inner vertices from advancing.
    member _.Obstacles: (int * int)[] =
        [| for v in onFront |> Array.filter (isStuck >> not) do
               for t in locator.Around v |> Array.filter (fun t -> branches[t].IsNone) do
                   let off = tets[t].Vertices |> Array.filter (fun own -> not ((rawAt own).Radius = 0.0))
                   v, off |> Array.maxBy (fun own -> (points[own] - points[v]).Length) |]

    /// The edges beside the front that go round it by so much that polynomials cannot follow the field.
    member _.WideEdges: (int * int)[] =
        let across (v: int) = known[v].Radius * Point(cos known[v].Angle, sin known[v].Angle)

        [| for t in near |> Array.filter (fun t -> branches[t].IsSome) do
               for ends in TetBasis.edges do
                   let a, b = tets[t].Vertices[ends[0]], tets[t].Vertices[ends[1]]

                   if min known[a].Radius known[b].Radius > 0.0 && QuarterPoints.sweep (across a) (across b) > 1.6 then
                       a, b |]

    /// The shares of a vertex in the hat functions of the front's vertices, by their places in `Vertices`.
    member tube.Hats(v: int) : (int * float)[] =
        let all, u, weight = tube.Parameters, parameterOf v, weightOf v

        let j =
            Math.Clamp(
                Array.FindLastIndex(all, fun own -> own <= u + 1e-9),
                0,
                all.Length - (if line.IsClosed then 1 else 2)
            )

        let next = if j + 1 < all.Length then all[j + 1] else all[0] + float line.Count
        let share = Math.Clamp((u - all[j]) / (next - all[j]), 0.0, 1.0)
        [| j, weight * (1.0 - share); (j + 1) % all.Length, weight * share |]
