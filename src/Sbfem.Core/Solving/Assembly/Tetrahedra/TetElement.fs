namespace Sbfem.Core.Solving

open System
open System.Numerics
open Sbfem.Core
open Sbfem.Core.Numerics
open Sbfem.Core.Meshes
open Sbfem.Core.Elements
open Sbfem.Core.Model

/// The matrix and the loads of one tetrahedron, on `TetCell.Dofs`.
[<NoEquality; NoComparison>]
type internal TetElement =
    {
        /// The upper triangle, row after row.
        Matrix: Stored
        /// The loads from sources, body forces and thermal strains; empty if there are none.
        Loads: float[]
        Volume: float
    }

/// Plain finite elements on tetrahedra, by quadrature. With G holding the gradients of the shape functions at the
/// points, times the roots of the weights, one product Gᵀ G gives all integrals ∫ ∂k N_i ∂l N_j. The matrix is a sum of those.
module internal TetElement =
    /// Row (k, i) of G is at k × width + i, where the width is a whole number of vectors.
    let private widthOf (cell: TetCell) : int =
        (cell.Functions.Length + Vector<float>.Count - 1) / Vector<float>.Count * Vector<float>.Count

    /// Exact for a straight tetrahedron of one material.
    let private ruleOf (setup: Setup) (cell: TetCell) : TetTable =
        let isPlain = Tet.sag cell.Shape < 0.02 * Tet.size cell.Tet && not (setup.Varies cell.Tet.Cell)
        let points = cell.Degree + (if isPlain then 0 else 1)

        if cell.Tet.OnFront = 0 then
            TetTable.Gauss(points, cell.Degree)
        else
            QuarterPoints.rule cell.Tet.OnFront 4 points cell.Degree

    /// The measure of a tetrahedron for a unit of the reference one's. It is kept positive where the map folds.
    let densities (jacobians: Jacobian[]) : float[] =
        let least = 1e-3 * (jacobians |> Array.averageBy (fun j -> abs j.Determinant))
        jacobians |> Array.map (fun j -> max least (abs j.Determinant))

    /// Row q holds the three components of the gradients at point q, times `factors[q]` and the density there.
    let private gradients
        (arena: Arena)
        (cell: TetCell)
        (table: TetTable)
        (jacobians: Jacobian[])
        (factors: float[])
        : Mat =
        let width, functions = widthOf cell, cell.Functions
        let found, picked = arena.Unset(table.Count, 3 * width), arena.Mat(3, width)
        let isWhole = functions.Length = TetBasis.count cell.Degree

        for q in 0 .. table.Count - 1 do
            for r in 0..2 do
                let source = table.ByPoint.Row(4 * q + 1 + r)
                let target = picked.Row r

                if isWhole then
                    source.CopyTo target
                else
                    for i in 0 .. functions.Length - 1 do
                        target[i] <- source[functions[i]]

            let turn, factor = jacobians[q].Cofactors, cell.Tet.Sense * factors[q]
            let x = picked.Row 0
            let y = picked.Row 1
            let z = picked.Row 2
            let row = found.Row q

            for k in 0..2 do
                let a, b, c =
                    Vector(factor * turn.AlongX[k]), Vector(factor * turn.AlongY[k]), Vector(factor * turn.AlongZ[k])

                let mutable i = 0

                while i < width do
                    let sum = a * Vector.LoadUnsafe &x[i] + b * Vector.LoadUnsafe &y[i] + c * Vector.LoadUnsafe &z[i]
                    Vector.StoreUnsafe(sum, &row[k * width + i])
                    i <- i + Vector<float>.Count

        found

    /// Writes row i of block (a, b) into the upper triangle.
    let inline private store (n: int) (matrix: Stored) (a: int, b: int, i: int) (row: Span<float>) : unit =
        let first = if a = b then i else 0

        row
            .Slice(first, n - first)
            .CopyTo(Span(matrix.Data, matrix.Offset + Stored.Place(matrix.Size, a * n + i, b * n + first), n - first))

    let private ofOneMedium (arena: Arena) (medium: Medium) (n: int) (g: Mat) (matrix: Stored) : unit =
        let width, products = g.Cols / 3, arena.Unset(g.Cols, g.Cols)
        let sum = arena.Unset(1, width).Row 0
        let data = products.Data
        let factors, starts = Array.zeroCreate 9, Array.zeroCreate 9
        Dense.square false 1.0 g products

        for i in 1 .. g.Cols - 1 do
            let row = products.Row i

            for j in 0 .. i - 1 do
                row[j] <- data[products.Offset + j * products.Stride + i]

        for a in 0 .. medium.Components - 1 do
            for b in a .. medium.Components - 1 do
                let mutable terms = 0

                for kl in 0..8 do
                    factors[terms] <- medium.Row(a, kl / 3, b)[kl % 3]
                    starts[terms] <- products.Offset + kl / 3 * width * products.Stride + kl % 3 * width
                    if factors[terms] <> 0.0 then terms <- terms + 1

                for i in 0 .. n - 1 do
                    let mutable j = 0

                    while j < width do
                        let mutable part = Vector<float>.Zero

                        for term in 0 .. terms - 1 do
                            part <-
                                part
                                + Vector(factors[term])
                                  * Vector.LoadUnsafe &data[starts[term] + i * products.Stride + j]

                        Vector.StoreUnsafe(part, &sum[j])
                        j <- j + Vector<float>.Count

                    store n matrix (a, b, i) sum

    /// Where the law changes by more than a factor from point to point.
    let private ofMedia (arena: Arena) (media: Medium[]) (n: int) (g: Mat) (matrix: Stored) : unit =
        let width = g.Cols / 3
        let fluxes, block = arena.Unset(g.Rows, n), arena.Unset(n, n)

        for a in 0 .. media[0].Components - 1 do
            for b in a .. media[0].Components - 1 do
                for k in 0..2 do
                    for q in 0 .. g.Rows - 1 do
                        let law = media[q].Row(a, k, b)

                        for j in 0 .. n - 1 do
                            fluxes[q, j] <- law.X * g[q, j] + law.Y * g[q, width + j] + law.Z * g[q, 2 * width + j]

                    (if k = 0 then Dense.setInner else Dense.addInner)
                        1.0
                        (g.Part(0, k * width, g.Rows, n))
                        fluxes
                        block

                for i in 0 .. n - 1 do
                    store n matrix (a, b, i) (block.Row i)

    /// Adds ∫ density N to some loads. `weighted` has a row for each component, and holds the weights.
    let addLoads (cell: TetCell) (table: TetTable) (weighted: Mat) (loads: float[]) : unit =
        let functions = cell.Functions

        for q in 0 .. table.Count - 1 do
            let shapes = table.ByPoint.Row(4 * q)

            for a in 0 .. weighted.Rows - 1 do
                let value = weighted[a, q]

                for i in 0 .. (if value = 0.0 then -1 else functions.Length - 1) do
                    loads[a * functions.Length + i] <- loads[a * functions.Length + i] + value * shapes[functions[i]]

    let private addSource (setup: Setup) (rules: TetRules) (cell: TetCell) (density: Density) (loads: float[]) : unit =
        let fields = setup.Materials.Sources[setup.Materials.SourceOf[cell.Tet.Cell]]

        let usual =
            TetTable.Gauss(
                cell.Degree + (if setup.Materials.HasConstantSource cell.Tet.Cell then 0 else 1),
                cell.Degree
            )

        let table = rules.Inside(cell, (if cell.Shape.Length > 4 then ruleOf setup cell else usual), fields)
        let points, jacobians = cell.Frames table
        let values = Mat(setup.Components, table.Count)
        density points values
        Dense.scaleColumns false (Mat.OfRow(Array.map2 (*) table.Weights (densities jacobians))) values values
        addLoads cell table values loads

    /// ∫ σ : ∇N, for the stress that the thermal strain would have.
    let private addThermal (arena: Arena) (setup: Setup) (rules: TetRules) (cell: TetCell) (loads: float[]) : unit =
        let table = rules.Inside(cell, ruleOf setup cell, LocalMaterial.thermalFields setup cell.Tet.Cell)
        let points, jacobians = cell.Frames table
        let g, n = gradients arena cell table jacobians table.Weights, cell.Functions.Length
        let stresses = LocalMaterial.thermalStresses setup cell.Tet.Cell points

        for k in 0..2 do
            Dense.addProduct
                1.0
                (Mat.Init(3, table.Count, fun a q -> stresses[q].Row(a)[k]))
                (g.Part(0, k * widthOf cell, g.Rows, n))
                (Mat(loads, 0, 3, n, n))

    /// The loads from sources, body forces and thermal strains; empty if there are none.
    let loadsOn (setup: Setup) (rules: TetRules) (cell: TetCell) : float[] =
        let source, isHeated = setup.Source cell.Tet.Cell, setup.Materials.IsHeated cell.Tet.Cell
        let loads = Array.zeroCreate (if source.IsSome || isHeated then setup.Components * cell.Functions.Length else 0)
        if isHeated then Arena.Scratch.Scope(fun () -> addThermal Arena.Scratch setup rules cell loads)
        source |> Option.iter (fun density -> addSource setup rules cell density loads)
        loads

    /// The numbers that a cell's matrix takes.
    let room (components: int) (cell: TetCell) : int =
        let size = components * cell.Functions.Length
        size * (size + 1) / 2

    /// Its matrix goes into `store` from `offset` on.
    let compute (setup: Setup) (rules: TetRules) (cell: TetCell) (store: float[], offset: int) : TetElement =
        let arena, table, n = Arena.Scratch, ruleOf setup cell, cell.Functions.Length
        let points, jacobians = cell.Frames table
        let (media, moduli), measures = LocalMaterial.laws setup cell.Tet.Cell points, densities jacobians
        let matrix = { Data = store; Offset = offset; Size = setup.Components * n; Lanes = 1 }

        arena.Scope(fun () ->
            let g =
                gradients
                    arena
                    cell
                    table
                    jacobians
                    (Array.init table.Count (fun q -> sqrt (table.Weights[q] * moduli[q] / measures[q])))

            if media |> Array.forall (fun own -> obj.ReferenceEquals(own, media[0])) then
                ofOneMedium arena media[0] n g matrix
            else
                ofMedia arena media n g matrix)

        { Matrix = matrix
          Loads = loadsOn setup rules cell
          Volume = Array.fold2 (fun sum w measure -> sum + w * measure) 0.0 table.Weights measures }

    /// A matrix in one lane times a vector.
    let apply (matrix: Stored) (x: float[]) : float[] =
        let n, kernels = matrix.Size, Simd.kernels
        let y = Array.zeroCreate (n + 1)
        use rows = fixed &matrix.Data[matrix.Offset]
        use source = fixed &x[0]
        use target = fixed &y[0]

        for i in 0 .. n - 1 do
            let row = rows +> nativeint (Stored.Place(n, i, i))
            y[i] <- y[i] + kernels.Dot(n - i, row, source +> nativeint i)
            kernels.Axpy(n - i - 1, x[i], row +> 1n, target +> nativeint (i + 1))

        Array.sub y 0 n

