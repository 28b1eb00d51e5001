namespace Sbfem.Core.Formats

open System
open System.Text.RegularExpressions
open Sbfem.Core
open Sbfem.Core.Meshes

/// Meshes STEP, IGES and BREP models with Gmsh. Solids and faces become groups, by their numbers.
module internal CadModel =
    /// What Gmsh finds in a model, in the file's unit.
    [<NoEquality; NoComparison>]
    type private Survey =
        {
            /// The script that loads it.
            Load: string list
            Dimension: int
            Bounds: Box
            Measure: float
            /// Those of the meshes that have missed it.
            Missed: ResizeArray<float>
            /// The solids that the file names.
            Names: (string * string) list
        }

    let private stepUnit (text: string) : float =
        let units =
            Regex.Matches(text, @"=\s*\([^;]{0,300}LENGTH_UNIT\s*\([^;]*;")
            |> Seq.map (fun found -> found.Value.ToUpperInvariant())
            |> List.ofSeq

        [ "'INCH", 25.4
          "'FOOT", 304.8
          "'MILLIMET", 1.0
          "'CENTIMET", 10.0
          "'MET", 1000.0
          ".MILLI.", 1.0
          ".CENTI.", 10.0
          ".MICRO.", 1e-3
          ".METRE.", 1000.0 ]
        |> List.tryFind (fun (word, _) -> units |> List.exists (fun unit -> unit.Contains word))
        |> Option.map snd
        |> Option.defaultValue 1.0

    /// The 14th parameter of the global section tells it.
    let private igesUnit (text: string) : float =
        let header =
            String.Concat
                [ for line in text.Split '\n' do
                      if line.Length > 72 && line[72] = 'G' then line.Substring(0, 72) ]

        let rec parameter (skip: int) (rest: string) =
            let counted = Regex.Match(rest, @"^\s*(\d{1,4})H")

            let comma =
                rest.IndexOf(
                    ',',
                    (if counted.Success then min rest.Length (counted.Length + int counted.Groups[1].Value) else 0)
                )

            if comma < 0 then ""
            elif skip = 0 then rest.Substring(0, comma).Trim()
            else parameter (skip - 1) (rest.Substring(comma + 1))

        match parameter 13 header with
        | "1" -> 25.4
        | "4" -> 304.8
        | "6" -> 1000.0
        | "8" -> 0.0254
        | "9" -> 1e-3
        | "10" -> 10.0
        | _ -> 1.0

    /// Gmsh turns all lengths into millimetres. This many make the file's own unit.
    let private unitOf (extension: string) (bytes: byte[]) : float =
        match extension with
        | "step" -> stepUnit (Text.Encoding.Latin1.GetString bytes)
        | "iges" -> igesUnit (Text.Encoding.Latin1.GetString(bytes, 0, min bytes.Length 100_000))
        | _ -> 1.0

    /// Starting Gmsh takes as long as a coarse mesh does, so `next` may make one in the same run.
    let private survey
        (gmsh: GmshProgram)
        (extension: string)
        (scale: float)
        (sews: bool)
        (next: string list)
        : Survey * Result<unit, string list> =
        let load =
            [ "SetFactory(\"OpenCASCADE\");"
              if sews then "Geometry.OCCSewFaces = 1; Geometry.OCCMakeSolids = 1; Geometry.Tolerance = 1e-4;"
              $"Merge \"model.{extension}\";"
              "Geometry.Tolerance = 1e-8; solids() = Volume{:}; faces() = Surface{:};"
              "If (#solids() > 1)\nBooleanFragments{ Volume{solids()}; Delete; }{}\nEndIf"
              "If (#solids() == 0 && #faces() > 1)\nBooleanFragments{ Surface{faces()}; Delete; }{}\nEndIf" ]

        let questions =
            [ GmshProgram.ForEach("Volume", "Printf(\"sbfem solid %.0f %.17g\", each, Mass Volume{each});")
              GmshProgram.ForEach(
                  "Volume",
                  "Printf(StrCat(Sprintf(\"sbfem name %.0f \", each), StrReplace(Volume{each}, \"%\", \" \")));"
              )
              GmshProgram.ForEach("Surface", "Printf(\"sbfem face %.0f %.17g\", each, Mass Surface{each});")
              "Printf(\"sbfem box 0 %.17g %.17g %.17g %.17g %.17g %.17g\", General.MinX, General.MinY, General.MinZ, General.MaxX, General.MaxY, General.MaxZ);" ]

        let lines, outcome =
            gmsh.Try(load @ questions @ next, (if next.IsEmpty then infinity else CoarseMeshing.patience))

        if not (lines |> List.exists (fun line -> line.StartsWith("sbfem box", StringComparison.Ordinal))) then
            Result.defaultWith GmshErrors.refuse outcome

        let answers (word: string) =
            [ for line in lines do
                  match line.Split(' ', 4) with
                  | [| "sbfem"; own; number; rest |] when own = word -> number, rest
                  | _ -> () ]

        let numbers (word: string) =
            answers word |> List.collect (fun (_, rest) -> List.ofArray (rest.Split ' ')) |> List.map float

        let d, ends =
            (if (answers "solid").IsEmpty then 2 else 3), numbers "box" |> List.map (fun x -> x / scale) |> Array.ofList

        // Of a path such as "Shapes/frame/1/bolt/SOLID", the last part that a person chose.
        let nameIn (path: string) =
            path.Split '/'
            |> Array.tryFindBack (fun part ->
                not (Regex.IsMatch(part, @"^(Shapes|SOLID|COMPOUND|Open CASCADE.*|=>.*|[\d\s]*)$")))

        { Load = load
          Dimension = d
          Bounds = { Min = Point.Of ends; Max = Point.Of ends[3..] }
          Measure = List.sumBy abs (numbers (if d = 3 then "solid" else "face")) / pown scale d
          Missed = ResizeArray()
          Names =
            answers "name" |> List.choose (fun (number, path) -> nameIn path |> Option.map (fun name -> number, name)) },
        outcome

    let private isFlat (model: Survey) : bool =
        Array.min ((model.Bounds.Max - model.Bounds.Min).ToArray 3) <= 1e-5 * model.Bounds.Diameter

    /// OpenCASCADE's own volume of a thin wall can be off by a few per cent. Two meshes that agree then overrule it.
    let private isWhole (model: Survey) (measure: float) : bool =
        let miss = abs (measure / model.Measure - 1.0)
        let isConfirmed = model.Missed.Exists(fun other -> other <> measure && abs (other / measure - 1.0) < 3e-4)
        if miss > 0.01 then model.Missed.Add measure
        miss <= 0.01 || (miss < 0.05 && isConfirmed)

    /// Reads what Gmsh has saved, and checks that it is all of the model.
    let private saved
        (work: Work)
        (gmsh: GmshProgram)
        (model: Survey)
        (order: int, isCoarse: bool)
        : Result<Mesh, string list> =
        let draft = Draft(MayReorder = true, MeansItsCracks = true)

        if model.Dimension = 3 then
            GmshMeshing.readSolid gmsh (order, isCoarse) draft
        else
            GmshReader(gmsh.Read "mesh.msh", draft).Read()

        let solids = draft.Groups.Of 3

        for number, name in model.Names |> List.filter (fst >> solids.ContainsKey) do
            draft.Groups.Members(name, 3).AddRange solids[number]

        if
            draft.Dimension < model.Dimension
            || (model.Dimension = 3 && solids.Values |> Seq.exists (fun cells -> cells.Count = 0))
        then
            Error [ "No elements in a volume" ]
        else
            match
                Outcome.attempt (fun () -> if isCoarse then draft.BuildTetrahedra work else draft.Build(work, None))
            with
            | Ok mesh when isWhole model (Measures.body mesh) ->
                Ok { mesh with Naming = { mesh.Naming with CadOrder = Some order; Labels = [||] } }
            | Ok _ -> Error [ "No elements in a part of the model" ]
            | Error(BadMesh _ as refusal) -> Error [ refusal.Message ]
            | Error other -> Fail.raiseError other

    /// `sizes` are the lines that choose the cells' sizes.
    let private steps (dimension: int) (order: int) (scale: float) (sizes: string list) : string list =
        [ $"Mesh.ScalingFactor = {GmshProgram.Number(1.0 / scale)};"
          if dimension = 3 then
              yield! [ GmshMeshing.groups "Surface" 0; GmshMeshing.groups "Volume" 0 ] @ sizes @ GmshMeshing.solid order
          else
              yield!
                  [ GmshMeshing.groups "Curve" 0
                    GmshMeshing.groups "Surface" 0
                    yield! sizes
                    "Mesh 2;"
                    $"SetOrder {order};"
                    "Save \"mesh.msh\";" ] ]

    /// A mesh of star-shaped cells, for S-elements.
    let private usual (work: Work) (gmsh: GmshProgram) (options: MeshOptions) (model: Survey) (scale: float) : Mesh =
        let order = min options.Order (Limits.order 3)
        let sizes, _ = GmshSizes.script work gmsh options.Size (model.Bounds, model.Dimension, model.Measure) scale 1.0

        // `turn` is the number of facets to a whole turn of a curved surface.
        let attempt (turn: int) =
            gmsh.Run(
                model.Load @ steps model.Dimension order scale (sizes @ [ $"Mesh.MeshSizeFromCurvature = {turn};" ]),
                infinity
            )
            |> Result.bind (fun _ -> saved work gmsh model (order, false))

        // At the tip of a cone some cell is always straightened.
        let isGood (mesh: Mesh) =
            mesh.Notes |> List.forall (fun note -> note.Code <> Code.CellsStraightened)
            || abs (Measures.body mesh - model.Measure) < 1e-5 * model.Measure

        // Smaller facets on curved surfaces mend both faces that cross and cells that are too curved. The
        // smallest are for thin curved walls alone, which cannot be meshed otherwise.
        let rec best (turns: int list) (found: Result<Mesh, string list>) =
            match found, turns with
            | Ok mesh, _ when turns.IsEmpty || turns.Head > 22 || isGood mesh -> mesh
            | Error errors, [] -> GmshErrors.refuse errors
            | _ ->
                match attempt turns.Head with
                | Error _ when found.IsOk -> best turns.Tail found
                | next -> best turns.Tail next

        best [ 9; 14; 22; 36; 60; 100; 160 ] (Error [])

    let mesh (work: Work) (options: MeshOptions) (extension: string) (bytes: byte[]) : Mesh =
        use gmsh = new GmshProgram(work, "mesh a CAD model")
        let scale = unitOf extension bytes

        let coarse (sizes: string list) (settings: CoarseSettings) =
            steps 3 settings.Degree scale (CoarseMeshing.script settings sizes)

        let atOnce =
            [ if options.IsCoarse && options.Size.IsNone then
                  yield! "If (#solids() > 0)" :: coarse [] CoarseMeshing.first @ [ "EndIf" ] ]

        gmsh.Write($"model.{extension}", bytes)

        let model, meshed =
            match survey gmsh extension scale false atOnce with
            | plain, _ when plain.Measure = 0.0 ->
                Code.DamagedFile.Fail
                    "The model has no solid and no face: the file is damaged, or holds only curves. Export it again."
            | plain, outcome when plain.Dimension = 3 || isFlat plain -> plain, outcome
            | _ -> survey gmsh extension scale true atOnce

        if model.Dimension = 2 && not (isFlat model) then
            Code.OpenOutline.Fail
                "The model's faces enclose no solid, and do not lie in a plane x, y or z = const. Export it as a solid."

        if options.IsCoarse && model.Dimension = 3 then
            let sizes =
                if options.Size.IsSome then
                    fst (GmshSizes.script work gmsh options.Size (model.Bounds, 3, model.Measure) scale 1.0)
                else
                    []

            CoarseMeshing.best (work, gmsh) (fun settings ->
                (if settings = CoarseMeshing.first && not atOnce.IsEmpty then
                     meshed
                 else
                     snd (gmsh.Try(model.Load @ coarse sizes settings, CoarseMeshing.patience)))
                |> Result.bind (fun () -> saved work gmsh model (settings.Degree, true)))
        else
            usual work gmsh options model scale
