namespace Sbfem.Core.Formats

open Sbfem.Core

/// The [[crack]] tables of a problem file.
module internal CrackTable =
    let private kinds = [ "circle"; "ellipse"; "polygon" ]

    let private figure (value: TomlValue) : Crack =
        let get (keys: string list) (key: string) =
            Toml.required key (Toml.table ([ "centre"; "center"; "normal" ] @ keys) [] value)

        let centre (keys: string list) =
            EntryTables.point 3 (ShapeTable.centre (Toml.table ([ "centre"; "center"; "normal" ] @ keys) [] value))

        match value.Key with
        | "circle" ->
            let own = get [ "radius" ]
            Crack.circle (centre [ "radius" ]) (EntryTables.point 3 (own "normal")) (Toml.number (own "radius"))
        | "ellipse" ->
            let keys = [ "radii"; "direction" ]
            let first, second = ShapeTable.pair (get keys "radii")

            Crack.ellipse
                (centre keys)
                (EntryTables.point 3 (get keys "normal"))
                (EntryTables.point 3 (get keys "direction"))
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
