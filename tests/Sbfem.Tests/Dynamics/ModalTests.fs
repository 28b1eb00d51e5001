module Sbfem.Tests.ModalTests

open System
open Expecto
open Sbfem.Core
open Sbfem.Tests.Texts

let private spectrumBy solver text =
    fileOf text
    |> Result.bind (fun file ->
        let settings, problem = { Settings.Default with Solver = solver }, file.Problem

        match file.Analysis with
        | Analysis.Modes(count, None) -> Modal.lowest settings count problem
        | Analysis.Modes(count, Some frequency) -> Modal.near settings frequency count problem
        | _ -> failtest "The file asks for no modes.")

let private spectrum text = get (spectrumBy LinearSolver.Auto text)
let private valuesOf (found: Spectrum) = found.Modes |> List.map _.Eigenvalue

let private matches tolerance (expected: float list) (found: Spectrum) =
    Expect.equal found.Modes.Length expected.Length "the count"

    for mode, value in List.zip found.Modes expected do
        below (tolerance * value) (mode.Eigenvalue - value) $"mode {mode.Number} less {value}"

let private pi2 = Math.PI * Math.PI
let private held = "[[boundary]]; value = 0"
let private unitSquare cells = grid "0, 0" "1, 1" cells
let private ell = $"""{grid "-1, -1" "1, 1" "4, 4"}; remove = 'x > 0 and y < 0'; {held}"""
let private bar = "[[material]]; young = 4; poisson = 0; density = 1"

/// Trefethen and Betcke's values for the L-shaped drum.
let private ofEll = [ 9.639723844022; 15.197251926454; 2.0 * pi2 ]

let private known =
    [ test "the L-shaped drum has ten digits on twelve cells" {
          matches 1e-10 ofEll (spectrum $"order = 8; {ell}; [modes]; count = 3")
      }
      test "graded cells, an open one too: the factor exp(x) on both sides adds 1/4" {
          spectrum
              $"order = 5; {ell}; [[material]]; conductivity = 'exp(x)'; density = 'exp(x)'; graded = true; [modes]; count = 3"
          |> matches 2e-6 (ofEll |> List.map ((+) 0.25))
      }
      test "a graded density alone" {
          spectrum
              $"""order = 6; {unitSquare "4, 1"}; [[material]]; density = '(1 + x)^-2'; graded = true; [[boundary]]; on = ['xmin', 'xmax']; value = 0; [modes]; count = 1"""
          |> matches 1e-9 [ 0.25 + pi2 / log 2.0 ** 2.0 ]
      }
      test "a ball in axisymmetry, whose first mode is sin(π r) / r" {
          let found =
              spectrum
                  $"axisymmetric = true; order = 6; [[shape]]; polygon = [[0, -1], {{ via = [1, 0] }}, [0, 1]]; {held}; [modes]; count = 1"

          matches 1e-7 [ pi2 ] found
          near 1e-7 found.Mass (4.0 / 3.0 * Math.PI) "its capacity"
          near 1e-6 found.Modes.Head.EffectiveMass.Head (8.0 / Math.PI) "its effective mass"
          near 1e-5 (valueAt found.Modes.Head.Shape (Point(0.3, 0.4))) (2.0 / sqrt Math.Tau) "its shape"
      }
      test "a cylinder between sliding lids breathes at the first zero of J1′" {
          // With Poisson's ratio 0 the radial stress is E u′, and u = J1(k r).
          spectrum
              $"""physics = 'elasticity'; axisymmetric = true; order = 5; {grid "0, 0" "1, 0.1" "4, 1"}; {bar}; [[boundary]]; on = ['ymin', 'ymax']; un = 0; [modes]; count = 1"""
          |> matches 1e-9 [ 4.0 * 1.841183781340659 ** 2.0 ]
      }
      test "a free body of revolution has all its mass in its rigid mode" {
          let found =
              spectrum
                  $"""physics = 'elasticity'; axisymmetric = true; {unitSquare "1, 1"}; {bar}; [modes]; count = 1"""

          near 1e-10 found.Mass Math.PI "the mass"
          near 1e-10 found.Modes.Head.EffectiveMass[1] Math.PI "the effective mass"
      }
      test "a bar in a slanted sleeve, by either solver" {
          for solver in [ LinearSolver.Direct; LinearSolver.Iterative ] do
              $"physics = 'plane-stress'; order = 5; [[shape]]; polygon = [[0, 0], [0.8, 0.6], [0.74, 0.68], [-0.06, 0.08]]; {bar}; [[boundary]]; where = '4*y == 3*x or 4*y == 3*x + 0.5'; un = 0; [modes]; count = 3"
              |> (spectrumBy solver >> get)
              |> matches 1e-7 [ 0.0; 4.0 * pi2; 16.0 * pi2 ]
      }
      test "effective masses, the shape and its reaction, for a thickness" {
          let found =
              spectrum
                  $"""physics = 'plane-stress'; thickness = 3; order = 6; {grid "0, 0" "1, 0.1" "4, 1"}; {bar}; [[boundary]]; uy = 0; [[boundary]]; on = 'xmin'; ux = 0; [modes]; count = 2"""

          let first, amplitude = found.Modes.Head, sqrt (2.0 / 0.3)
          near 1e-9 first.EffectiveMass.Head (0.3 * 8.0 / pi2) "the first"
          near 1e-8 found.Modes[1].EffectiveMass.Head (0.3 * 8.0 / pi2 / 9.0) "the second"
          near 1e-7 (movedAt first.Shape (Point(0.6, 0.03))).X (amplitude * sin (0.3 * Math.PI)) "the shape"
          near 1e-8 first.Shape.Boundaries[1].Total.Head (-4.0 * amplitude * 0.5 * Math.PI * 0.3) "the reaction"
          near 1e-9 first.Shape.Energy first.Eigenvalue "the energy"
      }
      test "the flux through held side faces balances a mode's inertia" {
          let mode = (spectrum $"order = 6; {ell}; [modes]; count = 1").Modes.Head

          near
              1e-8
              (abs mode.Shape.Boundaries.Head.Total.Head)
              (mode.Eigenvalue * sqrt mode.EffectiveMass.Head)
              "the flux"

          near 1e-7 mode.Shape.Energy mode.Eigenvalue "the energy"
      } ]

