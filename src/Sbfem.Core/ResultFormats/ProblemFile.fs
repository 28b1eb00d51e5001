namespace Sbfem.Core

/// Equally spaced points from one end to the other.
type SampleLine = { From: Point; To: Point; Points: int }

/// A problem file, read and with its mesh built. See docs/problem-file.md.
[<NoEquality; NoComparison>]
type ProblemFile =
    {
        Problem: Problem
        /// One field for each component.
        Exact: Field list option
        Probes: Point list
        Lines: SampleLine list
        /// The same problem with the cell size halved so many times.
        Refined: int -> Result<Problem, SbfemError>
    }

/// The record above is frozen, so what a file asks beyond its `Problem` travels as the function `Refined`.
[<Sealed>]
type internal FileRequest
    (refined: int -> Result<Problem, SbfemError>, complete: Definition -> Definition, isImplied: bool) =
    inherit FSharpFunc<int, Result<Problem, SbfemError>>()
    member _.Complete(definition: Definition) : Definition = complete definition
    member _.ImpliesAccuracy: bool = isImplied
    override _.Invoke(level: int) : Result<Problem, SbfemError> = refined level

[<RequireQualifiedAccess; CompilationRepresentation(CompilationRepresentationFlags.ModuleSuffix)>]
module ProblemFile =
    /// The newest version of the format.
    let version: int = 1

    let private selection (table: TomlValue) : Selection =
        let name (value: TomlValue) = if value.Data.IsNumber then string (Toml.whole value) else Toml.text value
        let groups = table |> Toml.optional "on" (fun on -> if on.Data.IsList then Toml.list name on else [ name on ])
        if groups = Some [] then table.Fail "on is an empty list. Name a group, or leave the key out."
        { Groups = defaultArg groups []; Where = Toml.optional "where" Toml.condition table }

    let private space (value: TomlValue) : LocalSpace =
        Toml.choice [ "sbfem", ScaledBoundary; "duffy", Duffy None; "fe", FiniteElement; "tensor", Tensor ] value

    let private material (entry: TomlValue) : Material =
        let table =
            Toml.table [ "on"; "where"; "conductivity"; "source"; "young"; "poisson"; "body_force"; "space" ] [] entry

        let conductivity (value: TomlValue) =
            if value.Data.IsList then
                Anisotropic(Toml.list (Toml.list Toml.field) value)
            else
                Isotropic(Toml.field value)

        { Name = table.Place + ": [[material]]"
          Cells = selection table
          Conductivity = Toml.optional "conductivity" conductivity table
          Source = Toml.optional "source" Toml.field table
          Young = Toml.optional "young" Toml.field table
          Poisson = Toml.optional "poisson" Toml.field table
          BodyForce = Toml.optional "body_force" (Toml.list Toml.field) table
          Space = Toml.optional "space" space table }

    /// The dimension comes later, with the mesh.
    let private boundary (entry: TomlValue) : int -> Boundary =
        let axes, kinds =
            [ "ux"; "uy"; "uz" ], [ "value"; "flux"; "convection"; "unbounded"; "displacement"; "traction"; "pressure" ]

        let table = Toml.table ([ "on"; "where" ] @ kinds @ axes) [] entry

        let given, parts, facets =
            kinds @ axes |> List.choose table.Find,
            axes |> List.map (fun key -> Toml.optional key Toml.field table),
            selection table

        let condition =
            match given |> List.map _.Key with
            | [ "value" ] -> Some(BoundaryCondition.Value(Toml.field given.Head))
            | [ "flux" ] -> Some(BoundaryCondition.Flux(Toml.field given.Head))
            | [ "convection" ] ->
                let inner = Toml.table [ "coefficient"; "ambient" ] [] given.Head

                Some(
                    BoundaryCondition.Convection(
                        Toml.field (Toml.required "coefficient" inner),
                        defaultArg (Toml.optional "ambient" Toml.field inner) (Field.Constant 0.0)
                    )
                )
            | [ "unbounded" ] ->
                if Toml.flag given.Head then
                    Some BoundaryCondition.Unbounded
                else
                    table.Fail "unbounded = false says nothing. Remove the entry, or give a condition."
            | [ "displacement" ] -> Some(BoundaryCondition.Displacement(Toml.list (Toml.field >> Some) given.Head))
            | [ "traction" ] -> Some(BoundaryCondition.Traction(Toml.list Toml.field given.Head))
            | [ "pressure" ] -> Some(BoundaryCondition.Pressure(Toml.field given.Head))
            | [] -> table.Fail $"This [[boundary]] gives no condition. Add one of {Show.list (kinds @ axes)}."
            | keys when List.forall (fun key -> List.contains key axes) keys -> None
            | keys ->
                table.Fail
                    $"""This [[boundary]] gives {String.concat " and " keys}, which contradict each other. Keep one, or use an entry for each."""

        fun d ->
            if d = 2 && parts[2].IsSome then table.Fail "uz is given, but the mesh is 2D. Remove it."

            { Name = table.Place + ": [[boundary]]"
              Facets = facets
              Condition = defaultArg condition (BoundaryCondition.Displacement(List.take d parts)) }

    let private point (d: int) (value: TomlValue) : Point =
        match Toml.list Toml.number value with
        | parts when parts.Length = d || (parts.Length = 3 && parts[2] = 0.0) -> Point.Of(Array.ofList parts)
        | _ -> value.Fail $"Each point of {value.Key} needs {d} coordinates, as the mesh is {d}D."

    let private exact (physics: Physics) (value: TomlValue) : Field list =
        if physics = Diffusion then
            [ Toml.field (Toml.required "value" (Toml.table [ "value" ] [] value)) ]
        else
            Toml.list Toml.field (Toml.required "displacement" (Toml.table [ "displacement" ] [] value))

    let private line (d: int) (value: TomlValue) : SampleLine =
        let table = Toml.table [ "from"; "to"; "points" ] [] value
        let count = defaultArg (Toml.optional "points" Toml.whole table) 50
        if count < 2 || count > 1_000_000 then table.Fail "points must be from 2 to 1,000,000."

        { From = point d (Toml.required "from" table)
          To = point d (Toml.required "to" table)
          Points = count }

    let private requireVersion (given: TomlValue) : unit =
        if Toml.whole given < 1 || Toml.whole given > version then
            given.Fail
                $"The file is of version {Toml.whole given}, and this release reads version {version}. Install a later release."

    /// The option that a key names, or else the first.
    let private choose (table: TomlValue) (key: string) (options: (string * 'T) list) : 'T =
        defaultArg (Toml.optional key (Toml.choice options) table) (snd options.Head)

    let private singularPoint (d: int) (table: TomlValue) : SingularPoint =
        { Name = table.Place + ": [[singularity]]"
          At = point d (Toml.required "at" table)
          Merge = Toml.optional "where" Toml.condition table }

    /// A probe that cannot be answered is refused now, and not after a long solve.
    let private probe (problem: Problem) (value: TomlValue) : Point =
        let mesh = problem.Mesh
        let at = point mesh.Dim value

        if not (problem.Boundaries |> List.exists _.Condition.IsUnbounded) && (Mesh.locate at mesh).IsNone then
            value.Fail
                $"The probe {at.Show mesh.Dim} lies outside the body, whose box reaches from {mesh.Extent.Min.Show mesh.Dim} to {mesh.Extent.Max.Show mesh.Dim}. Move it inside."

        at

    let private physicsNames: (string * Physics) list =
        [ "diffusion", Diffusion; "plane-stress", PlaneStress; "plane-strain", PlaneStrain; "elasticity", Elasticity ]

    let private documentAt (path: string) : TomlValue =
        match Outcome.attempt (fun () -> Toml.read path) with
        | Error _ when MeshFormat.hasExtension path && System.IO.File.Exists path ->
            Fail.file
                $"{path}: This is a mesh, not a problem file. Write a problem file, and name the mesh under [mesh]."
        | outcome -> Outcome.get outcome

    /// The cells that Sbfem makes are large, and long in thin parts.
    [<Literal>]
    let private OrderOnShapes = 4

    /// Sets what the file says about accuracy.
    let private accuracyIn (root: TomlValue) : Definition -> Definition =
        let setting (key: string) (read: TomlValue -> 'T) (set: 'T -> Definition -> Definition) =
            match root.Find key |> Option.map (fun value -> value, read value) with
            | Some(value, given) ->
                fun (definition: Definition) ->
                    value.Within(fun () -> Definition.requireLimits (set given definition))
                    set given definition
            | None -> id

        setting "accuracy" Toml.number (Some >> Definition.withAccuracy)
        >> setting "estimate" Toml.flag Definition.withEstimate
        >> setting "max_unknowns" Toml.whole (int64 >> Some >> Definition.withMaxUnknowns)
        >> setting "max_seconds" Toml.number (Some >> Definition.withMaxSeconds)

    let private askedOfMesh (root: TomlValue) (order: int) : MeshOptions =
        let places = Toml.tables "singularity" root |> List.map (Toml.required "at" >> Toml.list Toml.number)

        let removed =
            [ for table in Option.toList (root.Find "mesh") do
                  { Selection.all with Where = Toml.optional "remove" Toml.condition table } ]

        { MeshOptions.withOrder order MeshOptions.usual with
            Boundaries = Toml.tables "boundary" root |> List.map selection |> Array.ofList
            Regions = Array.ofList (List.map selection (Toml.tables "material" root) @ removed)
            Vertices =
                [| for parts in places do
                       if parts.Length >= 2 then Point.Of(Array.ofList parts) |] }

    let private read
        (settings: Settings)
        (replacement: string option)
        (highestOrder: int)
        (path: string)
        : ProblemFile =
        let document = documentAt path

        Option.iter requireVersion (document.Find "version")

        let root =
            Toml.table
                [ "version"
                  "physics"
                  "order"
                  "accuracy"
                  "estimate"
                  "max_unknowns"
                  "max_seconds"
                  "space"
                  "singularities"
                  "prescribe"
                  "mesh"
                  "exact"
                  "output" ]
                [ "shape"; "material"; "boundary"; "singularity" ]
                document

        let physics = choose root "physics" physicsNames

        let order = defaultArg (Toml.optional "order" Toml.whole root) 2

        let materials, boundaries =
            List.map material (Toml.tables "material" root), List.map boundary (Toml.tables "boundary" root)

        let singular = Toml.tables "singularity" root |> List.map (Toml.table [ "at"; "where" ] [])

        let output =
            defaultArg
                (Toml.optional "output" (Toml.table [ "probes" ] [ "lines" ]) root)
                { root with Data = TomlData.Other }

        let hasOrder, hasAccuracy, complete = (root.Find "order").IsSome, (root.Find "accuracy").IsSome, accuracyIn root
        let curvedTo = max (max order highestOrder) (if hasAccuracy || not hasOrder then 3 else 1)
        let given, asked = Toml.optional "exact" (exact physics) root, askedOfMesh root curvedTo
        let meshAt = MeshTable.meshes settings.Work path root asked replacement

        if replacement.IsNone then MeshTable.requireRoom settings physics order root
        let mesh = meshAt 0

        root
        |> Toml.optional "order" (fun value -> value.Within(fun () -> Limits.requireOrder mesh.Dim order))
        |> ignore

        let problem =
            { Problem.create physics mesh with
                Order = if not hasOrder && mesh.Dim = 2 && mesh.Naming.IsFromShapes then OrderOnShapes else order
                Space = defaultArg (Toml.optional "space" space root) ScaledBoundary
                Materials = materials
                Boundaries = boundaries |> List.map (fun entry -> entry mesh.Dim)
                SingularPoints = List.map (singularPoint mesh.Dim) singular
                FindSingularities = choose root "singularities" [ "auto", true; "listed", false ]
                Prescription =
                    choose
                        root
                        "prescribe"
                        [ "projected", Projected
                          "interpolated", Interpolated GaussLobatto
                          "equally-spaced", Interpolated EquallySpaced ] }

        let estimates = (complete (Definition.ofProblem problem)).Estimates
        let isImplied = mesh.Naming.IsMade && not (hasOrder || hasAccuracy || estimates)

        let refined (level: int) =
            Outcome.attempt (fun () -> if level = 0 then problem else { problem with Mesh = meshAt level })

        { Problem = problem
          Exact = given
          Probes = defaultArg (Toml.optional "probes" (Toml.list (probe problem)) output) []
          Lines = List.map (line mesh.Dim) (Toml.tables "lines" output)
          Refined = box (FileRequest(refined, complete, isImplied)) :?> int -> Result<Problem, SbfemError> }

    let private requestOf (file: ProblemFile) : FileRequest =
        match box file.Refined with
        | :? FileRequest as request -> request
        | _ -> FileRequest(file.Refined, id, false)

    /// The file's problem, with what the file says about accuracy.
    let statedDefinition (file: ProblemFile) : Definition = (requestOf file).Complete(Definition.ofProblem file.Problem)

    /// All that the file asks of the solver. On a mesh that Sbfem makes, a file that gives no order, accuracy or
    /// estimate asks for an accuracy of 1e-3, within 300,000 unknowns unless it sets that limit.
    let definition (file: ProblemFile) : Definition =
        let stated = statedDefinition file

        if (requestOf file).ImpliesAccuracy then
            { stated with
                Accuracy = Some 1e-3
                MaxUnknowns = stated.MaxUnknowns |> Option.orElse (Some 300_000L) }
        else
            stated

    /// `loadWith`, for a problem that will be solved up to another order than its own. A CAD model is curved to that.
    let loadForOrder
        (settings: Settings)
        (mesh: string option)
        (order: int)
        (path: string)
        : Result<ProblemFile, SbfemError> =
        Outcome.attempt (fun () -> Communicator(settings.Solver).Collectively(fun () -> read settings mesh order path))

    /// `mesh` is a mesh file to use in place of the one that the problem names.
    let loadWith (settings: Settings) (mesh: string option) (path: string) : Result<ProblemFile, SbfemError> =
        loadForOrder settings mesh 1 path

    let load (path: string) : Result<ProblemFile, SbfemError> = loadWith Settings.Default None path
