namespace Sbfem.Core

open Sbfem.Core.Meshes
open Sbfem.Core.Model
open Sbfem.Core.Solving

/// A crack tip at one step of growth.
[<Sealed>]
type GrowingTip internal (at: Point, factors: float * float, degrees: float) =
    /// Where the tip lies at this step.
    member _.At: Point = at
    /// The stress intensity factor of opening.
    member _.K1: float = fst factors
    /// The stress intensity factor of sliding.
    member _.K2: float = snd factors

    /// By how many degrees it turns next, counter-clockwise.
    member _.Angle: float = degrees

    override _.ToString() : string = $"tip {at}: K1 {Show.number (fst factors)}, K2 {Show.number (snd factors)}"

/// The course of growing cracks.
[<Sealed>]
type CrackGrowth internal (steps: GrowingTip list list, solution: Solution, shapes: Shape list, stop: string option) =
    /// The tips at the start, and then after each step, always in the same order.
    member _.Steps: GrowingTip list list = steps

    /// The solution, and the shapes, after the last step.
    member _.Solution: Solution = solution

    /// The problem's shapes, with the cracks as they have grown.
    member _.Shapes: Shape list = shapes

    /// Why it ended before its last step, if it did.
    member _.Stop: string option = stop

    override _.ToString() : string = $"""{Show.plural (steps.Length - 1) "step"} of crack growth"""

