namespace Sbfem.Core.Solving

open System
open Sbfem.Core
open Sbfem.Core.Meshes
open Sbfem.Core.Elements
open Sbfem.Core.Model

/// An open cell takes its sources, and the data on its side faces, as polynomials along the rays. This judges
/// whether they follow the fields as well as separate cells would.
module internal RayData =
    /// The degree of those polynomials. A companion's is higher, so that comparing with it shows what they miss.
    let degree (setup: Setup) : int = max (10 + 2 * max 0 setup.OrdersAbove) (setup.Order + 1)

    let private checks: float[] = (Gauss.legendre 47).At
    let private weights = Memo<Point[][]>()

    let private along (setup: Setup) (field: Field) (centre: Point) (radii: float[]) (target: Point) : float[] =
        Field.uncheckedValues field setup.Mesh.Slack (radii |> Array.map (fun xi -> centre + xi * (target - centre)))

    /// The field's greatest magnitude on the rays to some points.
    let size (setup: Setup) (field: Field) (centre: Point) (targets: Point[]) : float =
        targets
        |> Array.collect (along setup field centre (Gauss.legendre 6).At)
        |> Array.fold (fun most value -> if Double.IsFinite value then max most (abs value) else most) 0.0

    /// Whether a polynomial follows a field of this size along the ray to `target`.
    let follows (setup: Setup) (field: Field) (size: float) (centre: Point) (target: Point) : bool =
        let order = setup.Order
        let nodes, tolerance = (Gauss.legendre (degree setup + 1)).At, pown 0.1 (min 11 (3 + order))
        let known = along setup field centre nodes target

        let miss (lagrange: Point[]) (exact: float) =
            Array.fold2 (fun sum (l: Point) v -> sum + l.X * v) -exact lagrange known

        Array.forall2
            (fun lagrange exact -> abs (miss lagrange exact) <= size * tolerance)
            (weights.Get(nodes.Length, fun () -> checks |> Array.map (Quadrature.lagrange nodes)))
            (along setup field centre checks target)

    /// The same for the data on a side face, which must also have no peak that the samples step over.
    let followsOnSide (setup: Setup) (field: Field) (size: float) (centre: Point) (target: Point) : bool =
        follows setup field size centre target
        && Cubature.panels
            (Cubature.segment centre target)
            (Cubature.ofField field setup.Mesh.Slack size)
            12
            1e-10
            (1, 200)
           |> Array.forall (fun panel -> panel.Size > 1e-4 || panel.Peak <= 1e-6 * size)

    let private rimOf (mesh: Mesh) (patch: Patch) : Point[] =
        patch.Facets |> Array.map (fun f -> mesh.Facet(f).Middle.At)

    let isSideResolved (setup: Setup) (patch: Patch) (side: Side) : bool =
        let mesh, step = setup.Mesh, setup.Inward side.Facet
        let target = mesh.Points[mesh.Loops.Span(patch.Facets[side.Sector])[side.Ridge]]

        setup.Conditions side.Facet
        |> Seq.collect _.VaryingFields
        |> Seq.forall (fun field ->
            let largest = size setup field patch.Centre (Array.append [| target |] (rimOf mesh patch))
            followsOnSide setup field largest (patch.Centre + step) (target + step))

    let isResolved (setup: Setup) (patch: Patch) : bool =
        let materials, rim = setup.Materials, rimOf setup.Mesh patch

        let sourceFollows (entry: int, sectors: int[]) =
            (if entry < 0 then [||] else materials.Sources[entry])
            |> Array.filter (Field.constant >> Option.isNone)
            |> Array.forall (fun field ->
                let largest = size setup field patch.Centre rim
                sectors |> Array.forall (fun s -> follows setup field largest patch.Centre rim[s]))

        let heatFollows (s: int) =
            LocalMaterial.thermalFields setup patch.Behind[s]
            |> List.forall (fun field ->
                (Field.constant field).IsSome
                || follows setup field (size setup field patch.Centre [| rim[s]; rim[0] |]) patch.Centre rim[s])

        Array.forall heatFollows [| 0 .. rim.Length - 1 |]
        && Array.groupBy (fun s -> materials.SourceOf[patch.Behind[s]]) [| 0 .. rim.Length - 1 |]
           |> Array.forall sourceFollows
        && Array.forall (isSideResolved setup patch) patch.Sides
