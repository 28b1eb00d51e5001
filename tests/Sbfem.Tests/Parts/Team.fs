/// Threads that stand in for the processes of an MPI job.
module Sbfem.Tests.Team

open System
open System.Threading
open Sbfem.Core
open Sbfem.Core.Numerics

/// One thread's end of the connection. It fails if the others make another call, or none.
type private Member(rank: int, board: (string * obj)[], barrier: Barrier) =
    let wait () = if not (barrier.SignalAndWait 120_000) then failwith "The others never came."

    /// Looks at every thread's value, which none changes meanwhile.
    member _.Meet(call: string, own: 'T, look: 'T[] -> unit) : unit =
        board[rank] <- call, box own
        wait ()
        let calls = Array.map fst board
        if Array.forall ((=) call) calls then look (Array.map (snd >> unbox) board)
        wait ()
        if Array.exists ((<>) call) calls then failwith $"The calls differ: %A{calls}"

    member this.Sum(values: float[]) =
        this.Meet(
            $"sum of {values.Length}",
            Array.copy values,
            fun all -> values |> Array.iteri (fun i _ -> values[i] <- all |> Array.sumBy (fun own -> own[i]))
        )

    /// Where each thread's rows start.
    member this.Starts(rows: int) =
        let starts = ref [||]
        this.Meet("starts", rows, fun all -> starts.Value <- Array.scan (+) 0 all)
        starts.Value

    member this.Connect(nodes: SharedNodes) =
        let starts, owned = this.Starts nodes.OwnedRows, nodes.OwnedRows

        let places =
            Array.init (nodes.Rows - owned) (fun i ->
                let row = int (nodes.RowOf(owned + i))
                let owner = Array.FindLastIndex(starts, fun start -> start <= row)
                owner, row - starts[owner])

        { new IHalo with
            member _.Fill values =
                this.Meet(
                    "fill",
                    values,
                    fun all -> places |> Array.iteri (fun i (owner, at) -> values[owned + i] <- all[owner][at])
                )

            member _.Collect values =
                let add (theirs: (int * int)[], ghosts: float[]) =
                    theirs
                    |> Array.iteri (fun i (owner, at) -> if owner = rank then values[at] <- values[at] + ghosts[i])

                this.Meet("collect", (places, values[owned .. nodes.Rows - 1]), Array.iter add)

            member _.Dispose() = () }

    /// By a dense factor of the whole.
    member this.Invert(terms: ISharedMatrix) =
        let nodes, entries = terms.Nodes, ResizeArray()
        let starts, (struct (inside, outside)) = this.Starts nodes.OwnedRows, terms.CountEntries()
        let size, factor = Array.last starts, Mat(Array.last starts, Array.last starts)

        terms.ForEachRow(fun row count columns values ->
            for i in 0 .. count - 1 do
                entries.Add((int row, int columns[i], values[i])))

        this.Meet("entries", entries, Seq.concat >> Seq.iter factor.Add)

        for i in 0 .. nodes.OwnedRows - 1 do
            if Seq.init size (fun j -> sign (abs factor[starts[rank] + i, j])) |> Seq.sum > inside[i] + outside[i] then
                failwith "A row has more entries than were counted."

        let own =
            Mat.Init(
                size,
                2 * size,
                fun i j ->
                    if j < size then factor[i, j]
                    elif j - size = i then 1.0
                    else 0.0
            )

        let inverse = ref own

        if rank = 0 then
            if not (Dense.cholesky own) then failwith "The level of the vertices is not definite."
            Dense.solveUpper own (own.Part(0, size, size, size))

        this.Meet("inverse", own, fun all -> inverse.Value <- all[0].Part(0, size, size, size))

        { new ISharedInverse with
            member _.Apply(b, x) =
                let multiply (all: float[][]) =
                    let whole = Mat.OfRow(Array.concat all)

                    for i in 0 .. nodes.OwnedRows - 1 do
                        x[i] <- Dense.dot inverse.Value (starts[rank] + i) whole 0

                this.Meet("invert", b[.. nodes.OwnedRows - 1], multiply)

            member _.Dispose() = () }

    interface ILinearSolver with
        member _.Name = "threads"
        member this.Prepare system = system.Prepare(LinearSolver.Custom this)

    interface IDistributedSolver with
        member _.Rank = rank
        member _.Ranks = board.Length
        member this.Sum values = this.Sum values
        member this.Connect nodes = this.Connect nodes
        member this.Invert terms = this.Invert terms
        member _.CanFactor = true

        member this.Factor terms =
            if terms.Nodes.AllNodes * int64 terms.Nodes.Components <= 2000L then
                this.Invert terms
            else
                Unchecked.defaultof<_>

        member this.Iterate(nodes, apply, precondition, right, solution, tolerance, patience, _) =
            let dot (x: float[]) (y: float[]) =
                let sum = [| Vectors.dot Work.Serial x[.. nodes.OwnedRows - 1] y |]
                this.Sum sum
                sum[0]

            let call (operator: Action<float[], float[]>) (x: float[]) (y: float[]) =
                operator.Invoke(x, y)
                Array.Clear(y, nodes.OwnedRows, nodes.Rows - nodes.OwnedRows)

            let steps, limit = ref 0, (if patience > 0 then patience else 2000)
            let goesOn _ _ = Interlocked.Increment &steps.contents < limit

            let run =
                ConjugateGradients.among
                    Work.Serial
                    dot
                    (call apply, call precondition)
                    right
                    (Some solution)
                    tolerance
                    goesOn

            if patience = 0 && not (run.Reduction <= tolerance) then failwith $"No convergence: {run.Reduction}"
            struct (run.Steps, run.Reduction <= tolerance)

/// What each of so many threads makes of a job, given the settings for its place.
let run (ranks: int) (job: Settings -> 'T) : 'T[] =
    use barrier = new Barrier(ranks)

    let board, results, failures =
        Array.create ranks ("", null), Array.zeroCreate ranks, Collections.Concurrent.ConcurrentQueue<exn>()

    let work (rank: int) () =
        try
            results[rank] <-
                job { Settings.Default with Threads = 1; Solver = LinearSolver.Custom(Member(rank, board, barrier)) }
        with thrown ->
            failures.Enqueue thrown

        board[rank] <- "the end", null
        barrier.RemoveParticipant()

    let threads = Array.init ranks (fun rank -> Thread(ThreadStart(work rank), 16 <<< 20))
    threads |> Array.iter _.Start()
    threads |> Array.iter _.Join()
    Seq.tryHead failures |> Option.iter Runtime.ExceptionServices.ExceptionDispatchInfo.Throw
    results
