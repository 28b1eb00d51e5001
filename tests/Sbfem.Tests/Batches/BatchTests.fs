/// Meshes large enough for cells to go side by side in lanes. Like the kernels, these run at every vector width.
module Sbfem.Tests.BatchTests

open System
open Expecto
open MathNet.Numerics.LinearAlgebra
open Sbfem.Core
open Sbfem.Core.Numerics
open Sbfem.Core.Meshes
open Sbfem.Core.Elements
open Sbfem.Core.Solving

/// The unit square or cube in n cells to a side, with the inner points shaken; `pieces` lists corners as bits x + 2y + 4z.
let private shaken d n (pieces: int list list) =
    let random, side = Random 7, n + 1
    let digits i = [| i % side; i / side % side; i / side / side |]
    let coordinate c = (float c + (if c % n = 0 then 0.0 else 0.3 * (random.NextDouble() - 0.5))) / float n
    let points = List.init (pown side d) (fun i -> Point.Of(Array.map coordinate (digits i)))

    let cells =
        [ for i in 0 .. points.Length - 1 do
              if Array.max (digits i) < n then
                  for piece in pieces ->
                      [ for bits in piece -> i + (bits &&& 1) + (bits >>> 1 &&& 1) * side + (bits >>> 2) * side * side ] ]

    get (if d = 2 then Mesh.ofPolygons points cells else Mesh.ofSolids points cells)

let private triangles = lazy (shaken 2 18 [ [ 0; 1; 3 ]; [ 0; 3; 2 ] ])
let private quadrilaterals = lazy (shaken 2 25 [ [ 0; 1; 3; 2 ] ])

let private tetrahedra =
    lazy (shaken 3 5 [ for a, b in [ 1, 3; 1, 5; 2, 3; 2, 6; 4, 5; 4, 6 ] -> [ 0; a; b; 7 ] ])

let hexahedra = lazy (shaken 3 9 [ [ 0; 1; 3; 2; 4; 5; 7; 6 ] ])
let private wedges = lazy (shaken 3 7 [ [ 0; 1; 3; 4; 5; 7 ]; [ 0; 3; 2; 4; 7; 6 ] ])

/// The same cells with every inner edge bent by up to a share of its length. The body stays as it is.
let private bent (share: float) (mesh: Mesh) =
    let onSide (p: Point) (q: Point) =
        [ 0 .. mesh.Dimension - 1 ] |> List.exists (fun axis -> p[axis] = q[axis] && (p[axis] = 0.0 || p[axis] = 1.0))

    let bulge (a, b) =
        let p, q = mesh.Points[a], mesh.Points[b]
        let random = Random(7919 * min a b + max a b)
        let wave axis = if axis < mesh.Dimension then random.NextDouble() - 0.5 else 0.0
        if onSide p q then Point.Zero else (2.0 * share * (q - p).Length) * Point(wave 0, wave 1, wave 2)

    { mesh with Bulges = Array.init mesh.FacetCount (mesh.Loops.Copy >> Soup.edges >> Array.map bulge) }

let private stretched (factor: float) (mesh: Mesh) =
    let move (p: Point) = Point(0.8 * p.X - 0.6 * factor * p.Y, 0.6 * p.X + 0.8 * factor * p.Y, p.Z)
    { mesh with Points = Array.map move mesh.Points; Centres = Array.map move mesh.Centres }

/// -div(K grad u) = -(2 Kxx + 6 Kxy - 4 Kyy) = -6 for u = x² + 3xy - 2y² + z.
let private conduction order (mesh: Mesh) =
    let k = [ [ 3.0; 1.0; 0.5 ]; [ 1.0; 1.5; 0.0 ]; [ 0.5; 0.0; 2.0 ] ] |> List.take mesh.Dimension
    let u = if order = 1 then "x - 2*y + z" else "x^2 + 3*x*y - 2*y^2 + z"

    dirichlet order (formula u) mesh
    |> Problem.withMaterial
        { Material.on Selection.all with
            Conductivity = Some(Anisotropic(k |> List.map (List.take mesh.Dimension >> List.map number)))
            Source = if order = 1 then None else Some(number -6.0) },
    [ u ]

/// With both Lamé constants 1, u = (x² + y, 2x, x - y) needs the body force (-6, 0, 0).
let private elasticity order (mesh: Mesh) =
    let u = List.take mesh.Dimension [ (if order = 1 then "x + y" else "x^2 + y"); "2*x"; "x - y" ]
    let force = List.take mesh.Dimension [ (if order = 1 then 0.0 else -6.0); 0.0; 0.0 ]

    elastic order 2.5 0.25 mesh
    |> moving Selection.all (List.map formula u)
    |> Problem.withMaterial { Material.on Selection.all with BodyForce = Some(List.map number force) },
    u

