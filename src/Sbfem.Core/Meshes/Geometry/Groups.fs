namespace Sbfem.Core.Meshes

open System
open System.Collections.Generic
open Sbfem.Core

/// Finds a mesh's groups by name, and their members.
module internal Groups =
    let sideNames (mesh: Mesh) : string list =
        List.truncate (2 * mesh.Dim) [ "xmin"; "xmax"; "ymin"; "ymax"; "zmin"; "zmax" ]

    let private tagged (mesh: Mesh) : string list = mesh.Naming.TagGroups |> List.concat |> List.distinct

    /// The names that can be selected, listed or not.
    let all (mesh: Mesh) (kind: GroupKind) : string list =
        match kind with
        | GroupKind.Cells -> List.map fst mesh.Naming.CellGroups
        | GroupKind.Facets -> List.distinct (tagged mesh @ sideNames mesh)
        | GroupKind.Edges -> List.map fst mesh.Naming.EdgeGroups
        | GroupKind.Points -> List.map fst mesh.Naming.PointGroups

    let listed (mesh: Mesh) (kind: GroupKind) : string list = mesh.Naming.Listed(kind, all mesh kind)

    /// The known names that `name` means: itself, or else those that differ only in letter case.
    let spellings (known: string list) (name: string) : string list =
        if List.contains name known then
            [ name ]
        else
            known |> List.filter (fun other -> String.Equals(other, name, StringComparison.OrdinalIgnoreCase))

    let private noun (kind: GroupKind) : string =
        match kind with
        | GroupKind.Cells -> "cells"
        | GroupKind.Facets -> "facets"
        | GroupKind.Edges -> "edges"
        | GroupKind.Points -> "points"

    let private refuse (mesh: Mesh) (kind: GroupKind) (name: string) : 'T =
        let known = listed mesh kind

        let elsewhere =
            [ GroupKind.Cells; GroupKind.Facets; GroupKind.Edges; GroupKind.Points ]
            |> List.filter (fun other -> not (spellings (all mesh other) name).IsEmpty)

        let cause =
            if elsewhere.IsEmpty && Result.isOk (Condition.parse name) then
                $"The mesh has no group {Show.quoted name}. That is a condition, so select it with \"where\"."
            elif elsewhere.IsEmpty then
                $"The mesh has no group {Show.quoted name}.{Show.suggestion name known}"
            else
                $"""The group {Show.quoted name} holds no {noun kind}, only {String.Join(" and ", List.map noun elsewhere)}."""

        let choice =
            if known.IsEmpty && kind <= GroupKind.Facets then
                $"The mesh has no groups of {noun kind}; select them by a condition on their position."
            elif known.IsEmpty then
                $"The mesh has no groups of {noun kind}."
            else
                let owner = if elsewhere.IsEmpty then "Its" else "The mesh's"
                $"{owner} groups of {noun kind} are {Show.list known}."

        Code.UnknownGroup.Fail(cause + " " + choice)

    /// The groups that a name means; at least one.
    let resolve (mesh: Mesh) (kind: GroupKind) (name: string) : string list =
        Files.requireDecoded name

        match spellings (all mesh kind) name with
        | [] -> refuse mesh kind name
        | names -> names

    /// The members of the groups with any of these names.
    let membersOf (groups: (string * 'T[]) list) (names: string list) : 'T[] =
        groups |> List.filter (fun (name, _) -> List.contains name names) |> List.map snd |> Array.concat

    let private ofSources (mesh: Mesh) (sources: int[]) : int[] =
        let wanted = Array.zeroCreate<bool>(Array.fold max -1 sources + 1)

        for source in sources do
            wanted[source] <- true

        Indices.where (if sources.Length = 0 then 0 else mesh.CellCount) (fun c ->
            mesh.Source[c] < wanted.Length && wanted[mesh.Source[c]])

    let cells (mesh: Mesh) (names: string list) : int[] = ofSources mesh (membersOf mesh.Naming.CellGroups names)

    /// All facets of the cells that these node sets fill.
    let regionFacets (mesh: Mesh) (names: string list) : int[] =
        ofSources mesh (membersOf mesh.Naming.Regions names) |> Array.collect mesh.FacetsOf.Copy

    let private sideFacets (mesh: Mesh) (side: int) : int[] =
        let level = (if side % 2 = 0 then mesh.Extent.Min else mesh.Extent.Max)[side / 2]
        let slack = 1e-6 * (mesh.Extent.Max - mesh.Extent.Min)[side / 2] + mesh.Extent.Noise
        let isLevel (p: Point) = abs (p[side / 2] - level) <= slack

        mesh.BoundaryFacets()
        |> Array.filter (fun f ->
            let facet = mesh.Facet f
            let isCrack = mesh.Naming.Cracks |> List.exists (fst >> (=) mesh.Tags[f])
            List.forall isLevel [ facet.A; facet.B; facet.C; facet.D; facet.Middle.At ] && not isCrack)

    /// Ascending.
    let facets (mesh: Mesh) (name: string) : int[] =
        let inGroup = mesh.Naming.TagGroups |> Array.map (List.contains name)

        if Array.contains true inGroup then
            Indices.where mesh.FacetCount (fun f -> mesh.Tags[f] >= 0 && inGroup[mesh.Tags[f]])
        else
            sideFacets mesh (List.findIndex ((=) name) (sideNames mesh))

    /// The facets of every group that tags stand for, found in one pass.
    let taggedFacets (mesh: Mesh) : Dictionary<string, ResizeArray<int>> =
        let found = Dictionary<string, ResizeArray<int>>()
        tagged mesh |> List.iter (fun name -> found[name] <- ResizeArray())
        let ofTag = mesh.Naming.TagGroups |> Array.map (List.distinct >> List.map (fun name -> found[name]))

        for f in 0 .. mesh.FacetCount - 1 do
            if mesh.Tags[f] >= 0 then
                for members in ofTag[mesh.Tags[f]] do
                    members.Add f

        found
