namespace Sbfem.Core.Meshes

open Sbfem.Core

/// A smooth piece of an outline, an interface or a crack, between two vertices of a plan.
[<NoEquality; NoComparison>]
type internal PlanEdge =
    {
        Arc: Arc
        From: int
        To: int
        /// The regions on its two sides; 0 is outside the body.
        Left: int
        Right: int
        /// The wall in each layer, if there is one.
        Walls: Wall option[]
        Tolerance: float
    }

/// What is left of shapes that were laid over each other, as seen from above. Edges meet only at vertices.
[<NoEquality; NoComparison>]
type internal Plan =
    {
        Points: Point[]
        Edges: PlanEdge[]
        /// Vertices that are wanted away from all edges.
        Loose: int[]
        Stacking: Stacking
        Notes: Diagnostic list
    }

module internal Plan =
    /// The flat parts of the edges, and the edge of each.
    let index (plan: Plan) : ArcIndex * int[] =
        let parts = plan.Edges |> Array.map (fun edge -> Arc.flatParts edge.Arc)
        ArcIndex(Array.concat parts), parts |> Array.mapi (fun e own -> Array.create own.Length e) |> Array.concat

    let box (plan: Plan) : Box = Contour.box (plan.Edges |> Array.map _.Arc)

    /// Adds vertices: on an edge where one passes within `slack`, and else by themselves.
    let withVertices (slack: float) (wanted: Point[]) (plan: Plan) : Plan =
        let (arcs, edgeOf), points, loose = index plan, ResizeArray plan.Points, ResizeArray<int>()
        let cuts, taken = plan.Edges |> Array.map (fun _ -> ResizeArray<float * int>()), BoxTree.OfPoints wanted

        for i, p in Array.indexed wanted do
            let near, isNew = ResizeArray<float * int * float>(), ref true
            arcs.Near(p, slack, (fun _ -> true), fun part t distance -> near.Add((distance, edgeOf[part], t)))
            taken.Near(p, slack, fun j -> if j < i then isNew.Value <- false)

            for _, e, _ in near do
                if min (points[plan.Edges[e].From] - p).Length (points[plan.Edges[e].To] - p).Length <= 2.0 * slack then
                    isNew.Value <- false

            if isNew.Value && near.Count = 0 then
                loose.Add points.Count
                points.Add p
            elif isNew.Value then
                let _, e, t = Seq.min near
                cuts[e].Add((t, points.Count))
                points.Add(plan.Edges[e].Arc.Curve.At t)

        let pieces (e: int) (edge: PlanEdge) =
            Array.concat [ [| edge.Arc.From, edge.From |]; Array.sort (cuts[e].ToArray()); [| edge.Arc.To, edge.To |] ]
            |> Array.pairwise
            |> Array.map (fun ((s, v), (t, w)) ->
                { edge with Arc = { edge.Arc with From = s; To = t }; From = v; To = w })

        { plan with
            Points = points.ToArray()
            Edges = Array.concat (Array.mapi pieces plan.Edges)
            Loose = loose.ToArray() }
