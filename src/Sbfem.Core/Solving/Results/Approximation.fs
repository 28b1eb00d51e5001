namespace Sbfem.Core.Solving

open Sbfem.Core
open Sbfem.Core.Numerics
open Sbfem.Core.Model

/// What a `Solution` needs of a discrete function and its totals, whatever cells that lives on. If the mesh is in parts,
/// a function of points answers only for those of its own part.
type internal IApproximation =
    abstract Problem: Problem
    /// The problem on its own mesh, and on the cells of the function.
    abstract Given: Setup
    abstract Setup: Setup
    abstract Processes: Communicator
    /// The highest in use.
    abstract Order: int
    abstract Unknowns: int64
    abstract Energy: float
    /// The area or volume, and the perimeter or surface.
    abstract Measures: float * float
    abstract Warnings: Diagnostic list
    abstract Statistics: Statistics
    abstract Points: BoundaryTotal list
    abstract Boundaries: BoundaryTotal list
    abstract Through: Selection -> BoundaryTotal
    abstract Extremes: Extremes
    abstract BoundaryExtremes: Extremes list
    /// In the cells of a material that does not fill the body; see `Setup.RegionOf`.
    abstract ExtremesIn: entry: int -> Extremes
    abstract Field: IResultField
    abstract Singularities: Singularity list
    abstract CrackTips: CrackTip list
    abstract CrackFronts: CrackFront list
    /// Where derivatives are known to have no bound, without the search for `Extremes`.
    abstract SingularPoints: Point[]
    abstract WarningsAt: Point * isEstimated: bool -> Diagnostic list
    /// With a direction, on that side of a crack or an interface.
    abstract At: Point * side: Point option -> PointValue option
    /// For a point beyond the cells by no more than a share of the body's size, the function continued to it.
    abstract Beside: Point * share: float -> PointValue option
    /// The energy in each cell of the `Setup`; NaN where it has to be integrated.
    abstract CellEnergies: Work -> float[]
    /// Visits those of some points that lie inside.
    abstract Visit: Work * withGradients: bool * Point[] * visit: (int -> PointValue -> unit) -> unit
    abstract VertexValues: Work -> float[]
    abstract TraceSpace: TraceSpace
    abstract Traces: float[]
    abstract Errors: Work * ReferenceFunction -> Errors
    /// `outside` answers for a point beyond the body; `isSameBody` lets one that is only a little beyond it pass.
    abstract AsReference: Work * isSameBody: bool * outside: (Point -> PointValue) -> ReferenceFunction
    abstract Sampled: Work -> SampledFunction
    abstract SampledMaterials: Work -> SampledMaterials
    /// Whether a cell is a part of a larger element.
    abstract IsMerged: cell: int -> bool
    /// Whether its tiles lie along the rays of sectors. Otherwise each cell is a tetrahedron, cut evenly.
    abstract HasSectors: bool

    /// See `Tessellation.build`; larger elements are always wanted.
    abstract Tiles: Work * resolution: int * withSkin: bool * wanted: (int -> bool) -> TilePart[]

