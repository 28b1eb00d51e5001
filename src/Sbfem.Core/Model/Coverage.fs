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

    /// Refuses cells without a property if several entries give it to others, and warns if one entry leaves out a named
    /// group. `givenBy` has the entry that gives each cell the property, or -1.
    let check (problem: Problem) (property: string) (gives: Material -> bool) (givenBy: int[]) : Diagnostic option =
        let mesh, entries = problem.Mesh, problem.Materials |> List.filter gives |> List.length

        if entries = 0 || mesh.Whole.All(not (Array.contains -1 givenBy)) then
            None
        else
            let lacking (cells: string) = $"No material gives a {property} to {cells}, though other cells have one."
            let group = leftOut mesh givenBy |> Option.map (fun name -> $"the group {Show.quoted name}")

            if entries > 1 then
                let cell = mesh.Whole.First(Array.tryFindIndex ((=) -1) givenBy |> Option.map mesh.Describe)

                Code.MissingMaterial.Fail
                    $"{lacking (defaultArg group cell.Value)} Give it one, even if that is 1; a first material without a selection covers all cells."
            else
                group |> Option.map (fun cells -> Code.DefaultProperty.Warn $"{lacking cells} It is taken as 1.")
