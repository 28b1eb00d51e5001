namespace Sbfem.Core.Formats

open System
open Sbfem.Core
open Sbfem.Core.Meshes
open Sbfem.Core.Model
open Sbfem.Core.Solving

/// Where the points of a layer stem from, so that another solution on the same cells can use it again.
[<NoEquality; NoComparison; RequireQualifiedAccess>]
type internal LayerOrigin =
    /// `key` stands for the places of all points of the tiles; see `TileJoining.join` for `targets`.
    | Tiles of resolution: int * key: int64 * targets: int[][]
    /// Each point, moved a little into one of its cells.
    | Vertices of inside: Point[]

/// A solution at the points of a layer.
[<NoEquality; NoComparison>]
type internal SampledLayer =
    {
        Layer: Layer
        Origin: LayerOrigin
        /// An array for the value, or for each of the three components of the displacement.
        Values: float[][]
        /// Likewise for the flux, or for the stress in the order xx, yy, zz, xy, yz, xz. NaN where it has no limit.
        Fluxes: float[][]
        /// For each simplex, about how far its fluxes or stresses are off, judged by how they jump between elements.
        Doubts: float[]
    }

[<CompilationRepresentation(CompilationRepresentationFlags.ModuleSuffix)>]
module internal SampledLayer =
    let private isWanted (mesh: Mesh) (shown: LayerOf) : int -> bool =
        match shown with
        | LayerOf.Cells -> fun _ -> true
        | LayerOf.Facets isShown ->
            let wanted = Array.zeroCreate mesh.CellCount
            Indices.where mesh.FacetCount isShown |> Array.iter (fun f -> wanted[mesh.CellAt f] <- true)
            Array.get wanted

    /// The finest tiles that give at most so many points; None if even the coarsest give far more.
    let private resolution (found: IApproximation) (shown: LayerOf) (most: int) : int option =
        let mesh, wanted = found.Setup.Mesh, isWanted found.Setup.Mesh shown
        let piecesOf (f: int) = float (mesh.Loops.Length f - mesh.Dim + 1)
        let mutable cells = 0.0
        let mutable sectors = 0.0

        for cell in Indices.where mesh.CellCount wanted do
            cells <- cells + 1.0

            for f in mesh.FacetsOf.Span cell do
                sectors <- sectors + piecesOf f * (if found.IsMerged cell then 4.0 else 1.0)

        // A plane has two triangles for each point, and a solid about five tetrahedra.
        let inCells (r: float) =
            if mesh.Dim = 2 then sectors * r * (2.0 * r - 1.0) / 2.0
            elif found.HasSectors then sectors * r * r * (3.0 * r - 2.0) / 5.0
            else cells * r * r * r / 5.0

        // A surface needs the tiles of the cells under it too.
        let points =
            match shown with
            | LayerOf.Cells -> inCells
            | LayerOf.Facets isShown ->
                let triangles = Indices.where mesh.FacetCount isShown |> Array.sumBy piecesOf
                fun r -> max (triangles * r * r / 2.0) (inCells r / 4.0)

        [ (if mesh.Dim = 2 then 12
           elif shown.IsFacets then 8
           else 5) .. -1 .. 1 ]
        |> List.tryFind (fun r -> points (float r) <= (if r = 1 then 1.3 * float (max most 20_000) else float most))

    let private keyOf (mesh: Mesh) (parts: TilePart[]) : int64 =
        let mutable key = int64 parts.Length

        for part in parts do
            for at in part.Points do
                key <- 31L * key + TileJoining.placeKey mesh at

        key

    /// Whether the points that were joined have equal values in these tiles too. A crack may open only later.
    let private staysJoined (count: int) (targets: int[][]) (parts: TilePart[]) : bool =
        let slack, firsts = TileJoining.tolerance parts, Array.create count (Point(nan, nan, nan))

        let agrees (part: TilePart) (i: int) (target: int) =
            if not firsts[target].IsFinite then firsts[target] <- TileJoining.valueAt part i
            (firsts[target] - TileJoining.valueAt part i).Length <= 2.0 * slack

        Array.forall2
            (fun part (own: int[]) ->
                (Indices.where own.Length (fun i -> own[i] >= 0 && not (agrees part i own[i]))).Length = 0)
            parts
            targets

    /// The flux or the stress at those points of a part that the layer has, with 3 or 6 numbers for each point.
    let private fluxesOf (setup: Setup) (part: TilePart, cells: int[], targets: int[]) : float32[] =
        let width = if setup.Physics.IsElastic then 6 else 3
        let found = Array.zeroCreate (width * targets.Length)

        for i in Indices.where targets.Length (fun i -> targets[i] >= 0) do
            if setup.Physics.IsElastic then
                part.Derivatives.CopyTo(12 * i, found, 6 * i, 6)
            else
                let inline slope (axis: int) = float part.Derivatives[3 * i + axis]

                let medium, modulus =
                    if setup.IsPlain then
                        setup.Materials.Medium cells[i], setup.Materials.Modulus[cells[i]]
                    else
                        let media, moduli =
                            LocalMaterial.lawsFor setup cells[i] [| part.Points[i] |] (fun () -> [| part.Values[i] |])

                        media[0], moduli[0]

                let flux = medium.Flux(modulus, 0, [| Point(slope 0, slope 1, slope 2) |])

                for axis in 0..2 do
                    found[3 * i + axis] <- float32 -flux[axis]

        found

    let private blank (physics: Physics) (count: int) (value: float) : float[][] * float[][] =
        let rows (size: int) = Array.init size (fun _ -> Array.create count value)
        if physics.IsElastic then rows 3, rows 6 else rows 1, rows 3

    /// The means over the elements that meet at each point, and how far each cell's own fluxes lie from those.
    let private means
        (found: IApproximation)
        (layer: Layer)
        (origin: LayerOrigin)
        (targets: int[][])
        (parts: TilePart[])
        : SampledLayer =
        let setup, count = found.Setup, layer.Points.Length
        let (values, fluxes), visits = blank setup.Physics count 0.0, Array.zeroCreate<float> count
        let all = Array.zip3 parts (Array.map TileJoining.cellsOf parts) targets
        let given, width = Array.map (fluxesOf setup) all, fluxes.Length

        for (part, _, own), parts in Array.zip all given do
            for i in 0 .. own.Length - 1 do
                if own[i] >= 0 then
                    for c in 0 .. values.Length - 1 do
                        values[c][own[i]] <- part.Values[values.Length * i + c]

                    if Single.IsFinite parts[width * i] then
                        visits[own[i]] <- visits[own[i]] + 1.0

                        for c in 0 .. width - 1 do
                            fluxes[c][own[i]] <- fluxes[c][own[i]] + float parts[width * i + c]

        for row in fluxes do
            for i in 0 .. count - 1 do
                row[i] <- row[i] / visits[i]

        let squares, counts = Array.zeroCreate<float> setup.Mesh.CellCount, Array.zeroCreate<float> setup.Mesh.CellCount

        for (_, cells, own), parts in Array.zip all given do
            for i in 0 .. own.Length - 1 do
                if own[i] >= 0 && visits[own[i]] > 1.0 && Single.IsFinite parts[width * i] then
                    counts[cells[i]] <- counts[cells[i]] + 1.0

                    for c in 0 .. width - 1 do
                        let jump = float parts[width * i + c] - fluxes[c][own[i]]
                        squares[cells[i]] <- squares[cells[i]] + jump * jump

        // The jumps at the centre of an open cell are true ones.
        let doubts =
            Array.init squares.Length (fun cell ->
                if counts[cell] = 0.0 || found.IsMerged cell then 0.0 else 2.0 * sqrt (squares[cell] / counts[cell]))

        { Layer = layer
          Origin = origin
          Values = values
          Fluxes = fluxes
          Doubts = layer.Cells |> Array.map (fun cell -> doubts[cell]) }

    let private onTiles
        (solution: Solution)
        (shown: LayerOf)
        (resolution: int)
        (before: SampledLayer option)
        : SampledLayer =
        let found = solution.Approximation
        let setup, mesh = found.Setup, found.Setup.Mesh
        let tiles (withSkin: bool) = found.Tiles(solution.Work, resolution, withSkin, isWanted mesh shown)

        let sampled (layer: Layer) (key: int64, targets: int[][]) (parts: TilePart[]) =
            means found layer (LayerOrigin.Tiles(resolution, key, targets)) targets parts

        let anew () =
            let parts = tiles (shown.IsFacets || mesh.Dim = 2)
            let layer, targets = TileJoining.join mesh shown (fun a b -> setup.Materials.Alike(a, b)) parts
            sampled layer (keyOf mesh parts, targets) parts

        match before with
        | Some { Layer = layer; Origin = LayerOrigin.Tiles(_, key, targets) } ->
            let parts = tiles false

            if keyOf mesh parts = key && staysJoined layer.Points.Length targets parts then
                sampled layer (key, targets) parts
            else
                anew ()
        | _ -> anew ()

    let private atVertices (solution: Solution) (layer: Layer) (inside: Point[]) : SampledLayer =
        let found = solution.Approximation
        let values, fluxes = blank found.Setup.Physics inside.Length nan

        let store (i: int) (state: PointValue) =
            let parts =
                match state.Sample with
                | Sample.Diffusion(_, _, flux) -> flux.ToArray 3
                | Sample.Elastic(_, _, t) -> [| t.Xx; t.Yy; t.Zz; t.Xy; t.Yz; t.Xz |]

            values |> Array.iteri (fun c row -> row[i] <- if c < state.Values.Length then state.Values[c] else 0.0)
            fluxes |> Array.iteri (fun c row -> row[i] <- parts[c])

        found.Visit(solution.Work, true, inside, store)

        for i in Indices.where inside.Length (fun i -> Double.IsNaN(values[0][i])) do
            found.Beside(inside[i], 0.05) |> Option.iter (store i)

        { Layer = layer
          Origin = LayerOrigin.Vertices inside
          Values = values
          Fluxes = fluxes
          Doubts = Array.zeroCreate layer.Cells.Length }

    /// The solution on a layer of about `most` points at most. That is the layer of the solution `before`, if it fits.
    let create (solution: Solution) (shown: LayerOf) (most: int) (before: SampledLayer option) : SampledLayer =
        let mesh = solution.Approximation.Setup.Mesh

        match before |> Option.filter (fun own -> own.Layer.Mesh.HasCellsOf mesh) with
        | Some { Layer = layer; Origin = LayerOrigin.Vertices inside } -> atVertices solution layer inside
        | Some { Origin = LayerOrigin.Tiles(own, _, _) } as alike -> onTiles solution shown own alike
        | None ->
            match resolution solution.Approximation shown most with
            | Some own -> onTiles solution shown own None
            | None ->
                let layer, cells = Clustering.coarse mesh shown (max most 20_000)

                Array.map2 (fun (at: Point) cell -> at + 1e-5 * (mesh.Centres[cell] - at)) layer.Points cells
                |> atVertices solution layer

    /// Whether a facet lies on the boundary, on a crack, or between two materials.
    let isBorder (setup: Setup) (f: int) : bool =
        let mesh, materialOf = setup.Mesh, setup.Materials.GivenBy

        if mesh.IsBoundary f then
            not (setup.IsPeriodic f)
        else
            materialOf[mesh.Sides[2 * f]] <> materialOf[mesh.Sides[2 * f + 1]]

    /// On a solid, the outline has the borders of faces and of conditions too.
    let lines (solution: Solution) (layer: Layer) : LayerLines =
        let setup = solution.Approximation.Setup
        let tags = setup.Mesh.Tags
        let areApart (f: int) (g: int) = tags[f] <> tags[g] || setup.ConditionSetOf f <> setup.ConditionSetOf g

        if setup.Mesh.Dim = 2 then
            LayerLines.inPlane (isBorder setup) layer
        else
            LayerLines.onSurface areApart layer
