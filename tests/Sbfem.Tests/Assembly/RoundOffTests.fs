module Sbfem.Tests.RoundOffTests

open Expecto
open Sbfem.Core

let private bar = get (Mesh.grid [ 0.0; 0.0 ] [ 3.0; 1.0 ] [ 6; 3 ])
let private middle = where "1 < x < 2"

let private layers contrast =
    diffusion 2 bar
    |> conducting middle contrast
    |> holding (side "xmin") (number 230.0)
    |> holding (side "xmax") (number 0.0)

let private cantilever order poisson (length: float) cells =
    get (Mesh.grid [ 0.0; -0.5 ] [ length; 0.5 ] cells)
    |> elastic order 1.0 poisson
    |> moving (side "xmin") [ number 0.0; number 0.0 ]
    |> Problem.withBoundary (side "xmax") (BoundaryCondition.Traction [ number 0.0; formula "1.5 * (1 - 4 * y^2)" ])

/// The number that the warning of lost digits gives.
let private digitsLeft (solution: Solution) =
    solution.Diagnostics
    |> List.tryFind (fun warning -> warning.Code = Code.DigitsLost)
    |> Option.map (fun warning -> int (string (Seq.find System.Char.IsAsciiDigit warning.Text)))

[<Tests>]
let tests =
    testList
        "balance and round-off"
        [ test "the wall of a cantilever carries its load, however its corners' cells meet" {
              for order, cells in List.allPairs [ 1; 2; 4 ] [ [ 1; 1 ]; [ 10; 2 ]; [ 5; 1 ]; [ 3; 7 ] ] do
                  let solution = solve (cantilever order 0.3 10.0 cells)
                  let force = through solution (side "xmin")
                  below 1e-9 (abs force[0] + abs (force[1] + 1.0)) $"order {order} on {cells}"
                  Expect.isEmpty solution.Diagnostics "warnings"
          }

          for solver in [ LinearSolver.Direct; LinearSolver.Iterative ] do
              test $"a contrast of 1e12 costs no digits: {solver}" {
                  let run problem = get (Solver.run { Settings.Default with Solver = solver } problem)
                  let heat = run (layers 1e12)
                  near 1e-9 (valueAt heat (Point(1.4, 0.5))) 115.0 "the floating layer"
                  near 1e-9 (through heat (side "xmin")).Head 115.0 "the flux"

                  let bent =
                      elastic 2 1.0 0.0 bar
                      |> solid middle 1e12 0.0
                      |> moving (side "xmin") [ number 0.0; number 0.0 ]
                      |> Problem.withBoundary
                          (side "xmax")
                          (BoundaryCondition.Traction [ formula "y - 0.5"; number 0.0 ])
                      |> run

                  near 1e-9 (valueAt bent (Point(3.0, 1.0))) 1.0 "the end's motion"

                  match get (bent.At(Point(1.4, 1.0))) with
                  | Sample.Elastic(_, _, stress) -> near 1e-7 stress.Xx 0.5 "the stress in the stiff part"
                  | _ -> failtest "not elastic"

                  Expect.isEmpty (heat.Diagnostics @ bent.Diagnostics) "warnings"
              }

          test "the flux beside the corner of an inclusion tends to a limit as its conductivity grows" {
              let fluxAt contrast =
                  let solution =
                      diffusion 4 (square 8)
                      |> conducting (where "max(abs(x - 0.5), abs(y - 0.5)) < 0.25") contrast
                      |> holding (side "xmin") (number 0.0)
                      |> holding (side "xmax") (number 1.0)
                      |> solve

                  contrast * (gradientOf (solution.Component 0) (Point(0.26, 0.26))).X

              for contrast in [ 1e12; 1e15 ] do
                  near 1e-7 (fluxAt contrast) (fluxAt 1e9) $"at {contrast}"
          }

          test "with no digit left the solve fails" {
              refusedAs (Code.RoundOff, [ "1E+30" ]) (Solver.solve (layers 1e30))
          }

          test "a foil has at least the digits that it claims" {
              for length in [ 100.0; 1000.0; 3000.0; 10_000.0; 100_000.0 ] do
                  match Solver.solve (cantilever 4 0.0 length [ 10; 1 ]) with
                  | Ok solution ->
                      let tolerance = 10.0 ** -float(defaultArg (digitsLeft solution) 6)
                      let rise = Field.valueAt (solution.Component 1) (Point(length, 0.0))
                      near tolerance rise (4.0 * length ** 3.0 + 2.4 * length) $"Timoshenko's deflection at {length}"
                  | Error error ->
                      above 5000.0 length "the length that fails"
                      Expect.contains [ Code.RoundOff; Code.WeaklyHeld; Code.ThinCell ] error.Diagnostic.Code "the code"
          } ]
