namespace Sbfem.Core.Solving

open System
open Sbfem.Core
open Sbfem.Core.Numerics
open Sbfem.Core.Model

/// How hard the multigrid works. Each is tried when the one before it converges slowly.
[<RequireQualifiedAccess>]
type internal Effort =
    /// For well-shaped cells and ordinary materials.
    | Usual
    /// A smoother of higher degree, a close solve on the vertices, and an exact one on flat cells.
    | Strong
    /// More of the same; or the factor of the whole system, where that costs less.
    | Utmost

/// Designs the multigrid cycle for a model.
module internal CycleChoice =
    /// A cell's diameter over its least thickness, scaled to be 1 for a square or a cube.
    let private flatness (mesh: Mesh) (cell: int) : float =
        let facets = mesh.FacetsOf.Span cell
        let mutable thickness = infinity

        for f in facets do
            let normal = mesh.Facet(f).Middle.Normal.Unit
            let mutable low = infinity
            let mutable high = -infinity

            for i in 0 .. 1 + facets.Length / 32 .. facets.Length - 1 do
                for v in mesh.Loops.Span facets[i] do
                    let height = normal.Dot(mesh.Points[v] - mesh.Centres[cell])
                    low <- Double.MinNative(low, height)
                    high <- Double.MaxNative(high, height)

            thickness <- Double.MinNative(thickness, high - low)

        2.0 * mesh.Reach(facets, mesh.Centres[cell]) / sqrt (float mesh.Dim) / thickness

    /// The unknowns of the cells that neither the smoother nor linear functions can follow: slivers, and the cells of a
    /// thin plate. Where moderately flat cells are many, they are cheaper to iterate on than to factorise.
    let ofFlatCells (work: Work) (model: DiscreteModel) (effort: Effort) : bool[] =
        let ratios = Bulk.init work model.Mesh.CellCount (flatness model.Mesh)
        let moderate = Bulk.where work ratios.Length (fun cell -> ratios[cell] > 3.0 && model.Dofs.Length cell > 0)
        // Linear functions on simplices lock sooner than on other cells.
        let isHopeless (cell: int) = ratios[cell] > 6.0 || model.Mesh.FacetsOf.Length cell = model.Mesh.Dim + 1

        let cells =
            if effort.IsUtmost || 20 * moderate.Length < ratios.Length then
                moderate
            else
                moderate |> Array.filter isHopeless

        let exact = Array.zeroCreate (if cells.Length > 0 then model.Size else 0)

        for cell in cells do
            for dof in model.Dofs.Span cell do
                exact[dof] <- true

        exact

    /// Volume changes are stiffer than shears by the square of this, so the smoother must reach that much further.
    let private incompressibility (model: DiscreteModel) : float =
        sqrt (model.Setup.Materials.Media |> Array.fold (fun most medium -> max most medium.BulkOverShear) 1.0)

    /// A tree's linear cells have some 36 neighbours to a node, so their assembled matrix would be most of the memory, and
    /// coarsening it most of the time.
    let isMatrixFree (model: DiscreteModel) (costs: SolverCosts) : bool =
        model.Space.Order = 1 && model.Mesh.Dim = 3 && model.Mesh.Naming.Image.IsSome && costs.IsRegular

    /// Where to start.
    let leastEffort (model: DiscreteModel) : Effort =
        if incompressibility model > 6.0 then Effort.Strong else Effort.Usual

    let degree (model: DiscreteModel) (effort: Effort) : int =
        let usual = 2 + model.Space.Order / 5

        let strong =
            Math.Clamp(
                int ((0.25 + 0.12 * float (min 5 model.Space.Order)) * incompressibility model),
                2 * usual + 1,
                32
            )

        match effort with
        | Effort.Usual -> usual
        | Effort.Strong -> strong
        | Effort.Utmost -> min 48 (3 * strong)

    let design (work: Work) (model: DiscreteModel) (costs: SolverCosts) (effort: Effort) : CycleDesign =
        let own, isLinear = degree model effort, model.Space.Order = 1
        let iteration = costs.Iteration own

        // The iterations that a factor of the vertex level may cost. At order 1 that level is the whole system.
        let worth =
            match effort with
            | Effort.Usual when isLinear || not (model.Physics.IsElastic || costs.IsCareful) -> 0.0
            | Effort.Usual -> 3.9
            | Effort.Strong -> if isLinear then 0.0 else 40.0
            | Effort.Utmost -> 200.0

        let isFree = effort.IsUsual && isMatrixFree model costs

        { Degree = if isFree && not model.Physics.IsElastic then 1 else own
          IsMatrixFree = isFree
          // A stiff grain that shares an aggregate with its neighbour cannot move by itself on the levels below.
          LeastShare = if costs.IsRegular && model.Setup.Materials.Contrast > 10.0 then Aggregation.Strong else 0.02
          VertexBudget =
            if worth > 0.0 && costs.VertexFactor < worth * iteration then
                SolverCosts.Operations(3.0 * worth * iteration)
            else
                0.0
          VertexRuns = if effort.IsUsual then 1 else own
          Exact =
            match effort with
            | Effort.Usual -> [||]
            | Effort.Utmost when costs.Direct < 30.0 * iteration -> Array.create model.Size true
            | _ -> ofFlatCells work model effort
          ExactBudget = SolverCosts.Operations(1000.0 * iteration) }
