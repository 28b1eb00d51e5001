module Sbfem.Tests.MaterialTests

open System
open Expecto
open FsCheck.FSharp
open Sbfem.Core
open Sbfem.Tests.Symbols
open Sbfem.Tests.Texts

let private x, y = Axis 0, Axis 1

/// A problem made from a smooth solution, with Poisson's ratio 0.25, so that λ = μ = 0.4 E.
let private manufactured (isElastic, isGraded, isAxisymmetric) order (mesh: Mesh) =
    let modulus = if isGraded then Exp(0.7 * x + 0.4 * y) else Number 1.0
    let overRadius (part: Symbol) = if isAxisymmetric then part * Power(x, -1.0) else Number 0.0

    let u =
        if isElastic then
            [ Sin(1.3 * x) * Exp(0.8 * y); Cos(1.1 * x) * Sin(y + 0.3) ]
        else
            [ Cos(1.7 * x) * Exp(0.9 * y) ]

    let divergence (row: Symbol list) = slope 0 row[0] + slope 1 row[1] + overRadius row[0]

    let material =
        if isElastic then
            let mu, dilation = 0.4 * modulus, divergence u

            let row i =
                [ for j in 0..1 -> mu * (slope j u[i] + slope i u[j] + (if i = j then dilation else Number 0.0)) ]

            let force =
                [ overRadius (mu * (dilation + 2.0 * overRadius u[0])) - divergence (row 0); -1.0 * divergence (row 1) ]

            { Material.on Selection.all with
                Young = Some(field modulus)
                Poisson = Some(number 0.25)
                BodyForce = Some(List.map field force) }
        else
            { Material.on Selection.all with
                Conductivity = Some(Isotropic(field modulus))
                Source = Some(field (-1.0 * divergence [ for j in 0..1 -> modulus * slope j u[0] ])) }

    Problem.create
        (if not isElastic then Diffusion
         elif isAxisymmetric then Elasticity
         else PlaneStrain)
        mesh
    |> Problem.withOrder order
    |> Problem.withAxisymmetry isAxisymmetric
    |> Problem.withMaterial material
    |> Properties.graded Selection.all isGraded
    |> Problem.withBoundary
        Selection.all
        (if isElastic then
             BoundaryCondition.Displacement(List.map (field >> Some) u)
         else
             BoundaryCondition.Value(field u[0])),
    List.map field u

let private kinds =
    [ for isElastic in [ false; true ] do
          for isGraded, isAxisymmetric in [ true, false; false, true; true, true ] ->
              isElastic, isGraded, isAxisymmetric ]

let private errorsOn kind order mesh =
    let problem, exact = manufactured kind order mesh
    errorOf (get (Solver.run Settings.Default problem)) exact

