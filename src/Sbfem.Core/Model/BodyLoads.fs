namespace Sbfem.Core.Model

open Sbfem.Core
open Sbfem.Core.Meshes

/// A source, a body force or a temperature on some cells. Messages call it by its name.
[<NoEquality; NoComparison>]
type private LayerEntry = { Name: string; Within: Selection; Parts: Field list }

/// Applies the factors of load cases, and turns gravity, rotation and totals of heat into body forces and sources.
module internal BodyLoads =
    /// None if it selects nothing.
    let private cellsOf (mesh: Mesh) (selection: Selection) : int[] option =
        match Outcome.attempt (fun () -> Selection.cells mesh selection) with
        | Error error when error.Diagnostic.Code = Code.EmptySelection -> None
        | outcome -> Some(Outcome.get outcome)

    let private withPowers (problem: Problem) : Problem =
        let mesh = problem.Mesh

        let spread (i: int) (material: Material) =
            match material.Power with
            | None -> material
            | Some _ when problem.Physics.IsElastic || material.Source.IsSome ->
                Code.ConflictingKeys.Fail
                    "A power is the total of a source of heat. Give it in diffusion, and in place of the source."
            | Some total when not (TimeField.isUniform total) ->
                Code.InvalidValue.Fail
                    "A power needs a finite number, which may vary in time but not in space. For that, give a source."
            | Some total ->
                let later =
                    problem.Materials[i + 1 ..]
                    |> List.filter (fun own -> own.Case = material.Case && (own.Source.IsSome || own.Power.IsSome))

                let taken = later |> Seq.collect (fun own -> defaultArg (cellsOf mesh own.Cells) [||])

                let volume =
                    Selection.cells mesh material.Cells
                    |> Array.except taken
                    |> Array.filter mesh.OwnsCell
                    |> Array.sumBy (Revolution.volume problem mesh)
                    |> mesh.Whole.Total

                { material with
                    Power = None
                    Source = Some(TimeField.scale (if volume > 0.0 then 1.0 / volume else 0.0) total) }

        { problem with
            Materials =
                problem.Materials
                |> List.mapi (fun i own -> Fail.within (problem.MaterialName i) (fun () -> spread i own)) }

    let private axisOf (problem: Problem) (rotation: Rotation) : Point =
        let usual = Point.Axis(if problem.IsAxisymmetric then 1 else 2)
        let axis = (defaultArg rotation.Axis usual).Unit

        if
            not (
                axis.IsFinite && axis.Length > 0.5 && rotation.Through.IsFinite && System.Double.IsFinite rotation.Speed
            )
        then
            Code.InvalidValue.Fail "A rotation needs a finite point and speed, and an axis that is not zero."
        elif problem.Mesh.Dim = 3 && rotation.Axis.IsNone then
            Code.MissingKey.Fail "The rotation of a solid needs an axis. Give its direction."
        elif
            problem.Mesh.Dim = 2
            && (axis.Cross(usual).Length > 1e-12 || (problem.IsAxisymmetric && rotation.Through.X <> 0.0))
        then
            Code.WrongDimension.Fail
                "A plane body turns about z, and a body of revolution about its own axis, at x = 0. Leave the axis out."
        else
            axis

    /// The components of the force on a unit of mass.
    let private accelerations (problem: Problem) : Field list =
        let factorOf (case: string) = defaultArg (problem.FactorOf case) 0.0
        let gravity = problem.Gravity |> Option.fold (fun _ own -> factorOf own.Case * own.Acceleration) Point.Zero
        let d = problem.Mesh.Dim

        if not problem.Physics.IsElastic then
            Code.WrongPhysics.Fail "Gravity and rotation belong to elasticity. Set the physics to that, or remove them."

        if not gravity.IsFinite || (d = 2 && gravity.Z <> 0.0) || (problem.IsAxisymmetric && gravity.X <> 0.0) then
            Code.WrongDimension.Fail
                "Gravity must be finite. It must lie in the plane of a plane body, and along y in a body of revolution."

        List.init d (fun c ->
            match problem.Rotation with
            | Some own ->
                let axis = axisOf problem own

                FieldAlgebra.affine
                    gravity[c]
                    (factorOf own.Case * own.Speed ** 2.0 * (Point.Axis c - axis[c] * axis))
                    own.Through
            | None -> Field.Constant gravity[c])

    /// The sum of layers of loads. Within a layer a later entry overrides an earlier one. The result is one such layer.
    let private summed (mesh: Mesh) (layers: LayerEntry list list) : LayerEntry list =
        let visible (entries: LayerEntry list) =
            let isTaken = Array.zeroCreate mesh.CellCount

            let shows (entry: LayerEntry) =
                let cells = defaultArg (cellsOf mesh entry.Within) [||]
                let isNew = cells |> Array.exists (fun cell -> not isTaken[cell])
                cells |> Array.iter (fun cell -> isTaken[cell] <- true)
                mesh.Whole.Any isNew

            entries |> List.rev |> List.filter shows |> List.rev

        // Each cell's own pair comes last among those that hold for it.
        let add (below: LayerEntry list) (layer: LayerEntry list) =
            visible
                [ yield! below
                  yield! layer
                  for under, own in List.allPairs below layer ->
                      { under with
                          Within = Selection.Intersection(under.Within, own.Within)
                          Parts = List.map2 FieldAlgebra.sum under.Parts own.Parts } ]

        List.fold add [] layers

    /// The weight and the centrifugal force, by the entries that give a density.
    let private massLayer (problem: Problem) : LayerEntry list =
        let mesh, perMass = problem.Mesh, accelerations problem
        let dense = List.indexed problem.Materials |> List.filter (snd >> _.Density.IsSome)
        let without (left: Selection) (_, own: Material) = Selection.Intersection(left, Selection.Complement own.Cells)

        for bare in Option.toList (cellsOf mesh (List.fold without Selection.All dense)) do
            Code.MissingMaterial.Fail
                $"No material gives a density to {mesh.Whole.First(Array.tryHead bare |> Option.map mesh.Describe).Value}. Gravity and rotation need one in every cell, even if it is 0."

        [ for i, own in dense do
              if not (Field.constant own.Density.Value |> Option.forall (fun density -> density >= 0.0)) then
                  Code.InvalidMaterial.At(problem.MaterialName i).Fail "The density is negative. Give one of 0 or more."

              { Name = problem.MaterialName i
                Within = own.Cells
                Parts = [ for part in perMass -> FieldAlgebra.times part own.Density.Value ] } ]

    /// Where a kind of load has several layers, further materials hold their sum. Each load case is a layer.
    let private withSums
        (get: Material -> Field list option, set: Field list -> Material -> Material)
        (further: LayerEntry list list)
        (problem: Problem)
        : Problem =
        let layers =
            [ for i, own in List.indexed problem.Materials do
                  for parts in Option.toList (get own) ->
                      own.Case, { Name = problem.MaterialName i; Within = own.Cells; Parts = parts } ]
            |> List.groupBy fst
            |> List.map (snd >> List.map snd)

        let sums = if further.IsEmpty && layers.Length < 2 then [] else summed problem.Mesh (layers @ further)

        { problem with
            Materials =
                problem.Materials
                @ [ for own in sums -> set own.Parts { Material.on own.Within with Origin = own.Name } ] }

    /// The mass of a rigid face adds to its force.
    let private withCarriedMass (problem: Problem) (i: int) (entry: Boundary) : Boundary =
        match entry.Rigid with
        | Some face when face.Mass <> 0.0 ->
            let at =
                Fail.within (problem.BoundaryName i) (fun () ->
                    Spreading.pointOf problem entry (lazy (Selection.facets problem.Mesh entry.Facets)))

            let weight = [ for part in accelerations problem -> Field.Constant(face.Mass * Field.valueAt part at) ]

            let plus (force: Field list) =
                if force.Length = weight.Length then List.map2 FieldAlgebra.sum force weight else weight

            match entry.Condition with
            | BoundaryCondition.Force force -> { entry with Condition = BoundaryCondition.Force(plus force) }
            | BoundaryCondition.Resultant(force, moment) ->
                { entry with Condition = BoundaryCondition.Resultant(plus force, moment) }
            | _ ->
                Code.ConflictingKeys.At(problem.BoundaryName i).Fail
                    "A mass goes with a force or a moment only. Give the other load in an entry of its own."
        | _ -> entry

    let private requireKnownCases (problem: Problem) : unit =
        match problem.Acting, problem.CaseNames with
        | None, (_ :: _ as names) ->
            Code.UnsupportedCombination.Fail
                $"The problem has load cases ({Show.list names}), and this needs one of them. Solve them all as static cases, or choose one, as with --case."
        | Some acting, names ->
            for KeyValue(name, factor) in acting do
                if not (List.contains name names) then
                    Code.UnknownGroup.Fail
                        $"""There is no load case {Show.quoted name}.{Show.suggestion name names} {if names.IsEmpty then
                                                                                                       "Give some loads that case"
                                                                                                   else
                                                                                                       $"The cases are {Show.list (names @ [ for own in problem.Combinations -> own.Name ])}"}."""

                if not (System.Double.IsFinite factor) then
                    Code.InvalidValue.Fail $"The factor of {Show.quoted name} must be a finite number."
        | _ -> ()

    /// A load case changes no material, so its entry may only give properties that no other does.
    let private requireSameMaterials (problem: Problem) : unit =
        let isStiff (own: Material) =
            own.Conductivity.IsSome || own.Young.IsSome || own.Law.IsSome || own.Poisson.IsSome

        let isLoaded (own: Material) =
            own.Source.IsSome || own.Power.IsSome || own.BodyForce.IsSome || own.Temperature.IsSome

        let all = List.indexed problem.Materials

        for i, own in all |> List.filter (fun (_, own) -> own.Case <> "") do
            let overlaps (j: int, other: Material) =
                j <> i
                && isStiff other
                && (cellsOf problem.Mesh (Selection.Intersection(own.Cells, other.Cells))).IsSome

            if not (isLoaded own) || (isStiff own && List.exists overlaps all) then
                Code.UnsupportedCombination.At(problem.MaterialName i).Fail
                    "A load case has its own sources, body forces and temperatures, but the materials are the same in all. Give their properties in an entry with no case."

    /// The problem as `Conditions` and `Materials` take it. Its entries are the same for any factors.
    let lowered (given: Problem) : Problem =
        let hasMassLoads, hasCases = given.Gravity.IsSome || given.Rotation.IsSome, not given.CaseNames.IsEmpty
        requireKnownCases given

        // A fault in an entry is reported under its own name.
        for i, own in List.indexed (if hasMassLoads || hasCases then given.Materials else []) do
            Fail.within (given.MaterialName i) (fun () ->
                Selection.cells given.Mesh own.Cells |> ignore

                if own.BodyForce |> Option.exists (fun parts -> parts.Length <> given.Mesh.Dim) then
                    Code.WrongDimension.Fail $"The body force needs {given.Mesh.Dim} components, one for each axis.")

        requireSameMaterials given

        let scaling (case: string) =
            LoadChange.all (FieldAlgebra.times (Field.Constant(defaultArg (given.FactorOf case) 0.0)))

        let scaled = if hasCases then LoadChange.byCase scaling given else given
        let heated = if scaled.Materials |> List.exists _.Power.IsSome then withPowers scaled else scaled
        let one (pick: Material -> Field option) = pick >> Option.map List.singleton

        if hasMassLoads || hasCases then
            { heated with
                Gravity = None
                Rotation = None
                Cases = given.CaseNames
                Boundaries =
                    if hasMassLoads then List.mapi (withCarriedMass heated) heated.Boundaries else heated.Boundaries }
            |> withSums (one _.Source, fun parts own -> { own with Source = Some parts.Head }) []
            |> withSums (one _.Temperature, fun parts own -> { own with Temperature = Some parts.Head }) []
            |> withSums
                (_.BodyForce, fun parts own -> { own with BodyForce = Some parts })
                [ if hasMassLoads then massLayer heated ]
        else
            heated
