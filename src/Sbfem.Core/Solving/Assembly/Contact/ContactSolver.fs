namespace Sbfem.Core.Solving

open System
open Sbfem.Core
open Sbfem.Core.Numerics
open Sbfem.Core.Meshes
open Sbfem.Core.Model

/// A solution with contact.
[<NoEquality; NoComparison>]
type internal Pressed =
    {
        Values: float[]
        /// The nodal forces of the pressures.
        Loads: float[]
        State: ContactState
        Warnings: Diagnostic list
    }

/// Frictionless contact by an augmented Lagrangian. At each point the pressure is max(0, λ + k × penetration), and u minimises
/// the energy with that. A penalty k alone acts as a thin soft layer, and leaves a relative error ε. Each round that takes the
/// last pressures for λ multiplies the error by ε. Arrays have an entry for each point of all terms.
[<Sealed>]
type internal ContactSolver
    (work: Work, setup: Setup, linear: LinearPart, sides: ContactSide[], terms: ContactTerm[], resting: RestingPiece[])
    =
    let starts, pieces = terms |> Array.scan (fun sum term -> sum + term.Count) 0, terms |> Array.collect _.Pieces

    let weights, gaps, stiffness =
        pieces |> Array.collect _.Weights, pieces |> Array.collect _.Gaps, pieces |> Array.collect _.Stiffness

    let softness, count =
        pieces |> Array.collect (fun piece -> Array.create piece.At.Length piece.Softness), Array.last starts

    let isSpring = softness |> Array.map ((=) 1.0)
    let modulus = Array.min setup.Materials.Modulus * pown setup.Mesh.Extent.Diameter (setup.Mesh.Dim - 2)

    /// λ, and the share of the penalties that acts.
    let mutable shifts = Array.zeroCreate<float> count
    let mutable firmness = 1.0

    /// λ + k × penetration at the last residual, with the energies of the body and of the penalty there.
    let mutable pressures = Array.zeroCreate<float> count
    let mutable energy = 0.0

    /// The points that touch in the factor, and its firmness.
    let mutable factored: (bool[] * float) option = None

    let stiffnessAt (q: int) : float = if isSpring[q] then stiffness[q] else firmness * stiffness[q]

    let closing (u: float[]) : float[] =
        let found = Array.zeroCreate count
        Bulk.each work terms.Length (fun t -> terms[t].Closing(u, found, starts[t]))
        found

    let pushed (given: float[]) (loads: float[]) : float[] =
        terms |> Array.iteri (fun t term -> term.Push(given, starts[t], loads))
        loads

    let sum (part: int -> float) : float = Seq.init count part |> Seq.sum

    /// Σ w p² / k
    let energyOf (pressure: int -> float) : float =
        sum (fun q -> if stiffness[q] > 0.0 then weights[q] * pressure q ** 2.0 / stiffnessAt q else 0.0)

    /// With the points that touch given, the equations are linear.
    let residual (touches: int -> bool) (u: float[]) : float[] =
        let forces = linear.Forces u
        pressures <- closing u |> Array.mapi (fun q closed -> shifts[q] + stiffnessAt q * (closed - gaps[q]))
        let acting = pressures |> Array.mapi (fun q pressure -> if touches q then pressure else 0.0)

        energy <-
            abs (Vectors.dot work u forces)
            + energyOf (Array.get acting)
            + 1e-12 * modulus * PeakSearch.typical u ** 2.0

        pushed acting (Array.map2 (-) linear.Loads forces)

    let isTouching (q: int) : bool = pressures[q] >= 0.0

    /// Points that do not touch keep a trace of their stiffness, so that a part which nothing else holds has a factor.
    let factorise (touches: bool[]) : unit =
        let matrixOf (t: int) =
            let isSoft = isSpring[starts[t]]

            let slack =
                if resting.Length = 0 then 0.0
                elif isSoft then 1e-5
                else 1e-10

            terms[t].Matrix((fun q -> touches[starts[t] + q]), (if isSoft then 1.0 else firmness), slack)

        linear.Factorise(Tangent.Of(Bulk.map work [| 0 .. terms.Length - 1 |] matrixOf))
        factored <- Some(touches, firmness)

    /// The factor is renewed once the steps with it have cost as much as it did, and at once if much has changed.
    let linearise (_: float[]) (age: int) : bool =
        let touches = Array.init count isTouching

        let isDue =
            match factored with
            | Some(known, own) when own = firmness ->
                let changed = (Indices.where count (fun q -> known[q] <> touches[q])).Length
                changed > 0 && (age >= linear.Patience() || 4 * changed > (Array.filter id touches).Length)
            | _ -> true

        if isDue then factorise touches
        isDue

    /// Along a direction the slope of the energy is linear between the lengths at which a point touches or lifts.
    let search (_: float[]) (r: float[]) (direction: float[]) : float =
        let rates = closing direction
        let bend (q: int) = weights[q] * stiffnessAt q * rates[q] * rates[q]
        let own = max 0.0 (Vectors.dot work direction (linear.Forces direction))

        let changes =
            [| for q in 0 .. count - 1 do
                   if bend q > 0.0 && isTouching q <> (rates[q] > 0.0) then
                       struct (-pressures[q] / (stiffnessAt q * rates[q]), (if isTouching q then -bend q else bend q)) |]
            |> Array.sortBy (fun (struct (length, _)) -> length)

        let rec walk (i: int) (length: float) (slope: float) (contact: float) =
            let curvature = own + max 0.0 contact
            let best = if slope >= 0.0 then length else length - slope / curvature

            match Array.tryItem i changes with
            | Some(struct (next, change)) when next < best ->
                walk (i + 1) next (slope + curvature * (next - length)) (contact + change)
            | _ -> best

        match walk 0 0.0 -(Vectors.dot work r direction) (sum (fun q -> if isTouching q then bend q else 0.0)) with
        | length when length * PeakSearch.typical direction > 1e9 * setup.Mesh.Extent.Diameter && resting.Length > 0 ->
            infinity
        | length -> length

    let settled (tolerance: float) (start: float[]) : float[] =
        Newton.solve
            work
            { Residual = residual isTouching
              Linearise = linearise
              Correct = linear.Correct
              Search = Some search
              Enough = fun () -> tolerance * tolerance * energy
              MostSteps = 1000 }
            start
        |> Result.defaultWith (fun stop ->
            let place = LinearPart.placeOfMost linear stop.Change

            if stop.IsUnbounded then
                Code.UnbalancedLoads.Fail
                    $"The part at {place} would fly off, since contact only pushes. Hold it, or press it against its support."
            else
                Code.NotConverged.Fail
                    $"The contact does not settle near {place}. A part may be about to tip or to lift off there: hold it more firmly, or move its load inward.")

    /// Refuses loads on the resting pieces that no pressures can balance. What is left of them is the way that they would go.
    let requireSupport () : unit =
        let motions =
            [| for piece in resting do
                   for r in 0 .. piece.Rows.Rows - 1 -> piece, r |]

        let rows, loads = Mat(count, motions.Length), Array.zeroCreate motions.Length

        for j, (piece, r) in Array.indexed motions do
            let motion = Array.zeroCreate linear.Start.Length
            piece.Dofs |> Array.iteri (fun i dof -> motion[dof] <- piece.Rows[r, i])

            closing motion
            |> Array.iteri (fun q closed -> rows[q, j] <- if weights[q] * stiffness[q] > 0.0 then closed else 0.0)

            loads[j] <- Vectors.dot work motion linear.Loads

        for q in 0 .. count - 1 do
            let length = sqrt (Dense.dot rows q rows q)
            Dense.scale (if length > 1e-6 then 1.0 / length else 0.0) (rows.RowRange(q, 1))

        let left = ConvexCone.remainder rows loads
        // Pieces that rest on each other share the round-off of their loads.
        let grossOf (piece: RestingPiece) = piece.Dofs |> Array.sumBy (fun dof -> abs linear.Loads[dof])
        let noise = 1e-4 * Array.sumBy grossOf resting

        for piece in resting do
            let own =
                Indices.where motions.Length (fun j -> obj.ReferenceEquals(fst motions[j], piece))
                |> Array.map (Array.get left)


            if PeakSearch.typical own > 1e-3 * List.max [ grossOf piece; noise; PeakSearch.typical loads ] then
                let way = Mat(1, piece.Piece.Motions.Cols)
                Dense.setProduct 1.0 (Mat.OfRow own) piece.Piece.Motions way
                let name, motion = piece.Piece.Describe(setup.Physics, way.Data, 0.05)

                Code.UnbalancedLoads.Fail
                    $"""Contact only pushes, so {name} would {if motion = "rotate" then "tip over or fly off" else "fly off and " + motion} under its loads. Hold it, or press it against its support."""

    /// The points that touch, as an earlier solution on any mesh had them nearby.
    let guessed (earlier: ContactState) : bool[] =
        let known = earlier.Pressures

        let tree =
            BoxTree(
                known |> Array.map (fun (piece, _) -> let box = Box.Around piece.At in box.Grown(0.3 * box.Diameter))
            )

        let ofPiece (piece: ContactPiece) =
            let near = ResizeArray<int>()
            tree.Visit(Box.Around piece.At, near.Add)

            let others =
                [| for i in near do
                       if (fst known[i]).Presser = piece.Presser then yield! Array.zip (fst known[i]).At (snd known[i]) |]

            let touches (at: Point) =
                snd (others |> Array.minBy (fun (other, _) -> (other - at).Dot(other - at))) >= 0.0

            if others |> Array.forall (fun (_, pressure) -> pressure < 0.0) then
                Array.create piece.At.Length false
            elif others |> Array.forall (fun (_, pressure) -> pressure >= 0.0) then
                Array.create piece.At.Length true
            else
                Array.map touches piece.At

        Array.concat (Bulk.map work pieces ofPiece)

    /// Without an earlier solution, soft penalties find the points that touch in few steps.
    let firstGuess (earlier: ContactState option) : float[] =
        match earlier |> Option.map guessed |> Option.filter (Array.contains true) with
        | Some touches ->
            factorise touches
            Array.map2 (+) linear.Start (linear.Correct(residual (Array.get touches) linear.Start))
        | None ->
            let soften (start: float[]) (share: float) =
                firmness <- share
                settled 0.01 start

            let found = List.fold soften linear.Start (if Array.forall id isSpring then [] else [ 1e-3; 0.03 ])
            firmness <- 1.0
            found

    let rec augmented (round: int) (error: float option) (start: float[]) : float[] =
        let found = settled linear.Tolerance start
        let next = pressures |> Array.mapi (fun q pressure -> (1.0 - softness[q]) * max 0.0 pressure)
        let left = energyOf (fun q -> next[q] - shifts[q]) / (energy + 1e-300)
        let first = defaultArg error left

        if round = 4 || left * first <= max 1e-16 (100.0 * linear.Tolerance ** 2.0) then
            found
        else
            shifts <- next
            augmented (round + 1) (Some first) found

    let unpressed (acting: float[]) : Diagnostic list =
        let loads = pushed acting (Array.zeroCreate linear.Start.Length)

        [ for piece in resting do
              if piece.Dofs |> Array.forall (fun dof -> loads[dof] = 0.0) then
                  Code.FreeBody.Warn
                      $"Nothing presses on {piece.Piece.Names[0]}, so where it lies within its clearance is arbitrary." ]

    /// It is called once.
    member _.Solve(earlier: ContactState option) : Pressed =
        if resting.Length > 0 then requireSupport ()
        let values = augmented 1 None (firstGuess earlier)

        let acting, ends =
            Array.map (max 0.0) pressures, pieces |> Array.scan (fun sum piece -> sum + piece.At.Length) 0

        { Values = values
          Loads = pushed acting (Array.zeroCreate values.Length)
          State =
            { Sides = sides
              Pressures = pieces |> Array.mapi (fun i piece -> piece, pressures[ends[i] .. ends[i + 1] - 1]) }
          Warnings = unpressed acting }
