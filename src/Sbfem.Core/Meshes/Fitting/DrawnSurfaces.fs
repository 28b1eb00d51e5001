namespace Sbfem.Core.Meshes

open Sbfem.Core

/// Bends the flat facets of a solid onto the surfaces that they draw; see `DrawnCurves`.
module internal DrawnSurfaces =
    [<Literal>]
    let private Degree = 6

    /// Where a curved surface runs into a plane along a tangent, or a crack's two faces meet, their crossing is ill
    /// defined. So such edges follow the line of their own vertices. Gives the middle's offset from each edge.
    let private tangentBulges (mesh: Mesh) (edges: (int * int)[]) : Point[] =
        let others = edges |> Array.collect (fun (a, b) -> [| a, b; b, a |]) |> Array.groupBy fst |> dict

        let curvature (v: int) =
            match others[v] |> Array.map (fun (_, w) -> mesh.Points[w] - mesh.Points[v]) with
            | [| p; q |] when p.Unit.Dot q.Unit < -0.85 -> Some((p.Unit + q.Unit) / (0.5 * (p.Length + q.Length)))
            | _ -> None

        edges
        |> Array.map (fun (a, b) ->
            let chord = mesh.Points[b] - mesh.Points[a]

            let bend =
                match List.choose curvature [ a; b ] |> List.sortBy _.Length with
                | [] -> Point.Zero
                | [ less; more ] when more.Length < 3.0 * less.Length -> 0.5 * (less + more)
                | bends -> bends.Head

            -0.125 * chord.Dot chord * (bend - bend.Dot chord.Unit * chord.Unit))

    let private curves (work: Work) (mesh: Mesh) (facets: int[]) (drawn: DrawnFacets) : (int[] * Point[])[] =
        let isCurved (i: int) = drawn.Surfaces[i].IsSome
        let fronts = Set drawn.Fronts

        let surfacesOf (own: int[]) =
            own
            |> Array.map (fun i ->
                drawn.Surfaces[i] |> Option.fold (fun _ -> fst) (Quadric.planeOf (mesh.Facet facets[i]) :> ISurface))

        let tangent, crossing =
            drawn.Edges
            |> Seq.filter (fun (ends, own) -> Array.exists (Array.exists isCurved) own && not (fronts.Contains ends))
            |> Array.ofSeq
            |> Array.partition (
                snd >> Array.exists (fun own -> Array.exists isCurved own && not (Array.forall isCurved own))
            )

        let ofEdge ((a: int, b: int), surfaces: int[][]) =
            let project =
                match surfaces |> Array.sortBy (Array.head >> isCurved >> not) |> Array.map surfacesOf with
                | [| only |] -> Surface.project only
                | several -> Surface.projectOnBoth several[0] several[1]

            let chord = mesh.Points[b] - mesh.Points[a]

            let offset (_: int) (at: Point) =
                let start = mesh.Points[a] + at.X * chord
                project start - start

            [| a; b |], Bulges.through Spacing.Lobatto 2 Degree (1e-6 * chord.Length) offset

        let ofFace (i: int) =
            let facet, surface = mesh.Facet facets[i], surfacesOf [| i |]
            let bulges = Facet.fit facet.Corners Degree (fun at -> Surface.project surface (facet.Frame(at.X, at.Y).At))
            mesh.Loops.Copy facets[i], Bulges.ofFace facet.Corners bulges

        let alongLines (lines: (int * int)[]) =
            Array.map2 (fun (a, b) bulge -> [| a; b |], [| bulge |]) lines (tangentBulges mesh lines)

        let faces = Indices.where facets.Length isCurved

        Array.concat
            [ Bulk.init work crossing.Length (fun i -> ofEdge crossing[i])
              Bulk.init work faces.Length (fun i -> ofFace faces[i])
              alongLines (Array.map fst tangent)
              alongLines drawn.Fronts ]
        |> Array.filter (fun (vertices, bulges) ->
            let width = (Box.Around(Array.map (Array.get mesh.Points) vertices)).Diameter
            Bulges.bound bulges > 1e-7 * width && Bulges.bound bulges < 0.2 * width)

    /// The mesh with the facets that it has bent, and the relative error that their shape may cause. None if none draws a curve.
    let restore (work: Work) (mesh: Mesh) (facets: int[]) : (Mesh * int[] * float) option =
        let drawn = DrawnFacets(work, mesh, facets)

        let bentFronts =
            Array.zip drawn.Fronts (tangentBulges mesh drawn.Fronts)
            |> Array.filter (fun ((a, b), bulge) -> bulge.Length > 1e-4 * (mesh.Points[b] - mesh.Points[a]).Length)
            |> Array.map fst
            |> Set

        let isBent (i: int) =
            drawn.Surfaces[i].IsSome
            || (not bentFronts.IsEmpty
                && Soup.edges (mesh.Loops.Copy facets[i])
                   |> Array.exists (fun (a, b) -> bentFronts.Contains(min a b, max a b)))

        match Indices.where facets.Length isBent with
        | [||] -> None
        | bent ->
            let misfit =
                bent |> Array.averageBy (fun i -> drawn.Surfaces[i] |> Option.fold (fun _ own -> 0.1 * snd own) 0.0)

            Outcome.attempt (fun () ->
                Isoparametric.rebuilt work mesh { Soup.ofMesh mesh with Curves = curves work mesh facets drawn })
            |> Result.toOption
            |> Option.map (fun curved -> curved, Array.map (Array.get facets) bent, misfit)
