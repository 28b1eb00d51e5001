namespace Sbfem.Core

open Sbfem.Core.Numerics
open Sbfem.Core.Meshes
open Sbfem.Core.Elements

/// What an S-element fills.
type Extent =
    /// The inside of a closed surface.
    | Closed
    /// The inside, with the scaling centre on the boundary or on a junction; facets through the centre are side faces.
    | Open
    /// Everything beyond the surface.
    | Exterior

/// A node on a slanted side face that slides: its unknown `Bound` is `Ratio` times its unknown `Moving`.
type internal Slide =
    { Bound: int
      Moving: int
      Ratio: float }

    /// For side faces in the plane, whose nodes may move only along their rays.
    static member OnRays(outline: Outline, sides: Side[]) : Slide[] =
        [| for side in sides do
               let node, ray = outline.RimNodes(side)[0], outline.Facets[side.Sector].Corner side.Ridge
               let moving = if abs ray.X >= abs ray.Y then 0 else 1

               { Bound = 2 * node + 1 - moving; Moving = 2 * node + moving; Ratio = ray[1 - moving] / ray[moving] } |]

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
        /// The bound unknown of a slide is not among the free ones.
        Slides: Slide[]
        /// On the free unknowns, and with E1 → -E1 for an exterior.
        E: Coefficients
        /// The modes of exponent 0: rows of ones in one component, or the translation along a slide.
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

    /// Rows of forces on the free unknowns that do the same work as the given ones.
    member cell.Fold(arena: Arena, forces: Mat) : Mat =
        if cell.Slides.Length = 0 then
            cell.Narrow(arena, forces)
        else
            let folded = arena.Copy forces

            for slide in cell.Slides do
                for r in 0 .. forces.Rows - 1 do
                    folded.Add(r, slide.Moving, slide.Ratio * forces[r, slide.Bound])

            cell.Narrow(arena, folded)

    /// Rows of displacements on all unknowns, from those on the free ones.
    member cell.Unfold(arena: Arena, displacements: Mat) : Mat =
        let wide = cell.Widen(arena, displacements)

        for slide in cell.Slides do
            for r in 0 .. wide.Rows - 1 do
                wide[r, slide.Bound] <- slide.Ratio * wide[r, slide.Moving]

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

    /// Of the rigid motions, a slide allows only the translation along it.
    let private translationAlong (home: Arena) (slide: Slide) (unknowns: int) : Mat =
        let row = home.Mat(1, unknowns)

        for i in 0 .. unknowns - 1 do
            row[0, i] <- if i % 2 = slide.Moving % 2 then 1.0 else slide.Ratio

        row

    /// Tᵀ M T on all unknowns, where T sets each bound unknown from the moving one.
    let private folded (home: Arena) (slides: Slide[]) (matrix: Mat) : Mat =
        let own = if slides.Length = 0 then matrix else home.Copy matrix

        for slide in slides do
            Dense.add slide.Ratio (own.RowRange(slide.Bound, 1)) (own.RowRange(slide.Moving, 1))

            for r in 0 .. own.Rows - 1 do
                own.Add(r, slide.Moving, slide.Ratio * own[r, slide.Bound])

        own

    /// From coefficients whose measure scales with the power d - 1 of ξ. `held` marks the unknowns on held side faces, and
    /// may be empty if nothing slides.
    let ofCoefficients
        (home: Arena)
        (outline: Outline)
        (whole: Coefficients, d: int)
        (extent: Extent)
        (held: bool[], slides: Slide[])
        : ScaledCell =
        let components = outline.Components

        let count =
            if slides.Length > 0 then 1
            elif not extent.IsExterior then outline.Physics.NullSpaceSize
            elif d = 2 then components
            else 0

        let all =
            if slides.Length > 0 then
                translationAlong home slides[0] outline.Unknowns
            else
                nullVectors home outline count

        let holds = slides.Length > 0 || Array.contains true held
        let isFree (i: int) = not held[i] && slides |> Array.forall (fun slide -> slide.Bound <> i)
        let free = if holds then Indices.where held.Length isFree else [||]

        if holds && free.Length = 0 then
            Code.InvalidValue.Fail "Every node of an open S-element lies on a held side face. Raise the order."

        let left =
            if holds then
                Indices.where count (fun r ->
                    Seq.init held.Length id |> Seq.forall (fun i -> not held[i] || abs all[r, i] < 1e-12)
                    && slides
                       |> Array.forall (fun slide ->
                           abs (all[r, slide.Bound] - slide.Ratio * all[r, slide.Moving]) < 1e-9))
            else
                [||]

        let modes = if holds then Dense.pick home all left free else all
        let constants = if holds then (left |> Array.filter (fun r -> r < components)).Length else min count components
        let nullSpace = home.Copy modes
        let reduce (m: Mat) = if holds then Dense.pick home (folded home slides m) free free else m
        let e1 = if extent.IsExterior then home.Copy(reduce whole.E1) else reduce whole.E1
        if extent.IsExterior then Dense.scale -1.0 e1

        { Extent = extent
          D = float (if extent.IsExterior then 4 - d else d)
          Whole = whole
          Free = free
          Slides = slides
          E = { E0 = reduce whole.E0; E1 = e1; E2 = reduce whole.E2 }
          Constants = modes.RowRange(0, constants)
          NullSpace = nullSpace.RowRange(0, Dense.orthonormalise nullSpace 0) }

    let withSlides (home: Arena) (outline: Outline) (extent: Extent) (held: bool[], slides: Slide[]) : ScaledCell =
        ofCoefficients home outline (Coefficients.compute home outline, outline.Dim) extent (held, slides)

    let create (home: Arena) (outline: Outline) (extent: Extent) (held: bool[]) : ScaledCell =
        withSlides home outline extent (held, [||])

    /// A closed cell with its null vectors, for a space that integrates its own matrix. The coefficients have only a size.
    let withoutCoefficients (home: Arena) (outline: Outline) : ScaledCell =
        let blank = Mat(Array.empty, 0, outline.Unknowns, 0, 0)
        ofCoefficients home outline ({ E0 = blank; E1 = blank; E2 = blank }, outline.Dim) Closed ([||], [||])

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
