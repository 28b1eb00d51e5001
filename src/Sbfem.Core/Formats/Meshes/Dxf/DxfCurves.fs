namespace Sbfem.Core.Formats

open System
open Sbfem.Core
open Sbfem.Core.Meshes

/// The arcs of DXF entities, as seen along z.
module internal DxfCurves =
    let private flat (p: Point) : Point = Point(p.X, p.Y)

    /// 1 if the entity's plane is seen from its front, and -1 if from behind, as after mirroring.
    let facing (entity: DxfRecord) : float =
        let normal = Point(entity.Number(210, 0.0), entity.Number(220, 0.0), entity.Number(230, 1.0))

        if (flat normal).Length > 1e-6 * abs normal.Z then
            Code.UnsupportedFile.At(entity.Place).Fail
                "It does not lie in the plane of x and y. Turn the drawing into that plane, or leave its layer out."

        if normal.Z < 0.0 then -1.0 else 1.0

    /// From the entity's own coordinates, whose x runs backward if it is seen from behind.
    let inWorld (entity: DxfRecord) (arcs: Arc[]) : Arc[] =
        if facing entity > 0.0 then
            arcs
        else
            arcs |> Array.map (Arc.mapped Point.Zero (fun p -> Point(-p.X, p.Y)))

    /// The angle from `first` counter-clockwise to `last`. Angles that differ by a rounded whole turn give a whole turn.
    let sweep (first: float) (last: float) : float =
        let angle = last - first - Math.Tau * floor ((last - first) / Math.Tau)
        if abs (last - first) > 1.0 && min angle (Math.Tau - angle) < 1e-5 then Math.Tau else angle

    let private circular (entity: DxfRecord) (first: float) (last: float) : Arc[] =
        let radius = abs (entity.Number(40, 0.0))

        inWorld
            entity
            [| Arc.elliptic (flat (entity.Point 10)) (Point(radius, 0.0)) (Point(0.0, radius)) first (sweep first last) |]

    /// Each vertex has the tangent of a quarter of the angle that the side after it turns through.
    let private polyline (isClosed: bool) (vertices: (Point * float)[]) : Arc[] =
        Array.pairwise (if isClosed then Array.append vertices (Array.truncate 1 vertices) else vertices)
        |> Array.filter (fun ((a, _), (b, _)) -> (b - a).Length > 0.0)
        |> Array.map (fun ((a, bulge), (b, _)) -> Arc.turning a b (4.0 * atan bulge))

    let private lightweight (entity: DxfRecord) : Arc[] =
        let points = entity.Points 10
        let bulges, count = Array.zeroCreate points.Length, ref 0

        for struct (code, text) in entity.Groups do
            if code = 10 then count.Value <- count.Value + 1
            if code = 42 && count.Value > 0 then bulges[count.Value - 1] <- entity.Parse text

        inWorld entity (polyline (entity.Has(70, 1)) (Array.zip points bulges))

    let private heavy (entity: DxfRecord) (vertices: DxfRecord[]) : Arc[] =
        // Flag 16 marks the frame of a spline, whose fitted vertices are listed too.
        let drawn = vertices |> Array.filter (fun vertex -> not (vertex.Has(70, 16)))

        let arcs =
            polyline
                (entity.Has(70, 1))
                (drawn |> Array.map (fun vertex -> flat (vertex.Point 10), vertex.Number(42, 0.0)))

        if entity.Has(70, 8) then arcs else inWorld entity arcs

    let private ofFitPoints (entity: DxfRecord) : Arc[] =
        let given, isClosed = entity.Points 11, entity.Has(70, 3)
        let all = if isClosed then Array.append given (Array.truncate 1 given) else given

        let points =
            Indices.where all.Length (fun i -> i = 0 || (all[i] - all[i - 1]).Length > 0.0) |> Array.map (Array.get all)

        let tangent (code: int) =
            Some(flat (entity.Point code)) |> Option.filter (fun p -> p.Length > 0.0) |> Option.map _.Unit

        if points.Length < 2 then [||] else Splines.through points isClosed (tangent 12) (tangent 13)

    let private spline (entity: DxfRecord) : Arc[] =
        let points, knots, degree = entity.Points 10, entity.Numbers 40, int (entity.Number(71, 3.0))

        let weights =
            match entity.Numbers 41 with
            // Some programs write -1 for no weight.
            | given when given |> Array.forall (fun weight -> weight = -1.0) -> Array.create points.Length 1.0
            | given -> given

        let isOnePeriod = entity.Has(70, 3) && knots.Length = points.Length + 1

        if points.Length = 0 then
            ofFitPoints entity
        elif
            degree < 1
            || degree > 25
            || not (isOnePeriod || (points.Length > degree && knots.Length = points.Length + degree + 1))
        then
            entity.Fail
                $"Its degree {degree}, its {points.Length} control points and its {knots.Length} knots do not fit each other. Save the drawing again."
        elif
            weights.Length <> points.Length
            || Array.min weights <= 0.0
            || Array.pairwise knots |> Array.exists (fun (a, b) -> b < a)
        then
            entity.Fail
                "Its weights must be positive, one for each control point, and its knots must rise. Save the drawing again."
        else
            (if isOnePeriod then Splines.periodic else Splines.ofControls) degree knots points weights

    /// Whether a curve rises along z as it runs, so that it is seen foreshortened. An upright line is not seen at all.
    let isSloping (entity: DxfRecord) (vertices: DxfRecord[]) (arcs: Arc[]) : bool =
        let heights =
            match entity.Kind with
            | "LINE" -> [| entity.Number(30, 0.0); entity.Number(31, 0.0) |]
            | "SPLINE" -> Array.append (entity.Numbers 30) (entity.Numbers 31)
            | "POLYLINE" when entity.Has(70, 8) -> vertices |> Array.map _.Number(30, 0.0)
            | _ -> [||]

        heights.Length > 1 && Array.max heights - Array.min heights > 1e-3 * (Contour.box arcs).Diameter

    /// The greatest width with which a polyline is drawn.
    let widthOf (entity: DxfRecord) (vertices: DxfRecord[]) : float =
        if entity.Kind.EndsWith("POLYLINE", StringComparison.Ordinal) then
            Array.append [| entity |] vertices
            |> Array.collect (fun own -> Array.collect own.Numbers [| 40; 41; 43 |])
            |> Array.fold max 0.0
        else
            0.0

    /// None for an entity that is no curve. `vertices` are the records that follow a POLYLINE.
    let ofEntity (entity: DxfRecord) (vertices: DxfRecord[]) : Arc[] option =
        match entity.Kind with
        | "LINE" -> Some [| Arc.line (flat (entity.Point 10)) (flat (entity.Point 11)) |]
        | "CIRCLE" -> Some(circular entity 0.0 Math.Tau)
        | "ARC" ->
            Some(
                circular entity (entity.Number(50, 0.0) * Math.PI / 180.0) (entity.Number(51, 360.0) * Math.PI / 180.0)
            )
        | "ELLIPSE" ->
            let major, first = flat (entity.Point 11), entity.Number(41, 0.0)
            let minor = facing entity * entity.Number(40, 1.0) * Arc.left major

            Some
                [| Arc.elliptic (flat (entity.Point 10)) major minor first (sweep first (entity.Number(42, Math.Tau))) |]
        | "LWPOLYLINE" -> Some(lightweight entity)
        | "POLYLINE" when not (entity.Has(70, 16 ||| 64)) -> Some(heavy entity vertices)
        | "SPLINE" -> Some(spline entity)
        | _ -> None
        |> Option.map (Array.filter (fun arc -> arc.Chord + (arc.At 0.4 - arc.Start).Length > 0.0))
