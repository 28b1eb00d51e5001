namespace Sbfem.Core.Formats

open Sbfem.Core

/// The [[crack]] tables of a problem file.
module internal CrackTable =
    let private kinds = [ "circle"; "ellipse"; "polygon" ]

    let private figure (value: TomlValue) : Crack =
        let within (keys: string list) = Toml.table ([ "centre"; "center"; "normal" ] @ keys) [] value
        let point (key: string) = EntryTables.point 3 (Toml.required key value)

        match value.Key with
        | "circle" ->
            let centre = EntryTables.point 3 (ShapeTable.centre (within [ "radius" ]))
            Crack.circle centre (point "normal") (Toml.number (Toml.required "radius" value))
        | "ellipse" ->
            let first, second = ShapeTable.pair (Toml.required "radii" (within [ "radii"; "direction" ]))

            Crack.ellipse
                (EntryTables.point 3 (ShapeTable.centre value))
                (point "normal")
                (point "direction")
                first
                second
        | _ -> Crack.polygon (Toml.list (EntryTables.point 3) value)

    /// The crack is checked now, and not after the body has been meshed.
    let read (index: int) (entry: TomlValue) : Crack =
        let table = Toml.table ("name" :: "outside" :: kinds) [] entry

        match List.choose table.Find kinds with
        | [ given ] ->
            let crack =
                { figure given with
                    Name = Toml.optional "name" Toml.text table
                    IsOutside = Toml.optional "outside" Toml.flag table = Some true
                    Origin = EntryTables.placeOf "crack" table }

            Sbfem.Core.CrackOutlines.create index crack |> ignore
            crack
        | _ -> table.Fail $"A [[crack]] needs exactly one of {Show.list kinds}. Start another [[crack]] for each."
