namespace Sbfem.Core.Solving

open System.Collections.Generic
open Sbfem.Core
open Sbfem.Core.Numerics
open Sbfem.Core.Model

/// An element with a quadrature rule.
[<NoEquality; NoComparison>]
type internal HeatCell =
    {
        Element: int
        /// The cell of the setup's mesh that it is, or lies in.
        Cell: int
        Dofs: int[]
        Points: Point[]
        /// The volumes, with the weight of a body of revolution.
        Volumes: float[]
        /// From the values of its unknowns: the solution and its gradient at the points.
        Sample: float[] -> float[] * Point[]
        /// From a number and a vector at each point: for each function N, the sum of number × N + vector · ∇N. The vectors may be none.
        Moments: float[] -> Point[] -> float[]
    }

/// A face with a quadrature rule.
[<NoEquality; NoComparison>]
type internal HeatFace =
    {
        /// The facet of the setup's mesh that it is, or lies on.
        Facet: int
        Dofs: int[]
        Points: Point[]
        Areas: float[]
        /// points × unknowns
        Shapes: Mat
    }

/// What the linear equations of heat leave out, at one solution.
[<NoEquality; NoComparison>]
type internal HeatRemainder =
    {
        /// The nodal loads, and the nodal heat contents.
        Loads: float[]
        Content: float[]
        Exchanges: Exchange[]
        /// The total of the sources and the given fluxes.
        Supply: float
        /// For each cell: its energy; and as its means, the factors on its conductivity and capacity, and the source's fall with u.
        Cells: struct (float * Point)[]
        /// The solution at the points of each face.
        OnFaces: float[][]
    }

    member remainder.Energy: float = remainder.Cells |> Array.sumBy (fun (struct (energy, _)) -> energy)

