namespace Sbfem.Core.Formats

open System
open Sbfem.Core
open Sbfem.Core.Meshes

/// The boundaries of a DXF hatch. The same group codes mean different things in each kind of edge, so the entity is cut
/// into records of its paths and edges, which then read like entities.
module internal Hatches =
    /// The groups from each one with this code up to the next.
    let private cutAt (code: int) (record: DxfRecord) : DxfRecord[] =
        let groups = record.Groups

        Array.append
            (Indices.where groups.Count (fun i -> let struct (own, _) = groups[i] in own = code))
            [| groups.Count |]
        |> Array.pairwise
        |> Array.map (fun (first, next) -> { record with Groups = groups.GetRange(first, next - first) })

    let private upTo (code: int) (record: DxfRecord) : DxfRecord =
        { record with
            Groups = ResizeArray(record.Groups |> Seq.takeWhile (fun (struct (own, _)) -> own <> code)) }

    /// As an entity of a kind, with some codes changed. `first` are groups to put before its own.
    let private asEntity
        (kind: string)
        (codes: (int * int) list)
        (first: (int * string) list)
        (record: DxfRecord)
        : Arc[] =
        let changed = [ for struct (code, text) in record.Groups -> defaultArg (Map(codes).TryFind code) code, text ]
        let groups = ResizeArray [ for code, text in first @ changed -> struct (code, text) ]
        defaultArg (DxfCurves.ofEntity { record with Kind = kind; Groups = groups } [||]) [||]

    /// The angles of a clockwise edge are measured clockwise. Those of an ellipse are true angles, and not its parameter.
    let private conic (edge: DxfRecord) (major: Point) (ratio: float) : Arc[] =
        let first, last = edge.Number(50, 0.0), edge.Number(51, 360.0)
        let start, finish = if edge.Number(73, 1.0) = 0.0 then -last, -first else first, last
        let parameter (degrees: float) = atan2 (Double.SinPi(degrees / 180.0)) (ratio * Double.CosPi(degrees / 180.0))

        let sweep =
            if abs (last - first) > 359.999 then
                Math.Tau
            else
                DxfCurves.sweep (parameter start) (parameter finish)

        let centre = Point(edge.Number(10, 0.0), edge.Number(20, 0.0))
        [| Arc.elliptic centre major (ratio * Arc.left major) (parameter start) sweep |]

    let private ofEdge (edge: DxfRecord) : Arc[] =
        match int (edge.Number(72, 0.0)) with
        | 1 -> asEntity "LINE" [] [] edge
        | 2 -> conic edge (Point(edge.Number(40, 0.0), 0.0)) 1.0
        | 3 -> conic edge (Point(edge.Number(11, 0.0), edge.Number(21, 0.0))) (edge.Number(40, 1.0))
        | 4 -> asEntity "SPLINE" [ 94, 71; 42, 41; 74, 70 ] [] edge
        | other -> edge.Fail $"Its boundary has an edge of the unknown type {other}. Save the drawing again."

    /// The arcs of each path, in any order and direction. The boxes about texts are left out.
    let paths (hatch: DxfRecord) : Arc[][] =
        [| for path in cutAt 92 (upTo 75 hatch) do
               if not (path.Has(92, 8)) then
                   (if path.Has(92, 2) then
                        asEntity "LWPOLYLINE" [] [ 70, "1" ] path
                    else
                        Array.collect ofEdge (cutAt 72 path))
                   |> Array.filter (fun arc -> (arc.At 0.4 - arc.Start).Length > 0.0)
                   |> DxfCurves.inWorld hatch |]
        |> Array.filter (fun arcs -> arcs.Length > 0)
