namespace Sbfem.Core.Numerics

open System
open Sbfem.Core

/// A symmetric matrix that is kept. With no lanes it is whole, row after row. Else it is one lane of a pack of upper
/// triangles, so that its entries lie so many numbers apart.
[<Struct; NoEquality; NoComparison>]
type internal Stored =
    { Data: float[]
      Offset: int
      Size: int
      Lanes: int }

    /// Uses the matrix without copying it, so there may be no gaps between its rows.
    static member Of(m: Mat) : Stored =
        if m.Stride <> m.Rows then invalidOp "The matrix is not square and dense."
        { Data = m.Data; Offset = m.Offset; Size = m.Rows; Lanes = 0 }

    /// Where entry (i, j) comes in an upper triangle of size n.
    static member Place(n: int, i: int, j: int) : int = i * (2 * n - i - 1) / 2 + j

    /// How far entry (i, i) lies from the first.
    member m.DiagonalPlace(i: int) : int =
        if m.Lanes = 0 then i * (m.Size + 1) else Stored.Place(m.Size, i, i) * m.Lanes

    member m.Item
        with get (i: int, j: int): float =
            if m.Lanes = 0 then
                m.Data[m.Offset + i * m.Size + j]
            else
                m.Data[m.Offset + Stored.Place(m.Size, Math.Min(i, j), Math.Max(i, j)) * m.Lanes]

    /// xᵀ A x
    member m.Form(x: float[]) : float =
        let mutable sum = 0.0

        for i in 0 .. m.Size - 1 do
            let at, step = m.Offset + m.DiagonalPlace i, max 1 m.Lanes
            let mutable row = 0.5 * m.Data[at] * x[i]

            for j in i + 1 .. m.Size - 1 do
                row <- row + m.Data[at + (j - i) * step] * x[j]

            sum <- sum + 2.0 * x[i] * row

        sum

    /// The full matrix, which must not be changed. It takes room in the arena if it has to be unpacked.
    member m.Whole(arena: Arena) : Mat =
        let n = m.Size

        if m.Lanes = 0 then
            Mat(m.Data, m.Offset, n, n, n)
        else
            let whole, source, step = arena.Packed(n, n), m.Data, m.Lanes
            let target = Span(whole.Data, whole.Offset, n * n)
            let mutable at = m.Offset

            for i in 0 .. n - 1 do
                for j in i .. n - 1 do
                    target[i * n + j] <- source[at]
                    target[j * n + i] <- source[at]
                    at <- at + step

            whole

/// A symmetric matrix as a sum of small dense ones: element e adds Scales[e] × Matrices[MatrixOf[e]] at Dofs[e].
/// Solvers see only the rows and columns that are not held.
[<NoEquality; NoComparison>]
type internal ElementSystem =
    {
        Size: int
        Dofs: Lists
        Matrices: Stored[]
        MatrixOf: int[]
        Scales: float[]
        /// Where each element lies, to guide orderings.
        Places: Point[]
        /// The elements that this process adds in, with neighbours close together.
        Sequence: int[]
        /// The elements of each pack of matrices, lane by lane, with neighbouring packs close together.
        Packs: Lists
        /// For each pack, a number that it shares only with packs whose elements number their nodes alike.
        PackConnectivities: int[]
        Held: bool[]
    }

    member system.Count: int = system.Dofs.Count
    member system.Matrix(e: int) : Stored = system.Matrices[system.MatrixOf[e]]

/// One more element for a system: a matrix times a scale, on some unknowns.
[<NoEquality; NoComparison>]
type internal FurtherMatrix = { Unknowns: int[]; Entries: Mat; Scale: float; Near: Point }

