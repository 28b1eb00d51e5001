namespace Sbfem.Core.Solving

open System
open System.Collections.Generic
open Sbfem.Core
open Sbfem.Core.Meshes
open Sbfem.Core.Model

/// Widens an open cell by the cells about it. The wider it is, the less of the singularity is left to the others.
/// Cells at equal distances are taken all or none, so that neither units nor numbering decide.
module internal PatchGrowth =
    /// The least cosine at which an added cell's facets may be seen.
    [<Literal>]
    let private Visible = 0.123

    /// The nearest cells, about `limit` at most, that are nearer to the centre than to any rival, with their distances.
    let private neighbourhood
        (mesh: Mesh)
        (ring: Patch)
        (otherPoints: Point[])
        (isTaken: int -> bool)
        (limit: int)
        : (int * float)[] =
        let queue, seen, found = PriorityQueue<int, float>(), HashSet ring.Cells, ResizeArray<int * float>()
        ring.Cells |> Array.iter (fun cell -> queue.Enqueue(cell, 0.0))
        let mutable reach = 0.0

        let nextDistance () =
            let _, _, distance = queue.TryPeek()
            distance

        while queue.Count > 0 && (found.Count < limit || nextDistance () <= reach * (1.0 + 1e-7)) do
            let _, cell, distance = queue.TryDequeue()
            found.Add((cell, distance))
            reach <- max reach distance

            for f in mesh.FacetsOf.Span cell do
                let next = mesh.Across(f, cell)

                if next >= 0 && seen.Add next && not (isTaken next) then
                    let own = (mesh.Centres[next] - ring.Centre).Length

                    // A sector as narrow as a needle has exponents so high that round-off shows.
                    let isWide = mesh.Reach(mesh.FacetsOf.Span next, mesh.Centres[next]) > 1.1e-3 * own

                    if
                        isWide
                        && otherPoints |> Array.forall (fun p -> (mesh.Centres[next] - p).Length > own * (1.0 + 1e-7))
                    then
                        queue.Enqueue(next, own)

        found.ToArray()

    /// How many unknowns each of so many open cells may have: together they may cost about as much as the rest of the
    /// solve, or a few hundredths of a second.
    let allowance (setup: Setup) (count: int) : float =
        let budget = 3e7 + 100.0 * float setup.Mesh.WholeElementCount * float (setup.Order * setup.Components) ** 2.0
        // Refinement solves many times, and at higher orders too.
        let most = if setup.Problem.Accuracy.IsSome then 150.0 else 400.0
        min most (Math.Cbrt(budget / float (max 1 count))) * (if setup.Mesh.Dim = 3 then 3.0 else 1.0)

    let private facetsWithin (setup: Setup) (unknowns: float) : float =
        unknowns / float (setup.Components * pown setup.Order (setup.Mesh.Dim - 1))

    /// How many of the nearest cells are considered for a patch of so many unknowns.
    let searched (setup: Setup) (unknowns: float) : int =
        let facets = facetsWithin setup unknowns
        int (min 600.0 (if setup.Mesh.Dim = 2 then (facets / 3.0) ** 2.0 else facets))

    /// The largest patch about the vertex with at most `most` unknowns, and no less than its ring of cells.
    let grow
        (work: Work)
        (setup: Setup)
        (vertex: int)
        (ring: Patch)
        (otherPoints: Point[])
        (isTaken: int -> bool)
        (most: float)
        : Patch =
        let mesh, first = setup.Mesh, HashSet ring.Cells
        let mostFacets = facetsWithin setup most

        let rec prune (cells: int[]) =
            work.Check()

            match setup.Merge(vertex, cells, fun cell -> if first.Contains cell then 1e-6 else Visible) with
            | Ok patch -> Some patch
            | Error offenders when Array.exists (first.Contains >> not) offenders ->
                prune (cells |> Array.except (Array.filter (first.Contains >> not) offenders))
            | Error _ -> None

        let rec attempt (near: (int * float)[]) =
            match (if near.Length > first.Count then prune (Array.map fst near) else Some ring) with
            | Some patch when patch.Cells.Length = first.Count -> ring
            | Some patch when float patch.Facets.Length <= mostFacets && RayData.isResolved setup patch -> patch
            | _ ->
                let reach = 0.813 * (near |> Array.map snd |> Array.max)
                attempt (near |> Array.filter (fun (_, distance) -> distance <= reach))

        attempt (neighbourhood mesh ring otherPoints isTaken (searched setup most))
