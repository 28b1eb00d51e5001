/// Problems written as the text of their files. A semicolon starts a new line.
module Sbfem.Tests.Texts

open Sbfem.Core

let fileOf (text: string) = withFile "p.toml" (utf8 (text.Replace("; ", "\n").Replace('\'', '"'))) ProblemFile.load

let solvedBy solver text =
    fileOf text |> Result.bind (_.Problem >> Solver.run { Settings.Default with Solver = solver })

let solved text = get (solvedBy LinearSolver.Auto text)
let attempt text = solvedBy LinearSolver.Auto text

let grid (low: string) (high: string) (cells: string) =
    $"[mesh]; grid = {{ min = [{low}], max = [{high}], cells = [{cells}] }}"

let steel = "[[material]]; young = 200; poisson = 0.3"

let private elasticPart sample =
    match sample with
    | Sample.Elastic(displacement, _, stress) -> displacement, stress
    | _ -> failwith "not elastic"

let stressAt (solution: Solution) point = snd (elasticPart (get (solution.At point)))
let movedAt (solution: Solution) point = fst (elasticPart (get (solution.At point)))
let onSide (solution: Solution) point side = elasticPart (get (solution.AtSide(point, side)))
let tipAt (solution: Solution) x y = solution.CrackTips |> List.find (fun tip -> (tip.At - Point(x, y)).Length < 1e-9)
let factorsOf (tip: CrackTip) = tip.Singularity.Value.StressIntensity.Value

/// Within an absolute tolerance.
let close (tolerance: float) (actual: float) (expected: float) what =
    below tolerance (abs (actual - expected)) $"{what}: {actual} for {expected}"

let closeAll tolerance (actual: float list) (expected: float list) what =
    Expecto.Expect.hasLength actual expected.Length what
    List.iter2 (fun a b -> close tolerance a b what) actual expected
