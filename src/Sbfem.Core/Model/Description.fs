namespace Sbfem.Core.Model

open Sbfem.Core

/// The entries of a problem in words, for a report.
module internal Description =
    let private field (given: Field) : string =
        match Field.constant given, given with
        | Some value, _ -> Show.number value
        | _, Field.Formula formula -> formula.Text
        | _, Field.Timed variation ->
            match (if variation.IsFormula then variation.At 0.0 else given) with
            | Field.Formula formula -> formula.Text
            | _ -> "a table or a function of time"
        | _, Field.Solved _ -> "from another solution"
        | _, Field.PerCell _ -> "a value for each cell"
        | _ -> "a function"

    let private tuple (parts: string list) : string =
        if parts.Length = 1 then parts.Head else "(" + String.concat ", " parts + ")"

    let private vector (parts: Field list) : string = tuple (List.map field parts)
    let private matrix (rows: Field list list) : string = tuple (List.map vector rows)

    let private held (parts: Field option list) : string =
        tuple (parts |> List.map (Option.fold (fun _ -> field) "free"))

    let private named (name: string) (write: 'T -> string) (value: 'T option) : string list =
        [ for own in Option.toList value -> $"{name} {write own}" ]

    let private inCase (case: string) : string = if case = "" then "" else $", in the case {Show.quoted case}"

    let private condition (dimension: int) (given: BoundaryCondition) : string =
        match given with
        | BoundaryCondition.Value value -> $"value {field value}"
        | BoundaryCondition.Flux flux -> $"flux {field flux}"
        | BoundaryCondition.Power total -> $"power {field total}"
        | BoundaryCondition.Convection(film, ambient) ->
            $"convection with the coefficient {field film} and the ambient {field ambient}"
        | BoundaryCondition.FluxAndConvection(flux, film, ambient) ->
            $"flux {field flux}, convection with the coefficient {field film} and the ambient {field ambient}"
        | BoundaryCondition.Floating -> "floating"
        | BoundaryCondition.Unbounded -> "unbounded"
        | BoundaryCondition.Remote far -> $"unbounded, with {tuple (List.map Show.number far)} far away"
        | BoundaryCondition.Displacement parts -> $"displacement {held parts}"
        | BoundaryCondition.Sliding normal -> $"sliding, normal displacement {field normal}"
        | BoundaryCondition.Traction parts -> $"traction {vector parts}"
        | BoundaryCondition.Pressure pressure -> $"pressure {field pressure}"
        | BoundaryCondition.Force parts -> $"force {vector parts}"
        | BoundaryCondition.Resultant(force, moment) ->
            [ if not force.IsEmpty then $"force {vector force}"
              if not moment.IsEmpty then $"moment {vector moment}"
              if force.IsEmpty && moment.IsEmpty then "no load" ]
            |> String.concat ", "
        | BoundaryCondition.Bearing parts -> $"bearing {vector parts}"
        | BoundaryCondition.Springs parts -> $"springs {vector parts}"
        | BoundaryCondition.NormalSpring stiffness -> $"normal spring {field stiffness}"
        | BoundaryCondition.LiftingSpring stiffness -> $"spring {field stiffness} that only pushes"
        | BoundaryCondition.LiftingSupport clearance -> $"support that only pushes, clearance {field clearance}"
        | BoundaryCondition.Floor(through, normal) ->
            $"floor through {through.Show dimension} with the normal {normal.Show dimension}"

    let private rigid (face: RigidFace) : string list =
        [ "rigid"
          if List.exists Option.isSome face.Displacement then $"displacement {held face.Displacement}"
          if List.exists Option.isSome face.Rotation then $"rotation {held face.Rotation}"
          if face.Mass > 0.0 then $"mass {Show.number face.Mass}"
          for axis in face.Loose do
              $"""loose along {"xyz"[axis]}""" ]

    let boundary (problem: Problem) (entry: Boundary) : string =
        let parts =
            [ yield! entry.Rigid |> Option.fold (fun _ -> rigid) []
              condition problem.Mesh.Dim entry.Condition
              yield! entry.At |> named "at" _.Show(problem.Mesh.Dim)
              yield!
                  entry.Radiation
                  |> named "radiation" (fun own ->
                      $"with the emissivity {field own.Emissivity} and the ambient {field own.Ambient}") ]

        $"""{String.concat ", " parts} on {Selection.describe entry.Facets}{inCase entry.Case}"""

    let point (entry: PointCondition) : string =
        let action =
            match entry.Action with
            | PointAction.Load parts -> (if parts.Length = 1 then "source " else "force ") + vector parts
            | PointAction.Support parts -> (if parts.Length = 1 then "value " else "displacement ") + held parts

        $"{action} at {entry.Site}{inCase entry.Case}"

    let private material (entry: Material) : string =
        let conductivity (given: Conductivity) =
            match given with
            | Isotropic own -> field own
            | Anisotropic rows -> matrix rows

        let law (given: ElasticLaw) =
            match given with
            | ElasticLaw.Orthotropic(young, poisson, shear) ->
                $"orthotropic, E {vector young}, ν {vector poisson}, G {vector shear}"
            | ElasticLaw.Stiffness rows -> matrix rows

        let orientation (given: Orientation) =
            match given with
            | Orientation.Angle angle -> $"turned by {field angle} degrees"
            | Orientation.Axes rows -> matrix rows

        let parts =
            [ named "conductivity" conductivity entry.Conductivity
              named "source" field entry.Source
              named "power" field entry.Power
              named "Young's modulus" field entry.Young
              named "Poisson's ratio" field entry.Poisson
              named "stiffness" law entry.Law
              named "axes" orientation entry.Orientation
              named "body force" vector entry.BodyForce
              named "expansion" vector entry.Expansion
              named "temperature" field entry.Temperature
              named "density" field entry.Density
              named "heat capacity" field entry.HeatCapacity
              named "strength" Show.number entry.Strength ]

        $"""{String.concat ", " (List.concat parts)}, in {if entry.Cells.IsAll then "all cells" else Selection.describe entry.Cells}{inCase entry.Case}"""

    let private contact (entry: Contact) : string =
        [ $"between {Selection.describe (fst entry.Between)} and {Selection.describe (snd entry.Between)}"
          for name, value in
              [ "resistance", entry.Resistance; "overlap", entry.Overlap; "compliance", entry.Compliance ] do
              if value <> 0.0 then $"{name} {Show.number value}" ]
        |> String.concat ", "

    let private crack (given: Crack) : string =
        match given.Form with
        | CrackForm.Ellipse(centre, normal, (first, second), _) ->
            $"about {centre.Show 3}, radii {Show.number first} and {Show.number second}, normal {normal.Show 3}"
        | _ -> string given

    /// What a report calls the entry at a place in its list.
    let title (kind: string) (index: int) (name: string) : string = if name = "" then $"{kind} {index + 1}" else name

    let private each
        (kind: string)
        (nameOf: 'T -> string)
        (write: 'T -> string)
        (entries: 'T list)
        : (string * string) list =
        entries |> List.mapi (fun i own -> title kind i (nameOf own), write own)

    /// What a report calls each entry, and what that says.
    let ofProblem (problem: Problem) : (string * string) list =
        let d = problem.Mesh.Dim

        let factors (own: Combination) =
            own.Factors |> Seq.map (fun pair -> $"{Show.number pair.Value} × {pair.Key}") |> String.concat " + "

        [ "physics", problem.PhysicsName
          if problem.Thickness.IsSome then "thickness", Show.number problem.Thickness.Value
          if not problem.Periodic.IsEmpty then
              "periodic", Show.list (problem.Periodic |> Seq.map (fun axis -> "xyz".Substring(axis, 1)))
          yield! problem.Materials |> each "material" _.Name material
          yield! problem.Boundaries |> each "boundary" _.Name (boundary problem)
          yield! problem.Points |> each "point" _.Name point
          yield! problem.Contacts |> each "contact" _.Name contact
          yield! problem.Cracks |> each "crack" (fun own -> defaultArg own.Name "") crack
          for own in Option.toList problem.Gravity do
              "gravity", own.Acceleration.Show d + inCase own.Case
          for own in Option.toList problem.Rotation do
              "rotation",
              $"""speed {Show.number own.Speed} about {own.Through.Show d}{String.concat "" (own.Axis |> named ", axis" _.Show(3))}{inCase own.Case}"""
          yield! problem.Combinations |> each "combination" _.Name factors ]
