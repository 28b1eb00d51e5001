namespace Sbfem.Core.Solving

open System
open Sbfem.Core
open Sbfem.Core.Meshes
open Sbfem.Core.Model

/// A vertex in 2D, or an edge in 3D, at which the solution may behave like r^Exponent.
[<NoEquality; NoComparison>]
type internal Ridge = { Ends: int * int; Exponent: float }

/// Finds where refinement may have to be graded. The exponents are those of a wedge for Laplace's equation, or rough
/// values; a wrong one costs steps or unknowns, and never accuracy.
module internal Ridges =
    /// The body's angle between two of its boundary facets.
    let private angleAt (mesh: Mesh) (a: int, b: int) (f: int) (g: int) : float =
        let frameAt (facet: int) =
            let loop, shape = mesh.Loops.Copy facet, mesh.Facet facet
            let reference = Facet.referenceCorners loop.Length
            let at = 0.5 * (reference[Array.IndexOf(loop, a)] + reference[Array.IndexOf(loop, b)])
            let frame, inward = shape.Frame(at.X, at.Y), Polygons.mean reference - at
            mesh.Sense(facet, mesh.CellAt facet) * frame.Normal.Unit, inward.X * frame.S + inward.Y * frame.T

        let (normal, _), (other, away) = frameAt f, frameAt g
        let turn = atan2 (normal.Cross other).Length (normal.Dot other)
        if turn > 3.14 || normal.Dot away > 0.0 then Math.PI + turn else Math.PI - turn

    let private exponentOf (setup: Setup) (ends: int * int) (facets: int[]) : float =
        let mesh, isElastic = setup.Mesh, setup.Physics.IsElastic

        let held (f: int) =
            setup.Conditions f |> Array.mapi (fun c condition -> condition.IsFixed || (condition.IsSliding && c = 0))

        let normal (f: int) = mesh.Facet(f).Middle.Normal.Unit

        match facets with
        | _ when facets |> Array.exists (fun f -> setup.Condition(f, 0).IsUnbounded) -> infinity
        // A surface that meets the axis at a slant has the tip of a cone there.
        | _ when setup.IsOnAxis mesh.Points[fst ends] ->
            if
                facets
                |> Array.forall (fun f -> let way = (Fan.heading mesh (fst ends) f).Unit in abs (way.X * way.Y) < 0.01)
            then
                infinity
            else
                0.95
        | [| f; g |] when mesh.IsBoundary f && mesh.IsBoundary g ->
            let angle, isSame = angleAt mesh ends f g, setup.ConditionSetOf f = setup.ConditionSetOf g
            let isClampedBesideFree = Array.forall2 (<>) (held f) (held g) && (Array.distinct (held f)).Length = 1

            // One sliding support holds a component where it is level, and ties unknowns elsewhere.
            let isOneSupport =
                [ f; g ] |> List.exists (fun own -> setup.Condition(own, 0).IsSliding)
                && List.max [ for c in 0 .. mesh.Dim - 1 -> setup.EntryAt(f, c) ] =
                    List.max [ for c in 0 .. mesh.Dim - 1 -> setup.EntryAt(g, c) ]

            if (isSame || isOneSupport) && abs (angle - Math.PI) < (if isOneSupport then 0.3 else 0.01) then
                infinity
            elif held f = held g then
                Math.PI / angle * (if isElastic && angle > 1.1 * Math.PI then 0.85 else 1.0)
            elif isClampedBesideFree && isElastic then
                min (0.5 * Math.PI / angle) 0.55 + 0.3 * max 0.0 (2.0 - angle)
            else
                0.5 * Math.PI / angle
        | [| f; g |] when abs ((normal f).Dot(normal g)) > 0.85 && setup.ConditionSetOf f = setup.ConditionSetOf g ->
            infinity
        // It goes on beyond a periodic side.
        | [| f |] when setup.HasSeams && (mesh.IsBoundary f || setup.ConditionSetOf f < 0) -> infinity
        | [| _ |] -> 0.5
        | _ -> 0.95

    /// Those of some facets with an exponent below 2.5. Where the prescribed value jumps, it is 0.
    let among (setup: Setup) (jumps: Jump[]) (facets: int[]) : Ridge[] =
        let mesh, jumping = setup.Mesh, Collections.Generic.HashSet(jumps |> Array.map _.Vertex)

        let isInterface (a: int) (b: int) =
            if setup.Materials.IsGraded[a] && setup.Materials.IsGraded[b] then
                setup.Materials.Entries a <> setup.Materials.Entries b
            else
                not (setup.Materials.Alike(a, b))

        let isSurface (f: int) =
            not (setup.IsPeriodic f)
            && (mesh.IsBoundary f || setup.ConditionSetOf f >= 0 || isInterface mesh.Sides[2 * f] mesh.Sides[2 * f + 1])

        [| for group in Patch.byRidge mesh (Array.filter isSurface facets) do
               let facets = Array.ofSeq group
               let a, b = Patch.ridges mesh facets[0] |> Array.find (fun (a, b) -> Hash.pair a b = group.Key)
               let exponent = if jumping.Contains a && jumping.Contains b then 0.0 else exponentOf setup (a, b) facets
               if exponent < 2.5 then { Ends = a, b; Exponent = exponent } |]

    let find (setup: Setup) (jumps: Jump[]) : Ridge[] = among setup jumps [| 0 .. setup.Mesh.FacetCount - 1 |]

    /// For each cell, the ridges that have an end at one of its vertices.
    let byCell (mesh: Mesh) (ridges: Ridge[]) : int -> Ridge[] =
        let ends = ridges |> Array.collect (fun ridge -> [| fst ridge.Ends; snd ridge.Ends |])
        let at = Lists.GroupBy(ends, mesh.PointCount)

        fun cell ->
            [| for v in mesh.CornersOf cell do
                   if at.Length v > 0 then yield! at.Copy v |]
            |> Array.distinctBy (fun i -> i / 2)
            |> Array.map (fun i -> ridges[i / 2])
