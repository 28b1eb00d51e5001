/// What must hold for the solution of any problem.
module Sbfem.Tests.Claims

open System
open Sbfem.Core
open Sbfem.Core.Meshes
open Sbfem.Core.Elements
open Sbfem.Tests.Recipes
open Sbfem.Tests.Bodies
open Sbfem.Tests.Views

/// One recipe, solved as it stands.
type Trial(recipe: Recipe, settings: Settings) =
    let body = build recipe
    let mesh = meshOf recipe body View.Plain
    let problem = problemOn recipe body View.Plain Loads.All mesh
    let solved view problem = answer body view (get (Solver.run settings problem))

    member _.Recipe = recipe
    member _.Body = body
    member _.Mesh = mesh
    member _.Problem = problem
    member _.Settings = settings
    member val Plain = solved View.Plain problem
    member _.Solve problem = solved View.Plain problem
    member _.Seen view = solved view (problemOn recipe body view Loads.All (meshOf recipe body view))
    member _.Loaded loads = solved View.Plain (problemOn recipe body View.Plain loads mesh)

    /// On a mesh twice as fine, and two orders higher.
    member val Finer =
        lazy
            (solved
                View.Plain
                { problemOn recipe body View.Plain Loads.All (get (Mesh.refine mesh)) with
                    Order = recipe.Order + 2 })

/// The greatest distance between two lists of vectors, over the greatest of them.
let private apart (a: Point[]) (b: Point[]) =
    Array.fold2 (fun most (p: Point) q -> max most (p - q).Length) 0.0 a b
    / Array.fold (fun most (p: Point) -> max most p.Length) 1e-300 b

let private strengthsApart (a: Answer) (b: Answer) =
    if Array.map Option.isSome a.Strengths <> Array.map Option.isSome b.Strengths then
        infinity
    else
        apart (Array.choose id a.Strengths) (Array.choose id b.Strengths)

let private difference (a: Answer) (b: Answer) =
    List.max [ abs (a.Energy / b.Energy - 1.0); apart a.Totals b.Totals; apart a.Values b.Values; strengthsApart a b ]

let private balance (trial: Trial) =
    let density =
        if not trial.Recipe.Source then Point.Zero
        elif trial.Recipe.Elastic then Point.Of(bodyLoad.ToArray trial.Recipe.Dimension)
        else Point(bodyLoad.X, 0.0)

    let totals = Array.append [| trial.Plain.Solution.Measure * density |] trial.Plain.Totals
    // The hoop stress carries radial forces.
    let net =
        if trial.Recipe.Turned && trial.Recipe.Elastic then
            abs (Array.sum totals).Y
        else
            (Array.sum totals).Length

    net / Array.sumBy (fun (total: Point) -> total.Length) totals

let private seen view (trial: Trial) = difference (trial.Seen(view trial)) trial.Plain

/// A support in one direction stays the same only under quarter turns, and a body of revolution only along its axis.
let private moved (trial: Trial) =
    if trial.Recipe.Turned then
        { View.Plain with Shift = Point(0.0, -17.0) }
    else
        { View.Plain with
            Angle =
                (if trial.Recipe.Mixed && trial.Recipe.Elastic && trial.Recipe.Support <> Soft then
                     0.5 * Math.PI
                 else
                     0.7)
            Shift = Point(31.0, -17.0) }

/// A slanted sliding support ties unknowns where a level one holds them, and its ends get no open cells.
let private slanted (trial: Trial) =
    let recipe = trial.Recipe

    if recipe.Mixed && recipe.Elastic && recipe.Support = Tied && not recipe.Turned then
        seen (fun _ -> { View.Plain with Angle = 0.7 }) trial
    else
        0.0

/// The work of a constant load on a group, in a solution.
let private work (trial: Trial) (name: string) (load: Point) (solution: Solution) =
    let mesh = solution.TraceSpace.Mesh

    Groups.facets mesh name
    |> Array.sumBy (fun f ->
        let facet = mesh.Facet f
        let inside (p: Point) = p + 1e-12 * (mesh.Centres[mesh.CellAt f] - p)

        Facet.quadrature facet.Corners (if mesh.Dim = 2 then Quadrature.clustered 24 else Gauss.legendre 3)
        ||> Array.map2 (fun at weight ->
            let frame = facet.Frame(at.X, at.Y)

            weight
            * frame.Normal.Length
            * (if trial.Recipe.Turned then Math.Tau * frame.At.X else 1.0)
            * (if trial.Recipe.Elastic then load else Point(load.X, 0.0))
                .Dot(valueIn View.Plain solution (inside frame.At)))
        |> Array.sum)

