namespace Sbfem.Core.Numerics

open Microsoft.FSharp.NativeInterop
open Sbfem.Core

/// What is written of a product A x. Forming it at once saves a pass over the vectors.
[<NoEquality; NoComparison; RequireQualifiedAccess>]
type internal Outflow =
    | Product
    /// b - A x
    | Residual of b: float[]
    /// x + weight × inverse × (b - A x)
    | Relaxed of b: float[] * inverse: float[] * weight: float

/// Applies an element system without assembling it, for one caller at a time. Its elements list the `components`
/// unknowns of each node together. The first element group that has a node writes it; what later ones have for it is set aside,
/// and added afterwards in a fixed order.
[<Sealed>]
type internal ElementOperator(work: Work, components: int, system: ElementSystem) =
    let elementGroups = ElementGroup.all work components system
    let asideNodes = IntBuffer 0

    /// Beside each element group's Nodes: the node itself, or the complement of a place aside.
    let targets =
        let seen = Array.zeroCreate<bool>(system.Size / components)

        elementGroups
        |> Array.map (fun elementGroup ->
            let own = Array.copy elementGroup.Nodes

            for i in 0 .. own.Length - 1 do
                if seen[own[i]] then
                    asideNodes.Add own[i]
                    own[i] <- -asideNodes.Count
                else
                    seen[own[i]] <- true

            own)

    let shared = asideNodes.ToArray()
    let aside = Array.zeroCreate<float>(shared.Length * components)
    let byRange = Lists.GroupBy(shared |> Array.map (fun node -> node >>> 14), 1 + (system.Size >>> 14) / components)
    let held = Bulk.where work system.Size (fun dof -> system.Held[dof])

    /// Calls `body dof own` for each unknown of the given nodes, with its place in an element group's own vectors.
    static member inline private Each
        (components: int, nodes: int[], [<InlineIfLambda>] body: int -> int -> unit)
        : unit =
        if components = 1 then
            for i in 0 .. nodes.Length - 1 do
                body nodes[i] (i + 1)
        else
            for i in 0 .. nodes.Length - 1 do
                let dof, own = nodes[i] * components, (i + 1) * components
                body dof own
                body (dof + 1) (own + 1)
                if components = 3 then body (dof + 2) (own + 2)

    member private _.Deliver(outflow: Outflow, c: int, source: Ptr, result: Ptr, y: float[]) : unit =
        use toAll = fixed y
        // A place aside is negative, and its unknowns count up from there.
        use toAside = fixed aside
        let asideEnd = NativePtr.add toAside aside.Length

        let inline write (value: int -> int -> float) =
            ElementOperator.Each(
                components,
                targets[c],
                fun dof own ->
                    if dof >= 0 then
                        NativePtr.set toAll dof (value dof own)
                    else
                        NativePtr.set asideEnd dof (NativePtr.get result own)
            )

        match outflow with
        | Outflow.Product -> write (fun _ own -> NativePtr.get result own)
        | Outflow.Residual b -> write (fun dof own -> b[dof] - NativePtr.get result own)
        | Outflow.Relaxed(b, inverse, weight) ->
            write (fun dof own ->
                NativePtr.get source own + weight * inverse[dof] * (b[dof] - NativePtr.get result own))

    member private _.AddAside(outflow: Outflow, range: int, y: float[]) : unit =
        let inline add (factor: int -> float) =
            for i in byRange.Span range do
                for c in 0 .. components - 1 do
                    let dof = shared[i] * components + c
                    y[dof] <- y[dof] + factor dof * aside[aside.Length - (i + 1) * components + c]

        match outflow with
        | Outflow.Product -> add (fun _ -> 1.0)
        | Outflow.Residual _ -> add (fun _ -> -1.0)
        | Outflow.Relaxed(_, inverse, weight) -> add (fun dof -> -weight * inverse[dof])

    /// Sums into y what `compute c x y` leaves on each element group c's own numbers, and sums what it gives.
    member private this.Collect(outflow: Outflow, x: float[], y: float[], compute: int -> Ptr -> Ptr -> float) : float =
        if x.Length < system.Size || y.Length < system.Size then invalidOp "The vectors are too short."

        let one (c: int) (_: int) =
            let arena = Arena.Scratch
            let mark = arena.CellMark
            let own = arena.Unset(2, (elementGroups[c].Nodes.Length + 1) * components)
            let source, result = &&own[0, 0], &&own[1, 0]
            use fromAll = fixed x
            own.Row(0).Slice(0, components).Clear()
            own.Row(1).Clear()

            ElementOperator.Each(
                components,
                elementGroups[c].Nodes,
                fun dof at -> NativePtr.set source at (NativePtr.get fromAll dof)
            )

            let sum = compute c source result
            this.Deliver(outflow, c, source, result, y)
            arena.Release mark
            sum

        let total = work.Sum(elementGroups.Length, 1, one)
        work.Each(byRange.Count, fun range -> this.AddAside(outflow, range, y))
        total

    member _.System: ElementSystem = system

    member _.ClearHeld(y: float[]) : unit =
        for dof in held do
            y[dof] <- 0.0

    /// y = A x, for an x that is zero where held.
    member this.Apply(x: float[], y: float[]) : unit =
        this.Collect(Outflow.Product, x, y, fun c -> ElementGroup.apply elementGroups[c] [||] None) |> ignore
        this.ClearHeld y

    /// The same to seven digits, which is enough for a preconditioner. Its time goes into reading the matrices, and this halves them.
    member this.SinglePrecision() : Outflow -> float[] -> float[] -> unit =
        let singles = work.Map(elementGroups.Length, 1, fun c _ -> ElementGroup.singles elementGroups[c])

        fun outflow x y ->
            this.Collect(outflow, x, y, fun c -> ElementGroup.apply elementGroups[c] singles[c] None) |> ignore
            this.ClearHeld y

    /// y = A x, held rows and columns included, where `source` gives each element its part of x. Gives xᵀ A x.
    member this.Product(source: IElementValues, y: float[]) : float =
        this.Collect(Outflow.Product, y, y, fun c -> ElementGroup.apply elementGroups[c] [||] (Some source))

    /// 1 / diagonal, and 0 where held.
    member this.InverseDiagonal() : float[] =
        let diagonal = Array.zeroCreate system.Size

        let add (c: int) (_: Ptr) (y: Ptr) =
            ElementGroup.addDiagonal elementGroups[c] y
            0.0

        this.Collect(Outflow.Product, diagonal, diagonal, add) |> ignore

        Bulk.each work system.Size (fun i ->
            diagonal[i] <- if system.Held[i] || diagonal[i] <= 0.0 then 0.0 else 1.0 / diagonal[i])

        diagonal
