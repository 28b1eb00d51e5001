namespace Sbfem.Core

open Sbfem.Core.Meshes
open Sbfem.Core.Formats

/// Ways to make and change shapes. `Mesh.ofShapes` meshes them.
[<RequireQualifiedAccess; CompilationRepresentation(CompilationRepresentationFlags.ModuleSuffix)>]
module Shape =
    let private create (role: Role) (kind: ShapeKind) : Shape =
        { Kind = kind; Role = role; IsHole = false; Name = None; Heights = None; Place = None }

    /// A rectangle between its lowest and its highest corner; a solid if they differ in z.
    let box (min: Point) (max: Point) : Shape =
        if min.Z = max.Z then
            create Role.Solid (ShapeKind.Box(min, max))
        else
            { create Role.Solid (ShapeKind.Box(Point(min.X, min.Y), Point(max.X, max.Y))) with
                Heights = Some(min.Z, max.Z) }

    /// The first radius points along the angle, in degrees counter-clockwise from x.
    let ellipse (centre: Point) (first: float) (second: float) (angle: float) : Shape =
        create Role.Solid (ShapeKind.Ellipse(centre, Point(first, second), angle))

    /// A disc; with `asHole`, a round hole.
    let circle (centre: Point) (radius: float) : Shape = ellipse centre radius radius 0.0

    /// The corners may run either way round. The last is joined to the first.
    let polygon (points: Waypoint seq) : Shape = create Role.Solid (ShapeKind.Path(Array.ofSeq points))

    /// A cut of no width. What lies outside the body is ignored.
    let crack (points: Waypoint seq) : Shape = create Role.Crack (ShapeKind.Path(Array.ofSeq points))

    /// Facets inside the body, which can carry a condition once the line has a name.
    let line (points: Waypoint seq) : Shape = create Role.Line (ShapeKind.Path(Array.ofSeq points))

    /// The closed outlines of a DXF file: nested ones are body, hole, body, and each layer is a group. With no layers
    /// listed, all that show are taken.
    let drawing (settings: Settings) (layers: string seq) (path: string) : Result<Shape, SbfemError> =
        Outcome.attempt (fun () -> MeshFile.drawing settings.Work (List.ofSeq layers) path)

    /// Makes a group of its cells, and one of the facets on what is left of its outline.
    let named (name: string) (shape: Shape) : Shape = { shape with Name = Some name }

    /// Makes it take away what lies under it.
    let asHole (shape: Shape) : Shape = { shape with IsHole = true }

    /// Makes a prism of it, between two values of z. Then every other shape must be one too.
    let extruded (bottom: float) (top: float) (shape: Shape) : Shape = { shape with Heights = Some(bottom, top) }
