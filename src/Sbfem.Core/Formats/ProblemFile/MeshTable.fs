namespace Sbfem.Core.Formats

open Sbfem.Core
open Sbfem.Core.Meshes
open Sbfem.Core.Model

/// The [mesh] table of a problem file.
module internal MeshTable =
    let private withAdviceInKeys (mesh: Mesh) : Mesh =
        let withKey (note: Diagnostic) =
            match note.Code with
            | Code.NotJoined -> { note with Text = note.Text + " In [mesh], that is merge = true or merge = false." }
            | Code.PiecesJoined -> { note with Text = note.Text + " In [mesh], that is merge = false." }
            | _ -> note

        { mesh with Notes = List.map withKey mesh.Notes }

    let private halved (size: Field) (level: int) : Field =
        match Field.constant size with
        | _ when level = 0 -> size
        | Some constant -> Field.Constant(pown 0.5 level * constant)
        | None -> Field.Function(fun p -> pown 0.5 level * Field.valueAt size p)

    let refined (work: Work) (coarse: Lazy<Mesh>) (level: int) : Mesh =
        List.fold (fun mesh _ -> (Subdivision.refine work mesh).Mesh) coarse.Value [ 1..level ]

    let private imageKeys: string list = [ "pixels"; "spacing"; "threshold"; "void" ]

    let private oneOrMore (key: string) (read: TomlValue -> 'T) (table: TomlValue) : 'T list =
        defaultArg (Toml.optional key (Toml.oneOrMore read) table) []

    /// The mesh of a file, of shapes, or of shapes over a drawing. `file` has its place in the problem file and its path.
    let private ofGeometry
        (work: Work)
        (table: TomlValue)
        (asked: MeshOptions)
        (file: (string * string) option)
        (shapes: Shape list)
        : Mesh =
        let options =
            { asked with
                Size = Toml.optional "size" Toml.field table
                Scale = Toml.optional "scale" Toml.number table
                Merge = Toml.optional "merge" Toml.flag table
                IsCellsOnly = Toml.optional "cells_only" Toml.flag table = Some true
                HasInserts = Toml.optional "inserts" Toml.flag table
                Pixels = Array.ofList (oneOrMore "pixels" Toml.whole table)
                Spacing = Array.ofList (oneOrMore "spacing" Toml.number table)
                Threshold = Toml.optional "threshold" Toml.number table
                Voids = oneOrMore "void" Toml.name table }

        let layers = ShapeTable.layers table

        let within (place: string) (read: unit -> 'T) = if place = "" then read () else Fail.within place read

        let ofShapes (all: Shape list) =
            try
                ShapeMesher.mesh work options (Array.ofList all)
            with :? SbfemErrorException as failure when failure.Error.Diagnostic.Place = "" ->
                Fail.within (defaultArg (table.Find "size") table).Place (fun () -> raise failure)

        match file with
        | Some(place, path) when shapes.IsEmpty && layers.IsNone && (table.Find "z").IsNone ->
            within place (fun () -> withAdviceInKeys (MeshFile.read work options path))
        | Some(place, path) ->
            let drawing = within place (fun () -> MeshFile.drawing work (defaultArg layers []) path)
            ofShapes (ShapeTable.withHeights table drawing :: shapes)
        | None -> ofShapes shapes

    /// The mesh at a level of refinement, before the steps that change it.
    let private source
        (work: Work)
        (path: string)
        (table: TomlValue)
        (asked: MeshOptions)
        (shapes: Shape list)
        (replacement: string option)
        : int -> Mesh =
        let sources = [ "file"; "grid"; "voronoi"; "tree" ] |> List.choose table.Find
        let hasFile = replacement.IsSome || (table.Find "file").IsSome

        for given in List.choose table.Find [ "layers"; "z"; "size" ] do
            if not (hasFile || (given.Key = "size" && not shapes.IsEmpty)) then
                Code.ConflictingKeys.At(given.Place).Fail
                    $"""{given.Key} belongs to a drawing{if given.Key = "size" then ", a CAD model, an image or shapes" else ""}. Remove it, or name a file."""

        for given in Option.toList (table.Find "scale") do
            if not (hasFile || shapes |> List.exists _.Kind.IsDrawing) then
                Code.ConflictingKeys.At(given.Place).Fail
                    "scale converts the coordinates of a file. Remove it, or name a file."

        for given in List.choose table.Find imageKeys do
            if not (hasFile && shapes.IsEmpty) then
                Code.ConflictingKeys.At(given.Place).Fail
                    $"{given.Key} belongs to an image. Remove it, or name an image as the file."

        let geometry (own: TomlValue) (file: (string * string) option) (over: Shape list) =
            refined work (lazy (ofGeometry work own asked file over))

        // Checks the keys, and gives the box and the value under the first of them.
        let inBox (given: TomlValue) (keys: string list) =
            let get (key: string) = Toml.required key (Toml.table ([ "min"; "max" ] @ keys) [] given)

            Array.ofList (Toml.list Toml.number (get "min")),
            Array.ofList (Toml.list Toml.number (get "max")),
            get keys.Head

        let scaled (count: int) (doublings: int) = int (min 2e9 (float count * pown 2.0 doublings))

        match replacement, sources with
        | Some file, _ when MeshFormat.isImage file -> geometry table (Some("", file)) []
        | Some file, _ when MeshFormat.isShape file ->
            geometry table (Some("", file)) (if (table.Find "file").IsSome then shapes else [])
        | Some file, _ ->
            let kept = ResizeArray(List.choose table.Find [ "merge"; "scale" ])
            geometry { table with Data = TomlData.Table kept } (Some("", file)) []
        | _, [ given ] when given.Key = "file" ->
            geometry table (Some(given.Place, Files.beside path (Toml.text given))) shapes
        | _, [] when not shapes.IsEmpty -> geometry table None shapes
        | _, given :: _ when not shapes.IsEmpty ->
            Code.ConflictingKeys.At(given.Place).Fail $"{given.Key} and [[shape]] both make the mesh. Keep one."
        | _, [ given ] when given.Key = "grid" ->
            let low, high, value = inBox given [ "cells" ]
            let cells = Toml.list Toml.whole value

            fun level ->
                given.Within(fun () -> Grid.create work asked.Division low high [| for n in cells -> scaled n level |])
        | _, [ given ] when given.Key = "voronoi" ->
            let low, high, value = inBox given [ "cells"; "seed" ]
            let cells, seed = Toml.whole value, defaultArg (Toml.optional "seed" Toml.whole given) 1
            fun level -> given.Within(fun () -> Voronoi.build work low high (scaled cells (level * low.Length)) seed)
        | _, [ given ] ->
            let low, high, value = inBox given [ "size" ]
            let size = Toml.field value

            fun level ->
                given.Within(fun () ->
                    Tree(work, Grid.box low high, low.Length, halved size level, asked.Division).Build())
        | _ ->
            Code.MissingKey.At(table.Place).Fail
                "[mesh] needs exactly one of file, grid, voronoi and tree, or else the problem needs a [[shape]]."

    /// The mesh at each level of refinement. `asked` is what the rest of the problem wants of a mesh that is made for
    /// it, and `replacement` a file to take in place of the table's source.
    let meshes
        (work: Work)
        (path: string)
        (root: TomlValue)
        (asked: MeshOptions)
        (replacement: string option)
        (shapes: Shape list)
        : int -> Mesh =
        let given =
            match root.Find "mesh" with
            | Some table -> table
            | None when replacement.IsSome || not shapes.IsEmpty -> { root with Data = TomlData.Table(ResizeArray()) }
            | None -> Code.MissingKey.At(root.Place).Fail "the file needs mesh, or a [[shape]]. Add one."

        for misplaced in Option.toList (given.Find "periodic") do
            Code.UnknownKey.At(misplaced.Place).Fail
                "periodic is a key of the whole problem. Move it to the top, above the first table."

        let table =
            Toml.table
                ([ "file"
                   "grid"
                   "voronoi"
                   "tree"
                   "size"
                   "scale"
                   "layers"
                   "z"
                   "merge"
                   "cells_only"
                   "inserts"
                   "remove"
                   "cut"
                   "split" ]
                 @ imageKeys)
                []
                given

        Toml.optional "merge" Toml.flag table |> ignore

        let step (key: string) (read: TomlValue -> 'T) (apply: 'T -> Mesh -> Result<Mesh, SbfemError>) =
            match table.Find key |> Option.map (fun value -> value, read value) with
            | Some(value, argument) -> fun mesh -> value.Within(fun () -> Outcome.get (apply argument mesh))
            | None -> id

        let remaining (centres: Point[]) =
            match Toml.optional "remove" Toml.condition table with
            | Some condition when centres.Length > 0 ->
                Outcome.attempt (fun () -> Condition.test condition (1e-6 * (Box.Around centres).Diameter) centres)
                |> Result.map (fun gone ->
                    Indices.where centres.Length (fun i -> not gone[i]) |> Array.map (Array.get centres))
                |> Result.defaultValue centres
            | _ -> centres

        // Processes would place the new points of a split facet differently in the last bit.
        let division =
            asked.Division
            |> Option.filter (fun _ -> (table.Find "split").IsNone)
            |> Option.map (fun own -> { own with Remaining = remaining })

        source work path table { asked with Division = division } shapes replacement
        >> (fun mesh ->
            if asked.Unit.IsSome then { mesh with Naming = { mesh.Naming with Unit = asked.Unit } } else mesh)
        >> (if asked.RestoresCurves then DrawnCurves.restore work else id)
        >> step "remove" Toml.condition (fun condition -> Mesh.remove (Selection.Where condition))
        >> step "cut" Toml.condition Mesh.cut
        >> step "split" Toml.whole Mesh.split

    /// This process's part of what `make` gives, or the whole if that is needed after all.
    let part (work: Work) (division: Division) (needsWhole: Mesh -> bool) (make: Division option -> Mesh) : Mesh =
        let first = make (Some division)
        let axes = division.Periodic |> Array.filter ((>) first.Dim)

        if first.IsPart && not (needsWhole first) && Periodicity.fitInParts work axes first then
            first
        else
            match (if first.IsPart then make None else first) with
            // A plane mesh that is read whole is small beside its solve, and keeps the order of its singular points.
            | whole when whole.Dim = 2 || needsWhole whole -> whole
            | whole -> Partition.ofWhole work division (Periodicity.cutToFit work axes whole)

    /// A generated mesh tells its size beforehand, so a problem too large for the memory need not wait for it.
    let requireRoom (settings: Settings) (isDivided: bool) (physics: Physics) (order: int) (root: TomlValue) : unit =
        for table, key in List.allPairs (Option.toList (root.Find "mesh")) [ "grid"; "voronoi" ] do
            match table.Find key |> Option.map (fun given -> given, given.Find "min", given.Find "cells") with
            | Some(given, Some corner, Some cells) when (table.Find "remove").IsNone ->
                let d = (Toml.list Toml.number corner).Length
                let counts = Toml.oneOrMore Toml.whole cells
                let facets = counts |> List.fold (fun total n -> total * float n) (float d)

                let ranks = settings.Processes.Ranks
                let parts = if isDivided && key = "grid" then ranks else 1

                given.Within(fun () ->
                    Limits.requireUnknowns
                        d
                        (facets / float parts, parts > 1)
                        (min order (Limits.order d))
                        physics.Components
                        ranks)
            | _ -> ()
