namespace Sbfem.Core.Meshes

open System
open System.Collections.Generic
open Sbfem.Core

/// Moves cells of a periodic plane mesh to another box. The body stays the same, but its seam runs elsewhere.
module internal Moving =
    /// `shifts` gives the cells to move. Facets that come to lie on their partners are joined with them, and facets that
    /// are torn apart are doubled. Points keep their numbers, even if no cell has them any more. Also gives the torn facets.
    let cells (mesh: Mesh) (seams: Seam[]) (shifts: IReadOnlyDictionary<int, Point>) : Edited * int[] =
        let shiftOf (cell: int) = shifts.GetValueOrDefault(cell, Point.Zero)
        let points, copies = ResizeArray mesh.Points, Dictionary<struct (int * Point), int>()

        let origins, sides, loops =
            ResizeArray [| 0 .. mesh.FacetCount - 1 |], ResizeArray mesh.Sides, ResizeArray mesh.Loops.Items

        let items, torn = Array.copy mesh.FacetsOf.Items, ResizeArray<int>()
        let replace (cell: int) (old: int) (f: int) = items[Array.IndexOf(items, old, mesh.FacetsOf.Start[cell])] <- f

        let moved (shift: Point) (v: int) =
            if shift.Length > 0.0 && copies.TryAdd(struct (v, shift), points.Count) then
                points.Add(mesh.Points[v] + shift)

            copies.GetValueOrDefault(struct (v, shift), v)

        for f in shifts.Keys |> Seq.collect mesh.FacetsOf.Copy |> Seq.distinct do
            let cells = mesh.CellsAt f
            let ends = cells |> Array.map (fun cell -> Array.map (moved (shiftOf cell)) (mesh.Loops.Copy f))
            loops[2 * f] <- ends[0][0]
            loops[2 * f + 1] <- ends[0][1]

            if ends[0] <> Array.last ends then
                torn.AddRange [ f; origins.Count ]
                replace cells[1] f origins.Count
                origins.Add f
                loops.AddRange ends[1]
                sides[2 * f + 1] <- -1
                sides.AddRange [ -1; cells[1] ]

        let same, isDropped = UnionFind points.Count, Array.zeroCreate origins.Count

        for { First = f; Second = g; Shift = shift } in seams do
            if (shiftOf (mesh.CellAt f) - shiftOf (mesh.CellAt g) - shift).Length < 1e-3 * shift.Length then
                let isAlong = (mesh.Facet(f).B - mesh.Facet(f).A).Dot(mesh.Facet(g).B - mesh.Facet(g).A) > 0.0
                same.Union(loops[2 * f], loops[if isAlong then 2 * g else 2 * g + 1])
                same.Union(loops[2 * f + 1], loops[if isAlong then 2 * g + 1 else 2 * g])
                sides[if sides[2 * f] < 0 then 2 * f else 2 * f + 1] <- mesh.CellAt g
                replace (mesh.CellAt g) g f
                isDropped[g] <- true
                origins[f] <- -1

        let kept = Indices.where origins.Count (fun f -> not isDropped[f])
        let number, facetOrigin = Indices.inverse origins.Count kept, kept |> Array.map (fun f -> origins[f])
        let ofKept (pairs: ResizeArray<int>) = Array.init (2 * kept.Length) (fun i -> pairs[2 * kept[i / 2] + i % 2])

        { Mesh =
            { mesh.Reshaped with
                Points = points.ToArray()
                Loops = Lists(Array.init (kept.Length + 1) ((*) 2), Array.map same.Find (ofKept loops))
                Sides = ofKept sides
                Bulges =
                    if mesh.Bulges.Length = 0 then
                        mesh.Bulges
                    else
                        facetOrigin |> Array.map (fun f -> if f < 0 then Facet.straight else mesh.Bulges[f])
                Tags = facetOrigin |> Array.map (fun f -> if f < 0 then f else mesh.Tags[f])
                FacetsOf = Lists(mesh.FacetsOf.Start, Array.map (Array.get number) items)
                Centres = mesh.Centres |> Array.mapi (fun cell centre -> centre + shiftOf cell) }
          CellOrigin = Array.init mesh.CellCount id
          FacetOrigin = facetOrigin
          Changed = [||] },
        Array.map (Array.get number) (torn.ToArray())
