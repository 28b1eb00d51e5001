namespace Sbfem.Core.Meshes

open Sbfem.Core

/// What a shape does to those before it.
[<RequireQualifiedAccess>]
type internal Role =
    | Solid
    | Hole
    | Crack
    | Line

    member role.IsClosed: bool = role.IsSolid || role.IsHole

/// Arcs of which each starts where the one before it ends.
[<NoEquality; NoComparison>]
type internal Contour =
    {
        Arcs: Arc[]
        /// For each arc, the groups of the facets on it.
        ArcGroups: string list[]
        /// The groups of the cells inside.
        Groups: string list
    }

/// A shape as the mesher takes it.
[<NoEquality; NoComparison>]
type internal Figure =
    {
        /// What messages call it.
        Label: string
        Role: Role
        /// One, except in a drawing, whose loops come largest first. A point inside an odd number is covered.
        Contours: Contour[]
        IsDrawing: bool
        /// Its name, which its ends take too if it is a prism.
        Names: string list
        /// The range of z; 0 to 1 in a plane problem.
        Bottom: float
        Top: float
    }

module internal Contour =
    let create (names: string list) (arcs: Arc[]) : Contour =
        { Arcs = arcs; ArcGroups = Array.create arcs.Length names; Groups = names }

    let box (arcs: Arc[]) : Box =
        arcs |> Array.collect Arc.flatParts |> Array.collect (fun arc -> [| arc.Start; arc.End |]) |> Box.Around

    let area (arcs: Arc[]) : float = abs (arcs |> Array.sumBy (Arc.sweptArea arcs[0].Start))

    /// The corners of a polygon that follows the arcs closely.
    let polygon (arcs: Arc[]) : Point[] =
        arcs
        |> Array.collect Arc.flatParts
        |> Array.collect (fun part ->
            if part.Curve.IsLine then [| part.Start |] else Array.init 8 (fun i -> part.At(0.125 * float i)))

    let encloses (polygon: Point[]) (point: Point) : bool =
        let crosses (i: int) =
            let a, b = polygon[i] - point, polygon[(i + 1) % polygon.Length] - point
            (a.Y > 0.0) <> (b.Y > 0.0) && (a.Cross(b).Z > 0.0) = (b.Y > 0.0)

        (Indices.where polygon.Length crosses).Length % 2 = 1

    /// A point inside a loop, near its longest side.
    let within (arcs: Arc[]) : Point =
        let parts, signed = Array.collect Arc.flatParts arcs, arcs |> Array.sumBy (Arc.sweptArea arcs[0].Start)
        let longest = parts |> Array.maxBy _.Chord

        longest.At 0.43
        + (0.1 * signed / Array.sumBy (fun (part: Arc) -> part.Chord) parts)
          * Arc.left (longest.End - longest.Start).Unit
