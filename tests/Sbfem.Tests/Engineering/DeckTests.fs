/// Decks that are solved as they are. The bar is 4 × 1 × 1, of bricks that may have middle nodes.
module Sbfem.Tests.DeckTests

open System
open Expecto
open Sbfem.Core
open Sbfem.Tests.Texts

let private invariant (text: FormattableString) = FormattableString.Invariant text

/// Bricks from x = `start` on, with the sets of their ends. Nodes and elements are numbered from `first`.
let private bricks
    (name: string)
    (first: int)
    (start: float, length: float)
    (along: int, across: int)
    (isQuadratic: bool)
    =
    let corners = [ 0, 0, 0; 2, 0, 0; 2, 2, 0; 0, 2, 0; 0, 0, 2; 2, 0, 2; 2, 2, 2; 0, 2, 2 ]

    let middles =
        [ 1, 0, 0; 2, 1, 0; 1, 2, 0; 0, 1, 0; 1, 0, 2; 2, 1, 2; 1, 2, 2; 0, 1, 2; 0, 0, 1; 2, 0, 1; 2, 2, 1; 0, 2, 1 ]

    let cells =
        [ for i in 0 .. along - 1 do
              for j in 0 .. across - 1 do
                  for k in 0 .. across - 1 -> i, j, k ]

    let nodesOf (i, j, k) =
        [ for a, b, c in corners @ (if isQuadratic then middles else []) -> 2 * i + a, 2 * j + b, 2 * k + c ]

    let label (i, j, k) = first + 100 * i + 10 * j + k
    let nodes = List.distinct (List.collect nodesOf cells)

    [ $"*NODE, NSET={name}ALL"
      for i, j, k in nodes do
          invariant
              $"{label (i, j, k)}, {start + length * float i / float (2 * along)}, {float j / float (2 * across)}, {float k / float (2 * across)}"
      $"""*ELEMENT, TYPE={if isQuadratic then "C3D20R" else "C3D8"}, ELSET=BODY"""
      for cell in cells do
          String.Join(",", label cell :: List.map label (nodesOf cell))
      for set, level, layer, side in [ "LEFT", 0, 0, "S6"; "RIGHT", 2 * along, along - 1, "S4" ] do
          $"*NSET, NSET={name}{set}"
          yield! nodes |> List.filter (fun (i, _, _) -> i = level) |> List.map (label >> string)
          $"*SURFACE, NAME={name}{set}FACE"
          yield! cells |> List.filter (fun (i, _, _) -> i = layer) |> List.map (fun cell -> $"{label cell}, {side}") ]
    |> String.concat "\n"

let private bar isQuadratic = bricks "" 1000 (0.0, 4.0) (4, 2) isQuadratic

let private material =
    "*MATERIAL, NAME=STEEL; *ELASTIC; 1000, 0; *DENSITY; 2; *EXPANSION; 1e-3; *CONDUCTIVITY; 5; *SPECIFIC HEAT; 3; *SOLID SECTION, ELSET=BODY, MATERIAL=STEEL"

let private clamped = $"{bar true}; {material}; *BOUNDARY; LEFT, ENCASTRE"
let private deckOf (text: string) = withFile "job.inp" (utf8 (text.Replace("; ", "\n") + "\n")) ProblemFile.load
let private run text = deckOf text |> Result.bind (_.Problem >> Solver.solve)
let private statically (model: string) (loads: string) = run $"{model}; *STEP; *STATIC; {loads}; *END STEP"
let private tip solution = movedAt solution (Point(4.0, 0.5, 0.5))
let private reference = "*NODE; 1, 6, 0.5, 0.5; 2, 0, 0, 0"

