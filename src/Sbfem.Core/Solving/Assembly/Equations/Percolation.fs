namespace Sbfem.Core.Solving

open System.Collections.Generic
open Sbfem.Core
open Sbfem.Core.Meshes

/// How the parts of a mesh that share no facet hang together across periodic sides.
[<NoEquality; NoComparison>]
type internal Percolation =
    {
        /// The part that each cell belongs to.
        PartOf: int[]
        /// For each part, the first of those that it is joined to.
        RootOf: int[]
        /// For each part, the shift that lays it beside those.
        Offsets: Point[]
        /// For each root, an orthonormal basis of the directions in which its piece runs on without end.
        Windings: Point list[]
    }

    member own.OffsetOf(cell: int) : Point = own.Offsets[own.PartOf[cell]]

module internal Percolation =
    /// An orthonormal basis with one more vector, unless that adds no direction.
    let widened (basis: Point list) (vector: Point) : Point list =
        let rest = basis |> List.fold (fun (left: Point) known -> left - known.Dot left * known) vector
        if rest.Length > 1e-9 * vector.Length then basis @ [ rest.Unit ] else basis

    /// `partOf` and `count` are what `Partition.pieces` gives.
    let find (mesh: Mesh) (seams: Seam[]) (partOf: int[], count: int) : Percolation =
        let links = Array.create count []

        let own =
            seams |> Array.map (fun s -> struct (partOf[mesh.CellAt s.First], partOf[mesh.CellAt s.Second], s.Shift))

        for struct (a, b, shift) in Array.distinct (mesh.Whole.Concat(Array.distinct own)) do
            links[a] <- (b, -shift) :: links[a]
            links[b] <- (a, shift) :: links[b]

        let roots, offsets, windings, queue =
            Array.create count -1, Array.zeroCreate<Point> count, Array.create count [], Queue<int>()

        for root in 0 .. count - 1 do
            if roots[root] < 0 then
                roots[root] <- root
                queue.Enqueue root

            while queue.Count > 0 do
                let part = queue.Dequeue()

                for other, step in links[part] do
                    if roots[other] < 0 then
                        roots[other] <- root
                        offsets[other] <- offsets[part] + step
                        queue.Enqueue other
                    elif (offsets[part] + step - offsets[other]).Length > 1e-9 * step.Length then
                        windings[root] <- widened windings[root] (offsets[part] + step - offsets[other])

        { PartOf = partOf; RootOf = roots; Offsets = offsets; Windings = windings }
