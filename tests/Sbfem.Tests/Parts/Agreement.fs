/// What a solve reports, in a form in which a mesh in parts can be compared with the whole.
module Sbfem.Tests.Agreement

open Sbfem.Core

/// Numbers of one kind, and the share of the greatest by which they may differ.
type Figures = { Name: string; Values: float list; Tolerance: float }

let private figures name tolerance values = { Name = name; Values = values; Tolerance = tolerance }

let private valuesIn (sample: Sample) =
    match sample with
    | Sample.Diffusion(value, gradient, _) -> [ value ], [ gradient.X; gradient.Y; gradient.Z ]
    | Sample.Elastic(u, _, s) -> [ u.X; u.Y; u.Z ], [ s.Xx; s.Yy; s.Zz; s.Xy; s.Yz; s.Xz ]

let ofSolution (tolerance: float) (probes: Point list) (solution: Solution) =
    let values, derivatives = probes |> List.map (solution.At >> get >> valuesIn) |> List.unzip
    let points = solution.Singularities |> List.sortBy (fun point -> point.At.Dot(Point(1.0, 0.6180339, 0.2357)))
    let flow = sqrt solution.Energy
    let isElastic = solution.Problem.Physics.IsElastic

    let extremes =
        [ for own in solution.Extremes :: solution.BoundaryExtremes do
              for one in Option.toList own.Max @ (if isElastic then [] else Option.toList own.Min) -> one.Value ]

    [ figures
          "counts"
          0.0
          [ float solution.Dofs; float solution.Problem.Mesh.WholeCellCount; solution.CrackTips.Length ]
      figures
          "measures"
          1e-11
          ([ solution.Measure; solution.BoundaryMeasure ] @ (solution.Boundaries |> List.map _.Measure))
      figures "energy" tolerance [ solution.Energy ]
      figures "totals" tolerance (flow :: (solution.Boundaries |> List.collect _.Total) @ List.concat solution.Points)
      figures "values" tolerance (List.concat values)
      figures "values at once" tolerance (List.ofArray (get (solution.ValuesAt probes)))
      figures "derivatives" (10.0 * tolerance) (List.concat derivatives)
      figures "merged cells" 0.0 [ for point in points -> float point.Cells ]
      figures "exponents" 1e-7 [ for point in points -> point.Exponents.Head.Real ]
      figures
          "strengths"
          (100.0 * tolerance)
          (flow
           :: [ for point in points ->
                    abs (defaultArg (List.tryHead point.Intensities) 0.0)
                    + (point.StressIntensity |> Option.fold (fun _ -> fst) 0.0) ])
      // The search starts from other samples where several are equally promising.
      figures "extremes" 0.02 extremes ]

let ofEffective (probes: Point list) (material: EffectiveMaterial) =
    [ figures "matrix" 1e-9 (List.ofSeq (material.Matrix.Enumerate()))
      figures "fractions" 1e-11 (List.map snd material.Fractions @ [ float material.Blocked.Length ]) ]
    @ (if material.Matrix[0, 0] > 0.0 then ofSolution 1e-4 probes (material.Field 0) else [])

let ofSteps (probes: Point list) (steps: TimeStep list) =
    figures
        "heat"
        1e-6
        [ yield 1.0
          for step in steps do
              yield! [ step.Heat.Value.Stored; step.Heat.Value.Supplied; step.Heat.Value.Storing ] ]
    :: ofSolution 1e-6 probes (List.last steps).Solution

/// Where two reports differ.
let differences (expected: Figures list) (found: Figures list) =
    [ for a, b in List.zip expected found do
          let size =
              a.Values |> List.filter System.Double.IsFinite |> List.fold (fun most value -> max most (abs value)) 1e-9

          let isNear (x: float) (y: float) = x.Equals y || abs (x - y) <= a.Tolerance * size

          if a.Values.Length <> b.Values.Length || not (List.forall2 isNear a.Values b.Values) then
              $"{a.Name}: %A{a.Values} against %A{b.Values}" ]

/// How a job on so many processes differs from the direct solver's on the whole mesh. All processes must report the same.
let compare (ranks: int) (job: Settings -> Figures list) =
    let attempt (settings: Settings) = Outcome.attempt (fun () -> job settings)
    let expected = attempt { Settings.Default with Solver = LinearSolver.Direct }

    [ for found in Team.run ranks attempt do
          match expected, found with
          | Ok a, Ok b -> yield! differences a b
          | Error a, Error b -> if a.GetType() <> b.GetType() then $"{a.Message} against {b.Message}"
          | Error refusal, _ -> $"Only the whole was refused: {refusal.Message}"
          | _, Error refusal -> $"Only the parts were refused: {refusal.Message}" ]
    |> List.distinct