let private loads =
    [ test "equal nodal forces on a face are an even traction, with or without middle nodes" {
          for model, count in [ bar true, 21.0; bar false, 9.0 ] do
              let solution = get (statically $"{model}; {material}; *BOUNDARY; LEFT, 1, 3" "*CLOAD; RIGHT, 1, 2.0")
              close 1e-8 (movedAt solution (Point(4.0, 1.0, 1.0))).X (count * 0.008) "F L / E A, at a corner too"
              near 1e-6 solution.Extremes.Max.Value.Value (2.0 * count) "no peak at a node"
      }

      test "the consistent nodal forces of a bending stress give that stress back" {
          // For the traction y - 1/2 on 2 × 2 linear faces, the force at a node is ∓1/12 times its share of z.
          let forces =
              [ for j, sign in [ 0, -1.0; 4, 1.0 ] do
                    for k, share in [ 0, 0.25; 2, 0.5; 4, 0.25 ] ->
                        invariant $"{1800 + 10 * j + k}, 1, {sign * share / 12.0}" ]

          let middle = [ for k, share in [ 0, 0.25; 2, 0.5; 4, 0.25 ] -> invariant $"{1820 + k}, 1, {share * 0.5}" ]

          let ends =
              [ for j in [ 0; 4 ] do
                    for k, share in [ 0, 0.25; 2, 0.5; 4, 0.25 ] -> invariant $"{1800 + 10 * j + k}, 1, {share * 0.25}" ]

          let solution =
              get (
                  statically
                      $"{bar false}; {material}; *BOUNDARY; LEFT, 1, 3"
                      (String.Join("; ", "*CLOAD" :: forces @ middle @ ends))
              )

          close 1e-6 (stressAt solution (Point(3.9, 0.9, 0.2))).Xx 1.4 "1 + y - 1/2"
      }

      test "pressures, gravity, rotation and temperatures" {
          let moved loads =
              (tip (get (statically $"{clamped}; *INITIAL CONDITIONS, TYPE=TEMPERATURE; ALL, 20" loads))).X

          close
              1e-8
              (moved "*DSLOAD; RIGHTFACE, P, 5; *DLOAD; 1300, P4, 1; 1301, P4, 1; 1310, P4, 1; 1311, P4, 1")
              -0.024
              "two pressures"

          close 1e-8 (moved "*DSLOAD; RIGHTFACE, TRVEC, 5, 2, 0, 0") 0.02 "a traction"
          close 1e-8 (moved "*DLOAD; BODY, GRAV, 10, 3, 0, 0") (20.0 * 16.0 / 2000.0) "ρ g L² / 2E"
          near 0.01 (moved "*DLOAD; BODY, CENTRIF, 9, 0, 0.5, 0, 0, 0, 1") (18.0 * 64.0 / 3000.0) "ρ ω² L³ / 3E"

          near
              0.01
              (moved "*BOUNDARY; LEFT, 1; *TEMPERATURE; ALL, 30; *BOUNDARY, OP=NEW; LEFT, 1; 1000, 2, 3; 1040, 3")
              0.04
              "α ΔT L"
      }

      test "temperatures that vary from node to node are followed by the elements' own functions" {
          let lines =
              [ for i in 0..8 do
                    for j in 0..4 do
                        for k in 0..4 do
                            if i % 2 + j % 2 + k % 2 < 2 then
                                invariant $"{1000 + 100 * i + 10 * j + k}, {float (i * i) / 4.0}" ]

          let deck = get (deckOf $"""{clamped}; *STEP; *STATIC; *TEMPERATURE; {String.Join("; ", lines)}; *END STEP""")

          close
              1e-7
              (Field.valueAt (List.last deck.Problem.Materials).Temperature.Value (Point(2.3, 0.1, 0.7)))
              (2.3 * 2.3)
              "x²"
      }

      test "a step inherits the loads of the last, replaces those that it gives again, and drops all with OP=NEW" {
          let steps =
              [ "*DSLOAD; RIGHTFACE, P, -1"
                "*DLOAD; BODY, BX, 1"
                "*DSLOAD; RIGHTFACE, P, -2; RIGHTFACE, P, -1"
                "*DSLOAD, OP=NEW"
                "*BOUNDARY; RIGHT, 1, 1, 0.1" ]
              |> List.map (fun loads -> $"*STEP; *STATIC; {loads}; *END STEP")

          let cases = get (LoadCases.solve (get (deckOf (String.Join("; ", clamped :: steps)))).Problem)
          Expect.equal cases[4].Name "step 5" "the name"
          closeAll 1e-8 [ for case in cases -> (tip case.Solution).X ] [ 0.004; 0.012; 0.02; 0.008; 0.1 ] "the end"
      }

      test "a frequency step follows a static one" {
          let deck =
              get (
                  deckOf
                      $"{clamped}; *BOUNDARY; ALL, 2, 3; *STEP; *STATIC; *CLOAD; RIGHT, 1, 1; *END STEP; *STEP, NAME=Modes; *FREQUENCY; 1; *END STEP"
              )

          Expect.equal [ deck.Earlier.Head.Name; deck.Name ] [ "step 1"; "Modes" ] "the steps"

          near
              1e-3
              (get (Modal.lowest Settings.Default 1 (Problem.unrefined deck.Problem))).Modes[0].Frequency
              (sqrt 500.0 / 16.0)
              "c / 4L"
      }

      test "a flux, a film on the same face, a source and nodal heat" {
          let heated loads =
              get (
                  run
                      $"{bar false}; {material}; *STEP; *HEAT TRANSFER, STEADY STATE; *BOUNDARY; LEFT, 11, 11, 10; {loads}; *END STEP"
              )

          let atEnd loads = valueAt (heated loads) (Point(4.0, 1.0, 1.0))

          close
              1e-7
              (atEnd "*DSFLUX; RIGHTFACE, S, 10; *SFILM; RIGHTFACE, F, 30, 1.25")
              24.0
              "1.25 (u - 10) = 10 + 1.25 (30 - u)"

          close 1e-7 (atEnd "*DFLUX; BODY, BF, 5") 18.0 "f L² / 2k"
          close 1e-7 (atEnd "*CFLUX; RIGHT, 11, 1") (10.0 + 9.0 * 0.8) "nine nodes"
      }

      test "a transient step heats an insulated bar by f t / ρ c" {
          let deck =
              get (
                  deckOf
                      $"{bar false}; {material}; *AMPLITUDE, NAME=UP; 0, 0, 2, 1; *INITIAL CONDITIONS, TYPE=TEMPERATURE; ALL, 7; *STEP; *HEAT TRANSFER; 0.1, 2; *DFLUX, AMPLITUDE=UP; BODY, BF, 12; *END STEP"
              )

          match deck.Analysis with
          | Analysis.Transient schedule ->
              let last = get (Seq.last (Transient.steps Settings.Default schedule deck.StatedProblem))
              near 1e-4 (valueAt last.Solution (Point(1.0, 0.5, 0.5))) 9.0 "half of the full source"
          | _ -> failtest "not transient"
      }

      test "a material's axes are those of its orientation, and its shears are in the deck's order" {
          let law =
              "*MATERIAL, NAME=M; *ELASTIC, TYPE=ORTHOTROPIC; 100, 0, 200, 0, 0, 400, 10, 20; 40; *ORIENTATION, NAME=O; 0, 1, 0, 0, 0, 1"

          let solution =
              get (
                  statically
                      $"{bar false}; {law}; *SOLID SECTION, ELSET=BODY, MATERIAL=M, ORIENTATION=O; *BOUNDARY; LEFT, 1, 3"
                      "*DSLOAD; RIGHTFACE, P, -1"
              )

          close 1e-8 (tip solution).X 0.01 "the third axis lies along x"

          let slid =
              get (
                  statically
                      $"{bar false}; {law}; *SOLID SECTION, ELSET=BODY, MATERIAL=M; *BOUNDARY; ALL, 1, 2; LEFT, 3"
                      "*BOUNDARY; RIGHT, 3, 3, 0.4"
              )

          near 1e-3 (stressAt slid (Point(1.7, 0.3, 0.3))).Xz 2.0 "G13"
      } ]

