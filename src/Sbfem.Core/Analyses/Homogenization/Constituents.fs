namespace Sbfem.Core

/// What a periodic cell is made of.
module internal Constituents =
    /// The share of the box that each group of cells fills, or where the mesh has no groups each material; then those of the
    /// other cells and of the void.
    let fractions (work: Work) (setup: Setup) : (string * float) list =
        let mesh, box = setup.Mesh, setup.Period.Box
        let volume = Array.reduce (*) ((box.Max - box.Min).ToArray mesh.Dim)
        let shares, isCounted = Bulk.init work mesh.CellCount (fun cell -> Measures.cell mesh cell / volume), Array.zeroCreate mesh.CellCount
        let bySource = lazy (Lists.GroupBy(mesh.Source, Array.max mesh.Source + 1))

        let shareOf (cells: int seq) =
            cells
            |> Seq.sumBy (fun cell ->
                isCounted[cell] <- true
                shares[cell])

        let ofGroup (name: string) =
            Groups.membersOf mesh.Naming.CellGroups [ name ]
            |> Array.distinct
            |> Seq.collect (fun source -> if source < bySource.Value.Count then bySource.Value.Copy source else [||])

        let named =
            match List.distinct (Groups.listed mesh GroupKind.Cells) with
            | [] ->
                let given = Lists.GroupBy(setup.Materials.GivenBy, setup.Definition.Materials.Length)
                List.init given.Count (fun entry -> $"material {entry + 1}", shareOf (given.Copy entry))
            | names -> names |> List.map (fun name -> name, shareOf (ofGroup name))

        named @ [ "other", shareOf (Indices.where mesh.CellCount (fun cell -> not isCounted[cell])); "void", 1.0 - Array.sum shares ]
        |> List.filter (fun (name, share) -> share > (if name = "void" then 1e-9 else 0.0))

    /// The conductivity, if all cells have the same and it is one number.
    let soleConductivity (setup: Setup) : float option =
        let materials = setup.Materials
        let isIsotropic = materials.MediumOf |> Array.forall (fun medium -> materials.Media[medium].IsIdentity)
        if isIsotropic && not materials.HasGraded && materials.Contrast = 1.0 then Some materials.Modulus[0] else None
