namespace Sbfem.Core

open System.Threading
open MathNet.Numerics.LinearAlgebra
open Sbfem.Core.Numerics
open Sbfem.Core.Meshes
open Sbfem.Core.Model
open Sbfem.Core.Solving

/// A function on the body in the spaces of a problem: its solution, or an interpolant. It never changes, and is safe
/// to share between threads. It calls none of the problem's functions, and does not keep them.
/// After a distributed solve, every process must make the same calls to `Errors`; and if the mesh is in parts, to all that
/// takes points or a selection, and to the extremes.
[<Sealed>]
type Solution
    private
    (
        found: IApproximation,
        estimate: Estimate option,
        checks: Lazy<Checks>,
        threads: int,
        isReused: bool,
        cancellation: CancellationToken
    ) =
    let problem = lazy (Loan.withoutFunctions found.Problem)
    let newWork () : Work = { Settings.Default with Threads = threads; Cancellation = cancellation }.Work
    let mesh, components = found.Given.Mesh, found.Given.Components
    let together (compute: unit -> 'T) : 'T = mesh.Whole.Collectively compute

    let whereOutside (point: Point) : string =
        let low, high = mesh.Extent.Min, mesh.Extent.Max

        if mesh.Dim = 2 && point.Z <> 0.0 then
            $"{point.Show 3} lies outside the body, which is flat. Give it z = 0."
        elif List.forall (fun axis -> low[axis] <= point[axis] && point[axis] <= high[axis]) [ 0 .. mesh.Dim - 1 ] then
            $"{point.Show mesh.Dim} lies outside the body, in a hole or beyond its boundary. Move it inside."
        else
            $"{point.Show mesh.Dim} lies outside the body, whose box reaches from {low.Show mesh.Dim} to {high.Show mesh.Dim}. Move it inside."

    let outside (point: Point) : 'T = Code.OutsideBody.Fail("The point " + whereOutside point)

    /// For a point of the body that the cells miss, since they follow its curves only to their order.
    let onCurve (point: Point) : PointValue option =
        let whole = found.Problem.Mesh

        if whole.Bulges.Length > 0 && not whole.IsPart && point.IsFinite && Locator.Of(whole).Find point >= 0 then
            found.Beside(point, 0.05)
        else
            None

    let tryAt (point: Point) : PointValue option = found.At(point, None) |> Option.orElseWith (fun () -> onCurve point)
    let at (point: Point) : PointValue = tryAt point |> Option.defaultWith (fun () -> outside point)

    /// From whichever part has it.
    let sampled (find: unit -> PointValue option) : Sample option =
        together (fun () -> mesh.Whole.First(find () |> Option.map _.Sample))

    /// Gives what `pick` takes from each point that lies inside.
    let evaluate (withGradients: bool) (points: Point[]) (pick: PointValue -> 'T) (give: int -> 'T -> unit) : unit =
        if mesh.IsPart then
            together (fun () ->
                let own = System.Collections.Concurrent.ConcurrentBag<int * 'T>()

                found.Visit(newWork (), withGradients, points, fun i state -> own.Add((i, pick state)))

                mesh.Whole.Concat(own.ToArray()) |> Array.iter (fun (i, found) -> give i found))
        else
            let isFound = Array.zeroCreate points.Length

            found.Visit(
                newWork (),
                withGradients,
                points,
                fun i state ->
                    isFound[i] <- true
                    give i (pick state)
            )

            for i in Indices.where points.Length (fun i -> not isFound[i]) do
                onCurve points[i] |> Option.iter (pick >> give i)

    /// Throws for the first point that lies outside.
    let evaluateAll (withGradients: bool) (points: Point[]) (pick: PointValue -> 'T) (give: int -> 'T -> unit) : unit =
        let isFound = Array.zeroCreate points.Length

        evaluate withGradients points pick (fun i found ->
            isFound[i] <- true
            give i found)

        Array.tryFindIndex not isFound
        |> Option.iter (fun i -> Code.OutsideBody.Fail $"The point {whereOutside points[i]} Its index is {i}.")

    let warningsAt (point: Point) : Diagnostic list = found.WarningsAt(point, estimate.IsSome)

    private new(found: IApproximation, estimate: Estimate option, threads: int, isReused: bool) =
        Solution(
            found,
            estimate,
            lazy (Checks(found, estimate |> Option.map _.Uncertainties)),
            threads,
            isReused,
            CancellationToken.None
        )

    internal new(data: SolutionData, settings: Settings, isReused: bool) =
        Solution(ScaledApproximation data, None, settings.Threads, isReused)

    internal new(found: IApproximation, estimate: Estimate, settings: Settings) =
        Solution(found, Some estimate, settings.Threads, false)

    internal new(saved: SavedSolution) = Solution(SavedApproximation saved, None, Settings.Default.Threads, false)
    member internal _.Checks: Checks = checks.Value

    /// Finds the sections and walls, which may be refused, and may need the problem's functions.
    member internal this.Settled() : Solution =
        ignore (this.Sections, this.Walls)
        this

    member internal _.Approximation: IApproximation = found

    /// The discrete function, for a solution on S-elements.
    member internal _.Function: DiscreteFunction = (found :?> ScaledApproximation).Function

    member internal _.Work: Work = newWork ()

    /// The problem that was solved. Its functions are left out, so a problem that had any cannot be solved again from this.
    member _.Problem: Problem = problem.Value

    /// What the user should know, such as repairs to the mesh and doubts about the numbers.
    member _.Diagnostics: Diagnostic list = found.Warnings

    /// The messages of the `Diagnostics`.
    member _.Warnings: string list = messagesOf found.Warnings

    /// How the solve went.
    member _.Statistics: Statistics = found.Statistics

    /// The highest degree in use: the problem's order, unless refinement made it higher.
    member _.Order: int = found.Order

    /// How accurate it is, if the problem asks for an uncertainty, an accuracy or an estimate.
    member _.Estimate: Estimate option = estimate

    /// False on all but the first of the processes that each have a part of it.
    member internal _.IsFirstPart: bool = mesh.Whole.IsFirst

    /// Whether it was found with the stiffness of a `PreparedProblem`.
    member _.ReusedStiffness: bool = isReused

    /// The same solution, whose later work (error norms, many points, files and pictures) heeds a token.
    member _.WithCancellation(token: CancellationToken) : Solution =
        Solution(found, estimate, checks, threads, isReused, token)

    /// All unknowns, as the paper counts them: prescribed ones too, and those inside cells of the polynomial spaces.
    member _.Dofs: int64 = found.Unknowns

    /// a(u, u) over the mesh: for its whole thickness, or its whole turn about the axis.
    member _.Energy: float = found.Energy

    /// The area or volume of the body. That of an axisymmetric one is a volume.
    member _.Measure: float = fst found.Measures

    /// The perimeter or the surface area of the body.
    member _.BoundaryMeasure: float = snd found.Measures

    /// For each point entry, the flux into the body or the force on it.
    member _.Points: float list list = found.Points |> List.map _.Total

    /// The least and the greatest value, or von Mises stress.
    member _.Extremes: Extremes = together (fun () -> found.Extremes)

    /// The extremes on each of the `Boundaries`.
    member _.BoundaryExtremes: Extremes list = together (fun () -> found.BoundaryExtremes)

    /// Its mesh is the problem's, with the cuts that the singular points needed.
    member _.TraceSpace: TraceSpace = found.TraceSpace

    /// The nodal values: component c of node i is entry i × components + c.
    member _.Traces: Vector<float> =
        mesh.RequireWhole "The vector of all traces"
        Vector<float>.Build.DenseOfArray found.Traces

    /// The values at the points of the problem's mesh, as a new array: component c of point i is entry
    /// i × components + c. Each face of a crack has its own points.
    member _.VertexValues() : float[] =
        mesh.RequireWhole "The array of all vertex values"
        found.VertexValues(newWork ())

    /// One for each of the problem's boundary conditions, over the facets that it still governs.
    member _.Boundaries: BoundaryTotal list = found.Boundaries

    /// The moment of each of the `Boundaries` about its `At`, or else the origin. It is one number in the plane. The list is
    /// empty in diffusion and axisymmetry.
    member _.Moments: Measured list = together (fun () -> checks.Value.Moments.Value)

    /// The mean value or displacement over each of the `Boundaries`.
    member _.Means: Measured list = together (fun () -> checks.Value.Means.Value)

    /// For each of the `Boundaries` that is rigid, how it has moved.
    member _.Motions: FaceMotion option list = checks.Value.Motions.Value

    /// In elasticity, the force, the highest pressure and the area of each of the problem's `Contacts`.
    member _.ContactResults: ContactResult list = checks.Value.Pressed.Value

    /// The same for each of the `Boundaries` that only pushes.
    member _.SupportResults: ContactResult option list = checks.Value.Pushed.Value

    /// In diffusion, the flux through each of the problem's `Contacts`, from its first part into its second.
    member _.Contacts: SectionTotal list = checks.Value.Contacts.Value

    /// What passes through each of the problem's `Sections`.
    member _.Sections: SectionTotal list = checks.Value.Sections.Value

    /// The membrane and bending stress of each of the problem's `Walls`.
    member _.Walls: WallStress list = checks.Value.Walls.Value

    /// For each of the problem's materials, the results in the cells that it selects. Those to which a later one gives
    /// a strength are left out if it gives one; otherwise, those to which a later one gives the stiffness if it does.
    member _.Materials: MaterialResult list = together (fun () -> checks.Value.Materials |> List.map _.Value)

    /// The points that got an open cell.
    member _.Singularities: Singularity list = found.Singularities

    /// In 2D every crack tip, whether it was treated or not.
    member _.CrackTips: CrackTip list = found.CrackTips

    /// In an elastic solid with an uncertainty, the fronts of all cracks with K along them.
    member _.CrackFronts: CrackFront list = found.CrackFronts

    /// Warnings about the stress or gradient at a point: that it lies on a singular edge, by a point load, or by a curve
    /// that is drawn with straight facets.
    member _.DiagnosticsAt(point: Point) : Diagnostic list = together (fun () -> mesh.Whole.Warnings(warningsAt point))

    /// The messages of the `DiagnosticsAt` a point.
    member this.WarningsAt(point: Point) : string list = messagesOf (this.DiagnosticsAt point)

    /// The first of the `DiagnosticsAt` some points that is not among the known ones.
    member _.FirstDiagnosticAt(points: Point seq, known: Diagnostic seq) : Diagnostic option =
        together (fun () -> mesh.Whole.First(points |> Seq.collect warningsAt |> Seq.except known |> Seq.tryHead))

    /// None outside the body and its unbounded medium.
    member _.TryAt(point: Point) : Sample option = sampled (fun () -> tryAt point)

    /// The value and its derivatives at a point, or an error outside the body.
    member this.At(point: Point) : Result<Sample, SbfemError> =
        Outcome.attempt (fun () -> this.TryAt point |> Option.defaultWith (fun () -> outside point))

    /// At a point on a crack or an interface, on the side that lies toward a direction.
    member _.AtSide(point: Point, toward: Point) : Result<Sample, SbfemError> =
        Outcome.attempt (fun () ->
            match sampled (fun () -> if toward.Length > 0.0 then found.At(point, Some toward) else None) with
            | Some sample -> sample
            | None ->
                Code.OutsideBody.Fail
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
            let all = Array.ofSeq points
            let values = Array.zeroCreate (all.Length * components)
            evaluateAll false all _.Values (fun i found -> Array.blit found 0 values (i * components) components)
            values)

    /// One component as a field with its gradient, which throws outside the body.
    member _.Component(index: int) : Field =
        mesh.RequireWhole "A solution as a field"
        Field.Smooth((fun p -> (at p).Values[index]), (fun p -> (at p).Gradient index))

    /// Each cell's part of the `Energy`, as a new array. The cells are those of the problem's mesh, here and below.
    member _.CellEnergies() : float[] = CellResults(newWork (), found).Energies()

    member private _.CellMeans(isElastic: bool) : float[][] =
        if found.Given.Physics.IsElastic <> isElastic then
            Code.WrongPhysics.Fail
                "Ask a solution of diffusion for its mean fluxes, and one of elasticity for its mean stresses."

        CellResults(newWork (), found).Means()

    /// The mean of -conductivity × gradient in each cell, as a new array.
    member this.MeanFluxes() : Point[] = this.CellMeans false |> Array.map Point.Of

    /// The mean stress in each cell, as a new array.
    member this.MeanStresses() : SymmetricTensor[] =
        this.CellMeans true
        |> Array.map (fun t -> { Xx = t[0]; Yy = t[1]; Zz = t[2]; Xy = t[3]; Yz = t[4]; Xz = t[5] })

    /// The flux into the body, or the force on it, through some facets. For facets inside the body it is that into the side
    /// toward which x, y or z grows, by the axis that crosses them most squarely; for a closed line or surface, into what
    /// that encloses.
    member _.Through(facets: Selection) : Result<BoundaryTotal, SbfemError> =
        Outcome.attempt (fun () -> together (fun () -> found.Through facets))

    /// The distance to a function with one field for each component.
    member _.Errors(exact: Field list) : Result<Errors, SbfemError> =
        Outcome.attempt (fun () ->
            if exact.Length <> components then
                Code.WrongDimension.Fail $"""The exact solution needs {Show.plural components "component"}."""

            let evaluate (points: Mat) (rows: Mat) =
                exact
                |> List.iteri (fun c field -> Field.evaluateSmooth field mesh.Slack points (rows.RowRange(4 * c, 4)))

            found.Errors(newWork (), evaluate))

    /// This solution, made ready to be compared with others. With `isSameBody`, those may follow its curves less
    /// closely, and reach a little beyond it.
    member internal _.AsReference(work: Work, isSameBody: bool) : ReferenceFunction =
        mesh.RequireWhole "A solution that another is compared with"
        found.AsReference(work, isSameBody, outside)

    /// A solution's component less a reference. `share` is how far beyond its body it is continued, as a share of its size.
    static member internal AsSolved
        (source: Lazy<Solution>, place: string, index: int, reference: float, share: float)
        : Field =
        let prepare () =
            let solved = source.Value
            let count, evaluate = solved.Approximation.Given.Components, solved.Continued share

            fun (points: Point[]) (output: Mat) ->
                let rows = Mat(4 * count, output.Cols)

                Arena.Scratch.Scope(fun () ->
                    Fail.within place (fun () ->
                        evaluate (Coordinates.ofPoints Arena.Scratch points 0 output.Cols) rows))

                for j in 0 .. output.Cols - 1 do
                    let rise = rows[4 * index, j] - reference
                    // A body that is still at the reference has no stress, and none is sought in the round-off.
                    output[0, j] <- if abs rise < 1e-10 * abs reference then 0.0 else rise

        Field.Solved
            { Evaluate = lazy (prepare ())
              Warnings = lazy (source.Value.Diagnostics |> List.map _.Within(place)) }

    member private _.Continued(share: float) : ReferenceFunction =
        mesh.RequireWhole "A solution as a field"

        found.AsReference(
            Work.Serial,
            false,
            fun point ->
                onCurve point
                |> Option.orElseWith (fun () -> found.Beside(point, share))
                |> Option.defaultWith (fun () ->
                    if mesh.Dim = 2 && point.Z <> 0.0 then
                        Code.WrongDimension.Fail
                            "This solution is plane, and the problem that takes it is 3D. Give the solution of a solid."
                    else
                        Code.OutsideBody.Fail
                            $"The problem needs this solution at {point.Show mesh.Dim}, which lies outside the body that was solved. Keep the new body within that one.")
        )

    /// One component as a source, a boundary value or any other field of a problem, on any mesh within this body. In
    /// diffusion the only component is 0.
    member this.AsField(index: int) : Field =
        if index < 0 || index >= components then
            Code.WrongDimension.Fail
                $"The solution has no component {index}. They are numbered from 0 to {components - 1}."

        Solution.AsSolved(lazy this, "In the solution that it is taken from", index, 0.0, 0.003)

    /// The value of a solution of diffusion less a reference, as a temperature for another problem on any mesh of the same body.
    member this.AsTemperature(reference: float) : Field = Solution.Temperature(lazy this, reference)

    static member internal Temperature(heat: Lazy<Solution>, reference: float) : Field =
        let ofDiffusion () =
            if heat.Value.Problem.Physics.IsElastic then
                Code.WrongPhysics.Fail "A temperature must come from a problem of diffusion."

            heat.Value

        Solution.AsSolved(lazy (ofDiffusion ()), "In the heat problem", 0, reference, 0.05)

    /// The distance to another solution of the same physics on the same body, integrated over this one's sectors.
    member _.Errors(other: Solution) : Result<Errors, SbfemError> =
        Outcome.attempt (fun () ->
            if other.Approximation.Given.Physics <> found.Given.Physics || other.Problem.Mesh.Dim <> mesh.Dim then
                Code.WrongPhysics.Fail
                    "The two solutions differ in physics or dimension. Compare solutions of the same problem."

            let isSameBody = obj.ReferenceEquals(other.Problem.Mesh, found.Problem.Mesh)
            found.Errors(newWork (), other.AsReference(newWork (), isSameBody)))

    override this.ToString() : string =
        $"{found.Problem.ToString()}: {Show.count (float this.Dofs)} unknowns, energy {Show.number this.Energy}"

[<CompilationRepresentation(CompilationRepresentationFlags.ModuleSuffix)>]
module internal Solution =
    /// `seconds` are those for the elements and for the linear system.
    let statistics (stiffness: Stiffness) (solved: Solved) (elements: float, system: float) : Statistics =
        { Solver = solved.Method
          Iterations = solved.Iterations
          DistinctElements = stiffness.Matrices.Distinct.Length
          ElementSeconds = elements
          SolveSeconds = system }
