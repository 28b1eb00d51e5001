namespace Sbfem.Core

open System

type DiagnosticCode = Sbfem.DiagnosticCode
type internal Code = Sbfem.DiagnosticCode

/// A refusal, a failure or a warning.
type Diagnostic =
    {
        /// What kind of warning or error it is. Test this, and not the text.
        Code: DiagnosticCode
        /// The file, the line or the entry that it is about. It is empty if that is the whole problem.
        Place: string
        /// The cause and the mend, for people.
        Text: string
    }

    /// The same diagnostic, with a wider place before its own.
    member internal diagnostic.Within(outer: string) : Diagnostic =
        { diagnostic with Place = if diagnostic.Place = "" then outer else outer + ": " + diagnostic.Place }

    /// The place and the text.
    override diagnostic.ToString() : string =
        if diagnostic.Place = "" then diagnostic.Text else diagnostic.Place + ": " + diagnostic.Text

/// Why a call gave no result.
type SbfemError =
    /// A file is missing, damaged, or cannot be written.
    | BadFile of Diagnostic
    /// The cells do not form a body that can be solved on.
    | BadMesh of Diagnostic
    /// A formula, selection, material or condition is wrong.
    | BadProblem of Diagnostic
    /// The input is past a stated limit, or would not fit in memory.
    | TooLarge of Diagnostic
    /// The input was accepted, and the computation did not succeed.
    | Failed of Diagnostic

    /// The code, the place and the text.
    member error.Diagnostic: Diagnostic =
        match error with
        | BadFile diagnostic
        | BadMesh diagnostic
        | BadProblem diagnostic
        | TooLarge diagnostic
        | Failed diagnostic -> diagnostic

    /// The place, the cause and the mend.
    member error.Message: string = error.Diagnostic.ToString()

    /// The hundreds of the code tell the kind.
    static member internal Of(diagnostic: Diagnostic) : SbfemError =
        match int diagnostic.Code / 100 with
        | 1 -> BadFile diagnostic
        | 2 -> BadMesh diagnostic
        | 3 -> BadProblem diagnostic
        | 4 -> TooLarge diagnostic
        | _ -> Failed diagnostic

/// Carries an error out of a function that has no Result to put it in.
[<Sealed>]
type SbfemErrorException(error: SbfemError) =
    inherit Exception(error.Message)
    /// What went wrong.
    member _.Error: SbfemError = error

/// A diagnostic that lacks only its text.
[<Struct; NoEquality; NoComparison>]
type internal PlacedCode(code: DiagnosticCode, place: string) =
    member _.Warn(text: string) : Diagnostic = { Code = code; Place = place; Text = text }
    member placed.Error(text: string) : SbfemError = SbfemError.Of(placed.Warn text)
    member placed.Fail(text: string) : 'T = raise (SbfemErrorException(placed.Error text))

/// A diagnostic is made from its code: `Code.UnknownKey.At(place).Fail text`, or `Code.FreeBody.Warn text`.
[<AutoOpen>]
module internal Diagnosing =
    type Sbfem.DiagnosticCode with
        member code.At(place: string) : PlacedCode = PlacedCode(code, place)
        member code.Warn(text: string) : Diagnostic = code.At("").Warn text
        member code.Error(text: string) : SbfemError = code.At("").Error text
        member code.Fail(text: string) : 'T = code.At("").Fail text

    /// The messages of some diagnostics.
    let messagesOf (diagnostics: Diagnostic list) : string list = diagnostics |> List.map _.ToString()

/// Ways between Result and exceptions.
[<RequireQualifiedAccess>]
module Outcome =
    /// The value, or an SbfemErrorException. Handy in scripts.
    let get (result: Result<'T, SbfemError>) : 'T =
        match result with
        | Ok value -> value
        | Error error -> raise (SbfemErrorException error)

    let internal outOfMemory: SbfemError =
        Code.OutOfMemory.Error "The memory ran out. Use a lower order or fewer cells."

    /// Runs `compute`, and turns what Sbfem throws into a Result.
    let attempt (compute: unit -> 'T) : Result<'T, SbfemError> =
        try
            Ok(compute ())
        with
        | :? SbfemErrorException as failure -> Error failure.Error
        | :? OutOfMemoryException -> Error outOfMemory

module internal Fail =
    let raiseError (error: SbfemError) : 'T = raise (SbfemErrorException error)

    /// Puts `place` in front of any error from `compute`.
    let within (place: string) (compute: unit -> 'T) : 'T =
        try
            compute ()
        with :? SbfemErrorException as failure ->
            raiseError (SbfemError.Of(failure.Error.Diagnostic.Within place))
