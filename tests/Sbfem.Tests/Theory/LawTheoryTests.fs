/// The paper's statements for anisotropic and elastic laws, on curved cells, and on meshes with mixed orders.
module Sbfem.Tests.LawTheoryTests

open Expecto
open FsCheck
open FsCheck.FSharp
open MathNet.Numerics.LinearAlgebra
open Sbfem.Core
open Sbfem.Generators

let private random (size: int) (seed: int) =
    let source = System.Random seed
    Vector<float>.Build.Dense(size, fun _ -> source.NextDouble() - 0.5)

let private cosine (f: DuffyFunction) (g: DuffyFunction) = abs (f.Inner g) / (f.Norm * g.Norm)
let private small (cell: Cell) = if cell.Dimension = 3 then { cell with Order = min 2 cell.Order } else cell

let private proposition (cell: Cell, law: Law) =
    let element = (small cell).ElementOf law
    let trace = random element.Size
    let phi = DuffyFunction.Extend(element, ScaledBoundary, trace 1)

    let psi =
        DuffyFunction.Create(element, Radial.Polynomial [ 0.0; 1.0; 2.0; -3.0 ], trace 2)
        + DuffyFunction.Create(element, Radial.Power 1.5, trace 1)
        - DuffyFunction.Create(element, Radial.Power 4.2, trace 1)

    below 1e-6 (cosine phi psi) "cosine"
    near 1e-6 (phi.Inner phi) (phi.Trace * (element.Stiffness * phi.Trace)) "the energy is that of K"

    let other =
        { law with
            Kind = (if law.Physics 2 = Diffusion then LawKind.Conducting else LawKind.Fibrous)
            Ratio = law.Ratio + 50.0
            Turn = law.Turn + 1.0 }

    let foreign = DuffyFunction.Extend((small cell).ElementOf other, ScaledBoundary, trace 1)
    let moved = DuffyFunction.OfField(element, foreign.Field)

    if cell.Order > 1 then
        above 1e-3 (cosine moved (moved - phi)) "control: the SBFEM function of another law"

let private cases meshes = Cases.zip meshes Laws.any

/// |u - u_h|², |u_h - v|² and |u - v|² for the Galerkin solution u_h, and for the finite element interpolant v of u.
let private distances (case: MeshCase) (law: Law) (u: Field list) =
    let given =
        if u.Length = 1 then
            BoundaryCondition.Value u.Head
        else
            BoundaryCondition.Displacement(List.map Some u)

    let problem =
        { law.Problem case.Mesh with
            Order = if case.Kind.IsHoled then max 2 case.Order else case.Order
            Prescription = Interpolated GaussLobatto
            FindSingularities = false }
        |> Problem.withBoundary Selection.all given

    let galerkin, v = solve problem, get (Solver.interpolate GaussLobatto u { problem with Space = FiniteElement })
    (errorOf galerkin u).Energy ** 2.0, (get (galerkin.Errors v)).Energy ** 2.0, (errorOf v u).Energy ** 2.0

let private theorem (case: MeshCase, law: Law) =
    let u = law.Solution(case.Dimension, 0.01 * float case.Seed)
    let own, between, other = distances case law u
    near 3e-3 (own + between) other "the equality"
    below (1.001 * other) own "the bound"

    let own, between, other =
        distances { case with Order = max 2 case.Order } law (u |> List.map (fun _ -> formula "x^2 + y^2"))

    above (0.05 * other) (abs (own + between - other)) "control: a u that needs a source"

/// ∫ f : D g over all elements. Each of the two gives the gradients of all components at a point of an element.
let private inner
    (law: LinearLaw)
    (samples: BasisSamples list)
    (f: BasisSamples -> int -> int -> Point)
    (g: BasisSamples -> int -> int -> Point)
    =
    samples
    |> List.sumBy (fun own ->
        own.Points
        |> Seq.mapi (fun q at ->
            let a, b = f own q, g own q in
            at.Weight * List.sumBy (fun c -> (a c).Dot(law.Flux(c, b))) [ 0 .. law.Components - 1 ])
        |> Seq.sum)

let private mixed (given: MeshCase) (recipe: Law) =
    let case =
        { given with
            Cells = 2
            Order = (if given.Dimension = 3 then 1 else min 3 (max given.Order (if given.Kind.IsHoled then 2 else 1))) }

    let law = get (recipe.Material(case.Dimension).Linear case.Dimension)
    let basis = get (Basis.Create(case.Mesh, case.MixedOrder, fun _ -> law))
    law, basis, List.init basis.ElementCount basis.InElement

