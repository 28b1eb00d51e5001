namespace Sbfem.Core.Numerics

open System
open Sbfem.Core

/// One process's elements, summed. A held unknown has the identity's row. The diagonal is raised by the share `shift`.
[<Sealed>]
type internal SharedMatrix
    (work: Work, nodes: SharedNodes, halo: IHalo, system: ElementSystem, shift: float, coordinates: unit -> float[]) =
    let c = nodes.Components
    let terms = Sparse.assembleBlocks work c system

    interface ISharedMatrix with
        member _.Nodes = nodes
        member _.Coordinates() = coordinates ()

        member _.CountEntries() =
            // The others' terms of a row may lie in any columns.
            let received =
                Array.init nodes.Rows (fun i ->
                    if i < nodes.OwnedRows then 0.0 else float (c * terms.Pattern.Length(i / c)))

            halo.Collect received
            let inside, outside = Array.zeroCreate nodes.OwnedRows, Array.zeroCreate nodes.OwnedRows
            let others = int (min 2_000_000_000L ((nodes.AllNodes - int64 nodes.Owned) * int64 c))

            Bulk.each work nodes.OwnedRows (fun i ->
                let mutable own = 0

                for column in terms.Pattern.Span(i / c) do
                    if column < nodes.Owned then own <- own + c

                inside[i] <- min nodes.OwnedRows (own + 1 + int received[i])
                outside[i] <- min others (c * terms.Pattern.Length(i / c) - own + int received[i]))

            struct (inside, outside)

        member _.ForEachRow(add: Action<int64, int, int64[], float[]>) =
            let widest = c * (Seq.init terms.Rows terms.Pattern.Length |> Seq.fold max 1)
            let columns, values = Array.zeroCreate widest, Array.zeroCreate widest

            for node in 0 .. terms.Rows - 1 do
                let first, count = terms.Pattern.Start[node], terms.Pattern.Length node
                // Ascending columns are inserted without a search.
                let blocks = Array.init count ((+) first)
                Array.Sort(blocks |> Array.map (fun j -> nodes.RowOf(c * terms.Pattern.Items[j])), blocks)

                for a in 0 .. c - 1 do
                    for k in 0 .. c * count - 1 do
                        let j = blocks[k / c]
                        columns[k] <- nodes.RowOf(c * terms.Pattern.Items[j]) + int64 (k % c)
                        values[k] <- terms.Values[(j * c + k % c) * c + a]
                        if k % c = a && terms.Pattern.Items[j] = node then values[k] <- (1.0 + shift) * values[k]

                    add.Invoke(nodes.RowOf(node * c + a), c * count, columns, values)

            for dof in Indices.where nodes.OwnedRows (Array.get system.Held) do
                add.Invoke(nodes.RowOf dof, 1, [| nodes.RowOf dof |], [| 1.0 |])
