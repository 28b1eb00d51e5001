namespace Sbfem.Core.Solving

open Sbfem.Core
open Sbfem.Core.Numerics

/// The functions on a side, in one space.
[<NoEquality; NoComparison>]
type internal SideFunctions =
    {
        /// Unknown c of function i has the number i × components + c.
        Numbers: int[]
        /// Their values at some places, with a row for each place.
        ValuesAt: Point[] -> Mat
    }

/// The pieces on which one side faces one other, with the unknowns of both.
[<Sealed>]
type internal ContactTerm(components: int, pieces: ContactPiece[], functionsOf: int -> SideFunctions) =
    let first, joined = pieces[0], fun (pick: ContactPiece -> Point[]) -> Array.collect pick pieces
    let slave, master = functionsOf first.Slave, (if first.Master < 0 then None else Some(functionsOf first.Master))

    /// The two faces of a crack share the unknowns at its front.
    let numbers = Array.distinct (Array.append slave.Numbers (master |> Option.fold (fun _ own -> own.Numbers) [||]))

    let dofs = numbers |> Array.collect (fun number -> Array.init components ((+) (number * components)))
    let normals, weights = joined _.Normals, pieces |> Array.collect _.Weights
    let stiffness = pieces |> Array.collect _.Stiffness

    /// For each point and function, its value on the slave less that on the master.
    let jumps =
        let found = Mat(normals.Length, numbers.Length)

        let add (sign: float) (side: SideFunctions) (places: Point[]) =
            let values = side.ValuesAt places

            for i, number in Array.indexed side.Numbers do
                let column = System.Array.IndexOf(numbers, number)

                for q in 0 .. places.Length - 1 do
                    found.Add(q, column, sign * values[q, i])

        add 1.0 slave (joined _.OnSlave)
        master |> Option.iter (fun own -> add -1.0 own (joined _.OnMaster))
        found

    let matrixOf (points: int[]) : Mat =
        let rows, matrix = Mat(points.Length, dofs.Length), Mat(dofs.Length, dofs.Length)

        for r, q in Array.indexed points do
            let way = sqrt (weights[q] * stiffness[q]) * normals[q]

            for j in 0 .. dofs.Length - 1 do
                rows[r, j] <- jumps[q, j / components] * way[j % components]

        Dense.setInner 1.0 rows rows matrix
        matrix

    let whole = lazy (matrixOf [| 0 .. normals.Length - 1 |])

    member _.Pieces: ContactPiece[] = pieces
    member _.Dofs: int[] = dofs
    member _.Count: int = normals.Length

    /// Writes by how much a displacement closes the gap at each point.
    member _.Closing(u: float[], target: float[], start: int) : unit =
        let moved =
            numbers
            |> Array.map (fun n ->
                Point(u[n * components], u[n * components + 1], (if components = 3 then u[3 * n + 2] else 0.0)))

        for q in 0 .. normals.Length - 1 do
            let row = jumps.Row q
            let mutable sum = Point.Zero

            for i in 0 .. moved.Length - 1 do
                sum <- sum + row[i] * moved[i]

            target[start + q] <- sum.Dot normals[q]

    /// Adds the nodal forces of some pressures at the points.
    member _.Push(pressures: float[], start: int, loads: float[]) : unit =
        for q in 0 .. normals.Length - 1 do
            if pressures[start + q] <> 0.0 then
                let force = (-weights[q] * pressures[start + q]) * normals[q]
                let row = jumps.Row q

                for i in 0 .. numbers.Length - 1 do
                    for c in 0 .. components - 1 do
                        loads[numbers[i] * components + c] <- loads[numbers[i] * components + c] + row[i] * force[c]

    /// The stiffness of the points that touch, times a `scale`. If none does, that of all times `slack`.
    member _.Matrix(touches: int -> bool, scale: float, slack: float) : FurtherMatrix =
        let points = Indices.where normals.Length touches

        { Unknowns = dofs
          Entries = if points.Length = 0 || points.Length = normals.Length then whole.Value else matrixOf points
          Scale = if points.Length = 0 then slack else scale
          Near = first.At[0] }

    /// One term for each pair of sides.
    static member All
        (work: Work, components: int, pieces: ContactPiece[], functionsOf: int -> SideFunctions)
        : ContactTerm[] =
        Bulk.map work (pieces |> Array.groupBy (fun piece -> piece.Slave, piece.Master)) (fun (_, own) ->
            ContactTerm(components, own, functionsOf))
