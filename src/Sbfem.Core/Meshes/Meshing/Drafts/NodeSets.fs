namespace Sbfem.Core.Meshes

open System
open System.Collections.Generic
open Sbfem.Core

/// A node set spans every facet whose corners it holds. Some of those only cut across a corner of the surface that is
/// meant, or lie inside a region. This module tells them apart.
module internal NodeSets =
    /// Of the spanned facets, those that the set stands for; and the cells that it fills, if it is a region.
    /// `isSpanned` and `namesCells` speak of this set.
    let private meaning (mesh: Mesh) (spanned: int[]) (isSpanned: int -> bool) (namesCells: bool) : int[] * int[] =
        let outer, inner = Array.partition mesh.IsBoundary spanned
        let covered = HashSet(Array.collect mesh.Loops.Copy outer)

        let isFilled (cell: int) =
            let mutable all = cell >= 0

            if all then
                for f in mesh.FacetsOf.Span cell do
                    all <-
                        all
                        && (isSpanned f
                            || not (mesh.IsBoundary f) && mesh.Source[mesh.Across(f, cell)] = mesh.Source[cell])

            all

        let filled = HashSet<int>()

        for f in spanned do
            for side in 2 * f .. 2 * f + 1 do
                if isFilled mesh.Sides[side] then filled.Add mesh.Sides[side] |> ignore

        let filledSides (f: int) =
            (if filled.Contains mesh.Sides[2 * f] then 1 else 0)
            + (if filled.Contains mesh.Sides[2 * f + 1] then 1 else 0)

        // An inner facet is meant only if it has a vertex that the boundary ones lack.
        let own = inner |> Array.filter (mesh.Loops.Copy >> Array.forall covered.Contains >> not)
        let size (f: int) = mesh.Facet(f).Middle.Normal.Length

        let isShortCut (f: int) =
            mesh.Sides[2 * f .. 2 * f + 1]
            |> Array.exists (fun cell -> filled.Contains cell && Array.maxBy size (mesh.FacetsOf.Copy cell) = f)

        let isThick = 2 * (own |> Array.filter (fun f -> filledSides f = 2)).Length > own.Length

        // A lone simplex is filled by two sides that meet in a corner, and a body one cell thick by its surface.
        let isThinRegion () =
            spanned |> Array.forall (fun f -> filledSides f > 0)
            && (namesCells
                || filled.Count < mesh.CellCount
                   && (filled |> Seq.exists (fun cell -> mesh.FacetsOf.Length cell > mesh.Dim + 1)
                       || inner |> Array.exists (fun f -> filledSides f = 2)))

        if outer.Length = 0 then
            inner, [||]
        elif isThick || isThinRegion () then
            Array.append outer (own |> Array.filter (fun f -> filledSides f = 0)), Array.ofSeq filled
        else
            Array.append outer (Array.filter (isShortCut >> not) own), [||]

    /// Whether a set has all nodes of a part that is one cell thick. It then spans the part's rim, even if only its two
    /// faces are meant.
    let private isThin (mesh: Mesh) (spanned: int[]) (isSpanned: int -> bool) : bool =
        let outer = Array.filter mesh.IsBoundary spanned
        let cells = outer |> Array.map mesh.CellAt |> Array.distinct
        let filled = cells |> Array.filter (mesh.FacetsOf.Copy >> Array.forall isSpanned)
        let normal (f: int) = mesh.Facet(f).Middle.Normal.Unit

        2 * filled.Length > cells.Length
        && (let facetsAt =
                Linq.Enumerable.ToLookup(
                    outer |> Array.collect (fun f -> mesh.Loops.Copy f |> Array.map (fun v -> v, f)),
                    fst,
                    snd
                )

            let isRim (f: int) =
                mesh.Loops.Copy f
                |> Array.forall (fun v ->
                    facetsAt[v] |> Seq.exists (fun other -> abs (normal(f).Dot(normal other)) < 0.7))

            filled |> Array.forall (mesh.CornersOf >> Array.forall facetsAt.Contains) && Array.exists isRim outer)

    /// Takes out of these groups the facets that are not meant, and records the regions among them.
    let settle (names: string list) (mesh: Mesh) : Mesh =
        let spannedBy = Groups.taggedFacets mesh
        let cellGroups = HashSet(List.map fst mesh.Naming.CellGroups)
        let tags, groups, regions = Array.copy mesh.Tags, ResizeArray mesh.Naming.TagGroups, ResizeArray()
        let stamps, thin = Array.create mesh.FacetCount -1, ResizeArray<string>()

        for stamp, name in names |> List.distinct |> List.filter spannedBy.ContainsKey |> List.indexed do
            let spanned = spannedBy[name].ToArray()
            spanned |> Array.iter (fun f -> stamps[f] <- stamp)
            let meant, filled = meaning mesh spanned (fun f -> stamps[f] = stamp) (cellGroups.Contains name)

            if not (cellGroups.Contains name) && isThin mesh spanned (fun f -> stamps[f] = stamp) then
                thin.Add name

            meant |> Array.iter (fun f -> stamps[f] <- -1)
            let becomes = Dictionary<int, int>()

            for f in spanned |> Array.filter (fun f -> stamps[f] = stamp) do
                if not (becomes.ContainsKey tags[f]) then
                    let rest = List.filter ((<>) name) groups[tags[f]]
                    becomes[tags[f]] <- if rest.IsEmpty then -1 else groups.Count
                    if not rest.IsEmpty then groups.Add rest

                tags[f] <- becomes[tags[f]]

            if filled.Length > 0 && meant.Length < spanned.Length then
                regions.Add((name, filled |> Array.map (Array.get mesh.Source)))

        { mesh with
            Tags = tags
            Naming =
                { mesh.Naming with
                    TagGroups = groups.ToArray()
                    ThinSets = set thin
                    Regions = mesh.Naming.Regions @ List.ofSeq regions } }
