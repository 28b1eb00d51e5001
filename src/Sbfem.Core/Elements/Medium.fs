namespace Sbfem.Core

open Sbfem.Core.Numerics

/// A symmetric tensor. In 2D, Yz and Xz are zero, and Zz is what plane stress or plane strain makes it.
type SymmetricTensor =
    {
        /// The normal component along x.
        Xx: float
        /// The normal component along y.
        Yy: float
        /// The normal component along z; about an axis, the hoop component.
        Zz: float
        /// The shear component in x and y. That of a strain is half the change of the angle.
        Xy: float
        /// The shear component in y and z.
        Yz: float
        /// The shear component in x and z.
        Xz: float
    }

    /// The von Mises equivalent of a stress.
    member t.VonMises: float =
        let x, y, z = t.Xx - t.Yy, t.Yy - t.Zz, t.Zz - t.Xx
        sqrt (0.5 * (x * x + y * y + z * z) + 3.0 * (t.Xy * t.Xy + t.Yz * t.Yz + t.Xz * t.Xz))

    /// The eigenvalues, from the greatest to the least.
    member t.Principal: float * float * float =
        // The angle below loses half of the digits where two are equal, so an axis that is principal is taken apart.
        let inPlane (a: float) (b: float) (shear: float) (third: float) =
            let radius = System.Double.Hypot(0.5 * (a - b), shear)
            [| 0.5 * (a + b) + radius; 0.5 * (a + b) - radius; third |]

        let general () =
            let mean, size = (t.Xx + t.Yy + t.Zz) / 3.0, t.VonMises / 3.0
            let x, y, z = Point(t.Xx - mean, t.Xy, t.Xz), Point(t.Xy, t.Yy - mean, t.Yz), Point(t.Xz, t.Yz, t.Zz - mean)
            let angle = acos (System.Math.Clamp(0.5 * (x / size).Dot((y / size).Cross(z / size)), -1.0, 1.0)) / 3.0
            Array.init 3 (fun i -> mean + 2.0 * size * cos (angle + float i * System.Math.Tau / 3.0))

        let values = Array.sortDescending (if t.Yz = 0.0 && t.Xz = 0.0 then inPlane t.Xx t.Yy t.Xy t.Zz else general ())
        values[0], values[1], values[2]

    member internal t.Row(i: int) : Point =
        if i = 0 then Point(t.Xx, t.Xy, t.Xz)
        elif i = 1 then Point(t.Xy, t.Yy, t.Yz)
        else Point(t.Xz, t.Yz, t.Zz)

    /// The symmetric part of the matrix with these rows.
    static member internal OfRows(x: Point, y: Point, z: Point) : SymmetricTensor =
        { Xx = x.X
          Yy = y.Y
          Zz = z.Z
          Xy = 0.5 * (x.Y + y.X)
          Yz = 0.5 * (y.Z + z.Y)
          Xz = 0.5 * (x.Z + z.X) }

    member internal t.Less(other: SymmetricTensor) : SymmetricTensor =
        SymmetricTensor.OfRows(t.Row 0 - other.Row 0, t.Row 1 - other.Row 1, t.Row 2 - other.Row 2)

/// What a plane law says of the z direction. In plane strain σzz = Coupling · (εxx, εyy, γxy) + Normal εzz, and in
/// plane stress εzz = Coupling · (εxx, εyy, γxy).
[<Struct; NoEquality; NoComparison>]
type internal AcrossPlane = { Coupling: Point; Normal: float }

/// The homogeneous polynomials, up to some degree, that solve a medium's equation without a source. One of degree j
/// whose trace lies in Λ_k is a mode of the cell, with the exponent j.
[<NoEquality; NoComparison>]
type internal HarmonicPolynomials =
    {
        /// Each monomial after the first, which is 1, is an earlier one times a coordinate: (that monomial, the axis).
        Monomials: struct (int * int)[]
        /// Row i × components + c holds component c of polynomial i, with a column for each monomial.
        Coefficients: Mat
        /// The degree of each polynomial, ascending.
        Degrees: int[]
    }

