namespace Sbfem.Core.Elements

open Sbfem.Core
open Sbfem.Core.Numerics

/// The density in a scaled cell.
[<NoEquality; NoComparison>]
type internal CellDensity =
    {
        /// Each sector's, where it does not vary along the rays.
        OfSector: int -> float
        /// Else the density, with its weight, at points of a sector in the scaled cell.
        At: (int -> Point[] -> float[]) option
    }

/// What the mass is wanted for.
[<RequireQualifiedAccess>]
type internal MassUse =
    /// Products with M alone.
    | Products
    /// K + σ M too.
    | Shifts
    /// The above, and loads on the bubbles.
    | Loads

/// The mass of a scaled cell on its traces and its bubbles. In an open cell, the unknowns on held side faces share the
/// function that makes up a constant with the others, so that the matrix gives the whole mass and all the inertia.
[<Sealed>]
type internal CellMass private (home: Arena, outline: Outline, held: int[], sources: Sources, raw: RawMass, mixing: Mat)
    =
    let n, c, count = outline.Unknowns, outline.Components, sources.Powers.Length
    let bubbles = { Powers = sources.Powers; Mixing = mixing; Terms = raw.Terms; Duals = raw.Duals }
    let shares = Array.init c (fun a -> 1.0 / float (held |> Array.filter (fun i -> i % c = a)).Length)

    /// From products as `RawMass.Against` has them to those with all unknowns.
    let complete (products: float[]) : float[] =
        let found = Array.append products[.. n - 1] (bubbles.Mix products[n .. n + count - 1])

        let rest =
            Array.init c (fun a -> products[n + count + a] - Array.sumBy (Array.get products) [| a..c .. n - 1 |])

        held |> Array.iter (fun i -> found[i] <- shares[i % c] * rest[i % c])
        found

    let matrix =
        let whole, coupling =
            home.Mat(n + mixing.Rows, n + mixing.Rows), Dense.product home mixing (raw.Matrix.RowRange(n, count))

        raw.Matrix.Part(0, 0, n, n).CopyTo whole
        coupling.Part(0, 0, mixing.Rows, n).CopyTo(whole.RowRange(n, mixing.Rows))
        Dense.transposeInto (coupling.Part(0, 0, mixing.Rows, n)) (whole.Part(0, n, n, mixing.Rows))

        Dense.setProduct
            1.0
            (coupling.Part(0, n, mixing.Rows, count))
            (Dense.transpose home mixing)
            (whole.Part(n, n, mixing.Rows, mixing.Rows))

        for a in held |> Array.map (fun i -> i % c) |> Array.distinct do
            // The products with the constant less its part in the traces.
            let rest = Array.copy (raw.Uniform a)

            for i in a..c .. n - 1 do
                Dense.add -1.0 (raw.Matrix.RowRange(i, 1)) (Mat(rest, 0, 1, n + count, n + count))

                for b in 0 .. c - 1 do
                    rest[n + count + b] <- rest[n + count + b] - (raw.Uniform b)[i]

            for i in held |> Array.filter (fun i -> i % c = a) do
                complete rest
                |> Array.iteri (fun j product ->
                    whole[i, j] <- shares[a] * product
                    whole[j, i] <- shares[a] * product)

        whole

    static let sourcesOf
        (home: Arena)
        (outline: Outline)
        (frozen: Interior option)
        (degree: int)
        (boundary: Mat)
        : Sources =
        let plain = Bubbles.nodalValues home outline degree
        let singular = frozen |> Option.fold (fun _ -> Bubbles.singularValues outline) [||]
        let values = home.Mat(plain.Rows + singular.Length, plain.Cols)
        plain.CopyTo values
        singular |> Array.iteri (fun j (_, own) -> (Mat.OfRow own).CopyTo(values.RowRange(plain.Rows + j, 1)))

        { Powers = Array.append (Bubbles.powers outline.Dim degree outline.Components) (Array.map fst singular)
          Forces = Dense.product home values boundary }

    /// What it gives lies in `home`, and the members that take a particular solution need the outline to stay as it is.
    static member Create
        (home: Arena, outline: Outline, cell: ILocalCell, density: CellDensity, purpose: MassUse)
        : CellMass =
        let interior = cell.Powers |> Option.map _.Interior
        let extent = interior |> Option.fold (fun _ own -> own.Cell.Extent) Closed
        let isVarying = cell.Powers |> Option.exists (_.IsExact >> not)

        let degree =
            min (if isVarying then 5 else 99) (Bubbles.degree extent outline.Dim outline.Space.Order outline.Sectors)

        let boundary = RawMass.ofBoundary home outline (fun s points -> Array.create points.Length (density.OfSector s))
        let sources = sourcesOf home outline (if extent.IsOpen then interior else None) degree boundary

        let free =
            interior
            |> Option.fold (fun _ own -> Array.init own.Cell.Size own.Cell.FreeAt) [| 0 .. outline.Unknowns - 1 |]

        let boundaryAt (xi: float) =
            density.At
            |> Option.fold (fun _ at -> RawMass.ofBoundary home outline (fun s -> Array.map ((*) xi) >> at s)) boundary

        let raw =
            match cell.Polynomials, interior with
            | Some polynomial, _ -> SampledMass.ofPolynomials home outline polynomial boundaryAt sources
            | _, Some own when not isVarying -> ScaledMass.compute home outline own boundary sources
            | _ -> SampledMass.ofOpenCell outline cell free boundaryAt sources

        let n, count, c = outline.Unknowns, sources.Powers.Length, outline.Components
        let mixing, own = home.Mat((count + c - 1) / c * c, count), raw.Matrix.Part(n, n, count, count)

        Bubbles.mix
            home
            (if isVarying then 1e-6 else 1e-12)
            raw.Energies
            (if purpose.IsProducts then None else Some own)
            mixing

        CellMass(
            home,
            outline,
            (if free.Length = n then [||] else Array.except free [| 0 .. n - 1 |]),
            sources,
            raw,
            mixing
        )

    member _.Matrix: Mat = matrix
    member _.Bubbles: Bubbles = bubbles
    member _.Sources: Sources = sources

    /// The unknowns on held side faces.
    member _.Held: int[] = held

    /// The mass products of all unknowns with a particular solution that has zero traces.
    member _.Against(particular: Particular) : float[] = complete (raw.Against particular)

    /// What the loading of a particular solution puts on each bubble.
    member _.Loads(particular: Particular) : float[] = bubbles.Mix(raw.Loads particular)
