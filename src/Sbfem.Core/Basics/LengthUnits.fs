namespace Sbfem.Core

/// Units of length, each by the millimetres in it.
module internal LengthUnits =
    let private known: (string * float) list =
        [ "m", 1e3; "cm", 10.0; "mm", 1.0; "um", 1e-3; "nm", 1e-6; "km", 1e6; "in", 25.4; "ft", 304.8 ]
        @ [ "µm", 1e-3; "μm", 1e-3; "micron", 1e-3; "microns", 1e-3; "inch", 25.4 ]

    let tryFind (name: string) : float option = known |> List.tryFind (fst >> (=) name) |> Option.map snd

    let find (name: string) : float =
        tryFind name
        |> Option.defaultWith (fun () ->
            Code.InvalidValue.Fail
                $"{Show.quoted name} is no unit of length. Give one of {Show.list (List.map fst known[..7])}.")

    let name (millimetres: float) : string =
        known
        |> List.tryFind (fun (_, own) -> abs (own / millimetres - 1.0) < 1e-6)
        |> Option.fold (fun _ -> fst) $"{Show.number millimetres} mm"
