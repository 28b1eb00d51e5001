namespace Sbfem.Core.Solving

open Sbfem.Core
open Sbfem.Core.Meshes
open Sbfem.Core.Elements
open Sbfem.Core.Model

/// What turns gradients into fluxes and stresses, as plain numbers.
[<NoEquality; NoComparison>]
type internal SampledMaterials =
    {
        Media: Medium[]
        MediumOf: int[]
        Modulus: float[]
        /// Cells of one material have the same number.
        GivenBy: int[]
        /// For each graded cell, in its sectors: the modulus; and the medium's `Key` too, if that varies.
        Graded: (int * Cone)[][]
        /// For each heated cell, the thermal strain.
        Thermal: (int * Cone)[][]
    }

[<CompilationRepresentation(CompilationRepresentationFlags.ModuleSuffix)>]
module internal SampledMaterials =
    let mediumOf (physics: Physics) (key: float[]) : Medium =
        let c, last = physics.Components, key.Length - 1

        Medium(
            physics,
            (fun a i b j -> key[3 * (3 * (a * c + b) + i) + j]),
            None,
            { Coupling = Point.Of key[last - 3 .. last - 1]; Normal = key[last] }
        )

    /// `stateAt` gives the solution at a point in or beside the body.
    let ofSetup (work: Work) (setup: Setup) (stateAt: Point -> PointValue option) : SampledMaterials =
        let mesh, materials = setup.Mesh, setup.Materials

        let sample (isWanted: int -> bool) (values: int -> Point[] -> float[]) =
            let nodes =
                ConeTable.NodesFor(
                    setup.Order,
                    Indices.where mesh.CellCount isWanted |> Array.sumBy mesh.FacetsOf.Length,
                    mesh.Dim
                )

            Bulk.map work [| 0 .. mesh.CellCount - 1 |] (fun cell ->
                [| for f in (if isWanted cell then mesh.FacetsOf.Copy cell else [||]) ->
                       f, Cone.sample (mesh.Facet f, mesh.Centres[cell]) [| 0.0; 1.0 |] (nodes, nodes) (values cell) |])

        let laws (cell: int) (points: Point[]) =
            let valueAt (at: Point) = (stateAt (at + 1e-6 * (mesh.Centres[cell] - at))).Value.Values[0]
            let media, moduli = LocalMaterial.lawsFor setup cell points (fun () -> Array.map valueAt points)

            if
                (defaultArg (LocalMaterial.dependentLaw setup cell) (materials.ConstitutiveLaw(materials.Entries cell)))
                    .OnlyScales
            then
                moduli
            else
                Array.map2 (fun (medium: Medium) modulus -> Array.ofList (modulus :: medium.Key)) media moduli
                |> Array.concat

        let strains (cell: int) (points: Point[]) =
            LocalMaterial.thermalStrains setup cell points
            |> Array.collect (fun t -> [| t.Xx; t.Yy; t.Zz; t.Xy; t.Yz; t.Xz |])

        { Media = materials.Media
          MediumOf = materials.MediumOf
          Modulus = materials.Modulus
          GivenBy = materials.GivenBy
          Graded = sample (fun cell -> materials.IsGraded[cell] || (LocalMaterial.dependentLaw setup cell).IsSome) laws
          Thermal = sample materials.IsHeated strains }

    let private within (sectors: (int * Cone)[]) (point: Point) : float[] =
        let cone, (hit, _) =
            sectors |> Array.map (fun (_, cone) -> cone, Cone.place cone point) |> Array.minBy (snd >> snd)

        fst (if hit.IsFinite then Cone.at cone hit (min 1.0 hit.Z) else Cone.at cone Point.Zero 0.0)

    /// The medium, the modulus and the thermal strain at a point of a cell.
    let at
        (physics: Physics)
        (materials: SampledMaterials)
        (cell: int)
        (point: Point)
        : Medium * float * SymmetricTensor =
        let law =
            if materials.Graded[cell].Length = 0 then
                [| materials.Modulus[cell] |]
            else
                within materials.Graded[cell] point

        let t =
            if materials.Thermal[cell].Length = 0 then
                Array.zeroCreate 6
            else
                within materials.Thermal[cell] point

        (if law.Length = 1 then materials.Media[materials.MediumOf[cell]] else mediumOf physics law[1..]),
        law[0],
        { Xx = t[0]; Yy = t[1]; Zz = t[2]; Xy = t[3]; Yz = t[4]; Xz = t[5] }
