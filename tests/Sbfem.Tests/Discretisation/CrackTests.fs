module Sbfem.Tests.CrackTests

open System
open Expecto
open Sbfem.Core

let private cutAlong text mesh = get (Mesh.cut (get (Condition.parse text)) mesh)

/// The complete elliptic integrals K and E of a modulus, by the midpoint rule, which converges exponentially here.
let private elliptic (k: float) =
    let roots = Array.init 400 (fun i -> sqrt (1.0 - (k * sin (0.5 * Math.PI * (float i + 0.5) / 400.0)) ** 2.0))
    0.5 * Math.PI * Array.averageBy ((/) 1.0) roots, 0.5 * Math.PI * Array.average roots

/// A plate far wider than its cracks, which lie on y = 0 in cells of size 1, under a tension of 1.
let private widePlate (cracks: string) =
    let mesh = get (Mesh.tree [ -256.0; -256.0 ] [ 256.0; 256.0 ] (formula "max(1, 0.5 * (hypot(x, y) - 4))"))

    elastic 4 1.0 0.3 (cutAlong $"y == 0 and ({cracks})" mesh)
    |> Problem.withBoundary (side "ymax") (BoundaryCondition.Pressure(number -1.0))
    |> Problem.withBoundary (side "ymin") (BoundaryCondition.Pressure(number -1.0))

let private k1At (solution: Solution) (x: float) =
    let tip = solution.CrackTips |> List.find (fun tip -> abs (tip.At.X - x) < 1e-9)
    fst tip.Singularity.Value.StressIntensity.Value

/// A strip 1 wide with a crack to its middle, held at one end and pulled at the other; all lengths times `unit`.
let private strip (unit: float) (cells: int list) =
    get (Mesh.grid [ 0.0; -3.0 * unit ] [ unit; 3.0 * unit ] cells)
    |> Mesh.cut (Condition.Function(fun p -> abs p.Y < 1e-9 * unit && p.X < 0.5 * unit))
    |> get
    |> elastic 4 1.0 0.0
    |> moving (side "ymin") [ number 0.0; number 0.0 ]
    |> Problem.withBoundary (side "ymax") (BoundaryCondition.Pressure(number -1.0))

[<Tests>]
let tests =
    testList
        "crack tips"
        [ test "a crack one facet long has Griffith's K at both tips" {
              let solution = solve (widePlate "0 < x < 1")

              for x in [ 0.0; 1.0 ] do
                  near 1e-3 (k1At solution x) (sqrt (0.5 * Math.PI)) $"K at {x}"
          }

          test "two cracks a cell apart have Willmore's K" {
              let solution, a, b = solve (widePlate "-2 < x < 0 or 1 < x < 3"), 0.5, 2.5
              let k = sqrt (1.0 - a * a / (b * b))
              let first, second = elliptic k
              let inner = sqrt (Math.PI / a) * (b * b * second / first - a * a) / sqrt (b * b - a * a)
              let outer = sqrt (Math.PI * b) * (1.0 - second / first) / k

              for x, exact in [ -2.0, outer; 0.0, inner; 1.0, inner; 3.0, outer ] do
                  near 1e-3 (k1At solution x) exact $"K at {x}"
          }

          test "K of an edge crack is the handbook's in any unit, and on stretched cells" {
              for unit, cells in List.allPairs [ 1e-6; 1.0; 1e6 ] [ [ 2; 2 ]; [ 40; 4 ]; [ 2; 200 ] ] do
                  let tip = (solve (strip unit cells)).CrackTips |> List.exactlyOne
                  let k1 = fst tip.Singularity.Value.StressIntensity.Value
                  near 1e-3 k1 (2.82458 * sqrt (0.5 * Math.PI * unit)) $"K on {cells} in units of {unit}"
          }

          test "both ends of a stripline have the intensity of its conformal map, however long their cells are" {
              let solution =
                  get (Mesh.grid [ -6.0; -1.0 ] [ 6.0; 1.0 ] [ 24; 4 ])
                  |> naming "strip" "y == 0 and abs(x) < 0.5"
                  |> diffusion 4
                  |> holding (side "strip") (number 1.0)
                  |> holding (where "abs(y) == 1") (number 0.0)
                  |> solve

              let w = Math.PI / 4.0
              let across, along = fst (elliptic (1.0 / cosh w)), fst (elliptic (tanh w))
              near 1e-5 (through solution (side "strip")).Head (4.0 * along / across) "the capacitance"
              Expect.hasLength solution.Singularities 2 "ends"

              for point in solution.Singularities do
                  near 1e-4 -point.Intensities.Head (Math.PI * cosh w / across / sqrt (2.0 * w * sinh (2.0 * w))) "A"
          }

          test "a tip that ends on another material has a reason and a warning in place of K" {
              let solution = strip 1.0 [ 4; 8 ] |> solid (where "x > 0.5") 10.0 0.0 |> solve
              Expect.isSome (List.exactlyOne solution.CrackTips).Reason "the reason"
              warnsAs (Code.NoIntensity, [ "(0.5, 0)" ]) solution.Diagnostics
          }

          test "half of a symmetric crack is among the tips" {
              let solution =
                  get (Mesh.grid [ 0.0; 0.0 ] [ 1.0; 3.0 ] [ 4; 6 ])
                  |> elastic 4 1.0 0.3
                  |> Problem.withBoundary
                      (where "y == 0 and x > 0.5")
                      (BoundaryCondition.Displacement [ None; Some(number 0.0) ])
                  |> Problem.withBoundary (side "ymax") (BoundaryCondition.Pressure(number -1.0))
                  |> solve

              near 1e-3 (k1At solution 0.5) (2.82458 * sqrt (0.5 * Math.PI)) "K"
          }

          test "a tip that is not listed is still reported, without a warning" {
              let solution = solve { strip 1.0 [ 4; 8 ] with FindSingularities = false }

              Expect.isSome (List.exactlyOne solution.CrackTips).Reason "the reason"

              Expect.isEmpty solution.Diagnostics "warnings"
          }

          test "among too many corners a tip still gets its K" {
              let problem = strip 1.0 [ 20; 120 ] |> solid (where "y > 2 and sin(20*pi*x) * sin(20*pi*y) > 0") 5.0 0.0
              let solution = solve { problem with Order = 3 }
              warns Code.UntreatedSingularity solution.Diagnostics
              near 1e-3 (k1At solution 0.5) (2.82458 * sqrt (0.5 * Math.PI)) "K"
          } ]
