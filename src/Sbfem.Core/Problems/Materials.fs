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
        /// The entry that gave each cell its Poisson's ratio, or -1.
        RatioBy: int[]
        /// The entry that gave each cell its source or body force, or -1.
        SourceOf: int[]
        /// For each entry, one field for each component.
        Sources: Field[][]
        /// For each entry, whether those are all numbers.
        IsConstant: bool[]
        Spaces: LocalSpace[]
        SpaceOf: int[]
        Warnings: string list
    }

    member materials.Medium(cell: int) : Medium = materials.Media[materials.MediumOf[cell]]
    member materials.Space(cell: int) : LocalSpace = materials.Spaces[materials.SpaceOf[cell] + 1]

    /// For a cell that has a source.
    member materials.HasConstantSource(cell: int) : bool = materials.IsConstant[materials.SourceOf[cell]]

    /// The greatest modulus over the least.
    member materials.Contrast: float =
        let mutable least = infinity
        let mutable most = 0.0

        for modulus in materials.Modulus do
            least <- System.Double.MinNative(least, modulus)
            most <- System.Double.MaxNative(most, modulus)

        most / least

    /// Whether the rounding of the stiff cells' matrices could swamp the forces in the soft ones.
    member materials.HasHighContrast: bool = materials.Contrast > 1e3

    /// Whether every cell has the same law and local space in both. Their sources may differ.
    member materials.HasStiffnessOf(other: Materials) : bool =
        let isSame (cell: int) =
            materials.Modulus[cell] = other.Modulus[cell]
            && materials.MediumOf[cell] = other.MediumOf[cell]
            && materials.Space cell = other.Space cell

        (materials.Media |> Array.map _.Key) = (other.Media |> Array.map _.Key)
        && Seq.forall isSame (seq { 0 .. materials.Modulus.Length - 1 })

    /// Whether two cells have the same law and the same source.
    member materials.Alike(a: int, b: int) : bool =
        materials.MediumOf[a] = materials.MediumOf[b]
        && materials.Modulus[a] = materials.Modulus[b]
        && materials.SourceOf[a] = materials.SourceOf[b]

