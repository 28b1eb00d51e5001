namespace Sbfem.Core

open Sbfem.Core.Meshes
open Sbfem.Core.Solving
open Sbfem.Core.Formats

/// Reads problem files.
[<RequireQualifiedAccess; CompilationRepresentation(CompilationRepresentationFlags.ModuleSuffix)>]
module ProblemFile =
    /// The newest version of the format.
    let version: int = 1

    let private exact (load: TomlValue -> Field) (physics: Physics) (value: TomlValue) : Field list =
        if physics = Diffusion then
            [ load (Toml.required "value" (Toml.table [ "value" ] [] value)) ]
        else
            Toml.list load (Toml.required "displacement" (Toml.table [ "displacement" ] [] value))

    let private line (d: int) (value: TomlValue) : SampleLine =
        let table = Toml.table [ "from"; "to"; "points"; "linearise" ] [] value
        let count = defaultArg (Toml.optional "points" Toml.whole table) 50
        if count < 2 || count > 1_000_000 then table.Fail "points must be from 2 to 1,000,000."

        { From = EntryTables.point d (Toml.required "from" table)
          To = EntryTables.point d (Toml.required "to" table)
          Points = count
          IsLinearised = defaultArg (Toml.optional "linearise" Toml.flag table) false }

    let private requireVersion (given: TomlValue) : unit =
        if Toml.whole given < 1 || Toml.whole given > version then
            Code.UnsupportedCombination.At(given.Place).Fail
                $"The file is of version {Toml.whole given}, and this release reads version {version}. Install a later release."

    /// The option that a key names, or else the first.
    let private choose (table: TomlValue) (key: string) (options: (string * 'T) list) : 'T =
        defaultArg (Toml.optional key (Toml.choice options) table) (snd options.Head)

    let private singularPoint (d: int) (table: TomlValue) : SingularPoint =
        { Origin = EntryTables.placeOf "singularity" table
          At = EntryTables.point d (Toml.required "at" table)
          Merge = Toml.optional "where" Toml.condition table }

    /// A probe that cannot be answered is refused now, and not after a long solve.
    let private probe (problem: Problem) (value: TomlValue) : Point * Point option =
        let mesh, isTable = problem.Mesh, value.Data.IsTable

        let at =
            EntryTables.point
                mesh.Dim
                (if isTable then Toml.required "at" (Toml.table [ "at"; "side" ] [] value) else value)

        if problem.UnboundedEntry.IsNone && mesh.Whole.All((Mesh.locate at mesh).IsNone) then
            Code.OutsideBody.At(value.Place).Fail
                $"The probe {at.Show mesh.Dim} lies outside the body, whose box reaches from {mesh.Extent.Min.Show mesh.Dim} to {mesh.Extent.Max.Show mesh.Dim}. Move it inside."

        at, Toml.optional "side" (EntryTables.point mesh.Dim) value

    let private physicsNames: (string * Physics) list =
        [ "diffusion", Diffusion; "plane-stress", PlaneStress; "plane-strain", PlaneStrain; "elasticity", Elasticity ]

    let private documentAt (path: string) : TomlValue =
        match Outcome.attempt (fun () -> Toml.read path) with
        | Error _ when MeshFormat.hasExtension path && System.IO.File.Exists path ->
            Code.UnsupportedFile.At(path).Fail
                "This is a mesh, not a problem file. Write a problem file, and name the mesh under [mesh]."
        | outcome -> Outcome.get outcome

    /// The cells that Sbfem makes are large, and long in thin parts.
    [<Literal>]
    let private OrderOnShapes = 4

    /// Sets what the file says about accuracy.
    let private accuracyIn (root: TomlValue) : Problem -> Problem =
        let setting (key: string) (read: TomlValue -> 'T) (set: 'T -> Problem -> Problem) =
            match root.Find key |> Option.map (fun value -> value, read value) with
            | Some(value, given) ->
                fun (problem: Problem) ->
                    value.Within(fun () -> Problem.requireLimits (set given problem))
                    set given problem
            | None -> id

        setting "uncertainty" Toml.number (Some >> Problem.withUncertainty)
        >> setting "accuracy" Toml.number (Some >> Problem.withAccuracy)
        >> setting "estimate" Toml.flag Problem.withEstimate
        >> setting "max_unknowns" Toml.whole (int64 >> Some >> Problem.withMaxUnknowns)
        >> setting "max_seconds" Toml.number (Some >> Problem.withMaxSeconds)

    let private askedOfMesh (root: TomlValue) (order: int) : MeshOptions =
        let places =
            Toml.tables "singularity" root @ Toml.tables "point" root
            |> List.choose (Toml.optional "at" (Toml.list Toml.number))

        let removed =
            root.Find "mesh"
            |> Option.bind (Toml.optional "remove" (Toml.condition >> Selection.Where))
            |> Option.toList

        { MeshOptions.withOrder order MeshOptions.usual with
            Boundaries = Toml.tables "boundary" root |> List.map EntryTables.selection |> Array.ofList
            Regions = Array.ofList (List.map EntryTables.selection (Toml.tables "material" root) @ removed)
            Unit =
                root
                |> Toml.optional "length_unit" (fun value -> value.Within(fun () -> LengthUnits.find (Toml.text value)))
            Vertices =
                [| for parts in places do
                       if parts.Length >= 2 then Point.Of(Array.ofList parts) |] }

    /// See `TetAdaptive.suits`, which can tell only once there is a mesh.
    let private suitsTetrahedra (settings: Settings) (root: TomlValue) : bool =
        let lacks (keys: string list) (table: TomlValue) = keys |> List.forall (table.Find >> Option.isNone)

        not (settings.Solver.IsCustom || settings.Solver.IsIterative)
        && lacks [ "space"; "periodic"; "singularity" ] root
        && Toml.tables "material" root |> List.forall (lacks [ "space" ])
        && Toml.tables "boundary" root |> List.forall (lacks [ "unbounded"; "floating" ])

    let private keys =
        [ "version"
          "physics"
          "axisymmetric"
          "thickness"
          "periodic"
          "length_unit"
          "units"
          "gravity"
          "closure"
          "absolute_zero"
          "stefan_boltzmann"
          "rotation"
          "order"
          "uncertainty"
          "accuracy"
          "estimate"
          "max_unknowns"
          "max_seconds" ]
        @ [ "space"
            "singularities"
            "prescribe"
            "parameters"
            "mesh"
            "growth"
            "modes"
            "transient"
            "homogenize"
            "exact"
            "output" ]

    /// A name that is set must be a parameter of the file, or of one that it takes a temperature from.
    let private requireKnown (overrides: (string * string) list) (path: string) (document: TomlValue) : unit =
        let heats =
            Toml.tables "material" document
            |> List.choose _.Find("temperature")
            |> List.filter (fun own -> (own.Find "problem").IsSome)

        let known =
            lazy
                (document
                 :: [ for table in heats -> table.Within(fun () -> documentAt (HeatSources.PathOf(path, table))) ]
                 |> List.collect ParameterTable.names)

        for name, _ in overrides |> List.filter (fun (name, _) -> not (List.contains name known.Value)) do
            let choice =
                if known.Value.IsEmpty then
                    "Add it under [parameters]."
                else
                    $"Its parameters are {Show.list (List.distinct known.Value)}."

            Code.UnknownKey.At(document.Place).Fail
                $"There is no parameter {Show.quoted name} to set.{Show.suggestion name known.Value} {choice}"

    /// The heat problem that a table names. It is solved whole on each process.
    let rec private heatFile
        (settings: Settings)
        (overrides: (string * string) list)
        (table: TomlValue)
        (path: string)
        : ProblemFile =
        let document = table.Within(fun () -> documentAt path)

        if
            choose document "physics" physicsNames <> Diffusion
            || [ "modes"; "homogenize" ] |> List.exists (document.Find >> Option.isSome)
            || Toml.tables "material" document |> List.exists (fun own -> (own.Find "temperature").IsSome)
        then
            Code.WrongPhysics.At(table.Place).Fail
                $"{path} is no heat problem. Name a steady or transient one whose physics is diffusion."

        read (settings, false) None 1 overrides path document

    and private read
        (settings: Settings, inParts: bool)
        (replacement: string option)
        (highestOrder: int)
        (overrides: (string * string) list)
        (path: string)
        (document: TomlValue)
        : ProblemFile =
        Option.iter requireVersion (document.Find "version")

        let root =
            ParameterTable.apply
                overrides
                (Toml.table
                    keys
                    [ "shape"
                      "material"
                      "boundary"
                      "point"
                      "singularity"
                      "section"
                      "contact"
                      "combination"
                      "crack" ]
                    document)

        let physics, isAxisymmetric = choose root "physics" physicsNames, Toml.optional "axisymmetric" Toml.flag root

        let alone = if settings.IsDistributed then { settings with Solver = LinearSolver.Auto } else settings
        let heats = HeatSources({ alone with Interruption = Interruption() }, path, heatFile alone overrides)
        let order, analysis = defaultArg (Toml.optional "order" Toml.whole root) 2, AnalysisTables.read physics root
        let inputs = ResizeArray [ path ]

        let addInput (key: string) (table: TomlValue) =
            for name in table.Find key |> Option.filter _.Data.IsText |> Option.toList do
                inputs.Add(name.Within(fun () -> Files.beside path (Toml.text name)))

        root.Find "mesh" |> Option.iter (addInput "file")

        let solutions = System.Collections.Concurrent.ConcurrentDictionary<string, Solution>()
        let saved (name: string) = solutions.GetOrAdd(Files.beside path name, ResultFile.load >> Outcome.get)

        let load (value: TomlValue) =
            let field =
                if SolutionTable.isOne value then SolutionTable.field saved value else LoadTable.field path value

            addInput "table" value
            addInput "solution" value

            if (analysis.IsStatic || analysis.IsGrowth) && (TimeField.find field).IsSome then
                Code.NotTransient.At(value.Place).Fail
                    $"{value.Key} varies with the time t, but the problem is steady. Add [transient], or remove t."

            field

        let materials =
            Toml.tables "material" root
            |> List.map (EntryTables.material (load, DependentTable.source load analysis.IsTransient) heats.Temperature)

        let boundaries = List.map (EntryTables.boundary load) (Toml.tables "boundary" root)
        let cracks = List.mapi CrackTable.read (Toml.tables "crack" root)
        let singular = Toml.tables "singularity" root |> List.map (Toml.table [ "at"; "where"; "name" ] [])

        let output =
            defaultArg
                (Toml.optional "output" (Toml.table [ "probes" ] [ "lines" ]) root)
                { root with Data = TomlData.Other }

        let has (key: string) = (root.Find key).IsSome
        let hasOrder, hasAccuracy, complete = has "order", has "accuracy" || has "uncertainty", accuracyIn root
        let curvedTo = max (max order highestOrder) (if hasAccuracy || not hasOrder then 3 else 1)

        let given, estimates =
            Toml.optional "exact" (exact load physics) root, Toml.optional "estimate" Toml.flag root = Some true

        let isUncontrolled = analysis.IsTransient && settings.IsDistributed
        let isUnset = not (hasOrder || hasAccuracy || estimates || isUncontrolled)

        // Refinement needs the whole mesh, which a distributed run is there to avoid.
        let isImplied (mesh: Mesh) = isUnset && (mesh.Naming.IsMade || not settings.IsDistributed)
        let isLeftToSolver = highestOrder < 2 && not (hasOrder || has "accuracy" || estimates)

        let asked =
            { askedOfMesh root curvedTo with
                RestoresCurves =
                    physics.IsElastic && highestOrder < 2 && (hasAccuracy || (isUnset && not settings.IsDistributed))
                IsCoarse = isLeftToSolver && (analysis.IsStatic || analysis.IsGrowth) && suitsTetrahedra settings root }

        let meshesFor (division: Division option) =
            MeshTable.meshes settings.Work path root { asked with Division = division } replacement

        let shapes = Toml.tables "shape" root |> List.map (ShapeTable.read settings.Work path)

        let meshesOf, axes =
            meshesFor None,
            defaultArg (Toml.optional "periodic" (Toml.list (Toml.choice [ "x", 0; "y", 1; "z", 2 ])) root) []

        let meshAt = meshesOf shapes

        let needsWhole =
            hasAccuracy
            || estimates
            || has "section"
            || has "contact"
            || has "crack"
            || Toml.tables "point" root |> List.exists (fun table -> (table.Find "where").IsSome)
            || Toml.tables "lines" output |> List.exists (fun table -> (table.Find "linearise").IsSome)
            || analysis.IsGrowth
            || analysis.IsModes
            || Toml.tables "boundary" root
               |> List.exists (fun table -> Toml.optional "unbounded" Toml.flag table = Some true)

        let division =
            Division.Among(
                settings.Processes,
                (if analysis.IsHomogenization then [| 0; 1; 2 |] else Array.ofSeq (Set axes))
            )
            |> Option.filter (fun _ -> inParts && not needsWhole)

        if replacement.IsNone then MeshTable.requireRoom settings division.IsSome physics order root

        let mesh =
            match division with
            | Some own -> MeshTable.part settings.Work own isImplied (fun chosen -> meshesFor chosen shapes 0)
            | None -> meshAt 0

        root
        |> Toml.optional "order" (fun value -> value.Within(fun () -> Limits.requireOrder mesh.Dim order))
        |> ignore

        let plain = Option.foldBack Problem.withAxisymmetry isAxisymmetric (Problem.create physics mesh)

        let lines = List.map (line mesh.Dim) (Toml.tables "lines" output)

        if not analysis.IsStatic && (has "section" || lines |> List.exists _.IsLinearised) then
            Code.UnsupportedCombination.At(root.Place).Fail
                "Sections and linearised lines are reported only for a static problem. Remove them."

        let problem =
            { plain with
                Thickness = Toml.optional "thickness" Toml.number root |> Option.orElse plain.Thickness
                Periodic = Set axes
                Materials = materials
                Boundaries = [ for entry in boundaries -> entry mesh.Dim ]
                Points = Toml.tables "point" root |> List.map (EntryTables.pointEntry load physics mesh.Dim)
                Gravity = Toml.optional "gravity" (EntryTables.gravity mesh.Dim) root
                Cracks = cracks
                Units = defaultArg (Toml.optional "units" EntryTables.units root) Units.None
                AbsoluteZero = Toml.optional "absolute_zero" Toml.number root
                StefanBoltzmann = Toml.optional "stefan_boltzmann" Toml.number root
                Closure =
                    if Toml.optional "closure" Toml.flag root = Some false then Closure.Never else Closure.WhereNeeded
                Contacts = List.map (EntryTables.contact physics) (Toml.tables "contact" root)
                Combinations = List.map EntryTables.combination (Toml.tables "combination" root)
                Cases = EntryTables.cases root
                Rotation = Toml.optional "rotation" (EntryTables.rotation mesh.Dim) root
                Sections = Toml.tables "section" root |> List.map (EntryTables.section mesh.Dim)
                Walls =
                    [ for own in lines do
                          if own.IsLinearised then own.From, own.To ]
                Order = if not hasOrder && mesh.Dim = 2 && mesh.Naming.IsFromShapes then OrderOnShapes else order
                Space = defaultArg (Toml.optional "space" EntryTables.space root) ScaledBoundary
                SingularPoints = List.map (singularPoint mesh.Dim) singular
                FindSingularities = choose root "singularities" [ "auto", true; "listed", false ]
                Prescription =
                    choose
                        root
                        "prescribe"
                        [ "projected", Projected
                          "interpolated", Interpolated GaussLobatto
                          "equally-spaced", Interpolated EquallySpaced ] }

        let probes = defaultArg (Toml.optional "probes" (Toml.list (probe problem)) output) []

        let stated = complete { problem with Probes = probes }

        let toSolve =
            if isImplied mesh then Defaults.apply analysis stated
            elif hasOrder || hasAccuracy || estimates || not settings.IsDistributed then stated
            else Defaults.unestimated stated

        heats.Serve(toSolve, analysis)

        ProblemFile(
            stated,
            toSolve,
            analysis,
            given,
            lines,
            List.ofSeq inputs @ heats.Inputs @ mesh.SourceFiles |> List.map System.IO.Path.GetFullPath |> List.distinct,
            shapes,
            meshAt,
            (fun grown -> meshesOf grown 0),
            "",
            [],
            heats.Moment,
            root.Parameters
        )

    /// Lets the file's cracks grow under the loads of a problem, which is usually the file's own.
    let grow (settings: Settings) (problem: Problem) (file: ProblemFile) : Result<CrackGrowth, SbfemError> =
        Outcome.attempt (fun () ->
            match file.Analysis with
            | Analysis.Growth plan when problem.Mesh.Dim = 3 -> Outcome.get (Growth.ofCracks settings plan problem)
            | Analysis.Growth plan ->
                Growth.inPlane settings plan (Array.ofList file.Shapes) (List.ofArray >> file.MeshOf) problem
            | _ -> Code.MissingKey.Fail "The file has no [growth]. Add it.")

    let private ofDeck (settings: Settings) (highestOrder: int) (path: string) : ProblemFile =
        let jobs, inputs = DeckProblem.read settings.Work (highestOrder < 2 && not settings.IsDistributed) path

        let next (earlier: ProblemFile list) (name: string, analysis: Analysis, stated: Problem) =
            let asked = if settings.IsDistributed then Defaults.unestimated stated else Defaults.apply analysis stated
            let meshAt = MeshTable.refined settings.Work (lazy stated.Mesh)

            ProblemFile(
                stated,
                asked,
                analysis,
                None,
                [],
                inputs,
                [],
                meshAt,
                (fun _ -> stated.Mesh),
                name,
                List.rev [ for own in earlier -> own.Alone ],
                lazy None,
                Map.empty
            )
            :: earlier

        List.head (List.fold next [] jobs)

    let private loadAs
        (settings: Settings, inParts: bool)
        (mesh: string option)
        (order: int)
        (parameters: (string * string) seq)
        (path: string)
        : Result<ProblemFile, SbfemError> =
        let load () =
            let document, overrides = documentAt path, List.ofSeq parameters
            requireKnown overrides path document
            read (settings, inParts) mesh order overrides path document

        let loadDeck () =
            if mesh.IsSome || not (Seq.isEmpty parameters) then
                Code.Usage.At(path).Fail
                    "A deck has its own mesh, and no parameters. To change those, write a problem file."

            ofDeck settings order path

        Outcome.attempt (fun () -> settings.Collectively(if Files.extension path = ".inp" then loadDeck else load))

    /// `load` with choices. `mesh` is a mesh file to use in place of the one that the problem names. `order` is the highest
    /// at which the problem will be solved, to which a CAD model is curved. `parameters` override those of the file.
    let loadWithParameters
        (settings: Settings)
        (mesh: string option)
        (order: int)
        (parameters: (string * string) seq)
        (path: string)
        : Result<ProblemFile, SbfemError> =
        loadAs (settings, false) mesh order parameters path

    /// `loadWithParameters` for the processes of the settings' solver, which all call it. Each gets its part of the mesh,
    /// unless the file asks for something that needs the whole; see docs/petsc.md.
    let loadInParts
        (settings: Settings)
        (mesh: string option)
        (order: int)
        (parameters: (string * string) seq)
        (path: string)
        : Result<ProblemFile, SbfemError> =
        loadAs (settings, true) mesh order parameters path

    /// Reads a problem file, or a deck whose name ends in .inp, and builds its mesh.
    let load (path: string) : Result<ProblemFile, SbfemError> = loadWithParameters Settings.Default None 1 [] path
