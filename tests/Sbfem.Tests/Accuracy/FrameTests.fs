/// The same problem with no settings, in another frame and unit, and so on another first mesh.
module Sbfem.Tests.FrameTests

open System
open Expecto
open Sbfem.Core
open Sbfem.Tests.DefaultRuns

/// The plane is turned by an angle, and lengths are multiplied by a unit.
type private Frame =
    { Angle: float
      Unit: float }

    member frame.Turned(x: float, y: float) =
        Point(cos frame.Angle * x - sin frame.Angle * y, sin frame.Angle * x + cos frame.Angle * y)

    member frame.Place(x: float, y: float) =
        let at = frame.Unit * frame.Turned(x, y)
        $"['{written at.X}', '{written at.Y}']"

    /// Formulas for the coordinates of the level frame.
    member frame.X = $"(({written (cos frame.Angle)} * x + {written (sin frame.Angle)} * y) / {written frame.Unit})"

    member frame.Y = $"(({written (cos frame.Angle)} * y - {written (sin frame.Angle)} * x) / {written frame.Unit})"

/// Half a plate with an edge crack up to x = a. It slides along the rest of that line and along its right side.
let private halfPlate (frame: Frame) (kind: int) (n: int list) =
    let x, y, crack = frame.X, frame.Y, 0.5 + 0.5 * share n[2]
    let corners = String.Join(", ", List.map frame.Place [ 0.0, 0.0; 2.0, 0.0; 2.0, 1.5; 0.0, 1.5 ])
    let weight = frame.Turned(0.3 / frame.Unit, -0.2 / frame.Unit)
    let angle = written (frame.Angle * 180.0 / Math.PI)

    let material =
        [ "young = 10; poisson = 0.3"
          $"orthotropic = {{ young = ['{written (2.0 + 30.0 * share n[3])}', 10], poisson = 0.2, shear = 4 }}; angle = '{angle}'"
          $"young = 10; poisson = 0.3; body_force = ['{written weight.X}', '{written weight.Y}']"
          $"young = 10; poisson = 0.3; expansion = 0.1; temperature = '{x} * {x} + {y}'"
          $"young = 10; poisson = 0.3; [[material]]; where = '{y} > 0.7 + 0.2 * {x}'; young = '10 * exp({written (share n[3])} * {x})'" ]

    solved
        $"physics = 'plane-stress'; [[shape]]; polygon = [{corners}]; [[material]]; {material[kind]}; [[boundary]]; where = '{y} < 1e-7 and {x} > {written crack}'; un = 0; [[boundary]]; where = '{x} > 2 - 1e-7'; un = 0; [[boundary]]; where = '{y} > 1.5 - 1e-7 and {x} < {written (0.8 + share n[4])}'; pressure = -1; [output]; probes = [{frame.Place(0.3, 0.6)}, {frame.Place(crack + 0.05, 0.03)}]"

[<Tests>]
let tests =
    testList
        "no settings, in another frame"
        [ forAll "a cracked plate on sliding supports has the same numbers" 12 (cases 5) (fun (kind, n) ->
              let frame = { Angle = 0.1 + 6.0 * share n[0]; Unit = 10.0 ** (6.0 * share n[1] - 3.0) }
              let level, turned = halfPlate { Angle = 0.0; Unit = 1.0 } kind n, halfPlate frame kind n
              let first, second = level.Estimate.Value, turned.Estimate.Value
              Expect.isTrue (first.Reached && second.Reached) $"{level.Warnings} {turned.Warnings}"

              let agree what (power: float) (own: float, doubt: float) (other: float, otherDoubt: float) =
                  let unit = frame.Unit ** power
                  // An uncertainty holds for each component, and a turned one has parts of two.
                  within (1.5 * (doubt + otherDoubt / unit)) (other / unit) own what

              let strength (solution: Solution) =
                  List.zip solution.Singularities solution.Estimate.Value.Singularities
                  |> List.pick (fun (point, doubt) ->
                      Option.map2 (fun (k, _) (own, _) -> k, own) point.StressIntensity doubt.StressIntensity)

              agree "K1" 0.5 (strength level) (strength turned)

              for i, (x, y) in List.indexed [ 0.0, 1.0; 1.0, 0.0 ] do
                  let along (way: Point) (solution: Solution) =
                      way.Dot(Point.Of(Array.ofList solution.Boundaries[i].Total))

                  agree
                      "a reaction"
                      1.0
                      (along (Point(x, y)) level, first.Boundaries[i])
                      (along (frame.Turned(x, y)) turned, second.Boundaries[i])

              for (here, _), (there, _) in List.zip level.Problem.Probes turned.Problem.Probes do
                  match get (level.At here), get (turned.At there) with
                  | Sample.Elastic(u, _, stress), Sample.Elastic(v, _, other) ->
                      let doubt, otherDoubt = get (first.At here), get (second.At there)
                      agree "a displacement" 1.0 (u.X, doubt.Value) (v.Dot(frame.Turned(1.0, 0.0)), otherDoubt.Value)
                      agree "a stress" 0.0 (stress.VonMises, doubt.VonMises) (other.VonMises, otherDoubt.VonMises)
                  | other -> failtest $"{other}") ]
