namespace Sbfem.Core.Meshes

open Sbfem.Core

[<CompilationRepresentation(CompilationRepresentationFlags.ModuleSuffix)>]
module internal Lineage =
    /// A mesh with the record that it was cut from a parent. `facetOrigin` gives the parent's facets.
    let record (parent: Mesh) (facetOrigin: int[]) (rounds: SolidRounds option) (mesh: Mesh) : Mesh =
        let lineage =
            match parent.Lineage with
            | Some earlier ->
                { Root = earlier.Root
                  RootFacets = facetOrigin |> Array.map (fun f -> if f < 0 then f else earlier.RootFacets[f])
                  Rounds = rounds }
            | None -> { Root = parent; RootFacets = facetOrigin; Rounds = rounds }

        { mesh with Lineage = Some lineage }

    /// The mesh and the facet by which a selection judges a facet.
    let judged (mesh: Mesh) (f: int) : Mesh * int =
        match mesh.Lineage with
        | Some lineage when lineage.RootFacets[f] >= 0 -> lineage.Root, lineage.RootFacets[f]
        | _ -> mesh, f
