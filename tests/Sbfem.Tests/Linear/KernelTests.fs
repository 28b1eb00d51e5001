/// The kernels run at this processor's vector width, and then in a child process at each narrower one.
module Sbfem.Tests.KernelTests

open System
open Expecto
open MathNet.Numerics.LinearAlgebra
open Sbfem.Core
open Sbfem.Core.Numerics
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
      PackConnectivities = [||]
      Held = Array.init size (fun i -> i % 11 = 5) }

let private denseOf (system: ElementSystem) =
    let a = Matrix<float>.Build.Dense(system.Size, system.Size)

    for e in 0 .. system.Count - 1 do
        for (i, p), (j, q) in Array.allPairs (Array.indexed (system.Dofs.Copy e)) (Array.indexed (system.Dofs.Copy e)) do
            if not (system.Held[p] || system.Held[q]) then
                a[p, q] <- a[p, q] + system.Scales[e] * system.Matrices[e].Whole(Arena 0).ToMatrix().At(i, j)

    a

/// From row 0 of `room` into rows 1 and 2.
let private applySymmetric (k: Mat) (strips: float32[]) (room: Mat) =
    use whole = fixed k.Data
    use single = fixed strips
    SymmetricStrips.kernels.Whole(k.Rows, whole, &&room[0, 0], &&room[1, 0])
    SymmetricStrips.kernels.SinglePrecision(k.Rows, single, &&room[0, 0], &&room[2, 0])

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
          test "a symmetric matrix is applied from its upper blocks, in both precisions" {
              for n in [ 1..41 ] do
                  let k = Mat.Init(n, n, fun i j -> sin (float (i * j + i + j)))
                  let strips, room = Array.zeroCreate (SymmetricStrips.room n), Arena(1 <<< 16).Mat(3, n + 8)
                  SymmetricStrips.write k (Span strips)

                  for i in 0 .. n + 7 do
                      room[0, i] <- cos (float i)

                  let expected = room.Part(0, 0, 1, n).ToMatrix() * k.ToMatrix()
                  applySymmetric k strips room
                  agrees (room.Part(1, 0, 1, n)) expected $"whole, {n}"
                  below 1e-5 ((room.Part(2, 0, 1, n).ToMatrix() - expected).FrobeniusNorm()) $"single, {n}"
          }
          test "products of sparse blocks agree with Math.NET" {
              let make seed (rows, columns) (height, width) =
                  let dense = Matrix<float>.Build.Dense(rows * height, columns * width)

                  let fill i (row: RowCollector) =
                      for j in [ i * seed % columns; (7 * i + seed) % columns; i * i % columns ] do
                          let block = row.Block j

                          for at in 0 .. height * width - 1 do
                              let r, c = i * height + at % height, j * width + at / height
                              block[at] <- block[at] + sin (float (r + seed * c))
                              dense[r, c] <- dense[r, c] + sin (float (r + seed * c))

                  Sparse.ofBlocks Work.Default (rows, columns) (height, width) fill, dense

              for fine, coarse in [ 1, 1; 2, 3; 3, 3; 3, 6; 6, 6 ] do
                  let (a, denseA), (p, denseP) = make 3 (150, 150) (fine, fine), make 5 (150, 20) (fine, coarse)
                  let galerkin = Sparse.product Work.Default (Sparse.transpose p) (Sparse.product Work.Default a p)
                  let x, y = Array.init (20 * coarse) (float >> cos), Array.zeroCreate (20 * coarse)
                  Sparse.multiply Work.Default galerkin x y

                  agrees
                      (Mat.OfRow y)
                      ((Mat.OfRow x).ToMatrix() * (denseP.Transpose() * denseA * denseP).Transpose())
                      "Pᵀ A P"
          }
          test "exponentials, sines and cosines of long rows are right to the last bits" {
              let xs = [| for i in -4000 .. 4000 -> float i * (if i % 200 < 100 then 0.1745 else 0.002) |]
              let far = [| for i in 0..999 -> 1.9 ** float (i / 25) * (1.0 + 0.01 * float (i % 25)) |]
              let quarters = [| for i in -200 .. 200 -> float i * Math.PI / 2.0 |]

              for text, exact, at in
                  [ "exp(x)", exp, xs
                    "sin(x)", sin, Array.concat [ xs; far; quarters ]
                    "cos(x)", cos, Array.concat [ xs; far; quarters ] ] do
                  for x, value in
                      Array.zip at (Field.uncheckedValues (formula text) 0.0 (at |> Array.map (fun x -> Point(x, 0.0)))) do
                      below
                          (7e-16 * abs (exact x)
                           + (if text = "exp(x)" then 0.0 else 1e-30 + 1e-16 * min 1.0 (abs x / 1e5)))
                          (value - exact x)
                          $"{text} at {x}"
          }
          test "the rules for rays and triangles are exact to their degree" {
              for n, power in List.allPairs [ 1..16 ] [ 1; 2 ] do
                  let rule = Gauss.withPower n power

                  for p in power .. power + 2 * n - 1 do
                      near
                          1e-13
                          (Array.map2 (fun x w -> w * pown x p) rule.At rule.Weights |> Array.sum)
                          (1.0 / float (p + 1))
                          "ξᵖ"

              let factorial = MathNet.Numerics.SpecialFunctions.Factorial: int -> float

              for n in 2..8 do
                  let table = Reference.Of(3, 1).Economical n

                  for a, b in Facet.lattice 3 (2 * n - 2) do
                      let sum =
                          Array.map2 (fun (at: Point) w -> w * pown at.X a * pown at.Y b) table.Points table.Weights
                          |> Array.sum

                      below 2e-15 (sum - factorial a * factorial b / factorial (a + b + 2)) $"s^{a} t^{b} with n = {n}"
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
