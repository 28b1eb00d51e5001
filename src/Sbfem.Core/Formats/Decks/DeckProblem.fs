namespace Sbfem.Core.Formats

open System
open System.Text.RegularExpressions
open Sbfem.Core
open Sbfem.Core.Meshes

/// A deck of Abaqus or CalculiX as problems. Steps that follow one another and are of one kind are the cases of one.
module internal DeckProblem =
    /// Requests for output, and what only steers the other program's iterations.
    let private harmless: string list =
        [ "HEADING"
          "PREPRINT"
          "OUTPUT"
          "NODEOUTPUT"
          "ELEMENTOUTPUT"
          "ENERGYOUTPUT"
          "CONTACTOUTPUT"
          "INTEGRATEDOUTPUT"
          "NODEPRINT"
          "ELPRINT"
          "NODEFILE"
          "ELFILE"
          "SECTIONPRINT"
          "SECTIONFILE"
          "ENERGYPRINT"
          "ENERGYFILE"
          "CONTACTPRINT"
          "CONTACTFILE"
          "FACEPRINT"
          "PRINT"
          "MONITOR"
          "FILEFORMAT"
          "TIMEPOINTS"
          "CONTROLS"
          "SOLVERCONTROLS"
          "SECTIONCONTROLS"
          "HOURGLASSSTIFFNESS"
          "REFINEMESH"
          "RESTART"
          "ASSEMBLY"
          "ENDASSEMBLY"
          "SURFACEINTERACTION"
          "SURFACEBEHAVIOR"
          "FRICTION"
          "UNITSYSTEM" ]

    let private requireSupported (cards: DeckCard[]) : unit =
        for card in cards do
            let keyword = card.Keyword

            if keyword = "" && card.Lines.Count = 0 then
                ()
            elif keyword = "RESTART" && card.Has "READ" then
                card.Refuse("going on from an earlier run is", "Give the whole deck.")
            elif Keywords.isSection keyword && keyword <> "SOLIDSECTION" then
                card.Refuse("shells, membranes and beams are", "Mesh that part with solid elements.")
            elif
                not (
                    (Keywords.isRead keyword && keyword <> "USERELEMENT")
                    || DeckSteps.isRead keyword
                    || DeckMaterials.isProperty card
                    || DeckTies.isBond card
                    || List.contains
                        keyword
                        ([ "MATERIAL"; "ORIENTATION"; "TRANSFORM"; "PHYSICALCONSTANTS"; "CONTACTPAIR" ]
                         @ DeckCouplings.keywords
                         @ harmless)
                )
            then
                card.Refuse(
                    "this would change the answer, and is",
                    "Sbfem solves static, frequency and heat transfer steps on solid elements."
                )

    /// The physics that the elements' types stand for. Lines and surfaces with no section only mark places.
    let private physicsOf (deck: ReadDeck) : Physics =
        let model = deck.Faces.Model

        let cardOf (name: string) =
            deck.Cards |> Array.find (fun card -> card.Keyword = "ELEMENT" && card.Parameter "TYPE" = name)

        let sectioned =
            [| for section in deck.Sections do
                   for card in section.Cards |> Array.filter (fun card -> card.Keyword = "SOLIDSECTION") do
                       yield! model.Named(section.Scope, _.Elements, card.At, card.Parameter "ELSET") |]

        let names =
            Array.concat
                [ deck.Faces.Cells
                  sectioned
                  Indices.where model.Elements.Count (fun e -> model.Elements[e].Dimension < 0) ]
            |> Array.map (fun e -> model.Elements[e].Type.Name)
            |> Array.distinct

        let ofType (name: string) =
            match
                Regex
                    .Match(name.ToUpperInvariant(), "^(D?C3D|CPS|CPE|D?CAX|DC2D)[0-9]+(?:[RIHMTV]|HS)*$")
                    .Groups[1].Value
            with
            | "C3D"
            | "DC3D" -> Elasticity, false
            | "CAX"
            | "DCAX" -> Elasticity, true
            | "CPS" -> PlaneStress, false
            | "CPE"
            | "DC2D" -> PlaneStrain, false
            | _ ->
                (cardOf name)
                    .Refuse($"elements of the type {name} are", "Sbfem solves solid, plane and axisymmetric elements.")

        match Array.map ofType names |> Array.distinct with
        | [| physics, _ |] when not model.Draft.Breadth.IsVarying -> physics
        | _ ->
            (cardOf (Array.last names))
                .Refuse("elements of several kinds or thicknesses in one body are", "Model it as a solid.")

    /// Parts that touch act on each other only where the deck ties them.
    let private keptApart (free: string) (tied: string list) (mesh: Mesh) : Mesh =
        let isTied = tied |> List.map (Groups.facets mesh) |> Array.concat

        match Groups.facets mesh free |> Array.filter (mesh.IsBoundary >> not) |> Array.except isTied with
        | [||] -> mesh
        | touching -> (Editing.cut mesh touching).Mesh

    /// The entries that all steps have belong to no case.
    let private withSteps (steps: (string * DeckEntry list) list) (problem: Problem) : Problem =
        let common = steps |> List.map (snd >> List.map _.Key >> set) |> Set.intersectMany

        let add (case: string) (own: Problem) (entry: DeckEntry) =
            if case = "" then entry.Add own else Problem.withCase case entry.Add own

        let shared =
            snd steps.Head |> List.filter (fun entry -> common.Contains entry.Key) |> List.fold (add "") problem

        steps
        |> List.fold
            (fun own (name, entries) ->
                entries |> List.filter (fun entry -> not (common.Contains entry.Key)) |> List.fold (add name) own)
            shared

    let private analysisOf (deck: ReadDeck) (step: DeckStep) : Analysis =
        if step.IsTransient then
            Analysis.Transient(
                Schedule.until step.Period
                |> Schedule.withInitial [ (fst (DeckConditions.temperatureFields deck step)).Value ]
            )
        elif step.IsFrequency then
            match step.Procedure.Lines |> Seq.truncate 1 |> Seq.sumBy (fun line -> line.Whole(line.Fields, 0, 0L)) with
            | count when count >= 1L && count <= int64 Limits.modes -> Analysis.Modes(int count, None)
            | _ ->
                step.Procedure.Refuse(
                    $"anything but a number of modes from 1 to {Limits.modes} is",
                    "Give that number first on the next line."
                )
        else
            Analysis.Static

    /// Some steps of one kind: their name, their analysis, and their problem on the mesh to come.
    let private job (deck: ReadDeck) (physics: Physics) (steps: DeckStep list) : string * Analysis * (Mesh -> Problem) =
        let faces, first, breadth = deck.Faces, steps.Head, deck.Faces.Model.Draft.Breadth

        let materials =
            DeckMaterials.read
                deck
                (not first.IsHeat,
                 first.IsFrequency
                 || first.IsTransient
                 || (not first.IsHeat && List.exists DeckConditions.hasMassLoads steps))
                (DeckConditions.temperatureFields deck first)

        let densities =
            lazy
                (dict
                    [ for cells, own in materials do
                          for e in cells -> e, defaultArg (Option.bind Field.constant own.Density) 0.0 ])

        let breadthAt (at: Point) =
            match breadth with
            | Breadth.Revolved -> Math.Tau * at.X
            | Breadth.Thickness own when faces.Dimension = 2 -> own
            | _ -> 1.0

        let entries = DeckEntries(faces, (if first.IsHeat then 1 else faces.Dimension), breadthAt)

        let loads, supports =
            List.unzip
                [ for step in steps ->
                      let own, held =
                          if step.IsHeat then
                              DeckConditions.thermal deck entries step
                          else
                              DeckConditions.mechanical
                                  deck
                                  entries
                                  (breadth.IsRevolved, fun e -> densities.Value[e])
                                  step

                      (step.Name, own), (step.Name, held) ]

        // Without a conductance, which is refused, no heat crosses a contact.
        let contacts = if first.IsHeat then [] else DeckContacts.read deck

        let constant (key: string) =
            deck.Cards
            |> Array.tryFindBack (fun card -> first.IsHeat && card.Keyword = "PHYSICALCONSTANTS" && card.Has key)
            |> Option.map (fun card -> card.At.Real(card.Parameter key))

        for _, value in
            Array.truncate
                1
                (Array.collect
                    (fun (step: DeckStep) -> Array.append (step.Of "RADIATE") (step.Of "SRADIATE"))
                    (Array.ofList steps)) do
            if first.IsHeat && List.exists (constant >> Option.isNone) [ "ABSOLUTEZERO"; "STEFANBOLTZMANN" ] then
                value.Card.At.Fail
                    "Radiation needs *PHYSICAL CONSTANTS with ABSOLUTE ZERO and STEFAN BOLTZMANN. Add that card."

        let make (mesh: Mesh) =
            { Problem.create (if first.IsHeat then Diffusion else physics) mesh with
                Materials = List.ofArray (Array.map snd materials)
                Contacts = contacts
                // Faces act on each other only where the deck says so.
                Closure = Closure.Never
                AbsoluteZero = constant "ABSOLUTEZERO"
                StefanBoltzmann = constant "STEFANBOLTZMANN"
                Cases = if steps.Length > 1 then List.map (fun (step: DeckStep) -> step.Name) steps else [] }
            |> withSteps loads
            |> withSteps supports

        (if steps.Length > 1 then "" else first.Name), analysisOf deck first, make

    let private requireIndependent (deck: ReadDeck) (steps: DeckStep list) : unit =
        for i, step in List.indexed steps do
            if step.IsTransient && steps.Length > 1 then
                step.Procedure.Refuse(
                    "a transient step among other steps is",
                    "Give one step, and its loads an *AMPLITUDE."
                )

            if
                step.Procedure.Keyword = "STATIC"
                && List.exists (fun (own: DeckStep) -> own.IsHeat) steps[..i]
                && deck.Cards |> Array.exists (fun card -> card.Keyword = "EXPANSION")
            then
                step.Procedure.Refuse(
                    "stress from the temperatures of an earlier step is",
                    "Write two problem files, one of which takes its temperature from the other."
                )

            for own in deck.Joining |> List.truncate 1 do
                let _, dof, _ = own.Terms[0]

                if
                    not (
                        deck.Joining
                        |> List.exists (fun other -> let _, its, _ = other.Terms[0] in (its = 11) = step.IsHeat)
                    )
                then
                    own.Card.Refuse(
                        $"equations that join the body in degree of freedom {dof}, but not in that of a step, are",
                        "Use *TIE."
                    )

    /// The name, the analysis and the problem of each lot of steps; and the files that were read. With
    /// `restoresCurves`, rows of straight facets become the curves that they stand for.
    let read (work: Work) (restoresCurves: bool) (path: string) : (string * Analysis * Problem) list * string list =
        let bytes, draft = Files.withoutMark (Files.readRaw path), Draft(MayReorder = true)

        Fail.within path (fun () ->
            requireSupported (Deck.cards path bytes)
            let deck = Abaqus.load true path bytes draft
            let physics, steps = physicsOf deck, DeckSteps.read deck
            requireIndependent deck steps

            // Such steps have materials of their own.
            let standsAlone (step: DeckStep) =
                step.IsFrequency
                || (not step.IsHeat
                    && step.Values.ContainsKey "TEMPERATURE"
                    && Array.exists DeckMaterials.variesInStress deck.Cards)

            let together (lots: DeckStep list list) (step: DeckStep) =
                match lots with
                | lot :: rest when lot.Head.Procedure.Keyword = step.Procedure.Keyword && not (standsAlone step) ->
                    (lot @ [ step ]) :: rest
                | _ -> [ step ] :: lots

            let jobs, free =
                List.fold together [] steps |> List.rev |> List.map (job deck physics),
                deck.Faces.GroupOf deck.Faces.Free

            let built = keptApart free deck.Tied (draft.Build(work, Some false))

            let files =
                path
                :: [ for card in deck.Cards do
                         for line in Seq.append [ card.At ] (Seq.truncate 1 card.Lines) -> line.File ]
                |> List.filter ((<>) "")
                |> List.map IO.Path.GetFullPath
                |> List.distinct

            let isStale (note: Diagnostic) =
                List.contains note.Code [ Code.BodyIncomplete; Code.NotRead; Code.HangingNodes ]

            let mesh =
                { built with
                    Notes = List.filter (isStale >> not) built.Notes
                    Naming = { built.Naming with Files = files } }

            let isElastic = steps |> List.exists (fun step -> not step.IsHeat)
            let curved = if restoresCurves && isElastic then DrawnCurves.restore work mesh else mesh
            let final = { curved with Naming = { curved.Naming with KeepsFacets = true } }
            [ for name, analysis, make in jobs -> name, analysis, make final ], files)
