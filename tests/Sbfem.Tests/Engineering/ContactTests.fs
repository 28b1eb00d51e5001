/// Parts that press on each other, supports that only push, and cracks that close.
module Sbfem.Tests.ContactTests

open System
open Expecto
open FsCheck.FSharp
open Sbfem.Core
open Sbfem.Tests.Texts
open Sbfem.Tests.DefaultRuns

let private plane = "physics = 'plane-strain'"
let private solid = "physics = 'elasticity'"
let private box name low high = $"[[shape]]; name = '{name}'; box = {{ min = [{low}], max = [{high}] }}"

/// Right to its own uncertainty and a share of itself.
let private known (share: float) (found: Measured) (exact: float) what =
    close (found.Uncertainty.Value + share * abs exact) (List.last found.Values) exact what

let private sure text =
    let solution = solved text
    Expect.isTrue solution.Estimate.Value.Reached $"{solution.Warnings}"
    solution

let private pushed (solution: Solution) = List.pick id solution.SupportResults

/// A plate on a base, pressed on a patch so that its ends lift. In a solid both are 1 deep.
let private plateOnBase (isSolid: bool) (draws: int list) (between: string) =
    let start, thickness = 0.5 * share draws[0], 0.2 + 0.3 * share draws[1]
    let depth (z: string) = if isSolid then $", {z}" else ""
    let at = 1.5 + share draws[2]

    [ if isSolid then $"{solid}; uncertainty = 0.03" else $"{plane}; uncertainty = 0.005"
      box "base" ("0, -1" + depth "0") ("4, 0" + depth "1")
      box "plate" ($"'{written start}', 0" + depth "0") ($"4, '{written thickness}'" + depth "1")
      steel
      $"[[material]]; on = 'plate'; young = '{written (20.0 * 100.0 ** share draws[3])}'"
      $"[[contact]]; between = [{between}]"
      $"""[[boundary]]; on = 'ymin'; displacement = [0, 0{depth "0"}]"""
      $"""[[boundary]]; on = 'ymax'; where = 'abs(x - {written at}) < 0.25'; force = [0, -1{depth "0"}]""" ]
    |> String.concat "; "

let private holdsForPlate (isSolid: bool) (draws: int list) =
    let solution, swapped =
        sure (plateOnBase isSolid draws "'base', 'plate'"), sure (plateOnBase isSolid draws "'plate', 'base'")

    let own, other, up = solution.ContactResults.Head, swapped.ContactResults.Head, Point.Axis 1
    close 1e-4 own.Force.Values[1] 1.0 "the contact carries the load"
    close 1e-4 solution.Boundaries.Head.Total[1] 1.0 "so does the support"
    close 1e-4 other.Force.Values[1] -1.0 "the force on the other part"

    for name, a, b in [ "pressure", own.MaxPressure, other.MaxPressure; "area", own.Measure, other.Measure ] do
        close
            (a.Uncertainty.Value + b.Uncertainty.Value)
            a.Values.Head
            b.Values.Head
            $"the {name} with the parts swapped"

    near 2e-3 swapped.Energy solution.Energy "the energy with the parts swapped"

    for x in [ 0.61..0.13..3.9 ] do
        let at = Point(x, 0.0, (if isSolid then 0.37 else 0.0))
        let doubt (side: Point) = solution.Estimate.Value.Uncertainties.At(at, Some side).Value
        let (top, _), (bottom, stress) = onSide solution at up, onSide solution at -up
        below ((doubt up).Value + (doubt -up).Value) (max 0.0 (bottom.Y - top.Y)) $"the overlap at {x}"
        below ((doubt -up).Flux + 1e-3 * own.MaxPressure.Values.Head) (max 0.0 stress.Yy) $"the pull at {x}"

let private draws =
    Arb.fromGenShrink (
        Gen.listOfLength 4 (Gen.choose (0, 20)),
        fun own -> Seq.init 4 (fun i -> List.updateAt i 0 own) |> Seq.filter ((<>) own)
    )

let private rings (z: string) =
    $"[[shape]]; name = 'ring'; circle = {{ centre = [0, 0], radius = 2 }}{z}; [[shape]]; name = 'disc'; circle = {{ centre = [0, 0], radius = 1 }}{z}; {steel}"