module internal Materials =
    let private requireFitting (problem: Definition) (material: Material) : unit =
        let d = problem.Mesh.Dim
        let elastic = material.Young.IsSome || material.Poisson.IsSome || material.BodyForce.IsSome

        if problem.Physics = Diffusion && elastic then
            Fail.problem
                "Young's modulus, Poisson's ratio and body forces belong to elasticity. Set the physics to that, or give a conductivity and a source."

        if problem.Physics <> Diffusion && (material.Conductivity.IsSome || material.Source.IsSome) then
            Fail.problem
                "A conductivity and a source belong to diffusion. In elasticity give Young's modulus, Poisson's ratio and a body force."

        if material.BodyForce |> Option.exists (fun parts -> parts.Length <> d) then
            Fail.problem $"The body force needs {d} components, one for each axis."

        Option.iter LocalCell.requireValid material.Space

        match material.Conductivity with
        | Some(Anisotropic rows) when rows.Length <> d || rows |> List.exists (fun row -> row.Length <> d) ->
            Fail.problem $"The conductivity must be one number, or a matrix of {d} rows and {d} columns."
        | _ -> ()

    /// The fields that give a material its stiffness: the conductivity by rows, or Young's modulus.
    let private stiffnessFields (material: Material) : Field list =
        match material.Conductivity with
        | Some(Isotropic k) -> [ k ]
        | Some(Anisotropic rows) -> List.concat rows
        | None -> Option.toList material.Young

    /// Calls `apply` with some cells and the values at their centroids of some fields of the entry that `giver` names
    /// for them. Gives a warning for each entry whose fields vary much within cells.
    let private sample
        (work: Work)
        (problem: Definition)
        (property: string)
        (giver: int[])
        (fieldsOf: Material -> Field list)
        (apply: int[] -> float list -> unit)
        : string list =
        let mesh, groups = problem.Mesh, Lists.GroupBy(giver, problem.Materials.Length)

        let ofEntry (entry: int) =
            let cells, fields = groups.Copy entry, fieldsOf problem.Materials[entry]
            let isConstant = fields |> List.forall (Field.constant >> Option.isSome)
            let centroids = (if isConstant then cells[..0] else cells) |> Array.map (fun cell -> mesh.Centroids[cell])
            let values = fields |> List.map (fun field -> Field.values field mesh.Slack centroids)

            if isConstant then
                apply cells (List.map Array.head values)
                None
            else
                cells |> Array.iteri (fun j cell -> apply [| cell |] (values |> List.map (fun all -> all[j])))
                MaterialVariation.warning work mesh $"{problem.MaterialName entry}: {property}" fields cells

        Indices.where groups.Count (fun entry -> groups.Length entry > 0)
        |> Array.choose (fun entry -> Fail.within (problem.MaterialName entry) (fun () -> ofEntry entry))
        |> List.ofArray

    /// The distinct media, each cell's medium and modulus, and warnings.
    let private laws
        (work: Work)
        (problem: Definition)
        (givenBy: int[])
        (ratioBy: int[])
        : Medium[] * int[] * float[] * string list =
        let mesh = problem.Mesh
        let media, known = ResizeArray [ Medium.identity ], Dictionary<float list, int * float>(HashIdentity.Structural)
        let mediumOf, modulus = Array.zeroCreate mesh.CellCount, Array.create mesh.CellCount 1.0

        let scale (cells: int[]) (factor: float) =
            for cell in cells do
                modulus[cell] <- modulus[cell] * factor

        let assign (cells: int[]) (key: float list) (create: unit -> Medium * float) =
            if not (known.ContainsKey key) then
                let medium, size = create ()
                known[key] <- media.Count, size
                media.Add medium

            let medium, size = known[key]
            scale cells size

            for cell in cells do
                mediumOf[cell] <- medium

        let setConductivity (cells: int[]) (values: float list) =
            match values with
            | [ k ] -> scale cells (Medium.requirePositive "The conductivity" k)
            | _ -> assign cells values (fun () -> Medium.conducting (Array.chunkBySize mesh.Dim (Array.ofList values)))

        let everywhere (property: string) (giver: int[]) =
            match Array.tryFindIndex (fun entry -> entry < 0) giver with
            | Some cell ->
                Fail.problem
                    $"No material gives {property} to {mesh.Describe cell}. Every cell needs Young's modulus and Poisson's ratio; a material without a selection covers all."
            | None -> sample work problem property giver

        let warnings =
            if problem.Physics.IsElastic then
                let young, poisson = everywhere "Young's modulus" givenBy, everywhere "Poisson's ratio" ratioBy

                young stiffnessFields (fun cells values ->
                    scale cells (Medium.requirePositive "Young's modulus" values.Head))
                @ poisson (fun m -> [ m.Poisson.Value ]) (fun cells values ->
                    assign cells values (fun () -> Medium.elastic problem.Physics values.Head, 1.0))
            else
                sample work problem "the conductivity" givenBy stiffnessFields setConductivity

        media.ToArray(), mediumOf, modulus, warnings

    let resolve (work: Work) (problem: Definition) : Materials =
        let mesh, entries = problem.Mesh, problem.Materials

        let selected =
            entries
            |> Array.mapi (fun i entry ->
                Fail.within (problem.MaterialName i) (fun () ->
                    requireFitting problem entry
                    Selection.cells mesh entry.Cells))

        // The last entry that gives a property, for each cell.
        let lastGiving (gives: Material -> bool) =
            let last = Array.create mesh.CellCount -1

            for i in Indices.where entries.Length (fun i -> gives entries[i]) do
                for cell in selected[i] do
                    last[cell] <- i

            last

        let givenBy, ratioBy =
            lastGiving (fun m -> m.Conductivity.IsSome || m.Young.IsSome), lastGiving _.Poisson.IsSome

        let media, mediumOf, modulus, warnings = laws work problem givenBy ratioBy
        let sources = entries |> Array.map (fun m -> Array.ofList (Option.toList m.Source @ defaultArg m.BodyForce []))
        let isZero = sources |> Array.map (Array.forall Field.isZero)

        { Media = media
          MediumOf = mediumOf
          Modulus = modulus
          GivenBy = givenBy
          RatioBy = ratioBy
          SourceOf =
            lastGiving (fun m -> m.Source.IsSome || m.BodyForce.IsSome)
            |> Array.map (fun i -> if i >= 0 && isZero[i] then -1 else i)
          Sources = sources
          IsConstant = sources |> Array.map (Array.forall (Field.constant >> Option.isSome))
          Spaces = Array.append [| problem.Space |] (entries |> Array.map (fun m -> defaultArg m.Space problem.Space))
          SpaceOf = lastGiving _.Space.IsSome
          Warnings =
            [ yield! warnings
              for i in Indices.where entries.Length (fun _ -> mesh.Naming.IsMade) do
                  match ConditionChanges.insideCells mesh entries[i].Cells with
                  | Some at ->
                      $"{problem.MaterialName i}: its condition changes within cells, as at {at.Show mesh.Dim}, and each of them goes by its centre. Give that part a shape or a solid of its own."
                  | None -> ()
              for i in 0 .. entries.Length - 1 do
                  for note in Selection.ambiguities mesh GroupKind.Cells entries[i].Cells do
                      $"{problem.MaterialName i}: {note}"
              for i in Indices.where entries.Length (fun i -> mesh.Dim = 2 && entries[i].BodyForce.IsSome) do
                  let centres = selected[i] |> Seq.map (Array.get mesh.Centroids)
                  yield! Option.toList (Field.outOfPlane (problem.MaterialName i) (sources[i][0]) centres) ] }

    /// By how much the constants of any material vary within a cell of the problem's own mesh, as a share.
    let variation (problem: Definition) (materials: Materials) : float =
        [ for giver, fieldsOf in [ materials.GivenBy, stiffnessFields; materials.RatioBy, _.Poisson >> Option.toList ] do
              let groups = Lists.GroupBy(giver, problem.Materials.Length)

              for entry in Indices.where groups.Count (fun entry -> groups.Length entry > 0) do
                  let fields = fieldsOf problem.Materials[entry]

                  if fields |> List.exists (Field.constant >> Option.isNone) then
                      MaterialVariation.greatest problem.Mesh fields (groups.Copy entry) ]
        |> List.fold max 0.0

    /// The materials of a mesh that was cut. A Q_k cell whose outline changed is no quadrilateral any more, and
    /// takes the SBFEM space.
    let inheritedBy (edited: Edited) (materials: Materials) : Materials =
        let inline inherited (values: 'T[]) =
            Array.init edited.CellOrigin.Length (fun cell -> values[edited.CellOrigin[cell]])

        let spaceOf = inherited materials.SpaceOf

        for cell in edited.Changed do
            if materials.Space edited.CellOrigin[cell] = Tensor then
                spaceOf[cell] <- materials.Spaces.Length - 1

        { materials with
            MediumOf = inherited materials.MediumOf
            Modulus = inherited materials.Modulus
            GivenBy = inherited materials.GivenBy
            RatioBy = inherited materials.RatioBy
            SourceOf = inherited materials.SourceOf
            Spaces = Array.append materials.Spaces [| ScaledBoundary |]
            SpaceOf = spaceOf }

    /// A cell's medium and modulus as formulas give them at one of its vertices, seen from inside. A smooth formula
    /// then gives all cells there the same. One that runs off toward the vertex keeps its value at the centre.
    let near (problem: Definition) (mesh: Mesh) (materials: Materials) (cell: int) (vertex: Point) : Medium * float =
        let entry (giver: int[]) = if giver[cell] < 0 then None else Some problem.Materials[giver[cell]]
        let stiffness = entry materials.GivenBy |> Option.map stiffnessFields |> Option.defaultValue []
        let fields = stiffness @ Option.toList (entry materials.RatioBy |> Option.bind _.Poisson)
        let medium, modulus = materials.Medium cell, materials.Modulus[cell]

        let limit (field: Field) =
            let found =
                Field.uncheckedValues field mesh.Slack [| vertex; vertex + 0.003 * (mesh.Centres[cell] - vertex) |]

            if abs (found[0] - found[1]) <= 0.01 * abs found[1] then found[0] else found[1]

        let law () =
            match problem.Physics, List.map limit fields with
            | Diffusion, [ k ] -> Medium.identity, k
            | Diffusion, matrix -> Medium.conducting (Array.chunkBySize mesh.Dim (Array.ofList matrix))
            | physics, values -> Medium.elastic physics values[1], values[0]

        if fields |> List.forall (Field.constant >> Option.isSome) then
            medium, modulus
        else
            match Outcome.attempt law with
            | Ok(own, size) when abs (log (size / modulus)) < 2.0 -> own, size
            | _ -> medium, modulus

    /// The materials with some cells taken at one of their vertices; see `near`.
    let takenAt (problem: Definition) (mesh: Mesh) (materials: Materials) (places: (int * Point)[]) : Materials =
        let changes =
            places
            |> Array.map (fun (cell, vertex) -> cell, near problem mesh materials cell vertex)
            |> Array.filter (fun (cell, (medium, size)) ->
                size <> materials.Modulus[cell] || medium.Key <> (materials.Medium cell).Key)

        if changes.Length = 0 then
            materials
        else
            let media, mediumOf, modulus =
                ResizeArray materials.Media, Array.copy materials.MediumOf, Array.copy materials.Modulus

            for cell, (medium, size) in changes do
                let isSame (other: Medium) = other.Key = medium.Key
                if not (media.Exists isSame) then media.Add medium
                if not (isSame (materials.Medium cell)) then mediumOf[cell] <- media.FindIndex isSame
                modulus[cell] <- size

            { materials with Media = media.ToArray(); MediumOf = mediumOf; Modulus = modulus }
