namespace Sbfem.Core

open Sbfem.Core.Meshes
open Sbfem.Core.Solving
open Sbfem.Core.Formats

/// Equally spaced points from one end to the other.
type SampleLine =
    {
        /// The first point.
        From: Point
        /// The last point.
        To: Point
        /// How many there are, with both ends.
        Points: int
        /// Whether it is among the problem's `Walls`.
        IsLinearised: bool
    }

/// A problem file or a deck, read and with its mesh built. See docs/problem-file.md.
[<Sealed>]
type ProblemFile
    internal
    (
        stated: Problem,
        asked: Problem,
        analysis: Analysis,
        exact: Field list option,
        lines: SampleLine list,
        inputs: string list,
        shapes: Shape list,
        meshAt: int -> Mesh,
        meshOf: Shape list -> Mesh,
        name: string,
        earlier: ProblemFile list,
        moment: Lazy<float option>,
        parameters: Map<string, string>
    ) =
    /// All that the file asks of the solver. A file that gives no order, uncertainty, accuracy
    /// or estimate asks for an uncertainty of 0.01 in 3D and 0.001 in 2D, within two minutes unless it sets that limit.
    member val Problem: Problem = asked

    /// The problem without that implied uncertainty.
    member _.StatedProblem: Problem = stated

    /// What the file asks to be computed.
    member _.Analysis: Analysis = analysis

    /// The exact solution, with one field for each component.
    member _.Exact: Field list option = exact

    /// The lines along which it asks for values.
    member _.Lines: SampleLine list = lines

    /// The full paths of the problem file and of all that it names: meshes, drawings, images, tables and heat problems.
    member _.InputFiles: string list = inputs

    /// The problem with the cell size halved so many times.
    member file.Refined(level: int) : Result<Problem, SbfemError> =
        Outcome.attempt (fun () -> if level = 0 then file.Problem else { file.Problem with Mesh = meshAt level })

    /// For a deck, the name of the step that the `Problem` is; empty if it has several as its cases.
    member _.Name: string = name

    /// For a deck with steps of different kinds, those before the `Problem`.
    member _.Earlier: ProblemFile list = earlier

    /// The time at which it takes a temperature from a transient problem. For the worst moment, asking starts the search.
    member _.Moment: float option = moment.Value

    /// The file with only one of its load cases or combinations to solve.
    member _.InCase(case: string) : ProblemFile =
        let chosen = Problem.inCase case

        ProblemFile(
            chosen stated,
            chosen asked,
            analysis,
            exact,
            lines,
            inputs,
            shapes,
            meshAt,
            meshOf,
            case,
            [],
            moment,
            parameters
        )

    member internal _.Alone: ProblemFile =
        ProblemFile(stated, asked, analysis, exact, lines, inputs, shapes, meshAt, meshOf, name, [], moment, parameters)

    member internal _.Parameters: Map<string, string> = parameters
    member internal _.Shapes: Shape list = shapes
    member internal _.MeshOf(others: Shape list) : Mesh = meshOf others
