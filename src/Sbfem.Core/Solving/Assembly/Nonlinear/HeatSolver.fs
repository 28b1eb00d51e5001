namespace Sbfem.Core.Solving

open Sbfem.Core
open Sbfem.Core.Numerics
open Sbfem.Core.Model

/// One nonlinear solve of heat: K u + Shift × content(Held + u) = loads + remainder(Held + u), at a time.
[<NoEquality; NoComparison>]
type internal HeatEquations =
    {
        Linear: LinearPart
        Time: float
        /// It is zero in a steady problem.
        Shift: float
        /// Empty for none.
        Held: float[]
        /// See `NonlinearSystem.Enough`. It is given u and K u.
        Enough: float[] -> float[] -> float
    }

/// Solves nonlinear heat flow. The linearisation takes each element's mean conductivity, capacity and sink, and the true
/// derivative of the fluxes. It is kept from solve to solve until those have changed much.
[<Sealed>]
type internal HeatSolver(work: Work, terms: HeatTerms) =
    /// The numbers that the linearisation has, all positive.
    let mutable known: float[] option = None

    let tangentOf (remainder: HeatRemainder) (films: float[][]) : Tangent =
        let places = dict [ for i, cell in Array.indexed terms.Cells -> cell.Element, i ]

        let meanOf (axis: int) (usual: float) (e: int) =
            match places.TryGetValue e with
            | true, i -> let struct (_, means) = remainder.Cells[i] in means[axis]
            | _ -> usual

        let matrixOf (face: HeatFace) (film: float[]) =
            let matrix = Mat(face.Dofs.Length, face.Dofs.Length)

            Dense.setInner
                1.0
                (Mat.Init(film.Length, face.Dofs.Length, fun q j -> face.Areas[q] * film[q] * face.Shapes[q, j]))
                face.Shapes
                matrix

            { Unknowns = face.Dofs; Entries = matrix; Scale = 1.0; Near = face.Points[0] }

        // A source that rises with u would make the matrix indefinite, and is left to the acceleration.
        { Stiffness = meanOf 0 1.0
          Capacity = meanOf 1 1.0
          Sink = meanOf 2 0.0 >> max 0.0
          Further = Array.map2 matrixOf terms.Faces films }

    let linearise (equations: HeatEquations) (remainder: HeatRemainder) (age: int) : bool =
        if known.IsSome && age < max 2 (equations.Linear.Patience()) then
            false
        else
            let films = remainder.OnFaces |> Array.mapi (fun i values -> terms.Films(equations.Time, i, values))

            let numbers =
                [| for struct (_, means) in remainder.Cells do
                       yield! [ means.X; means.Y; max 0.0 means.Z ]
                   for own, linear in films -> Array.sum own + Array.sum linear |]

            let hasChanged = known |> Option.forall (Array.exists2 (fun a b -> abs (a - b) > 0.25 * max a b) numbers)

            if hasChanged then
                equations.Linear.Factorise(tangentOf remainder (Array.map fst films))
                known <- Some numbers

            hasChanged

    /// The solution from a guess that meets the supports, with the remainder there.
    member _.Solve(equations: HeatEquations, guess: float[]) : float[] * HeatRemainder =
        let last, linear = ref None, equations.Linear

        let residual (u: float[]) =
            let remainder =
                terms.At(equations.Time, (if equations.Held.Length = 0 then u else Array.map2 (+) u equations.Held))

            let forces = linear.Forces u
            last.Value <- Some(remainder, equations.Enough u forces)

            Array.init u.Length (fun i ->
                linear.Loads[i] - forces[i] + remainder.Loads[i] - equations.Shift * remainder.Content[i])

        let system =
            { Residual = residual
              Linearise = fun _ age -> linearise equations (fst last.Value.Value) age
              Correct = linear.Correct
              Search = None
              Enough = fun () -> snd last.Value.Value
              MostSteps = if equations.Shift = 0.0 then 400 else 60 }

        match Newton.solve work system guess with
        | Ok found ->
            terms.RequireAboveZero(fst last.Value.Value)
            found, fst last.Value.Value
        | Error stop ->
            let cause =
                stop.Refusal
                |> Option.fold
                    (fun _ refusal ->
                        "There may be no such state, or it lies beyond the range of a law. " + refusal.Message)
                    "There may be no such state, as where a source rises with the temperature faster than the heat can leave."

            Code.NotConverged.Fail
                $"The temperature does not settle near {LinearPart.placeOfMost linear stop.Change}. {cause}"

    /// The steady solution. `one` is the function that is 1 everywhere, and `isHeld` says whether a value is prescribed.
    member solver.Steady(linear: LinearPart, held: float[], one: float[], isHeld: bool) : float[] * HeatRemainder =
        let uniform (level: float) = Array.map ((*) level) one
        let total (values: float[]) = Vectors.dot work one values
        let whole (u: float[]) = if held.Length = 0 then u else Array.map2 (+) u held
        let ofOne, ofHeld = linear.Forces one, linear.Forces(whole (Array.zeroCreate one.Length))

        // Radiation alone may hold the body, and has hardly any slope when cold. So it starts as hot as its balance makes it.
        let inflow (level: float) =
            Outcome.attempt (fun () ->
                total linear.Loads - level * total ofOne + total (terms.At(0.0, uniform level)).Loads)
            |> Result.defaultValue nan

        let level =
            if isHeld then
                terms.Level
            else
                let sense = if inflow terms.Level < 0.0 then -1.0 else 1.0

                Seq.init 30 (fun i -> terms.Level + sense * pown 2.0 i)
                |> Seq.tryFind (fun far -> not (sense * inflow far > 0.0))
                |> Option.filter (inflow >> System.Double.IsFinite)
                |> Option.fold (fun near far -> Roots.between inflow (min near far) (max near far)) terms.Level

        let even = terms.At(0.0, uniform level)

        // A change from that level is measured by its energy; and where there is none, by round-off.
        let enough (u: float[]) (forces: float[]) =
            let varying = Array.map2 (fun value unit -> value - level * unit) (whole u) one

            let energy =
                abs (Vectors.dot work varying (Array.init u.Length (fun i -> forces[i] + ofHeld[i] - level * ofOne[i])))

            linear.Tolerance ** 2.0
            * (energy + 1e-8 * terms.Conductance * (level * level + PeakSearch.typical u ** 2.0))

        let equations = { Linear = linear; Time = 0.0; Shift = 0.0; Held = held; Enough = enough }
        linearise equations even 0 |> ignore

        // The first guess is the level within the supports, and then a step of Newton's method with the fluxes at that level.
        let tangent = tangentOf even (even.OnFaces |> Array.mapi (fun i values -> fst (terms.Films(0.0, i, values))))
        let start = Array.map2 (+) linear.Start (linear.Allowed(Array.map2 (-) (uniform level) (whole linear.Start)))

        let right =
            Array.map3 (fun load force more -> load - force + more) linear.Loads (linear.Forces start) even.Loads

        let moved = Array.map2 (-) (whole start) (uniform level)

        for own in tangent.Further do
            let part = Mat.OfRow(Array.map (Array.get moved) own.Unknowns)
            own.Unknowns |> Array.iteri (fun i dof -> right[dof] <- right[dof] - Dense.dot own.Entries i part 0)

        // A large load may carry that step out of a law's range. Without it, the supports are met all the same.
        let withLoads, plain = linear.Correct right, lazy (linear.Correct(Array.map (~-) (linear.Forces moved)))

        let guessAt (share: float) =
            if share = 1.0 then
                Array.map2 (+) start withLoads
            else
                Array.map3 (fun own a b -> own + share * a + (1.0 - share) * b) start withLoads plain.Value

        let isSound (guess: float[]) = Outcome.attempt (fun () -> terms.At(0.0, whole guess)) |> Result.isOk

        solver.Solve(
            equations,
            [ 1.0; 0.3; 0.1; 0.0 ]
            |> Seq.map guessAt
            |> Seq.tryFind isSound
            |> Option.defaultWith (fun () -> guessAt 1.0)
        )
