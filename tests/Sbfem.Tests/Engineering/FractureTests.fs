module Sbfem.Tests.FractureTests

open System
open Expecto
open Sbfem.Core
open Sbfem.Tests.Texts

let private pulled = "[[boundary]]; on = ['ymin', 'ymax']; pressure = -1"

let private strip (tip: float) =
    $"[[shape]]; box = {{ min = [1, -1], max = [2, 1] }}; [[shape]]; crack = [[1, 0], [{tip}, 0]]"

let private endless =
    "[[shape]]; name = 'far'; box = { min = [-3, -3], max = [3, 3] }; [[shape]]; crack = [[-1, 0], [1, 0]]"

let private lamina = "[[material]]; orthotropic = { young = [100, 10], poisson = [0.3], shear = [5] }; angle = 25"

let private tips =
    [ test "G is the change of energy as a crack lengthens" {
          for head, material, front in
              [ "physics = 'plane-stress'; thickness = 3", lamina, 3.0
                "physics = 'plane-strain'",
                "[[material]]; young = 'exp(2*x + y)'; poisson = '0.2*x'; graded = true",
                1.0
                "physics = 'elasticity'; axisymmetric = true", steel, Math.Tau * 1.4 ] do
              let at tip = solved $"{head}; order = 6; {strip tip}; {material}; {pulled}"

              near
                  2e-4
                  (tipAt (at 1.4) 1.4 0.0).EnergyReleaseRate.Value
                  (((at 1.401).Energy - (at 1.399).Energy) / (0.004 * front))
                  material
      }
      test "in an endless plate K is that of the remote stress, whatever the material" {
          for material in [ steel; lamina ] do
              let tip =
                  tipAt
                      (solved
                          $"physics = 'plane-stress'; order = 9; {endless}; {material}; [[boundary]]; on = 'far'; unbounded = true; remote = [5, 2, 3]")
                      1.0
                      0.0

              near 1e-5 (fst (factorsOf tip)) (2.0 * sqrt Math.PI) "K1"
              near 1e-5 (snd (factorsOf tip)) (3.0 * sqrt Math.PI) "K2"
              if material = steel then near 1e-5 tip.TStress.Value 3.0 "T = σxx - σyy"
      }
      test "an antisymmetric half gives K2" {
          for low, high in [ 0, 3; -3, 0 ] do
              let half =
                  $"[[shape]]; box = {{ min = [-3, {low}], max = [3, {high}] }}; {steel}; [[boundary]]; where = 'y != 0'; unbounded = true"

              let solution =
                  solved
                      $"physics = 'plane-strain'; order = 7; {half}; [[boundary]]; where = 'y == 0 and abs(x) > 1'; ux = 0; [[boundary]]; where = 'y == 0 and abs(x) < 1'; traction = [{sign (low + high)}, 0]"

              near 1e-5 (snd (factorsOf (tipAt solution 1.0 0.0))) (sqrt Math.PI) $"the half from {low} to {high}"
      }
      test "a heated crack has the K of the pressure that would close it" {
          // Between sliding walls, uniform cooling leaves the stress E α T / (1 - ν) in an uncracked plate.
          let body =
              $"physics = 'plane-stress'; order = 6; [[shape]]; box = {{ min = [-2, -2], max = [2, 2] }}; [[shape]]; name = 'slit'; crack = [[-1, 0], [1, 0]]; [[boundary]]; where = 'y != 0'; un = 0; {steel}"

          let cooled, pressed =
              solved $"{body}; expansion = 0.007; temperature = -1",
              solved $"{body}; [[boundary]]; on = 'slit'; pressure = 2"

          near 1e-7 (fst (factorsOf (tipAt cooled 1.0 0.0))) (fst (factorsOf (tipAt pressed 1.0 0.0))) "K1"
          near 1e-5 (tipAt cooled 1.0 0.0).TStress.Value ((tipAt pressed 1.0 0.0).TStress.Value + 2.0) "T"

          let upper, lower =
              onSide pressed (Point(0.3, 0.0)) (Point(0.0, 1.0)), onSide pressed (Point(0.3, 0.0)) (Point(0.0, -1.0))

          above 1e-3 (fst upper).Y "the upper face"
          near 1e-6 (fst lower).Y -(fst upper).Y "the lower face"
      }
      test "a penny-shaped crack has Sneddon's K, and its T-stress" {
          let half = "[[shape]]; polygon = [[0, -3], { via = [3, 0] }, [0, 3]]; [[shape]]; crack = [[0, 0], [1, 0]]"

          let tip =
              tipAt
                  (solved
                      $"physics = 'elasticity'; axisymmetric = true; order = 6; {half}; {steel}; [[boundary]]; where = 'hypot(x, y) > 2.9 and x != 0'; unbounded = true; remote = [0, 1, 0]")
                  1.0
                  0.0

          near 5e-5 (fst (factorsOf tip)) (2.0 / sqrt Math.PI) "K1"
          near 1e-2 tip.TStress.Value -0.8 "T = -(1 + 2 ν) / 2"
      }
      test "a notch's intensity is that of the stress on its bisector" {
          let solution =
              solved
                  $"physics = 'plane-stress'; order = 7; [[shape]]; polygon = [[-1, -2], [2, -2], [2, 2], [-1, 2], [-1, 1], [0, 0], [-1, -1]]; {steel}; {pulled}"

          let notch, r = solution.Singularities.Head, 1e-6

          near
              1e-4
              notch.Intensities.Head
              (sqrt Math.Tau * r ** (1.0 - 0.5444837) * (stressAt solution (Point(r, 0.0))).Yy)
              "the opening intensity"

          below 1e-4 notch.Intensities[1] "the sliding one"
      } ]

