/// Problem files with no settings, against closed forms. No warning excuses a miss.
module Sbfem.Tests.DefaultTests

open System
open Expecto
open Sbfem.Core
open Sbfem.Tests.DefaultRuns

let private corner d (value: string) = "[" + String.Join(", ", List.replicate d value) + "]"

/// The ways to mesh the unit square or cube.
let private meshes =
    [| for d in [ 2; 3 ] do
           let box = $"""min = {corner d "0"}, max = {corner d "1"}"""
           d, $"""[mesh]; grid = {{ {box}, cells = {corner d (string (6 - d))} }}"""
           d, $"[mesh]; voronoi = {{ {box}, cells = {26 - 7 * d} }}"
           d, $"[mesh]; tree = {{ {box}, size = '0.3 + 0.6 * x' }}"
           d, $"[[shape]]; box = {{ {box} }}" |]

let private probed (solution: Solution) (exact: Point -> float) =
    Expect.isTrue solution.Estimate.Value.Reached $"{solution.Estimate.Value.Stop}: {solution.Warnings}"

    for at, _ in solution.Problem.Probes do
        within (get (solution.Estimate.Value.At at)).Value (valueAt solution at) (exact at) $"the value at {at}"

let private probes d =
    if d = 2 then
        "[output]; probes = [[0.31, 0.43], [0.83, 0.61]]"
    else
        "[output]; probes = [[0.31, 0.43, 0.2], [0.83, 0.61, 0.7]]"

/// The complementary error function, by Simpson's rule.
let private erfc (x: float) =
    let weight i = if i = 0 || i = 2000 then 1.0 else float (2 + 2 * (i % 2))
    let sum = Seq.init 2001 (fun i -> weight i * exp (-((x + 0.004 * float i) ** 2.0))) |> Seq.sum
    2.0 / sqrt Math.PI * 0.004 / 3.0 * sum

let private plate = "[mesh]; grid = { min = [0, 0], max = [1, 1], cells = [4, 4] }"
let private across = "[[boundary]]; on = 'xmin'; value = 0; [[boundary]]; on = 'xmax'; value = 1"

