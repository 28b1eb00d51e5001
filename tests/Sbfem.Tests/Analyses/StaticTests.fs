module Sbfem.Tests.StaticTests

open System
open Expecto
open Sbfem.Core
open Sbfem.Core.Meshes
open Sbfem.Generators

let private requireRates order (rows: StudyRow list) =
    let rates = (List.last rows).Rates.Value
    above (float order - 0.25) rates.Energy "the rate in energy"
    above (float order + 0.7) rates.L2 "the rate in L2"

let private study order levels exact problemAt =
    get (Study.run Settings.Default [ order ] levels (Some exact) problemAt)

let private voronoi d cells = get (Mesh.voronoi (List.replicate d 0.0) (List.replicate d 1.0) cells 3)
let private spaces = [ ScaledBoundary; Duffy None; Duffy(Some 5); FiniteElement; Tensor ]

[<Tests>]
let tests =
    testList
        "solving"
        [ for order in 1..5 do
              test $"rates {order} and {order + 1} on polygons, with a source" {
                  let u = formula "sin(3*x) * exp(2*y)"

                  requireRates
                      order
                      (study order 2 [ u ] (fun level ->
                          dirichlet order u (voronoi 2 (60 * pown 9 level))
                          |> heating (formula "5 * sin(3*x) * exp(2*y)")))
              }
          for order in 1..3 do
              test $"rates {order} and {order + 1} on cubes" {
                  let u = formula "exp(x) * sin(0.6*y) * cos(0.8*z)"
                  requireRates order (study order 2 [ u ] (fun level -> dirichlet order u (cube (3 <<< level))))
              }
          for space in spaces do
              test $"the local space {space} holds quadratics with a source, in diffusion and elasticity, in 2D and 3D" {
                  for mesh in [ square 2; cube 2 ] do
                      let u = formula "x^2 + 2*y^2 + x*y"
                      let solution = solve { (dirichlet 2 u mesh |> heating (number -6.0)) with Space = space }
                      below 1e-11 (errorOf solution [ u ]).Energy "error"
                      near 1e-12 solution.Energy (31.0 / 3.0) "energy"
                      near 1e-11 solution.Boundaries.Head.Total.Head 6.0 "the flux balances the source"
                      near 1e-11 (valueAt solution (mesh.Centre 0)) 0.25 "at a centre"

                      // With Poisson's ratio 0, u = (x², 0) needs the body force -2 E along x.
                      let fields first = first :: List.replicate (mesh.Dimension - 1) (number 0.0)

                      let problem =
                          elastic 2 3.0 0.0 mesh
                          |> moving Selection.all (fields (formula "x^2"))
                          |> Problem.withMaterial
                              { Material.on Selection.all with BodyForce = Some(fields (number -6.0)) }

                      below
                          1e-11
                          (errorOf (solve { problem with Space = space }) (fields (formula "x^2"))).Energy
                          "elastic error"
              }
          test "local spaces mix in one mesh, and their inner unknowns are counted" {
              let u = formula "x^2 - y^2"
              let inRow i space = Problem.withMaterial { Material.on (where $"y > {i}/4") with Space = Some space }

              let solution =
                  solve (dirichlet 2 u (square 4) |> inRow 1 (Duffy None) |> inRow 2 FiniteElement |> inRow 3 Tensor)

              below 1e-12 (errorOf solution [ u ]).Energy "error"
              Expect.equal solution.Dofs (65L + 4L * (9L + 5L + 1L)) "unknowns"
          }
          test "traces are continuous across mixed facets at a high order" {
              let points =
                  [ for z in [ 0.0; 1.0 ] do
                        for x, y in [ 0.0, 0.0; 1.0, 0.0; 1.0, 1.0; 0.0, 1.0 ] -> Point(x, y, z) ]
                  @ [ Point(0.5, 0.5, 1.7); Point(1.6, 0.5, 1.5); Point(-1.0, 0.0, 0.0); Point(-1.0, 1.0, 0.0) ]

              let mesh =
                  get (Mesh.ofSolids points [ [ 0..7 ]; [ 6; 5; 4; 7; 8 ]; [ 8; 6; 9; 5 ]; [ 10; 0; 4; 11; 3; 7 ] ])

              let u = { Kind = HarmonicKind.Polynomial 5; Turn = 2.0; Tilt = 0.6 }.Field 3
              below 1e-9 (errorOf (solve (dirichlet 5 u mesh)) [ u ]).Energy "error"
          }
          forAll "the patch test in diffusion, with anisotropy and fluxes" 20 Meshes.any (fun case ->
              let d, u = case.Dimension, formula "1 + 2*x - 3*y"
              let k = List.init d (fun i -> List.init d (fun j -> number (if i = j then 2.0 + float i else 0.5)))

              let solution =
                  dirichlet case.Order u case.Mesh
                  |> Problem.withMaterial { Material.on Selection.all with Conductivity = Some(Anisotropic k) }
                  |> Problem.withBoundary (side "xmax") (BoundaryCondition.Flux(number 2.5))
                  |> solve

              below 1e-9 (errorOf solution [ u ]).Energy "error"
              near 1e-9 (through solution (side "ymin")).Head 8.0 "the flux through one of several held sides")
          forAll "the patch test in elasticity" 15 Meshes.any (fun case ->
              let stretch = List.truncate case.Dimension (List.map formula [ "0.1*x + y"; "-x"; "0" ])
              let solution = elastic case.Order 2.6 0.3 case.Mesh |> moving Selection.all stretch |> solve

              // λ = 1.5 and μ = 1.
              match get (solution.At(0.37 * case.Corner)) with
              | Sample.Elastic(_, strain, stress) ->
                  List.iter2
                      (fun found exact -> below 1e-9 (found - exact) "stress")
                      [ stress.Xx; stress.Yy; stress.Zz; stress.Xy; strain.Xx; stress.VonMises ]
                      [ 0.35; 0.15; 0.15; 0.0; 0.1; 0.2 ]
              | _ -> failtest "not elastic")
          forAll "fluxes balance the source, and loads are reciprocal" 15 Meshes.any (fun case ->
              let held =
                  diffusion case.Order case.Mesh
                  |> conducting (where "x < 0.5") 1e6
                  |> holding (side "xmin") (number 0.0)

              // A load on a side face works inside its merged element too, which the traces alone do not show.
              let plain = { held with FindSingularities = false }

              let loaded name = solve (plain |> Problem.withBoundary (side name) (BoundaryCondition.Flux(number 1.0)))

              let both =
                  solve (
                      plain
                      |> Problem.withBoundary
                          (Selection.Groups [ "xmax"; "ymax" ])
                          (BoundaryCondition.Flux(number 1.0))
                  )

              let first, second =
                  get (Solver.assemble (loaded "xmax").Problem), get (Solver.assemble (loaded "ymax").Problem)

              near 1e-8 (first.Loads * (loaded "ymax").Traces) (second.Loads * (loaded "xmax").Traces) "reciprocity"
              near 1e-8 both.Energy ((first.Loads + second.Loads) * both.Traces) "energy is the work of the loads"

              let cooled =
                  solve (
                      held
                      |> heating (formula "1 + x")
                      |> Problem.withBoundary (side "ymin") (BoundaryCondition.Convection(number 3.0, formula "x"))
                  )

              near 1e-9 (cooled.Boundaries |> List.sumBy _.Total.Head) (-1.5 / case.Stretch) "balance")
          forAll
              "forces balance, and the answer survives a rotation and a change of units"
              10
              (Meshes.inDimensions [ 2 ])
              (fun case ->
                  let mesh, (c, s) = case.Mesh, (cos 0.7, sin 0.7)
                  let turn (p: Point) = Point(c * p.X - s * p.Y, s * p.X + c * p.Y)

                  let loops =
                      [ for cell in 0 .. mesh.CellCount - 1 ->
                            Array.concat (
                                CuttingUp.loopsOf (
                                    mesh.CellFacets cell
                                    |> Array.collect (fun f -> Soup.edges (mesh.OutwardLoop(f, cell)))
                                )
                            ) ]

                  let moved =
                      get (Mesh.ofPolygons (List.init mesh.PointCount (fun v -> 1e-3 * turn (mesh.Point v))) loops)

                  let hanging body young wall (force: Point) =
                      let problem = elastic case.Order young 0.3 body |> moving wall [ number 0.0; number 0.0 ]

                      solve
                          { (problem
                             |> Problem.withMaterial
                                 { Material.on Selection.all with BodyForce = Some [ number force.X; number force.Y ] }) with
                              FindSingularities = false }

                  let plain = hanging mesh 1.0 (side "xmin") (Point(0.0, -1.0))

                  let other =
                      hanging
                          moved
                          1e9
                          (Selection.where (fun p -> abs (c * p.X + s * p.Y) < 1e-12))
                          (1e12 * turn (Point(0.0, -1.0)))

                  near 1e-9 plain.Boundaries.Head.Total[1] (1.0 / case.Stretch) "the reaction"

                  near
                      (if case.Kind = MeshKind.Shaken then 1e-3 else 1e-8)
                      other.Energy
                      (1e3 * plain.Energy)
                      "the energy")
          test "a jump between prescribed values stays in the facets that touch it" {
              let separate =
                  diffusion 4 (square 8)
                  |> holding (side "ymin") (number 0.0)
                  |> holding (where "y == 0 and x > 0.5") (formula "1 + 0*x")

              for problem in [ separate; diffusion 4 (square 8) |> holding (side "ymin") (formula "if(x > 0.5, 1, 0)") ] do
                  below 1e-12 (valueAt (solve problem) (Point(0.35, 0.0))) "left"
                  near 1e-12 (valueAt (solve problem) (Point(0.65, 0.0))) 1.0 "right"
          }
          test "a cantilever does not lock at Poisson's ratio 0.4999" {
              // Pure bending in plane strain: the curvature is (1 - ν²) σ / (E y).
              let bent = elastic 4 1.0 0.4999 (get (Mesh.voronoi [ 0.0; -0.5 ] [ 4.0; 0.5 ] 20 1))

              let ends =
                  bent
                  |> Problem.withBoundary (side "xmax") (BoundaryCondition.Traction [ formula "y"; number 0.0 ])
                  |> Problem.withBoundary (side "xmin") (BoundaryCondition.Traction [ formula "-y"; number 0.0 ])

              near 1e-7 (solve ends).Energy ((1.0 - 0.4999 ** 2.0) / 3.0) "energy"
          }
          test "a body that nothing holds gets a zero mean, or is refused by name" {
              let flowing =
                  diffusion 2 (voronoi 2 9) |> Problem.withBoundary (side "xmax") (BoundaryCondition.Flux(number 1.0))

              let solution = solve (flowing |> Problem.withBoundary (side "xmin") (BoundaryCondition.Flux(number -1.0)))
              below 1e-9 (errorOf solution [ formula "x - 0.5" ]).L2 "the mean is zero"
              warns Code.FreeBody solution.Diagnostics
              refused Code.UnbalancedLoads (Solver.solve flowing)

              let pushed along =
                  elastic 1 1.0 0.3 (cube 2)
                  |> Problem.withBoundary
                      (side "zmin")
                      (BoundaryCondition.Displacement [ None; None; Some(number 0.0) ])
                  |> Problem.withBoundary (side "zmax") (BoundaryCondition.Traction(List.map formula along))

              refused Code.UnbalancedLoads (Solver.solve (pushed [ "0"; "1"; "0" ]))
              refused Code.UnbalancedLoads (Solver.solve (pushed [ "0.5 - y"; "x - 0.5"; "0" ]))
              near 1e-10 (solve (pushed [ "0"; "0"; "-1" ])).Energy 1.0 "on rollers"
          }
          test "cells that share only a point do not hold each other" {
              let hinged = get (Mesh.remove (where "(x - 0.5) * (y - 0.5) < 0") (square 2))

              refused
                  Code.UnbalancedLoads
                  (elastic 2 1.0 0.3 hinged
                   |> moving (side "xmin") [ number 0.0; number 0.0 ]
                   |> Problem.withBoundary (side "xmax") (BoundaryCondition.Pressure(number 1.0))
                   |> Solver.solve)
          }
          test "a dipole's field goes on beyond the mesh" {
              let u, hollow =
                  formula "x / (x^2 + y^2)",
                  get (
                      Mesh.grid [ -2.0; -2.0 ] [ 2.0; 2.0 ] [ 8; 8 ]
                      |> Result.bind (Mesh.remove (where "max(abs(x), abs(y)) < 1"))
                  )

              let solution =
                  dirichlet 6 u hollow
                  |> Problem.withBoundary (where "max(abs(x), abs(y)) == 2") BoundaryCondition.Unbounded
                  |> solve

              near 1e-7 (valueAt solution (Point(30.0, 40.0))) 0.012 "far away"
              Expect.isNone (solution.TryAt Point.Zero) "the hole is outside"
          }
          test "Kelvin's force in an unbounded solid" {
              // u = ((3 - 4ν) e + x x_e / r²) / r for a force of 16 π μ (1 - ν); here μ = 1 and ν = 1/4.
              let kelvin =
                  List.map
                      formula
                      [ "(2 + x^2 / hypot(x, y, z)^2) / hypot(x, y, z)"
                        "x*y / hypot(x, y, z)^3"
                        "x*z / hypot(x, y, z)^3" ]

              let hollow =
                  get (
                      Mesh.grid [ -1.5; -1.5; -1.5 ] [ 1.5; 1.5; 1.5 ] [ 3; 3; 3 ]
                      |> Result.bind (Mesh.remove (where "hypot(x, y, z) < 0.1"))
                  )

              let solution =
                  elastic 3 2.5 0.25 hollow
                  |> moving Selection.all kelvin
                  |> Problem.withBoundary (where "max(abs(x), abs(y), abs(z)) == 1.5") BoundaryCondition.Unbounded
                  |> solve

              near 0.01 solution.Boundaries[0].Total[0] (12.0 * Math.PI) "the force"
              near 1e-9 solution.Boundaries[1].Total[0] -solution.Boundaries[0].Total[0] "it goes out to infinity"
              near 0.01 (valueAt solution (Point(10.0, 0.0, 0.0))) 0.3 "far away"
          }
          test "a half-space has a free surface that runs on" {
              // A unit flux on a square of side 2 raises its middle by 4 asinh(1) / π.
              let ground = get (Mesh.grid [ -2.0; -2.0; -2.0 ] [ 2.0; 2.0; 0.0 ] [ 4; 4; 2 ])

              let solution =
                  diffusion 5 ground
                  |> Problem.withBoundary (where "z < 0") BoundaryCondition.Unbounded
                  |> Problem.withBoundary
                      (where "z == 0 and max(abs(x), abs(y)) < 1")
                      (BoundaryCondition.Flux(number 1.0))
                  |> solve

              near 3e-3 (valueAt solution Point.Zero) (4.0 * Math.Asinh 1.0 / Math.PI) "the middle"
          }
          test "an error norm has three digits beside a singularity that is left to ordinary cells" {
              // ∫ |∇ sqrt r|² over the unit square is asinh(1) / 2.
              near
                  1e-3
                  (errorOf (solve (dirichlet 2 (number 0.0) (square 3))) [ formula "hypot(x, y)^0.5" ]).Energy
                  (sqrt (Math.Asinh 1.0 / 2.0))
                  "norm"
          }
          test "impossible problems are refused by name" {
              let plain = dirichlet 2 (number 1.0) (square 2)
              refusedAs (Code.OverLimit, [ "12" ]) (Solver.solve { plain with Order = 13 })
              refusedAs (Code.InvalidValue, [ "material 1" ]) (Solver.solve (plain |> conducting Selection.all 0.0))

              refusedAs
                  (Code.UnknownGroup, [ "boundary 2"; "\"xmni\""; "\"xmin\"" ])
                  (Solver.solve (plain |> holding (side "xmni") (number 0.0)))

              refused Code.NotFinite (Solver.solve (plain |> heating (formula "log(x - 1)")))

              refused
                  Code.InvalidValue
                  (Solver.solve (
                      plain
                      |> Problem.withBoundary (side "xmin") (BoundaryCondition.Convection(number -1.0, number 0.0))
                  ))

              refused Code.WrongPhysics (Solver.solve (plain |> moving Selection.all [ number 0.0; number 0.0 ]))
              refused Code.InvalidMaterial (Solver.solve (elastic 2 1.0 0.5 (square 2)))

              refusedAs
                  (Code.UnsupportedCombination, [ "cell" ])
                  (Solver.solve { plain with Mesh = voronoi 2 20; Space = Tensor })

              refused Code.OutsideBody ((solve plain).At(Point(2.0, 0.5)))
          } ]