/// A material law without its overall size, the modulus: component a of the unknown has the flux
/// Σb Apply(a, b, ∇u_b), which in elasticity is row a of the stress. This one form carries conduction and elasticity,
/// in 2D and 3D. Flux, stress and strain are computed here and nowhere else. `isotropy` is Poisson's ratio, if it has one.
[<Sealed>]
type internal Medium
    (
        physics: Physics,
        components: int,
        entry: int -> int -> int -> int -> float,
        isotropy: float option,
        across: AcrossPlane
    ) =
    let poisson = defaultArg isotropy 0.3

    let rows =
        Array.init (3 * components * components) (fun r ->
            let along = entry (r / 3 / components) (r % 3) (r / 3 % components)
            Point(along 0, along 1, along 2))

    let harmonics = lazy (Memo<HarmonicPolynomials>())

    let key =
        lazy
            [ yield! Array.collect (fun (row: Point) -> row.ToArray 3) rows
              yield! across.Coupling.ToArray 3
              across.Normal ]

    let inPlane (x: Point) (y: Point) : float = across.Coupling.Dot(Point(x.X, y.Y, x.Y + y.X))

    new(physics: Physics, entry: int -> int -> int -> int -> float, isotropy: float option, across: AcrossPlane) =
        Medium(physics, physics.Components, entry, isotropy, across)

    member _.Physics: Physics = physics
    member _.Components: int = components

    /// Kept here by `HarmonicPolynomials.upTo`.
    member _.Harmonics: Memo<HarmonicPolynomials> = harmonics.Value

    /// Equal for equal laws.
    member _.Key: float list = key.Value

    member _.IsIsotropicSolid: bool = isotropy.IsSome
    member _.Across: AcrossPlane = across

    /// Whether it is an isotropic conductor.
    member val IsIdentity: bool =
        not physics.IsElastic && [ 0..2 ] |> List.forall (fun i -> (rows[i] - Point.Axis i).Length = 0.0)

    /// What the gradient of component b gives to the flux of component a along an axis.
    member _.Row(a: int, axis: int, b: int) : Point = rows[3 * (a * components + b) + axis]

    [<System.Runtime.CompilerServices.MethodImpl(System.Runtime.CompilerServices.MethodImplOptions.AggressiveInlining)>]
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
        | Elasticity -> SymmetricTensor.OfRows(x, y, medium.Flux(modulus, 2, gradients))
        | PlaneStrain -> SymmetricTensor.OfRows(x, y, Point(0.0, 0.0, modulus * inPlane gradients[0] gradients[1]))
        | _ -> SymmetricTensor.OfRows(x, y, Point.Zero)

    /// The stress of any strain. In plane strain its Zz counts too: a hoop strain, or a thermal one that is prevented.
    member medium.StressOf(modulus: float, strain: SymmetricTensor) : SymmetricTensor =
        let s, zz = medium.Stress(modulus, Array.init components strain.Row), modulus * strain.Zz

        if physics.IsPlaneStrain then
            { s with
                Xx = s.Xx + zz * across.Coupling.X
                Yy = s.Yy + zz * across.Coupling.Y
                Xy = s.Xy + zz * across.Coupling.Z
                Zz = s.Zz + zz * across.Normal }
        else
            s

    member _.Strain(gradients: Point[]) : SymmetricTensor =
        let x, y = gradients[0], gradients[1]

        match physics with
        | Elasticity -> SymmetricTensor.OfRows(x, y, gradients[2])
        | PlaneStress -> SymmetricTensor.OfRows(x, y, Point(0.0, 0.0, inPlane x y))
        | _ -> SymmetricTensor.OfRows(x, y, Point.Zero)

    /// The strain and the stress, with a hoop strain and with a thermal strain that causes no stress.
    member medium.State
        (modulus: float, gradients: Point[], hoop: float, thermal: SymmetricTensor)
        : SymmetricTensor * SymmetricTensor =
        let plain = medium.Strain gradients

        let strain =
            match physics with
            | PlaneStrain -> { plain with Zz = hoop }
            | PlaneStress -> { plain with Zz = plain.Zz - inPlane (thermal.Row 0) (thermal.Row 1) + thermal.Zz }
            | _ -> plain

        strain, medium.StressOf(modulus, strain.Less thermal)

    member _.ShearModulus(modulus: float) : float = modulus / (2.0 + 2.0 * poisson)

    /// κ of plane elasticity.
    member _.KolosovConstant: float =
        if physics = PlaneStrain then 3.0 - 4.0 * poisson else (3.0 - poisson) / (1.0 + poisson)

    /// How much stiffer a change of volume is than a shear, as (λ + μ) / μ. A thin sheet gives way in its thickness.
    member _.BulkOverShear: float = if physics = PlaneStress then 1.0 else 1.0 / (1.0 - 2.0 * poisson)

    /// The share of a stretch by which it gets narrower across a free surface, where it is held along the rest of that.
    member _.Narrowing: float = if physics = PlaneStress then poisson else poisson / (1.0 - poisson)

    /// Whether stretching it changes its width noticeably.
    member _.Contracts: bool = abs poisson > 0.05

    member _.Poisson: float = poisson

    member medium.ContractsLike(other: Medium) : bool =
        if isotropy.IsSome && other.IsIsotropicSolid then
            abs (poisson - other.Poisson) <= 1e-3
        else
            List.forall2 (fun a b -> abs (a - b) <= 1e-6) medium.Key other.Key

    /// The direction in which a plane conductor conducts best, and the square root of its ratio to the worst. For a
    /// plane solid, its stiffest direction, and how much further than in an isotropic one a disturbance reaches along that.
    member medium.Anisotropy: Point * float =
        let stiffness (along: Point) (moved: Point) =
            Seq.init 4 (fun ab -> moved[ab / 2] * moved[ab % 2] * along.Dot(medium.Apply(ab / 2, ab % 2, along)))
            |> Seq.sum

        if not physics.IsElastic then
            let x, y = rows[0], rows[1]
            let mean, spread = 0.5 * (x.X + y.Y), System.Double.Hypot(0.5 * (x.X - y.Y), x.Y)
            let angle = 0.5 * atan2 (2.0 * x.Y) (x.X - y.Y)
            Point(cos angle, sin angle), sqrt ((mean + spread) / (mean - spread))
        elif isotropy.IsSome then
            Point.Axis 0, 1.0
        else
            let direction (angle: float) = Point(cos angle, sin angle)

            let narrow (middle: float) (step: float) =
                List.init 21 (fun i -> middle + step * float (i - 10))
                |> List.maxBy (fun angle -> stiffness (direction angle) (direction angle))

            let fibre = direction (List.fold narrow 0.0 [ 0.16; 0.016; 1.6e-3; 1.6e-4; 1.6e-5; 1.6e-6 ])

            let least =
                List.min [ for i in 0..19 -> stiffness (direction (0.16 * float i)) (direction (0.16 * float i)) ]

            if least > 0.99 * stiffness fibre fibre then
                Point.Axis 0, 1.0
            else
                fibre, max 1.0 (0.8 * sqrt (stiffness fibre fibre / stiffness fibre (Point.Axis(2).Cross fibre)))

