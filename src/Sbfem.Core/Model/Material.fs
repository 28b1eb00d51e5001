namespace Sbfem.Core

/// What a gradient is multiplied by, to give the flux against it.
[<NoEquality; NoComparison>]
type Conductivity =
    /// The same in all directions.
    | Isotropic of Field
    /// A symmetric matrix, by rows.
    | Anisotropic of Field list list

/// An anisotropic law of elasticity, in the material's own axes.
[<NoEquality; NoComparison; RequireQualifiedAccess>]
type ElasticLaw =
    /// E1, E2, E3; ν12, ν13, ν23; and G12, G13, G23. In plane stress E1, E2; ν12; and G12 will do.
    | Orthotropic of young: Field list * poisson: Field list * shear: Field list
    /// The matrix by rows, for engineering shear strains, in the order xx, yy, zz, xy, yz, xz. A plane body also takes
    /// xx, yy, xy, and an axisymmetric one radial, axial, shear, hoop.
    | Stiffness of Field list list

/// How a material's axes lie.
[<NoEquality; NoComparison; RequireQualifiedAccess>]
type Orientation =
    /// Turned counter-clockwise about z, in degrees.
    | Angle of Field
    /// In a solid, the directions of the first two axes, or of all three.
    | Axes of Field list list

/// Properties of some cells. A later material overrides the properties that it gives, on the cells that it selects.
[<NoEquality; NoComparison>]
type Material =
    {
        /// The user's name for the material; may be empty.
        Name: string
        /// Where the material was written, such as a file and a line, for messages; may be empty.
        Origin: string
        /// The cells that it holds for.
        Cells: Selection
        /// For diffusion; 1 by default.
        Conductivity: Conductivity option
        /// What is made in a unit of volume and of time, such as heat.
        Source: Field option
        /// The total of a source that is spread evenly over the cells. It may vary in time, but not in space.
        Power: Field option
        /// Young's modulus of an isotropic solid.
        Young: Field option
        /// Poisson's ratio of an isotropic solid.
        Poisson: Field option
        /// Takes the place of Young's modulus and Poisson's ratio.
        Law: ElasticLaw option
        /// The material's axes, if they are not x, y and z.
        Orientation: Orientation option
        /// False gives each cell the properties at its centre, as for grains. Otherwise fields are followed inside the cells.
        Graded: bool option
        /// The components of the force on a unit of volume.
        BodyForce: Field list option
        /// The coefficient of thermal expansion: one, or one for each of the material's axes.
        Expansion: Field list option
        /// The temperature above the state that is free of stress.
        Temperature: Field option
        /// The mass of a unit of volume. Vibration needs it; in diffusion it is 1 by default.
        Density: Field option
        /// The heat that a unit of mass takes up for each degree; 1 by default.
        HeatCapacity: Field option
        /// The von Mises stress that the material may carry, for a factor of safety.
        Strength: float option
        /// The local space of these cells, in place of the problem's.
        Space: LocalSpace option
        /// The load case that its source, power, body force and temperature belong to; empty for all.
        Case: string
    }

/// Makes materials.
[<RequireQualifiedAccess; CompilationRepresentation(CompilationRepresentationFlags.ModuleSuffix)>]
module Material =
    /// A material that sets nothing yet.
    let on (cells: Selection) : Material =
        { Name = ""
          Origin = ""
          Cells = cells
          Conductivity = None
          Source = None
          Power = None
          Young = None
          Poisson = None
          Law = None
          Orientation = None
          Graded = None
          BodyForce = None
          Expansion = None
          Temperature = None
          Density = None
          HeatCapacity = None
          Strength = None
          Space = None
          Case = "" }
