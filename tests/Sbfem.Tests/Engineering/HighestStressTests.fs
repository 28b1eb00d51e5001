/// What a problem with no settings reports as its highest stress.
module Sbfem.Tests.HighestStressTests

open System
open Expecto
open FsCheck.FSharp
open Sbfem.Core
open Sbfem.Tests.Texts

/// A bar 60 long and 12 wide that is clamped at one end and bent by a force at the other. Lengths are in tenths.
type private Part =
    {
        /// 0 for a plate in plane stress.
        Thickness: int
        /// The radius of a hole near the clamp, or 0.
        Hole: int
        /// The radius of the fillets at which the bar narrows to 6, or 0 if it does not.
        Fillet: int
    }

/// How a part is described: turned by some degrees and moved, in another unit of length, and from a first mesh of a size.
type private View = { Turn: int; Unit: float; Size: float option }

let private plain = { Turn = 0; Unit = 1.0; Size = None }

let private textOf (part: Part) (view: View) =
    let c, s = cos (float view.Turn * Math.PI / 180.0), sin (float view.Turn * Math.PI / 180.0)
    let at (x, y) = $"[{view.Unit * (c * x - s * y + float view.Turn):R}, {view.Unit * (s * x + c * y):R}]"
    let along = $"({c:R} * (x / {view.Unit:R} - {view.Turn}) + {s:R} * y / {view.Unit:R})"
    let r, isSolid = float part.Fillet / 10.0, part.Thickness > 0
    let depth = view.Unit * float part.Thickness / 10.0
    let prism, third = (if isSolid then $"z = [0, {depth:R}]" else ""), (if isSolid then ", 0" else "")

    let side (sense: float) =
        let bow = r * (1.0 - sqrt 0.5)

        if r = 0.0 then
            [ at (0.0, 6.0 * sense); at (60.0, 6.0 * sense) ]
        else
            [ at (0.0, 6.0 * sense)
              at (30.0, 6.0 * sense)
              at (30.0, (3.0 + r) * sense)
              $"{{ via = {at (30.0 + bow, (3.0 + bow) * sense)} }}"
              at (30.0 + r, 3.0 * sense)
              at (60.0, 3.0 * sense) ]

    // The force is 10 for each unit of thickness, so stresses are the same in any unit.
    let force = 10.0 * view.Unit * (if isSolid then depth else 1.0)

    String.concat
        "; "
        [ if isSolid then "physics = 'elasticity'" else "physics = 'plane-stress'"
          for size in Option.toList view.Size do
              $"[mesh]; size = {view.Unit * size:R}"
          $"""[[shape]]; polygon = [{String.concat ", " (side -1.0 @ List.rev (side 1.0))}]; {prism}"""
          if part.Hole > 0 then
              $"[[shape]]; circle = {{ centre = {at (14.0, 1.0)}, radius = {view.Unit * float part.Hole / 10.0:R} }}; hole = true; {prism}"
          "[[material]]; young = 210e3; poisson = 0.3"
          $"[[boundary]]; where = '{along} < 1e-6'; displacement = [0, 0{third}]"
          $"[[boundary]]; where = '{along} > 60 - 1e-6'; force = [{-s * force:R}, {c * force:R}{third}]" ]

/// The highest stress, and its uncertainty.
let private topOf (solution: Solution) =
    solution.Extremes.Max.Value, solution.Estimate.Value.Of solution.Extremes.Max.Value

let private highest (part: Part) (view: View) =
    let solution = solved (textOf part view)
    Expect.equal solution.Estimate.Value.Stop StopReason.Reached $"{part} as {view}"
    topOf solution

let private cases (thicknesses: int list) =
    let cases =
        gen {
            let! thickness = Gen.elements thicknesses
            let! hole = Gen.elements [ 0; 20; 30; 38 ]
            let! fillet = Gen.elements [ 0; 12; 18; 25 ]
            let! turn = Gen.choose (0, 359)
            let! unit = Gen.elements [ 1e-3; 1.0 / 25.4; 1e3 ]
            let! size = Gen.elements [ 4.0; 7.0; 11.0 ]

            return
                { Thickness = thickness; Hole = hole; Fillet = fillet }, { Turn = turn; Unit = unit; Size = Some size }
        }

    let simpler (part: Part, view: View) =
        [ { part with Hole = 0 }, view
          { part with Fillet = 0 }, view
          part, { view with Turn = 0 }
          part, { view with Unit = 1.0 }
          part, { view with Size = None } ]
        |> Seq.filter ((<>) (part, view))

    Arb.fromGenShrink (cases, simpler)

let private agrees (part: Part, view: View) =
    let (first, doubt), (second, other) = highest part plain, highest part view
    below (doubt + other) (first.Value - second.Value) $"{first.Value} less {second.Value}"

/// A long strip is clamped along one side. Its pressure rises by a twentieth about a place, so slowly that each section
/// is in plane strain. That rise is far below the errors of the first mesh.
let private findsTheRise (place: int) =
    let strip (physics: string) (length: string) (pressure: string) =
        $"""physics = '{physics}'; [[shape]]; box = {{ min = [0, 0{(if length = "" then "" else ", 0")}], max = [8, 1{length}] }}
            [[material]]; young = 1000; poisson = 0.3; [[boundary]]; on = 'ymax'; pressure = '{pressure}'
            [[boundary]]; on = 'xmin'; ux = 0; uy = 0"""

    let section, _ = topOf (solved (strip "plane-strain" "" "1.05"))

    let top, doubt =
        topOf (
            solved (
                strip "elasticity" ", 240" $"1 + 0.05 * exp(-((z - {place}) / 25)^2)"
                + "; uz = 0; [[boundary]]; on = ['zmin', 'zmax']; uz = 0"
            )
        )

    below doubt (top.Value - section.Value) $"{top.Value} less the section's {section.Value}"
    below 12.0 (top.At.Z - float place) "its distance from the rise"