module internal ElementSystem =
    let withFurther (work: Work) (further: FurtherMatrix[]) (system: ElementSystem) : ElementSystem =
        let dofs = ListsBuilder()
        further |> Array.iter (fun own -> dofs.AddList(ReadOnlySpan own.Unknowns))

        if further.Length = 0 then
            system
        else
            { system with
                Dofs = Bulk.concatLists work [| system.Dofs; dofs.Build() |]
                Matrices = Array.append system.Matrices (further |> Array.map (_.Entries >> Stored.Of))
                MatrixOf = Array.append system.MatrixOf (Array.init further.Length ((+) system.Matrices.Length))
                Scales = Array.append system.Scales (further |> Array.map _.Scale)
                Places = Array.append system.Places (further |> Array.map _.Near)
                Sequence = Array.append system.Sequence (Array.init further.Length ((+) system.Count)) }

    /// Each element's nodes, where node i has the unknowns from i × components on.
    let nodes (work: Work) (components: int) (system: ElementSystem) : Lists =
        let dofs = system.Dofs

        if components = 1 then
            dofs
        else
            Lists(
                Bulk.init work dofs.Start.Length (fun e -> dofs.Start[e] / components),
                Bulk.init work (dofs.Items.Length / components) (fun i -> dofs.Items[i * components] / components)
            )

    /// The same system with no packs, and with a matrix listed for each element.
    let unshared (work: Work) (system: ElementSystem) : ElementSystem =
        { system with
            Matrices = Bulk.init work system.Count (fun e -> system.Matrices[max 0 system.MatrixOf[e]])
            MatrixOf = Array.init system.Count id
            Packs = ListsBuilder().Build()
            PackConnectivities = [||] }

    /// The elements that have any of the wanted unknowns, with all other unknowns held and the unused ones left out.
    /// Also gives the number in `system` of each unknown.
    let around (work: Work) (system: ElementSystem) (isWanted: bool[]) : ElementSystem * int[] =
        let touches (e: int) =
            let mutable found = false

            for dof in system.Dofs.Span e do
                found <- found || isWanted[dof]

            found

        let chosen = Bulk.where work system.Sequence.Length (fun i -> touches system.Sequence[i])
        let elements = Bulk.pick work system.Sequence chosen
        let given = Bulk.filtered work elements.Length (fun i -> elements[i]) system.Dofs id
        let dofs = Bulk.occurring work system.Size given.Items

        { Size = dofs.Length
          Dofs = Lists(given.Start, Bulk.pick work (Indices.inverse system.Size dofs) given.Items)
          Matrices = system.Matrices
          MatrixOf = Bulk.pick work system.MatrixOf elements
          Scales = Bulk.pick work system.Scales elements
          Places = Bulk.pick work system.Places elements
          Sequence = Array.init elements.Length id
          Packs = ListsBuilder().Build()
          PackConnectivities = [||]
          Held = dofs |> Array.map (fun dof -> system.Held[dof] || not isWanted[dof]) },
        dofs

    /// The number of entries in all elements together.
    let entries (dofs: Lists) : float =
        let mutable sum = 0.0

        for e in 0 .. dofs.Count - 1 do
            sum <- sum + float (dofs.Length e) * float (dofs.Length e)

        sum

    /// From each element's unknowns, matrix, scale and place. Nothing is held.
    let ofMatrices (size: int) (elements: (int[] * Mat * float * Point)[]) : ElementSystem =
        let dofs = ListsBuilder()
        elements |> Array.iter (fun (unknowns, _, _, _) -> dofs.AddList(ReadOnlySpan unknowns))

        { Size = size
          Dofs = dofs.Build()
          Matrices = elements |> Array.map (fun (_, matrix, _, _) -> Stored.Of matrix)
          MatrixOf = Array.init elements.Length id
          Scales = elements |> Array.map (fun (_, _, scale, _) -> scale)
          Places = elements |> Array.map (fun (_, _, _, place) -> place)
          Sequence = Array.init elements.Length id
          Packs = ListsBuilder().Build()
          PackConnectivities = [||]
          Held = Array.zeroCreate size }
