namespace Sbfem.Core.Model

open Sbfem.Core

/// What depends on the solution u in a problem of diffusion. The matrices take each such field at one level of u, and the
/// nonlinear solver adds what that leaves out.
[<NoEquality; NoComparison>]
type internal Dependence =
    {
        /// The problem with those fields as they were given.
        Problem: Problem
        Level: float
        /// Whether any lies within the cells, and not on facets alone.
        IsInside: bool
        /// The law of a cell's conductivity, if that depends on u.
        LawOf: LawEntries -> ConstitutiveLaw option
        /// For each cell of the problem's mesh, the entry that gives it a source which depends on u, or -1.
        SourceOf: int[]
    }

[<CompilationRepresentation(CompilationRepresentationFlags.ModuleSuffix)>]
module internal Dependence =
    let private conductivities (material: Material) : Field list =
        match material.Conductivity with
        | Some(Isotropic field) -> [ field ]
        | Some(Anisotropic rows) -> List.concat rows
        | None -> []

    let private capacities (material: Material) : Field list =
        List.choose id [ material.Density; material.HeatCapacity ]

    let private inside (material: Material) : Field list =
        conductivities material @ capacities material @ Option.toList material.Source

    /// The flux of an entry, and its convection coefficient with the ambient value.
    let fluxOf (entry: Boundary) : Field option * (Field * Field) option =
        match entry.Condition with
        | BoundaryCondition.Flux flux -> Some flux, None
        | BoundaryCondition.Convection(coefficient, ambient) -> None, Some(coefficient, ambient)
        | BoundaryCondition.FluxAndConvection(flux, coefficient, ambient) -> Some flux, Some(coefficient, ambient)
        | _ -> None, None

    let private onFacets (entry: Boundary) : Field list =
        let flux, convection = fluxOf entry
        List.choose id [ flux; Option.map fst convection ]

    let isOnFacets (entry: Boundary) : bool = List.exists SolutionField.depends (onFacets entry)

    let private change (edit: Field -> Field) (problem: Problem) : Problem =
        FieldChange.apply (fun _ -> edit) id problem

    /// All fields that depend on u, wherever they stand.
    let private allOf (problem: Problem) : Field list =
        let found = ResizeArray(problem.Materials |> List.choose _.Power)

        problem
        |> change (fun field ->
            found.Add field
            field)
        |> ignore

        found |> Seq.filter SolutionField.depends |> List.ofSeq

    let isNonlinear (problem: Problem) : bool =
        problem.HasContact || problem.Boundaries |> List.exists _.Radiation.IsSome || not (allOf problem).IsEmpty

    /// Refuses contact and nonlinear heat. `what` names the analysis.
    let requireLinear (what: string) (problem: Problem) : unit =
        if problem.HasContact then
            Code.UnsupportedCombination.Fail
                $"Contact, floors and supports that lift are for static problems, and not for {what}. Bond the parts, and let the supports hold both ways."
        elif isNonlinear problem then
            Code.UnsupportedCombination.Fail
                $"Radiation and fields that depend on u are for steady and transient heat flow, and not for {what}. Give their values at one temperature."

    let private requireAllowed (problem: Problem) : unit =
        let allowed =
            [ for material in problem.Materials do
                  yield! inside material
              for entry in problem.Boundaries do
                  yield! onFacets entry

                  for own in Option.toList entry.Radiation do
                      own.Emissivity ]

        for field in allOf problem do
            if
                problem.Physics.IsElastic || not (allowed |> List.exists (LanguagePrimitives.PhysicalEquality field))
            then
                Code.InvalidFormula.Fail
                    $"The formula {Show.quoted (SolutionField.formulas field).Head.Text} uses the solution u, which only {Formula.MayUseSolution} may. Remove u."

    /// The middle of the temperatures that a problem names, unless a conductivity or a capacity is not positive there.
    let private levelOf (problem: Problem) (initial: Field list, times: float list) : float =
        let mesh = problem.Mesh
        let places = PeakSearch.spread 16 [| 0 .. mesh.CellCount - 1 |] |> Array.map (Array.get mesh.Centres)
        let sample (field: Field) = Field.uncheckedValues field mesh.Slack places

        let named =
            [| for field in initial do
                   yield! sample field
               for entry in problem.Boundaries do
                   let value =
                       match entry.Condition with
                       | BoundaryCondition.Value own -> Some own
                       | _ -> None

                   for field in
                       List.choose
                           id
                           [ value; snd (fluxOf entry) |> Option.map snd; entry.Radiation |> Option.map _.Ambient ] do
                       // A function may be defined on its facets alone.
                       if field.IsConstant || field.IsFormula || field.IsTimed then
                           for time in times do
                               yield! sample (TimeField.at time field) |]
            |> Array.filter System.Double.IsFinite

        let positive =
            [ for material in problem.Materials do
                  yield! capacities material

                  yield!
                      (match material.Conductivity with
                       | Some(Isotropic field) -> [ field ]
                       | _ -> []) ]
            |> List.filter SolutionField.depends

        let isSound (level: float) =
            positive
            |> List.forall (fun field ->
                sample (SolutionField.frozen level field) |> Array.exists (fun value -> value > 0.0 && value < 1e100))

        let least, most = if named.Length = 0 then 0.0, 0.0 else Array.min named, Array.max named
        let levels = [ 0.5 * (least + most); most; least; most + 1.0; most + 300.0 ]
        defaultArg (List.tryFind isSound levels) levels.Head

    /// The problem with its level chosen for a run from an initial state to some time.
    let about (initial: Field list, last: float) (problem: Problem) : Problem =
        if List.exists SolutionField.depends initial then
            Code.InvalidFormula.Fail "The initial state uses the solution u. Remove u."

        if (allOf problem).IsEmpty then
            problem
        else
            requireAllowed problem

            change
                (SolutionField.about (levelOf problem (initial, List.init 9 (fun i -> last * float i / 8.0))))
                problem

    /// The linear problem; and unless that is all, a function from the cells of each material to the rest.
    let split (inertia: Inertia) (given: Problem) : Problem * (int[][] -> Dependence) option =
        let isVarying = List.exists SolutionField.depends

        if not (isNonlinear given) || given.HasContact && (allOf given).IsEmpty then
            given, None
        else
            requireAllowed given
            let steady (material: Material) = { material with Density = None; HeatCapacity = None }

            let problem =
                if inertia.IsIncluded then given else { given with Materials = List.map steady given.Materials }

            let level =
                allOf problem
                |> List.collect SolutionField.formulas
                |> List.map _.Level
                |> List.tryFind System.Double.IsFinite
                |> Option.defaultWith (fun () -> levelOf problem ([], [ 0.0 ]))

            let laws = System.Collections.Concurrent.ConcurrentDictionary<LawEntries, ConstitutiveLaw option>()

            let lawOf (entries: LawEntries) =
                Some(ConstitutiveLaw.create problem entries)
                |> Option.filter (_.Fields >> Array.exists SolutionField.depends)

            let rest (selected: int[][]) =
                let sources = Array.create problem.Mesh.CellCount -1

                for i, material in List.indexed problem.Materials do
                    for source in Option.toList material.Source do
                        let entry = if SolutionField.depends source then i else -1
                        selected[i] |> Array.iter (fun cell -> sources[cell] <- entry)

                { Problem = problem
                  Level = level
                  IsInside = problem.Materials |> List.exists (inside >> isVarying)
                  LawOf = fun entries -> laws.GetOrAdd(entries, lawOf)
                  SourceOf = sources }

            change (SolutionField.frozen level) problem, Some rest

    /// Whether something within the cells depends on u. In a steady problem the capacity does not count.
    let isInside (inertia: Inertia) (problem: Problem) : bool =
        let fieldsOf (material: Material) =
            if inertia.IsIncluded then
                inside material
            else
                conductivities material @ Option.toList material.Source

        problem.Materials |> List.exists (fieldsOf >> List.exists SolutionField.depends)

    /// The problem with the Duffy space in the place of the SBFEM space.
    let withPolynomials (problem: Problem) : Problem =
        let polynomial (space: LocalSpace) = if space.IsScaledBoundary then Duffy None else space

        if not problem.SingularPoints.IsEmpty then
            Code.UnsupportedCombination.At(problem.SingularPointName 0).Fail
                "A singular point gets no element of its own where a material or a source depends on u. Remove it; refinement finds it."

        { problem with
            Space = polynomial problem.Space
            Materials =
                [ for material in problem.Materials -> { material with Space = Option.map polynomial material.Space } ] }
