namespace Sbfem.Core.Model

open Sbfem.Core
open Sbfem.Core.Meshes
open Sbfem.Core.Elements

/// The material at points inside a cell, where it is graded or has a thermal strain.
module internal LocalMaterial =
    let noStrain: SymmetricTensor = SymmetricTensor.OfRows(Point.Zero, Point.Zero, Point.Zero)

    /// A formula may jump at the cell's facets, so it is taken a little way inside.
    let private inside (mesh: Mesh) (cell: int) (fields: Field[]) (points: Point[]) : Point[] =
        let moved (point: Point) =
            let way = mesh.Centres[cell] - point
            point + min 0.01 (4.0 * mesh.Slack / way.Length) * way

        if Array.exists Field.mayJump fields then Array.map moved points else points

    /// The media and the moduli.
    let laws (setup: Setup) (cell: int) (points: Point[]) : Medium[] * float[] =
        let materials = setup.Materials

        if materials.IsGraded[cell] then
            let materialLaw = materials.ConstitutiveLaw(materials.Entries cell)

            ConstitutiveLaw.at
                materialLaw
                (materials.Medium cell)
                setup.Mesh.Slack
                (inside setup.Mesh cell materialLaw.Fields points)
        else
            Array.create points.Length (materials.Medium cell), Array.create points.Length materials.Modulus[cell]

    /// The law of a cell whose conductivity depends on the solution.
    let dependentLaw (setup: Setup) (cell: int) : ConstitutiveLaw option =
        setup.Materials.Dependence |> Option.bind (fun own -> own.LawOf(setup.Materials.Entries cell))

    /// `laws` where the solution has some values.
    let lawsFor (setup: Setup) (cell: int) (points: Point[]) (solution: unit -> float[]) : Medium[] * float[] =
        match dependentLaw setup cell with
        | Some law ->
            let at = inside setup.Mesh cell law.Fields points, solution ()
            let describe (i: int) = $"{points[i]}, where u = {Show.rough (snd at).[i]},"

            ConstitutiveLaw.ofValues
                law
                (setup.Materials.Medium cell)
                (fun field -> SolutionField.values field setup.Mesh.Slack at)
                describe
        | None -> laws setup cell points

    /// The density, or the heat capacity of a unit of volume.
    let capacities (setup: Setup) (cell: int) (points: Point[]) : float[] =
        let capacity = setup.Materials.Capacity

        if capacity.Varies[cell] then
            Capacity.at
                setup.Problem
                capacity.Entries[cell]
                (inside setup.Mesh cell (Capacity.fields setup.Problem capacity.Entries[cell]) points)
        else
            Array.create points.Length capacity.OfCell[cell]

    /// The expansion and the temperature of a cell that has both; else none.
    let thermalFields (setup: Setup) (cell: int) : Field list =
        let materials, entries = setup.Materials, setup.Problem.Materials

        if materials.IsHeated cell then
            entries[materials.TemperatureBy[cell]].Temperature.Value
            :: entries[materials.ExpansionBy[cell]].Expansion.Value
        else
            []

    let thermalStrains (setup: Setup) (cell: int) (points: Point[]) : SymmetricTensor[] =
        match Array.ofList (thermalFields setup cell) with
        | [||] -> Array.create points.Length noStrain
        | fields ->
            let mesh, materials = setup.Mesh, setup.Materials

            let turning, axesOf =
                ConstitutiveLaw.orientation setup.Problem (if fields.Length > 2 then materials.AxesBy[cell] else -1)

            Fail.within (setup.Problem.MaterialName materials.TemperatureBy[cell]) (fun () ->
                let at = inside mesh cell fields points
                let values = fields |> Array.map (fun field -> Field.values field mesh.Slack at)
                let turnedAt = if materials.IsGraded[cell] then at else Array.create at.Length mesh.Centroids[cell]
                let turns = turning |> Array.map (fun field -> Field.values field mesh.Slack turnedAt)

                Array.init points.Length (fun i ->
                    let along =
                        Array.init 3 (fun axis -> values[0][i] * values[min (axis + 1) (fields.Length - 1)][i])

                    Anisotropy.alongAxes (axesOf (turns |> Array.map (fun own -> own[i]))) along))

    /// The stress that the thermal strain would have if it were an elastic one, with its weight.
    let thermalStresses (setup: Setup) (cell: int) (points: Point[]) : SymmetricTensor[] =
        let media, moduli = laws setup cell points

        thermalStrains setup cell points
        |> Array.mapi (fun i strain -> media[i].StressOf(moduli[i] * setup.Weight points[i], strain))

    /// Roughly the energy of the thermal strain, were it an elastic one.
    let thermalEnergy (setup: Setup) : float =
        let mesh = setup.Mesh
        let cells = PeakSearch.spread 2000 (Array.init (if setup.Materials.HasThermal then mesh.CellCount else 0) id)

        let ofCell (cell: int) =
            let at, box = [| mesh.Centroids[cell] |], Location.cellBox mesh cell
            let stress, strain = (thermalStresses setup cell at)[0], (thermalStrains setup cell at)[0]

            let volume =
                List.fold (fun product axis -> product * (box.Max[axis] - box.Min[axis])) 1.0 [ 0 .. mesh.Dim - 1 ]

            volume * List.sumBy (fun i -> stress.Row(i).Dot(strain.Row i)) [ 0..2 ]

        Array.sumBy ofCell cells * float mesh.CellCount / float (max 1 cells.Length)

    /// For an element with this centre, whose sectors have the materials of these cells. An exterior is not graded.
    let variation (setup: Setup) (centre: Point) (isExterior: bool) (cellOf: int -> int) : Variation =
        let lawsIn (s: int) (points: Point[]) =
            let media, moduli =
                laws
                    setup
                    (cellOf s)
                    (if isExterior then points |> Array.map (fun _ -> setup.Mesh.Centroids[cellOf s]) else points)

            media, setup.Weighted(points, moduli)

        { Laws = lawsIn; HasHoop = setup.HasHoop; Weight = setup.Weight centre }
