namespace Sbfem.Core.Solving

open System
open Sbfem.Core
open Sbfem.Core.Model

/// A place where a prescribed value jumps, so that the exact flux there is infinite.
[<NoEquality; NoComparison>]
type internal Jump =
    {
        At: Point
        /// The vertex of the mesh there, or -1 within a facet.
        Vertex: int
        /// -1 for a load or a reaction at a point.
        Entry: int
        Values: float * float
    }

/// Tells jumps in prescribed values from steep but continuous data: a jump does not shrink as one comes closer.
module internal Jumps =
    /// One entry's data for one component, on the ways from the middle of each facet to its corners.
    [<NoEquality; NoComparison>]
    type private Approach =
        {
            Entry: int
            Field: Field
            Vertices: int[]
            Middles: Point[]
            Corners: Point[]
            AtMiddles: float[]
            /// The data at 1e-5, and at 1e-9, of the way back from each corner.
            Near: float[]
            Nearest: float[]
            Size: float
        }

    let private largest (values: float[]) : float =
        values |> Array.fold (fun most value -> if Double.IsFinite value then max most (abs value) else most) 0.0

    let private approach (setup: Setup) (c: int) (entry: int, facets: int[]) : Approach =
        let mesh, field = setup.Mesh, setup.HeldField(facets[0], c)
        let values = Field.uncheckedValues field mesh.Slack
        let vertices = facets |> Array.collect mesh.Loops.Copy
        let owners = facets |> Array.collect (fun f -> Array.create (mesh.Loops.Length f) f)
        let middles = owners |> Array.map (fun f -> mesh.Facet(f).Middle.At + setup.Inward f)
        let corners = Array.map2 (fun f v -> mesh.Points[v] + setup.Inward f) owners vertices

        let back (share: float) =
            Array.map2 (fun (corner: Point) middle -> corner + share * (middle - corner)) corners middles

        let atMiddles = values middles

        { Entry = entry
          Field = field
          Vertices = vertices
          Middles = middles
          Corners = back 1e-9
          AtMiddles = atMiddles
          Near = values (back 1e-5)
          Nearest = values (back 1e-9)
          // Data that is zero but for round-off on the facets shows its size beside them.
          Size = max (largest atMiddles) (largest (values (facets |> Array.map (fun f -> mesh.Centres[mesh.CellAt f])))) }

    let private atVertices (mesh: Mesh) (approaches: Approach[]) (least: float) : Jump[] =
        let first = LongMap 64

        [| for own in 0 .. approaches.Length - 1 do
               let a = approaches[own]

               for i in 0 .. a.Vertices.Length - 1 do
                   let key = first.GetOrAdd(int64 a.Vertices[i], Checked.(+) (Checked.(*) i approaches.Length) own)
                   let b, j = approaches[key % approaches.Length], key / approaches.Length
                   let gap = abs (a.Nearest[i] - b.Nearest[j])

                   if gap > least && gap > 0.9 * abs (a.Near[i] - b.Near[j]) then
                       { At = mesh.Points[a.Vertices[i]]
                         Vertex = a.Vertices[i]
                         Entry = max a.Entry b.Entry
                         Values = b.Nearest[j], a.Nearest[i] } |]

    /// Halves each way toward the side with the greater change, for as long as that change stays above `least`.
    let private withinFacets (mesh: Mesh) (a: Approach) (least: float) : Jump[] =
        let isSteep (_, low: float, _, high: float, _) = abs (high - low) > least

        let halve (step: int) (ways: (Point * float * Point * float * float)[]) =
            let middles = ways |> Array.map (fun (p, _, q, _, _) -> 0.5 * (p + q))

            Field.uncheckedValues a.Field mesh.Slack middles
            |> Array.mapi (fun i value ->
                let p, low, q, high, earlier = ways[i]
                let gap = if step = 20 then abs (high - low) else earlier

                if abs (value - low) > abs (high - value) then
                    p, low, middles[i], value, gap
                else
                    middles[i], value, q, high, gap)
            |> Array.filter isSteep

        let ways = Array.init a.Vertices.Length (fun i -> a.Middles[i], a.AtMiddles[i], a.Corners[i], a.Nearest[i], 0.0)

        [| for p, low, _, high, earlier in
               List.fold (fun left step -> halve step left) (Array.filter isSteep ways) [ 1..30 ] do
               if abs (high - low) > 0.9 * earlier then
                   { At = p; Vertex = -1; Entry = a.Entry; Values = low, high } |]

    let private ofComponent (setup: Setup) (c: int) : Jump[] =
        let groups = setup.HeldFacets c |> Array.groupBy (fun f -> setup.EntryAt(f, c))

        let whole = setup.Mesh.Whole

        match
            Array.distinct (
                whole.Concat [| for _, facets in groups -> Field.constant (setup.HeldField(facets[0], c)) |]
            )
        with
        | [||]
        | [| Some _ |] -> [||]
        | _ ->
            let approaches = Array.map (approach setup c) groups
            let noise = 1e-7 * whole.Max(approaches |> Array.fold (fun most a -> max most a.Size) 0.0)

            let all =
                approaches
                |> Array.collect (fun a -> Array.append a.AtMiddles a.Nearest)
                |> Array.filter Double.IsFinite

            let range = max 0.0 (whole.Max(Array.fold max -infinity all) - whole.Min(Array.fold min infinity all))

            Array.append
                (atVertices setup.Mesh approaches (noise + 1e-5 * range))
                (approaches |> Array.collect (fun a -> withinFacets setup.Mesh a (noise + 1e-3 * range)))

    let find (setup: Setup) : Jump[] = Array.init setup.Components (ofComponent setup) |> Array.concat

    let warnings (setup: Setup) (jumps: Jump[]) : Diagnostic list =
        let what, flow = setup.Physics.Words.Value, setup.Physics.Words.Flux

        [ for entry, own in Array.groupBy (fun (jump: Jump) -> jump.Entry) jumps ->
              let before, after = own[0].Values

              Code.ValueJumps.At(setup.NameOf entry).Warn
                  $"The prescribed {what} jumps by {Show.rough (abs (after - before))} at {own[0].At.Show setup.Mesh.Dim}. The exact {flow} and energy are infinite there, so the computed ones grow as the mesh is refined. If you need them, spread the change over some length, or leave a gap." ]
