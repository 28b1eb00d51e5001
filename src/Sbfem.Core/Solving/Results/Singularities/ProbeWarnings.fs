namespace Sbfem.Core.Solving

open System
open Sbfem.Core
open Sbfem.Core.Meshes
open Sbfem.Core.Model

/// Warns of points at which the stress or gradient belongs to the mesh, and not to the body that it stands for.
module internal ProbeWarnings =
    /// Two facets of the boundary, or of an interface, that meet in a ridge.
    [<NoEquality; NoComparison>]
    type private Crease =
        {
            Facets: int * int
            /// By how much the surface turns there; on the boundary, positive if the corner is re-entrant.
            Turn: float
            /// From the point to the ridge, over the facets' width.
            Distance: float
        }

    let private crease (mesh: Mesh) (point: Point) (f: int) (g: int) : Crease =
        let ends =
            mesh.Loops.Copy f
            |> Array.filter (fun v -> Array.contains v (mesh.Loops.Copy g))
            |> Array.map (Array.get mesh.Points)

        let a, b = ends[0], Array.last ends
        let along = if a.Equals b then Point.Axis 2 else (b - a).Unit
        let across (v: Point) = v - v.Dot along * along
        let away (facet: int) = across (mesh.Facet(facet).Middle.At - a)
        let turn = Math.PI - atan2 ((away f).Cross(away g)).Length ((away f).Dot(away g))
        let isReentrant = mesh.OutwardFacet(f, mesh.CellAt f).Middle.Normal.Dot(away g) > 0.0 || turn > 3.1

        { Facets = f, g
          Turn = if isReentrant then turn else -turn
          Distance =
            (if a.Equals b then (point - a).Length else Polygons.distance a b point)
            / ((away f).Length + (away g).Length) }

    let private creasesNear (setup: Setup) (point: Point) (cell: int) (reach: float) : Crease[] =
        let mesh = setup.Mesh

        let isSurface (f: int) =
            mesh.IsBoundary f
            || setup.Materials.GivenBy[mesh.Sides[2 * f]] <> setup.Materials.GivenBy[mesh.Sides[2 * f + 1]]

        (Locator.Of mesh).Near(point, reach * (Location.cellBox mesh cell).Diameter)
        |> Array.collect mesh.FacetsOf.Copy
        |> Array.distinct
        |> Array.filter (fun f -> isSurface f && not (mesh.IsAtOuterGhosts f || setup.Condition(f, 0).IsUnbounded))
        |> Patch.byRidge mesh
        |> Seq.map Array.ofSeq
        |> Seq.filter (fun pair -> pair.Length = 2)
        |> Seq.map (fun pair -> crease mesh point pair[0] pair[1])
        |> Array.ofSeq

    let private sharesFacet (a: Crease) (b: Crease) : bool =
        [ fst a.Facets; snd a.Facets ] |> List.exists (fun f -> f = fst b.Facets || f = snd b.Facets)

    let private isSlight (mesh: Mesh) (crease: Crease) : bool =
        let f, g = crease.Facets
        abs crease.Turn > 0.009 && abs crease.Turn < 1.07 && not (mesh.Facet(f).IsCurved || mesh.Facet(g).IsCurved)

    /// Whether the point is at the far end of one of a slight crease's facets, where that misses a right angle by half
    /// the crease's turn: a curve meets a plane of symmetry or a crack like that.
    let private endsNear (creases: Crease[]) (slight: Crease) : bool =
        creases
        |> Array.exists (fun other ->
            other.Distance < 0.6
            && sharesFacet slight other
            && abs (abs (abs other.Turn - 0.5 * Math.PI) / abs slight.Turn - 0.5) < 0.3)

    /// Whether the point lies by a row of slight corners between straight facets. One such corner, or a chamfer, is
    /// taken as meant.
    let private isOnFacetedCurve (mesh: Mesh) (creases: Crease[]) : bool =
        let slight = Array.filter (isSlight mesh) creases

        let normals =
            slight
            |> Array.collect (fun crease -> [| fst crease.Facets; snd crease.Facets |])
            |> Array.map (fun f -> mesh.Facet(f).Middle.Normal.Unit)

        let planes =
            normals
            |> Array.distinctBy (fun normal ->
                normals |> Array.findIndex (fun other -> normal.Cross(other).Length < 0.005))

        slight
        |> Array.exists (fun crease ->
            (crease.Distance < 0.6 || endsNear creases crease)
            && planes.Length >= (if abs crease.Turn > 0.6 then 4 else 3))

    /// Whether a crease of the boundary is re-entrant, or has a support end on it so that derivatives are unbounded.
    let private isSingular (setup: Setup) (crease: Crease) : bool =
        let (f, g), mesh = crease.Facets, setup.Mesh
        let held (facet: int) = setup.Conditions facet |> Array.filter _.IsHeld |> Array.length
        let isClamped = abs (held f - held g) = setup.Components
        let contracts = setup.Materials.Medium(mesh.CellAt f).Contracts

        mesh.IsBoundary f
        && mesh.IsBoundary g
        && not (mesh.Facet(f).IsCurved && mesh.Facet(g).IsCurved && abs crease.Turn < 0.8 && held f = held g)
        && (crease.Turn > 0.35 || (isClamped && crease.Turn > (if contracts then -1.6 else -1.5)))

    /// A warning if a crack tip lies within a facet or two of a row of like corners, on the crack or on a hole.
    let atTip (given: Setup) (tip: Point) : Diagnostic option =
        let mesh = given.Mesh

        let creases =
            match (Locator.Of mesh).Find tip with
            | cell when cell < 0 || not (mesh.OwnsCell cell) -> [||]
            | cell -> creasesNear given tip cell 6.0

        let slight = creases |> Array.filter (fun crease -> isSlight mesh crease && abs crease.Turn > 0.02)


        let likeAndBeside (crease: Crease) =
            slight |> Array.filter (fun other -> sharesFacet crease other && abs (other.Turn / crease.Turn - 1.0) < 0.2)

        let isInRow (crease: Crease) =
            likeAndBeside crease |> Array.exists (fun other -> (likeAndBeside other).Length >= 3)

        if
            not given.Mesh.Naming.HasGrown
            && slight
               |> Array.exists (fun crease -> (crease.Distance < 1.6 || endsNear creases crease) && isInRow crease)
        then
            Some(
                Code.CoarseGeometry.Warn
                    $"The crack tip at {tip.Show 2} lies by a curve that is drawn with straight facets. Its strength is that for the polygon, which may differ from the curve's by 10%% or more at any order. If a curve is meant, use a second-order mesh."
            )
        else
            None

    let isByFacetedCurve (given: Setup) (point: Point) : bool =
        match (Locator.Of given.Mesh).Find point with
        | -1 -> false
        | cell -> isOnFacetedCurve given.Mesh (creasesNear given point cell 3.0)

    /// Whether a point lies on a corner or an edge of the boundary or of an interface; and whether on one at which
    /// derivatives are known to be unbounded.
    let onCrease (given: Setup) (point: Point) : bool * bool =
        match (if point.IsFinite then (Locator.Of given.Mesh).Find point else -1) with
        | -1 -> false, false
        | cell ->
            let here = creasesNear given point cell 1.5 |> Array.filter (fun crease -> crease.Distance < 1e-6)
            here.Length > 0, Array.exists (isSingular given) here

    /// Whether a point lies where two loads meet that no one stress can give, as at the corner of a face with an even shear.
    /// The stress there depends on the direction from which one comes.
    let isBetweenLoads (setup: Setup) (point: Point) : bool =
        let mesh = setup.Mesh

        let isPlain (f: int) =
            mesh.IsBoundary f
            && not (mesh.Facet(f).IsCurved)
            && setup.Conditions f |> Array.forall (fun own -> own.IsFree || own.IsGiven)

        let loadOn (f: int) =
            let middle = mesh.OutwardFacet(f, mesh.CellAt f).Middle
            let points, normal = [| point + 1e-6 * (middle.At - point); middle.At |], middle.Normal.Unit

            let parts =
                Array.init mesh.Dim (fun c ->
                    defaultArg (setup.Load(f, c, points, [| normal; normal |])) [| 0.0; 0.0 |])

            let loads = Array.map Point.Of (Array.transpose parts)
            loads[0], normal, max loads[0].Length loads[1].Length

        let disagree (f: int, g: int) =
            let (a, n, size), (b, m, other) = loadOn f, loadOn g
            (if n.Dot m > 0.999 then (a - b).Length else abs (a.Dot m - b.Dot n)) > 0.02 * max size other

        match (if setup.Physics.IsElastic then (Locator.Of mesh).Find point else -1) with
        | -1 -> false
        | cell ->
            creasesNear setup point cell 1.5
            |> Array.exists (fun { Facets = (f, g); Distance = distance } ->
                distance < 1e-6
                && setup.ConditionSetOf f <> setup.ConditionSetOf g
                && isPlain f
                && isPlain g
                && disagree (f, g))

    /// `given` is the problem on its own mesh.
    let at (given: Setup) (patches: Patch[]) (point: Point) : Diagnostic list =
        let mesh, what = given.Mesh, given.Physics.Words.Derivative

        match (if point.IsFinite then (Locator.Of mesh).Find point else -1) with
        | cell when cell < 0 || not (mesh.OwnsCell cell) -> []
        | cell ->
            let creases, size = creasesNear given point cell 3.0, (Location.cellBox mesh cell).Diameter

            let isTreated =
                patches
                |> Array.exists (fun patch -> not patch.IsExterior && (patch.Centre - point).Length < 0.1 * size)

            if isOnFacetedCurve mesh creases then
                [ Code.CoarseGeometry.Warn
                      $"The point {point.Show mesh.Dim} lies by a curve that is drawn with straight facets. The {what} there is that of their corners, not of the curve, and a higher order makes it worse. Use a second-order mesh." ]
            elif
                not isTreated
                && creases |> Array.exists (fun crease -> crease.Distance < 0.02 && isSingular given crease)
            then
                [ Code.SingularProbe.Warn
                      $"The point {point.Show mesh.Dim} lies on a re-entrant corner or the end of a support, where the exact {what} is infinite. The computed one grows as the mesh is refined. Take it some way off." ]
            else
                []

    /// Finds, for a point, the load or reaction of some point entries whose cells or their neighbours hold it. The
    /// solution has no bound at such a load, and its error there spreads that far.
    let pointLoadNear (model: DiscreteModel) (entries: int[]) : Point -> Point option =
        let mesh, terms = model.Mesh, PointTerms.find model

        let reach (at: Point) =
            match (Locator.Of mesh).Find at with
            | -1 -> 0.0
            | cell -> (Location.cellBox mesh cell).Diameter

        let places =
            entries
            |> Array.filter (fun i -> model.Setup.Problem.Points[i].Action.IsLoad || model.Physics.IsElastic)
            |> Array.collect (fun i ->
                PeakSearch.spread 200 [| 0 .. terms[i].At.Length - 1 |] |> Array.map (Array.get terms[i].At))
            |> Array.map (fun at -> at, reach at)

        let repeated = places |> Array.map (fun (at, within) -> at, within, model.Setup.Period.Repeated at)

        fun point ->
            repeated
            |> Array.tryFind (fun (_, within, all) ->
                all |> Array.exists (fun at -> (point - at).Length < 1.2 * within))
            |> Option.map (fun (at, _, _) -> at)
