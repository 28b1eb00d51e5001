namespace Sbfem.Core.Elements

open Sbfem.Core
open Sbfem.Core.Numerics

/// The sources of a cell's raw bubbles, each F(ξ) = ξ^(power - 2) × a row, as in `Loading`. Equal powers follow each other.
[<NoEquality; NoComparison>]
type internal Sources =
    { Powers: float[]
      Forces: Mat }

    /// The power, the first row and the number of rows of each run.
    member sources.Runs: (float * int * int)[] =
        let powers = sources.Powers
        let firsts = Indices.where powers.Length (fun i -> i = 0 || powers[i] <> powers[i - 1])

        Array.pairwise (Array.append firsts [| powers.Length |])
        |> Array.map (fun (first, next) -> powers[first], first, next - first)

    /// Adds so much of each source to a loading.
    member sources.AddTo(loading: Loading, amounts: float[]) : Loading =
        let whole, others = sources.Runs |> Array.partition (fun (power, _, _) -> power = floor power)
        let plain = whole |> Array.fold (fun most (power, _, _) -> max most (int power + 1)) loading.Forces.Rows
        let forces = Mat(plain + others.Length, sources.Forces.Cols)
        let powers = Array.append (Array.init plain float) (others |> Array.map (fun (power, _, _) -> power))
        loading.Forces.CopyTo forces

        for j, power in Array.indexed sources.Powers do
            Dense.add
                amounts[j]
                (sources.Forces.RowRange(j, 1))
                (forces.RowRange(System.Array.IndexOf(powers, power), 1))

        { loading with Forces = forces; Powers = powers }

/// The bubbles of a scaled cell: particular solutions to polynomial sources, with zero traces. By the paper's Proposition 3.1 the
/// stiffness does not couple them to the traces, and they are combined so that their own stiffness is the identity.
[<NoEquality; NoComparison>]
type internal Bubbles =
    {
        Powers: float[]
        /// Each bubble as amounts of the raw ones. One that depended on the others has only zeros.
        Mixing: Mat
        /// For each raw bubble, its row of `Particular.Inside`.
        Terms: Mat
        /// What gives its energy product with such a row; no rows unless loads are expected.
        Duals: Mat
    }

    member bubbles.Count: int = bubbles.Mixing.Rows

    /// The amounts of the raw bubbles.
    member bubbles.Raw(amounts: Mat) : Mat = Dense.product (Arena 0) amounts bubbles.Mixing

    /// From products with the raw bubbles to those with the bubbles.
    member bubbles.Mix(raw: float[]) : float[] =
        Array.init bubbles.Count (fun j -> Dense.dot bubbles.Mixing j (Mat.OfRow raw) 0)

module internal Bubbles =
    /// Sources up to degree k - 2 give eigenvalues the rate 2k, and on a simplex all polynomials of degree k. Other cells
    /// are larger for their unknowns, and gain much from one degree more; an open cell is twice as wide as they are.
    let degree (extent: Extent) (d: int) (order: int) (facets: int) : int =
        if extent.IsOpen then min (order + 1) (if d = 2 then 11 else 6)
        elif facets = d + 1 then max 0 (order - 2)
        else order - 1

    let private known: Memo<(int * int * int)[]> = Memo<(int * int * int)[]>()

    /// The powers of x, y and z in the monomials up to some degree, by ascending degree.
    let monomials (d: int) (degree: int) : (int * int * int)[] =
        let list () =
            [| for total in 0..degree do
                   for z in 0 .. (if d = 3 then total else 0) do
                       for y in 0 .. total - z -> total - y - z, y, z |]

        known.Get(4 * degree + d, list)

    /// For each monomial and each component in turn, the power of ξ in its bubble's term.
    let powers (d: int) (degree: int) (components: int) : float[] =
        monomials d degree |> Array.collect (fun (x, y, z) -> Array.create components (float (x + y + z + 2)))

    /// The monomials at the nodes, in that order.
    let nodalValues (arena: Arena) (outline: Outline) (degree: int) : Mat =
        let c, positions, all = outline.Components, outline.Positions(), monomials outline.Dim degree
        let rows = arena.Mat(all.Length * c, outline.Unknowns)

        for j, (x, y, z) in Array.indexed all do
            for i in 0 .. positions.Length - 1 do
                let value = pown positions[i].X x * pown positions[i].Y y * pown positions[i].Z z

                for a in 0 .. c - 1 do
                    rows[j * c + a, i * c + a] <- value

        rows

    /// The lowest modes of an open cell that are no polynomials, and their products with r²: the powers and the nodal
    /// values. They lead the expansion of a vibration about the singular point. A complex one gives two real ones.
    let singularValues (outline: Outline) (interior: Interior) : (float * float[])[] =
        let cell, c, positions = interior.Cell, outline.Components, outline.Positions()

        let isPolynomial (exponent: System.Numerics.Complex) =
            (exponent - System.Numerics.Complex(round exponent.Real, 0.0)).Magnitude < 2e-3

        let modes =
            Modes.lowest interior.S (12 * c + 4)
            |> Array.filter (fun mode ->
                not (isPolynomial mode.Exponent) && mode.Exponent.Imaginary >= 0.0 && mode.Exponent.Real < 4.5)
            |> Array.truncate (4 * c)

        [| for raised in [ 0; 1 ] do
               for mode in modes do
                   for part in 0 .. (if mode.Exponent.Imaginary > 0.0 then 1 else 0) do
                       let values = Array.zeroCreate outline.Unknowns

                       for i in 0 .. cell.Size - 1 do
                           let at = positions[cell.FreeAt i / c]

                           values[cell.FreeAt i] <-
                               pown (at.Dot at) raised
                               * (if part = 0 then mode.Shape[i].Real else mode.Shape[i].Imaginary)

                       mode.Exponent.Real + float (2 + 2 * raised), values |]
        |> Array.sortBy fst

    /// Fills `Bubbles.Mixing` from the raw bubbles' stiffness, without those that add less than `least`. With
    /// `ownMass`, their mass becomes diagonal too, so that they are condensed out of K + σ M for any σ at no cost.
    let mix (arena: Arena) (least: float) (energies: Mat) (ownMass: Mat option) (mixing: Mat) : unit =
        let white = fst (SymmetricEigen.whiten arena least energies)

        match ownMass with
        | Some mass when white.Rows > 0 ->
            let values, turns =
                SymmetricEigen.solve
                    arena
                    (Dense.product arena (Dense.product arena white mass) (Dense.transpose arena white))

            let rows, heaviest = Dense.product arena turns white, Array.last values

            for j in 0 .. values.Length - 1 do
                if values[j] > 1e-9 * heaviest then rows.Row(j).CopyTo(mixing.Row(values.Length - 1 - j))
        | _ -> white.CopyTo mixing
