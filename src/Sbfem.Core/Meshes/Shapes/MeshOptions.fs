namespace Sbfem.Core

open Sbfem.Core.Meshes

/// How shapes, drawings, CAD models and images are meshed. Start from `MeshOptions.usual`, and change it with the
/// functions of that module.
[<ReferenceEquality; NoComparison; RequireQualifiedAccess>]
type MeshOptions =
    internal
        { Size: Field option
          Vertices: Point[]
          Boundaries: Selection[]
          Regions: Selection[]
          Order: int
          IsCoarse: bool
          // Whether rows of straight facets become curves, as they do for a stress that is refined; see `DrawnCurves`.
          RestoresCurves: bool
          Merge: bool option
          IsCellsOnly: bool
          HasInserts: bool option
          Pixels: int[]
          Spacing: float[]
          Threshold: float option
          Voids: string list
          // The millimetres in the unit that is wanted, and a factor that takes the place of any conversion.
          Unit: float option
          Scale: float option
          Division: Division option }

    /// What the coordinates of a file are multiplied by, and the unit that they then have. `stated` is the file's own.
    member internal options.Conversion(stated: float option) : float * float option =
        match options.Scale, stated with
        | Some factor, _ when not (factor > 1e-30 && factor < 1e30) ->
            Code.InvalidValue.Fail $"The scale is {Show.number factor}; it must be positive."
        | Some factor, _ -> factor, options.Unit
        | None, Some own -> own / defaultArg options.Unit own, Option.orElse stated options.Unit
        | None, None -> 1.0, options.Unit

    member internal options.IsForImage: bool =
        options.Pixels.Length > 0
        || options.Spacing.Length > 0
        || options.Threshold.IsSome
        || not options.Voids.IsEmpty

/// Makes and changes the options for meshing shapes and CAD models.
[<RequireQualifiedAccess; CompilationRepresentation(CompilationRepresentationFlags.ModuleSuffix)>]
module MeshOptions =
    /// Cells of about an eighth of the body's width, and smaller ones at small features.
    let usual: MeshOptions =
        { MeshOptions.Size = None
          Vertices = [||]
          Boundaries = [||]
          Regions = [||]
          Order = 4
          IsCoarse = false
          RestoresCurves = false
          Merge = None
          IsCellsOnly = false
          HasInserts = None
          Pixels = [||]
          Spacing = [||]
          Threshold = None
          Voids = []
          Unit = None
          Scale = None
          Division = None }

    /// Sets the width of the widest cell, which may vary in space.
    let withSize (size: Field) (options: MeshOptions) : MeshOptions = { options with Size = Some size }

    /// Converts a model, a drawing or a scan that states another unit to this one: m, cm, mm, um, nm, km, in or ft.
    let withLengthUnit (name: string) (options: MeshOptions) : Result<MeshOptions, SbfemError> =
        Outcome.attempt (fun () -> { options with Unit = Some(LengthUnits.find name) })

    /// Multiplies a file's coordinates by a factor, whatever unit it states.
    let withScale (factor: float) (options: MeshOptions) : MeshOptions = { options with Scale = Some factor }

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

    /// Asks for few, large cells in a solid, as a start for a problem with an uncertainty.
    let coarse (options: MeshOptions) : MeshOptions = { options with IsCoarse = true }

    /// Sets whether to join the coincident points of a mesh file; see `Mesh.loadWith`.
    let withMerging (merge: bool) (options: MeshOptions) : MeshOptions = { options with Merge = Some merge }

    /// Takes the cells of a mesh file as the whole body, without its ties, springs, shells and the like.
    let cellsOnly (options: MeshOptions) : MeshOptions = { options with IsCellsOnly = true }

    /// Sets whether a surface of an STL file that lies inside another, and faces the same way, is an insert or a cavity.
    let withInserts (areSolid: bool) (options: MeshOptions) : MeshOptions = { options with HasInserts = Some areSolid }

    /// Sets the number of pixels along each axis, for an image of raw bytes.
    let withPixels (counts: int seq) (options: MeshOptions) : MeshOptions = { options with Pixels = Array.ofSeq counts }

    /// Sets the width of an image's pixels: one number, or one for each axis.
    let withSpacing (widths: float seq) (options: MeshOptions) : MeshOptions =
        { options with Spacing = Array.ofSeq widths }

    /// Sorts an image's pixels into the group "dark", below this value, and the group "light".
    let withThreshold (threshold: float) (options: MeshOptions) : MeshOptions =
        { options with Threshold = Some threshold }

    /// Leaves a group of an image's pixels out. The walls of those pores become a group of facets with the same name.
    let withVoid (group: string) (options: MeshOptions) : MeshOptions =
        { options with Voids = options.Voids @ [ group ] }
