module Sbfem.Tests.ExtremeTests

open Expecto
open FsCheck.FSharp
open Sbfem.Core
open Sbfem.Tests.Texts

/// Loads about a place, under which the stretch of a grid's edges says little of the stress.
let private loadings: (float -> string) list =
    [ fun x -> $"[[boundary]]; on = 'ymax'; traction = ['exp(-9*(x - {x})^2)', 0]"
      fun x -> $"expansion = 1; temperature = '50 + 3*exp(-9*((x - {x})^2 + (y - 0.6)^2))'"
      fun x ->
          $"body_force = ['exp(-20*((x - {x})^2 + (y - 0.6)^2))', 0]; [[material]]; where = 'y > 0.875'; young = 2000" ]

[<Tests>]
let tests =
    testList
        "extremes"
        [ forAll
              "no probe and no boundary lies beyond the extremes of the stress"
              9
              (Arb.fromGen (Gen.zip (Gen.choose (0, 2)) (Gen.choose (6, 14))))
              (fun (kind, tenths) ->
                  let solution =
                      solved
                          $"""physics = 'plane-stress'; order = 2; {grid "0, 0" "2, 1" "48, 24"}; {steel}; {loadings[kind](float tenths / 10.0)}; [[boundary]]; on = 'ymin'; spring = [3, 3]"""

                  let stresses =
                      [ for i, j in List.allPairs [ 0..40 ] [ 0..20 ] ->
                            (stressAt solution (Point(float i / 20.0, float j / 20.0))).VonMises ]

                  let least, most = solution.Extremes.Min.Value.Value, solution.Extremes.Max.Value.Value
                  below (1.01 * most) (List.max stresses) "the highest probe"
                  above (least - 0.01 * most) (List.min stresses) "the lowest probe"

                  for own in solution.BoundaryExtremes do
                      below ((1.0 + 1e-8) * most) own.Max.Value.Value "a boundary")
          test "a source's peak is found inside one large element" {
              let highest text = (solved $"order = 8; {text}; [[boundary]]; value = 0").Extremes.Max.Value.Value

              // The torsion function of a unit square, from its series.
              near
                  1e-5
                  (highest $"""{grid "0, 0" "1, 1" "1, 1"}; split = 5; [[material]]; source = 1""")
                  0.07367135
                  "in a cell"

              // u = x (1 - x²) y (1 - y²), on an L that is merged about its corner.
              let ell = $"""{grid "-1, -1" "1, 1" "8, 8"}; remove = 'x > 0 and y < 0'"""

              near
                  1e-5
                  (highest $"{ell}; [[material]]; source = '6 * x * y * (2 - x^2 - y^2)'")
                  (4.0 / 27.0)
                  "in an open cell"
          } ]
