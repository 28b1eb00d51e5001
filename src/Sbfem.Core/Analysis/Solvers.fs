namespace Sbfem.Core

open System

/// How the linear system was solved.
[<NoEquality; NoComparison>]
type internal Solved = { X: float[]; Method: string; Iterations: int; Warnings: string list }

module internal Solvers =
    let private plus (x: float[]) (change: float[]) : float[] =
        Vectors.add Work.Serial 1.0 x change
        change

    /// `tooLarge` is asked what to do, with the bytes needed, if the factor would not fit.
    let private direct
        (work: Work)
        (model: Model)
        (equations: Equations)
        (loads: float[])
        (start: float[])
        (tooLarge: float -> Solved)
        : Solved =
        let system = equations.System
        work.Report("ordering", 0.0)

        let fronts, residual =
            work.Both(
                (fun () -> Fronts.analyse work system (Dissection.order work system)),
                fun () -> equations.Residual(loads, start)
            )

        let needed = Fronts.memory fronts + float (GC.GetTotalMemory false)

        if needed > 0.9 * Limits.memory () && Fronts.memory fronts > 1e7 then
            tooLarge needed
        else
            use factor = new Cholesky(fronts)

            for dof in Option.toArray (factor.Factor(work, system)) do
                let near = model.Space.Positions().[dof / model.Components].Show model.Mesh.Dim

                Fail.problem
                    $"Near {near} the body is held too weakly for double precision: stiffnesses or cell sizes differ too much. Reduce the contrast, or hold that part."

            let first = plus start (factor.Solve(work, residual))

            // A second step wins back the digits that a large contrast costs, and is nearly free on a small system.
            let twice = system.Size < 100_000 || model.Setup.Materials.Contrast > 1e3

            { X = if twice then plus first (factor.Solve(work, equations.Residual(loads, first))) else first
              Method = "direct"
              Iterations = 0
              Warnings = [] }

    let private vertexLevel (work: Work) (model: Model) : VertexLevel =
        let mesh, components = model.Mesh, model.Components
        let prolongation, dofs = model.Space.FromVertices(work, components)

        let vertices =
            Indices.where mesh.PointCount (fun v -> model.Space.VertexNodes[v] >= 0)
            |> Array.sortBy (Array.get model.Space.VertexNodes)

        let local (i: int) = (1.0 / mesh.Extent.Diameter) * (mesh.Points[vertices[i / components]] - mesh.Extent.Middle)

        let modes =
            Mat.Init(
                dofs.Length,
                Medium.freeMotions components,
                fun i m -> (Medium.motion components m (local i))[i % components]
            )

        { Prolongation = prolongation
          Dofs = dofs
          Space = { NodeStart = Array.init (vertices.Length + 1) ((*) components); Modes = modes } }

    /// The solution, or why there is none.
    let private iterative
        (work: Work)
        (settings: Settings)
        (model: Model)
        (equations: Equations)
        (loads: float[])
        (start: float[])
        : Result<Solved, string> =
        let vertices = model.Mesh.PointCount * model.Components

        let needed =
            130.0 * float model.Size
            + (if model.Mesh.Dim = 2 then 400.0 else 1000.0) * float vertices * float model.Components

        Limits.requireMemory "The iterative solver" needed "Use a lower order or fewer cells, or several machines."
        work.Report("preconditioning", 0.0)

        let run =
            Multigrid.solve
                work
                equations.Operator
                (if model.Setup.Materials.Contrast > 1e3 then
                     Some(fun x y -> equations.ApplyCarefully(x, y))
                 else
                     None)
                (fun () -> vertexLevel work model)
                model.Space.Order
                (equations.Residual(loads, start))
                settings.Tolerance
                settings.MaxIterations

        if run.Reduction <= settings.Tolerance then
            Ok { X = plus start run.X; Method = "iterative"; Iterations = run.Steps.Length; Warnings = [] }
        else
            Error
                $"The iterative solver did not converge: after {run.Steps.Length} iterations the residual was {Show.rough run.Reduction} of the first."

    /// None if the direct solver should be faster; else the number of iterations that would take as long as it. The
    /// factorisation grows with the cube of the widest separator, and a product with the entries that it passes over.
    /// The constants are seconds, fitted to the benchmarks.
    let private breakEven (model: Model) (system: ElementSystem) : float option =
        let size, materials = float system.Size, model.Setup.Materials
        let girth = if system.Size > 20_000 then float (Dissection.girth system.Dofs system.Places system.Size) else 0.0
        let direct = 2.5e-10 * girth ** 3.0 + 2e-6 * size
        let perEntry = if system.Matrices.Length < system.Count / 4 then 0.06e-9 else 0.35e-9

        let product =
            perEntry * ElementSystem.entries system.Dofs + 2e-9 * float system.Dofs.Items.Length + 2.5e-9 * size

        let iteration =
            float (2 * Multigrid.smoothing model.Space.Order + 2) * product
            + 2.8e-7 * float model.Mesh.PointCount * float (model.Components * model.Components)

        let stiff = materials.Media |> Array.exists (fun medium -> medium.Poisson > 0.48)

        let expected =
            (if model.Components = 1 then 12.0 else 18.0)
            * (if stiff then 50.0
               elif materials.Contrast > 1e3 then 2.0
               else 1.0)

        // The iteration measures energy, and would leave few digits in a part that is softer by far than the rest.
        if direct > 0.15 && materials.Contrast < 1e12 && expected * iteration < direct then
            Some(direct / iteration)
        else
            None

    let private distributed
        (solver: IDistributedSolver)
        (settings: Settings)
        (model: Model)
        (equations: Equations)
        (loads: float[])
        (start: float[])
        : Solved =
        let rankOf = Array.init equations.System.Count (fun e -> if e < model.Count then -1 else 0)

        for rank in 0 .. model.Team.Ranks - 1 do
            model.Share rank |> Array.iter (fun e -> rankOf[e] <- rank)

        let system = DistributedSystem(model, equations.System, rankOf, equations.Residual(loads, start))
        let struct (own, iterations) = solver.Solve(system, settings.Tolerance, settings.Cancellation)
        { X = plus start (system.Gather own); Method = solver.Name; Iterations = iterations; Warnings = [] }

    /// `start` holds the prescribed values, and zeros elsewhere.
    let solve (settings: Settings) (model: Model) (equations: Equations) (loads: float[]) (start: float[]) : Solved =
        let work = settings.Work

        let factorise, iterate =
            direct work model equations loads start, fun () -> iterative work settings model equations loads start

        let shortOfMemory (bytes: float) =
            $"The direct solver needs about {Show.gigabytes bytes} of memory, and {Show.gigabytes (Limits.memory ())} are available."

        match settings.Solver with
        | _ when not (Array.contains false equations.System.Held) ->
            { X = start; Method = "direct"; Iterations = 0; Warnings = [] }
        | LinearSolver.Distributed solver -> distributed solver settings model equations loads start
        | LinearSolver.Direct ->
            factorise (fun bytes ->
                Fail.tooLarge (shortOfMemory bytes + " Use the iterative solver, a lower order or fewer cells."))
        | LinearSolver.Iterative ->
            iterate () |> Result.defaultWith (fun reason -> Fail.computation (reason + " Use the direct solver."))
        | LinearSolver.Auto ->
            let orIterate (bytes: float) =
                iterate () |> Result.defaultWith (fun reason -> Fail.computation (shortOfMemory bytes + " " + reason))

            match breakEven model equations.System with
            | None -> factorise orIterate
            // Thin cells or a slender body can take many more iterations than expected; the loss is cut short.
            | Some even when 30.0 + even < float settings.MaxIterations ->
                iterative work { settings with MaxIterations = 30 + int even } model equations loads start
                |> Result.defaultWith (fun _ -> factorise orIterate)
            | Some _ ->
                iterate ()
                |> Result.defaultWith (fun reason ->
                    { factorise (fun bytes -> Fail.computation (reason + " " + shortOfMemory bytes)) with
                        Warnings = [ reason + " The direct solver took over." ] })
