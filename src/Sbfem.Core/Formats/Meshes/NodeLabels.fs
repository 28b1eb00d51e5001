namespace Sbfem.Core.Formats

open Sbfem.Core
open Sbfem.Core.Meshes

/// The points of a draft, by the numbers that a file gives them.
[<Sealed>]
type internal NodeLabels(draft: Draft) =
    let points = LongMap 1024

    /// A node may be listed again at the same place.
    member _.Add(label: int64, at: Point) : unit =
        match points.Find label with
        | -1 -> points.GetOrAdd(label, draft.AddPoint at) |> ignore
        | known when (draft.Point known).Equals at -> ()
        | _ -> Code.DamagedFile.Fail $"Node {label} is given twice, at different places. Renumber one of them."

    member _.Find(label: int64) : int =
        match points.Find label with
        | -1 ->
            Code.UndefinedReference.Fail $"Node {label} is used, and is not in the file. Export the mesh again, whole."
        | point -> point
