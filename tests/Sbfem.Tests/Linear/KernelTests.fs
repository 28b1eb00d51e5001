/// The kernels run at this processor's vector width, and then in a child process at each narrower one.
module Sbfem.Tests.KernelTests

open System
open Expecto
open MathNet.Numerics.LinearAlgebra
open Sbfem.Core
open Sbfem.Generators

let private noise seed rows cols =
    let random = Random seed
    Mat.Init(rows, cols, fun _ _ -> random.NextDouble() - 0.5)

let private ofMatrix (m: Matrix<float>) = Mat.Init(m.RowCount, m.ColumnCount, fun i j -> m[i, j])

let private agrees (actual: Mat) (expected: Matrix<float>) what =
    below (1e-12 * (1.0 + expected.FrobeniusNorm())) ((actual.ToMatrix() - expected).FrobeniusNorm()) what

let private definite seed n =
    let a = (noise seed n n).ToMatrix()
    ofMatrix (a.TransposeThisAndMultiply a + float n * Matrix<float>.Build.DenseIdentity n)

/// Elements that each join a few unknowns near one place, and sometimes one far away.
let private randomSystem seed size =
    let random, dofs = Random seed, ListsBuilder()

    let lists =
        Array.init size (fun e ->
            Array.distinct
                [| e; (e + 1) % size; (e + random.Next 20) % size; (if e % 7 = 0 then random.Next size else e) |])

    lists |> Array.iter (fun list -> dofs.AddList(ReadOnlySpan list))

    { Size = size
      Dofs = dofs.Build()
      Matrices = lists |> Array.mapi (fun e list -> Stored.Of(definite e list.Length))
      MatrixOf = Array.init size id
      Scales = Array.init size (fun _ -> 0.5 + random.NextDouble())
      Places = Array.init size (fun e -> Point(float e, random.NextDouble()))
      Sequence = Array.init size id
      Packs = ListsBuilder().Build()
      PackLayouts = [||]
      Held = Array.init size (fun i -> i % 11 = 5) }

let private denseOf (system: ElementSystem) =
    let a = Matrix<float>.Build.Dense(system.Size, system.Size)

    for e in 0 .. system.Count - 1 do
        for (i, p), (j, q) in Array.allPairs (Array.indexed (system.Dofs.Copy e)) (Array.indexed (system.Dofs.Copy e)) do
            if not (system.Held[p] || system.Held[q]) then
                a[p, q] <- a[p, q] + system.Scales[e] * system.Matrices[e].Whole(Arena 0).ToMatrix().At(i, j)

    a

