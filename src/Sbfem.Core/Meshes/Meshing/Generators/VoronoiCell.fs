namespace Sbfem.Core.Meshes

open Sbfem.Core

/// A vertex of a convex cell, and the three planes that meet in it, in turning order.
[<Struct>]
type private Apex = { At: Point; P: int; Q: int; R: int }

/// A convex polyhedron about the origin that is cut down by one plane after another.
/// Planes 0 to 5 are the walls of the box; in 2D the cell is a slab and its polygon is the face on plane 5.
[<Sealed>]
type internal VoronoiCell() =
    [<Literal>]
    let MostPlanes = 256

    let mutable apexes = Array.zeroCreate<Apex>(2 * MostPlanes)
    let mutable kept = Array.zeroCreate<Apex>(2 * MostPlanes)
    let heights = Array.zeroCreate<float>(2 * MostPlanes)

    /// The vertex in which plane q follows plane p, at p × MostPlanes + q.
    let holder = Array.zeroCreate<int16>(MostPlanes * MostPlanes)

    let start = Array.zeroCreate<int> MostPlanes
    let mutable count = 0
    let mutable planes = 0
    let mutable reach = 0.0

    let index () : unit =
        reach <- 0.0

        for i in 0 .. count - 1 do
            let v = &apexes[i]
            holder[v.P * MostPlanes + v.Q] <- int16 i
            holder[v.Q * MostPlanes + v.R] <- int16 i
            holder[v.R * MostPlanes + v.P] <- int16 i
            reach <- System.Double.MaxNative(reach, v.At.Dot v.At)

    /// The squared distance beyond which no neighbour can cut the cell.
    member _.Horizon: float = 4.0 * reach

    member _.Reset(box: Box) : unit =
        for bits in 0..7 do
            let x, y, z = bits &&& 1, bits >>> 1 &&& 1, bits >>> 2

            let at =
                Point(
                    (if x = 0 then box.Min else box.Max).X,
                    (if y = 0 then box.Min else box.Max).Y,
                    (if z = 0 then box.Min else box.Max).Z
                )

            apexes[bits] <-
                if (x + y + z) % 2 = 1 then
                    { At = at; P = x; Q = 2 + y; R = 4 + z }
                else
                    { At = at; P = x; Q = 4 + z; R = 2 + y }

        count <- 8
        planes <- 6
        index ()

    /// Keeps the part that is nearer to the origin than to `neighbour`.
    member _.Cut(neighbour: Point) : unit =
        let offset = 0.5 * neighbour.Dot neighbour
        let mutable cuts = false

        for i in 0 .. count - 1 do
            heights[i] <- neighbour.Dot apexes[i].At - offset
            cuts <- cuts || heights[i] > 0.0

        if cuts then
            if planes = MostPlanes then
                Code.ComputationFailed.Fail "A Voronoi cell has too many neighbours. Try another seed."

            let mutable total = 0

            for i in 0 .. count - 1 do
                let v = apexes[i]

                if heights[i] <= 0.0 then
                    kept[total] <- v
                    total <- total + 1
                else
                    for side in 0..2 do
                        let p, q =
                            (if side = 0 then v.P
                             elif side = 1 then v.Q
                             else v.R),
                            (if side = 0 then v.Q
                             elif side = 1 then v.R
                             else v.P)

                        let other = int holder[q * MostPlanes + p]

                        if heights[other] <= 0.0 then
                            let inside = apexes[other].At

                            kept[total] <-
                                { At = inside + (heights[other] / (heights[other] - heights[i])) * (v.At - inside)
                                  P = p
                                  Q = q
                                  R = planes }

                            total <- total + 1

            let spare = apexes
            apexes <- kept
            kept <- spare
            count <- total
            planes <- planes + 1
            index ()

    member _.VertexCount: int = count
    member _.Vertex(i: int) : Point = apexes[i].At

    /// Calls `visit plane loop` for each face; the loop turns outward and is reused.
    member _.Faces(loop: ResizeArray<int>, visit: int -> unit) : unit =
        System.Array.Fill(start, -1, 0, planes)

        for i in 0 .. count - 1 do
            start[apexes[i].P] <- i
            start[apexes[i].Q] <- i
            start[apexes[i].R] <- i

        for plane in 0 .. planes - 1 do
            let mutable i = start[plane]
            loop.Clear()

            while i >= 0 && loop.Count < count && (loop.Count = 0 || i <> start[plane]) do
                loop.Add i
                let v = &apexes[i]

                i <-
                    int
                        holder[plane * MostPlanes
                               + (if v.P = plane then v.R
                                  elif v.Q = plane then v.P
                                  else v.Q)]

            if i >= 0 then visit plane
