namespace Sbfem.Core.Solving

open Sbfem.Core
open Sbfem.Core.Meshes
open Sbfem.Core.Model

/// What a periodic cell is made of.
module internal Constituents =
    /// The share of the box that each group of cells fills, or where the mesh has no groups each material; then those of the
    /// other cells and of the void.
    let fractions (work: Work) (setup: Setup) : (string * float) list =
        let mesh, volume = setup.Mesh, setup.Period.Volume setup.Mesh.Dim

        let shares =
            Bulk.init work mesh.CellCount (fun cell ->
                if mesh.OwnsCell cell then Measures.cell mesh cell / volume else 0.0)

        let names = List.distinct (Groups.listed mesh GroupKind.Cells)
        // A part is a cell of the source, or else a cell.
        let partOf = if names.IsEmpty then Array.init mesh.CellCount id else mesh.Source
        let ofParts, countedIn = Array.zeroCreate (Array.max partOf + 1), Array.create (Array.max partOf + 1) -1
        shares |> Array.iteri (fun cell share -> ofParts[partOf[cell]] <- ofParts[partOf[cell]] + share)

        let shareOf (group: int) (parts: int[]) =
            let mutable sum = 0.0

            for part in parts do
                if part < ofParts.Length && countedIn[part] <> group then
                    countedIn[part] <- group
                    sum <- sum + ofParts[part]

            sum

        let named =
            if names.IsEmpty then
                let given = Lists.GroupBy(setup.Materials.GivenBy, setup.Problem.Materials.Length)
                List.init given.Count (fun entry -> $"material {entry + 1}", shareOf entry (given.Copy entry))
            else
                names |> List.mapi (fun i name -> name, shareOf i (Groups.membersOf mesh.Naming.CellGroups [ name ]))

        let others = Indices.where ofParts.Length (fun part -> countedIn[part] < 0) |> Array.sumBy (Array.get ofParts)

        let sums = Array.ofList (List.map snd named @ [ others; Array.sum shares ])
        mesh.Whole.Sum sums

        List.mapi (fun i (name, _) -> name, sums[i]) named
        @ [ "other", sums[named.Length]; "void", 1.0 - Array.last sums ]
        |> List.filter (fun (name, share) -> share > (if name = "void" then 1e-9 else 0.0))

    /// The conductivity, if all cells have the same and it is one number.
    let soleConductivity (model: DiscreteModel) : float option =
        let materials = model.Setup.Materials
        let isIsotropic = materials.MediumOf |> Array.forall (fun medium -> materials.Media[medium].IsIdentity)

        if model.Mesh.Whole.All(isIsotropic && not materials.HasGraded) && model.GlobalCounts.Contrast = 1.0 then
            Some materials.Modulus[0]
        else
            None
