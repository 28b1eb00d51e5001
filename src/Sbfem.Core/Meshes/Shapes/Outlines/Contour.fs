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
