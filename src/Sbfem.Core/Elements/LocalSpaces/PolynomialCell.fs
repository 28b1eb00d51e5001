namespace Sbfem.Core.Elements

open System
open Sbfem.Core
open Sbfem.Core.Numerics

/// Functions ρ(ξ) α with one radial polynomial and several traces α (rows).
[<NoEquality; NoComparison>]
type internal Family =
    {
        /// (ρ, ξ ρ′)
        Radial: float -> struct (float * float)
        Traces: Mat
    }

/// The Duffy spaces and the finite elements on the sectors: polynomials along rays.
module internal PolynomialCell =
    let private bubble (power: int) (index: int) (xi: float) : struct (float * float) =
        let b, x = float (2 * power), 2.0 * xi - 1.0
        let p, slope = Gauss.jacobi index 2.0 b x, 2.0 * Gauss.jacobiSlope index 2.0 b x

        struct (pown xi power * (1.0 - xi) * p,
                pown xi power * ((float power * (1.0 - xi) - xi) * p + xi * (1.0 - xi) * slope))

    /// A basis of Λ_degree in the nodal values of Λ_k, without the functions that a held side face does not allow.
    let embedded (outline: Outline) (cell: ScaledCell) (degree: int) : Mat =
        let components, numbers = outline.Components, LongMap 16
        let rows = Mat(outline.Unknowns, outline.Unknowns)

        for s in 0 .. outline.Sectors - 1 do
            let corners, local = outline.Facets[s].Corners, outline.Local(s).ToArray()
            let loop = outline.Space.Mesh.Loops.Copy(outline.FacetId s)

            let coarse =
                Facet.lattice corners degree
                |> Array.map (fun (i, j) ->
                    numbers.GetOrAdd(Facet.latticeKey (ReadOnlySpan loop) degree i j, numbers.Count))

            for node, at in Array.zip local (outline.Reference s).Nodes do
                for row, shape in Array.zip coarse (Reference.Of(corners, degree).Evaluate at) do
                    for c in 0 .. components - 1 do
                        rows[row * components + c, node * components + c] <- shape.X

        let arena = Arena 0
        let free = cell.Narrow(arena, rows)

        let allowed =
            Indices.where (numbers.Count * components) (fun r ->
                Dense.dot rows r rows r - Dense.dot free r free r < 1e-12)

        Dense.pick arena free allowed [| 0 .. cell.Size - 1 |]

    let private identities: Memo<Mat> = Memo<Mat>()

    /// To be read only, since small ones are shared.
    let private identityOf (n: int) : Mat =
        let make () = Mat.Init(n, n, fun i j -> if i = j then 1.0 else 0.0)
        if n <= 100 then identities.Get(n, make) else make ()

    /// The functions that vanish on the boundary, and last the one family that does not.
    let families (outline: Outline) (cell: ScaledCell) (space: LocalSpace) : Family[] =
        let k, n = outline.Space.Order, cell.Size
        let identity = identityOf n

        let lifting (power: int) =
            { Radial = (fun xi -> struct (pown xi power, float power * pown xi power)); Traces = identity }

        match space with
        | Duffy degree ->
            [| { Radial = bubble 0 0; Traces = cell.Constants }
               for index in 0 .. defaultArg degree k - 2 do
                   { Radial = bubble 1 index; Traces = identity }
               lifting 1 |]
        | _ ->
            // What each Λ_i adds to the one before it.
            let basis, ends = Mat(2 * n, n), ResizeArray [ 0 ]

            for degree in 0 .. k - 1 do
                let rows, known = (if degree = 0 then cell.Constants else embedded outline cell degree), ends[degree]
                rows.CopyTo(basis.RowRange(known, rows.Rows))
                ends.Add(Dense.orthonormalise (basis.RowRange(0, known + rows.Rows)) known)

            [| for degree in 0 .. k - 1 do
                   for index in 0 .. k - 1 - degree do
                       { Radial = bubble degree index
                         Traces = basis.RowRange(ends[degree], ends[degree + 1] - ends[degree]) }
               lifting k |]

    /// The upper triangle of the matrix of all basis functions, by the paper's equation (12). Family a starts at
    /// row starts[a], and radials[a] holds its radial part at the points of the rule.
    let private innerProducts
        (home: Arena)
        (cell: ScaledCell)
        (all: Family[])
        (starts: int[])
        (rule: Rule)
        (radials: struct (float * float)[][])
        : Mat =
        let arena, size, n = Arena.Scratch, Array.last starts, cell.Size
        let whole, mirrored = home.Mat(size, size), Dense.transpose home cell.E.E1

        for a in 0 .. all.Length - 1 do
            for b in a .. all.Length - 1 do
                arena.Scope(fun () ->
                    let moments, mixed = Array.zeroCreate 4, arena.Mat(n, n)

                    for q in 0 .. rule.At.Length - 1 do
                        let struct (u, du), struct (v, dv) = radials[a][q], radials[b][q]

                        Dense.add
                            (rule.Weights[q] * rule.At[q] ** (cell.D - 3.0))
                            (Mat.OfRow [| du * dv; u * dv; du * v; u * v |])
                            (Mat.OfRow moments)

                    Array.iter2
                        (fun weight e -> Dense.add weight e mixed)
                        moments
                        [| cell.E.E0; cell.E.E1; mirrored; cell.E.E2 |]

                    let block = whole.Part(starts[a], starts[b], all[a].Traces.Rows, all[b].Traces.Rows)

                    Dense.setProduct
                        1.0
                        (Dense.product arena all[a].Traces mixed)
                        (Dense.transpose arena all[b].Traces)
                        block)

        whole

    /// The function with these weights on the basis.
    let field
        (keep: Arena)
        (cell: ScaledCell)
        (components: int)
        (all: Family[])
        (starts: int[])
        (weights: Mat)
        : CellField =
        let n = cell.Size
        let parts = keep.Mat(all.Length, n)

        for a in 0 .. all.Length - 1 do
            Dense.setProduct
                1.0
                (weights.Part(0, starts[a], 1, all[a].Traces.Rows))
                all[a].Traces
                (parts.RowRange(a, 1))

        let wide = cell.Widen(keep, parts)
        let atCentre = all |> Array.map (fun family -> let struct (u, _) = family.Radial 0.0 in u)

        let rings (scratch: Arena) (radii: float[]) =
            let u, v = scratch.Mat(radii.Length, all.Length), scratch.Mat(radii.Length, all.Length)

            for r in 0 .. radii.Length - 1 do
                for a in 0 .. all.Length - 1 do
                    let struct (value, rate) = all[a].Radial radii[r]
                    // So near the centre the difference would be round-off, and ξ ρ′ is what it tends to.
                    u[r, a] <- if radii[r] < 1e-9 && atCentre[a] <> 0.0 then rate else value - atCentre[a]
                    v[r, a] <- rate

            { U = Dense.product scratch u wide; V = Dense.product scratch v wide }

        { Offset = (Dense.product keep (Mat.OfRow atCentre) wide).Row(0).Slice(0, components).ToArray()
          Rings = rings
          Direct = None }

    /// `IPolynomialCell.Basis`. `moment a power` is the integral of family a's radial part against a source.
    let private basis
        (arena: Arena)
        (all: Family[], starts: int[], condensed: Condensation)
        (moment: int -> float -> float)
        (powers: float[], forces: Mat)
        (radii: float[])
        : Mat * Mat * Mat =
        let n, count, inner = forces.Cols, powers.Length, starts[all.Length - 1]
        let loads, columns = arena.Mat(inner, count), Dense.transpose arena forces

        for a in 0 .. all.Length - 2 do
            let own = loads.RowRange(starts[a], all[a].Traces.Rows)
            Dense.setProduct 1.0 all[a].Traces columns own
            let moments = Array.init (int (Array.last powers) + 1) (fun power -> moment a (float power))
            Dense.scaleColumns false (Mat.OfRow(powers |> Array.map (fun power -> moments[int power]))) own own

        let duals, amounts, rows =
            Dense.transpose arena loads, arena.Mat(n + count, inner + n), arena.Mat(n + count, n * radii.Length)

        Dense.transposeInto (condensed.Inner(arena, loads)) (amounts.Part(0, 0, n, inner))
        Dense.transposeInto loads (amounts.Part(n, 0, count, inner))
        Dense.addDiagonal 1.0 (amounts.Part(0, inner, n, n))

        for a, family in Array.indexed all do
            let nodal = Dense.product arena (amounts.Part(0, starts[a], n + count, family.Traces.Rows)) family.Traces

            for q in 0 .. radii.Length - 1 do
                let struct (value, _) = family.Radial radii[q]
                Dense.add value nodal (rows.Part(0, q * n, n + count, n))

        rows, amounts.Part(n, 0, count, inner), duals

    /// The degree of a space's polynomials along the rays.
    let radialDegree (outline: Outline) (space: LocalSpace) : int =
        match space with
        | Duffy(Some m) -> m
        | _ -> outline.Space.Order

    /// `products` takes the place of `innerProducts` where the law varies. It gets the families and their starts.
    let createWith
        (products: (Family[] -> int[] -> Mat) option)
        (home: Arena)
        (outline: Outline)
        (cell: ScaledCell)
        (space: LocalSpace)
        : ILocalCell =
        let all = families outline cell space
        let starts = all |> Array.scan (fun at family -> at + family.Traces.Rows) 0
        let size, n = Array.last starts, cell.Size

        let degree = radialDegree outline space

        Limits.requireMemory
            "One cell of this local space"
            (24.0 * float size * float size)
            "Use a lower order, or the SBFEM space."

        let rule = Gauss.legendre (degree + outline.Space.Order + 2)
        let radials = lazy (all |> Array.map (fun family -> Array.map family.Radial rule.At))

        let whole =
            match products with
            | Some varying -> varying all starts
            | None -> innerProducts home cell all starts rule radials.Value

        let condensed = Condensation(whole, size - n)
        ScaledCell.projectNullSpace cell condensed.Stiffness

        let moment (a: int) (power: float) =
            let mutable sum = 0.0

            for q in 0 .. rule.At.Length - 1 do
                let struct (u, _) = radials.Value[a][q]
                sum <- sum + rule.Weights[q] * u * pown rule.At[q] (int (cell.D + power) - 3)

            sum

        let respond (loading: Loading) =
            let load = Array.zeroCreate size

            let forces = loading.Forces

            for a in 0 .. all.Length - 1 do
                let along = Mat(1, forces.Cols)

                for r in 1 .. forces.Rows - 1 do
                    Dense.add (moment a (float r)) (forces.RowRange(r, 1)) along

                for i in 0 .. all[a].Traces.Rows - 1 do
                    load[starts[a] + i] <- Dense.dot all[a].Traces i along 0

            let vector, energy, inside = condensed.SolveParticular load
            { Loading = loading; Vector = vector.Data; Energy = energy; Inside = inside }

        { new ILocalCell with
            member _.Stiffness = cell.WidenSquare(home, condensed.Stiffness)
            member _.HighestExponent = float degree
            member _.SolveParticular(_, loading) = respond loading

            member _.Field(keep, traces, particular) =
                let weights = condensed.Extend(keep, cell.Narrow(keep, Mat.OfRow traces), particular)
                field keep cell outline.Components all starts weights

            member _.Powers = None

            member _.Polynomials =
                Some
                    { new IPolynomialCell with
                        member _.Degree = degree

                        member _.Basis(arena, powers, forces, radii) =
                            basis arena (all, starts, condensed) moment (powers, forces) radii } }

    let create (home: Arena) (outline: Outline) (cell: ScaledCell) (space: LocalSpace) : ILocalCell =
        createWith None home outline cell space
