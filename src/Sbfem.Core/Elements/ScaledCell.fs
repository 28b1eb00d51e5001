namespace Sbfem.Core

open Sbfem.Core.Numerics
open Sbfem.Core.Elements

/// What an S-element fills.
type Extent =
    /// The inside of a closed surface.
    | Closed
    /// The inside, with the scaling centre on the boundary or on a junction; facets through the centre are side faces.
    | Open
    /// Everything beyond the surface.
    | Exterior

/// The radial equation of a scaled cell, the paper's equation (15), on the unknowns that no side face holds.
[<NoEquality; NoComparison>]
type internal ScaledCell =
    {
        Extent: Extent
        /// The d of the formulas: the dimension, or 4 less that for an exterior.
        D: float
        /// The coefficient matrices on all unknowns, the held ones too.
        Whole: Coefficients
        /// The unknowns that are left; empty if none is held.
        Free: int[]
        /// On those, and with E1 → -E1 for an exterior.
        E: Coefficients
        /// Rows of ones in one component: the modes of exponent 0.
        Constants: Mat
        /// Orthonormal rows: the null space of K.
        NullSpace: Mat
    }

    member cell.Size: int = cell.E.E0.Rows
    /// The number among all unknowns of free unknown i.
    member cell.FreeAt(i: int) : int = if cell.Free.Length = 0 then i else cell.Free[i]

    /// The columns of the unknowns that no side face holds.
    member cell.Narrow(arena: Arena, rows: Mat) : Mat =
        if cell.Free.Length = 0 then
            arena.Copy rows
        else
            Dense.pick arena rows [| 0 .. rows.Rows - 1 |] cell.Free

    /// Rows on all unknowns, with zeros where held.
    member cell.Widen(arena: Arena, rows: Mat) : Mat =
        if cell.Free.Length = 0 then
            rows
        else
            let wide = arena.Mat(rows.Rows, cell.Whole.E0.Rows)

            for r in 0 .. rows.Rows - 1 do
                for i in 0 .. cell.Free.Length - 1 do
                    wide[r, cell.Free[i]] <- rows[r, i]

            wide

    member cell.WidenSquare(arena: Arena, matrix: Mat) : Mat =
        if cell.Free.Length = 0 then
            matrix
        else
            cell.Widen(arena, Dense.transpose arena (cell.Widen(arena, matrix)))

module internal ScaledCell =
    /// The first `count` null vectors at the nodes, one to a row.
    let private nullVectors (home: Arena) (outline: Outline) (count: int) : Mat =
        let components = outline.Components
        let rows = home.Mat(count, outline.Unknowns)

        if not outline.Physics.IsElastic then
            for r in 0 .. count - 1 do
                rows.Row(r).Fill 1.0
        else
            let positions = outline.Positions()

            for r in 0 .. count - 1 do
                for i in 0 .. outline.Unknowns - 1 do
                    rows[r, i] <- outline.Physics.NullVector(r, positions[i / components])[i % components]

        rows

    /// From coefficients whose measure scales with the power d - 1 of ξ. `held` marks the unknowns on held side faces, and
    /// may be empty.
    let ofCoefficients
        (home: Arena)
        (outline: Outline)
        (whole: Coefficients, d: int)
        (extent: Extent)
        (held: bool[])
        : ScaledCell =
        let components = outline.Components

        let count =
            if not extent.IsExterior then outline.Physics.NullSpaceSize
            elif d = 2 then components
            else 0

        let all = nullVectors home outline count
        let holds = Array.contains true held
        let free = if holds then Indices.where held.Length (fun i -> not held[i]) else [||]

        if holds && free.Length = 0 then
            Code.InvalidValue.Fail "Every node of an open S-element lies on a held side face. Raise the order."

        let left =
            if holds then
                Indices.where count (fun r ->
                    Seq.init held.Length id |> Seq.forall (fun i -> not held[i] || abs all[r, i] < 1e-12))
            else
                [||]

        let modes = if holds then Dense.pick home all left free else all
        let constants = if holds then (left |> Array.filter (fun r -> r < components)).Length else min count components
        let nullSpace = home.Copy modes
        let reduce (m: Mat) = if holds then Dense.pick home m free free else m
        let e1 = if extent.IsExterior then home.Copy(reduce whole.E1) else reduce whole.E1
        if extent.IsExterior then Dense.scale -1.0 e1

        { Extent = extent
          D = float (if extent.IsExterior then 4 - d else d)
          Whole = whole
          Free = free
          E = { E0 = reduce whole.E0; E1 = e1; E2 = reduce whole.E2 }
          Constants = modes.RowRange(0, constants)
          NullSpace = nullSpace.RowRange(0, Dense.orthonormalise nullSpace 0) }

    let create (home: Arena) (outline: Outline) (extent: Extent) (held: bool[]) : ScaledCell =
        ofCoefficients home outline (Coefficients.compute home outline, outline.Dim) extent held

    /// A closed cell with its null vectors, for a space that integrates its own matrix. The coefficients have only a size.
    let withoutCoefficients (home: Arena) (outline: Outline) : ScaledCell =
        let blank = Mat(Array.empty, 0, outline.Unknowns, 0, 0)
        ofCoefficients home outline ({ E0 = blank; E1 = blank; E2 = blank }, outline.Dim) Closed Array.empty

    /// Rows P with P Qᵀ = I for the null vectors Q, weighted by the diagonal of E0. Projecting along them keeps the
    /// round-off of a stiff sector out of the rows of a soft one.
    let private weightedDuals (arena: Arena) (cell: ScaledCell) : Mat =
        let q = cell.NullSpace
        let weighted = Mat.Init(q.Rows, q.Cols, fun a i -> q[a, i] * cell.E.E0[i, i])
        Dense.solveShifted arena (Mat.Init(q.Rows, q.Rows, fun a b -> Dense.dot weighted a q b)) 0.0 weighted

    /// Makes K symmetric and projects its null vectors out on both sides. Without that, round-off adds up over equal cells.
    let projectNullSpace (cell: ScaledCell) (k: Mat) : unit =
        let arena = Arena.Scratch
        let mark = arena.CellMark
        let q = cell.NullSpace

        if q.Rows > 0 then
            let w, duals = Dense.product arena q k, (if cell.Extent.IsClosed then q else weightedDuals arena cell)

            for a in 0 .. q.Rows - 1 do
                let overlaps = arena.Mat(1, q.Rows)

                for b in 0 .. q.Rows - 1 do
                    overlaps[0, b] <- Dense.dot w a q b

                Dense.addProduct -0.5 overlaps duals (w.RowRange(a, 1))

            Dense.addInner -2.0 duals w k

        for i in 0 .. k.Rows - 1 do
            for j in 0 .. i - 1 do
                let mean = 0.5 * (k[i, j] + k[j, i])
                k[i, j] <- mean
                k[j, i] <- mean

        arena.Release mark

    /// An estimate of the largest exponent, from the greatest E2_ii / E0_ii.
    let highestExponentOf (ratio: float) : float = 1.5 * sqrt ratio

    let highestExponent (cell: ScaledCell) : float =
        let mutable most = 1.0

        for i in 0 .. cell.Size - 1 do
            most <- max most (cell.E.E2[i, i] / cell.E.E0[i, i])

        highestExponentOf most
