namespace Sbfem.Core.Formats

open System.Collections.Generic
open Sbfem.Core
open Sbfem.Core.Numerics
open Sbfem.Core.Meshes

/// Functions that a deck gives by their values at its nodes, with the shape functions of its elements.
module internal NodalField =
    /// The functions of first order at a place of the unit square, cube, simplex or wedge.
    let private linear (piece: DeckPiece) (at: Point) : float[] =
        let s, t, u = at.X, at.Y, at.Z
        let triangle, square = [| 1.0 - s - t; s; t |], [| (1.0 - s) * (1.0 - t); s * (1.0 - t); s * t; (1.0 - s) * t |]
        let stacked (layer: float[]) = Array.append (Array.map ((*) (1.0 - u)) layer) (Array.map ((*) u) layer)

        match piece.Dimension, piece.Corners.Length with
        | 1, _ -> [| 1.0 - s; s |]
        | 2, 3 -> triangle
        | 2, _ -> square
        | _, 4 -> [| 1.0 - s - t - u; s; t; u |]
        | _, 5 -> Array.append (Array.map ((*) (1.0 - u)) square) [| u |]
        | _, 6 -> stacked triangle
        | _ -> stacked square

    /// A middle node adds its distance from the mean of its edge's ends, times 4 N_a N_b over the sum of the functions
    /// of the simplex that the edge belongs to.
    let private interpolate (piece: DeckPiece) (value: int -> Point) (at: Point) : Point =
        let shapes = linear piece at
        let isSimplex = piece.Corners.Length = piece.Dimension + 1

        let bulge (a: int, b: int, middle: int) =
            let whole =
                if isSimplex then 1.0
                elif shapes.Length = 6 && a / 3 = b / 3 then Array.sum shapes[a / 3 * 3 .. a / 3 * 3 + 2]
                else shapes[a] + shapes[b]

            if middle < 0 || abs whole < 1e-12 then
                Point.Zero
            else
                (4.0 * shapes[a] * shapes[b] / whole)
                * (value middle - 0.5 * (value piece.Corners[a] + value piece.Corners[b]))

        Array.sum (Array.map2 (*) shapes (Array.map value piece.Corners)) + Array.sumBy bulge piece.Edges

    /// The derivatives of a piece's map, filled up with directions at right angles to it.
    let private tangents (piece: DeckPiece) (pointOf: int -> Point) (at: Point) : Jacobian =
        let along (axis: int) =
            (interpolate piece pointOf (at + 1e-4 * Point.Axis axis)
             - interpolate piece pointOf (at - 1e-4 * Point.Axis axis))
            / 2e-4

        let x = along 0

        let y =
            if piece.Dimension > 1 then
                along 1
            else
                x.Cross(Point.Axis([ 0..2 ] |> List.minBy (fun a -> abs x[a]))).Unit

        { AlongX = x; AlongY = y; AlongZ = if piece.Dimension > 2 then along 2 else x.Cross(y).Unit }

    /// The place that comes nearest to a point, and how far that misses it, also by lying beyond the piece.
    let private locate (piece: DeckPiece) (pointOf: int -> Point) (point: Point) : Point * float =
        let rec improve (at: Point) (steps: int) =
            let step =
                Point.Of(
                    (tangents piece pointOf at).Solve(point - interpolate piece pointOf at).ToArray piece.Dimension
                )

            if steps = 0 || not (step.Length > 1e-9) then
                at
            else
                improve (at + min 1.0 (1.0 / step.Length) * step) (steps - 1)

        let at = improve (Point.Of(Array.create piece.Dimension 0.3)) 8

        let size =
            (pointOf piece.Corners[1] - pointOf piece.Corners[0]).Length
            + (pointOf (Array.last piece.Corners) - pointOf piece.Corners[0]).Length

        let miss = (interpolate piece pointOf at - point).Length + size * max 0.0 -(Array.min (linear piece at))
        at, (if miss < infinity then miss else infinity)

    /// `valueIn` gives the value of a piece at one of its nodes.
    let over (faces: DeckFaces) (pieces: DeckPiece[]) (valueIn: int -> int -> float) : Field =
        let places =
            Dictionary(
                dict [ for node in Seq.collect (fun (own: DeckPiece) -> own.Nodes) pieces -> node, faces.Point node ]
            )

        let pointOf (node: int) = places[node]

        let boxes =
            pieces
            |> Array.map (fun own -> let box = Box.Around(Array.map pointOf own.Nodes) in box.Grown(0.1 * box.Diameter))

        let tree, values =
            BoxTree boxes,
            pieces |> Array.mapi (fun i own -> dict [ for node in own.Nodes -> node, Point(valueIn i node, 0.0) ])

        Field.Function(fun point ->
            let near = ResizeArray<int>()
            tree.Near(point, 0.0, near.Add)
            let distance (i: int) = (boxes[i].Middle - point).Length

            let order =
                if near.Count = 0 then
                    [| Array.minBy distance [| 0 .. pieces.Length - 1 |] |]
                else
                    Array.sortBy distance (near.ToArray())

            let tried = order |> Seq.map (fun i -> i, locate pieces[i] pointOf point) |> Seq.cache

            let i, (at, _) =
                tried
                |> Seq.tryFind (fun (i, (_, miss)) -> miss < 1e-7 * boxes[i].Diameter)
                |> Option.defaultWith (fun () -> Seq.minBy (snd >> snd) tried)

            (interpolate pieces[i] (fun node -> values[i][node]) at).X)

    /// The shape functions at the points of a rule on an edge or a face, each with its area.
    let private ruleOn (faces: DeckFaces) (breadth: Point -> float) (piece: DeckPiece) : (float[] * float)[] =
        [| for at, weight in Facet.quadrature piece.Corners.Length (Gauss.legendre 4) ||> Array.zip ->
               linear piece at,
               weight * abs (tangents piece faces.Point at).Determinant * breadth (interpolate piece faces.Point at) |]

    let area (faces: DeckFaces) (breadth: Point -> float) (pieces: DeckPiece[]) : float =
        pieces |> Array.sumBy (ruleOn faces breadth >> Array.sumBy snd)

    /// The values at the nodes of some faces of the load that is of first order on each, and does the same work as some
    /// nodal forces on all such functions. `breadth` gives the thickness, or the way round the axis, at a point.
    let densities
        (faces: DeckFaces)
        (pieces: DeckPiece[])
        (breadth: Point -> float)
        (force: int -> float)
        : Dictionary<int, float> =
        let corners = pieces |> Array.collect _.Corners |> Array.distinct
        let number, right = dict (Array.zip corners [| 0 .. corners.Length - 1 |]), Array.map force corners

        let middles =
            pieces
            |> Array.collect (fun own ->
                [| for a, b, middle in own.Edges do
                       if middle >= 0 then middle, (own.Corners[a], own.Corners[b]) |])
            |> Array.distinctBy fst

        for middle, (a, b) in middles do
            right[number[a]] <- right[number[a]] + 0.5 * force middle
            right[number[b]] <- right[number[b]] + 0.5 * force middle

        let entries =
            [| for own in pieces do
                   let rule = ruleOn faces breadth own

                   for i, j in Array.allPairs [| 0 .. own.Corners.Length - 1 |] [| 0 .. own.Corners.Length - 1 |] ->
                       number[own.Corners[i]],
                       number[own.Corners[j]],
                       rule |> Array.sumBy (fun (shapes, area) -> area * shapes[i] * shapes[j]) |]

        let apply (x: float[]) (y: float[]) =
            System.Array.Clear y
            entries |> Array.iter (fun (i, j, part) -> y[i] <- y[i] + part * x[j])

        let areas = Array.zeroCreate corners.Length
        apply (Array.create corners.Length 1.0) areas
        let precondition (r: float[]) (z: float[]) = r |> Array.iteri (fun i own -> z[i] <- own / areas[i])
        let found = (ConjugateGradients.run Work.Serial apply precondition right 1e-12 500).X

        Dictionary(
            dict
                [ yield! Array.zip corners found
                  for middle, (a, b) in middles -> middle, 0.5 * (found[number[a]] + found[number[b]]) ]
        )
