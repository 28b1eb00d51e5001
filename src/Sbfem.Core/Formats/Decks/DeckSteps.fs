namespace Sbfem.Core.Formats

open System
open System.Collections.Generic
open Sbfem.Core

/// What a load, a support or a temperature of a deck acts on.
[<RequireQualifiedAccess>]
type internal DeckTarget =
    /// A degree of freedom, counted from 1. That of the temperature is 11.
    | Node of node: int * dof: int
    /// With the kind of the load.
    | Side of ElementSide * kind: string
    /// With the kind of the load, and the numbers that give its direction.
    | Cell of element: int * kind: string * way: float list

/// A value of a deck. A film has its sink temperature there, and its coefficient as the `Second`; radiation likewise its emissivity.
[<NoEquality; NoComparison>]
type internal DeckValue =
    {
        Value: float
        Second: float
        /// In a transient step, the rows of a time and a factor; empty if there is no amplitude.
        Amplitude: (float * float) list
        /// The set or the number that the deck wrote, and its card.
        Label: string
        Card: DeckCard
    }

/// A step with all that acts in it, whether it says so or inherits it.
[<NoEquality; NoComparison>]
type internal DeckStep =
    {
        Name: string
        Procedure: DeckCard
        Period: float
        IsTransient: bool
        /// By the keyword that gives them.
        Values: Map<string, Map<DeckTarget, DeckValue>>
    }

    member step.IsHeat: bool = step.Procedure.Keyword = "HEATTRANSFER"
    member step.IsFrequency: bool = step.Procedure.Keyword = "FREQUENCY"

    member step.Of(keyword: string) : (DeckTarget * DeckValue)[] =
        step.Values.TryFind keyword |> Option.fold (fun _ -> Map.toArray) [||]

