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

[<RequireQualifiedAccess; CompilationRepresentation(CompilationRepresentationFlags.ModuleSuffix)>]
module ProblemFile =
    /// The newest version of the format.
    let version: int = 1

    let private optional (key: string) (read: TomlValue -> 'T) (table: TomlValue) : 'T option =
        table.Find key |> Option.map read

    let private selection (table: TomlValue) : Selection =
        let name (value: TomlValue) = if value.Data.IsNumber then string (Toml.whole value) else Toml.text value
        let groups = table |> optional "on" (fun on -> if on.Data.IsList then Toml.list name on else [ name on ])
        if groups = Some [] then table.Fail "on is an empty list. Name a group, or leave the key out."
        { Groups = defaultArg groups []; Where = optional "where" Toml.condition table }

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
          Conductivity = optional "conductivity" conductivity table
          Source = optional "source" Toml.field table
          Young = optional "young" Toml.field table
          Poisson = optional "poisson" Toml.field table
          BodyForce = optional "body_force" (Toml.list Toml.field) table
          Space = optional "space" space table }

    /// The dimension comes later, with the mesh.
    let private boundary (entry: TomlValue) : int -> Boundary =
        let axes, kinds =
            [ "ux"; "uy"; "uz" ], [ "value"; "flux"; "convection"; "unbounded"; "displacement"; "traction"; "pressure" ]

        let table = Toml.table ([ "on"; "where" ] @ kinds @ axes) [] entry

        let given, parts, facets =
            kinds @ axes |> List.choose table.Find,
            axes |> List.map (fun key -> optional key Toml.field table),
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
                        defaultArg (optional "ambient" Toml.field inner) (Field.Constant 0.0)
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

    /// The mesh at a level of refinement, before the steps that change it.
    let private source (work: Work) (path: string) (table: TomlValue) (replacement: string option) : int -> Mesh =
        let ofFile (place: string) (file: string) =
            let coarse = lazy (MeshFile.read work (optional "merge" Toml.flag table) file)

            fun (level: int) ->
                List.fold
                    (fun mesh _ -> Subdivision.refine work mesh)
                    (if place = "" then coarse.Value else Fail.within place (fun () -> coarse.Value))
                    [ 1..level ]

        // Checks the keys, and gives the box and the value under the first of them.
        let inBox (given: TomlValue) (keys: string list) =
            let get (key: string) = Toml.required key (Toml.table ([ "min"; "max" ] @ keys) [] given)

            Array.ofList (Toml.list Toml.number (get "min")),
            Array.ofList (Toml.list Toml.number (get "max")),
            get keys.Head

        let scaled (count: int) (doublings: int) = int (min 2e9 (float count * pown 2.0 doublings))

        match replacement, [ "file"; "grid"; "voronoi"; "tree" ] |> List.choose table.Find with
        | Some file, _ -> ofFile "" file
        | _, [ given ] when given.Key = "file" -> ofFile given.Place (Files.beside path (Toml.text given))
        | _, [ given ] when given.Key = "grid" ->
            let low, high, value = inBox given [ "cells" ]
            let cells = Toml.list Toml.whole value
            fun level -> given.Within(fun () -> Grid.build work low high [| for n in cells -> scaled n level |])
        | _, [ given ] when given.Key = "voronoi" ->
            let low, high, value = inBox given [ "cells"; "seed" ]
            let cells, seed = Toml.whole value, defaultArg (optional "seed" Toml.whole given) 1
            fun level -> given.Within(fun () -> Voronoi.build work low high (scaled cells (level * low.Length)) seed)
        | _, [ given ] ->
            let low, high, value = inBox given [ "size" ]
            let size = Toml.field value

            let finer (level: int) =
                if level = 0 then size else Field.Function(fun p -> pown 0.5 level * Field.valueAt size p)

            fun level -> given.Within(fun () -> Tree(work, Grid.box low high, low.Length, finer level).Build())
        | _ -> table.Fail "[mesh] needs exactly one of file, grid, voronoi and tree."

    let private meshes (work: Work) (path: string) (root: TomlValue) (replacement: string option) : int -> Mesh =
        let given =
            if replacement.IsSome && (root.Find "mesh").IsNone then
                { root with Data = TomlData.Table(ResizeArray()) }
            else
                Toml.required "mesh" root

        let table = Toml.table [ "file"; "grid"; "voronoi"; "tree"; "merge"; "remove"; "cut"; "split" ] [] given
        optional "merge" Toml.flag table |> ignore

        let step (key: string) (read: TomlValue -> 'T) (apply: 'T -> Mesh -> Result<Mesh, SbfemError>) =
            match table.Find key |> Option.map (fun value -> value, read value) with
            | Some(value, argument) -> fun mesh -> value.Within(fun () -> Outcome.get (apply argument mesh))
            | None -> id

        source work path table replacement
        >> step "remove" Toml.condition (fun condition -> Mesh.remove { Selection.all with Where = Some condition })
        >> step "cut" Toml.condition Mesh.cut
        >> step "split" Toml.whole Mesh.split

    /// A generated mesh tells its size beforehand, so a problem too large for the memory need not wait for it.
    let private requireRoom (settings: Settings) (physics: Physics) (order: int) (root: TomlValue) : unit =
        for table, key in List.allPairs (Option.toList (root.Find "mesh")) [ "grid"; "voronoi" ] do
            match table.Find key |> Option.map (fun given -> given, given.Find "min", given.Find "cells") with
            | Some(given, Some corner, Some cells) when (table.Find "remove").IsNone ->
                let d = (Toml.list Toml.number corner).Length
                let counts = if cells.Data.IsList then Toml.list Toml.whole cells else [ Toml.whole cells ]
                let facets = counts |> List.fold (fun total n -> total * float n) (float d)

                given.Within(fun () ->
                    Limits.requireUnknowns
                        d
                        facets
                        (min order (Limits.order d))
                        (Medium.components physics d)
                        (Team settings.Solver).Ranks)
            | _ -> ()

    let private exact (physics: Physics) (value: TomlValue) : Field list =
        if physics = Diffusion then
            [ Toml.field (Toml.required "value" (Toml.table [ "value" ] [] value)) ]
        else
            Toml.list Toml.field (Toml.required "displacement" (Toml.table [ "displacement" ] [] value))

    let private line (d: int) (value: TomlValue) : SampleLine =
        let table = Toml.table [ "from"; "to"; "points" ] [] value
        let count = defaultArg (optional "points" Toml.whole table) 50
        if count < 2 || count > 1_000_000 then table.Fail "points must be from 2 to 1,000,000."

        { From = point d (Toml.required "from" table)
          To = point d (Toml.required "to" table)
          Points = count }

    let private read (settings: Settings) (replacement: string option) (path: string) : ProblemFile =
        let document = Toml.read path

        for given in Option.toList (document.Find "version") do
            if Toml.whole given < 1 || Toml.whole given > version then
                given.Fail
                    $"The file is of version {Toml.whole given}, and this release reads version {version}. Install a later release."

        let root =
            Toml.table
                [ "version"; "physics"; "order"; "space"; "singularities"; "prescribe"; "mesh"; "exact"; "output" ]
                [ "material"; "boundary"; "singularity" ]
                document

        let choose (key: string) (options: (string * 'T) list) =
            defaultArg (optional key (Toml.choice options) root) (snd options.Head)

        let physics =
            choose
                "physics"
                [ "diffusion", Diffusion
                  "plane-stress", PlaneStress
                  "plane-strain", PlaneStrain
                  "elasticity", Elasticity ]

        let order = defaultArg (optional "order" Toml.whole root) 2

        let materials, boundaries =
            List.map material (Toml.tables "material" root), List.map boundary (Toml.tables "boundary" root)

        let singular = Toml.tables "singularity" root |> List.map (Toml.table [ "at"; "where" ] [])

        let output =
            defaultArg
                (optional "output" (Toml.table [ "probes" ] [ "lines" ]) root)
                { root with Data = TomlData.Other }

        let given, meshAt = optional "exact" (exact physics) root, meshes settings.Work path root replacement
        if replacement.IsNone then requireRoom settings physics order root
        let mesh = meshAt 0
        root |> optional "order" (fun value -> value.Within(fun () -> Limits.requireOrder mesh.Dim order)) |> ignore

        let problem =
            { Problem.create physics mesh with
                Order = order
                Space = defaultArg (optional "space" space root) ScaledBoundary
                Materials = materials
                Boundaries = boundaries |> List.map (fun entry -> entry mesh.Dim)
                SingularPoints =
                    singular
                    |> List.map (fun table ->
                        { Name = table.Place + ": [[singularity]]"
                          At = point mesh.Dim (Toml.required "at" table)
                          Merge = optional "where" Toml.condition table })
                FindSingularities = choose "singularities" [ "auto", true; "listed", false ]
                Prescription =
                    choose
                        "prescribe"
                        [ "projected", Projected
                          "interpolated", Interpolated GaussLobatto
                          "equally-spaced", Interpolated EquallySpaced ] }

        // A probe that cannot be answered is refused now, and not after a long solve.
        let probe (value: TomlValue) =
            let at = point mesh.Dim value

            if not (problem.Boundaries |> List.exists _.Condition.IsUnbounded) && (Mesh.locate at mesh).IsNone then
                value.Fail
                    $"The probe {at.Show mesh.Dim} lies outside the body, whose box reaches from {mesh.Extent.Min.Show mesh.Dim} to {mesh.Extent.Max.Show mesh.Dim}. Move it inside."

            at

        { Problem = problem
          Exact = given
          Probes = defaultArg (optional "probes" (Toml.list probe) output) []
          Lines = List.map (line mesh.Dim) (Toml.tables "lines" output)
          Refined =
            fun level -> Outcome.attempt (fun () -> if level = 0 then problem else { problem with Mesh = meshAt level }) }

    /// `mesh` is a mesh file to use in place of the one that the problem names.
    let loadWith (settings: Settings) (mesh: string option) (path: string) : Result<ProblemFile, SbfemError> =
        Outcome.attempt (fun () -> Team(settings.Solver).Together(fun () -> read settings mesh path))

    let load (path: string) : Result<ProblemFile, SbfemError> = loadWith Settings.Default None path