/// The function on S-elements.
[<Sealed>]
type internal ScaledApproximation(data: SolutionData) =
    let solution = data.Function
    let model, mesh = solution.Model, solution.Model.Mesh
    do mesh.Whole.Collectively data.Settle

    let field = ScaledField data

    let junctions =
        lazy
            (let known = System.Collections.Generic.HashSet(model.Untreated |> Array.map _.Vertex)

             [| for vertex, _ in
                    (if SingularPoints.defersJunctions model.Setup then Corners(Work.Serial, model.Setup).All else [||]) do
                    if not (known.Contains vertex) then mesh.Points[vertex] |])

    /// A function on the box, continued periodically into the cells that were moved out of it.
    let continued (reference: ReferenceFunction) : ReferenceFunction =
        let beyondBox (points: Mat) (rows: Mat) =
            let places = Array.init rows.Cols (Coordinates.point points)
            let shifts = Array.map model.Setup.Period.Beyond places

            Arena.Scratch.Scope(fun () ->
                reference (Coordinates.ofPoints Arena.Scratch (Array.map2 (-) places shifts) 0 rows.Cols) rows)

            for c in 0 .. model.Components - 1 do
                shifts |> Array.iteri (fun j shift -> rows.Add(4 * c, j, solution.Drift(c, shift)))

        if solution.HasMovedCells then beyondBox else reference

    member _.Function: DiscreteFunction = solution

    interface IApproximation with
        member _.Problem = data.Problem
        member _.Given = model.Given
        member _.Setup = model.Setup
        member _.Processes = model.Processes
        member _.Order = model.Space.Order
        member _.Unknowns = data.Unknowns
        member _.Energy = data.Totals.Energy * model.Setup.Breadth
        member _.Measures = data.Measures
        member _.Warnings = data.Warnings
        member _.Statistics = data.Statistics
        member _.Points = data.Totals.Points
        member _.Boundaries = data.Totals.Boundaries.Value
        member _.Extremes = fst data.Extremes
        member _.BoundaryExtremes = snd data.Extremes
        member _.ExtremesIn entry = data.ExtremesIn entry
        member _.Field = field
        member _.Singularities = data.Singularities
        member _.CrackTips = data.CrackTips
        member _.CrackFronts = []
        member _.HasSectors = true
        member _.TraceSpace = model.Space
        member _.Traces = solution.Traces.Values
        member _.IsMerged cell = model.ElementOf cell >= mesh.CellCount
        member _.VertexValues work = VertexValues.compute work data.Problem.Mesh solution
        member _.Errors(work, exact) = Norms.errors work solution (continued exact) None

        member _.Visit(work, withGradients, points, visit) =
            ManyPoints.evaluate work solution withGradients points visit

        member _.At(point, side) = if side.IsSome then solution.AtSide(point, side.Value) else solution.At point

        member _.Sampled work = SampledFunction.OnRays(RaySampling.sample work solution)

        member _.SampledMaterials work =
            SampledMaterials.ofSetup work model.Setup (fun at ->
                solution.At at |> Option.orElseWith (fun () -> solution.Beside(at, 0.05)))

        member _.Beside(point, share) = solution.Beside(point, share)

        member _.CellEnergies work =
            let energies, elements = Array.create mesh.CellCount nan, solution.Elements
            let closed = model.Chosen(work, fun e -> e < mesh.CellCount && not model.Setup.HasMass)

            work.Ranges(
                closed.Length,
                512,
                fun first last ->
                    let traces =
                        Array.zeroCreate (closed[first .. last - 1] |> Array.map model.Dofs.Length |> Array.max)

                    for i in first .. last - 1 do
                        let e = closed[i]
                        let k = elements.Matrices.Distinct[elements.Matrices.SimilarCells.ClassOf[e]]
                        elements.Deformations.Write(e, solution.Traces, Removal.Motion, System.Span traces, 1) |> ignore
                        let inside = if CellLoads.isLoaded model e then elements.Particulars.Energy e else 0.0
                        energies[e] <- model.Setup.Breadth * elements.Matrices.Scales[e] * (k.Form traces + inside)
            )

            energies

        member _.Tiles(work, resolution, withSkin, wanted) =
            Tessellation.build work solution resolution withSkin (fun e -> e >= mesh.CellCount || wanted e)

        member _.Through facets =
            match model.Setup.Select facets |> Array.filter (model.Setup.IsPeriodic >> not) with
            | chosen when model.Setup.HasSeams && mesh.Whole.All(chosen.Length = 0) ->
                Code.EmptySelection.Fail
                    "That selects only periodic sides, through which no total is kept. Select other facets."
            | chosen -> Totals.selected data.Totals chosen

        member _.SingularPoints =
            [| for point in data.Singularities do
                   if point.Exponents |> List.exists (fun exponent -> exponent.Real < 0.999) then point.At
               for point in model.Untreated do
                   mesh.Points[point.Vertex]
               yield! junctions.Value
               for jump in Jumps.find model.Given do
                   jump.At |]

        member _.WarningsAt(point, isEstimated) =
            let entries = if isEstimated then [||] else Totals.activePoints model data.Totals

            [ yield! ProbeWarnings.at model.Given model.Patches point
              match ProbeWarnings.pointLoadNear model entries point with
              | Some at ->
                  Code.PointLoad.Warn
                      $"The point {point.Show mesh.Dim} lies within a cell or two of the point load at {at.Show mesh.Dim}, where the solution is rough. Use smaller cells there, or give an accuracy."
              | None -> () ]

        member _.AsReference(work, isSameBody, outside) =
            let tables = RingTables(work, solution)

            let beyond (point: Point) =
                (if isSameBody then solution.Beside(point, 0.05) else None)
                |> Option.defaultWith (fun () -> outside point)

            fun points rows -> tables.Evaluate(beyond, points, rows)
