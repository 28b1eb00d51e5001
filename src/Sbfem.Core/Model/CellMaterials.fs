namespace Sbfem.Core.Model

open Sbfem.Core
open Sbfem.Core.Meshes
open Sbfem.Core.Elements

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
        /// The entries that gave each cell its axes, its expansion and its temperature, or -1.
        AxesBy: int[]
        ExpansionBy: int[]
        TemperatureBy: int[]
        /// Whether a cell's law is followed inside it. Its medium and modulus are then those of one point.
        IsGraded: bool[]
        /// Whether a cell is a grain: its axes are meant to be those at its centre, and its constants are numbers.
        IsGrain: bool[]
        /// Whether any cell is graded, or has a thermal strain.
        HasGraded: bool
        HasThermal: bool
        ConstitutiveLaw: LawEntries -> ConstitutiveLaw
        /// The entry that gave each cell its source or body force, or -1.
        SourceOf: int[]
        /// For each entry, one field for each component.
        Sources: Field[][]
        /// For each entry, whether those are all numbers, with no weight r on them.
        IsConstant: bool[]
        Capacity: Capacity
        /// What radiates, or depends on the solution.
        Dependence: Dependence option
        /// The cells of the problem's mesh that each entry selects.
        Selected: int[][]
        /// For a mesh that was cut, the cell of the problem's mesh that each stems from; else empty.
        Origins: int[]
        Spaces: LocalSpace[]
        SpaceOf: int[]
        Warnings: Diagnostic list
    }

    member materials.Medium(cell: int) : Medium = materials.Media[materials.MediumOf[cell]]
    member materials.Space(cell: int) : LocalSpace = materials.Spaces[materials.SpaceOf[cell] + 1]

    member materials.Entries(cell: int) : LawEntries =
        { Stiffness = materials.GivenBy[cell]
          Ratio = materials.RatioBy[cell]
          Axes = materials.AxesBy[cell] }

    /// The cell of the problem's mesh that a cell stems from.
    member materials.Origin(cell: int) : int = if materials.Origins.Length = 0 then cell else materials.Origins[cell]

    member materials.IsHeated(cell: int) : bool =
        materials.HasThermal && materials.TemperatureBy[cell] >= 0 && materials.ExpansionBy[cell] >= 0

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

    /// Whether the cells differ from another's at most in their moduli, sources, and the fields of graded laws.
    member materials.HasMediaOf(other: Materials) : bool =
        let inline same (a: 'T[]) (b: 'T[]) = System.Linq.Enumerable.SequenceEqual(a, b)
        let isSpaceSame (cell: int) = materials.Space cell = other.Space cell

        (materials.Media |> Array.map _.Key) = (other.Media |> Array.map _.Key)
        && same materials.MediumOf other.MediumOf
        && same materials.IsGraded other.IsGraded
        && (Array.distinct (Array.append materials.Spaces other.Spaces) |> Array.length = 1
            || Seq.forall isSpaceSame (seq { 0 .. materials.Modulus.Length - 1 }))

    /// Whether two cells have the same law and the same source.
    member materials.Alike(a: int, b: int) : bool =
        materials.MediumOf[a] = materials.MediumOf[b]
        && materials.Modulus[a] = materials.Modulus[b]
        && materials.SourceOf[a] = materials.SourceOf[b]
        && materials.Capacity.Alike(a, b)
        && materials.IsGraded[a] = materials.IsGraded[b]
        && (not materials.IsGraded[a] || materials.Entries a = materials.Entries b)
        && (not materials.HasThermal
            || (materials.TemperatureBy[a], materials.ExpansionBy[a], materials.AxesBy[a]) =
                (materials.TemperatureBy[b], materials.ExpansionBy[b], materials.AxesBy[b]))
