/// Problems on [-1, 1]^d that are made from their solutions, and their generator.
module Sbfem.Tests.KnownProblems

open System
open FsCheck
open FsCheck.FSharp
open Sbfem.Core
open Sbfem.Tests.Symbols

type Kind =
    | Wave
    /// Even or odd about both axes, so that every second order may gain nothing.
    | Symmetric
    | Peak
    | Front
    | Layer
    /// A re-entrant corner, or in 3D an edge.
    | Notch
    | Crack
    /// The prescribed value is like r^α about a point on one side.
    | Kink
    /// The field about a hole in an unbounded plane.
    | Dipole

type Cells =
    | Grid
    | Triangles
    | Voronoi
    | Shapes
    | ShapesWithHole

type Case =
    {
        Kind: Kind
        Cells: Cells
        Dimension: int
        Elastic: bool
        /// Cells along each axis.
        Count: int
        Order: int
        /// The accuracy is 10^-Digits.
        Digits: float
        /// Whether one side is loaded and, in diffusion, another cooled.
        Natural: bool
        /// Whether the material is graded and, in elasticity, heated.
        Varying: bool
        Seed: int
    }

    member case.Accuracy = 10.0 ** -case.Digits

type Known =
    {
        Problem: Problem
        Solution: Symbol list
        /// For each component: conductivity × gradient, or a row of the stress.
        Flux: Symbol list list
        /// The first intensity, or K1 and K2, at the origin.
        Strengths: float list
    }

let private x, y, z = Axis 0, Axis 1, Axis 2
let private radius = Power(x * x + y * y, 0.5)

/// Lamé's constants are 1 and this, so Poisson's ratio is 0.3, and Kolosov's κ is 1.8.
let private lambda = 1.5

let private meshOf (case: Case) =
    let low, high = List.replicate case.Dimension -1.0, List.replicate case.Dimension 1.0
    let box = Shape.box (Point(-1.0, -1.0)) (Point(1.0, 1.0))
    let n = if case.Kind = Notch || case.Kind = Crack then 2 * ((case.Count + 1) / 2) else case.Count
    let grid = get (Mesh.grid low high (List.replicate case.Dimension n))

    let triangles () =
        let vertex i j = i + (n + 1) * j

        Mesh.ofPolygons
            [ for j in 0..n do
                  for i in 0..n -> Point(2.0 * float i / float n - 1.0, 2.0 * float j / float n - 1.0) ]
            [ for j in 0 .. n - 1 do
                  for i in 0 .. n - 1 do
                      [ vertex i j; vertex (i + 1) j; vertex (i + 1) (j + 1) ]
                      [ vertex i j; vertex (i + 1) (j + 1); vertex i (j + 1) ] ]

    match case.Kind, case.Cells with
    | Dipole, _ -> Mesh.ofShapes [ box; Shape.circle Point.Zero 0.4 |> Shape.asHole ]
    | _, (Shapes | ShapesWithHole) ->
        Mesh.ofShapes
            [ box
              if case.Kind = Notch then Shape.box (Point(-2.0, -2.0)) Point.Zero |> Shape.asHole
              if case.Kind = Crack then
                  Shape.crack [ Waypoint.Corner(Point(-2.0, 0.0)); Waypoint.Corner Point.Zero ]
              if case.Cells = ShapesWithHole then
                  Shape.ellipse (Point(0.45, 0.5)) 0.3 0.15 (float case.Seed) |> Shape.asHole ]
    | (Notch | Crack), _ ->
        (if case.Cells = Triangles then get (triangles ()) else grid)
        |> (if case.Kind = Notch then
                Mesh.remove (where "x < 0 and y < 0")
            else
                Mesh.cutAlong (where "y == 0 and x < 0"))
    | _, Grid -> Ok grid
    | _, Triangles -> triangles ()
    | _, Voronoi -> Mesh.voronoi low high (pown n case.Dimension) case.Seed
    |> get

/// Williams's displacements about a crack along the negative x axis.
let private williams (k1: float) (k2: float) =
    let half, size = 0.5 * Angle(y, x), 0.5 / sqrt (2.0 * Math.PI) * Power(x * x + y * y, 0.25)
    let cosine = Cos(Angle(y, x))

    [ size * (k1 * Cos half * (Number 1.8 - cosine) + k2 * Sin half * (cosine + 3.8))
      size * (k1 * Sin half * (Number 1.8 - cosine) - k2 * Cos half * (cosine + -0.2)) ]

