module Sbfem.Tests.MassTests

open System
open Expecto
open FsCheck.FSharp
open MathNet.Numerics.LinearAlgebra
open Sbfem.Core
open Sbfem.Core.Numerics
open Sbfem.Core.Meshes
open Sbfem.Core.Elements
open Sbfem.Core.Model
open Sbfem.Core.Solving
open Sbfem.Tests.Texts

let private heavy density = Properties.density Selection.all (number density)

/// The recipes of the static claims, at a size that dense algebra can take.
let private small =
    Recipes.any
    |> Arb.mapFilter
        (fun recipe ->
            { recipe with
                Count = min 4 (fst recipe.Count), min 3 (snd recipe.Count)
                Order = min 3 recipe.Order
                Support = Recipes.Plain })
        (fun recipe -> recipe.Dimension = 2 || (recipe.Order = 1 && recipe.Cells <> Recipes.Tree))

let private definite =
    forAll "M is positive definite, and gives the body's mass" 12 small (fun recipe ->
        let body = Bodies.build recipe
        let mesh = Views.meshOf recipe body Views.View.Plain

        let problem = Views.problemOn recipe body Views.View.Plain Views.Loads.All mesh |> heavy 3.0

        let dynamics, c = get (Modal.assemble problem), problem.Physics.Components
        let mass, nodal = dynamics.Mass, dynamics.Space.NodeCount * c
        let ones = Vector<float>.Build.Dense(mass.RowCount, fun i -> if i < nodal && i % c = c - 1 then 1.0 else 0.0)

        let volume = if recipe.Turned then Measures.turnedBody mesh else Mesh.measure mesh

        near
            (if recipe.Turned || recipe.Law = Recipes.Graded then 1e-7 else 1e-10)
            (ones * (mass * ones))
            (3.0 * volume)
            "the mass"

        let free, dense = Array.except dynamics.Held [| 0 .. mass.RowCount - 1 |], mass.ToArray()

        Expect.isTrue
            (Dense.cholesky (Mat.Init(free.Length, free.Length, fun i j -> dense[free[i], free[j]])))
            "definite")

let private drum order mesh = dirichlet order (number 0.0) mesh
let private lowestOf problem = (get (Modal.lowest Settings.Default 1 problem)).Modes.Head.Eigenvalue
let private exact = 2.0 * Math.PI * Math.PI

/// The lowest eigenvalue on the nodes alone, by inverse iteration.
let private withoutBubbles problem =
    let dynamics = get (Modal.assemble problem)
    let free = Array.except dynamics.Held [| 0 .. dynamics.Space.NodeCount - 1 |]

    let part (matrix: Matrix<float>) =
        let dense = matrix.ToArray()
        Matrix<float>.Build.Dense(free.Length, free.Length, fun i j -> dense[free[i], free[j]])

    let k, m = part dynamics.Stiffness, part dynamics.Mass
    let factor = k.Cholesky()

    let x =
        List.fold
            (fun (x: Vector<float>) _ -> factor.Solve(m * x).Normalize 2.0)
            (Vector<float>.Build.Dense(free.Length, 1.0))
            [ 1..30 ]

    x * (k * x) / (x * (m * x))

let private rates =
    [ for order in 1..4 ->
          test $"eigenvalues lie above the exact ones, and converge at the rate {2 * order}" {
              let errors = [ 4; 8 ] |> List.map (fun n -> lowestOf (drum order (square n)) - exact)
              above 0.0 errors[1] "the error"
              above (2.0 * float order - 0.3) (Math.Log2(errors[0] / errors[1])) "the rate"
          }
      yield
          test "without the bubbles the rate is 2 at order 3" {
              let errors = [ 4; 8 ] |> List.map (fun n -> withoutBubbles (drum 3 (square n)) - exact)
              below 0.3 (Math.Log2(errors[0] / errors[1]) - 2.0) "the rate"
          }
      yield
          test "the rate is 4 at order 2 in 3D" {
              let errors = [ 3; 6 ] |> List.map (fun n -> lowestOf (drum 2 (cube n)) - 1.5 * exact)
              above 3.7 (Math.Log2(errors[0] / errors[1])) "the rate"
          } ]

