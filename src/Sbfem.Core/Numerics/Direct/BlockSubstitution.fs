namespace Sbfem.Core.Numerics

open System
open Sbfem.Core

/// `Substitution` for several right sides at once. The time goes into reading the factor, which this does once for all.
/// `signs` is D of an indefinite factor, or empty.
[<Sealed>]
type internal BlockSubstitution(fronts: Fronts, values: Ptr, offsets: int64[], signs: sbyte[]) =
    let starts, dofs = fronts.Ordering.Starts, fronts.Ordering.Dofs

    /// C = -op(U12) B, or C += that, where U12 holds a supernode's rows of U on its border.
    let couple (transposed: bool) (s: int) (m: int) (b: Ptr) (c: Ptr) : unit =
        let pivots, border = fronts.Pivots s, fronts.Borders.Length s

        let product =
            { Rows = (if transposed then border else pivots)
              Columns = m
              Depth = (if transposed then pivots else border)
              Alpha = -1.0
              Accumulate = not transposed
              Upper = false
              A = values +> nativeint (offsets[s] + int64 pivots)
              RowStep = (if transposed then 1 else pivots + border)
              DepthStep = (if transposed then pivots + border else 1)
              B = b
              StrideB = m
              C = c
              StrideC = m }

        if border > 0 then Blas.product Work.Serial &product

    let forward (x: Ptr) (m: int) (front: Ptr) (s: int) : unit =
        let pivots, own = fronts.Pivots s, entry x m starts[s] 0
        let border = fronts.Borders.Span s
        Blas.substitute Work.Serial pivots m (values +> nativeint offsets[s]) 1 (pivots + border.Length) own m
        couple true s m own front

        for i in 0 .. border.Length - 1 do
            let from, into = entry front m i 0, entry x m border[i] 0

            for j in 0n .. nativeint m - 1n do
                poke (into +> j) (peek (into +> j) + peek (from +> j))

    let backward (x: Ptr) (m: int) (front: Ptr) (s: int) : unit =
        let last, own = fronts.Pivots s - 1, entry x m starts[s] 0
        let border = fronts.Borders.Span s
        let width = last + 1 + border.Length

        for i in 0 .. border.Length - 1 do
            let from, into = entry x m border[i] 0, entry front m i 0

            for j in 0n .. nativeint m - 1n do
                poke (into +> j) (peek (from +> j))

        couple false s m front own
        let corner = entry (values +> nativeint offsets[s]) width last last
        Blas.substitute Work.Serial (last + 1) m corner -width -1 (entry own m last 0) -m

    /// Replaces the columns of b by A⁻¹ b on the free unknowns, and zero on the held ones.
    member _.Solve(work: Work, b: Mat) : unit =
        let m, position = b.Cols, fronts.Position
        let x = Mat(Buffers.ArrayPool<float>.Shared.Rent(dofs.Length * m + 8), 0, dofs.Length, m, m)
        Bulk.each work dofs.Length (fun i -> b.Row(dofs[i]).CopyTo(x.Row i))
        use start = fixed x.Data
        let first = start

        Sweep.withFront fronts m (fun front ->
            for s in 0 .. fronts.Count - 1 do
                forward first m front s)

        for i in 0 .. signs.Length - 1 do
            if signs[i] < 0y then Dense.scale -1.0 (x.RowRange(i, 1))

        Sweep.backward work fronts m (backward first m)

        Bulk.each work b.Rows (fun dof ->
            if position[dof] < 0 then b.Row(dof).Clear() else x.Row(position[dof]).CopyTo(b.Row dof))

        Buffers.ArrayPool<float>.Shared.Return x.Data