let private complete =
    [ test "a free solid has six rigid modes, by either solver" {
          let text =
              $"""physics = 'elasticity'; order = 2; {grid "0, 0, 0" "1, 1, 1" "3, 3, 3"}; {steel}; density = 2; [modes]; count = 11"""

          let direct, iterative =
              get (spectrumBy LinearSolver.Direct text), get (spectrumBy LinearSolver.Iterative text)

          Expect.equal (valuesOf direct |> List.filter ((=) 0.0)).Length 6 "the zeros"
          matches 1e-8 (valuesOf direct) iterative
          near 1e-10 (direct.Modes |> List.sumBy (fun mode -> mode.EffectiveMass[2])) 2.0 "they have all the mass"
          Expect.equal iterative.Modes.Head.Shape.Statistics.Solver "iterative" "the solver"
      }
      test "eleven equal drums give each eigenvalue eleven times, by either solver" {
          let text =
              $"""order = 3; {grid "0, 0" "21, 1" "42, 2"}; remove = 'sin(pi*x) < 0'; {held}; [modes]; count = 14"""

          for solver in [ LinearSolver.Direct; LinearSolver.Iterative ] do
              get (spectrumBy solver text)
              |> matches 0.02 (List.replicate 11 (2.0 * pi2) @ List.replicate 3 (5.0 * pi2))
      }
      test "modes near a frequency are the nearest, and know their numbers" {
          let body = $"""order = 4; [mesh]; voronoi = {{ min = [0, 0], max = [1.3, 1], cells = 30 }}; [modes]"""
          let all = (spectrum $"{body}; count = 60").Modes

          for target in [ 0.01; all[17].Frequency; 2.9 ] do
              let expected =
                  all |> List.sortBy (fun mode -> abs (mode.Frequency - target)) |> List.take 5 |> List.sortBy _.Number

              let found = spectrum $"{body}; count = 5; near = {Show.number target}"
              matches 1e-9 (expected |> List.map _.Eigenvalue) found
              Expect.equal (found.Modes |> List.map _.Number) (expected |> List.map _.Number) "the numbers"
      }
      test "a single cell has few modes, and says so" {
          matches 0.01 [ 2.0 * pi2 ] (spectrum $"""order = 4; {unitSquare "1, 1"}; {held}; [modes]; count = 1""")

          refusedAs
              (Code.TooCoarse, [ "only 3 modes" ])
              (spectrumBy LinearSolver.Auto $"""order = 2; {unitSquare "1, 1"}; {held}; [modes]; count = 9""")

          warns
              Code.CoarseInTime
              (spectrum $"""order = 1; {unitSquare "4, 4"}; {held}; [modes]; count = 6""").Diagnostics
      } ]

let private accuracy =
    [ test "an accuracy holds for each mode, from one cell on" {
          let found = spectrum $"""accuracy = 1e-4; order = 1; {unitSquare "1, 1"}; {held}; [modes]; count = 6"""
          Expect.equal found.Stop StopReason.Reached "reached"

          for mode, factor in List.zip found.Modes [ 2.0; 5.0; 5.0; 8.0; 10.0; 10.0 ] do
              below mode.Uncertainty.Value (mode.Eigenvalue - factor * pi2) $"mode {mode.Number}"
              below 1.01e-8 (mode.Uncertainty.Value / mode.Eigenvalue) "twice the digits"
      }
      test "the estimate is sharp" {
          let found = spectrum $"estimate = true; order = 3; {ell}; [modes]; count = 3"

          for mode, value in List.zip found.Modes ofEll do
              below 0.7 (log10 (mode.Uncertainty.Value / (mode.Eigenvalue - value)) - 0.7) $"mode {mode.Number}"
      }
      test "what is not built is refused by name" {
          let body = unitSquare "2, 2"

          refused
              Code.UnsupportedCombination
              (spectrumBy LinearSolver.Auto $"{body}; [[boundary]]; unbounded = true; [modes]")

          refused Code.UnsupportedCombination (spectrumBy LinearSolver.Auto $"space = 'tensor'; {body}; [modes]")
          refused Code.TooCoarse (spectrumBy LinearSolver.Auto $"order = 2; {body}; [modes]; near = 3000")
          refused Code.UnsupportedCombination (spectrumBy LinearSolver.Iterative $"{body}; [modes]; near = 3")
          refused Code.ConflictingKeys (fileOf $"{body}; [modes]; [transient]; end = 1")
      } ]

[<Tests>]
let tests = testList "modes" (known @ complete @ accuracy)
