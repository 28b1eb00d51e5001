namespace Sbfem.Core.Elements

open Sbfem.Core
open Sbfem.Core.Numerics

/// Bubbles that let a singular term's strength differ from what the traces alone would give it.
module internal SingularBubbles =
    /// ξ^a cos(ε ln ξ - phase) (1 - ξ) on some traces.
    let private family (a: float) (epsilon: float) (phase: float) (traces: Mat) : Family =
        let radial (xi: float) =
            let angle, power = epsilon * log (max xi 1e-300) - phase, xi ** a

            struct (power * cos angle * (1.0 - xi),
                    power * (cos angle * (a - (a + 1.0) * xi) - epsilon * sin angle * (1.0 - xi)))

        { Radial = radial; Traces = traces }

    /// The families whose leading terms are the singular modes; further ones, for their oscillation and for the next
    /// power; and the lowest exponent.
    let find (frozen: Interior) : Family[] * Family[] * float =
        let n = frozen.Cell.Size

        let modes =
            Modes.lowest frozen.S 12
            |> Array.filter (fun mode ->
                mode.Exponent.Real > 1e-4 && mode.Exponent.Real < 0.97 && mode.Exponent.Imaginary >= 0.0)

        let shapes (mode: Mode) =
            Mat.Init(
                (if mode.Exponent.Imaginary = 0.0 then 1 else 2),
                n,
                fun r i -> if r = 0 then mode.Shape[i].Real else mode.Shape[i].Imaginary
            )

        let ofMode (phase: float) (mode: Mode) = family mode.Exponent.Real mode.Exponent.Imaginary phase (shapes mode)
        let lowest = modes |> Array.fold (fun least mode -> min least mode.Exponent.Real) 1.0

        Array.map (ofMode 0.0) modes,
        [| for mode in modes |> Array.filter (fun mode -> mode.Exponent.Imaginary > 2e-3) ->
               ofMode (0.5 * System.Math.PI) mode
           if lowest > 0.1 && lowest < 0.9 then
               yield family (lowest + 1.0) 0.0 0.0 (Mat.Init(n, n, fun i j -> if i = j then 1.0 else 0.0)) |],
        lowest

