namespace Sbfem.Core.Meshes

open System
open Sbfem.Core

/// The heights at which prisms are cut into layers of cells.
module internal Layers =
    /// For each level of the shapes, how thick the layers beside it may be: where walls end inside the body or on it,
    /// about as thick as their facets are long.
    let private nearLevels (plan: Plan) (tiling: Tiling) : float[] =
        let stacking = plan.Stacking

        let endsAt (level: int) (edge: PlanEdge) =
            let isFilled (layer: int) =
                max (stacking.Column edge.Left).Owners[layer] (stacking.Column edge.Right).Owners[layer] >= 0

            isFilled (level - 1) && isFilled level && edge.Walls[level - 1].IsSome <> edge.Walls[level].IsSome

        Array.init stacking.Levels.Length (fun level ->
            let lengths =
                [| if level > 0 && level < stacking.Levels.Length - 1 then
                       for border in tiling.Borders.Values do
                           if endsAt level plan.Edges[border.Segments.Head.Edge] then border.Segments.Head.Arc.Chord |]

            if lengths.Length = 0 then infinity else 1.5 * (Array.sort lengths)[lengths.Length / 2])

    /// The points of the plan at which the user's size is looked up: an even sample, and those where it is least.
    let private samples (sizing: Sizing) (tiling: Tiling) : Point[] =
        let used =
            Bulk.occurring Work.Serial tiling.Points.Length tiling.Loops.Items |> Array.map (Array.get tiling.Points)

        if sizing.Constant.IsSome then
            used[..0]
        else
            Array.append
                (Array.truncate 30 (Array.sortBy sizing.At used))
                [| for i in 0 .. 1 + used.Length / 100 .. used.Length - 1 -> used[i] |]

    /// All heights, ascending, and for each layer between them the layer of the shapes that it lies in.
    /// `wanted` are further heights to include.
    let heights (plan: Plan) (tiling: Tiling) (sizing: Sizing) (wanted: float[]) : float[] * int[] =
        let levels, limits, places = plan.Stacking.Levels, nearLevels plan tiling, samples sizing tiling
        let columns = Array.distinct tiling.Regions |> Array.map plan.Stacking.Column

        let filled =
            Indices.where (levels.Length - 1) (fun layer ->
                columns |> Array.exists (fun column -> column.Owners[layer] >= 0))

        let slack = 1e-6 * (levels[Array.last filled + 1] - levels[filled[0]])
        let layerAt (z: float) = Array.FindLastIndex(levels, fun level -> level <= z)

        let thickness (z: float) =
            let asked = places |> Array.fold (fun least p -> min least (sizing.InSpace(Point(p.X, p.Y, z)))) infinity
            Array.fold2 (fun least level limit -> min least (limit + abs (z - level))) asked levels limits

        let within (bottom: float, top: float) =
            // The integral of 1 / thickness, at the ends of short steps.
            let steps = ResizeArray [ bottom, 0.0 ]

            while fst steps[steps.Count - 1] < top do
                let z, sum = steps[steps.Count - 1]
                let next = min top (z + 0.25 * min (top - bottom) (thickness z))
                steps.Add((next, sum + (next - z) / thickness (0.5 * (z + next))))
                Limits.requireCells "The mesh" (sum * float tiling.Regions.Length) 0.0

            let zs, sums = Array.unzip (steps.ToArray())
            let count = max 1 (int (ceil (Array.last sums - 1e-6)))

            Array.init count (fun i ->
                let share = Array.last sums * float i / float count
                let j = Array.BinarySearch(sums, share) |> fun found -> if found >= 0 then found else ~~~found - 1
                zs[j] + (zs[j + 1] - zs[j]) * (share - sums[j]) / (sums[j + 1] - sums[j]))

        let fixedHeights =
            wanted
            |> Array.filter (fun z -> z > levels[0] && z < Array.last levels)
            |> Array.fold
                (fun (all: float[]) z ->
                    if all |> Array.exists (fun other -> abs (other - z) <= slack) then
                        all
                    else
                        Array.append all [| z |])
                levels
            |> Array.sort

        // A hole may reach far beyond the body.
        let bottoms =
            Array.pairwise fixedHeights
            |> Array.collect (fun (bottom, top) ->
                if Array.contains (layerAt bottom) filled then within (bottom, top) else [| bottom |])

        Array.append bottoms [| Array.last levels |], Array.map layerAt bottoms
