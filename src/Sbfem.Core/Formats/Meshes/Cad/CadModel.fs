namespace Sbfem.Core.Formats

open System
open Sbfem.Core
open Sbfem.Core.Meshes

/// Meshes STEP, IGES and BREP models with Gmsh. Solids and faces become groups, by their numbers in the file.
module internal CadModel =
    /// OpenCASCADE's own volume of a thin wall can be off by a few per cent. Two meshes that agree then overrule it.
    /// `missed` keeps the measures of the meshes that were not taken.
    let private isWhole (model: CadSurvey, missed: ResizeArray<float>) (measure: float) : bool =
        let miss = abs (measure / model.Measure - 1.0)
        let isConfirmed = missed.Exists(fun other -> other <> measure && abs (other / measure - 1.0) < 3e-4)
        if miss > 0.01 then missed.Add measure
        miss <= 0.01 || (miss < 0.05 && isConfirmed)

    /// Gives the groups of a dimension the file's numbers and names, in place of Gmsh's tags.
    let private rename (draft: Draft) (dimension: int) (groups: (string * int)[]) : unit =
        let byTag = Collections.Generic.Dictionary(draft.Groups.Of dimension)
        draft.Groups.Of(dimension).Clear()

        for name, tag in groups |> Array.filter (snd >> string >> byTag.ContainsKey) do
            draft.Groups.Members(name, dimension).AddRange byTag[string tag]

    /// Reads what Gmsh has saved, and checks that it is all of the model.
    let private saved
        (work: Work)
        (gmsh: GmshProgram)
        (model: CadSurvey, missed: ResizeArray<float>)
        (order: int, isCoarse: bool)
        : Result<Mesh, string list> =
        let draft = Draft(MayReorder = true, MeansItsCracks = true)

        if model.Dimension = 3 then
            GmshMeshing.readSolid gmsh (order, isCoarse) draft
        else
            GmshReader(gmsh.Read "mesh.msh", draft).Read()

        let isMeshed (_, tag: int) = draft.Groups.Members(string tag, model.Dimension).Count > 0

        if draft.Dimension < model.Dimension || not (Array.forall isMeshed model.Bodies) then
            Error [ "No elements in a volume" ]
        else
            rename draft model.Dimension model.Bodies
            rename draft (model.Dimension - 1) model.Sides

            match
                Outcome.attempt (fun () -> if isCoarse then draft.BuildTetrahedra work else draft.Build(work, None))
            with
            | Ok mesh when isWhole (model, missed) (Measures.body mesh) ->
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
    let private usual (work: Work) (gmsh: GmshProgram) (options: MeshOptions) (model: CadSurvey) : Mesh =
        let order, scale, missed = min options.Order (Limits.order 3), model.Scale, ResizeArray()
        let sizes, _ = GmshSizes.script work gmsh options.Size (model.Bounds, model.Dimension, model.Measure) scale 1.0

        // `turn` is the number of facets to a whole turn of a curved surface.
        let attempt (turn: int) =
            gmsh.Run(
                model.Load @ steps model.Dimension order scale (sizes @ [ $"Mesh.MeshSizeFromCurvature = {turn};" ]),
                infinity
            )
            |> Result.bind (fun _ -> saved work gmsh (model, missed) (order, false))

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

    let ofSource (work: Work) (gmsh: GmshProgram) (options: MeshOptions) (source: CadSource) : Mesh =
        let coarse (sizes: string list) (settings: CoarseSettings) (scale: float) =
            steps 3 settings.Degree scale (CoarseMeshing.script settings sizes)

        let atOnce = if options.IsCoarse && options.Size.IsNone then coarse [] CoarseMeshing.first else fun _ -> []
        let model, missed = CadSurvey.take gmsh atOnce source, ResizeArray()

        let mesh =
            if options.IsCoarse && model.Dimension = 3 then
                let sizes =
                    if options.Size.IsSome then
                        fst (GmshSizes.script work gmsh options.Size (model.Bounds, 3, model.Measure) model.Scale 1.0)
                    else
                        []

                CoarseMeshing.best (work, gmsh) (fun settings ->
                    model.AtOnce
                    |> Option.filter (fun _ -> settings = CoarseMeshing.first)
                    |> Option.defaultWith (fun () ->
                        gmsh.Run(model.Load @ coarse sizes settings model.Scale, CoarseMeshing.patience))
                    |> Result.bind (fun () -> saved work gmsh (model, missed) (settings.Degree, true)))
            else
                usual work gmsh options model

        let gaps = if model.Titles.Length > 1 then CadGaps.warnings work model.Titles mesh else []
        { mesh with Notes = mesh.Notes @ model.Notes @ gaps }

    let mesh (work: Work) (options: MeshOptions) (extension: string) (bytes: byte[]) : Mesh =
        use gmsh = new GmshProgram(work, "mesh a CAD model")
        let source = CadSource.ofFile gmsh extension bytes
        let factor, unit = options.Conversion(if source.HasUnit then Some source.Scale else None)
        let mesh = ofSource work gmsh options { source with Scale = source.Scale / factor }
        { mesh with Naming = { mesh.Naming with Unit = unit } }