/// Lets the cracks among some plane shapes grow in the direction of the greatest hoop stress, after Erdogan and Sih.
[<RequireQualifiedAccess>]
module Growth =
    /// A tip, with the shape whose first or last corner it is.
    [<NoEquality; NoComparison>]
    type private End = { Shape: int; IsLast: bool; At: Point; Field: TipField }

    let private turn (k1: float, k2: float) : float =
        if k2 = 0.0 then 0.0 else -2.0 * atan2 (2.0 * k2) (k1 + sqrt (k1 * k1 + 8.0 * k2 * k2))

    /// sqrt(2π r) σθθ in that direction; zero for a tip that is pressed shut.
    let private drive (k1: float, k2: float) : float =
        let half = 0.5 * turn (k1, k2)
        if k1 < -1e-3 * abs k2 then 0.0 else cos half * cos half * (k1 * cos half - 3.0 * k2 * sin half)

    let private endsOf (shapes: Shape[]) (solution: Solution) : End[] =
        let slack, materials = solution.Function.Model.Mesh.Slack, solution.Function.Model.Setup.Materials

        [| for i, shape in Array.indexed shapes do
               match shape.Kind with
               | ShapeKind.Path way when shape.Role = Role.Crack ->
                   for isLast, corner in [ false, way[0]; true, Array.last way ] do
                       for tip in
                           solution.CrackTips
                           |> List.filter (fun tip ->
                               match corner with
                               | Waypoint.Corner at -> (tip.At - at).Length <= slack
                               | _ -> false) do
                           let cells = Sites.verticesAt solution.Function.Model.Mesh tip.At |> Array.map snd

                           if tip.Field.IsNone then
                               Code.CannotGrow.Fail
                                   $"""The crack tip at {tip.At.Show 2} has no K, so it cannot grow: {defaultArg tip.Reason "it is not in an elastic body"}."""
                           elif
                               tip.TStress.IsNone
                               || cells |> Array.exists (fun cell -> not (materials.Medium cell).IsIsotropicSolid)
                           then
                               Code.CannotGrow.Fail
                                   $"The crack tip at {tip.At.Show 2} lies in an anisotropic material or on an interface, where the greatest hoop stress does not give its direction. Cracks grow only within an isotropic material."

                           { Shape = i; IsLast = isLast; At = tip.At; Field = tip.Field.Value }
               | _ -> () |]

    /// Where the way from a to b first crosses one of some segments, apart from its start.
    let private crossing (a: Point, b: Point) (segments: (Point * Point) seq) : Point option =
        let shareOf (p: Point, q: Point) =
            let area = (b - a).Cross(q - p).Z
            let t, s = (p - a).Cross(q - p).Z / area, (p - a).Cross(b - a).Z / area
            // A ligament of less than a fiftieth of the step counts as broken.
            if t > 1e-3 && t <= 1.02 && s >= -1e-9 && s <= 1.0 + 1e-9 then Some t else None

        segments |> Seq.choose shareOf |> Seq.sort |> Seq.tryHead |> Option.map (fun t -> a + t * (b - a))

    /// The shapes after one step, or why there is none.
    let private advance (length: float) (mesh: Mesh) (shapes: Shape[]) (ends: End[]) : Result<Shape[], string> =
        let greatest = ends |> Array.map (fun tip -> drive tip.Field.Factors) |> Array.max

        let wayOf (tip: End) =
            let angle, ahead = turn tip.Field.Factors, tip.Field.Ahead

            tip.At,
            tip.At
            + length * drive tip.Field.Factors / greatest * (cos angle * ahead + sin angle * Point.Axis(2).Cross ahead)

        let moving = ends |> Array.filter (fun tip -> drive tip.Field.Factors > 1e-3 * greatest)
        let outlines = mesh.BoundaryFacets() |> Array.collect (mesh.Facet >> Facet.polyline >> Array.pairwise)

        let met (tip: End) =
            crossing (wayOf tip) (Seq.append outlines (Seq.map wayOf moving)) |> Option.map (fun at -> tip.At, at)

        let extend (grown: Shape[]) (tip: End) =
            match grown[tip.Shape].Kind, [| Waypoint.Corner(snd (wayOf tip)) |] with
            | ShapeKind.Path way, corner ->
                Array.updateAt
                    tip.Shape
                    { grown[tip.Shape] with
                        Kind = ShapeKind.Path(if tip.IsLast then Array.append way corner else Array.append corner way) }
                    grown
            | _ -> grown

        match (if greatest > 0.0 then Array.tryPick met moving else None) with
        | _ when not (greatest > 0.0) -> Error "every tip is closed, with K1 at or below zero"
        | Some(tip, at) -> Error $"the tip at {tip.Show 2} would meet a boundary, a hole or a crack at {at.Show 2}"
        | None -> Ok(Array.fold extend shapes moving)

    /// `meshOf` meshes shapes, and throws if it cannot.
    let internal follow
        (settings: Settings)
        (steps: int, length: float)
        (shapes: Shape[])
        (meshOf: Shape[] -> Mesh)
        (problem: Problem)
        : CrackGrowth =
        if steps < 0 || steps > 10_000 || not (length > 0.0 && length < infinity) then
            Code.InvalidValue.Fail "Growth needs from 0 to 10,000 steps, and a positive length for each."

        if not problem.Physics.IsElastic || problem.Mesh.Dim = 3 then
            Code.UnsupportedCombination.Fail
                "Cracks grow only in 2D elasticity. Set the physics, or leave the growth out."

        let solve (step: int) (grown: Shape[]) =
            let own = { settings with Progress = fun stage -> settings.Progress($"crack step {step}: " + stage) }

            let mesh = settings.Collectively(fun () -> meshOf grown)
            let naming = { mesh.Naming with HasGrown = step > 0 }
            let solution = Adaptive.solve own { problem with Mesh = { mesh with Naming = naming } }
            solution, endsOf grown solution

        let rec loop (found: End[] list) (grown: Shape[]) (solution: Solution) =
            let next () =
                advance length solution.Problem.Mesh grown found.Head
                |> Result.bind (fun longer ->
                    match Outcome.attempt (fun () -> solve found.Length longer) with
                    | Ok(solved, ends) when ends.Length = found.Head.Length -> Ok(longer, solved, ends)
                    | Ok _ -> Error "a tip would leave the body"
                    | Error failure -> Error("the next step could not be solved. " + failure.Message.TrimEnd '.'))

            let finish (stop: string option) =
                let tipOf (tip: End) =
                    GrowingTip(tip.At, tip.Field.Factors, turn tip.Field.Factors * 180.0 / System.Math.PI)

                CrackGrowth(
                    List.rev found |> List.map (Array.map tipOf >> List.ofArray),
                    solution,
                    List.ofArray grown,
                    stop
                )

            match (if found.Length > steps then None else Some(next ())) with
            | None -> finish None
            | Some(Error reason) -> finish (Some reason)
            | Some(Ok(longer, solved, ends)) -> loop (ends :: found) longer solved

        match solve 0 shapes with
        | _, [||] ->
            Code.CannotGrow.Fail
                "No crack among the shapes has a tip inside the body, so nothing can grow. Add a crack as a shape."
        | solution, ends -> loop [ ends ] shapes solution

    /// Takes `steps` steps, each of which adds `length` at the tip with the greatest K, and at the others in proportion.
    /// The shapes are meshed anew each time, in place of the problem's mesh.
    let run
        (settings: Settings)
        (options: MeshOptions)
        (steps: int)
        (length: float)
        (shapes: Shape seq)
        (problem: Problem)
        : Result<CrackGrowth, SbfemError> =
        Outcome.attempt (fun () ->
            follow settings (steps, length) (Array.ofSeq shapes) (ShapeMesher.mesh settings.Work options) problem)
