namespace Sbfem.Core.Solving

open Sbfem.Core
open Sbfem.Core.Meshes
open Sbfem.Core.Model

/// What the steps on the tetrahedra of one load case share of its shape. `carrying` are the point entries with a load.
[<Sealed>]
type internal TetBody(setup: Setup, mesh: TetMesh, jumps: Jump[], spots: HotSpots, carrying: int list) =
    let locator = RootLocator(mesh.Roots, setup.Mesh.Slack)
    let lines = spots.Edges |> Array.filter (fun edge -> edge.Cause = SingularCause.Point)
    let onSkin = System.Collections.Concurrent.ConcurrentDictionary<struct (Point * int), TetPlace option>()
    let byCell = Lists.GroupBy(mesh.Roots |> Array.map _.Cell, setup.Mesh.CellCount)

    member _.Setup: Setup = setup
    member _.Spots: HotSpots = spots
    member _.Carrying: int list = carrying

    /// With those where a load acts on no area.
    member val Jumps: Jump[] =
        Array.append jumps [| for line in lines -> { At = line.Line[0]; Vertex = -1; Entry = -1; Values = 0.0, 0.0 } |]

    /// A support that carries a force on no area sinks in without bound, and the whole body follows it.
    member val RestsOnPoints: bool = carrying |> List.exists (fun i -> setup.Problem.Points[i].Action.IsSupport)

    /// Whether a point lies within a share of the body's size of a load on no area.
    member _.IsByPointLoad(point: Point, share: float) : bool =
        lines |> Array.exists _.IsWithin(point, setup.Mesh.Slack + share * setup.Mesh.Extent.Diameter)

    /// The place of a point among the roots; with a direction, on that side of a crack or an interface.
    member _.Find(point: Point, side: Point option, reach: float) : TetPlace option =
        match side with
        | None -> locator.Find(point, reach)
        | Some way ->
            locator.Find(point + 10.0 * setup.Mesh.Slack * way.Unit, reach)
            |> Option.map (fun beside -> defaultArg (locator.Among(point, [| beside.Tet |], 0.0)) beside)

    member _.Find(point: SkinPoint) : TetPlace option =
        let cell = spots.Skin.Facets[point.Facet].Cell
        onSkin.GetOrAdd(struct (point.At, cell), fun _ -> locator.Among(point.At, byCell.Copy cell, 0.05))

/// A number, and how far it may be off.
[<Struct; NoEquality; NoComparison>]
type internal Known = { Value: float; Uncertainty: float }

/// One tetrahedron's samples, and by how much the lower space differs from them in the mean square. The noise is
/// that less its mean.
[<NoEquality; NoComparison>]
type internal TetSurvey =
    { Samples: TetSamples
      Changes: float[]
      ValueSpread: float
      StressSpread: float
      StressNoise: float }

