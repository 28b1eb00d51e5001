namespace Sbfem.Core.Solving

open System
open Sbfem.Core
open Sbfem.Core.Elements
open Sbfem.Core.Model

/// The owned elements, sorted into classes that are equal up to shift and scale. Classes are numbered along the
/// model's sequence.
[<NoEquality; NoComparison>]
type internal SimilarCells =
    {
        /// -1 for elements that are not owned, and for merged cells.
        ClassOf: int[]
        /// What turns the class's matrix into each element's.
        Scales: float[]
        /// The first element of each class.
        Examples: int[]
        /// How many elements have each class.
        Users: int[]
        /// For each class that is small and suits a `CellBatch`, the number of its connectivity; else -1.
        ConnectivityOf: int[]
        Connectivities: int
    }

    member similarCells.Count: int = similarCells.Examples.Length

module internal SimilarCells =
    /// A digest of a cell's shape, up to shift and scale and to 2⁻³⁷ of its size, and of its material and space.
    let private fingerprint (model: DiscreteModel) (e: int) (size: float) : int64 =
        let mesh, materials = model.Mesh, model.Setup.Materials
        let scale, centre = 137438953472.0 / size, mesh.Centres[e]
        let inline grain (value: float) = Double.ConvertToIntegerNative<int64>(floor (scale * value + 0.618))

        let inline digest (p: Point) =
            grain p.X * 0x2545F4914F6CDD1DL + grain p.Y * 0x5851F42D4C957F2DL + grain p.Z * 0x14057B7EF767814FL

        let mutable key = Hash.mix (Hash.pair materials.MediumOf[e] (Int32.MaxValue - 1 - materials.SpaceOf[e]))

        // Cells whose law varies are alike only at the same place along the axes on which it depends.
        if model.Setup.Varies e then
            let entryNumbers = materials.Entries e

            let ofMass =
                if model.Setup.HasMass && materials.Capacity.Varies[e] then
                    Some materials.Capacity.Entries[e]
                else
                    None

            let fields =
                [| if materials.IsGraded[e] then yield! materials.ConstitutiveLaw(entryNumbers).Fields
                   if ofMass.IsSome then yield! Capacity.fields model.Setup.Problem ofMass.Value |]

            let axes =
                fields
                |> Array.fold
                    (fun bits field -> bits ||| Field.axes field)
                    (if model.Setup.IsAxisymmetric then 1 else 0)

            key <- Hash.mix (key + int64 (floor (1e9 * log size + 0.618)))

            if fields.Length > 0 then
                key <-
                    Hash.mix (
                        key
                        + Hash.mix (Hash.pair entryNumbers.Stiffness (entryNumbers.Ratio + 1))
                        + int64 entryNumbers.Axes
                        + (int64 (hash ofMass) <<< 20)
                    )

            for axis in 0..2 do
                if axes >>> axis &&& 1 = 1 then key <- Hash.mix (key + grain (1e-3 * centre[axis]))

        for f in mesh.FacetsOf.Span e do
            key <- key + int64 (mesh.Loops.Length f)

            for v in mesh.Loops.Span f do
                key <- Hash.mix (key + digest (mesh.Points[v] - centre))

            if mesh.Bulges.Length > 0 then
                for bulge in mesh.Bulges[f] do
                    key <- Hash.mix (key + digest bulge)

        key

    /// Whether an element may go into a `CellBatch`, whatever its size.
    let suitsBatch (model: DiscreteModel) (e: int) : bool =
        e < model.Mesh.CellCount && model.LocalSpace(e).IsScaledBoundary

    let private connectivities (work: Work) (model: DiscreteModel) (examples: int[]) : int[] * int =
        let keys = Array.zeroCreate<int64> examples.Length

        work.Ranges(
            examples.Length,
            Bulk.Range,
            fun first last ->
                let seen = Array.zeroCreate (CellBatch.Largest + 1)

                for cellClass in first .. last - 1 do
                    let e = examples[cellClass]

                    if model.Dofs.Length e <= CellBatch.Largest && suitsBatch model e then
                        keys[cellClass] <- CellBatch.connectivity model.Mesh e seen ||| 1L
        )

        let numbers = LongMap 64
        let connectivityOf = Array.create keys.Length -1

        for cellClass in 0 .. keys.Length - 1 do
            if keys[cellClass] <> 0L then
                connectivityOf[cellClass] <- numbers.GetOrAdd(keys[cellClass], numbers.Count)

        connectivityOf, numbers.Count

    let find (work: Work) (model: DiscreteModel) : SimilarCells =
        let mesh, own, scales = model.Mesh, model.Own, Array.zeroCreate model.Count

        let keyOf (e: int) =
            if e < mesh.CellCount then
                let size = mesh.Reach(mesh.FacetsOf.Span e, mesh.Centres[e])
                scales[e] <- model.Setup.Materials.Modulus[e] * (if mesh.Dim = 2 then 1.0 else size)
                fingerprint model e size
            else
                let outline = model.NewOutline()
                model.Load(outline, e)
                scales[e] <- outline.Scale
                Hash.mix (int64 e)

        let numbers = Bulk.firsts work (Bulk.init work own.Length (fun i -> keyOf own[i]))
        let examples = Bulk.pick work own (Bulk.number numbers)
        let shapeOf, users = Array.create model.Count -1, Array.zeroCreate examples.Length

        for i in 0 .. own.Length - 1 do
            shapeOf[own[i]] <- numbers[i]
            users[numbers[i]] <- users[numbers[i]] + 1

        let connectivityOf, count = connectivities work model examples

        { ClassOf = shapeOf
          Scales = scales
          Examples = examples
          Users = users
          ConnectivityOf = connectivityOf
          Connectivities = count }
