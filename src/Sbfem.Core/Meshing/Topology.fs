namespace Sbfem.Core

open System

/// From clean cells to a mesh.
module internal Topology =
    /// Each cell's centroid, measure and scaling centre (NaN if it has none).
    let private survey (work: Work) (soup: Soup) : Point[] * float[] * Point[] =
        let table = CurveTable soup

        let centroids, measures, centres =
            Array.zeroCreate soup.Count, Array.zeroCreate soup.Count, Array.zeroCreate soup.Count

        work.Ranges(
            soup.Count,
            4096,
            fun first last ->
                let mutable facets = Array.zeroCreate<Facet> 64

                for cell in first .. last - 1 do
                    let count = soup.CellStart[cell + 1] - soup.CellStart[cell]
                    let mutable simplex = count = soup.Dim + 1
                    if facets.Length < count then facets <- Array.zeroCreate count

                    for i in 0 .. count - 1 do
                        let loop = soup.Faces.Span(soup.CellStart[cell] + i)
                        facets[i] <- Facet.ofLoop soup.Points loop (table.Bulges loop)
                        simplex <- simplex && loop.Length = soup.Dim && not facets[i].IsCurved

                    let struct (centroid, measure) = Kernel.centroid (ReadOnlySpan(facets, 0, count))
                    centroids[cell] <- centroid
                    measures[cell] <- measure

                    centres[cell] <-
                        if not (measure > 0.0) then Point(nan, nan, nan)
                        elif simplex then centroid
                        else Kernel.centre (ReadOnlySpan(facets, 0, count)) centroid
        )

        centroids, measures, centres

    /// Gives each piece of a source cell the centroid of the whole, so that a condition picks all pieces or none.
    let private wholeCentroids (source: int[]) (centroids: Point[]) (measures: float[]) : Point[] =
        let mutable first = 0

        for cell in 1 .. source.Length do
            if cell = source.Length || source[cell] <> source[first] then
                if cell > first + 1 then
                    let pieces, origin = [| first .. cell - 1 |], centroids[first]
                    let moment = pieces |> Array.sumBy (fun c -> measures[c] * (centroids[c] - origin))

                    Array.Fill(
                        centroids,
                        origin + (1.0 / Array.sumBy (Array.get measures) pieces) * moment,
                        first,
                        cell - first
                    )

                first <- cell

        centroids

    let private connect (soup: Soup) (partner: int[]) (centroids: Point[]) (centres: Point[]) : Mesh =
        let count = (partner.Length + MemoryExtensions.Count(ReadOnlySpan partner, -1)) / 2
        let mutable corners = 0

        for f in 0 .. partner.Length - 1 do
            if partner[f] < f then corners <- corners + soup.Faces.Length f

        let loops = ListsBuilder(count, corners)
        let facetOf, sides, tags = Array.zeroCreate partner.Length, Array.create (2 * count) -1, Array.create count -1

        for cell in 0 .. soup.Count - 1 do
            for f in soup.CellStart[cell] .. soup.CellStart[cell + 1] - 1 do
                let loop = soup.Faces.Span f
                let struct (first, way) = CuttingUp.canonical soup.Points loop

                if partner[f] >= 0 && partner[f] < f then
                    facetOf[f] <- facetOf[partner[f]]
                else
                    facetOf[f] <- loops.Count
                    let mutable at = first

                    for _ in 1 .. loop.Length do
                        loops.Add loop[at]

                        at <-
                            if at + way < 0 then loop.Length - 1
                            elif at + way = loop.Length then 0
                            else at + way

                    loops.Close()

                let side = 2 * facetOf[f] + (if way > 0 then 0 else 1)

                if sides[side] >= 0 then
                    Fail.mesh
                        $"The mesh is folded: {soup.Describe cell} overlaps {soup.Describe sides[side]}. Move their vertices, or mesh that part again."

                sides[side] <- cell
                tags[facetOf[f]] <- max tags[facetOf[f]] soup.FaceTags[f]

        let facets, table = loops.Build(), CurveTable soup

        { Dim = soup.Dim
          Points = soup.Points
          Loops = facets
          Sides = sides
          Bulges = if soup.Curves.Length = 0 then [||] else Array.init count (fun f -> table.Bulges(facets.Span f))
          Tags = tags
          FacetsOf = Lists(soup.CellStart, facetOf)
          Centres = centres
          Source = soup.Source
          Centroids = centroids
          Naming = soup.Naming
          Extent = Box.Empty
          Notes = soup.Notes }

    /// Drops unused points, and sets the bounds.
    let compact (mesh: Mesh) : Mesh =
        let used = Array.zeroCreate<bool> mesh.Points.Length

        for v in mesh.Loops.Items do
            used[v] <- true

        let kept = Indices.where used.Length (fun v -> used[v])
        let points = if kept.Length = used.Length then mesh.Points else kept |> Array.map (fun v -> mesh.Points[v])

        let crests =
            Indices.where mesh.Bulges.Length (fun f -> mesh.Bulges[f].Length > 0)
            |> Array.map (fun f -> mesh.Facet(f).Middle.At)

        let extent = crests |> Array.fold (fun (box: Box) p -> box.With p) (Box.Around points)

        if kept.Length = used.Length then
            { mesh with Extent = extent }
        else
            let number = Indices.inverse used.Length kept

            { mesh with
                Points = points
                Loops = Lists(mesh.Loops.Start, mesh.Loops.Items |> Array.map (fun v -> number[v]))
                Extent = extent }

    /// Gives a boundary vertex one copy for each fan of cells that facets join around it. A point carries no flux,
    /// so cells that share only that are not connected.
    let separateFans (mesh: Mesh) : Mesh =
        let items = mesh.Loops.Items
        let onBoundary = Array.zeroCreate<bool> mesh.PointCount

        for f in mesh.BoundaryFacets() do
            for v in mesh.Loops.Span f do
                onBoundary[v] <- true

        let uses = Indices.where items.Length (fun i -> onBoundary[items[i]])
        let useAt, fans = Indices.inverse items.Length uses, UnionFind uses.Length
        let lastCell, lastUse = Array.create mesh.PointCount -1, Array.zeroCreate mesh.PointCount

        for cell in 0 .. mesh.CellCount - 1 do
            for f in mesh.FacetsOf.Span cell do
                for i in mesh.Loops.Start[f] .. mesh.Loops.Start[f + 1] - 1 do
                    if useAt[i] >= 0 then
                        if lastCell[items[i]] = cell then fans.Union(useAt[i], lastUse[items[i]])
                        lastCell[items[i]] <- cell
                        lastUse[items[i]] <- useAt[i]

        let points, renamed = ResizeArray mesh.Points, Array.copy items

        for u in 0 .. uses.Length - 1 do
            let v = items[uses[u]]

            if fans.Find u < u then
                renamed[uses[u]] <- renamed[uses[fans.Find u]]
            elif fans.Find lastUse[v] <> u then
                renamed[uses[u]] <- points.Count
                points.Add mesh.Points[v]

        { mesh with Points = points.ToArray(); Loops = Lists(mesh.Loops.Start, renamed) }

    /// Cuts up what needs it and connects the cells. `known` may hold the partners of the soup's faces.
    let build (work: Work) (given: Soup) (known: int[] option) : Mesh =
        let rec settle (uncut: Soup) (rounds: int) =
            let soup = CuttingUp.intoFacets uncut
            let centroids, measures, centres = survey work soup

            match Indices.where soup.Count (fun cell -> not centres[cell].IsFinite) with
            | [||] ->
                let partner =
                    known
                    |> Option.filter (fun _ -> obj.ReferenceEquals(soup, given))
                    |> Option.defaultWith (fun () -> Contacts.partners soup)

                connect soup partner (wholeCentroids soup.Source centroids measures) centres
            | bad when
                rounds >= (if soup.Dim = 2 then 6 else 200)
                || (soup.Dim = 3 && bad |> Array.exists (fun cell -> not (measures[cell] > 0.0)))
                ->
                Fail.mesh
                    $"No point sees all facets of {soup.Describe bad[0]}, and it could not be cut into star-shaped parts: it is twisted or intersects itself. Mesh that part again."
            | bad ->
                let note =
                    $"""Cut up {Show.plural bad.Length "cell"} that no point sees whole (not star-shaped), such as {soup.Describe bad[0]}."""

                settle (CuttingUp.cells (if rounds = 0 then soup.Note note else soup) bad) (rounds + 1)

        compact (settle given 0)

    /// Mends a soup from outside, and builds it. `merge` joins coincident points; None decides by the look of the soup.
    let repair (work: Work) (given: Soup) (merge: bool option) : Mesh =
        let welded =
            if not (defaultArg merge (Welding.cellsOwnTheirPoints given)) then
                given
            else
                match Welding.coincident given (Welding.usedPoints given), merge with
                | [||], _ -> given
                | pairs, Some _ -> Welding.join given pairs
                | pairs, None ->
                    (Welding.join given pairs).Note
                        $"Every cell had its own points, so {pairs.Length} coincident ones were merged. That closes any crack: reopen it with cut, or set merge = false."

        let soup = Cleaning.clean (Welding.collapseEdges welded)
        work.Check()
        let partner = Contacts.partners soup
        let loose = Contacts.loose soup partner
        let doubled = Welding.coincident soup (loose |> Array.collect _.Loop |> Array.distinct)

        let mesh =
            match HangingNodes.mend soup loose doubled with
            | Some mended -> build work mended None
            | None -> build work soup (Some partner)

        let apart = separateFans mesh

        let notes =
            [ if doubled.Length > 0 && merge.IsNone then
                  $"""Left {Show.plural doubled.Length "doubled point"} apart, as along a crack (one at {soup.Points[fst doubled[0]].Show soup.Dim}). Set merge = true to join them, or merge = false to confirm."""
              if apart.PointCount > mesh.PointCount then
                  $"Cells that touch only at a point or an edge are not joined there, as at {apart.Points[mesh.PointCount].Show soup.Dim}." ]

        { apart with Notes = apart.Notes @ notes }
