/// Totals across lines and surfaces inside the body, and results for each cell.
module Sbfem.Tests.SectionTests

open System
open Expecto
open FsCheck.FSharp
open Sbfem.Core
open Sbfem.Generators

let private between (mesh: Mesh) order =
    diffusion order mesh |> holding (side "xmin") (number 1.0) |> holding (side "xmax") (number 0.0)

[<Tests>]
let tests =
    testList
        "sections and cells"
        [ test "the flux across a cut balances the rest, whichever way the cut is drawn" {
              for points in
                  [ [ Point(0.3, 0.0); Point(0.6, 0.4); Point(0.4, 1.0) ]
                    [ Point(0.4, 1.0); Point(0.6, 0.4); Point(0.3, 0.0) ] ] do
                  let mesh =
                      get (
                          Mesh.ofShapes
                              [ Shape.box Point.Zero (Point(1.0, 1.0))
                                Shape.circle (Point(0.8, 0.5)) 0.1 |> Shape.asHole
                                Shape.line (List.map Waypoint.Corner points) |> Shape.named "cut" ]
                      )

                  let solution = solve (between mesh 2 |> Problem.withThickness (Some 3.0))

                  near
                      1e-10
                      (through solution (side "cut")).Head
                      (through solution (side "xmin")).Head
                      "toward growing x"

                  refused Code.InvalidValue (solution.Through(Selection.Groups [ "cut"; "xmin" ]))
          }
          test "a section carries its load through merged cells too, at any order" {
              let cantilever = get (Mesh.grid [ 0.0; 0.0 ] [ 10.0; 1.0 ] [ 20; 2 ]) |> naming "cut" "x == 0.5"

              let cracked =
                  get (Mesh.cut (get (Condition.parse "x == 0.5 and y > 0.5")) (square 8))
                  |> naming "cut" "x == 0.5 and y < 0.5"

              for mesh, order in List.allPairs [ cantilever; cracked ] [ 1; 3 ] do
                  let beam =
                      elastic order 1.0 0.3 mesh
                      |> moving (side "xmin") [ number 0.0; number 0.0 ]
                      |> Problem.withMaterial
                          { Material.on Selection.all with BodyForce = Some [ formula "x"; number 0.0 ] }
                      |> Problem.withBoundary (side "xmax") (BoundaryCondition.Force [ number 0.0; number 1.0 ])
                      |> Problem.withClosure Closure.Never

                  List.iter2
                      (fun found wanted -> near 1e-9 found wanted "the force")
                      (through (solve beam) (side "cut"))
                      [ 0.125 - 0.5 * mesh.Bounds.Max.X ** 2.0; -1.0 ]
          }
          test "a line that leaves a singular corner has a total, and a ball about the axis counts inward" {
              let ell =
                  get (Mesh.remove (where "x > 0.5 and y > 0.5") (square 8))
                  |> naming "cut" "x == 0.5 and 0.25 < y < 0.5"

              let flows = [ for order in [ 3; 6 ] -> (through (solve (between ell order)) (side "cut")).Head ]
              near 1e-3 flows[0] flows[1] "it converges"
              let ball = square 4 |> naming "ball" "max(x, abs(y - 0.5)) == 0.25"

              let heated =
                  diffusion 2 ball
                  |> Problem.withAxisymmetry true
                  |> holding (side "xmax") (number 0.0)
                  |> heating (number 32.0)

              near 1e-9 (through (solve heated) (side "ball")).Head -Math.PI "the source leaves"
          }
          test "the cells' energies add up under a thermal strain, in merged cells and after saving" {
              for physics in [ PlaneStress; PlaneStrain ] do
                  let cracked = get (Mesh.cut (get (Condition.parse "x == 0.5 and y > 0.5")) (square 4))

                  let warm =
                      { Material.on Selection.all with
                          Expansion = Some [ number 0.1 ]
                          Temperature = Some(number 10.0) }

                  let solution =
                      solve ({ elastic 2 1.0 0.3 cracked with Physics = physics } |> Problem.withMaterial warm)

                  inFolder (fun folder ->
                      let path = IO.Path.Combine(folder, "a.sbfem")
                      get (ResultFile.save path None solution)

                      for own in [ solution; get (ResultFile.load path) ] do
                          own.CellEnergies()
                          |> Array.iter (fun energy -> near 1e-6 energy (solution.Energy / 16.0) "a uniform strain"))
          }
          test "a closed line counts inward, and one that ends inside the body is integrated" {
              let mesh =
                  square 8
                  |> Mesh.withInnerFacetGroup "ring" (where "max(abs(x - 0.5), abs(y - 0.5)) == 0.25")
                  |> Result.bind (Mesh.withInnerFacetGroup "piece" (where "y == 0.125 and x >= 0.25 and x <= 0.75"))
                  |> get

              near
                  1e-10
                  (through (solve (dirichlet 2 (number 0.0) mesh |> heating (number 8.0))) (side "ring")).Head
                  -2.0
                  "the source leaves"

              near
                  1e-10
                  (through (solve (dirichlet 3 (formula "x^2 * y - y^3 / 3") mesh)) (side "piece")).Head
                  (0.5 / 64.0 - 0.40625 / 3.0)
                  "-∫ ∂u/∂y"
          }
          test "the flow under a sheet pile is that which comes in, although it has no bound at the tip" {
              let mesh =
                  get (Mesh.cut (get (Condition.parse "x == 0.5 and y > 0.5")) (square 8))
                  |> naming "gap" "x == 0.5 and y < 0.5"

              let solution = solve (between mesh 6)
              near 1e-5 (through solution (side "gap")).Head (through solution (side "xmin")).Head "the flow"
          }
          test "a section of a solid carries its load, on S-elements and on tetrahedra" {
              let mesh = get (Mesh.grid [ 0.0; 0.0; 0.0 ] [ 4.0; 1.0; 1.0 ] [ 4; 1; 1 ]) |> naming "cut" "x == 2"

              let beam =
                  elastic 2 1.0 0.3 mesh
                  |> moving (side "xmin") (List.replicate 3 (number 0.0))
                  |> Problem.withBoundary (side "xmax") (BoundaryCondition.Force(List.map number [ 2.0; 0.0; 1.0 ]))

              for problem, share in [ beam, 1e-9; Problem.withUncertainty (Some 0.01) beam, 1e-9 ] do
                  List.iter2
                      (fun found wanted -> below share (found - wanted) "the force on the part beyond")
                      (through (solve problem) (side "cut"))
                      [ -2.0; 0.0; -1.0 ]
          }
          forAll "values for each cell give what groups give, and the cells' results add up" 10 Meshes.any (fun case ->
              let mesh = case.Mesh
              let moduli = Array.init mesh.CellCount (fun cell -> if mesh.Centre(cell).X > 0.4 then 5.0 else 1.0)

              let field, steep =
                  get (Mesh.perCell moduli mesh),
                  get (
                      Mesh.withCellGroup
                          "steep"
                          (List.filter (fun cell -> moduli[cell] > 1.0) [ 0 .. moduli.Length - 1 ])
                          mesh
                  )

              let plain =
                  between mesh case.Order
                  |> Problem.withMaterial { Material.on Selection.all with Conductivity = Some(Isotropic field) }

              let heated = solve (heating field plain)

              let grouped =
                  between steep case.Order
                  |> conducting Selection.all 1.0
                  |> heating (number 1.0)
                  |> conducting (side "steep") 5.0
                  |> Problem.withMaterial { Material.on (side "steep") with Source = Some(number 5.0) }

              near 1e-6 heated.Energy (solve grouped).Energy "the energy"
              near 1e-10 (Array.sum (heated.CellEnergies())) heated.Energy "its parts"

              let uniform, volumes =
                  solve (between mesh case.Order), (solve (dirichlet 1 (formula "x") mesh)).CellEnergies()

              uniform.MeanFluxes()
              |> Array.iter (fun flux -> below 1e-6 (flux - Point(1.0, 0.0)).Length "a uniform flux")
              // The integral of the flux along x is the total that passes, since the length is 1.
              let solution = solve plain

              near
                  1e-4
                  (Array.map2 (fun (flux: Point) volume -> flux.X * volume) (solution.MeanFluxes()) volumes
                   |> Array.sum)
                  solution.Energy
                  "the means")
          test "a bar in layers has each cell's energy and stress, after refinement too" {
              for mesh in
                  [ get (Mesh.grid [ 0.0; 0.0 ] [ 3.0; 1.0 ] [ 3; 1 ])
                    get (Mesh.grid [ 0.0; 0.0; 0.0 ] [ 3.0; 1.0; 1.0 ] [ 3; 1; 1 ]) ] do
                  let moduli = Array.init 3 (fun cell -> 1.0 + mesh.Centre(cell).X)
                  let vector value = List.init mesh.Dimension (fun axis -> number (if axis = 0 then value else 0.0))

                  let bar =
                      elastic 2 1.0 0.0 mesh
                      |> Problem.withMaterial
                          { Material.on Selection.all with Young = Some(get (Mesh.perCell moduli mesh)) }
                      |> moving (side "xmin") (vector 0.0)
                      |> Problem.withBoundary (side "xmax") (BoundaryCondition.Traction(vector 2.0))

                  for solution in [ solve bar; solve (Problem.withUncertainty (Some 0.01) bar) ] do
                      Array.iter2
                          (fun energy young -> near 1e-7 energy (4.0 / young) "σ² / E")
                          (solution.CellEnergies())
                          moduli

                      solution.MeanStresses() |> Array.iter (fun stress -> near 1e-6 stress.Xx 2.0 "σ")

                  refused Code.WrongDimension (Mesh.perCell [ 1.0 ] mesh)
          }
          test "a prepared problem follows other moduli and laws, and then keeps their factor" {
              let mesh = get (Mesh.voronoi [ 0.0; 0.0 ] [ 1.0; 1.0 ] 40 2)

              let design (seed: int) (poisson: float) =
                  let random = Random seed
                  let young = get (Mesh.perCell (Array.init 40 (fun _ -> 10.0 ** (-4.0 * random.NextDouble()))) mesh)

                  { elastic 2 1.0 poisson mesh with FindSingularities = false }
                  |> Problem.withMaterial
                      { Material.on Selection.all with Young = Some young; BodyForce = Some [ number 0.0; young ] }
                  |> moving (side "xmin") [ number 0.0; number 0.0 ]

              use prepared = get (PreparedProblem.Create(Settings.Default, design 0 0.3))

              for seed, poisson, isReused in [ 1, 0.3, false; 1, 0.3, true; 2, 0.1, false; 3, 0.1, false ] do
                  let solution = get (prepared.Solve(design seed poisson))
                  near 1e-9 solution.Energy (solve (design seed poisson)).Energy $"design {seed}"
                  Expect.equal solution.ReusedStiffness isReused "the factor"
          } ]
