module Sbfem.Tests.SingularTests

open System
open System.Numerics
open Expecto
open Sbfem.Core

let private box n = get (Mesh.grid [ -1.0; -1.0 ] [ 1.0; 1.0 ] [ n; n ])
let private lShape n = get (Mesh.remove (where "x > 0 and y < 0") (box n))
let private cracked n = get (Mesh.cut (get (Condition.parse "y == 0 and x < 0")) (box n))
let private rim = where "max(abs(x), abs(y)) == 1"
let private atOrigin (solution: Solution) = solution.Singularities |> List.find (fun point -> point.At.Length < 1e-12)
let private corner = "hypot(x, y)^(2/3) * sin(2/3 * (3*pi/4 - atan2(x + y, y - x)))"

/// Williams's displacements about a crack along the negative x axis, for μ = 1 and κ = 2.
let private williams (k1: string) (k2: string) =
    let scale, t = "sqrt(hypot(x, y) / (2*pi)) / 2", "atan2(y, x)"

    [ formula $"{scale} * ({k1} * cos({t}/2) * (2 - cos({t})) + {k2} * sin({t}/2) * (4 + cos({t})))"
      formula $"{scale} * ({k1} * sin({t}/2) * (2 - cos({t})) - {k2} * cos({t}/2) * cos({t}))" ]

/// The jittered triangles of an L.
let private rough n =
    let random = Random 1

    let shake (v: float) (other: float) =
        if abs v = 1.0 || (v = 0.0 && other * other >= 0.0) then
            v
        else
            v + (random.NextDouble() - 0.5) * 0.9 / float n

    let points =
        [ for j in 0..n do
              for i in 0..n ->
                  let x, y = 2.0 * float i / float n - 1.0, 2.0 * float j / float n - 1.0 in Point(shake x y, shake y x) ]

    let triangles =
        [ for j in 0 .. n - 1 do
              for i in 0 .. n - 1 do
                  let v = j * (n + 1) + i in yield! [ [ v; v + 1; v + n + 2 ]; [ v; v + n + 2; v + n + 1 ] ] ]

    get (Mesh.ofPolygons points triangles |> Result.bind (Mesh.remove (where "x > 0 and y < 0")))