/// Galerkin's method on an open cell whose law varies. Its space is that of `frozen`, which has the law at the centre and
/// so the right singular powers, plus polynomial and singular bubbles. With a = a_0 + δa, the frozen part a_0 is known exactly, and
/// by Proposition 3.1 does not couple the two. Only δa, which vanishes at the centre, needs quadrature on those powers.
///
/// Functions are columns here, with z_α of `RingCoefficients` at radius q in the rows from (2 q + α) × unknowns on.
/// All is divided by the weight at the centre, and multiplied by it again on the way out. It is slow to make, so it is
/// shared, and takes turns among threads.
[<Sealed>]
type internal VaryingOpenCell(home: Arena, outline: Outline, frozen: Interior, variation: Variation) =
    let cell, total, components =
        VaryingCell.withTrueNullSpace outline variation frozen.Cell, outline.Unknowns, outline.Components

    let n, scalingSpace, (singular, further, lowest) =
        cell.Size, ScaledBoundaryCell frozen :> ILocalCell, SingularBubbles.find frozen

    let rule =
        Quadrature.graded
            (System.Math.Clamp(outline.Space.Order + 2, 6, 9))
            (System.Math.Clamp(int (3.3 / lowest), 4, 24))
            1

    let radii, weights =
        rule.At, Array.map2 (fun weight (xi: float) -> weight * pown xi (outline.Dim - 3)) rule.Weights rule.At

    let families =
        Array.concat
            [ singular
              further
              PolynomialCell.families outline cell (Duffy(Some(System.Math.Clamp(outline.Space.Order, 4, 7)))) ]

    let starts = families |> Array.scan (fun at family -> at + family.Traces.Rows) 0
    let bubbles, inner = families[.. families.Length - 2], starts[families.Length - 1]
    let unknowns = Array.init outline.Sectors (RingCoefficients.unknowns outline)

    /// Each sector's coefficients; and those less the frozen ones.
    let whole, changes =
        let atCentre (s: int) (points: Point[]) =
            Array.create points.Length (outline.Medium s), Array.create points.Length (outline.ModulusOf s)

        Array.init outline.Sectors (fun s ->
            let own = RingCoefficients.ofSector home outline variation radii s
            Dense.scale (1.0 / variation.Weight) own

            let change, steady =
                home.Copy own,
                RingCoefficients.ofSector home outline { variation with Laws = atCentre; HasHoop = false } [| 1.0 |] s

            for q in 0 .. radii.Length - 1 do
                Dense.add -1.0 steady (change.RowRange(4 * q, 4))

            own, change)
        |> Array.unzip

    /// Writes a field into a column. `radial` is added to its first component.
    let sample (field: CellField) (radial: float) (target: Mat) (column: int) : unit =
        Arena.Scratch.Scope(fun () ->
            let rings = field.Rings Arena.Scratch radii

            for q in 0 .. radii.Length - 1 do
                for i in 0 .. total - 1 do
                    // Only the hoop strain feels a constant.
                    let level = if variation.HasHoop && i % 2 = 0 then field.Offset[0] + radial else 0.0
                    target[2 * q * total + i, column] <- rings.V[q, i]
                    target[(2 * q + 1) * total + i, column] <- rings.U[q, i] + level)

    let sampled (field: CellField) (radial: float) : Mat =
        let column = Mat(2 * radii.Length * total, 1)
        sample field radial column 0
        column

    /// G z with the weights of the rule, so that a product of two functions is a plain sum.
    let fluxes (arena: Arena) (coefficients: Mat[]) (z: Mat) : Mat =
        let found = arena.Mat(z.Rows, z.Cols)

        for own, places in Array.zip coefficients unknowns do
            let mark, m = arena.CellMark, places.Length
            let given, answered = arena.Unset(m, z.Cols), arena.Unset(m, z.Cols)

            for ring in 0 .. 2 * radii.Length - 1 do
                places |> Array.iteri (fun i place -> z.Row(ring * total + place).CopyTo(given.Row i))

                for alpha in 0..1 do
                    Dense.setProduct
                        weights[ring / 2]
                        (RingCoefficients.block own m (ring / 2) alpha (ring % 2))
                        given
                        answered

                    places
                    |> Array.iteri (fun i place ->
                        Dense.add
                            1.0
                            (answered.RowRange(i, 1))
                            (found.RowRange((ring / 2 * 2 + alpha) * total + place, 1)))

            arena.Release mark

        found

    /// The products of fluxes with ρ(ξ) N_i, for every unknown i.
    let tested (arena: Arena) (radial: float -> struct (float * float)) (flux: Mat) : Mat =
        let sum = arena.Mat(total, flux.Cols)

        for q in 0 .. radii.Length - 1 do
            let struct (value, rate) = radial radii[q]
            Dense.add rate (flux.RowRange(2 * q * total, total)) sum
            Dense.add value (flux.RowRange((2 * q + 1) * total, total)) sum

        sum

    let basis =
        let z = home.Unset(2 * radii.Length * total, n)

        for i in 0 .. n - 1 do
            let traces = Array.init total (fun j -> if j = cell.FreeAt i then 1.0 else 0.0)
            sample (scalingSpace.Field(Arena 0, traces, None)) 0.0 z i

        z

    /// Writes δa of some functions with the bubbles, and below that with the frozen space.
    let changeWith (z: Mat) (target: Mat) : unit =
        Arena.Scratch.Scope(fun () ->
            let arena = Arena.Scratch
            let flux = fluxes arena changes z
            Dense.setInner 1.0 basis flux (target.RowRange(inner, n))

            for a, family in Array.indexed bubbles do
                Dense.setProduct
                    1.0
                    (cell.Widen(arena, family.Traces))
                    (tested arena family.Radial flux)
                    (target.RowRange(starts[a], family.Traces.Rows)))

    let condensed =
        let matrix = home.Mat(inner + n, inner + n)
        VaryingCell.addProducts outline cell rule (Array.get whole) (bubbles, starts) matrix
        changeWith basis (matrix.Part(0, inner, inner + n, n))
        Dense.add 1.0 frozen.FreeStiffness (matrix.Part(inner, inner, n, n))
        let made = Condensation(matrix, inner)
        ScaledCell.projectNullSpace cell made.Stiffness
        made

    let frozenParticular (loading: Loading) : Particular =
        let forces = Mat(loading.Forces.Rows, loading.Forces.Cols)
        Dense.add (1.0 / variation.Weight) loading.Forces forces
        scalingSpace.SolveParticular(outline, { loading with Forces = forces })

    let respond (loading: Loading) : Particular =
        let plain, change = frozenParticular loading, Mat(inner + n, 1)
        changeWith (sampled (scalingSpace.Field(Arena 0, Array.zeroCreate total, Some plain)) loading.Base[0]) change

        let vector, _, inside =
            condensed.SolveParticular(
                Array.init (inner + n) (fun i ->
                    (if i < inner then 0.0 else plain.Vector[cell.FreeAt(i - inner)]) - change[i, 0])
            )

        Dense.scale variation.Weight vector

        { Loading = loading
          Vector = cell.Widen(Arena 0, vector).Row(0).ToArray()
          Energy = 0.0
          Inside = inside }

    /// The function's part in the frozen space, and its bubbles.
    let parts (keep: Arena) (traces: float[]) (particular: Particular option) : CellField * CellField =
        let amounts = condensed.Extend(keep, cell.Narrow(keep, Mat.OfRow traces), particular)
        amounts.Row(0).Slice(inner).Clear()

        let own =
            lock frozen (fun () ->
                scalingSpace.Field(keep, traces, particular |> Option.map (_.Loading >> frozenParticular)))

        { own with Rings = fun arena at -> lock frozen (fun () -> own.Rings arena at) },
        PolynomialCell.field keep cell components families starts amounts

    /// See `IPowerCell`.
    member _.SingularPart(traces: float[], particular: Particular option) : float[] * Particular option =
        let arena, own = Arena 0, Array.copy traces
        let amounts = condensed.Extend(arena, cell.Narrow(arena, Mat.OfRow traces), particular)

        for a, family in Array.indexed singular do
            Dense.addProduct
                1.0
                (amounts.Part(0, starts[a], 1, family.Traces.Rows))
                (cell.Widen(arena, family.Traces))
                (Mat.OfRow own)

        own, particular |> Option.map (_.Loading >> frozenParticular)

    /// The frozen cell's balance, and what the change of the law and the bubbles add to it.
    member _.Balance(arena: Arena, traces: float[], particular: Particular) : Balance =
        let plain = frozenParticular particular.Loading
        let balance, (first, second) = frozen.Balance(arena, traces, plain), parts arena traces (Some particular)
        let u, bubble = sampled first particular.Loading.Base[0], sampled second 0.0
        let ofChange, added = fluxes arena changes u, fluxes arena whole bubble
        let dot (a: Mat) (b: Mat) = Seq.init a.Rows (fun i -> a[i, 0] * b[i, 0]) |> Seq.sum
        let energy = balance.Energy + dot ofChange u + 2.0 * dot added u + dot added bubble
        Dense.add 1.0 ofChange added

        let atFacets, atSides =
            tested arena (fun xi -> struct (xi, xi)) added, tested arena (fun xi -> struct (1.0 - xi, -xi)) added

        let facets, sides =
            balance.AtFacets |> Array.mapi (fun i own -> own + atFacets[i, 0]),
            balance.AtSides |> Array.mapi (fun i own -> own + atSides[i, 0])

        let answered, vector =
            Dense.product arena (cell.Narrow(arena, Mat.OfRow traces)) condensed.Stiffness,
            (lock frozen (fun () -> respond particular.Loading)).Vector

        for i in 0 .. n - 1 do
            facets[cell.FreeAt i] <- answered[0, i] - vector[cell.FreeAt i] / variation.Weight

        let closed = Array.copy sides
        frozen.CloseBalance(facets, Loading.resultant plain.Loading cell.D, closed)

        { Energy = variation.Weight * energy
          AtFacets = Array.map ((*) variation.Weight) facets
          // The hoop stress carries radial forces, so those need not balance.
          AtSides =
            Array.init total (fun i ->
                variation.Weight * (if variation.HasHoop && i % 2 = 0 then sides[i] else closed[i])) }

    interface ILocalCell with
        member _.Stiffness =
            let arena = Arena 0
            let k = arena.Copy condensed.Stiffness
            Dense.scale variation.Weight k
            cell.WidenSquare(arena, k)

        member _.HighestExponent = scalingSpace.HighestExponent
        member _.SolveParticular(_, loading) = lock frozen (fun () -> respond loading)

        member _.Field(keep, traces, particular) =
            let first, second = parts keep traces particular

            let rings (arena: Arena) (at: float[]) =
                let own, more = first.Rings arena at, second.Rings arena at
                Dense.add 1.0 more.U own.U
                Dense.add 1.0 more.V own.V
                own

            { Offset = Array.map2 (+) first.Offset second.Offset; Rings = rings; Direct = None }

        member _.Polynomials = None
        member cell.Powers = Some cell

    interface IPowerCell with
        member _.Interior = frozen
        member _.IsExact = false
        member cell.SingularPart(traces, particular) = cell.SingularPart(traces, particular)
        member cell.Balance(arena, traces, particular) = cell.Balance(arena, traces, particular)
