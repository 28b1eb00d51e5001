namespace Sbfem.Core.Model

open Sbfem.Core
open Sbfem.Core.Numerics
open Sbfem.Core.Elements

[<CompilationRepresentation(CompilationRepresentationFlags.ModuleSuffix)>]
module internal Loan =
    let private returned () : 'T =
        Code.UnsupportedCombination.Fail
            "This problem comes from a solution, which keeps no functions. Use the problem that was built for the solve."

    /// What stands for a function once it is given back.
    let gone: Field = Field.Function(fun _ -> returned ())

    /// A temperature comes from diffusion, which takes no temperature itself. So to keep that solution keeps no chain of others.
    let isLent (useOf: FieldUse) (field: Field) : bool =
        field.IsFunction || field.IsSmooth || field.IsComponent || (field.IsSolved && not useOf.IsTemperature)

    let rec mapTests (change: (Point -> bool) -> Point -> bool) (condition: Condition) : Condition =
        match condition with
        | Condition.Function holds -> Condition.Function(change holds)
        | Condition.And(a, b) -> Condition.And(mapTests change a, mapTests change b)
        | Condition.Or(a, b) -> Condition.Or(mapTests change a, mapTests change b)
        | Condition.Not a -> Condition.Not(mapTests change a)
        | Condition.Formula _ -> condition

    let noTest: Point -> bool = fun _ -> returned ()

    /// The problem as a solution shows it; itself if it has no functions.
    let withoutFunctions (problem: Problem) : Problem =
        let isChanged = ref false

        let replace (replacement: 'T) (_: 'T) : 'T =
            isChanged.Value <- true
            replacement

        let bare =
            problem
            |> FieldChange.apply
                (fun useOf field -> if isLent useOf field then replace gone field else field)
                (mapTests (replace noTest))

        if isChanged.Value then bare else problem

    /// The field where a setup uses it, from samples. A source is not needed after a solve.
    let sampled (work: Work) (setup: Setup) (useOf: FieldUse) (field: Field) : Field =
        let mesh, materials = setup.Mesh, setup.Materials
        let values (points: Point[]) = Field.uncheckedValues field mesh.Slack points

        match useOf with
        | FieldUse.Property entry
        | FieldUse.Temperature entry ->
            // The temperatures of load cases are summed in further materials.
            let isSummed =
                lazy
                    (System.Collections.Generic.HashSet(
                        if useOf.IsTemperature && setup.Problem.Acting.IsSome then materials.Selected[entry] else [||]
                    ))

            let isUsed (cell: int) =
                [ materials.GivenBy
                  materials.RatioBy
                  materials.AxesBy
                  materials.ExpansionBy
                  materials.TemperatureBy ]
                |> List.exists (fun by -> by[cell] = entry)
                || (isSummed.Value.Contains(materials.Origin cell))
                || (setup.HasMass
                    && (let struct (density, capacity) = materials.Capacity.Entries[cell] in
                        density = entry || capacity = entry))

            let cells, varies =
                Indices.where mesh.CellCount isUsed,
                fun (cell: int) -> materials.IsGraded[cell] || materials.IsHeated cell

            let nodes =
                ConeTable.NodesFor(
                    setup.Order,
                    cells |> Array.filter varies |> Array.sumBy mesh.FacetsOf.Length,
                    mesh.Dim
                )

            let inCell (cell: int) (points: Point[]) =
                values (if varies cell then points else [| mesh.Centroids[cell] |])

            let table = ConeTable.OfCells(work, mesh, cells, (fun cell -> if varies cell then nodes else 1), inCell)
            Field.Function(fun point -> table.At(point)[0])
        | FieldUse.OnFacets entry ->
            let facets = setup.Governed entry
            let nodes = ConeTable.NodesFor(setup.Order, 10 * facets.Length, mesh.Dim - 1)

            let onFacet (f: int) =
                Cone.sample
                    (mesh.Facet f, mesh.Centres[mesh.CellAt f])
                    [| 1.0; 1.0 |]
                    (1, nodes)
                    (Array.map ((+) (setup.Inward f)) >> values)

            let table = ConeTable(Bulk.map work facets onFacet)
            Field.Function(fun point -> table.At(point)[0])
        | FieldUse.Source
        | FieldUse.AtPoints -> gone

/// Borrows the functions of a problem for one solve. They are called only within the body, and at the end samples take their
/// place. So a solution neither changes with them, nor keeps them and all that they capture alive.
[<Sealed>]
type internal Loan(given: Problem) =
    let fields, tests = ResizeArray<FieldUse * Field * Field ref>(), ResizeArray<(Point -> bool) ref>()
    let confinement = lazy (Confinement given.Mesh)

    /// A field that gives what another does, until that is replaced.
    static let standIn (current: Field ref) (kind: Field) : Field =
        let value (point: Point) = Field.valueAt current.Value point

        match kind with
        | Field.Solved solved ->
            let fill (points: Point[]) (output: Mat) = Field.evaluate current.Value 0.0 points output
            let warnings = solved.Warnings.Value
            Field.Solved { Evaluate = lazy fill; Warnings = lazy warnings }
        | Field.Component(_, axis) ->
            let vector (point: Point) =
                match current.Value with
                | Field.Component(whole, _) -> whole point
                | _ -> value point * Point.Axis axis

            Field.Component(vector, axis)
        | _ -> Field.Function value

    let confined (field: Field) : Field =
        let inside (value: Point -> float) (point: Point) = confinement.Value.Continue(value, point)

        match field with
        | _ when given.Mesh.Bulges.Length = 0 || field.IsSolved -> field
        | Field.Component(vector, axis) ->
            // Where it leaves the plane, a warning looks at its z too.
            let axes = if axis = 0 && given.Mesh.Dim = 2 then [ 0; 2 ] else [ axis ]

            Field.Component(
                (fun point -> axes |> List.sumBy (fun i -> inside (fun at -> (vector at)[i]) point * Point.Axis i)),
                axis
            )
        | _ -> Field.Function(inside (Field.valueAt field))

    let lendField (useOf: FieldUse) (field: Field) : Field =
        if Loan.isLent useOf field then
            let current = ref (confined field)
            let lent = standIn current field
            fields.Add((useOf, lent, current))
            lent
        else
            field

    let lendTest (holds: Point -> bool) : Point -> bool =
        let current = ref holds
        tests.Add current
        // It is looked up at each call, since it will be replaced.
        fun point ->
            let latest = current.Value
            latest point

    member val Problem: Problem = FieldChange.apply lendField (Loan.mapTests lendTest) given

    /// Replaces the functions that are wanted by their samples on the mesh that was solved on.
    member _.Settle(work: Work, setup: Lazy<Setup>, isWanted: FieldUse -> bool) : unit =
        for useOf, lent, current in fields.FindAll(fun (useOf, _, _) -> isWanted useOf) do
            current.Value <- if useOf.IsSource then Loan.gone else Loan.sampled work setup.Value useOf lent

        fields.RemoveAll(fun (useOf, _, _) -> isWanted useOf) |> ignore

    /// Gives all functions back.
    member loan.Settle(work: Work, setup: Lazy<Setup>) : unit =
        loan.Settle(work, setup, fun _ -> true)
        tests.ForEach(fun current -> current.Value <- Loan.noTest)