let private varying =
    [ test "graded and axisymmetric problems converge at the rates k and k + 1" {
          for kind, order in List.allPairs kinds [ 1; 2; 4 ] do
              let coarse, fine = errorsOn kind order (square 4), errorsOn kind order (square 8)
              below 0.25 (Math.Log2(coarse.Energy / fine.Energy) - float order) $"{kind}, order {order}: in energy"
              below 0.35 (Math.Log2(coarse.L2 / fine.L2) - float order - 1.0) $"{kind}, order {order}: in L2"
      }
      forAll
          "they reach an accuracy on any polygons, with an honest estimate"
          6
          (Arb.fromGen (Gen.zip (Gen.elements kinds) (Gen.choose (2, 30))))
          (fun (kind, cells) ->
              let problem, exact = manufactured kind 2 (get (Mesh.voronoi [ 0.0; 0.0 ] [ 1.0; 1.0 ] cells cells))
              let solution = get (Solver.run Settings.Default (Problem.withAccuracy (Some 1e-3) problem))
              let error = (errorOf solution exact).Energy / sqrt solution.Energy
              below 1e-3 error "the true error"
              below (log 2.0) (log (solution.Estimate.Value.Error / error / 1.4)) "the estimate")

      test "a graded solid" {
          let solution =
              solved
                  $"""order = 4; {grid "0, 0, 0" "1, 1, 1" "3, 1, 1"}; [[material]]; conductivity = 'exp(x)'; graded = true; [[boundary]]; on = ['xmin', 'xmax']; value = 'x'"""

          near 1e-7 (through solution (side "xmax")).Head (1.0 / (1.0 - exp -1.0)) "the flux"
      }
      test "a thick sphere under pressure has Lamé's stresses and its volume" {
          let solution =
              solved
                  $"physics = 'elasticity'; axisymmetric = true; order = 7; [[shape]]; polygon = [[0, 0], [2, 0], {{ via = [1.2, 1.6] }}, [0, 2]]; [[shape]]; name = 'bore'; circle = {{ centre = [0, 0], radius = 1 }}; hole = true; {steel}; [[boundary]]; on = 'ymin'; un = 0; [[boundary]]; on = 'bore'; pressure = 7"

          for point in [ Point(1.0, 0.0); Point(0.6, 0.8); Point(0.0, 1.0) ] do
              near 1e-4 (stressAt solution point).Zz 5.0 $"the hoop stress at {point}"

          near 1e-8 solution.Boundaries.Head.Total[1] (-7.0 * Math.PI) "the force across the equator"
          near 1e-12 solution.Measure (14.0 * Math.PI / 3.0) "the volume"
      }
      test "unbounded bodies of revolution: a charged disc, a rigid punch and a cavity" {
          let quarter =
              "axisymmetric = true; order = 7; [[shape]]; polygon = [[0, 0], [2, 0], { via = [1.2, 1.6] }, [0, 2]]"

          let far, disc =
              "[[boundary]]; where = 'hypot(x, y) > 1.9 and y != 0'; unbounded = true",
              "[[boundary]]; where = 'y == 0 and x < 1'"

          let charged = solved $"{quarter}; {far}; {disc}; value = 1"
          near 1e-6 charged.Boundaries[1].Total.Head 4.0 "Weber's 4 a"
          near 1e-4 charged.Singularities.Head.Intensities.Head (-2.0 * sqrt 2.0 / Math.PI) "the intensity at its rim"
          let punched = solved $"physics = 'elasticity'; {quarter}; {steel}; {far}; {disc}; uy = 1"
          near 1e-6 punched.Boundaries[1].Total[1] (400.0 / 0.91) "Boussinesq's 2 a E / (1 - ν²)"

          let cavity =
              solved
                  $"physics = 'elasticity'; {quarter}; [[shape]]; circle = {{ centre = [0, 0], radius = 1 }}; hole = true; {steel}; {far}; remote = [0, 1, 0, 0]; [[boundary]]; on = 'ymin'; uy = 0"

          near 1e-4 (stressAt cavity (Point(1.0, 0.0))).Yy (22.5 / 11.0) "Southwell's (27 - 15 ν) / (14 - 10 ν)"
      } ]

let private lamina =
    "[[material]]; orthotropic = { young = [100, 10, 8], poisson = [0.3, 0.2, 0.4], shear = [5, 4, 3] }"

/// 1 / E along a direction at an angle to the first axis, toward an axis with these constants.
let private complianceAt (degrees: float) (young, poisson, shear) =
    let c, s = Double.CosPi(degrees / 180.0) ** 2.0, Double.SinPi(degrees / 180.0) ** 2.0
    c * c / 100.0 + s * s / young + c * s * (1.0 / shear - 2.0 * poisson / 100.0)

let private pulled = "[[boundary]]; on = ['xmin', 'xmax']; pressure = -1"

