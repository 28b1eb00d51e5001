namespace Sbfem.Core.Solving

open Sbfem.Core
open Sbfem.Core.Meshes
open Sbfem.Core.Model

/// One side of a facet on the boundary, between two materials, or with a condition. It says all that decides where the
/// solution is singular, as plain data that `Whole` can gather.
[<NoEquality; NoComparison>]
type internal SkinFacet =
    {
        /// The facet, turned so that its normal leaves the cell.
        Shape: Facet
        /// A key for each corner, which holds throughout the body. The two faces of a crack have different ones.
        Corners: int64[]
        /// The facet's numbers in the mesh of its owner.
        Facet: int
        Cell: int
        /// Equal for cells whose laws come from the same entries.
        Material: int64
        /// Equal for the facets of one face of a CAD model; else 0.
        Face: int64
        /// The entry that governs each component, or -1.
        Entries: int[]
        /// How many components are held.
        Held: int
        IsInner: bool
        /// Whether it may be a plane of symmetry: only the motion along its normal is held.
        IsMirror: bool
        /// Whether it lies on the axis of a body of revolution.
        IsAxis: bool
        /// The applied traction or flux at its middle, and the pressure there.
        Load: Point
        Pressure: float
        /// Whether it has springs or convection.
        IsYielding: bool
        /// Whether it may press on another part or on a rigid support; the face of a crack does not count.
        MayTouch: bool
        /// Whether it would change its width beside a clamp: by its law (see `Medium.Contracts`), or by its temperature.
        Contracts: bool
    }

    member facet.HasEntriesOf(other: SkinFacet) : bool =
        System.MemoryExtensions.SequenceEqual(System.ReadOnlySpan facet.Entries, System.ReadOnlySpan other.Entries)

module internal SkinFacet =
    let private keyOf (numbers: int seq) : int64 = numbers |> Seq.fold (fun key n -> Hash.mix (key + int64 n)) 1L

    let private materialKey (materials: Materials) (cell: int) : int64 =
        let entryNumbers = materials.Entries cell

        keyOf
            [ entryNumbers.Stiffness
              entryNumbers.Ratio
              entryNumbers.Axes
              materials.ExpansionBy[cell]
              materials.TemperatureBy[cell] ]

    /// Whether the stress or the flux may jump between two cells.
    let isInterface (setup: Setup) (a: int) (b: int) : bool =
        let materials = setup.Materials

        let thermalStrain (cell: int) =
            let at = 0.5 * (setup.Mesh.Centres[a] + setup.Mesh.Centres[b])
            (LocalMaterial.thermalStrains setup cell [| at |])[0]

        (materials.GivenBy[a] <> materials.GivenBy[b]
         || materials.RatioBy[a] <> materials.RatioBy[b]
         || materials.AxesBy[a] <> materials.AxesBy[b]
         || materials.ExpansionBy[a] <> materials.ExpansionBy[b]
         || materials.TemperatureBy[a] <> materials.TemperatureBy[b])
        && (materials.IsGraded[a]
            || materials.IsGraded[b]
            || materials.Modulus[a] <> materials.Modulus[b]
            || (materials.Medium a).Key <> (materials.Medium b).Key
            || thermalStrain a <> thermalStrain b)

    /// The facets of a mesh that belong to its skin.
    let facetsOf (setup: Setup) : int[] =
        let mesh, hasSeveral = setup.Mesh, setup.Problem.Materials.Length > 1

        Indices.where mesh.FacetCount (fun f ->
            if setup.ConditionSetOf f >= 0 then not (setup.IsPeriodic f || setup.Condition(f, 0).IsUnbounded)
            elif mesh.IsBoundary f then not (mesh.IsAtOuterGhosts f)
            else hasSeveral && isInterface setup mesh.Sides[2 * f] mesh.Sides[2 * f + 1])

    /// In a part, a vertex goes by its place and by the first of its cells.
    let private vertexKeys (mesh: Mesh) : int -> int64 =
        match mesh.Naming.Part with
        | None -> int64
        | Some part ->
            let first = Array.create mesh.PointCount System.Int64.MaxValue

            for cell in 0 .. mesh.CellCount - 1 do
                for f in mesh.FacetsOf.Span cell do
                    for v in mesh.Loops.Span f do
                        first[v] <- min first[v] part.Ids[mesh.Source[cell]]

            fun v -> Fragment.placeKey mesh.Points[v] + Hash.mix first[v]

    let private isBed (condition: ComponentCondition) : bool =
        match condition with
        | ComponentCondition.Pushed obstacle -> obstacle.IsBed
        | _ -> false

    let private describe (setup: Setup) (keyAt: int -> int64) (f: int) (cell: int) : SkinFacet =
        let mesh, conditions = setup.Mesh, setup.Conditions f
        let shape, loop = mesh.OutwardFacet(f, cell), mesh.Loops.Copy f
        let middle, held = shape.Middle, Indices.where conditions.Length (fun c -> conditions[c].IsFixed)
        let valueOf (field: Field) = (Field.uncheckedValues field mesh.Slack [| middle.At |])[0]

        let sumOf (c: int) (pick: ComponentCondition -> Field option) =
            (if c < conditions.Length then conditions[c].Parts else []) |> List.choose pick |> List.sumBy valueOf

        let load (c: int) =
            sumOf c (function
                | ComponentCondition.Load field
                | ComponentCondition.Convection(_, _, field) -> Some field
                | _ -> None)

        // `Facet.Reversed` keeps the first corner of a triangle or a quadrilateral.
        let outward =
            if mesh.Sense(f, cell) > 0.0 then loop
            elif loop.Length = 2 then Array.rev loop
            else Array.append loop[..0] (Array.rev loop[1..])

        { Shape = shape
          Corners = Array.map keyAt outward
          Facet = f
          Cell = cell
          Material = materialKey setup.Materials cell
          Face =
            if mesh.Naming.CadOrder.IsSome && mesh.Dim = 3 && mesh.Tags[f] >= 0 then
                keyOf (mesh.Naming.TagGroups[mesh.Tags[f]] |> Seq.collect (Seq.map int))
            else
                0L
          Entries = Array.init conditions.Length (fun c -> setup.EntryAt(f, c))
          Held = held.Length
          IsInner = not (mesh.IsBoundary f)
          IsMirror =
            setup.Physics.IsElastic
            && (conditions[0].IsSliding || (held.Length = 1 && abs middle.Normal.Unit[held[0]] > 0.9999))
          IsAxis = setup.IsAxisymmetric && Revolution.isOnAxis mesh f
          Load = Point(load 0, load 1, load 2)
          Pressure =
            sumOf 0 (function
                | ComponentCondition.Pressure field -> Some field
                | _ -> None)
          IsYielding =
            conditions
            |> Array.exists (fun own ->
                own.IsSpring || own.IsConvection || (own.IsJoined && not setup.Physics.IsElastic) || isBed own)
            || setup.IsNonlinearOn f
          MayTouch = setup.MayTouch f && not (setup.MayClose f || isBed conditions[0])
          Contracts = (setup.Materials.Medium cell).Contracts || setup.Materials.IsHeated cell }

    /// The skin facets of the whole body.
    let gather (setup: Setup) : SkinFacet[] =
        let mesh, keyAt = setup.Mesh, vertexKeys setup.Mesh

        mesh.Whole.Concat
            [| for f in facetsOf setup do
                   for cell in mesh.CellsAt f do
                       if mesh.OwnsCell cell then describe setup keyAt f cell |]
