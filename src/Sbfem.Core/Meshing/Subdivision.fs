namespace Sbfem.Core

open System

/// Finer meshes from coarser ones.
module internal Subdivision =
    /// Cuts every facet into `parts` in each direction. The cells stay as they are.
    let split (mesh: Mesh) (parts: int) : Mesh =
        if parts < 1 then Fail.problem "split must be 1 or more."
        let each = pown (float parts) (mesh.Dim - 1)
        let widest = Array.init mesh.CellCount mesh.FacetsOf.Length |> Array.max

        if each * float widest > float Limits.cellFaces || each * float mesh.FacetCount > 4.0 * float Limits.cells then
            Fail.tooLarge
                $"A split of {parts} makes too many facets; the limit is {Limits.cellFaces} for a cell and {4 * Limits.cells} in all. Use a smaller one."

        Limits.requireMemory "The split mesh" (each * float mesh.FacetCount * 150.0) "Use a smaller split."

        let lattices =
            Array.init 5 (fun corners ->
                if corners < 2 || (corners = 2) <> (mesh.Dim = 2) then [||] else Facet.lattice corners parts)

        let tiles =
            lattices
            |> Array.mapi (fun corners lattice -> if lattice.Length = 0 then [||] else Facet.tiles corners parts)

        let points, known = ResizeArray mesh.Points, LongMap mesh.FacetCount
        let loops, bulges = ListsBuilder(), ResizeArray<Point[]>()

        for f in 0 .. mesh.FacetCount - 1 do
            let facet, loop = mesh.Facet f, mesh.Loops.Copy f
            let at (i: int, j: int) = Point(float i / float parts, float j / float parts)

            let vertex (i: int, j: int) =
                let weights = Array.init loop.Length (fun c -> Facet.cornerWeight loop.Length c (at (i, j)))

                match weights |> Array.tryFindIndex (fun w -> w > 1.0 - 1e-9) with
                | Some corner -> loop[corner]
                | None ->
                    // The two faces of a short crack have the same corners, but their own inner points.
                    let v =
                        if Array.min weights > 1e-9 then
                            points.Count
                        else
                            known.GetOrAdd(Facet.latticeKey (ReadOnlySpan loop) parts i j, points.Count)

                    if v = points.Count then points.Add(facet.Frame((at (i, j)).X, (at (i, j)).Y).At)
                    v

            let vertices = Array.map vertex lattices[loop.Length]

            for tile in tiles[loop.Length] do
                loops.AddList(ReadOnlySpan(Array.map (Array.get vertices) tile))

                if mesh.Bulges.Length > 0 then
                    bulges.Add(Facet.bulgesWithin facet (tile |> Array.map (fun i -> at lattices[loop.Length].[i])))

        let n = int each

        { mesh with
            Points = points.ToArray()
            Loops = loops.Build()
            Bulges = bulges.ToArray()
            Sides = Array.init (2 * n * mesh.FacetCount) (fun i -> mesh.Sides[i / 2 / n * 2 + i % 2])
            Tags = Array.init (n * mesh.FacetCount) (fun f -> mesh.Tags[f / n])
            FacetsOf =
                Lists(
                    mesh.FacetsOf.Start |> Array.map ((*) n),
                    Array.init (n * mesh.FacetsOf.Items.Length) (fun i -> mesh.FacetsOf.Items[i / n] * n + i % n)
                ) }

    /// Cuts every cell into one piece for each of its vertices, through the middles of its edges and facets.
    let refine (work: Work) (mesh: Mesh) : Mesh =
        Limits.requireCells "The refined mesh" (float mesh.FacetsOf.Items.Length * float (mesh.Dim - 1)) 1000.0
        let facetMiddles = Array.init mesh.FacetCount (fun f -> mesh.Facet(f).Middle.At)
        let points = ResizeArray(Array.concat [ mesh.Points; facetMiddles; mesh.Centres ])
        let edgeMiddles, curves = LongMap mesh.FacetCount, ResizeArray<int[] * Point>()

        // The part of a facet at each of its corners; it starts at that corner.
        let quarters (f: int) =
            let facet, loop = mesh.Facet f, mesh.Loops.Copy f
            let n, reference = loop.Length, Facet.referenceCorners loop.Length

            let halfway (a: int) (b: int) =
                let at = 0.5 * (reference[a] + reference[b])
                let v = edgeMiddles.GetOrAdd(Hash.pair loop[a] loop[b], points.Count)
                if v = points.Count then points.Add(facet.Frame(at.X, at.Y).At)
                v, at

            Array.init n (fun c ->
                let corner, middle = (loop[c], reference[c]), (mesh.PointCount + f, Polygons.mean reference)

                let vertices, places =
                    Array.unzip (
                        if n = 2 then
                            [| corner; middle |]
                        else
                            [| corner; halfway c ((c + 1) % n); middle; halfway c ((c + n - 1) % n) |]
                    )

                curves.AddRange(Soup.curvesOf vertices (Facet.bulgesWithin facet places))
                vertices)

        let parts = Array.init mesh.FacetCount quarters
        let builder, parents = SoupBuilder(0, 0, 0), ResizeArray<int>()

        for cell in 0 .. mesh.CellCount - 1 do
            let centre = mesh.PointCount + mesh.FacetCount + cell
            let isStandard = mesh.Dim = 2 || (CellKinds.standardCorners mesh cell).IsSome

            let outer =
                [| for f in mesh.FacetsOf.Copy cell do
                       for c, part in Array.indexed parts[f] ->
                           let forward = (mesh.Sense(f, cell) > 0.0) = (mesh.Dim = 3 || c = 0)

                           part[0],
                           { Tag = mesh.Tags[f]
                             Loop =
                               if forward then part
                               elif mesh.Dim = 2 then Array.rev part
                               else [| part[0]; part[3]; part[2]; part[1] |] } |]

            for vertex, group in Array.groupBy fst outer do
                let faces = Array.map snd group

                let inner (face: Face) =
                    if mesh.Dim = 3 then
                        [| face.Loop[2]
                           face.Loop[1]
                           (faces |> Array.find (fun other -> other.Loop[3] = face.Loop[1])).Loop[2]
                           centre |]
                    elif face.Loop[0] = vertex then
                        [| face.Loop[1]; centre |]
                    else
                        [| centre; face.Loop[0] |]

                // In an odd cell that face may be badly bent, and its two halves are flat.
                let halves (loop: int[]) =
                    if isStandard then [| loop |] else [| [| loop[0]; loop[1]; loop[3] |]; loop[1..] |]

                let walls =
                    faces |> Array.collect (inner >> halves) |> Array.map (fun loop -> { Loop = loop; Tag = -1 })

                builder.Cell(Array.append faces walls, parents.Count)
                parents.Add mesh.Source[cell]

        let children = Lists.GroupBy(parents.ToArray(), Array.max mesh.Source + 1)

        let naming =
            { mesh.Naming with
                Labels = parents.ToArray() |> Array.map mesh.Naming.Label
                CellGroups =
                    mesh.Naming.CellGroups
                    |> List.map (fun (name, cells) ->
                        name, cells |> Array.filter (fun c -> c < children.Count) |> Array.collect children.Copy) }

        Topology.build
            work
            { builder.Build(mesh.Dim, points.ToArray()) with
                Curves = curves.ToArray()
                Naming = naming
                Notes = mesh.Notes }
            None
