namespace Sbfem.Core

open System
open System.Numerics
open Sbfem.Core.Numerics
open Sbfem.Core.Meshes
open Sbfem.Core.Elements
open Sbfem.Core.Model
open Sbfem.Core.Solving

/// A point that was treated as singular. Near it the solution is u(O) + Σ A_i r^(exponent_i) g_i(θ).
type Singularity =
    {
        /// Where the point lies.
        At: Point
        /// What makes it singular.
        Kind: SingularKind
        /// How many cells were merged about it.
        Cells: int
        /// The lowest ones, by ascending real part, without zero.
        Exponents: Complex list
        /// In diffusion, the A_i for max |g_i| = 1. Of equal exponents the first gets the whole term.
        /// At a free notch in plane elasticity, its opening and sliding intensities.
        Intensities: float list
        /// K1 and K2 at a crack tip in 2D elasticity, in the crack's own axes.
        StressIntensity: (float * float) option
    }

/// A tip of a crack in 2D, with its strength or the reason why that is not known.
[<Sealed>]
type CrackTip
    internal
    (at: Point, singularity: Singularity option, reason: string option, field: TipField option, tStress: float option) =
    /// Where the tip lies.
    member _.At: Point = at

    /// None if the tip was left to ordinary cells.
    member _.Singularity: Singularity option = singularity

    /// Why it has no K, or in diffusion no intensity; None if it has.
    member _.Reason: string option = reason

    /// In elasticity, the constant stress along the crack. A crack between two materials has none.
    member _.TStress: float option = tStress

    /// In elasticity, the energy that is set free as the crack advances by a unit of area.
    member _.EnergyReleaseRate: float option = field |> Option.map _.Release

    member internal _.Field: TipField option = field

/// A treated point as it is reported.
[<NoEquality; NoComparison>]
type internal Described =
    { Point: Singularity
      IsTip: bool
      Field: TipField option
      TStress: float option
      Reason: string option
      Warning: Diagnostic option }

    member one.ReleaseRate: float option = one.Field |> Option.map _.Release

