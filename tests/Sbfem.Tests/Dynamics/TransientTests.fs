module Sbfem.Tests.TransientTests

open System
open System.IO
open Expecto
open Sbfem.Core
open Sbfem.Tests.Texts

let private stepsBy solver text =
    let file = get (fileOf text)

    Transient.steps
        { Settings.Default with Solver = solver }
        (match file.Analysis with
         | Analysis.Transient schedule -> schedule
         | _ -> failtest "The file is not transient.")
        (file.Problem)

let private steps text = stepsBy LinearSolver.Auto text |> Seq.map get |> List.ofSeq
let private last text = List.last (steps text)
let private at (step: TimeStep) x y = valueAt step.Solution (Point(x, y))
let private strip cells = grid "0, 0" "1, 0.1" cells
let private ell = $"""{grid "-1, -1" "1, 1" "4, 4"}; remove = 'x > 0 and y < 0'"""

/// The order that the errors at a step and at half of it show.
let private orderOf (step: float) (error: string -> float) =
    Math.Log2(abs (error (Show.number step) / error (Show.number (0.5 * step))))

let private heat =
    [ test "fixed steps have order 4, with a boundary value and a source that vary" {
          // u = sin(t) (1 + x²)
          let error step =
              at
                  (last
                      $"""order = 3; {strip "2, 1"}; [[material]]; source = 'cos(t) * (1 + x^2) - 2*sin(t)'; [[boundary]]; on = 'xmax'; value = '2*sin(t)'; [transient]; end = 4; times = [4]; step = {step}""")
                  0.3
                  0.04
              - 1.09 * sin 4.0

          above 3.7 (orderOf 0.1 error) "the order"
      }
      test "the Runge-Kutta steps have order 4" {
          // An insulated body takes up a uniform source: u′ = exp(t).
          let error step =
              at
                  (last
                      $"""order = 2; {strip "1, 1"}; [[material]]; source = 'exp(t)'; [transient]; end = 1; times = [1]; step = {step}""")
                  0.3
                  0.04
              - (Math.E - 1.0)

          above 3.7 (orderOf 0.5 error) "the order"
      }
      test "its own steps keep five digits after a jump, by either solver" {
          for solver in [ LinearSolver.Direct; LinearSolver.Iterative ] do
              for step in
                  stepsBy
                      solver
                      $"""order = 6; {strip "12, 1"}; [[boundary]]; on = 'xmin'; value = '293 + if(t > 0.3, 1, 0)'; [transient]; end = 0.4; initial = 293; times = [0.1, 0.303, 0.31]"""
                  |> Seq.map get do
                  let exact =
                      if step.Time < 0.3 then
                          0.0
                      else
                          MathNet.Numerics.SpecialFunctions.Erfc(0.05 / sqrt (step.Time - 0.3))

                  below 2e-5 (at step 0.1 0.03 - 293.0 - exact) $"at {step.Time}"
      }
      test "long steps do not ring after a jump" {
          for step in [ "0.002"; "0.1"; "2" ] do
              let all =
                  steps
                      $"""order = 4; {strip "10, 1"}; [[boundary]]; on = 'xmin'; value = 1; [transient]; end = '30 * {step}'; step = {step}"""

              for x in [ 0.01; 0.05; 0.2; 1.0 ] do
                  for a, b in List.pairwise (0.0 :: [ for one in all -> at one x 0.05 ] @ [ 1.0 ]) do
                      above -1e-4 (b - a) $"the rise at {x} with steps of {step}"
      }
      test "a short pulse is not missed: by formula, by lambda or by table" {
          let bell (t: float) = exp (-(pown ((t - 37.123) / 0.01) 2))

          for name, source, total in
              [ "a window", get (TimeField.parse "if(t > 37.123 and t < 37.1231, 1, 0)"), 1e-4
                "a bell", get (TimeField.parse "exp(-((t - 37.123) / 0.001)^2)"), 0.001 * sqrt Math.PI
                "a bell that does not separate",
                get (TimeField.parse "exp(-((t - 37.123 - 1e-9*x) / 0.01)^2)"),
                0.01 * sqrt Math.PI
                "a lambda", TimeField.product bell (number 1.0), 0.01 * sqrt Math.PI
                "a lambda in space", TimeField.ofFunction (fun _ t -> if abs (t - 37.1) < 0.01 then 1.0 else 0.0), 0.02
                "a table", get (TimeField.table [ 37.0, 0.0; 37.001, 1.0; 37.002, 0.0 ] (number 1.0)), 0.001 ] do
              let problem = diffusion 1 (square 2) |> heating source
              let step = Transient.steps Settings.Default (Schedule.until 100.0) problem |> Seq.last |> get
              near 3e-5 (at step 0.3 0.4) total name
              near 1e-8 step.Heat.Value.Stored step.Heat.Value.Supplied "an insulated body stores it all"
              below 400.0 (float step.Steps) "the steps"
      }
      test "a fixed step that misses a pulse is warned of" {
          (last
              $"""order = 2; {strip "2, 1"}; [[material]]; source = 'exp(-((t - 0.53) / 0.002)^2)'; [transient]; end = 1; step = 0.1""")
              .Solution.Diagnostics
          |> warns Code.LongTimeStep
      }
      test "an open cell follows values that vary on its side faces, and splits their flux" {
          let exact = "t + (x^2 + y^2)/4 + (x^2 + y^2)^(1/3) * sin(2/3 * (3*pi/4 - atan2(x + y, y - x)))"

          let step =
              last
                  $"""order = 7; {ell}; [[boundary]]; value = '{exact}'; [[boundary]]; where = 'y == 0 and x > 0'; value = '{exact}'; [transient]; end = 0.5; times = [0.5]; initial = '{exact.Replace("t + ", "")}'"""

          below 1e-5 (errorOf step.Solution [ formula (exact.Replace("t + ", "0.5 + ")) ]).Energy "the error"
          near 1e-5 step.Solution.Boundaries[1].Total.Head -1.0 "the flux through one side"
          near 1e-5 step.Solution.Singularities.Head.Intensities.Head 1.0 "the intensity"
          near 1e-5 step.Heat.Value.Stored 1.5 "the heat"
      }
      test "heat stored, supplied and lost balances, with all kinds of condition" {
          for head in [ "thickness = 2"; "axisymmetric = true" ] do
              let all =
                  steps
                      $"""{head}; order = 3; {grid "1, -1" "3, 1" "4, 4"}; remove = 'x > 2 and y < 0'; [[material]]; source = 'sin(x*t)'; density = 2; heat_capacity = 1; [[material]]; where = 'y > 0.5'; heat_capacity = 3; [[boundary]]; where = 'y == 0 or x == 2'; value = 't^2'; [[boundary]]; on = 'xmin'; flux = 't'; convection = {{ coefficient = 2, ambient = '3*t' }}; [[boundary]]; on = 'ymax'; floating = true; [[point]]; at = [1.5, 0.5]; source = 't'; [transient]; end = 1; step = 0.05"""

              let breadth (x: float) = if head.StartsWith 't' then 2.0 else Math.Tau * x
              let rule = Gauss.legendre 10

              let along (first: float) (time: float) =
                  Array.map2 (fun s w -> w * breadth (first + s) * sin ((first + s) * time)) rule.At rule.Weights
                  |> Array.sum

              let through (step: TimeStep) = step.Solution.Boundaries |> List.sumBy _.Total.Head

              for step in all do
                  near
                      1e-6
                      (through step + 2.0 * along 1.0 step.Time + along 2.0 step.Time + step.Time)
                      step.Heat.Value.Storing
                      $"the rates at {step.Time}"

              let lost = [ for step in all -> 2.0 * breadth 1.0 * step.Time - through step ]

              near
                  3e-3
                  (0.05 * (List.sum lost - 0.5 * List.last lost))
                  (List.last all).Heat.Value.Lost
                  "the loss, by the trapezoidal rule"
      }
      test "a block that starts hot shares its heat exactly" {
          let step =
              last
                  $"""{strip "4, 1"}; [[material]]; where = 'x < 0.25'; density = 3; [transient]; end = 30; times = [30]; initial = 'if(x < 0.25, 100, 10)'"""

          near 1e-7 (at step 0.9 0.02) 55.0 "the mean"
      }
      test "a steady start stays steady" {
          let body = $"order = 4; {ell}; [[material]]; source = 1; [[boundary]]; value = '20 + x'"

          for step in steps $"{body}; [transient]; end = 1; times = [0, 1]; initial = 'steady'" do
              near 1e-6 (at step -0.3 0.2) (valueAt (solved body) (Point(-0.3, 0.2))) "the value"
              near 1e-8 step.Solution.Boundaries.Head.Total.Head -3.0 "the flux"
      } ]

