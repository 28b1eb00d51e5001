namespace Sbfem.Core.Meshes

open Sbfem.Core

/// Removes cells, opens cracks and renumbers.
module internal Editing =
    /// The mesh whose facet i is a copy of old facet `origins[i]`.
    let private withFacets (mesh: Mesh) (origins: int[]) (sides: int[]) (facetsOf: Lists) : Mesh =
        let loops = ListsBuilder(origins.Length, mesh.Loops.Items.Length)

        for f in origins do
            loops.AddList(mesh.Loops.Span f)

        { mesh.Reshaped with
            Loops = loops.Build()
            Sides = sides
            FacetsOf = facetsOf
            Tags = Array.map (Array.get mesh.Tags) origins
            Bulges = if mesh.Bulges.Length = 0 then mesh.Bulges else Array.map (Array.get mesh.Bulges) origins }

    /// The mesh whose cell i has the centre and the source of old cell `origins[i]`.
    let private withCells (origins: int[]) (mesh: Mesh) : Mesh =
        { mesh.Reshaped with
            Centres = Array.map (Array.get mesh.Centres) origins
            Centroids = Array.map (Array.get mesh.Centroids) origins
            Source = Array.map (Array.get mesh.Source) origins }

    let remove (mesh: Mesh) (cells: int[]) : Edited =
        let gone = Indices.inverse mesh.CellCount cells
        let kept = Indices.where mesh.CellCount (fun c -> gone[c] < 0)

        if kept.Length = 0 then
            Code.EmptySelection.Fail "That would remove every cell. Narrow the condition."

        let number = Indices.inverse mesh.CellCount kept
        let renamed = mesh.Sides |> Array.map (fun c -> if c < 0 then c else number[c])
        let facets = Indices.where mesh.FacetCount (fun f -> max renamed[2 * f] renamed[2 * f + 1] >= 0)
        let facetNumber = Indices.inverse mesh.FacetCount facets
        let facetsOf = ListsBuilder(kept.Length, mesh.FacetsOf.Items.Length)

        for cell in kept do
            for f in mesh.FacetsOf.Span cell do
                facetsOf.Add facetNumber[f]

            facetsOf.Close()

        let sides = Array.init (2 * facets.Length) (fun i -> renamed[2 * facets[i / 2] + i % 2])

        let named = { mesh with Naming = { mesh.Naming with AllLabels = mesh.AllLabels } }
        let rest = withCells kept (withFacets named facets sides (facetsOf.Build()))

        { Mesh = rest |> Topology.separateFans Work.Serial |> Topology.compact Work.Serial
          CellOrigin = kept
          FacetOrigin = facets
          Changed = [||] }

    /// Numbers the cells as their source did. The further pieces of a cell that was cut up come after all others.
    let numberedAsSource (mesh: Mesh) : Mesh =
        let seen = Array.zeroCreate<bool>(Array.max mesh.Source + 1)
        let firsts, others = ResizeArray mesh.CellCount, ResizeArray()

        for cell in 0 .. mesh.CellCount - 1 do
            (if seen[mesh.Source[cell]] then others else firsts).Add cell
            seen[mesh.Source[cell]] <- true

        if others.Count = 0 then
            mesh
        else
            let order = Array.append (firsts.ToArray()) (others.ToArray())
            let number = Indices.inverse mesh.CellCount order

            { withCells order mesh with
                Sides = mesh.Sides |> Array.map (fun cell -> if cell < 0 then cell else number[cell])
                FacetsOf = Bulk.filtered Work.Serial order.Length (Array.get order) mesh.FacetsOf id }

    /// Gives the two cells at each of these inner facets a facet of their own.
    let cut (mesh: Mesh) (facets: int[]) : Edited =
        let sides = Array.append mesh.Sides (Array.create (2 * facets.Length) -1)
        let items = Array.copy mesh.FacetsOf.Items

        for i in 0 .. facets.Length - 1 do
            let cell, copy = mesh.Sides[2 * facets[i] + 1], mesh.FacetCount + i
            sides[2 * facets[i] + 1] <- -1
            sides[2 * copy + 1] <- cell
            items[System.Array.IndexOf(items, facets[i], mesh.FacetsOf.Start[cell])] <- copy

        let origins = Array.append [| 0 .. mesh.FacetCount - 1 |] facets

        { Mesh = Topology.separateFans Work.Serial (withFacets mesh origins sides (Lists(mesh.FacetsOf.Start, items)))
          CellOrigin = [| 0 .. mesh.CellCount - 1 |]
          FacetOrigin = origins
          Changed = [||] }

    /// Whether two vertices of the boundary lie at one place, as those of a crack's two faces do.
    let hasSlits (mesh: Mesh) : bool =
        let vertices = mesh.BoundaryFacets() |> Array.collect mesh.Loops.Copy |> Array.distinct

        (vertices |> Array.distinctBy (fun v -> struct (mesh.Points[v].X, mesh.Points[v].Y, mesh.Points[v].Z))).Length <
            vertices.Length

    /// The faces of cracks so short that they have all their vertices in common.
    let shortCracks (mesh: Mesh) : int[] =
        let first = LongMap 64

        mesh.BoundaryFacets()
        |> Array.collect (fun f ->
            let other = first.GetOrAdd(Soup.key (mesh.Loops.Span f), f)
            if other = f then [||] else [| other; f |])

    /// Gives each face of such a crack in 2D a vertex of its own, unless the editor has done so.
    let openShortCracks (mesh: Mesh) (editor: PlaneEditor) : unit =
        for f in shortCracks mesh do
            if (editor.Edge f).To = mesh.Loops.Span(f)[1] then editor.Split(f, 0.5) |> ignore

    /// The mesh with that done. Cells alone then tell where its cracks are.
    let withOpenCracks (mesh: Mesh) : Mesh =
        let editor = PlaneEditor mesh
        if mesh.Dim = 2 then openShortCracks mesh editor
        if editor.IsUnchanged then mesh else editor.Build().Mesh
