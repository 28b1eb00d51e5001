namespace Sbfem.Core

open System
open System.Collections.Generic
open Sbfem.Core.Meshes
open Sbfem.Core.Model

/// Why the solution is singular at a point.
[<RequireQualifiedAccess>]
type SingularKind =
    /// The end of a crack.
    | CrackTip
    /// The boundary condition changes.
    | ConditionChange
    /// A re-entrant corner.
    | Corner
    /// Materials meet.
    | Junction
    /// The user listed it, and it is none of those.
    | Listed

/// Looks for the vertices of a 2D mesh that may be singular; with `seesInterfaces`, also for those where materials meet.
[<Sealed>]
type internal Corners(work: Work, setup: Setup, seesInterfaces: bool) =
    static let degree = Math.PI / 180.0
    let mesh, materials = setup.Mesh, setup.Materials

    /// A jump in material, as opposed to the small steps of a smooth formula.
    let differ (a: int) (b: int) : bool =
        a >= 0
        && b >= 0
        && (materials.MediumOf[a] <> materials.MediumOf[b] || materials.Modulus[a] <> materials.Modulus[b])
        && (materials.GivenBy[a] <> materials.GivenBy[b]
            || materials.AxesBy[a] <> materials.AxesBy[b]
            || materials.IsGrain[a]
            || abs (log (materials.Modulus[a] / materials.Modulus[b])) > 1.0)

    /// An inner facet on which a value is prescribed.
    let isElectrode (f: int) : bool =
        setup.ConditionSetOf f >= 0 && not (mesh.IsBoundary f) && setup.Conditions f |> Array.exists _.IsFixed

    /// The boundary facets, interfaces and electrodes at each vertex that has any.
    let lines = Dictionary<int, ResizeArray<int>>()

    do
        let isLine (f: int) =
            (mesh.IsBoundary f || (seesInterfaces && differ mesh.Sides[2 * f] mesh.Sides[2 * f + 1]) || isElectrode f)
            && not (mesh.IsAtOuterGhosts f)

        for f in Bulk.where work (if mesh.Dim = 2 then mesh.FacetCount else 0) isLine do
            for v in mesh.Loops.Span f do
                if not (lines.ContainsKey v) then lines[v] <- ResizeArray 2
                lines[v].Add f

    let wedgesAt (v: int) : Wedge[] = Fan.around mesh v (mesh.CellAt lines[v].[0])

    /// By how much the line through a vertex bends there.
    let turn (v: int) : float =
        if lines[v].Count = 2 then
            Math.PI - abs (Fan.angle (Fan.heading mesh v lines[v].[0]) (Fan.heading mesh v lines[v].[1]))
        else
            Math.PI

    /// A slight bend, or one of a row of moderate ones: a curve drawn with straight facets.
    let isMild (v: int) : bool =
        let isModerate (w: int) = turn w > 4.9 * degree && turn w < 61.0 * degree
        turn v < 20.1 * degree || (isModerate v && lines[v] |> Seq.exists (Fan.farEnd mesh v >> isModerate))

    /// Whether a facet is held along its normal alone.
    let isRoller (f: int) : bool =
        match Indices.where setup.Components (fun c -> setup.Holds(f, c)) with
        | [| c |] -> abs (mesh.Facet(f).Middle.Normal.Unit[c]) > 0.9999
        | _ -> false

    let onBoundary (v: int) (edges: int[]) (inner: int[]) : SingularKind option =
        let holds (f: int) = setup.Conditions f |> Array.map _.IsFixed
        let slides (f: int) = setup.Condition(f, 0).IsSliding

        // One sliding support holds a component where it is level, and ties unknowns elsewhere.
        let changes =
            if Array.exists slides edges then
                turn v > 20.1 * degree || edges |> Array.exists (fun f -> not (slides f) && not (isRoller f))
            else
                holds edges[0] <> holds edges[1]

        let angle = if inner.Length = 0 && turn v < degree then Math.PI else wedgesAt v |> Array.sumBy _.Angle
        let plain = inner.Length = 0 && materials.Medium(mesh.CellAt edges[0]).IsIdentity

        if angle > 357.5 * degree then
            Some SingularKind.CrackTip
        elif (changes && not (plain && angle < 94.0 * degree)) || Array.exists isElectrode inner then
            Some SingularKind.ConditionChange
        elif angle > 200.0 * degree && not (isMild v) then
            Some SingularKind.Corner
        elif inner.Length > 0 then
            Some SingularKind.Junction
        else
            None

    new(work: Work, setup: Setup) = Corners(work, setup, true)
    member _.Differ(a: int, b: int) : bool = differ a b
    member _.LinesAt(v: int) : int[] = if lines.ContainsKey v then lines[v].ToArray() else [||]
    member _.WedgesAt(v: int) : Wedge[] = wedgesAt v

    member corners.KindAt(v: int) : SingularKind option =
        let edges, inner = corners.LinesAt v |> Array.partition mesh.IsBoundary
        let electrodes = Array.filter isElectrode inner

        if setup.IsOnAxis mesh.Points[v] || Array.exists setup.IsPeriodic edges then None
        elif edges.Length = 2 then onBoundary v edges inner
        elif electrodes.Length = 1 then Some SingularKind.ConditionChange
        elif inner.Length < 2 || isMild v then None
        elif electrodes.Length > 0 then Some SingularKind.ConditionChange
        else Some SingularKind.Junction

    /// In a part, without those among its outermost ghosts.
    member corners.All: (int * SingularKind)[] =
        let isWithin (v: int) = not mesh.IsPart || wedgesAt v |> Array.forall (_.Cell >> mesh.IsOuterGhost >> not)

        lines.Keys
        |> Seq.filter isWithin
        |> Seq.choose (fun v -> corners.KindAt v |> Option.map (fun kind -> v, kind))
        |> Array.ofSeq

    /// How many points may get an open cell, before those cost more than all the rest.
    member _.Most: int = (if mesh.Naming.Image.IsSome then 300 else 60) + int (mesh.WholeElementCount / 200L)

    /// Whether so many corners are the steps of an image's pixels, and no features of the body.
    member corners.AreSteps(count: int) : bool = mesh.Naming.Image.IsSome && count > corners.Most