let private directed =
    [ test "a lamina pulled off its axes has the textbook modulus, in batches too" {
          for cells in [ 5; 700 ] do
              let solution =
                  solved
                      $"physics = 'plane-stress'; [mesh]; voronoi = {{ min = [0, 0], max = [1, 1], cells = {cells} }}; {lamina}; angle = 30; {pulled}"

              near 1e-9 solution.Energy (complianceAt 30.0 (10.0, 0.3, 5.0)) $"{cells} cells"

              above
                  0.0
                  -((movedAt solution (Point(0.5, 1.0)) - movedAt solution (Point(0.5, 0.0))).X)
                  "fibres at +30° shear it backwards"

          let solid =
              solved
                  $"""physics = 'elasticity'; {grid "0, 0, 0" "1, 1, 1" "2, 2, 2"}; {lamina}; axes = [[1, 0, 1], [0, 1, 0]]; {pulled}"""

          near 1e-9 solid.Energy (complianceAt 45.0 (8.0, 0.2, 4.0)) "turned about y"
      }
      test "an isotropic stiffness matrix is the isotropic material, at any angle" {
          let body =
              $"""order = 4; {grid "1, 0" "2, 1" "2, 2"}; [[boundary]]; on = 'xmin'; displacement = ['y', 'y^2']"""

          for head, matrix in
              [ "physics = 'plane-strain'", "[[3, 1, 0], [1, 3, 0], [0, 0, 1]]"
                "physics = 'elasticity'; axisymmetric = true",
                "[[3, 1, 0, 1], [1, 3, 0, 1], [0, 0, 1, 0], [1, 1, 0, 3]]" ] do
              near
                  1e-9
                  (solved $"{head}; {body}; [[material]]; stiffness = {matrix}; angle = 17").Energy
                  (solved $"{head}; {body}; [[material]]; young = 2.5; poisson = 0.25").Energy
                  head
      }
      test "a law that is not positive definite is refused with its constants" {
          let body = $"""physics = 'plane-stress'; {grid "0, 0" "1, 1" "1, 1"}; [[material]]"""

          refusedAs
              (Code.InvalidMaterial, [ "nu12"; "E1"; "E2" ])
              (attempt $"{body}; orthotropic = {{ young = [1, 100], poisson = [0.3], shear = [1] }}")

          refusedAs
              (Code.InvalidMaterial, [ "nu12, nu13 and nu23" ])
              (attempt $"{body}; orthotropic = {{ young = [1, 1, 1], poisson = [0.6, 0.6, 0.6], shear = [1, 1, 1] }}")

          refusedAs
              (Code.InvalidMaterial, [ "C12 = 3" ])
              (attempt $"{body}; stiffness = [[1, 3, 0], [3, 1, 0], [0, 0, 1]]")
      } ]

let private heated =
    [ test "a linear temperature causes no stress in a free body, cracked or not" {
          for head, body, warmth in
              [ "physics = 'plane-stress'", grid "0, 0" "1, 1" "4, 4" + "; cut = 'y == 0.5 and x < 0.5'", "3 + x - 2*y"
                "physics = 'plane-stress'",
                "[mesh]; voronoi = { min = [0, 0], max = [1, 1], cells = 600 }",
                "3 + x - 2*y"
                "physics = 'elasticity'; axisymmetric = true", grid "0, 0" "1, 1" "3, 3", "3 - 2*y"
                "physics = 'elasticity'", grid "0, 0, 0" "1, 1, 1" "2, 1, 1", "3 + x - z" ] do
              let solution = solved $"{head}; order = 3; {body}; {steel}; expansion = 0.01; temperature = '{warmth}'"
              below 1e-7 solution.Extremes.Max.Value.Value $"{head}, {body}"
              above 0.01 (movedAt solution (Point(1.0, 0.2)) - movedAt solution (Point(0.0, 0.2))).X "it expands"
      }
      test "a clamped body has the stress and the reactions of its prevented strain" {
          let solution =
              solved
                  $"""physics = 'plane-strain'; order = 3; {grid "0, 0" "2, 2" "2, 2"}; remove = 'x > 1 and y > 1'; {steel}; expansion = 0.01; temperature = 2; [[boundary]]; displacement = [0, 0]"""

          near 1e-9 (stressAt solution (Point(0.8, 0.9))).Zz -10.0 "-E α T / (1 - 2 ν)"
          near 1e-8 (through solution (where "x == 1")).Head -10.0 "on a side face of the corner"
      }
      test "a solved temperature on another mesh gives the stress of its formula" {
          let heat =
              solve (dirichlet 6 (formula "20 + exp(x) * cos(y)") (get (Mesh.voronoi [ 0.0; 0.0 ] [ 1.0; 1.0 ] 9 1)))

          let stressed rise =
              (elastic 5 1.0 0.3 (square 3) |> moving (side "xmin") [ number 0.0; number 0.0 ])
              |> Properties.expansion Selection.all [ number 1.0 ]
              |> Properties.temperature Selection.all rise
              |> Solver.run Settings.Default
              |> fun solution -> (stressAt (get solution) (Point(0.4, 0.6))).VonMises

          near 1e-6 (stressed (heat.AsTemperature 20.0)) (stressed (formula "exp(x) * cos(y)")) "the stress"
      } ]

[<Tests>]
let tests =
    testList "engineering" [ testList "varying" varying; testList "anisotropic" directed; testList "heated" heated ]
