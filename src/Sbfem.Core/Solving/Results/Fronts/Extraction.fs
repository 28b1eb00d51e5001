namespace Sbfem.Core.Solving

open System
open System.Numerics
open Sbfem.Core

/// A 3 × 3 matrix, by rows.
[<Struct; NoEquality; NoComparison>]
type internal Matrix3 =
    { X: Point
      Y: Point
      Z: Point }

    static member Zero: Matrix3 = { X = Point.Zero; Y = Point.Zero; Z = Point.Zero }
    member inline a.Plus(b: Matrix3) : Matrix3 = { X = a.X + b.X; Y = a.Y + b.Y; Z = a.Z + b.Z }
    member inline a.Times(s: float) : Matrix3 = { X = s * a.X; Y = s * a.Y; Z = s * a.Z }

    /// a + s b
    member inline a.Plus(s: float, b: Matrix3) : Matrix3 = { X = a.X + s * b.X; Y = a.Y + s * b.Y; Z = a.Z + s * b.Z }

    static member inline Outer(a: Point, b: Point) : Matrix3 = { X = a.X * b; Y = a.Y * b; Z = a.Z * b }
    static member inline Rows(row: int -> Point) : Matrix3 = { X = row 0; Y = row 1; Z = row 2 }
    member inline t.Apply(way: Point) : Point = Point(t.X.Dot way, t.Y.Dot way, t.Z.Dot way)
    member inline t.Dot(other: Matrix3) : float = t.X.Dot other.X + t.Y.Dot other.Y + t.Z.Dot other.Z

    member t.Transposed: Matrix3 =
        { X = Point(t.X.X, t.Y.X, t.Z.X); Y = Point(t.X.Y, t.Y.Y, t.Z.Y); Z = Point(t.X.Z, t.Y.Z, t.Z.Z) }

    /// R t Rᵀ: the same tensor in the axes that are the rows of R.
    member t.In(axes: Matrix3) : Matrix3 =
        let flipped = t.Transposed

        { X = axes.Apply(flipped.Apply axes.X)
          Y = axes.Apply(flipped.Apply axes.Y)
          Z = axes.Apply(flipped.Apply axes.Z) }

/// A tensor field at a point, with its derivatives along the three axes.
[<Struct; NoEquality; NoComparison>]
type internal MatrixJet =
    { Value: Matrix3
      D1: Matrix3
      D2: Matrix3
      D3: Matrix3 }

    member jet.Along(way: Point) : Matrix3 = jet.D1.Times(way.X).Plus(way.Y, jet.D2).Plus(way.Z, jet.D3)

/// What the interaction integral takes of a solution at one point: σ : OnStress + ∇u : OnGradient - f · OnLoad, where f is
/// the body force or the traction.
[<Struct; NoEquality; NoComparison>]
type internal FrontWeights = { OnStress: Matrix3; OnGradient: Matrix3; OnLoad: Point }

/// The plane field of one mode with K = 1, carried along a front, in the front's axes. H is its gradient and S its stress.
/// For any extension q of the crack, ∫ (2 K1 / E', 2 K2 / E' or K3 / μ) q · ahead ds is the integral of
///     σ : ∇(H q) - f · H q + S : (∇u ∇q) - (S : ∇u) div q + div S · (∇u q) - (q · ∇S) : ∇u
/// over the body, less that of t · H q + S n · (∇u q) - (S : ∇u) q · n over its surface (Gosz and Moran, Engineering
/// Fracture Mechanics 69, 2002). Written so, it asks only that σ be in balance with f. So it holds on curved fronts, with
/// thermal strains, and across other materials nearby.
[<Struct; NoEquality; NoComparison>]
type internal TipMode =
    { Gradient: MatrixJet
      Stress: MatrixJet }

    /// Inside the body, for q = `shape` × `way`, where `slope` is the gradient of that shape function.
    member mode.Inside(way: Point, shape: float, slope: Point) : FrontWeights =
        let moved, stress = mode.Gradient.Value.Apply way, mode.Stress
        let divergence = stress.D1.X + stress.D2.Y + stress.D3.Z

        let rates: Matrix3 =
            { X = mode.Gradient.D1.Apply way; Y = mode.Gradient.D2.Apply way; Z = mode.Gradient.D3.Apply way }

        { OnStress = Matrix3.Outer(moved, slope).Plus(shape, rates.Transposed)
          OnGradient =
            Matrix3
                .Outer(stress.Value.Apply slope + shape * divergence, way)
                .Plus(-way.Dot slope, stress.Value)
                .Plus(-shape, stress.Along way)
          OnLoad = shape * moved }

    member mode.OnSurface(way: Point, shape: float, normal: Point) : FrontWeights =
        { OnStress = Matrix3.Zero
          OnGradient =
            Matrix3.Outer(-shape * mode.Stress.Value.Apply normal, way).Plus(shape * way.Dot normal, mode.Stress.Value)
          OnLoad = shape * mode.Gradient.Value.Apply way }

