namespace Sbfem.Core.Solving

open System.Diagnostics
open Sbfem.Core
open Sbfem.Core.Numerics
open Sbfem.Core.Meshes

/// The fields in a periodic cell under each unit mean gradient or strain, and the effective matrix that they give.
[<NoEquality; NoComparison>]
type internal UnitFields =
    {
        Model: DiscreteModel
        /// a(u_i, u_j) over the volume of the box.
        Effective: Mat
        /// The projector onto the mean gradients or strains that cost energy.
        Carried: Mat
        /// An orthonormal basis of the directions in which no piece runs on without end.
        Blocked: Point list
        /// All unknowns, as the paper counts them.
        Unknowns: int64
        /// What the sums are made with.
        Work: Work
        /// The sum of the fields with these amounts. With the flag, each piece has its free motions taken out.
        Sum: bool -> float[] -> SolutionData
        Statistics: Statistics
        /// A bound on the relative error that round-off and the linear solver leave in the matrix.
        Rounding: float
        Warnings: Diagnostic list
    }

/// Solves for u = G x + a periodic function, for each unit G, with one factor or hierarchy.
module internal UnitFields =
    /// The axes of each component of a gradient, or of a strain.
    let components (physics: Physics) (d: int) : (int * int)[] =
        if not physics.IsElastic then Array.init d (fun axis -> 0, axis)
        elif d = 2 then [| 0, 0; 1, 1; 0, 1 |]
        else [| 0, 0; 1, 1; 2, 2; 0, 1; 1, 2; 0, 2 |]

    /// The rows of G. Shears are engineering strains.
    let private gradientOf (physics: Physics) (i: int, j: int) : Point[] =
        Array.init physics.Components (fun c ->
            if not physics.IsElastic then
                Point.Axis j
            else
                (if c = i then 0.5 else 0.0) * Point.Axis j + (if c = j then 0.5 else 0.0) * Point.Axis i)

    /// A piece follows G only along the directions in which it has no end, whose projector is P. This is the gradient with
    /// the least strain that does so: G P in diffusion, and P G P with a rotation in elasticity.
    let private followed (endless: Point list) (rows: Point[]) : Point[] =
        let project (v: Point) = endless |> List.sumBy (fun way -> way.Dot v * way)
        let transposed (m: Point[]) = Array.init m.Length (fun c -> Point.Of(m |> Array.map (fun row -> row[c])))
        let gp = Array.map project rows

        if rows.Length = 1 then
            gp
        else
            // G P - P G + P G P
            let pg = transposed gp
            Array.init rows.Length (fun c -> gp[c] - pg[c] + project pg[c])

    /// Traces that jump by G times the period across each seam, and strain no piece more than they must.
    let private start
        (work: Work)
        (model: DiscreteModel)
        (bodies: FreeBodies)
        (positions: Point[])
        (rows: Point[])
        : float[] =
        let pieces, middle, c = bodies.Percolation, model.Setup.Period.Box.Middle, model.Components
        let slopes = pieces.RootOf |> Array.map (fun root -> followed pieces.Windings[root] rows)

        Bulk.init work model.Size (fun dof ->
            let part, i = (if slopes.Length = 1 then 0 else pieces.PartOf[bodies.CellAt(dof / c)]), dof % c
            slopes[part].[i].Dot(positions[dof / c] - middle) + (slopes[part][i] - rows[i]).Dot pieces.Offsets[part])

    /// A piece with the projector P resists the part P G P of a strain, and G P of a gradient.
    let private carried (physics: Physics) (d: int) (windings: Point list[]) : Mat =
        let axes = components physics d

        let spanning =
            [| for ways in windings |> Array.distinctBy (List.map _.ToString()) do
                   for a, b in List.allPairs ways ways ->
                       axes |> Array.map (fun (i, j) -> if physics.IsElastic then a[i] * b[j] + a[j] * b[i] else a[j]) |]

        let basis = Mat.Init(spanning.Length, axes.Length, fun r i -> spanning[r][i])
        let rank = Dense.orthonormalise basis 0

        Mat.Init(
            axes.Length,
            axes.Length,
            fun i j ->
                let entry = Seq.init rank (fun r -> basis[r, i] * basis[r, j]) |> Seq.sum
                if abs (entry - round entry) < 1e-12 then round entry else entry
        )

    /// An error in the fields counts in the matrix with its square, and relative to the energy of the uniform field.
    let private forMatrix (settings: Settings) (model: DiscreteModel) : Settings =
        let contrast = max 1.0 (1e-3 * model.GlobalCounts.Contrast)
        { settings with Tolerance = max settings.Tolerance (sqrt (settings.Tolerance / contrast)) }

    let private summing
        (work: Work)
        (equations: Equations, bodies: FreeBodies)
        (loads: Loads)
        (gradients: Point[][])
        (traces: Traces[])
        (statistics: Statistics, rounding: float)
        (isCentred: bool)
        (amounts: float[])
        : SolutionData =
        let model = equations.Model
        let elements = LoadedElements(model, equations.Stiffness, loads)

        let plain =
            match Indices.where amounts.Length (fun j -> amounts[j] <> 0.0) with
            | [| j |] when amounts[j] = 1.0 -> traces[j]
            | _ ->
                let sum = Array.zeroCreate model.Size
                Array.iter2 (fun amount (own: Traces) -> Vectors.add work amount own.Values sum) amounts traces
                Traces.Of(sum, loads.Prescribed.Levels)

        let own =
            match (if isCentred then Centring.motion work bodies elements else None) with
            | Some motion -> Traces.add work (motion plain) plain
            | None -> plain

        let drift =
            Array.init model.Components (fun c ->
                Array.sum (Array.map2 (fun amount (rows: Point[]) -> amount * rows[c]) amounts gradients))

        let solution = DiscreteFunction(elements, own).Drifting drift
        let totals = Totals.compute work equations loads solution (equations.Forces own)
        SolutionData(model.Setup.Problem, solution, totals, model.Warnings, statistics, rounding)

    let solve (known: KnownMatrices option) (work: Work) (settings: Settings) (model: DiscreteModel) : UnitFields =
        let clock, physics, d = Stopwatch.StartNew(), model.Physics, model.Mesh.Dim
        let found, hooks = CellLoads.beside known model
        Limits.collectIfLarge ()
        let system, bodies = Static.assembleFrom hooks work (forMatrix settings model) model
        use _ = system
        let equations, positions = system.Equations, model.Space.Positions()
        let loads = Loads.assembleFrom found work model equations.Stiffness

        let gradients, range =
            Array.map (gradientOf physics) (components physics d), carried physics d bodies.Percolation.Windings

        let n, assembled = gradients.Length, clock.Elapsed.TotalSeconds
        let volume = model.Setup.Period.Volume d
        let traces, effective = Array.zeroCreate<Traces> n, Mat(n, n)

        let solveFor (j: int) =
            Limits.collectIfLarge ()
            traces[j] <- Traces.Of(start work model bodies positions gradients[j], loads.Prescribed.Levels)

            if range[j, j] = 0.0 then
                None
            else
                let solved = system.Solve({ loads with Prescribed = traces[j] }, None)
                traces[j] <- solved.Result.Traces

                for i in Indices.where j (fun i -> range[i, i] > 0.0) do
                    effective[i, j] <- model.Nodes.Dot(work, traces[i].Values, solved.Result.Forces.AtNodes) / volume
                    effective[j, i] <- effective[i, j]

                effective[j, j] <- solved.Result.Forces.Energy / volume

                let squared =
                    { solved with
                        Result = { solved.Result with Error = solved.Result.Error ** 2.0 }
                        Target = solved.Target ** 2.0 }

                let rounding, doubts = SelfCheck.run equations loads squared []
                Some(solved.Method, solved.Iterations, rounding, solved.Warnings @ doubts)

        let outcomes = List.choose solveFor [ 0 .. n - 1 ]
        let rounding = outcomes |> List.fold (fun most (_, _, own, _) -> max most own) 1e-14

        let endless = bodies.Percolation.Windings |> Seq.concat |> Seq.fold Percolation.widened []

        let statistics =
            { Solver = outcomes |> List.fold (fun _ (name, _, _, _) -> name) "direct"
              Iterations = outcomes |> List.sumBy (fun (_, steps, _, _) -> steps)
              DistinctElements = equations.Stiffness.Matrices.Distinct.Length
              ElementSeconds = assembled
              SolveSeconds = clock.Elapsed.TotalSeconds - assembled }

        { Model = model
          Effective = effective
          Carried = range
          Blocked = List.init d Point.Axis |> List.fold Percolation.widened endless |> List.skip endless.Length
          Unknowns = model.CountUnknowns()
          Work = work
          Sum = summing work (equations, bodies) loads gradients traces (statistics, rounding)
          Statistics = statistics
          Rounding = rounding
          Warnings = outcomes |> List.collect (fun (_, _, _, own) -> own) |> List.truncate 1 }