let private bar =
    $"""physics = 'plane-stress'; order = 4; {strip "5, 1"}; [[material]]; young = 4; poisson = 0; density = 1"""

let private clamped = $"{bar}; [[boundary]]; on = 'xmin'; displacement = [0, 0]"
let private ringing = "initial = ['sin(pi*x/2)', 0]"

let private waves =
    [ test "the order is 2, in the displacement and in the reaction" {
          let run step = last $"{clamped}; [transient]; end = 1.25; {ringing}; step = {step}"

          below
              0.1
              (orderOf 0.025 (fun step -> (movedAt (run step).Solution (Point(1.0, 0.0))).X + sqrt 0.5) - 2.0)
              "the displacement"

          below
              0.1
              (orderOf 0.025 (fun step -> (run step).Solution.Boundaries.Head.Total.Head - 0.2 * Math.PI * sqrt 0.5)
               - 2.0)
              "the reaction"
      }
      test "without damping the energy stays, with cracks and slanted supports" {
          for solver, tolerance in [ LinearSolver.Direct, 1e-9; LinearSolver.Iterative, 1e-7 ] do
              let energies =
                  $"physics = 'plane-strain'; order = 2; [[shape]]; polygon = [[0, 0], [2, 0.5], [2, 2], [0, 2]]; [[shape]]; crack = [[0.7, 1], [1.3, 1.2]]; {steel}; density = 5; [[boundary]]; where = 'y == x/4'; un = 0; [[boundary]]; on = 'xmin'; displacement = [0, 0]; [transient]; end = 1; step = 0.1; velocity = ['x*y', 'sin(x)']"
                  |> stepsBy solver
                  |> Seq.map (get >> fun step -> 0.5 * step.Solution.Energy + step.KineticEnergy.Value)
                  |> List.ofSeq

              energies |> List.iter (fun energy -> near tolerance energy energies.Head "the energy")
      }
      test "a support that accelerates a stiff body feels its mass" {
          // The start is that of the body's own sag, so nothing rings.
          let step =
              last
                  $"{bar}; [[boundary]]; on = 'xmin'; displacement = ['1.5*t^2', 0]; [transient]; end = 1; step = 0.01; initial = ['3/4 * (x^2/2 - x)', 0]"

          near 1e-6 step.Solution.Boundaries.Head.Total.Head 0.3 "mass times acceleration"
          near 1e-6 step.KineticEnergy.Value 0.45 "the kinetic energy"
      }
      test "a free body moves as its forces say" {
          let step =
              last
                  $"{bar}; body_force = [0, -2]; [[boundary]]; on = 'xmax'; force = ['t', 0]; [transient]; end = 4; step = 0.004; damping = {{ stiffness = 0.1 }}"

          near 1e-9 (movedAt step.Solution (Point(0.4, 0.05))).Y -16.0 "its fall"
          // x″ = t / 0.1, and the bar is stretched by a stress that grows along it and lags by 0.1.
          near 2e-6 (movedAt step.Solution (Point(0.0, 0.05))).X (320.0 / 3.0 - 39.0 / 24.0) "its drift"
      }
      test "Rayleigh's damping gives each mode its ratio" {
          let ratio, omega = 0.3 / (2.0 * Math.PI) + 0.01 * Math.PI, Math.PI
          let damped = omega * sqrt (1.0 - ratio * ratio)

          let step =
              last
                  $"{clamped}; [transient]; end = 2; step = 0.002; {ringing}; damping = {{ mass = 0.3, stiffness = 0.02 }}"

          near
              1e-4
              (movedAt step.Solution (Point(1.0, 0.0))).X
              (exp (-2.0 * ratio * omega) * (cos (2.0 * damped) + ratio * omega / damped * sin (2.0 * damped)))
              "the tip"
      }
      test "a damped crack under sudden pressure and heat settles at the static K" {
          let body (rise: string) =
              $"""physics = 'plane-strain'; order = 4; {grid "0, 0" "2, 2" "4, 4"}; cut = 'y == 1 and x < 1'; {steel}; density = 1; expansion = 0.01; temperature = '{rise} * x'; [[boundary]]; on = 'xmax'; displacement = [0, 0]; [[boundary]]; where = 'y == 1'; pressure = '{rise}'"""

          let step, still =
              last
                  $"""{body "min(1, 9*t)"}; [transient]; end = 10; step = 0.1; times = [10]; damping = {{ mass = 2, stiffness = 0.1 }}""",
              solved (body "1")

          near 1e-3 (fst (factorsOf (tipAt step.Solution 1.0 1.0))) (fst (factorsOf (tipAt still 1.0 1.0))) "K1"
          near 1e-3 step.Solution.Energy still.Energy "the energy"
      }
      test "cells that are too large for a pulse are warned of, and small ones are not" {
          let warnings cells =
              (last
                  $"""physics = 'plane-stress'; order = 2; {strip cells}; [[material]]; young = 1; poisson = 0; density = 1; [[boundary]]; on = 'xmax'; pressure = 'if(t < 0.1, sin(pi*t/0.1)^2, 0)'; [transient]; end = 0.3; step = 0.001; times = [0.3]""")
                  .Solution.Diagnostics

          warns Code.CoarseInTime (warnings "3, 1")
          Expect.isEmpty (warnings "80, 8") "on small cells"
      }
      test "a load that a table releases at the start leaves the bar to swing" {
          let step =
              last
                  $"{clamped}; [[boundary]]; on = 'xmax'; force = [{{ table = [[0, 0.4], [0, 0]] }}, 0]; [transient]; end = 0.25; step = 0.0025; initial = 'steady'"

          near 1e-2 (movedAt step.Solution (Point(1.0, 0.0))).X 0.5 "the tip"
          Expect.isEmpty step.Solution.Diagnostics "warnings"
      }
      test "a step that is long for the motion is warned of" {
          warns Code.LongTimeStep (last $"{clamped}; [transient]; end = 10; step = 0.2; {ringing}").Solution.Diagnostics
      } ]

