namespace Sbfem.Core.Formats

open System
open System.Collections.Generic
open System.Text
open System.Text.RegularExpressions
open Sbfem.Core

/// What a STEP file (ISO 10303-21) says besides its geometry: the unit, the tolerance, and the names of parts and bodies.
[<Sealed>]
type internal StepFile(bytes: byte[]) =
    static let quoted = Regex "'((?:[^']|'')*)'"

    static let wanted =
        Regex @"^#(\d{1,9})\s*=\s*(?=\(|\w*(?:UNIT|PRODUCT|REPRESENTATION|BREP|ASSEMBLY|CONTEXT|DOCUMENT_FILE))"

    /// One letter for each byte.
    let text = Encoding.Latin1.GetString bytes

    /// Where the text of each entity starts and ends that is no geometry, by its number.
    let spans = SortedDictionary<int, struct (int * int)>()

    do
        let mutable start = -1
        let mutable at = 0

        while at < text.Length do
            let skipTo (closing: string) (from: int) =
                match text.IndexOf(closing, from, StringComparison.Ordinal) with
                | -1 -> text.Length
                | found -> found + closing.Length - 1

            match text[at] with
            | '\'' -> at <- skipTo "'" (at + 1)
            | '/' when at + 1 < text.Length && text[at + 1] = '*' -> at <- skipTo "*/" (at + 2)
            | '#' when start < 0 -> start <- at
            | ';' when start >= 0 ->
                let head = wanted.Match(text, start, min 80 (at - start))
                if head.Success then spans[int head.Groups[1].Value] <- struct (start + head.Length, at)
                start <- -1
            | _ -> ()

            at <- at + 1

    let entity (number: int) : string =
        match spans.TryGetValue number with
        | true, struct (first, last) -> text.Substring(first, last - first).Replace("\r", "").Replace("\n", "")
        | _ -> ""

    let kinds = Linq.Enumerable.ToLookup(spans.Keys, fun number -> Regex.Match(entity number, @"^\w*").Value)
    let isA (pattern: string) (number: int) : bool = Regex.IsMatch(quoted.Replace(entity number, ""), pattern)

    let references (number: int) : int list =
        [ for found in Regex.Matches(quoted.Replace(entity number, ""), @"#(\d{1,9})") -> int found.Groups[1].Value ]

    let follow (pattern: string) (number: int) : int option = references number |> List.tryFind (isA pattern)

    /// A string of the file, with its escapes for letters beyond ASCII. Some programs write UTF-8 instead.
    let decoded (written: string) : string =
        let escape (found: Match) =
            if found.Groups["wide"].Success then
                Encoding.BigEndianUnicode.GetString(Convert.FromHexString found.Groups["wide"].Value)
            elif found.Groups["byte"].Success then
                Encoding.Latin1.GetString(Convert.FromHexString found.Groups["byte"].Value)
            elif found.Groups["upper"].Success then
                string (char (int found.Groups["upper"].Value[0] + 128))
            else
                found.Value.Substring 1

        Regex.Replace(
            Encoding.UTF8.GetString(Encoding.Latin1.GetBytes written),
            @"\\X2\\(?<wide>(?:[0-9A-F]{4})+)\\X0\\|\\X\\(?<byte>[0-9A-F]{2})|\\S\\(?<upper>.)|''|\\\\",
            escape
        )

    let strings (number: int) : string list =
        [ for found in quoted.Matches(entity number) -> (decoded found.Groups[1].Value).Trim() ]

    /// The millimetres in a unit, or in a measure with its unit.
    let rec millimetres (depth: int) (number: int) : float option =
        let own = entity number

        let measure, metric =
            Regex.Match(own, @"_MEASURE\s*\(\s*([-+.\dEe]+)"), Regex.Match(own, @"SI_UNIT\s*\(\s*\.?(\w*)")

        let inner (pattern: string) =
            if depth > 8 then None else follow pattern number |> Option.bind (millimetres (depth + 1))

        if measure.Success then
            Option.map2 (*) (Numbers.tryParse measure.Groups[1].Value) (inner "LENGTH_UNIT")
        elif metric.Success then
            Map([ "", 1e3; "KILO", 1e6; "DECI", 1e2; "CENTI", 10.0; "MILLI", 1.0; "MICRO", 1e-3; "NANO", 1e-6 ]).TryFind
                metric.Groups[1].Value
        else
            inner "MEASURE_WITH_UNIT"
        |> Option.filter (fun size -> size > 0.0 && size < 1e30)

    /// Each product's definition, the product itself, and its shape.
    let products: (int * int * int) list =
        [ for link in kinds["SHAPE_DEFINITION_REPRESENTATION"] do
              for definition in
                  follow "^PRODUCT_DEFINITION_SHAPE" link |> Option.bind (follow "^PRODUCT_DEFINITION") |> Option.toList do
                  for product in
                      follow "^PRODUCT_DEFINITION_FORMATION" definition
                      |> Option.bind (follow @"^PRODUCT\s*\(")
                      |> Option.toList -> definition, product, List.last (references link) ]

    /// The context of the whole model. Its parts may have other units.
    let context: int option =
        let parts = HashSet(kinds["NEXT_ASSEMBLY_USAGE_OCCURRENCE"] |> Seq.choose (references >> List.tryItem 1))

        products
        |> List.sortBy (fun (definition, _, _) -> parts.Contains definition)
        |> List.tryPick (fun (_, _, shape) -> follow "GLOBAL_UNIT_ASSIGNED_CONTEXT" shape)
        |> Option.orElseWith (fun () -> spans.Keys |> Seq.tryFind (isA "GLOBAL_UNIT_ASSIGNED_CONTEXT"))

    /// The millimetres in the file's unit.
    member _.Unit: float = defaultArg (context |> Option.bind (follow "LENGTH_UNIT") |> Option.bind (millimetres 0)) 1.0

    /// The distance in millimetres below which the file takes two points as one.
    member _.Tolerance: float =
        defaultArg (context |> Option.bind (follow "UNCERTAINTY_MEASURE") |> Option.bind (millimetres 0)) 0.0

    /// The other STEP files in which parts of the model lie.
    member _.OtherFiles: string list =
        [ for number in kinds["DOCUMENT_FILE"] do
              yield!
                  strings number
                  |> List.filter (fun name -> Regex.IsMatch(name, @"\.(stp|step|p21|stpz)$", RegexOptions.IgnoreCase))
                  |> List.truncate 1 ]

    /// The file with each product named "product-" and its number. Gmsh gives names as paths, in which a name with a slash
    /// could not be told from two.
    member _.WithProductsNumbered() : byte[] =
        let output, copied = StringBuilder(), ref 0

        for number in kinds["PRODUCT"] do
            let struct (first, last) = spans[number]

            output
                .Append(text, copied.Value, first - copied.Value)
                .Append(quoted.Replace(text.Substring(first, last - first), $"'product-{number}'", 2))
            |> ignore

            copied.Value <- last

        Encoding.Latin1.GetBytes(output.Append(text, copied.Value, text.Length - copied.Value).ToString())

    member _.ProductName(number: int) : string =
        defaultArg (strings number |> List.truncate 2 |> List.tryFindBack ((<>) "")) ""

    /// The names of each product's solids, in their order.
    member val BodyNames: Map<int, string list> =
        let linked =
            Linq.Enumerable.ToLookup(
                kinds["SHAPE_REPRESENTATION_RELATIONSHIP"]
                |> Seq.map references
                |> Seq.collect (fun both -> [ for own in both -> own, both ]),
                fst,
                snd
            )

        Map
            [ for _, product, shape in products ->
                  product,
                  [ for own in List.distinct (shape :: List.concat linked[shape]) do
                        for item in
                            references own |> List.filter (isA "^(MANIFOLD_SOLID_BREP|BREP_WITH_VOIDS|FACETED_BREP)") ->
                            defaultArg (List.tryHead (strings item)) "" ] ]
