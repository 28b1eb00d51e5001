namespace Sbfem.Core.Formats

open Sbfem.Core
open Sbfem.Core.Meshes

/// Reads MED, UNV, Nastran and Medit meshes, by having Gmsh convert them.
module internal ConvertedMesh =
    let read (work: Work) (extension: string) (bytes: byte[]) (draft: Draft) : unit =
        use gmsh = new GmshProgram(work, "read this format")
        gmsh.Write($"model.{extension}", bytes)

        // These two have numbers for their parts, and no named groups.
        let groups = if extension = "bdf" || extension = "mesh" then [ "Curve"; "Surface"; "Volume" ] else []

        let script =
            [ $"Merge \"model.{extension}\";"
              yield! groups |> List.map (fun kind -> GmshMeshing.groups kind 0)
              "Mesh.SaveAll = 1; Save \"mesh.msh\";" ]

        gmsh.Run(script, 60.0 + 1e-5 * float bytes.Length) |> Result.defaultWith GmshErrors.refuse |> ignore
        GmshReader(gmsh.Read "mesh.msh", draft).Read()

        // MED pads its names with spaces.
        for dimension in 0..3 do
            for name in draft.Groups.Of(dimension).Keys |> Seq.filter _.EndsWith(' ') |> List.ofSeq do
                let _, members = draft.Groups.Of(dimension).Remove name
                draft.Groups.Members(name.TrimEnd(), dimension).AddRange members
