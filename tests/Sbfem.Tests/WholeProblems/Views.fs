/// A recipe's problem in other units, places and numberings, and its results brought back to compare.
module Sbfem.Tests.Views

open System
open Sbfem.Core
open Sbfem.Core.Meshes
open Sbfem.Core.Solving
open Sbfem.Tests.Recipes
open Sbfem.Tests.Bodies

type View =
    {
        Length: float
        Modulus: float
        Angle: float
        Shift: Point
        /// -1 mirrors x.
        Hand: float
        /// A seed by which points and cells are renumbered.
        Shuffle: int option
    }

    static member Plain = { Length = 1.0; Modulus = 1.0; Angle = 0.0; Shift = Point.Zero; Hand = 1.0; Shuffle = None }

    member view.Turn(v: Point) =
        let c, s = cos view.Angle, sin view.Angle
        Point(c * view.Hand * v.X - s * v.Y, s * view.Hand * v.X + c * v.Y, v.Z)

    member view.TurnBack(v: Point) =
        let c, s = cos view.Angle, sin view.Angle
        Point(view.Hand * (c * v.X + s * v.Y), c * v.Y - s * v.X, v.Z)

    member view.Place(p: Point) = view.Length * view.Turn p + view.Shift
    member view.Back(p: Point) = view.TurnBack((1.0 / view.Length) * (p - view.Shift))

/// How much there is of each load.
type Loads =
    { First: float
      Second: float
      Rest: float }

    static member All = { First = 1.0; Second = 1.0; Rest = 1.0 }

let firstLoad, secondLoad, bodyLoad = Point(0.6, 1.0, 0.2), Point(-0.3, 0.4, 0.5), Point(0.02, -0.05, 0.01)