let private cases =
    [ "triangles, order 1", (fun () -> conduction 1 triangles.Value), true
      "triangles with a source", (fun () -> conduction 3 triangles.Value), true
      "elastic quadrilaterals with a body force", (fun () -> elasticity 2 quadrilaterals.Value), true
      "tetrahedra with a source", (fun () -> conduction 2 tetrahedra.Value), true
      "elastic tetrahedra", (fun () -> elasticity 1 tetrahedra.Value), true
      "curved triangles with a source", (fun () -> conduction 4 (bent 0.03 triangles.Value)), true
      "curved elastic triangles of 36 unknowns", (fun () -> elasticity 6 (bent 0.03 triangles.Value)), true
      "elastic tetrahedra with a body force", (fun () -> elasticity 2 tetrahedra.Value), true
      "warped hexahedra with a source", (fun () -> conduction 2 hexahedra.Value), true
      "elastic warped wedges", (fun () -> elasticity 1 wedges.Value), true
      "equal squares, order 1", (fun () -> conduction 1 (square 24)), false
      "equal elastic squares with a body force", (fun () -> elasticity 2 (square 24)), false
      "equal cubes with a source", (fun () -> conduction 3 (cube 10)), false ]

let private requireBatches (solution: Solution) distinct =
    let model, stiffness = solution.Function.Model, solution.Function.Elements.Matrices
    let runs, _ = BatchRuns.plan Work.Serial model stiffness.SimilarCells model.Own (fun _ -> Some 1)
    above (0.8 * float model.Count) (float (runs |> Array.sumBy _.Cells.Count)) "cells in batches"

    if distinct then
        above (0.8 * float model.Count) (float stiffness.Packs.Items.Length) "matrices in packs"

let private requireTiles (solution: Solution) (u: string list) =
    let exact = u |> List.map (fun text -> get (Formula.Parse text))
    let parts = Tessellation.build Work.Default solution.Function 2 false (fun _ -> true)
    Expect.equal (parts |> Seq.collect _.Cells |> Seq.distinct |> Seq.length) solution.Problem.Mesh.CellCount "cells"

    for part in parts do
        for i in 0..7 .. part.Points.Count - 1 do
            let slopes = exact |> List.map (fun f -> f.GradientAt part.Points[i])

            for c, f in List.indexed exact do
                below 1e-9 (part.Values[(if u.Length = 1 then i else 3 * i + c)] - f.ValueAt part.Points[i]) "a value"

            // The gradient along y, or the stress xy.
            if u.Length = 1 then
                below 1e-5 (float part.Derivatives[3 * i + 1] - slopes[0].Y) "a gradient"
            else
                below 1e-5 (float part.Derivatives[12 * i + 3] - slopes[0].Y - slopes[1].X) "a stress"

let private random seed rows cols =
    Matrix<float>.Build.Random(rows, cols, MathNet.Numerics.Distributions.Normal(Random seed))

let private packOf (arena: Arena) (matrices: Matrix<float>[]) =
    let pack = Packs.zeros arena matrices[0].RowCount matrices[0].ColumnCount

    for lane, m in Array.indexed matrices do
        for struct (i, j, value) in m.EnumerateIndexed() do
            pack.Set(i, j, lane, value)

    pack

let private agrees (pack: Pack) (expected: int -> Matrix<float>) what =
    for lane in 0 .. Packs.lanes - 1 do
        let found = Matrix<float>.Build.Dense(pack.Rows, pack.Cols, fun i j -> pack.Get(i, j, lane))
        below (1e-12 * (1.0 + (expected lane).FrobeniusNorm())) ((found - expected lane).FrobeniusNorm()) what

