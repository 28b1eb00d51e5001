namespace Sbfem.Core.Solving

open Sbfem.Core
open Sbfem.Core.Numerics
open Sbfem.Core.Model

/// The first coarse level of a model's multigrid.
module internal CoarseSpace =
    /// Linear interpolation cannot turn a curved edge rigidly, and in a stiff inclusion that would cost more energy than
    /// all about it. These are the nodes of stiff cells that it misplaces, with the vertices.
    let private withStiffCurves
        (work: Work)
        (model: DiscreteModel)
        (positions: Point[])
        (p: Sparse)
        (vertices: int[])
        : int[] =
        let moduli = model.Setup.Materials.Modulus
        let isKept, stiff = Array.zeroCreate<bool> p.Rows, 100.0 * model.GlobalCounts.Softest

        let isMisplaced (node: int) =
            let mutable miss = Point.Zero
            let mutable reach = 0.0

            for j in p.Pattern.Start[node] .. p.Pattern.Start[node + 1] - 1 do
                let step = positions[vertices[p.Pattern.Items[j]]] - positions[node]
                miss <- miss + p.Values[j] * step
                reach <- max reach step.Length

            miss.Length > 1e-6 * reach

        Bulk.each work vertices.Length (fun v -> isKept[vertices[v]] <- true)

        Bulk.each work moduli.Length (fun cell ->
            if moduli[cell] > stiff then
                for dof in model.Dofs.Span cell do
                    if dof % model.Components = 0 && isMisplaced (dof / model.Components) then
                        isKept[dof / model.Components] <- true)

        model.Nodes.Sharing
        |> Option.iter (fun sharing ->
            let marks = isKept |> Array.map (fun kept -> if kept then 1.0 else 0.0)
            sharing.Sum(marks, 1)
            marks |> Array.iteri (fun node mark -> isKept[node] <- mark > 0.0))

        model.PeriodicNodes.Each(1, fun copy original -> isKept[original] <- isKept[original] || isKept[copy])
        Bulk.where work p.Rows (fun node -> isKept[node])

    /// The interpolation from `kept`, which are the vertices and some nodes that stand for themselves.
    let private fromKept (work: Work) (p: Sparse) (vertices: int[]) (kept: int[]) : Sparse =
        let coarseOf = Indices.inverse p.Rows kept

        Sparse.build work p.Rows kept.Length (fun node row ->
            if coarseOf[node] >= 0 then
                row.Add(coarseOf[node], 1.0)
            else
                for j in p.Pattern.Start[node] .. p.Pattern.Start[node + 1] - 1 do
                    row.Add(coarseOf[vertices[p.Pattern.Items[j]]], p.Values[j]))

    let private modesAt (work: Work) (model: DiscreteModel) (places: Point[]) : Mat =
        let box, components = model.Mesh.Extent, model.Components
        let modes, scale = Mat(places.Length * components, model.Physics.NullSpaceSize), 1.0 / box.Diameter

        Bulk.each work places.Length (fun i ->
            for m in 0 .. modes.Cols - 1 do
                let motion = model.Physics.NullVector(m, scale * (places[i] - box.Middle))

                for c in 0 .. components - 1 do
                    modes[i * components + c, m] <- motion[c])

        modes

    /// The interpolation from the originals of periodic nodes.
    let private folded (work: Work) (periodicNodes: PeriodicNodes) (kept: int[]) (p: Sparse) : Sparse =
        if periodicNodes.IsEmpty || kept.Length = p.Rows then
            p
        else
            let coarseOf, items = Indices.inverse p.Rows kept, p.Pattern.Items

            { p with
                Pattern =
                    Lists(
                        p.Pattern.Start,
                        Bulk.init work items.Length (fun j -> coarseOf[periodicNodes.OriginalOf[kept[items[j]]]])
                    ) }

    let level (work: Work) (model: DiscreteModel) : VertexLevel =
        let mesh, (p, vertices) = model.Mesh, model.Space.FromVertices work

        let hasStiffCurves =
            model.Physics.IsElastic && model.GlobalCounts.Contrast > 100.0 && mesh.Whole.Any(mesh.Bulges.Length > 0)

        let positions = if hasStiffCurves then model.Space.Positions() else [||]
        let kept = if hasStiffCurves then withStiffCurves work model positions p vertices else vertices
        let isPlain = kept.Length = vertices.Length
        let places = if isPlain then Array.zeroCreate kept.Length else Bulk.pick work positions kept

        if isPlain then
            Bulk.each work mesh.PointCount (fun v ->
                let node = model.Space.VertexNodes[v]
                if node >= 0 then places[p.Pattern.Items[p.Pattern.Start[node]]] <- mesh.Points[v])

        { Components = model.Components
          Interpolation = folded work model.PeriodicNodes kept (if isPlain then p else fromKept work p vertices kept)
          Nodes = kept
          IsPlain = isPlain
          Modes = modesAt work model places }
