namespace Sbfem.Core.Formats

open System
open Sbfem.Core

/// *CONTACT PAIR without friction. The parts of a contact are the elements under its two surfaces.
module internal DeckContacts =
    /// How far the surfaces sink into each other under a unit of pressure.
    let private complianceOf (deck: ReadDeck) (pair: DeckCard) : float =
        let name = pair.Parameter "INTERACTION"

        let isNamed (card: DeckCard) =
            card.Keyword = "SURFACEINTERACTION"
            && card.Parameter("NAME").Equals(name, StringComparison.OrdinalIgnoreCase)

        let ofCard (card: DeckCard) =
            let first = card.Lines |> Seq.truncate 1 |> Seq.sumBy (fun line -> line.Real line.Fields[0])

            match card.Keyword, card.Choice("PRESSURE-OVERCLOSURE", [ "HARD"; "LINEAR" ]) with
            | "FRICTION", _ when first = 0.0 && card.Parameters.Count = 0 -> 0.0
            | "FRICTION", _ -> card.Refuse("friction is", "Remove the card to see the result without it.")
            | _ when card.Has "NOSEPARATION" ->
                card.Refuse("contact that cannot open is", "Remove NO SEPARATION, or use *TIE.")
            | _, "HARD" -> 0.0
            | _, "LINEAR" when first > 0.0 -> 1.0 / first
            | _ -> card.Refuse("such a law of pressure is", "Give PRESSURE-OVERCLOSURE=HARD, or LINEAR with its slope.")

        match Array.tryFindIndex isNamed deck.Cards with
        | Some i ->
            deck.Cards[i + 1 ..]
            |> Array.takeWhile (fun card -> List.contains card.Keyword [ "SURFACEBEHAVIOR"; "FRICTION" ])
            |> Array.sumBy ofCard
        | None ->
            Code.UndefinedReference.At(pair.At.Place).Fail
                $"There is no surface interaction {Show.quoted name}. Define it."

    let read (deck: ReadDeck) : Contact list =
        let faces = deck.Faces

        let ofLine (card: DeckCard) (line: DeckLine) =
            if line.Fields.Length < 2 then line.Fail "A contact pair needs two surfaces. Name both."

            let partOf (name: string) =
                match DeckTies.sidesOf faces (faces.Surfaces.Find(faces.Model.Assembly, line, name)) with
                | [||] ->
                    card.Refuse("a surface that covers no face of an element is", "Give surfaces of element faces.")
                | sides -> Selection.group (faces.GroupOf(sides |> Array.map _.Element |> Array.distinct))

            { Contact.Of(partOf line.Fields[0], partOf line.Fields[1]) with
                Name = $"{line.Fields[0]} on {line.Fields[1]}"
                Origin = line.Place
                Compliance = complianceOf deck card }

        [ for card in deck.Cards |> Array.filter (fun card -> card.Keyword = "CONTACTPAIR") do
              card.Allow [ "INTERACTION"; "TYPE"; "SMALLSLIDING"; "SMOOTH"; "TRACKING"; "SUPPLEMENTARYCONSTRAINTS" ]
              for line in card.Lines -> ofLine card line ]