let private slopes (values: Vector<float>) (samples: BasisSamples) (q: int) = samples.Sum(values.At, q).Gradient

/// The gradient of (1 - ξ) times a function: a Duffy function that vanishes on all facets.
let private vanishing (values: Vector<float>) (samples: BasisSamples) (q: int) =
    let own, at = samples.Sum(values.At, q), samples.Points[q]
    fun c -> (1.0 - at.Xi) * own.Gradient c - own.Value c * at.XiGradient

let private mixedMeshes =
    Meshes.from [ MeshKind.Grid; MeshKind.Voronoi; MeshKind.Holed ] [ 2 ]
    |> fun plane ->
        Arb.fromGenShrink (
            Gen.frequency [ 3, plane.Generator; 1, (Meshes.from [ MeshKind.Grid ] [ 3 ]).Generator ],
            plane.Shrinker
        )

[<Tests>]
let tests =
    testList
        "theory for other laws"
        [ forAll "Proposition 3.1 for any law" 20 (Cases.zip Cells.any Laws.any) proposition
          forAll
              "Proposition 3.1 on curved cells"
              16
              (Cases.zip Cells.curved (Laws.from [ LawKind.Laplace; LawKind.Conducting; LawKind.Fibrous ]))
              proposition
          forAll "Theorem 5.1 for any law" 10 (cases Meshes.any) theorem
          forAll "Theorem 5.1 on curved cells" 5 (cases Meshes.curved) theorem
          forAll "Proposition 3.1 with mixed orders" 6 (cases mixedMeshes) (fun (case, recipe) ->
              let law, basis, samples = mixed case recipe
              let phi, psi = slopes (random basis.Size 1), vanishing (random basis.Size 2)
              let cosine f g = abs (inner law samples f g) / sqrt (inner law samples f f * inner law samples g g)
              below 1e-5 (cosine phi psi) "cosine"

              above
                  1e-2
                  (cosine (fun own q c -> phi own q c + psi own q c) psi)
                  "control: a function outside the space")
          forAll "Theorem 5.1 with mixed orders" 6 (cases mixedMeshes) (fun (case, recipe) ->
              let law, basis, samples = mixed case recipe

              // v is the interpolant of u plus a Duffy function that vanishes on the facets.
              let defect (u: Field list) =
                  let held =
                      u |> List.indexed |> List.collect (fun (c, part) -> basis.Prescribe(Selection.all, c, part))

                  let galerkin =
                      slopes (
                          get (basis.Constrain(basis.Stiffness, Vector<float>.Build.Dense basis.Size, held).Solve())
                      )

                  let interpolant =
                      Vector<float>
                          .Build.Dense(basis.Size, fun i -> Field.valueAt u[i % u.Length] basis.Nodes[i / u.Length])

                  let exact (own: BasisSamples) q c = gradientOf u[c] own.Points[q].At

                  let distance f g =
                      let less own q = let a, b = f own q, g own q in (fun c -> a c - b c) in
                      inner law samples less less

                  let own, hill = distance exact galerkin, vanishing (Vector<float>.Build.Dense(basis.Size, 1.0))
                  let size = sqrt (own / inner law samples hill hill)
                  let v own q = let a, b = slopes interpolant own q, hill own q in fun c -> a c + size * b c
                  abs ((own + distance galerkin v) / distance exact v - 1.0)

              let u = recipe.Solution(case.Dimension, 0.01 * float case.Seed)
              below 1e-3 (defect u) "the equality"
              above 0.02 (defect (u |> List.map (fun _ -> formula "x^2 + y^2"))) "control: a u that needs a source")
          test "a false claim about curved, fibrous cells shrinks to one that can be read" {
              let claim (cell: Cell, law: Law) = cell.Shape.IsPolygon || law.Physics 2 = Diffusion
              let config = Config.QuickThrowOnFailure.WithReplay(Some { Rnd = Rnd 7UL; Size = None })

              let report =
                  try
                      Check.One(config, Prop.forAll (Cases.zip Cells.curved (Laws.from [ LawKind.Fibrous ])) claim)
                      ""
                  with failure ->
                      failure.Message

              for part in
                  [ "Shape = CurvedPolygon"; "Radii = [1.0; 1.0; 1.0]"; "Order = 1"; "Kind = Elastic"; "Turn = 0.0" ] do
                  Expect.stringContains report[report.IndexOf "Shrunk" ..] part "the counterexample"
          } ]
