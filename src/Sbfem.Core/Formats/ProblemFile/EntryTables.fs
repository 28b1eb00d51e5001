namespace Sbfem.Core.Formats

open Sbfem.Core

/// The [[material]], [[boundary]] and [[point]] tables of a problem file.
module internal EntryTables =
    let private groups (table: TomlValue) : string list =
        let name (value: TomlValue) = if value.Data.IsNumber then string (Toml.whole value) else Toml.text value
        let found = table |> Toml.optional "on" (Toml.oneOrMore name)
        if found = Some [] then table.Fail "on is an empty list. Name a group, or leave the key out."
        defaultArg found []

    let selection (table: TomlValue) : Selection =
        let named =
            match groups table with
            | [] -> Selection.All
            | names -> Selection.Groups names

        Toml.optional "where" (Toml.condition >> Selection.Where) table |> Option.fold Selection.both named

    let space (value: TomlValue) : LocalSpace =
        Toml.choice [ "sbfem", ScaledBoundary; "duffy", Duffy None; "fe", FiniteElement; "tensor", Tensor ] value

    let point (d: int) (value: TomlValue) : Point =
        match Toml.list Toml.number value with
        | parts when parts.Length = d || (parts.Length = 3 && parts[2] = 0.0) -> Point.Of(Array.ofList parts)
        | _ ->
            Code.WrongDimension.At(value.Place).Fail
                $"Each point of {value.Key} needs {d} coordinates, as the mesh is {d}D."

    let private label (table: TomlValue) : string option = Toml.optional "name" Toml.text table
    let private nameOf (table: TomlValue) : string = defaultArg (label table) ""

    let caseOf (table: TomlValue) : string = defaultArg (Toml.optional "case" Toml.name table) ""

    /// What messages call an entry.
    let placeOf (kind: string) (table: TomlValue) : string =
        $"""{table.Place}: [[{kind}]]{label table |> Option.map (Show.quoted >> (+) " ") |> Option.defaultValue ""}"""

    let private fields (value: TomlValue) : Field list = Toml.oneOrMore Toml.field value

    let private matrix (value: TomlValue) : Field list list = Toml.list (Toml.list Toml.field) value

    /// The one of some keys that a table has, if any.
    let private oneOf (keys: string list) (table: TomlValue) : TomlValue option =
        match List.choose table.Find keys with
        | first :: second :: _ ->
            Code.ConflictingKeys.At(second.Place).Fail $"{first.Key} and {second.Key} contradict each other. Keep one."
        | found -> List.tryHead found

    /// `load` reads a field that may vary in time, here and below. `solved` gives the temperature that a table names by its problem file.
    let material
        (load: TomlValue -> Field, source: TomlValue -> Field)
        (solved: TomlValue -> Field)
        (entry: TomlValue)
        : Material =
        let keys =
            [ "on"; "where"; "name"; "conductivity"; "source"; "young"; "poisson"; "body_force"; "space"; "graded" ]
            @ [ "orthotropic"
                "stiffness"
                "angle"
                "axes"
                "expansion"
                "temperature"
                "density"
                "heat_capacity"
                "power"
                "strength"
                "case" ]

        let table = Toml.table keys [] entry

        let conductivity (value: TomlValue) =
            if value.Data.IsList then
                Anisotropic(Toml.list (Toml.list DependentTable.property) value)
            else
                Isotropic(DependentTable.property value)

        let law (value: TomlValue) =
            let constants (key: string) =
                fields (Toml.required key (Toml.table [ "young"; "poisson"; "shear" ] [] value))

            if value.Key = "stiffness" then
                ElasticLaw.Stiffness(matrix value)
            else
                ElasticLaw.Orthotropic(constants "young", constants "poisson", constants "shear")

        { Name = nameOf table
          Origin = placeOf "material" table
          Cells = selection table
          Conductivity = Toml.optional "conductivity" conductivity table
          Source = Toml.optional "source" source table
          Power = Toml.optional "power" load table
          Strength = Toml.optional "strength" Toml.number table
          Young = Toml.optional "young" Toml.field table
          Poisson = Toml.optional "poisson" Toml.field table
          BodyForce = Toml.optional "body_force" (Toml.list load) table
          Space = Toml.optional "space" space table
          Graded = Toml.optional "graded" Toml.flag table
          Law = oneOf [ "orthotropic"; "stiffness" ] table |> Option.map law
          Orientation =
            oneOf [ "angle"; "axes" ] table
            |> Option.map (fun value ->
                if value.Key = "angle" then Orientation.Angle(Toml.field value) else Orientation.Axes(matrix value))
          Expansion = Toml.optional "expansion" fields table
          Temperature =
            table
            |> Toml.optional "temperature" (fun value ->
                if (value.Find "problem").IsSome then solved value else load value)
          Density = Toml.optional "density" DependentTable.property table
          HeatCapacity = Toml.optional "heat_capacity" DependentTable.property table
          Case = caseOf table }

    let private axes = [ "ux"; "uy"; "uz" ]

    /// The components that ux, uy and uz give, for the dimension that comes with the mesh.
    let private components (load: TomlValue -> Field) (table: TomlValue) : int -> Field option list =
        let whole = table.Find "displacement" |> Option.filter SolutionTable.isOne

        let parts =
            axes
            |> List.map (fun key ->
                whole
                |> Option.map (fun own -> { own with Key = key })
                |> Option.orElse (table.Find key)
                |> Option.map load)

        fun d ->
            if d = 2 && (table.Find "uz").IsSome then
                Code.WrongDimension.At(table.Place).Fail "uz is given, but the mesh is 2D. Remove it."
            else
                List.take d parts

    let private radiating = [ "radiation" ]

    let private conditionKeys =
        [ "value"
          "flux"
          "power"
          "convection"
          "floating"
          "unbounded"
          "remote"
          "displacement"
          "un"
          "traction"
          "pressure"
          "force"
          "moment"
          "bearing"
          "spring"
          "floor" ]

    /// None for some components of a displacement.
    let private condition
        (load: TomlValue -> Field)
        (table: TomlValue)
        (given: TomlValue list)
        : BoundaryCondition option =
        let convection (value: TomlValue) =
            let inner = Toml.table [ "coefficient"; "ambient" ] [] value

            DependentTable.property (Toml.required "coefficient" inner),
            defaultArg (Toml.optional "ambient" load inner) (Field.Constant 0.0)

        let lifts = defaultArg (Toml.optional "lifts" Toml.flag table) false

        match given |> List.map _.Key with
        | [ "floor" ] ->
            let inner = Toml.table [ "through"; "normal" ] [] given.Head

            let vector (key: string) =
                let own = Toml.required key inner in
                point (System.Math.Clamp((Toml.list Toml.number own).Length, 2, 3)) own

            Some(BoundaryCondition.Floor(vector "through", vector "normal"))
        | [ "un" ] when lifts -> Some(BoundaryCondition.LiftingSupport(load given.Head))
        | [ "spring" ] when lifts && not given.Head.Data.IsList ->
            Some(BoundaryCondition.LiftingSpring(Toml.field given.Head))
        | _ when lifts ->
            Code.ConflictingKeys.At(table.Place).Fail
                "lifts goes with un, or with a spring that is one number and so acts along the normal. Give one of those."
        | ("unbounded" | "floating") :: _ when not (Toml.flag given.Head) ->
            table.Fail $"{given.Head.Key} = false says nothing. Remove the entry, or give a condition."
        | [ "value" ] -> Some(BoundaryCondition.Value(load given.Head))
        | [ "flux" ] -> Some(BoundaryCondition.Flux(load given.Head))
        | [ "convection" ] -> Some(BoundaryCondition.Convection(convection given.Head))
        | [ "flux"; "convection" ] ->
            let coefficient, ambient = convection given[1]
            Some(BoundaryCondition.FluxAndConvection(load given.Head, coefficient, ambient))
        | [ "floating" ] -> Some BoundaryCondition.Floating
        | [ "unbounded" ] -> Some BoundaryCondition.Unbounded
        | [ "unbounded"; "remote" ] -> Some(BoundaryCondition.Remote(Toml.list Toml.number given[1]))
        | [ "remote" ] ->
            Code.MissingKey.At(table.Place).Fail "remote is the field far away, so it needs unbounded = true. Add that."
        | [ "displacement" ] when SolutionTable.isOne given.Head -> None
        | [ "displacement" ] -> Some(BoundaryCondition.Displacement(Toml.list (load >> Some) given.Head))
        | [ "un" ] -> Some(BoundaryCondition.Sliding(load given.Head))
        | [ "traction" ] -> Some(BoundaryCondition.Traction(Toml.list load given.Head))
        | [ "pressure" ] -> Some(BoundaryCondition.Pressure(load given.Head))
        | [ "force" ] -> Some(BoundaryCondition.Force(Toml.list load given.Head))
        | [ "force"; "moment" ] ->
            Some(BoundaryCondition.Resultant(Toml.list load given.Head, Toml.oneOrMore load given[1]))
        | [ "moment" ] -> Some(BoundaryCondition.Resultant([], Toml.oneOrMore load given.Head))
        | [ "bearing" ] -> Some(BoundaryCondition.Bearing(Toml.list load given.Head))
        | [ "power" ] -> Some(BoundaryCondition.Power(load given.Head))
        | [ "spring" ] when given.Head.Data.IsList -> Some(BoundaryCondition.Springs(fields given.Head))
        | [ "spring" ] -> Some(BoundaryCondition.NormalSpring(Toml.field given.Head))
        | [] ->
            Code.MissingKey.At(table.Place).Fail
                $"This [[boundary]] gives no condition. Add one of {Show.list (conditionKeys @ radiating @ axes)}."
        | keys when List.forall (fun key -> List.contains key axes) keys -> None
        | keys ->
            Code.ConflictingKeys.At(table.Place).Fail
                $"""This [[boundary]] gives {String.concat " and " keys}, which contradict each other. Keep one, or use an entry for each."""

    let private turns = [ "rx"; "ry"; "rz" ]

    /// With `rigid`, the keys of a displacement hold the face's own point. The dimension comes later.
    let private rigidFace (load: TomlValue -> Field) (table: TomlValue) : (int -> RigidFace) option =
        let whole (key: string) (singles: string list) (parts: int -> Field option list) =
            singles |> List.iter (fun single -> oneOf [ key; single ] table |> ignore)

            match table.Find key with
            | Some value -> let all = Toml.oneOrMore (load >> Some) value in fun _ -> all
            | None -> parts

        match table.Find "rigid" with
        | Some value when value.Data.IsList || Toml.flag value ->
            let tied = if value.Data.IsList then Toml.list (Toml.choice [ "x", 0; "y", 1; "z", 2 ]) value else [ 0..2 ]
            let turned = turns |> List.map (fun key -> Toml.optional key load table)
            let displacement = whole "displacement" axes (components load table)

            let rotation =
                whole "rotation" turns (fun d ->
                    if List.forall Option.isNone turned then []
                    elif d = 2 && List.forall Option.isNone turned[..1] then turned[2..]
                    else turned)

            let mass = defaultArg (Toml.optional "mass" Toml.number table) 0.0

            Some(fun d ->
                { Displacement = displacement d
                  Rotation = rotation d
                  Mass = mass
                  Loose = set [ 0 .. d - 1 ] - set tied })
        | _ ->
            for value in List.choose table.Find ("mass" :: "rotation" :: turns) do
                Code.MissingKey.At(value.Place).Fail $"{value.Key} belongs to a rigid face. Add rigid = true."

            None

    /// The dimension comes later, with the mesh.
    let boundary (load: TomlValue -> Field) (entry: TomlValue) : int -> Boundary =
        let keys =
            [ "on"; "where"; "name"; "at"; "case"; "rigid"; "mass"; "rotation"; "lifts"; "radiation" ]
            @ conditionKeys
            @ axes
            @ turns

        let table = Toml.table keys [] entry
        let rigid, parts, facets = rigidFace load table, components load table, selection table

        let stated =
            List.choose
                table.Find
                (if rigid.IsSome then List.except [ "displacement" ] conditionKeys else conditionKeys @ axes)

        let radiation =
            table
            |> Toml.optional "radiation" (fun value ->
                let inner = Toml.table [ "emissivity"; "ambient" ] [] value

                { Emissivity = DependentTable.property (Toml.required "emissivity" inner)
                  Ambient = load (Toml.required "ambient" inner) })

        let given =
            if rigid.IsSome && stated.IsEmpty then None
            elif radiation.IsSome && stated.IsEmpty then Some(BoundaryCondition.Flux(Field.Constant 0.0))
            else condition load table stated

        fun d ->
            { Name = nameOf table
              Origin = placeOf "boundary" table
              Facets = facets
              At = Toml.optional "at" (point d) table
              Condition =
                match given with
                | Some own -> own
                | None when rigid.IsSome -> BoundaryCondition.Force(List.replicate d (Field.Constant 0.0))
                | None -> BoundaryCondition.Displacement(parts d)
              Rigid = rigid |> Option.map (fun face -> face d)
              Radiation = radiation
              Case = caseOf table }

    let contact (physics: Physics) (entry: TomlValue) : Contact =
        let table = Toml.table [ "between"; "resistance"; "overlap"; "name" ] [] entry
        let number (key: string) = defaultArg (Toml.optional key Toml.number table) 0.0

        match Toml.list (Toml.oneOrMore Toml.name >> Selection.Groups) (Toml.required "between" table) with
        | [ first; second ] ->
            { Contact.Of(first, second) with
                Name = nameOf table
                Origin = placeOf "contact" table
                Resistance =
                    if physics.IsElastic then number "resistance" else Toml.number (Toml.required "resistance" table)
                Overlap = number "overlap" }
        | _ -> table.Fail "between needs two groups of cells."

    let combination (entry: TomlValue) : Combination =
        let table = Toml.table [ "name"; "factors" ] [] entry

        match (Toml.required "factors" table).Data with
        | TomlData.Table factors ->
            { Name = Toml.name (Toml.required "name" table)
              Origin = placeOf "combination" table
              Factors = Map [ for own in factors -> own.Key, Toml.number own ] }
        | _ -> table.Fail "Give each case its factor, as in factors = { dead = 1.35, wind = 1.5 }."

    let gravity (d: int) (value: TomlValue) : Gravity =
        if value.Data.IsTable then
            let table = Toml.table [ "acceleration"; "case" ] [] value
            { Acceleration = point d (Toml.required "acceleration" table); Case = caseOf table }
        else
            { Acceleration = point d value; Case = "" }

    let pointEntry (load: TomlValue -> Field) (physics: Physics) (d: int) (entry: TomlValue) : PointCondition =
        let kinds = if physics.IsElastic then [ "force"; "displacement" ] @ axes else [ "source"; "value" ]
        let table = Toml.table ([ "at"; "side"; "on"; "where"; "name"; "case" ] @ kinds) [] entry
        let given = List.choose table.Find kinds

        let site =
            match oneOf [ "at"; "on"; "where" ] table, Toml.optional "side" (point d) table with
            | Some at, Some side when at.Key = "at" -> Site.OnFace(point d at, side)
            | Some at, None when at.Key = "at" -> Site.At(point d at)
            | Some condition, None when condition.Key = "where" -> Site.Where(Toml.condition condition)
            | Some _, None -> Site.OnGroups(groups table)
            | _ ->
                Code.MissingKey.At(table.Place).Fail
                    "A [[point]] needs at, with a side if it lies on a crack, or else on or where."

        let action =
            match given |> List.map _.Key with
            | [ "force" ] -> PointAction.Load(Toml.list load given.Head)
            | [ "source" ] -> PointAction.Load [ load given.Head ]
            | [ "value" ]
            | [ "displacement" ] -> PointAction.Support(List.map Some (Toml.oneOrMore load given.Head))
            | _ :: _ as keys when List.forall (fun key -> List.contains key axes) keys ->
                PointAction.Support(components load table d)
            | _ ->
                Code.MissingKey.At(table.Place).Fail
                    $"A [[point]] needs one of {Show.list kinds}. Use an entry for each."

        { Name = nameOf table
          Origin = placeOf "point" table
          Site = site
          Action = action
          Case = caseOf table }

    let section (d: int) (entry: TomlValue) : Section =
        let table = Toml.table [ "through"; "normal"; "on"; "where"; "name" ] [] entry

        { Name = nameOf table
          Origin = placeOf "section" table
          Through = point d (Toml.required "through" table)
          Normal = point d (Toml.required "normal" table)
          Within = selection table }

    let rotation (d: int) (value: TomlValue) : Rotation =
        let table = Toml.table [ "through"; "axis"; "speed"; "case" ] [] value

        { Through = defaultArg (Toml.optional "through" (point d) table) Point.Zero
          Axis =
            Toml.optional
                "axis"
                (Toml.list Toml.number
                 >> fun parts -> point (System.Math.Clamp(parts.Length, d, 3)) (Toml.required "axis" table))
                table
          Speed = Toml.number (Toml.required "speed" table)
          Case = caseOf table }

    /// The load cases, in the order in which the file first names them.
    let cases (root: TomlValue) : string list =
        List.choose root.Find [ "gravity"; "rotation" ]
        @ List.collect (fun key -> Toml.tables key root) [ "material"; "boundary"; "point" ]
        |> List.choose _.Find("case")
        // Places differ only in their line numbers.
        |> List.sortBy (fun value -> value.Place.Length, value.Place)
        |> List.map Toml.name
        |> List.distinct

    let units (value: TomlValue) : Units =
        let table = Toml.table [ "stress"; "value"; "flux"; "time" ] [] value
        let name (key: string) = defaultArg (Toml.optional key Toml.text table) ""
        { Stress = name "stress"; Value = name "value"; Flux = name "flux"; Time = name "time" }
