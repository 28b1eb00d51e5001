namespace Sbfem.Core.Model

open System
open Sbfem.Core
open Sbfem.Core.Meshes

/// The properties of diffusion are 1 by default. That suits a matrix about one inclusion, but not a material that was forgotten.
module internal Coverage =
    /// A group with a name in words, of which no cell has the property. The values of an image and the solids of a model
    /// go by numbers.
    let private leftOut (mesh: Mesh) (givenBy: int[]) : string option =
        Selection.cellGroups mesh
        |> List.filter (fun name -> Char.IsLetter name[0] && not (name.Contains '='))
        |> List.tryFind (fun name ->
            let cells = Groups.cells mesh [ name ]
            mesh.Whole.Any(cells.Length > 0) && mesh.Whole.All(cells |> Array.forall (fun cell -> givenBy[cell] < 0)))

    /// Refuses cells without a property that others have, if they form a named group or if several entries give it.
    /// `givenBy` has the entry that gives each cell the property, or -1.
    let require (problem: Problem) (property: string) (gives: Material -> bool) (givenBy: int[]) : unit =
        let mesh, entries = problem.Mesh, problem.Materials |> List.filter gives |> List.length

        if entries > 0 && mesh.Whole.Any(Array.contains -1 givenBy) then
            let refuse (cells: string) =
                Code.MissingMaterial.Fail
                    $"No material gives a {property} to {cells}, though other cells have one. Give it one, even if that is 1; a first material without a selection covers all cells."

            match leftOut mesh givenBy with
            | Some name -> refuse $"the group {Show.quoted name}"
            | None when entries > 1 ->
                mesh.Whole.First(Array.tryFindIndex ((=) -1) givenBy |> Option.map mesh.Describe) |> Option.iter refuse
            | None -> ()
