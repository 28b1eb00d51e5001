namespace Sbfem.Core.Elements

open Sbfem.Core
open Sbfem.Core.Numerics

/// Writes a load's components (rows) at the first so many points (columns).
type internal Density = Point[] -> Mat -> unit

/// What acts on a scaled cell apart from its traces. Row r of each matrix is on all unknowns.
[<NoEquality; NoComparison>]
type internal Loading =
    {
        /// The source, for local spaces that integrate it themselves.
        Source: Density option
        /// F(ξ) = Σ ξ^(r - 2) row r: the source, and in row 1 and on also the loads on side faces. Row 0 is zero.
        Forces: Mat
        /// The values on held side faces: Base + Σ ξ^r row r. Row 0 is zero; there are no rows if the values are constant.
        Lift: Mat
        /// For each component.
        Base: float[]
        /// What takes the place of r in each row of `Forces`, where some powers are no whole numbers; else empty.
        Powers: float[]
    }

    member loading.Power(r: int) : float = if loading.Powers.Length = 0 then float r else loading.Powers[r]

module internal Loading =
    let none (components: int) : Loading =
        { Source = None
          Forces = Mat(0, 0)
          Lift = Mat(0, 0)
          Base = Array.zeroCreate components
          Powers = [||] }

    /// Adds a source to `forces`, as the polynomial through F(ξ) = ∫ Nᵀ f |J| dη at Gauss points in ξ.
    /// `sourceIn` gives each sector's source.
    let addSource (outline: Outline) (sourceIn: int -> Density option) (forces: Mat) : unit =
        let arena = Arena.Scratch
        let radii, components = (Gauss.legendre (forces.Rows - 2)).At, outline.Components
        let sampled = arena.Mat(radii.Length, outline.Unknowns)
        let factor = outline.Size * outline.Size / outline.Modulus

        for s in 0 .. outline.Sectors - 1 do
            match sourceIn s with
            | None -> ()
            | Some source ->
                let table = outline.Reference(s).Gauss(outline.Space.Order + 2)
                let p = table.Count
                let frames = table.Points |> Array.map (fun at -> outline.Facets[s].Frame(at.X, at.Y))

                let points =
                    Array.init (radii.Length * p) (fun i ->
                        outline.Centre + (outline.Size * radii[i / p]) * frames[i % p].At)

                let values = arena.Packed(components, points.Length)
                source points values
                let local = outline.Local s

                for c in 0 .. components - 1 do
                    let weighted = Mat(values.Data, values.Offset + c * points.Length, radii.Length, p, p)

                    for q in 0 .. p - 1 do
                        let weight = factor * table.Weights[q] * abs (frames[q].At.Dot frames[q].Normal)

                        for r in 0 .. radii.Length - 1 do
                            weighted[r, q] <- weight * weighted[r, q]

                    let moments = Dense.product arena weighted (table.ByPoint.RowRange(0, p))

                    for r in 0 .. radii.Length - 1 do
                        for i in 0 .. local.Length - 1 do
                            sampled.Add(r, local[i] * components + c, moments[r, i])

        Quadrature.toMonomials radii sampled
        Dense.add 1.0 sampled (forces.RowRange(2, radii.Length))

    /// Adds the load ∫ σ : ε(v) of a stress σ that is given at points of each sector. With the moments p(ξ) on ξ V′ and q(ξ)
    /// on V, integration by parts along the rays makes it F = (q - (d - 1) p - ξ p′) / ξ. Gives the rest, p(1), which acts on the facets.
    let addStress
        (outline: Outline)
        (hasHoop: bool)
        (stressIn: int -> Point[] -> SymmetricTensor[])
        (forces: Mat)
        : float[] =
        let radii, c = (Gauss.legendre (forces.Rows - 1)).At, outline.Components
        let onSlopes, onValues = Mat(radii.Length, outline.Unknowns), Mat(radii.Length, outline.Unknowns)

        for s in 0 .. outline.Sectors - 1 do
            let table, local = outline.Reference(s).Economical(outline.Space.Order + 2), outline.Local(s).ToArray()
            let p, frames = table.Count, table.Points |> Array.map (fun at -> outline.Facets[s].Frame(at.X, at.Y))

            let points =
                Array.init (radii.Length * p) (fun i ->
                    outline.Centre + (outline.Size * radii[i / p]) * frames[i % p].At)

            let stresses = stressIn s points

            for i in 0 .. points.Length - 1 do
                let r, q, jacobian = i / p, i % p, InverseJacobian.Of frames[i % p]
                let weight = table.Weights[q] * jacobian.Volume * outline.Size / outline.Modulus

                for a in 0 .. c - 1 do
                    let row = weight * stresses[i].Row a

                    let hoop =
                        if hasHoop && a = 0 then
                            weight * stresses[i].Zz * radii[r] * outline.Size / points[i].X
                        else
                            0.0

                    let radial, alongS = row.Dot jacobian.Radial, row.Dot jacobian.AlongS
                    let alongT = if outline.Dim = 3 then row.Dot jacobian.AlongT else 0.0

                    for j in 0 .. local.Length - 1 do
                        onSlopes.Add(r, local[j] * c + a, radial * table.ByPoint[q, j])

                        onValues.Add(
                            r,
                            local[j] * c + a,
                            hoop * table.ByPoint[q, j]
                            + alongS * table.ByPoint[p + q, j]
                            + alongT * table.ByPoint[2 * p + q, j]
                        )

        Quadrature.toMonomials radii onSlopes
        Quadrature.toMonomials radii onValues
        Dense.add 1.0 onValues (forces.RowRange(1, radii.Length))
        let atFacets = Array.zeroCreate outline.Unknowns

        for r in 0 .. radii.Length - 1 do
            Dense.add -(float (outline.Dim - 1 + r)) (onSlopes.RowRange(r, 1)) (forces.RowRange(r + 1, 1))
            Dense.add 1.0 (onSlopes.RowRange(r, 1)) (Mat.OfRow atFacets)

        atFacets

    /// ∫ ξ^(d - 1) F(ξ) dξ: what each unknown would get from a test function that is constant along rays.
    let resultant (loading: Loading) (d: float) : float[] =
        let sum = Array.zeroCreate loading.Forces.Cols

        for r in 1 .. loading.Forces.Rows - 1 do
            Dense.add (1.0 / (d + loading.Power r - 2.0)) (loading.Forces.RowRange(r, 1)) (Mat.OfRow sum)

        sum
