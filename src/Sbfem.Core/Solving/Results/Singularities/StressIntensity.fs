namespace Sbfem.Core.Solving

open System
open System.Numerics
open Sbfem.Core
open Sbfem.Core.Numerics
open Sbfem.Core.Meshes
open Sbfem.Core.Elements
open Sbfem.Core.Model

/// A mode's term in the solution, on all unknowns of the scaled cell.
[<NoEquality; NoComparison>]
type internal Term = { Exponent: Complex; Values: Complex[] }

/// What the singular field at a crack tip says.
[<NoEquality; NoComparison>]
type internal TipField =
    {
        Factors: float * float
        /// The energy release rate.
        Release: float
        /// The direction in which the crack points.
        Ahead: Point
        /// The faces, of which half a model has one.
        Faces: Side list
        /// The terms whose exponent must be ½.
        Singular: Term[]
    }

/// K1 and K2 at the tip of a plane crack, from the singular part of its opening:
/// δy + i δx = 8 K r^(iε) sqrt(r / 2π) / (E* (1 + 2iε) cosh πε), where ε is 0 in one material.
/// The opening is read at the rim of the open cell and scaled by that known power of r. With the computed exponent
/// in its place, the error of K would depend on the unit of length.
module internal StressIntensity =
    /// In 2D, the side face from which the body turns counter-clockwise, and the one where it ends.
    let faces (outline: Outline) (patch: Patch) : Side[] =
        patch.Sides
        |> Array.sortByDescending (fun side ->
            let facet = outline.Facets[side.Sector]
            facet.Corner(side.Ridge).Cross(facet.Corner(1 - side.Ridge)).Z > 0.0)

    let private rimOf (outline: Outline) (side: Side) : Point = outline.Facets[side.Sector].Corner side.Ridge

    /// The shear modulus and Kolosov's constant.
    let private constants (outline: Outline) (side: Side) : float * float =
        let medium = outline.Medium side.Sector
        medium.ShearModulus(outline.ModulusOf side.Sector), medium.KolosovConstant

    /// The singular displacement of a face at a distance from the tip, which should be near that of the rim.
    let private motion (outline: Outline) (epsilon: float) (singular: Term[]) (distance: float) (side: Side) : Point =
        let node, r = (outline.RimNodes side)[0], Complex(outline.Size * (rimOf outline side).Length / distance, 0.0)

        let part (c: int) (term: Term) =
            (term.Values[2 * node + c]
             / Complex.Pow(r, Complex(0.5, float (sign term.Exponent.Imaginary) * abs epsilon)))
                .Real

        Point(Array.sumBy (part 0) singular, Array.sumBy (part 1) singular)

    /// The distance from a tip to which all its faces lie within the open cell.
    let reach (outline: Outline) (own: Side list) : float =
        outline.Size * (own |> List.map (fun side -> (rimOf outline side).Length) |> List.min)

    /// The value at 0 of the polynomial of some degree that fits a function best from 0.05 to 0.8. Where the law varies, the
    /// solution at the very tip is less accurate than that.
    let extrapolated (degree: int) (sample: float -> Point) : Point =
        let rule = Gauss.legendre 12
        let values = rule.At |> Array.map (fun s -> sample (0.05 + 0.75 * s))

        let weight (s: float) =
            [ 0..degree ]
            |> List.sumBy (fun n ->
                float (2 * n + 1) * Gauss.jacobi n 0.0 0.0 (-1.0 - 0.1 / 0.75) * Gauss.jacobi n 0.0 0.0 (2.0 * s - 1.0))

        Array.map3 (fun s (w: float) (value: Point) -> w * weight s * value) rule.At rule.Weights values
        |> Array.reduce (+)

    /// The limit of a sum of the faces' displacements over sqrt(r), which has only whole powers of r.
    let private limitOf (outline: Outline) (field: CellField) (own: (float * Side) list) : Point =
        let farthest = reach outline (List.map snd own)

        let moved (r: float) (sense: float, side: Side) =
            let rings, node =
                field.Rings Arena.Scratch [| r / (outline.Size * (rimOf outline side).Length) |],
                (outline.RimNodes side)[0]

            sense / sqrt r * Point(rings.U[0, 2 * node], rings.U[0, 2 * node + 1])

        extrapolated (if outline.Space.Order < 7 then 2 else 3) (fun share ->
            own |> List.map (moved (share * farthest)) |> List.reduce (+))

    /// For one material, Y with δ = sqrt(8 r / π) Y (K2, K1) and G = (K2, K1) Y (K2, K1)ᵀ / 2 in the crack's axes: its entries
    /// 11, 12 and 22. It is the inverse of Barnett and Lothe's tensor, L = the mean of Q - R T⁻¹ Rᵀ over all directions.
    let private compliance (medium: Medium) (modulus: float) (ahead: Point) : float * float * float =
        let count, axes, mean = 1440, [| ahead; Point.Axis(2).Cross ahead |], Mat(2, 2)

        for step in 0 .. count - 1 do
            let n = Point(cos (Math.PI * float step / float count), sin (Math.PI * float step / float count))
            let m = Point.Axis(2).Cross n

            let block (p: Point) (q: Point) (i: int) (j: int) =
                Seq.init 4 (fun ab -> axes[i].[ab / 2] * axes[j].[ab % 2] * p.Dot(medium.Apply(ab / 2, ab % 2, q)))
                |> Seq.sum

            let r, t = Mat.Init(2, 2, block n m), Mat.Init(2, 2, block m m)

            for i, j in [ 0, 0; 0, 1; 1, 1 ] do
                let through =
                    r[i, 0] * (t[1, 1] * r[j, 0] - t[0, 1] * r[j, 1])
                    + r[i, 1] * (t[0, 0] * r[j, 1] - t[1, 0] * r[j, 0])

                mean.Add(
                    i,
                    j,
                    modulus * (block n n i j - through / (t[0, 0] * t[1, 1] - t[0, 1] * t[1, 0])) / float count
                )

        let determinant = mean[0, 0] * mean[1, 1] - mean[0, 1] * mean[0, 1]
        mean[1, 1] / determinant, -mean[0, 1] / determinant, mean[0, 0] / determinant

    /// K1 and K2, and G. `opening ε` gives δy + i δx at r = 1.
    let private factors
        (outline: Outline)
        (lower: Side)
        (upper: Side)
        (ahead: Point)
        (opening: float -> Complex)
        : (float * float) * float =
        if outline.Medium(upper.Sector).IsIsotropicSolid then
            let (mu1, kappa1), (mu2, kappa2) = constants outline upper, constants outline lower
            let epsilon = log ((kappa1 / mu1 + 1.0 / mu2) / (kappa2 / mu2 + 1.0 / mu1)) / (2.0 * Math.PI)
            let compliance = ((1.0 + kappa1) / mu1 + (1.0 + kappa2) / mu2) / 16.0

            let k =
                opening epsilon
                * Complex(1.0, 2.0 * epsilon)
                * (cosh (Math.PI * epsilon) * sqrt (2.0 * Math.PI) / (8.0 * compliance))

            (k.Real, k.Imaginary), compliance * (k.Magnitude / cosh (Math.PI * epsilon)) ** 2.0
        else
            let y11, y12, y22 = compliance (outline.Medium upper.Sector) (outline.ModulusOf upper.Sector) ahead
            let gap, determinant = opening 0.0 * sqrt (Math.PI / 8.0), y11 * y22 - y12 * y12

            let k1, k2 =
                (y11 * gap.Real - y12 * gap.Imaginary) / determinant,
                (y22 * gap.Imaginary - y12 * gap.Real) / determinant

            (k1, k2), 0.5 * (k1 * gap.Real + k2 * gap.Imaginary)

    /// Whether a material is its own mirror image in a line.
    let private isSymmetric (medium: Medium) (along: Point) : bool =
        let across = Point.Axis(2).Cross along

        let shearUnder (pull: Point) =
            along.Dot(
                Point.Of(Array.init 2 (fun a -> across.Dot(medium.Flux(1.0, a, [| pull.X * pull; pull.Y * pull |]))))
            )

        abs (shearUnder along) + abs (shearUnder across) < 1e-9

    /// Whether each sector has the material of the face on its side of the crack's line.
    let isLayered (outline: Outline) (lower: Side) (upper: Side) : bool =
        Seq.init outline.Sectors id
        |> Seq.forall (fun s ->
            let facet, behind = outline.Facets[s], (rimOf outline lower).Unit + (rimOf outline upper).Unit

            let fits (face: Side) =
                abs (outline.Share s - outline.Share face.Sector) <= 1e-3 * outline.Share s
                && outline.Medium(s).ContractsLike(outline.Medium face.Sector)

            [ facet.A; facet.B ]
            |> List.forall (fun corner ->
                let height = behind.Unit.Cross(corner.Unit).Z
                (height < 0.02 || fits lower) && (height > -0.02 || fits upper)))

    /// The field at a tip, or why it has no K. Half of a crack counts too, if it is held ahead of the tip in the normal
    /// direction alone, as a symmetric one is, or in the other alone, as an antisymmetric one is. `varying` is the cell's function if its law varies.
    let find
        (setup: Setup)
        (outline: Outline)
        (patch: Patch)
        (varying: CellField option)
        (terms: Term[])
        : Result<TipField, string> =
        let sides = faces outline patch
        let direction (side: Side) = (rimOf outline side).Unit

        let held (side: Side) =
            match setup.Conditions side.Facet with
            | conditions when conditions[0].IsSliding -> Point.Axis(2).Cross(direction side)
            | conditions -> Point.Of(conditions |> Array.map (fun condition -> if condition.IsHeld then 1.0 else 0.0))

        let isAlong (sense: float) = sides.Length = 2 && (direction sides[0]).Dot(direction sides[1]) * sense > 0.999

        let isUniform =
            Seq.init outline.Sectors id
            |> Seq.forall (fun s -> outline.Share s > 0.999 && outline.Medium(s).Key = outline.Medium(0).Key)

        let isIsotropic = Seq.init outline.Sectors (fun s -> outline.Medium(s).IsIsotropicSolid) |> Seq.forall id

        let field (ahead: Point) (own: Side list) (singular: Term[]) ((k: float * float), release: float) =
            Ok { Factors = k; Release = release; Ahead = ahead; Faces = own; Singular = singular }

        match sides |> Array.partition (fun side -> (held side).Length = 0.0) with
        | [| _; _ |], [||] when isAlong 1.0 && not (isIsotropic || isUniform) ->
            Error "an anisotropic material meets another one at the tip. For K, let the tip lie within one material"
        | [| lower; upper |], [||] when isAlong 1.0 && isLayered outline lower upper ->
            let ahead, singular = -1.0 * (direction lower + direction upper).Unit, Array.truncate 2 terms

            let opening (epsilon: float) =
                let r = outline.Size * sqrt ((rimOf outline upper).Length * (rimOf outline lower).Length)

                let gap =
                    match varying with
                    | Some own when abs epsilon < 1e-6 -> sqrt r * limitOf outline own [ 1.0, upper; -1.0, lower ]
                    | _ -> motion outline epsilon singular r upper - motion outline epsilon singular r lower


                Complex(Point.Axis(2).Cross(ahead).Dot gap, ahead.Dot gap)
                / Complex.Pow(Complex(r, 0.0), Complex(0.5, epsilon))

            let found = factors outline lower upper ahead opening

            if not (setup.MayClose lower.Facet && (opening 0.0).Real < 0.0) then
                field ahead [ lower; upper ] singular found
            elif isUniform && isIsotropic then
                field
                    ahead
                    [ lower; upper ]
                    singular
                    (factors outline lower upper ahead (fun epsilon -> Complex(0.0, (opening epsilon).Imaginary)))
            else
                Error "its faces touch at the tip, and K of a closed tip is given only within one isotropic material"
        | [| face |], [| ligament |] when
            isAlong -1.0
            && isUniform
            && setup.Mesh.IsBoundary ligament.Facet
            && (held ligament).Length < 1.1
            && abs ((held ligament).Dot(direction face) * (held ligament).Cross(direction face).Z) < 1e-6
            && isSymmetric (outline.Medium 0) (direction face)
            ->
            let inward = -1.0 * setup.Mesh.OutwardFacet(face.Facet, setup.Mesh.CellAt face.Facet).Middle.Normal.Unit
            let singular, ahead = Array.truncate 1 terms, direction ligament

            let moved =
                2.0
                * (if varying.IsSome then
                       limitOf outline varying.Value [ 1.0, face ]
                   else
                       motion outline 0.0 singular 1.0 face)

            let opening =
                if abs ((held ligament).Dot ahead) < 0.5 then
                    Complex(inward.Dot moved, 0.0)
                else
                    Complex(0.0, ahead.Cross(inward).Z * ahead.Dot moved)

            field ahead [ face ] singular (factors outline face face ahead (fun _ -> opening))
        | [| _; _ |], [||] when isAlong 1.0 ->
            Error
                "the material changes at the tip other than along the crack's line, so the stress does not grow like 1/sqrt(r). For K, let the tip lie within one material"
        | _ ->
            Error
                "a displacement or a load is prescribed on a facet at the tip, other than a load on the faces. K is defined for faces that are free to open"
