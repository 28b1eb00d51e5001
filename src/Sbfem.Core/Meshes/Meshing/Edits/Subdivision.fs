namespace Sbfem.Core.Meshes

open System
open Sbfem.Core

/// Finer meshes from coarser ones.
module internal Subdivision =
    let private requireRoom (mesh: Mesh) (parts: int) : unit =
        if parts < 1 then
            Code.InvalidValue.Fail $"Facets cannot be split into {parts} parts. Give 1 or more."

        let each = pown (float parts) (mesh.Dim - 1)
        let widest = Array.init mesh.CellCount mesh.FacetsOf.Length |> Array.max

        if each * float widest > float Limits.cellFaces || each * float mesh.FacetCount > 4.0 * float Limits.cells then
            Code.OverLimit.Fail
                $"A split of {parts} makes too many facets; the limit is {Limits.cellFaces} for a cell and {4 * Limits.cells} in all. Use a smaller one."

        Limits.requireMemory "The split mesh" (each * float mesh.FacetCount * 150.0) "Use a smaller split."

    /// Puts facets n f to n f + n - 1 of `loops` in the place of each facet f.
    let private withParts (n: int) (mesh: Mesh) (loops: Lists) : Edited =
        let origins, items = Array.init loops.Count (fun f -> f / n), mesh.FacetsOf.Items

        { Mesh =
            { mesh.Reshaped with
                Loops = loops
                Sides = Array.init (2 * loops.Count) (fun i -> mesh.Sides[2 * origins[i / 2] + i % 2])
                Tags = Array.map (Array.get mesh.Tags) origins
                FacetsOf =
                    Lists(
                        Array.map ((*) n) mesh.FacetsOf.Start,
                        Array.init (n * items.Length) (fun i -> items[i / n] * n + i % n)
                    ) }
          CellOrigin = [| 0 .. mesh.CellCount - 1 |]
          FacetOrigin = origins
          Changed = [| 0 .. mesh.CellCount - 1 |] }

    /// Cuts every facet into `parts` in each direction. The cells stay as they are.
    let split (mesh: Mesh) (parts: int) : Edited =
        requireRoom mesh parts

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

        let n = pown parts (mesh.Dim - 1)
        withParts n { mesh.Reshaped with Points = points.ToArray(); Bulges = bulges.ToArray() } (loops.Build())

    /// For each facet, its part at each of its corners, which starts at that corner. New points and curves are added.
    let private partsAtCorners
        (mesh: Mesh)
        (points: ResizeArray<Point>)
        (curves: ResizeArray<int[] * Point[]>)
        : int[][][] =
        let edgeMiddles = LongMap mesh.FacetCount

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

        Array.init mesh.FacetCount quarters

    /// The faces of each piece of a cell. A face on an old facet is tagged with that facet's number.
    let private piecesOf (mesh: Mesh) (parts: int[][][]) (cell: int) : Face[][] =
        let centre = mesh.PointCount + mesh.FacetCount + cell
        let isStandard = mesh.Dim = 2 || (CellKinds.standardCorners mesh cell).IsSome

        let outer =
            [| for f in mesh.FacetsOf.Copy cell do
                   for c, part in Array.indexed parts[f] ->
                       let forward = (mesh.Sense(f, cell) > 0.0) = (mesh.Dim = 3 || c = 0)

                       part[0],
                       { Tag = f
                         Loop =
                           if forward then part
                           elif mesh.Dim = 2 then Array.rev part
                           else [| part[0]; part[3]; part[2]; part[1] |] } |]

        let piece (vertex: int, group: (int * Face)[]) =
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

            let walls = faces |> Array.collect (inner >> halves) |> Array.map (fun loop -> { Loop = loop; Tag = -1 })

            Array.append faces walls

        Array.groupBy fst outer |> Array.map piece

    /// The naming for cells that are each a source of their own, and so can be selected one by one. `sources` are their old ones.
    let naming (mesh: Mesh) (sources: int[]) : Naming =
        let children = Lists.GroupBy(sources, Array.max mesh.Source + 1)

        let inherited (name: string, cells: int[]) =
            name, cells |> Array.filter (fun c -> c < children.Count) |> Array.collect children.Copy

        { mesh.Naming with
            Labels = Array.map mesh.Naming.Label sources
            AllLabels = mesh.AllLabels
            CellGroups = List.map inherited mesh.Naming.CellGroups
            Regions = List.map inherited mesh.Naming.Regions }

    /// Cuts every cell into one piece for each of its vertices, through the middles of its edges and facets.
    let refine (work: Work) (mesh: Mesh) : Edited =
        Limits.requireCells "The refined mesh" (float mesh.FacetsOf.Items.Length * float (mesh.Dim - 1)) 1000.0
        let facetMiddles = Array.init mesh.FacetCount (fun f -> mesh.Facet(f).Middle.At)
        let points, curves = ResizeArray(Array.concat [ mesh.Points; facetMiddles; mesh.Centres ]), ResizeArray()
        let parts, builder, parents = partsAtCorners mesh points curves, SoupBuilder(0, 0, 0), ResizeArray<int>()

        for cell in 0 .. mesh.CellCount - 1 do
            for faces in piecesOf mesh parts cell do
                builder.Cell(faces, parents.Count)
                parents.Add cell

        let sources = parents.ToArray() |> Array.map (Array.get mesh.Source)

        let soup =
            { builder.Build(mesh.Dim, points.ToArray()) with
                Curves = curves.ToArray()
                Naming = naming mesh sources
                Notes = mesh.Notes }

        let fine = Topology.build work soup None

        { Mesh = { fine with Tags = fine.Tags |> Array.map (fun f -> if f < 0 then f else mesh.Tags[f]) }
          CellOrigin = fine.Source |> Array.map (fun piece -> parents[piece])
          FacetOrigin = fine.Tags
          Changed = [| 0 .. fine.CellCount - 1 |] }
