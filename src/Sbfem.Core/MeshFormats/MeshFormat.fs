namespace Sbfem.Core

open System
open System.Text.RegularExpressions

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
    /// A mesh for Gmsh to convert.
    | Converted of extension: string
    /// One that is recognised and not read.
    | Other of name: string * mend: string

    member format.IsImage: bool = format.IsPng || format.IsTiff || format.IsNumPy || format.IsVtkImage || format.IsRaw

/// Tells a file's format by how it begins, and only failing that by its extension.
module internal MeshFormat =
    let private convert = "Convert it to .msh or .vtu, with Gmsh or meshio."

    /// The beginnings of the formats that are read, which take no search to find.
    let private byBeginning (start: string) : MeshFormat option =
        let begins (texts: string list) =
            texts |> List.exists (fun text -> start.StartsWith(text, StringComparison.OrdinalIgnoreCase))

        if begins [ "$MeshFormat"; "$NOD" ] && not (begins [ "$NODE" ]) then Some MeshFormat.Gmsh
        elif begins [ "# vtk DataFile" ] then Some MeshFormat.LegacyVtk
        elif begins [ "\137PNG" ] then Some MeshFormat.Png
        elif begins [ "II*\000"; "MM\000*"; "II+\000"; "MM\000+" ] then Some MeshFormat.Tiff
        elif begins [ "\147NUMPY" ] then Some MeshFormat.NumPy
        elif begins [ "<" ] && start.Contains "<ImageData" then Some MeshFormat.VtkImage
        elif begins [ "<" ] && start.Contains "<VTKFile" then Some MeshFormat.VtkXml
        elif begins [ "CDF\001"; "CDF\002"; "CDF\005" ] then Some MeshFormat.Exodus
        elif begins [ "***tess" ] then Some MeshFormat.Neper
        elif begins [ "*Heading"; "*Node,"; "*Part," ] then Some MeshFormat.Abaqus
        else None

    /// Patterns for the first few thousand characters; the first that fits decides.
    let private patterns () : (string * MeshFormat) list =
        let other (name: string) (mend: string) = MeshFormat.Other(name, mend)

        [ @"\A\x89HDF",
          other
              "an HDF5 file, such as CGNS or Exodus II in its netCDF-4 form"
              $"For Exodus, \"nccopy -k cdf5 old.e new.e\" gives the classic form. Otherwise: {convert}"
          @"\A(\x1F\x8B|PK\x03\x04|BZh\d|\xFD7zXZ)", other "a compressed archive" "Unpack it first."
          @"\A(\xFF\xD8\xFF|GIF8[79]a|RIFF....WEBP|BM....\0\0\0\0)",
          other "a JPEG, GIF, WebP or BMP picture" "Save it as PNG or TIFF."
          @"\Aversion https://git-lfs",
          other "a Git LFS pointer in place of the mesh" "Fetch the file with git lfs pull."
          @"\A<(!DOCTYPE )?html", other "a web page" "Download the raw file."
          @"\A<[\s\S]*<Xdmf", other "an XDMF file" convert
          @"\A<[\s\S]*<dolfin", other "a DOLFIN XML mesh" convert
          @"\A\*\*\*tesr", other "a raster tessellation of Neper" "Mesh it with neper -M, and give the .msh file."
          @"\A(\$.*\n)*\*KEYWORD", other "an LS-DYNA deck" "Export the mesh as an Abaqus deck."
          @"^[ \t]*\*(NODE|ELEMENT|HEADING|PART|INCLUDE)[ \t]*(,|$)", MeshFormat.Abaqus
          @"\A(#.*\n\s*)*(ST)?C?N?OFF\s", MeshFormat.Off
          @"\AISO-10303", MeshFormat.Cad "step"
          @"\A.{0,72}S {0,6}0{0,6}1 *\n", MeshFormat.Cad "iges"
          @"\A(DBRep_DrawableShape|CASCADE Topology)", MeshFormat.Cad "brep"
          @"\Asolid\b[\s\S]*facet", MeshFormat.Stl
          @"\A(999\n.*\n\s*)*0\s*\nSECTION|\AAutoCAD Binary DXF", MeshFormat.Dxf
          @"\AAC10\d\d", other "a DWG drawing" "Save it as DXF."
          @"\Aply\s", other "a PLY file" convert
          @"^\s*MeshVersionFormatted", MeshFormat.Converted "mesh"
          @"\AMFEM ", other "an MFEM mesh" "Save it from MFEM as VTK."
          @"\A-1 *\n +\d+ *\n", MeshFormat.Converted "unv"
          @"^(BEGIN BULK|GRID[*, ] )", MeshFormat.Converted "bdf"
          @"^(NBLOCK,|/PREP7|/COM,ANSYS)", other "an ANSYS archive" "Export the mesh as an Abaqus deck."
          @"\A\(\d+ ", other "a Fluent mesh" convert
          @"^NDIME *=", other "an SU2 mesh" convert
          @"GAMBIT NEUTRAL", other "a Gambit neutral file" convert
          @"^mesh3d$", other "a Netgen mesh" "Export it from Netgen in Gmsh's format."
          @"^MESH .*dimension", other "a GiD mesh" "Export it from GiD as an Abaqus deck."
          @"^FoamFile", other "an OpenFOAM file" "Convert the case with foamToVTK."
          @"Created by COMSOL", other "a COMSOL mesh" "Export it in Nastran's format."
          @"\A1C.*\n +1U", other "a CalculiX result" "Give the .inp deck."
          @"\A(#.*\n\s*)*(\d+[ \t]+){4}\d+[ \t]*\n\s*\d+[ \t]+\S+[ \t]+\S+[ \t]+\S+[ \t]*\n",
          other "an AVS UCD mesh" convert
          @"^v[ \t]+[-+.\d]", MeshFormat.Obj ]

    let private byExtension (extension: string) (start: string) : MeshFormat option =
        match extension with
        | ".msh" when Regex.IsMatch(start, @"\A\d+ +\d+ +\d+ *\n") ->
            Some(MeshFormat.Other("a FreeFEM mesh", "Save it from FreeFEM with savevtk."))
        | ".msh"
        | ".msh1"
        | ".msh2"
        | ".msh22"
        | ".msh4"
        | ".msh41"
        | ".gmsh" -> Some MeshFormat.Gmsh
        | ".vtu"
        | ".pvtu"
        | ".vtp"
        | ".pvtp" -> Some MeshFormat.VtkXml
        | ".vtk" -> Some MeshFormat.LegacyVtk
        | ".inp" -> Some MeshFormat.Abaqus
        | ".tess" -> Some MeshFormat.Neper
        | ".off" -> Some MeshFormat.Off
        | ".obj" -> Some MeshFormat.Obj
        | ".e"
        | ".exo"
        | ".ex2"
        | ".exii"
        | ".g"
        | ".gen" -> Some MeshFormat.Exodus
        | ".geo" -> Some(MeshFormat.Other("a Gmsh script", "Run gmsh -2 or gmsh -3 on it, and give the .msh file."))
        | ".png" -> Some MeshFormat.Png
        | ".tif"
        | ".tiff" -> Some MeshFormat.Tiff
        | ".npy" -> Some MeshFormat.NumPy
        | ".vti" -> Some MeshFormat.VtkImage
        | ".raw" -> Some MeshFormat.Raw
        | ".dxf" -> Some MeshFormat.Dxf
        | ".stl" -> Some MeshFormat.Stl
        | ".step"
        | ".stp" -> Some(MeshFormat.Cad "step")
        | ".igs"
        | ".iges" -> Some(MeshFormat.Cad "iges")
        | ".brep"
        | ".brp" -> Some(MeshFormat.Cad "brep")
        | ".med"
        | ".rmed"
        | ".mmed" -> Some(MeshFormat.Converted "med")
        | ".unv" -> Some(MeshFormat.Converted "unv")
        | ".bdf"
        | ".nas" -> Some(MeshFormat.Converted "bdf")
        | ".node"
        | ".ele" -> Some(MeshFormat.Other("a mesh of Triangle or TetGen", convert))
        | ".cae"
        | ".odb" -> Some(MeshFormat.Other("an Abaqus database", "Write an input file from it, and give that."))
        | _ -> None

    let hasExtension (path: string) : bool = (byExtension (Files.extension path) "").IsSome

    /// Whether the extension is that of a drawing or a model, which has no cells.
    let isShape (path: string) : bool =
        byExtension (Files.extension path) ""
        |> Option.exists (fun format -> format.IsDxf || format.IsStl || format.IsCad)

    let isImage (path: string) : bool = byExtension (Files.extension path) "" |> Option.exists _.IsImage

    let ofFile (path: string) (bytes: byte[]) : MeshFormat =
        let start =
            Text.Encoding.Latin1
                .GetString(bytes, 0, min 4096 bytes.Length)
                .Replace("\r\n", "\n")
                .Replace('\r', '\n')
                .TrimStart(' ', '\t', '\n')

        let extension = Files.extension path

        let fits (pattern: string, _) =
            Regex.IsMatch(
                start,
                pattern,
                RegexOptions.Multiline ||| RegexOptions.IgnoreCase ||| RegexOptions.CultureInvariant
            )

        // A comment may say anything, so a file that begins as its extension promises is not searched.
        let promised () =
            match byExtension extension start with
            | Some MeshFormat.Gmsh when start.StartsWith '$' && start.Contains "$End" -> Some MeshFormat.Gmsh
            | Some MeshFormat.Abaqus when
                start.StartsWith '*' && not (start.StartsWith("*KEYWORD", StringComparison.OrdinalIgnoreCase))
                ->
                Some MeshFormat.Abaqus
            | Some MeshFormat.Obj when start.Contains "\nv " -> Some MeshFormat.Obj
            | Some(MeshFormat.Converted "med") as med -> med
            | _ when Stl.isBinary bytes -> Some MeshFormat.Stl
            | _ -> None

        byBeginning start
        |> Option.orElseWith promised
        |> Option.orElseWith (fun () -> patterns () |> List.tryFind fits |> Option.map snd)
        |> Option.orElseWith (fun () -> byExtension extension start)
        |> Option.defaultWith (fun () ->
            Fail.file
                $"Neither its content nor the extension {Show.quoted extension} is that of a mesh format known here: .msh, .vtu, .vtp, .vtk, .inp, .exo, .tess, .off, .obj, .med, .unv, .bdf or .mesh; of a shape: .dxf, .step, .iges, .brep or .stl; or of an image: .png, .tif, .npy, .vti or .raw. Convert the mesh to one.")
