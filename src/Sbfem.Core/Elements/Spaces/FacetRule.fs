namespace Sbfem.Core.Elements

open Sbfem.Core
open Sbfem.Core.Numerics

/// A quadrature rule laid on a facet of the mesh.
[<NoEquality; NoComparison>]
type internal FacetRule =
    {
        /// points × nodes
        Shapes: Mat
        Points: Point[]
        /// Outward on the boundary, and of length 1.
        Normals: Point[]
        Weights: float[]
    }

    /// ∫ f N for each node, from f at the points.
    member rule.Moments(values: float[]) : float[] =
        let moments = Array.zeroCreate rule.Shapes.Cols
        Dense.setProduct 1.0 (Mat.OfRow(Array.map2 (*) values rule.Weights)) rule.Shapes (Mat.OfRow moments)
        moments

    /// ∫ f N Nᵀ
    member rule.Mass(values: float[]) : Mat =
        let shapes = rule.Shapes
        let weighted, mass = Mat(shapes.Rows, shapes.Cols), Mat(shapes.Cols, shapes.Cols)

        values
        |> Array.iteri (fun q value ->
            Dense.add (value * rule.Weights[q]) (shapes.RowRange(q, 1)) (weighted.RowRange(q, 1)))

        Dense.setInner 1.0 weighted shapes mass
        mass

module internal FacetRule =
    let private place (mesh: Mesh) (f: int) (places: Point[], weights: float[]) (shapes: Mat) : FacetRule =
        let facet, sense = mesh.Facet f, mesh.Sense(f, mesh.CellAt f)
        let frames = places |> Array.map (fun at -> facet.Frame(at.X, at.Y))

        { Shapes = shapes
          Points = frames |> Array.map _.At
          Normals = frames |> Array.map (fun frame -> sense * frame.Normal.Unit)
          Weights = Array.map2 (fun (frame: Frame) weight -> weight * frame.Normal.Length) frames weights }

    let lay (mesh: Mesh) (f: int) (table: Table) : FacetRule =
        place mesh f (table.Points, table.Weights) (table.ByPoint.RowRange(0, table.Count))

    /// The points for data on a facet with traces of this order.
    let table (mesh: Mesh) (order: int) (f: int) : Table = Reference.Of(mesh.Loops.Length f, order).Gauss(order + 4)

    let create (mesh: Mesh) (order: int) (f: int) : FacetRule = lay mesh f (table mesh order f)

    /// The same rule on each of some panels.
    let onPanels (mesh: Mesh) (order: int) (f: int) (panels: (Point * float)[]) : FacetRule =
        let corners = mesh.Loops.Length f

        let places, weights =
            panels
            |> Array.collect (fun (corner, size) -> Cubature.gauss (mesh.Dim - 1) (order + 4) corner size)
            |> Array.map (fun (at, weight) ->
                let struct (eta, ratio) = Cubature.collapse corners at
                eta, ratio * weight)
            |> Array.unzip

        place mesh f (places, weights) (Reference.Of(corners, order).Values places)
