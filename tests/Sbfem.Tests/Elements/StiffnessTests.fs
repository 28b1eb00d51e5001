module Sbfem.Tests.StiffnessTests

open System
open Expecto
open FsCheck.FSharp
open MathNet.Numerics.LinearAlgebra
open Sbfem.Core
open Sbfem.Generators

let private traceOf (element: LocalElement) field =
    DuffySpace.traceInterpolant element GaussLobatto (Field.valueAt field)

let private spectrum (k: Matrix<float>) =
    k.Evd(Symmetricity.Symmetric).EigenValues |> Seq.map _.Real |> Seq.sort |> Array.ofSeq

/// Round-off grows as the shortest edge shrinks.
let private precision (cell: Cell) = 1e-11 * cell.Stretch / (if cell.TinyEdge = 0.0 then 1.0 else 100.0 * cell.TinyEdge)

let private unitSquare order = get (LocalElement.Create(SElement.ofCell (square 1) 0, order))

[<Tests>]
let tests =
    testList
        "element"
        [ forAll "K is symmetric, with exactly the constants as its null space" 40 Cells.closed (fun cell ->
              let k = cell.Element.Stiffness
              let values = spectrum k
              Expect.isTrue (k.IsSymmetric()) "symmetric"
              below (1e-13 * Array.last values) (k.RowSums().InfinityNorm()) "K 1"
              above (1e-9 * Array.last values) values[1] "the second eigenvalue")
          forAll "K satisfies its Riccati equation" 40 Cells.any (fun cell ->
              let e = cell.Element

              let residual =
                  (e.Stiffness - e.E1) * e.E0.Solve(e.Stiffness - e.E1.Transpose()) - e.E2
                  + float (cell.Dimension - 2) * e.Stiffness

              below 1e-10 (residual.FrobeniusNorm() / e.E2.FrobeniusNorm()) "residual"
              above -1e-8 e.Exponents.Head.Real "the lowest exponent")
          forAll
              "K is unchanged by a rigid motion, a change of scale and renumbering"
              30
              (Cases.zip Cells.closed Harmonics.any)
              (fun (cell, turn) ->
                  let points, faces = cell.Faces

                  let move (p: Point) =
                      3.0
                      * Point(
                          cos turn.Turn * p.X - sin turn.Turn * p.Y + 1.0,
                          sin turn.Turn * p.X + cos turn.Turn * p.Y - 2.0,
                          p.Z
                      )

                  // Only facets are handed on: equally good ways to cut up a polygonal face need not be settled alike.
                  let facets =
                      [ for sector in cell.SElement.Sectors ->
                            sector.Corners |> List.map (fun p -> points.Length - 1 - List.findIndex ((=) p) points) ]

                  let moved = List.rev (List.map move points)

                  let other =
                      get (
                          if faces.Length = 1 then
                              SElement.polygon moved
                          else
                              SElement.polyhedron moved (List.rev facets)
                      )

                  // Where the centroid will not do, the deepest point of the kernel need not be unique.
                  if (other.Centre - move cell.SElement.Centre).Length < 1e-12 then
                      let first, second = cell.Element, get (LocalElement.Create(other, cell.Order))
                      let nodes = Array.ofList second.Nodes

                      let place =
                          first.Nodes
                          |> List.map (fun p ->
                              [| 0 .. nodes.Length - 1 |] |> Array.minBy (fun j -> (nodes[j] - move p).Length))
                          |> Array.ofList

                      let k, turned = pown 3.0 (cell.Dimension - 2) * first.Stiffness, second.Stiffness

                      below
                          (100.0 * precision cell)
                          (k.MapIndexed(fun i j value -> value - turned[place[i], place[j]]).FrobeniusNorm()
                           / k.FrobeniusNorm())
                          "difference"
                  else
                      below
                          1.0
                          ((other.Centre - move cell.SElement.Centre).Length / 3.0)
                          "both centres are deep inside")
          forAll
              "harmonic polynomials up to degree k are reproduced, at the centre too"
              40
              (Cases.zip Cells.flat Harmonics.any)
              (fun (cell, turn) ->
                  let element, u =
                      cell.Element, { turn with Kind = HarmonicKind.Polynomial cell.Order }.Field cell.Dimension

                  let phi = DuffyFunction.Extend(element, ScaledBoundary, traceOf element u)

                  for sector, xi in
                      List.allPairs (List.truncate 3 (List.rev cell.SElement.Sectors)) [ 0.0; 0.01; 0.6; 1.0 ] do
                      let p = sector.Map(xi, Point(0.3, 0.2 * float (cell.Dimension - 2)))
                      below (100.0 * precision cell) (phi.ValueAt p - Field.valueAt u p) "value"
                      below (1e4 * precision cell) (phi.GradientAt p - gradientOf u p).Length "gradient")
          forAll "K and the mass matrix give the integrals that quadrature gives" 15 Cells.any (fun cell ->
              let element = cell.Element
              let trace = Vector<float>.Build.Dense(element.Size, fun i -> sin (float (i * i + 1)))
              let phi = DuffyFunction.Extend(element, ScaledBoundary, trace)
              near 1e-6 (trace * (element.Stiffness * trace)) (phi.Inner phi) "energy"
              near 1e-6 (trace * (element.Mass * trace)) (phi.InnerL2 phi) "mass")
          forAll
              "in elasticity exactly the rigid motions cost nothing"
              15
              (Cells.from [ CellShape.Polygon; CellShape.Prism; CellShape.Twisted ] [ 0.0 ] [ None ])
              (fun cell ->
                  let d = cell.Dimension

                  let element =
                      get (
                          LocalElement.Create(
                              cell.SElement,
                              min cell.Order 2,
                              MaterialLaw.Elastic((if d = 2 then PlaneStress else Elasticity), 5.0, 0.3)
                          )
                      )

                  let k, nodes = element.Stiffness, Array.ofList element.Nodes

                  let values, rigid =
                      spectrum k,
                      Vector<float>
                          .Build.Dense(
                              element.Size,
                              fun i ->
                                  (Point(1.0, 2.0, 3.0) + Point(float (d - 2), 0.0, 2.0).Cross nodes[i / d])[i % d]
                          )

                  below (1e-12 * Array.last values) ((k * rigid).InfinityNorm()) "a rigid motion"

                  Expect.equal
                      (values |> Array.filter (fun value -> value < 1e-10 * Array.last values)).Length
                      (3 * d - 3)
                      "null modes")
          test "the linear square is the bilinear finite element" {
              Expect.equal (unitSquare 1).Size 4 "nodes"

              Seq.iter2
                  (fun found exact -> below 1e-14 (found - exact) "eigenvalue")
                  (spectrum (unitSquare 1).Stiffness)
                  [ 0.0; 2.0 / 3.0; 1.0; 1.0 ]
          }
          test "the highest orders keep their digits" {
              for shape, order, d in
                  [ SElement.ofCell (square 1) 0, 12, 2
                    get (
                        SElement.polyhedron
                            [ Point.Zero; Point.Axis 0; Point.Axis 1; Point.Axis 2 ]
                            [ [ 0; 1; 2 ]; [ 0; 1; 3 ]; [ 1; 2; 3 ]; [ 0; 2; 3 ] ]
                    ),
                    8,
                    3 ] do
                  let element, u =
                      get (LocalElement.Create(shape, order)),
                      { Kind = HarmonicKind.Polynomial order; Turn = 0.4; Tilt = 0.9 }.Field d

                  let p = Point(0.1, 0.2, 0.3 * float (d - 2))

                  below
                      1e-10
                      (DuffyFunction.Extend(element, ScaledBoundary, traceOf element u).ValueAt p - Field.valueAt u p)
                      $"order {order}"
          }
          test "the sectors' Duffy maps fill a warped cell" {
              let points =
                  [ for z in [ 0.0; 1.0 ] do
                        for x, y in [ 0.0, 0.0; 1.0, 0.0; 1.0, 1.0; 0.0, 1.0 ] -> Point(x, y, z + 0.4 * x * y * z) ]

              let shape, rule = SElement.ofCell (get (Mesh.ofSolids points [ [ 0..7 ] ])) 0, Gauss.legendre 3
              let places, weights = Facet.quadrature 4 rule

              near
                  1e-13
                  (shape.Sectors
                   |> List.sumBy (fun sector ->
                       Array.sum (Array.map2 (fun eta w -> w * sector.Jacobian(1.0, eta) / 3.0) places weights)))
                  1.1
                  "volume"
          }
          test "an L is centred in its kernel, and a U is refused" {
              let polygon corners = SElement.polygon [ for x, y in corners -> Point(x, y) ]
              let centre = (get (polygon [ 0.0, 0.0; 9.0, 0.0; 9.0, 1.0; 1.0, 1.0; 1.0, 9.0; 0.0, 9.0 ])).Centre
              below 0.3 (centre - Point(0.5, 0.5)).Length "centre"

              refused
                  Code.NotStarShaped
                  (polygon [ 0.0, 0.0; 3.0, 0.0; 3.0, 3.0; 2.0, 3.0; 2.0, 1.0; 1.0, 1.0; 1.0, 3.0; 0.0, 3.0 ])

              refused
                  Code.InvalidCell
                  (polygon [ for i in 0..4 -> cos (0.8 * Math.PI * float i), sin (0.8 * Math.PI * float i) ])
          }
          test "an open cell has the exponents of its wedge" {
              let mesh =
                  get (
                      Mesh.grid [ -1.0; -1.0 ] [ 1.0; 1.0 ] [ 2; 2 ]
                      |> Result.bind (Mesh.remove (where "x > 0 and y < 0"))
                  )

              for sides, exponent in
                  [ (fun _ -> Held), 2.0 / 3.0; (fun (p: Point) -> if p.Y = 0.0 then Held else Free), 1.0 / 3.0 ] do
                  near
                      1e-9
                      (get (LocalElement.Create(get (SElement.openAt Point.Zero sides mesh), 7))).Exponents.Head.Real
                      exponent
                      "π / ω, or half of it"
          }
          test "the exterior of a cube has the cube's capacitance" {
              // 0.6606785 (Read, J. Comput. Phys. 133); conforming traces can only give more.
              let capacity =
                  (get (LocalElement.Create(SElement.exterior (get (SElement.split 2 (SElement.ofCell (cube 1) 0))), 4)))
                      .Stiffness.RowSums()
                      .Sum()
                  / (4.0 * Math.PI)

              above 0.6606785 capacity "an upper bound"
              near 4e-3 capacity 0.6606785 "capacitance"
          } ]