[<Tests>]
let tests =
    testList
        "no settings"
        [ forAll "a slanted layer under a graded one carries a uniform flux" 16 (cases 8) (fun (mesh, n) ->
              let d, cells = meshes[mesh]
              let way = Point(1.0, share n[0], (if d = 3 then share n[1] else 0.0)) |> fun own -> own / own.Length
              let depth, k, rate = 0.3 + 0.4 * share n[2], 0.05 + 3.0 * share n[3], 0.2 + share n[4]
              let s = $"({written way.X} * x + {written way.Y} * y + {written way.Z} * z - {written depth})"

              let exact (at: Point) =
                  let own = way.Dot at - depth
                  if own < 0.0 then own / k else (1.0 - exp (-rate * own)) / rate

              let solution =
                  solved
                      $"{cells}; [[material]]; conductivity = 'exp({written rate} * {s})'; [[material]]; where = '{s} < 0'; conductivity = '{written k}'; [[boundary]]; value = 'if({s} < 0, {s} / {written k}, (1 - exp(-{written rate} * {s})) / {written rate})'; {probes d}"

              probed solution exact)
          forAll "a round inclusion that a condition picks has Maxwell's field" 10 (cases 4) (fun (mesh, n) ->
              let centre, radius = Point(0.4 + 0.2 * share n[0], 0.4 + 0.2 * share n[1]), 0.05 + 0.3 * share n[2]
              let k = 0.1 + 9.0 * share n[3]
              let x, y, strength = $"(x - {written centre.X})", $"(y - {written centre.Y})", (1.0 - k) / (1.0 + k)

              let exact (at: Point) =
                  (at - centre).X * (1.0 + strength * min 1.0 (radius / (at - centre).Length) ** 2.0)

              let solution =
                  solved
                      $"{snd meshes[mesh]}; [[material]]; where = 'hypot({x}, {y}) < {written radius}'; conductivity = '{written k}'; [[boundary]]; value = '{x} * (1 + {written (strength * radius * radius)} / ({x}^2 + {y}^2))'; {probes 2}"

              probed solution exact)
          forAll "a source in a box and a flux on a patch give their exact totals" 12 (cases 8) (fun (mesh, n) ->
              let d, cells = meshes[mesh]
              let half, edge = 0.03 + 0.3 * share n[0], 0.1 + 0.8 * share n[1]
              let middle = 0.4 + 0.2 * share n[2]

              let solution =
                  solved
                      $"{cells}; [[material]]; where = 'max(abs(x - {written middle}), abs(y - 0.45)) < {written half}'; source = 1; [[boundary]]; on = 'xmin'; value = 0; [[boundary]]; on = 'xmax'; where = 'y < {written edge}'; flux = 2"

              near 1e-7 solution.Boundaries[1].Measure edge $"the patch in {d}D"
              near 1e-7 -solution.Boundaries[0].Total.Head (4.0 * half * half + 2.0 * edge) "what leaves")
          forAll "heat enters a half-space as the error function says, at every time" 4 (cases 4) (fun (mesh, n) ->
              let last, k = 1e-4 * (1.0 + float n[0]), 0.5 + share n[1]
              let depth = sqrt (k * last) * (0.3 + share n[2])

              let file =
                  get (
                      fileOf
                          $"{snd meshes[mesh]}; [[material]]; conductivity = '{written k}'; [[boundary]]; on = 'xmin'; value = 120; [transient]; end = '{written last}'; initial = 20; times = ['{written (0.1 * last)}', '{written last}']; [output]; probes = [['{written depth}', 0.4]]"
                  )

              match file.Analysis with
              | Analysis.Transient schedule ->
                  for step in Seq.map get (Transient.steps Settings.Default schedule file.Problem) do
                      probed step.Solution (fun at -> 20.0 + 100.0 * erfc (0.5 * at.X / sqrt (k * step.Time)))
                      let least = step.Solution.Extremes.Min.Value
                      above (20.0 - step.Solution.Estimate.Value.Of least - 1e-9) least.Value "the lowest value"
              | other -> failtest $"{other}")
          forAll "a thin ring has its area" 6 (cases 3) (fun (mesh, n) ->
              let radius, x = 0.05 + 0.25 * share n[0], 0.4 + 0.2 * share n[1]
              let ring = $"{written radius} < hypot(x - {written x}, y - 0.5) < {written (radius + 0.002)}"

              let solution =
                  solved $"{snd meshes[mesh]}; [[material]]; where = '{ring}'; source = 1; [[boundary]]; value = 0"

              let area = Math.PI * ((radius + 0.002) ** 2.0 - radius ** 2.0)
              within solution.Estimate.Value.Boundaries.Head -solution.Boundaries.Head.Total.Head area "the source")
          test "loads that vary in time, and sources, outlast every step of refinement" {
              // The source is u′ - u″.
              let exact (x: float) (t: float) = sin (40.0 * t) * (sin (7.0 * x) + x)

              let file =
                  get (
                      fileOf
                          "[mesh]; grid = { min = [0, 0], max = [1, 0.3], cells = [2, 1] }; [[material]]; source = '40 * cos(40*t) * (sin(7*x) + x) + 49 * sin(40*t) * sin(7*x)'; [[boundary]]; on = ['xmin', 'xmax']; value = 'sin(40*t) * (sin(7*x) + x)'; [transient]; end = 0.2; [output]; probes = [[0.3, 0.1]]"
                  )

              for step in
                  Seq.map
                      get
                      (Transient.steps
                          Settings.Default
                          (Schedule.until 0.2 |> Schedule.withTimes [ 0.03; 0.2 ])
                          file.Problem) do
                  above 1.5 (float step.Solution.Estimate.Value.Steps.Length) "steps of refinement"
                  probed step.Solution (fun at -> exact at.X step.Time)
          }
          test "a patch and a box that lie inside one cell of a solid have their sizes" {
              let inside = "0.3 < x < 0.4 and 0.55 < y < 0.7"

              let solution =
                  solved
                      $"[mesh]; grid = {{ min = [0, 0, 0], max = [1, 1, 1], cells = [2, 2, 2] }}; [[material]]; where = 'x < 0.2 or ({inside} and 0.1 < z < 0.3)'; source = 1; [[boundary]]; on = 'zmin'; value = 0; [[boundary]]; on = 'zmax'; where = '0.6 < x < 0.8 and 0.1 < y < 0.4'; flux = 1"

              near 1e-8 -solution.Boundaries[0].Total.Head (0.2 + 0.003 + 0.06) "what leaves"
          }
          test "a circle that touches the lines of a grid has its area" {
              let solution =
                  solved
                      $"{plate}; [[material]]; where = 'hypot(x - 0.5, y - 0.5) < 0.25'; source = 16; [[boundary]]; value = 0"

              near 1e-5 -solution.Boundaries[0].Total.Head Math.PI "the source"
          }
          test "the value at a point source does not converge, on a periodic side too" {
              for x in [ "0.5"; "0" ] do
                  let solution =
                      solved
                          $"periodic = ['x']; {plate}; [[boundary]]; value = 0; [[point]]; at = [{x}, 0.5]; source = 1"

                  Expect.equal solution.Estimate.Value.Stop StopReason.InfiniteEnergy "why it ends"
                  Expect.equal (solution.Estimate.Value.Of solution.Extremes.Max.Value) infinity "the highest value"
          }
          test "an explicit order judges each cell by its centre" {
              let solution = solved $"order = 2; {plate}; [[material]]; where = 'x < 0.3'; conductivity = 0.5; {across}"
              near 1e-10 solution.Boundaries[1].Total.Head (1.0 / (0.25 / 0.5 + 0.75)) "the flux"
          }
          test "a formula is followed inside the cells at an explicit order too" {
              let solution = solved $"order = 5; {plate}; [[material]]; conductivity = '1 + x'; {across}"
              near 1e-7 solution.Boundaries[1].Total.Head (1.0 / log 2.0) "the flux"
          }
          test "a curved condition in a solid, and a layer that runs to infinity, are refused" {
              let outcome text = Solver.solve (get (fileOf text)).Problem

              refused
                  Code.UnfollowedCondition
                  (outcome $"{snd meshes[4]}; [[material]]; where = 'x^2 + y^2 + z^2 < 0.5'; conductivity = 2; {across}")

              refused
                  Code.UnfollowedCondition
                  (outcome
                      $"{snd meshes[4]}; [[material]]; where = 'x < 0.5 or (x - 0.6)^2 + (y - 0.1)^2 + (z - 0.2)^2 < 1e-3'; conductivity = 2; {across}")

              refused
                  Code.InvalidExterior
                  (outcome
                      $"{plate}; [[material]]; where = 'y > 0.75'; conductivity = 9; [[boundary]]; on = ['xmin', 'xmax', 'ymin']; unbounded = true; [[boundary]]; on = 'ymax'; flux = 'x - 0.5'")
          }
          test "a material that was forgotten among several is refused" {
              let text =
                  $"{plate}; [[material]]; where = 'x < 0.25'; conductivity = 2; [[material]]; where = 'x > 0.5'; conductivity = 3; {across}"

              refused Code.MissingMaterial (Solver.solve (get (fileOf text)).Problem)
          }
          test "a periodic cell is the box that was drawn" {
              let plates =
                  "[[shape]]; box = { min = [0, 0], max = [1, 1] }; [[shape]]; box = { min = [0, 0.4], max = [1, 1] }; hole = true; [homogenize]"

              near
                  1e-9
                  ((get (Homogenization.solve Settings.Default (get (fileOf plates)).Problem)).Matrix[0, 0])
                  0.4
                  "along the plates"
          }
          test "touching fibres have Rayleigh's conductivity" {
              let fibres =
                  "[[shape]]; box = { min = [0, 0], max = [1, 1] }; [[shape]]; name = 'a'; circle = { centre = [0.5, 0.5], radius = 0.5 }; [[material]]; on = 'a'; conductivity = 1000; [homogenize]"

              let found = get (Homogenization.solve Settings.Default (get (fileOf fibres)).Problem)
              // Rayleigh's multipoles, with 2,000 terms.
              within (found.Uncertainty.Value[0, 0]) (found.Matrix[0, 0]) 245.99 "the conductivity"
              below 0.5 (found.Uncertainty.Value[0, 0]) "its uncertainty"
          }
          test "a beam on two pins has its stress, and its deflection does not converge" {
              let solution =
                  solved
                      "physics = 'plane-stress'; [[shape]]; box = { min = [0, 0], max = [10, 1] }; [[material]]; young = 1000; poisson = 0.3; [[point]]; at = [0, 0]; displacement = [0, 0]; [[point]]; at = [10, 0]; uy = 0; [[boundary]]; on = 'ymax'; pressure = 1; [output]; probes = [[5, 0]]"

              let estimate, highest = solution.Estimate.Value, solution.Extremes.Max.Value
              // Timoshenko and Goodier, section 22: beam theory and a fifth of the pressure.
              within (estimate.Of highest + 1e-6) highest.Value 75.2 "the stress"
              Expect.equal estimate.Stop StopReason.InfiniteEnergy "why it ends"
              Expect.equal (get (estimate.At(Point(5.0, 0.0)))).Value infinity "the deflection"
          }
          test "the stress between an even shear and a free face does not converge, and is not chased" {
              let solution =
                  solved
                      $"physics = 'plane-stress'; {plate}; [[material]]; young = 1; poisson = 0.3; [[boundary]]; on = 'xmin'; displacement = [0, 0]; [[boundary]]; on = 'xmax'; force = [0, 1]; [output]; probes = [[1, 1]]"

              Expect.isTrue solution.Estimate.Value.Reached "reached"
              Expect.equal (get (solution.Estimate.Value.At(Point(1.0, 1.0)))).Flux infinity "the stress"
          }
          test "heat enters a cylinder through its curved face as the series for short times says" {
              let last, depth = 0.002, 0.04

              let file =
                  get (
                      fileOf
                          "[[shape]]; circle = { centre = [0, 0], radius = 1 }; z = [0, 0.5]; [[shape]]; box = { min = [-2, -2, 0], max = [2, 0, 0.5] }; hole = true; [[shape]]; box = { min = [-2, -2, 0], max = [0, 2, 0.5] }; hole = true; [[boundary]]; where = 'hypot(x, y) > 0.999'; value = 1; [transient]; end = 1; [output]; probes = [[0.576, 0.768, 0.2]]"
                  )

              // Carslaw and Jaeger, section 13.3.
              let z, r = 0.5 * depth / sqrt last, 1.0 - depth
              let integral = exp (-z * z) / sqrt Math.PI - z * erfc z
              let exact = erfc z / sqrt r + depth * sqrt last / (4.0 * r ** 1.5) * integral
              let schedule = Schedule.until last |> Schedule.withTimes [ last ]
              probed (get (Seq.head (Transient.steps Settings.Default schedule file.Problem))).Solution (fun _ -> exact)
          }
          forAll "a standing wave keeps its amplitude and its phase" 3 (cases 3) (fun (mesh, n) ->
              let waves, young, last = float (1 + n[0] % 2), 0.5 + share n[1], 1.0 + 2.0 * share n[2]
              let k = (waves - 0.5) * Math.PI

              let file =
                  get (
                      fileOf
                          $"physics = 'plane-stress'; {snd meshes[mesh]}; [[material]]; young = '{written young}'; poisson = 0; density = 1; [[boundary]]; on = 'xmin'; displacement = [0, 0]; [transient]; end = '{written last}'; initial = ['sin({written k} * x)', 0]; {probes 2}"
                  )

              match file.Analysis with
              | Analysis.Transient schedule ->
                  for step in Seq.map get (Transient.steps Settings.Default schedule file.Problem) do
                      let swing, wall = cos (k * sqrt young * step.Time), step.Solution.Boundaries.Head.Total.Head
                      probed step.Solution (fun at -> sin (k * at.X) * swing)
                      within step.Solution.Estimate.Value.Boundaries.Head wall (-young * k * swing) "the reaction"
              | other -> failtest $"{other}")
          test "the history of a load with many swings has their peaks" {
              let file =
                  get (fileOf $"order = 2; {plate}; [[boundary]]; value = 'sin(2 * pi * t)'; [transient]; end = 50")

              let steps = Transient.steps Settings.Default (Schedule.until 50.0) file.Problem |> Seq.map get
              above 0.98 (steps |> Seq.map (fun step -> valueAt step.Solution Point.Zero) |> Seq.max) "the peak"
          } ]
