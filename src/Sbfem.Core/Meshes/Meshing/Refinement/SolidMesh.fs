namespace Sbfem.Core.Meshes

open System
open System.Collections.Generic
open Sbfem.Core

/// Makes a mesh of solids. A sheet with vertices on its edges becomes several facets, so that the traces stay continuous.
module internal SolidMesh =
    /// The facets of an uncut sheet, or of a part of one: each corner is a vertex with its place on the sheet.
    let rec private facetsIn (sheets: Sheets) (corners: (int * Point)[]) : (int * Point)[][] =
        let n = corners.Length
        let at (i: int) = corners[i % n]

        let middles =
            Array.init n (fun e -> sheets.Middle(fst (at e), fst (at (e + 1))), 0.5 * (snd (at e) + snd (at (e + 1))))

        let halved = Indices.where n (fun e -> fst middles[e] >= 0)
        let length (e: int) = (sheets.Point(fst (at e)) - sheets.Point(fst (at (e + 1)))).Length
        let facing = halved |> Array.tryFind (fun e -> n = 4 && fst middles[(e + 2) % 4] >= 0)

        if halved.Length = 0 then
            [| corners |]
        else
            // The margin settles ties the same way for equal sheets.
            let e = defaultArg facing (halved |> Array.maxBy (fun e -> length e * (1.0 + 1e-7 * float e)))
            let m = middles[e]

            match n, facing with
            | 4, Some _ ->
                [| [| at e; m; middles[(e + 2) % 4]; at (e + 3) |]
                   [| m; at (e + 1); at (e + 2); middles[(e + 2) % 4] |] |]
            | 4, None ->
                [| [| at e; m; at (e + 3) |]; [| m; at (e + 1); at (e + 2) |]; [| m; at (e + 2); at (e + 3) |] |]
            | _ when halved.Length = 3 ->
                [| middles; yield! Array.init 3 (fun i -> [| at i; middles[i]; middles[(i + 2) % 3] |]) |]
            | _ -> [| [| at e; m; at (e + 2) |]; [| m; at (e + 1); at (e + 2) |] |]
            |> Array.collect (facetsIn sheets)

    /// The bulges with which a facet lies on its sheet.
    let private bulgesOn (shape: Facet) (places: Point[]) : Point[] =
        let isFlat =
            not shape.IsCurved && (shape.Corners = 3 || Polygons.warp [| shape.A; shape.B; shape.C; shape.D |] < 1e-12)

        if isFlat then
            Facet.straight
        elif places = Facet.referenceCorners shape.Corners then
            shape.Bulges
        elif places.Length = shape.Corners then
            Facet.bulgesWithin shape places
        else
            // Along a diagonal, a quadrilateral has twice its degree.
            let local = shape.Moved(shape.A, 1.0)

            Facet.fit
                3
                (min Bulges.MaxDegree (2 * shape.Degree))
                (Facet.within places >> fun at -> local.Frame(at.X, at.Y).At)

    /// The mesh, and the root's facet that each of its facets is a part of.
    let build (work: Work) (root: Mesh) (sheets: Sheets) (solids: Solid[]) : Mesh * int[] =
        let points, loops, facetsOf = sheets.Points, ListsBuilder(), ListsBuilder()

        let sides, origins, bulges, ranks =
            ResizeArray<int>(), ResizeArray<int>(), ResizeArray<Point[]>(), ResizeArray<float>()

        let made = Dictionary<Sheet, (int * bool)[]>(HashIdentity.Reference)

        // Gives the facet's number, and whether it turns as its sheet does.
        let add (sheet: Sheet) (origin: int) (corners: (int * Point)[]) =
            let n = corners.Length
            let struct (first, way) = CuttingUp.canonical points (ReadOnlySpan(Array.map fst corners))
            let loop, places = Array.init n (fun i -> corners[(first + way * i + n) % n]) |> Array.unzip
            loops.AddList(ReadOnlySpan loop)
            bulges.Add(bulgesOn sheet.Shape places)
            ranks.Add(CuttingUp.rank (Polygons.mean (Array.map (Array.get points) loop)))
            sides.AddRange [| -1; -1 |]
            origins.Add origin
            origins.Count - 1, way > 0

        // The two faces of a narrow crack have the same corners and so one sheet, but each cell has its own facet.
        let originFor (solid: Solid) (sheet: Sheet) =
            let key = Soup.key (root.Loops.Span sheet.Origin)
            root.FacetsOf.Copy solid.Root |> Array.find (fun f -> Soup.key (root.Loops.Span f) = key)

        let facetsOn (solid: Solid) (sheet: Sheet) =
            let divided (origin: int) =
                facetsIn sheets (Array.zip sheet.Loop (Facet.referenceCorners sheet.Loop.Length))
                |> Array.map (add sheet origin)

            if sheet.Origin >= 0 && root.IsBoundary sheet.Origin then
                divided (originFor solid sheet)
            else
                if not (made.ContainsKey sheet) then made[sheet] <- divided sheet.Origin
                made[sheet]

        for cell, solid in Array.indexed solids do
            work.Check()

            let own =
                [| for loop in solid.Loops do
                       let sheet = sheets.Of loop

                       for f, isAlike in Array.collect (facetsOn solid) sheet.Leaves do
                           sides[2 * f + (if isAlike = Sheet.turnsLike loop sheet then 0 else 1)] <- cell
                           f |]

            facetsOf.AddList(ReadOnlySpan(own |> Array.sortBy (fun f -> ranks[f])))

        let mesh =
            { root.Reshaped with
                Points = points
                Loops = loops.Build()
                Sides = sides.ToArray()
                Bulges = if bulges.Exists(fun own -> own.Length > 0) then bulges.ToArray() else [||]
                Tags = origins.ToArray() |> Array.map (fun f -> if f < 0 then f else root.Tags[f])
                FacetsOf = facetsOf.Build()
                Centres = solids |> Array.map _.Centre
                Source = solids |> Array.map (fun solid -> root.Source[solid.Root])
                Centroids = solids |> Array.map (fun solid -> root.Centroids[solid.Root]) }

        Topology.separateFans work mesh, origins.ToArray()
