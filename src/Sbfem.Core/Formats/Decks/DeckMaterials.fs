namespace Sbfem.Core.Formats

open System
open System.Collections.Generic
open Sbfem.Core
open Sbfem.Core.Meshes

/// The sections, materials and orientations of a deck.
module internal DeckMaterials =
    /// The properties that are read, and those that no supported step depends on.
    let private properties: string list =
        [ "ELASTIC"
          "DENSITY"
          "EXPANSION"
          "CONDUCTIVITY"
          "SPECIFICHEAT"
          "DAMPING"
          "ELECTRICALCONDUCTIVITY"
          "DIELECTRIC"
          "MAGNETICPERMEABILITY" ]

    /// Laws of stress that are not linear, and which heat flow does not depend on.
    let private mechanical: string list =
        [ "PLASTIC"
          "CYCLICHARDENING"
          "CREEP"
          "HYPERELASTIC"
          "HYPERFOAM"
          "DEFORMATIONPLASTICITY"
          "VISCOELASTIC"
          "MOHRCOULOMB"
          "MOHRCOULOMBHARDENING"
          "RATEDEPENDENT" ]

    let private others: string list =
        [ "USERMATERIAL"; "DEPVAR"; "LATENTHEAT"; "HEATGENERATION"; "FLUIDCONSTANTS"; "SPECIFICGASCONSTANT" ]

    /// Whether a card belongs to the material above it.
    let isProperty (card: DeckCard) : bool = List.contains card.Keyword (properties @ mechanical @ others)

    /// So many constants, each a table over the temperature if there are several rows.
    let private tables (count: int) (card: DeckCard) : Field list =
        let rows =
            [| for lines in Seq.chunkBySize (count / 8 + 1) card.Lines ->
                   let all =
                       lines
                       |> Array.collect (fun line ->
                           Array.init 8 (fun i -> if i < line.Fields.Length then line.Real line.Fields[i] else 0.0))

                   Array.init (count + 1) (fun i -> defaultArg (Array.tryItem i all) 0.0) |]

        card.Allow [ "TYPE"; "ZERO" ]
        if rows.Length = 0 then card.At.Fail $"{card.Written} has no values. Add them on the next line."

        Fail.within card.At.Place (fun () ->
            List.init count (fun i -> SolutionField.ofRows [| for row in Array.distinct rows -> row[count], row[i] |]))

    /// A table at the temperatures of a field.
    let private at (temperature: Lazy<Field>) (table: Field) : Field =
        let valueFor (u: float) = (SolutionField.values table 0.0 ([||], [| u |]))[0]

        if not (SolutionField.depends table) then
            table
        else
            match temperature.Value with
            | Field.Constant only -> Field.Constant(valueFor only)
            | field -> Field.Function(Field.valueAt field >> valueFor)

    /// Whether a card of elasticity has rows for several temperatures.
    let variesInStress (card: DeckCard) : bool =
        List.contains card.Keyword [ "ELASTIC"; "EXPANSION" ] && card.Lines.Count > 1

    let private elastic (temperature: Lazy<Field>) (card: DeckCard) (material: Material) : Material =
        let constants (count: int) = tables count card |> List.map (at temperature)

        // Decks put the shear 13 before 23, and list the upper triangle column by column.
        let stiffness (entry: int -> int -> Field) =
            let order = [ 0; 1; 2; 3; 5; 4 ]

            { material with
                Law = Some(ElasticLaw.Stiffness [ for i in order -> [ for j in order -> entry (min i j) (max i j) ] ]) }

        match card.Choice("TYPE", [ "ISOTROPIC"; "ORTHOTROPIC"; "ANISOTROPIC"; "ENGINEERINGCONSTANTS"; "LAMINA" ]) with
        | "ISOTROPIC" -> let own = constants 2 in { material with Young = Some own[0]; Poisson = Some own[1] }
        | "ORTHOTROPIC" ->
            let own = constants 9

            stiffness (fun i j ->
                if j < 3 then own[j * (j + 1) / 2 + i]
                elif i = j then own[j + 3]
                else Field.Constant 0.0)
        | "ANISOTROPIC" -> let own = constants 21 in stiffness (fun i j -> own[j * (j + 1) / 2 + i])
        | "ENGINEERINGCONSTANTS" ->
            let own = constants 9 in { material with Law = Some(ElasticLaw.Orthotropic(own[..2], own[3..5], own[6..])) }
        | "LAMINA" ->
            let own = constants 4 in { material with Law = Some(ElasticLaw.Orthotropic(own[..1], own[2..2], own[3..])) }
        | other -> card.Refuse($"TYPE={other} is", "Give an isotropic, orthotropic or anisotropic material.")

    let private conductivity (d: int) (card: DeckCard) : Conductivity =
        let matrix (entry: int -> int -> Field) =
            Anisotropic [ for i in 0 .. d - 1 -> [ for j in 0 .. d - 1 -> entry (min i j) (max i j) ] ]

        match card.Choice("TYPE", [ "ISOTROPIC"; "ORTHOTROPIC"; "ANISOTROPIC" ]) with
        | "ISOTROPIC" -> Isotropic (tables 1 card).Head
        | "ORTHOTROPIC" -> let own = tables 3 card in matrix (fun i j -> if i = j then own[i] else Field.Constant 0.0)
        | "ANISOTROPIC" -> let own = tables 6 card in matrix (fun i j -> own[j * (j + 1) / 2 + i])
        | other -> card.Refuse($"TYPE={other} is", "Give an isotropic, orthotropic or anisotropic conductivity.")

    /// A table gives the mean expansion from the temperature ZERO. This is the mean from the start to the step's temperature.
    let private expansion (start: Lazy<Field>, temperature: Lazy<Field>) (card: DeckCard) : Field list =
        let zero = if card.Has "ZERO" then card.At.Real(card.Parameter "ZERO") else 0.0

        let overRise (table: Field) =
            let strain (u: float) = (u - zero) * (SolutionField.values table 0.0 ([||], [| u |]))[0]

            let mean (point: Point) =
                let first, last = Field.valueAt start.Value point, Field.valueAt temperature.Value point

                let rise =
                    if abs (last - first) > 1e-6 * (1.0 + abs first) then last - first else 1e-6 * (1.0 + abs first)

                (strain (first + rise) - strain first) / rise

            if not (SolutionField.depends table) then table
            elif start.Value.IsConstant && temperature.Value.IsConstant then Field.Constant(mean Point.Zero)
            else Field.Function mean

        match card.Choice("TYPE", [ "ISOTROPIC"; "ORTHOTROPIC" ]) with
        | "ISOTROPIC" -> List.map overRise (tables 1 card)
        | "ORTHOTROPIC" -> List.map overRise (tables 3 card)
        | other -> card.Refuse($"TYPE={other} is", "Give an isotropic or orthotropic expansion.")

    /// The three axes that *ORIENTATION or *TRANSFORM gives at a point, and whether they are the same everywhere.
    let axesOf (card: DeckCard) (key: string) (place: Point -> Point) : (Point -> Point[]) * bool =
        if
            card.Lines.Count = 0
            || (Numbers.tryParse card.Lines[0].Fields[0]).IsNone
            || card.Choice("DEFINITION", [ "COORDINATES" ]) <> "COORDINATES"
        then
            card.Refuse("axes that are not given by the coordinates of two points are", "Give those.")

        let line = card.Lines[0]

        let a, b, origin =
            place (line.Point(line.Fields, 0)), place (line.Point(line.Fields, 3)), place (line.Point(line.Fields, 6))

        let frame (x: Point) (z: Point) = [| x.Unit; z.Cross(x).Unit; z.Unit |]

        let turned (axes: Point[]) =
            match Seq.tryItem 1 card.Lines |> Option.filter (fun own -> own.Fields.Length > 1) with
            | Some own ->
                axes
                |> Array.map (
                    Frames.rotate
                        Point.Zero
                        axes[Math.Clamp(int (own.Whole(own.Fields, 0, 1L)), 1, 3) - 1]
                        (own.Real own.Fields[1])
                )
            | None -> axes

        match card.Choice(key, [ "RECTANGULAR"; "CYLINDRICAL" ]) with
        | "RECTANGULAR" ->
            let axes = turned (frame (a - origin) ((a - origin).Cross(b - origin)))

            if not (axes |> Array.forall (fun axis -> axis.IsFinite && axis.Length > 0.5)) then
                line.Fail "These points give no axes. Mend them."

            (fun _ -> axes), true
        | "CYLINDRICAL" ->
            let z = (b - a).Unit
            (fun at -> turned (frame (at - a - z.Dot(at - a) * z) z)), false
        | other -> card.Refuse($"{key}={other} is", "Give rectangular or cylindrical axes.")

    /// The axes of an orientation that a card names. That of its own instance comes first.
    let orientationOf (deck: ReadDeck) (section: DeckSection) (card: DeckCard) : (Point -> Point[]) * bool =
        let name = card.Parameter "ORIENTATION"

        [ for own in section :: deck.Sections do
              for other in own.Cards do
                  if
                      other.Keyword = "ORIENTATION"
                      && other.Parameter("NAME").Equals(name, StringComparison.OrdinalIgnoreCase)
                  then
                      own, other ]
        |> List.tryHead
        |> Option.map (fun (own, found) -> axesOf found "SYSTEM" own.Place)
        |> Option.defaultWith (fun () ->
            Code.UndefinedReference.At(card.At.Place).Fail $"There is no orientation {Show.quoted name}. Define it.")

    let private orientation (deck: ReadDeck) (section: DeckSection) (card: DeckCard) : Orientation =
        let axesAt, isUniform =
            if card.Has "ORIENTATION" then
                orientationOf deck section card
            else
                (fun _ -> Array.init 3 Point.Axis), true

        let field (pick: Point[] -> float) =
            if isUniform then Field.Constant(pick (axesAt Point.Zero)) else Field.Function(axesAt >> pick)

        if deck.Faces.Dimension = 3 then
            Orientation.Axes [ for i in 0..1 -> [ for c in 0..2 -> field (fun axes -> axes[i][c]) ] ]
        elif (axesAt (Point(0.37, 0.61))).[2].Z > 0.999_999 then
            Orientation.Angle(field (fun axes -> Double.RadiansToDegrees(atan2 axes[0].Y axes[0].X)))
        else
            card.Refuse("axes that leave the plane of plane elements are", "Let the third axis be z.")

    /// For each section, its elements and its material. `needsMass` says whether the step depends on the density. The
    /// `temperatures` are those at the start and in the step.
    let read
        (deck: ReadDeck)
        (isElastic: bool, needsMass: bool)
        (temperatures: Lazy<Field> * Lazy<Field>)
        : (int[] * Material)[] =
        let model, named = deck.Faces.Model, Dictionary<string, DeckCard[]>(StringComparer.OrdinalIgnoreCase)

        for i, card in Array.indexed deck.Cards do
            if card.Keyword = "MATERIAL" then
                named[card.Parameter "NAME"] <- Array.takeWhile isProperty deck.Cards[i + 1 ..]

        let ofSection (section: DeckSection) (card: DeckCard) =
            card.Allow [ "ELSET"; "MATERIAL"; "ORIENTATION"; "CONTROLS"; "STACKDIRECTION" ]
            let name = card.Parameter "MATERIAL"

            if not (named.ContainsKey name) then
                Code.UndefinedReference.At(card.At.Place).Fail $"There is no material {Show.quoted name}. Define it."

            for own in named[name] do
                if
                    not (
                        List.contains own.Keyword properties || (not isElastic && List.contains own.Keyword mechanical)
                    )
                then
                    own.Refuse(
                        "such a material is",
                        "Sbfem solves linear materials; remove the card to see their result."
                    )

            let find (keyword: string) = named[name] |> Array.tryFindBack (fun own -> own.Keyword = keyword)

            let scalar (own: DeckCard) =
                match (if isElastic then at (snd temperatures) else id) (tables 1 own).Head with
                | Field.Function _ ->
                    own.Refuse("in elasticity, a density that varies with the temperature is", "Give one row.")
                | field -> field


            let required (keyword: string) (written: string) =
                find keyword
                |> Option.defaultWith (fun () ->
                    Code.MissingMaterial.At(card.At.Place).Fail
                        $"The material {Show.quoted name} has no {written}. Add it.")

            let cells =
                model.Named(section.Scope, _.Elements, card.At, card.Parameter "ELSET")
                |> Array.filter (fun e -> model.Elements[e].Dimension = deck.Faces.Dimension)

            let blank =
                { Material.on (Selection.group (deck.Faces.GroupOf cells)) with
                    Name = name
                    Origin = card.At.Place
                    Density = if needsMass then Some(scalar (required "DENSITY" "*DENSITY")) else None }

            let material =
                if isElastic then
                    { elastic (snd temperatures) (required "ELASTIC" "*ELASTIC") blank with
                        Expansion =
                            Some(
                                find "EXPANSION" |> Option.fold (fun _ -> expansion temperatures) [ Field.Constant 0.0 ]
                            ) }
                else
                    { blank with
                        Conductivity = Some(conductivity deck.Faces.Dimension (required "CONDUCTIVITY" "*CONDUCTIVITY"))
                        HeatCapacity =
                            if needsMass then Some(scalar (required "SPECIFICHEAT" "*SPECIFIC HEAT")) else None }

            let isDirected =
                material.Law.IsSome
                || material.Conductivity |> Option.exists _.IsAnisotropic
                || material.Expansion |> Option.exists (fun own -> own.Length > 1)

            cells, { material with Orientation = if isDirected then Some(orientation deck section card) else None }

        let all =
            [| for section in deck.Sections do
                   for card in section.Cards |> Array.filter (fun card -> card.Keyword = "SOLIDSECTION") ->
                       ofSection section card |]

        for e in Array.except (Array.collect fst all) deck.Faces.Cells |> Array.truncate 1 do
            Code.MissingMaterial.Fail $"Element {model.Elements[e].Label} has no *SOLID SECTION. Give it one."

        all |> Array.filter (fst >> Array.isEmpty >> not)
