namespace Sbfem.Core

open System
open System.Globalization

/// Why a call gave no result. Each text names the place, the cause and the mend.
type SbfemError =
    /// A file is missing, damaged, or cannot be written.
    | BadFile of message: string
    /// The cells do not form a body that can be solved on.
    | BadMesh of message: string
    /// A formula, selection, material or condition is wrong.
    | BadProblem of message: string
    /// The input is past a stated limit, or would not fit in memory.
    | TooLarge of message: string
    /// The input was accepted, and the computation did not succeed.
    | Failed of message: string

    /// The text for the user.
    member error.Message: string =
        match error with
        | BadFile text
        | BadMesh text
        | BadProblem text
        | TooLarge text
        | Failed text -> text

/// Carries an error out of a function that has no Result to put it in.
[<Sealed>]
type SbfemErrorException(error: SbfemError) =
    inherit Exception(error.Message)
    /// What went wrong.
    member _.Error: SbfemError = error

/// Ways between Result and exceptions.
[<RequireQualifiedAccess>]
module Outcome =
    /// The value, or an SbfemErrorException. Handy in scripts.
    let get (result: Result<'T, SbfemError>) : 'T =
        match result with
        | Ok value -> value
        | Error error -> raise (SbfemErrorException error)

    /// Runs `compute`, and turns what Sbfem throws into a Result.
    let attempt (compute: unit -> 'T) : Result<'T, SbfemError> =
        try
            Ok(compute ())
        with
        | :? SbfemErrorException as failure -> Error failure.Error
        | :? OutOfMemoryException -> Error(TooLarge "The memory ran out. Use a lower order or fewer cells.")

module internal Fail =
    let raiseError (error: SbfemError) : 'T = raise (SbfemErrorException error)
    let file (text: string) : 'T = raiseError (BadFile text)
    let mesh (text: string) : 'T = raiseError (BadMesh text)
    let problem (text: string) : 'T = raiseError (BadProblem text)
    let tooLarge (text: string) : 'T = raiseError (TooLarge text)
    let computation (text: string) : 'T = raiseError (Failed text)

    /// Puts `place` in front of any error from `compute`.
    let within (place: string) (compute: unit -> 'T) : 'T =
        try
            compute ()
        with :? SbfemErrorException as failure ->
            let text = place + ": " + failure.Message

            match failure.Error with
            | BadFile _ -> file text
            | BadMesh _ -> mesh text
            | BadProblem _ -> problem text
            | TooLarge _ -> tooLarge text
            | Failed _ -> computation text

/// Pieces of messages, the same in every locale.
module internal Show =
    let number (value: float) : string = (value + 0.0).ToString("G10", CultureInfo.InvariantCulture)
    let rough (value: float) : string = value.ToString("G3", CultureInfo.InvariantCulture)
    let digits (count: int) (value: float) : string = value.ToString($"G{count}", CultureInfo.InvariantCulture)
    let brief (value: float) : string = value.ToString("0.#e0", CultureInfo.InvariantCulture)
    let count (value: float) : string = value.ToString("N0", CultureInfo.InvariantCulture)
    let gigabytes (bytes: float) : string = (bytes / 1e9).ToString("0.0#", CultureInfo.InvariantCulture) + " GB"
    let plural (n: int) (noun: string) : string = count (float n) + " " + noun + (if n = 1 then "" else "s")

    /// Control characters could steer a terminal.
    let private plain (text: string) : string =
        String.map
            (fun c -> if Char.IsControl c then ' ' else c)
            (if text.Length > 100 then text.Substring(0, 100) + "..." else text)

    let quoted (text: string) : string = "\"" + plain text + "\""

    let list (items: string seq) : string =
        let all = Array.ofSeq items
        String.Join(", ", Array.truncate 40 all |> Array.map plain) + (if all.Length > 40 then ", ..." else "")

    let private editDistance (a: string) (b: string) : int =
        let mutable row = Array.init (b.Length + 1) id

        for i in 1 .. a.Length do
            let next = Array.create (b.Length + 1) i

            for j in 1 .. b.Length do
                let change = if Char.ToLowerInvariant a[i - 1] = Char.ToLowerInvariant b[j - 1] then 0 else 1
                next[j] <- min (row[j - 1] + change) (1 + min row[j] next[j - 1])

            row <- next

        row[b.Length]

    /// " Did you mean ...?" with the known word nearest to `word`, or nothing if none is near.
    let suggestion (word: string) (known: string seq) : string =
        known
        |> Seq.map (fun candidate -> editDistance word candidate, candidate)
        |> Seq.filter (fun (distance, candidate) -> distance <= max 2 (max word.Length candidate.Length * 2 / 3))
        |> Seq.sortBy fst
        |> Seq.tryHead
        |> Option.map (fun (_, best) -> " Did you mean " + quoted best + "?")
        |> Option.defaultValue ""

/// How some notes on a mesh begin.
module internal Notes =
    [<Literal>]
    let JoinedPieces = "Joined the file's pieces"

    [<Literal>]
    let Touching = "Cells that touch only at a point or an edge"

    let touchingAt (place: string) : string = $"{Touching} are not joined there, as at {place}."

/// Advice that a problem file gives in its own words.
module internal Advice =
    [<Literal>]
    let Merge = "Merge the mesh's points"

    [<Literal>]
    let KeepApart = "load the mesh with merging off"
