namespace Sbfem.Core.Formats

open System
open Sbfem.Core
open Sbfem.Core.Meshes
open Sbfem.Core.Model

/// How a condition is drawn at a point.
type internal SymbolShape =
    /// A force or a flux, as long as it is strong.
    | Arrow = 0
    /// One component is held.
    | Cone = 1
    /// All components are held, or the value is.
    | Block = 2
    /// A sliding support; and any condition that has no shape of its own.
    | Ball = 3
    /// A spring, convection or radiation.
    | Coil = 4

/// It stands on the body at a point, and reaches out along `Outward`. An arrow points along `Way`, which is at most 1 long.
[<NoEquality; NoComparison>]
type internal Symbol = { Shape: SymbolShape; At: Point; Outward: Point; Way: Point }

/// The symbols of one boundary or point entry, or of gravity.
[<NoEquality; NoComparison>]
type internal SymbolSet = { Title: string; Text: string; IsLoad: bool; Symbols: Symbol[] }

/// Shows the supports and loads as the solver has laid them onto the mesh.
module internal Symbols =
    /// Evenly spread places on some facets, each with its facet and its outward normal.
    let private places (mesh: Mesh) (all: int[]) : (int * Point * Point)[] =
        let facets = PeakSearch.spread 4000 all
        let measure = Array.sumBy (Measures.facet mesh) facets * float all.Length / float facets.Length
        let size = mesh.Extent.Diameter

        let spacing =
            if mesh.Dim = 2 then
                Math.Clamp(measure / 5.0, size / 100.0, size / 30.0)
            else
                Math.Clamp(sqrt (measure / 16.0), size / 60.0, size / 12.0)

        let wide = max spacing ((measure / 100.0) ** (1.0 / float (mesh.Dim - 1)))
        let kept = ResizeArray<int * Point * Point>()

        for f in facets do
            let facet = mesh.OutwardFacet(f, mesh.CellAt f)
            let n = Math.Clamp(int (3.0 * (Facet.box facet).Diameter / wide), 1, 24)
            let lattice = Facet.lattice facet.Corners n |> Array.map (fun (i, j) -> Point(float i, float j) / float n)

            for tile in Facet.tiles facet.Corners n do
                let at = Polygons.mean (Array.map (Array.get lattice) tile)
                let frame = facet.Frame(at.X, at.Y)

                if not (kept.Exists(fun (_, other, _) -> (other - frame.At).Length < 0.85 * wide)) then
                    kept.Add((f, frame.At, frame.Normal.Unit))

        kept.ToArray()

    let private standing (shape: SymbolShape) (at: Point) (outward: Point) : Symbol =
        { Shape = shape; At = at; Outward = outward; Way = Point.Zero }

    let private held (components: int) (axes: int[]) (at: Point) (normal: Point) : Symbol[] =
        if axes.Length = components then
            [| standing SymbolShape.Block at normal |]
        else
            [| for axis in axes ->
                   standing SymbolShape.Cone at ((if normal[axis] > 1e-6 then 1.0 else -1.0) * Point.Axis axis) |]

    /// Zero for a field that has no value here, such as a function that its solution has given back.
    let private valueOf (time: float) (field: Field) (at: Point) : float =
        Outcome.attempt (fun () -> Field.valueAt (TimeField.at time field) at)
        |> Result.toOption
        |> Option.filter Double.IsFinite
        |> Option.defaultValue 0.0

    let private onFacet (setup: Setup) (time: float) (entry: int) (f: int, at: Point, normal: Point) : Symbol[] =
        let parts = Array.init setup.Components (fun c -> setup.PartsOf(entry, f, c))
        let has (test: ComponentCondition -> bool) = parts |> Array.exists (List.exists test)
        let boundary = setup.Problem.Boundaries[entry]

        let load (c: int) (part: ComponentCondition) =
            match part with
            | ComponentCondition.Load field
            | ComponentCondition.Convection(_, _, field) ->
                valueOf time field (at + setup.Inward f) * (if setup.Components = 1 then -normal else Point.Axis c)
            | ComponentCondition.Pressure field ->
                (-normal[c] * valueOf time field (at + setup.Inward f)) * Point.Axis c
            | ComponentCondition.Held field when setup.Components > 1 ->
                valueOf time field (at + setup.Inward f) * Point.Axis c
            | _ -> Point.Zero

        let ways = parts |> Array.mapi (load >> List.sumBy)

        // A component that is moved has an arrow in place of its cone.
        let isStill (c: int) = parts[c] |> List.exists _.IsHeld && ways[c].Length = 0.0

        [| yield! held setup.Components (Indices.where parts.Length isStill) at normal
           if boundary.Rigid |> Option.exists _.IsHeld then standing SymbolShape.Block at normal
           if has (fun own -> own.IsSpring || own.IsConvection) || setup.RadiatorAt f = entry then
               standing SymbolShape.Coil at normal
           if has (fun own -> own.IsTied || own.IsPushed || own.IsUnbounded) then
               standing SymbolShape.Ball at normal
           { standing SymbolShape.Arrow at normal with Way = Array.sum ways } |]

    /// Scales the arrows. If nothing is left to see, as of a load that is zero at this time, balls mark the places.
    let private scaled (all: Symbol[]) : Symbol[] =
        let longest = all |> Array.fold (fun most own -> max most own.Way.Length) 1e-300

        match all |> Array.filter (fun own -> own.Shape <> SymbolShape.Arrow || own.Way.Length > 0.03 * longest) with
        | [||] -> all |> Array.map (fun own -> { own with Shape = SymbolShape.Ball })
        | seen -> seen |> Array.map (fun own -> { own with Way = own.Way / longest })

    /// A force with a lever is drawn where it acts, and balls mark the facets that carry it.
    let private onBoundary (setup: Setup) (time: float) (index: int) (entry: Boundary) : Symbol[] =
        let spread = places setup.Mesh (setup.Governed index) |> Array.collect (onFacet setup time index)

        match entry.Condition, entry.At with
        | (BoundaryCondition.Force force | BoundaryCondition.Resultant(force, [])), Some at when
            List.exists (Field.isZero >> not) force
            ->
            let way = Point.Of [| for part in force -> valueOf time part at |]

            let carrying =
                spread
                |> Array.map (fun own ->
                    if own.Shape = SymbolShape.Arrow then standing SymbolShape.Ball own.At own.Outward else own)

            scaled (
                Array.append
                    carrying
                    [| { standing SymbolShape.Arrow at (if way.Length > 0.0 then way.Unit else Point.Axis 1) with
                           Way = way } |]
            )
        | _ -> scaled spread

    let private atPoints (setup: Setup) (time: float) (entry: int) : Symbol[] =
        let spots, mesh = setup.Spots[entry], setup.Mesh

        let along =
            [| for line in spots.Edges do
                   yield! line
                   for a, b in Array.pairwise line -> 0.5 * (a + b) |]

        [| for at in PeakSearch.spread 40 (Array.append spots.Places along) do
               let away = at - mesh.Extent.Middle
               let outward = if away.Length > 0.0 then away.Unit else Point.Axis 1

               match setup.Problem.Points[entry].Action with
               | PointAction.Support values ->
                   yield! held setup.Components (Indices.where values.Length (fun c -> values[c].IsSome)) at outward
               | PointAction.Load [ source ] ->
                   { standing SymbolShape.Arrow at outward with Way = -(valueOf time source at) * outward }
               | PointAction.Load force ->
                   { standing SymbolShape.Arrow at outward with
                       Way = Point.Of [| for part in force -> valueOf time part at |] } |]

    /// The entries that act. `stated` is the problem as it was given, whose words the sets have.
    let ofSetup (stated: Problem) (setup: Setup) (time: float) : SymbolSet[] =
        let acts (case: string) = (stated.FactorOf case).IsSome

        [| for i, entry in List.indexed stated.Boundaries do
               if acts entry.Case && (setup.Governed i).Length > 0 then
                   { Title = Description.title "boundary" i entry.Name
                     Text = Description.boundary stated entry
                     IsLoad = entry.Condition.IsLoad && not (entry.Rigid |> Option.exists _.IsHeld)
                     Symbols = onBoundary setup time i entry }
           for i, entry in List.indexed stated.Points do
               if acts entry.Case then
                   { Title = Description.title "point" i entry.Name
                     Text = Description.point entry
                     IsLoad = entry.Action.IsLoad
                     Symbols = scaled (atPoints setup time i) }
           for gravity in
               Option.toList stated.Gravity |> List.filter (fun own -> acts own.Case && own.Acceleration.Length > 0.0) do
               let down = gravity.Acceleration.Unit

               { Title = "gravity"
                 Text = gravity.Acceleration.Show setup.Mesh.Dim
                 IsLoad = true
                 Symbols =
                   [| for _, at, normal in PeakSearch.spread 14 (places setup.Mesh (setup.Mesh.BoundaryFacets())) ->
                          { standing SymbolShape.Arrow at normal with Way = down } |] } |]

    /// The outline of each flat crack, as points in order.
    let ofCracks (problem: Problem) : Point[][] =
        [| for i, crack in List.indexed problem.Cracks do
               for curve in (fst (CrackOutlines.create i crack)).Curves -> curve.Samples |]

    /// Those of a problem that is not solved yet, with all its load cases at once. It needs no materials.
    let ofProblem (work: Work) (time: float) (problem: Problem) : SymbolSet[] =
        let number (value: float) = Some(Field.Constant value) |> Option.filter (fun _ -> problem.Physics.IsElastic)
        let any = { Material.on Selection.all with Young = number 1.0; Poisson = number 0.0 }
        let acting = problem.Acting |> Option.orElse (Some(Map [ for name in problem.CaseNames -> name, 1.0 ]))
        let stated = { problem with Acting = acting }
        let bare = { stated with Materials = [ any ]; Gravity = None; Rotation = None; Contacts = []; Cracks = [] }
        ofSetup stated (Setup.ForTetrahedra(work, bare)) time
