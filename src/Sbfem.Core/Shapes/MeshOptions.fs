namespace Sbfem.Core

/// How shapes, drawings and CAD models are meshed. Start from `MeshOptions.usual`, and change it with the functions of
/// that module.
[<ReferenceEquality; NoComparison; RequireQualifiedAccess>]
type MeshOptions =
    internal
        { Size: Field option
          Vertices: Point[]
          Boundaries: Selection[]
          Regions: Selection[]
          Order: int
          Merge: bool option }

[<RequireQualifiedAccess; CompilationRepresentation(CompilationRepresentationFlags.ModuleSuffix)>]
module MeshOptions =
    /// Cells of about an eighth of the body's width, and smaller ones at small features.
    let usual: MeshOptions =
        { MeshOptions.Size = None
          Vertices = [||]
          Boundaries = [||]
          Regions = [||]
          Order = 4
          Merge = None }

    /// Sets the width of the widest cell, which may vary in space.
    let withSize (size: Field) (options: MeshOptions) : MeshOptions = { options with Size = Some size }

    /// Asks for a vertex at a point of a body made of shapes.
    let withVertex (at: Point) (options: MeshOptions) : MeshOptions =
        { options with Vertices = Array.append options.Vertices [| at |] }

    /// Asks for facets that end where a selection's condition changes, on a body made of shapes.
    let withBoundary (facets: Selection) (options: MeshOptions) : MeshOptions =
        { options with Boundaries = Array.append options.Boundaries [| facets |] }

    /// Asks for cells that end where a selection's condition changes, along straight lines and circles.
    let withRegion (cells: Selection) (options: MeshOptions) : MeshOptions =
        { options with Regions = Array.append options.Regions [| cells |] }

    /// Sets the highest order at which a CAD model will be solved, so that the facets follow its surfaces to that degree.
    let withOrder (order: int) (options: MeshOptions) : MeshOptions = { options with Order = max 4 order }

    /// Sets whether to join the coincident points of a mesh file; see `Mesh.loadWith`.
    let withMerging (merge: bool) (options: MeshOptions) : MeshOptions = { options with Merge = Some merge }
