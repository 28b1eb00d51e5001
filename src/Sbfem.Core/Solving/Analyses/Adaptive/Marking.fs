namespace Sbfem.Core.Solving

open System
open Sbfem.Core
open Sbfem.Core.Meshes
open Sbfem.Core.Model

/// What the next step is to do.
[<NoEquality; NoComparison>]
type internal Move =
    {
        Order: int
        Marks: CellMark[]
        /// The singular points whose open cells are to shrink to the cells that touch them.
        Confined: int[]
        /// The expected unknowns over the present ones.
        Growth: float
    }

/// Chooses between raising the order, cutting cells and cutting facets.
module internal Marking =
    /// Beyond this, round-off and the cost of each cell outweigh the gain.
    let highestOrder (model: DiscreteModel) : int =
        // The exterior is one dense element, which the estimate needs at one order more.
        let ofExterior (e: int) = int (sqrt (2500.0 / float (model.FacetsOf(e).Length * model.Components))) - 1

        if model.Mesh.Dim = 2 then
            10
        else
            model.ExteriorElement
            |> Option.fold (fun most e -> min most (ofExterior e)) (if model.Physics.IsElastic then 5 else 6)

    /// The order that usually reaches an accuracy soonest. A coarse mesh says too little to choose one by.
    let private usualOrder (model: DiscreteModel) (accuracy: float) : int =
        let digits = -log10 accuracy

        // A vibration bends the whole body, so it gains more from an order than from smaller cells.
        let inSolid = 0.55 * digits + (if model.Setup.HasMass && model.Physics.IsElastic then 3.4 else 2.2)
        min (highestOrder model) (int (if model.Mesh.Dim = 2 then digits + 2.6 else inSolid))

    /// In 2D, the facets that a cell may have before it is cut.
    let mostFacets (model: DiscreteModel) (order: int) : int = Math.Clamp(160 / (order * model.Components), 9, 14)

    /// The vertex of the mesh at an open cell's centre.
    let vertexOf (model: DiscreteModel) (e: int) : int =
        let mesh, patch = model.Mesh, model.Patch e

        patch.Cells |> Seq.collect mesh.CornersOf |> Seq.find (fun v -> mesh.Points[v].Equals patch.Centre)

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

    /// The square of the error that the roughness of a cell's traces accounts for, at most.
    let private explained (assessed: Assessed) (e: int) : float =
        let model, materials, cell = assessed.Model, assessed.Model.Setup.Materials, assessed.Model.CellOf(e, 0)

        let size =
            pown (2.0 * model.Mesh.Reach(model.FacetsOf e, model.Places[e])) (model.Mesh.Dim - 2)
            * model.Setup.Weight model.Places[e]

        30.0
        * materials.Modulus[cell]
        * materials.Medium(cell).BulkOverShear
        * size
        * (assessed.Roughness.OfElement e).Weight
        / assessed.Energy

    /// Whether a cell's error does not show in its traces, as between held facets or from a hidden load.
    let private isInside (assessed: Assessed) (cell: int) : bool =
        assessed.HasHiddenLoad cell || assessed.Squares[cell] > explained assessed cell

    /// The singular edges or points that a cell's error most likely comes from, and their exponent. A weak one counts
    /// only once the error is small and falls slowly.
    let private sourceOfError
        (assessed: Assessed)
        (jumps: Jump[])
        (ridges: Ridge[])
        (cell: int)
        : (Point * Point)[] * float =
        let mesh = assessed.Model.Mesh
        let isSlow = ridges.Length > 0 && (assessed.Decays[cell] > 0.4 || isInside assessed cell)
        let isSmall = assessed.Error < 3e-3 && not (assessed.HasHiddenLoad cell)

        let singular =
            ridges |> Array.filter (fun ridge -> ridge.Exponent < 0.9 || (isSlow && (ridge.Exponent < 0.99 || isSmall)))

        let inside =
            jumps
            |> Array.filter (fun jump ->
                jump.Vertex < 0
                && (mesh.Dim = 2 || jump.Entry < 0)
                && (Location.cellBox mesh cell).Grown(mesh.Slack).Contains jump.At)
        // At a jump it is the weighted error that falls.
        let exponent (ridge: Ridge) = if ridge.Exponent = 0.0 then 1.5 else ridge.Exponent

        if inside.Length > 0 then
            inside |> Array.map (fun jump -> jump.At, jump.At), 1.5
        else
            singular |> Array.map (fun ridge -> mesh.Points[fst ridge.Ends], mesh.Points[snd ridge.Ends]),
            singular |> Array.fold (fun least ridge -> min least (exponent ridge)) infinity

    /// In 2D, the most unknowns that refinement lets an open cell have.
    [<Literal>]
    let MostOpenUnknowns = 260

    /// The facets of an element that carry at least a share of its error, and the roughest in any case.
    let private roughFacets (assessed: Assessed) (share: float) (e: int) : int[] =
        let facets = assessed.Model.FacetsOf(e).ToArray()
        let weights = facets |> Array.map (fun f -> (assessed.Roughness.OfFacet f).Weight)
        let least = min (0.5 * Array.max weights) (share * Array.sum weights)
        let rough = Indices.where facets.Length (fun i -> weights[i] >= least) |> Array.map (Array.get facets)
        let length (f: int) = Measures.facet assessed.Model.Mesh f

        let isHeld (f: int) =
            assessed.Model.Setup.Conditions f |> Array.exists (fun own -> own.IsHeld || own.IsSliding || own.HasRigid)
        // A held facet's trace says nothing of the flux through it.
        Array.append
            rough
            (facets |> Array.filter (fun f -> isHeld f && length f > 0.9 * length (Array.minBy length rough)))
        |> Array.distinct

    /// Without a source that varies, a cell's interior is exact, and shorter facets are all that it needs.
    let private markCell
        (assessed: Assessed)
        (toward: (Point * Point)[])
        (levels: int)
        (share: float)
        (cell: int)
        : CellMark =
        let model, materials = assessed.Model, assessed.Model.Setup.Materials

        let isExactInside =
            (materials.SourceOf[cell] < 0 || materials.HasConstantSource cell)
            && (model.LocalSpace cell).IsScaledBoundary
            && not (materials.IsHeated cell)

        { Cell = cell
          Cut =
            if isInside assessed cell then Cut.Cell [||]
            elif model.Mesh.Dim = 3 then Cut.Cell(assessed.Roughness.Directions cell)
            elif isExactInside && toward.Length = 0 then Cut.Facets(roughFacets assessed share cell)
            else Cut.Cell [||]
          Levels = levels
          Toward = toward }

    /// An open cell or the exterior has its facets cut. An open cell is confined if it is too wide for its loads, has
    /// too many facets, or reaches to another ridge; if it already was, the cells at its centre are cut.
    let private markPatch
        (assessed: Assessed)
        (ridges: Ridge[])
        (order: int)
        (share: float)
        (e: int)
        : CellMark[] * int[] =
        let model, patch = assessed.Model, assessed.Model.Patch e
        let mesh, rough = model.Mesh, roughFacets assessed share e
        let behind = Array.zip patch.Behind patch.Facets |> Array.filter (fun (_, f) -> Array.contains f rough)

        let onFacets =
            [| for cell, own in Array.groupBy fst behind ->
                   { CellMark.once cell with
                       Cut = (if mesh.Dim = 2 then Cut.Facets(Array.map snd own) else Cut.Cell [||]) } |]

        let endsOnRidge (f: int) =
            ridges |> Array.exists (fun ridge -> Array.contains (fst ridge.Ends) (mesh.Loops.Copy f))

        if patch.IsExterior || mesh.Dim = 3 then
            onFacets, [||]
        else
            let vertex = vertexOf model e

            let ring = patch.Cells |> Array.filter (mesh.CornersOf >> Array.contains vertex)

            let isRing, unknowns =
                ring.Length = patch.Cells.Length, (patch.Facets.Length + rough.Length) * order * model.Components

            let isFit =
                not (
                    assessed.HasHiddenLoad e
                    || Array.exists endsOnRidge rough
                    || (model.Varies e && assessed.Squares[e] > explained assessed e)
                )
                && RayData.isResolved model.Setup patch

            if isFit && unknowns <= (if isRing && not (model.Varies e) then 2 else 1) * MostOpenUnknowns then
                onFacets, [||]
            elif isRing then
                Array.map CellMark.once ring, [| vertex |]
            else
                [||], [| vertex |]

    /// A source that one cell gets wrong spoils the others, whose own traces are smooth. Those count as little as that shows.
    let private withoutPollution (assessed: Assessed) (ridgesAt: int -> Ridge[]) (squares: float[]) : float[] =
        let model, largest = assessed.Model, Array.max squares

        let mayBeSpoilt (e: int) =
            e < model.Mesh.CellCount
            && squares[e] > 0.0
            && squares[e] < 0.1 * largest
            && not (assessed.HasHiddenLoad e)
            && (ridgesAt e).Length = 0

        if Array.forall id model.Setup.Materials.IsConstant then
            squares
        else
            squares |> Array.mapi (fun e square -> if mayBeSpoilt e then min square (explained assessed e) else square)

    /// `weighted` are the squares of the elements' errors as they count, and `room` is by how much the unknowns may grow.
    let next
        (work: Work)
        (assessed: Assessed)
        (jumps: Jump[], ridges: Ridge[])
        (weighted: float[])
        (accuracy: float)
        (room: float)
        : Move =
        let model, ridgesAt = assessed.Model, Ridges.byCell assessed.Model.Mesh ridges
        let mesh, order, squares = model.Mesh, model.Space.Order, withoutPollution assessed ridgesAt weighted
        let goal = ((if mesh.Dim = 2 then 0.45 else 0.7) * accuracy) ** 2.0 * Array.sum squares / Array.sum weighted
        let matters (e: int) = e < mesh.CellCount && squares[e] > 0.02 * goal / float model.Count

        let sources =
            Bulk.init work model.Count (fun e ->
                if matters e then sourceOfError assessed jumps (ridgesAt e) e else [||], infinity)

        let symptoms =
            Array.init model.Count (fun e ->
                { Square = squares[e]
                  Decay = (if assessed.HasHiddenLoad e then 0.9 else assessed.Decays[e])
                  Exponent = snd sources[e] })

        let isUnresolved (e: int) =
            symptoms[e].Decay > Forecast.Unresolved && not (Double.IsFinite symptoms[e].Exponent)

        let unresolved = Indices.where model.Count isUnresolved |> Array.map (Array.get squares)

        let usual, isCoarse =
            usualOrder model accuracy, model.Size <= (if mesh.Dim = 2 then 1000 else 500) * model.Components

        // While cells are far from resolving the solution, a forecast is worth little, and only the worst are cut.
        let isFar = Array.sum unresolved > 0.5 * Array.sum squares && Array.sum squares > 900.0 * goal
        let wanted = if isFar then usual else max usual order + 2

        let highest =
            max
                order
                (min (highestOrder model) (if mesh.Dim = 3 && not isCoarse then min wanted (order + 1) else wanted))

        let choice =
            Forecast.best
                mesh.Dim
                order
                (if isCoarse && order < usual then [ usual ] else [ order..highest ])
                goal
                room
                symptoms

        let least = if isFar then 3e-4 * Array.max unresolved else 0.0

        // A solid's exterior is so dear that it is cut only once its error stands out.
        let mustWait (e: int) = mesh.Dim = 3 && model.ExteriorElement = Some e && squares[e] < 0.3 * Array.sum squares

        let levelsOf (e: int) =
            if squares[e] < least || mustWait e then 0
            elif Double.IsFinite symptoms[e].Exponent then min choice.Levels[e] (if mesh.Dim = 2 then 10 else 6)
            elif choice.Order > order + 1 && isCoarse && not isFar then 0
            else min choice.Levels[e] (if isFar || isUnresolved e || mesh.Dim = 3 then 1 else 2)

        let mark (e: int) =
            let share = 0.3 * choice.Threshold / (squares[e] * pown symptoms[e].Decay (2 * (choice.Order - order)))

            if e < mesh.CellCount then
                [| markCell assessed (fst sources[e]) (levelsOf e) share e |], [||]
            else
                markPatch assessed ridges choice.Order share e

        let marks, confined = Indices.where model.Count (fun e -> levelsOf e > 0) |> Array.map mark |> Array.unzip

        { Order = choice.Order
          Marks = Array.concat marks |> (if mesh.Dim = 2 then id else Array.distinctBy _.Cell)
          Confined = Array.concat confined
          Growth = choice.Growth * pown (float choice.Order / float order) (mesh.Dim - 1) }
