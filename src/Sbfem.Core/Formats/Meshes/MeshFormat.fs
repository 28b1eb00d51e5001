namespace Sbfem.Core.Formats

open Sbfem.Core

[<RequireQualifiedAccess>]
type internal MeshFormat =
    | Gmsh
    | VtkXml
    | LegacyVtk
    | Abaqus
    | Exodus
    | Neper
    | Off
    | Obj
    | Dxf
    | Stl
    | Png
    | Tiff
    | NumPy
    | VtkImage
    | Raw
    /// A model for Gmsh to mesh, with the extension by which Gmsh knows it.
    | Cad of extension: string
    | Med
    | Universal
    | Nastran
    | Medit
    /// One that is recognised and not read.
    | Other of name: string * mend: string

    member format.IsImage: bool = format.IsPng || format.IsTiff || format.IsNumPy || format.IsVtkImage || format.IsRaw

/// Tells a file's format by its extension.
module internal MeshFormat =
    let private byExtension: (string * MeshFormat) list =
        let convert = "Convert it to .msh or .vtu, with Gmsh or meshio."

        [ ".msh .msh1 .msh2 .msh22 .msh4 .msh41 .gmsh", MeshFormat.Gmsh
          ".vtu .pvtu .vtp .pvtp", MeshFormat.VtkXml
          ".vtk", MeshFormat.LegacyVtk
          ".inp .inc", MeshFormat.Abaqus
          ".exo .e .ex2 .exii .g .gen", MeshFormat.Exodus
          ".tess", MeshFormat.Neper
          ".off", MeshFormat.Off
          ".obj", MeshFormat.Obj
          ".med .rmed .mmed", MeshFormat.Med
          ".unv", MeshFormat.Universal
          ".bdf .nas .nastran .blk .fem .dat", MeshFormat.Nastran
          ".mesh", MeshFormat.Medit
          ".dxf", MeshFormat.Dxf
          ".step .stp .p21", MeshFormat.Cad "step"
          ".iges .igs", MeshFormat.Cad "iges"
          ".brep .brp", MeshFormat.Cad "brep"
          ".stl", MeshFormat.Stl
          ".png", MeshFormat.Png
          ".tif .tiff", MeshFormat.Tiff
          ".npy", MeshFormat.NumPy
          ".vti", MeshFormat.VtkImage
          ".raw", MeshFormat.Raw
          ".geo", MeshFormat.Other("a Gmsh script", "Run gmsh -2 or gmsh -3 on it, and give the .msh file.")
          ".dwg", MeshFormat.Other("a DWG drawing", "Save it as DXF.")
          ".jpg .jpeg .gif .webp .bmp", MeshFormat.Other("a JPEG, GIF, WebP or BMP picture", "Save it as PNG or TIFF.")
          ".gz .zip .bz2 .xz", MeshFormat.Other("a compressed archive", "Unpack it first.")
          ".cae .odb", MeshFormat.Other("an Abaqus database", "Write an input file from it, and give that.")
          ".cdb .k .key .dyn", MeshFormat.Other("a deck of ANSYS or LS-DYNA", "Export the mesh as an Abaqus deck.")
          ".xdmf .xmf .cgns .h5 .ply .su2 .neu .node .ele",
          MeshFormat.Other("a mesh in another program's format", convert) ]

    let private tryOfPath (path: string) : MeshFormat option =
        byExtension
        |> List.tryFind (fun (extensions, _) -> Array.contains (Files.extension path) (extensions.Split ' '))
        |> Option.map snd

    let hasExtension (path: string) : bool = (tryOfPath path).IsSome

    /// Whether the extension is that of a drawing or a model, which has no cells.
    let isShape (path: string) : bool =
        tryOfPath path |> Option.exists (fun format -> format.IsDxf || format.IsStl || format.IsCad)

    let isImage (path: string) : bool = tryOfPath path |> Option.exists _.IsImage

    let ofFile (path: string) (bytes: byte[]) : MeshFormat =
        match tryOfPath path with
        // CalculiX names its decks .msh too.
        | Some MeshFormat.Gmsh when bytes |> Array.tryFind (fun letter -> letter > ' 'B) = Some '*'B ->
            MeshFormat.Abaqus
        | Some format -> format
        | None ->
            let known =
                [ for extensions, format in byExtension do
                      if not format.IsOther then extensions.Split(' ')[0] ]

            Code.UnsupportedFile.Fail
                $"Sbfem tells a format by the extension, and does not know {Show.quoted (Files.extension path)}. Rename or convert the file to one of {Show.list known}."
