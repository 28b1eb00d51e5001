/// Radiation, laws that depend on the temperature, and the stress at a moment of a transient.
module Sbfem.Tests.NonlinearHeatTests

open System
open System.IO
open Expecto
open FsCheck.FSharp
open Sbfem.Core
open Sbfem.Core.Numerics
open Sbfem.Tests.Texts
open Sbfem.Tests.DefaultRuns

let private kelvin = "absolute_zero = 0; stefan_boltzmann = 5.67e-8"
let private bar = "[[shape]]; box = { min = [0, 0], max = [1, 0.25] }"
let private brick = "[[shape]]; box = { min = [0, 0, 0], max = [1, 0.25, 0.25] }"
let private middle = Point(0.5, 0.1)

let private lastOf (text: string) =
    let file = get (fileOf text)

    match file.Analysis with
    | Analysis.Transient schedule -> get (Seq.last (Transient.steps Settings.Default schedule file.Problem))
    | _ -> failwith "not transient"

let private steady =
    [ forAll
          "a wall with any conductivity, radiation and convection has the root of its balance"
          8
          (Arb.fromGen (Gen.listOfLength 5 (Gen.choose (0, 20))))
          (fun draws ->
              let hot, rise, emissivity, film =
                  300.0 + 1500.0 * share draws[0], 0.01 * share draws[1], share draws[2], 50.0 * share draws[3] + 1.0

              let potential (u: float) = 10.0 * (u + 0.5 * rise * u * u)
              let lost (u: float) = emissivity * 5.67e-8 * (u ** 4.0 - 280.0 ** 4.0) + film * (u - 280.0)
              let cold = Roots.between (fun u -> potential hot - potential u - lost u) 280.0 hot
              let body, area = if draws[4] % 3 = 0 then brick, 0.0625 else bar, 0.25

              let solution =
                  solved (
                      $"{kelvin}; {body}; [[material]]; conductivity = '10 * (1 + {written rise} * u)'; [[boundary]]; on = 'xmin'; value = '{written hot}'; "
                      + $"[[boundary]]; on = 'xmax'; convection = {{ coefficient = '{written film}', ambient = 280 }}; radiation = {{ emissivity = '{written emissivity}', ambient = 280 }}"
                  )

              let flows = [ for own in solution.Boundaries -> own.Total.Head ]
              near 2e-5 flows[0] -flows[1] "what comes in goes out"
              close (solution.Estimate.Value.Boundaries.Head + 1e-6 * flows[0]) flows[0] (area * lost cold) "the flow")
      test "a body that only radiates gets as hot as its power makes it" {
          let text =
              $"absolute_zero = -273.15; stefan_boltzmann = 5.67e-8; {brick}; [[material]]; conductivity = 1e6; power = 900; [[boundary]]; radiation = {{ emissivity = 0.8, ambient = 20 }}"

          near
              1e-4
              (valueAt (solved text) middle)
              ((1000.0 / 5.67e-8 + 293.15 ** 4.0) ** 0.25 - 273.15)
              "ε σ A (T⁴ - T₀⁴) = P"
      }
      test "a plate in a furnace takes its temperature" {
          let solution =
              solved $"{kelvin}; {bar}; [[boundary]]; on = 'ymax'; radiation = {{ emissivity = 0.8, ambient = 800 }}"

          near 1e-8 (valueAt solution middle) 800.0 "the temperature"
          Expect.isEmpty solution.Warnings "no warnings"
      }
      test "a table is linear between its rows and level beyond them" {
          let law = "[[material]]; conductivity = { table = [[20, 1], [60, 3]] }"

          let solution =
              solved $"{bar}; {law}; [[boundary]]; on = 'xmin'; value = 100; [[boundary]]; on = 'xmax'; value = 0"

          near 1e-3 solution.Boundaries.Head.Total.Head (0.25 * (20.0 + 80.0 + 120.0)) "∫ k du"
      }
      test "a source that rises with the temperature has Bratu's solution, and beyond his limit none" {
          let text factor =
              $"{bar}; [[material]]; source = '{factor} * exp(u)'; [[boundary]]; on = ['xmin', 'xmax']; value = 0"

          let theta = Roots.between (fun t -> t - sqrt 6.0 * cosh (t / 4.0)) 0.0 4.7
          near 1e-5 (valueAt (solved (text 3)) middle) (2.0 * log (cosh (theta / 4.0))) "at the middle"
          refused Code.NotConverged (attempt (text 4))
      }
      test "what cannot be is refused" {
          let radiating = "[[boundary]]; radiation = { emissivity = 0.5, ambient = 20 }"
          refusedAs (Code.MissingKey, [ "absolute_zero" ]) (attempt $"{bar}; {radiating}")

          refusedAs
              (Code.InvalidValue, [ "emissivity" ])
              (attempt $"""{kelvin}; {bar}; {radiating.Replace("0.5", "50")}""")

          refused Code.InvalidFormula (attempt $"{bar}; [[boundary]]; value = '1 + u'")
          refused Code.InvalidValue (attempt $"{bar}; [[material]]; conductivity = {{ table = [[2, 1], [1, 1]] }}")
      } ]

