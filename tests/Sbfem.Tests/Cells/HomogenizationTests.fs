module Sbfem.Tests.HomogenizationTests

open Expecto
open MathNet.Numerics.LinearAlgebra
open Sbfem.Core
open Sbfem.Tests.Texts
open Sbfem.Tests.ImageTests

let private cellBy solver text =
    fileOf $"{text}; [homogenize]"
    |> Result.bind (_.Problem >> Homogenization.solve { Settings.Default with Solver = solver })

let private cell text = get (cellBy LinearSolver.Auto text)
let private homogenized problem = get (Homogenization.solve Settings.Default (problem))
let private eachPixel = MeshOptions.withSize (number 1.0) MeshOptions.usual

/// The pixels with the value 1 are ten times as stiff as the others, or those are void.
let private twoPhases isElastic isPorous order (picture: Picture) =
    let mesh = picture.Mesh(if isPorous then MeshOptions.withVoid "0" eachPixel else eachPixel)

    homogenized (
        if isElastic then
            elastic order 1.0 0.3 mesh |> solid (side "1") 10.0 0.3
        else
            diffusion order mesh |> conducting (side "1") 10.0
    )

let private same tolerance (a: Matrix<float>) (b: Matrix<float>) what =
    below (tolerance * (1.0 + b.L2Norm())) ((a - b).L2Norm()) what

/// The picture of this size that shows another from some pixels on, repeated as far as needed.
let private repeated (size: int list) (from: int) (picture: Picture) =
    let source i =
        List.zip size picture.Size
        |> List.fold
            (fun (rest, index, step) (n, m) -> rest / n, index + step * ((rest % n + from) % m), step * m)
            (i, 0, 1)
        |> fun (_, index, _) -> picture.Pixels[index]

    { Size = size; Pixels = List.init (List.reduce (*) size) source }

let private ofRows (rows: string list) =
    { Size = [ rows.Head.Length; rows.Length ]
      Pixels = [ for letter in String.concat "" rows -> if letter = '#' then 1 else 0 ] }

let private properties dimension =
    let order, tolerance = if dimension = 2 then 4, 1e-5 else 1, 1e-10

    [ forAll
          $"{dimension}D: the matrix lies between the bounds of Reuss and Voigt"
          6
          (pictures dimension 6)
          (fun picture ->
              let share = List.averageBy float picture.Pixels

              for isElastic in [ false; true ] do
                  // The law of the softer phase; Lamé's constants are 15/26 and 5/13.
                  let n = if isElastic then 3 * dimension - 3 else dimension

                  let lame i j =
                      (if max i j < dimension then 15.0 / 26.0 else 0.0)
                      + (if i <> j then 0.0
                         elif i < dimension then 10.0 / 13.0
                         else 5.0 / 13.0)

                  let soft =
                      if isElastic then Matrix<float>.Build.Dense(n, n, lame) else Matrix<float>.Build.DenseIdentity n

                  for ratio in (soft.Inverse() * (twoPhases isElastic false 2 picture).Matrix).Evd().EigenValues do
                      above ((1.0 - 1e-9) / (1.0 - 0.9 * share)) ratio.Real "Reuss"
                      below ((1.0 + 1e-9) * (1.0 + 9.0 * share)) ratio.Real "Voigt")
      forAll
          $"{dimension}D: rolling or tiling an image changes nothing, with pores too"
          5
          (pictures dimension 4)
          (fun picture ->
              for isElastic, isPorous in [ false, false; false, true; true, true ] do
                  let matrixOf own = (twoPhases isElastic isPorous order own).Matrix
                  same tolerance (matrixOf (repeated picture.Size 1 picture)) (matrixOf picture) "rolled"

                  same
                      tolerance
                      (matrixOf (repeated (2 * picture.Size.Head :: picture.Size.Tail) 0 picture))
                      (matrixOf picture)
                      "tiled") ]

