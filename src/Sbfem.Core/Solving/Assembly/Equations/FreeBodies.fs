namespace Sbfem.Core.Solving

open Sbfem.Core
open Sbfem.Core.Numerics
open Sbfem.Core.Meshes
open Sbfem.Core.Model

/// Bodies that nothing holds: they are solved if their loads balance, and refused if not.
/// `connected` is what `Partition.pieces` gives. The pieces are those of the whole body, and list their owned nodes and cells.
[<Sealed>]
type internal FreeBodies
    (model: DiscreteModel, connected: int[] * int, held: bool[], convection: ConvectiveFacet[], links: ContactLink[]) =
    let mesh, components = model.Mesh, model.Components
    let physics = model.Physics
    let whole, positions = mesh.Whole, lazy (model.Space.Positions())

    let percolation = Percolation.find mesh model.PeriodicNodes.Seams connected

    let rigid = RigidFaces.find model.Setup

    let besideExterior =
        match model.ExteriorElement with
        | Some e -> model.Patch(e).Behind
        | None -> [||]

    let pieceOf, pieceOfPart, pieces =
        let labels, total = connected
        let sets = UnionFind total

        percolation.RootOf |> Array.iteri (fun part root -> sets.Union(part, root))

        // The unbounded medium joins all that it touches.
        for cell in besideExterior do
            sets.Union(labels[cell], labels[besideExterior[0]])

        let contacts =
            model.Setup.FacetsWithConditions
            |> Array.filter (fun f -> not physics.IsElastic && model.Setup.Condition(f, 0).IsJoined)
            |> Array.groupBy model.Setup.OriginOf

        for facets in Array.concat [ Ties.conductors model; Array.map snd rigid; Array.map snd contacts ] do
            let touched = whole.Concat(facets |> Array.map (fun f -> labels[mesh.CellAt f]) |> Array.distinct)
            touched |> Array.iter (fun label -> sets.Union(label, touched[0]))

        let joined, left = sets.Labels()
        Array.map (Array.get joined) labels, joined, left

    /// A cell at each node.
    let cellAt: Lazy<int[]> =
        lazy
            (let found = Array.zeroCreate model.Space.NodeCount

             for f in (if mesh.IsPart then Seams.facetsOf model.PeriodicNodes.Seams else [||]) do
                 model.Space.Nodes f |> Array.iter (fun node -> found[node] <- mesh.CellAt f)

             for e in 0 .. model.Count - 1 do
                 for dof in model.Dofs.Span e do
                     found[dof / components] <- model.CellOf(e, 0)

             found)

    let placeOf (node: int) : Point = positions.Value[node] + percolation.OffsetOf cellAt.Value[node]

    /// A group of cells that is all of a piece, or else one of its cells.
    let nameOf (cells: int[]) : string =
        let sources = lazy (set (cells |> Array.map (Array.get mesh.Source)))

        (if links.Length > 0 then mesh.Naming.CellGroups else [])
        |> List.tryFind (fun (_, own) -> set own = sources.Value)
        |> Option.fold (fun _ (name, _) -> $"the part {Show.quoted name}") $"the piece with {mesh.Describe cells[0]}"

    /// Those that only contact holds, or nothing.
    let resting: LoosePiece[] =
        let anchored, endless = Array.zeroCreate<bool> pieces, Array.create pieces []
        let stops = Array.init pieces (fun _ -> ResizeArray<Restraint>())

        percolation.RootOf |> Array.iteri (fun part root -> endless[pieceOfPart[part]] <- percolation.Windings[root])

        let stop (f: int) (direction: Point, at: Point, least: float) =
            stops[pieceOf[mesh.CellAt f]].Add
                { Direction = direction
                  At = at + percolation.OffsetOf(mesh.CellAt f)
                  Least = least
                  IsTurn = false }

        let stopAlong (c: int) (f: int) =
            let facet = mesh.Facet f

            for at in [ facet.A; facet.B; facet.C; facet.Middle.At ] do
                stop f (Point.Axis c, at, 1e-13)

        // A circle that is drawn with parabolas must still be free to turn.
        let stopAcross (f: int) =
            let facet = model.Setup.TrueMesh().Facet f

            for frame in Facet.referenceCorners facet.Corners |> Array.map (fun at -> facet.Frame(at.X, at.Y)) do
                stop f (frame.Normal.Unit, frame.At, (if facet.IsCurved then 1e-5 else 1e-13))

        for entries, facets in rigid do
            for entry in entries do
                for isTurn, axis, _ in RigidFaces.holdsOf model.Setup entry do
                    stops[pieceOf[mesh.CellAt facets[0]]].Add
                        { Direction = axis; At = RigidFaces.pointOf model.Setup entry; Least = 1e-13; IsTurn = isTurn }

        for facet in convection |> Array.filter (fun own -> not (model.Setup.Condition(own.Facet, 0).IsJoined)) do
            let isStiff (c: int) =
                facet.Matrix[c, c] > 0.0
                || facet.Matrix[facet.Dofs.Length - components + c, facet.Dofs.Length - components + c] > 0.0

            if not physics.IsElastic then anchored[pieceOf[mesh.CellAt facet.Facet]] <- true
            elif Convection.isAlongNormal model.Setup facet.Facet then stopAcross facet.Facet
            else Indices.where components isStiff |> Array.iter (fun c -> stopAlong c facet.Facet)

        for dependence in Option.toList model.Setup.Materials.Dependence do
            let heated =
                Indices.where mesh.CellCount (fun cell -> dependence.SourceOf[model.Setup.Materials.Origin cell] >= 0)

            for cell in
                model.Setup.FacetsWithConditions
                |> Array.filter model.Setup.IsNonlinearOn
                |> Array.map mesh.CellAt
                |> Array.append heated do
                anchored[pieceOf[cell]] <- true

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
                _.InsertRange(
                    0,
                    [ for at in [ mesh.Extent.Min; mesh.Extent.Max ] ->
                          { Direction = Point.Axis 0; At = at; Least = 1e-13; IsTurn = false } ]
                )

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

        for p in
            whole.Concat(Indices.where pieces (fun p -> anchored[p] || (not physics.IsElastic && stops[p].Count > 0))) do
            anchored[p] <- true

        // Joins what is found on the owned cells of each piece into a result for the whole piece.
        let pooled (find: int -> 'T) : (int * 'T)[] =
            whole.Concat
                [| for p in 0 .. pieces - 1 do
                       if not anchored[p] && cells.Value.Length p > 0 then p, find p |]

        let boxes, names =
            Array.create pieces (if physics.IsElastic then Box.Empty else mesh.Extent), Array.create pieces ""

        for p, (box, name) in
            pooled (fun p -> Array.fold around Box.Empty (cells.Value.Copy p), nameOf (cells.Value.Copy p)) do
            boxes[p] <- boxes[p].Joined box
            if names[p] = "" then names[p] <- if pieces = 1 then "the body" else name

        let decisive = pooled (fun p -> snd (Restraints.freeMotions physics boxes[p] stops[p] endless[p]))

        [| for p, found in decisive |> Array.groupBy fst |> Array.sortBy fst do
               let motions = fst (Restraints.freeMotions physics boxes[p] (Array.collect snd found) endless[p])

               if motions.Rows > 0 then
                   { Names = [| names[p] |]
                     Boxes = [| boxes[p] |]
                     PartOf = fun _ -> 0
                     Nodes = lazy (nodes.Value.Copy p)
                     Cells = cells.Value.Copy p
                     Motions = motions } |]

    let dofsAt (nodes: int[]) : int[] =
        Array.init (nodes.Length * components) (fun i -> nodes[i / components] * components + i % components)

    let loose = if links.Length = 0 then resting else LinkedPieces.link physics mesh links resting
    let count = loose |> Array.fold (fun most piece -> max most piece.Motions.Rows) physics.NullSpaceSize
    let dofsOf (piece: LoosePiece) : int[] = dofsAt piece.Nodes.Value

    /// The free motions at a piece's unknowns, one to a row.
    let motionRows (piece: LoosePiece) : Mat =
        let nodes = piece.Nodes.Value
        let motion (r: int) (node: int) = piece.Motion(physics, r, cellAt.Value[node], placeOf node)

        Mat.Init(
            piece.Motions.Rows,
            nodes.Length * components,
            fun r i -> (motion r nodes[i / components])[i % components]
        )

    let describe (piece: LoosePiece) (row: int) : string * string =
        piece.Describe(physics, piece.Motions.Row(row).ToArray(), (if links.Length = 0 then 1e-6 else 0.01))

    /// `nets` are the products of the loads with the free motions, and `gross` the sum of their magnitudes.
    let requireBalance (piece: LoosePiece) (nets: Mat) (gross: float) : unit =
        match Seq.init nets.Rows id |> Seq.tryFind (fun r -> abs nets[r, 0] > 1e-4 * gross) with
        | None -> ()
        | Some r ->
            let name, motion = describe piece r

            // Pieces that were not joined, or a support that a later entry overrode, are the usual causes.
            let hints =
                [ if links.Length > 0 then " Contact has no friction."
                  for note in List.truncate 3 model.Setup.Warnings do
                      $" Note: {note}" ]
                |> String.concat ""

            if not physics.IsElastic then
                Code.UnbalancedLoads.Fail
                    $"Nothing holds {name}, and its fluxes and sources do not balance (net inflow {Show.rough nets[r, 0]}), so there is no steady state. Prescribe a value or convection on it.{hints}"
            elif model.ExteriorElement.IsSome then
                Code.UnbalancedLoads.Fail
                    $"Nothing holds {name} where it is free to {motion}, and its loads do not balance. In 2D an unbounded medium carries no net force, since the displacement would be infinite. Balance the loads, or prescribe a displacement."
            else
                Code.UnbalancedLoads.Fail
                    $"Nothing holds {name} where it is free to {motion}, and its loads do not balance. Prescribe a displacement that stops this.{hints}"

    /// Of some components at some places, as few as stop every free motion that they can.
    let stopping (piece: LoosePiece) (candidates: (int * (int * Point) * 'T)[]) : (int * (int * Point) * 'T)[] =
        let motion (r: int) (c: int, (cell: int, at: Point), _) = piece.Motion(physics, r, cell, at)[c]

        Restraints.pivots (Mat.Init(piece.Motions.Rows, candidates.Length, fun r i -> motion r candidates[i]))
        |> Array.map (Array.get candidates)

    /// A choice of owned vertices all over a piece, each with its unknown.
    let pinsOffered (piece: LoosePiece) : (int * (int * Point) * (bool * int))[] =
        let tied = System.Collections.Generic.HashSet(rigid |> Seq.collect snd |> Seq.collect (Ties.tiedOn model))

        [| for cell in
               Array.filter model.OwnsCell piece.Cells
               |> Array.groupBy piece.PartOf
               |> Array.collect (snd >> PeakSearch.spread 500) do
               for f in model.FacetsOf(model.ElementOf cell).ToArray() do
                   for v in mesh.Loops.Copy f do
                       model.Space.VertexNodes[v], (cell, mesh.Points[v] + percolation.OffsetOf cell) |]
        |> Array.distinctBy (fst >> model.PeriodicNodes.Original)
        |> Array.collect (fun (node, at) -> Array.init components (fun c -> c, at, (true, node * components + c)))
        |> Array.filter (fun (_, _, (_, dof)) -> not (held[dof] || tied.Contains dof))
        |> stopping piece

    let pins () : int[] =
        let offered, marks = whole.Offer [| Array.map pinsOffered loose |], Array.zeroCreate model.Size

        for p, piece in Array.indexed loose do
            let candidates =
                [| for isOwn, all in offered do
                       for c, at, (_, dof) in all[p] -> c, at, (isOwn, dof) |]

            for _, _, (isOwn, dof) in stopping piece candidates do
                if isOwn then marks[dof] <- 1.0

        model.Nodes.SumOfParts marks
        Indices.where marks.Length (fun dof -> marks[dof] > 0.0)

    /// Adds the owned part to a row for each free motion of a piece: its products with the motions, and then with the
    /// loads. The last row gets the sum of the loads' magnitudes.
    let addProducts (piece: LoosePiece) (loads: float[]) (sums: Mat) : unit =
        let rows, dofs = motionRows piece, dofsOf piece

        for i in Indices.where dofs.Length (fun i -> model.Nodes.CountsDof dofs[i]) do
            let load = if held[dofs[i]] then 0.0 else loads[dofs[i]]
            sums.Add(count, 0, abs load)

            for r in 0 .. rows.Rows - 1 do
                sums.Add(r, count, rows[r, i] * load)

                for j in r .. rows.Rows - 1 do
                    sums.Add(r, j, rows[r, i] * rows[j, i])

    let balanced (loads: Loads) : Loads =
        let vector, removed = Array.copy loads.Vector, Array.zeroCreate components
        let sums = Mat(loose.Length * (count + 1), count + 1)
        let sumsOf (p: int) = sums.RowRange(p * (count + 1), count + 1)
        loose |> Array.iteri (fun p piece -> addProducts piece vector (sumsOf p))
        whole.Sum sums.Data

        for p, piece in Array.indexed loose do
            let rows, dofs, gram = motionRows piece, dofsOf piece, (sumsOf p).RowRange(0, piece.Motions.Rows)
            let amounts = gram.Part(0, count, rows.Rows, 1)
            requireBalance piece amounts (sumsOf p).[count, 0]
            Dense.cholesky gram |> ignore
            Dense.solveUpper gram amounts

            for i in 0 .. dofs.Length - 1 do
                for r in 0 .. rows.Rows - 1 do
                    vector[dofs[i]] <- vector[dofs[i]] - amounts[r, 0] * rows[r, i]

                    if model.Nodes.CountsDof dofs[i] then
                        removed[i % components] <- removed[i % components] + amounts[r, 0] * rows[r, i]

        whole.Sum removed
        { loads with Vector = vector; SourceTotals = Array.map2 (-) loads.SourceTotals removed }

    new(model: DiscreteModel, connected: int[] * int, held: bool[], convection: ConvectiveFacet[]) =
        FreeBodies(model, connected, held, convection, [||])

    member _.Warnings: Diagnostic list =
        let zeroed = if not physics.IsElastic then "its mean value" else "that motion"
        let others = if loose.Length > 1 then $" The same goes for {loose.Length - 1} more." else ""

        [ for piece in Array.truncate 1 loose do
              let names, motions = Array.unzip (Array.init piece.Motions.Rows (describe piece))
              let whole = "the assembly of " + Show.list (Array.distinct names)

              Code.FreeBody.Warn
                  $"Nothing holds {if (Array.distinct names).Length = 1 then names[0] else whole}, which is free to {Show.list (Array.distinct motions)}. Its loads balance, so {zeroed} is set to zero.{others}" ]

    /// Where a material depends on u, the level of u cannot be chosen at will.
    member _.RequireLevel() : unit =
        for piece in (if model.Setup.Materials.Dependence |> Option.exists _.IsInside then loose else [||]) do
            Code.UnbalancedLoads.Fail
                $"Nothing sets the level of u in {piece.Names[0]}, and a material depends on that level. Prescribe a value, convection or radiation on it."

    /// The pieces that would be loose without contact.
    member _.Resting: LoosePiece[] = resting

    member _.MostMotions: int = count
    member _.Percolation: Percolation = percolation
    member _.CellAt(node: int) : int = cellAt.Value[node]
    member _.Pieces: LoosePiece[] = loose
    member _.Held: bool[] = held
    member _.DofsOf(piece: LoosePiece) : int[] = dofsOf piece
    member _.MotionRows(piece: LoosePiece) : Mat = motionRows piece

    /// Unknowns at vertices that stop every free motion if they are held at zero.
    member _.Pins() : int[] = if loose.Length = 0 then [||] else pins ()

    /// Refuses loads whose products with a piece's free motions are more than 1e-4 of a gross size.
    member _.RequireBalance(piece: LoosePiece, nets: Mat, gross: float) : unit = requireBalance piece nets gross

    /// Refuses loads that do not balance, and takes the last trace of imbalance out of those that do.
    member _.Balance(loads: Loads) : Loads = if loose.Length = 0 then loads else balanced loads
