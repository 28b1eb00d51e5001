namespace Sbfem.Core.Solving

open System
open Sbfem.Core
open Sbfem.Core.Meshes

/// A constant, or a small rigid motion: Shift + Spin × (x - Origin).
[<Struct; NoEquality; NoComparison>]
type internal RigidMotion = { Origin: Point; Shift: Point; Spin: Point }

/// What `Deformations.Write` takes off an element's traces.
[<RequireQualifiedAccess>]
type internal Removal =
    /// The constant or the translation; for a held component, the value at which the side faces hold it.
    | Shift
    /// The above, and the rotation.
    | Motion

/// What an element's traces are measured from.
[<NoEquality; NoComparison>]
type private Datum =
    {
        /// For each component, whether it is measured from the patch's entry in `Levels`, and not from the first of `Nodes`.
        HasLevel: bool[]
        /// The local nodes to fit a rotation to; empty for all.
        Nodes: int[]
        MayTurn: bool
    }

/// Takes off each element's traces the motion that costs it no energy. K times what is left has the digits that K
/// times the traces would lose.
[<Sealed>]
type internal Deformations(model: DiscreteModel) =
    let components, cells = model.Components, model.Mesh.CellCount
    let positions = lazy (model.Space.Positions())
    let hasHoop = model.Setup.HasHoop

    // In a body of revolution only the motion along the axis costs nothing.
    let ofCell =
        { HasLevel = Array.init components (fun c -> hasHoop && c = 0)
          Nodes = [||]
          MayTurn = model.Physics.IsElastic && not hasHoop }

    let isPlaneTurning = ofCell.MayTurn && components = 2

    /// In a patch of several materials it is the stiffest that must keep its digits.
    let ofPatch (e: int) : Datum =
        let outline, patch = model.NewOutline(), model.Patch e
        model.Load(outline, e)

        let hasLevel =
            Array.init components (fun c ->
                (patch.IsExterior && (outline.Dim = 3 || model.Setup.IsAxisymmetric))
                || ofCell.HasLevel[c]
                || patch.Sides |> Array.exists (fun side -> model.Setup.Supports(side.Facet, c)))

        { HasLevel = hasLevel
          Nodes =
            Indices.where outline.Sectors (fun s -> outline.Share s > 0.5)
            |> Array.collect (fun s -> outline.Local(s).ToArray())
            |> Array.distinct
          MayTurn = model.Physics.IsElastic && not patch.IsExterior && not (Array.contains true hasLevel) }

    let patches = Array.init model.Patches.Length (fun p -> ofPatch (cells + p))

    let valueAt (values: float[]) (dof: int) : Point =
        Point(values[dof], values[dof + 1], (if components = 3 then values[dof + 2] else 0.0))

    let anchorOf (datum: Datum) : int = if datum.Nodes.Length = 0 then 0 else datum.Nodes[0]

    /// The ω that solves Σ r × (ω × r) = `extra` + Σ r × u over the datum's nodes, with r and u measured from its
    /// first node. Without `values` u is zero. With them and no `extra`, that is the rotation which fits them best.
    let rotationFor (e: int) (datum: Datum) (extra: Point) (values: float[]) : Point =
        let dofs = model.Dofs.Span e
        let places = positions.Value
        let origin = places[dofs[components * anchorOf datum] / components]
        let first = if values.Length = 0 then Point.Zero else valueAt values dofs[components * anchorOf datum]
        let mutable moment = extra
        let mutable squares = Point.Zero
        let mutable mixed = Point.Zero

        for i in 0 .. (if datum.Nodes.Length = 0 then dofs.Length / components else datum.Nodes.Length) - 1 do
            let dof = dofs[components * (if datum.Nodes.Length = 0 then i else datum.Nodes[i])]
            let r = places[dof / components] - origin
            if values.Length > 0 then moment <- moment + r.Cross(valueAt values dof - first)
            squares <- squares + Point(r.X * r.X, r.Y * r.Y, r.Z * r.Z)
            mixed <- mixed + Point(r.Y * r.Z, r.X * r.Z, r.X * r.Y)

        let unit = 1.0 / (squares.X + squares.Y + squares.Z)
        let a = unit * Point(squares.Y + squares.Z, -mixed.Z, -mixed.Y)
        let b = unit * Point(-mixed.Z, squares.X + squares.Z, -mixed.X)
        let c = unit * Point(-mixed.Y, -mixed.X, squares.X + squares.Y)

        if model.Physics.IsPlaneElastic then
            Point(0.0, 0.0, unit * moment.Z)
        else
            (unit / (a.Dot(b.Cross c) + 1e-300))
            * Point(moment.Dot(b.Cross c), moment.Dot(c.Cross a), moment.Dot(a.Cross b))

    /// Component c of u - shift - spin × (x - origin), with the rounding of every step put back.
    let exactly (u: float) (c: int) (x: Point) (motion: inref<RigidMotion>) : float =
        let i, j = (c + 1) % 3, (c + 2) % 3
        let wi, wj, shift = motion.Spin[i], motion.Spin[j], motion.Shift[c]
        let ri, rj, moved = x[i] - motion.Origin[i], x[j] - motion.Origin[j], u - shift
        let p, q = wi * rj, wj * ri
        let part = moved - p

        (part + q)
        + (Traces.lostIn u -shift moved + Traces.lostIn moved -p part - Math.FusedMultiplyAdd(wi, rj, -p)
           + Math.FusedMultiplyAdd(wj, ri, -q)
           - wi * Traces.lostIn x[j] -motion.Origin[j] rj
           + wj * Traces.lostIn x[i] -motion.Origin[i] ri)

    /// Whether an element is a closed cell that turns in the plane. Those have loops of their own, which take a third of the time.
    let turnsInPlane (e: int) : bool = isPlaneTurning && e < cells

    let writeInPlane (dofs: ReadOnlySpan<int>) (traces: Traces) (target: Span<float>) (step: int) : RigidMotion =
        let values, remainders, places = traces.Values, traces.Remainders, positions.Value
        let origin, u, v = places[dofs[0] >>> 1], values[dofs[0]], values[dofs[0] + 1]
        let mutable moment = 0.0
        let mutable squares = 0.0

        for node in 1 .. dofs.Length / 2 - 1 do
            let dof = dofs[2 * node]
            let r = places[dof >>> 1] - origin
            moment <- moment + r.X * (values[dof + 1] - v) - r.Y * (values[dof] - u)
            squares <- squares + r.X * r.X + r.Y * r.Y

        let spin = moment / squares

        // value - shift + turn (x - from), with the rounding of every step put back.
        let inline left (dof: int) (shift: float) (turn: float) (x: float) (from: float) =
            let moved, arm = values[dof] - shift, x - from
            let rounded = Math.FusedMultiplyAdd(turn, arm, moved)

            if remainders.Length = 0 then
                rounded
            else
                rounded + (Traces.lostIn values[dof] -shift moved + turn * Traces.lostIn x -from arm) + remainders[dof]

        for node in 0 .. dofs.Length / 2 - 1 do
            let dof = dofs[2 * node]
            target[2 * node * step] <- left dof u spin places[dof >>> 1].Y origin.Y
            target[(2 * node + 1) * step] <- left (dof + 1) v -spin places[dof >>> 1].X origin.X

        { Origin = origin; Shift = Point(u, v); Spin = Point(0.0, 0.0, spin) }

    let equilibrateInPlane (dofs: ReadOnlySpan<int>) (forces: Span<float>) (step: int) : unit =
        let places = positions.Value
        let origin = places[dofs[0] >>> 1]
        let mutable moment = 0.0
        let mutable squares = 0.0

        for node in 1 .. dofs.Length / 2 - 1 do
            let r = places[dofs[2 * node] >>> 1] - origin
            moment <- moment + r.X * forces[(2 * node + 1) * step] - r.Y * forces[2 * node * step]
            squares <- squares + r.X * r.X + r.Y * r.Y

        let spin = moment / squares
        forces[0] <- 0.0
        forces[step] <- 0.0

        for node in 1 .. dofs.Length / 2 - 1 do
            let r, at = places[dofs[2 * node] >>> 1] - origin, 2 * node * step
            forces[at] <- forces[at] + spin * r.Y
            forces[at + step] <- forces[at + step] - spin * r.X
            forces[0] <- forces[0] - forces[at]
            forces[step] <- forces[step] - forces[at + step]

    let write (e: int) (traces: Traces) (removal: Removal) (target: Span<float>) (step: int) : RigidMotion =
        let dofs = model.Dofs.Span e

        let datum, values, remainders =
            (if e < cells then ofCell else patches[e - cells]), traces.Values, traces.Remainders

        let anchor = dofs[components * anchorOf datum]

        let inline level (c: int) =
            if c >= components then 0.0
            elif not datum.HasLevel[c] then values[anchor + c]
            elif traces.Levels.IsNone || e < cells then 0.0
            else traces.Levels.Value.OfPatches[e - cells][c]

        let turns = datum.MayTurn && not removal.IsShift
        let places = if turns then positions.Value else Array.Empty()

        let motion =
            { Origin = if turns then places[anchor / components] else Point.Zero
              Shift = Point(level 0, level 1, level 2)
              Spin = if turns then rotationFor e datum Point.Zero values else Point.Zero }

        if components = 1 && remainders.Length = 0 then
            for i in 0 .. dofs.Length - 1 do
                target[i * step] <- values[dofs[i]] - motion.Shift.X
        elif components = 1 then
            for i in 0 .. dofs.Length - 1 do
                target[i * step] <- values[dofs[i]] - motion.Shift.X + remainders[dofs[i]]
        else
            for node in 0 .. dofs.Length / components - 1 do
                let first = dofs[node * components]
                let x = if turns then places[first / components] else Point.Zero
                let rigid = motion.Spin.Cross(x - motion.Origin)

                for c in 0 .. components - 1 do
                    target[(node * components + c) * step] <-
                        if remainders.Length = 0 then values[first + c] - motion.Shift[c] - rigid[c]
                        elif turns then exactly values[first + c] c x &motion + remainders[first + c]
                        else values[first + c] - motion.Shift[c] + remainders[first + c]

        motion

    let equilibrate (e: int) (forces: Span<float>) (step: int) : unit =
        let dofs = model.Dofs.Span e
        let datum, nodes = (if e < cells then ofCell else patches[e - cells]), dofs.Length / components

        if datum.MayTurn then
            let places = positions.Value
            let origin = places[dofs[components * anchorOf datum] / components]
            let mutable moment = Point.Zero

            for node in 0 .. nodes - 1 do
                let at = node * components * step

                let force =
                    Point(forces[at], forces[at + step], (if components = 3 then forces[at + 2 * step] else 0.0))

                moment <- moment + (places[dofs[node * components] / components] - origin).Cross force

            let spin = rotationFor e datum moment (Array.Empty())

            for i in 0 .. (if datum.Nodes.Length = 0 then nodes else datum.Nodes.Length) - 1 do
                let first = components * (if datum.Nodes.Length = 0 then i else datum.Nodes[i])
                let force = spin.Cross(places[dofs[first] / components] - origin)

                for c in 0 .. components - 1 do
                    forces[(first + c) * step] <- forces[(first + c) * step] - force[c]

        for c in 0 .. components - 1 do
            if not datum.HasLevel[c] then
                let mutable net = 0.0

                for node in 0 .. nodes - 1 do
                    net <- net + forces[(node * components + c) * step]

                let at = (components * anchorOf datum + c) * step
                forces[at] <- forces[at] - net

    /// Writes what is left of element e's traces, `step` apart, and gives what was taken off.
    member _.Write(e: int, traces: Traces, removal: Removal, target: Span<float>, step: int) : RigidMotion =
        if turnsInPlane e && removal.IsMotion then
            writeInPlane (model.Dofs.Span e) traces target step
        else
            write e traces removal target step

    /// Takes off an element's forces, `step` apart, the net force and moment that the rounding of K leaves in them.
    /// In a thin cell those would outweigh the load.
    member _.Equilibrate(e: int, forces: Span<float>, step: int) : unit =
        if turnsInPlane e then
            equilibrateInPlane (model.Dofs.Span e) forces step
        else
            equilibrate e forces step

    member deformations.Of(e: int, traces: Traces, removal: Removal) : float[] * RigidMotion =
        let own = Array.zeroCreate (model.Dofs.Length e)
        own, deformations.Write(e, traces, removal, Span own, 1)
