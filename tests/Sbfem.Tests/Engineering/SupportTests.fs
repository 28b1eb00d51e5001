module Sbfem.Tests.SupportTests

open System
open Expecto
open Sbfem.Core
open Sbfem.Tests.Texts

let private solvers = [ LinearSolver.Direct; LinearSolver.Iterative; LinearSolver.Auto ]

let private ring =
    "[[shape]]; name = 'rim'; circle = { centre = [0, 0], radius = 2 }; [[shape]]; name = 'bore'; circle = { centre = [0, 0], radius = 1 }; hole = true"

let private unitSquare = grid "0, 0" "1, 1" "4, 4"

let private supports =
    [ test "a ring in a rigid sleeve slides, under a pressure or a shrink fit" {
          // u = A r + B / r, with σrr = (A / (1 - ν) - B / ((1 + ν) r²)) E in plane stress.
          for solver, fit in List.allPairs solvers [ 0.0; -0.01 ] do
              let b = (1.0 / 200.0 + fit / 2.0 / 0.7) / (1.0 / 1.3 + 0.25 / 0.7)

              let solution =
                  get (
                      solvedBy
                          solver
                          $"physics = 'plane-stress'; order = 7; {ring}; {steel}; [[boundary]]; on = 'rim'; un = {fit}; [[boundary]]; on = 'bore'; pressure = 1"
                  )

              near
                  1e-5
                  ((movedAt solution (Point(0.6, 0.8))).Dot(Point(0.6, 0.8)))
                  (fit / 2.0 - b / 4.0 + b)
                  $"{solver}, {fit}"

              warns Code.FreeBody solution.Diagnostics
      }
      test "a wedge on a slope is held by a pin, as statics says" {
          for solver in solvers do
              let solution =
                  get (
                      solvedBy
                          solver
                          $"physics = 'plane-strain'; order = 3; thickness = 2; [[shape]]; polygon = [[0, 0], [4, 3], [0, 3]]; {steel}; [[boundary]]; where = '3*x == 4*y'; un = 0; [[boundary]]; on = 'ymax'; force = [0, -8]; [[point]]; at = [0, 0]; ux = 0"
                  )

              near 1e-7 solution.Points.Head.Head 6.0 "the pin"
              near 1e-7 solution.Boundaries.Head.Total[0] -6.0 "the slope, along x"
              near 1e-7 solution.Boundaries.Head.Total[1] 8.0 "the slope, along y"
      }
      test "a slanted prism between sliding faces has a uniform stress" {
          for solver in solvers do
              let solution =
                  get (
                      solvedBy
                          solver
                          $"physics = 'elasticity'; order = 2; [mesh]; size = 2; [[shape]]; polygon = [[0, 0], [4, 3], [1, 7], [-3, 4]]; z = [0, 2]; {steel}; [[boundary]]; un = 0; [[boundary]]; on = 'zmax'; pressure = 7"
                  )

              near 1e-7 (stressAt solution (Point(0.5, 3.0, 1.0))).Xx -3.0 $"{solver}: ν / (1 - ν) of the pressure"
      }
      test "normal springs on a ring, and springs by components" {
          let sleeved =
              solved
                  $"physics = 'plane-stress'; order = 7; {ring}; {steel}; [[boundary]]; on = 'rim'; spring = 50; [[boundary]]; on = 'bore'; pressure = 1"

          let at = Point(1.2, 1.6)
          let stress, normal = stressAt sleeved at, 0.5 * at

          near
              1e-4
              (normal.X * stress.Row(0).Dot normal + normal.Y * stress.Row(1).Dot normal)
              (-50.0 * (movedAt sleeved at).Dot normal)
              "the spring's law"

          let bedded =
              solved
                  $"physics = 'plane-stress'; {unitSquare}; {steel}; [[boundary]]; on = 'ymin'; spring = [0, 4]; [[boundary]]; on = 'ymax'; force = [0, -2]"

          near 1e-9 (movedAt bedded (Point(0.3, 1.0))).Y -(0.5 + 0.01) "the bed and the block"
          near 1e-9 bedded.Boundaries.Head.Total[1] 2.0 "the bed's force"
      }
      test "a floating cylinder in a remote field takes the mean value, and doubles the field" {
          for solver in solvers do
              let solution =
                  get (
                      solvedBy
                          solver
                          $"order = 7; {ring}; [[boundary]]; on = 'rim'; unbounded = true; remote = [3, 0]; [[boundary]]; on = 'bore'; floating = true"
                  )

              let level = valueAt solution (Point(1.0, 0.0))
              near 1e-6 (valueAt solution (Point(1.5, 0.0)) - level) (3.0 * (1.5 - 1.0 / 1.5)) $"{solver}: in the mesh"
              near 1e-6 (valueAt solution (Point(5.0, 0.0)) - level) (3.0 * (5.0 - 0.2)) "beyond it"
              below 1e-7 solution.Boundaries[1].Total.Head "its net flux"
      }
      test "a floating conductor of two parts joins two pieces" {
          for solver in solvers do
              let solution =
                  get (
                      solvedBy
                          solver
                          $"""{grid "0, 0" "4, 1" "4, 2"}; remove = 'x > 1 and x < 2'; [[boundary]]; on = 'xmin'; value = 0; [[boundary]]; on = 'xmax'; value = 3; [[boundary]]; where = 'x == 1 or x == 2'; floating = true"""
                  )

              near 1e-8 (valueAt solution (Point(2.0, 0.3))) 1.0 $"{solver}"
      }
      test "a point source gives Green's function, at a vertex or not" {
          let disc = "[[shape]]; circle = { centre = [0, 0], radius = 1 }; [[boundary]]; value = 0"
          let solution = solved $"accuracy = 1e-4; thickness = 0.5; {disc}; [[point]]; at = [0, 0]; source = 3"
          near 1e-5 (valueAt solution (Point(0.3, 0.4))) (6.0 * log 2.0 / Math.Tau) "the value"
          near 1e-9 solution.Boundaries.Head.Total.Head -3.0 "the flux"
          Expect.equal solution.Estimate.Value.Stop StopReason.InfiniteEnergy "why it ends"

          let inside =
              solved
                  $"order = 6; {unitSquare}; [[boundary]]; on = ['xmin', 'xmax']; value = 0; [[point]]; at = [0.3, 0.4]; source = 1"

          near 1e-8 (through inside (side "xmin")).Head -0.7 "by reciprocity with 1 - x"
          warns Code.PointLoad inside.Diagnostics
      }
      test "a beam on two pins shares its load by the lever rule" {
          let solution =
              solved
                  $"""order = 2; physics = 'plane-stress'; {grid "0, 0" "4, 1" "8, 2"}; {steel}; [[point]]; at = [0, 0]; displacement = [0, 0]; [[point]]; at = [4, 0]; uy = 0; [[point]]; at = [1.2, 1]; force = [0, -10]"""

          near 1e-8 solution.Points[0].[1] 7.0 "left"
          near 1e-8 solution.Points[1].[1] 3.0 "right"
          warns Code.PointSupport solution.Diagnostics
      }
      test "edges take loads and supports" {
          let edge x z = [| Point(x, 0.0, z), Point(x, 0.5, z); Point(x, 0.5, z), Point(x, 1.0, z) |]

          let mesh =
              { cube 2 with
                  Naming =
                      { (cube 2).Naming with
                          EdgeGroups = [ "left", edge 0.0 0.0; "right", edge 1.0 0.0; "top", edge 0.5 1.0 ] } }

          let zero = Some(number 0.0)

          let solution =
              (elastic 3 1.0 0.3 mesh)
              |> Points.support (Site.OnGroups [ "left" ]) [ zero; zero; zero ]
              |> Points.support (Site.OnGroups [ "right" ]) [ None; None; zero ]
              |> Points.load (Site.OnGroups [ "top" ]) [ 1.0; 0.0; -4.0 ]
              |> Solver.run Settings.Default
              |> get

          near 1e-8 solution.Points[1].[2] 3.0 "from the moment about the left edge"
          below 1e-12 (movedAt solution (Point(1.0, 0.37, 0.0))).Z "between the nodes"
      }
      test "what cannot work is refused by name" {
          for text, code in
              [ $"{unitSquare}; [[boundary]]; un = 0", Code.WrongPhysics
                $"{unitSquare}; [[boundary]]; value = 0; [[boundary]]; on = 'xmin'; floating = true",
                Code.ConflictingConditions
                $"{unitSquare}; [[point]]; at = [0.3, 0.3]; value = 1", Code.InvalidPlace
                $"{unitSquare}; [[point]]; at = [3, 0]; source = 1", Code.OutsideBody
                $"{unitSquare}; cut = 'y == 0.5 and x < 0.5'; [[boundary]]; on = 'xmax'; value = 0; [[point]]; at = [0, 0.5]; source = 1",
                Code.InvalidPlace
                $"{unitSquare}; [[boundary]]; on = ['xmin', 'xmax', 'ymin']; unbounded = true; remote = [0, 1]",
                Code.InvalidExterior
                $"thickness = -1; {unitSquare}", Code.InvalidValue
                $"axisymmetric = true; {unitSquare}; [[boundary]]; on = 'xmin'; value = 1", Code.EmptySelection
                $"""axisymmetric = true; {grid "-1, 0" "1, 1" "2, 2"}""", Code.InvalidValue
                $"[parameters]; x = 1; {unitSquare}", Code.InvalidValue ] do
              refused code (attempt text)
      } ]