/// The expansion of the solution about each singular point: its exponents, intensities and K.
module internal SingularExpansion =
    [<Literal>]
    let private Reported = 6

    /// How far a computed exponent may lie from the known one: without a word, and at all.
    let private trusted, usable = 0.005, 0.05

    let private modesOf (matrices: ElementMatrices) (e: int) (interior: Interior) : Mode[] =
        let compute () =
            Modes.lowest interior.S 28 |> Array.skip interior.Cell.Constants.Rows |> Array.truncate (2 * Reported)

        matrices.Modes.Get(e, compute)

    let private terms (interior: Interior) (modes: Mode[]) (traces: float[]) (particular: Particular option) : Term[] =
        let cell = interior.Cell
        let a, state = interior.InitialState(Arena 0, traces, particular)
        let n = cell.Size

        let term (mode: Mode) =
            let along (rows: Mat) (r: int) =
                Seq.init n (fun i -> mode.Dual[i] * rows[r, i]) |> Seq.fold (+) Complex.Zero

            // Loads add terms in ξ^r, which are no part of the mode; where r is the exponent they are logarithms.
            let forced =
                Seq.init (a.Rows - n) (fun r -> r, Complex(a[n + r, n + r], 0.0) - mode.Exponent)
                |> Seq.filter (fun (_, gap) -> gap.Magnitude > 1e-3)
                |> Seq.fold (fun sum (r, gap) -> sum + state[0, n + r] * along a (n + r) / gap) Complex.Zero

            let values, amount = Array.zeroCreate traces.Length, along state 0 - forced
            mode.Shape |> Seq.iteri (fun i shape -> values[cell.FreeAt i] <- amount * shape)
            cell.Slides |> Array.iter (fun slide -> values[slide.Bound] <- slide.Ratio * values[slide.Moving])
            { Exponent = mode.Exponent; Values = values }

        Array.map term modes

    /// max |g|, with the sign that g has on the first side face counter-clockwise, for the term r^exponent g.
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
                    outline.Positions().[(outline.RimNodes (StressIntensity.faces outline patch).[0]).[0]]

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

    /// In a wedge of one conductor the exponents are multiples of this: of π / 2 over its angle, or of ½ where that
    /// is π or 2π and the conductor need not be isotropic. At a crack along an interface they are multiples of ½.
    let private knownStep (setup: Setup) (outline: Outline) (patch: Patch) : float option =
        let sectors = [| 0 .. outline.Sectors - 1 |]
        let angle = sectors |> Array.sumBy (fun s -> abs (Fan.angle outline.Facets[s].A outline.Facets[s].B))

        let isUniform =
            sectors |> Array.forall (fun s -> outline.Share s = 1.0 && outline.Medium(s).Key = outline.Medium(0).Key)

        let isInterfaceCrack () =
            match StressIntensity.faces outline patch with
            | [| lower; upper |] ->
                abs (angle - Math.Tau) < 1e-9
                && setup.Holds(lower.Facet, 0) = setup.Holds(upper.Facet, 0)
                && sectors |> Array.forall (fun s -> outline.Medium(s).IsIdentity)
                && StressIntensity.isLayered outline lower upper
            | _ -> false

        if
            outline.Dim = 2
            && patch.Sides.Length > 0
            && isUniform
            && (outline.Medium(0).IsIdentity || abs (sin angle) < 1e-9)
        then
            Some(0.5 * Math.PI / angle)
        elif outline.Dim = 2 && isInterfaceCrack () then
            Some 0.5
        else
            None

    /// The known exponent nearest to a computed one, if it is near.
    let private known (step: float option) (computed: float) : float =
        match step with
        | Some step when abs (round (computed / step) * step - computed) < min usable (0.3 * step) ->
            round (computed / step) * step
        | _ -> computed

    let private intensities (step: float option) (outline: Outline) (patch: Patch) (found: Term[]) : float list =
        let equal (a: Term) (b: Term) = abs (a.Exponent.Real - b.Exponent.Real) < 1e-6 * a.Exponent.Real

        let intensityOf (i: int) (term: Term) =
            let sum (j: int) =
                found |> Array.sumBy (fun other -> if equal term other then other.Values[j].Real else 0.0)

            if i > 0 && equal found[i - 1] term then
                0.0
            else
                intensity outline patch (known step term.Exponent.Real) (Array.init outline.Unknowns sum)

        Array.truncate Reported found |> Array.mapi intensityOf |> List.ofArray

    let private describeWith
        (solution: DiscreteFunction)
        (e: int, kind: SingularKind)
        (prepared: PreparedElement)
        (field: CellField)
        : Described =
        let model, outline, patch = solution.Model, prepared.Outline, solution.Model.Patch e
        let powers = prepared.Cell.Powers.Value
        let interior = powers.Interior
        let traces, particular = powers.SingularPart(solution.Deformation e, prepared.Particular)

        let found = terms interior (modesOf solution.Elements.Matrices e interior) traces particular

        let factors =
            if model.Physics.IsPlaneElastic then
                Some(StressIntensity.find model.Setup outline patch (if model.Varies e then Some field else None) found)
            else
                None

        // The exponent at a crack tip is known, which makes it a check on the cell.
        let deviation =
            match factors with
            | Some(Ok tip) -> tip.Singular |> Array.map (fun term -> abs (term.Exponent.Real - 0.5)) |> Array.max
            | None when kind = SingularKind.CrackTip ->
                knownStep model.Setup outline patch
                |> Option.map (fun step -> abs (Math.IEEERemainder(found[0].Exponent.Real, step)))
                |> Option.defaultValue 0.0
            | _ -> 0.0

        let coarse =
            $"its exponent is off by {Show.rough deviation}, so the cell about it is too coarse. Use a higher order"

        let tip = factors |> Option.bind Result.toOption |> Option.filter (fun _ -> deviation <= usable)

        { Field = tip
          TStress =
            tip
            |> Option.filter (fun own -> fst own.Factors <> 0.0 || not (model.Setup.MayClose own.Faces.Head.Facet))
            |> Option.bind (TipStresses.constant model e outline field found)
          Point =
            { At = patch.Centre
              Kind = kind
              Cells = (patch.Cells |> Array.distinctBy (Array.get model.Mesh.Source)).Length
              Exponents =
                [ for term in Array.truncate Reported found ->
                      if abs term.Exponent.Imaginary < 1e-4 then Complex(term.Exponent.Real, 0.0) else term.Exponent ]
              Intensities =
                if not model.Physics.IsElastic then
                    intensities (knownStep model.Setup outline patch) outline patch found
                elif kind = SingularKind.Corner && outline.Dim = 2 then
                    TipStresses.notch model.Setup outline patch found
                else
                    []
              StressIntensity = tip |> Option.map _.Factors }
          IsTip = kind = SingularKind.CrackTip || factors |> Option.exists Result.isOk
          Reason =
            match factors with
            | Some(Error reason) -> Some reason
            | Some _ when not (deviation <= usable) -> Some coarse
            | _ -> None
          Warning =
            if deviation > trusted && (deviation <= usable || factors.IsNone) then
                Some(
                    Code.RoughIntensity.Warn
                        $"The strength of the crack tip at {patch.Centre.Show 2} may be several percent wrong: {coarse}."
                )
            else
                None }

    let describe (solution: DiscreteFunction) (e: int, kind: SingularKind) : Described =
        solution.With(e, describeWith solution (e, kind))

    /// Every crack tip, the treated ones first; and warnings of those without a result, unless the user asked for that.
    let crackTips (model: DiscreteModel) (described: Described[]) : CrackTip list * Diagnostic list =
        let treated =
            described
            |> Array.filter _.IsTip
            |> Array.map (fun one -> CrackTip(one.Point.At, Some one.Point, one.Reason, one.Field, one.TStress), false)

        let untreated =
            [| for point in
                   model.Untreated |> Array.filter (fun p -> p.Kind.IsCrackTip && model.Mesh.OwnsVertex p.CellsAround) do
                   let at = model.Mesh.Points[point.Vertex]

                   match point.Kind, point.Treatment with
                   | SingularKind.CrackTip, Treatment.Graded reason ->
                       CrackTip(at, None, Some reason, None, None), false
                   | SingularKind.CrackTip, Treatment.Left(reason, asked) ->
                       CrackTip(at, None, Some reason, None, None), asked
                   | _ -> () |]
            |> model.Mesh.Whole.Concat

        let all, strength = Array.append treated untreated, model.Physics.Words.TipStrength

        let warning (reason: string option, tips: CrackTip[]) =
            let others = if tips.Length > 1 then $" The same goes for {tips.Length - 1} more." else ""
            Code.NoIntensity.Warn $"The crack tip at {tips[0].At.Show 2} has no {strength}: {reason.Value}.{others}"

        let faceted =
            treated
            |> Array.tryPick (fun (tip, _) ->
                if tip.Reason.IsNone then ProbeWarnings.atTip model.Given tip.At else None)
            |> model.Mesh.Whole.First

        // The face of half a crack cannot be told from a free surface beside a support.
        let pressed =
            [| for tip, _ in treated do
                   for field in Option.toArray tip.Field do
                       if
                           field.Faces.Length = 1
                           && fst field.Factors < 0.0
                           && model.Setup.Problem.Closure.IsWhereNeeded
                           && not model.Setup.HasMass
                       then
                           Code.CrackOverlaps.Warn
                               $"K1 is negative at {tip.At.Show 2}. If that is the tip of half a crack, its face passes through the plane of symmetry: give the face un = 0 and lifts = true." |]

        let unasked = all |> Array.filter (fun (tip, asked) -> tip.Reason.IsSome && not asked) |> Array.map fst

        List.ofArray (Array.map fst all),
        List.ofArray (
            Array.append
                (unasked |> Array.groupBy _.Reason |> Array.map warning)
                (Array.append
                    (described |> Array.choose _.Warning |> Array.truncate 5)
                    (Array.append (Option.toArray faceted) (Array.truncate 1 pressed)))
        )
