namespace Sbfem.Core.Solving

open System
open Sbfem.Core
open Sbfem.Core.Numerics
open Sbfem.Core.Meshes
open Sbfem.Core.Model

/// The interaction integrals of a front; see `TipMode`. Each vertex of the tube advances with its linear shape function.
[<Sealed>]
type internal FrontIntegrals(work: Work, pair: TetPair, tube: FrontTube) =
    let setup, line, high = pair.Body.Setup, tube.Front.Line, pair.High.Function
    let modes, cells = (if tube.Front.IsHalf then 1 else 3), high.Space.Cells

    /// The inside of a tetrahedron as 4, and those of its faces on the boundary that have a vertex that advances.
    let partsOf (t: int) : (int * TetTable)[] =
        let tet = cells[t].Tet

        Indices.where 5 (fun face ->
            face = 4
            || (tet.Facets[face] >= 0
                && setup.Mesh.IsBoundary tet.Facets[face]
                && Array.exists tube.Advances (Array.removeAt face tet.Vertices)))
        |> Array.map (fun face -> face, QuarterPoints.rule tet.OnFront face (cells[t].Degree + 1) cells[t].Degree)

    /// A linear field adds nothing to the integrals. Taking off the rotation and the thermal strain spares them the
    /// errors of quadrature that those would cause.
    let removed: int -> Matrix3 =
        let mean =
            tube.Tets
            |> Array.fold
                (fun (sum: Matrix3) t -> sum.Plus(Matrix3.Rows(Array.get (high.GradientsAtMiddle t))))
                Matrix3.Zero

        let rotation = mean.Plus(-1.0, mean.Transposed).Times(0.5 / float (max 1 tube.Tets.Length))

        fun (v: int) ->
            let cell = cells[(pair.Around v)[0]].Tet.Cell
            let strain = (LocalMaterial.thermalStrains setup cell [| pair.Mesh.Points[v] |])[0]
            rotation.Plus(Matrix3.Rows strain.Row)

    /// Calls `atPoint q axes` for each point of a part, and then `visit corner mode ofLoad weights` for each integral. The
    /// weights are in the front's axes, and hold the measure.
    member inline private _.Each
        (
            t: int,
            face: int,
            table: TetTable,
            [<InlineIfLambda>] atPoint: int -> Matrix3 -> unit,
            [<InlineIfLambda>] visit: int -> int -> float -> FrontWeights -> unit
        ) : unit =
        let cell, (start, branch) = cells[t], tube.Branch t
        let (points, jacobians), vertices = cell.Frames table, cell.Tet.Vertices
        let corners = Indices.where 4 (fun c -> c <> face && tube.Advances vertices[c])
        let aheads, forces, shapes = vertices |> Array.map tube.Ahead, Mat(3, table.Count), Array.zeroCreate<Jet> 4
        if face = 4 then setup.Source cell.Tet.Cell |> Option.iter (fun density -> density points forces)

        for q in 0 .. table.Count - 1 do
            let u = line.Locate(points[q], start)
            let frame = line.Frame(if Double.IsNaN u then start else u)
            let local, jacobian = frame.Local(points[q] - frame.At), jacobians[q]

            let potential =
                TipModes.potential local (branch + Math.IEEERemainder(atan2 local.Y local.X - branch, Math.Tau))

            let area = if face = 4 then Point.Zero else Tet.normal cell.Tet face jacobian
            let measure = table.Weights[q] * (if face = 4 then abs jacobian.Determinant else area.Length)

            let load =
                frame.Local(
                    if face = 4 then
                        Point(forces[0, q], forces[1, q], forces[2, q])
                    else
                        SurfaceStress.traction setup cell.Tet.Facets[face] (points[q], area.Unit) 0.0
                )

            for c in corners do
                let own = QuarterPoints.weight cell.Tet.OnFront c table.Points[q]
                shapes[c] <- { own with Slope = frame.Local(jacobian.Cofactors.Apply own.Slope) / jacobian.Determinant }

            atPoint q { X = frame.Ahead; Y = frame.Normal; Z = frame.Along }

            for mode in 0 .. modes - 1 do
                let field = TipModes.at frame local potential mode

                for c in corners do
                    let way, shape = measure * frame.Local aheads[c], shapes[c]

                    let weights =
                        if face = 4 then
                            field.Inside(way, shape.Value, shape.Slope)
                        else
                            field.OnSurface(way, shape.Value, frame.Local area.Unit)

                    visit c mode (-load.Dot weights.OnLoad) weights

    /// Entry (2 × corner + space) × 3 + mode, where space 0 is the higher one.
    member private this.InTet(t: int) : float[] =
        let sums, vertices = Array.zeroCreate 24, cells[t].Tet.Vertices

        let linear, stresses, gradients =
            vertices |> Array.map removed, Array.zeroCreate<Matrix3> 2, Array.zeroCreate<Matrix3> 2

        let turned = Array.zeroCreate<Matrix3> 4

        for face, table in partsOf t do
            let states = [| snd (high.At(t, table)); snd (pair.Low.Function.At(t, table)) |]

            let atPoint (q: int) (axes: Matrix3) =
                for space in 0..1 do
                    let state = states[space][q]
                    stresses[space] <- Matrix3.Rows((snd state.State).Row).In axes
                    gradients[space] <- Matrix3.Rows(state.Gradient).In axes

                for c in 0..3 do
                    turned[c] <- linear[c].In axes

            let visit (c: int) (mode: int) (ofLoad: float) (weights: FrontWeights) =
                let fixedPart = ofLoad - weights.OnGradient.Dot turned[c]

                for space in 0..1 do
                    let i = (2 * c + space) * 3 + mode

                    sums[i] <-
                        sums[i]
                        + fixedPart
                        + weights.OnStress.Dot stresses[space]
                        + weights.OnGradient.Dot gradients[space]

            this.Each(t, face, table, atPoint, visit)

        sums

    /// What the pressure between closed faces adds to those, for each tetrahedron that has any. It is read from the
    /// stress, since at the front the gap is zero whatever the pressure, and so the solve does not fix that.
    member private this.OfPressures(space: int, solution: TetSolution) : (int * float[])[] =
        let inTube = System.Collections.Generic.HashSet tube.Tets

        let onSide (placeOf: Point -> TetPlace) (places: Point[]) (normals: Point[], weights: float[]) =
            let middle, sums, local = placeOf (Point(1.0, 1.0) / 3.0), Array.zeroCreate 24, ref Point.Zero
            let t, face = middle.Tet, [| 0..3 |] |> Array.minBy (fun v -> TetBasis.weight v middle.At)

            let table =
                TetTable.Of(places |> Array.map (placeOf >> _.At), Array.create places.Length 1.0, cells[t].Degree)

            let areas =
                snd (cells[t].Frames table)
                |> Array.map (fun jacobian -> (Tet.normal cells[t].Tet face jacobian).Length)

            let states = snd (solution.Function.At(t, table))

            let atPoint (q: int) (axes: Matrix3) =
                let pressure = -normals[q].Dot(Matrix3.Rows((snd states[q].State).Row).Apply normals[q])
                local.Value <- axes.Apply((pressure * weights[q] / areas[q]) * normals[q])

            let visit (c: int) (mode: int) (_: float) (weights: FrontWeights) =
                let i = (2 * c + space) * 3 + mode
                // In the sliding modes the two faces cancel.
                if mode = 0 then sums[i] <- sums[i] - local.Value.Dot weights.OnLoad

            this.Each(t, face, table, atPoint, visit)
            t, sums

        [| for state, placeOf in Option.toArray solution.Contact do
               for piece, _ in Array.filter ContactState.IsPressed state.Pressures do
                   for side, places, sign in [ piece.Slave, piece.OnSlave, -1.0; piece.Master, piece.OnMaster, 1.0 ] do
                       if side >= 0 && inTube.Contains (placeOf side Point.Zero).Tet then
                           onSide (placeOf side) places (piece.Normals, Array.map ((*) sign) piece.Weights) |]

    /// For each hat function of the front, the three integrals of the higher and of the lower solution.
    member this.OfHats() : Point[] * Point[] =
        let found, times =
            Array.init 2 (fun _ -> Array.zeroCreate<Point> tube.Vertices.Length),
            (if tube.Front.IsHalf then 2.0 else 1.0)

        for t, sums in
            Array.concat
                [ Array.zip tube.Tets (Bulk.map work tube.Tets this.InTet)
                  this.OfPressures(0, pair.High)
                  this.OfPressures(1, pair.Low) ] do
            for c, v in Array.indexed cells[t].Tet.Vertices |> Array.filter (snd >> tube.Advances) do
                for (hat, weight), space in Array.allPairs (tube.Hats v) [| 0; 1 |] do
                    found[space][hat] <-
                        found[space][hat] + (times * weight) * Point.Of(Array.sub sums ((2 * c + space) * 3) 3)

        found[0], found[1]

    /// Adds the right side of the dual problem for a weighted sum of those integrals, as the higher space has it.
    member this.AddDual(ofHats: Point[], loads: float[]) : unit =
        let factorsOf (v: int) =
            if tube.Advances v then
                tube.Hats v |> Array.sumBy (fun (hat, weight) -> weight * ofHats[hat])
            else
                Point.Zero

        let factors = tube.Tets |> Array.map (fun t -> t, Array.map factorsOf cells[t].Tet.Vertices)

        let inTet (t: int, own: Point[]) =
            let cell, table = cells[t], snd (Array.last (partsOf t))

            let axes, onStress, onGradient =
                Array.zeroCreate<Matrix3> table.Count,
                Array.zeroCreate<Matrix3> table.Count,
                Array.zeroCreate<Matrix3> table.Count

            let current, found = ref 0, Array.zeroCreate<Point> cell.Functions.Length

            let atPoint (q: int) (frame: Matrix3) =
                current.Value <- q
                axes[q] <- frame.Transposed

            let visit (c: int) (mode: int) (_: float) (weights: FrontWeights) =
                let q, factor = current.Value, own[c][mode]
                onStress[q] <- onStress[q].Plus(factor, weights.OnStress)
                onGradient[q] <- onGradient[q].Plus(factor, weights.OnGradient)

            this.Each(t, 4, table, atPoint, visit)
            let points, jacobians = cell.Frames table
            let media, moduli = LocalMaterial.laws setup cell.Tet.Cell points

            for q in 0 .. table.Count - 1 do
                let strain = onStress[q].In axes[q]

                let whole =
                    Matrix3
                        .Rows(fun a -> media[q].Flux(moduli[q], a, [| strain.X; strain.Y; strain.Z |]))
                        .Plus(onGradient[q].In axes[q])

                let onSlope: Matrix3 =
                    { X = jacobians[q].Solve whole.X; Y = jacobians[q].Solve whole.Y; Z = jacobians[q].Solve whole.Z }

                for k in 0 .. found.Length - 1 do
                    let i = cell.Functions[k]

                    found[k] <-
                        found[k]
                        + onSlope.Apply(
                            Point(table.ByPoint[4 * q + 1, i], table.ByPoint[4 * q + 2, i], table.ByPoint[4 * q + 3, i])
                        )

            found

        for t, found in Array.zip tube.Tets (Bulk.map work factors inTet) do
            for number, force in Array.zip cells[t].Numbers found do
                for a in 0..2 do
                    loads[3 * number + a] <- loads[3 * number + a] + force[a]
