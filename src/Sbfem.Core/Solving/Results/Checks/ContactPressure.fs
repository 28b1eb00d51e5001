namespace Sbfem.Core.Solving

open Sbfem.Core
open Sbfem.Core.Meshes
open Sbfem.Core.Model

/// A point at which the pressure is read: a piece, and the places on its two sides.
[<NoEquality; NoComparison>]
type internal PressurePoint = { Piece: ContactPiece; At: Point; Normal: Point; Places: Point list; Spring: float }

/// The force, the area and the highest pressure of one contact or support.
module internal ContactPressure =
    let private piecesOf (presser: Presser) (field: IResultField) : (ContactPiece * float[])[] =
        (fst field.Contact.Value).Pressures |> Array.filter (fun (piece, _) -> piece.Presser = presser)

    /// In a body of revolution the radial parts cancel, but are reported as those of supports are.
    let force (presser: Presser) (field: IResultField) : Point =
        piecesOf presser field
        |> Array.sumBy (fun (piece, pressures) ->
            field.Setup.Breadth * piece.Sign * fst (ContactState.Resultant(piece, pressures)))

    /// The area that touches, and how much of it the points leave open. At the edge, each point counts with the share of
    /// its own area in which the pressure, continued linearly, is positive.
    let area (presser: Presser) (field: IResultField) : float * float =
        let pieces = piecesOf presser field
        let least = 1e-9 * (pieces |> Array.fold (fun most (_, pressures) -> max most (Array.max pressures)) 1e-290)

        let ofPiece (piece: ContactPiece, pressures: float[]) =
            let n = piece.Row

            let change (q: int) (step: int) =
                let at = q / step % n
                let before, after = (if at > 0 then q - step else q), (if at < n - 1 then q + step else q)

                if pressures.Length <= step then
                    0.0
                else
                    abs (pressures[after] - pressures[before]) / float ((after - before) / step)

            let share (q: int) =
                System.Math.Clamp(0.5 + (pressures[q] - least) / (change q 1 + change q n + 1e-300), 0.0, 1.0)

            match pressures |> Array.map ((<) least) |> Array.distinct with
            | [| touches |] -> Point((if touches then Array.sum piece.Weights else 0.0), 0.0)
            | _ ->
                Point(
                    Array.sum (Array.mapi (fun q weight -> weight * share q) piece.Weights),
                    Array.sum piece.Weights
                    * (if piece.IsSpring then 0.03 / float n
                       elif field.Setup.Mesh.Dim = 2 then 0.3 / float n
                       else 0.35)
                )

        let sum = field.Setup.Breadth * Array.sumBy ofPiece pieces
        sum.X, sum.Y

    /// The pressure on each side of a point, as the stress has it. That is smoother than the pressures of the solve.
    let onSides (field: IResultField) (point: PressurePoint) : float list =
        let stateAt = snd field.Contact.Value

        [ for side, place in Seq.zip [ point.Piece.Slave; point.Piece.Master ] point.Places ->
              let state, normal = stateAt side place, point.Normal

              if point.Piece.IsSpring && point.Piece.Master < 0 then
                  point.Spring * (Point.Of state.Values).Dot normal
              else
                  -List.sumBy (fun c -> normal[c] * (snd state.State).Row(c).Dot normal) [ 0..2 ] ]

    /// Their mean, in which the finer side counts more.
    let at (field: IResultField) (point: PressurePoint) : float =
        let sides = (fst field.Contact.Value).Sides

        let weights =
            [ for side, _ in Seq.zip [ point.Piece.Slave; point.Piece.Master ] point.Places ->
                  sides[side].Shape.Width ** -2.0 ]

        List.sum (List.map2 (*) weights (onSides field point)) / List.sum weights

    /// The points at which the pressure may be highest: those of the most pressed pieces, but not beside a singular edge; and
    /// those at which the stress of such an edge is read.
    let candidates (presser: Presser) (spots: HotSpots) (field: IResultField) : PressurePoint[] =
        let sides, size = (fst field.Contact.Value).Sides, field.Setup.Mesh.Extent.Diameter
        let pressed = piecesOf presser field |> Array.filter (fun (_, pressures) -> Array.max pressures > 0.0)

        let pointOf (piece: ContactPiece) (q: int) =
            { Piece = piece
              At = piece.At[q]
              Normal = piece.Normals[q]
              Places = [ piece.OnSlave[q]; if piece.Master >= 0 then piece.OnMaster[q] ]
              Spring = piece.Stiffness[q] }

        // The point of a piece's sides that is nearest to a point.
        let near (at: Point) (piece: ContactPiece) =
            let places =
                [ for side in [ piece.Slave; piece.Master ] do
                      if side >= 0 then Mortar.placeIn sides[side].Shape at ]

            let closest =
                pointOf piece ([| 0 .. piece.At.Length - 1 |] |> Array.minBy (fun q -> (piece.At[q] - at).Length))

            let foot = sides[piece.Slave].Shape.Frame(places.Head.X, places.Head.Y)
            let isOn (side: int, place: Point) = Facet.overshoot sides[side].Shape.Corners place < 1e-6
            let isNear = (foot.At - at).Length < 0.05 * sides[piece.Slave].Shape.Width + 1e-3 * size

            let normal =
                closest.Normal
                + sides[piece.Slave].Sense
                  * (foot.Normal.Unit
                     - (let own = closest.Places.Head in sides[piece.Slave].Shape.Frame(own.X, own.Y).Normal.Unit))

            if isNear && Seq.zip [ piece.Slave; piece.Master ] places |> Seq.forall isOn then
                Some { closest with At = foot.At; Normal = normal.Unit; Places = places }
            else
                None

        let isClear (point: PressurePoint) =
            (point.Piece.IsSpring && point.Piece.Master < 0)
            || spots.Edges.Length = 0
            || spots.Skin.Nearest(point.At, 0.05 * size, fun f -> spots.Skin.Facets[f].MayTouch)
               |> Option.forall (fun found -> not (spots.IsShaded(point.At, spots.SurfaceOf found.Facet)))

        let pointsOf (piece: ContactPiece, pressures: float[]) =
            let shape = sides[piece.Slave].Shape

            [| for q in Indices.where pressures.Length (fun q -> pressures[q] > 0.0) -> pointOf piece q
               for corner in 0 .. (if shape.Corners > 2 && Array.min pressures > 0.0 then shape.Corners - 1 else -1) do
                   yield! Option.toArray (near (shape.Corner corner) piece) |]
            |> Array.filter isClear

        let meanOf (piece: ContactPiece, pressures: float[]) =
            Array.fold2 (fun sum weight pressure -> sum + weight * max 0.0 pressure) 0.0 piece.Weights pressures
            / (Array.sum piece.Weights + 1e-300)

        let tree =
            lazy
                (BoxTree(
                    pressed |> Array.map (fun (piece, _) -> (Facet.box sides[piece.Slave].Shape).Grown(1e-3 * size))
                ))

        let besideEdges =
            [| for e in Indices.where spots.Edges.Length (fun e -> spots.Edges[e].HasStructuralStress) do
                   for side in 0..1 do
                       let edge, _, _ = spots.Edges[e].Stretches[0][side]

                       for spot in
                           (if spots.Skin.Facets[edge.Facet].MayTouch then
                                spots.Along(e, side) |> Array.choose _.Value
                            else
                                [||]) do
                           let found = ResizeArray<int>()
                           tree.Value.Near(spot.Near.At, 0.0, found.Add)
                           yield! found |> Seq.tryPick (fun i -> near spot.Near.At (fst pressed[i])) |> Option.toArray |]

        pressed
        |> Seq.sortByDescending meanOf
        |> Seq.map pointsOf
        |> Seq.filter (Array.isEmpty >> not)
        |> Seq.truncate 16
        |> Array.concat
        |> Array.append besideEdges