let private links =
    [ test "a tie joins meshes that do not match, and parts that only touch stay apart" {
          let parts =
              $"""{bricks "A" 1000 (0.0, 2.0) (1, 2) false}; {bricks "B" 5000 (2.0, 2.0) (1, 3) false}; {material}; *BOUNDARY; ALEFT, 1, 3"""

          close
              1e-8
              (tip (get (statically $"{parts}; *TIE, NAME=T; BLEFTFACE, ARIGHTFACE" "*DSLOAD; BRIGHTFACE, P, -1"))).X
              0.004
              "tied"

          refused Code.UnbalancedLoads (statically parts "*DSLOAD; BRIGHTFACE, P, -1")

          let apart =
              $"""{bricks "A" 1000 (0.0, 2.0) (1, 2) false}; {bricks "B" 5000 (2.01, 2.0) (1, 3) false}; {material}"""

          refusedAs
              (Code.UnsupportedFile, [ "*TIE" ])
              (statically $"{apart}; *TIE, NAME=T; BLEFTFACE, ARIGHTFACE" "*BOUNDARY; ALEFT, 1, 3")
      }

      test "rigid bodies and couplings carry a moment, and can be turned" {
          let bent = 3.0 * 16.0 / (2.0 * 1000.0 / 12.0)

          for link, loads in
              [ "*RIGID BODY, NSET=RIGHT, REF NODE=1, ROT NODE=2", "*CLOAD; 2, 3, 3"
                "*COUPLING, REF NODE=1, SURFACE=RIGHTFACE, CONSTRAINT NAME=C; *KINEMATIC", "*BOUNDARY; 1, 6, 6, 0.144"
                "*COUPLING, REF NODE=1, SURFACE=RIGHTFACE, CONSTRAINT NAME=C; *DISTRIBUTING", "*CLOAD; 1, 6, 3" ] do
              near 1e-6 (tip (get (statically $"{clamped}; {reference}; {link}" loads))).Y bent link
      }

      test "equations that make a face move as one give it the force of their free node" {
          let solution =
              get (statically $"{clamped}; {reference}; *EQUATION; 2; RIGHT, 1, 1, 1, 1, -1" "*CLOAD; 1, 1, 5")

          close 1e-8 (tip solution).X 0.02 "F L / E A"
      }

      test "forces and supports act in the axes of a transform" {
          let solution =
              get (statically $"{clamped}; *TRANSFORM, NSET=RIGHT; 0, 1, 0, -1, 0, 0" "*BOUNDARY; RIGHT, 2, 2, 0.1")

          close 1e-8 (tip solution).X -0.1 "the second axis is -x"
      }

      test "a load keeps its total when straight facets become the curve that they stand for" {
          let ring (radius: float) (first: int) =
              [ for i in 0..12 ->
                    invariant
                        $"{first + i}, {radius * cos (float i * Math.PI / 24.0)}, {radius * sin (float i * Math.PI / 24.0)}" ]

          let lines =
              "*NODE" :: ring 1.0 1
              @ "*NODE, NSET=RIM" :: ring 2.0 21
              @ "*ELEMENT, TYPE=CPS4, ELSET=BODY" :: [ for i in 1..12 -> $"{i}, {i}, {i + 20}, {i + 21}, {i + 1}" ]

          let solution =
              get (
                  statically
                      $"""{String.Join("; ", lines)}; {material}; *NSET, NSET=BORE, GENERATE; 1, 13; *BOUNDARY; BORE, 1, 2"""
                      "*CLOAD; RIM, 1, 1"
              )

          near 1e-5 solution.Measure (0.75 * Math.PI) "a quarter of a ring"
          closeAll 1e-5 solution.Boundaries[0].Total [ 13.0; 0.0 ] "thirteen nodes"
      }

      test "plane and axisymmetric elements have their thickness and their turn" {
          let square kind section =
              $"*NODE; 1, 1, 0; 2, 2, 0; 3, 2, 3; 4, 1, 3; *ELEMENT, TYPE={kind}, ELSET=BODY; 1, 1, 2, 3, 4; {material}{section}; *BOUNDARY; 1, 1, 2; 2, 2"

          let rise model loads = (movedAt (get (statically model loads)) (Point(2.0, 3.0))).Y
          close 1e-8 (rise (square "CPS4" "; 0.5") "*CLOAD; 3, 2, 1; 4, 2, 1") 0.012 "plane stress"
          close 1e-8 (rise (square "CAX4" "") "*CLOAD; 3, 2, 5; 4, 2, 4") (27.0 / (3000.0 * Math.PI)) "a tube"
      } ]