/// The solution by components, and its strengths.
let private solutionOf (case: Case) (components: int) =
    let random, axes = Random case.Seed, List.take case.Dimension [ x; y; z ]
    let between (low: float) (high: float) = low + (high - low) * random.NextDouble()

    let scaled (low: float) (high: float) =
        exp (between (log low) (log (if case.Dimension = 2 then high else 2.0 * low)))

    let plane (most: float) = axes |> List.sumBy (fun axis -> between -most most * axis)
    let wave () = Sin(plane (scaled 1.0 9.0) + between 0.0 3.0) * Exp(plane 1.0)

    let squared (centre: float list) =
        List.map2 (fun (axis: Symbol) c -> (axis + -c) * (axis + -c)) axes centre |> List.sum

    let each (make: unit -> Symbol) = List.init components (fun _ -> make ()), []
    let strength, other, smooth = between 0.5 2.0, between -1.0 1.0, float (random.Next 2)

    match case.Kind with
    | Wave -> each wave
    | Symmetric ->
        let k = 0.5 * Math.PI * float (random.Next(1, if case.Dimension = 2 then 5 else 3))

        each (fun () ->
            axes
            |> List.map (fun axis -> if random.Next 3 = 0 then Sin(k * axis) else Cos(k * axis))
            |> List.reduce (*))
    | Peak ->
        let peak = Exp(-(scaled 5.0 2e4) * squared [ for _ in axes -> between -0.9 0.2 ])
        each (fun () -> between 0.5 1.0 * peak + 0.1 * smooth * wave ())
    | Front ->
        let front = Atan(scaled 2.0 30.0 * (Power(squared [ for _ in axes -> between -1.6 -1.1 ], 0.5) + -1.7))
        each (fun () -> between 0.5 1.0 * front)
    | Layer ->
        let layer = Exp(-(scaled 3.0 80.0) * (x + 1.0))
        each (fun () -> layer * Cos(between 0.0 2.0 * y) + between -1.0 1.0 * x)
    | Notch ->
        let corner = strength * Power(x * x + y * y, 1.0 / 3.0) * Cos(2.0 / 3.0 * Angle(y - x, x + y))

        if case.Dimension = 2 then
            [ corner + smooth * wave () ], [ strength ]
        else
            [ corner * (other * z + 1.0) ], []
    | Crack when case.Elastic ->
        [ for u in williams strength other -> u + smooth * y * y * wave () ], [ strength; other ]
    | Crack -> [ strength * Power(radius, 0.5) * Sin(0.5 * Angle(y, x)) + smooth * y * y * wave () ], [ strength ]
    | Kink ->
        let alpha, at = between 0.6 1.6, between -0.8 0.8
        [ Power(squared [ -1.0; at ], 0.5 * alpha) * Cos(alpha * Angle(y + -at, x + 1.0) + other) ], []
    | Dipole -> [ (strength * x + other * y) * Power(x * x + y * y, -1.0) ], []

