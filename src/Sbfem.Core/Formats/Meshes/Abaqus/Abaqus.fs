namespace Sbfem.Core.Formats

open System
open System.Collections.Generic
open Sbfem.Core
open Sbfem.Core.Meshes

/// A deck whose mesh has been read into a draft.
[<NoEquality; NoComparison>]
type internal ReadDeck =
    {
        Faces: DeckFaces
        Cards: DeckCard[]
        /// The instances, and then the assembly.
        Sections: DeckSection list
        /// The groups of the faces that are tied.
        Tied: string list
        /// The equations that only join the body, and the others.
        Joining: DeckEquation list
        Equations: DeckEquation list
    }

/// Input decks of Abaqus and CalculiX.
module internal Abaqus =
    /// The instances, and then the assembly. With no instances, each part stands where it was drawn.
    let private sections (model: DeckModel) (cards: DeckCard[]) : DeckSection list =
        let parts = Dictionary<string, ResizeArray<DeckCard>>(StringComparer.OrdinalIgnoreCase)
        let placed, outside = ResizeArray<DeckCard * ResizeArray<DeckCard>>(), ResizeArray<DeckCard>()
        let mutable current = outside

        for card in cards do
            match card.Keyword with
            | "PART" ->
                current <- ResizeArray()

                if card.Parameter "NAME" = "" || not (parts.TryAdd(card.Parameter "NAME", current)) then
                    card.At.Fail "Each part needs a NAME of its own. Mend this line."
            | "INSTANCE" ->
                current <- ResizeArray()
                placed.Add((card, current))
            | "ENDPART"
            | "ENDINSTANCE" -> current <- outside
            | _ -> current.Add card

        if not (obj.ReferenceEquals(current, outside)) then
            (Array.last cards).At.Fail
                "The file ends inside a part or an instance; it is truncated. Save or copy it again."

        [ for card, own in placed do
              let name, part = card.Parameter "NAME", card.Parameter "PART"

              if not (parts.ContainsKey part) then
                  Code.UndefinedReference.At(card.At.Place).Fail
                      $"There is no part {Show.quoted part} in this deck. Check its name, or include its file."

              if name = "" || not (model.Instances.TryAdd(name, Scope(name, part))) then
                  card.At.Fail "Each instance needs a NAME of its own. Mend this line."

              { Scope = model.Instances[name]
                Cards = Array.append (parts[part].ToArray()) (own.ToArray())
                Place = Frames.motion card 1 }
          for KeyValue(name, own) in (if placed.Count = 0 then parts else Dictionary()) do
              model.Instances[name] <- Scope(name, name)
              { Scope = model.Instances[name]; Cards = own.ToArray(); Place = id }
          { Scope = model.Assembly; Cards = outside.ToArray(); Place = id } ]

    let private readSet (model: DeckModel) (scope: Scope) (card: DeckCard) : unit =
        let among (owner: Scope) = if card.Keyword = "NSET" then owner.Nodes else owner.Elements
        let name = card.Parameter card.Keyword
        if name = "" then card.At.Fail $"*{card.Keyword} has no name. Add {card.Keyword}= and a name."

        let members =
            if card.Keyword = "NSET" && card.Has "ELSET" then
                let prefix = if card.Has "INSTANCE" then card.Parameter "INSTANCE" + "." else ""

                model.Named(scope, _.Elements, card.At, prefix + card.Parameter "ELSET")
                |> Array.collect (fun element -> model.Elements[element].Nodes)
            else
                model.Listed(scope, among, card)

        (among scope).AddTo(name, members)
        if card.Has "UNSORTED" then (among scope).Set(name).IsSorted <- false

    /// Elements may come before their nodes, and sets before their members. But a keyword that generates more needs
    /// the sets as they stand at its line.
    let private readMesh (model: DeckModel) (userTypes: Dictionary<string, DeckCard>) (section: DeckSection) : unit =
        let inOrder (read: DeckCard -> unit) (set: string) (generators: string list) =
            let isSet (card: DeckCard) = card.Keyword = set && not (set = "NSET" && card.Has "ELSET")
            let last = section.Cards |> Array.tryFindIndexBack (fun card -> List.contains card.Keyword generators)

            for i, card in Array.indexed section.Cards do
                if isSet card && i < defaultArg last 0 then readSet model section.Scope card else read card

        let nodes = DeckNodes(model, section.Scope)
        inOrder nodes.Read "NSET" [ "NFILL"; "NCOPY" ]
        nodes.Finish section.Place
        inOrder (DeckElements(model, section.Scope, userTypes).Read) "ELSET" [ "ELCOPY" ]

        for keyword in [ "ELSET"; "NSET" ] do
            for card in section.Cards do
                if card.Keyword = keyword then readSet model section.Scope card

    /// Warns of every keyword that may change the body and is not applied.
    let private noteKeywords (model: DeckModel) (isApplied: DeckCard -> bool) (cards: DeckCard[]) : unit =
        let unknown = ResizeArray<DeckCard>()
        let mutable inStep = false

        for card in cards do
            let keyword = card.Keyword
            inStep <- keyword = "STEP" || inStep && keyword <> "ENDSTEP"

            if isApplied card then
                ()
            elif Keywords.joins keyword then
                model.Note(
                    keyword,
                    card.At,
                    Code.BodyIncomplete.Warn
                        $"{card.Written} is not applied. Parts act on each other only where their cells are joined or their points merged, and there they are bonded."
                )
            elif Keywords.reshapes keyword then
                model.Note(
                    keyword,
                    card.At,
                    Code.BodyIncomplete.Warn
                        $"{card.Written} is not applied, so the nodes and elements stay as they stand."
                )
            elif not (Keywords.isKnown keyword || inStep) then
                unknown.Add card
            elif List.contains keyword [ "NODE"; "ELEMENT"; "NSET"; "ELSET"; "SURFACE"; "NGEN"; "NFILL"; "NCOPY" ] then
                for name in Seq.except (Keywords.parameters keyword) card.Parameters.Keys do
                    model.Note(
                        "parameter",
                        card.At,
                        Code.NotRead.Warn
                            $"the parameter {Show.quoted name} of {card.Written} is not known here, and was passed over. Check its spelling."
                    )

        if unknown.Count > 0 then
            let names = unknown |> Seq.distinctBy _.Keyword |> Seq.map _.Written

            model.Note(
                "unknown",
                unknown[0].At,
                Code.NotRead.Warn
                    $"passed over what is not known here, with its data lines: {Show.list names}. If that changes the mesh, write the deck without it."
            )

    /// The cells of each material. Warns of shells and beams that have a section beside the cells.
    let private materials (model: DeckModel) (all: DeckSection list) : (string * int[])[] =
        [| for section in all do
               for card in section.Cards |> Array.filter (fun card -> Keywords.isSection card.Keyword) do
                   let owner, name =
                       model.Qualified(
                           section.Scope,
                           card.Parameter "ELSET",
                           fun scope name -> scope.Elements.Sets.ContainsKey name
                       )

                   let cells, others =
                       (if owner.Elements.Sets.ContainsKey name then owner.Elements.Sets[name].ToArray() else [||])
                       |> Array.filter (fun element -> model.Elements[element].Dimension > 0)
                       |> Array.partition (fun element -> model.Elements[element].Dimension = model.Draft.Dimension)

                   if others.Length > 0 then
                       model.Note(
                           "section",
                           card.At,
                           Code.BodyIncomplete.Warn
                               $"the elements of type {Show.quoted model.Elements[others[0]].Type.Name} in {Show.quoted name} have a section, but shells and beams beside the cells are not solved. They add no stiffness and carry no flux."
                       )

                   if card.Parameter "MATERIAL" <> "" then card.Parameter "MATERIAL", cells |]
        |> Array.groupBy (fun (name, _) -> name.ToUpperInvariant())
        |> Array.map (fun (_, parts) -> fst parts[0], Array.collect snd parts)

    /// What the plane elements and their sections say of the third dimension.
    let private breadthOf (model: DeckModel) (cards: DeckCard[]) : Breadth =
        let thicknessOf (card: DeckCard) =
            match card.Lines |> Seq.tryHead |> Option.map (fun line -> line.Fields[0]) with
            | _ when card.Has "COMPOSITE" || (card.Keyword = "SHELLGENERALSECTION" && not (card.Has "MATERIAL")) ->
                Breadth.Varying
            | None
            | Some "" -> Breadth.Unstated
            | Some text -> Numbers.tryParse text |> Option.fold (fun _ -> Breadth.Of) Breadth.Varying

        let areRevolved =
            model.Elements
            |> Seq.filter (fun element -> element.Dimension = 2)
            |> Seq.map _.Type.Name
            |> Seq.distinct
            |> Seq.map _.Contains("AX", StringComparison.OrdinalIgnoreCase)
            |> List.ofSeq

        if List.contains true areRevolved then
            (if List.contains false areRevolved then Breadth.Varying else Breadth.Revolved)
        elif cards |> Array.exists (fun card -> card.Keyword = "NODALTHICKNESS") then
            Breadth.Varying
        else
            cards
            |> Array.filter (fun card ->
                List.contains card.Keyword [ "SOLIDSECTION"; "SHELLSECTION"; "SHELLGENERALSECTION"; "MEMBRANESECTION" ])
            |> Array.map thicknessOf
            |> Breadth.Common

    let private requireCells (model: DeckModel) : unit =
        if model.Draft.PointCount = 0 then
            Code.DamagedFile.Fail "It has no *NODE lines. Is it an Abaqus input deck, and is it whole?"

        if not model.Draft.HasCells then
            let types = model.Elements |> Seq.map (fun element -> Show.quoted element.Type.Name) |> Seq.distinct
            let found = if model.Elements.Count = 0 then "no elements" else $"only elements of type {Show.list types}"
            Code.NoCells.Fail $"The deck has {found}, and so no surface or volume cells. {model.Draft.Advice}"

    /// With `isStrict`, a link that cannot be made is refused.
    let load (isStrict: bool) (path: string) (bytes: byte[]) (draft: Draft) : ReadDeck =
        let model, cards = DeckModel draft, Deck.cards path bytes
        let all, userTypes = sections model cards, Dictionary<string, DeckCard>(StringComparer.OrdinalIgnoreCase)

        draft.Advice <-
            "Sbfem solves no beams or shells: mesh the body with plane or solid elements, such as CPS4 or C3D8."

        draft.HasNodeSets <- true

        for card in cards do
            if card.Keyword = "USERELEMENT" then userTypes[card.Parameter "TYPE"] <- card

        List.iter (readMesh model userTypes) all
        requireCells model
        draft.Breadth <- breadthOf model cards
        let surfaces = DeckSurfaces model
        let groups = DeckGroups(model, surfaces)

        for section in all do
            for card in section.Cards do
                if card.Keyword = "SURFACE" then surfaces.Read(section.Scope, card)

        groups.AddSets model.Assembly
        Seq.iter groups.AddSets model.Instances.Values

        for scope in model.Instances.Values do
            groups.AddUnlessTaken(scope.Name, Array.init scope.Elements.Count ((+) scope.Elements.First))

        Array.iter groups.AddUnlessTaken (materials model all)
        groups.Finish()
        let faces = DeckFaces(model, surfaces)
        let joining, others = DeckTies.equations faces isStrict all
        let left = HashSet(others |> List.map _.Card, HashIdentity.Reference)

        noteKeywords
            model
            (fun card -> DeckTies.isBond card || (card.Keyword = "EQUATION" && not (left.Contains card)))
            cards

        { Faces = faces
          Cards = cards
          Sections = all
          Tied = DeckTies.apply faces isStrict all joining
          Joining = joining
          Equations = others }

    let read (path: string) (bytes: byte[]) (draft: Draft) : unit = load false path bytes draft |> ignore
