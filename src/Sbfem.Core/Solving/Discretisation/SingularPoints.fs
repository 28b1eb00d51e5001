namespace Sbfem.Core.Solving

open System.Collections.Generic
open Sbfem.Core
open Sbfem.Core.Meshes
open Sbfem.Core.Model

/// What becomes of a singular point.
[<NoEquality; NoComparison; RequireQualifiedAccess>]
type internal Treatment =
    /// It gets an open cell of the solver's making.
    | Open
    /// It gets an open cell of the cells that the user chose.
    | Chosen of cells: int[]
    /// The solution does not scale about it, so ordinary cells are graded toward it.
    | Graded of reason: string
    /// It is left as it is. `asked` says whether that is the user's own wish.
    | Left of reason: string * asked: bool

/// A vertex at which the solution is singular.
[<NoEquality; NoComparison>]
type internal SingularVertex =
    {
        Vertex: int
        Kind: SingularKind
        /// The cells that touch it.
        CellsAround: int[]
        /// What messages call it, if the user listed it.
        Name: string option
        Treatment: Treatment
        /// Points are treated, and reported, in the order of this.
        Precedence: float
    }

/// Finds the singular points of a problem, and decides what to do about each.
module internal SingularPoints =
    /// Exponents from here to 1 cost little accuracy.
    [<Literal>]
    let private Weak = 0.95

    /// `wanted`, unless something at the vertex stands in the way of an open cell.
    let private unlessHindered
        (setup: Setup)
        (jumps: HashSet<int>)
        (vertex: int)
        (ring: int[])
        (wanted: Treatment)
        : Treatment =
        let mesh = setup.Mesh

        let facets =
            ring
            |> Array.collect mesh.FacetsOf.Copy
            |> Array.filter (fun f -> Array.contains vertex (mesh.Loops.Copy f))

        let conditions = Array.collect setup.Conditions facets

        let isAtRest (condition: ComponentCondition) =
            match condition with
            | ComponentCondition.Held field
            | ComponentCondition.Sliding field -> Field.isZero field
            | _ -> true

        let canSlide () =
            mesh.Dim = 2
            && not (setup.HasMass || Array.exists setup.Varies ring)
            && Array.forall isAtRest conditions
            && facets |> Array.forall (fun f -> not (setup.Condition(f, 0).IsSliding && mesh.Facet(f).IsCurved))

        if jumps.Contains vertex then
            Treatment.Left("two different prescribed values meet there", false)
        elif conditions |> Array.exists _.IsUnbounded then
            Treatment.Left("it lies on the unbounded facets", false)
        elif conditions |> Array.exists _.IsPeriodic then
            Treatment.Left("it lies on a periodic side", false)
        elif
            facets
            |> Array.exists (fun f ->
                setup.MayTouch f
                && not (setup.MayClose f && Array.length (Array.filter setup.MayClose (Array.distinct facets)) = 2))
        then
            Treatment.Graded "a facet there is in contact, which an open cell cannot carry"
        elif
            conditions |> Array.exists (fun condition -> condition.IsConvection || condition.IsJoined)
            || Array.exists setup.IsNonlinearOn facets
        then
            Treatment.Graded "a facet there has convection, radiation or a resistance, which an open cell cannot carry"
        elif
            conditions
            |> Array.exists (fun condition -> condition.IsSpring || condition.IsFloating || condition.HasRigid)
        then
            Treatment.Graded
                "a facet there is rigid, or has springs or a floating value, which an open cell cannot carry"
        elif conditions |> Array.exists _.IsSliding && not (canSlide ()) then
            Treatment.Graded
                "an open cell can carry a slanted sliding support only if that is straight and at rest, in a static plane body that is not graded"
        elif setup.IsOnAxis mesh.Points[vertex] then
            Treatment.Graded "it lies on the axis"
        elif
            Array.exists
                (fun (at: Point) -> (at - mesh.Points[vertex]).Length <= mesh.Slack)
                (Sites.allPoints setup.Spots)
        then
            Treatment.Graded "a load or a support acts at that point"
        else
            wanted

    let private listed (work: Work) (setup: Setup) (corners: Lazy<Corners>) (jumps: HashSet<int>) : SingularVertex[] =
        let mesh, points = setup.Mesh, Array.ofList setup.Problem.SingularPoints
        let names = Array.init points.Length setup.Problem.SingularPointName

        // In a part, -1 for those that lie in others.
        let vertexAt (at: Point) =
            let distance = mesh.Points |> Array.fold (fun least p -> min least (p - at).Length) infinity
            if distance > mesh.Whole.Min distance then -1 else (Patch.verticesAt mesh at)[0]

        let vertices = points |> Array.mapi (fun i point -> Fail.within names[i] (fun () -> vertexAt point.At))
        let rings = Fan.cellsAt work mesh (Array.filter ((<=) 0) vertices)

        let wanted (i: int) =
            match points[i].Merge with
            | None -> Treatment.Open
            | Some condition ->
                Treatment.Chosen(Fail.within names[i] (fun () -> Selection.cells mesh (Selection.Where condition)))

        let treatments = Array.init points.Length wanted

        // A point on a periodic side may have been gathered at another of its copies.
        Indices.where vertices.Length (fun i ->
            rings.ContainsKey vertices[i] && not (Array.exists mesh.IsOuterGhost rings[vertices[i]]))
        |> Array.map (fun i ->
            let vertex = vertices[i]

            { Vertex = vertex
              Kind = defaultArg (corners.Value.KindAt vertex) SingularKind.Listed
              CellsAround = rings[vertex]
              Name = Some names[i]
              Treatment = unlessHindered setup jumps vertex rings[vertex] treatments[i]
              Precedence = float (i - points.Length) })
        |> Array.distinctBy _.Vertex

    /// Leaves whole kinds of points out, the least telling first, so that like points are treated alike.
    /// Crack tips always stay.
    let private atMost (limit: int) (count: SingularVertex[] -> int) (points: SingularVertex[]) : SingularVertex[] =
        [ SingularKind.Junction; SingularKind.Corner; SingularKind.ConditionChange ]
        |> List.fold
            (fun left kind -> if count left > limit then left |> Array.filter (fun p -> p.Kind <> kind) else left)
            points

    /// The candidates whose exponent is clearly below 1, the sharpest first; and those of which there are too many.
    let private confirmed
        (work: Work)
        (setup: Setup)
        (most: int)
        (candidates: SingularVertex[])
        : SingularVertex[] * SingularVertex[] =
        let mesh = setup.Mesh

        let shapeOf (p: SingularVertex) =
            CornerExponent.shapeAt setup p.Vertex (Fan.around mesh p.Vertex p.CellsAround[0])

        let own (points: SingularVertex[]) = points |> Array.filter (fun p -> mesh.OwnsVertex p.CellsAround)
        let count (points: SingularVertex[]) = int (mesh.Whole.Count (own points).Length)
        let few = atMost (20 * most) count candidates
        let shapes = few |> Array.map (fun p -> p.Vertex, shapeOf p) |> dict
        let keyOf (p: SingularVertex) = shapes[p.Vertex].Key

        let kinds (points: SingularVertex[]) =
            (Array.distinct (mesh.Whole.Concat(Array.distinct (Array.map keyOf (own points))))).Length

        let examined = atMost (2 * most) kinds few
        let known = Dictionary<float list, float>(HashIdentity.Structural)

        let exponent (p: SingularVertex) =
            if not (known.ContainsKey(keyOf p)) then
                known[keyOf p] <- CornerExponent.lowest work setup shapes[p.Vertex]

            known[keyOf p]

        let singular, regular =
            examined |> Array.partition (fun p -> p.Kind = SingularKind.CrackTip || exponent p < Weak)

        let kept = atMost most count singular
        let settled = HashSet(Array.append kept regular |> Array.map _.Vertex)

        // Cuts about neighbouring points depend on their order, and parts number their vertices differently.
        let placeOf (p: SingularVertex) =
            if mesh.IsPart then mesh.Points[p.Vertex].Y, mesh.Points[p.Vertex].X else 0.0, float p.Vertex

        let ranked (p: SingularVertex) =
            { p with Precedence = if p.Kind = SingularKind.CrackTip then 5000.0 else round (1e4 * exponent p) }

        Array.map ranked kept |> Array.sortBy (fun p -> p.Precedence, placeOf p),
        candidates |> Array.filter (fun p -> not (settled.Contains p.Vertex))

    let private found
        (work: Work)
        (setup: Setup)
        (corners: Corners)
        (jumps: HashSet<int>)
        (given: SingularVertex[])
        : SingularVertex[] * Diagnostic list =
        let problem, mesh, known = setup.Problem, setup.Mesh, HashSet(given |> Array.map _.Vertex)

        let chosen =
            HashSet(
                given
                |> Array.collect (fun p ->
                    match p.Treatment with
                    | Treatment.Chosen cells -> cells
                    | _ -> [||])
            )

        let treatment (vertex: int) (ring: int[]) =
            if not problem.FindSingularities then
                Treatment.Left("it is not among the listed singular points", true)
            elif setup.Materials.Dependence |> Option.exists _.IsInside then
                Treatment.Graded "a material or a source depends on u"
            elif ring |> Array.exists (fun cell -> setup.Materials.Space cell <> ScaledBoundary) then
                Treatment.Left("its cells are not in the SBFEM space", true)
            elif Array.exists chosen.Contains ring then
                Treatment.Left("it touches the cells that were chosen for another singular point", false)
            else
                unlessHindered setup jumps vertex ring Treatment.Open

        let all = corners.All |> Array.filter (fun (vertex, _) -> not (known.Contains vertex))

        let isOwn (vertex: int) = not mesh.IsPart || mesh.OwnsVertex(corners.WedgesAt vertex |> Array.map _.Cell)
        let countOf (vertices: int[]) = int (min 2_000_000_000L (mesh.Whole.Count (Array.filter isOwn vertices).Length))
        let areSteps = corners.AreSteps(countOf (Array.map fst all))

        // Where pixels of one phase touch at their corners, the exponent is far lower than at a step.
        let isStep (vertex: int, kind: SingularKind) =
            areSteps && (kind.IsCorner || kind.IsJunction) && (corners.LinesAt vertex).Length < 4

        let steps, others = Array.partition isStep all

        let ofStep (vertex: int, kind: SingularKind) =
            { Vertex = vertex
              Kind = kind
              CellsAround = [||]
              Name = None
              Treatment = Treatment.Left("it is a step of the image's pixels", false)
              Precedence = 0.0 }

        let wanted, left =
            others
            |> Array.map (fun (vertex, kind) ->
                let ring = corners.WedgesAt vertex |> Array.map _.Cell

                { Vertex = vertex
                  Kind = kind
                  CellsAround = ring
                  Name = None
                  Treatment = treatment vertex ring
                  Precedence = 0.0 })
            |> Array.partition (fun p -> not p.Treatment.IsLeft)

        let kept, dropped = confirmed work setup corners.Most wanted

        let tooMany =
            dropped
            |> Array.map (fun p -> { p with Treatment = Treatment.Left("there are too many of its kind", false) })

        let many = countOf (dropped |> Array.map _.Vertex)

        Array.concat [ kept; left; tooMany; Array.map ofStep steps ],
        [ if many > 0 && dropped.Length > 0 then
              Code.UntreatedSingularity.Warn
                  $"Left {many} corners and junctions to ordinary cells, as at {mesh.Points[dropped[0].Vertex].Show 2}, since treating so many would be slow. List those that matter as singular points." ]

    /// Whether junctions are looked for only once a result needs them. In a design loop nearly every vertex is one.
    let defersJunctions (setup: Setup) : bool =
        not (setup.Problem.FindSingularities || setup.Mesh.IsPart) && setup.Problem.SingularPoints.IsEmpty

    /// The listed points and then, in 2D, the others; and warnings.
    let find (work: Work) (setup: Setup) (jumps: Jump[]) : SingularVertex[] * Diagnostic list =
        let corners, jumping =
            lazy (Corners(work, setup, not (defersJunctions setup))), HashSet(jumps |> Array.map _.Vertex)

        let given = listed work setup corners jumping
        let others, warnings = if setup.Mesh.Dim = 2 then found work setup corners.Value jumping given else [||], []
        Array.append given others, warnings
