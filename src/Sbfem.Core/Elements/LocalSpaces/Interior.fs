namespace Sbfem.Core.Elements

open Sbfem.Core
open Sbfem.Core.Numerics

/// What an open cell gives to the balance of forces and energy, for a scaled cell.
[<NoEquality; NoComparison>]
type internal Balance =
    {
        Energy: float
        /// The flux into the cell through its facets, at each node.
        AtFacets: float[]
        /// The flux into the cell through the held side faces, by the node at their rim.
        AtSides: float[]
    }

/// The SBFEM space on a scaled cell, given its K on the free unknowns: the functions ξ^S u, which span those of the
/// paper's equation (16). Vectors are rows, so the radial equation reads
/// ξ u′ = u Sᵀ - Σ ξ^r b_r, with S = E0⁻¹ (K - E1ᵀ) and b_r = w_r E0⁻¹. Traces are measured from `Loading.Base`.
[<Sealed>]
type internal Interior(home: Arena, cell: ScaledCell, components: int, k: Mat, shared: bool) =
    /// The constant part of a function is kept apart. The constants then get this exponent in place of 0, so that
    /// what round-off leaves of them dies away toward the centre.
    static let moved = 2.0

    let n, constants = cell.Size, cell.Constants
    let factor = home.Copy cell.E.E0
    let s = Dense.transpose home cell.E.E1

    do
        if not (Dense.cholesky factor) then Doubling.failure ()
        Dense.scale -1.0 s
        Dense.add 1.0 k s
        Dense.solveCholesky factor s

    let transposed = Dense.transpose home s

    /// n × constants: u times this is the constant part of u. They are the left null vectors of S. Those of a soft
    /// sector are tiny, and their round-off would show in a stiff one, so they are found in units of E0's diagonal.
    let weights =
        lazy
            (let unit (i: int) = cell.E.E0[i, i]

             let totals =
                 Array.init constants.Rows (fun c -> Seq.init n (fun i -> pown constants[c, i] 2 * unit i) |> Seq.sum)

             let right, shifted, weighted = Mat(n, constants.Rows), home.Mat(n, n), home.Copy constants

             for i in 0 .. n - 1 do
                 for j in 0 .. n - 1 do
                     shifted[i, j] <- transposed[i, j] * unit j / unit i

                 for c in 0 .. constants.Rows - 1 do
                     right[i, c] <- constants[c, i] / totals[c]
                     weighted[c, i] <- constants[c, i] * unit i

             Dense.addProduct 1.0 right weighted shifted
             let found = if constants.Rows > 0 then Dense.solveShifted home shifted 0.0 right else right

             for i in 0 .. n - 1 do
                 for c in 0 .. constants.Rows - 1 do
                     found[i, c] <- found[i, c] * unit i

             found)

    let deflated =
        lazy
            (let a = home.Copy transposed
             Dense.addProduct moved weights.Value constants a
             a)

    let plain = lazy (MatrixExponential(home, deflated.Value))
    let resolvents = Array.zeroCreate<Mat>(if shared then 32 else 0)

    /// row (S + shift)⁻¹, in place.
    let resolve (arena: Arena) (r: int) (power: float) (row: Mat) : unit =
        let shift = cell.D + power - 2.0

        if shared && power = float r then
            if resolvents[r].Rows = 0 then resolvents[r] <- Dense.inverse home s shift
            (Dense.product arena row resolvents[r]).CopyTo row
        else
            arena.Scope(fun () ->
                Dense.transposeInto (Dense.solveShifted arena transposed shift (Dense.transpose arena row)) row)

    /// Values on held side faces are lifted into the cell as Σ ξ^r g_r. Gives the flux Σ (r E0 + E1ᵀ) g_r of that at
    /// ξ = 1, and adds its residual in the radial equation to `forces`.
    let applyLift (arena: Arena) (lift: Mat) (forces: Mat) : Mat =
        let e = cell.Whole

        let mass, mixed, surface =
            Dense.product arena lift e.E0, Dense.product arena lift e.E1, Dense.product arena lift e.E2

        let mirrored = Dense.product arena lift (Dense.transpose arena e.E1)
        let flux = arena.Mat(1, lift.Cols)

        for r in 1 .. lift.Rows - 1 do
            for i in 0 .. lift.Cols - 1 do
                let through = float r * mass[r, i] + mixed[r, i]
                flux.Add(0, i, through)
                forces.Add(r, i, (float r + cell.D - 2.0) * through - float r * mirrored[r, i] - surface[r, i])

        flux

    let respond (arena: Arena) (loading: Loading) : Particular =
        let forces = arena.Copy loading.Forces
        let vector = arena.Mat(1, n)

        if loading.Lift.Rows > 0 then
            Dense.add -1.0 (cell.Fold(arena, applyLift arena loading.Lift forces)) vector

        let w = cell.Fold(arena, forces)

        for r in 1 .. w.Rows - 1 do
            if Dense.dot w r w r > 0.0 then resolve arena r (loading.Power r) (w.RowRange(r, 1))
            Dense.add 1.0 (w.RowRange(r, 1)) vector

        let columns, b = Dense.transpose arena w, Mat(w.Rows, n)
        Dense.solveCholesky factor columns
        Dense.transposeInto columns b
        let mutable energy = 0.0

        for r in 1 .. w.Rows - 1 do
            for j in 1 .. w.Rows - 1 do
                energy <- energy + Dense.dot w r b j / (loading.Power r + loading.Power j + cell.D - 2.0)

        { Loading = loading
          Vector = cell.Widen(arena, vector).Row(0).ToArray()
          Energy = energy
          Inside = b }

    /// The loaded equation is a homogeneous one, ξ z′ = z A, for the state z = [u - u(0), the amplitude of each ξ^r].
    /// Gives u(0), z at ξ = 1, and the exponential of A.
    let initialState
        (keep: Arena)
        (traces: float[])
        (particular: Particular option)
        : float[] * Mat * Lazy<MatrixExponential> =
        let offset = Array.zeroCreate components

        let b =
            match particular with
            | Some loaded -> loaded.Inside
            | None -> Mat(Array.empty, 0, 0, n, n)

        let state = keep.Mat(1, n + b.Rows)
        let u = state.Part(0, 0, 1, n)

        // Only the remote field of an exterior is lifted on unknowns that are free.
        let isRemote = cell.Extent.IsExterior && particular.IsSome && particular.Value.Loading.Lift.Rows > 0

        for i in 0 .. n - 1 do
            u[0, i] <-
                traces[cell.FreeAt i] - (if isRemote then particular.Value.Loading.Lift[1, cell.FreeAt i] else 0.0)

        let centre, drift = Dense.product keep u weights.Value, Dense.product keep b weights.Value

        for r in 1 .. b.Rows - 1 do
            Dense.scale (1.0 / particular.Value.Loading.Power r) (drift.RowRange(r, 1))
            Dense.add 1.0 (drift.RowRange(r, 1)) centre

        Dense.addProduct -1.0 centre constants u

        if constants.Rows > 0 then
            cell
                .Unfold(keep, Dense.product keep centre constants)
                .Row(0)
                .Slice(0, components)
                .CopyTo(System.Span offset)

        if b.Rows = 0 then
            offset, state, plain
        else
            let a = keep.Mat(n + b.Rows, n + b.Rows)
            let coupling = a.Part(n, 0, b.Rows, n)
            deflated.Value.CopyTo a
            Dense.add -1.0 b coupling
            Dense.addProduct moved drift constants coupling

            for r in 0 .. b.Rows - 1 do
                let amplitude = sqrt (Dense.dot coupling r coupling r)
                if amplitude > 0.0 then Dense.scale (1.0 / amplitude) (coupling.RowRange(r, 1))
                state[0, n + r] <- amplitude
                a[n + r, n + r] <- max (particular.Value.Loading.Power r) 1.0

            offset, state, lazy (MatrixExponential(keep, a))

    let liftOf (particular: Particular option) : Mat =
        match particular with
        | Some loaded -> loaded.Loading.Lift
        | None -> Mat(Array.empty, 0, 0, 0, 0)

    let field (keep: Arena) (traces: float[]) (particular: Particular option) : CellField =
        let offset, state, exponential = initialState keep traces particular
        let lift = liftOf particular

        let rings (arena: Arena) (radii: float[]) =
            // A point that round-off puts just beyond the facets gets the values on them.
            let times =
                radii
                |> Array.map (fun xi ->
                    System.Math.Clamp((if cell.Extent.IsExterior then log xi else -log xi), 0.0, 200.0))

            let states = exponential.Value.Advance(arena, state, times)
            let rates = arena.Mat(radii.Length, n)

            Dense.setProduct
                (if cell.Extent.IsExterior then -1.0 else 1.0)
                states
                (exponential.Value.Matrix.Part(0, 0, states.Cols, n))
                rates

            let u, v = cell.Unfold(arena, states.Part(0, 0, radii.Length, n)), cell.Unfold(arena, rates)

            for r in 1 .. lift.Rows - 1 do
                for i in 0 .. radii.Length - 1 do
                    Dense.add (pown radii[i] r) (lift.RowRange(r, 1)) (u.RowRange(i, 1))
                    Dense.add (float r * pown radii[i] r) (lift.RowRange(r, 1)) (v.RowRange(i, 1))

            { U = u; V = v }

        { Offset = offset; Rings = rings; Direct = None }

    /// What the facets and the loads bring in leaves through the held side faces. Round-off in the moments is put
    /// onto those, by their stiffness.
    let closeBalance (atFacets: float[]) (applied: float[]) (atSides: float[]) : unit =
        let isHeld = cell.Free.Length > 0 && cell.Slides.Length = 0
        let held = Array.except cell.Free [| 0 .. (if isHeld then atSides.Length - 1 else -1) |]

        for c, own in held |> Array.groupBy (fun i -> i % components) do
            let total (values: float[]) = [| c..components .. values.Length - 1 |] |> Array.sumBy (Array.get values)
            let missing = total atFacets + total applied + Array.sumBy (Array.get atSides) own
            let weight (i: int) = cell.Whole.E0[i, i] / Array.sumBy (fun j -> cell.Whole.E0[j, j]) own
            own |> Array.iter (fun i -> atSides[i] <- atSides[i] - missing * weight i)

    member _.Cell: ScaledCell = cell
    member _.S: Mat = s
    member _.FreeStiffness: Mat = k

    member _.CloseBalance(atFacets: float[], applied: float[], atSides: float[]) : unit =
        closeBalance atFacets applied atSides

    /// A, and z at ξ = 1; see `initialState`.
    member _.InitialState(keep: Arena, traces: float[], particular: Particular option) : Mat * Mat =
        let _, state, exponential = initialState keep traces particular
        exponential.Value.Matrix, state

    /// Exact, from the moments Y_r = ∫ ξ^(d - 3 + r) U dξ = state (A + d - 2 + r)⁻¹.
    member interior.Balance(arena: Arena, traces: float[], particular: Particular) : Balance =
        let e, lift, forces = cell.Whole, particular.Loading.Lift, particular.Loading.Forces
        let a, state = interior.InitialState(arena, traces, Some particular)
        let columns, mirrored = Dense.transpose arena a, Dense.transpose arena e.E1

        let u, v =
            cell.Unfold(arena, arena.Copy(state.Part(0, 0, 1, n))),
            cell.Unfold(arena, Dense.product arena state (a.Part(0, 0, a.Rows, n)))

        for r in 1 .. lift.Rows - 1 do
            Dense.add 1.0 (lift.RowRange(r, 1)) u
            Dense.add (float r) (lift.RowRange(r, 1)) v

        let flux = Dense.product arena v e.E0
        Dense.addProduct 1.0 u e.E1 flux
        let applied = Loading.resultant particular.Loading cell.D
        let sides = Array.map (~-) applied
        let mutable energy = Dense.dot u 0 flux 0

        for r in 0 .. max 0 (forces.Rows - 1) do
            let mark, shift = arena.CellMark, cell.D - 2.0 + particular.Loading.Power r

            if r = 0 || Dense.dot forces r forces r > 0.0 || (r < lift.Rows && Dense.dot lift r lift r > 0.0) then
                let moment =
                    Dense.transpose arena (Dense.solveShifted arena columns shift (Dense.transpose arena state))

                let y, rate = cell.Unfold(arena, moment.Part(0, 0, 1, n)), arena.Copy u
                if r > 0 then energy <- energy + Dense.dot forces r y 0

                for j in 1 .. lift.Rows - 1 do
                    Dense.add (1.0 / (shift + float j)) (lift.RowRange(j, 1)) y

                // a(u, ξ^r N) less the flux through the facets.
                Dense.add -shift y rate
                let reaction = Dense.product arena y e.E2
                Dense.addProduct 1.0 rate mirrored reaction
                Dense.addProduct (float r) rate e.E0 reaction
                Dense.addProduct (float r) y e.E1 reaction
                Dense.add -1.0 flux reaction
                if r = 0 then Dense.add 1.0 reaction (Mat.OfRow sides)
                if r < lift.Rows then energy <- energy + Dense.dot lift r reaction 0

            arena.Release mark

        // At the free unknowns, the very forces that the equations balance.
        let atFacets, answered = flux.Row(0).ToArray(), Dense.product arena (cell.Narrow(arena, Mat.OfRow traces)) k

        let vector = (respond arena particular.Loading).Vector

        for i in 0 .. n - 1 do
            atFacets[cell.FreeAt i] <- answered[0, i] - vector[cell.FreeAt i]

        for slide in cell.Slides do
            atFacets[slide.Moving] <- atFacets[slide.Moving] - slide.Ratio * atFacets[slide.Bound]

        closeBalance atFacets applied sides
        { Energy = energy; AtFacets = atFacets; AtSides = sides }

    member _.Stiffness: Mat = cell.WidenSquare(home, k)

    member _.SolveParticular(loading: Loading) : Particular =
        Arena.Scratch.Scope(fun () -> respond Arena.Scratch loading)

    member _.Field(keep: Arena, traces: float[], particular: Particular option) : CellField =
        field keep traces particular
