namespace Sbfem.Core.Formats

open System.Collections.Generic
open Sbfem.Core
open Sbfem.Core.Meshes

/// The loads and supports of a step, as entries of a problem.
module internal DeckConditions =
    let private atNodes (step: DeckStep) (keyword: string) : Dictionary<int * int, DeckValue> =
        Dictionary(
            dict
                [ for target, value in step.Of keyword do
                      match target with
                      | DeckTarget.Node(node, dof) -> (node, dof), value
                      | _ -> () ]
        )

    /// Loads that two keywords give for one face add up.
    let private onSides (step: DeckStep) (keywords: string list) (kind: string) : (ElementSide * DeckValue)[] list =
        [ for keyword in keywords ->
              [| for target, value in step.Of keyword do
                     match target with
                     | DeckTarget.Side(side, own) when own = kind -> side, value
                     | _ -> () |] ]

    let private ofDof (values: Dictionary<int * int, DeckValue>) (dof: int) : IDictionary<int, DeckValue> =
        dict
            [ for KeyValue((node, own), value) in values do
                  if own = dof then node, value ]

    /// The axes that *TRANSFORM gives to nodes.
    let private transforms (deck: ReadDeck) : IDictionary<int, Point[] * DeckCard> =
        dict
            [ for section in deck.Sections do
                  for card in section.Cards |> Array.filter (fun card -> card.Keyword = "TRANSFORM") do
                      let axesAt, _ = DeckMaterials.axesOf card "TYPE" section.Place

                      for node in deck.Faces.Model.Named(section.Scope, _.Nodes, card.At, card.Parameter "NSET") ->
                          node, (axesAt (deck.Faces.Point node), card) ]

    /// Turns forces and supports from the nodes' own axes into x, y and z. A support that cannot be turned must act along
    /// the normal of faces, and lets them slide.
    let private turned (deck: ReadDeck) (entries: DeckEntries) (values: NodeValues) : NodeValues * DeckEntry list =
        let faces, axesOf, d = deck.Faces, transforms deck, deck.Faces.Dimension
        let found, slanted = { Held = Dictionary(); Forces = Dictionary() }, Dictionary<int * int, DeckValue>()
        let axisOf (node: int, dof: int) = (fst axesOf[node])[(dof - 1) % 3]
        let isOwn (node: int, dof: int) = axesOf.ContainsKey node && dof >= 1 && dof <= 6

        if deck.Equations |> List.exists (_.Terms >> Array.exists (fun (node, _, _) -> axesOf.ContainsKey node)) then
            deck.Equations.Head.Card.Refuse("an equation between nodes with a *TRANSFORM is", "Write it in x, y and z.")

        for KeyValue((node, dof), value) in values.Forces do
            if isOwn (node, dof) then
                for a in [ 0..2 ] |> List.filter (fun a -> not (abs (axisOf (node, dof)).[a] < 1e-12)) do
                    DeckCouplings.add
                        found.Forces
                        (node, (dof - 1) / 3 * 3 + a + 1)
                        { value with Value = value.Value * (axisOf (node, dof)).[a] }
            else
                DeckCouplings.add found.Forces (node, dof) value

        for KeyValue((node, dof), value) in values.Held do
            let first = (dof - 1) / 3 * 3 + 1
            let all = [ for own in first .. first + (if dof > 3 then 3 else d) - 1 -> node, own ]

            if not (isOwn (node, dof)) then
                found.Held[(node, dof)] <- value
            elif List.forall values.Held.ContainsKey all then
                let vector = all |> List.sumBy (fun key -> values.Held[key].Value * axisOf key)
                all |> List.iteri (fun a key -> found.Held[key] <- { value with Value = vector[a] })
            else
                match [ 0..2 ] |> List.tryFind (fun a -> abs (axisOf (node, dof)).[a] > 1.0 - 1e-10) with
                | Some a ->
                    found.Held[(node, first + a)] <- { value with Value = value.Value * (axisOf (node, dof)).[a] }
                | None -> slanted[(node, dof)] <- value

        let sliding (dof: int) =
            let given = ofDof values.Held dof
            let isSlanted (node: int) = slanted.ContainsKey((node, dof))

            let sides =
                (faces.Cover(Seq.filter axesOf.ContainsKey given.Keys, false)).Faces
                |> Array.filter (faces.Piece >> _.Nodes >> Array.exists isSlanted)

            let nodes =
                sides |> Array.collect (faces.Piece >> _.Nodes) |> Array.filter given.ContainsKey |> Array.distinct

            let isAlongNormal (side: ElementSide) =
                let corners = (faces.Piece side).Corners
                let way = (corners |> Array.sumBy (fun node -> axisOf (node, dof))).Unit

                abs ((Contacts.normal (Array.map faces.Point corners)).Unit.Dot way) > 0.99
                && corners |> Array.forall (fun node -> given[node].Value = 0.0)

            let own = Seq.filter isSlanted given.Keys |> Array.ofSeq

            if not (Array.forall isAlongNormal sides && HashSet(nodes).IsSupersetOf own) then
                (snd axesOf[own[0]])
                    .Refuse(
                        "a support in a slanted direction, unless it is at rest and along the normal of whole faces, is",
                        "Hold all directions there."
                    )

            // Where such a face happens to be normal to an axis, its nodes need no support of their own.
            for node in
                nodes
                |> Array.filter (fun node ->
                    not ([ 1..d ] |> List.forall (fun other -> values.Held.ContainsKey((node, other))))) do
                for a in [ 0..2 ] |> List.filter (fun a -> abs (axisOf (node, dof)).[a] > 1.0 - 1e-10) do
                    found.Held.Remove((node, a + 1)) |> ignore

            entries.OnFaces(
                sides,
                given[own[0]],
                "sliding",
                fun _ blank -> { blank with Condition = BoundaryCondition.Sliding(Field.Constant 0.0) }
            )

        found, slanted.Keys |> Seq.map snd |> Seq.distinct |> Seq.map sliding |> List.ofSeq

    /// The nodal forces of some degrees of freedom, which are all that there may be.
    let private nodalLoads
        (faces: DeckFaces)
        (entries: DeckEntries)
        (dofs: int list)
        (values: NodeValues)
        : FaceLoad list * DeckEntry list =
        let forces = Dictionary(values.Forces |> Seq.filter (fun pair -> pair.Value.Value <> 0.0))

        for KeyValue((node, dof), value) in forces do
            if not (faces.IsInBody node && List.contains dof dofs) then
                value.Card.Refuse(
                    $"a load on {value.Label}, which no element or no degree of freedom of a solid takes, is",
                    "Load the elements' nodes, or a coupling's reference."
                )

        let loads, sites =
            List.unzip
                [ for c, dof in List.indexed dofs do
                      for _, own in ofDof forces dof |> Seq.groupBy _.Value.Amplitude ->
                          entries.Loads(c, Dictionary own) ]

        List.concat loads, List.concat sites

    let private inCells
        (faces: DeckFaces)
        (cells: int[])
        (source: DeckValue, key: string)
        (change: Material -> Material)
        : DeckEntry =
        let group = faces.GroupOf cells

        { Key = $"{group} {key}"
          Add = Problem.withMaterial (change { Material.on (Selection.group group) with Origin = source.Card.At.Place }) }

    /// The cells that have the same loads of a keyword, and the same `other`.
    let private cellLoads
        (step: DeckStep)
        (keyword: string)
        (other: int -> 'T)
        : (int[] * (string * float list * DeckValue)[] * 'T)[] =
        [| for target, value in step.Of keyword do
               match target with
               | DeckTarget.Cell(e, kind, way) when value.Value <> 0.0 -> e, (kind, way, value)
               | _ -> () |]
        |> Array.groupBy fst
        |> Array.groupBy (fun (e, own) ->
            other e, [ for _, (kind, way, value) in own -> kind, way, value.Value, value.Amplitude ])
        |> Array.map (fun ((key, _), own) -> Array.map fst own, Array.map snd (snd own[0]), key)

    /// Whether a step loads the body by its density.
    let hasMassLoads (step: DeckStep) : bool =
        step.Of "DLOAD"
        |> Array.exists (fun (target, _) ->
            match target with
            | DeckTarget.Cell(_, kind, _) -> kind = "GRAV" || kind = "CENTRIF"
            | _ -> false)

    let private bodyForces
        (faces: DeckFaces)
        (entries: DeckEntries)
        (isRevolved: bool)
        (densityOf: int -> float)
        (step: DeckStep)
        : DeckEntry list =
        let part (density: float) (c: int) (kind: string, way: float list, value: DeckValue) =
            match kind with
            | "GRAV" -> Field.Constant(density * value.Value * Point.Of(Array.ofList way).Unit[c])
            | "CENTRIF" ->
                let axis = Point.Of(Array.ofList way[3..]).Unit

                FieldAlgebra.affine
                    0.0
                    (density * value.Value * (Point.Axis c - axis[c] * axis))
                    (Point.Of(Array.ofList way[..2]))
            | _ ->
                Field.Constant(
                    if kind = (if isRevolved then [ "BR"; "BZ"; "" ] else [ "BX"; "BY"; "BZ" ])[c] then
                        value.Value
                    else
                        0.0
                )

        [ for cells, loads, density in cellLoads step "DLOAD" densityOf do
              let _, _, source = loads[0]
              let force (c: int) = loads |> Array.map (part density c) |> Array.reduce FieldAlgebra.sum

              let key =
                  entries.Digest
                      [ for kind, way, value in loads do
                            yield! float kind[kind.Length - 1] :: value.Value :: way ]

              if
                  faces.Dimension = 2
                  && abs (Field.valueAt (force 2) (faces.Point (faces.Whole cells[0]).Corners[0])) > 0.0
              then
                  source.Card.Refuse("a load across the plane of plane elements is", "Model the solid.")

              inCells faces cells (source, key) (fun blank ->
                  { blank with BodyForce = Some(List.init faces.Dimension force) }) ]

    /// A field over some cells from a value at each of their nodes.
    let overCells (faces: DeckFaces) (cells: int[]) (valueAt: int -> float) : Field =
        let pieces = Array.map faces.Whole cells
        let nodes = pieces |> Array.collect _.Nodes |> Array.distinct

        match Array.distinct (Array.map valueAt nodes) with
        | [| only |] -> Field.Constant only
        | _ -> NodalField.over faces pieces (fun _ -> valueAt)

    /// The temperatures at the start, and in a step.
    let temperatureFields (deck: ReadDeck) (step: DeckStep) : Lazy<Field> * Lazy<Field> =
        let start, given = lazy (DeckSteps.initial deck), lazy (ofDof (atNodes step "TEMPERATURE") 11)
        let first (node: int) = defaultArg (start.Value.TryFind node) 0.0

        lazy (overCells deck.Faces deck.Faces.Cells first),
        lazy
            (overCells deck.Faces deck.Faces.Cells (fun node ->
                if given.Value.ContainsKey node then given.Value[node].Value else first node))

    /// The strain comes from the rise above the temperature at the start.
    let private temperatures (deck: ReadDeck) (entries: DeckEntries) (step: DeckStep) : DeckEntry list =
        let faces, given, start = deck.Faces, ofDof (atNodes step "TEMPERATURE") 11, DeckSteps.initial deck

        let rise (node: int) =
            if given.ContainsKey node then given[node].Value - defaultArg (start.TryFind node) 0.0 else 0.0

        [ if given.Keys |> Seq.exists (fun node -> rise node <> 0.0) then
              let field, key =
                  overCells faces faces.Cells rise,
                  entries.Digest(given.Keys |> Seq.collect (fun node -> [ float node; rise node ]))

              inCells faces faces.Cells (Seq.head given.Values, "temperature " + key) (fun blank ->
                  { blank with Temperature = Some field }) ]

    /// Loads come first, so that supports on the same faces replace only their own components.
    let mechanical
        (deck: ReadDeck)
        (entries: DeckEntries)
        (isRevolved: bool, densityOf: int -> float)
        (step: DeckStep)
        : DeckEntry list * DeckEntry list =
        let faces, d, none = deck.Faces, deck.Faces.Dimension, Dictionary<ElementSide, DeckValue>()
        let loaded = if step.IsFrequency then { step with Values = Map.empty } else step
        let values, sliding = turned deck entries { Held = atNodes step "BOUNDARY"; Forces = atNodes loaded "CLOAD" }

        let coupled, rigid =
            List.unzip (
                DeckCouplings.ofEquations deck entries true values
                :: List.map (DeckCouplings.apply faces entries values) (DeckCouplings.read deck)
            )

        let nodal, sites = nodalLoads faces entries [ 1..d ] values
        let along (c: int) (field: Field) = List.init d (fun a -> if a = c then field else Field.Constant 0.0)

        let tractions =
            [ for c in 0 .. d - 1 do
                  for own in onSides loaded [ "DSLOAD" ] $"{c}" do
                      yield! entries.Even(own, $"{c}", along c) ]

        let pressures =
            [ for own in onSides loaded [ "DLOAD"; "DSLOAD" ] "P" do
                  yield! entries.Even(own, "pressure", along 0) ]

        [ yield! entries.Summed(List.concat coupled @ nodal @ tractions, none, fun _ -> BoundaryCondition.Traction)
          yield! entries.Summed(pressures, none, fun _ parts -> BoundaryCondition.Pressure parts.Head)
          yield! sites
          yield! bodyForces faces entries isRevolved densityOf loaded
          yield! temperatures deck entries loaded ],
        List.concat rigid @ sliding @ entries.Supports(Array.init d (fun c -> ofDof values.Held (c + 1)))

    let thermal (deck: ReadDeck) (entries: DeckEntries) (step: DeckStep) : DeckEntry list * DeckEntry list =
        let values = { Held = atNodes step "BOUNDARY"; Forces = atNodes step "CFLUX" }
        DeckCouplings.ofEquations deck entries false values |> ignore
        let nodal, sites = nodalLoads deck.Faces entries [ 11 ] values

        let fluxes =
            [ for own in onSides step [ "DFLUX"; "DSFLUX" ] "S" do
                  yield! entries.Even(own, "flux", List.singleton) ]

        let condition (film: DeckValue option) (flux: Field list) =
            match film with
            | Some own ->
                BoundaryCondition.FluxAndConvection(
                    flux.Head,
                    Field.Constant own.Second,
                    entries.Timed(own, Field.Constant own.Value)
                )
            | None -> BoundaryCondition.Flux flux.Head

        [ yield! entries.Summed(nodal @ fluxes, dict (Array.concat (onSides step [ "FILM"; "SFILM" ] "F")), condition)
          // Each step has its own, since they must come after its fluxes.
          for _, own in
              Array.concat (onSides step [ "RADIATE"; "SRADIATE" ] "R")
              |> Array.groupBy (fun (_, own) -> own.Value, own.Second, own.Amplitude) do
              let source = snd own[0]

              let radiation =
                  { Emissivity = Field.Constant source.Second
                    Ambient = entries.Timed(source, Field.Constant source.Value) }

              entries.OnFaces(
                  Array.map fst own,
                  source,
                  $"radiation in {step.Name}",
                  fun _ blank ->
                      { blank with Condition = BoundaryCondition.Flux(Field.Constant 0.0); Radiation = Some radiation }
              )
          yield! sites
          for cells, loads, () in cellLoads step "DFLUX" ignore do
              let _, _, source = loads[0]

              inCells deck.Faces cells (source, entries.Digest [ source.Value ]) (fun blank ->
                  { blank with Source = Some(entries.Timed(source, Field.Constant source.Value)) }) ],
        entries.Supports [| ofDof values.Held 11 |]