let private inTime =
    [ test "a small body cools by radiation as the cube of its temperature says" {
          let step =
              lastOf
                  $"{kelvin}; {bar}; [[material]]; conductivity = 1e8; heat_capacity = 1e5; [[boundary]]; radiation = {{ emissivity = 1, ambient = 0 }}; [transient]; end = 200; initial = 1000; times = [200]"

          let exact = (1e-9 + 3.0 * 5.67e-8 * 200.0 * 10.0 / 1e5) ** (-1.0 / 3.0)
          near 2e-4 (valueAt step.Solution middle) exact "the temperature"
          near 5e-4 step.Heat.Value.Lost (0.25e5 * (1000.0 - exact)) "the heat lost"
      }
      test "a narrow peak of the capacity keeps its heat" {
          // The peak holds 10 of the 30 that are put in.
          let capacity = "heat_capacity = { table = [[9.9, 1], [10, 101], [10.1, 1]] }"
          let step = lastOf $"{bar}; [[material]]; {capacity}; source = 30; [transient]; end = 1; times = [1]"
          near 2e-4 (valueAt step.Solution middle) 20.0 "the temperature"
          near 1e-4 step.Heat.Value.Stored 7.5 "the heat stored"
      }
      test "a quenched plate has the stress of its series, at a time and at its worst" {
          let roots =
              [ for n in 0..60 ->
                    Roots.between (fun x -> x * sin x - 5.0 * cos x) (float n * Math.PI) ((float n + 0.5) * Math.PI) ]

          let exact (time: float) =
              roots
              |> List.sumBy (fun x ->
                  400.0 * sin x / (2.0 * x + sin (2.0 * x)) * exp (-x * x * time) * (sin x / x - cos x))

          let plate = "[[shape]]; box = { min = [-1, 0], max = [1, 0.5] }"

          inFolder (fun folder ->
              let load (name: string) (text: string) =
                  File.WriteAllText(Path.Combine(folder, name), text.Replace("; ", "\n"))
                  get (ProblemFile.load (Path.Combine(folder, name)))

              load
                  "heat.toml"
                  $"{plate}; [[boundary]]; on = ['xmin', 'xmax']; convection = {{ coefficient = 5 }}; [transient]; end = 30; initial = 100"
              |> ignore

              for time, wanted in [ ", time = 0.2", exact 0.2; "", [ 0.01..0.001..0.3 ] |> List.map exact |> List.max ] do
                  let file =
                      load
                          "stress.toml"
                          ($"physics = 'plane-stress'; {plate}; [[material]]; young = 1; poisson = 0.3; expansion = 1; temperature = {{ problem = 'heat.toml', reference = 100{time} }}; "
                           + "[[boundary]]; on = 'ymin'; uy = 0; [[boundary]]; on = 'ymax'; rigid = ['y']")

                  near 1e-3 (solve file.Problem).Extremes.Max.Value.Value wanted "E α (mean - surface)"
                  near 1e-3 (exact file.Moment.Value) wanted "the moment")
      } ]

[<Tests>]
let tests = testList "nonlinear heat" [ testList "steady" steady; testList "in time" inTime ]