[<Tests>]
let tests =
    testList
        "homogenization"
        [ yield! properties 2
          yield! properties 3
          forAll "swapping two phases obeys Keller's theorem, ever more closely" 6 (pictures 2 6) (fun picture ->
              let turn = Matrix<float>.Build.DenseOfRowArrays([| 0.0; 1.0 |], [| -1.0; 0.0 |])
              let swapped = { picture with Pixels = picture.Pixels |> List.map ((-) 1) }

              for order, tolerance in [ 2, 3e-3; 4, 1e-5; 6, 1e-7 ] do
                  let product =
                      (twoPhases false false order picture).Matrix
                      * turn
                      * (twoPhases false false order swapped).Matrix
                      * turn.Transpose()

                  same tolerance product (10.0 * Matrix<float>.Build.DenseIdentity 2) $"order {order}")
          forAll
              "each field's mean flux is a column of the matrix, which so is symmetric"
              3
              (pictures 2 4)
              (fun picture ->
                  let found, nx, ny = twoPhases false false 6 picture, picture.Size[0], picture.Size[1]

                  // In a pixel the mean gradient is that of the values on its sides. The rule's points crowd toward the corners.
                  let meanFlux j (i: int) =
                      let rule, across, along = Gauss.legendre 24, Point.Axis i, Point.Axis(1 - i)

                      List.sum
                          [ for p, phase in List.indexed picture.Pixels do
                                for t, weight in Array.zip rule.At rule.Weights ->
                                    let low =
                                        Point(float (p % nx), float (ny - 1 - p / nx))
                                        + t * t * (3.0 - 2.0 * t) * along

                                    let rise = valueAt (found.Field j) (low + across) - valueAt (found.Field j) low
                                    6.0 * t * (1.0 - t) * weight * (1.0 + 9.0 * float phase) * rise / float (nx * ny) ]

                  same 1e-4 (Matrix<float>.Build.Dense(2, 2, fun i j -> meanFlux j i)) found.Matrix "the fluxes")
          test "square inclusions that fill a quarter have Obnosov's sqrt((1 + 3 k) / (3 + k))" {
              near 1e-9 (twoPhases false false 7 (ofRows [ "#."; ".." ])).Matrix[0, 0] (sqrt (31.0 / 13.0)) "along x"
          }
          test "layers are in series across and side by side along, by either solver" {
              for solver in [ LinearSolver.Direct; LinearSolver.Iterative ] do
                  let found =
                      get (
                          cellBy
                              solver
                              $"""physics = 'elasticity'; {grid "0, 0, 0" "1, 1, 3" "1, 2, 3"}; [[material]]; young = 1; poisson = 0; [[material]]; where = 'z > 2'; young = 4"""
                      )

                  List.iter2
                      (fun value want -> near 1e-10 value want "a modulus")
                      (found.Young @ found.Shear)
                      [ 2.0; 2.0; 4.0 / 3.0; 1.0; 2.0 / 3.0; 2.0 / 3.0 ]

                  near 1e-12 (snd found.Fractions[1]) (1.0 / 3.0) "the fraction"
          }
          test "grains of one orthotropic material give its constants back" {
              let found =
                  cell
                      "physics = 'elasticity'; order = 1; [mesh]; voronoi = { min = [0, 0, 0], max = [1, 2, 1], cells = 20 }; [[material]]; orthotropic = { young = [9, 5, 4], poisson = [0.1, 0.2, 0.3], shear = [3, 2, 1] }"

              List.iter2
                  (fun value want -> near 1e-9 value want "a constant")
                  (found.Young @ found.Poisson @ found.Shear)
                  [ 9.0; 5.0; 4.0; 0.1; 0.2; 0.3; 3.0; 2.0; 1.0 ]
          }
          test "an accuracy bounds the error of a graded cell" {
              let found =
                  cell
                      $"""accuracy = 1e-3; {grid "0, 0" "1, 1" "3, 1"}; [[material]]; conductivity = '2 + sin(2*pi*x)'"""

              below found.Uncertainty.Value[0, 0] (found.Matrix[0, 0] - sqrt 3.0) "the harmonic mean"
              below 2e-6 found.Uncertainty.Value[0, 0] "the uncertainty"
          }
          test "plane grains of one crystal keep its determinant, however they are turned" {
              let found =
                  cell
                      "accuracy = 1e-3; [mesh]; voronoi = { min = [0, 0], max = [1, 1], cells = 8 }; [[material]]; conductivity = [[10, 0], [0, 1]]; angle = '1e6*x*y'; graded = false"

              near 3e-6 (found.Matrix.Determinant()) 10.0 "the determinant"
              Expect.isEmpty found.Diagnostics "warnings"
          }
          test "a crack may end on a side" {
              let cracked from until =
                  (cell
                      $"physics = 'plane-stress'; order = 6; [[shape]]; box = {{ min = [0, 0], max = [1, 1] }}; [[shape]]; crack = [[{from}, 0.5], [{until}, 0.5]]; {steel}")
                      .Matrix

              same 1e-7 (cracked "0" "0.5") (cracked "0.25" "0.75") "the stiffness"
          }
          test "a channel beside an island that the sides cut in two" {
              let picture = ofRows [ "....."; "#####"; "....."; "#...#" ]
              let heat, stiff = twoPhases false true 2 picture, twoPhases true true 2 picture
              near 1e-12 heat.Matrix[0, 0] 2.5 "along"

              Expect.equal
                  (heat.Matrix[1, 1], heat.Blocked, heat.Tortuosity[1])
                  (0.0, [ Point(0.0, 1.0) ], infinity)
                  "across"

              near 1e-12 heat.Tortuosity[0] 1.4 "the tortuosity"
              heat.Diagnostics |> warns Code.Disconnected
              near 1e-10 stiff.Young[0] (2.5 / 0.91) "a free strip in plane strain"
              Expect.equal (stiff.Young[1], stiff.Shear) (0.0, [ 0.0 ]) "what it cannot carry"
              below 1e-9 (stressAt (stiff.Field 2) (Point(0.5, 0.5))).VonMises "the island"
          }
          test "stairs conduct along their slope alone" {
              let found = twoPhases false true 4 (ofRows [ "..##"; ".##."; "##.."; "#..#" ])
              above 0.1 found.Matrix[0, 0] "along x"
              near 1e-9 found.Matrix[0, 1] found.Matrix[0, 0] "the coupling"
              found.Diagnostics |> warnsAs (Code.Disconnected, [ "(0.707, -0.707)" ])
          }
          test "the steps of a large image get no open cells, and no warnings" {
              let isIn i = if sin (0.2 * float (i % 157)) * sin (0.2 * float (i / 157)) > 0.3 then 1.0 else 0.0

              let found =
                  homogenized (
                      diffusion 1 (get (Mesh.ofPixels Settings.Default MeshOptions.usual [ 157; 157 ] isIn))
                      |> conducting (side "1") 10.0
                  )

              Expect.equal (found.Diagnostics, (found.Field 0).Singularities.Length) ([], 0) "warnings and open cells"
          }
          test "the multigrid of a scan agrees with the factor, in few iterations" {
              let isIn i =
                  if [ i % 20; i / 20 % 20; i / 400 ] |> List.sumBy (fun k -> pown (k % 10 - 4) 2) < 15 then
                      1.0
                  else
                      0.0

              let mesh = get (Mesh.ofPixels Settings.Default MeshOptions.usual [ 20; 20; 20 ] isIn)

              for problem, most in
                  [ diffusion 1 mesh |> conducting (side "1") 1000.0, 70.0
                    elastic 1 1.0 0.3 mesh |> solid (side "1") 10.0 0.3, 170.0 ] do
                  let by solver = get (Homogenization.solve { Settings.Default with Solver = solver } (problem))

                  let iterated = by LinearSolver.Iterative
                  same 1e-8 iterated.Matrix (by LinearSolver.Direct).Matrix "the matrix"
                  below most (float iterated.Statistics.Iterations) "iterations"
          }
          test "conditions and loads are refused" {
              let square = grid "0, 0" "1, 1" "2, 2"

              for text, code in
                  [ $"{square}; [[boundary]]; value = 0", Code.UnsupportedCombination
                    $"{square}; [[material]]; source = 1", Code.UnsupportedCombination
                    $"periodic = ['x']; {square}", Code.UnsupportedCombination
                    $"{square}; [[material]]; conductivity = 0", Code.InvalidValue
                    $"{square}; [modes]", Code.ConflictingKeys ] do
                  cellBy LinearSolver.Auto text |> refused code
          } ]
