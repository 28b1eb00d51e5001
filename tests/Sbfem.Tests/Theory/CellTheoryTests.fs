/// The paper's statements on one S-element. Inner products are by quadrature in physical space, and each claim has a
/// control that the same measure must catch.
module Sbfem.Tests.CellTheoryTests

open System.Numerics
open Expecto
open FsCheck.FSharp
open MathNet.Numerics.LinearAlgebra
open Sbfem.Core
open Sbfem.Generators

let private randomTrace (element: LocalElement) seed =
    let random = System.Random seed
    Vector<float>.Build.Dense(element.Size, fun _ -> random.NextDouble() - 0.5)

let private extension space (element: LocalElement) seed =
    DuffyFunction.Extend(element, space, randomTrace element seed)

let private cosine (f: DuffyFunction) (g: DuffyFunction) = abs (f.Inner g) / (f.Norm * g.Norm)

/// A random function that vanishes on the boundary, with a polynomial part and a fractional power.
let private bubble (element: LocalElement) seed =
    let trace = randomTrace element (seed + 1)

    DuffyFunction.Create(element, Radial.Polynomial [ 0.0; 1.0; 2.0; -3.0 ], randomTrace element (seed + 2))
    + DuffyFunction.Create(element, Radial.Power 1.5, trace)
    - DuffyFunction.Create(element, Radial.Power 4.2, trace)

let private lowestEigenvalue (m: Matrix<float>) = m.Evd(Symmetricity.Symmetric).EigenValues |> Seq.map _.Real |> Seq.min

/// What must hold for S_k, however it is computed.
let private ofSbfemSpace (route: Routes.Route) =
    let cases = Arb.zip (route.Cells, Arb.fromGen (Gen.choose (1, 1000)))

    [ forAll "Proposition 3.1 as printed: S_k is orthogonal to the functions of ξ alone" 20 cases (fun (cell, seed) ->
          let element = { cell with Sides = cell.Sides |> Option.map (fun _ -> Free, Free) }.Element
          let ones = Vector<float>.Build.Dense(element.Size, 1.0)

          let psi =
              DuffyFunction.Create(element, Radial.Polynomial [ 0.5; -1.0; 0.3; 2.0 ], ones)
              + DuffyFunction.Create(element, Radial.Power 1.7, ones)

          Expect.isTrue (DuffySpace.contains DuffySpace.RadialOnly psi) "ψ is in D_0"
          below 1e-7 (cosine (route.Extend element (randomTrace element seed)) psi) "cosine"

          above
              1e-3
              (cosine (DuffyFunction.Create(element, Radial.Power 2.0, ones + randomTrace element seed)) psi)
              "control: a function outside S_k")
      forAll
          "Proposition 3.1, stronger: S_k is orthogonal to all that vanish on the boundary"
          25
          cases
          (fun (cell, seed) ->
              let element = cell.Element
              let phi, psi = route.Extend element (randomTrace element seed), bubble element seed
              Expect.isTrue (DuffySpace.contains DuffySpace.Vanishing psi) "ψ vanishes"
              below 1e-7 (cosine phi psi) "cosine"
              let other = psi + DuffyFunction.Create(element, Radial.Power 2.0, phi.Trace)
              above 1e-3 (cosine phi other) "control: a ψ that does not vanish"
              near 1e-6 (phi.Inner other) (phi.Trace * (route.Stiffness element * phi.Trace)) "that product is ψᵀ K φ")
      forAll
          "D_k is the orthogonal sum of S_k and the vanishing functions, but not of S_k and D_0"
          12
          cases
          (fun (cell, seed) ->
              let element = cell.Element

              let v = DuffyFunction.Create(element, Radial.Power 1.2, randomTrace element seed) + bubble element seed

              let phi = route.Extend element v.Trace

              // S_k is defined by orthogonality to what vanishes on the boundary.
              for other in [ seed + 10; seed + 20 ] do
                  below 1e-7 (cosine phi (bubble element other)) "the first part is in S_k"

              above 1e-3 (cosine v (v - phi)) "control: v is not"
              Expect.isTrue (DuffySpace.contains DuffySpace.Vanishing (v - phi)) "the second part vanishes"

              near 1e-7 (phi.Inner phi + (v - phi).Inner(v - phi)) (v.Inner v) "Pythagoras"
              Expect.isFalse (DuffySpace.contains DuffySpace.ScaledBoundary v) "control: v is not in S_k"

              if element.Size > 1 then
                  Expect.isFalse
                      (DuffySpace.contains DuffySpace.RadialOnly (v - phi))
                      "the printed decomposition fails")
      forAll "K_sbfem ≤ K_duffy ≤ K_fe" 25 route.Cells (fun cell ->
          let element = cell.Element

          let sbfem, duffy, fe =
              route.Stiffness element, element.StiffnessOf(Duffy None), element.StiffnessOf FiniteElement

          above (-1e-10 * fe.L2Norm()) (lowestEigenvalue (duffy - sbfem)) "K_duffy - K_sbfem"
          above (-1e-10 * fe.L2Norm()) (lowestEigenvalue (fe - duffy)) "K_fe - K_duffy"

          if cell.Order > 1 then
              above (1e-6 * fe.L2Norm()) -(lowestEigenvalue (sbfem - fe)) "control: the reverse order") ]

