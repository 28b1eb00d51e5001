namespace Sbfem.Core.Meshes

open Sbfem.Core

/// Gives a line or a surface inside the body a side that counts as ahead.
module internal Sections =
    /// For each facet, 1 if its normal points ahead, and else -1. Each connected piece faces the axis along which it is
    /// widest open, which is x for a piece across x. A closed piece faces inward; with `isRevolved`, the axis may close it.
    let senses (mesh: Mesh) (isRevolved: bool) (facets: int[]) : float[] =
        // Members 2i and 2i + 1 stand for facet i as it is, and reversed.
        let ways = UnionFind(2 * facets.Length)

        let ridges (i: int) =
            match mesh.Loops.Copy facets[i] with
            | [| a; b |] -> [| (a, a), (i, true); (b, b), (i, false) |]
            | loop ->
                Array.init loop.Length (fun c ->
                    let a, b = loop[c], loop[(c + 1) % loop.Length] in (min a b, max a b), (i, a < b))

        for (vertex, _), users in Array.init facets.Length ridges |> Array.concat |> Array.groupBy fst do
            match Array.map snd users with
            | [| _ |] -> ()
            | [| i, first; j, second |] ->
                ways.Union(2 * i, 2 * j + (if first = second then 1 else 0))
                ways.Union(2 * i + 1, 2 * j + (if first = second then 0 else 1))
            | _ ->
                Code.InvalidValue.Fail
                    $"The inner facets branch at {mesh.Points[vertex].Show mesh.Dim}, so they have no two sides. Select one branch."

        let senses = Array.init facets.Length (fun i -> if ways.Find(2 * i) < ways.Find(2 * i + 1) then 1.0 else -1.0)

        for _, piece in
            Array.init facets.Length id |> Array.groupBy (fun i -> min (ways.Find(2 * i)) (ways.Find(2 * i + 1))) do
            let areaOf (i: int) =
                let corners = mesh.Loops.Copy facets[i] |> Array.map (Array.get mesh.Points)

                senses[i]
                * (if mesh.Dim = 2 then (corners[1] - corners[0]).Cross(Point.Axis 2) else Polygons.areaVector corners)

            let opening, origin = Array.sumBy areaOf piece, mesh.Facet(facets[piece[0]]).A
            let widest = [ 0..2 ] |> List.maxBy (fun axis -> abs opening[axis] * (1.0 - 1e-6 * float axis))

            let ends =
                piece
                |> Array.collect (fun i -> mesh.Loops.Copy facets[i])
                |> Array.countBy id
                |> Array.filter (snd >> (=) 1)

            let isOnAxis (vertex: int, _: int) = mesh.Points[vertex].X <= mesh.Slack

            let ahead =
                if isRevolved && Array.forall isOnAxis ends then
                    -(piece |> Array.sumBy (fun i -> mesh.Facet(facets[i]).Middle.At.X * (areaOf i).X))
                elif opening.Length > 1e-9 * (piece |> Array.sumBy (areaOf >> _.Length)) then
                    opening[widest]
                else
                    -(piece |> Array.sumBy (fun i -> (mesh.Facet(facets[i]).A - origin).Dot(areaOf i)))

            if ahead < 0.0 then piece |> Array.iter (fun i -> senses[i] <- -senses[i])

        senses

    /// Whether some facets are a section: inside the body, and with no condition. A mixture with others is refused.
    let areSection (mesh: Mesh) (hasCondition: int -> bool) (facets: int[]) : bool =
        let inner = facets |> Array.filter (fun f -> not (mesh.IsBoundary f || hasCondition f))
        let isSection = mesh.Whole.Any(inner.Length > 0)
        if isSection then mesh.RequireWhole "A total across inner facets"

        if isSection && inner.Length < facets.Length then
            Code.InvalidValue.Fail
                $"That selects free facets inside the body, as at {mesh.Facet(inner[0]).Middle.At.Show mesh.Dim}, and also facets on the boundary or with a condition, as at {mesh.Facet((Array.except inner facets)[0]).Middle.At.Show mesh.Dim}. Their totals have other signs. Narrow the selection by a condition, or name its inner facets as a group of their own."

        isSection

    /// The cells that are reached from one side of a section without crossing it; None if those include the other side.
    let sideOf (mesh: Mesh) (facets: int[]) (start: int[], others: int[]) : bool[] option =
        let walls, isReached, pending =
            System.Collections.Generic.HashSet facets,
            Array.zeroCreate mesh.CellCount,
            System.Collections.Generic.Stack start

        while pending.Count > 0 do
            let cell = pending.Pop()

            if not isReached[cell] then
                isReached[cell] <- true

                for f in mesh.FacetsOf.Copy cell do
                    if not (mesh.IsBoundary f || walls.Contains f) then pending.Push(mesh.Across(f, cell))

        if others |> Array.exists (Array.get isReached) then None else Some isReached