/// Reads the steps of a deck.
module internal DeckSteps =
    /// The keywords that give values.
    let private kinds: Set<string> =
        set
            [ "BOUNDARY"
              "CLOAD"
              "DLOAD"
              "DSLOAD"
              "TEMPERATURE"
              "FILM"
              "SFILM"
              "RADIATE"
              "SRADIATE"
              "DFLUX"
              "DSFLUX"
              "CFLUX" ]

    let private procedures: string list = [ "STATIC"; "FREQUENCY"; "HEATTRANSFER" ]

    let isRead (keyword: string) : bool =
        kinds.Contains keyword || List.contains keyword ("AMPLITUDE" :: "INITIALCONDITIONS" :: procedures)

    /// CalculiX reads no parts, and has none of these requests.
    let isAbaqus (deck: ReadDeck) : bool =
        deck.Cards
        |> Array.exists (fun card ->
            List.contains card.Keyword [ "PART"; "PREPRINT" ] || (card.Keyword = "OUTPUT" && card.Has "FIELD"))

    let private named: Map<string, int list> =
        Map
            [ "ENCASTRE", [ 1..6 ]
              "PINNED", [ 1; 2; 3 ]
              "XSYMM", [ 1; 5; 6 ]
              "YSYMM", [ 2; 4; 6 ]
              "ZSYMM", [ 3; 4; 5 ]
              "XASYMM", [ 2; 3; 4 ]
              "YASYMM", [ 1; 3; 5 ]
              "ZASYMM", [ 1; 2; 6 ] ]

    let private some (line: DeckLine) (found: int[]) : int[] =
        if found.Length = 0 then
            Code.UndefinedReference.At(line.Place).Fail
                $"{Show.quoted line.Fields[0]} stands for nothing that is defined. Mend this line."

        found

    let private nodesOn (deck: ReadDeck) (line: DeckLine) : int[] =
        some line (deck.Faces.Model.Named(deck.Faces.Model.Assembly, _.Nodes, line, line.Fields[0]))

    /// The targets of a data line, each with its two numbers.
    let private targetsOf (deck: ReadDeck) (card: DeckCard) (line: DeckLine) : (DeckTarget * float * float)[] =
        let model, fields = deck.Faces.Model, Array.append line.Fields (Array.create 9 "")
        let kind, number = fields[1].Replace(" ", "").ToUpperInvariant(), fun (i: int) -> line.Real fields[i]

        let atNodes (dofs: int list) (value: float) =
            [| for node in nodesOn deck line do
                   for dof in dofs -> DeckTarget.Node(node, (if dof = 0 then 11 else dof)), value, 0.0 |]

        let elements () =
            model.Named(model.Assembly, _.Elements, line, fields[0])
            |> Array.filter (fun e -> model.Elements[e].Dimension = deck.Faces.Dimension)
            |> some line

        let onSides (letter: string) (load: string) =
            if kind = letter || letter.Length > 1 then
                DeckTies.sidesOf deck.Faces (deck.Faces.Surfaces.Find(model.Assembly, line, fields[0]))
            else
                elements () |> Array.collect (fun e -> deck.Faces.Surfaces.Labelled(line, "S" + kind[1..], e))
            |> Array.map (fun side -> DeckTarget.Side(side, load))

        let isOnSides (letter: string) =
            kind = letter || (kind.Length = 2 && kind[..0] = letter && Char.IsAsciiDigit kind[1])

        let direction () = [ for part in line.Point(fields, 3).Unit.ToArray 3 -> Math.Round(part, 12) + 0.0 ]
        let inCells (way: float list) = [| for e in elements () -> DeckTarget.Cell(e, kind, way), number 2, 0.0 |]

        match card.Keyword with
        | "BOUNDARY" when named.ContainsKey kind -> atNodes named[kind] 0.0
        | "BOUNDARY" ->
            let first = Math.Clamp(line.Whole fields[1], 0L, 40L)
            atNodes [ int first .. int (Math.Clamp(line.Whole(fields, 2, first), first, 40L)) ] (number 3)
        | "CLOAD" -> atNodes [ int (Math.Clamp(line.Whole fields[1], -1L, 40L)) ] (number 2)
        | "CFLUX" -> atNodes [ 11 ] (number 2)
        | "TEMPERATURE" -> atNodes [ 11 ] (number 1)
        | "DLOAD"
        | "DSLOAD" when isOnSides "P" -> [| for side in onSides "P" "P" -> side, number 2, 0.0 |]
        | "DSLOAD" when kind = "TRVEC" ->
            [| for c in 0..2 do
                   for side in onSides kind $"{c}" -> side, number 2 * (line.Point(fields, 3)).Unit[c], 0.0 |]
        | "DLOAD" when kind = "GRAV" && fields[0] = "" ->
            [| for e in deck.Faces.Cells -> DeckTarget.Cell(e, kind, direction ()), number 2, 0.0 |]
        | "DLOAD" when kind = "GRAV" -> inCells (direction ())
        | "DLOAD" when kind = "CENTRIF" -> inCells (List.map number [ 3..8 ])
        | "DLOAD" when List.contains kind [ "BX"; "BY"; "BZ"; "BR" ] -> inCells []
        | "DFLUX" when kind = "BF" -> inCells []
        | "DFLUX"
        | "DSFLUX" when isOnSides "S" -> [| for side in onSides "S" "S" -> side, number 2, 0.0 |]
        | "FILM"
        | "SFILM" when isOnSides "F" -> [| for side in onSides "F" "F" -> side, number 2, number 3 |]
        | "RADIATE"
        | "SRADIATE" when isOnSides "R" -> [| for side in onSides "R" "R" -> side, number 2, number 3 |]
        | _ ->
            Code.UnsupportedFile.At(line.Place).Fail
                $"{card.Written}: a load of the kind {Show.quoted fields[1]} is not supported. Give it in another way."

    /// The rows of the amplitude that a card names.
    let private amplitudeOf (deck: ReadDeck) (card: DeckCard) : (float * float) list =
        let name = card.Parameter "AMPLITUDE"
        let hasSeveralSteps = (deck.Cards |> Array.filter (fun own -> own.Keyword = "STEP")).Length > 1

        match
            deck.Cards
            |> Array.tryFind (fun own ->
                own.Keyword = "AMPLITUDE" && own.Parameter("NAME").Equals(name, StringComparison.OrdinalIgnoreCase))
        with
        | _ when name = "" -> []
        | Some own ->
            own.Allow [ "NAME"; "TIME"; "DEFINITION"; "SMOOTH" ]

            if
                own.Choice("DEFINITION", [ "TABULAR" ]) <> "TABULAR"
                || (hasSeveralSteps && own.Choice("TIME", [ "STEPTIME"; "TOTALTIME" ]) <> "STEPTIME")
            then
                own.Refuse("an amplitude that is no table over the time of its step is", "Give such a table.")

            match
                [ for line in own.Lines do
                      for field in line.Fields -> line.Real field ]
                |> List.chunkBySize 2
            with
            | rows when rows.IsEmpty || (List.last rows).Length < 2 ->
                own.At.Fail "An amplitude needs pairs of a time and a value. Mend it."
            | rows -> [ for row in rows -> row[0], row[1] ]
        | None -> Code.UndefinedReference.At(card.At.Place).Fail $"There is no amplitude {Show.quoted name}. Define it."

    /// Within a step, loads on one target add up; they replace those of earlier steps. The last support or temperature counts.
    let private apply (deck: ReadDeck) (step: DeckStep) (cards: DeckCard[]) : DeckStep =
        let isOfAbaqus = isAbaqus deck

        let ofKeyword (values: Map<string, Map<DeckTarget, DeckValue>>) (keyword: string, own: DeckCard[]) =
            let isNew = own |> Array.exists (fun card -> card.Choice("OP", [ "MOD"; "NEW" ]) = "NEW")

            let found, adds =
                Dictionary<DeckTarget, DeckValue>(),
                not (List.contains keyword [ "BOUNDARY"; "TEMPERATURE"; "FILM"; "SFILM"; "RADIATE"; "SRADIATE" ])

            for card in own do
                card.Allow [ "OP"; "AMPLITUDE"; "FOLLOWER"; "CONSTANTRESULTANT"; "TYPE" ]
                let rows = amplitudeOf deck card

                let factor =
                    if rows.IsEmpty || step.IsTransient then
                        1.0
                    else
                        TimeFunction.ofTable(Array.ofList rows).At step.Period

                if card.Choice("TYPE", [ "DISPLACEMENT" ]) <> "DISPLACEMENT" then
                    card.Refuse("a prescribed velocity or acceleration is", "Prescribe a displacement.")

                for line in card.Lines do
                    for target, value, second in targetsOf deck card line do
                        let amplitude, isAdded =
                            (if step.IsTransient then rows else []), adds && found.ContainsKey target

                        if isAdded && found[target].Amplitude <> amplitude then
                            card.Refuse(
                                "loads on one place with different amplitudes are",
                                "Give their sum one amplitude."
                            )

                        let before = if isAdded then found[target].Value else 0.0

                        found[target] <-
                            { Value = before + factor * value
                              Second = second
                              Amplitude = amplitude
                              Label = line.Fields[0]
                              Card = card }

            // A load that is given again may have another direction. CalculiX then keeps both, if it is gravity.
            let restated =
                HashSet
                    [ for target in found.Keys do
                          match target with
                          | DeckTarget.Cell(e, kind, _) when kind <> "GRAV" || isOfAbaqus -> e, kind
                          | _ -> () ]

            let stays (target: DeckTarget) (_: DeckValue) =
                match target with
                | DeckTarget.Cell(e, kind, _) -> not (restated.Contains((e, kind)))
                | _ -> true

            let kept = if isNew then Map.empty else defaultArg (values.TryFind keyword) Map.empty |> Map.filter stays
            values.Add(keyword, found |> Seq.fold (fun all pair -> Map.add pair.Key pair.Value all) kept)

        { step with
            Values =
                cards
                |> Array.filter (fun card -> kinds.Contains card.Keyword)
                |> Array.groupBy _.Keyword
                |> Array.fold ofKeyword step.Values }

    /// The temperature at the start, at the nodes that have one.
    let initial (deck: ReadDeck) : Map<int, float> =
        Map
            [ for card in deck.Cards |> Array.filter (fun card -> card.Keyword = "INITIALCONDITIONS") do
                  card.Allow [ "TYPE" ]

                  if card.Choice("TYPE", [ ""; "TEMPERATURE" ]) <> "TEMPERATURE" then
                      card.Refuse(
                          $"""TYPE={card.Parameter "TYPE"} is""",
                          "Only a temperature can be given at the start."
                      )

                  for line in card.Lines do
                      for node in nodesOn deck line -> node, line.Real(defaultArg (Array.tryItem 1 line.Fields) "") ]

    let private blank (number: int) (opening: DeckCard) (cards: DeckCard[]) : DeckStep =
        opening.Allow [ "NAME"; "INC"; "NLGEOM"; "PERTURBATION"; "AMPLITUDE"; "UNSYMM"; "EXTRAPOLATION"; "CONVERTSDI" ]

        if opening.Has "NLGEOM" && opening.Choice("NLGEOM", [ "YES"; "NO" ]) <> "NO" then
            opening.Refuse("large motions (NLGEOM) are", "Remove the parameter to see the linear result.")

        match cards |> Array.filter (fun card -> List.contains card.Keyword procedures) with
        | [| procedure |] ->
            procedure.Allow
                [ "SOLVER"
                  "DIRECT"
                  "STEADYSTATE"
                  "DELTMX"
                  "END"
                  "EIGENSOLVER"
                  "NORMALIZATION"
                  "ACOUSTICCOUPLING"
                  "STORAGE"
                  "SIM"
                  "TIMERESET"
                  "MXDEM" ]

            let period =
                procedure.Lines
                |> Seq.truncate 1
                |> Seq.sumBy (fun line -> line.Real(defaultArg (Array.tryItem 1 line.Fields) ""))

            let isTransient =
                procedure.Keyword = "HEATTRANSFER"
                && not (procedure.Parameters.Keys |> Seq.exists _.StartsWith("STEADY", StringComparison.Ordinal))

            if
                isTransient
                && (opening.Choice("AMPLITUDE", [ "STEP"; "RAMP" ]) <> "STEP"
                    || procedure.Choice("END", [ "PERIOD" ]) <> "PERIOD")
            then
                opening.Refuse(
                    "a transient step that is ramped, or ends at a steady state, is",
                    "Give it a time, and its loads an *AMPLITUDE."
                )

            { Name = if opening.Has "NAME" then opening.Parameter "NAME" else $"step {number}"
              Procedure = procedure
              Period = if period > 0.0 then period else 1.0
              IsTransient = isTransient
              Values = Map.empty }
        | _ -> opening.At.Fail "A step needs one of *STATIC, *FREQUENCY and *HEAT TRANSFER. Give it just one."

    /// A perturbation inherits only the supports, at rest, and hands nothing on.
    let read (deck: ReadDeck) : DeckStep list =
        let starts = Indices.where deck.Cards.Length (fun i -> deck.Cards[i].Keyword = "STEP")

        if starts.Length = 0 then
            Code.MissingKey.Fail
                "The deck has no *STEP, and so is only a mesh. Add a step; or write a problem file, and name the deck under [mesh]."

        let next (general: DeckStep) (number: int, start: int) =
            let opening, cards =
                deck.Cards[start],
                deck.Cards[start + 1 ..]
                |> Array.takeWhile (fun card -> card.Keyword <> "ENDSTEP" && card.Keyword <> "STEP")

            if
                Array.tryItem (start + cards.Length + 1) deck.Cards
                |> Option.forall (fun card -> card.Keyword <> "ENDSTEP")
            then
                opening.At.Fail "This step has no *END STEP, so the file may be cut short. Add that line."

            let own = blank (number + 1) opening cards

            let isLoaded =
                general.Values |> Map.exists (fun _ values -> values |> Map.exists (fun _ value -> value.Value <> 0.0))

            if not (opening.Has "PERTURBATION") then
                let step = apply deck { own with Values = general.Values } cards
                step, step
            elif isLoaded && not (isAbaqus deck) then
                opening.Refuse(
                    "the stiffening by the loads of an earlier step (PERTURBATION) is",
                    "Remove the parameter to see the result without it."
                )
            else
                let atRest =
                    general.Values
                    |> Map.filter (fun keyword _ -> keyword = "BOUNDARY")
                    |> Map.map (fun _ -> Map.map (fun _ value -> { value with Value = 0.0 }))

                apply deck { own with Values = atRest } cards, general

        let start = { Name = ""; Procedure = deck.Cards[0]; Period = 1.0; IsTransient = false; Values = Map.empty }

        let steps =
            List.ofArray (
                fst (Array.mapFold next (apply deck start deck.Cards[.. starts[0] - 1]) (Array.indexed starts))
            )

        let isShared (step: DeckStep) = (steps |> List.filter (fun other -> other.Name = step.Name)).Length > 1
        steps |> List.mapi (fun i step -> if isShared step then { step with Name = $"{step.Name} {i + 1}" } else step)