let private bounded =
    forAll
        "no eigenvalue of a rectangle lies below the exact one"
        8
        (Arb.fromGen (Gen.three (Gen.choose (1, 40))))
        (fun (cells, seed, order) ->
            let mesh = get (Mesh.voronoi [ 0.0; 0.0 ] [ 1.5; 1.0 ] (5 + cells) seed)

            let known =
                List.sort
                    [ for i, j in List.allPairs [ 1..6 ] [ 1..6 ] ->
                          Math.PI ** 2.0 * ((float i / 1.5) ** 2.0 + float (j * j)) ]

            for mode, value in Seq.zip (get (Modal.lowest Settings.Default 6 (drum (1 + order % 5) mesh))).Modes known do
                above (value * (1.0 - 1e-11)) mode.Eigenvalue $"mode {mode.Number}")

let private cells =
    [ test "batches give the mass of a quadratic function" {
          for d in [ 2; 3 ] do
              let mesh =
                  if d = 2 then get (Mesh.voronoi [ 0.0; 0.0 ] [ 1.0; 1.0 ] 900 3) else BatchTests.hexahedra.Value

              let problem = Problem.create Diffusion mesh

              let dynamics =
                  DynamicSystem.Create(
                      Work.Default,
                      Static.discretise Work.Default Settings.Default Inertia.Included problem,
                      MassUse.Loads
                  )

              above 50.0 (float dynamics.Mass.System.Packs.Count) "packs"
              // On warped facets only a linear function is in the space.
              let text, square = if d = 2 then "x^2 + y^2", 28.0 / 45.0 else "x + 2*y", 8.0 / 3.0
              let free, moments, _ = InitialState.ofFields dynamics "" [ formula text ] (LoadSample.Zero dynamics.Size)
              near 1e-7 (Vectors.dot Work.Default free (dynamics.InertiaOf free)) square "by the matrix"
              near 1e-7 (Vectors.dot Work.Default free moments) square "by the loads"
      }
      test "a cell's bubbles are zero on its facets, and have the mass that quadrature gives" {
          let shape =
              get (
                  SElement.polygon
                      [ Point(0.0, 0.0); Point(2.0, 0.0); Point(2.5, 1.0); Point(1.0, 2.0); Point(0.0, 1.5) ]
              )

          let element, rule = get (LocalElement.Create(shape, 3)), Gauss.legendre 14
          let bubble point = (get (element.BubbleAt(1, point))).Head

          let integral =
              List.sum
                  [ for sector in shape.Sectors do
                        for xi, v in Array.zip rule.At rule.Weights do
                            for s, w in Array.zip rule.At rule.Weights ->
                                v
                                * w
                                * sector.Jacobian(xi, Point(s, 0.0))
                                * bubble (sector.Map(xi, Point(s, 0.0))) ** 2.0 ]

          Expect.equal element.BubbleCount 6 "one for each monomial up to degree 2"
          below 1e-12 (bubble (Point(1.3, 0.0))) "on a facet"
          near 1e-6 element.MassWithBubbles[16, 16] integral "its mass"

          below
              1e-13
              ((element.MassWithBubbles.SubMatrix(0, 15, 0, 15) - element.Mass).FrobeniusNorm())
              "the nodes' mass"
      }
      test "a heat capacity that only some materials have is refused" {
          let file =
              get (
                  fileOf
                      $"""{grid "0, 0" "1, 1" "2, 2"}; [[material]]; density = 2; [[material]]; where = 'x < 0.5'; heat_capacity = 9; [modes]"""
              )

          refused Code.MissingMaterial (Modal.lowest Settings.Default 1 file.Problem)
      }
      test "a density must be given, positive and steady" {
          let solid = $"""physics = 'plane-stress'; {grid "0, 0" "1, 1" "2, 2"}; {steel}"""

          let modesOf text = fileOf (text + "; [modes]") |> Result.bind (_.Problem >> Modal.lowest Settings.Default 3)

          refused Code.MissingMaterial (modesOf solid)
          refused Code.InvalidValue (modesOf $"{solid}; density = 'x - 0.5'")
          refused Code.NotTransient (modesOf $"{solid}; density = '1 + t'")
          refused Code.WrongPhysics (modesOf $"{solid}; density = 1; heat_capacity = 1")
      } ]

[<Tests>]
let tests = testList "mass" (definite :: bounded :: rates @ cells)
