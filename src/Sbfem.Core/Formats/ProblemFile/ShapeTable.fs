namespace Sbfem.Core.Formats

open Sbfem.Core

/// The [[shape]] tables of a problem file.
module internal ShapeTable =
    let private kinds = [ "box"; "circle"; "ellipse"; "polygon"; "crack"; "line"; "drawing" ]

    let pair (value: TomlValue) : float * float =
        match Toml.list Toml.number value with
        | [ first; second ] -> first, second
        | _ ->
            value.Fail
                $"""{value.Key} needs two numbers{if value.Key = "z" || value.Key = "radii" then "" else " for each point, x and y"}."""

    let private point (value: TomlValue) : Point = let x, y = pair value in Point(x, y)

    let private waypoint (value: TomlValue) : Waypoint =
        if value.Data.IsTable then
            Waypoint.Via(point (Toml.required "via" (Toml.table [ "via" ] [] value)))
        else
            Waypoint.Corner(point value)

    let centre (table: TomlValue) : TomlValue =
        match table.Find "center", table.Find "centre" with
        | Some _, Some _ -> Code.ConflictingKeys.At(table.Place).Fail "centre and center are the same. Keep one."
        | Some given, None -> given
        | None, _ -> Toml.required "centre" table

    let private box (value: TomlValue) : Shape =
        let corner (key: string) = Toml.list Toml.number (Toml.required key (Toml.table [ "min"; "max" ] [] value))

        match corner "min", corner "max" with
        | [ a; b ], [ c; d ] -> Shape.box (Point(a, b)) (Point(c, d))
        | [ a; b; bottom ], [ c; d; top ] -> Shape.box (Point(a, b)) (Point(c, d)) |> Shape.extruded bottom top
        | _ -> value.Fail "min and max both need two coordinates, or both three."

    /// One name, or a list of them.
    let layers (table: TomlValue) : string list option = table |> Toml.optional "layers" (Toml.oneOrMore Toml.text)

    let private figure (work: Work) (path: string) (value: TomlValue) : Shape =
        let within (keys: string list) = Toml.table ([ "centre"; "center" ] @ keys) [] value

        match value.Key with
        | "box" -> box value
        | "circle" -> Shape.circle (point (centre (within [ "radius" ]))) (Toml.number (Toml.required "radius" value))
        | "ellipse" ->
            let first, second = pair (Toml.required "radii" (within [ "radii"; "angle" ]))
            Shape.ellipse (point (centre value)) first second (defaultArg (Toml.optional "angle" Toml.number value) 0.0)
        | "drawing" ->
            let file, own =
                Toml.text (Toml.required "file" (Toml.table [ "file"; "layers" ] [] value)),
                defaultArg (layers value) []

            value.Within(fun () -> MeshFile.drawing work own (Files.beside path file))
        | "polygon" -> Shape.polygon (Toml.list waypoint value)
        | "crack" -> Shape.crack (Toml.list waypoint value)
        | _ -> Shape.line (Toml.list waypoint value)

    /// Gives a shape the range of z that a table has, if any.
    let withHeights (table: TomlValue) (shape: Shape) : Shape =
        match table.Find "z" with
        | Some given when shape.Heights.IsSome ->
            Code.ConflictingKeys.At(given.Place).Fail
                "The box has three coordinates already. Remove z, or the third ones."
        | Some given -> { shape with Heights = Some(pair given) }
        | None -> shape

    let read (work: Work) (path: string) (entry: TomlValue) : Shape =
        let table = Toml.table (kinds @ [ "name"; "hole"; "z" ]) [] entry

        match List.choose table.Find kinds with
        | [ given ] ->
            { withHeights table (figure work path given) with
                Name = Toml.optional "name" Toml.text table
                IsHole = Toml.optional "hole" Toml.flag table = Some true
                Place = Some(table.Place + ": [[shape]]") }
        | _ -> table.Fail $"A [[shape]] needs exactly one of {Show.list kinds}. Start another [[shape]] for each."
