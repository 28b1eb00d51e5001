namespace Sbfem.Core.Formats

open System
open Sbfem.Core
open Sbfem.Core.Meshes
open Sbfem.Core.Solving

/// Makes one layer of tiles, whose elements each have their own points. Points are joined where their places, their values
/// and their materials agree, so that cracks and interfaces stay sharp.
module internal TileJoining =
    /// The simplices of a solid tile, by its number of corners less four.
    let private tetrahedra: int[][] =
        let wedge (own: int[]) = [| 0; 1; 2; 3; 1; 2; 3; 4; 2; 3; 4; 5 |] |> Array.map (Array.get own)

        [| [| 0; 1; 2; 3 |]
           [| 0; 1; 2; 4; 0; 2; 3; 4 |]
           wedge [| 0..5 |]
           [||]
           Array.append (wedge [| 0; 1; 2; 4; 5; 6 |]) (wedge [| 0; 2; 3; 4; 6; 7 |]) |]

    /// The same for places that differ by round-off. The grid is shifted so that no round coordinate lies on its lines.
    let placeKey (mesh: Mesh) (at: Point) : int64 =
        let scaled = (at - mesh.Extent.Min) / (1.0137e-7 * mesh.Extent.Diameter)
        Hash.mix (Hash.mix (Hash.mix (int64 (scaled.X + 0.37)) + int64 (scaled.Y + 0.37)) + int64 (scaled.Z + 0.37))

    /// The value or the displacement at a point of a part.
    let valueAt (part: TilePart) (i: int) : Point =
        if part.Values.Count = 0 then Point.Zero
        elif part.Values.Count = part.Points.Count then Point(part.Values[i], 0.0)
        else Point(part.Values[3 * i], part.Values[3 * i + 1], part.Values[3 * i + 2])

    /// By how much the values of two elements may differ where the solution is continuous.
    let tolerance (parts: TilePart[]) : float =
        let mutable box = Box.Empty

        for part in parts do
            for i in 0 .. part.Points.Count - 1 do
                box <- box.With(valueAt part i)

        1e-5 * box.Diameter + 1e-12 * box.Max.Length

    /// The cell of each point of a part.
    let cellsOf (part: TilePart) : int[] =
        let cells = Array.zeroCreate part.Points.Count

        for t in 0 .. part.Ends.Count - 1 do
            for k in (if t = 0 then 0 else part.Ends[t - 1]) .. part.Ends[t] - 1 do
                cells[part.Corners[k]] <- part.Cells[t]

        cells

    /// The layer; and for each point of each part, the point of the layer that it has become, or -1.
    let join (mesh: Mesh) (shown: LayerOf) (areAlike: int -> int -> bool) (parts: TilePart[]) : Layer * int[][] =
        let builder, firsts, slack = LayerBuilder(mesh, shown), LongMap 4096, tolerance parts
        let points, values, owners = ResizeArray<Point>(), ResizeArray<Point>(), ResizeArray<int>()

        // The next point of the layer at the same place, or -1.
        let others = ResizeArray<int>()

        let find (at: Point) (value: Point) (cell: int) =
            let fits (own: int) =
                (values[own] - value).Length <= slack && (owners[own] = cell || areAlike owners[own] cell)

            let mutable found = firsts.GetOrAdd(placeKey mesh at, points.Count)

            while found < points.Count && not (fits found) do
                if others[found] < 0 then others[found] <- points.Count
                found <- others[found]

            if found = points.Count then
                points.Add at
                values.Add value
                owners.Add cell
                others.Add -1

            found

        let add (part: TilePart) =
            let cells, targets = cellsOf part, Array.create part.Points.Count -1

            let target (i: int) =
                if targets[i] < 0 then targets[i] <- find part.Points[i] (valueAt part i) cells[i]
                targets[i]

            match shown with
            | LayerOf.Facets isShown ->
                for f, loop in part.Skin do
                    for k in 2 .. (if isShown f then loop.Length - 1 else 0) do
                        builder.AddTriangle(cells[loop[0]], f, target loop[0], target loop[k - 1], target loop[k])
            | LayerOf.Cells ->
                for t in 0 .. part.Ends.Count - 1 do
                    let first, cell = (if t = 0 then 0 else part.Ends[t - 1]), part.Cells[t]
                    let inline corner (k: int) = target part.Corners[first + k]

                    if mesh.Dim = 2 then
                        for k in 2 .. part.Ends[t] - first - 1 do
                            builder.AddTriangle(cell, -1, corner 0, corner (k - 1), corner k)
                    else
                        let own = tetrahedra[part.Ends[t] - first - 4]

                        for k in 0..4 .. own.Length - 1 do
                            builder.AddTetrahedron(
                                cell,
                                corner own[k],
                                corner own[k + 1],
                                corner own[k + 2],
                                corner own[k + 3]
                            )

                if mesh.Dim = 2 then
                    for f, loop in part.Skin do
                        for k in 1 .. loop.Length - 1 do
                            builder.AddLine(f, target loop[k - 1], target loop[k])

            targets

        let targets = Array.map add parts
        builder.Build(points.ToArray()), targets
