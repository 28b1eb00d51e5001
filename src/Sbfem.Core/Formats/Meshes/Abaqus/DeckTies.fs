namespace Sbfem.Core.Formats

open System.Collections.Generic
open Sbfem.Core
open Sbfem.Core.Meshes

/// One equation of *EQUATION: nodes, each with a degree of freedom and a coefficient.
[<NoEquality; NoComparison>]
type internal DeckEquation = { Card: DeckCard; Terms: (int * int * float)[] }

/// Joins the parts that *TIE bonds, and the nodes that *EQUATION makes follow their neighbours.
module internal DeckTies =
    /// For a deck that is read only as a mesh, a link that cannot be made is a warning, which keeps it from being solved.
    let private attempt (isStrict: bool) (card: DeckCard) (link: unit -> 'T) : Result<'T, Diagnostic> =
        match Outcome.attempt link with
        | Error error when not isStrict ->
            Error(
                Code.BodyIncomplete.At($"In the mesh file, {card.At.Place}").Warn
                    $"{card.Written} is not applied. {error.Diagnostic.Text}"
            )
        | outcome -> Ok(Outcome.get outcome)

    let private orNoted (draft: Draft) (found: Result<'T list, Diagnostic>) : 'T list =
        found
        |> Result.defaultWith (fun note ->
            draft.Note note
            [])

    /// A first term on a set stands for an equation for each of its nodes. Other sets then go along with it.
    let private equationsOf (model: DeckModel) (scope: Scope) (card: DeckCard) : DeckEquation list =
        let rec read (fields: (DeckLine * string) list) (found: DeckEquation list) =
            match fields with
            | [] -> List.rev found
            | (line, count) :: rest ->
                let n = int (System.Math.Clamp(line.Whole count, 0L, 100_000L))

                if n < 1 || (List.truncate (3 * n) rest).Length < 3 * n then
                    line.Fail "The equation does not have as many terms as it says. Mend it."

                let terms =
                    [| for term in List.chunkBySize 3 (List.take (3 * n) rest) ->
                           let at, name = term[0]
                           model.Named(scope, _.Nodes, at, name), int (at.Whole(snd term[1])), at.Real(snd term[2]) |]

                let first, _, _ = terms[0]

                if
                    terms
                    |> Array.exists (fun (nodes, _, _) ->
                        nodes.Length = 0 || (nodes.Length <> 1 && nodes.Length <> first.Length))
                then
                    line.Fail
                        "Each term needs one node that is defined, or as many as the first term has. Mend the equation."

                let own =
                    [ for i in 0 .. first.Length - 1 ->
                          { Card = card
                            Terms =
                              terms |> Array.map (fun (nodes, dof, part) -> nodes[min i (nodes.Length - 1)], dof, part) } ]

                read (List.skip (3 * n) rest) (List.rev own @ found)

        read
            [ for line in card.Lines do
                  for field in line.Fields do
                      if field <> "" then line, field ]
            []

    /// Those that say no more than that the body is whole: in every direction, a node follows others about it as any linear
    /// function would. And the rest.
    let equations
        (faces: DeckFaces)
        (isStrict: bool)
        (sections: DeckSection list)
        : DeckEquation list * DeckEquation list =
        let all =
            [ for section in sections do
                  for card in section.Cards |> Array.filter (fun card -> card.Keyword = "EQUATION") do
                      yield!
                          orNoted
                              faces.Model.Draft
                              (attempt isStrict card (fun () -> equationsOf faces.Model section.Scope card)) ]

        let isInterpolation (own: DeckEquation) =
            let first, dof, size = own.Terms[0]

            let arms =
                own.Terms |> Array.map (fun (node, _, part) -> part / size * (faces.Point node - faces.Point first))

            let reach =
                faces.CellsAt(let last, _, _ = Array.last own.Terms in last)
                |> Seq.truncate 1
                |> Seq.sumBy (fun e -> Box.Around(Array.map faces.Point faces.Model.Elements[e].Nodes).Diameter)

            own.Terms |> Array.forall (fun (_, other, _) -> other = dof)
            && abs (own.Terms |> Array.sumBy (fun (_, _, part) -> part / size)) < 1e-4
            && (Array.sum arms).Length <= 1e-3 * reach

        let nodesOf (own: DeckEquation) = own.Terms |> Array.map (fun (node, _, _) -> node) |> Array.sort

        let whole =
            all
            |> List.filter isInterpolation
            |> List.groupBy nodesOf
            |> List.filter (fun (_, own) ->
                let dofs = set [ for one in own -> let _, dof, _ = one.Terms[0] in dof ]
                dofs.IsSupersetOf(set [ 1 .. faces.Dimension ]) || dofs = set [ 11 ])
            |> List.collect snd

        let isWhole = HashSet(whole, HashIdentity.Reference)
        whole, List.filter (isWhole.Contains >> not) all

    /// Whether a card bonds two surfaces, and does not repeat them about an axis.
    let isBond (card: DeckCard) : bool =
        card.Keyword = "TIE"
        && not ([ "CYCLICSYMMETRY"; "MULTISTAGE"; "FLUIDPERIODIC"; "FLUIDCYCLIC"; "TIEDNSET" ] |> List.exists card.Has)

    let sidesOf (faces: DeckFaces) (surface: DeckSurface) : ElementSide[] =
        Array.append
            (surface.Sides |> Array.filter (fun side -> side.Face >= 0))
            (faces.Cover(surface.Nodes, false)).Faces

    /// Refuses a tie whose two surfaces still face each other across a gap.
    let private requireJoined (card: DeckCard) (first: string, second: string) (mesh: Mesh) : unit =
        let own, others = Groups.facets mesh first, Groups.facets mesh second |> Array.filter mesh.IsBoundary

        let tree, stated =
            BoxTree(others |> Array.map (mesh.Facet >> Facet.box)), card.At.Real(card.Parameter "POSITIONTOLERANCE")

        let isApart (f: int) =
            let middle, near = mesh.OutwardFacet(f, mesh.CellAt f).Middle, ResizeArray<int>()
            let reach = max stated (0.1 * mesh.Facet(f).Width)
            tree.Near(middle.At, reach, near.Add)

            near.Exists(fun i ->
                let other = mesh.OutwardFacet(others[i], mesh.CellAt others[i])
                let at = Mortar.placeIn other middle.At
                let there = other.Frame(at.X, at.Y)

                others[i] <> f
                && Facet.overshoot other.Corners at < 1e-6
                && (there.At - middle.At).Length < reach
                && there.Normal.Unit.Dot middle.Normal.Unit < -0.7)

        match own |> Array.filter mesh.IsBoundary |> Array.tryFind isApart with
        | Some f ->
            card.Refuse(
                $"near {mesh.Facet(f).Middle.At.Show mesh.Dim} its surfaces have a gap, or are curved and meshed differently, which is",
                "Let them lie on each other, and mesh curved ones alike."
            )
        | None when Array.forall mesh.IsBoundary own ->
            card.Refuse("its surfaces touch nowhere, which is", "Let them lie on each other.")
        | None -> ()

    /// Has the draft join what is tied, and gives the groups of the tied faces.
    let apply
        (faces: DeckFaces)
        (isStrict: bool)
        (sections: DeckSection list)
        (joining: DeckEquation list)
        : string list =
        let draft = faces.Model.Draft

        let bond (scope: Scope) (card: DeckCard) (line: DeckLine) =
            if line.Fields.Length < 2 then line.Fail "A tie needs two surfaces. Name both."

            let own, other =
                sidesOf faces (faces.Surfaces.Find(scope, line, line.Fields[0])),
                sidesOf faces (faces.Surfaces.Find(scope, line, line.Fields[1]))

            if own.Length = 0 || other.Length = 0 then
                card.Refuse("a surface whose nodes cover no face is", "Give surfaces of element faces.")

            draft.Tied.UnionWith(Array.append own other |> Seq.collect (faces.Piece >> _.Corners))
            let groups, before = (faces.GroupOf own, faces.GroupOf other), draft.Finish

            let checking (mesh: Mesh) =
                match attempt isStrict card (fun () -> requireJoined card groups mesh) with
                | Ok() -> mesh
                | Error note -> { mesh with Notes = mesh.Notes @ [ note ] }

            draft.Finish <- before >> checking
            fst groups

        let following = [ for own in joining -> let node, _, _ = own.Terms[0] in node ]
        draft.Tied.UnionWith(joining |> Seq.collect _.Terms |> Seq.map (fun (node, _, _) -> node))

        [ for section in sections do
              for card in Array.filter isBond section.Cards do
                  yield!
                      orNoted
                          draft
                          (attempt isStrict card (fun () -> [ for line in card.Lines -> bond section.Scope card line ]))

          match (if joining.IsEmpty then [||] else faces.Touching following |> Array.filter faces.Surfaces.IsFree) with
          | [||] -> ()
          | sides -> faces.GroupOf sides ]