[<Tests>]
let tests =
    testList
        "singular points"
        [ test "no corner of a ragged hole is reported with an exponent below a crack's" {
              let holed =
                  get (
                      Mesh.voronoi [ 0.0; 0.0 ] [ 2.0; 1.0 ] 2500 1
                      |> Result.bind (Mesh.remove (where "hypot(x - 1, y - 0.5) < 0.2"))
                  )

              let solution =
                  elastic 2 1.0 0.3 holed
                  |> Problem.withMaterial
                      { Material.on Selection.all with BodyForce = Some [ number 0.0; number -0.01 ] }
                  |> moving (side "xmin") [ number 0.0; number 0.0 ]
                  |> solve

              above 10.0 (float solution.Singularities.Length) "corners"

              for corner in solution.Singularities do
                  above 0.5 corner.Exponents.Head.Real $"the exponent at {corner.At}"
          }

          test "convergence in k is exponential on an ungraded L, and never worse than without" {
              for mesh in [ lShape 8; rough 12; rough 60 ] do
                  let error find order =
                      (errorOf
                          (solve { dirichlet order (formula corner) mesh with FindSingularities = find })
                          [ formula corner ])
                          .Energy

                  below (error false 1) (error true 1) "order 1"
                  below (0.02 * error true 2) (error true 4) "order 4"
                  below 1e-6 (error true 6) "order 6"
          }
          test "side faces carry values, fluxes and sources, and the intensity leaves those out" {
              let u = formula $"3 * {corner} + 1 + x + 2*y + x^2 + sin(y)"
              let problem = dirichlet 7 u (lShape 4) |> heating (formula "sin(y) - 2")
              let solution = solve problem
              below 1e-6 (errorOf solution [ u ]).Energy "error"
              near 1e-6 (atOrigin solution).Intensities.Head 3.0 "intensity"

              near
                  1e-7
                  solution.Energy
                  ((errorOf solution [ number 0.0 ]).Energy ** 2.0)
                  "the energy by algebra and by quadrature"

              near 1e-10 solution.Boundaries.Head.Total.Head (6.0 - (1.0 - cos 1.0)) "the flux balances the source"
              near 1e-6 (through solution (where "y == 0")).Head (-3.0 - 3.0) "through one side face"

              near
                  1e-5
                  (through solution (where "y == 0 and x < 0.5")).Head
                  (-3.0 * 0.5 ** (2.0 / 3.0) - 1.5)
                  "through part of it"

              let mixed = formula "hypot(x, y)^(1/3) * cos((3*pi/4 - atan2(x + y, y - x)) / 3) + x*y + y"

              let loaded =
                  dirichlet 7 mixed (lShape 4)
                  |> Problem.withBoundary (where "y == 0") (BoundaryCondition.Flux(formula "-x - 1"))
                  |> holding (where "x == 0") (formula "y")
                  |> solve

              below 1e-5 (errorOf loaded [ mixed ]).Energy "with a flux on one side"
              below 1e-10 (loaded.Boundaries |> List.sumBy _.Total.Head) "balance"
              Expect.isTrue (Double.IsNaN (gradientOf (loaded.Component 0) Point.Zero).X) "no gradient at the point"
          }
          test "K1 and K2 come back from Williams's field" {
              let tip = elastic 6 2.5 0.25 (cracked 4) |> moving rim (williams "3" "(-2)") |> solve |> atOrigin
              Expect.equal tip.Kind SingularKind.CrackTip "kind"
              near 1e-6 (fst tip.StressIntensity.Value) 3.0 "K1"
              near 1e-6 (snd tip.StressIntensity.Value) -2.0 "K2"
          }
          test "half of a symmetric crack gives the same K1" {
              let half = get (Mesh.grid [ -1.0; 0.0 ] [ 1.0; 1.0 ] [ 4; 2 ])

              let tip =
                  elastic 6 2.5 0.25 half
                  |> moving rim (williams "3" "0")
                  |> Problem.withBoundary
                      (where "y == 0 and x > 0")
                      (BoundaryCondition.Displacement [ None; Some(number 0.0) ])
                  |> solve
                  |> atOrigin

              near 1e-6 (fst tip.StressIntensity.Value) 3.0 "K1"
          }
          test "pressure on the crack faces gives the K1 of the same pull far away" {
              let plate = elastic 6 1.0 0.3 (cracked 4)

              let k1 facets pressure =
                  fst
                      (plate
                       |> Problem.withBoundary facets (BoundaryCondition.Pressure(number pressure))
                       |> solve
                       |> atOrigin)
                          .StressIntensity.Value

              near 1e-6 (k1 (where "y == 0") 1.0) (k1 (where "abs(y) == 1") -1.0) "superposition"
          }
          test "an interface crack oscillates, and its K gives the stress ahead of it" {
              // μ = 10 above and 1 below, and κ = 2 in both.
              let epsilon = log ((2.0 / 10.0 + 1.0) / (2.0 + 1.0 / 10.0)) / (2.0 * Math.PI)

              let solution =
                  elastic 7 2.5 0.25 (cracked 4)
                  |> solid (where "y > 0") 25.0 0.25
                  |> moving (where "abs(y) == 1") [ formula "0.3 * y"; formula "y" ]
                  |> solve

              let tip, r = atOrigin solution, 1e-12
              below 1e-8 (tip.Exponents.Head - Complex(0.5, abs epsilon)).Magnitude "exponent"

              match get (solution.At(Point(r, 1e-6 * r))) with
              | Sample.Elastic(_, _, stress) ->
                  let k = Complex(fst tip.StressIntensity.Value, snd tip.StressIntensity.Value)

                  below
                      (1e-3 * k.Magnitude)
                      (Complex(stress.Yy, stress.Xy) * sqrt (2.0 * Math.PI * r)
                       - k * Complex.Pow(Complex(r, 0.0), Complex(0.0, epsilon)))
                          .Magnitude
                      "σyy + i σxy"
              | _ -> failtest "not elastic"
          }
          test "a notch of 270° has Williams's exponents" {
              let notch =
                  elastic 7 1.0 0.3 (lShape 4)
                  |> moving (side "xmin") [ number 0.0; number 0.0 ]
                  |> Problem.withBoundary (side "xmax") (BoundaryCondition.Pressure(number 1.0))
                  |> solve
                  |> atOrigin

              // The roots of sin(λ ω) = ± λ sin ω.
              List.iter2
                  (fun (exponent: Complex) sign ->
                      below 1e-7 (sin (1.5 * Math.PI * exponent.Real) + sign * exponent.Real) "root")
                  notch.Exponents[..1]
                  [ -1.0; 1.0 ]
          }
          test "a checkerboard junction has Kellogg's exponent, up to a jump of 1e6" {
              for ratio in [ 10.0; 1e6 ] do
                  let junction =
                      dirichlet 7 (formula "x + y") (box 4) |> conducting (where "x*y > 0") ratio |> solve |> atOrigin

                  near 1e-6 junction.Exponents.Head.Real (4.0 / Math.PI * atan (1.0 / sqrt ratio)) "exponent"
          }
          test "a crack that comes as doubled nodes stays open, and each face gets its own value" {
              let points =
                  [ for y in -1.0 .. 1.0 do
                        for x in -1.0 .. 1.0 -> Point(x, y) ]
                  @ [ Point(-1.0, 0.0) ]

              let mesh = get (Mesh.ofPolygons points [ [ 0; 1; 4; 3 ]; [ 1; 2; 5; 4 ]; [ 9; 4; 7; 6 ]; [ 4; 5; 8; 7 ] ])
              let u = formula "hypot(x, y)^0.5 * cos(atan2(y, x) / 2) + hypot(x, y)^3 * sin(3 * atan2(y, x)) + x"
              warns Code.NotJoined mesh.Diagnostics
              below 1e-5 (errorOf (solve (dirichlet 7 u mesh)) [ u ]).Energy "error"
          }
          test "a listed vertex in 3D has Fichera's exponent" {
              let body =
                  get (
                      Mesh.grid [ -1.0; -1.0; -1.0 ] [ 1.0; 1.0; 1.0 ] [ 2; 2; 2 ]
                      |> Result.bind (Mesh.remove (where "min(x, y, z) > 0"))
                  )

              let u = formula "x*y - z + x^2"

              let solution =
                  dirichlet 4 u body |> heating (number -2.0) |> Problem.withSingularPoint Point.Zero None |> solve

              near 3e-3 (atOrigin solution).Exponents.Head.Real 0.4542 "exponent"
              below 1e-8 (errorOf solution [ u ]).Energy "values on side faces"

              let loaded =
                  solution.Problem
                  |> Problem.withBoundary (where "z == 0") (BoundaryCondition.Flux(number -1.0))
                  |> solve

              below 1e-8 (errorOf loaded [ u ]).Energy "a flux on a side face"
              near 1e-9 (loaded.Boundaries |> List.sumBy _.Total.Head) 14.0 "balance"
          }
          test "faceted curves, convection and jumps in value are left alone" {
              let ring =
                  [ for r in [ 1.0; 2.0 ] do
                        for i in 0..11 -> r * Point(cos (Math.PI * float i / 6.0), sin (Math.PI * float i / 6.0)) ]

              let annulus =
                  get (Mesh.ofPolygons ring [ for i in 0..11 -> [ i; (i + 1) % 12; 12 + (i + 1) % 12; 12 + i ] ])

              let plain = dirichlet 2 (number 0.0) (lShape 4)

              for problem in
                  [ dirichlet 2 (formula "x") annulus
                    plain |> holding (where "x == 0") (number 1.0)
                    plain
                    |> Problem.withBoundary (where "x == 0") (BoundaryCondition.Convection(number 1.0, number 1.0)) ] do
                  Expect.isEmpty (solve problem).Singularities "nothing is treated"
          }
          test "a sharp source keeps its cells out of the merged element" {
              let u = formula "exp(-200 * ((x + 0.5)^2 + (y - 0.5)^2))"

              let problem =
                  dirichlet 3 u (lShape 32)
                  |> heating (
                      formula "(800 - 160000 * ((x + 0.5)^2 + (y - 0.5)^2)) * exp(-200 * ((x + 0.5)^2 + (y - 0.5)^2))"
                  )

              below
                  (1.01 * (errorOf (solve { problem with FindSingularities = false }) [ u ]).Energy)
                  (errorOf (solve problem) [ u ]).Energy
                  "no worse"
          }
          test "a wrong listed point is refused" {
              refusedAs
                  (Code.InvalidPlace, [ "singularity 1" ])
                  (dirichlet 2 (number 0.0) (box 2) |> Problem.withSingularPoint (Point(0.3, 0.0)) None |> Solver.solve)

              refused
                  Code.InvalidPlace
                  (dirichlet 2 (number 0.0) (box 2)
                   |> Problem.withSingularPoint Point.Zero (Some(get (Condition.parse "x > 0")))
                   |> Solver.solve)
          } ]
