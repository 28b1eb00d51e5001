namespace Sbfem.Core.Formats

open System.Text.RegularExpressions
open Sbfem.Core
open Sbfem.Core.Meshes

/// Reads MED meshes, by having Gmsh convert them.
module internal Med =
    let read (work: Work) (bytes: byte[]) (draft: Draft) : unit =
        use gmsh = new GmshProgram(work, "read MED files")
        gmsh.Write("model.med", bytes)

        let lines, outcome =
            gmsh.Try(
                [ "Merge \"model.med\";"; "Mesh.SaveAll = 1; Save \"mesh.msh\";" ],
                60.0 + 1e-5 * float bytes.Length
            )

        Result.defaultWith GmshErrors.refuse outcome

        for line in
            lines |> List.filter (fun own -> Regex.IsMatch(own, "^Warning.*(?i:unsupported|unknown|skip|ignor|wrong)")) do
            Code.UnsupportedFile.Fail
                $"Gmsh reads only a part of it, and said: {Show.quoted line}. Export it as UNV or VTU."

        GmshReader(gmsh.Read "mesh.msh", draft).Read()

        // MED pads its names with spaces.
        for dimension in 0..3 do
            for name in draft.Groups.Of(dimension).Keys |> Seq.filter _.EndsWith(' ') |> List.ofSeq do
                let _, members = draft.Groups.Of(dimension).Remove name
                draft.Groups.Members(name.TrimEnd(), dimension).AddRange members