let private nonlinear =
    let withRows (keyword: string) (rows: string) =
        Text.RegularExpressions.Regex.Replace(material, $@"\{keyword}; [^;]*", $"{keyword}; {rows}")

    [ test "a contact pair closes its gap, with the give of its law, and does not pull" {
          let pair law =
              $"""{bar false}; {bricks "B" 3000 (4.01, 2.0) (1, 1) false}; {material}; *SURFACE INTERACTION, NAME=I; {law}; """
              + "*CONTACT PAIR, INTERACTION=I, TYPE=SURFACE TO SURFACE; BLEFTFACE, RIGHTFACE; *BOUNDARY; LEFT, 1, 3; BRIGHT, 2, 3"

          for law, moved, force in
              [ "**", "-0.04", 5.0
                "*SURFACE BEHAVIOR, PRESSURE-OVERCLOSURE=LINEAR; 250", "-0.04", 3.0
                "**", "0.04", 0.0 ] do
              let solution = get (statically (pair law) $"*BOUNDARY; BRIGHT, 1, 1, {moved}")
              close 1e-4 (tip solution).X (-0.004 * force) "the travel less the gap, over L / E + 1 / k"

          refusedAs
              (Code.UnsupportedFile, [ "friction" ])
              (statically (pair "*FRICTION; 0.2") "*BOUNDARY; BRIGHT, 1, 1")
      }
      test "radiation and a table of conductivities balance" {
          // With k = u / 100, (600² - 400²) / 800 = 250 flows, and 0.5 σ 400⁴ is that.
          let model =
              $"""{bar false}; {withRows "*CONDUCTIVITY" "1, 100; 10, 1000"}; *PHYSICAL CONSTANTS, ABSOLUTE ZERO=0, STEFAN BOLTZMANN=1.953125e-8"""

          let solution =
              get (
                  run
                      $"{model}; *STEP; *HEAT TRANSFER, STEADY STATE; *BOUNDARY; LEFT, 11, 11, 600; *SRADIATE; RIGHTFACE, R, 0, 0.5; *END STEP"
              )

          near 1e-4 (valueAt solution (Point(4.0, 0.5, 0.5))) 400.0 "the end's temperature"
      }
      test "stiffness and expansion are those at the step's temperature" {
          // The strain is 3e-3 × 200 - 2e-3 × 100 from the start, and 1 / 500 from the load.
          let tables =
              (withRows "*ELASTIC" "1000, 0, 100; 0.01, 0, 300.002")
                  .Replace("*EXPANSION; 1e-3", "*EXPANSION; 1e-3, 0; 4e-3, 300")

          let model = $"{bar false}; {tables}; *BOUNDARY; LEFT, 1, 1; *INITIAL CONDITIONS, TYPE=TEMPERATURE; ALL, 100"

          near
              1e-6
              (tip (get (statically model "*TEMPERATURE; ALL, 200; *DSLOAD; RIGHTFACE, P, -1"))).X
              (4.0 * 0.402)
              "the tip"
      } ]