let private grown text =
    let file = get (fileOf text)
    get (ProblemFile.grow Settings.Default (file.Problem) file)

let private varying =
    [ test "a penny crack in a large block has Sneddon's K and T-stress on the mesh as it comes" {
          let solution =
              solved
                  $"physics = 'elasticity'; axisymmetric = true; order = 4; [[shape]]; box = {{ min = [0, -40], max = [40, 40] }}; [[shape]]; crack = [[0, 0], [1, 0]]; {steel}; [[boundary]]; on = ['ymin', 'ymax']; pressure = -1"

          let tip = tipAt solution 1.0 0.0
          near 1e-3 (fst (factorsOf tip)) (2.0 / sqrt Math.PI) "K1"
          below 1e-3 (snd (factorsOf tip)) "K2"
          near 0.05 tip.TStress.Value (-0.5 - 0.3) "T = -(1/2 + ν) σ"
      }
      test "a sliding support on a flat face with curved edges hides no stress" {
          let found =
              (solved
                  $"physics = 'elasticity'; order = 3; [[shape]]; circle = {{ centre = [0, 0], radius = 2 }}; z = [0, 0.5]; [[shape]]; name = 'bore'; circle = {{ centre = [0, 0], radius = 1 }}; z = [0, 0.5]; hole = true; [[material]]; young = 1; poisson = 0; [[boundary]]; on = 'zmin'; un = 0; [[boundary]]; on = 'bore'; pressure = 1")
                  .Extremes

          Expect.isEmpty found.SingularPlaces "nothing is singular"
          near 0.02 found.Max.Value.Value (7.0 / 3.0) "Lamé's stress at the bore"
      }
      test "a heated body that is held all round needs no refinement" {
          let solution =
              solved
                  $"physics = 'plane-stress'; [[shape]]; circle = {{ centre = [0, 0], radius = 1 }}; {steel}; expansion = 0.01; temperature = 1; [[boundary]]; un = 0"

          Expect.isTrue solution.Estimate.Value.Reached "reached"
          near 1e-5 (stressAt solution (Point(0.3, 0.1))).Xx (-2.0 / 0.7) "the stress"
      }
      test "the front of half a crack in 3D is named, and gives no highest stress" {
          let body = grid "0, 0, 0" "2, 2, 1" "4, 4, 2"

          let found =
              (solved
                  $"physics = 'elasticity'; {body}; {steel}; [[boundary]]; where = 'y == 0 and x > 1'; uy = 0; [[boundary]]; on = 'ymax'; pressure = -1")
                  .Extremes

          let fromFront (p: Point) = Double.Hypot(p.X - 1.0, p.Y)
          above 0.49 (fromFront found.Max.Value.At) "the distance of the highest stress"
          Expect.exists found.SingularPlaces (fun place -> fromFront place.At < 1e-12) "the front is named"
      } ]

let private growth =
    [ test "a slanted crack turns by Erdogan and Sih's angle, and then runs across the load" {
          let course =
              grown
                  $"physics = 'plane-strain'; order = 4; [[shape]]; name = 'far'; box = {{ min = [-4, -4], max = [4, 4] }}; [[shape]]; crack = [[-0.5, -0.5], [0.5, 0.5]]; {steel}; [[boundary]]; on = 'far'; unbounded = true; remote = [0, 1, 0]; [growth]; steps = 4; length = 0.3"

          near 1e-4 course.Steps.Head.Head.Angle (-2.0 * atan 0.5 * 180.0 / Math.PI) "for K1 = K2"
          let before, last = course.Steps[3].[1], course.Steps[4].[1]
          below 0.1 (last.At - before.At).Unit.Y "its direction"
          below 0.02 (last.K2 / last.K1) "K2"
          below 1e-3 (last.At + course.Steps[4].Head.At).Length "both tips alike"
      }
      test "growth stops at a boundary, and when the crack is closed" {
          let course =
              grown
                  $"physics = 'plane-strain'; order = 3; {strip 1.5}; {steel}; {pulled}; [growth]; steps = 9; length = 0.2"

          Expect.equal course.Steps.Length 3 "the start and two steps"
          Expect.isSome course.Stop "the reason"

          let closed =
              grown
                  $"physics = 'plane-strain'; order = 3; {strip 1.5}; {steel}; [[boundary]]; on = ['ymin', 'ymax']; pressure = 1; [growth]; steps = 9; length = 0.2"

          Expect.equal (closed.Steps.Length, closed.Stop.IsSome) (1, true) "a closed tip does not move"
      } ]

[<Tests>]
let tests = testList "engineering" [ testList "tips" (tips @ varying); testList "growth" growth ]
