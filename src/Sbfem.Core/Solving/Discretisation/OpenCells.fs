namespace Sbfem.Core.Solving

open System
open System.Collections.Generic
open Sbfem.Core
open Sbfem.Core.Meshes
open Sbfem.Core.Model

/// A problem made ready for its singular points.
[<NoEquality; NoComparison>]
type internal OpenCells =
    {
        Given: Setup
        /// On the mesh as it was cut for them.
        Setup: Setup
        Treated: (Patch * SingularKind)[]
        /// The precedence of each open cell's singular point.
        Precedences: float[]
        /// The points that got no open cell.
        Untreated: SingularVertex[]
        Warnings: Diagnostic list
    }

/// What a step of refinement has settled about open cells, by the vertex of each.
[<NoEquality; NoComparison>]
type internal OpenCellPlan =
    {
        /// The cells to merge again.
        Kept: Map<int, int[]>
        /// The points whose open cell takes only the cells that touch them.
        Confined: Set<int>
    }

    static member None: OpenCellPlan = { Kept = Map.empty; Confined = Set.empty }

/// Gives each singular point an open cell of its own. In 2D the mesh is first cut so that this cell is well shaped
/// and the facets about it are graded, however the mesh came.
module internal OpenCells =
    /// How long a facet may be, over its distance from a singular point. A grid of squares passes from order 3 on.
    let private lengthRatio (order: int) : float = 1.27 / float (1 <<< max 0 (3 - order))

    /// The angle through which a facet at a singular point may turn and still be taken as straight. Half of it shows
    /// as an error in the direction of a crack.
    let turnAllowed (setup: Setup) : float =
        let byOrder = 10.0 ** -(1.0 + 0.5 * float (Math.Clamp(setup.Order, 2, 6)))
        // The error in energy that this makes goes with the power 3/2 of the angle.
        setup.Problem.Accuracy
        |> Option.fold (fun turn accuracy -> min turn (max 1e-5 (0.3 * accuracy ** (2.0 / 3.0)))) byOrder

    /// The radius, halved until polynomials follow the data on the facets that leave the vertex.
    let private resolvingRadius (setup: Setup) (vertex: int) (wedges: Wedge[]) (start: float) : float =
        let mesh = setup.Mesh
        let centre, inside = mesh.Points[vertex], wedges |> Array.map (fun wedge -> mesh.Centres[wedge.Cell])

        let tests =
            [| for f in Fan.spokes wedges do
                   let origin, direction = centre + setup.Inward f, (Fan.heading mesh vertex f).Unit

                   for field in setup.Conditions f |> Seq.collect _.VaryingFields do
                       let size = RayData.size setup field centre (Array.append [| mesh.Facet(f).Middle.At |] inside)

                       fun (radius: float) ->
                           RayData.followsOnSide setup field size origin (origin + radius * direction) |]

        List.init 9 (fun halvings -> Math.ScaleB(start, -halvings))
        |> List.tryFind (fun radius -> tests |> Array.forall (fun follows -> follows radius))
        |> Option.defaultValue (Math.ScaleB(start, -8))

    /// The radius within which the law changes by about a tenth. A wider open cell would give less accurate strengths.
    let private steadyRadius (setup: Setup) (point: SingularVertex) : float =
        let mesh, centre = setup.Mesh, setup.Mesh.Points[point.Vertex]

        let slopeIn (cell: int) =
            let way = mesh.Centres[cell] - centre
            let media, moduli = LocalMaterial.laws setup cell [| centre + 0.01 * way; centre + 0.51 * way |]
            let turn = List.map2 (fun a b -> abs (a - b)) media[0].Key media[1].Key |> List.max
            (abs (log (moduli[1] / moduli[0])) + turn / List.max media[0].Key) / (0.5 * way.Length)

        let graded =
            point.CellsAround
            |> Array.filter (Array.get setup.Materials.IsGraded)
            |> Array.map slopeIn
            |> Array.fold max 0.0

        0.1 / (graded + (if setup.IsAxisymmetric then 1.0 / centre.X else 0.0))

    /// The faces of a crack cannot touch within an open cell, so where they may close that is kept very small. A pressure that
    /// is the same on both faces does not change K2.
    let private closingRadius (setup: Setup) (wedges: Wedge[]) : float =
        match Fan.spokes wedges |> Array.tryFind setup.MayClose with
        | Some f -> max (10.0 * setup.Mesh.Slack) (setup.Touching.Value.Mesh.Facet(setup.TouchingRoot f).Width / 256.0)
        | None -> infinity

    let private focusOn (setup: Setup) (singular: HashSet<int>, spots: HashSet<int>) (point: SingularVertex) : Focus =
        let mesh, vertex, order = setup.Mesh, point.Vertex, setup.Order
        let wedges = Fan.around mesh vertex point.CellsAround[0]
        let clearance = Fan.clearance mesh vertex wedges
        let corners = point.CellsAround |> Array.collect mesh.CornersOf

        let isSideOrInterface (f: int) =
            mesh.IsBoundary f
            || setup.ConditionSetOf f >= 0
            || not (setup.Materials.Alike(mesh.Sides[2 * f], mesh.Sides[2 * f + 1]))

        let curved = Fan.spokes wedges |> Array.filter (fun f -> mesh.Facet(f).IsCurved && isSideOrInterface f)

        let straightFor (f: int) =
            let chord = mesh.Facet(f).B - mesh.Facet(f).A
            let sag = mesh.Facet(f).Bulges |> Array.sumBy (fun bulge -> bulge.Cross(chord).Length)
            turnAllowed setup * chord.Length ** 3.0 / (8.0 * sag + 1e-300)

        let most = min (steadyRadius setup point) (closingRadius setup wedges)

        let isFit =
            curved.Length = 0
            && clearance < most
            && corners |> Array.forall (fun v -> not (spots.Contains v))
            && corners |> Array.forall (fun v -> v = vertex || not (singular.Contains v))
            && corners |> Array.forall (fun v -> (mesh.Points[v] - mesh.Points[vertex]).Length < sqrt 11.0 * clearance)
            && (match setup.Merge(vertex, point.CellsAround, fun _ -> 0.23) with
                | Ok patch -> patch.Sides |> Array.forall (RayData.isSideResolved setup patch)
                | Error _ -> false)

        let widest = if most > 0.0 then min most (0.297 * clearance) else 0.297 * clearance

        { Vertex = vertex
          Wedges = wedges
          Radius =
            if point.Treatment.IsGraded then
                Some(Math.ScaleB(widest, -order))
            elif isFit then
                None
            else
                Some(
                    resolvingRadius setup vertex wedges (curved |> Array.fold (fun r f -> min r (straightFor f)) widest)
                )
          Straight = if point.Treatment.IsGraded then [||] else curved
          Anisotropy =
            let direction, ratio =
                point.CellsAround |> Array.map (fun cell -> setup.Materials.Medium(cell).Anisotropy) |> Array.maxBy snd

            direction, min 30.0 ratio }

    let private chosenCells (point: SingularVertex) : int[] =
        match point.Treatment with
        | Treatment.Chosen cells -> cells
        | _ -> [||]

    /// The problem on a plane mesh that is cut for the points; on its own mesh if that needs no cut, or takes none.
    let private cutFor (work: Work) (setup: Setup) (points: SingularVertex[]) (vertices: int[]) : Setup =
        let mesh, singular, kept = setup.Mesh, HashSet vertices, HashSet(Array.collect chosenCells points)

        let spots = HashSet(Sites.allPoints setup.Spots |> Array.collect (Sites.verticesAt mesh) |> Array.map fst)

        let foci =
            points
            |> Array.filter (fun p -> (p.Treatment.IsOpen || p.Treatment.IsGraded) && not (kept.Overlaps p.CellsAround))
            |> Array.map (focusOn setup (singular, spots))

        let editor = PlaneEditor mesh

        // At order 1 the choice between two equally good cuts would show in the second digit.
        let varying = if setup.IsPlain || setup.Order = 1 then [||] else Indices.where mesh.CellCount setup.Varies

        let graded =
            mesh.Whole.All(foci.Length = 0)
            || Grading.toward work mesh editor foci (lengthRatio setup.Order) kept.Contains varying

        let usable = if graded then editor else PlaneEditor mesh
        Editing.openShortCracks mesh usable
        if usable.IsUnchanged then setup else setup.On(usable.Build()).Matched work

    /// The open cell of the cells that touch a point, or of those that the user chose; else why there is none.
    let private smallest
        (setup: Setup)
        (taken: HashSet<int>)
        (ring: int[])
        (point: SingularVertex)
        : Result<Patch, string> =
        let mesh = setup.Mesh
        let cells = if point.Treatment.IsChosen then chosenCells point else ring

        match Array.append (Array.except cells ring) (Array.filter taken.Contains cells) with
        | [||] ->
            setup.Merge(point.Vertex, cells, fun _ -> 1e-4)
            |> Result.mapError (fun offenders ->
                $"The point must see every facet of the merged cells, no crack may end among them, and materials and conditions may not change along a ray from it; {mesh.Describe offenders[0]} breaks that. Merge fewer cells.")
        | wrong ->
            Error
                $"Its cells must include all that touch the point, and none of another singular point; {mesh.Describe wrong[0]} breaks that. Change the condition that picks them, or refine the mesh."

    /// A point with its smallest open cell, whose cells are added to `taken`; or the point marked as left out.
    let private seed
        (setup: Setup)
        (taken: HashSet<int>)
        (rings: IReadOnlyDictionary<int, int[]>)
        (point: SingularVertex)
        : SingularVertex * Patch option =
        match smallest setup taken rings[point.Vertex] point, point.Name with
        | Ok patch, _ ->
            taken.UnionWith patch.Cells
            point, Some patch
        | Error reason, Some name -> Code.InvalidPlace.At(name).Fail reason
        | Error _, None ->
            { point with
                Treatment = Treatment.Left("its cells could not be cut to fit; refine the mesh there", false) },
            None

    let private untreatedWarnings (mesh: Mesh) (points: SingularVertex[]) : Diagnostic list =
        [ for point in points do
              match point.Treatment with
              | Treatment.Graded reason
              | Treatment.Left(reason, _) when point.Name.IsSome && point.Kind <> SingularKind.CrackTip ->
                  Code.UntreatedSingularity.Warn
                      $"The singular point {mesh.Points[point.Vertex].Show mesh.Dim} is left to ordinary cells: {reason}."
              | _ -> () ]

    let private narrowCrackWarnings (mesh: Mesh) : Diagnostic list =
        [ match (if mesh.Dim = 3 then Array.tryHead (Editing.shortCracks mesh) else None) with
          | None -> ()
          | Some f ->
              Code.NarrowCrack.Warn
                  $"The crack at {mesh.Facet(f).Middle.At.Show 3} is one facet wide, so its faces share their corners and can hardly open. Split the facets, or use smaller cells there." ]

    /// The point with the cells that the plan has for it, if those can be merged.
    let private planned (setup: Setup) (plan: OpenCellPlan) (point: SingularVertex) : SingularVertex =
        match plan.Kept.TryFind point.Vertex with
        | Some cells when point.Treatment.IsOpen && (setup.Merge(point.Vertex, cells, fun _ -> 1e-4)).IsOk ->
            { point with Treatment = Treatment.Chosen cells }
        | _ -> point

    let makeBy (plan: OpenCellPlan) (work: Work) (asked: Setup) : OpenCells =
        let given =
            if asked.HasSeams && asked.Mesh.Dim = 2 then
                SeamPoints.gather work (lengthRatio asked.Order) (asked.Matched work)
            elif obj.ReferenceEquals(asked.Mesh, asked.Problem.Mesh) then
                asked
            else
                asked.Matched work

        let jumps = Jumps.find given
        let found, notes = SingularPoints.find work given jumps
        let points = Array.map (planned given plan) found

        let vertices =
            points
            |> Array.filter (fun p -> not p.Treatment.IsLeft || p.Kind = SingularKind.CrackTip)
            |> Array.map _.Vertex

        let wanted, left = points |> Array.partition (fun p -> p.Treatment.IsOpen || p.Treatment.IsChosen)
        let cut = (if given.Mesh.Dim = 2 then cutFor work given points vertices else given).AtOrder()
        let mesh, rings, taken = cut.Mesh, Fan.cellsAt work cut.Mesh vertices, HashSet<int>()

        let near =
            [| for p in wanted do
                   for cell in rings[p.Vertex] -> cell, mesh.Points[p.Vertex] |]

        let setup = cut.With(VertexMaterials.takenAt mesh cut.Materials near)

        let radiusAbout, isOwn =
            SingularBalls.radiusAbout mesh, fun (p: SingularVertex) -> mesh.OwnsVertex p.CellsAround

        let seeds =
            wanted
            |> Array.filter (fun p -> (radiusAbout mesh.Points[p.Vertex]).IsSome)
            |> Array.map (seed setup taken rings)

        vertices |> Array.iter (fun vertex -> taken.UnionWith rings[vertex])
        taken.UnionWith(Sites.cellsAt mesh setup.Spots)

        let places =
            mesh.Whole.Concat
                [| for v in vertices do
                       if not mesh.IsPart || mesh.OwnsVertex rings[v] then mesh.Points[v] |]

        let most = PatchGrowth.allowance given (int (mesh.Whole.Count (Array.filter isOwn wanted).Length))

        let widened (point: SingularVertex) (ring: Patch) =
            let nearest =
                places
                |> Array.filter (fun p -> not (p.Equals ring.Centre))
                |> Array.sortBy (fun p -> (p - ring.Centre).Length)

            let radius =
                min (radiusAbout ring.Centre).Value (if setup.IsAxisymmetric then 0.1 * ring.Centre.X else infinity)

            let isBarred (cell: int) = taken.Contains cell || (mesh.Centres[cell] - ring.Centre).Length > radius

            let allowed = if setup.Varies ring.Cells[0] then min most 130.0 else most
            let patch = PatchGrowth.grow work setup point.Vertex ring (Array.truncate 24 nearest) isBarred allowed
            taken.UnionWith patch.Cells
            patch

        let treated =
            seeds
            |> Array.choose (fun (point, seed) ->
                seed
                |> Option.map (fun ring ->
                    // A wide cell would not follow the waves that the mesh was made for.
                    (if
                         point.Treatment.IsOpen
                         && not (plan.Confined.Contains point.Vertex)
                         && not (setup.HasMass || Array.exists setup.MayClose ring.SideFacets)
                     then
                         widened point ring
                     else
                         ring),
                    point.Kind))

        let untreated = Array.append left (seeds |> Array.filter (snd >> Option.isNone) |> Array.map fst)

        { Given = asked
          Setup = setup
          Treated = treated
          Precedences =
            [| for point, patch in seeds do
                   if patch.IsSome then point.Precedence |]
          Untreated = untreated
          Warnings =
            setup.Warnings
            @ Jumps.warnings given jumps
            @ notes
            @ untreatedWarnings mesh untreated
            @ narrowCrackWarnings mesh }

    let make (work: Work) (given: Setup) : OpenCells = makeBy OpenCellPlan.None work given

    /// The same elements at another order.
    let companion (order: int) (cells: OpenCells) : OpenCells = { cells with Setup = cells.Setup.Companion order }
