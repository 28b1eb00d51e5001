namespace Sbfem.Core

open System
open System.Numerics

/// A point that was treated as singular. Near it the solution is u(O) + Σ A_i r^(exponent_i) g_i(θ).
type Singularity =
    {
        At: Point
        Kind: SingularKind
        /// How many cells were merged about it.
        Cells: int
        /// The lowest ones, by ascending real part, without zero.
        Exponents: Complex list
        /// In diffusion, the A_i for max |g_i| = 1. Of equal exponents the first gets the whole term.
        Intensities: float list
        /// K1 and K2 at a crack tip in 2D elasticity, in the crack's own axes.
        StressIntensity: (float * float) option
    }

module internal Singularities =
    [<Literal>]
    let private Reported = 6

    /// A mode's term in the solution, on all unknowns of the unit cell.
    [<NoEquality; NoComparison>]
    type private Term = { Exponent: Complex; Values: Complex[] }

    let private terms (interior: Interior) (traces: float[]) (response: Response option) : Term[] =
        let cell = interior.Cell
        let a, state = interior.Launch(Arena 0, traces, response)
        let n = cell.Size

        let term (mode: Mode) =
            let along (rows: Mat) (r: int) =
                Seq.init n (fun i -> mode.Dual[i] * rows[r, i]) |> Seq.fold (+) Complex.Zero

            // Loads add terms in ξ^r, which are no part of the mode; where r is the exponent they are logarithms.
            let forced =
                Seq.init (a.Rows - n) (fun r -> r, Complex(float r, 0.0) - mode.Exponent)
                |> Seq.filter (fun (_, gap) -> gap.Magnitude > 1e-3)
                |> Seq.fold (fun sum (r, gap) -> sum + state[0, n + r] * along a (n + r) / gap) Complex.Zero

            let values, amount = Array.zeroCreate traces.Length, along state 0 - forced
            mode.Shape |> Seq.iteri (fun i shape -> values[cell.FreeAt i] <- amount * shape)
            { Exponent = mode.Exponent; Values = values }

        Modes.lowest interior.S 28
        |> Array.skip cell.Constants.Rows
        |> Array.truncate (2 * Reported)
        |> Array.map term

    /// In 2D, the side face from which the body sweeps counter-clockwise, and the one where it ends.
    let private sweep (outline: Outline) (patch: Patch) : Side[] =
        patch.Sides
        |> Array.sortByDescending (fun side ->
            let facet = outline.Facets[side.Sector]
            facet.Corner(side.Ridge).Cross(facet.Corner(1 - side.Ridge)).Z > 0.0)

    /// max |g|, signed as g is where the sweep starts, for the term r^exponent g.
    let private intensity (outline: Outline) (patch: Patch) (exponent: float) (values: float[]) : float =
        let g (s: int) (at: Point) =
            let shapes, local = outline.Reference(s).Evaluate at, outline.Local(s).ToArray()

            Array.fold2 (fun sum (shape: Point) node -> sum + shape.X * values[node]) 0.0 shapes local
            / (outline.Size * outline.Facets[s].Frame(at.X, at.Y).At.Length) ** exponent

        let around (s: int) (at: Point) (step: float) =
            let corners = outline.Facets[s].Corners

            Facet.lattice (if corners = 2 then 2 else 4) 8
            |> Array.map (fun (i, j) -> at + step * Point(float (i - 4), (if corners = 2 then 0.0 else float (j - 4))))
            |> Array.filter (fun p -> Facet.overshoot corners p <= 0.0)

        let climb (s: int) (steps: float list) =
            let best =
                steps
                |> List.fold
                    (fun at step -> around s at step |> Array.maxBy (g s >> abs))
                    (Point(0.5, (if outline.Dim = 2 then 0.0 else 0.5)))

            g s best

        let peak =
            Array.init outline.Sectors id
            |> Array.sortByDescending (fun s -> abs (climb s [ 0.125 ]))
            |> Array.truncate 4
            |> Array.map (fun s -> climb s (List.init 7 (fun level -> 0.125 * pown 0.25 level)))
            |> Array.maxBy abs

        if outline.Dim = 3 then
            peak
        else
            let start =
                if patch.Sides.Length = 0 then
                    Point(1.0, 0.0)
                else
                    outline.Positions().[(outline.RimNodes (sweep outline patch).[0]).[0]]

            let atAngle (angle: float) =
                let ray = cos angle * start + sin angle * Point.Axis(2).Cross start

                let place, _ =
                    Location.inSectors
                        outline.Space.Mesh
                        patch.Facets
                        outline.Centre
                        (outline.Centre + outline.Size * ray)

                g place.Sector place.Eta

            let first = atAngle 1e-7
            Math.CopySign(peak, (if abs first > 1e-3 * abs peak then first else atAngle 0.05))

    /// From the opening of the faces: δy + i δx = 8 K r^(iε) sqrt(r / 2π) / (E* (1 + 2iε) cosh πε), where ε is 0
    /// in one material. Half of a symmetric crack, held ahead of the tip in the normal direction alone, counts too.
    let private stressIntensity
        (model: Model)
        (outline: Outline)
        (patch: Patch)
        (found: Term[])
        : (float * float) option =
        let sides, positions, setup = sweep outline patch, outline.Positions(), model.Setup
        let singular = found |> Array.filter (fun term -> abs (term.Exponent.Real - 0.5) < 0.02)
        let node (side: Side) = (outline.RimNodes side)[0]

        let held (side: Side) =
            Point((if setup.Holds(side.Facet, 0) then 1.0 else 0.0), (if setup.Holds(side.Facet, 1) then 1.0 else 0.0))

        // The singular displacement of a face at r = 1.
        let motion (side: Side) =
            let part (c: int) =
                singular
                |> Array.sumBy (fun term ->
                    (term.Values[2 * node side + c]
                     / Complex.Pow(Complex(outline.Size * positions[node side].Length, 0.0), term.Exponent))
                        .Real)

            Point(part 0, part 1)

        // The shear modulus and Kolosov's constant.
        let constants (side: Side) =
            let nu = outline.Medium(side.Sector).Poisson

            outline.Modulus * outline.Share side.Sector / (2.0 + 2.0 * nu),
            (if setup.Problem.Physics = PlaneStrain then 3.0 - 4.0 * nu else (3.0 - nu) / (1.0 + nu))

        let factors (lower: Side) (upper: Side) (opening: Complex) =
            let (mu1, kappa1), (mu2, kappa2) = constants upper, constants lower
            let epsilon = log ((kappa1 / mu1 + 1.0 / mu2) / (kappa2 / mu2 + 1.0 / mu1)) / (2.0 * Math.PI)
            let compliance = ((1.0 + kappa1) / mu1 + (1.0 + kappa2) / mu2) / 16.0

            let k =
                opening
                * Complex(1.0, 2.0 * epsilon)
                * (cosh (Math.PI * epsilon) * sqrt (2.0 * Math.PI) / (8.0 * compliance))

            Some(k.Real, k.Imaginary)

        let isAlong (sense: float) =
            sides.Length = 2 && positions[node sides[0]].Unit.Dot positions[node sides[1]].Unit * sense > 0.999

        match sides |> Array.partition (fun side -> (held side).Length = 0.0) with
        | [| lower; upper |], _ when isAlong 1.0 && singular.Length = 2 ->
            let ahead, gap =
                -1.0 * (positions[node lower].Unit + positions[node upper].Unit).Unit, motion upper - motion lower

            factors lower upper (Complex(Point.Axis(2).Cross(ahead).Dot gap, ahead.Dot gap))
        | [| face |], [| ligament |] when
            isAlong -1.0
            && singular.Length = 1
            && (held ligament).Length = 1.0
            && abs ((held ligament).Dot positions[node face].Unit) < 1e-6
            ->
            let inward = -1.0 * model.Mesh.OutwardFacet(face.Facet, model.Mesh.CellAt face.Facet).Middle.Normal.Unit
            factors face face (Complex(2.0 * inward.Dot(motion face), 0.0))
        | _ -> None

    let describe (fields: Fields) (e: int, kind: SingularKind) : Singularity =
        let model = fields.Model
        let patch = model.Patch e

        fields.With(
            e,
            fun prepared _ ->
                let outline = prepared.Outline
                let found = terms (prepared.Cell :?> Interior) (outline.Gather fields.Traces) prepared.Response
                let shown = Array.truncate Reported found
                let equal (a: Term) (b: Term) = abs (a.Exponent.Real - b.Exponent.Real) < 1e-6 * a.Exponent.Real

                let intensityOf (i: int) (term: Term) =
                    if i > 0 && equal found[i - 1] term then
                        0.0
                    else
                        let sum =
                            Array.init outline.Unknowns (fun j ->
                                found
                                |> Array.sumBy (fun other -> if equal term other then other.Values[j].Real else 0.0))

                        intensity outline patch term.Exponent.Real sum

                { At = patch.Centre
                  Kind = kind
                  Cells = patch.Cells.Length
                  Exponents =
                    [ for term in shown ->
                          if abs term.Exponent.Imaginary < 1e-7 then Complex(term.Exponent.Real, 0.0) else term.Exponent ]
                  Intensities = if model.Components = 1 then List.ofArray (Array.mapi intensityOf shown) else []
                  StressIntensity = if model.Components = 2 then stressIntensity model outline patch found else None }
        )
