/// Values at many points, and what probing keeps in memory.
module Sbfem.Tests.PointTests

open System
open System.Runtime.CompilerServices
open Expecto
open Sbfem.Core
open Sbfem.Core.Numerics

let private voronoi d cells = get (Mesh.voronoi (List.replicate d 0.0) (List.replicate d 1.0) cells 1)
let private cracked = get (Mesh.cut (get (Condition.parse "y == 0.5 and x < 0.5")) (square 8))

/// Random points, and some of the mesh's own, where cells and sectors meet.
let private pointsIn (mesh: Mesh) count =
    let random = Random 3
    let next () = Point(random.NextDouble(), random.NextDouble(), float (mesh.Dimension - 2) * random.NextDouble())
    Array.concat [ Array.init count (ignore >> next); Array.truncate 20 mesh.Points; Array.truncate 20 mesh.Centres ]

let private numbersOf sample =
    match sample with
    | Sample.Diffusion(value, gradient, flux) -> [ value; gradient.X; gradient.Y; gradient.Z; flux.X ]
    | Sample.Elastic(u, strain, stress) -> [ u.X; u.Y; u.Z; strain.Xy; strain.Zz; stress.Xx; stress.Zz ]

let private wavy order mesh =
    dirichlet order (formula "sin(9*x) * cos(7*y + z)") mesh |> conducting (where "x < 0.4") 3.0

let private bent order (mesh: Mesh) =
    elastic order 2.0 0.3 mesh
    |> moving Selection.all (List.take mesh.Dimension [ formula "sin(5*y)"; formula "3*x"; formula "x*y" ])

[<MethodImpl(MethodImplOptions.NoInlining)>]
let private scratchOfOneLargeCell () =
    let mark = Arena.Scratch.CellMark
    let block = WeakReference(Arena.Scratch.Mat(1500, 1500).Data)
    Arena.Scratch.Release mark
    block

[<MethodImpl(MethodImplOptions.NoInlining)>]
let private probeEveryCell (solution: Solution) =
    solution.Problem.Mesh.Centroids
    |> Array.mapi (fun cell point ->
        valueAt solution point |> ignore
        WeakReference(solution.Function.Elements.Prepare cell))

[<Tests>]
let tests =
    testList
        "points"
        [ for name, problem in
              [ "polygons in batches, with a source", fun () -> wavy 3 (voronoi 2 900) |> heating (formula "50*x")
                "elastic polygons in batches", fun () -> bent 2 (voronoi 2 900)
                "equal cubes in batches", fun () -> wavy 2 (cube 9)
                "elastic polyhedra", fun () -> bent 1 (voronoi 3 12)
                "an open cell with values on its side faces", fun () -> wavy 3 cracked
                "tensor cells", fun () -> { wavy 2 (square 3) with Space = Tensor }
                "finite elements", fun () -> { bent 2 (square 3) with Space = FiniteElement } ] do
              test $"many points at once give what one gives: {name}" {
                  let solution = solve (problem ())
                  let points, components = pointsIn solution.Problem.Mesh 3000, solution.Problem.Physics.Components
                  let samples, values = get (solution.AtPoints points), get (solution.ValuesAt points)

                  for i in [ 0..7..2999 ] @ [ 3000 .. points.Length - 1 ] do
                      let alone = numbersOf (get (solution.At points[i]))
                      below 1e-8 (values[i * components] - alone.Head) "the value"

                      for one, many in List.zip alone (numbersOf samples[i]) do
                          if not (Double.IsNaN one && Double.IsNaN many) then
                              below (1e-7 * (1.0 + abs one)) (many - one) $"at {points[i]}"
              }

          test "a cubic comes out exactly at many points, and at the vertices" {
              let u (p: Point) = p.X * p.X * p.X + p.X * p.Y

              for mesh in [ voronoi 2 900; cracked ] do
                  let solution = solve (dirichlet 3 (Field.Function u) mesh |> heating (formula "-6*x"))
                  let points = pointsIn mesh 5000

                  Array.iter2
                      (fun p value -> below 1e-9 (value - u p) "a value")
                      points
                      (get (solution.ValuesAt points))

                  Array.iter2 (fun p value -> below 1e-8 (value - u p) "a vertex") mesh.Points (solution.VertexValues())
          }

          test "very many points in one element have the values of single ones" {
              let strip =
                  diffusion 5 cracked |> holding (where "y != 0.5") (formula "exp(3*x) * y") |> heating (formula "x")

              let oneCell order = dirichlet order (formula "sin(9*x) * cos(7*y)") (square 1)

              for problem in [ strip; oneCell 6; { oneCell 4 with Space = Duffy None } ] do
                  let solution, points = solve problem, pointsIn problem.Mesh 20_000
                  let samples = get (solution.AtPoints points)

                  for i in 0..41 .. points.Length - 1 do
                      for one, many in List.zip (numbersOf (get (solution.At points[i]))) (numbersOf samples[i]) do
                          below (1e-10 * (1.0 + abs one)) (many - one) $"at {points[i]}"
          }

          test "each face of a crack has its own vertex values" {
              let u = "sqrt(hypot(x - 0.5, y - 0.5)) * sin(atan2(y - 0.5, x - 0.5) / 2)"
              let solution = solve (diffusion 6 cracked |> holding (where "y != 0.5") (formula u))
              let values = solution.VertexValues()

              let at (x: float) =
                  Array.zip cracked.Points values |> Array.filter (fun (p, _) -> p = Point(x, 0.5)) |> Array.map snd

              below 1e-6 (Array.exactlyOne (at 0.5)) "the tip"
              near 1e-5 (Array.max (at 0.375)) (sqrt 0.125) "the upper face"
              near 1e-5 (Array.min (at 0.375)) -(sqrt 0.125) "the lower face"
          }

          test "a point outside is refused by its place, or left out" {
              let solution, points = solve (wavy 2 (square 2)), [ Point(0.5, 0.5); Point(2.0, 0.5); Point(nan, 0.0) ]
              refusedAs (Code.OutsideBody, [ "(2, 0.5)" ]) (solution.ValuesAt points)

              Expect.equal
                  (solution.TryAtPoints points |> Array.map _.IsSome)
                  [| true; false; false |]
                  "which are found"

              Expect.isEmpty (get (solution.ValuesAt [])) "no points"
          }

          test "a thread lets go of the scratch that a large cell took" {
              let scratch = scratchOfOneLargeCell ()
              GC.Collect()
              Expect.isFalse scratch.IsAlive "the block is free"
          }

          test "probing keeps only the latest cells" {
              let solution = solve { wavy 3 (voronoi 2 1000) with FindSingularities = false }
              let prepared = probeEveryCell solution
              GC.Collect()
              below 100.0 (float (prepared |> Array.filter _.IsAlive).Length) "cells that are kept"
              Expect.isTrue (Array.last prepared).IsAlive "the last one is"
              GC.KeepAlive solution
          } ]
