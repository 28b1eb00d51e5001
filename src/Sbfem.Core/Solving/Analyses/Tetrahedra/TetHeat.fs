namespace Sbfem.Core.Solving

open Sbfem.Core
open Sbfem.Core.Numerics
open Sbfem.Core.Meshes
open Sbfem.Core.Model

/// Quadrature on tetrahedra and their faces, for what depends on the solution.
module internal TetHeat =
    let private cellOf (t: int, cell: TetCell) : HeatCell =
        let table, width = TetTable.Gauss(cell.Degree + 1, cell.Degree), TetBasis.count cell.Degree
        let points, jacobians = cell.Frames table

        let turns =
            (if cell.Shape.Length = 4 then jacobians[..0] else jacobians)
            |> Array.map (fun own ->
                let turn, size = own.Cofactors, own.Determinant in Jacobian.Of(fun way -> turn.Apply way / size))

        let turnAt (q: int) = turns[min q (turns.Length - 1)]

        let sample (own: float[]) =
            Arena.Scratch.Scope(fun () ->
                let coefficients = Arena.Scratch.Mat(1, width)
                cell.Functions |> Array.iteri (fun k i -> coefficients[0, i] <- own[k])
                let rows = table.Apply(Arena.Scratch, coefficients)

                Array.init table.Count (fun q -> rows[0, 4 * q]),
                Array.init table.Count (fun q ->
                    (turnAt q).Apply(Point(rows[0, 4 * q + 1], rows[0, 4 * q + 2], rows[0, 4 * q + 3]))))

        let moments (numbers: float[]) (vectors: Point[]) =
            Arena.Scratch.Scope(fun () ->
                let row, sums = Arena.Scratch.Mat(1, 4 * table.Count), Arena.Scratch.Unset(1, width)

                for q in 0 .. table.Count - 1 do
                    row[0, 4 * q] <- numbers[q]

                    if vectors.Length > 0 then
                        row[0, 4 * q + 1] <- (turnAt q).AlongX.Dot vectors[q]
                        row[0, 4 * q + 2] <- (turnAt q).AlongY.Dot vectors[q]
                        row[0, 4 * q + 3] <- (turnAt q).AlongZ.Dot vectors[q]

                Dense.setProduct 1.0 row table.ByPoint sums
                cell.Functions |> Array.map (fun i -> sums[0, i]))

        { Element = t
          Cell = cell.Tet.Cell
          Dofs = cell.Numbers
          Points = points
          Volumes = Array.map2 (*) table.Weights (TetElement.densities jacobians)
          Sample = sample
          Moments = moments }

    let private faceOf (space: TetSpace) (face: TetFace) : HeatFace =
        let cell = space.Cells[face.Tet]
        let table = TetTable.OnFace(face.Face, cell.Degree + 2, cell.Degree)
        let points, jacobians = cell.Frames table
        let functions = face.Dofs |> Array.map (fun dof -> cell.Functions[System.Array.IndexOf(cell.Numbers, dof)])

        { Facet = face.Facet
          Dofs = face.Dofs
          Points = points
          Areas =
            Array.map2
                (fun weight jacobian -> weight * (Tet.normal cell.Tet face.Face jacobian).Length)
                table.Weights
                jacobians
          Shapes = Mat.Init(table.Count, functions.Length, fun q i -> table.ByPoint[4 * q, functions[i]]) }

    let terms (work: Work) (setup: Setup) (stiffness: TetStiffness) : HeatTerms =
        let space, isInside = stiffness.Space, setup.Materials.Dependence.Value.IsInside

        HeatTerms(
            work,
            setup,
            space.Size,
            Bulk.map work (if isInside then Array.indexed space.Cells else [||]) cellOf,
            Bulk.map work (stiffness.Faces |> Array.filter (fun face -> setup.IsNonlinearOn face.Facet)) (faceOf space)
        )

    /// The function that is 1 everywhere.
    let one (space: TetSpace) : float[] =
        let values = Array.zeroCreate space.Size
        space.Cells |> Array.iter (fun cell -> cell.Numbers[..3] |> Array.iter (fun number -> values[number] <- 1.0))
        values

    /// The cells whose source depends on u.
    let withSinks (setup: Setup) (terms: HeatTerms) : HeatCell[] =
        terms.Cells
        |> Array.filter (fun cell -> setup.Materials.Dependence.Value.SourceOf[setup.Materials.Origin cell.Cell] >= 0)

    /// ∫ N Nᵀ
    let massOf (space: TetSpace) (cell: HeatCell) : Mat =
        let own = space.Cells[cell.Element]
        let table, matrix = TetTable.Gauss(own.Degree + 1, own.Degree), Mat(cell.Dofs.Length, cell.Dofs.Length)

        let rows =
            Mat.Init(
                table.Count,
                cell.Dofs.Length,
                fun q i -> sqrt cell.Volumes[q] * table.ByPoint[4 * q, own.Functions[i]]
            )

        Dense.setInner 1.0 rows rows matrix
        matrix