/// A solution on tetrahedra, beside that with all orders lower by one. Their difference is nearly the error of the
/// lower one, and so well above that of the higher one, which is reported.
[<Sealed>]
type internal TetPair
    (work: Work, body: TetBody, sharp: SharpEdges, high: TetSolution, low: TetSolution, errors: TetErrors) =
    let cells, locator = high.Function.Space.Cells, TetLocator high.Function.Space.Mesh

    let lattice = TetBasis.evenPoints TetPair.Lattice

    let surveyOf (t: int) : TetSurvey =
        let table = TetTable.Lattice(TetPair.Lattice, cells[t].Degree)
        let fine, coarse = high.Function.Sample(t, table), low.Function.Sample(t, table)
        let mutable values = 0.0
        let mutable stresses = 0.0
        let mutable sum = 0.0
        let mutable count = 0.0

        for q in 0 .. table.Count - 1 do
            let shift, change = fine.Values[q] - coarse.Values[q], fine.Stresses[q] - coarse.Stresses[q]
            values <- values + shift.Dot shift

            if not (System.Double.IsNaN change) then
                stresses <- stresses + change * change
                sum <- sum + change
                count <- count + 1.0

        { Samples = fine
          Changes = Array.map2 (-) fine.Stresses coarse.Stresses
          ValueSpread = sqrt (values / float table.Count)
          StressSpread = sqrt (stresses / max 1.0 count)
          StressNoise = sqrt (max 0.0 (stresses - sum * sum / max 1.0 count) / max 1.0 count) }

    let onSurface (place: TetPlace) : TetPlace =
        locator.OnFacet(place, SurfaceStress.Near, SurfaceStress.isKnown body.Setup)

    let surveys = Bulk.map work [| 0 .. cells.Length - 1 |] surveyOf

    let distances =
        high.Function.Space.Mesh.Points
        |> Array.mapi (fun v point -> lazy (if sharp.Touches[v] then 0.0 else sharp.Distance point))

    /// The surveys sample the points of `TetBasis.lattice` with so many steps.
    static member Lattice: int = 4

    /// For a stress or a flux, from its change at a point and in the tetrahedron about it. The first alone may be small by chance.
    /// Where those are a large share of the stress itself, the orders have hardly begun to converge.
    static member OfDerivative(size: float, change: float, spread: float) : float =
        let both = abs change + spread
        both * min 1.2 (0.5 + 2.5 * both / (abs size + 1e-300))

    /// For a value or a total, which converges much as the energy does. The spread about it makes up for a change that
    /// is small by chance.
    member _.OfValue(change: float, spread: float) : float =
        max 0.35 (1.3 * errors.Rest) * (abs change + 0.3 * max 0.0 (spread - abs change))

    /// The relative error to which the equations of a setup are solved.
    static member ToleranceOf(setup: Setup) : float =
        if setup.IsNonlinear then
            System.Math.Clamp(3e-4 * defaultArg setup.Problem.Uncertainty 1.0, 1e-9, 3e-6)
        else
            1e-9

    /// Both spaces may share that error.
    member _.Unsolved: float = TetPair.ToleranceOf body.Setup

    member _.Errors: TetErrors = errors

    /// What a(e, e) is measured against: the energy, or else that of a thermal strain, or what round-off makes of none.
    member val EnergyScale: float =
        let setup = body.Setup

        let noise =
            Array.max setup.Materials.Modulus
            * setup.Mesh.Extent.Diameter
            * PeakSearch.typical high.Function.Values ** 2.0

        max
            (1e-3 * LocalMaterial.thermalEnergy setup)
            (if high.Energy > 1e-20 * noise then high.Energy else noise + 1e-300)

    member _.Body: TetBody = body
    member _.Sharp: SharpEdges = sharp
    member _.High: TetSolution = high
    member _.Low: TetSolution = low
    member _.Mesh: TetMesh = high.Function.Space.Mesh
    member _.Surveys: TetSurvey[] = surveys

    member _.Find(point: Point, side: Point option, reach: float) : TetPlace option =
        body.Find(point, side, reach) |> Option.map (locator.Within >> (if side.IsSome then id else onSurface))

    member _.Find(point: SkinPoint) : TetPlace option =
        let f = body.Spots.Skin.Facets[point.Facet].Facet

        body.Find point
        |> Option.map (fun root ->
            locator.OnFacet(
                locator.Within root,
                SurfaceStress.Near,
                fun own -> own = f && body.Setup.Mesh.IsBoundary f
            ))

    /// How far a tetrahedron reaches from the singular edges.
    member _.Width(tet: Tet) : float = tet.Vertices |> Array.fold (fun most v -> max most distances[v].Value) 0.0

    member _.Around(vertex: int) : int[] = locator.Around vertex

    /// The von Mises stress or the size of the flux, and its change.
    member _.StressAt(place: TetPlace) : float * float =
        let value = high.Function.At(place).Intensity
        value, value - low.Function.At(place).Intensity

    /// Beside a singular edge both spaces can agree on a stress that is well off, until the point has left the
    /// tetrahedra that touch the edge. This is that share of the stress.
    member _.Bias(place: TetPlace) : float =
        let nearness =
            cells[place.Tet].Tet.Vertices
            |> Array.mapi (fun v own -> if sharp.Touches[own] then TetBasis.weight v place.At else 0.0)
            |> Array.sum

        0.1 * System.Math.Clamp(1.5 * nearness, 0.0, 1.0)

    /// The mean and the root mean square about a place of some changes at the points of the lattice. Toward a singular
    /// edge the change is large in any mesh, so in the tetrahedra at one or `isBeside` it the points count by their nearness.
    member _.Moments(place: TetPlace, changes: float[], isBeside: bool) : float * float =
        let radius =
            if sharp.IsAt cells[place.Tet].Tet then 0.25
            elif isBeside then 0.35
            else infinity

        let mutable total = 1e-300
        let mutable sum = 0.0
        let mutable squares = 0.0

        for q in 0 .. lattice.Length - 1 do
            if not (System.Double.IsNaN changes[q]) then
                let weight = 1.0 / (1.0 + pown ((lattice[q] - place.At).Length / radius) 8)
                total <- total + weight
                sum <- sum + weight * changes[q]
                squares <- squares + weight * changes[q] * changes[q]

        sum / total, sqrt (squares / total)

    /// The spread of a weighted sum of stresses beside a singular edge. What its terms share may cancel; their noise adds up.
    member pair.SpreadOf(terms: (TetPlace * float)[]) : float =
        let parts =
            [| for place, weight in terms do
                   let mean, whole = pair.Moments(place, surveys[place.Tet].Changes, true)
                   weight * mean, weight * weight * max 0.0 (whole * whole - mean * mean) |]

        sqrt (Array.sumBy fst parts ** 2.0 + Array.sumBy snd parts)

    member pair.KnownStress(place: TetPlace) : Known =
        let value, change = pair.StressAt place

        { Value = value
          Uncertainty =
            TetPair.OfDerivative(value, change, snd (pair.Moments(place, surveys[place.Tet].Changes, false)))
            + body.Spots.ShapeError(cells[place.Tet].Tet.Cell) * value }

    /// The stress at a point that several tetrahedra of one material have: their mean, in which the surer count more.
    /// Errors are largest at corners, and a distorted tetrahedron can have a spike there that its neighbours do not see.
    /// Also gives the place in the tetrahedron that counts most.
    member pair.Agreed(place: TetPlace) : TetPlace * Known =
        let isOnSurface (own: TetPlace) = locator.IsOn(own, SurfaceStress.Near, SurfaceStress.isKnown body.Setup)

        let isAlike (own: TetPlace) =
            body.Setup.Materials.Alike(cells[own.Tet].Tet.Cell, cells[place.Tet].Tet.Cell)
            && (isOnSurface own || not (isOnSurface place))

        let all =
            locator.Copies(place, SurfaceStress.Near)
            |> Array.filter isAlike
            |> Array.map (fun own -> own, pair.KnownStress own)

        let least = all |> Array.minBy (snd >> _.Uncertainty)
        let weightOf (own: Known) = (((snd least).Uncertainty + 1e-300) / (own.Uncertainty + 1e-300)) ** 2.0

        let mean (pick: Known -> float) =
            (all |> Array.sumBy (fun (_, own) -> weightOf own * pick own)) / Array.sumBy (snd >> weightOf) all

        let value = mean _.Value

        fst least,
        { Value = value
          Uncertainty = mean _.Uncertainty + sqrt (mean (fun own -> (own.Value - value) ** 2.0)) }

    /// The lower space follows curved faces less closely, which can cancel its own stiffness in the change. The error in
    /// energy leaves that out, and a displacement under a load is off by about the same share.
    member pair.ValueUncertainty(place: TetPlace) : float =
        let size (parts: float[]) = sqrt (Array.sumBy (fun part -> part * part) parts)
        let values = (high.Function.At place).Values

        let own =
            pair.OfValue(size (Array.map2 (-) values (low.Function.At place).Values), surveys[place.Tet].ValueSpread)

        if body.RestsOnPoints || body.IsByPointLoad(Tet.pointAt cells[place.Tet].Tet.Shape place.At, 0.0) then
            infinity
        elif body.Setup.Physics.IsElastic then
            max own (min 0.01 errors.SmoothShare * size values)
        else
            own

    /// The uncertainty of the least or the greatest value. Where the exact one is level, the search ends on the largest error.
    member pair.ExtremeUncertainty(place: TetPlace) : float =
        let size = sqrt ((high.Function.At place).Values |> Array.sumBy (fun part -> part * part))
        let ofField = if body.Setup.Physics.IsElastic then min 0.004 (0.5 * sqrt errors.SmoothShare) * size else 0.0
        max (pair.ValueUncertainty place) (max ofField surveys[place.Tet].ValueSpread)