/// Radiation, and the fields that depend on u less their values at the level at which the linear equations have them.
[<Sealed>]
type internal HeatTerms(work: Work, setup: Setup, size: int, cells: HeatCell[], faces: HeatFace[]) =
    let dependence, materials, slack = setup.Materials.Dependence.Value, setup.Materials, setup.Mesh.Slack
    let level, zero = dependence.Level, defaultArg dependence.Problem.AbsoluteZero 0.0
    let enthalpies = Dictionary<struct (int * int), Enthalpy option>()

    let enthalpyOf (entries: struct (int * int)) : Enthalpy option =
        match Capacity.fields dependence.Problem entries |> Array.filter SolutionField.depends with
        | [||] -> None
        | fields when fields |> Array.exists (fun field -> Field.axes field <> 0) ->
            Code.UnsupportedCombination.Fail
                "A density or a heat capacity that depends on u may depend on nothing else. Let the other of the two vary in space."
        | fields -> Some(Enthalpy(fields, level))

    /// For each cell whose capacity depends on u: its enthalpy, and at its points the volume times the capacity at the level.
    let stores =
        cells
        |> Array.map (fun cell ->
            Array.tryItem cell.Cell materials.Capacity.Entries
            |> Option.bind (fun entries ->
                if not (enthalpies.ContainsKey entries) then enthalpies[entries] <- enthalpyOf entries
                enthalpies[entries])
            |> Option.map (fun enthalpy ->
                enthalpy, Array.map2 (*) cell.Volumes (LocalMaterial.capacities setup cell.Cell cell.Points)))

    let linearLaws =
        Bulk.map work cells (fun cell ->
            LocalMaterial.dependentLaw setup cell.Cell
            |> Option.map (fun _ ->
                LocalMaterial.laws
                    setup
                    cell.Cell
                    (if materials.IsGraded[cell.Cell] then cell.Points else cell.Points[..0])))

    let entriesOn = faces |> Array.map (fun face -> setup.DependentAt face.Facet, setup.RadiatorAt face.Facet)
    let mutable latest = nan, dependence.Problem

    let problemAt (time: float) : Problem =
        if fst latest <> time then
            latest <- time, LoadChange.apply (LoadChange.all (TimeField.at time)) dependence.Problem

        snd latest

    /// A field where the solution has some values, less the field at the level.
    let excess (field: Field) (points: Point[], values: float[]) : float[] =
        if SolutionField.depends field then
            Array.map2
                (-)
                (SolutionField.values field slack (points, values))
                (SolutionField.values field slack (points, Array.create values.Length level))
        else
            Array.zeroCreate values.Length

    let radiated (problem: Problem) (radiation: Radiation) (points: Point[], values: float[]) : float[] =
        let emissivities, ambients =
            SolutionField.values radiation.Emissivity slack (points, values),
            Field.values radiation.Ambient slack points

        if Array.min emissivities < 0.0 || Array.max emissivities > 1.0 then
            Code.InvalidValue.Fail
                $"The emissivity is {Show.rough (emissivities |> Array.maxBy (fun own -> abs (own - 0.5)))}; it must be from 0 to 1."

        if Array.min ambients < zero then
            Code.InvalidValue.Fail
                $"The ambient temperature is {Show.number (Array.min ambients)}, which is below absolute zero."

        // Below absolute zero the law goes on rising, so that a step may pass there.
        let power (u: float) = (u - zero) * pown (abs (u - zero)) 3

        Array.map3
            (fun emissivity ambient u -> emissivity * problem.StefanBoltzmann.Value * (power ambient - power u))
            emissivities
            ambients
            values

    /// The fluxes into a face: for each its entry, whether it counts as supplied, and its values.
    let fluxesOn (problem: Problem) (i: int) (values: float[]) : (int * bool * float[]) list =
        let at, (dependent, radiator) = (faces[i].Points, values), entriesOn[i]

        let ofEntry (entry: int) () =
            let flux, convection = Dependence.fluxOf problem.Boundaries[entry]

            [ for own in Option.toList flux do
                  entry, true, excess own at
              for coefficient, ambient in Option.toList convection do
                  if Array.min (SolutionField.values coefficient slack at) < 0.0 then
                      Code.InvalidValue.Fail
                          $"The convection coefficient is negative where u is about {Show.rough values[0]}."

                  entry,
                  false,
                  Array.map3
                      (fun film outside u -> film * (outside - u))
                      (excess coefficient at)
                      (Field.values ambient slack (fst at))
                      values ]

        [ for entry in dependent do
              yield! Fail.within (setup.NameOf entry) (ofEntry entry)
          if radiator >= 0 then
              radiator,
              false,
              Fail.within (setup.NameOf radiator) (fun () ->
                  radiated problem problem.Boundaries[radiator].Radiation.Value at) ]

    let sourceIn (problem: Problem) (cell: HeatCell) (values: float[]) : float[] option =
        match dependence.SourceOf[materials.Origin cell.Cell] with
        | -1 -> None
        | entry ->
            Some(
                Fail.within (problem.MaterialName entry) (fun () ->
                    excess problem.Materials[entry].Source.Value (cell.Points, values))
            )

    /// A small step of u, for derivatives.
    let nudge (values: float[]) : float = 1e-5 * (1e-3 + PeakSearch.typical values + abs level)

    /// The nodal heat contents of a cell, and the mean factor on its capacity.
    let contentOf (i: int) (values: float[]) : float[] * float =
        match stores[i] with
        | None -> [||], 1.0
        | Some(enthalpy, capacities) ->
            let contents = Array.zeroCreate values.Length
            let mutable sum = 0.0

            for q in 0 .. values.Length - 1 do
                let struct (content, ratio) = enthalpy.At values[q]

                if not (ratio > 0.0 && System.Double.IsFinite content) then
                    Code.InvalidMaterial.Fail
                        $"At {cells[i].Points[q]}, where u = {Show.rough values[q]}, the heat capacity is not a positive number."

                contents[q] <- capacities[q] * content
                sum <- sum + capacities[q] * ratio

            cells[i].Moments contents [||], sum / Array.sum capacities

    /// The nodal loads and contents of a cell, its source, and its entry in `HeatRemainder.Cells`.
    let inCell (problem: Problem) (u: float[]) (i: int) : float[] * float[] * float * struct (float * Point) =
        let cell = cells[i]
        let values, gradients = cell.Sample(Array.map (Array.get u) cell.Dofs)
        let volume, source = Array.sum cell.Volumes, sourceIn problem cell values
        let sources = source |> Option.fold (fun _ -> Array.map2 (*) cell.Volumes) (Array.zeroCreate values.Length)
        let mutable energy = 0.0
        let mutable factor = volume

        match linearLaws[i] with
        | Some(before, given) ->
            let media, moduli = LocalMaterial.lawsFor setup cell.Cell cell.Points (fun () -> values)
            factor <- 0.0

            for q in 0 .. values.Length - 1 do
                let own, slope = min q (given.Length - 1), gradients[q]

                let flux =
                    if media[q].IsIdentity && before[own].IsIdentity then
                        (moduli[q] - given[own]) * slope
                    else
                        moduli[q] * media[q].Apply(0, 0, slope) - given[own] * before[own].Apply(0, 0, slope)

                gradients[q] <- -cell.Volumes[q] * flux
                energy <- energy + cell.Volumes[q] * flux.Dot slope
                factor <- factor + cell.Volumes[q] * moduli[q] / given[own]
        | None -> ()

        let sink =
            match source with
            | Some own ->
                let step = nudge values

                Array.map3
                    (fun weight a b -> weight * (a - b))
                    cell.Volumes
                    own
                    (sourceIn problem cell (Array.map ((+) step) values)).Value
                |> Array.sum
                |> (*) (1.0 / (step * volume))
            | None -> 0.0

        let content, capacity = contentOf i values

        let loads =
            if source.IsNone && linearLaws[i].IsNone then
                [||]
            else
                cell.Moments sources (if linearLaws[i].IsSome then gradients else [||])

        loads, content, Array.sum sources, struct (energy, Point(factor / volume, capacity, sink))

    let scatter (dofs: int[]) (values: float[]) (target: float[]) : unit =
        for j in 0 .. values.Length - 1 do
            target[dofs[j]] <- target[dofs[j]] + values[j]

    member _.Cells: HeatCell[] = cells
    member _.Faces: HeatFace[] = faces
    member _.Level: float = level

    /// About the energy of a change by 1 across the body.
    member _.Conductance: float = Array.min materials.Modulus * pown setup.Mesh.Extent.Diameter (setup.Mesh.Dim - 2)

    member _.At(time: float, u: float[]) : HeatRemainder =
        let problem, loads, content, exchanges =
            problemAt time, Array.zeroCreate size, Array.zeroCreate size, ResizeArray<Exchange>()

        let inside =
            work.Map(
                cells.Length,
                16,
                fun first last -> Array.init (last - first) (fun i -> inCell problem u (first + i))
            )
            |> Array.concat

        let mutable supply = 0.0

        for cell, (own, stored, source, _) in Array.zip cells inside do
            scatter cell.Dofs own loads
            scatter cell.Dofs stored content
            supply <- supply + source

        let onFaces =
            faces
            |> Array.map (fun face ->
                let own = Mat.OfRow(Array.map (Array.get u) face.Dofs) in
                Array.init face.Points.Length (fun q -> Dense.dot face.Shapes q own 0))

        for i, face in Array.indexed faces do
            for entry, isSupplied, flux in fluxesOn problem i onFaces[i] do
                let weighted, moments = Array.map2 (*) face.Areas flux, Array.zeroCreate face.Dofs.Length
                Dense.setProduct 1.0 (Mat.OfRow weighted) face.Shapes (Mat.OfRow moments)
                scatter face.Dofs moments loads

                exchanges.Add
                    { Facet = face.Facet; Entry = entry; Force = Point(Array.sum weighted, 0.0); Moment = Point.Zero }

                if isSupplied then supply <- supply + Array.sum weighted

        { Loads = loads
          Content = content
          Exchanges = exchanges.ToArray()
          Supply = supply
          Cells = inside |> Array.map (fun (_, _, _, own) -> own)
          OnFaces = onFaces }

    /// The nodal heat contents of a field.
    member _.ContentOf(field: Field) : float[] =
        let content = Array.zeroCreate size

        for i in Indices.where cells.Length (fun i -> stores[i].IsSome) do
            scatter cells[i].Dofs (fst (contentOf i (Field.values field slack cells[i].Points))) content

        content

    /// At the points of a face: by how much the remainder of its flux falls for each unit of u, and the linear part's
    /// convection coefficient. Their sum is kept positive.
    member _.Films(time: float, i: int, values: float[]) : float[] * float[] =
        let total (own: float[]) =
            fluxesOn (problemAt time) i own |> List.map (fun (_, _, flux) -> flux) |> List.reduce (Array.map2 (+))

        let step, face = nudge values, faces[i]
        let least = 1e-9 * materials.Modulus[setup.Mesh.CellAt face.Facet] / setup.Mesh.Extent.Diameter

        let linear =
            match setup.Condition(face.Facet, 0) with
            | ComponentCondition.Convection(coefficient, _, _) -> setup.Values(face.Facet, 0, coefficient, face.Points)
            | _ -> Array.zeroCreate values.Length

        Array.map3
            (fun a b film -> max (least - 0.99 * film) ((a - b) / step))
            (total values)
            (total (Array.map ((+) step) values))
            linear,
        linear

    /// Refuses a solution that radiates below absolute zero.
    member _.RequireAboveZero(remainder: HeatRemainder) : unit =
        let hottest = remainder.OnFaces |> Array.fold (fun most own -> max most (Array.max own - zero)) (level - zero)

        for i, values in Array.indexed remainder.OnFaces do
            if snd entriesOn[i] >= 0 && Array.average values < zero - 0.02 * hottest - 1e-9 then
                Code.InvalidValue.At(setup.NameOf(snd entriesOn[i])).Fail
                    $"Near {faces[i].Points[0].Show setup.Mesh.Dim} the temperature falls to {Show.rough (Array.average values)}, which is below absolute zero. Check absolute_zero, and the heat that is taken out."
