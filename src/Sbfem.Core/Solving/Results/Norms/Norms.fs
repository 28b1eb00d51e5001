namespace Sbfem.Core

open System
open Sbfem.Core.Numerics
open Sbfem.Core.Elements
open Sbfem.Core.Model
open Sbfem.Core.Solving

/// The size of the difference between a solution and another function.
type Errors =
    {
        /// The L2 norm.
        L2: float
        /// The square root of a(e, e).
        Energy: float
    }

/// Writes, for the points in the columns of the first matrix, four rows for each component: its value and its three derivatives.
type internal ReferenceFunction = Mat -> Mat -> unit

/// The squares of an element's errors in L2 and in energy.
type private Squares = (struct (float * float))

/// Error norms. The energy norm is the H¹ seminorm of the paper's Theorems 5.1 and 5.2, with the material put in.
module internal Norms =
    /// Adds one sector's squared L2 and energy errors to sums[0] and sums[1].
    let private addErrors
        (outline: Outline)
        (s: int)
        (sampler: Sampler)
        (exact: ReferenceFunction)
        (sums: Span<float>)
        : unit =
        let arena, components = Arena.Scratch, outline.Components
        let mark, found, medium = arena.CellMark, sampler.Results, outline.Medium s
        let error, weighted = arena.Mat(4 * components, sampler.Count), arena.Mat(1, sampler.Count)
        exact (Coordinates.ofPoints arena sampler.Points 0 sampler.Count) error
        Dense.add -1.0 (found.RowRange(1, error.Rows)) error
        let modulus = outline.ModulusOf s

        for row in 0 .. error.Rows - 1 do
            if row % 4 <= outline.Dim then
                let weights = found.Row 0
                let values = error.Row row
                let target = weighted.Row 0

                for i in 0 .. target.Length - 1 do
                    target[i] <- weights[i] * values[i]

                if row % 4 = 0 then
                    sums[0] <- sums[0] + Dense.dot weighted 0 error row
                else
                    for b in 0 .. components - 1 do
                        let law = medium.Apply(b, row / 4, Point.Axis(row % 4 - 1))

                        for axis in 0 .. outline.Dim - 1 do
                            if law[axis] <> 0.0 then
                                sums[1] <- sums[1] + modulus * law[axis] * Dense.dot weighted 0 error (4 * b + 1 + axis)

        arena.Release mark

    /// The same where the law varies, point by point.
    let private addVaryingErrors
        (setup: Setup)
        (cell: int)
        (sampler: Sampler)
        (exact: ReferenceFunction)
        (sums: float[])
        : unit =
        let c, points = setup.Components, sampler.Points[.. sampler.Count - 1]
        let error, (media, moduli) = Mat(4 * c, points.Length), LocalMaterial.laws setup cell points
        Arena.Scratch.Scope(fun () -> exact (Coordinates.ofPoints Arena.Scratch points 0 points.Length) error)
        Dense.add -1.0 (sampler.Results.RowRange(1, error.Rows)) error

        for i in 0 .. points.Length - 1 do
            let weight = sampler.Weight i * setup.Weight points[i]

            let slopes =
                Array.init c (fun a ->
                    Point(
                        error[4 * a + 1, i],
                        error[4 * a + 2, i],
                        (if setup.Mesh.Dim = 3 then error[4 * a + 3, i] else 0.0)
                    ))

            sums[0] <- sums[0] + weight * (Seq.init c (fun a -> error[4 * a, i] ** 2.0) |> Seq.sum)

            if setup.HasHoop then
                let strain, stress =
                    media[i].State(moduli[i], slopes, error[0, i] / points[i].X, LocalMaterial.noStrain)

                sums[1] <- sums[1] + weight * (Seq.init 3 (fun a -> strain.Row(a).Dot(stress.Row a)) |> Seq.sum)
            else
                sums[1] <-
                    sums[1]
                    + weight * (Seq.init c (fun a -> slopes[a].Dot(media[i].Flux(moduli[i], a, slopes))) |> Seq.sum)

    /// Adds Σ weight (found - exact)_a (found - exact)_b, times `factor`, to each lane of `sum`.
    let private addProducts (samples: Pack) (exact: Pack) (a: int) (b: int) (factor: Ptr) (sum: Ptr) : unit =
        let weights, step, count = samples.At(3, 0), samples.ColumnStep, nativeint samples.Cols
        let foundA, foundB, exactA, exactB = samples.At(4 + a, 0), samples.At(4 + b, 0), exact.At(a, 0), exact.At(b, 0)

        for lane in 0n .. nativeint Numerics.Vector<float>.Count .. step - 1n do
            let mutable total = Numerics.Vector<float>.Zero

            for i in 0n .. count - 1n do
                let at = i * step + lane
                let first = Slice.load (foundA +> at) - Slice.load (exactA +> at)

                total <-
                    total + Slice.load (weights +> at) * first * (Slice.load (foundB +> at) - Slice.load (exactB +> at))

            Slice.add (sum +> lane) (total * Slice.load (factor +> lane))

    /// The squared errors of each cell of a batch.
    let private batchErrors (model: DiscreteModel) (exact: ReferenceFunction) (field: BatchField) : Squares[] =
        let arena, batch = Arena.Scratch, field.Batch
        let mark, outline, law = arena.CellMark, batch.Outline, batch.Law
        let sums, one = Packs.zeros arena 1 2, Packs.zeros arena 1 1
        let inner = arena.CellMark
        Packs.addDiagonal 1.0 one

        for s in 0 .. outline.Sectors - 1 do
            let found =
                BatchSampling.sample
                    arena
                    field
                    s
                    (Integrals.facetRule 0 outline s (CellBatch.extraPoints arena batch s))

            let given = arena.Unset(4 * outline.Components, found.Cols)
            let samples, wanted = Packs.ofMat found, Packs.ofMat given
            exact (found.RowRange(0, 3)) given

            for c in 0 .. outline.Components - 1 do
                addProducts samples wanted (4 * c) (4 * c) (one.At(0, 0)) (sums.At(0, 0))

            for i in 0 .. law.Rows - 1 do
                for j in 0 .. law.Cols - 1 do
                    if i % 3 < outline.Dim && j % 3 < outline.Dim && not (Packs.isZero (law.At(i, j))) then
                        addProducts samples wanted (i + i / 3 + 1) (j + j / 3 + 1) (law.At(i, j)) (sums.At(0, 1))

            arena.Release inner

        let squares =
            Array.init batch.Count (fun lane ->
                struct (sums.Get(0, 0, lane), model.Setup.Materials.Modulus[batch.Cell lane] * sums.Get(0, 1, lane)))

        arena.Release mark
        squares

    /// The squared errors of one element, with the rules of a level; see `Integrals.sample`.
    let private elementErrors
        (model: DiscreteModel)
        (exact: ReferenceFunction)
        (level: int)
        (sampler: Sampler)
        (outline: Outline)
        (e: int)
        (cell: ILocalCell)
        (field: CellField)
        : Squares =
        let sums = [| 0.0; 0.0 |]

        Integrals.sample model level sampler outline e cell field (fun s ->
            if model.Varies e then
                addVaryingErrors model.Setup (model.CellOf(e, s)) sampler exact sums
            else
                addErrors outline s sampler exact (Span sums))

        struct (sums[0], sums[1])

    /// Cells that carry a noticeable share of the error are integrated again with finer rules. With `sample`, which
    /// says how many elements each one stands for, only those with a large share are, and only once.
    let errors (work: Work) (solution: DiscreteFunction) (exact: ReferenceFunction) (sample: float[] option) : Errors =
        let model, weight = solution.Model, fun (e: int) -> if sample.IsSome then sample.Value[e] else 1.0

        let total (squares: Squares[]) =
            let sums = [| 0.0; 0.0 |]

            for e in 0 .. squares.Length - 1 do
                let struct (l2, energy) = squares[e]
                sums[0] <- sums[0] + weight e * l2
                sums[1] <- sums[1] + weight e * energy

            model.Whole.Sum sums
            sums

        let again (level: int) (wanted: int -> bool) (before: Squares[]) =
            let squares = Array.copy before

            let visit sampler outline e cell field =
                squares[e] <- elementErrors model exact level sampler outline e cell field

            model.Whole.Collectively(fun () -> solution.Iterate(work, solution.Inside(work, wanted), Sampler, visit))
            |> ignore

            squares

        work.Report("error norms", 0.0)

        let first =
            model.Whole.Collectively(fun () ->
                let radial (e: int) (highestExponent: float) = Integrals.radialRule model 0 e 0 highestExponent
                let ofOne = elementErrors model exact (if sample.IsSome then -1 else 0)
                ElementLoop.map work solution (fun e -> weight e > 0.0) radial (batchErrors model exact) ofOne)

        let totals = total first
        let matters (share: float) (struct (l2, energy): Squares) = l2 > share * totals[0] || energy > share * totals[1]
        let change (struct (a, b): Squares) (struct (c, d): Squares) = struct (abs (a - c), abs (b - d))

        let final =
            if sample.IsSome then
                again 1 (fun e -> e < model.Mesh.CellCount && matters 0.05 first[e]) first
            else
                let second = again 1 (fun e -> matters 2e-3 first[e]) first
                again 2 (fun e -> matters 2e-4 (change second[e] first[e])) second

        let sums = total final
        let breadth = model.Setup.Breadth

        { L2 = sqrt (sums[0] * (if model.Setup.IsAxisymmetric then breadth else 1.0))
          Energy = sqrt (max 0.0 sums[1] * breadth) }
