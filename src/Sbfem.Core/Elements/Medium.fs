namespace Sbfem.Core

/// A symmetric tensor. In 2D, Yz and Xz are zero, and Zz is what plane stress or plane strain makes it.
type SymmetricTensor =
    { Xx: float
      Yy: float
      Zz: float
      Xy: float
      Yz: float
      Xz: float }

    /// The von Mises equivalent of a stress.
    member t.VonMises: float =
        let x, y, z = t.Xx - t.Yy, t.Yy - t.Zz, t.Zz - t.Xx
        sqrt (0.5 * (x * x + y * y + z * z) + 3.0 * (t.Xy * t.Xy + t.Yz * t.Yz + t.Xz * t.Xz))

/// A material law without its overall size, the modulus: component a of the unknown has the flux
/// Σb Apply(a, b, ∇u_b), which in elasticity is row a of the stress. This one form carries conduction and elasticity,
/// in 2D and 3D. Flux, stress and strain are computed here and nowhere else.
[<Sealed>]
type internal Medium(physics: Physics, entry: int -> int -> int -> int -> float, poisson: float) =
    let components = physics.Components

    let rows =
        Array.init (3 * components * components) (fun r ->
            let along = entry (r / 3 / components) (r % 3) (r / 3 % components)
            Point(along 0, along 1, along 2))

    /// The symmetric part of the matrix with these rows.
    static let symmetric (x: Point) (y: Point) (z: Point) : SymmetricTensor =
        { Xx = x.X
          Yy = y.Y
          Zz = z.Z
          Xy = 0.5 * (x.Y + y.X)
          Yz = 0.5 * (y.Z + z.Y)
          Xz = 0.5 * (x.Z + z.X) }

    member _.Physics: Physics = physics
    member _.Components: int = components

    /// Equal for equal laws.
    member val Key: float list =
        [ for row in rows do
              yield! row.ToArray 3 ]

    /// Whether it is an isotropic conductor.
    member val IsIdentity: bool =
        not physics.IsElastic && [ 0..2 ] |> List.forall (fun i -> (rows[i] - Point.Axis i).Length = 0.0)

    /// What the gradient of component b gives to the flux of component a along an axis.
    member _.Row(a: int, axis: int, b: int) : Point = rows[3 * (a * components + b) + axis]

    member _.Apply(a: int, b: int, gradient: Point) : Point =
        let at = 3 * (a * components + b)
        Point(rows[at].Dot gradient, rows[at + 1].Dot gradient, rows[at + 2].Dot gradient)

    /// conductivity × gradient, or row a of the stress, from the gradients of all components.
    member medium.Flux(modulus: float, a: int, gradients: Point[]) : Point =
        let mutable sum = Point.Zero

        for b in 0 .. components - 1 do
            sum <- sum + medium.Apply(a, b, gradients[b])

        modulus * sum

    member medium.Stress(modulus: float, gradients: Point[]) : SymmetricTensor =
        let x, y = medium.Flux(modulus, 0, gradients), medium.Flux(modulus, 1, gradients)

        match physics with
        | Elasticity -> symmetric x y (medium.Flux(modulus, 2, gradients))
        | PlaneStrain -> symmetric x y (Point(0.0, 0.0, poisson * (x.X + y.Y)))
        | _ -> symmetric x y Point.Zero

    member _.Strain(gradients: Point[]) : SymmetricTensor =
        let x, y = gradients[0], gradients[1]

        match physics with
        | Elasticity -> symmetric x y gradients[2]
        | PlaneStress -> symmetric x y (Point(0.0, 0.0, poisson / (poisson - 1.0) * (x.X + y.Y)))
        | _ -> symmetric x y Point.Zero

    member _.ShearModulus(modulus: float) : float = modulus / (2.0 + 2.0 * poisson)

    /// κ of plane elasticity.
    member _.KolosovConstant: float =
        if physics = PlaneStrain then 3.0 - 4.0 * poisson else (3.0 - poisson) / (1.0 + poisson)

    /// How much stiffer a change of volume is than a shear, as (λ + μ) / μ. A thin sheet gives way in its thickness.
    member _.BulkOverShear: float = if physics = PlaneStress then 1.0 else 1.0 / (1.0 - 2.0 * poisson)

    /// Whether stretching it changes its width noticeably.
    member _.Contracts: bool = abs poisson > 0.05

    member private _.Poisson: float = poisson
    member _.ContractsLike(other: Medium) : bool = abs (poisson - other.Poisson) <= 1e-3

    /// The direction in which a plane conductor conducts best, and the square root of its ratio to the worst.
    member _.Anisotropy: Point * float =
        let x, y = rows[0], rows[1]
        let mean, spread = 0.5 * (x.X + y.Y), System.Double.Hypot(0.5 * (x.X - y.Y), x.Y)
        let angle = 0.5 * atan2 (2.0 * x.Y) (x.X - y.Y)
        Point(cos angle, sin angle), (if physics.IsElastic then 1.0 else sqrt ((mean + spread) / (mean - spread)))

module internal Medium =
    let private delta (i: int) (j: int) : float = if i = j then 1.0 else 0.0
    let identity: Medium = Medium(Diffusion, (fun _ i _ j -> delta i j), 0.0)

    let requirePositive (name: string) (value: float) : float =
        if value > 1e-100 && value < 1e100 then
            value
        else
            Fail.problem $"{name} is {Show.number value}; it must be positive (between 1e-100 and 1e100)."

    /// The matrix divided by its mean diagonal entry, and that mean.
    let conducting (k: float[][]) : Medium * float =
        let d = k.Length
        let size = Seq.init d (fun i -> k[i][i]) |> Seq.average

        let shown =
            "[" + Show.list (k |> Array.map (fun row -> "[" + Show.list (Array.map Show.number row) + "]")) + "]"

        if Seq.init (d * d) (fun e -> abs (k[e / d][e % d] - k[e % d][e / d])) |> Seq.max > 1e-9 * abs size then
            Fail.problem $"The conductivity {shown} is not symmetric. Make each entry equal to its mirror image."

        if not (Dense.cholesky (Mat.Init(d, d, fun i j -> k[i][j] - 1e-14 * size * delta i j))) then
            Fail.problem
                $"The conductivity {shown} must be positive in every direction. Make its diagonal outweigh the other entries."

        Medium(Diffusion, (fun _ i _ j -> if i < d && j < d then 0.5 * (k[i][j] + k[j][i]) / size else 0.0), 0.0),
        requirePositive "The conductivity" size

    /// For a Young's modulus of 1.
    let elastic (physics: Physics) (poisson: float) : Medium =
        if not (poisson > -1.0 && (poisson < 0.5 || (poisson = 0.5 && physics = PlaneStress))) then
            Fail.problem
                $"Poisson's ratio is {Show.number poisson}; it must lie above -1 and below 0.5. For a nearly incompressible solid use 0.4999 and order 4 or more."

        let d = if physics = Elasticity then 3 else 2
        let mu = 0.5 / (1.0 + poisson)
        let lambda = 2.0 * mu * poisson / (if physics = PlaneStress then 1.0 - poisson else 1.0 - 2.0 * poisson)

        let entry (a: int) (i: int) (b: int) (j: int) =
            lambda * delta a i * delta b j + mu * (delta a b * delta i j + delta a j * delta b i)

        Medium(physics, (fun a i b j -> if i < d && j < d then entry a i b j else 0.0), poisson)
