namespace Sbfem.Core

open System.Collections.Generic

/// Every cell's material: Modulus[cell] × Media[MediumOf[cell]].
[<NoEquality; NoComparison>]
type internal Materials =
    {
        Media: Medium[]
        MediumOf: int[]
        Modulus: float[]
        /// The entry that gave each cell its stiffness, or -1.
        GivenBy: int[]
        /// The entry that gave each cell its source or body force, or -1.
        SourceOf: int[]
        /// For each entry, one field for each component.
        Sources: Field[][]
        Spaces: LocalSpace[]
        SpaceOf: int[]
    }

    member materials.Medium(cell: int) : Medium = materials.Media[materials.MediumOf[cell]]
    member materials.Space(cell: int) : LocalSpace = materials.Spaces[materials.SpaceOf[cell] + 1]

    member materials.Contrast: float = Array.max materials.Modulus / Array.min materials.Modulus

    member materials.Alike(a: int, b: int) : bool =
        materials.MediumOf[a] = materials.MediumOf[b]
        && materials.Modulus[a] = materials.Modulus[b]
        && materials.SourceOf[a] = materials.SourceOf[b]

module internal Materials =
    let private requireFitting (problem: Problem) (material: Material) : unit =
        let d = problem.Mesh.Dim
        let elastic = material.Young.IsSome || material.Poisson.IsSome || material.BodyForce.IsSome

        if problem.Physics = Diffusion && elastic then
            Fail.problem
                "young, poisson and body_force belong to elasticity. Set the physics to plane-stress, plane-strain or elasticity."

        if problem.Physics <> Diffusion && (material.Conductivity.IsSome || material.Source.IsSome) then
            Fail.problem
                "conductivity and source belong to diffusion. In elasticity give young, poisson and body_force."

        if material.BodyForce |> Option.exists (fun parts -> parts.Length <> d) then
            Fail.problem $"body_force needs {d} components."

        Option.iter LocalCell.requireValid material.Space

        match material.Conductivity with
        | Some(Anisotropic rows) when rows.Length <> d || rows |> List.exists (fun row -> row.Length <> d) ->
            Fail.problem $"The conductivity must be one number, or a matrix of {d} rows and {d} columns."
        | _ -> ()

    let resolve (problem: Problem) : Materials =
        let mesh, entries = problem.Mesh, Array.ofList problem.Materials

        let within (entry: int) (compute: unit -> 'T) : 'T =
            Fail.within (Problem.nameOf entries[entry].Name "material" entry) compute

        let selected =
            entries
            |> Array.mapi (fun i entry ->
                within i (fun () ->
                    requireFitting problem entry
                    Selection.cells mesh entry.Cells))

        // The last entry that gives a property, for each cell.
        let lastGiving (gives: Material -> bool) =
            let last = Array.create mesh.CellCount -1

            for i in Indices.where entries.Length (fun i -> gives entries[i]) do
                for cell in selected[i] do
                    last[cell] <- i

            last

        let media, known = ResizeArray [ Medium.identity ], Dictionary<float list, int * float>(HashIdentity.Structural)
        let mediumOf, modulus = Array.zeroCreate mesh.CellCount, Array.create mesh.CellCount 1.0

        // Calls `apply` with each cell and the values of its entry's fields at its centre.
        let eachCell (giver: int[]) (fields: Material -> Field list) (apply: int -> float list -> unit) =
            let groups = Lists.GroupBy(giver, entries.Length)

            for i in Indices.where entries.Length (fun i -> groups.Length i > 0) do
                within i (fun () ->
                    let cells = groups.Copy i

                    let values =
                        fields entries[i]
                        |> List.map (fun field ->
                            Field.values field mesh.Slack (cells |> Array.map (fun c -> mesh.Centroids[c])))

                    cells |> Array.iteri (fun j cell -> apply cell (values |> List.map (fun all -> all[j]))))

        let assign (cell: int) (key: float list) (create: unit -> Medium * float) =
            if not (known.ContainsKey key) then
                let medium, size = create ()
                known[key] <- media.Count, size
                media.Add medium

            mediumOf[cell] <- fst known[key]
            modulus[cell] <- modulus[cell] * snd known[key]

        let givenBy = lastGiving (fun m -> m.Conductivity.IsSome || m.Young.IsSome)

        if problem.Physics = Diffusion then
            let fields (m: Material) =
                match m.Conductivity.Value with
                | Isotropic k -> [ k ]
                | Anisotropic rows -> List.concat rows

            eachCell givenBy fields (fun cell values ->
                match values with
                | [ k ] -> modulus[cell] <- Medium.requirePositive "The conductivity" k
                | _ ->
                    assign cell values (fun () -> Medium.conducting (Array.chunkBySize mesh.Dim (Array.ofList values))))
        else
            let ratioBy = lastGiving _.Poisson.IsSome

            for name, giver in [ "young", givenBy; "poisson", ratioBy ] do
                for cell in Array.truncate 1 (Indices.where mesh.CellCount (fun c -> giver[c] < 0)) do
                    Fail.problem
                        $"No material gives {name} to {mesh.Describe cell}. Every cell needs young and poisson; a material without a selection covers all."

            eachCell givenBy (fun m -> [ m.Young.Value ]) (fun cell values ->
                modulus[cell] <- Medium.requirePositive "young" values.Head)

            eachCell ratioBy (fun m -> [ m.Poisson.Value ]) (fun cell values ->
                assign cell values (fun () -> Medium.elastic problem.Physics values.Head, 1.0))

        let sources = entries |> Array.map (fun m -> Array.ofList (Option.toList m.Source @ defaultArg m.BodyForce []))
        let silent = sources |> Array.map (Array.forall Field.isZero)

        { Media = media.ToArray()
          MediumOf = mediumOf
          Modulus = modulus
          GivenBy = givenBy
          SourceOf =
            lastGiving (fun m -> m.Source.IsSome || m.BodyForce.IsSome)
            |> Array.map (fun i -> if i >= 0 && silent[i] then -1 else i)
          Sources = sources
          Spaces = Array.append [| problem.Space |] (entries |> Array.map (fun m -> defaultArg m.Space problem.Space))
          SpaceOf = lastGiving _.Space.IsSome }