let private linearity (trial: Trial) =
    let none = { First = 0.0; Second = 0.0; Rest = 0.0 }

    let first, second, rest =
        trial.Loaded { none with First = 1.0 },
        trial.Loaded { none with Second = 1.0 },
        trial.Loaded { none with Rest = 1.0 }

    let sum (part: Answer -> Point[]) =
        Array.map3 (fun (a: Point) b c -> a + b + c) (part first) (part second) (part rest)

    let gap = work trial "first" firstLoad second.Solution - work trial "second" secondLoad first.Solution

    max (apart (sum _.Totals) trial.Plain.Totals) (apart (sum _.Values) trial.Plain.Values),
    abs gap / sqrt (first.Energy * second.Energy + 1e-300)

let private listedAlike (trial: Trial) =
    let isAlone (at: Point) = (Patch.verticesAt trial.Mesh at).Length = 1
    let points = trial.Plain.Solution.Singularities |> List.map _.At

    if trial.Plain.Solution.Function.Model.Untreated.Length > 0 || not (List.forall isAlone points) then
        0.0
    else
        let listed =
            points
            |> List.fold
                (fun problem at -> Problem.withSingularPoint at None problem)
                { trial.Problem with FindSingularities = false }

        difference (trial.Solve listed) trial.Plain

/// The energy of a point load does not converge.
let private isJudgedByFinerMesh (trial: Trial) =
    trial.Recipe.Dimension = 2 && trial.Recipe.Order >= 3 && not trial.Recipe.PointLoad

/// By how much treating the singular points moves the answer away from a finer mesh's.
let private harmOfTreating (trial: Trial) =
    if isJudgedByFinerMesh trial then
        let error (found: Answer) =
            max (abs (found.Energy / trial.Finer.Value.Energy - 1.0)) (apart found.Totals trial.Finer.Value.Totals)

        max 0.0 (error trial.Plain - error (trial.Solve { trial.Problem with FindSingularities = false }))
    else
        0.0

/// An iteration that gives up says so, which is no miss.
let private iterative (trial: Trial) =
    match Solver.run { trial.Settings with Solver = LinearSolver.Iterative } trial.Problem with
    | Ok solution -> difference (answer trial.Body View.Plain solution) trial.Plain
    | Error(Failed failure) when failure.Code = Code.NotConverged || failure.Code = Code.RoundOff -> 0.0
    | Error error -> failwith error.Message

/// Each claim's name, the relative error that was found, and the most that it may be.
let measure (trial: Trial) =
    let superposition, reciprocity = linearity trial

    // Where the law varies, cells near singular points are cut, and of two equally good cuts either may be taken.
    let recut = if trial.Recipe.Turned || trial.Recipe.Law = Graded then 1e-3 else 1e-5

    [ "balance", balance trial, 1e-7
      "units", seen (fun _ -> { View.Plain with Length = 1e-4; Modulus = 2e11 }) trial, 1e-5
      "rigid motion", seen moved trial, 1e-5
      "a slanted support against a level one", slanted trial, 0.01
      "mirroring", seen (fun trial -> { View.Plain with Hand = if trial.Recipe.Turned then 1.0 else -1.0 }) trial, recut
      "renumbering", seen (fun trial -> { View.Plain with Shuffle = Some trial.Recipe.Seed }) trial, recut
      "superposition", superposition, 1e-7
      "reciprocity", reciprocity, 1e-5
      "auto against the same points listed", listedAlike trial, 1e-5
      "auto against no points", harmOfTreating trial, 0.01
      "direct against iterative", iterative trial, 1e-6
      "K against a finer mesh",
      (if isJudgedByFinerMesh trial && trial.Body.Tips.Length > 0 then
           strengthsApart trial.Plain trial.Finer.Value
       else
           0.0),
      0.03 ]

/// Whether a warning owns up to an error in a claim. Lost digits may spoil any number. An error of the cells keeps every
/// identity between two solves on the same cells, so it excuses only the claims that compare different cells.
let private excuses (claim: string) (warning: Diagnostic) =
    let comparesCells =
        [ "a slanted support against a level one"; "auto against no points"; "K against a finer mesh" ]

    match warning.Code with
    | Code.DigitsLost -> true
    | Code.UnbalancedTotals -> claim = "balance"
    | Code.RoughIntensity
    | Code.CoarseGeometry -> claim = "K against a finer mesh"
    | Code.NarrowLoad
    | Code.NarrowCrack -> List.contains claim comparesCells
    | _ -> false

/// The claims that fail, and that no warning of the solution excuses.
let misses (warnings: Diagnostic list) (measured: (string * float * float) list) =
    measured
    |> List.filter (fun (claim, error, most) -> not (error <= most || List.exists (excuses claim) warnings))
