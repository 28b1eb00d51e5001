namespace Sbfem.Core

/// A connected piece of the body, and the motions that nothing stops it from making.
[<NoEquality; NoComparison>]
type internal LoosePiece =
    {
        Name: string
        Nodes: Lazy<int[]>
        Cells: int[]
        Box: Box
        /// Each row combines the constant or the rigid motions about the middle of the box. Places are those in which
        /// the parts of a periodic piece lie together; see `Percolation.Offsets`.
        Motions: Mat
    }

    member piece.Motion(physics: Physics, row: int, at: Point) : Point =
        let local = (1.0 / piece.Box.Diameter) * (at - piece.Box.Middle)
        let mutable sum = Point.Zero

        for m in 0 .. piece.Motions.Cols - 1 do
            sum <- sum + piece.Motions[row, m] * physics.NullMode(m, local)

        sum

/// Bodies that nothing holds: they are solved if their loads balance, and refused if not.
/// `connected` is what `Mesh.Pieces` gives.
[<Sealed>]
type internal FreeBodies(model: DiscreteModel, connected: int[] * int, held: bool[], convection: ConvectiveFacet[]) =
    let mesh, components = model.Mesh, model.Components
    let physics, count = model.Physics, model.Physics.NullModeCount
    let positions = lazy (model.Space.Positions())

    let percolation = Percolation.find mesh model.Twins.Seams connected

    let besideExterior =
        match model.ExteriorElement with
        | Some e -> model.Patch(e).Behind
        | None -> [||]

    let pieceOf, pieces =
        let labels, total = connected
        let sets = UnionFind total

        percolation.RootOf |> Array.iteri (fun part root -> sets.Union(part, root))

        // The unbounded medium joins all that it touches.
        for cell in besideExterior do
            sets.Union(labels[cell], labels[besideExterior[0]])

        for facets in Ties.conductors model do
            facets |> Array.iter (fun f -> sets.Union(labels[mesh.CellAt f], labels[mesh.CellAt facets[0]]))

        let joined, left = sets.Labels()
        Array.map (Array.get joined) labels, left

    /// A cell at each node.
    let cellAt: Lazy<int[]> =
        lazy
            (let found = Array.zeroCreate model.Space.NodeCount

             for e in 0 .. model.Count - 1 do
                 for dof in model.Dofs.Span e do
                     found[dof / components] <- model.CellOf(e, 0)

             found)

    let placeOf (node: int) : Point = positions.Value[node] + percolation.OffsetOf cellAt.Value[node]

    /// The motions that pass all stops, as orthonormal rows. A stop is a direction, a place, and the square of the least
    /// motion that it notices. A piece may not turn any of the directions in which it has no end.
    let freeMotions (box: Box) (stops: (Point * Point * float) seq) (endless: Point list) : Mat =
        let rows = Mat(2 * count + 1, count)
        let mutable rank = 0

        let offer (entry: int -> float) (least: float) (known: int) =
            for m in 0 .. count - 1 do
                rows[known, m] <- entry m

            let along = Seq.init known (fun r -> Dense.dot rows r rows known ** 2.0) |> Seq.sum

            if Dense.dot rows known rows known - along > least then
                Dense.orthonormalise (rows.RowRange(0, known + 1)) known
            else
                known

        for way in endless do
            for c in 0 .. components - 1 do
                rank <- offer (fun m -> if m < components then 0.0 else physics.NullMode(m, way)[c]) 1e-13 rank

        use next = stops.GetEnumerator()

        while rank < count && next.MoveNext() do
            let direction, at, least = next.Current

            rank <-
                offer (fun m -> physics.NullMode(m, (1.0 / box.Diameter) * (at - box.Middle)).Dot direction) least rank

        let stopped = rank

        for m in 0 .. count - 1 do
            rank <- offer (fun j -> if j = m then 1.0 else 0.0) 1e-6 rank

        rows.RowRange(stopped, rank - stopped)

    let loose: LoosePiece[] =
        let anchored, endless = Array.zeroCreate<bool> pieces, Array.create pieces []
        let stops = Array.init pieces (fun _ -> ResizeArray<Point * Point * float>())

        for seam in model.Twins.Seams do
            let cell = mesh.CellAt seam.First
            endless[pieceOf[cell]] <- percolation.Windings[percolation.RootOf[percolation.PartOf[cell]]]

        let stop (f: int) (direction: Point, at: Point, least: float) =
            stops[pieceOf[mesh.CellAt f]].Add((direction, at + percolation.OffsetOf(mesh.CellAt f), least))

        let stopAlong (c: int) (f: int) =
            let facet = mesh.Facet f

            for at in [ facet.A; facet.B; facet.C; facet.Middle.At ] do
                stop f (Point.Axis c, at, 1e-13)

        // A circle that is drawn with parabolas must still be free to turn.
        let stopAcross (f: int) =
            let facet = model.Setup.TrueMesh().Facet f

            for frame in Facet.referenceCorners facet.Corners |> Array.map (fun at -> facet.Frame(at.X, at.Y)) do
                stop f (frame.Normal.Unit, frame.At, (if facet.IsCurved then 1e-5 else 1e-13))

        for facet in convection do
            let isStiff (c: int) =
                facet.Matrix[c, c] > 0.0
                || facet.Matrix[facet.Dofs.Length - components + c, facet.Dofs.Length - components + c] > 0.0

            if not physics.IsElastic then anchored[pieceOf[mesh.CellAt facet.Facet]] <- true
            elif Convection.isAlongNormal model.Setup facet.Facet then stopAcross facet.Facet
            else Indices.where components isStiff |> Array.iter (fun c -> stopAlong c facet.Facet)

        match PointTerms.find model |> Array.collect _.Held with
        | [||] -> ()
        | atPoints ->
            let wanted = System.Collections.Generic.HashSet(atPoints |> Array.map fst)

            for f in model.Space.Facets do
                for dof in model.DofsOn f |> Array.filter wanted.Remove do
                    stop f (Point.Axis(dof % components), positions.Value[dof / components], 1e-13)

        // The hoop stress holds every ring at its radius.
        if model.Setup.HasHoop then
            stops
            |> Array.iter
                _.InsertRange(0, [ Point.Axis 0, mesh.Extent.Min, 1e-13; Point.Axis 0, mesh.Extent.Max, 1e-13 ])

        if besideExterior.Length > 0 then
            endless[pieceOf[besideExterior[0]]] <- List.init mesh.Dim Point.Axis
            if mesh.Dim = 3 || model.Setup.IsAxisymmetric then anchored[pieceOf[besideExterior[0]]] <- true

        for f in model.Setup.FacetsWithConditions do
            for c in 0 .. components - 1 do
                if model.Setup.Holds(f, c) && (physics.IsElastic || stops[pieceOf[mesh.CellAt f]].Count = 0) then
                    stopAlong c f

        model.Setup.FacetsWithConditions
        |> Array.filter (fun f -> model.Setup.Condition(f, 0).IsSliding)
        |> Array.iter stopAcross

        let cells = lazy (Lists.GroupBy(pieceOf, pieces))
        let nodes = lazy (Lists.GroupBy(Array.map (Array.get pieceOf) cellAt.Value, pieces))

        let around (box: Box) (cell: int) =
            let mutable wider = box

            for f in mesh.FacetsOf.Span cell do
                for v in mesh.Loops.Span f do
                    wider <- wider.With(mesh.Points[v] + percolation.OffsetOf cell)

            wider

        [| for p in Indices.where pieces (fun p -> not anchored[p] && (physics.IsElastic || stops[p].Count = 0)) do
               let box = if physics.IsElastic then Array.fold around Box.Empty (cells.Value.Copy p) else mesh.Extent
               let motions = freeMotions box stops[p] endless[p]

               if motions.Rows > 0 then
                   let name =
                       if pieces = 1 then "the body" else $"the piece with {mesh.Describe(cells.Value.Span(p)[0])}"

                   { Name = name
                     Nodes = lazy (nodes.Value.Copy p)
                     Cells = cells.Value.Copy p
                     Box = box
                     Motions = motions } |]

    let dofsAt (nodes: int[]) : int[] =
        Array.init (nodes.Length * components) (fun i -> nodes[i / components] * components + i % components)

    /// The free motions at the unknowns in some places, one to a row.
    let motionsAt (piece: LoosePiece) (places: Point[]) : Mat =
        Mat.Init(
            piece.Motions.Rows,
            places.Length * components,
            fun r i -> piece.Motion(physics, r, places[i / components])[i % components]
        )

    let dofsOf (piece: LoosePiece) : int[] = dofsAt piece.Nodes.Value
    let motionRows (piece: LoosePiece) : Mat = motionsAt piece (Array.map placeOf piece.Nodes.Value)

    let describe (piece: LoosePiece) (row: int) : string =
        let strongest = [| 0 .. count - 1 |] |> Array.maxBy (fun m -> abs piece.Motions[row, m])
        let turning = Seq.init count id |> Seq.exists (fun m -> m >= components && abs piece.Motions[row, m] > 1e-6)

        if not physics.IsElastic then "shift by a constant"
        elif turning then "rotate"
        elif abs piece.Motions[row, strongest] > 0.9999 then "move along " + "xyz".Substring(strongest, 1)
        else $"move along ({Show.list (List.init components (fun c -> Show.rough piece.Motions[row, c]))})"

    let requireBalance (piece: LoosePiece) (rows: Mat) (own: Mat) : unit =
        let gross = own.Data |> Array.sumBy abs

        match Seq.init rows.Rows id |> Seq.tryFind (fun r -> abs (Dense.dot rows r own 0) > 1e-4 * gross) with
        | None -> ()
        | Some r ->
            // Pieces that were not joined, or a support that a later entry overrode, are the usual causes.
            let hints = model.Setup.Warnings |> List.truncate 3 |> List.map ((+) " Note: ") |> String.concat ""

            if not physics.IsElastic then
                Fail.problem
                    $"Nothing holds {piece.Name}, and its fluxes and sources do not balance (net inflow {Show.rough (Dense.dot rows r own 0)}), so there is no steady state. Prescribe a value or convection on it.{hints}"
            elif model.ExteriorElement.IsSome then
                Fail.problem
                    $"Nothing holds {piece.Name} where it is free to {describe piece r}, and its loads do not balance. In 2D an unbounded medium carries no net force, since the displacement would be infinite. Balance the loads, or prescribe a displacement."
            else
                Fail.problem
                    $"Nothing holds {piece.Name} where it is free to {describe piece r}, and its loads do not balance. Prescribe a displacement that stops this.{hints}"

    /// The pivots of Gaussian elimination on the free motions, among vertices all over the piece.
    let pinsOf (piece: LoosePiece) : int[] =
        let nodes, places =
            [| for cell in PeakSearch.spread 500 piece.Cells do
                   for f in model.FacetsOf(model.ElementOf cell).ToArray() do
                       for v in mesh.Loops.Copy f do
                           model.Space.VertexNodes[v], mesh.Points[v] + percolation.OffsetOf cell |]
            |> Array.distinctBy (fst >> model.Twins.Original)
            |> Array.unzip

        let rows, dofs = motionsAt piece places, dofsAt nodes
        let candidates = Indices.where dofs.Length (fun i -> not held[dofs[i]])
        Dense.orthonormalise rows 0 |> ignore

        Array.init rows.Rows (fun r ->
            let pivot = candidates |> Array.maxBy (fun i -> abs rows[r, i])

            for later in r + 1 .. rows.Rows - 1 do
                Dense.add (-rows[later, pivot] / rows[r, pivot]) (rows.RowRange(r, 1)) (rows.RowRange(later, 1))

            dofs[pivot])

    member _.Warnings: string list =
        let freedoms (piece: LoosePiece) = Show.list (Seq.distinct (Seq.init piece.Motions.Rows (describe piece)))
        let zeroed = if not physics.IsElastic then "its mean value" else "that motion"
        let others = if loose.Length > 1 then $" The same goes for {loose.Length - 1} more." else ""

        [ if loose.Length > 0 then
              let piece = loose[0]
              $"Nothing holds {piece.Name}, which is free to {freedoms piece}. Its loads balance, so {zeroed} is set to zero.{others}" ]

    member _.Percolation: Percolation = percolation
    member _.CellAt(node: int) : int = cellAt.Value[node]
    member _.Pieces: LoosePiece[] = loose
    member _.Held: bool[] = held
    member _.DofsOf(piece: LoosePiece) : int[] = dofsOf piece
    member _.MotionRows(piece: LoosePiece) : Mat = motionRows piece

    /// Unknowns at vertices that stop every free motion if they are held at zero.
    member _.Pins() : int[] = Array.collect pinsOf loose

    /// Refuses loads that do not balance, and takes the last trace of imbalance out of those that do.
    member _.Balance(loads: Loads) : Loads =
        let vector, totals =
            (if loose.Length = 0 then loads.Vector else Array.copy loads.Vector), Array.copy loads.SourceTotals

        for piece in loose do
            let rows, dofs = motionRows piece, dofsOf piece
            let own = Mat.OfRow(dofs |> Array.map (fun dof -> if held[dof] then 0.0 else vector[dof]))
            requireBalance piece rows own
            Dense.orthonormalise rows 0 |> ignore

            for r in 0 .. rows.Rows - 1 do
                let net = Dense.dot rows r own 0

                for i in 0 .. dofs.Length - 1 do
                    vector[dofs[i]] <- vector[dofs[i]] - net * rows[r, i]
                    totals[i % components] <- totals[i % components] - net * rows[r, i]

        { loads with Vector = vector; SourceTotals = totals }
