namespace Sbfem.Core

open System.Threading
open MathNet.Numerics.LinearAlgebra

/// A function on the body in the spaces of a problem: its solution, or an interpolant. It never changes, and is safe
/// to share between threads. Of the problem's functions it calls only those for graded materials and thermal strains.
/// After a distributed solve, every process must make the same calls to `Errors`; and if the mesh is in parts, to all that
/// takes points or a selection, and to the extremes.
[<Sealed>]
type Solution
    private
    (data: SolutionData, estimate: Estimate option, settings: Settings, isReused: bool, ownToken: CancellationToken) =
    let solution = data.Function
    let model, mesh = solution.Model, solution.Model.Mesh

    let together (compute: unit -> 'T) : 'T = mesh.Parts.Collectively compute
    do together data.Settle

    let whereOutside (point: Point) : string =
        let low, high = mesh.Extent.Min, mesh.Extent.Max

        if mesh.Dim = 2 && point.Z <> 0.0 then
            $"{point.Show 3} lies outside the body, which is flat. Give it z = 0."
        elif List.forall (fun axis -> low[axis] <= point[axis] && point[axis] <= high[axis]) [ 0 .. mesh.Dim - 1 ] then
            $"{point.Show mesh.Dim} lies outside the body, in a hole or beyond its boundary. Move it inside."
        else
            $"{point.Show mesh.Dim} lies outside the body, whose box reaches from {low.Show mesh.Dim} to {high.Show mesh.Dim}. Move it inside."

    let outside (point: Point) : 'T = Fail.problem ("The point " + whereOutside point)

    let at (point: Point) : PointValue = solution.At point |> Option.defaultWith (fun () -> outside point)

    /// From whichever part has it.
    let sampled (find: unit -> PointValue option) : Sample option =
        together (fun () -> mesh.Parts.First(find () |> Option.map _.Sample))

    /// Values at points do not heed the solve's token, which may be a time limit that has passed.
    let pointWork () : Work = { settings with Cancellation = ownToken }.Work

    /// Gives what `pick` takes from each point that lies inside.
    let evaluate (withGradients: bool) (points: Point[]) (pick: PointValue -> 'T) (give: int -> 'T -> unit) : unit =
        if mesh.IsPart then
            together (fun () ->
                let own = System.Collections.Concurrent.ConcurrentBag<int * 'T>()

                ManyPoints.evaluate (pointWork ()) solution withGradients points (fun i found ->
                    own.Add((i, pick found)))

                mesh.Parts.Concat(own.ToArray()) |> Array.iter (fun (i, found) -> give i found))
        else
            ManyPoints.evaluate (pointWork ()) solution withGradients points (fun i found -> give i (pick found))

    /// Throws for the first point that lies outside.
    let evaluateAll (withGradients: bool) (points: Point[]) (pick: PointValue -> 'T) (give: int -> 'T -> unit) : unit =
        let isFound = Array.zeroCreate points.Length

        evaluate withGradients points pick (fun i found ->
            isFound[i] <- true
            give i found)

        Array.tryFindIndex not isFound
        |> Option.iter (fun i -> Fail.problem $"The point {whereOutside points[i]} Its index is {i}.")

    let warningsAt (point: Point) : string list =
        let entries = if estimate.IsSome then [||] else Totals.activePoints model data.Totals

        [ yield! ProbeWarnings.at model.Given model point
          match ProbeWarnings.pointLoadNear model entries point with
          | Some at ->
              $"The point {point.Show mesh.Dim} lies within a cell or two of the point load at {at.Show mesh.Dim}, where the solution is rough. Use smaller cells there, or give an accuracy."
          | None -> () ]

    /// A function on the box, continued periodically into the cells that were moved out of it.
    let continued (reference: ReferenceFunction) : ReferenceFunction =
        let beyondBox (points: Mat) (rows: Mat) =
            let places = Array.init rows.Cols (Coordinates.point points)
            let shifts = Array.map model.Setup.Period.Beyond places

            Arena.Scratch.Scope(fun () ->
                reference (Coordinates.ofPoints Arena.Scratch (Array.map2 (-) places shifts) 0 rows.Cols) rows)

            for c in 0 .. model.Components - 1 do
                shifts |> Array.iteri (fun j shift -> rows.Add(4 * c, j, solution.Drift(c, shift)))

        if solution.HasStrays then beyondBox else reference

    internal new(data: SolutionData, settings: Settings, isReused: bool) =
        Solution(data, None, settings, isReused, CancellationToken.None)

    internal new(data: SolutionData, estimate: Estimate, settings: Settings) =
        Solution(data, Some estimate, settings, false, CancellationToken.None)

    member internal _.Function: DiscreteFunction = solution
    member internal _.Definition: Definition = data.Definition
    member internal _.Settings: Settings = settings
    member _.Problem: Problem = data.Problem
    member _.Warnings: string list = data.Warnings
    member _.Statistics: Statistics = data.Statistics

    /// The degree of its traces: the problem's, unless an accuracy made it higher.
    member _.Order: int = model.Space.Order

    /// How accurate it is, if the problem asks for an accuracy or an estimate.
    member _.Estimate: Estimate option = estimate

    /// False on all but the first of the processes that each have a part of it.
    member internal _.IsFirstPart: bool = mesh.Parts.Rank = 0

    /// Whether it was found with the stiffness of a `PreparedProblem`.
    member _.ReusedStiffness: bool = isReused

    /// The same solution, whose later work (error norms, many points, files and pictures) heeds this token in place
    /// of the solve's.
    member _.WithCancellation(cancellation: CancellationToken) : Solution =
        Solution(data, estimate, { settings with Cancellation = cancellation }, isReused, cancellation)

    /// All unknowns, as the paper counts them: prescribed ones too, and those inside cells of the polynomial spaces.
    member _.Dofs: int64 = data.Unknowns

    /// a(u, u) over the mesh: for its whole thickness, or its whole turn about the axis.
    member _.Energy: float = data.Totals.Energy * model.Setup.Breadth

    /// The area or volume of the body. That of an axisymmetric one is a volume.
    member _.Measure: float = fst data.Measures

    /// Its perimeter or surface.
    member _.BoundaryMeasure: float = snd data.Measures

    /// For each point entry, the flux into the body or the force on it.
    member _.Points: float list list = data.Totals.Points |> List.map _.Total

    /// The least and the greatest value, or von Mises stress.
    member _.Extremes: Extremes = together (fun () -> fst data.Extremes)

    /// The same for each of `Boundaries`.
    member _.BoundaryExtremes: Extremes list = together (fun () -> snd data.Extremes)

    /// Its mesh is the problem's, with the cuts that the singular points needed.
    member _.TraceSpace: TraceSpace = model.Space

    /// The nodal values: component c of node i is entry i × components + c.
    member _.Traces: Vector<float> =
        mesh.RequireWhole "The vector of all traces"
        Vector<float>.Build.DenseOfArray solution.Traces.Values

    /// The values at the points of the problem's mesh, as a new array: component c of point i is entry
    /// i × components + c. Each face of a crack has its own points.
    member _.VertexValues() : float[] =
        mesh.RequireWhole "The array of all vertex values"
        VertexValues.compute (pointWork ()) data.Definition.Mesh solution

    /// One for each of the problem's boundary conditions, over the facets that it still governs.
    member _.Boundaries: BoundaryTotal list = data.Totals.Boundaries.Value

    /// The points that got an open cell.
    member _.Singularities: Singularity list = data.Singularities

    /// In 2D every crack tip, whether it was treated or not.
    member _.CrackTips: CrackTip list = data.CrackTips

    /// Warnings about the stress or gradient at a point: that it lies on a singular edge, by a point load, or by a curve
    /// that is drawn with straight facets.
    member _.WarningsAt(point: Point) : string list = together (fun () -> mesh.Parts.Warnings(warningsAt point))

    /// The first of the `WarningsAt` some points that is not among the known ones.
    member _.FirstWarningAt(points: Point seq, known: string seq) : string option =
        together (fun () -> mesh.Parts.First(points |> Seq.collect warningsAt |> Seq.except known |> Seq.tryHead))

    /// None outside the body and its unbounded medium.
    member _.TryAt(point: Point) : Sample option = sampled (fun () -> solution.At point)

    member this.At(point: Point) : Result<Sample, SbfemError> =
        Outcome.attempt (fun () -> this.TryAt point |> Option.defaultWith (fun () -> outside point))

    /// At a point on a crack or an interface, on the side that lies toward a direction.
    member _.AtSide(point: Point, toward: Point) : Result<Sample, SbfemError> =
        Outcome.attempt (fun () ->
            let shift = solution.ShiftOf(point + 10.0 * mesh.Slack * toward.Unit)

            let find () =
                (if toward.Length > 0.0 then solution.LocateToward(point + shift, toward) else None)
                |> Option.map (fun (e, place) -> solution.Unshifted(shift, solution.At(point + shift, e, place)))

            match sampled find with
            | Some sample -> sample
            | None ->
                Fail.problem
                    $"The body does not lie toward {toward.Show mesh.Dim} of the point {point.Show mesh.Dim}. Give a direction that points into it.")

    /// `TryAt` for many points, far faster than one by one.
    member _.TryAtPoints(points: Point seq) : Sample option[] =
        let all = Array.ofSeq points
        let samples = Array.zeroCreate all.Length
        evaluate true all _.Sample (fun i found -> samples[i] <- Some found)
        samples

    /// `At` for many points, far faster than one by one.
    member _.AtPoints(points: Point seq) : Result<Sample[], SbfemError> =
        Outcome.attempt (fun () ->
            let all = Array.ofSeq points
            let samples = Array.zeroCreate all.Length
            evaluateAll true all _.Sample (Array.set samples)
            samples)

    /// The values alone at many points: component c of point i is entry i × components + c.
    member _.ValuesAt(points: Point seq) : Result<float[], SbfemError> =
        Outcome.attempt (fun () ->
            let all, components = Array.ofSeq points, model.Components
            let values = Array.zeroCreate (all.Length * components)
            evaluateAll false all _.Values (fun i found -> Array.blit found 0 values (i * components) components)
            values)

    /// One component as a field with its gradient, which throws outside the body.
    member _.Component(index: int) : Field =
        mesh.RequireWhole "A solution as a field"
        Field.Smooth((fun p -> (at p).Values[index]), (fun p -> (at p).Gradient index))

    member _.Through(facets: Selection) : Result<BoundaryTotal, SbfemError> =
        let total () =
            match model.Setup.Select facets |> Array.filter (model.Setup.IsPeriodic >> not) with
            | chosen when model.Setup.HasSeams && mesh.Parts.All(chosen.Length = 0) ->
                Fail.problem "That selects only periodic sides, through which no total is kept. Select other facets."
            | chosen -> Totals.through data.Totals.Reactions mesh chosen (fun _ _ -> true)

        Outcome.attempt (fun () -> together total)

    /// The distance to a function with one field for each component.
    member _.Errors(exact: Field list) : Result<Errors, SbfemError> =
        Outcome.attempt (fun () ->
            if exact.Length <> model.Components then
                Fail.problem $"""The exact solution needs {Show.plural model.Components "component"}."""

            let evaluate (points: Mat) (rows: Mat) =
                exact
                |> List.iteri (fun c field -> Field.evaluateSmooth field mesh.Slack points (rows.RowRange(4 * c, 4)))

            Norms.errors settings.Work solution (continued evaluate) None)

    /// This solution, made ready to be compared with others. With `isSameBody`, those may follow its curves less
    /// closely, and reach a little beyond it.
    member internal _.AsReference(work: Work, isSameBody: bool) : ReferenceFunction =
        mesh.RequireWhole "A solution that another is compared with, or takes its temperature from,"
        let tables = RingTables(work, solution)

        let beyond (point: Point) =
            (if isSameBody then solution.Beside point else None) |> Option.defaultWith (fun () -> outside point)

        fun points rows -> tables.Evaluate(beyond, points, rows)

    /// The value of a solution of diffusion less a reference, as a temperature for another problem on any mesh of the same body.
    member this.AsTemperature(reference: float) : Field = Solution.Temperature(lazy this, reference)

    static member internal Temperature(heat: Lazy<Solution>, reference: float) : Field =
        let prepare () =
            let solved = heat.Value

            if solved.Function.Model.Physics.IsElastic then
                Fail.problem "A temperature must come from a problem of diffusion."

            let evaluate = solved.AsReference(Work.Serial, true)

            let fill (points: Point[]) (output: Mat) =
                let rows = Mat(4, output.Cols)

                Arena.Scratch.Scope(fun () ->
                    Fail.within "In the heat problem" (fun () ->
                        evaluate (Coordinates.ofPoints Arena.Scratch points 0 output.Cols) rows))

                for j in 0 .. output.Cols - 1 do
                    output[0, j] <- rows[0, j] - reference

            fill, solved.Warnings |> List.map ((+) "In the heat problem: ")

        Field.Function(box (SolvedField(lazy (prepare ()))) :?> Point -> float)

    /// The distance to another solution of the same physics on the same body, integrated over this one's sectors.
    member _.Errors(other: Solution) : Result<Errors, SbfemError> =
        Outcome.attempt (fun () ->
            if other.Function.Model.Physics <> model.Physics || other.Function.Model.Mesh.Dim <> mesh.Dim then
                Fail.problem "The two solutions differ in physics or dimension. Compare solutions of the same problem."

            Norms.errors
                settings.Work
                solution
                (continued (
                    other.AsReference(settings.Work, obj.ReferenceEquals(other.Definition.Mesh, data.Definition.Mesh))
                ))
                None)

    override this.ToString() : string =
        $"{data.Definition.ToString()}: {Show.count (float this.Dofs)} unknowns, energy {Show.number this.Energy}"

[<CompilationRepresentation(CompilationRepresentationFlags.ModuleSuffix)>]
module internal Solution =
    /// `seconds` are those for the elements and for the linear system.
    let statistics (stiffness: Stiffness) (solved: Solved) (elements: float, system: float) : Statistics =
        { Solver = solved.Method
          Iterations = solved.Iterations
          DistinctElements = stiffness.Matrices.OfShapes.Length
          ElementSeconds = elements
          SolveSeconds = system }
