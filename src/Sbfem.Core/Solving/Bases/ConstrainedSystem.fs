namespace Sbfem.Core

open System.Collections.Generic
open MathNet.Numerics.LinearAlgebra
open Sbfem.Core.Numerics
open Sbfem.Core.Solving

/// Equations from which the prescribed unknowns are eliminated. `Basis.Constrain` makes them.
[<Sealed>]
type ConstrainedSystem
    internal
    (
        pattern: ElementSystem,
        nodeAt: int -> Point,
        matrix: Matrix<float>,
        loads: Vector<float>,
        prescribed: Map<int, float>
    ) =
    let size = pattern.Size
    let free = Indices.where size (prescribed.ContainsKey >> not)
    let known = Vector<float>.Build.Dense(size, fun i -> defaultArg (prescribed.TryFind i) 0.0)

    let entries =
        [| for struct (i, j, value) in matrix.EnumerateIndexed Zeros.AllowSkip do
               if value <> 0.0 then struct (i, j, value) |]

    /// loads - A x
    let residualOf (right: float[]) (x: float[]) : float[] =
        let residual = Array.copy right

        for struct (i, j, value) in entries do
            residual[i] <- residual[i] - value * x[j]

        residual

    let whole = loads.ToArray()
    let right = residualOf whole (known.ToArray())

    /// The matrix with a unit diagonal, as small dense ones. Each entry goes to the first element that has its row and column.
    let scaled (units: float[]) : ElementSystem =
        let left = Dictionary<struct (int * int), float>()
        entries |> Array.iter (fun (struct (i, j, value)) -> left[struct (i, j)] <- value / units[i] / units[j])

        for KeyValue(struct (i, j), value) in left do
            if abs (value - left.GetValueOrDefault(struct (j, i))) > 1e-9 then
                Code.UnsupportedCombination.Fail
                    "The matrix is not symmetric, and Sbfem's factorisation needs that. Solve the Matrix and the Right side with another library, and Expand the result."

        let take (unknowns: int[], place: Point) =
            let n = unknowns.Length
            let entry (e: int) = snd (left.Remove(struct (unknowns[e / n], unknowns[e % n])))
            unknowns, Mat(Array.init (n * n) entry, 0, n, n, n), 1.0, place

        let inElements =
            Indices.where pattern.Count (fun e -> pattern.Dofs.Length e > 0)
            |> Array.map (fun e -> take (pattern.Dofs.Copy e, pattern.Places[e]))

        let others =
            Array.ofSeq left.Keys
            |> Array.map (fun (struct (i, j)) -> min i j, max i j)
            |> Array.distinct
            |> Array.map (fun (i, j) -> take (Array.distinct [| i; j |], nodeAt i))

        { ElementSystem.ofMatrices size (Array.append inElements others) with
            Held = Array.init size prescribed.ContainsKey }

    let singular () : 'T =
        Code.WeaklyHeld.Fail
            "The matrix is singular, or too nearly so. Prescribe enough unknowns to hold each component and each rigid motion."

    /// Corrects until round-off ends it, and gives the size of the last correction, as a share of the solution.
    let refine (work: Work) (factor: Cholesky) (units: float[]) (forces: float[]) (x: float[]) : float =
        let correct () =
            let residual = residualOf forces x
            let block = Mat.Init(size, 1, fun i _ -> if prescribed.ContainsKey i then 0.0 else residual[i] / units[i])
            factor.SolveBlock(work, block)
            free |> Array.iter (fun i -> x[i] <- x[i] + block[i, 0] / units[i])

            (free |> Array.map (fun i -> abs block[i, 0]) |> Array.max)
            / (1e-300 + (free |> Array.map (fun i -> abs x[i] * units[i]) |> Array.max))

        let rec iterate (last: float) (left: int) =
            let change = correct ()

            if change < 1e-13 || not (change < 0.5 * last) || left = 0 then
                change
            else
                iterate change (left - 1)

        iterate infinity 20

    /// The unknowns that are left, ascending.
    member _.Free: IReadOnlyList<int> = System.Array.AsReadOnly free

    /// The rows and columns of those unknowns, as a new sparse matrix.
    member _.Matrix: Matrix<float> =
        let place = Indices.inverse size free

        let kept =
            entries |> Seq.filter (fun (struct (i, j, _)) -> not (prescribed.ContainsKey i || prescribed.ContainsKey j))

        Matrix<float>
            .Build.SparseOfIndexed(
                free.Length,
                free.Length,
                kept |> Seq.map (fun (struct (i, j, value)) -> struct (place[i], place[j], value))
            )

    /// Their loads, less the forces of the prescribed values.
    member _.Right: Vector<float> = Vector<float>.Build.Dense(Array.map (Array.get right) free)

    /// All unknowns, from the values of those that are left.
    member _.Expand(values: Vector<float>) : Vector<float> =
        if values.Count <> free.Length then
            Code.WrongDimension.Fail
                $"The vector has {values.Count} entries; it needs one for each of the {free.Length} free unknowns."

        let all = known.Clone()
        free |> Array.iteri (fun k i -> all[i] <- values[k])
        all

    /// All unknowns, by a sparse factorisation. The matrix must be symmetric, and need not be definite.
    member _.Solve() : Result<Vector<float>, SbfemError> =
        Outcome.attempt (fun () ->
            let work, x, diagonal = Work.Default, known.ToArray(), Array.zeroCreate size

            for struct (i, j, value) in entries do
                if i = j then diagonal[i] <- value

            if free.Length > 0 then
                let units = diagonal |> Array.map (fun entry -> if entry = 0.0 then 1.0 else sqrt (abs entry))
                let system = scaled units
                let fronts = Fronts.analyse work system (Dissection.order work system)
                Limits.requireMemory "The factor" (Fronts.memory fronts) "Use a lower order or fewer cells."
                use factor = new Cholesky(fronts)

                // Loads that happen to balance would hide a motion that nothing holds, so random ones are tried too.
                let isSound (forces: float[]) (start: float[]) = refine work factor units forces start < 1e-6
                let random = Array.init size (fun i -> units[i] * (Hash.unit (int64 i) - 0.5))

                if
                    not (
                        factor.FactorIndefinite(work, system).IsSome
                        && isSound random (Array.zeroCreate size)
                        && isSound whole x
                    )
                then
                    singular ()

            Vector<float>.Build.Dense x)

    /// The numbers of free and of prescribed unknowns.
    override _.ToString() : string = $"{free.Length} equations, and {prescribed.Count} prescribed unknowns"
