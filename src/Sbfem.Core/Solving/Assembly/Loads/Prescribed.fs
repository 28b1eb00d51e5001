namespace Sbfem.Core.Solving

open System
open Sbfem.Core
open Sbfem.Core.Numerics
open Sbfem.Core.Elements
open Sbfem.Core.Model

/// Turns prescribed values into traces: g in u = T û + g, and the paper's equation (36).
module internal Prescribed =
    /// One facet's part in the projection of one component.
    [<NoEquality; NoComparison>]
    type private Piece =
        {
            Facet: int
            Nodes: int[]
            /// The data just inside the facet from each node.
            Limits: float[]
            Moments: float[]
            Mass: Mat
            Scale: float
        }

    /// The pieces of some facets, with the data evaluated for all of them at once. It is taken less `level`, so that
    /// a constant comes out exactly.
    let private piecesOf (model: DiscreteModel) (c: int) (level: float) (facets: int[]) : Piece[] =
        let mesh, setup, order = model.Mesh, model.Setup, model.Space.Order
        let referenceOf (f: int) = model.Space.Reference(mesh.Loops.Length f)
        let tableOf (f: int) = (referenceOf f).Economical(order + 4)
        let starts = facets |> Array.scan (fun at f -> at + (tableOf f).Count + (referenceOf f).Size) 0
        let points, weights = Array.zeroCreate (Array.last starts), Array.zeroCreate (Array.last starts)

        for i, f in Array.indexed facets do
            let facet, table, nodes, inward = mesh.Facet f, tableOf f, (referenceOf f).Nodes, setup.Inward f
            let middle = facet.Middle.At

            for q in 0 .. table.Count - 1 do
                let frame = facet.Frame(table.Points[q].X, table.Points[q].Y)
                points[starts[i] + q] <- frame.At + inward
                weights[starts[i] + q] <- table.Weights[q] * frame.Normal.Length

            for j in 0 .. nodes.Length - 1 do
                points[starts[i] + table.Count + j] <-
                    0.9999 * facet.Frame(nodes[j].X, nodes[j].Y).At + 0.0001 * middle + inward

        let values =
            Fail.within (setup.NameOf(setup.EntryAt(facets[0], c))) (fun () ->
                Field.values (setup.HeldField(facets[0], c)) mesh.Slack points)

        for j in 0 .. values.Length - 1 do
            values[j] <- values[j] - level
            weights[j] <- weights[j] * values[j]

        facets
        |> Array.mapi (fun i f ->
            let facet, table, size = mesh.Facet f, tableOf f, (referenceOf f).Size
            let moments, p = Array.zeroCreate size, table.Count
            Dense.setProduct 1.0 (Mat(weights, starts[i], 1, p, p)) (table.ByPoint.RowRange(0, p)) (Mat.OfRow moments)

            { Facet = f
              Nodes = model.Space.Nodes f
              Limits = Array.sub values (starts[i] + p) size
              Moments = moments
              Mass =
                if facet.IsAffine then
                    Mat((referenceOf f).Products.Data, 0, size, size, size)
                else
                    (FacetRule.lay mesh f table).Mass(Array.create p 1.0)
              Scale = if facet.IsAffine then facet.Middle.Normal.Length else 1.0 })

    /// How the processes share the copies of nodes. Those of one node are told apart by the order of their values.
    let private sharingOf (model: DiscreteModel) (nodes: int[]) (limits: float[]) : Sharing =
        let keyOf = dict model.Nodes.Sharing.Value.Keyed

        let items, keys =
            Indices.where nodes.Length (fun copy -> keyOf.ContainsKey nodes[copy])
            |> Array.groupBy (Array.get nodes)
            |> Array.collect (fun (node, copies) ->
                copies |> Array.sortBy (Array.get limits) |> Array.mapi (fun i copy -> copy, keyOf[node] + int64 i))
            |> Array.unzip

        Sharing(model.Mesh.Processes, nodes.Length, items, keys)

    /// The L2 projection of one entry's data. Where the data jumps, each side gets its own copy of the node, so that
    /// the jump stays in the facets that touch it. Gives (node, value) for every copy. A part may have no facets.
    let private project (work: Work) (model: DiscreteModel) (c: int) (facets: int[]) : struct (int * float)[] =
        let whole, setup = model.Mesh.Whole, model.Setup
        let valueOn (f: int) = setup.Values(f, c, setup.HeldField(f, c), [| model.Mesh.Facet(f).Middle.At |])[0]
        let level = (whole.First(Array.tryHead facets |> Option.map valueOn)).Value

        let pieces =
            Array.concat (
                work.Map(facets.Length, 32, fun first last -> piecesOf model c level facets[first .. last - 1])
            )

        let largest =
            pieces |> Array.fold (fun most p -> Array.fold (fun m limit -> max m (abs limit)) most p.Limits) 0.0

        let jump = 0.01 * max (whole.Max largest) (1e-12 * abs level)

        let copies, nodes, limits, dofs =
            LongMap facets.Length, ResizeArray<int>(), ResizeArray<float>(), ListsBuilder()

        let rec copyOf (node: int) (limit: float) (attempt: int) =
            let copy = copies.GetOrAdd((int64 attempt <<< 32) + int64 node, nodes.Count)

            if copy = nodes.Count then
                nodes.Add node
                limits.Add limit

            if abs (limits[copy] - limit) <= jump then copy else copyOf node limit (attempt + 1)

        for p in pieces do
            dofs.AddList(ReadOnlySpan(Array.map2 (fun node limit -> copyOf node limit 0) p.Nodes p.Limits))

        let system =
            { Size = nodes.Count
              Dofs = dofs.Build()
              Matrices = pieces |> Array.map (fun p -> Stored.Of p.Mass)
              MatrixOf = Array.init pieces.Length id
              Scales = pieces |> Array.map _.Scale
              Places = facets |> Array.map (fun f -> (model.Mesh.Facet f).A)
              Sequence = Indices.where pieces.Length (fun i -> model.OwnsFacet facets[i])
              Packs = ListsBuilder().Build()
              PackConnectivities = [||]
              Held = Array.zeroCreate nodes.Count }

        let right = Array.zeroCreate system.Size

        for i in system.Sequence do
            Array.iter2 (fun dof moment -> right[dof] <- right[dof] + moment) (system.Dofs.Copy i) pieces[i].Moments

        (if model.Mesh.IsPart then
             SurfaceMass.solveShared work whole (sharingOf model (nodes.ToArray()) (limits.ToArray())) system right
         else
             SurfaceMass.solve work system right)
        |> Array.mapi (fun copy value -> struct (nodes[copy], level + value))

    let private interpolate
        (model: DiscreteModel)
        (set: NodeSet)
        (facets: int[])
        (values: int -> Point[] -> float[])
        : (int * float)[] =
        facets
        |> Array.collect (fun f ->
            let facet = model.Mesh.Facet f
            Array.zip (model.Space.Nodes f) (model.Space.Reference(facet.Corners).Interpolate(facet, set, values f)))

    /// Sets the rims of held side faces to the ends of the polynomials along them.
    let setRims (model: DiscreteModel) (particulars: Particulars) (values: float[]) : unit =
        let outline = model.NewOutline()

        for e in model.Mesh.CellCount .. model.Count - 1 do
            model.Load(outline, e)
            let rim, dofs = model.Setup.HeldIn(outline, model.Patch e), model.Dofs.Copy e

            if Array.contains true rim then
                let loading = particulars[e].Value.Loading

                for i in Indices.where rim.Length (fun i -> rim[i]) do
                    values[dofs[i]] <-
                        loading.Base[i % model.Components]
                        + (Seq.init loading.Lift.Rows (fun r -> loading.Lift[r, i]) |> Seq.sum)

    /// The values that are prescribed on facets, and zeros elsewhere. Each entry is projected by itself; a node where
    /// several values meet gets their mean.
    let onFacets (work: Work) (model: DiscreteModel) : float[] =
        let setup, components = model.Setup, model.Components
        let counts, values = Array.zeroCreate<byte> model.Size, Array.zeroCreate<float> model.Size

        for c in 0 .. components - 1 do
            let chosen = setup.HeldFacets c |> Array.filter model.Space.Carries

            let byEntry =
                Lists.GroupBy(chosen |> Array.map (fun f -> setup.EntryAt(f, c)), setup.Problem.Boundaries.Length)

            let facetsOf (entry: int) = byEntry.Copy entry |> Array.map (Array.get chosen)
            let fieldOf (entry: int) = setup.HeldField(chosen[byEntry.Span(entry)[0]], c)

            // The value of each entry that is used anywhere, if that value is a number.
            let present =
                model.Mesh.Whole.Concat
                    [| for entry in 0 .. byEntry.Count - 1 do
                           if byEntry.Length entry > 0 then entry, Field.constant (fieldOf entry) |]
                |> Array.distinctBy fst
                |> Array.sortBy fst

            for entry, constant in present do
                let facets = facetsOf entry

                let found =
                    match constant, setup.Problem.Prescription with
                    | Some value, _ ->
                        facets
                        |> Array.collect model.Space.Nodes
                        |> Array.distinct
                        |> Array.map (fun node -> struct (node, value))
                    | None, Projected -> project work model c facets
                    | None, Interpolated set ->
                        interpolate model set facets (fun f points -> setup.Values(f, c, fieldOf entry, points))
                        |> Array.distinctBy fst
                        |> Array.map (fun (node, value) -> struct (node, value))

                for struct (node, value) in found do
                    let dof = node * components + c
                    counts[dof] <- min 254uy counts[dof] + 1uy
                    values[dof] <- values[dof] + (value - values[dof]) / float counts[dof]

        // Where data jumps, the facet that an interpolant takes a node's value from may differ between processes.
        model.Nodes.Sharing |> Option.iter _.Fill(values, components)
        values

    /// The trace interpolant of one field for each component, on all facets.
    let everywhere (set: NodeSet) (fields: Field[]) (model: DiscreteModel) : float[] =
        if fields.Length <> model.Components then
            Code.WrongDimension.Fail $"""The function needs {Show.plural model.Components "component"}."""

        let values = Array.zeroCreate model.Size

        for c, field in Array.indexed fields do
            for node, value in interpolate model set model.Space.Facets (fun _ -> Field.values field model.Mesh.Slack) do
                values[node * model.Components + c] <- value

        model.Nodes.Sharing |> Option.iter _.Fill(values, model.Components)
        values