let private refusals =
    test "what would change the answer is refused with its line" {
        let lineOf (text: string) (keyword: string) =
            1 + (text.Replace("; ", "\n").Split '\n' |> Array.findIndex _.StartsWith(keyword, StringComparison.Ordinal))

        for text, keyword in
            [ clamped.Replace("*DENSITY", "*PLASTIC; 1, 0; *DENSITY") + "; *STEP; *STATIC; *END STEP", "*PLASTIC"
              $"{clamped}; *GAP CONDUCTANCE; 1; *STEP; *STATIC; *END STEP", "*GAP"
              $"{clamped}; *STEP, NLGEOM; *STATIC; *END STEP", "*STEP"
              $"{clamped}; *AMPLITUDE, NAME=A, TIME=TOTAL TIME; 0, 0, 2, 1; *STEP; *STATIC; *CLOAD, AMPLITUDE=A; RIGHT, 1, 1; *END STEP; *STEP; *STATIC; *END STEP",
              "*AMPLITUDE"
              $"{clamped}; *STEP; *BUCKLE; 3; *END STEP", "*BUCKLE"
              $"{clamped}; *SHELL SECTION, ELSET=BODY, MATERIAL=STEEL; *STEP; *STATIC; *END STEP", "*SHELL"
              $"{clamped}; *EQUATION; 2; 1800, 1, 1, 1844, 2, 3; *STEP; *STATIC; *END STEP", "*EQUATION"
              $"{clamped}; *STEP; *STATIC; *BOUNDARY, FIXED; RIGHT, 1; *END STEP", "*BOUNDARY, FIXED"
              $"{clamped}; *STEP; *STATIC; *CLOAD; RIGHT, 5, 1; *END STEP", "*CLOAD"
              $"{clamped}; *STEP; *STATIC; *SOMETHING NEW; *END STEP", "*SOMETHING" ] do
            refusedAs (Code.UnsupportedFile, [ $"line {lineOf text keyword}:" ]) (deckOf text)

        refused Code.MissingKey (deckOf clamped)
        refused Code.DamagedFile (deckOf $"{clamped}; *STEP; *STATIC; *CLOAD; RIGHT, 1, 1")
    }

[<Tests>]
let tests =
    testList
        "decks as they are"
        [ testList "loads" loads; testList "links" links; testList "nonlinear" nonlinear; refusals ]
