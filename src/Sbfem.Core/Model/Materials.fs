namespace Sbfem.Core.Model

open System.Collections.Generic
open Sbfem.Core
open Sbfem.Core.Meshes
open Sbfem.Core.Elements

/// Gives each cell of a problem its material.
[<CompilationRepresentation(CompilationRepresentationFlags.ModuleSuffix)>]
module internal Materials =
    let private requireFitting (problem: Problem) (material: Material) : unit =
        let d = problem.Mesh.Dim
        let elastic = material.Young.IsSome || material.Poisson.IsSome || material.BodyForce.IsSome

        if problem.Physics = Diffusion && elastic then
            Code.WrongPhysics.Fail
                "Young's modulus, Poisson's ratio and body forces belong to elasticity. Set the physics to that, or give a conductivity and a source."

        if problem.Physics <> Diffusion && (material.Conductivity.IsSome || material.Source.IsSome) then
            Code.WrongPhysics.Fail
                "A conductivity and a source belong to diffusion. In elasticity give Young's modulus, Poisson's ratio and a body force."

        if material.BodyForce |> Option.exists (fun parts -> parts.Length <> d) then
            Code.WrongDimension.Fail $"The body force needs {d} components, one for each axis."

        Option.iter LocalCell.requireValid material.Space

        for strength in Option.toList material.Strength do
            if not problem.Physics.IsElastic then
                Code.WrongPhysics.Fail "A strength belongs to elasticity. Remove it."

            Medium.requirePositive "The strength" strength |> ignore

        match material.Conductivity with
        | Some(Anisotropic rows) when rows.Length <> d || rows |> List.exists (fun row -> row.Length <> d) ->
            Code.WrongDimension.Fail $"The conductivity must be one number, or a matrix of {d} rows and {d} columns."
        | _ -> ()

    /// The cells of each material law. Most problems have one.
    let private byLaw (count: int) (entriesOf: int -> LawEntries) : (LawEntries * int[])[] =
        let found = Dictionary<LawEntries, ResizeArray<int>>()
        let mutable cells = ResizeArray()

        for cell in 0 .. count - 1 do
            let own = entriesOf cell

            if cell = 0 || not ((own :> System.IEquatable<LawEntries>).Equals(entriesOf (cell - 1))) then
                found.TryAdd(own, ResizeArray()) |> ignore
                cells <- found[own]

            cells.Add cell

        [| for pair in found -> pair.Key, pair.Value.ToArray() |]

    let private requireComplete (problem: Problem) (entryNumbers: LawEntries) (cell: int) : unit =
        let isAnisotropic = entryNumbers.Stiffness >= 0 && problem.Materials[entryNumbers.Stiffness].Law.IsSome

        if problem.Physics.IsElastic && not isAnisotropic && min entryNumbers.Stiffness entryNumbers.Ratio < 0 then
            let property = if entryNumbers.Stiffness < 0 then "Young's modulus" else "Poisson's ratio"

            Code.MissingMaterial.Fail
                $"No material gives {property} to {problem.Mesh.Describe cell}. Every cell needs Young's modulus and Poisson's ratio; a material without a selection covers all."

        if isAnisotropic && entryNumbers.Ratio > entryNumbers.Stiffness then
            Code.InvalidMaterial.At(problem.MaterialName entryNumbers.Ratio).Fail
                $"It gives Poisson's ratio to {problem.Mesh.Describe cell}, which is anisotropic. Give Young's modulus too, or leave it out."

    /// Whether a field has one value in a cell, as one that jumps only between cells has. Bounds show that for a formula,
    /// and a function is sampled.
    let private isLevel (mesh: Mesh) (cell: int) (field: Field) : bool =
        let isLevelAtSamples () =
            let centre = mesh.Centres[cell]

            let points =
                [| centre
                   for facet in Array.map mesh.Facet (mesh.FacetsOf.Copy cell) do
                       for share, edge in [ 0.98, facet.A; 0.98, facet.C; 0.95, facet.Middle.At; 0.55, facet.B ] do
                           centre + share * (edge - centre) |]

            let values = Field.uncheckedValues field mesh.Slack points
            Array.forall ((=) values[0]) values

        (Field.constant field).IsSome
        || Field.isPerCellOf mesh.Centres field
        || match Field.bounds field mesh.Slack ((Location.cellBox mesh cell).Grown(-3.0 * mesh.Slack)) with
           | Some range -> range.Low = range.High || (Field.mayJump field && isLevelAtSamples ())
           | None -> isLevelAtSamples ()

    let private hasIsotropicStiffness (problem: Problem) (entryNumbers: LawEntries) : bool =
        problem.Physics.IsElastic && problem.Materials[entryNumbers.Stiffness].Law.IsNone

    /// How many of a material law's fields are constants of its law. Those of its axes follow.
    let private constantCount (problem: Problem) (entryNumbers: LawEntries) (materialLaw: ConstitutiveLaw) : int =
        materialLaw.Fields.Length
        - (if materialLaw.OnlyScales || hasIsotropicStiffness problem entryNumbers then
               0
           else
               (fst (ConstitutiveLaw.orientation problem entryNumbers.Axes)).Length)

    /// Warnings of the constants that vary much within cells which take them at their centres.
    let private unfollowed
        (work: Work)
        (problem: Problem)
        (entryNumbers: LawEntries)
        (materialLaw: ConstitutiveLaw)
        (cells: int[])
        : Diagnostic list =
        let isIsotropic, own =
            hasIsotropicStiffness problem entryNumbers, constantCount problem entryNumbers materialLaw

        (if isIsotropic then
             [ $"{materialLaw.Name}: Young's modulus", materialLaw.Fields[..0]
               $"{problem.MaterialName entryNumbers.Ratio}: Poisson's ratio", materialLaw.Fields[1..] ]
         else
             [ $"""{materialLaw.Name}: the {if problem.Physics.IsElastic then "stiffness" else "conductivity"}""",
               materialLaw.Fields[.. own - 1]
               $"{materialLaw.Name}: the direction of its axes", materialLaw.Fields[own..] ])
        |> List.filter (fun (_, fields) -> cells.Length > 0 && fields |> Array.exists (Field.constant >> Option.isNone))
        |> List.choose (fun (name, fields) ->
            MaterialVariation.warning work problem.Mesh name (List.ofArray fields) cells)

    /// The distinct media, each cell's medium and modulus at its centroid, and warnings. Of the cells that `isGraded`
    /// names, it keeps those whose law does vary; and of those that `isGrain` names, those whose axes alone do.
    let private laws
        (work: Work)
        (problem: Problem)
        (entriesOf: int -> LawEntries)
        (lawOf: LawEntries -> ConstitutiveLaw)
        (isGraded: bool[], isGrain: bool[])
        : Medium[] * int[] * float[] * Diagnostic list =
        let mesh = problem.Mesh
        let media, known = ResizeArray [ Medium.identity ], Dictionary<float list, int>(HashIdentity.Structural)
        let mediumOf, modulus = Array.zeroCreate mesh.CellCount, Array.zeroCreate mesh.CellCount

        let numberOf (medium: Medium) =
            if obj.ReferenceEquals(medium, Medium.identity) then
                0
            else
                if known.TryAdd(medium.Key, media.Count) then media.Add medium
                known[medium.Key]

        let ofLaw (entryNumbers: LawEntries, cells: int[]) =
            requireComplete problem entryNumbers cells[0]
            let materialLaw, isConstant = lawOf entryNumbers, (lawOf entryNumbers).IsConstant
            // The centroid of a cell that is not convex may lie in another.
            let places = if materialLaw.Fields |> Array.exists _.IsPerCell then mesh.Centres else mesh.Centroids

            let centroids =
                if isConstant then [| places[cells[0]] |]
                elif cells.Length = places.Length then places
                else Array.map (Array.get places) cells

            let values =
                materialLaw.Fields
                |> Array.map (fun field ->
                    Fail.within materialLaw.Name (fun () -> (Field.values field mesh.Slack centroids[..0])[0]))

            if values.Length = 2 && problem.Physics.IsElastic then
                Fail.within (problem.MaterialName entryNumbers.Ratio) (fun () ->
                    Medium.elastic problem.Physics values[1])
                |> ignore

            let first = fst (Fail.within materialLaw.Name (fun () -> materialLaw.Make values))
            let found, sizes = ConstitutiveLaw.at materialLaw first mesh.Slack centroids

            let numbers =
                if materialLaw.OnlyScales then
                    Array.create found.Length (numberOf first)
                else
                    Array.map numberOf found

            for i in 0 .. cells.Length - 1 do
                mediumOf[cells[i]] <- numbers[if isConstant then 0 else i]
                modulus[cells[i]] <- sizes[if isConstant then 0 else i]

            let onlyTurns =
                not isConstant
                && materialLaw.Fields
                   |> Array.take (constantCount problem entryNumbers materialLaw)
                   |> Array.forall (Field.constant >> Option.isSome)

            for cell in cells do
                isGrain[cell] <- isGrain[cell] && onlyTurns

            let warnings =
                if isConstant then
                    []
                else
                    unfollowed
                        work
                        problem
                        entryNumbers
                        materialLaw
                        (cells |> Array.filter (fun cell -> not (isGraded[cell] || isGrain[cell])))

            let mayVary =
                materialLaw.Fields
                |> Array.exists (fun field ->
                    (Field.constant field).IsNone && not (Field.isPerCellOf mesh.Centres field))

            for cell in cells do
                isGraded[cell] <- isGraded[cell] && mayVary && not (Array.forall (isLevel mesh cell) materialLaw.Fields)

            warnings

        let warnings = byLaw mesh.CellCount entriesOf |> Seq.collect ofLaw |> Seq.distinct |> List.ofSeq
        media.ToArray(), mediumOf, modulus, warnings

    /// Solves the problems that temperatures stem from, and gives their warnings.
    let private thermalWarnings (problem: Problem) (expansionBy: int[]) (temperatureBy: int[]) : Diagnostic list =
        let temperatures = problem.Materials |> List.choose _.Temperature

        match
            (if temperatures.Length = 0 then
                 None
             else
                 Seq.init expansionBy.Length id
                 |> Seq.tryFind (fun cell -> temperatureBy[cell] >= 0 && expansionBy[cell] < 0))
        with
        | Some cell ->
            Code.MissingMaterial.At(problem.MaterialName temperatureBy[cell]).Fail
                $"It gives a temperature to {problem.Mesh.Describe cell}, which has no expansion. Give one, even if it is 0."
        | None -> temperatures |> Seq.collect Field.prepare |> Seq.distinct |> List.ofSeq

    let private areConstant (problem: Problem) (sources: Field[][]) : bool[] =
        sources
        |> Array.map (fun own -> not problem.IsAxisymmetric && own |> Array.forall (Field.constant >> Option.isSome))

    let private sourcesOf (problem: Problem) : Field[][] =
        [| for m in problem.Materials -> Array.ofList (Option.toList m.Source @ defaultArg m.BodyForce []) |]

    /// With the sources and temperatures of a problem that differs in nothing else. `sourceOf` gives each cell's entry.
    let withLoadsOf (problem: Problem) (sourceOf: int[]) (materials: Materials) : Materials =
        let sources = sourcesOf problem
        let isZero = sources |> Array.map (Array.forall Field.isZero)

        { materials with
            Sources = sources
            SourceOf =
                if Array.contains false isZero then
                    sourceOf |> Array.map (fun i -> if i >= 0 && isZero[i] then -1 else i)
                else
                    Array.create sourceOf.Length -1
            IsConstant = areConstant problem sources
            HasThermal = problem.Materials |> List.exists (_.Temperature >> Option.exists (Field.isZero >> not)) }

    let resolve (work: Work) (problem: Problem, inertia: Inertia) : Materials =
        let mesh = problem.Mesh
        let entries = Array.ofList problem.Materials

        let selected =
            entries
            |> Array.mapi (fun i entry ->
                Fail.within (problem.MaterialName i) (fun () ->
                    requireFitting problem entry
                    ConstitutiveLaw.requireFitting problem entry
                    Selection.cells mesh entry.Cells))

        let byNone = Array.create mesh.CellCount -1

        // The last entry that gives a property, for each cell.
        let lastGiving (gives: Material -> bool) =
            let entryNumbers = Indices.where entries.Length (fun i -> gives entries[i])
            let last = if entryNumbers.Length = 0 then byNone else Array.copy byNone

            for i in entryNumbers do
                for cell in selected[i] do
                    last[cell] <- i

            last

        let givenBy = lastGiving (fun m -> m.Conductivity.IsSome || m.Young.IsSome || m.Law.IsSome)

        let defaults =
            [ if not problem.Physics.IsElastic then
                  "conductivity", (fun (m: Material) -> m.Conductivity.IsSome)

                  if inertia.IsIncluded then
                      "density", _.Density.IsSome
                      "heat capacity", _.HeatCapacity.IsSome ]
            |> List.choose (fun (property, gives) -> Coverage.check problem property gives (lastGiving gives))

        let ratioBy = lastGiving _.Poisson.IsSome
        let axesBy = lastGiving _.Orientation.IsSome
        let expansionBy = lastGiving _.Expansion.IsSome
        let temperatureBy = lastGiving _.Temperature.IsSome
        let gradedBy = lastGiving _.Graded.IsSome
        let isGraded = gradedBy |> Array.map (fun i -> i < 0 || entries[i].Graded.Value)

        let isGrain = gradedBy |> Array.map (fun i -> i >= 0 && not entries[i].Graded.Value)

        let materialLaws = System.Collections.Concurrent.ConcurrentDictionary<LawEntries, ConstitutiveLaw>()
        let lawOf (entryNumbers: LawEntries) = materialLaws.GetOrAdd(entryNumbers, ConstitutiveLaw.create problem)
        let entriesOf (cell: int) = { Stiffness = givenBy[cell]; Ratio = ratioBy[cell]; Axes = axesBy[cell] }

        let capacity, unfollowedMass =
            Capacity.resolve
                work
                (problem, inertia)
                (lastGiving _.Density.IsSome, lastGiving _.HeatCapacity.IsSome)
                (fun cell field -> isGraded[cell] && not (isLevel mesh cell field))

        let media, mediumOf, modulus, warnings = laws work problem entriesOf lawOf (isGraded, isGrain)
        capacity.Varies |> Array.iteri (fun cell varies -> if varies then isGraded[cell] <- true)
        let sources = sourcesOf problem
        let isZero = sources |> Array.map (Array.forall Field.isZero)

        { Media = media
          MediumOf = mediumOf
          Modulus = modulus
          GivenBy = givenBy
          RatioBy = ratioBy
          AxesBy = axesBy
          ExpansionBy = expansionBy
          TemperatureBy = temperatureBy
          IsGraded = isGraded
          IsGrain = isGrain
          HasGraded = Array.contains true isGraded
          HasThermal = entries |> Array.exists _.Temperature.IsSome
          ConstitutiveLaw = lawOf
          SourceOf =
            lastGiving (fun m -> m.Source.IsSome || m.BodyForce.IsSome)
            |> Array.map (fun i -> if i >= 0 && isZero[i] then -1 else i)
          Sources = sources
          IsConstant = areConstant problem sources
          Capacity = capacity
          Dependence = None
          Selected = selected
          Origins = [||]
          Spaces = Array.append [| problem.Space |] (entries |> Array.map (fun m -> defaultArg m.Space problem.Space))
          SpaceOf = lastGiving _.Space.IsSome
          Warnings =
            [ yield! warnings
              yield! defaults
              yield! unfollowedMass
              yield! thermalWarnings problem expansionBy temperatureBy
              for i in Indices.where entries.Length (fun _ -> mesh.Naming.IsMade) do
                  match ConditionChanges.insideCells mesh entries[i].Cells with
                  | Some at ->
                      Code.ChangesWithinCells.At(problem.MaterialName i).Warn
                          $"Its condition changes within cells, as at {at.Show mesh.Dim}, and each of them goes by its centre. Give that part a shape or a solid of its own."
                  | None -> ()
              for i in 0 .. entries.Length - 1 do
                  for note in Selection.ambiguities mesh GroupKind.Cells entries[i].Cells do
                      Code.AmbiguousName.At(problem.MaterialName i).Warn note
              for i in Indices.where entries.Length (fun i -> mesh.Dim = 2 && entries[i].BodyForce.IsSome) do
                  let centres = selected[i] |> Seq.map (Array.get mesh.Centroids)
                  yield! Option.toList (Field.outOfPlane (problem.MaterialName i) (sources[i][0]) centres) ] }

    /// By how much the constants of any material vary within a cell of the problem's own mesh, as a share.
    let variation (problem: Problem) (materials: Materials) : float =
        [ for entryNumbers, all in byLaw problem.Mesh.CellCount materials.Entries do
              let materialLaw, cells =
                  materials.ConstitutiveLaw entryNumbers,
                  all |> Array.filter (fun cell -> not (materials.IsGraded[cell] || materials.IsGrain[cell]))

              for field in
                  materialLaw.Fields |> Array.filter (fun field -> cells.Length > 0 && (Field.constant field).IsNone) do
                  MaterialVariation.greatest problem.Mesh [ field ] cells ]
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
            AxesBy = inherited materials.AxesBy
            ExpansionBy = inherited materials.ExpansionBy
            TemperatureBy = inherited materials.TemperatureBy
            IsGraded = inherited materials.IsGraded
            IsGrain = inherited materials.IsGrain
            SourceOf = inherited materials.SourceOf
            Capacity = materials.Capacity.InheritedBy edited
            Origins = if materials.Origins.Length = 0 then edited.CellOrigin else inherited materials.Origins
            Spaces = Array.append materials.Spaces [| ScaledBoundary |]
            SpaceOf = spaceOf }
