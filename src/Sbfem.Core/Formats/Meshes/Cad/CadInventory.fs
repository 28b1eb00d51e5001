namespace Sbfem.Core.Formats

open System
open Sbfem.Core

/// A solid, a face or a curve of a model in Gmsh.
[<NoEquality; NoComparison>]
type internal CadEntity =
    {
        Tag: int
        Measure: float
        Box: Box
        /// The tags of the entities that bound it.
        Rim: int[]
        Label: string
    }

/// Asks Gmsh what a model consists of. Each answer is a line: "sbfem", a word, a tag, and the rest.
module internal CadInventory =
    /// Gmsh's word for the entities of a dimension.
    let kindOf (dimension: int) : string = [| "Point"; "Curve"; "Surface"; "Volume" |].[dimension]

    let list (tags: int seq) : string = String.Join(",", tags)

    /// Prints each tag of a list in the script.
    let printEach (word: string) (tag: string) (listName: string) : string =
        $"For k In {{0:#{listName}() - 1}}\nPrintf(\"sbfem {word} %%.0f %%.0f\", {tag}, Abs({listName}(k)));\nEndFor"

    /// The lines that list the entities of a dimension under a word, with their rims and labels if they are bodies.
    let questions (word: string) (dimension: int) (areBodies: bool) : string =
        let kind, numbers = kindOf dimension, String.replicate 7 " %.17g"

        GmshProgram.ForEach(
            kind,
            String.Join(
                "\n",
                [ $"box() = BoundingBox {kind}{{each}};"
                  $"Printf(\"sbfem {word}{dimension} %%.0f{numbers}\", each, Mass {kind}{{each}}, box(0), box(1), box(2), box(3), box(4), box(5));"
                  if areBodies then
                      $"rim() = Boundary{{ {kind}{{each}}; }};"
                      printEach $"{word}{dimension}rim" "each" "rim"
                  if areBodies && dimension = 3 then
                      $"Printf(StrCat(Sprintf(\"sbfem {word}3label %%.0f \", each), StrReplace(Volume{{each}}, \"%%\", \" \")));" ]
            )
        )

    /// The rest of each answer under a word, by its tag.
    let answers (word: string) (lines: string list) : Linq.ILookup<int, string> =
        let start = $"sbfem {word} "

        Linq.Enumerable.ToLookup(
            [ for line in lines do
                  if line.StartsWith(start, StringComparison.Ordinal) then line.Substring(start.Length).Split(' ', 2) ],
            Array.head >> int,
            Array.tryItem 1 >> Option.defaultValue ""
        )

    let read (word: string) (dimension: int) (lines: string list) : CadEntity[] =
        let rims, labels = answers $"{word}{dimension}rim" lines, answers $"{word}{dimension}label" lines

        [| for own in answers $"{word}{dimension}" lines ->
               let numbers = (Seq.head own).Split ' ' |> Array.map (Numbers.tryParse >> Option.defaultValue 0.0)

               { Tag = own.Key
                 Measure = abs numbers[0]
                 Box = { Min = Point.Of numbers[1..3]; Max = Point.Of numbers[4..] }
                 Rim = rims[own.Key] |> Seq.map int |> Array.ofSeq
                 Label = defaultArg (Seq.tryHead labels[own.Key]) "" } |]

    let boxOf (entities: CadEntity[]) : Box = entities |> Array.map _.Box |> Array.reduce _.Joined

    /// Runs a script that only asks, and gives what Gmsh printed.
    let ask (gmsh: GmshProgram) (script: string list) : string list =
        let lines, outcome = gmsh.Try(script, infinity)
        Result.defaultWith GmshErrors.refuse outcome
        lines

    /// The lines that print the measure which two entities have in common, under "common" and a number.
    let common (dimension: int) (number: int) (first: string) (second: string) : string =
        let kind = kindOf dimension

        $"both() = BooleanIntersection{{ {kind}{{{first}}}; }}{{ {kind}{{{second}}}; }};\nFor k In {{0:#both() - 1}}\nPrintf(\"sbfem common {number} %%.17g\", Mass {kind}{{both(k)}});\nEndFor"

    let commonMeasures (lines: string list) : int -> float =
        let found = answers "common" lines
        fun number -> found[number] |> Seq.sumBy (Numbers.tryParse >> Option.fold (fun _ -> abs) 0.0)