[<Tests>]
let tests =
    testList
        "kernels in batches"
        [ test "products and solves agree with Math.NET in every lane, at every remainder" {
              for n, m in List.allPairs [ 1..11 ] [ 1..4 ] do
                  let arena, each = Arena(1 <<< 16), Array.init Packs.lanes
                  let general = each (fun lane -> random lane n n + 4.0 * float n * Matrix<float>.Build.DenseIdentity n)
                  let right = each (fun lane -> random (100 + lane) n m)
                  let definite = general |> Array.map (fun a -> a.Transpose() * a)
                  let beside (left: Matrix<float>[]) = packOf arena (each (fun lane -> left[lane].Append right[lane]))
                  let eliminated, factored = beside general, beside definite
                  Packs.eliminate eliminated
                  Packs.cholesky factored

                  agrees
                      (Packs.product arena (packOf arena general).T (packOf arena right))
                      (fun lane -> general[lane].TransposeThisAndMultiply right[lane])
                      $"Aᵀ B for {n} {m}"

                  agrees
                      (eliminated.Part(0, n, n, m))
                      (fun lane -> general[lane].Solve right[lane])
                      $"A⁻¹ B for {n} {m}"

                  agrees
                      (factored.Part(0, n, n, m))
                      (fun lane -> definite[lane].Cholesky().Factor.Solve right[lane])
                      $"L⁻¹ B for {n} {m}"
          }

          for name, make, distinct in cases do
              test $"a polynomial comes out exactly, in norms and tiles too: {name}" {
                  let problem, u = make ()

                  let solution = get (Solver.run { Settings.Default with Solver = LinearSolver.Iterative } problem)

                  requireBatches solution distinct
                  below 1e-9 (errorOf solution (List.map formula u)).Energy "the error"
                  // Over the unit box ∫ x⁴ = 1/5 and ∫ (2x)² = 4/3; both materials have the stiffness 3 along x.
                  let off = errorOf solution (formula (u.Head + " + x^2") :: List.map formula u.Tail)
                  near 1e-9 off.L2 (sqrt 0.2) "the L2 norm of x²"
                  near 1e-9 off.Energy (sqrt (3.0 * 4.0 / 3.0)) "its energy norm"

                  near
                      1e-9
                      solution.Energy
                      ((errorOf solution (u |> List.map (fun _ -> number 0.0))).Energy ** 2.0)
                      "the energy"

                  requireTiles solution u
              }

          test "curved tetrahedra carry a linear field exactly" {
              let problem, u = elasticity 1 (bent 0.01 tetrahedra.Value)
              let solution = solve { problem with Order = 2 }
              requireBatches solution true
              below 1e-9 (errorOf solution (List.map formula u)).Energy "the error"
              // ε = [1 1.5 0.5; 1.5 0 -0.5; 0.5 -0.5 0], and the energy is (tr ε)² + 2 ε : ε = 1 + 2 × 6.5.
              near 1e-10 solution.Energy 14.0 "the energy"
              requireTiles solution u
          }

          test "K with the harmonic polynomials taken out is that of plain doubling, and thin cells decline it" {
              let cases =
                  [ triangles.Value, PlaneStrain, 2, 10, 1e-12
                    triangles.Value, Diffusion, 5, 11, 1e-12
                    bent 0.03 triangles.Value, PlaneStress, 4, 10, 1e-7
                    tetrahedra.Value, Elasticity, 2, 27, 1e-12
                    tetrahedra.Value, Diffusion, 1, 4, 1e-12
                    bent 0.01 tetrahedra.Value, Elasticity, 2, 12, 1e-6
                    hexahedra.Value, Elasticity, 2, 27, 1e-6
                    stretched 1e-3 triangles.Value, PlaneStrain, 3, 0, 0.0 ]

              for mesh, physics, order, known, tolerance in cases do
                  let medium = if physics.IsDiffusion then Medium.identity else Medium.elastic physics 0.3
                  let outline, arena = Outline(get (TraceSpace.Create(mesh, order)), physics), Arena(1 <<< 16)

                  for cell in 0..97 .. mesh.CellCount - 1 do
                      outline.Load(mesh.FacetsOf.Span cell, mesh.Centres[cell], medium, 1.0)
                      let batch = CellBatch.load arena outline (ArraySegment [| cell |]) (fun _ -> medium)
                      let polynomials = HarmonicPolynomials.upTo medium mesh.Dimension (CellBatch.exactDegree batch)
                      let e, positions = BatchCoefficients.compute arena batch, CellBatch.positions arena batch

                      match BatchDeflation.stiffness arena mesh.Dimension e polynomials positions with
                      | None -> Expect.equal known 0 $"declined cell {cell}, {physics} at order {order}"
                      | Some k ->
                          Expect.equal polynomials.Degrees.Length known "the known modes"
                          let plain = Doubling.stiffness Work.Serial arena (ScaledCell.create arena outline Closed [||])

                          for i in 0 .. k.Rows - 1 do
                              for j in i .. k.Rows - 1 do
                                  below
                                      (tolerance * sqrt (plain[i, i] * plain[j, j]))
                                      (k.Get(i, j, 0) - plain[i, j])
                                      "K"
          }

          test "materials that differ from lane to lane are each cell's own" {
              let problem =
                  { elastic 2 1.0 0.0 quadrilaterals.Value with Physics = PlaneStress; FindSingularities = false }
                  |> Problem.withMaterial
                      { Material.on Selection.all with
                          Young = Some(formula "1 + x")
                          Poisson = Some(formula "0.1 + 0.3*y")
                          Graded = Some false }
                  |> moving (side "xmin") [ number 0.0; number 0.0 ]

              let elements = (solve problem).Function.Elements
              let model = elements.Model
              above 500.0 (float elements.Matrices.Packs.Items.Length) "matrices in packs"

              for e in 0..7 .. model.Count - 1 do
                  let outline = model.NewOutline()
                  model.Load(outline, e)
                  let alone = model.LocalCell(Work.Serial, Arena 0, outline, e, Mat(0, 0), false).Stiffness.ToMatrix()
                  below 1e-12 ((elements.Matrices.Known(Arena 0, e).ToMatrix() - alone).FrobeniusNorm()) "K"
          }

          test "the centroid of a simplex that counts as nearly straight sees its facets" {
              let mutable taken = 0

              for mesh in
                  [ for share in [ 0.005; 0.01; 0.02; 0.1 ] do
                        yield! [ bent share triangles.Value; bent share tetrahedra.Value ] ] do
                  for cell in 0 .. mesh.CellCount - 1 do
                      let facets = mesh.CellFacets cell |> Array.map (fun f -> mesh.OutwardFacet(f, cell))
                      let struct (centroid, measure) = Kernel.centroid (ReadOnlySpan facets)

                      if Kernel.isNearlyStraightSimplex (ReadOnlySpan facets) measure then
                          taken <- taken + 1
                          above 0.1 (Kernel.depth (ReadOnlySpan facets) centroid) "the depth"

              above 1000.0 (float taken) "cells"
          }

          test "cells of one shape share their response to a constant source, whatever their size and modulus" {
              let mesh = get (Mesh.tree [ 0.0; 0.0 ] [ 1.0; 1.0 ] (formula "if(y < 0.4, 0.04, 0.08)"))
              // -(k u′)′ = 8 with u(0) = 0 and u′(1) = 0, where k is 4 up to x = 0.5 and then 1.
              let u = formula "if(x < 0.5, 2*x - x^2, 8*x - 4*x^2 - 2.25)"

              for space in [ ScaledBoundary; FiniteElement ] do
                  let problem = { diffusion 2 mesh with Space = space } |> holding (side "xmin") (number 0.0)
                  let solution = solve (problem |> conducting (where "x < 0.5") 4.0 |> heating (number 8.0))
                  below 1e-9 (errorOf solution [ u ]).Energy "the error"
                  near 1e-10 solution.Energy (64.0 * (7.0 / 96.0 + 1.0 / 24.0)) "the energy"
          }

          test "matrices and interiors agree with those of one cell at a time, where nothing is a polynomial" {
              let wavy = formula "sin(40*x) * cos(30*y + 20*z)"

              for mesh, order in [ triangles.Value, 4; hexahedra.Value, 1; square 24, 2 ] do
                  let problem =
                      { dirichlet order wavy mesh with FindSingularities = false }
                      |> heating (formula "1000 * cos(50*x*y)")
                      |> conducting (where "x < 0.4") 7.0

                  let solution = solve problem
                  let model, elements = solution.Function.Model, solution.Function.Elements

                  for e in 0..13 .. mesh.CellCount - 1 do
                      let outline = model.NewOutline()
                      model.Load(outline, e)
                      let alone = model.LocalCell(Work.Serial, Arena 0, outline, e, Mat(0, 0), false)
                      let k, particular = alone.Stiffness.ToMatrix(), (CellLoads.respond model outline e alone).Value
                      // A batch may take more Gauss points on a warped facet than this cell asks for.
                      let tolerance = if mesh.Dimension = 3 then 1e-8 else 1e-12
                      below tolerance ((elements.Matrices.Known(Arena 0, e).ToMatrix() - k).FrobeniusNorm()) "K"

                      below
                          tolerance
                          ((elements.Particulars[e].Value.Inside.ToMatrix() - particular.Inside.ToMatrix())
                              .FrobeniusNorm())
                          "the source"

                  for part in Tessellation.build Work.Default solution.Function 3 false (fun _ -> true) do
                      for i in 0..41 .. part.Points.Count - 1 do
                          below 1e-8 (part.Values[i] - valueAt solution part.Points[i]) "a value"
          } ]