let private reports =
    [ test "the extremes lie where they should, between the nodes too" {
          let solution =
              solved
                  $"""order = 6; {grid "0, 0" "1, 1" "3, 3"}; [[material]]; source = '2*pi^2 * sin(pi*x) * sin(pi*y)'; [[boundary]]; value = 0"""

          near 1e-6 solution.Extremes.Max.Value.Value 1.0 "the peak"
          below 2e-3 (solution.Extremes.Max.Value.At - Point(0.5, 0.5)).Length "its place"

          let rim =
              (solved $"order = 6; {unitSquare}; [[boundary]]; on = 'ymin'; value = '(x - 0.4)^2 - 2'")
                  .BoundaryExtremes.Head

          near 1e-8 rim.Min.Value.Value -2.0 "the lowest on a boundary"
      }
      test "principal stresses are the eigenvalues" {
          let first, second, third = { Xx = 2.0; Yy = 3.0; Zz = 2.0; Xy = 1.0; Yz = 1.0; Xz = 0.0 }.Principal
          below 1e-14 (abs (first - 4.0) + abs (second - 2.0) + abs (third - 1.0)) "4, 2 and 1"
      }
      test "parameters go into numbers, counts, formulas and conditions" {
          let text =
              "[parameters]\nL = 2\nn = '2*L'\nramp = 'x/L'\n[mesh]\ngrid = { min = [0, 0], max = ['L', 1], cells = ['n', 1] }\n[[boundary]]\nwhere = 'x == 0 or x == L'\nvalue = '5*ramp'"

          let load overrides =
              withFile "p.toml" (utf8 text) (ProblemFile.loadWithParameters Settings.Default None 1 overrides)

          let solution = solve (get (load [ "L", "4" ])).Problem
          Expect.equal solution.Problem.Mesh.CellCount 8 "the cells"
          near 1e-12 (valueAt solution (Point(1.0, 0.5))) 1.25 "the value"
          refused Code.UnknownKey (load [ "M", "1" ])
      }
      test "the record Problem loses nothing of a file" {
          let file =
              get (
                  fileOf
                      $"physics = 'plane-stress'; thickness = 4; {unitSquare}; {steel}; [[boundary]]; on = 'xmin'; un = 0; [[boundary]]; on = 'xmax'; force = [8, 0]"
              )

          near 1e-10 (stressAt (solve file.Problem) (Point(0.4, 0.4))).Xx 2.0 "force over area"
      } ]

[<Tests>]
let tests = testList "engineering" [ testList "supports" supports; testList "reports" reports ]
