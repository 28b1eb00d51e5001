namespace Sbfem.Core

open System

/// What the next step is to do.
[<NoEquality; NoComparison>]
type internal Move =
    {
        Order: int
        Marks: Mark[]
        /// The singular points whose open cells are to shrink to the cells that touch them.
        Confined: int[]
    }

/// Chooses between raising the order, cutting cells and cutting facets.
module internal Marking =
    /// Beyond this, round-off and the cost of each cell outweigh the gain.
    let private highestOrder (model: DiscreteModel) : int =
        if model.Mesh.Dim = 2 then 10
        elif model.Physics.IsElastic then 5
        else 6

    /// The order that usually reaches an accuracy soonest. A coarse mesh says too little to choose one by.
    let private usualOrder (model: DiscreteModel) (accuracy: float) : int =
        let digits = -log10 accuracy
        min (highestOrder model) (int (if model.Mesh.Dim = 2 then digits + 2.6 else 0.7 * digits + 1.3))

    /// In 2D, the facets that a cell may have before it is cut.
    let mostFacets (model: DiscreteModel) (order: int) : int = Math.Clamp(160 / (order * model.Components), 9, 14)

    /// The vertex of the mesh at an open cell's centre.
    let vertexOf (model: DiscreteModel) (e: int) : int =
        let mesh, patch = model.Mesh, model.Patch e

        patch.Cells
        |> Seq.collect mesh.FacetsOf.Copy
        |> Seq.collect mesh.Loops.Copy
        |> Seq.find (fun v -> mesh.Points[v].Equals patch.Centre)

    /// Near a jump the energy is infinite. Each element's error then counts by how far it reaches the rest of the body.
    let weights (model: DiscreteModel) (jumps: Jump[]) (ridges: Ridge[]) : float[] =
        let mesh = model.Mesh
        let edges = ridges |> Array.filter (fun ridge -> ridge.Exponent = 0.0 && mesh.Dim = 3) |> Array.map _.Ends

        let distance (p: Point) =
            let toPoints = jumps |> Array.fold (fun least jump -> min least (jump.At - p).Length) infinity

            edges
            |> Array.fold (fun least (a, b) -> min least (Polygons.distance mesh.Points[a] mesh.Points[b] p)) toPoints

        Array.init model.Count (fun e ->
            if e >= mesh.CellCount then
                1.0
            else
                min 1.0 (pown (distance model.Places[e] / (0.1 * mesh.Extent.Diameter)) 3))

    /// The singular edges or points that a cell's error most likely comes from, and their exponent.
    let private sourceOfError
        (model: DiscreteModel)
        (jumps: Jump[])
        (ridges: Ridge[])
        (decay: float)
        (cell: int)
        : (Point * Point)[] * float =
        let mesh = model.Mesh

        let singular =
            ridges
            |> Array.filter (fun ridge ->
                ridge.Exponent < 0.9 || (decay > 0.4 && (mesh.Dim = 2 || ridge.Exponent < 0.99)))

        let inside =
            jumps
            |> Array.filter (fun jump ->
                jump.Vertex < 0 && mesh.Dim = 2 && (Location.cellBox mesh cell).Grown(mesh.Slack).Contains jump.At)
        // At a jump it is the weighted error that falls.
        let exponent (ridge: Ridge) = if ridge.Exponent = 0.0 then 1.5 else ridge.Exponent

        if inside.Length > 0 then
            inside |> Array.map (fun jump -> jump.At, jump.At), 1.5
        else
            singular |> Array.map (fun ridge -> mesh.Points[fst ridge.Ends], mesh.Points[snd ridge.Ends]),
            singular |> Array.fold (fun least ridge -> min least (exponent ridge)) infinity

    /// The facets of an element that carry more than a little of its error.
    let private roughFacets (assessed: Assessed) (e: int) : int[] =
        let facets = assessed.Model.FacetsOf(e).ToArray()
        let weights = facets |> Array.map (fun f -> (assessed.Roughness.OfFacet f).Weight)
        let share = max 1e-4 (4.0 ** -(float assessed.Model.Space.Order))
        Indices.where facets.Length (fun i -> weights[i] >= share * Array.max weights) |> Array.map (Array.get facets)

    /// Without a source that varies, a cell's interior is exact, and shorter facets are all that it needs.
    let private markCell (assessed: Assessed) (toward: (Point * Point)[]) (levels: int) (cell: int) : Mark =
        let model, materials = assessed.Model, assessed.Model.Setup.Materials

        let isExactInside =
            (materials.SourceOf[cell] < 0 || materials.HasConstantSource cell)
            && (model.LocalSpace cell).IsScaledBoundary

        { Cell = cell
          Cut =
            if assessed.Hidden[cell] > 0.1 * assessed.Squares[cell] then Cut.Cell [||]
            elif model.Mesh.Dim = 3 then Cut.Cell(assessed.Roughness.Directions cell)
            elif isExactInside && toward.Length = 0 then Cut.Facets(roughFacets assessed cell)
            else Cut.Cell [||]
          Levels = levels
          Toward = toward }

    /// An open cell or the exterior has its facets cut. An open cell that is too wide for its loads, or has too many
    /// facets, is confined; if it already was, the cells at its centre are cut.
    let private markPatch (assessed: Assessed) (order: int) (levels: int) (e: int) : Mark[] * int[] =
        let model, patch = assessed.Model, assessed.Model.Patch e
        let mesh, rough = model.Mesh, roughFacets assessed e
        let behind = Array.zip patch.Behind patch.Facets |> Array.filter (fun (_, f) -> Array.contains f rough)

        let onFacets =
            [| for cell, own in Array.groupBy fst behind ->
                   { Mark.once cell with
                       Cut = (if mesh.Dim = 2 then Cut.Facets(Array.map snd own) else Cut.Cell [||]) } |]

        if patch.IsExterior || mesh.Dim = 3 then
            onFacets, [||]
        else
            let vertex = vertexOf model e

            let ring =
                patch.Cells
                |> Array.filter (mesh.FacetsOf.Copy >> Array.exists (mesh.Loops.Copy >> Array.contains vertex))

            let unknowns = (patch.Facets.Length + rough.Length) * order * model.Components
            let isResolved = assessed.Hidden[e] < 0.1 * assessed.Squares[e] && RayData.isResolved model.Setup patch

            if isResolved && unknowns <= (if ring.Length = patch.Cells.Length then 900 else 500) then
                onFacets, [||]
            elif ring.Length < patch.Cells.Length then
                [||], [| vertex |]
            else
                ring
                |> Array.map (fun cell ->
                    { Mark.once cell with Levels = min levels 2; Toward = [| patch.Centre, patch.Centre |] }),
                [| vertex |]

    /// `squares` are the elements' errors as they count, and `room` is by how much the unknowns may grow.
    let next
        (work: Work)
        (assessed: Assessed)
        (jumps: Jump[], ridges: Ridge[])
        (squares: float[])
        (accuracy: float)
        (room: float)
        : Move =
        let model = assessed.Model
        let mesh, order, ridgesAt = model.Mesh, model.Space.Order, Ridges.byCell model.Mesh ridges
        let goal = ((if mesh.Dim = 2 then 0.45 else 0.7) * accuracy) ** 2.0
        let matters (e: int) = e < mesh.CellCount && squares[e] > 0.02 * goal / float model.Count

        let sources =
            Bulk.init work model.Count (fun e ->
                if matters e then sourceOfError model jumps (ridgesAt e) assessed.Decays[e] e else [||], infinity)

        let isHidden (e: int) = assessed.Hidden[e] > 0.1 * assessed.Squares[e]

        let symptoms =
            Array.init model.Count (fun e ->
                { Square = squares[e]
                  Decay = (if isHidden e then 0.9 else assessed.Decays[e])
                  Exponent = snd sources[e] })

        let usual = usualOrder model accuracy
        let isCoarse = model.Size <= (if mesh.Dim = 2 then 1000 else 500) * model.Components

        let orders =
            if isCoarse && order < usual then
                [ usual ]
            else
                [ order .. max order (min (highestOrder model) (max (usual + 2) (order + 2))) ]

        let choice = Forecast.best mesh.Dim order orders goal room symptoms

        // Errors spread from the cells that are far from resolved, so the others wait for those.
        let isUnresolved (e: int) =
            symptoms[e].Decay > Forecast.Unresolved && not (Double.IsFinite symptoms[e].Exponent)

        let spread =
            Indices.where model.Count (fun e -> isUnresolved e && choice.Levels[e] > 1)
            |> Array.fold (fun most e -> max most squares[e]) 0.0

        let levelsOf (e: int) =
            if squares[e] < 1e-4 * spread then 0
            elif Double.IsFinite symptoms[e].Exponent then min choice.Levels[e] (if mesh.Dim = 2 then 10 else 4)
            elif choice.Order > order + 1 && isCoarse then 0
            else min choice.Levels[e] (if isUnresolved e || mesh.Dim = 3 then 1 else 2)

        let marks, confined =
            Indices.where model.Count (fun e -> levelsOf e > 0)
            |> Array.map (fun e ->
                if e < mesh.CellCount then
                    [| markCell assessed (fst sources[e]) (levelsOf e) e |], [||]
                else
                    markPatch assessed choice.Order (levelsOf e) e)
            |> Array.unzip

        { Order = choice.Order
          Marks = Array.concat marks |> (if mesh.Dim = 2 then id else Array.distinctBy _.Cell)
          Confined = Array.concat confined }
