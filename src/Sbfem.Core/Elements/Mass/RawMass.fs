namespace Sbfem.Core.Elements

open Sbfem.Core
open Sbfem.Core.Numerics

/// The mass of a scaled cell on its traces and its raw bubbles, in that order. Unknowns on held side faces have zeros.
[<NoEquality; NoComparison>]
type internal RawMass =
    {
        Matrix: Mat
        /// The stiffness of the raw bubbles.
        Energies: Mat
        /// See `Bubbles`.
        Terms: Mat
        Duals: Mat
        /// The mass products of the basis with a particular solution that has zero traces, followed by that particular solution's integrals.
        Against: Particular -> float[]
        /// The same for a function that is 1 in one component.
        Uniform: int -> float[]
        /// The energy products of the raw bubbles with a particular solution.
        Loads: Particular -> float[]
    }

module internal RawMass =
    /// ∫ ρ Nᵀ N |J| over the facets, on all unknowns. `density` gets a sector and points of its facet in the scaled cell.
    let ofBoundary (arena: Arena) (outline: Outline) (density: int -> Point[] -> float[]) : Mat =
        let c, mass = outline.Components, arena.Mat(outline.Unknowns, outline.Unknowns)

        for s in 0 .. outline.Sectors - 1 do
            let mark, facet = Arena.Scratch.CellMark, outline.Facets[s]

            let table =
                outline
                    .Reference(s)
                    .Economical(outline.Space.Order + 2 + min (Coefficients.extraPoints facet - 1) facet.Degree)

            let p, m, frames =
                table.Count, table.ByNode.Rows, table.Points |> Array.map (fun at -> facet.Frame(at.X, at.Y))

            let weights, weighted = density s (frames |> Array.map _.At), Arena.Scratch.Unset(m, p)

            for q in 0 .. p - 1 do
                weights[q] <- weights[q] * table.Weights[q] * abs (frames[q].At.Dot frames[q].Normal)

            Dense.scaleColumns false (Mat.OfRow weights) (table.ByNode.Part(0, 0, m, p)) weighted
            let block = Dense.product Arena.Scratch weighted (table.ByPoint.RowRange(0, p))
            let local = outline.Local s

            for i in 0 .. m - 1 do
                for j in 0 .. m - 1 do
                    for a in 0 .. c - 1 do
                        mass.Add(local[i] * c + a, local[j] * c + a, block[i, j])

            Arena.Scratch.Release mark

        mass

    /// A row that is 1 in one component.
    let uniform (outline: Outline) (c: int) : Mat =
        Mat.Init(1, outline.Unknowns, fun _ i -> if i % outline.Components = c then 1.0 else 0.0)

    /// The energy products of raw bubbles with a particular solution of the SBFEM space.
    let loadsOn (d: float) (powers: float[]) (duals: Mat) (particular: Particular) : float[] =
        let inside, found = particular.Inside, Array.zeroCreate powers.Length

        for r in 1 .. inside.Rows - 1 do
            for j in 0 .. powers.Length - 1 do
                found[j] <- found[j] + Dense.dot inside r duals j / (particular.Loading.Power r + powers[j] + d - 2.0)

        found
