namespace Sbfem.Core

/// Makes a mesh from a file of any format: reads its cells, or meshes the shape that it holds.
module internal MeshFile =
    let private contents (path: string) : byte[] * MeshFormat =
        let bytes = Files.read path

        Fail.within path (fun () ->
            if bytes.Length = 0 then Fail.file "The file is empty. Save it again."
            bytes, MeshFormat.ofFile path bytes)

    /// `layers` are those to take; none for all that show.
    let drawing (work: Work) (layers: string list) (path: string) : Shape =
        match contents path with
        | bytes, MeshFormat.Dxf -> Fail.within path (fun () -> Dxf.read work layers path bytes)
        | _ ->
            Fail.file
                $"{path}: This is no DXF drawing, and only those have layers, can be given a height, or go under shapes."

    let read (work: Work) (options: MeshOptions) (path: string) : Mesh =
        let bytes, format = contents path

        let ofCells (read: Draft -> unit) () =
            let draft = Draft(MayReorder = true)

            if options.Size.IsSome then
                Fail.problem
                    "This is a mesh already, so a size has no effect on it. Remove the size, or give a drawing or a CAD model."

            read draft
            work.Check()

            draft.Build(work, options.Merge)
            |> SavedFields.withCuts (if options.Merge = Some true then [||] else draft.Cuts)

        let make =
            match format with
            | MeshFormat.Gmsh -> ofCells (fun draft -> GmshReader(bytes, draft).Read())
            | MeshFormat.VtkXml -> ofCells (Vtu.read path bytes)
            | MeshFormat.LegacyVtk -> ofCells (fun draft -> LegacyVtkReader(bytes, draft).Read())
            | MeshFormat.Abaqus -> ofCells (Abaqus.read path bytes)
            | MeshFormat.Exodus -> ofCells (fun draft -> ExodusReader(bytes, draft).Read())
            | MeshFormat.Neper -> ofCells (fun draft -> NeperReader(bytes, draft).Read())
            | MeshFormat.Off -> ofCells (Surfaces.readOff bytes)
            | MeshFormat.Obj -> ofCells (Surfaces.readObj bytes)
            | MeshFormat.Converted extension -> ofCells (ConvertedMesh.read work extension bytes)
            | MeshFormat.Dxf ->
                fun () ->
                    ShapeMesher.mesh work options [| { Dxf.read work [] path bytes with Place = Some "The drawing" } |]
            | MeshFormat.Stl -> fun () -> StlModel.mesh work options bytes
            | MeshFormat.Cad extension -> fun () -> CadModel.mesh work options extension bytes
            | MeshFormat.Other(name, mend) -> fun () -> Fail.file $"This is {name}, which Sbfem does not read. {mend}"

        let mesh = Fail.within path make
        { mesh with Naming = { mesh.Naming with File = Some(System.IO.Path.GetFullPath path) } }
