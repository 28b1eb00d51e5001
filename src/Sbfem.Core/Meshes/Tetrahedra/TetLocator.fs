namespace Sbfem.Core.Meshes

open Sbfem.Core

/// A point of one tetrahedron, in its reference coordinates.
[<Struct; NoEquality; NoComparison>]
type internal TetPlace = { Tet: int; At: Point }

/// Finds points among the tetrahedra before any refinement.
[<Sealed>]
type internal RootLocator(roots: Tet[], slack: float) =
    let tree = BoxTree(Array.map Tet.box roots)

    /// The best place among some roots. A point may lie outside by the slack; beside a curved face, which only
    /// approximates the true boundary, by a fiftieth of its bulge, or by a share `reach` of the tetrahedron.
    member _.Among(point: Point, some: int[], reach: float) : TetPlace option =
        let outside (t: int) = TetBasis.overshoot (Jacobian.Straight(roots[t].Shape).Solve(point - roots[t].Shape[0]))
        let mutable best = None
        let mutable least = infinity

        for t in Array.sortBy outside (Array.sort some) do
            if least > 1e-3 * slack then
                let shape = roots[t].Shape
                let at = TetBasis.clamp (Tet.invert shape point)
                let miss = if at.IsFinite then (Tet.pointAt shape at - point).Length else infinity

                if miss < least && miss <= max slack (max (0.02 * Tet.sag shape) (reach * Tet.size roots[t])) then
                    best <- Some { Tet = t; At = at }
                    least <- miss

        best

    member locator.Find(point: Point, reach: float) : TetPlace option =
        let near = ResizeArray<int>()
        if point.IsFinite then tree.Near(point, slack * (1.0 + 1e5 * reach), near.Add)
        locator.Among(point, near.ToArray(), reach)

/// Follows a place in a root down to the tetrahedron that refinement has left there.
[<Sealed>]
type internal TetLocator(mesh: TetMesh) =
    let byRoot = Lists.GroupBy(mesh.Tets |> Array.map _.Root, mesh.Roots.Length)

    let around = Lists.GroupBy(mesh.Tets |> Array.collect _.Vertices, mesh.Points.Length)

    /// The tetrahedra at a vertex.
    member _.Around(vertex: int) : int[] = around.Copy vertex |> Array.map (fun corner -> corner / 4)

    /// The same point in all tetrahedra that have it. Weights below `near` count as zero.
    member locator.Copies(place: TetPlace, near: float) : TetPlace[] =
        let own = mesh.Tets[place.Tet]

        let support =
            Indices.where 4 (fun v -> TetBasis.weight v place.At >= near) |> Array.map (Array.get own.Vertices)

        let weightOf (vertex: int) =
            if Array.contains vertex support then
                TetBasis.weight (System.Array.IndexOf(own.Vertices, vertex)) place.At
            else
                0.0

        [| place
           for t in (if support.Length = 4 then [||] else locator.Around support[0]) do
               if t <> place.Tet && support |> Array.forall (fun v -> Array.contains v mesh.Tets[t].Vertices) then
                   let weights = Array.map weightOf mesh.Tets[t].Vertices
                   { Tet = t; At = Point.Of weights[1..] / Array.sum weights } |]

    /// Whether a place lies on a wanted facet.
    member _.IsOn(place: TetPlace, near: float, isWanted: int -> bool) : bool =
        Seq.init 4 id
        |> Seq.exists (fun face -> TetBasis.weight face place.At < near && isWanted mesh.Tets[place.Tet].Facets[face])

    /// The same point in a tetrahedron that has it on a wanted facet, if there is one.
    member locator.OnFacet(place: TetPlace, near: float, isWanted: int -> bool) : TetPlace =
        if locator.IsOn(place, near, isWanted) then
            place
        else
            locator.Copies(place, near)
            |> Array.tryFind (fun other -> locator.IsOn(other, near, isWanted))
            |> Option.defaultValue place

    member _.Within(root: TetPlace) : TetPlace =
        let mutable best = root
        let mutable least = infinity

        for t in byRoot.Span root.Tet do
            if least > 0.0 then
                let corners = mesh.Tets[t].InRoot
                let at = Jacobian.Straight(corners).Solve(root.At - corners[0])

                if TetBasis.overshoot at < least then
                    best <- { Tet = t; At = QuarterPoints.ofPlain mesh.Tets[t].OnFront (TetBasis.clamp at) }
                    least <- TetBasis.overshoot at

        best