let private files =
    [ test "steps arrive one at a time, and a cancelled run leaves a series that can be read" {
          inFolder (fun folder ->
              use stop = new Threading.CancellationTokenSource()

              let path, problem = Path.Combine(folder, "a & b.pvd"), (dirichlet 2 (number 1.0) (square 3))

              let write (series: ResultSeries) step =
                  let longer = get (series.Add((get step: TimeStep).Time, (get step).Solution))
                  if longer.Count = 3 then stop.Cancel()
                  longer

              Expect.throwsT<OperationCanceledException>
                  (fun () ->
                      Transient.steps { Settings.Default with Cancellation = stop.Token } (Schedule.until 1.0) problem
                      |> Seq.fold write (get (ResultSeries.Create(path, None)))
                      |> ignore)
                  "cancelled"

              let pieces = Xml.Linq.XDocument.Load(path).Descendants(Xml.Linq.XName.Get "DataSet") |> List.ofSeq

              Expect.equal
                  [ for piece in pieces -> piece.Attribute(Xml.Linq.XName.Get "timestep").Value ]
                  [ "0.02"; "0.04"; "0.06" ]
                  "the times"

              for piece in pieces do
                  near
                      1e-6
                      (Mesh.measure (
                          get (Mesh.load (Path.Combine(folder, piece.Attribute(Xml.Linq.XName.Get "file").Value)))
                      ))
                      1.0
                      "a piece")
      }
      test "a table is read from the file or from CSV, as spreadsheets write it" {
          for text in [ "time,flux\n0,0\n0.5,2\n0.5,4\n"; "Zeit;Fluss\r\n0;0\r\n0,5;2\r\n0,5;4\r\n;\r\n" ] do
              withFile "load.csv" (utf8 text) (fun path ->
                  for table in [ $"'{path}'"; "[[0, 0], [0.5, 2], [0.5, 4]]" ] do
                      let step =
                          last
                              $"""{strip "2, 1"}; [[boundary]]; on = 'ymin'; flux = {{ table = {table}, scale = '2*x' }}; [transient]; end = 1"""

                      near 1e-8 step.Heat.Value.Stored 2.5 "the heat")
      }
      test "a comma that may mark thousands is refused" {
          for text in [ "t\tq\n0\t0\n1\t\"1,500\"\n"; "t;q\n0,5;0\n1;1.500\n" ] do
              withFile "load.csv" (utf8 text) (fun path ->
                  refusedAs
                      (Code.Syntax, [ "line 3"; "500" ])
                      (fileOf $"""{strip "2, 1"}; [[boundary]]; flux = {{ table = '{path}' }}; [transient]; end = 1"""))
      }
      test "a damaged first row is not taken for a heading" {
          withFile "load.csv" (utf8 "time,flux\nn/a,0\n1,2\n") (fun path ->
              refusedAs
                  (Code.Syntax, [ "line 2" ])
                  (fileOf $"""{strip "2, 1"}; [[boundary]]; flux = {{ table = '{path}' }}; [transient]; end = 1"""))
      }
      test "what cannot work is refused by name" {
          let attempted text = fileOf text |> Result.bind (fun _ -> Seq.last (stepsBy LinearSolver.Auto text))
          let body, run = strip "2, 1", "[transient]; end = 1"
          refused Code.UnsupportedCombination (attempted $"{body}; [[boundary]]; unbounded = true; {run}")
          refused Code.MissingKey (attempted $"{bar}; {run}")

          refusedAs
              (Code.NotTransient, [ "line 5" ])
              (attempted $"{body}; [[boundary]]; on = 'xmin'; convection = {{ coefficient = 't' }}; {run}")

          refused Code.NotTransient (fileOf $"{body}; [[boundary]]; value = 't'")
          refused Code.InvalidValue (attempted $"{body}; {run}; times = [0.5, 0.2]")
          refused Code.NotFinite (attempted $"{body}; [[boundary]]; value = 'sqrt(0.5 - t)'; {run}")
          refused Code.NotTransient (Solver.solve (dirichlet 1 (get (TimeField.parse "t")) (square 2)))
      } ]

[<Tests>]
let tests = testList "time" [ testList "heat" heat; testList "waves" waves; testList "files" files ]