let build (case: Case) : Known =
    let d, axes = case.Dimension, [ 0 .. case.Dimension - 1 ]
    let u, strengths = solutionOf case (if case.Elastic then d else 1)
    let dilation = if case.Elastic then axes |> List.sumBy (fun i -> slope i u[i]) else Number 0.0

    let grade = if case.Varying then 0.5 * Sin(x + 0.5 * y) + 1.0 else Number 1.0
    let heat = if case.Varying then Cos(x + -0.3) * y else Number 0.0

    let flux =
        u
        |> List.mapi (fun i own ->
            [ for j in axes ->
                  if case.Elastic then
                      grade
                      * (slope j own
                         + slope i u[j]
                         + (if i = j then lambda * dilation - (3.0 * lambda + 2.0) * heat else Number 0.0))
                  else
                      2.0 * grade * slope j own ])

    let sources = flux |> List.map (fun row -> -1.0 * List.sum (List.mapi slope row))
    // The terms of a singular solution cancel only to round-off, so what is left of them is left out.
    let isFree =
        sources
        |> List.forall (fun source -> abs (value (Point(0.31, 0.47, 0.2)) source) < 1e-11 && case.Kind >= Notch)

    let sized (modulus: float) = if case.Varying then field (modulus * grade) else number modulus
    let load (axis: int) = flux |> List.map (fun row -> field row[axis])

    let material =
        if case.Elastic then
            { Material.on Selection.all with
                Young = Some(sized 2.6)
                Poisson = Some(number 0.3)
                BodyForce = if isFree then None else Some(List.map field sources) }
        else
            { Material.on Selection.all with
                Conductivity = Some(Isotropic(sized 2.0))
                Source = if isFree then None else Some(field sources.Head) }

    let held =
        if case.Elastic then
            BoundaryCondition.Displacement(List.map (field >> Some) u)
        else
            BoundaryCondition.Value(field u.Head)

    let conditions =
        [ (if case.Kind = Crack then where "y != 0" else Selection.all), held
          if case.Kind = Dipole then
              where "hypot(x, y) > 0.9", BoundaryCondition.Unbounded
          elif case.Natural && case.Elastic then
              where "y == 1", BoundaryCondition.Traction(load 1)
          elif case.Natural then
              where "y == 1", BoundaryCondition.Flux (load 1).Head
              where "y == -1", BoundaryCondition.Convection(number 4.0, field (u.Head - 0.25 * flux.Head[1]))
          if case.Kind <> Dipole then where "x == 1", held ]

    let physics =
        if not case.Elastic then Diffusion
        elif d = 2 then PlaneStrain
        else Elasticity

    { Problem =
        conditions
        |> List.fold
            (fun problem (facets, condition) -> Problem.withBoundary facets condition problem)
            (Problem.create physics (meshOf case)
             |> Problem.withOrder case.Order
             |> Problem.withMaterial material
             |> (if case.Varying then Properties.graded Selection.all true else id)
             |> (if case.Varying && case.Elastic then
                     Properties.expansion Selection.all [ number 1.0 ]
                     >> Properties.temperature Selection.all (field heat)
                 else
                     id))
      Solution = u
      Flux = flux
      Strengths = strengths }

let private cases (dimensions: int list) =
    gen {
        let! dimension = Gen.elements dimensions
        let isPlane = dimension = 2
        let common = [ Wave; Symmetric; Peak; Layer; Notch ]

        let! kind =
            Gen.elements (if isPlane then common @ [ Symmetric; Peak; Front; Crack; Crack; Kink; Dipole ] else common)

        let! cells =
            Gen.elements (
                if isPlane then
                    [ Grid; Grid; Triangles; Voronoi; Shapes; ShapesWithHole ]
                else
                    [ Grid; Grid; Voronoi ]
            )

        let! elastic, natural = Gen.two (Gen.elements [ false; true ])
        let! count = Gen.choose (1, if isPlane then 6 else 2)
        let! order = Gen.choose (1, if isPlane then 4 else 2)
        let! tenths = Gen.choose (if isPlane then 15, (if kind = Front then 45 else 70) else 12, 22)
        let! seed = Gen.choose (1, 1_000_000)
        let! varying = Gen.elements [ false; false; false; true ]

        return
            { Kind = kind
              Cells = cells
              Dimension = dimension
              Elastic = elastic && not (List.contains kind [ Notch; Kink; Dipole ])
              Count = count
              Order = order
              Digits = float tenths / 10.0
              Natural = natural
              Varying = varying && kind < Notch
              Seed = seed }
    }

let private shrink (case: Case) =
    [ { case with Elastic = false }
      { case with Natural = false }
      { case with Varying = false }
      { case with Cells = Grid }
      { case with Count = max 1 (case.Count / 2) }
      { case with Digits = min case.Digits (max 2.0 (floor (case.Digits - 0.5))) } ]
    |> Seq.filter ((<>) case)

let plane = Arb.fromGenShrink (cases [ 2 ], shrink)

/// The case with this number. One in ten is in 3D.
let numbered (number: int) =
    Gen.sampleWithSeed (Rnd(uint64 number)) 50 1 (cases (3 :: List.replicate 9 2)) |> Array.head
