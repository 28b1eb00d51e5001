namespace Sbfem.Core.Solving

open System
open Sbfem.Core
open Sbfem.Core.Numerics
open Sbfem.Core.Elements

/// The `Particular` of each loaded element. Those of batched cells are kept as bare numbers, since a million small
/// objects would cost more than computing them. They are written while the loads are assembled, and only read later.
/// `onDemand` gives those that were not written.
[<Sealed>]
type internal Particulars(count: int, components: int, onDemand: int -> Particular option) =
    let whole = lazy (Array.zeroCreate<Particular option> count)

    /// Row 0 is the load vector with the energy after it, and the others are the rows of `Inside` from 2 on.
    let bare = lazy (Array.zeroCreate<Mat> count)

    let unloaded = Loading.none components
    let isBare (e: int) : bool = bare.IsValueCreated && bare.Value[e].Rows > 0

    let find (e: int) : Particular option =
        if whole.IsValueCreated && whole.Value[e].IsSome then whole.Value[e] else onDemand e

    new(count: int, components: int) = Particulars(count, components, fun _ -> None)

    member _.Set(e: int, particular: Particular option) : unit = if particular.IsSome then whole.Value[e] <- particular

    /// For a closed SBFEM cell.
    member _.SetBare(e: int, rows: Mat) : unit = bare.Value[e] <- rows

    member _.Vector(e: int) : ReadOnlySpan<float> =
        if isBare e then
            ReadOnlySpan(bare.Value[e].Data, bare.Value[e].Offset, bare.Value[e].Cols - 1)
        else
            ReadOnlySpan (find e).Value.Vector

    member _.Energy(e: int) : float =
        if isBare e then bare.Value[e][0, bare.Value[e].Cols - 1] else (find e).Value.Energy

    /// The rows of `Inside` from 2 on; in a closed SBFEM cell the first two are zero. No rows without a load.
    member _.SourceTerms(e: int) : Mat =
        if isBare e then
            bare.Value[e].Part(1, 0, bare.Value[e].Rows - 1, bare.Value[e].Cols - 1)
        else
            match find e with
            | Some particular -> particular.Inside.RowRange(2, particular.Inside.Rows - 2)
            | None -> Mat()

    member particulars.Item
        with get (e: int): Particular option =
            if isBare e then
                let terms = particulars.SourceTerms e
                let inside = Mat(terms.Rows + 2, terms.Cols)
                terms.CopyTo(inside.RowRange(2, terms.Rows))

                Some
                    { Loading = unloaded
                      Vector = particulars.Vector(e).ToArray()
                      Energy = particulars.Energy e
                      Inside = inside }
            else
                find e
