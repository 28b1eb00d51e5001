/// Compares what a solution says of its accuracy with the truth. To count it over hundreds of problems:
/// `dotnet run -c Release --project tests/Sbfem.Tests -- accuracy 500`.
module Sbfem.Tests.Honesty

open System
open Sbfem.Core
open Sbfem.Tests.KnownProblems

type Verdict =
    {
        Solution: Solution
        /// The relative error in the energy norm.
        True: float
        /// For each reported number: its name, its miss and its uncertainty.
        Numbers: (string * float * float) list
    }

    member verdict.Estimate = verdict.Solution.Estimate.Value
    member verdict.Ratio = verdict.Estimate.Error / verdict.True
    member verdict.IsSharp = 0.7 <= verdict.Ratio && verdict.Ratio <= 5.0
    member verdict.Uncovered = verdict.Numbers |> List.filter (fun (_, miss, uncertainty) -> not (miss <= uncertainty))

let private largestGap (a: float seq) (b: float seq) = Seq.map2 (fun p q -> abs (p - q)) a b |> Seq.max

let private atProbes (case: Case) (known: Known) (solution: Solution) =
    let random, d = Random(case.Seed + 1), case.Dimension

    let anywhere () =
        Point(
            2.0 * random.NextDouble() - 1.0,
            2.0 * random.NextDouble() - 1.0,
            (if d = 2 then 0.0 else random.NextDouble())
        )

    let flat (p: Point) (x: float) (y: float) = Point(x, y, p.Z)

    [ for p in [ anywhere (); anywhere (); flat (anywhere ()) (random.NextDouble()) 1.0; flat (anywhere ()) 0.5 -0.5 ] do
          let exact = List.map (Symbols.value p)

          match solution.TryAt p, solution.Estimate.Value.At p with
          | Some(Sample.Diffusion(value, _, flux)), Ok uncertainty ->
              $"value at {p}", largestGap [ value ] (exact known.Solution), uncertainty.Value
              $"flux at {p}", largestGap ((-flux).ToArray d) (exact known.Flux.Head), uncertainty.Flux
          | Some(Sample.Elastic(displacement, _, s)), Ok uncertainty ->
              let rows =
                  if d = 2 then
                      [ s.Xx; s.Xy; s.Xy; s.Yy ]
                  else
                      [ s.Xx; s.Xy; s.Xz; s.Xy; s.Yy; s.Yz; s.Xz; s.Yz; s.Zz ]

              $"displacement at {p}", largestGap (displacement.ToArray d) (exact known.Solution), uncertainty.Value
              $"stress at {p}", largestGap rows (exact (List.concat known.Flux)), uncertainty.Flux
          | _ -> () ]

/// The flux or force through x = 1, against a composite Gauss rule.
let private throughSide (case: Case) (known: Known) (solution: Solution) =
    let rule, panels = Gauss.legendre 10, (if case.Dimension = 2 then 200 else 6)

    let along =
        [ for i in 0 .. panels - 1 do
              for t, w in Array.zip rule.At rule.Weights ->
                  2.0 * (float i + t) / float panels - 1.0, 2.0 * w / float panels ]

    let points = List.allPairs along (if case.Dimension = 2 then [ 0.0, 1.0 ] else along)

    let total (row: Symbols.Symbol list) =
        points |> List.sumBy (fun ((y, v), (z, w)) -> v * w * Symbols.value (Point(1.0, y, z)) row.Head)

    [ if case.Kind <> Dipole then
          "the total",
          largestGap (List.last solution.Boundaries).Total (List.map total known.Flux),
          List.last solution.Estimate.Value.Boundaries ]

let private atOrigin (known: Known) (solution: Solution) =
    [ for point, uncertainty in List.zip solution.Singularities solution.Estimate.Value.Singularities do
          match known.Strengths, point.StressIntensity, uncertainty.StressIntensity with
          | _ when point.At.Length > 1e-9 -> ()
          | [ k1; k2 ], Some(own1, own2), Some(u1, u2) ->
              "K1", abs (own1 - k1), u1
              "K2", abs (own2 - k2), u2
          | [ strength ], _, _ ->
              "the intensity", abs (abs point.Intensities.Head - strength), uncertainty.Intensities.Head
          | _ -> () ]

/// `ask` adds an accuracy or an estimate to the case's problem.
let judge (settings: Settings) (ask: Problem -> Problem) (case: Case) =
    let known = build case
    let solution = get (Solver.run settings (ask known.Problem))

    { Solution = solution
      True = (errorOf solution (List.map Symbols.field known.Solution)).Energy / sqrt solution.Energy
      Numbers = atProbes case known solution @ throughSide case known solution @ atOrigin known solution }

/// The exit code: 1 if a claim holds for less than 99% of the cases. With `isAdaptive` false, the error is only estimated.
let run (isAdaptive: bool) first count =
    let examine (number: int) =
        let case, clock = numbered number, Diagnostics.Stopwatch.StartNew()
        let name = $"{number} {case.Kind} {case.Cells} {case.Dimension}D"

        let ask =
            if isAdaptive then
                Problem.withAccuracy (Some case.Accuracy) >> Problem.withMaxSeconds (Some 60.0)
            else
                Problem.withEstimate true

        try
            let verdict = judge { Settings.Default with Threads = 1 } ask case
            let estimate = verdict.Estimate

            let claims =
                [ not estimate.Reached || verdict.True < case.Accuracy
                  verdict.IsSharp
                  verdict.Uncovered.IsEmpty
                  estimate.Reached = isAdaptive ]

            if count = 1 then
                printfn
                    $"%A{case}\n%A{List.map Symbols.text (build case).Solution}\n%A{estimate.Steps}\n%A{verdict.Numbers}\n%A{verdict.Solution.Diagnostics}"

            if count = 1 || List.contains false claims || clock.Elapsed.TotalSeconds > 5.0 then
                let uncovered =
                    [ for what, miss, uncertainty in verdict.Uncovered -> $"{what} by {Show.rough (miss / uncertainty)}" ]

                printfn
                    $"{name}: asked {Show.brief case.Accuracy}, true {Show.brief verdict.True}, {List.last estimate.Steps}, {estimate.Stop}, {Show.rough clock.Elapsed.TotalSeconds} s, %A{uncovered}"

            claims, verdict.Ratio, verdict.Numbers |> List.map (fun (_, miss, uncertainty) -> uncertainty / miss)
        with failure ->
            printfn $"{name}: {if count = 1 then string failure else failure.Message}"
            List.replicate 4 false, nan, []

    let numbers = Collections.Concurrent.Partitioner.Create([| first .. first + count - 1 |], true)

    let claims, ratios, covers =
        Linq.ParallelEnumerable.Select(Linq.ParallelEnumerable.AsParallel numbers, examine)
        |> Array.ofSeq
        |> Array.unzip3

    let held = List.init 4 (fun i -> claims |> Array.filter (List.item i) |> Array.length)
    let median (values: float seq) = Show.rough (Seq.sort values |> Seq.item (Seq.length values / 2))

    printfn
        $"Of {count} cases {held[3]} ended as asked. No false claim of accuracy in {held[0]}; estimate within 0.7 to 5 times the truth in {held[1]}; all numbers covered in {held[2]}."

    printfn
        $"Medians: estimate over truth {median ratios}, uncertainty over miss {median (List.concat covers)}, of {(List.concat covers).Length} numbers."

    if List.min held >= int (ceil (0.99 * float count)) then 0 else 1
