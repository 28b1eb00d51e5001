namespace Sbfem.Core

/// A symmetric matrix as a sum of small dense ones: element e adds Scales[e] × Matrices[MatrixOf[e]] at Dofs[e].
/// Solvers see only the rows and columns that are not held.
[<NoEquality; NoComparison>]
type internal ElementSystem =
    {
        Size: int
        Dofs: Lists
        Matrices: Mat[]
        MatrixOf: int[]
        Scales: float[]
        /// Where each element lies, to guide orderings.
        Places: Point[]
        Held: bool[]
    }

    member system.Count: int = system.Dofs.Count

module internal ElementSystem =
    /// The product of the chosen elements, held rows and columns included, with x. With `differences`, which suits
    /// matrices that annul a constant in each of that many components, the constant is taken off first to save digits.
    /// Adds to y; gives xᵀ A x.
    let addProduct
        (system: ElementSystem)
        (elements: int[])
        (differences: int -> int)
        (x: float[])
        (y: float[])
        : float =
        let mutable local = Array.zeroCreate<float> 64
        let mutable energy = 0.0

        for e in elements do
            let dofs = system.Dofs.Span e
            let period = differences e
            let mutable active = false
            if local.Length < dofs.Length then local <- Array.zeroCreate dofs.Length

            for i in 0 .. dofs.Length - 1 do
                local[i] <-
                    if period = 0 then x[dofs[i]] else x[dofs[i]] - x[dofs[if period = 1 then 0 else i % period]]

                active <- active || local[i] <> 0.0

            if active then
                let matrix = system.Matrices[system.MatrixOf[e]]
                use values = fixed &matrix.Data[matrix.Offset]
                use vector = fixed &local[0]
                let kernels = Simd.kernels

                for i in 0 .. dofs.Length - 1 do
                    let force = system.Scales[e] * kernels.Dot(dofs.Length, entry values matrix.Stride i 0, vector)
                    y[dofs[i]] <- y[dofs[i]] + force
                    energy <- energy + force * local[i]

        energy

    /// 1 / diagonal, and 0 where held.
    let inverseDiagonal (system: ElementSystem) : float[] =
        let diagonal = Array.zeroCreate system.Size

        for e in 0 .. system.Count - 1 do
            let dofs = system.Dofs.Span e

            for i in 0 .. dofs.Length - 1 do
                diagonal[dofs[i]] <- diagonal[dofs[i]] + system.Scales[e] * system.Matrices[system.MatrixOf[e]][i, i]

        for i in 0 .. system.Size - 1 do
            diagonal[i] <- if system.Held[i] || diagonal[i] <= 0.0 then 0.0 else 1.0 / diagonal[i]

        diagonal

    /// The number of entries in all elements together.
    let entries (dofs: Lists) : float =
        let mutable sum = 0.0

        for e in 0 .. dofs.Count - 1 do
            sum <- sum + float (dofs.Length e) * float (dofs.Length e)

        sum
