namespace Sbfem.Core.Meshes

open System.Collections.Generic
open Sbfem.Core
open Sbfem.Core.Numerics

/// The Jacobians of a tetrahedron at the points of a lattice, and the determinant that they should have.
[<NoEquality; NoComparison>]
type private Distortion =
    { Vertices: int[]
      Jacobians: Jacobian[]
      Usual: float }

    /// 1 for a straight tetrahedron, and not positive for one that is folded.
    member own.Quality: float = own.Jacobians |> Array.fold (fun least j -> min least (j.Determinant / own.Usual)) 1.0

/// Mends tetrahedra that the curves of a body's surface fold or flatten. It bends inner edges and moves inner vertices,
/// and so leaves the body as it is.
module internal Untangling =
    [<Literal>]
    let private Samples = 4

    /// Tetrahedra of a lower quality are worked on.
    [<Literal>]
    let private Good = 0.4

    let private distortionOf (tet: Tet) : Distortion =
        let arena, table = Arena.Scratch, TetTable.Lattice(Samples, Tet.degreeOf tet.Shape)

        let jacobians =
            arena.Scope(fun () ->
                let rows = table.Apply(arena, Tet.rowsOf arena tet.Shape)
                Array.init table.Count (fun q -> Jacobian.At(rows, q)))

        let mean = jacobians |> Array.averageBy (fun j -> abs j.Determinant)

        { Vertices = tet.Vertices
          Jacobians = jacobians
          Usual = tet.Sense * max mean (abs (Jacobian.Straight tet.Shape).Determinant) }

    /// The least determinant of the Jacobian over its usual size.
    let quality (tet: Tet) : float =
        if tet.IsCurved then
            (distortionOf tet).Quality
        else
            float (sign (tet.Sense * (Jacobian.Straight tet.Shape).Determinant))

    /// No movement helps where two fixed edges leave a vertex in nearly opposite directions, or two fixed faces lie in
    /// nearly one plane. Gives the edges to halve so that each such angle is shared by two tetrahedra.
    let private acrossFlatAngles (draft: TetDraft) (isFixed: int -> bool) (tet: Tet) : int[][] =
        let jacobianAt (at: Point) =
            let struct (_, jacobian) = Tet.frame tet.Shape (TetBasis.at tet.Shape.Length at)
            jacobian

        let isFixedFace (face: int) = tet.Facets[face] >= 0 && isFixed tet.Facets[face]
        let named (own: int[]) = own |> Array.map (Array.get tet.Vertices)

        let isAcross (edge: int) =
            let ends, others = TetBasis.edges[edge], TetBasis.edges[5 - edge]

            let isFlatAt (v: int) =
                let way (other: int) =
                    jacobianAt(TetBasis.corners[v]).Apply(TetBasis.corners[other] - TetBasis.corners[v]).Unit

                ends |> Array.forall (fun other -> draft.Freedoms(named [| v; other |]).Length = 0)
                && (way ends[0]).Dot(way ends[1]) < -0.85

            let isFlatAlong (share: float) =
                let jacobian =
                    jacobianAt ((1.0 - share) * TetBasis.corners[others[0]] + share * TetBasis.corners[others[1]])

                (Tet.normal tet ends[0] jacobian).Unit.Dot((Tet.normal tet ends[1] jacobian).Unit) > 0.9

            draft.Freedoms(named ends).Length > 0
            && (Array.exists isFlatAt others
                || (Array.forall isFixedFace ends && List.exists isFlatAlong [ 0.1; 0.5; 0.9 ]))

        Indices.where 6 isAcross |> Array.map (fun edge -> named TetBasis.edges[edge])

    /// The shift of one node that brings Σ exp(-6 quality) over its tetrahedra near its least. Each determinant is
    /// linear in the shift, so the sum is convex. `ring` has each tetrahedron with the node's function in it.
    let private bestShift (ways: Point[]) (ring: (Distortion * int)[]) : Point =
        let slopes, count = TetTable.Lattice(Samples, 2).ByPoint, TetBasis.count Samples
        let levels, rates = Array.zeroCreate (ring.Length * count), Array.zeroCreate<Point>(ring.Length * count)

        for t, (own, i) in Array.indexed ring do
            for q in 0 .. count - 1 do
                let slope = Point(slopes[4 * q + 1, i], slopes[4 * q + 2, i], slopes[4 * q + 3, i])
                levels[t * count + q] <- -6.0 * own.Jacobians[q].Determinant / own.Usual
                rates[t * count + q] <- (-6.0 / own.Usual) * own.Jacobians[q].Cofactors.Apply slope

        let worst = Array.max levels
        let mutable gradient = Point.Zero
        let mutable curvature = Unchecked.defaultof<Jacobian>

        for k in 0 .. levels.Length - 1 do
            let rate = rates[k]
            let pull = exp (levels[k] - worst) * rate
            gradient <- gradient + pull

            curvature <-
                { AlongX = curvature.AlongX + rate.X * pull
                  AlongY = curvature.AlongY + rate.Y * pull
                  AlongZ = curvature.AlongZ + rate.Z * pull }

        let step =
            if ways.Length = 1 then
                (-gradient.Dot ways[0] / ways[0].Dot(curvature.Apply ways[0])) * ways[0]
            else
                -curvature.Solve gradient

        let cost (share: float) =
            Array.fold2
                (fun sum level (rate: Point) -> sum + exp (level - worst + share * rate.Dot step))
                0.0
                levels
                rates

        // Newton's step changes the exponents by about 1, which is short while a tetrahedron is badly folded.
        if step.IsFinite then List.minBy cost [ 0.0; 0.4; 1.0; 2.5 ] * step else Point.Zero

    let private shifted (shift: Point) (own: Distortion, i: int) : unit =
        let slopes = TetTable.Lattice(Samples, 2).ByPoint

        for q in 0 .. own.Jacobians.Length - 1 do
            let j = own.Jacobians[q]

            own.Jacobians[q] <-
                { AlongX = j.AlongX + slopes[4 * q + 1, i] * shift
                  AlongY = j.AlongY + slopes[4 * q + 2, i] * shift
                  AlongZ = j.AlongZ + slopes[4 * q + 3, i] * shift }

    /// Sweeps over the nodes of the poor tetrahedra, until none is left or they stop getting better. Gives those
    /// that are still folded or nearly so.
    let private relax (work: Work) (draft: TetDraft) (poor: int[]) : int[] =
        let around = Lists.GroupBy(Array.init draft.Count draft.Vertices |> Array.concat, draft.PointCount)
        let known = Dictionary<int, Distortion>()

        let distortion (t: int) =
            if not (known.ContainsKey t) then known[t] <- distortionOf (draft.Tet t)
            known[t]

        let improve (entity: int[]) =
            let ways = draft.Freedoms entity

            let tets =
                if ways.Length = 0 then
                    [||]
                else
                    around.Copy entity[0]
                    |> Array.map (fun i -> i / 4)
                    |> Array.filter (draft.Vertices >> Array.contains (Array.last entity))

            // The first ten functions are those of the vertices and the edges, in that order.
            let withFunction (own: Distortion) =
                own,
                TetBasis.vertices
                |> Array.findIndex (fun corners ->
                    corners.Length = entity.Length
                    && own.Vertices[corners[0]] = entity[0]
                    && own.Vertices[Array.last corners] = Array.last entity)

            if tets.Length > 0 then
                let ring = Array.map (distortion >> withFunction) tets
                let shift = bestShift ways ring
                draft.Move(entity, shift)
                Array.iter (shifted shift) ring

            tets

        let rec sweep (left: int) (before: Map<int, float>) (tets: int[]) =
            work.Check()
            let qualities = tets |> Array.map (fun t -> t, (distortion t).Quality)

            let isWorthIt (t: int, now: float) =
                now < Good
                && (abs (now - defaultArg (before.TryFind t) -infinity) > (if now < 0.15 then 0.002 else 0.02))

            match Array.filter isWorthIt qualities with
            | active when active.Length > 0 && left > 0 ->
                active
                |> Array.collect (fun (t, _) ->
                    TetBasis.vertices[..9] |> Array.map (Array.map (Array.get (distortion t).Vertices)))
                |> Array.distinctBy Soup.keyOf
                |> Array.collect improve
                |> Array.distinct
                |> sweep (left - 1) (Map qualities)
            | _ -> ()

        sweep 40 Map.empty poor

        [| for KeyValue(t, own) in known do
               if own.Quality < 0.08 then t |]

    /// The cells of a mesh as tetrahedra, as sound as they can be made. See `TetDraft` for the labels.
    let mended (work: Work) (mesh: Mesh) (labelOf: int -> int) : TetMesh =
        let draft = TetDraft(mesh, labelOf)
        let poor () = Indices.where draft.Count (fun t -> quality (draft.Tet t) < Good)

        draft.PartCracks()

        if mesh.Bulges.Length > 0 then
            for edge in poor () |> Array.collect (draft.Tet >> acrossFlatAngles draft (labelOf >> (<=) 0)) do
                draft.Halve(edge[0], edge[1]) |> ignore

            let mutable stubborn = relax work draft (poor ())

            // A tetrahedron that is still folded may lack the freedom to unfold. A new vertex on its longest free edge gives some.
            for _ in 1..2 do
                let longestFree (tet: Tet) =
                    [| 0..5 |]
                    |> Array.sortBy (Tet.edgeLength tet >> (~-))
                    |> Array.map (fun edge -> Array.map (Array.get tet.Vertices) TetBasis.edges[edge])
                    |> Array.tryFind (fun ends -> (draft.Freedoms ends).Length > 0)

                let edges =
                    stubborn
                    |> Array.map draft.Tet
                    |> Array.filter (fun tet -> quality tet < 0.08)
                    |> Array.choose longestFree

                let changed = edges |> Array.collect (fun ends -> draft.Halve(ends[0], ends[1]))
                stubborn <- relax work draft (Array.distinct (Array.append stubborn changed))

        draft.Build()

    /// The same, unless the cells have been through that before.
    let tetrahedra (work: Work) (mesh: Mesh) (labelOf: int -> int) : TetMesh =
        if mesh.Naming.IsTetrahedral && mesh.FacetsOf.Items.Length = 4 * mesh.CellCount then
            TetDraft(mesh, (fun _ -> -1)).Build()
        else
            mended work mesh labelOf

    /// The labels that keep a mesh's boundary and its groups of facets in place.
    let byTags (mesh: Mesh) (f: int) : int = if mesh.IsBoundary f || mesh.Tags[f] >= 0 then mesh.Tags[f] + 1 else -1
