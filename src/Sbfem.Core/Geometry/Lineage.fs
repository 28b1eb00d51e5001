namespace Sbfem.Core

open System.Runtime.CompilerServices

/// The mesh that a refined one stems from. Conditions on position are judged on that, so refining changes no problem.
[<NoEquality; NoComparison>]
type internal Lineage =
    {
        Root: Mesh
        /// The root's facet that each facet is a part of; -1 for a cut through a cell.
        FacetOrigin: int[]
    }

module internal Lineage =
    /// Kept beside the mesh, so that any other edit of it makes a mesh without one.
    let private known: ConditionalWeakTable<Mesh, Lineage> = ConditionalWeakTable()

    let tryFind (mesh: Mesh) : Lineage option =
        match known.TryGetValue mesh with
        | true, lineage -> Some lineage
        | _ -> None

    /// Records that a new mesh was cut from a parent; `facetOrigin` gives the parent's facets.
    let record (parent: Mesh) (facetOrigin: int[]) (mesh: Mesh) : unit =
        let lineage =
            match tryFind parent with
            | Some earlier ->
                { earlier with
                    FacetOrigin = facetOrigin |> Array.map (fun f -> if f < 0 then f else earlier.FacetOrigin[f]) }
            | None -> { Root = parent; FacetOrigin = facetOrigin }

        known.AddOrUpdate(mesh, lineage)

    /// For each facet, the mesh and the facet by which a selection judges it.
    let judged (mesh: Mesh) : int -> Mesh * int =
        match tryFind mesh with
        | Some lineage -> fun f -> if lineage.FacetOrigin[f] < 0 then mesh, f else lineage.Root, lineage.FacetOrigin[f]
        | None -> fun f -> mesh, f
