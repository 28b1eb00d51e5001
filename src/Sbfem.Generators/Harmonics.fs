namespace Sbfem.Generators

open System.Numerics
open FsCheck
open FsCheck.FSharp
open Sbfem.Core

/// Numbers that print short, so that a failing case can be typed in again.
module internal Numbers =
    let between (low: float) (high: float) : Gen<float> =
        Gen.choose (int (100.0 * low), int (100.0 * high)) |> Gen.map (fun n -> float n / 100.0)

    /// The plain value, if the given one is not that already.
    let toward (plain: 'T) (value: 'T) : 'T list = if value = plain then [] else [ plain ]

/// The kinds of harmonic function that are generated.
[<RequireQualifiedAccess>]
type HarmonicKind =
    /// The real part of a power of a complex coordinate.
    | Polynomial of degree: int
    /// The real part of its exponential.
    | Exponential
    /// At distance 4 from the origin, outside every generated body.
    | PointSource

/// A harmonic function, turned by two angles; the second counts only in 3D.
type Harmonic =
    {
        /// Which function it is.
        Kind: HarmonicKind
        /// The angle about z.
        Turn: float
        /// The angle out of the plane.
        Tilt: float
    }

    /// The function as a field with its exact gradient.
    member u.Field(dimension: int) : Field =
        let tilt = if dimension = 3 then u.Tilt else 0.0
        let a, b = Point(cos u.Turn * cos tilt, sin u.Turn * cos tilt, sin tilt), Point(-sin u.Turn, cos u.Turn)

        // The real part of an analytic function of (a + i b) · x is harmonic, as a and b are orthonormal.
        let analytic (f: Complex -> Complex) (slope: Complex -> Complex) =
            let z (p: Point) = Complex(a.Dot p + 0.3, b.Dot p + 0.2)
            Field.Smooth((fun p -> (f (z p)).Real), (fun p -> (slope (z p)).Real * a - (slope (z p)).Imaginary * b))

        let power (n: int) (z: Complex) = List.fold (*) Complex.One (List.replicate (max 0 n) z)
        let away (p: Point) = p - 4.0 * a

        match u.Kind with
        | HarmonicKind.Polynomial n -> analytic (power n) (fun z -> float n * power (n - 1) z)
        | HarmonicKind.Exponential -> analytic Complex.Exp Complex.Exp
        | HarmonicKind.PointSource when dimension = 2 ->
            Field.Smooth((fun p -> log (away p).Length), (fun p -> (away p).Length ** -2.0 * away p))
        | HarmonicKind.PointSource ->
            Field.Smooth((fun p -> 1.0 / (away p).Length), (fun p -> -((away p).Length ** -3.0) * away p))

/// Arbitrary harmonic functions.
[<RequireQualifiedAccess>]
module Harmonics =
    let private turned (kinds: Gen<HarmonicKind>) : Arbitrary<Harmonic> =
        let shrink (u: Harmonic) =
            [ for turn in Numbers.toward 0.0 u.Turn do
                  { u with Turn = turn }
              for tilt in Numbers.toward 0.0 u.Tilt do
                  { u with Tilt = tilt } ]

        Arb.fromGenShrink (
            Gen.map3
                (fun kind turn tilt -> { Kind = kind; Turn = turn; Tilt = tilt })
                kinds
                (Numbers.between 0.0 6.28)
                (Numbers.between -1.5 1.5),
            shrink >> Seq.ofList
        )

    /// Polynomials up to degree 7, exponentials and point sources.
    let any: Arbitrary<Harmonic> =
        turned (
            Gen.oneof
                [ Gen.choose (1, 7) |> Gen.map HarmonicKind.Polynomial
                  Gen.constant HarmonicKind.Exponential
                  Gen.constant HarmonicKind.PointSource ]
        )

    /// Functions that no trace space holds exactly.
    let transcendental: Arbitrary<Harmonic> =
        turned (Gen.elements [ HarmonicKind.Exponential; HarmonicKind.PointSource ])
