namespace Sbfem.Core.Solving

open System
open System.Collections.Generic
open Sbfem.Core
open Sbfem.Core.Numerics
open Sbfem.Core.Elements
open Sbfem.Core.Model

/// The matrices of large elements, kept from one step of refinement to the next, in which most of them come again.
[<Sealed>]
type internal KnownMatrices() =
    let mutable current, previous = Dictionary<int64, Stored>(), Dictionary<int64, Stored>()

    /// A digest of all that decides an element's matrix: its scaled cell to 2⁻⁴⁰, its materials, and what is held.
    let digest (model: DiscreteModel) (e: int) : int64 =
        let outline = model.NewOutline()
        model.Load(outline, e)

        let mutable key =
            [ model.Space.Order; outline.Unknowns; hash (model.Extent e); hash (model.LocalSpace e) ]
            |> List.fold (fun sum part -> Hash.mix (sum + int64 part)) 0L

        for s in 0 .. outline.Sectors - 1 do
            let facet, cell = outline.Facets[s], model.CellOf(e, s)

            key <-
                Hash.mix (
                    key + BitConverter.DoubleToInt64Bits(outline.Share s) + int64 model.Setup.Materials.MediumOf[cell]
                )

            for p in Array.append (Array.init facet.Corners facet.Corner) facet.Bulges do
                for axis in 0..2 do
                    key <- Hash.mix (key + int64 (floor (Math.ScaleB(p[axis], 40) + 0.618)))

        if model.Varies e || model.Setup.IsAxisymmetric then
            for value in Array.append (model.Places[e].ToArray 3) [| outline.Size; outline.Modulus |] do
                key <- Hash.mix (key + BitConverter.DoubleToInt64Bits value)

        if e >= model.Mesh.CellCount then
            for isHeld in model.Setup.HeldIn(outline, model.Patch e) do
                key <- Hash.mix (key + (if isHeld then 1L else 2L))

            for slide in model.Setup.SlidesIn(outline, model.Patch e) do
                key <- Hash.mix (key + int64 slide.Bound)

        key

    /// Forgets the matrices that the last step did not use.
    member _.NextStep() : unit =
        previous <- current
        current <- Dictionary()

    /// Fills in the matrices of the large classes of similar cells that are known. Gives a function to call when all are computed.
    member _.Recall(work: Work, model: DiscreteModel, similarCells: SimilarCells, matrices: Stored[]) : unit -> unit =
        let large =
            Indices.where similarCells.Count (fun cellClass ->
                model.Dofs.Length similarCells.Examples[cellClass] > CellBatch.Largest)

        let keys = Bulk.map work large (fun cellClass -> digest model similarCells.Examples[cellClass])

        for cellClass, key in Array.zip large keys do
            matrices[cellClass] <- previous.GetValueOrDefault(key, current.GetValueOrDefault key)

        fun () -> Array.iter2 (fun cellClass key -> current[key] <- matrices[cellClass]) large keys
