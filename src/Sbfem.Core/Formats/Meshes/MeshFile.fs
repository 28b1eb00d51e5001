namespace Sbfem.Core.Formats

open Sbfem.Core
open Sbfem.Core.Meshes

/// Makes a mesh from a file of any format: reads its cells, or meshes the shape or the image that it holds.
module internal MeshFile =
    let private contents (hasPixels: bool) (path: string) : byte[] * MeshFormat =
        // Raw bytes may begin with anything.
        let isRaw = Files.extension path = ".raw" || (hasPixels && not (MeshFormat.hasExtension path))
        let raw = Files.readRaw path
        // So may the header of a binary STL file.
        let bytes = if isRaw || (Files.extension path = ".stl" && Stl.isBinary raw) then raw else Files.withoutMark raw

        Fail.within path (fun () ->
            if bytes.Length = 0 then Code.DamagedFile.Fail "The file is empty. Save it again."
            bytes, (if isRaw then MeshFormat.Raw else MeshFormat.ofFile path bytes))

    /// `layers` are those to take; none for all that show.
    let drawing (work: Work) (layers: string list) (path: string) : Shape =
        match contents false path with
        | bytes, MeshFormat.Dxf -> Fail.within path (fun () -> Dxf.read work layers path bytes)
        | _ ->
            Code.UnsupportedFile.At(path).Fail
                "This is no DXF drawing, and only those have layers, can be given a height, or go under shapes."

    /// With a division in the options, an image or a .pvtu gives this process's part.
    let read (work: Work) (asked: MeshOptions) (path: string) : Mesh =
        let bytes, format = contents (asked.Pixels.Length > 0) path

        // Models, drawings and images are converted before they are meshed, and other files afterwards.
        let factor = if format.IsImage || format.IsDxf || format.IsCad then 1.0 else fst (asked.Conversion None)

        let options =
            if factor = 1.0 then
                asked
            else
                { asked with
                    Scale = None
                    Division = None
                    Size =
                        asked.Size
                        |> Option.map (fun size -> Field.Function(fun at -> Field.valueAt size (factor * at) / factor)) }

        let ofImage (read: byte[] -> Raster) () =
            let image = read bytes
            let times, unit = options.Conversion(if options.Spacing.Length > 0 then None else image.Unit)
            let corner, widths = defaultArg image.Placement (Point.Zero, Array.create image.Size.Length 1.0)

            let placed =
                if times = 1.0 then
                    image
                else
                    { image with Placement = Some(times * corner, Array.map ((*) times) widths) }

            let mesh = ImageMesh.build work { options with Spacing = Array.map ((*) times) options.Spacing } placed
            { mesh with Naming = { mesh.Naming with Unit = unit } }

        let requireNoSize () =
            if options.Size.IsSome then
                Code.ConflictingKeys.Fail
                    "This is a mesh already, so a size has no effect on it. Remove the size, or give a drawing or a CAD model."

        let ofCells (read: Draft -> unit) () =
            let draft = Draft(MayReorder = true)
            requireNoSize ()
            read draft
            work.Check()

            draft.Build(work, options.Merge)
            |> SavedFields.withCuts (if options.Merge = Some true then [||] else draft.Cuts)

        let pieces = ResizeArray<string>()

        let ofVtk () =
            let file = VtkXml.read bytes
            let whole = ofCells (Vtu.read path file)
            requireNoSize ()

            let listed = Vtu.listed path file |> Option.filter (fun paths -> paths.Length > 0)
            listed |> Option.iter pieces.AddRange

            match listed, options.Division with
            | Some paths, Some division when options.Merge.IsNone ->
                Pvtu.readPart work division paths
                |> Option.defaultWith (fun () ->
                    let mesh = Pvtu.readSaved work paths |> Option.defaultWith whole

                    let note =
                        Code.ReadWhole.Warn
                            "The pieces cannot be used as they are, so every process read them all. To spare that memory, save the mesh in parts with Sbfem."

                    { mesh with Notes = mesh.Notes @ [ note ] })
            | Some paths, _ ->
                match Pvtu.readSaved work paths with
                | Some mesh when options.Merge = Some true ->
                    Topology.repair work (Soup.ofMesh mesh) options.Merge Rounding.exact
                | Some mesh -> mesh
                | None -> whole ()
            | None, _ -> whole ()

        let make =
            match format with
            | _ when options.IsForImage && not (format.IsImage || format.IsOther) ->
                fun () ->
                    Code.ConflictingKeys.Fail
                        "This is no image, so pixels, a spacing, a threshold and voids have no meaning for it. Remove them."
            | MeshFormat.Png -> ofImage Png.read
            | MeshFormat.Tiff -> ofImage (TiffStack.read work)
            | MeshFormat.NumPy -> ofImage ArrayImages.numPy
            | MeshFormat.VtkImage -> ofImage (VtkXml.read >> ArrayImages.vtk)
            | MeshFormat.Raw -> ofImage (ArrayImages.raw options.Pixels)
            | MeshFormat.Gmsh -> ofCells (fun draft -> GmshReader(bytes, draft).Read())
            | MeshFormat.VtkXml -> ofVtk
            | MeshFormat.LegacyVtk -> ofCells (fun draft -> LegacyVtkReader(bytes, draft).Read())
            | MeshFormat.Abaqus -> ofCells (Abaqus.read path bytes)
            | MeshFormat.Exodus -> ofCells (fun draft -> ExodusReader(bytes, draft).Read())
            | MeshFormat.Neper -> ofCells (fun draft -> NeperReader(bytes, draft).Read())
            | MeshFormat.Off -> ofCells (Surfaces.readOff bytes)
            | MeshFormat.Obj -> ofCells (Surfaces.readObj bytes)
            | MeshFormat.Med -> ofCells (Med.read work bytes)
            | MeshFormat.Universal -> ofCells (fun draft -> UniversalReader(bytes, draft).Read())
            | MeshFormat.Nastran -> ofCells (Nastran.read path bytes pieces)
            | MeshFormat.Medit -> ofCells (fun draft -> MeditReader(bytes, draft).Read())
            | MeshFormat.Dxf ->
                fun () ->
                    ShapeMesher.mesh work options [| { Dxf.read work [] path bytes with Place = Some "The drawing" } |]
            | MeshFormat.Stl -> fun () -> StlModel.mesh work options bytes
            | MeshFormat.Cad extension -> fun () -> CadModel.mesh work options extension bytes
            | MeshFormat.Other(name, mend) ->
                fun () -> Code.UnsupportedFile.Fail $"This is {name}, which Sbfem does not read. {mend}"

        let mesh = Fail.within path make |> (if factor = 1.0 then id else Scaling.apply factor)

        { mesh with
            Notes = mesh.Notes |> List.filter (fun note -> not (options.IsCellsOnly && note.Code = Code.BodyIncomplete))
            Naming =
                { mesh.Naming with
                    Unit = Option.orElse options.Unit mesh.Naming.Unit
                    Files = List.map System.IO.Path.GetFullPath (path :: List.ofSeq pieces) } }