let private parts =
    [ forAll
          "a plate on a base neither overlaps nor pulls, balances, and may be named first"
          5
          draws
          (holdsForPlate false)
      forAll "so it is in a solid" 1 draws (holdsForPlate true)
      test "a shrink fit has Lamé's pressure, by an overlap or by cooling, in a plane, a solid and about an axis" {
          // p = E δ (1 - a² / b²) / 2a, and over 1 - ν² if the ends are held.
          let fit = "[[contact]]; between = ['ring', 'disc']"
          let stress = "physics = 'plane-stress'"
          let held = "[[boundary]]; on = ['ymin', 'ymax']; uy = 0"

          let revolved =
              $"""{solid}; axisymmetric = true; {box "disc" "0, 0" "1, 1"}; {box "ring" "1, 0" "2, 1"}; {steel}; {held}"""

          for text, exact in
              [ $"""{stress}; {rings ""}; {fit}; overlap = 0.01""", 0.75
                $"""{stress}; {rings ""}; [[material]]; on = 'ring'; expansion = 1e-3; temperature = -10; {fit}""", 0.75
                $"{revolved}; {fit}; overlap = 0.01", 0.75 / 0.91
                $"""{solid}; {rings "; z = [0, 0.5]"}; {fit}; overlap = 0.01; [[boundary]]; on = ['zmin', 'zmax']; uz = 0""",
                0.75 / 0.91 ] do
              known 2e-3 (sure text).ContactResults.Head.MaxPressure exact text
      }
      test "each load case closes the clearance by itself, and a combination is no sum" {
          let bars = $"""physics = 'plane-stress'; {box "a" "0, 0" "1, 1"}; {box "b" "1, 0" "2, 1"}; {steel}"""
          let supports = "[[boundary]]; on = ['xmin', 'xmax']; ux = 0; [[boundary]]; on = 'ymin'; uy = 0"
          let heated = "[[material]]; expansion = 1e-3; [[material]]; case = 'warm'; temperature = 4"

          let text =
              $"{bars}; {heated}; {supports}; [[contact]]; between = ['a', 'b']; overlap = -0.01; [[combination]]; name = 'hot'; factors = {{ warm = 2 }}"

          let forces =
              [ for case in get (LoadCases.solve (get (fileOf text)).Problem) ->
                    case.Solution.ContactResults.Head.Force.Values.Head ]

          closeAll 1e-6 forces [ 0.0; 200.0 * (0.016 - 0.01) / 2.0 ] "E (2 α ΔT - gap) / 2"
      }
      test "a sphere on a floor has Hertz's pressure and area" {
          let sphere = "[[shape]]; polygon = [[0, 0], { via = [6, 2] }, [10, 10], [0, 10]]"
          let floor = "[[boundary]]; where = 'y < 9.99 and x > 0'; floor = { through = [0, 0], normal = [0, 1] }"

          let found =
              pushed (
                  sure
                      $"{solid}; axisymmetric = true; {sphere}; {steel}; [[boundary]]; on = 'ymax'; force = [0, -0.1]; {floor}"
              )

          let area = Math.PI * (0.75 * 0.1 * 10.0 * 0.91 / 200.0) ** (2.0 / 3.0)
          known 2e-3 found.MaxPressure (0.15 / area) "3 F / 2 A"
          known 5e-3 found.Measure area "π a²"
      }
      test "a ball on a block has Hertz's pressure, whether it is drawn touching or above" {
          for top in [ "0"; "-0.05" ] do
              let ball = "[[shape]]; name = 'ball'; polygon = [[0, 0], { via = [6, 2] }, [10, 10], [0, 10]]"
              let block = box "block" "0, -30" $"30, {top}"
              let loads = "[[boundary]]; on = 'ymin'; uy = 0; [[boundary]]; on = 'ymax'; force = [0, -0.5]"

              let text =
                  $"{solid}; axisymmetric = true; uncertainty = 0.01; {block}; {ball}; {steel}; [[contact]]; between = ['ball', 'block']; {loads}"

              let area = Math.PI * (0.75 * 0.5 * 10.0 * 1.82 / 200.0) ** (2.0 / 3.0)
              known 2e-3 (sure text).ContactResults.Head.MaxPressure (0.75 / area) "3 F / 2 A"
      }
      test "a stiff footing lifts off its springs, and is refused once it would tip" {
          let footing at force =
              $"""{solid}; {box "a" "0, 0, 0" "4, 2, 1"}; [[material]]; young = 1e9; poisson = 0.2; [[boundary]]; on = 'zmin'; spring = 1000; lifts = true; """
              + $"[[boundary]]; on = 'zmax'; force = [0, 0, {force}]; at = [{at}, 1, 1]"

          let found = pushed (sure (footing 3 -12))
          known 1e-4 found.Measure 6.0 "three times the load's distance from the edge"
          known 1e-4 found.MaxPressure 4.0 "twice the mean"
          refusedAs (Code.UnbalancedLoads, [ "tip over" ]) (attempt (footing 5 -12))
          refusedAs (Code.UnbalancedLoads, [ "fly off" ]) (attempt (footing 2 12))
      }
      test "a part that is pulled away is named, and modes are refused" {
          let text = (plateOnBase false [ 0; 0; 0; 0 ] "'base', 'plate'").Replace("force = [0, -1]", "force = [0, 1]")
          refusedAs (Code.UnbalancedLoads, [ "plate" ]) (attempt text)

          refused
              Code.UnsupportedCombination
              (Modal.lowest Settings.Default 2 (get (fileOf $"{text}; [[material]]; density = 1")).Problem)
      } ]

