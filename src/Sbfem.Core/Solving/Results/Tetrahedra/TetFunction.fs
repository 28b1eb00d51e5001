namespace Sbfem.Core.Solving

open Sbfem.Core
open Sbfem.Core.Numerics
open Sbfem.Core.Meshes
open Sbfem.Core.Elements
open Sbfem.Core.Model

/// A function at the points of a table in one tetrahedron.
[<NoEquality; NoComparison>]
type internal TetSamples =
    {
        /// The value in X, or the displacement.
        Values: Point[]
        /// The von Mises stress, or the size of the flux. NaN where the tetrahedron's map is nearly flat.
        Stresses: float[]
    }

/// A function in a space of tetrahedra, with the materials of a problem.
[<Sealed>]
type internal TetFunction(setup: Setup, space: TetSpace, values: float[]) =
    let components, isElastic = space.Components, setup.Physics.IsElastic

    let thermalStrains (cell: TetCell) (points: Point[]) : SymmetricTensor[] =
        if setup.Materials.IsHeated cell.Tet.Cell then
            LocalMaterial.thermalStrains setup cell.Tet.Cell points
        else
            [||]

    let isOnFront (cell: TetCell) (at: Point) : bool =
        cell.Tet.OnFront <> 0 && QuarterPoints.depth cell.Tet.OnFront at < 1e-5

    let knownFaces (cell: TetCell) : int[] =
        Indices.where 4 (fun face -> SurfaceStress.isKnown setup cell.Tet.Facets[face])

    /// Imposes the tractions of those faces that a reference point lies on.
    let onSurface
        (cell: TetCell, faces: int[])
        (at: Point, point: Point, jacobian: Jacobian)
        (state: PointValue)
        : unit =
        for face in faces do
            if TetBasis.weight face at < SurfaceStress.Near then
                let normal = (Tet.normal cell.Tet face jacobian).Unit
                let applied = SurfaceStress.traction setup cell.Tet.Facets[face] (point, normal) state.Values[0]

                let thermal =
                    match state.Further with
                    | Some(_, strain) ->
                        let stress = state.Medium.StressOf(state.Modulus, strain) in
                        Point(stress.Row(0).Dot normal, stress.Row(1).Dot normal, stress.Row(2).Dot normal)
                    | None -> Point.Zero

                SurfaceStress.impose state.Medium state.Modulus normal (applied + thermal) state.Deformation

    /// Three rows of coordinates, measured from the first corner, and a row for each component.
    let rowsOf (arena: Arena) (cell: TetCell) (table: TetTable) : Mat =
        let coefficients = arena.Mat(3 + components, TetBasis.count cell.Degree)
        (Tet.rowsOf arena cell.Shape).CopyTo coefficients

        for k in 0 .. cell.Functions.Length - 1 do
            for c in 0 .. components - 1 do
                coefficients[3 + c, cell.Functions[k]] <- values[cell.Numbers[k] * components + c]

        table.Apply(arena, coefficients)

    /// Calls `visit q point determinant state` at each point of a table. The state's arrays are used again.
    member inline private _.Each
        (t: int, table: TetTable, [<InlineIfLambda>] visit: int -> Point -> float -> PointValue -> unit)
        : unit =
        let arena, cell = Arena.Scratch, space.Cells[t]
        let mark = arena.CellMark
        let rows, faces = rowsOf arena cell table, knownFaces cell
        let pointAt (q: int) = cell.Shape[0] + Point(rows[0, 4 * q], rows[1, 4 * q], rows[2, 4 * q])
        let points = Array.init (if setup.IsPlain then 1 else table.Count) pointAt

        let (media, moduli), thermal =
            LocalMaterial.lawsFor setup cell.Tet.Cell points (fun () ->
                Array.init points.Length (fun q -> rows[3, 4 * q])),
            thermalStrains cell points

        let first = PointValue.unturned media[0] moduli[0] (Array.zeroCreate components, Array.zeroCreate components)

        for q in 0 .. table.Count - 1 do
            let jacobian = Jacobian.At(rows, q)
            let turn = jacobian.Cofactors
            let determinant = jacobian.AlongX.Dot turn.AlongX

            let state =
                if setup.IsPlain then
                    first
                else
                    { first with
                        Medium = media[q]
                        Modulus = moduli[q]
                        Further = Array.tryItem q thermal |> Option.map (fun strain -> 0.0, strain) }

            for c in 0 .. components - 1 do
                state.Values[c] <- rows[3 + c, 4 * q]

                state.Deformation[c] <-
                    (1.0 / determinant)
                    * turn.Apply(Point(rows[3 + c, 4 * q + 1], rows[3 + c, 4 * q + 2], rows[3 + c, 4 * q + 3]))

            if isOnFront cell table.Points[q] then System.Array.Fill(state.Deformation, Point(nan, nan, nan))
            if faces.Length > 0 then onSurface (cell, faces) (table.Points[q], pointAt q, jacobian) state
            visit q (pointAt q) (cell.Tet.Sense * determinant) state

        arena.Release mark

    member _.Setup: Setup = setup
    member _.Space: TetSpace = space
    member _.Values: float[] = values

    /// The points of a table in space, and the whole state there.
    member this.At(t: int, table: TetTable) : Point[] * PointValue[] =
        let points, states = Array.zeroCreate table.Count, Array.zeroCreate table.Count

        this.Each(
            t,
            table,
            fun q point _ state ->
                points[q] <- point
                states[q] <- { state with Values = Array.copy state.Values; Deformation = Array.copy state.Deformation }
        )

        points, states

    /// What a search for extremes needs.
    member this.Sample(t: int, table: TetTable) : TetSamples =
        let found, determinants =
            { Values = Array.zeroCreate table.Count; Stresses = Array.zeroCreate table.Count },
            Array.zeroCreate table.Count

        this.Each(
            t,
            table,
            fun q _ determinant state ->
                determinants[q] <- determinant
                found.Values[q] <- if isElastic then Point.Of state.Values else Point(state.Values[0], 0.0)
                found.Stresses[q] <- state.Intensity
        )

        let least = 0.05 * abs (Array.average determinants)

        for q in 0 .. table.Count - 1 do
            if not (determinants[q] > least) then found.Stresses[q] <- nan

        found

    /// The point, the Jacobian and the shape functions at a place.
    member _.Frame(place: TetPlace) : Point * Jacobian * Jet[] =
        let cell = space.Cells[place.Tet]
        let jets = TetBasis.at (TetBasis.count cell.Degree) place.At
        let struct (point, jacobian) = Tet.frame cell.Shape jets
        point, jacobian, jets

    member this.At(place: TetPlace) : PointValue =
        let cell, (point, jacobian, jets) = space.Cells[place.Tet], this.Frame place
        let own, slopes = Array.zeroCreate components, Array.zeroCreate<Point> components

        for k in 0 .. cell.Functions.Length - 1 do
            let jet = jets[cell.Functions[k]]

            for c in 0 .. components - 1 do
                let coefficient = values[cell.Numbers[k] * components + c]
                own[c] <- own[c] + coefficient * jet.Value
                slopes[c] <- slopes[c] + coefficient * jet.Slope

        let media, moduli = LocalMaterial.lawsFor setup cell.Tet.Cell [| point |] (fun () -> own)

        let state =
            { PointValue.unturned
                  media[0]
                  moduli[0]
                  (own, slopes |> Array.map (fun slope -> jacobian.Cofactors.Apply slope / jacobian.Determinant)) with
                Further = thermalStrains cell [| point |] |> Array.tryHead |> Option.map (fun strain -> 0.0, strain) }

        if isOnFront cell place.At then System.Array.Fill(state.Deformation, Point(nan, nan, nan))

        if TetBasis.overshoot place.At > -SurfaceStress.Near then
            onSurface (cell, knownFaces cell) (place.At, point, jacobian) state

        state

    /// The function in one tetrahedron, as plain numbers.
    member this.Polynomial(t: int) : TetPolynomial =
        let cell = space.Cells[t]
        let count = TetBasis.count cell.Degree
        let coefficients = Array.create count Point.Zero

        cell.Functions
        |> Array.iteri (fun k i ->
            coefficients[i] <- Point.Of(Array.sub values (cell.Numbers[k] * components) components))

        let tractionAt (face: int) (node: Point) =
            // The normal has no direction on a crack's front.
            let inner = if cell.Tet.OnFront = 0 then node else node + 1e-3 * (Point(1.0, 1.0) / 3.0 - node)
            let place = { Tet = t; At = TetBasis.facePoint face inner }
            let point, jacobian, _ = this.Frame place

            SurfaceStress.traction
                setup
                cell.Tet.Facets[face]
                (point, (Tet.normal cell.Tet face jacobian).Unit)
                (this.At place).Values[0]

        { Shape = cell.Shape
          Values = coefficients
          Tractions =
            Array.init 4 (fun face ->
                if Array.contains face (knownFaces cell) then
                    Reference.Of(3, cell.Degree).Nodes |> Array.map (tractionAt face)
                else
                    [||]) }

    member _.GradientsAtMiddle(t: int) : Point[] =
        Arena.Scratch.Scope(fun () ->
            let rows = rowsOf Arena.Scratch space.Cells[t] (TetTable.Gauss(1, space.Cells[t].Degree))
            let jacobian = Jacobian.At(rows, 0)

            Array.init components (fun c ->
                jacobian.Cofactors.Apply(Point(rows[3 + c, 1], rows[3 + c, 2], rows[3 + c, 3])) / jacobian.Determinant))
