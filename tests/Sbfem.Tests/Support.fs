[<AutoOpen>]
module Sbfem.Tests.Support

open System
open System.Diagnostics
open System.IO
open Expecto
open FsCheck.FSharp
open Sbfem.Core
open Sbfem.Core.Meshes

/// Throws with the error's own text.
let get result = Outcome.get result

/// A seeded property over generated cases.
let forAll name cases arbitrary (claim: 'T -> unit) =
    testPropertyWithConfig
        { FsCheckConfig.defaultConfig with maxTest = cases; replay = Some(2026UL, 12345UL, None) }
        name
        (Prop.forAll arbitrary claim)

let below (limit: float) (value: float) what =
    if not (abs value <= limit) then failtest $"{what}: {value} is not within {limit} of zero"

let above (limit: float) (value: float) what =
    if not (value > limit) then failtest $"{what}: {value} is not above {limit}"

let near (tolerance: float) (actual: float) (expected: float) what =
    if not (abs (actual - expected) <= tolerance * abs expected) then
        failtest $"{what}: got {actual}, want {expected} within {tolerance}"

/// The call must be refused, with each of these in its message.
/// The diagnostic must have the code, and must name these places or values of the input.
let private isAbout (code: DiagnosticCode, named: string list) (diagnostic: Diagnostic) =
    diagnostic.Code = code && List.forall (fun (value: string) -> (string diagnostic).Contains value) named

let refusedAs expected result =
    match result with
    | Ok _ -> failtest $"not refused: {expected}"
    | Error(error: SbfemError) -> Expect.isTrue (isAbout expected error.Diagnostic) $"%A{error} must be %A{expected}"

let warnsAs expected warnings = Expect.exists warnings (isAbout expected) $"%A{expected} among %A{warnings}"
let warns code = warnsAs (code, [])
let refused code result = refusedAs (code, []) result

let formula text = get (Field.parse text)
let where text = Selection.Where(get (Condition.parse text))
let side = Selection.group
let number = Field.Constant
let square n = get (Mesh.grid [ 0.0; 0.0 ] [ 1.0; 1.0 ] [ n; n ])
let cube n = get (Mesh.grid [ 0.0; 0.0; 0.0 ] [ 1.0; 1.0; 1.0 ] [ n; n; n ])
let solve problem = get (Solver.solve problem)
let holding facets field = Problem.withBoundary facets (BoundaryCondition.Value field)
let moving facets fields = Problem.withBoundary facets (BoundaryCondition.Displacement(List.map Some fields))
let diffusion order mesh = { Problem.create Diffusion mesh with Order = order }
let dirichlet order field mesh = diffusion order mesh |> holding Selection.all field
let conducting cells k = Problem.withMaterial { Material.on cells with Conductivity = Some(Isotropic(number k)) }
let heating field = Problem.withMaterial { Material.on Selection.all with Source = Some field }

let solid cells young poisson =
    Problem.withMaterial { Material.on cells with Young = Some(number young); Poisson = Some(number poisson) }

let elastic order young poisson (mesh: Mesh) =
    { Problem.create (if mesh.Dimension = 2 then PlaneStrain else Elasticity) mesh with Order = order }
    |> solid Selection.all young poisson

let errorOf (solution: Solution) (exact: Field list) = get (solution.Errors exact)
let valueAt (solution: Solution) point = Field.valueAt (solution.Component 0) point
let through (solution: Solution) facets = (get (solution.Through facets)).Total

/// What flows from the side xmax at 1 to the side xmin at 0. The conductivity is 1, but in these groups.
let conductance (conductivities: (string * float) list) (mesh: Mesh) =
    let bar = diffusion 2 mesh |> holding (side "xmin") (number 0.0) |> holding (side "xmax") (number 1.0)

    (solve (
        conductivities
        |> List.fold (fun own (name, k) -> conducting (side name) k own) (conducting Selection.all 1.0 bar)
    ))
        .Energy

let gradientOf field =
    match field with
    | Field.Smooth(_, gradient) -> gradient
    | _ ->
        fun (p: Point) ->
            let rows = Numerics.Mat(4, 1)
            Field.evaluateSmooth field 0.0 (Numerics.Mat.Init(3, 1, fun axis _ -> p[axis])) rows
            Point(rows[1, 0], rows[2, 0], rows[3, 0])

/// The checkout.
let root =
    let rec climb (folder: DirectoryInfo) =
        if File.Exists(Path.Combine(folder.FullName, "Sbfem.sln")) then
            folder.FullName
        else
            climb folder.Parent

    climb (DirectoryInfo AppContext.BaseDirectory)

let sample (name: string) = Path.Combine(root, "tests", "samples", name)

let inFolder (work: string -> 'T) =
    let folder = Directory.CreateTempSubdirectory "sbfem tests"

    try
        work folder.FullName
    finally
        folder.Delete true

let withFile name (bytes: byte[]) (work: string -> 'T) =
    inFolder (fun folder ->
        File.WriteAllBytes(Path.Combine(folder, name), bytes)
        work (Path.Combine(folder, name)))

let utf8 (text: string) = Text.Encoding.UTF8.GetBytes text

/// The exit code, and all that a program printed.
let runIn (folder: string) program (arguments: string list) (environment: (string * string) list) =
    let info =
        ProcessStartInfo(
            program,
            arguments,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            WorkingDirectory = folder
        )

    environment |> List.iter (fun (name, value) -> info.Environment[name] <- value)
    use started = Process.Start info
    let errors = started.StandardError.ReadToEndAsync()
    let output = started.StandardOutput.ReadToEnd()
    started.WaitForExit()
    started.ExitCode, output + errors.Result

let run program arguments environment = runIn root program arguments environment

/// Gives a mesh one group of facets, inner ones too, as a file can.
let naming (name: string) (text: string) (mesh: Mesh) =
    let middles = Array.init mesh.FacetCount (fun f -> mesh.Facet(f).Middle.At)

    { mesh with
        Tags =
            Condition.test (get (Condition.parse text)) 1e-9 middles
            |> Array.map (fun chosen -> if chosen then 0 else -1)
        Naming = { mesh.Naming with TagGroups = [| [ name ] |] } }

let loadText (name: string) (text: string) = withFile name (utf8 text) Mesh.load

/// The length or area of a group of facets.
let extentOf (name: string) (mesh: Mesh) = get (Mesh.selectFacets (side name) mesh) |> Array.sumBy (Measures.facet mesh)

let cellCountOf (name: string) (mesh: Mesh) = (get (Mesh.selectCells (side name) mesh)).Length
