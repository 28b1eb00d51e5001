namespace Sbfem.Core.Solving

open Sbfem.Core
open Sbfem.Core.Model

/// Which of the reported numbers a reading is.
[<NoEquality; NoComparison; RequireQualifiedAccess>]
type internal Subject =
    /// The energy, or a total through the boundary.
    | Whole
    /// The value or the displacement at a point, on the side toward a direction.
    | Value of Point * Point option
    /// The stress or the flux there.
    | Stress of Point * Point option
    /// The highest stress or flux, of the body or of a material.
    | Highest of Point * material: int option
    /// A number of a singular point, such as K.
    | Intensity of Point

    member subject.Place: Point option =
        match subject with
        | Whole -> None
        | Value(at, _)
        | Stress(at, _)
        | Highest(at, _)
        | Intensity at -> Some at

/// A reported number, by its uncertainty over the largest of its kind.
[<NoEquality; NoComparison>]
type internal Reading = { Name: string; Subject: Subject; Share: float }

/// The numbers that an `uncertainty` holds for. Those that do not converge are left out.
module internal Readings =
    let private ofTotals (solution: Solution) (estimate: Estimate) : (string * Subject * float * float) list =
        let given, problem = solution.Approximation.Given, solution.Problem
        let totals = (solution.Boundaries |> List.map _.Total) @ solution.Points
        // Loads that balance among themselves leave totals near zero.
        let flow =
            sqrt (
                abs solution.Energy
                * given.Breadth
                * Array.min given.Materials.Modulus
                * pown given.Mesh.Extent.Diameter (given.Mesh.Dim - 2)
            )

        // On curved cells, and after a nonlinear solve, a total is never surer than a few millionths of the loads.
        let least =
            if
                (given.Mesh.Dim = 3 && (given.Mesh.Bulges.Length > 0 || given.IsNonlinear)) || problem.Closure.IsAlways
            then
                1e-4 / defaultArg problem.Uncertainty 1.0
            elif given.IsNonlinear then
                1e-6 / defaultArg problem.Uncertainty 1.0
            else
                0.0

        let scale = max (max 2e-4 (min 1.0 least) * flow) (PeakSearch.typical (Array.ofList (List.concat totals)))

        let names =
            List.init problem.Boundaries.Length problem.BoundaryName
            @ List.init solution.Points.Length problem.PointName

        let size, sections = problem.Mesh.Extent.Diameter, List.indexed solution.Sections

        let largest (pick: SectionTotal -> float list) =
            PeakSearch.typical (solution.Sections |> List.collect pick |> Array.ofList)

        let moments = max (largest (_.Moment >> Option.fold (fun _ -> _.Values) [])) (0.1 * size * scale)

        let ofSections =
            [ for i, own in sections do
                  $"the {given.Physics.Words.Flux} of {problem.SectionName i}",
                  Subject.Whole,
                  own.Total.Uncertainty.Value,
                  List.max [ scale; largest _.Total.Values; moments / size ]

                  for moment in Option.toList own.Moment do
                      $"the moment of {problem.SectionName i}", Subject.Whole, moment.Uncertainty.Value, moments
              for i, own in List.indexed solution.Contacts do
                  $"the flux of {problem.ContactName i}",
                  Subject.Whole,
                  own.Total.Uncertainty.Value,
                  max scale (abs own.Total.Values.Head) ]

        // In 3D the energy only guards against a solution that is off as a whole: its error sits at the singular edges.
        ("the energy",
         Subject.Whole,
         (if given.Mesh.Dim = 3 then 0.25 else 1.0) * estimate.Energy,
         max solution.Energy (1e-3 * given.Breadth * LocalMaterial.thermalEnergy given))
        :: List.map2
            (fun name doubt -> $"the {given.Physics.Words.Flux} of {name}", Subject.Whole, doubt, scale)
            names
            (estimate.Boundaries @ estimate.Points)
        @ ofSections

    /// The edge of a contact is found only as finely as the cells there, so its area need only be a tenth as sure, and in a
    /// solid is not refined for. There the highest pressure mostly lies on a long, level ridge, and need only be a third as sure.
    let private ofContacts (solution: Solution) : (string * Subject * float * float) list =
        let problem = solution.Problem

        let all =
            [ for i, own in List.indexed solution.ContactResults do
                  problem.ContactName i, own
              for i, own in List.indexed solution.SupportResults do
                  if own.IsSome then problem.BoundaryName i, own.Value ]

        let largest (pick: ContactResult -> float) = all |> List.fold (fun most (_, own) -> max most (pick own)) 0.0
        let stress = solution.Extremes.Max |> Option.fold (fun _ own -> own.Value) 0.0
        let pressure = max (largest _.MaxPressure.Values.Head) (0.01 * stress)
        // The forces of a shrink fit cancel.
        let force =
            largest (fun own ->
                max
                    (0.3 * own.MaxPressure.Values.Head * own.Measure.Values.Head)
                    (List.max (List.map abs own.Force.Values)))

        [ for name, own in all do
              for at, side in Option.toList own.At do
                  $"the force of {name}", Subject.Whole, own.Force.Uncertainty.Value, force

                  $"the highest pressure of {name}",
                  Subject.Stress(at, Some side),
                  own.MaxPressure.Uncertainty.Value,
                  (if problem.Mesh.Dim = 3 then 3.0 else 1.0) * pressure

                  if problem.Mesh.Dim = 2 && own.MaxPressure.Values.Head > 0.01 * pressure then
                      $"the area of {name}",
                      Subject.Whole,
                      own.Measure.Uncertainty.Value,
                      10.0 * own.Measure.Values.Head ]

    let private ofSingularities (solution: Solution) (estimate: Estimate) : (string * Subject * float * float) list =
        let strengths (point: Singularity) =
            point.StressIntensity |> Option.fold (fun _ (k1, k2) -> [ k1; k2 ]) (List.truncate 1 point.Intensities)

        let tips =
            List.zip solution.Singularities estimate.Singularities
            |> List.filter (fun (point, _) -> point.StressIntensity.IsSome || point.Kind.IsCrackTip)

        // A crack that is only pressed shut has no K to measure against.
        let least =
            let given = solution.Approximation.Given

            if solution.Problem.Closure.IsAlways then
                1e-3
                * sqrt (
                    solution.Energy / solution.Measure * Array.min given.Materials.Modulus * given.Mesh.Extent.Diameter
                )
            else
                0.0

        let scale = max least (PeakSearch.typical (tips |> List.collect (fst >> strengths) |> Array.ofList))

        [ for point, doubt in tips do
              for own in
                  doubt.StressIntensity
                  |> Option.fold (fun _ (k1, k2) -> [ k1; k2 ]) (List.truncate 1 doubt.Intensities) ->
                  $"the {solution.Problem.Physics.Words.TipStrength} at {point.At}",
                  Subject.Intensity point.At,
                  own,
                  scale
          for at, share in estimate.Uncertainties.Fronts -> $"K at {at.Show 3}", Subject.Intensity at, share, 1.0 ]

    /// Values are measured against their range, if that is the smaller; so a level of 300 K hides no error.
    let private valueScale (extremes: Extremes) : float =
        match extremes.Displacement, extremes.Min, extremes.Max with
        | Some largest, _, _ -> largest.Value
        | _, Some least, Some greatest ->
            let size = max (abs least.Value) (abs greatest.Value)
            System.Math.Clamp(greatest.Value - least.Value, 0.01 * size, size)
        | _ -> 0.0

    let private ofPoints (solution: Solution) (estimate: Estimate) : (string * Subject * float * float) list =
        let extremes, physics, d = solution.Extremes, solution.Problem.Physics, solution.Problem.Mesh.Dim
        let highest, values = (if physics.IsElastic then extremes.Max else extremes.Flux), valueScale extremes

        let stress, modulus =
            (if physics.IsElastic then "stress" else "flux"), Array.min solution.Approximation.Given.Materials.Modulus

        let size, top = solution.Problem.Mesh.Extent.Diameter, highest |> Option.fold (fun _ own -> own.Value) 0.0

        // A peak far below the stress that loads a crack matters little.
        let top =
            solution.CrackFronts
            |> List.fold
                (fun most front ->
                    front.Highest |> Option.fold (fun _ own -> max most (own.Equivalent / sqrt front.Length)) most)
                top

        let probes =
            [ for at, side in solution.Problem.Probes do
                  for state in Option.toList (solution.Approximation.At(at, side)) ->
                      at, side, state.Intensity, estimate.Uncertainties.At(at, side).Value ]

        // A body that only moves or expands has no stress but round-off, and one that is held all round may not move.
        let noise =
            1e-6
            * modulus
            * (extremes.Displacement |> Option.orElse extremes.Max |> Option.fold (fun _ own -> abs own.Value) 0.0)
            / size

        let stresses =
            PeakSearch.typical
                [| for _, _, own, doubt in probes do
                       if doubt.Flux < infinity then own |]
            |> max top
            |> max noise

        let values = max values (1e-4 * top * size / Array.max solution.Approximation.Given.Materials.Modulus)

        let others =
            if physics.IsElastic then
                [ extremes.Displacement ]
            else
                [ extremes.Min; extremes.Max ] @ (solution.BoundaryExtremes |> List.map _.Min)

        // A structural flux along the edges of a solid takes many times the work of all else, and no design rests on it.
        let isSought (own: Extreme) = physics.IsElastic || d = 2 || own.Kind = ExtremeKind.Peak

        [ for own in Option.toList (Option.filter isSought highest) do
              $"the highest {stress}", Subject.Highest(own.At, None), estimate.Uncertainties.Of own, max top noise
          for i, material in List.indexed solution.Problem.Materials do
              if material.Strength.IsSome && (solution.Approximation.Given.RegionOf i).IsSome then
                  for own in Option.toList solution.Checks.Materials[i].Value.Extremes.Max do
                      $"the highest stress in {solution.Problem.MaterialName i}",
                      Subject.Highest(own.At, Some i),
                      estimate.Uncertainties.Of own,
                      max (0.1 * top) (max own.Value noise)
          for (first, last), wall in List.zip solution.Problem.Walls solution.Walls do
              for share in [ 0.15; 0.5; 0.85 ] do
                  $"the stress along the line from {first.Show d}",
                  Subject.Stress(first + share * (last - first), None),
                  wall.Uncertainty.Value,
                  stresses
          for i, motion in List.indexed solution.Motions do
              for own in
                  Option.toList motion
                  |> List.filter (fun _ ->
                      extremes.Displacement |> Option.forall (fun most -> estimate.Uncertainties.Of most < infinity)) do
                  let name, reach =
                      solution.Problem.BoundaryName i, PeakSearch.typical (Array.ofList own.Displacement.Values)

                  let turn = PeakSearch.typical (Array.ofList own.Rotation.Values)
                  $"the displacement of {name}", Subject.Whole, own.Displacement.Uncertainty.Value, max values reach
                  $"the rotation of {name}", Subject.Whole, own.Rotation.Uncertainty.Value, max (values / size) turn
          for own in List.choose id others do
              $"the {physics.Words.Value} at {own.At.Show d}",
              Subject.Value(own.At, None),
              estimate.Uncertainties.Of own,
              values
          for at, side, _, doubt in probes do
              $"the {physics.Words.Value} at {at.Show d}", Subject.Value(at, side), doubt.Value, values
              $"the {stress} at {at.Show d}", Subject.Stress(at, side), max doubt.Flux doubt.VonMises, stresses ]

    /// The least sure comes first.
    let take (solution: Solution) : Reading list =
        let estimate = solution.Estimate.Value
        // With no flux or stress, the energy and the totals are round-off.
        let isAtRest = estimate.Error < 1e-9

        [ for name, subject, uncertainty, scale in
              (if isAtRest then [] else ofTotals solution estimate @ ofContacts solution)
              @ ofSingularities solution estimate
              @ ofPoints solution estimate do
              if uncertainty < infinity then
                  { Name = name
                    Subject = subject
                    Share = if uncertainty = 0.0 then 0.0 else uncertainty / (scale + 1e-300) } ]
        |> List.sortBy (fun reading -> -reading.Share)

    let worst (readings: Reading list) : float = readings |> List.fold (fun most reading -> max most reading.Share) 0.0

    /// The main number of a step, for the progress line.
    let headline (solution: Solution) : string =
        let name = if solution.Problem.Physics.IsElastic then "highest stress" else "highest value"

        solution.Extremes.Max
        |> Option.fold
            (fun _ own -> $"{name} {Show.digits 4 own.Value} ± {Show.digits 2 (solution.Estimate.Value.Of own)}")
            $"error {Show.brief solution.Estimate.Value.Error}"
