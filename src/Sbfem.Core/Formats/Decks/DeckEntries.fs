namespace Sbfem.Core.Formats

open System.Collections.Generic
open Sbfem.Core
open Sbfem.Core.Meshes
open Sbfem.Core.Model

/// An entry of a problem that waits for its mesh. Entries with equal keys are the same.
[<NoEquality; NoComparison>]
type internal DeckEntry = { Key: string; Add: Problem -> Problem }

/// A load on some faces, with a field for each component, which is known once there is a mesh.
[<NoEquality; NoComparison>]
type internal FaceLoad = { Sides: ElementSide[]; Key: string; Source: DeckValue; Parts: Problem -> Field list }

/// Turns values at a deck's nodes into conditions on the faces, edges and points that those nodes cover. Such conditions
/// stay what they are when the cells are refined.
[<Sealed>]
type internal DeckEntries(faces: DeckFaces, components: int, breadth: Point -> float) =
    let d = faces.Dimension
    let zero = Field.Constant 0.0

    let digest (values: float seq) : string =
        string (values |> Seq.fold (fun key value -> Hash.mix (key + System.BitConverter.DoubleToInt64Bits value)) 1L)

    let nameOf (source: DeckValue) : string = $"{source.Card.Keyword} {source.Label}"

    let areaOf (problem: Problem) (group: string) : float =
        defaultArg problem.Thickness 1.0
        * Array.sumBy (Revolution.surface problem problem.Mesh) (Groups.facets problem.Mesh group)

    let timed (source: DeckValue) (shape: Field) : Field =
        if source.Amplitude.IsEmpty then shape else Outcome.get (TimeField.table source.Amplitude shape)

    let onFaces
        (sides: ElementSide[])
        (source: DeckValue, key: string)
        (make: Problem -> Boundary -> Boundary)
        : DeckEntry =
        let group = faces.GroupOf sides

        let blank =
            { Boundary.On(Selection.group group, BoundaryCondition.Floating) with
                Name = nameOf source
                Origin = source.Card.At.Place }

        { Key = $"{group} {key}"; Add = fun problem -> Problem.addBoundary (make problem blank) problem }

    /// Of nodes that lie on each other across a crack, a site must say which is meant.
    let atSites
        (lines: DeckPiece[], points: int[])
        (source: DeckValue, key: string)
        (action: float -> PointAction)
        : DeckEntry =
        let nodes = Array.append (lines |> Array.collect _.Corners) points
        let name = $"deck site {digest (Seq.map float nodes)}"

        let add (problem: Problem) =
            let mesh, naming = problem.Mesh, problem.Mesh.Naming
            let countAt (node: int) = (Sites.verticesAt mesh (faces.Point node) |> Array.distinctBy fst).Length

            let plain, special =
                points |> Array.partition (fun node -> countAt node = 1 || (countAt node = 0 && (action 1.0).IsLoad))

            if lines |> Array.exists (_.Corners >> Array.forall (fun node -> countAt node > 1)) then
                source.Card.Refuse("a load or a support along an edge on which two parts touch is", "Give it on faces.")

            // A support in the middle of an edge gets a vertex there.
            let siteOf (node: int) =
                let at, centre =
                    faces.Point node,
                    Polygons.mean (Array.map faces.Point (faces.Whole(Seq.head (faces.CellsAt node))).Corners)

                let equations =
                    [ for a in 0 .. d - 1 -> System.FormattableString.Invariant $"""{"xyz"[a]} == {at[a]:R}""" ]

                if countAt node > 1 then
                    Site.OnFace(at, centre - at)
                else
                    Site.Where(Outcome.get (Condition.parse (String.concat " and " equations)))

            let entry (site: Site) (share: float) : PointCondition =
                { Name = nameOf source
                  Origin = source.Card.At.Place
                  Site = site
                  Action = action share
                  Case = "" }

            let isKnown = List.contains name (List.map fst naming.EdgeGroups @ List.map fst naming.PointGroups)

            let grouped =
                if isKnown then
                    naming
                elif lines.Length > 0 then
                    { naming with
                        EdgeGroups =
                            (name, [| for own in lines -> faces.Point own.Corners[0], faces.Point own.Corners[1] |])
                            :: naming.EdgeGroups }
                else
                    { naming with PointGroups = (name, Array.map faces.Point plain) :: naming.PointGroups }

            { problem with
                Mesh = { mesh with Naming = grouped }
                Points =
                    [ yield! problem.Points
                      if lines.Length + plain.Length > 0 then
                          entry
                              (Site.OnGroups [ name ])
                              (if lines.Length > 0 then 1.0 else float plain.Length / float points.Length)
                      for node in special do
                          entry (siteOf node) (1.0 / float points.Length) ] }

        { Key = $"{name} {key}"; Add = add }

    /// Pieces by their one value, and together all those on which it varies, each lot with its field and a key.
    let byValue
        (pieceOf: 'T -> DeckPiece)
        (values: IDictionary<int, DeckValue>)
        (items: 'T[])
        : ('T[] * (DeckValue * string * Field))[] =
        let given (item: 'T) =
            (pieceOf item).Nodes |> Array.filter values.ContainsKey |> Array.map (fun node -> values[node])

        let levelOf (item: 'T) = given item |> Array.map _.Value |> Array.distinct |> Array.tryExactlyOne

        [| for (level, _), own in items |> Array.groupBy (fun item -> levelOf item, (given item).[0].Amplitude) do
               let source, pieces = (given own[0]).[0], Array.map pieceOf own

               let valueIn (i: int) (node: int) =
                   match
                       pieces[i].Edges
                       |> Array.tryFind (fun (_, _, middle) -> middle = node && not (values.ContainsKey node))
                   with
                   | Some(a, b, _) -> 0.5 * (values[pieces[i].Corners[a]].Value + values[pieces[i].Corners[b]].Value)
                   | None -> values[node].Value

               let field =
                   level
                   |> Option.fold
                       (fun _ -> Field.Constant)
                       (if level.IsSome then zero else NodalField.over faces pieces valueIn)

               own, (source, digest (own |> Seq.collect given |> Seq.map _.Value |> Seq.distinct), timed source field) |]

    /// Joins the components that act on the same things.
    let joined
        (all: ('T[] * int * (DeckValue * string * Field))[])
        : ('T[] * (DeckValue * string) * Field option list)[] =
        [| for items, own in all |> Array.groupBy (fun (items, _, _) -> items) do
               let _, _, (source, _, _) = own[0]

               items,
               (source, String.concat " " [ for _, c, (_, key, _) in own -> $"{c}={key}" ]),
               List.init components (fun c ->
                   own |> Array.tryPick (fun (_, axis, (_, _, field)) -> if axis = c then Some field else None)) |]

    member _.Timed(source: DeckValue, shape: Field) : Field = timed source shape
    member _.Digest(values: float seq) : string = digest values

    member _.OnFaces
        (sides: ElementSide[], source: DeckValue, key: string, make: Problem -> Boundary -> Boundary)
        : DeckEntry =
        onFaces sides (source, key) make

    /// For the prescribed values of each component.
    member _.Supports(values: IDictionary<int, DeckValue>[]) : DeckEntry list =
        let covers = values |> Array.map (fun own -> faces.Cover(own.Keys, false))

        let lots (pieceOf: 'T -> DeckPiece) (pick: Cover -> 'T[]) =
            joined
                [| for c, cover in Array.indexed covers do
                       for items, given in byValue pieceOf values[c] (pick cover) -> items, c, given |]

        let single = covers |> Array.map (_.Points >> HashSet)

        let heldAt (node: int) =
            List.init components (fun c -> if single[c].Contains node then Some values[c].[node] else None)

        [ for sides, source, parts in lots faces.Piece _.Faces do
              let condition =
                  if components = 1 then
                      BoundaryCondition.Value parts.Head.Value
                  else
                      BoundaryCondition.Displacement parts

              onFaces sides source (fun _ blank -> { blank with Condition = condition })
          for lines, source, parts in lots id _.Lines do
              atSites (lines, [||]) source (fun _ -> PointAction.Support parts)
          for _, points in
              covers
              |> Array.collect _.Points
              |> Array.distinct
              |> Array.groupBy (fun node ->
                  [ for own in heldAt node -> own |> Option.map (fun value -> value.Value, value.Amplitude) ]) do
              let given = heldAt points[0]
              let parts = given |> List.map (Option.map (fun own -> timed own (Field.Constant own.Value)))

              atSites
                  ([||], points)
                  (List.pick id given,
                   digest [ for own in given -> own |> Option.fold (fun _ value -> value.Value) nan ])
                  (fun _ -> PointAction.Support parts) ]

    /// The linear traction on some faces that has a force at a point, and a moment.
    member _.Resultant(sides: ElementSide[], source: DeckValue, at: Point, force: Point, moment: Point) : FaceLoad =
        let group, constants =
            faces.GroupOf sides, fun (values: float[]) -> [ for value in values -> Field.Constant value ]

        let parts (problem: Problem) =
            let facets = Groups.facets problem.Mesh group

            if problem.IsAxisymmetric || components = 1 then
                constants ((force / areaOf problem group).ToArray components)
            else
                let turning = if d = 2 then [| moment.Z |] else moment.ToArray 3

                [ for own in Spreading.linear problem facets (constants (force.ToArray d), constants turning, Some at) ->
                      own.Head ]

        { Sides = sides
          Key = digest (Seq.collect (fun (own: Point) -> own.ToArray 3) [ at; force; moment ])
          Source = source
          Parts = parts >> List.map (timed source) }

    /// Nodal forces of one component. Equal ones on a patch of faces stand for the linear traction with their force and
    /// moment, and others for the traction that gives them. Along edges they stand for an even load, if they nearly are one.
    member entries.Loads(c: int, values: IDictionary<int, DeckValue>) : FaceLoad list * DeckEntry list =
        let cover, used = faces.Cover(values.Keys, true), HashSet<int>()
        let vector (part: Field) = List.init components (fun a -> if a = c then part else zero)

        let forceAt (node: int) =
            if values.ContainsKey node && not (used.Contains node) then values[node].Value else 0.0

        let loadedIn (pieces: DeckPiece[]) =
            pieces |> Array.collect _.Nodes |> Array.distinct |> Array.filter (fun node -> forceAt node <> 0.0)

        let momentOf (about: Point) (nodes: int[]) =
            nodes |> Array.sumBy (fun node -> (faces.Point node - about).Cross(forceAt node * Point.Axis c))

        let total (source: DeckValue) (sum: float) (share: float) =
            PointAction.Load(vector (timed source (Field.Constant(share * sum))))

        let onPatch (sides: ElementSide[]) =
            let pieces = Array.map faces.Piece sides
            let nodes = loadedIn pieces
            let source, found = values[nodes[0]], NodalField.densities faces pieces breadth forceAt
            let isEven = Seq.max found.Values - Seq.min found.Values <= 2e-3 * abs (Seq.average found.Values)
            let at, sum = faces.Point nodes[0], Array.sumBy forceAt nodes

            let load =
                if isEven || nodes |> Array.forall (fun node -> forceAt node = source.Value) then
                    entries.Resultant(sides, source, at, sum * Point.Axis c, momentOf at nodes)
                else
                    let field, group = NodalField.over faces pieces (fun _ node -> found[node]), faces.GroupOf sides

                    // The mesh may have got curves that the deck lacks.
                    let shrink (problem: Problem) =
                        Field.Constant(NodalField.area faces breadth pieces / areaOf problem group)

                    { Sides = sides
                      Key = $"{c} {digest found.Values}"
                      Source = source
                      Parts = fun problem -> vector (timed source (FieldAlgebra.times (shrink problem) field)) }

            used.UnionWith nodes
            load

        let onChain (lines: DeckPiece[]) =
            let nodes, found = loadedIn lines, NodalField.densities faces lines (fun _ -> 1.0) forceAt

            let lengths =
                lines |> Array.map (fun own -> (faces.Point own.Corners[1] - faces.Point own.Corners[0]).Length)

            let middle =
                Array.sum (
                    Array.map2
                        (fun (own: DeckPiece) length -> length * Polygons.mean (Array.map faces.Point own.Corners))
                        lines
                        lengths
                )
                / Array.sum lengths

            let source, sum = values[nodes[0]], Array.sumBy forceAt nodes
            let isEven = Seq.max found.Values - Seq.min found.Values <= 2e-3 * abs (Seq.average found.Values)

            [ if
                  (isEven || nodes |> Array.forall (fun node -> forceAt node = source.Value))
                  && (momentOf middle nodes).Length <= 1e-4 * abs sum * Array.sum lengths
              then
                  used.UnionWith nodes
                  atSites (lines, [||]) (source, $"{c} {digest [ sum ]}") (total source sum) ]

        let patches = [ for sides in faces.Patches cover.Faces -> onPatch sides ]
        let chains = faces.Chains cover.Lines |> Seq.collect onChain |> List.ofSeq

        patches,
        chains
        @ [ for (value, _), nodes in
                values.Keys
                |> Seq.except used
                |> Array.ofSeq
                |> Array.groupBy (fun node -> values[node].Value, values[node].Amplitude) ->
                atSites
                    ([||], nodes)
                    (values[nodes[0]], $"{c} {digest [ value ]}")
                    (total values[nodes[0]] (value * float nodes.Length)) ]

    /// Loads of one value on each face. Very many values become one field.
    member _.Even(given: (ElementSide * DeckValue)[], key: string, parts: Field -> Field list) : FaceLoad list =
        match
            given
            |> Array.filter (fun (_, own) -> own.Value <> 0.0)
            |> Array.groupBy (fun (_, own) -> own.Value, own.Amplitude)
        with
        | lots when lots.Length > 24 && lots |> Array.forall (fst >> snd >> List.isEmpty) ->
            let field =
                NodalField.over faces (given |> Array.map (fst >> faces.Piece)) (fun i _ -> (snd given[i]).Value)

            [ { Sides = Array.map fst given
                Key = $"{key} {digest (given |> Seq.map (snd >> _.Value))}"
                Source = snd given[0]
                Parts = fun _ -> parts field } ]
        | lots ->
            [ for (value, _), own in lots ->
                  { Sides = Array.map fst own
                    Key = $"{key} {digest [ value ]}"
                    Source = snd own[0]
                    Parts = fun _ -> parts (timed (snd own[0]) (Field.Constant value)) } ]

    /// One entry for each lot of faces that have the same loads and the same `other`. Loads of one kind would replace each other.
    member _.Summed
        (
            loads: FaceLoad list,
            others: IDictionary<ElementSide, DeckValue>,
            make: DeckValue option -> Field list -> BoundaryCondition
        ) : DeckEntry list =
        let all, onSide = Array.ofList loads, Dictionary<ElementSide, int list>()
        others.Keys |> Seq.iter (fun side -> onSide[side] <- [])

        for i, load in Array.indexed all do
            for side in load.Sides do
                onSide[side] <- i :: onSide.GetValueOrDefault(side, [])

        let otherOn (side: ElementSide) = if others.ContainsKey side then Some others[side] else None

        let keyOf (side: ElementSide) =
            onSide[side], otherOn side |> Option.map (fun own -> own.Value, own.Second, own.Amplitude)

        [ for (own, otherKey), sides in Array.groupBy keyOf (Array.ofSeq onSide.Keys) do
              let source = otherOn sides[0] |> Option.defaultWith (fun () -> all[own.Head].Source)

              let key =
                  String.concat
                      " "
                      [ yield! own |> List.map (fun i -> all[i].Key)
                        for value, second, _ in Option.toList otherKey -> digest [ value; second ] ]

              onFaces sides (source, key) (fun problem blank ->
                  let sum =
                      own
                      |> List.fold
                          (fun sum i -> List.map2 FieldAlgebra.sum (all[i].Parts problem) sum)
                          (List.replicate components zero)

                  { blank with Condition = make (otherOn sides[0]) sum }) ]
