namespace Sbfem.Core.Model

open Sbfem.Core
open Sbfem.Core.Meshes

/// Picks the few cells or facets in which a field may hide a narrow peak, to be searched closely.
module internal PeakSearch =
    /// At most so many items, evenly spread.
    let spread (most: int) (items: 'T[]) : 'T[] =
        [| for i in 0 .. 1 + items.Length / most .. items.Length - 1 -> items[i] |]

    /// The greatest finite magnitude.
    let typical (values: float[]) : float =
        values
        |> Array.fold (fun most value -> if System.Double.IsFinite value then max most (abs value) else most) 0.0

    /// Those in whose box the field varies the most. Bounds on a formula are taken on runs of items first.
    let private among
        (work: Work)
        (mesh: Mesh)
        (field: Field)
        (boxOf: int -> Box)
        (samplesOf: int -> Point[])
        (items: int[])
        : int[] =
        let keep (count: int) (variation: 'T -> float) (all: 'T[]) =
            if all.Length <= 1 then
                all
            else
                Array.zip (Bulk.map work all variation) all
                |> Array.filter (fun (size, _) -> size > 0.0)
                |> Array.sortByDescending fst
                |> Array.truncate count
                |> Array.map snd

        let bounded (run: int[]) =
            let mutable box = Box.Empty

            for item in run do
                box <- box.Joined(boxOf item)

            (Field.bounds field mesh.Slack box).Value.Width

        let sampled (item: int) =
            let values = Field.uncheckedValues field mesh.Slack (samplesOf item)
            Array.max values - Array.min values + 1e-300

        let count = if mesh.Dim = 2 then 32 else 12

        if field.IsFormula then
            Array.chunkBySize 64 items |> keep 16 bounded |> Array.concat |> keep count (Array.singleton >> bounded)
        else
            spread 20_000 items |> keep count sampled

    /// Each cell is judged within `share` of its width.
    let cells (work: Work) (mesh: Mesh) (field: Field) (share: float) (all: int[]) : int[] =
        let boxOf (cell: int) =
            let box = Location.cellBox mesh cell
            let margin = (0.5 - 0.5 * share) * (box.Max - box.Min)
            Box.Empty.With(box.Min + margin).With(box.Max - margin)

        let samplesOf (cell: int) =
            mesh.FacetsOf.Copy cell
            |> Array.map (fun f -> 0.2 * mesh.Centres[cell] + 0.8 * mesh.Facet(f).Middle.At)
            |> Array.append [| mesh.Centres[cell] |]

        among work mesh field boxOf samplesOf all

    let facets (work: Work) (mesh: Mesh) (field: Field) (all: int[]) : int[] =
        let samplesOf (f: int) =
            mesh.Loops.Copy f |> Array.map (Array.get mesh.Points) |> Array.append [| mesh.Facet(f).Middle.At |]

        among work mesh field (fun f -> Facet.box (mesh.Facet f)) samplesOf all
