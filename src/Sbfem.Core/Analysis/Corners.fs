namespace Sbfem.Core

open System
open System.Collections.Generic

/// Why the solution is singular at a point.
[<RequireQualifiedAccess>]
type SingularKind =
    | CrackTip
    /// The boundary condition changes.
    | ConditionChange
    /// A re-entrant corner.
    | Corner
    /// Materials meet.
    | Junction
    /// The user listed it, and it is none of those.
    | Listed

/// Looks for the vertices of a 2D mesh that may be singular.
[<Sealed>]
type internal Corners(setup: Setup) =
    static let degree = Math.PI / 180.0
    let mesh, materials = setup.Mesh, setup.Materials

    /// A jump in material, as opposed to the small steps of a smooth formula.
    let isInterface (f: int) : bool =
        let a, b = mesh.Sides[2 * f], mesh.Sides[2 * f + 1]

        a >= 0
        && b >= 0
        && (materials.MediumOf[a] <> materials.MediumOf[b] || materials.Modulus[a] <> materials.Modulus[b])
        && (materials.GivenBy[a] <> materials.GivenBy[b]
            || abs (log (materials.Modulus[a] / materials.Modulus[b])) > 1.0)

    let lines = Dictionary<int, ResizeArray<int>>()

    do
        for f in
            Indices.where (if mesh.Dim = 2 then mesh.FacetCount else 0) (fun f -> mesh.IsBoundary f || isInterface f) do
            for v in mesh.Loops.Span f do
                if not (lines.ContainsKey v) then lines[v] <- ResizeArray 2
                lines[v].Add f

    let farEnd (v: int) (f: int) : int = mesh.Loops.Span(f)[0] + mesh.Loops.Span(f)[1] - v

    /// The direction in which a facet leaves a vertex.
    let heading (v: int) (f: int) : Point =
        if mesh.Loops.Span(f)[0] = v then
            mesh.Facet(f).Frame(0.0, 0.0).S
        else
            -1.0 * mesh.Facet(f).Frame(1.0, 0.0).S

    /// The angle, in (0, 2π], that the body or the first material fills between the two lines at a vertex.
    let opening (v: int) (pair: int[]) : float =
        let first, last =
            if mesh.OutwardLoop(pair[0], mesh.CellAt pair[0]).[0] = v then
                pair[0], pair[1]
            else
                pair[1], pair[0]

        let a, b = heading v first, heading v last
        let angle = atan2 (a.Cross b).Z (a.Dot b)
        if angle <= 1e-6 then angle + 2.0 * Math.PI else angle

    let turn (v: int) : float = if lines[v].Count = 2 then abs (opening v (lines[v].ToArray()) - Math.PI) else Math.PI

    /// A slight bend, or one of a row of moderate ones: a curve drawn with straight facets.
    let isMild (v: int) : bool =
        let isModerate (w: int) = turn w > 5.0 * degree && turn w < 61.0 * degree
        turn v < 20.0 * degree || (isModerate v && lines[v] |> Seq.exists (farEnd v >> isModerate))

    member _.KindAt(v: int) : SingularKind option =
        let edges, interfaces =
            (if lines.ContainsKey v then lines[v].ToArray() else [||]) |> Array.partition mesh.IsBoundary

        if edges.Length = 2 then
            let angle = opening v edges

            let changes =
                Seq.init setup.Components id
                |> Seq.exists (fun c -> setup.Holds(edges[0], c) <> setup.Holds(edges[1], c))

            let plain = interfaces.Length = 0 && materials.Medium(mesh.CellAt edges[0]).IsIdentity

            if angle > 359.0 * degree then Some SingularKind.CrackTip
            elif changes && not (plain && angle < 94.0 * degree) then Some SingularKind.ConditionChange
            elif angle > 200.0 * degree && not (isMild v) then Some SingularKind.Corner
            elif interfaces.Length > 0 then Some SingularKind.Junction
            else None
        elif interfaces.Length >= 2 && not (isMild v) then
            Some SingularKind.Junction
        else
            None

    member corners.All: (int * SingularKind)[] =
        lines.Keys |> Seq.choose (fun v -> corners.KindAt v |> Option.map (fun kind -> v, kind)) |> Array.ofSeq
