namespace Sbfem.Core.Meshes

open System
open Sbfem.Core

/// Brings curved facets down to the degree of the traces, so that those can follow a rigid motion or a linear field.
module internal Isoparametric =
    /// Each facet's curve, interpolated at the nodes of an order. The mesh itself if none is of a higher degree.
    /// A cell gets a new scaling centre if the old one no longer sees it, and NaN if it has none.
    let atOrder (work: Work) (order: int) (mesh: Mesh) : Mesh =
        let lowered =
            Bulk.where work mesh.Bulges.Length (fun f ->
                mesh.Bulges[f].Length > Bulges.count (mesh.Loops.Length f) order)

        if lowered.Length = 0 then
            mesh
        else
            let changed =
                { mesh with Bulges = Array.copy mesh.Bulges; Centres = Array.copy mesh.Centres; CellTree = Slot() }

            let cells =
                lowered
                |> Array.collect (fun f -> mesh.Sides[2 * f .. 2 * f + 1])
                |> Array.filter ((<=) 0)
                |> Array.distinct

            work.Ranges(
                lowered.Length,
                64,
                fun first last ->
                    for f in lowered[first .. last - 1] do
                        changed.Bulges[f] <- Facet.bulgesAtOrder order (mesh.Facet f)
            )

            work.Ranges(
                cells.Length,
                64,
                fun first last ->
                    for cell in cells[first .. last - 1] do
                        let facets = mesh.FacetsOf.Copy cell |> Array.map (fun f -> changed.OutwardFacet(f, cell))

                        if Kernel.depth (ReadOnlySpan facets) mesh.Centres[cell] < 0.01 then
                            changed.Centres[cell] <- Kernel.centre (ReadOnlySpan facets) mesh.Centres[cell]
            )

            changed

    /// Tetrahedra that were made for finite elements, cut up or straightened until they are star-shaped.
    let starShaped (work: Work) (mesh: Mesh) : Mesh =
        if mesh.Naming.IsTetrahedral then
            Topology.build work (Soup.ofMesh { mesh with Naming = { mesh.Naming with IsTetrahedral = false } }) None
        else
            mesh

    /// Builds a mesh again from a soup of its cells. Selections judge them by the same points as before.
    let rebuilt (work: Work) (mesh: Mesh) (soup: Soup) : Mesh =
        let built, judged = Topology.build work soup None, Array.zeroCreate (Array.max mesh.Source + 1)
        mesh.Source |> Array.iteri (fun cell source -> judged[source] <- mesh.Centroids[cell])
        { built with Centroids = built.Source |> Array.map (Array.get judged) }

    /// The mesh, and the same `atOrder`. If that would leave a cell without a centre, both are the mesh at the order,
    /// with such cells cut up or straightened, and a warning.
    let prepare (work: Work) (order: int) (mesh: Mesh) : Mesh * Mesh =
        let lowered = atOrder work order mesh

        if obj.ReferenceEquals(lowered, mesh) || lowered.Centres |> Array.forall _.IsFinite then
            mesh, lowered
        else
            let mended = rebuilt work mesh (Soup.ofMesh (Editing.withOpenCracks lowered))
            mended, mended
