namespace Sbfem.Core.Formats

open System
open Sbfem.Core
open Sbfem.Core.Meshes

/// OFF and Wavefront OBJ, which hold polygons.
module internal Surfaces =
    let readOff (bytes: byte[]) (draft: Draft) : unit =
        let scanner = Scanner(bytes, true)
        if scanner.Peek().EndsWith("OFF", StringComparison.OrdinalIgnoreCase) then scanner.Word() |> ignore
        let points, faces = scanner.Count 4, scanner.Count 4

        // Colours and normals may follow on any line.
        scanner.Line() |> ignore

        for _ in 1..points do
            draft.AddPoint(scanner.Point()) |> ignore
            scanner.Line() |> ignore

        for face in 0 .. faces - 1 do
            let corners =
                Array.init (scanner.Count 2) (fun _ -> int (Math.Clamp(scanner.Integer(), -1L, 2_000_000_000L)))

            if corners.Length > 2 then draft.AddPolygon(corners, int64 face) |> ignore
            scanner.Line() |> ignore

        if not scanner.AtEnd then
            scanner.Fail $"{Show.quoted (scanner.Word())} follows the last face. Check the counts at the top."

    let readObj (bytes: byte[]) (draft: Draft) : unit =
        let scanner = Scanner(bytes, true)
        let names = Collections.Generic.Dictionary<string, string[]>()
        let mutable faces = 0L

        let rec words () : string[] =
            let line = scanner.Line().Split('#').[0]
            let own = line.TrimEnd('\\').Split(Array.empty<char>, StringSplitOptions.RemoveEmptyEntries)
            if line.EndsWith '\\' && own.Length > 0 then Array.append own (words ()) else own

        // Points count from 1, or backward from the last one so far.
        let point (word: string) =
            match
                Int32.TryParse(
                    word.Split('/').[0],
                    Globalization.NumberStyles.AllowLeadingSign,
                    Globalization.CultureInfo.InvariantCulture
                )
            with
            | true, v when v > 0 && v <= draft.PointCount -> v - 1
            | true, v when v < 0 && v >= -draft.PointCount -> draft.PointCount + v
            | _ ->
                Code.UndefinedReference.At(scanner.Place).Fail
                    $"{Show.quoted word} is not one of the {draft.PointCount} vertices so far. Mend this line."

        let join (dimension: int) (element: int) =
            for name in Seq.concat names.Values do
                draft.Groups.Add(name, dimension, element)

        while not scanner.AtEnd do
            match scanner.Word(), words () with
            | "v", given ->
                let coordinates = given |> Array.truncate 3 |> Array.map (Numbers.tryParse >> Option.defaultValue nan)

                draft.AddPoint(scanner.Finite(Point.Of(if given.Length < 2 then [| nan; nan |] else coordinates)))
                |> ignore
            | "f", corners ->
                faces <- faces + 1L
                join 2 (draft.AddPolygon(Array.map point corners, faces))
            | "l", corners ->
                for edge in Array.windowed 2 (Array.map point corners) do
                    join 1 (draft.Add(CellKinds.linear CellKinds.line, ReadOnlySpan edge, 0L))
            | "p", given ->
                for word in given do
                    join 0 (draft.Add(CellKinds.linear CellKinds.vertex, ReadOnlySpan [| point word |], 0L))
            | ("surf" | "curv"), _ ->
                draft.Note(
                    Code.NotRead.Warn
                        "The file's free-form curves and surfaces were passed over. Export them as polygons."
                )
            | ("g" | "o" | "usemtl" as kind), given ->
                names[kind] <- if kind = "g" then given else Array.truncate given.Length [| String.Join(' ', given) |]
            | _ -> ()

        if faces = 0L then
            Code.DamagedFile.Fail "It has no faces (f lines). Is it an OBJ file, and is it whole?"