module internal TipModes =
    /// Z = 1 / √(2π z) and its first two derivatives at z = x + i y, on the branch with this angle.
    [<Struct; NoEquality; NoComparison>]
    type Potential = { Y: float; Z: Complex; Z1: Complex; Z2: Complex }

    let potential (local: Point) (angle: float) : Potential =
        let radius = Double.Hypot(local.X, local.Y)

        let z, inverse =
            Complex.FromPolarCoordinates(1.0 / sqrt (Math.Tau * radius), -0.5 * angle),
            Complex(local.X, -local.Y) / (radius * radius)

        { Y = local.Y; Z = z; Z1 = -0.5 * z * inverse; Z2 = 0.75 * z * inverse * inverse }

    /// The gradient of Re(a ∫Z + b y Z), and the derivatives of that along x and y.
    let private part (at: Potential) (a: Complex) (b: Complex) : struct (Point * Point * Point) =
        let i, first, second = Complex.ImaginaryOne, at.Y * b * at.Z1, at.Y * b * at.Z2
        let mixed = ((i * a + b) * at.Z1 + i * second).Real

        struct (Point((a * at.Z + first).Real, ((i * a + b) * at.Z + i * first).Real),
                Point((a * at.Z1 + second).Real, mixed),
                Point(mixed, ((2.0 * i * b - a) * at.Z1 - second).Real))

    /// Westergaard's form of the displacements, for modes 0, 1 and 2.
    let private gradient (at: Potential) (mode: int) (law: Point) : MatrixJet =
        let half, i = 0.5 * law.X, Complex.ImaginaryOne
        let less, more = Complex(half * (1.0 - 2.0 * law.Y), 0.0), half * (2.0 - 2.0 * law.Y) * -i
        let none = struct (Point.Zero, Point.Zero, Point.Zero)

        let struct (u, u1, u2), struct (v, v1, v2), struct (w, w1, w2) =
            match mode with
            | 0 -> part at less (half * i), part at more (Complex(-half, 0.0)), none
            | 1 -> part at more (Complex(half, 0.0)), part at -less (half * i), none
            | _ -> none, none, part at (law.X * -i) Complex.Zero

        { Value = { X = u; Y = v; Z = w }
          D1 = { X = u1; Y = v1; Z = w1 }
          D2 = { X = u2; Y = v2; Z = w2 }
          D3 = Matrix3.Zero }

    let private stressOf (law: Point) (h: Matrix3) : Matrix3 =
        let pressure = 2.0 * law.Y / (1.0 - 2.0 * law.Y) * (h.X.X + h.Y.Y + h.Z.Z)
        let mean: Matrix3 = { X = Point(pressure, 0.0); Y = Point(0.0, pressure); Z = Point(0.0, 0.0, pressure) }
        h.Plus(h.Transposed).Plus(mean).Times(1.0 / law.X)

    /// With the derivative along the third axis. `change` is that of the components along the front.
    let private carried (frame: FrontFrame) (local: Point) (change: Matrix3) (jet: MatrixJet) : MatrixJet =
        let spin = frame.Spin
        let turned (t: Matrix3) : Matrix3 = { X = spin.Cross t.X; Y = spin.Cross t.Y; Z = spin.Cross t.Z }
        let along = change.Plus(turned jet.Value).Plus((turned jet.Value.Transposed).Transposed)
        let across = jet.Along(frame.Drift + spin.Z * Point(-local.Y, local.X))
        { jet with D3 = along.Plus(-1.0, across).Times(1.0 / frame.Stretch local) }

    let at (frame: FrontFrame) (local: Point) (potential: Potential) (mode: int) : TipMode =
        let h, law = gradient potential mode frame.Law, frame.Law
        let s = { Value = stressOf law h.Value; D1 = stressOf law h.D1; D2 = stressOf law h.D2; D3 = Matrix3.Zero }
        let step = 1e-5 * frame.Speed
        let next = law + step * frame.LawSlope

        if abs (next.X - law.X) < 1e-13 * law.X && abs (next.Y - law.Y) < 1e-13 then
            { Gradient = carried frame local Matrix3.Zero h; Stress = carried frame local Matrix3.Zero s }
        else
            let further = (gradient potential mode next).Value

            { Gradient = carried frame local (further.Plus(-1.0, h.Value).Times(1.0 / step)) h
              Stress = carried frame local ((stressOf next further).Plus(-1.0, s.Value).Times(1.0 / step)) s }

    /// What the integral of each mode gives for a unit of its K.
    let compliances (law: Point) : Point = law.X * Point(1.0 - law.Y, 1.0 - law.Y, 1.0)