let private bar = { Thickness = 0; Hole = 0; Fillet = 0 }

[<Tests>]
let tests =
    testList
        "highest stress"
        [ forAll "that of a plate does not depend on the first mesh, the frame or the unit" 10 (cases [ 0 ]) agrees
          forAll "that of a solid does not depend on the first mesh, the frame or the unit" 3 (cases [ 30; 60 ]) agrees
          forAll "a slight rise along a long clamp is found" 2 (Arb.fromGen (Gen.choose (30, 210))) findsTheRise
          test "of fourteen notches, the one that is a little sharper is found" {
              let notched (physics: string) (prism: string) (more: string) =
                  let third, through = if prism = "" then "", "" else ", 0", "z = [0, 2]"

                  [ $"physics = '{physics}'; [[shape]]; box = {{ min = [0, 0{third}], max = [150, 10{prism}] }}"
                    for i in 1..14 do
                        let radius = if i = 9 then 0.85 else 1.0
                        $"[[shape]]; circle = {{ centre = [{10 * i}, {9.3 + radius:R}], radius = {radius:R} }}; hole = true; {through}"
                    "[[material]]; young = 210e3; poisson = 0.3; [[boundary]]; on = 'xmin'; ux = 0"
                    "[[boundary]]; on = 'ymin'; uy = 0; [[boundary]]; on = 'xmax'; pressure = -100"
                    more ]
                  |> String.concat "; "
                  |> solved
                  |> topOf

              let section, _ = notched "plane-strain" "" ""
              let top, doubt = notched "elasticity" ", 2" "[[boundary]]; on = ['zmin', 'zmax']; uz = 0"
              below doubt (top.Value - section.Value) $"{top.Value} less the section's {section.Value}"
              below 1.0 (top.At.X - 90.0) "its distance from the ninth notch"
          }
          test "a clamped bar has the stress of beam theory, and its corners are listed" {
              let extremes = (solved (textOf bar plain)).Extremes
              Expect.equal extremes.Max.Value.Kind ExtremeKind.Structural "its kind"
              near 0.04 extremes.Max.Value.Value (6.0 * 10.0 * 60.0 / 144.0) "6 F L / h^2"

              Expect.equal
                  (extremes.SingularPlaces |> List.map _.Cause)
                  [ SingularCause.Support; SingularCause.Support; SingularCause.Load; SingularCause.Load ]
                  "the corners, also those where the shear ends"
          }
          test "a solid bar has the deflection and the stress of beam theory" {
              let extremes = (solved (textOf { bar with Thickness = 40 } plain)).Extremes
              // Timoshenko: F L^3 / 3 E I + 1.2 F L / G A.
              let deflection = 10.0 * (60.0 ** 3.0 / (3.0 * 144.0) + 1.2 * 60.0 * 2.6 / 12.0) / 210e3
              near 0.025 extremes.Displacement.Value.Value deflection "the largest displacement"
              near 0.06 extremes.Max.Value.Value 25.0 "the structural stress"
          }
          test "a face that reaches from the clamp to a hole in one curved facet is read at its thickness" {
              let top, _ = highest { bar with Thickness = 60; Hole = 20 } plain
              near 0.3 top.Value 25.0 "beam theory, which the hole changes little"
          }
          test "a hole beside a clamp keeps its own peak" {
              let top =
                  (solved
                      """physics = 'plane-stress'; [[shape]]; box = { min = [0, -50], max = [300, 50] }
                         [[shape]]; circle = { centre = [30, 0], radius = 1 }; hole = true
                         [[material]]; young = 1; poisson = 0.05
                         [[boundary]]; on = 'xmin'; displacement = [0, 0]; [[boundary]]; on = 'xmax'; traction = [1, 0]""")
                      .Extremes.Max.Value

              Expect.equal top.Kind ExtremeKind.Peak "its kind"
              near 0.01 top.Value 3.0 "Kirsch's factor"
          }
          test "a thick pipe has Lamé's stress, within its uncertainty" {
              let top, doubt =
                  topOf (
                      solved
                          """physics = 'elasticity'; [[shape]]; circle = { centre = [0, 0], radius = 20 }; z = [0, 15]
                         [[shape]]; circle = { centre = [0, 0], radius = 10 }; z = [0, 15]; hole = true; name = 'bore'
                         [[material]]; young = 210e3; poisson = 0.3; [[boundary]]; on = 'bore'; pressure = 3"""
                  )

              // With open ends the hoop stress is 5 and the radial one -3.
              below doubt (top.Value - 7.0) "the error"
              below 0.07 doubt "the uncertainty"
          }
          test "an interruption gives the best step so far" {
              let interruption = Interruption()

              let problem = (get (fileOf ("uncertainty = 1e-6; " + textOf { bar with Thickness = 60 } plain))).Problem

              let solution =
                  get (
                      Solver.run
                          { Settings.Default with
                              Interruption = interruption
                              Progress = fun _ _ -> interruption.Request() |> ignore }
                          problem
                  )

              Expect.equal solution.Estimate.Value.Stop StopReason.Interrupted "why it stopped"
              let top, doubt = topOf solution
              below (doubt + 1.5) (top.Value - 25.0) "the miss of beam theory, which is itself good to 6%"
          } ]