module internal Medium =
    let private delta (i: int) (j: int) : float = if i = j then 1.0 else 0.0
    let flat: AcrossPlane = { Coupling = Point.Zero; Normal = 0.0 }
    let identity: Medium = Medium(Diffusion, (fun _ i _ j -> delta i j), Some 0.0, flat)

    let requirePositive (name: string) (value: float) : float =
        if value > 1e-100 && value < 1e100 then
            value
        else
            let isMaterial = name = "The conductivity" || name = "Young's modulus"

            let mend =
                if value = 0.0 && isMaterial then
                    " For a pore, leave its cells out: as the void of an image, as a hole, or by removing them."
                else
                    ""

            Code.InvalidValue.Fail
                $"{name} is {Show.number value}; it must be positive (between 1e-100 and 1e100).{mend}"

    /// The matrix divided by its mean diagonal entry, and that mean.
    let conducting (k: float[][]) : Medium * float =
        let d = k.Length
        let size = Seq.init d (fun i -> k[i][i]) |> Seq.average

        let shown () =
            "[" + Show.list (k |> Array.map (fun row -> "[" + Show.list (Array.map Show.number row) + "]")) + "]"

        if Seq.init (d * d) (fun e -> abs (k[e / d][e % d] - k[e % d][e / d])) |> Seq.max > 1e-9 * abs size then
            Code.InvalidMaterial.Fail
                $"The conductivity {shown ()} is not symmetric. Make each entry equal to its mirror image."

        if not (Dense.cholesky (Mat.Init(d, d, fun i j -> k[i][j] - 1e-14 * size * delta i j))) then
            Code.InvalidMaterial.Fail
                $"The conductivity {shown ()} must be positive in every direction. Make its diagonal outweigh the other entries."

        Medium(
            Diffusion,
            (fun _ i _ j -> if i < d && j < d then 0.5 * (k[i][j] + k[j][i]) / size else 0.0),
            Some 0.0,
            flat
        ),
        requirePositive "The conductivity" size

    /// The isotropic elastic law with a Young's modulus of 1.
    let elastic (physics: Physics) (poisson: float) : Medium =
        if not (poisson > -1.0 && (poisson < 0.5 || (poisson = 0.5 && physics = PlaneStress))) then
            Code.InvalidMaterial.Fail
                $"Poisson's ratio is {Show.number poisson}; it must lie above -1 and below 0.5. For a nearly incompressible solid use 0.4999 and order 4 or more."

        let d = if physics = Elasticity then 3 else 2
        let mu = 0.5 / (1.0 + poisson)
        let lambda = 2.0 * mu * poisson / (if physics = PlaneStress then 1.0 - poisson else 1.0 - 2.0 * poisson)

        let entry (a: int) (i: int) (b: int) (j: int) =
            lambda * delta a i * delta b j + mu * (delta a b * delta i j + delta a j * delta b i)

        let across =
            match physics with
            | PlaneStress -> { flat with Coupling = poisson / (poisson - 1.0) * Point(1.0, 1.0) }
            | PlaneStrain -> { Coupling = Point(lambda, lambda); Normal = lambda + 2.0 * mu }
            | _ -> flat

        Medium(physics, (fun a i b j -> if i < d && j < d then entry a i b j else 0.0), Some poisson, across)
