namespace Sbfem.Core.Solving

open Sbfem.Core
open Sbfem.Core.Meshes
open Sbfem.Core.Model

/// All that a saved solution holds.
[<NoEquality; NoComparison>]
type internal SavedSolution =
    {
        /// It has the cells that were solved on, and no materials or conditions.
        Problem: Problem
        Function: SampledFunction
        Materials: SampledMaterials
        Unknowns: int64
        Energy: float
        Measures: float * float
        Boundaries: BoundaryTotal list
        Points: BoundaryTotal list
        SingularPoints: Point[]
        Warnings: Diagnostic list
    }

    static member Of(work: Work, found: IApproximation) : SavedSolution =
        if found.Processes.Ranks > 1 then
            Code.NeedsWholeMesh.Fail "A saved solution needs the whole solution in one process. Write a .pvtu file."

        let asked, mesh = found.Problem, found.Setup.Mesh

        { Problem =
            { Problem.create asked.Physics mesh with
                Order = found.Order
                Thickness = asked.Thickness
                IsAxisymmetric = asked.IsAxisymmetric }
          Function = found.Sampled work
          Materials = found.SampledMaterials work
          Unknowns = found.Unknowns
          Energy = found.Energy
          Measures = found.Measures
          Boundaries = found.Boundaries
          Points = found.Points
          SingularPoints = found.SingularPoints
          Warnings = found.Warnings }

/// A solution that was loaded. It knows its field everywhere, and nothing that needs the problem's conditions.
[<Sealed>]
type internal SavedApproximation(saved: SavedSolution) =
    let problem, mesh = saved.Problem, saved.Problem.Mesh

    let setup =
        let one = Some(Field.Constant 1.0) |> Option.filter (fun _ -> problem.Physics.IsElastic)

        let any =
            { Material.on Selection.all with
                Young = one
                Poisson = one |> Option.map (fun _ -> Field.Constant 0.0) }

        let bare = Setup.ForTetrahedra(Work.Serial, Problem.withMaterial any problem)

        let isGraded =
            Array.map2
                (fun (law: _[]) (strain: _[]) -> law.Length + strain.Length > 0)
                saved.Materials.Graded
                saved.Materials.Thermal

        bare.With
            { bare.Materials with
                Media = saved.Materials.Media
                MediumOf = saved.Materials.MediumOf
                Modulus = saved.Materials.Modulus
                GivenBy = saved.Materials.GivenBy
                HasGraded = Array.contains true isGraded }

    let field = SampledField(setup, saved.Function, saved.Materials)
    let at (point: Point) : PointValue option = field.At(point, None, mesh.Slack)
    let beside (point: Point) (share: float) : PointValue option = field.At(point, None, share * mesh.Extent.Diameter)

    let notKept (what: string) : 'T =
        Code.UnsupportedCombination.Fail
            $"A saved solution keeps its field, its energy and the totals of its conditions, and not {what}. Ask for that before saving; the totals are its Boundaries."

    interface IApproximation with
        member _.Problem = problem
        member _.Given = setup
        member _.Setup = setup
        member _.Processes = Communicator.Alone
        member _.Order = problem.Order
        member _.Unknowns = saved.Unknowns
        member _.Energy = saved.Energy
        member _.Measures = saved.Measures
        member _.Warnings = saved.Warnings

        member _.Statistics =
            { Solver = "loaded"
              Iterations = 0
              DistinctElements = 0
              ElementSeconds = 0.0
              SolveSeconds = 0.0 }

        member _.Points = saved.Points
        member _.Boundaries = saved.Boundaries
        member _.SingularPoints = saved.SingularPoints
        member _.Sampled _ = saved.Function
        member _.SampledMaterials _ = saved.Materials
        member _.Through _ = notKept "its groups"
        member _.Extremes = notKept "its extremes"
        member _.BoundaryExtremes = notKept "its extremes"
        member _.ExtremesIn _ = notKept "its extremes"
        member _.Field = notKept "its moments and means"
        member _.Singularities = notKept "its singular points"
        member _.CrackTips = notKept "its crack tips"
        member _.CrackFronts = []
        member _.HasSectors = true
        member _.TraceSpace = notKept "its nodes"
        member _.Traces = notKept "its nodes"
        member _.Errors(_, _) = notKept "what measures its distance to another function"
        member _.CellEnergies _ = Array.create mesh.CellCount nan

        member _.At(point, side) =
            field.At(point, side, mesh.Slack)
            |> Option.orElseWith (fun () -> if mesh.Bulges.Length > 0 && side.IsNone then beside point 1e-4 else None)

        member _.Beside(point, share) = beside point share

        member _.WarningsAt(point, _) =
            [ if saved.SingularPoints |> Array.exists (fun own -> (own - point).Length <= mesh.Slack) then
                  Code.SingularProbe.Warn
                      $"The point {point.Show mesh.Dim} is a singular point, where the {problem.Physics.Words.Derivative} has no bound." ]

        member _.IsMerged cell =
            match saved.Function with
            | SampledFunction.OnRays rays -> rays.ElementOf[cell] <> cell
            | SampledFunction.InTetrahedra _ -> false

        member _.Visit(work, _, points, visit) =
            Bulk.each work points.Length (fun i -> at points[i] |> Option.iter (visit i))

        member _.VertexValues work =
            let cellAt = Array.zeroCreate mesh.PointCount

            Seq.iter
                (fun cell -> mesh.CornersOf cell |> Array.iter (fun v -> cellAt[v] <- cell))
                (seq { 0 .. mesh.CellCount - 1 })

            Bulk.init work mesh.PointCount (fun v ->
                field
                    .InCell(cellAt[v], mesh.Points[v], 0.999 * mesh.Points[v] + 0.001 * mesh.Centres[cellAt[v]])
                    .Values)
            |> Array.concat

        member _.Tiles(work, resolution, withSkin, wanted) =
            Tessellation.requireRoom mesh 1 resolution
            field.Tiles(work, resolution, withSkin, Indices.where mesh.CellCount wanted)

        member _.AsReference(_, isSameBody, outside) =
            PointValue.asReference (fun point ->
                at point
                |> Option.orElseWith (fun () -> if isSameBody then beside point 0.05 else None)
                |> Option.defaultWith (fun () -> outside point))
