/// What must hold for any shapes laid over each other. To try it on thousands:
/// `dotnet run -c Release --project tests/Sbfem.Tests -- shapes 10000`.
module Sbfem.Tests.Overlays

open System.Linq
open Sbfem.Core
open Sbfem.Core.Meshes

let private alone = { Settings.Default with Threads = 1 }

let areaOf (name: string) (mesh: Mesh) =
    match Mesh.selectCells (side name) mesh with
    | Ok cells when cells.Length = mesh.CellCount -> Mesh.measure mesh
    | Ok cells -> Mesh.measure (Editing.remove mesh (Array.except cells [| 0 .. mesh.CellCount - 1 |])).Mesh
    | Error _ -> 0.0

/// The greatest miss in an area, over the square of its shape's size; the relative error of a linear field; and the
/// number of cells. A body of which next to nothing is left may be refused.
let misses (sketches: Sketches.Sketch list) =
    let areas = Sketches.areas sketches
    let sizes = sketches |> List.map (_.Form >> Sketches.sizeOf)
    // The outlines of later shapes may be moved onto each other, by 1e-7 of their own size.
    let miss i area = abs (area - areas[i]) / (sizes[i] * max sizes[i] (0.1 * List.max sizes[i..]))
    let worst areaOf = List.max [ for i in 0 .. areas.Length - 1 -> miss i (areaOf i) ]

    match Mesh.ofShapesWith alone MeshOptions.usual (Sketches.shapes sketches) with
    | Error refusal when refusal.Diagnostic.Code = Code.InvalidShape -> worst (fun _ -> 0.0), 0.0, 0
    | made ->
        let mesh, fields = get made, [ formula "x - 2*y"; formula "3*x + y" ]

        let problem, exact =
            if sketches.Length % 3 = 0 then
                elastic 2 1.0 0.3 mesh |> moving Selection.all fields, fields
            else
                dirichlet (2 + sketches.Length % 2) fields.Head mesh, [ fields.Head ]

        let solution = get (Solver.run alone problem)
        worst (fun i -> areaOf (string i) mesh), (errorOf solution exact).Energy / sqrt solution.Energy, mesh.CellCount

let mostAreaMiss, mostFieldMiss = 2e-6, 1e-6

/// The exit code: 1 if any case failed.
let run first count =
    let examine seed =
        let clock = System.Diagnostics.Stopwatch.StartNew()

        if count = 1 then
            printfn $"{Sketches.tables (Sketches.numbered seed)}# areas %A{Sketches.areas (Sketches.numbered seed)}"

        try
            let area, field, cells as found = misses (Sketches.numbered seed)

            if not (area <= mostAreaMiss && field <= mostFieldMiss) || clock.Elapsed.TotalSeconds > 3.0 then
                printfn
                    $"{seed}: area {Show.rough area}, field {Show.rough field}, {cells} cells, {Show.rough clock.Elapsed.TotalSeconds} s"

            Some found
        with failure ->
            printfn $"{seed}: {if count = 1 then string failure else failure.Message}"
            None

    let found =
        System.Collections.Concurrent.Partitioner
            .Create([| first .. first + count - 1 |], true)
            .AsParallel()
            .Select(examine)
            .ToArray()

    let areas, fields, cells = Array.unzip3 (Array.map (Option.defaultValue (0.0, 0.0, 0)) found)
    let failed = found.Count Option.isNone

    let wrong =
        Array.zip areas fields
        |> Array.filter (fun (area, field) -> not (area <= mostAreaMiss && field <= mostFieldMiss))

    printfn
        $"{count} cases: {failed} failed, {wrong.Length} missed. At worst: area {Show.rough (Array.max areas)}, field {Show.rough (Array.max fields)}, {Array.max cells} cells; the median has {(Array.sort cells)[cells.Length / 2]}."

    min 1 (failed + wrong.Length)
