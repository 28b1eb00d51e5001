namespace Sbfem.Core.Formats

open System.Collections.Generic
open Sbfem.Core
open Sbfem.Core.Meshes

/// Nodes of the body that follow a reference node.
[<NoEquality; NoComparison>]
type internal Coupling =
    {
        Card: DeckCard
        Reference: int
        /// The node whose displacements stand for the rotations, if those are not the reference's own 4 to 6.
        Turning: int option
        Cover: Cover
        /// The axes that are tied; None if the loads are only spread over the nodes.
        Tied: Set<int> option
        /// The axes that loads on the reference are given in.
        Axes: Point[]
    }

/// The values at the nodes in one step: for a node and a degree of freedom, its support and its force.
[<NoEquality; NoComparison>]
type internal NodeValues = { Held: Dictionary<int * int, DeckValue>; Forces: Dictionary<int * int, DeckValue> }

/// *RIGID BODY, *COUPLING and the equations that make a face move as one.
module internal DeckCouplings =
    let keywords: string list =
        [ "RIGIDBODY"; "COUPLING"; "KINEMATIC"; "DISTRIBUTING"; "KINEMATICCOUPLING"; "EQUATION" ]

    let private ofCard (deck: ReadDeck) (section: DeckSection) (card: DeckCard) (next: DeckCard option) : Coupling =
        let faces, model, all = deck.Faces, deck.Faces.Model, set [ 0 .. deck.Faces.Dimension - 1 ]
        let nodesIn (line: DeckLine) (name: string) = model.Named(section.Scope, _.Nodes, line, name)

        let nodeOf (key: string) =
            match (if card.Has key then nodesIn card.At (card.Parameter key) else [||]) with
            | [| node |] when not (faces.IsInBody node) -> node
            | _ -> card.Refuse("a reference that is not one node outside the elements is", "Give it a node of its own.")

        let axesIn (lines: DeckLine seq) (first: int) =
            let ofLine (line: DeckLine) =
                let from = line.Whole(line.Fields, first, 0L)

                if from = 0L then
                    all
                else
                    set [ int from - 1 .. int (min 6L (line.Whole(line.Fields, first + 1, from))) - 1 ]

            if Seq.isEmpty lines then all else Set.intersect all (Set.unionMany (Seq.map ofLine lines))

        let blank (cover: Cover) (tied: Set<int> option) =
            if card.Has "ORIENTATION" && tied |> Option.exists ((<>) all) then
                card.Refuse("a coupling of only some directions in local axes is", "Couple all directions.")

            { Card = card
              Reference = nodeOf "REFNODE"
              Turning = None
              Cover = cover
              Tied = tied
              Axes = Array.init 3 Point.Axis }

        match card.Keyword, next |> Option.map _.Keyword with
        | "RIGIDBODY", _ ->
            card.Allow [ "NSET"; "ELSET"; "REFNODE"; "ROTNODE"; "TIENSET"; "PINNSET" ]

            let nodes =
                [ for key in List.filter card.Has [ "NSET"; "TIENSET"; "PINNSET" ] do
                      yield! nodesIn card.At (card.Parameter key)
                  for e in
                      (if card.Has "ELSET" then
                           model.Named(section.Scope, _.Elements, card.At, card.Parameter "ELSET")
                       else
                           [||]) do
                      yield! model.Elements[e].Nodes ]

            { blank (faces.Cover(nodes, false)) (Some all) with
                Turning = if card.Has "ROTNODE" then Some(nodeOf "ROTNODE") else None }
        | "KINEMATICCOUPLING", _ ->
            card.Allow [ "REFNODE"; "ORIENTATION" ]

            if (card.Lines |> Seq.distinctBy (fun line -> axesIn [ line ] 1) |> Seq.length) > 1 then
                card.Refuse("nodes that are coupled in different directions are", "Use a card for each lot.")

            blank
                (faces.Cover(card.Lines |> Seq.collect (fun line -> nodesIn line line.Fields[0]), false))
                (Some(axesIn card.Lines 1))
        | _, Some("KINEMATIC" | "DISTRIBUTING" as kind) ->
            card.Allow [ "CONSTRAINTNAME"; "REFNODE"; "SURFACE"; "ORIENTATION" ]
            let surface = faces.Surfaces.Find(section.Scope, card.At, card.Parameter "SURFACE")
            let byNodes = faces.Cover(surface.Nodes, false)
            let cover = { byNodes with Faces = DeckTies.sidesOf faces surface }

            if kind = "KINEMATIC" then
                blank cover (Some(axesIn next.Value.Lines 0))
            elif next.Value.Choice("WEIGHTINGMETHOD", [ "UNIFORM" ]) <> "UNIFORM" then
                next.Value.Refuse("a weighting that is not uniform is", "Remove it.")
            elif card.Has "ORIENTATION" && not (DeckSteps.isAbaqus deck) then
                // CalculiX takes the loads on the reference in these axes, and Abaqus does not.
                match DeckMaterials.orientationOf deck section card with
                | axesAt, true -> { blank cover None with Axes = axesAt Point.Zero }
                | _ ->
                    card.Refuse("a distributing coupling in cylindrical axes is", "Give its loads in rectangular ones.")
            else
                blank cover None
        | _ -> card.At.Fail "*COUPLING needs *KINEMATIC or *DISTRIBUTING after it. Add one."

    let read (deck: ReadDeck) : Coupling list =
        [ for section in deck.Sections do
              for i, card in Array.indexed section.Cards do
                  if List.contains card.Keyword [ "RIGIDBODY"; "COUPLING"; "KINEMATICCOUPLING" ] then
                      ofCard deck section card (Array.tryItem (i + 1) section.Cards) ]

    let private take (values: Dictionary<int * int, DeckValue>) (key: int * int) : DeckValue option =
        let found = if values.ContainsKey key then Some values[key] else None
        values.Remove key |> ignore
        found

    let add (forces: Dictionary<int * int, DeckValue>) (key: int * int) (value: DeckValue) : unit =
        forces[key] <-
            { value with Value = value.Value + (take forces key |> Option.fold (fun _ own -> own.Value) 0.0) }

    let private rigid
        (entries: DeckEntries)
        (sides: ElementSide[])
        (source: DeckValue)
        (at: Point option)
        (face: RigidFace)
        : DeckEntry =
        let key = face.Displacement @ face.Rotation |> List.map (Option.bind Field.constant >> Option.defaultValue nan)

        entries.OnFaces(
            sides,
            source,
            $"rigid {Show.list (Seq.map string face.Loose)} {entries.Digest key}",
            fun problem blank ->
                { blank with
                    Condition = BoundaryCondition.Force(List.replicate problem.Mesh.Dim (Field.Constant 0.0))
                    At = Option.filter (fun _ -> not problem.IsAxisymmetric) at
                    Rigid = Some face }
        )

    /// The forces at some nodes that have a force and a moment, with the least sum of squares.
    let private shared
        (faces: DeckFaces)
        (card: DeckCard)
        (nodes: int[])
        (at: Point, force: Point, moment: Point)
        : Point[] =
        let middle = Polygons.mean (Array.map faces.Point nodes)

        let arms, turning =
            nodes |> Array.map (fun node -> faces.Point node - middle), moment + (at - middle).Cross force

        let size = (arms |> Array.sumBy (fun arm -> arm.Length ** 2.0)) + 1e-300

        let spin =
            (Jacobian.Of(fun way -> 1e-9 * way + (arms |> Array.sumBy (fun arm -> arm.Cross(way.Cross arm))) / size))
                .Solve
                turning
            / size

        if
            not (
                ((arms |> Array.sumBy (fun arm -> arm.Cross(spin.Cross arm))) - turning).Length
                <= 1e-4 * (turning.Length + sqrt size * force.Length)
            )
        then
            card.Refuse("a moment on nodes that lie in a line is", "Couple a face.")

        arms |> Array.map (fun arm -> force / float nodes.Length + spin.Cross arm)

    /// Takes the values of a coupling's reference out of `values`. Single nodes have no stiffness against the body once
    /// its cells are refined, so they only share the load.
    let apply
        (faces: DeckFaces)
        (entries: DeckEntries)
        (values: NodeValues)
        (own: Coupling)
        : FaceLoad list * DeckEntry list =
        let keys =
            [ for dof in 1..6 ->
                  match own.Turning with
                  | Some node when dof > 3 -> node, dof - 3
                  | _ -> own.Reference, dof ]

        let forces, held = List.map (take values.Forces) keys, List.map (take values.Held) keys

        let vector (first: int) =
            List.sum
                [ for a in 0..2 do
                      for value in Option.toList forces[first + a] -> value.Value * own.Axes[a] ]

        let at, d, isHeld = faces.Point own.Reference, faces.Dimension, List.exists Option.isSome held

        let source =
            { Value = 0.0; Second = 0.0; Amplitude = []; Label = own.Card.Parameter "REFNODE"; Card = own.Card }

        let parts (some: DeckValue option list) =
            some |> List.map (Option.map (fun value -> Field.Constant value.Value))

        let isLoose = own.Cover.Lines.Length + own.Cover.Points.Length > 0
        let loaded = List.tryPick id forces

        let nodes =
            Array.concat
                [ own.Cover.Points
                  own.Cover.Lines |> Array.collect _.Nodes
                  own.Cover.Faces |> Array.collect (faces.Piece >> _.Nodes) ]
            |> Array.distinct

        let loads =
            [ for value in Option.toList loaded -> entries.Resultant(own.Cover.Faces, value, at, vector 0, vector 3) ]

        match own.Tied with
        | None when isHeld ->
            own.Card.Refuse(
                "a support on the reference of a distributing coupling is",
                "Make the coupling kinematic, or hold the face."
            )
        | Some tied when [ 0 .. d - 1 ] |> List.exists (fun a -> not (tied.Contains a) && (vector 0)[a] <> 0.0) ->
            own.Card.Refuse("a force in a direction that is not coupled is", "Couple that direction.")
        | _ when nodes.Length = 0 -> own.Card.At.Fail "It couples no node of the elements. Mend its set."
        | _ when isLoose && (isHeld || own.Cover.Faces.Length > 0) ->
            own.Card.Refuse("a coupling that holds single nodes, or joins them to faces, is", "Couple whole faces.")
        | _ when isLoose ->
            let note =
                Code.DoubtfulFile.Warn
                    "its nodes cover no face, and single nodes cannot hold a solid. They share its load, and move freely."

            faces.Model.Note("loose", own.Card.At, note)

            for value in Option.toList loaded do
                for node, force in Array.zip nodes (shared faces own.Card nodes (at, vector 0, vector 3)) do
                    for a in [ 0 .. d - 1 ] |> List.filter (fun a -> abs force[a] > 1e-7 * force.Length) do
                        add values.Forces (node, a + 1) { value with Value = force[a] }

            [], []
        | None -> loads, []
        | Some tied ->
            let face =
                { Displacement = parts held[.. d - 1]
                  Rotation = parts held[(if d = 2 then 5 else 3) ..]
                  Mass = 0.0
                  Loose = set [ 0 .. d - 1 ] - tied }

            loads, [ rigid entries own.Cover.Faces source (Some at) face ]

    /// Equations that make one degree of freedom equal at many nodes. If one of those is held, all are. Otherwise the
    /// face that they cover moves as one in that direction, and takes all their forces.
    let ofEquations
        (deck: ReadDeck)
        (entries: DeckEntries)
        (isElastic: bool)
        (values: NodeValues)
        : FaceLoad list * DeckEntry list =
        let faces, d = deck.Faces, deck.Faces.Dimension

        let pairs =
            [ for own in deck.Equations do
                  match own.Terms with
                  | terms when terms |> Array.forall (fun (_, dof, _) -> (dof = 11) = isElastic) -> ()
                  | [| (a, dof, p); (b, other, q) |] when
                      dof = other && abs (p + q) <= 1e-9 * abs p && (dof <= d || dof = 11)
                      ->
                      dof, (a, b, own.Card)
                  | _ ->
                      own.Card.Refuse(
                          "an equation that neither joins two meshes nor makes a face move as one is",
                          "Use *TIE, *COUPLING or *BOUNDARY."
                      ) ]

        let ofClass (dof: int) (nodes: int list) (card: DeckCard) =
            let cover, keys = faces.Cover(nodes, false), [ for node in nodes -> node, dof ]
            let source = { Value = 0.0; Second = 0.0; Amplitude = []; Label = $"{dof}"; Card = card }

            match
                keys
                |> List.filter values.Held.ContainsKey
                |> List.map (fun key -> values.Held[key])
                |> List.distinctBy _.Value
            with
            | [ held ] ->
                keys |> List.iter (fun key -> values.Held[key] <- held)
                keys |> List.filter (fst >> faces.IsInBody >> not) |> List.iter (take values.Forces >> ignore)
                [], []
            | [] when cover.Faces.Length > 0 && cover.Lines.Length + cover.Points.Length = 0 && isElastic ->
                let forces, others = List.choose (take values.Forces) keys, set [ 0 .. d - 1 ] - set [ dof - 1 ]
                let still (axis: int) = if axis = dof - 1 then None else Some(Field.Constant 0.0)

                let at =
                    Polygons.mean (cover.Faces |> Array.collect (faces.Piece >> _.Corners) |> Array.map faces.Point)

                [ for value in List.truncate 1 forces ->
                      entries.Resultant(
                          cover.Faces,
                          value,
                          at,
                          (forces |> List.sumBy _.Value) * Point.Axis(dof - 1),
                          Point.Zero
                      ) ],
                [ rigid
                      entries
                      cover.Faces
                      source
                      None
                      { RigidFace.Free with
                          Rotation = List.map still [ (if d = 2 then 2 else 0) .. 2 ]
                          Loose = others } ]
            | _ ->
                card.Refuse(
                    "an equation between single nodes, between temperatures or between different supports is",
                    "Couple whole faces, or prescribe the values."
                )

        let loads, rigids =
            List.unzip
                [ for dof, own in List.groupBy fst pairs do
                      let sets = UnionFind faces.Model.Draft.PointCount
                      own |> List.iter (fun (_, (a, b, _)) -> sets.Union(a, b))

                      for _, linked in own |> List.map snd |> List.groupBy (fun (a, _, _) -> sets.Find a) do
                          let _, _, card = linked.Head
                          ofClass dof (linked |> List.collect (fun (a, b, _) -> [ a; b ]) |> List.distinct) card ]

        List.concat loads, List.concat rigids