let meshOf (recipe: Recipe) (body: Body) (view: View) =
    let shuffled (items: 'T[]) =
        view.Shuffle |> Option.fold (fun all seed -> Array.randomShuffleWith (Random seed) all) items

    let order = shuffled [| 0 .. body.Points.Length - 1 |]
    let number, points = Indices.inverse order.Length order, order |> Array.map (fun v -> view.Place body.Points[v])
    let cells = shuffled body.Faces |> Array.map (shuffled >> Array.map (Array.map (Array.get number)))
    let within places = view.Back >> among places

    let whole =
        if recipe.Dimension = 3 then
            get (Mesh.ofPolyhedra points cells)
        else
            get (
                Mesh.ofPolygons
                    points
                    (cells |> Array.map (Array.collect Soup.edges >> CuttingUp.loopsOf >> Array.concat))
            )

    let mesh = if body.Cut.Length = 0 then whole else get (Mesh.cut (Condition.Function(within body.Cut)) whole)
    let isIncluded = within body.Inclusion

    let tests = body.Groups |> List.map (snd >> within)
    let tagOf f = defaultArg (tests |> List.tryFindIndex (fun test -> test (mesh.Facet(f).Middle.At))) -1

    { mesh with
        Tags = Array.init mesh.FacetCount tagOf
        Naming = { mesh.Naming with TagGroups = [| for name, _ in body.Groups -> [ name ] |] } }
    |> Mesh.withCellGroup
        "inclusion"
        ([| 0 .. mesh.CellCount - 1 |] |> Array.filter (fun cell -> isIncluded mesh.Centroids[cell]))
    |> get

/// The recipe's law, heat, supports and point load, which only a `Problem` can take.
let private engineered (recipe: Recipe) (body: Body) (view: View) (loads: Loads) (problem: Problem) =
    let stress, all = view.Modulus / view.Length, Selection.all
    let seen (size: float) (shape: Point -> float) = Field.Function(fun p -> size * shape (view.Back p))
    let sized (parts: float list) = [ for part in parts -> number (view.Modulus * part) ]
    let on name change = if body.Groups |> List.exists (fst >> (=) name) then change (side name) else id
    let conducting k = Problem.withMaterial { Material.on all with Conductivity = Some k }
    let graded = seen view.Modulus (fun p -> 1.0 + 0.4 * sin (0.3 * p.X / recipe.Stretch + 0.2 * p.Y))
    let diagonal (i: int) = sized (List.init recipe.Dimension (fun j -> if i = j then 3.0 - float i else 0.0))
    let angle = number (view.Hand * 25.0 + view.Angle * 180.0 / Math.PI)
    let force = view.Modulus * pown view.Length (recipe.Dimension - (if recipe.Turned then 1 else 2))
    let total = if recipe.Elastic then view.Turn(firstLoad).ToArray recipe.Dimension else [| firstLoad.X |]

    problem
    |> Problem.withAxisymmetry recipe.Turned
    |> (match recipe.Law, recipe.Elastic with
        | Uniform, _ -> id
        | Fibres, true ->
            Properties.orthotropic
                all
                (sized [ 4.0; 1.0; 1.0 ])
                (List.replicate 3 (number 0.3))
                (sized [ 0.5; 0.5; 0.4 ])
            >> Properties.angle all angle
        | Fibres, false -> conducting (Anisotropic(List.init recipe.Dimension diagonal)) >> Properties.angle all angle
        | Graded, true ->
            Problem.withMaterial { Material.on all with Young = Some graded } >> Properties.graded all true
        | Graded, false -> conducting (Isotropic graded) >> Properties.graded all true)
    // The inclusion keeps its own law.
    |> List.foldBack Problem.withMaterial (problem.Materials |> List.filter _.Cells.IsGroups)
    |> (if recipe.Heated then
            Properties.expansion all [ number (0.1 / view.Length / max 1.0 recipe.Contrast) ]
            >> Properties.temperature all (seen loads.Rest (fun p -> 1.0 + 0.1 * p.Y))
        else
            id)
    |> (match recipe.Support, recipe.Elastic with
        | Plain, _ -> id
        | Tied, true -> on "mixed" (fun facets -> Boundaries.sliding facets (number 0.0))
        | Tied, false -> on "electrode" Boundaries.floating
        | Soft, true -> on "mixed" (fun facets -> Boundaries.normalSpring facets (number (2.0 * stress)))
        | Soft, false ->
            on "mixed" (fun facets ->
                Boundaries.fluxAndConvection facets (number (loads.Rest * stress)) (number stress) (number loads.Rest)))
    |> (if recipe.PointLoad then
            Points.load (Site.At(view.Place body.Probes[0])) [ for part in total -> loads.Rest * force * part ]
        else
            id)

/// Values and displacements keep their numbers in every view, so fluxes and stresses scale with modulus / length.
let problemOn (recipe: Recipe) (body: Body) (view: View) (loads: Loads) (mesh: Mesh) =
    let d, stress = recipe.Dimension, view.Modulus / view.Length
    let parts (size: float) (v: Point) = [ for c in 0 .. d - 1 -> number (size * view.Turn(v)[c]) ]
    let has name = body.Groups |> List.exists (fst >> (=) name)
    let on name condition = if has name then Problem.withBoundary (side name) condition else id

    let load size (v: Point) =
        if recipe.Elastic then
            BoundaryCondition.Traction(parts (size * stress) v)
        else
            BoundaryCondition.Flux(number (size * stress * v.X))

    let hold (value: Point -> Point) =
        if recipe.Elastic then
            BoundaryCondition.Displacement
                [ for c in 0 .. d - 1 -> Some(Field.Function(fun p -> loads.Rest * view.Turn(value (view.Back p))[c])) ]
        else
            BoundaryCondition.Value(Field.Function(fun p -> loads.Rest * (value (view.Back p)).X))

    let material cells modulus =
        if recipe.Elastic then
            solid cells (view.Modulus * modulus) 0.3
        else
            conducting cells (view.Modulus * modulus)

    let source =
        let size = if recipe.Source then loads.Rest * stress / view.Length else 0.0

        if recipe.Elastic then
            { Material.on Selection.all with BodyForce = Some(parts size bodyLoad) }
        else
            { Material.on Selection.all with Source = Some(number (size * bodyLoad.X)) }

    let mixed =
        if recipe.Elastic then
            let axis = if abs (view.Turn(Point.Axis 1)).X > 0.5 then 0 else 1
            BoundaryCondition.Displacement [ for c in 0 .. d - 1 -> if c = axis then Some(number 0.0) else None ]
        else
            BoundaryCondition.Convection(number (2.0 * stress), number (3.0 * loads.Rest))

    { Problem.create
          (if not recipe.Elastic then Diffusion
           elif d = 3 || recipe.Turned then Elasticity
           else PlaneStrain)
          mesh with
        // The claims are those of linear problems.
        Closure = Closure.Never
        Order = recipe.Order }
    |> material Selection.all 1.0
    |> (if recipe.Contrast <> 1.0 && body.Inclusion.Length > 0 then
            material (side "inclusion") recipe.Contrast
        else
            id)
    |> Problem.withMaterial source
    |> on "held" (hold (fun p -> Point(0.3 - 0.01 * p.Y * (if recipe.Contrast > 1.0 then 0.0 else 1.0), 0.0)))
    |> on "first" (load loads.First firstLoad)
    |> on "second" (load loads.Second secondLoad)
    |> on "mixed" mixed
    |> on "electrode" (hold (fun _ -> Point(0.3, 0.0)))
    |> on
        "faces"
        (if recipe.Elastic then
             BoundaryCondition.Pressure(number (0.5 * loads.Rest * stress))
         else
             load loads.Rest secondLoad)
    |> engineered recipe body view loads

/// Results in the units and the place of the plain view.
type Answer =
    {
        Solution: Solution
        Energy: float
        Totals: Point[]
        Values: Point[]
        /// For each of the body's tips: K1 and K2, or the intensity; None if the report has a reason instead.
        Strengths: Point option[]
    }

let private vector (view: View) (parts: float[]) =
    if parts.Length = 1 then Point(parts[0], 0.0) else view.TurnBack(Point.Of parts)

let valueIn (view: View) (solution: Solution) (point: Point) =
    match get (solution.At(view.Place point)) with
    | Sample.Diffusion(value, _, _) -> Point(value, 0.0)
    | Sample.Elastic(displacement, _, _) -> view.TurnBack displacement

/// Where materials meet at a tip other than along the crack, it is not ½, and the intensity has other units.
let private trueExponent (solution: Solution) (at: Point) =
    let setup = solution.Function.Model.Setup
    let vertex = (Patch.verticesAt setup.Mesh at)[0]
    let ring = (Fan.cellsAt Work.Default setup.Mesh [| vertex |])[vertex]

    CornerExponent.lowest
        Work.Default
        setup
        (CornerExponent.shapeAt setup vertex (Fan.around setup.Mesh vertex ring[0]))

let answer (body: Body) (view: View) (solution: Solution) =
    let isTurned = solution.Function.Model.Setup.IsAxisymmetric
    let force = view.Modulus * pown view.Length (solution.Problem.Mesh.Dim - (if isTurned then 1 else 2))

    let strength (at: Point) =
        match solution.CrackTips |> List.tryFind (fun tip -> (view.Back tip.At - at).Length < 1e-7) with
        | None -> failwith $"the tip at {at} is not in the report"
        | Some tip when tip.Reason.IsSome -> None
        | Some tip ->
            let point, scale = tip.Singularity.Value, sqrt view.Length / view.Modulus

            match point.StressIntensity with
            // The phase of K at an interface depends on the unit of length.
            | Some(k1, k2) when abs point.Exponents.Head.Imaginary > 0.005 ->
                Some(Point(scale * Double.Hypot(k1, k2), 0.0))
            | Some(k1, k2) -> Some(scale * Point(k1, view.Hand * k2))
            | None when point.Exponents[1].Real < 0.99 || abs (trueExponent solution point.At - 0.5) > 1e-6 -> None
            | None -> Some(Point(abs point.Intensities.Head * sqrt view.Length, 0.0))

    { Solution = solution
      Energy = solution.Energy / force
      Totals =
        [| for total in List.map _.Total solution.Boundaries @ solution.Points ->
               (1.0 / force) * vector view (Array.ofList total) |]
      Values = body.Probes |> Array.map (valueIn view solution)
      Strengths = Array.map strength body.Tips }