/// Keeps the elements of one step of refinement for the next, in which most of them come again.
[<Sealed>]
type internal TetElements(setup: Setup) =
    let rules = TetRules setup
    let blank () = Collections.Generic.Dictionary<Point[], (int64 * TetElement) list>(HashIdentity.Reference)
    let mutable current, previous = blank (), blank ()

    let find
        (known: Collections.Generic.Dictionary<Point[], (int64 * TetElement) list>)
        (cell: TetCell)
        : TetElement option =
        match known.TryGetValue cell.Tet.Shape with
        | true, own -> own |> List.tryPick (fun (key, element) -> if key = cell.Key then Some element else None)
        | _ -> None

    member _.Rules: TetRules = rules

    member _.NextStep() : unit =
        previous <- current
        current <- blank ()

    member _.Of(work: Work, space: TetSpace) : TetElement[] =
        let cells = space.Cells
        let found = cells |> Array.map (find previous)
        let fresh = Indices.where cells.Length (fun t -> found[t].IsNone)
        let room (t: int) = TetElement.room space.Components cells[t]

        Limits.requireMemory
            "Keeping the element matrices"
            (8.0 * Array.sumBy (room >> float) fresh)
            "Ask for less, or use a larger machine."

        work.Ranges(
            fresh.Length,
            64,
            fun first last ->
                let starts = fresh[first .. last - 1] |> Array.scan (fun sum t -> sum + room t) 0
                let store = GC.AllocateUninitializedArray<float>(Array.last starts, true)

                for i in first .. last - 1 do
                    found[fresh[i]] <- Some(TetElement.compute setup rules cells[fresh[i]] (store, starts[i - first]))

                work.Report("elements", float last / float fresh.Length)
        )

        for cell, element in Array.zip cells found do
            current[cell.Tet.Shape] <-
                (cell.Key, element.Value)
                :: Collections.Generic.CollectionExtensions.GetValueOrDefault(current, cell.Tet.Shape, [])

        Array.map Option.get found