let private sheet (settings: string) (crack: string) (pressure: string) =
    $"""{plane}; {settings}; {box "a" "-100, -100" "100, 100"}; [[shape]]; crack = [{crack}]; {steel}; [[boundary]]; on = ['ymin', 'ymax']; pressure = '{pressure}'"""

let private cracks =
    [ test "a slanted crack under pressure only slides, unless its faces may pass" {
          for settings, k1 in [ "", 0.0; "closure = false", -0.36 ] do
              let k = factorsOf (sure (sheet settings "[-0.6, -0.8], [0.6, 0.8]" "1")).CrackTips.Head
              closeAll 1e-3 [ fst k / sqrt Math.PI; abs (snd k) / sqrt Math.PI ] [ k1; 0.48 ] "σ cos² and σ sin cos"
      }
      test "a crack in bending closes over a third of its length" {
          // Bowie and Freese, Engineering Fracture Mechanics 8, 1976. With faces that pass, the factor is 1/2.
          let solution = sure (sheet "" "[-1, 0], [1, 0]" "-x")
          near 1e-3 (fst (factorsOf (tipAt solution 1.0 0.0))) ((2.0 / 3.0) ** 1.5 * sqrt Math.PI) "the open tip"
          close 1e-9 (fst (factorsOf (tipAt solution -1.0 0.0))) 0.0 "the closed tip"
      }
      test "a crack that is pressed shut leaves the stress as it was" {
          near
              1e-4
              (sure (sheet "" "[-40, 0], [40, 0]" "1")).Extremes.Max.Value.Value
              (sqrt 0.79)
              "von Mises of (0, 1, ν)"
      }
      test "a crack that stays open has the very same numbers" {
          let energy settings = (sure (sheet settings "[-0.6, -0.8], [0.6, 0.8]" "-1")).Energy
          Expect.equal (energy "") (energy "closure = false") "the energy"
      }
      test "a slanted penny under pressure has Kassir and Sih's K2 and K3, and no K1" {
          let penny = "[[crack]]; circle = { centre = [0, 0, 0], normal = [1, 0, 1], radius = 1 }"
          let body = box "a" "-20, -20, -20" "20, 20, 20"

          let points =
              (sure $"{solid}; {body}; {penny}; {steel}; [[boundary]]; on = ['zmin', 'zmax']; pressure = 2")
                  .CrackFronts.Head.Points

          let most (pick: FrontPoint -> float) = points |> List.map (pick >> abs) |> List.max

          closeAll
              0.015
              (List.map (fun pick -> most pick * 1.7 * sqrt Math.PI / 4.0) [ _.K1; _.K2; _.K3 ])
              [ 0.0; 1.0; 0.7 ]
              "over 4 τ √(a / π) / (2 - ν)"
      } ]

[<Tests>]
let tests = testList "contact" [ testList "parts" parts; testList "cracks" cracks ]
