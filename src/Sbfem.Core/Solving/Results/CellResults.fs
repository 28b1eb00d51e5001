namespace Sbfem.Core.Solving

open System
open Sbfem.Core
open Sbfem.Core.Meshes
open Sbfem.Core.Elements

/// Results for each cell of the problem's mesh, from the cells that were solved on, which may be pieces of those.
[<Sealed>]
type internal CellResults(work: Work, found: IApproximation) =
    let setup, mesh, own = found.Setup, found.Setup.Mesh, found.Problem.Mesh

    do
        if found.Processes.Ranks > 1 then
            Code.NeedsWholeMesh.Fail "Results for each cell need the whole solution in one process. Solve it on one."

    let summed (values: 'T[]) (add: 'T -> 'T -> 'T) (zero: 'T) : 'T[] =
        if obj.ReferenceEquals(mesh.Centres, own.Centres) then
            values
        else
            let sums, owners =
                Array.create own.CellCount zero,
                Bulk.map work mesh.Centres (fun at -> CellFields.cellAt own (at - setup.Period.Beyond at))

            owners |> Array.iteri (fun cell owner -> if owner >= 0 then sums[owner] <- add sums[owner] values[cell])
            sums

    /// A merged cell may have a singular point at a corner.
    let ruleFor (cell: int) : Rule =
        if found.IsMerged cell then
            Quadrature.clustered (2 * found.Order + 8)
        else
            Gauss.legendre (found.Order + 2)

    /// For each cell, the sum of `part weight state` over the points of its rule.
    let integrate
        (cells: int[])
        (withGradients: bool)
        (ruleOf: int -> (Point * 'W)[])
        (part: 'W -> PointValue -> float[])
        : float[][] =
        [| for some in Array.chunkBySize 2000 cells do
               let rules = Bulk.map work some ruleOf
               let all = Array.concat rules
               let parts = Array.create all.Length [||]
               let inBox (at: Point) = at - setup.Period.Beyond at

               found.Visit(
                   work,
                   withGradients,
                   Array.map (fst >> inBox) all,
                   fun i state -> parts[i] <- part (snd all[i]) state
               )

               for first, next in rules |> Array.scan (fun count rule -> count + rule.Length) 0 |> Array.pairwise ->
                   parts[first .. next - 1] |> Array.filter (fun one -> one.Length > 0) |> Array.reduce (Array.map2 (+)) |]

    let onFacets (cell: int) : (Point * Point)[] = Measures.ruleOnFacets mesh (ruleFor cell) cell

    let inside (cell: int) : (Point * float)[] =
        Measures.ruleInCell mesh (ruleFor cell) cell |> Array.map (fun (at, volume) -> at, volume * setup.Weight at)

    /// The flux, or the rows of the stress.
    let rowsOf (state: PointValue) : float[] =
        if setup.Physics.IsElastic then
            let stress = snd state.State
            [| stress.Xx; stress.Yy; stress.Zz; stress.Xy; stress.Yz; stress.Xz |]
        else
            (-(state.Flux 0)).ToArray 3

    /// The integrals of `rowsOf`, and then the volume. With one law in a cell, they follow from the values on its facets.
    let integralsOfFlux () : float[][] =
        let cells, count = [| 0 .. mesh.CellCount - 1 |], setup.Components

        if setup.IsPlain && not setup.HasSeams then
            // A point on a crack is drawn toward its own side.
            let drawnIn (cell: int) =
                onFacets cell
                |> Array.map (fun (at, area) ->
                    at + 1e-8 * (mesh.Centres[cell] - at), (area, area.Dot(at - mesh.Centres[cell]) / float mesh.Dim))

            integrate cells false drawnIn (fun (area, volume) state ->
                [| for value in state.Values do
                       yield! (value * area).ToArray 3
                   yield volume |])
            |> Array.mapi (fun cell sums ->
                let gradients = Array.init count (fun c -> Point.Of sums[3 * c .. 3 * c + 2] / (1.0 - 1e-8))

                Array.append
                    (rowsOf (
                        PointValue.unturned
                            (setup.Materials.Medium cell)
                            setup.Materials.Modulus[cell]
                            ([||], gradients)
                    ))
                    [| Array.last sums |])
        else
            integrate cells true inside (fun weight state ->
                Array.append (rowsOf state) [| 1.0 |] |> Array.map ((*) weight))

    /// They add up to the energy of the whole.
    member _.Energies() : float[] =
        let energies = found.CellEnergies work
        let others = Indices.where energies.Length (fun cell -> Double.IsNaN energies[cell])

        let density (state: PointValue) =
            match state.Further with
            | Some(_, thermal) ->
                // As in `Energy`, the whole strain counts, and the stress that it would cause without the thermal strain.
                let (strain, stress), spared = state.State, state.Medium.StressOf(state.Modulus, thermal)
                List.sumBy (fun i -> (stress.Row i + spared.Row i).Dot(strain.Row i)) [ 0..2 ]
            | None -> state.Deformation |> Array.mapi (fun c slope -> slope.Dot(state.Flux c)) |> Array.sum

        if others.Length > 0 then
            let parts =
                integrate others true inside (fun weight state -> [| setup.Breadth * weight * density state |])
                |> Array.map Array.head

            let rest = found.Energy - (energies |> Array.filter (Double.IsNaN >> not) |> Array.sum)
            let scale = if abs (rest - Array.sum parts) < 0.1 * rest then rest / Array.sum parts else 1.0
            Array.iter2 (fun cell part -> energies[cell] <- scale * part) others parts

        summed energies (+) 0.0

    /// The three components of each cell's mean flux, or the six of its mean stress.
    member _.Means() : float[][] =
        let integrals = integralsOfFlux ()

        summed integrals (Array.map2 (+)) (Array.zeroCreate integrals[0].Length)
        |> Array.map (fun sums -> sums[.. sums.Length - 2] |> Array.map (fun sum -> sum / Array.last sums))