[<Tests>]
let tests =
    testList
        "kernels"
        [ test "run at the width that was asked for" {
              match Environment.GetEnvironmentVariable "SBFEM_TEST_LANES" with
              | null -> Expect.contains [ 2; 4; 8 ] Simd.kernels.Lanes "lanes"
              | lanes -> Expect.equal Simd.kernels.Lanes (int lanes) "lanes"
          }
          test "products agree with Math.NET at every size and remainder, and touch nothing beside their window" {
              for m, n, k in
                  [ for m in 1..19 do
                        for n in 1..50 -> m, n, 1 + (m + n) % 9 ]
                  @ [ 97, 101, 300; 400, 77, 270; 50, 410, 530 ] do
                  let a, b, frame = noise 1 m k, noise 2 k n, noise 3 (m + 2) (n + 2)
                  let expected, c = frame.ToMatrix(), frame.Part(1, 1, m, n)
                  expected.SetSubMatrix(1, 1, c.ToMatrix() - 0.5 * a.ToMatrix() * b.ToMatrix())
                  Dense.addProduct -0.5 a b c
                  agrees frame expected $"A B for {m} {n} {k}"
                  Dense.setInner 2.0 (Dense.transpose (Arena 0) a) b c
                  agrees c (2.0 * a.ToMatrix() * b.ToMatrix()) $"Aᵀ B for {m} {n} {k}"
          }
          test "dense Cholesky and elimination solve as Math.NET does at every size" {
              for n in [ 1..70 ] @ [ 131; 300 ] do
                  let a, b = definite n n, noise 5 n (1 + n % 11)
                  let factor, x = (Arena 0).Copy a, (Arena 0).Copy b
                  Expect.isTrue (Dense.cholesky factor) "definite"

                  agrees
                      (ofMatrix (factor.ToMatrix().UpperTriangle()))
                      (a.ToMatrix().Cholesky().Factor.Transpose())
                      $"factor of {n}"

                  Dense.solveCholesky factor x
                  agrees x (a.ToMatrix().Solve(b.ToMatrix())) $"solve of {n}"
                  let general = ofMatrix (Matrix<float>.Build.DenseOfRowVectors(Seq.rev (a.ToMatrix().EnumerateRows())))

                  agrees
                      (Dense.solveShifted (Arena 0) general 0.25 b)
                      ((general.ToMatrix() + 0.25 * Matrix<float>.Build.DenseIdentity n).Solve(b.ToMatrix()))
                      $"elimination of {n}"
          }
          test "an indefinite matrix is noticed" {
              Expect.isFalse
                  (Dense.cholesky (Mat.Init(20, 20, fun i j -> if i = j then 15.5 - float i else 0.0)))
                  "definite"
          }
          test "the sparse factor and both sparse products agree with Math.NET" {
              for size in [ 2..40 ] @ [ 150; 700 ] do
                  let system = randomSystem size size
                  let a, x = denseOf system, Array.init size (fun i -> if system.Held[i] then 0.0 else sin (float i))
                  let b = (a * Vector<float>.Build.Dense x).ToArray()
                  use factor = new Cholesky(Fronts.analyse Work.Default system (Dissection.order Work.Default system))
                  Expect.isNone (factor.Factor(Work.Default, system)) "singular"
                  agrees (Mat.OfRow(factor.Solve(Work.Default, b))) ((Mat.OfRow x).ToMatrix()) $"factor of {size}"
                  let assembled, direct = Array.zeroCreate size, Array.zeroCreate size
                  Sparse.multiply Work.Default (Sparse.assemble Work.Default system) x assembled
                  ElementOperator(Work.Default, 1, system).Apply(x, direct)
                  agrees (Mat.OfRow assembled) ((Mat.OfRow b).ToMatrix()) "assembled"
                  agrees (Mat.OfRow direct) ((Mat.OfRow b).ToMatrix()) "by elements"
          }
          test "one cell's K gives harmonic polynomials exactly" {
              for d, cells, order in [ 2, 3, 1; 2, 3, 7; 3, 2, 2; 3, 2, 4 ] do
                  let mesh =
                      { Kind = MeshKind.Shaken; Dimension = d; Cells = cells; Stretch = 1.0; Seed = 1; Order = order }
                          .Mesh

                  let u = { Kind = HarmonicKind.Polynomial order; Turn = 1.0; Tilt = 0.5 }.Field d
                  below 1e-10 (errorOf (solve (dirichlet order u mesh)) [ u ]).Energy $"order {order} in {d}D"
          } ]

[<Tests>]
let widths =
    testList
        "widths"
        [ for lanes, switch in [ 4, "DOTNET_EnableAVX512"; 2, "DOTNET_EnableAVX2" ] do
              test $"the kernels pass at {64 * lanes} bits" {
                  if Simd.kernels.Lanes < lanes then skiptest "this processor has no such vectors"

                  let code, output =
                      run
                          "dotnet"
                          [ Reflection.Assembly.GetExecutingAssembly().Location; "--filter-test-list"; "kernels" ]
                          [ switch, "0"; "SBFEM_TEST_LANES", string lanes ]

                  Expect.equal code 0 output
                  Expect.isMatch output "[1-9][0-9]* passed, 0 ignored" "none was skipped"
              } ]
