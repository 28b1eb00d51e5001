namespace Sbfem.Core.Meshes

open System
open Sbfem.Core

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
                        simplex <- simplex && loop.Length = soup.Dim

                    let struct (centroid, measure) = Kernel.centroid (ReadOnlySpan(facets, 0, count))
                    measures[cell] <- measure

                    centres[cell] <-
                        if simplex && soup.Naming.IsTetrahedral then
                            Polygons.mean (Array.init count (fun i -> facets[i].Middle.At))
                        elif not (measure > 0.0) then
                            Point(nan, nan, nan)
                        elif simplex && soup.Curves.Length = 0 then
                            centroid
                        elif simplex && Kernel.isNearlyStraightSimplex (ReadOnlySpan(facets, 0, count)) measure then
                            centroid
                        else
                            match Kernel.centre (ReadOnlySpan(facets, 0, count)) centroid with
                            // A piece of a tetrahedron for finite elements becomes tetrahedra again.
                            | centre when soup.Naming.IsTetrahedral && not centre.IsFinite -> centroid
                            | centre -> centre

                    centroids[cell] <- if simplex && soup.Naming.IsTetrahedral then centres[cell] else centroid
        )

        centroids, measures, centres

    /// Gives each piece of a source cell the centroid of the whole, so that a condition picks all pieces or none.
    let private wholeCentroids (source: int[]) (centroids: Point[]) (measures: float[]) : Point[] =
        let pieces = Lists.GroupBy(source, Array.max source + 1)

        for whole in Indices.where pieces.Count (fun whole -> pieces.Length whole > 1) do
            let own = pieces.Copy whole
            let origin = centroids[own[0]]
            let moment = own |> Array.sumBy (fun cell -> measures[cell] * (centroids[cell] - origin))

            for cell in own do
                centroids[cell] <- origin + (1.0 / Array.sumBy (Array.get measures) own) * moment

        centroids

    /// Each facet is made from the first of its faces. Gives those faces, the facets' vertices, and each face's facet.
    let private makeFacets (work: Work) (soup: Soup) (partner: int[]) : int[] * Lists * int[] =
        let faces = Bulk.where work partner.Length (fun f -> partner[f] < 0 || partner[f] > f)
        let count, facetOf = faces.Length, GC.AllocateUninitializedArray<int> partner.Length

        let facets =
            Bulk.lists work count (fun facet -> soup.Faces.Length faces[facet]) (fun facet items at ->
                let loop = soup.Faces.Span faces[facet]
                let struct (first, way) = CuttingUp.canonical soup.Points loop
                let mutable corner = first
                facetOf[faces[facet]] <- facet
                if partner[faces[facet]] >= 0 then facetOf[partner[faces[facet]]] <- facet

                for i in 0 .. loop.Length - 1 do
                    items[at + i] <- loop[corner]

                    corner <-
                        if corner + way < 0 then loop.Length - 1
                        elif corner + way = loop.Length then 0
                        else corner + way)

        faces, facets, facetOf

    /// Two faces that were apart in the source may be in different groups. Their facet is in those of both.
    let private uniteTags (work: Work) (soup: Soup) (partner: int[]) (faces: int[]) (tags: int[]) : string list[] =
        let lesser (facet: int) = min soup.FaceTags[faces[facet]] soup.FaceTags[max faces[facet] partner[faces[facet]]]
        let groups, united = ResizeArray soup.Naming.TagGroups, LongMap 16

        for facet in Bulk.where work faces.Length (fun f -> tags[f] > 0 && lesser f >= 0 && lesser f < tags[f]) do
            let tag = united.GetOrAdd(Hash.pair (lesser facet) tags[facet], groups.Count)
            if tag = groups.Count then groups.Add(List.distinct (groups[tags[facet]] @ groups[lesser facet]))
            tags[facet] <- tag

        groups.ToArray()

    let private connect (work: Work) (soup: Soup) (partner: int[]) (centroids: Point[]) (centres: Point[]) : Mesh =
        let faces, facets, facetOf = makeFacets work soup partner
        let count = faces.Length

        let sides = Bulk.init work (2 * count) (fun _ -> -1)

        Bulk.each work soup.Count (fun cell ->
            for f in soup.CellStart[cell] .. soup.CellStart[cell + 1] - 1 do
                let loop = soup.Faces.Span f
                let own = facets.Span facetOf[f]
                let mutable at = 0

                while loop[at] <> own[0] do
                    at <- at + 1

                let forward =
                    if loop.Length = 2 then at = 0 else loop[if at + 1 = loop.Length then 0 else at + 1] = own[1]

                sides[2 * facetOf[f] + (if forward then 0 else 1)] <- cell)

        let tags =
            Bulk.init work count (fun facet ->
                let f, other = faces[facet], partner[faces[facet]]

                if other >= 0 && min sides[2 * facet] sides[2 * facet + 1] < 0 then
                    Code.OverlappingCells.Fail
                        $"The mesh is folded: {soup.Describe(soup.Owner other)} overlaps {soup.Describe(soup.Owner f)}. Move their vertices, or mesh that part again."

                max soup.FaceTags[f] soup.FaceTags[max f other])

        let table, given = CurveTable soup, soup.Naming.TagGroups
        let tagGroups = if given.Length < 2 then given else uniteTags work soup partner faces tags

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
          Naming = { soup.Naming with TagGroups = tagGroups }
          Extent = Box.Empty
          Notes = soup.Notes
          Lineage = None
          CellTree = Slot() }

    /// Drops unused points, and sets the bounds.
    let compact (work: Work) (mesh: Mesh) : Mesh =
        let kept = Bulk.occurring work mesh.PointCount mesh.Loops.Items
        let points = if kept.Length = mesh.PointCount then mesh.Points else Bulk.pick work mesh.Points kept

        let crests =
            Indices.where mesh.Bulges.Length (fun f -> mesh.Bulges[f].Length > 0)
            |> Array.filter mesh.IsBoundary
            |> Array.collect (mesh.Facet >> Facet.crests)

        let extent =
            match mesh.Naming.Part with
            | Some part -> part.Extent
            | None -> crests |> Array.fold (fun (box: Box) p -> box.With p) (Box.Around points)

        if kept.Length = mesh.PointCount then
            { mesh with Extent = extent }
        else
            let number = Indices.inverse mesh.PointCount kept

            { mesh.Reshaped with
                Points = points
                Loops = Lists(mesh.Loops.Start, mesh.Loops.Items |> Array.map (fun v -> number[v]))
                Extent = extent }

    /// Gives a boundary vertex one copy for each fan of cells that facets join around it. A point carries no flux,
    /// so cells that share only that are not connected.
    let separateFans (work: Work) (mesh: Mesh) : Mesh =
        let items = mesh.Loops.Items
        let onBoundary = Array.zeroCreate<bool> mesh.PointCount

        for f in Bulk.where work mesh.FacetCount mesh.IsBoundary do
            for v in mesh.Loops.Span f do
                onBoundary[v] <- true

        let uses = Bulk.where work items.Length (fun i -> onBoundary[items[i]])
        let useAt, fans = GC.AllocateUninitializedArray<int> items.Length, UnionFind uses.Length
        Bulk.each work uses.Length (fun u -> useAt[uses[u]] <- u)
        let lastCell, lastUse = Array.create mesh.PointCount -1, Array.zeroCreate mesh.PointCount

        let touchesBoundary (cell: int) =
            let mutable found = false

            for f in mesh.FacetsOf.Span cell do
                for v in mesh.Loops.Span f do
                    found <- found || onBoundary[v]

            found

        for cell in Bulk.where work mesh.CellCount touchesBoundary do
            for f in mesh.FacetsOf.Span cell do
                for i in mesh.Loops.Start[f] .. mesh.Loops.Start[f + 1] - 1 do
                    if onBoundary[items[i]] then
                        if lastCell[items[i]] = cell then fans.Union(useAt[i], lastUse[items[i]])
                        lastCell[items[i]] <- cell
                        lastUse[items[i]] <- useAt[i]

        let points, renamed = ResizeArray mesh.Points, Bulk.init work items.Length (fun i -> items[i])

        for u in 0 .. uses.Length - 1 do
            let v = items[uses[u]]

            if fans.Find u < u then
                renamed[uses[u]] <- renamed[uses[fans.Find u]]
            elif fans.Find lastUse[v] <> u then
                renamed[uses[u]] <- points.Count
                points.Add mesh.Points[v]

        { mesh.Reshaped with Points = points.ToArray(); Loops = Lists(mesh.Loops.Start, renamed) }

    /// Cuts up what needs it and connects the cells. `known` may hold the partners of the soup's faces.
    let build (work: Work) (given: Soup) (known: int[] option) : Mesh =
        let rec settle (uncut: Soup) (rounds: int) =
            let soup = CuttingUp.intoFacets work uncut
            let centroids, measures, centres = survey work soup

            match Bulk.where work soup.Count (fun cell -> not centres[cell].IsFinite) with
            | [||] ->
                let partner =
                    known
                    |> Option.filter (fun _ -> obj.ReferenceEquals(soup, given))
                    |> Option.defaultWith (fun () -> Contacts.partners work soup)

                connect work soup partner (wholeCentroids soup.Source centroids measures) centres
            | bad when
                rounds >= (if soup.Dim = 2 then 6 else 200)
                || (soup.Dim = 3 && bad |> Array.exists (fun cell -> not (measures[cell] > 0.0)))
                ->
                Code.NotStarShaped.Fail
                    $"No point sees all facets of {soup.Describe bad[0]}, and it could not be cut into star-shaped parts: it is twisted or intersects itself. Mesh that part again."
            | bad ->
                let note =
                    Code.CellsCutUp.Warn
                        $"""Cut up {Show.plural bad.Length "cell"} that no point sees whole (not star-shaped), such as {soup.Describe bad[0]}."""

                settle (CuttingUp.cells (if rounds = 0 then soup.Note note else soup) bad) (rounds + 1)

        compact work (settle given 0)

    let touchingAt (place: string) : Diagnostic =
        Code.TouchingAtPoint.Warn $"Cells that touch only at a point or an edge are not joined there, as at {place}."

    /// Joins clean cells across hanging nodes, builds the mesh, and checks that it is one sound body.
    let private join (work: Work) (merge: bool option) (rounding: Rounding) (soup: Soup) : Mesh =
        work.Check()
        let partner = Contacts.partners work soup
        let loose = Contacts.loose work soup partner rounding.Anywhere

        let doubled =
            Welding.coincident work soup (Bulk.occurring work soup.Points.Length (loose |> Array.collect _.Loop))

        // Unless told to keep things apart, allow for a mesher's own arithmetic; told to merge, for all that comes close.
        let allowed =
            let box = Welding.bounds work soup

            let least =
                4.0 * box.Noise
                + box.Diameter
                  * (match merge with
                     | Some true -> 1.0
                     | Some false -> 1e-13
                     | None -> 1e-9)

            { Anywhere = max least rounding.Anywhere; Level = max least rounding.Level }

        let mesh =
            match HangingNodes.mend work soup loose doubled allowed with
            | Some mended -> build work mended None
            | None -> build work soup (Some partner)

        let apart, overlaps = separateFans work mesh, Overlaps(work, mesh)
        let copies = overlaps.RequireNone()

        let pieces () =
            match snd (apart.Pieces()) with
            | 1 -> ""
            | count -> $" As it is, the body is in {count} separate pieces, and nothing passes between them."

        let notes =
            [ yield! copies
              if doubled.Length > 0 && merge.IsNone then
                  Code.NotJoined.Warn
                      $"""Left {Show.plural doubled.Length "doubled point"} apart, as along a crack (one at {soup.Points[fst doubled[0]].Show soup.Dim}). Merge the mesh's points to join them, or load the mesh with merging off to confirm.{pieces ()}"""
              if apart.PointCount > mesh.PointCount then touchingAt (apart.Points[mesh.PointCount].Show soup.Dim) ]

        { apart with
            Notes = apart.Notes @ notes @ overlaps.Warnings(merge, doubled.Length > 0 && merge.IsNone) }

    /// Mends a soup from outside, and builds it. `merge` joins coincident points; None decides by the look of the soup.
    let repair (work: Work) (given: Soup) (merge: bool option) (rounding: Rounding) : Mesh =
        let welded =
            if not (defaultArg merge (Welding.cellsOwnTheirPoints given)) then
                given
            else
                match Welding.coincident work given (Welding.usedPoints work given), merge with
                | [||], _ -> given
                | pairs, Some _ -> Welding.join given pairs
                | pairs, None ->
                    (Welding.join given pairs)
                        .Note(
                            Code.PointsMerged.Warn
                                $"Every cell had its own points, so {pairs.Length} coincident ones were merged. That closes any crack: cut it open again, or load the mesh with merging off."
                        )

        let soup = Cleaning.clean work (Welding.collapseEdges work welded)

        match Outcome.attempt (fun () -> join work merge rounding soup) with
        | Error(BadMesh _) as refused ->
            WarpedFaces.spanned soup
            |> Option.bind (fun other -> Result.toOption (Outcome.attempt (fun () -> join work merge rounding other)))
            |> Option.defaultWith (fun () -> Outcome.get refused)
        | outcome -> Outcome.get outcome
