namespace Sbfem.Core.Solving

open Sbfem.Core

/// The highest sample of the stress in one cell or on one facet.
[<NoEquality; NoComparison>]
type internal Summit =
    {
        At: Point
        Value: float
        /// The surface that it lies on, or -1; see `HotSpots`.
        Surface: int
        /// The size of its cell.
        Size: float
        /// Whether its cell holds the singular powers, and so is right even beside a crack tip.
        IsOpen: bool
    }

/// The von Mises stress or the size of the flux, wherever it is asked for. Both give NaN outside the body.
[<NoEquality; NoComparison>]
type internal StressField = { OnSkin: SkinPoint -> float; At: Point -> float }

/// Tells true peaks of the stress from its rise toward a singular place, and finds the structural stress of that place.
module internal Peaks =
    /// Whether a summit is a local maximum, and not just the place where the search had to stop on its way up to a singular
    /// edge. Beside an edge with a structural stress, all summits of other surfaces count.
    let isTrue (spots: HotSpots) (field: StressField) (summit: Summit) : bool =
        let nearest, isHigher = spots.NearestEdge summit.At, fun (value: float) -> value > 1.002 * summit.Value
        let way = nearest |> Option.fold (fun _ (_, at) -> at - summit.At) (Point(2.0 * summit.Size, 0.0))
        let length = min (0.25 * way.Length) (0.25 * summit.Size)
        let toward = summit.At + length * way.Unit

        // Across a wall from a load on no area, the stress has a peak of its own, however large the cells are.
        let isAcross (edge: SingularEdge) =
            edge.Cause = SingularCause.Point && summit.Surface >= 0 && not (edge.Touched.Contains summit.Surface)

        // The stress rises toward a crack's front from far away, and slowly at first. A peak of its own lies on another
        // surface, with a dip between.
        let isShoulder (edge: SingularEdge) =
            edge.Cause = SingularCause.Crack
            && way.Length < 3.0 * edge.Length
            && (summit.Surface < 0
                || Array.contains summit.Surface edge.Surfaces
                || [ 0.1; 0.25; 0.4; 0.55; 0.7 ]
                   |> List.forall (fun share -> field.At(summit.At + share * way) > 0.8 * summit.Value))

        match nearest |> Option.map (fun (e, _) -> spots.Edges[e]) with
        | Some _ when spots.IsShaded(summit.At, summit.Surface) -> false
        | Some edge when isShoulder edge -> false
        | Some edge when isAcross edge -> true
        | Some edge when not edge.HasStructuralStress && not summit.IsOpen && way.Length < summit.Size -> false
        | _ when summit.Surface < 0 ->
            toward
            :: [ for axis in 0 .. spots.Dimension - 1 do
                     for sense in [ -length; length ] -> summit.At + sense * Point.Axis axis ]
            |> List.forall (field.At >> isHigher >> not)
        | Some edge when not edge.HasStructuralStress || edge.Touched.Contains summit.Surface ->
            spots.Skin.Nearest(toward, 1.1 * length, fun f -> spots.SurfaceOf f = summit.Surface)
            |> Option.forall (field.OnSkin >> isHigher >> not)
        | _ -> true

    /// The highest stress at some points on an edge itself. In any mesh that is seldom far below its structural stress.
    let onEdge (spots: HotSpots) (field: StressField) (count: int) (e: int) : float =
        let edge = spots.Edges[e]
        let points = if edge.Length > 0.0 then count else 1

        [ for i in 0 .. (if edge.HasStructuralStress then points - 1 else -1) do
              for side in 0..1 do
                  let value =
                      field.OnSkin(fst (SingularEdges.at spots.Skin.Facets edge side ((float i + 0.5) / float points)))

                  if System.Double.IsNaN value then infinity else value ]
        |> List.fold max 0.0

    let structural (field: StressField) (spot: HotSpot) : float =
        match spot.Combine(field.OnSkin spot.Near, field.OnSkin spot.Far) with
        | value when System.Double.IsFinite value -> value
        | _ -> -infinity

    /// The highest structural stress along one side of an edge. Of very many hot spots it takes a sample, and then climbs.
    let highestAlong (field: StressField) (sample: int) (all: Lazy<HotSpot option>[]) : (float * HotSpot) option =
        let values =
            all |> Array.map (fun spot -> lazy (spot.Value |> Option.fold (fun _ -> structural field) -infinity))

        let rec climb (best: int) (stride: int) =
            let next =
                [ best; max 0 (best - stride); min (all.Length - 1) (best + stride) ]
                |> List.maxBy (fun i -> values[i].Value)

            if next <> best then climb next stride
            elif stride > 1 then climb best ((stride + 1) / 2)
            else best

        if all.Length = 0 then
            None
        else
            let stride = 1 + (all.Length - 1) / sample

            let best =
                climb
                    ((all.Length - 1) :: [ 0..stride .. all.Length - 1 ] |> List.maxBy (fun i -> values[i].Value))
                    stride

            all[best].Value
            |> Option.map (fun spot -> values[best].Value, spot)
            |> Option.filter (fst >> System.Double.IsFinite)
