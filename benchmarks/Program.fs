/// The benchmarks that need the core's inner parts. benchmarks/run starts them.
module Sbfem.Benchmarks.Program

open System
open System.Diagnostics
open Sbfem.Core
open Sbfem.Core.Numerics
open Sbfem.Core.Meshes
open Sbfem.Core.Elements
open Sbfem.Core.Model
open Sbfem.Core.Solving

let private timed (work: unit -> 'T) : 'T * float =
    let clock = Stopwatch.StartNew()
    let result = work ()
    result, clock.Elapsed.TotalSeconds

/// The best time of each of two jobs, taken in turns so that both meet the same machine.
let private race (ours: unit -> unit) (theirs: unit -> unit) : float * float =
    ours ()
    theirs ()
    let repeats = Math.Clamp(int (0.004 / snd (timed theirs)), 1, 100000)

    let once (job: unit -> unit) =
        snd (
            timed (fun () ->
                for _ in 1..repeats do
                    job ())
        )
        / float repeats

    let rounds = List.init 12 (fun _ -> once ours, once theirs)
    List.min (List.map fst rounds), List.min (List.map snd rounds)

let private products () : unit =
    printfn "| n | Sbfem, GFLOP/s | OpenBLAS | ratio |\n| --- | --- | --- | --- |"

    for n in [ 24; 48; 96; 192; 384 ] do
        let aligned () =
            let row = Arena(1 <<< 18).Mat(1, n * n)
            row.Row(0).Fill 0.5
            Mat(row.Data, row.Offset, n, n, n)

        let a, b, c = aligned (), aligned (), aligned ()

        let ours, theirs =
            race (fun () -> Dense.setProduct 1.0 a b c) (fun () ->
                Peers.product (n, &a.Data[a.Offset], &b.Data[b.Offset], &c.Data[c.Offset]))

        printfn
            $"| {n} | %.0f{2e-9 * float n ** 3.0 / ours} | %.0f{2e-9 * float n ** 3.0 / theirs} | %.2f{theirs / ours} |"

let private elements () : unit =
    printfn "| n | doubling, µs | LAPACK | faster by | difference in K |\n| --- | --- | --- | --- | --- |"

    let corners =
        [ for bits in Grid.cornerBits ->
              Point(float (bits &&& 1), float (bits >>> 1 &&& 1), float (bits >>> 2))
              + 0.1 * Point(sin (float bits), cos (3.0 * float bits)) ]

    for solid, order in
        [ [ 0..7 ], 1; [ 0; 1; 3; 4 ], 2; [ 0; 1; 3; 4 ], 3; [ 0..7 ], 2; [ 0..7 ], 3; [ 0..7 ], 4; [ 0..7 ], 6 ] do
        let cell =
            (Outcome.get (LocalElement.Create(SElement.ofCell (Outcome.get (Mesh.ofSolids corners [ solid ])) 0, order)))
                .Cell

        let flat (m: Mat) = m.ToMatrix().ToRowMajorArray()

        let n, e0, e1, e2, home, work =
            cell.Size, flat cell.E.E0, flat cell.E.E1, flat cell.E.E2, Arena(1 <<< 20), Work.Serial

        let k, mark = Array.zeroCreate (n * n), home.CellMark

        let doubling () =
            home.Release mark
            Doubling.stiffness work home cell

        let ours, theirs = race (doubling >> ignore) (fun () -> Peers.eigen (n, e0, e1, e2, k))
        let gap = Array.map2 (fun a b -> abs (a - b)) k (flat (doubling ())) |> Array.max
        printfn $"| {n} | %.1f{1e6 * ours} | %.1f{1e6 * theirs} | %.1f{theirs / ours} | %.0e{gap} |"

let private factorisations (problems: string list) : unit =
    printfn
        "| problem | ordering, s | factorisation | solution | CHOLMOD with AMD | with METIS | time ratio | fill ratio |"

    printfn "| --- | --- | --- | --- | --- | --- | --- | --- |"

    for path in problems do
        let work = Work.Serial
        let problem = (Outcome.get (ProblemFile.load path)).Problem
        let model = Static.discretise work Settings.Default Inertia.Ignored problem
        let held = Array.zeroCreate model.Size
        model.Mesh.BoundaryFacets() |> Array.collect model.Space.Nodes |> Array.iter (fun node -> held[node] <- true)
        let system = { (Stiffness.assemble work model).System with Held = held }

        let ours () =
            let fronts, ordering = timed (fun () -> Fronts.analyse work system (Dissection.order work system))
            use factor = new Cholesky(fronts)

            ordering,
            snd (timed (fun () -> factor.Factor(work, system))),
            snd (timed (fun () -> factor.Solve(work, Array.create system.Size 1.0))),
            Fronts.fill fronts

        // CHOLMOD gets the matrix assembled, for free.
        let a = Sparse.assemble work system

        let whole =
            Sparse.transpose (
                Sparse.build work a.Rows a.Rows (fun i row ->
                    if held[i] then row.Add(i, 1.0) else Sparse.addRow 1.0 a i row)
            )

        let theirs (metis: int) =
            let result = Array.zeroCreate 2
            Peers.cholesky (a.Rows, whole.Pattern.Start, whole.Pattern.Items, whole.Values, metis, result)
            result[0], result[1]

        let ordering, factoring, solving, fill =
            List.init 2 (fun _ -> ours ()) |> List.minBy (fun (first, second, _, _) -> first + second)

        let (amd, amdFill), (metis, metisFill) = theirs 0, theirs 1
        let name = IO.Path.GetFileNameWithoutExtension path

        printfn
            $"| {name}, {a.Rows} unknowns | %.2f{ordering} | %.2f{factoring} | %.2f{solving} | %.2f{amd} | %.2f{metis} | %.2f{(ordering + factoring) / min amd metis} | %.2f{fill / min amdFill metisFill} |"

/// What a second thread gains where only the memory counts.
let private memory () : unit =
    let x, y = Array.create 40_000_000 1.0, Array.create 40_000_000 1.0
    let read (threads: int) () = Vectors.dot { Settings.Default with Threads = threads }.Work x y |> ignore
    let one, two = race (read 1) (read 2)

    printfn
        $"One thread reads memory at %.0f{16e-9 * float x.Length / one} GB/s, and two at %.0f{16e-9 * float x.Length / two}."

/// Draws lines "label,seconds,error".
let private plot (table: string) (picture: string) : unit =
    let curves = IO.File.ReadAllLines table |> Array.map _.Split(',') |> Array.groupBy Array.head

    Sbfem.Plotting.Pictures.LogLog(
        picture,
        "seconds",
        "energy error",
        [ for label, rows in curves ->
              Sbfem.Plotting.Curve(
                  label,
                  [| for row in rows -> struct (float row[1], float row[2]) |],
                  label.StartsWith 'F'
              ) ]
    )

[<EntryPoint>]
let main (arguments: string[]) : int =
    match List.ofArray arguments with
    | [ "products" ] -> products ()
    | [ "elements" ] -> elements ()
    | [ "memory" ] -> memory ()
    | [ "cases" ] -> Reuse.loadCases ()
    | [ "passes" ] -> Reuse.designPasses ()
    | [ "points" ] -> Reuse.manyPoints ()
    | "cholesky" :: problems -> factorisations problems
    | [ "plot"; table; picture ] -> plot table picture
    | _ -> Console.WriteLine "Start the benchmarks with benchmarks/run."

    0