[<Tests>]
let tests =
    testList
        "theory on a cell"
        [ for route in Routes.all do
              testList route.Name (ofSbfemSpace route)
          forAll "Proposition 3.1 holds for a mode, and not with a perturbed exponent" 20 Cells.any (fun cell ->
              let element = cell.Element
              let index = element.Exponents |> List.findIndex (fun exponent -> exponent.Real > 1e-6)

              let mode shift =
                  DuffyFunction.OfMode(
                      element,
                      element.Exponents[index] + Complex(shift, 0.0),
                      element.Modes.Column index
                  )

              let psi = DuffyFunction.Create(element, Radial.Polynomial [ 0.0; 1.0; -1.0 ], (mode 0.0).Trace)
              below 1e-7 (cosine (mode 0.0) psi) "cosine"
              above 1e-4 (cosine (mode 0.1) psi) "control: a perturbed exponent")
          forAll
              "Proposition 4.1: polynomials lie in the finite elements, and those in D_kk"
              15
              (Arb.zip (
                  Cells.from [ CellShape.Polygon; CellShape.Prism; CellShape.Bipyramid ] [ 0.0 ] [ None ],
                  Harmonics.any
              ))
              (fun (cell, turn) ->
                  let element, k = cell.Element, cell.Order
                  let along (p: Point) = Point(cos turn.Turn, sin turn.Turn, turn.Tilt).Dot(p - element.Shape.Centre)

                  // A polynomial that is homogeneous of degree j about the centre is ξ^j times its trace.
                  let monomial j =
                      DuffyFunction.Create(
                          element,
                          Radial.Power(float j),
                          DuffySpace.traceInterpolant element GaussLobatto (fun p -> pown (along p) j)
                      )

                  let p, inside =
                      List.reduce (+) (List.map monomial [ 0..k ]),
                      cell.SElement.Sectors.Head.Map(0.6, Point(0.3, 0.1 * float (cell.Dimension - 2)))

                  below 1e-10 (p.ValueAt inside - List.sumBy (pown (along inside)) [ 0..k ]) "it is the polynomial"
                  Expect.isTrue (DuffySpace.contains DuffySpace.FiniteElement p) "P_k in the finite elements"

                  Expect.isTrue
                      (DuffySpace.contains DuffySpace.FiniteElement (extension FiniteElement element 1))
                      "the solver's space is that one"

                  Expect.isTrue
                      (DuffySpace.contains (DuffySpace.Polynomial k) (extension FiniteElement element 1))
                      "the finite elements in D_kk"

                  Expect.isFalse
                      (DuffySpace.contains (DuffySpace.Polynomial k) (monomial (k + 1)))
                      "control: degree k + 1"

                  if k > 1 then
                      Expect.isFalse
                          (DuffySpace.contains
                              DuffySpace.FiniteElement
                              (DuffyFunction.Create(element, Radial.Power 1.0, randomTrace element 1)))
                          "control: D_kk is larger")
          forAll
              "the SBFEM interpolant is a projection, and the nearest to u of all Duffy functions with its trace"
              15
              (Cases.zip Cells.flat Harmonics.any)
              (fun (cell, harmonic) ->
                  let element, u = { cell with TinyEdge = 0.0 }.Element, harmonic.Field cell.Dimension
                  let interpolant space f = DuffySpace.interpolant element space EquallySpaced f
                  let phi, psi = interpolant ScaledBoundary (Field.valueAt u), bubble element 3
                  below (1e-7 * phi.Norm) (interpolant ScaledBoundary phi.ValueAt - phi).Norm "Π Π u - Π u"

                  below
                      (1e-7 * phi.Norm)
                      (interpolant ScaledBoundary (interpolant FiniteElement (Field.valueAt u)).ValueAt - phi).Norm
                      "Π F u - Π u"

                  below (1e-6 * phi.Norm * psi.Norm) (psi.InnerWith(gradientOf u) - psi.Inner phi) "⟨u - Π u, ψ⟩"

                  let hill =
                      DuffyFunction.Create(
                          element,
                          Radial.Polynomial [ 1.0; -1.0 ],
                          Vector<float>.Build.Dense(element.Size, 1.0)
                      )

                  above 1e-3 (abs (hill.InnerWith(fun p -> 2.0 * p))) "control: |x|² is not harmonic")
          forAll
              "K_duffy tends to K_sbfem as the radial degree grows"
              10
              (Cells.from [ CellShape.Polygon; CellShape.Bipyramid ] [ 0.0 ] [ None ])
              (fun given ->
                  let element = { given with Order = 2; Stretch = 1.0 }.Element

                  let gaps =
                      [ for m in [ 2; 6; 20 ] ->
                            (element.StiffnessOf(Duffy(Some m)) - element.Stiffness).L2Norm()
                            / element.Stiffness.L2Norm() ]

                  above 1e-4 gaps[0] "control: m = k is not there yet"
                  below (0.5 * gaps[0]) gaps[1] "m = 6"
                  below 1e-5 gaps[2] "m = 20") ]
