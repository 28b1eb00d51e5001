namespace Sbfem.Core.Elements

open System
open Sbfem.Core
open Sbfem.Core.Numerics

/// K where many modes are known beforehand: the `HarmonicPolynomials`. They are 27 of the 30 of an elastic tetrahedron
/// of order 2. Doubling then only has to find the others, in the space that is orthogonal to them in E0.
/// docs/method.md derives it, with the same letters. Modes are rows.
module internal BatchDeflation =
    /// V: the polynomials at the nodes.
    let private atNodes (arena: Arena) (polynomials: HarmonicPolynomials) (components: int) (positions: Pack) : Pack =
        let nodes, count = positions.Rows, polynomials.Degrees.Length
        let table = arena.Unset(polynomials.Coefficients.Cols, nodes * Packs.lanes)
        let monomials, values = Packs.ofMat table, arena.Unset(count * components, table.Cols)
        table.Row(0).Fill 1.0

        for m in 1 .. monomials.Rows - 1 do
            let struct (earlier, axis) = polynomials.Monomials[m - 1]

            for i in 0 .. nodes - 1 do
                let factor, coordinate, target = monomials.At(earlier, i), positions.At(i, axis), monomials.At(m, i)

                Slice.each Packs.lanes (fun lane ->
                    Slice.store (target +> lane) (Slice.load (factor +> lane) * Slice.load (coordinate +> lane)))

        Dense.setProduct 1.0 polynomials.Coefficients table values
        let found = Packs.ofMat values

        if components = 1 then
            found
        else
            let v, c = Packs.unset arena count (nodes * components), nativeint components

            for a in 0 .. components - 1 do
                Packs.copy
                    (Pack(found.At(a, 0), count, nodes, c * found.RowStep, found.ColumnStep))
                    (Pack(v.At(0, a), count, nodes, v.RowStep, c * v.ColumnStep))

            v

    /// [V, V E0, V K] for combinations of the known modes that are orthonormal in E0.
    let private knownModes (arena: Arena) (e: BatchCoefficients) (degrees: int[]) (given: Pack) : Pack =
        let m, n = given.Rows, given.Cols
        let wide = Packs.unset arena m (m + 3 * n)
        let duals, forces = wide.Part(0, m + n, m, n), wide.Part(0, m + 2 * n, m, n)
        Packs.copy given (wide.Part(0, m, m, n))
        Packs.setProduct 1.0 given e.E0 duals
        Packs.setProduct 1.0 given e.E1 forces

        for i in 0 .. m - 1 do
            Packs.add (float degrees[i]) (duals.Row i) (forces.Row i)

        Packs.setUpper 1.0 duals given.T (wide.Part(0, 0, m, m))
        Packs.cholesky wide
        wide.Part(0, m, m, 3 * n)

    /// Whether each row has the product 1 with its dual. In a thin cell the polynomials are nearly dependent, and lose that.
    let private areNormal (rows: Pack) (duals: Pack) : bool =
        let mutable normal = true

        for i in 0 .. rows.Rows - 1 do
            for lane in 0n .. nativeint Numerics.Vector<float>.Count .. nativeint Packs.lanes - 1n do
                let mutable sum = -Numerics.Vector<float>.One

                for j in 0 .. rows.Cols - 1 do
                    sum <- sum + Slice.load (rows.At(i, j) +> lane) * Slice.load (duals.At(i, j) +> lane)

                normal <- normal && Numerics.Vector.LessThanAll(Numerics.Vector.Abs sum, Numerics.Vector<float> 1e-13)

        normal

    let private arbitrary = Memo<Mat>()

    /// W: rows that are orthogonal to V in E0, and nearly so to each other.
    let private complement (arena: Arena) (v: Pack) (duals: Pack) : Pack =
        let r, n = v.Cols - v.Rows, v.Cols

        let start =
            arbitrary.Get(1024 * n + r, fun () -> Mat.Init(r, n, fun i j -> Hash.unit (Hash.pair i (j + 999)) - 0.5))

        let project (w: Pack) = Packs.addProduct -1.0 (Packs.product arena w duals.T) v w
        let rough = Packs.repeat arena start
        project rough
        let w = Packs.orthonormal arena rough rough
        // The first pass cancels digits where a row happens to lie close to V.
        project w
        w

    /// The upper triangle of K, or None if a lane loses digits this way. The coefficients stay as they are.
    let stiffness
        (arena: Arena)
        (d: int)
        (e: BatchCoefficients)
        (polynomials: HarmonicPolynomials)
        (positions: Pack)
        : Pack option =
        let m, n = polynomials.Degrees.Length, e.E0.Rows
        let known = knownModes arena e polynomials.Degrees (atNodes arena polynomials (n / positions.Rows) positions)
        let v, y, z = known.Part(0, 0, m, n), known.Part(0, n, m, n), known.Part(0, 2 * n, m, n)

        if not (areNormal v y) then
            None
        else
            let k = Packs.unset arena n n
            Packs.setUpper 1.0 y.T z k

            if m = n then
                Some k
            else
                let r, rough = n - m, complement arena v y
                let wide = Packs.unset arena r (r + 2 * n)
                let w, duals = wide.Part(0, r, r, n), wide.Part(0, r + n, r, n)
                Packs.copy rough w
                Packs.setProduct 1.0 rough e.E0 duals
                Packs.setUpper 1.0 duals rough.T (wide.Part(0, 0, r, r))
                Packs.cholesky wide

                let mixed, link = Packs.product arena w e.E1, Packs.product arena w z.T
                let forces = Packs.product arena link y
                Packs.addProduct -1.0 mixed v.T link

                let reduced =
                    { E0 = Packs.zeros arena r r
                      E1 = Packs.product arena mixed w.T
                      E2 = Packs.product arena (Packs.product arena w e.E2) w.T }

                Packs.addDiagonal 1.0 reduced.E0
                Packs.addProduct -1.0 link link.T reduced.E2
                let lowest = float (Array.last polynomials.Degrees + 1)

                if areNormal w duals && BatchDoubling.solve arena d reduced (w.Part(0, 0, 0, r)) lowest then
                    Packs.addProduct 1.0 reduced.E2 duals forces
                    Packs.addUpper 1.0 duals.T forces k
                    Some k
                else
                    None
