namespace Sbfem.Core.Solving

open Sbfem.Core
open Sbfem.Core.Numerics
open Sbfem.Core.Meshes
open Sbfem.Core.Model

/// Why refinement ends, with the words for a warning.
[<NoEquality; NoComparison>]
type internal Stop = { Reason: StopReason; Cause: string }

/// A limit on the next step: its cost may be `Room` times that of the last.
[<NoEquality; NoComparison>]
type internal Bound = { Room: float; Cost: DiscreteModel -> float; Stop: Stop }

/// Decides when refinement must end short of its accuracy.
module internal Stopping =
    let reached: Stop = { Reason = StopReason.Reached; Cause = "" }

    let memory: Stop =
        { Reason = StopReason.Memory
          Cause = "a finer problem would not fit in memory. Ask for less, or use a larger machine" }

    let unknowns (limit: int64) : Stop =
        { Reason = StopReason.Unknowns
          Cause =
            $"a finer problem would pass the limit of {Show.count (float limit)} unknowns. Raise the limit, or ask for less" }

    let seconds (limit: float) : Stop =
        { Reason = StopReason.Seconds
          Cause = $"a further step would pass the limit of {Show.number limit} s. Raise the limit, or ask for less" }

    let interrupted: Stop =
        { Reason = StopReason.Interrupted; Cause = "the run was interrupted, and this is its best step" }

    let private roundOff: Stop =
        { Reason = StopReason.RoundOff
          Cause = "round-off is as large as the error that is left. Ask for less" }

    let failure (error: SbfemError) : Stop =
        match error.Diagnostic.Code with
        | Code.OutOfMemory -> memory
        | Code.RoundOff
        | Code.WeaklyHeld -> roundOff
        | _ ->
            { Reason = StopReason.NoProgress
              Cause = "a finer problem could not be solved. " + error.Message.TrimEnd '.' }

    /// For an error that does not fall: it names the place of the largest part.
    let stuck (assessed: Assessed) : Stop =
        let model = assessed.Model
        let worst = Array.init model.Count id |> Array.maxBy (Array.get assessed.Squares)

        if
            assessed.Error < max 1e-8 (30.0 * assessed.Orders.Shared)
            && Array.sum assessed.Hidden < 0.1 * assessed.Error ** 2.0
        then
            roundOff
        else
            { Reason = StopReason.NoProgress
              Cause =
                $"the error near {model.Places[worst].Show model.Mesh.Dim} does not fall as the cells get smaller. The exact energy may be infinite there: look at the loads and the prescribed values" }

    /// The stop for numbers that get no surer. It names the least sure number.
    let unsure (readings: Reading list) : Stop =
        { Reason = StopReason.NoProgress
          Cause =
            $"{readings.Head.Name} gets no surer as the cells get smaller. The solution may be singular there, or round-off too large" }

    /// `steps` are all so far, the latest first.
    let ofReadings (share: float) (readings: Reading list) (steps: AccuracyStep list) : Stop option =
        let shares = steps |> List.choose _.Uncertainty |> List.filter (fun own -> own < infinity)

        if Readings.worst readings <= share then
            Some reached
        elif shares.Length > 5 && List.min shares[..4] > 0.7 * List.min shares[5..] then
            Some(unsure readings)
        else
            None

    /// A warning if refinement has stopped short of what was asked.
    let shortOf (asked: Problem) (stop: Stop) : Diagnostic list =
        let goals =
            [ for name, goal in [ "uncertainty", asked.Uncertainty; "accuracy", asked.Accuracy ] do
                  for own in Option.toList goal -> $"{name} of {Show.brief own}" ]

        [ if not goals.IsEmpty && stop.Reason <> StopReason.Reached then
              Code.NotReached.Warn $"""The {String.concat " with an " goals} was not reached: {stop.Cause}.""" ]

    /// Whether further steps are of no use. `errors` are those of all steps, the latest first.
    let isStalled (assessed: Assessed) (errors: float list) : bool =
        let gained (steps: int) = errors.Length <= steps || errors.Head < 0.6 * List.min errors[steps..]
        let isNearRoundOff = errors.Head < max 3e-10 (3.0 * assessed.Orders.Main.Rounding)

        errors.Head < 5e-12
        || (isNearRoundOff && not (gained 1))
        || (errors.Head < 1e-8 && not (gained 2))
        || not (gained 12)

    /// Σ n^power over the elements, for n unknowns in each.
    let private effort (power: float) (model: DiscreteModel) : float =
        Seq.init model.Count (fun e -> float (model.Dofs.Length e) ** power) |> Seq.sum

    /// The bounds on the next step.
    let bounds (problem: Problem) (assessed: Assessed) (elapsed: float) (lastStep: float) : Bound list =
        let model = assessed.Model

        let bytes (solution: SolutionData) =
            let matrices = solution.Function.Elements.Matrices.Distinct |> Array.sumBy (fun k -> float k.Size ** 2.0)
            12.0 * matrices + 600.0 * float solution.Function.Model.Size

        let shared = [| elapsed; lastStep; 3.0 * Array.sumBy bytes assessed.Orders.Solutions[..1] / Limits.memory () |]
        model.Whole.Sum shared
        let shares = model.Whole.Total 1.0

        [ { Room = shares / shared[2]; Cost = effort 2.0; Stop = memory }
          for limit in Option.toList problem.MaxUnknowns do
              { Room = float limit / float (model.CountUnknowns())
                Cost = _.CountUnknowns() >> float
                Stop = unknowns limit }
          // A step that passes the limit is lost, so each aims at half of the time that is left.
          for limit in Option.toList problem.MaxSeconds do
              { Room = (max 0.0 (limit * shares - shared[0]) / (2.0 * shared[1])) ** 0.8
                Cost = effort 2.4
                Stop = seconds limit } ]

    /// How far facets of this degree stand off the smooth curves that they were fitted to, over their width. The modes
    /// of the highest degree fall about as the first that is missing does.
    let private offCurves (mesh: Mesh) (degree: int) : float =
        let ofFacet (f: int) =
            let facet = mesh.Facet f
            let width, corners = (facet.B - facet.A).Length, facet.Corners
            Bulges.bound facet.Bulges[Bulges.count corners (degree - 1) ..] / width * Bulges.bound facet.Bulges / width

        sqrt (mesh.BoundaryFacets() |> Array.averageBy (fun f -> ofFacet f ** 2.0))

    /// A warning if the facets of a mesh file seem to stand for smooth curves, and miss those by more than the error.
    let ofDrawnCurves (root: Setup) (error: float) : Diagnostic option =
        let mesh = root.Mesh
        let facets = if mesh.Naming.IsMade || mesh.SourceFile.IsNone then [||] else mesh.BoundaryFacets()
        let degree = facets |> Array.fold (fun most f -> max most (mesh.Facet f).Degree) 1
        let miss = if degree > 1 then offCurves mesh degree else 0.0

        // A field that the cells hold exactly is that of any shape.
        if error < 1e-9 && degree > 1 then
            None
        elif miss > max 1e-4 error then
            Some(
                Code.CoarseGeometry.Warn
                    $"The mesh's facets have degree {degree}. If they stand for smooth curves, they miss those by about {Show.rough miss}, which the estimate and the uncertainties leave out. For less, use a finer mesh, or shapes."
            )
        else
            PeakSearch.spread 24 (if degree = 1 then facets else [||])
            |> Array.map (fun f -> mesh.Facet(f).Middle.At)
            |> Array.tryFind (ProbeWarnings.isByFacetedCurve root)
            |> Option.map (fun at ->
                Code.CoarseGeometry.Warn
                    $"Near {at.Show mesh.Dim} a curve seems to be drawn with straight facets. The estimate and the uncertainties are those for the polygon. If the curve is meant, use a second-order mesh, or shapes.")

    let ofJumps (root: Setup) (jumps: Jump[]) : Stop option =
        Array.tryHead jumps
        |> Option.map (fun jump ->
            let what =
                if jump.Entry < 0 then
                    $"a {root.Physics.Words.Flux} acts on no area"
                else
                    $"the prescribed {root.Physics.Words.Value} jumps"

            { Reason = StopReason.InfiniteEnergy
              Cause =
                $"{what} at {jump.At.Show root.Mesh.Dim}, so the energy is infinite. Away from there the solution has been refined as asked" })

    /// The mesher takes the tip of a cusp as a straight wedge. Gives such a wedge, and the share of the energy in all of them.
    let private inCusps (root: Setup) (solution: SolutionData) : Point * float =
        let mesh = root.Mesh

        let isWedge (cell: int) =
            let facets = mesh.FacetsOf.Copy cell |> Array.map (fun f -> mesh.OutwardFacet(f, cell))

            Array.allPairs facets facets
            |> Array.exists (fun (a, b) ->
                a.B.Equals b.A && not (a.IsCurved || b.IsCurved) && abs (Fan.angle (a.A - a.B) (b.B - b.A)) < 0.0085)

        let energyIn (cell: int) =
            solution.Function.Locate(mesh.Centres[cell], -1)
            |> Option.fold
                (fun _ (e, place) ->
                    let state = solution.Function.At(mesh.Centres[cell], e, place)

                    let density (c: int) (slope: Point) =
                        slope.Dot(state.Medium.Flux(state.Modulus, c, state.Deformation))

                    Array.sum (Array.mapi density state.Deformation)
                    * Measures.cell mesh cell
                    * root.Weight mesh.Centres[cell])
                0.0

        let mayHave =
            mesh.Dim = 2 && mesh.Naming.IsFromShapes && mesh.Bulges.Length > 0 && root.Materials.Contrast > 10.0

        // At a contrast far above the inverse of the wedge's angle, the true cusp carries many times its flux.
        let factor = max 2.0 (0.02 * sqrt root.Materials.Contrast)

        match Indices.where (if mayHave then mesh.CellCount else 0) isWedge with
        | [||] -> Point.Zero, 0.0
        | cells -> mesh.Centres[cells[0]], factor * Array.sumBy energyIn cells / (solution.Totals.Energy + 1e-300)

    /// Whether the mesh misses its curves by too much for an accuracy to be reached.
    let isMisfit (root: Setup) (accuracy: float) : bool = root.Mesh.Naming.Misfit > max 1e-5 (0.1 * accuracy)

    /// What refinement cannot mend, if that is above the accuracy, with its size as a relative error.
    let ofModel (root: Setup) (jumps: Jump[]) (accuracy: float) (solution: SolutionData) : (Stop * float) option =
        let order, (cusp, inCusp) = solution.Function.Model.Space.Order, inCusps root solution
        let mesh, variation = root.Mesh, Materials.variation root.Problem root.Materials

        let offCad =
            match mesh.Naming.CadOrder with
            | Some degree when degree <= order && degree > 1 && mesh.Bulges.Length > 0 -> offCurves mesh degree
            | _ -> 0.0

        if jumps.Length > 0 then
            ofJumps root jumps |> Option.map (fun stop -> stop, 0.0)
        elif variation > accuracy then
            let cause =
                $"a material varies by up to {Show.rough (100.0 * variation)}%% within the first cells, and each of them has one value of it. The estimate leaves that out. Make it graded, or start from smaller cells"

            Some({ Reason = StopReason.Model; Cause = cause }, variation)
        elif inCusp > accuracy then
            let cause =
                $"the materials touch in a cusp near {cusp.Show 2}, whose tip the mesh takes as a straight wedge, and much of the energy lies there. Give the real gap or overlap"

            Some({ Reason = StopReason.Model; Cause = cause }, inCusp)
        elif isMisfit root accuracy then
            let cause =
                $"the mesh's facets tell its curves only to about {Show.rough mesh.Naming.Misfit}. Use a finer mesh, one of second order, or shapes"

            Some({ Reason = StopReason.Model; Cause = cause }, mesh.Naming.Misfit)
        elif offCad > accuracy then
            let cause =
                $"the mesh follows the CAD model only to about {Show.rough offCad}, and the estimate leaves that out. Give a smaller size, or a higher order to start from"

            Some({ Reason = StopReason.Model; Cause = cause }, offCad)
        elif inCusp > 0.0 then
            Some(reached, inCusp)
        else
            None
