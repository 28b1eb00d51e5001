namespace Sbfem.Core.Formats

open System
open System.Diagnostics
open System.IO
open System.Text.RegularExpressions
open Sbfem.Core

/// Runs Gmsh as a separate program, in a folder of its own that is removed afterwards. Gmsh can run commands from
/// a script, so it gets only scripts written here, and a user's file only under a name that picks its reader.
[<Sealed>]
type internal GmshProgram(work: Work, purpose: string) =
    /// Given a bare name, .NET would look in the current folder first, and run whatever a download had put there.
    let program =
        let name = if OperatingSystem.IsWindows() then "gmsh.exe" else "gmsh"

        let folders =
            (string (Environment.GetEnvironmentVariable "PATH")).Split Path.PathSeparator
            |> Array.filter Path.IsPathRooted

        match Environment.GetEnvironmentVariable "SBFEM_GMSH" with
        | null
        | "" ->
            folders
            |> Array.map (fun folder -> Path.Combine(folder, name))
            |> Array.tryFind File.Exists
            |> Option.defaultWith (fun () ->
                Code.MissingProgram.Fail
                    $"To {purpose}, Sbfem needs the program Gmsh, and did not find it. Install it (apt install gmsh, brew install gmsh, or from gmsh.info), and put it on the PATH or name it in the variable SBFEM_GMSH.")
        | given when File.Exists given -> Path.GetFullPath given
        | given ->
            Code.MissingProgram.Fail
                $"SBFEM_GMSH names {Show.quoted given}, which is no file. Set it to the program Gmsh."

    let inFolder (act: unit -> 'T) : 'T =
        try
            act ()
        with
        | :? IOException
        | :? UnauthorizedAccessException
        | :? ComponentModel.Win32Exception as failure ->
            Code.MissingProgram.Fail $"Gmsh ({program}) cannot be run in a temporary folder: {failure.Message}"

    let folder = inFolder (fun () -> Directory.CreateTempSubdirectory("sbfem-").FullName)

    let start () : Process =
        let info = ProcessStartInfo(program, [ "script.geo"; "-parse_and_exit"; "-nt"; "1" ], WorkingDirectory = folder)
        info.RedirectStandardInput <- true
        info.RedirectStandardOutput <- true
        info.RedirectStandardError <- true
        // Gmsh would read options, which are scripts too, from there.
        info.Environment["GMSH_HOME"] <- folder
        info.Environment["LC_ALL"] <- "C"
        Process.Start info

    let report (line: string) : unit =
        let found = Regex.Match(line, @"Meshing (\d)D|\[ *(\d+)%\] Meshing surface")

        if found.Groups[1].Success then
            work.Report("Gmsh", [| 0.0; 0.05; 0.1; 0.5 |].[int found.Groups[1].Value % 4])
        elif found.Success then
            work.Report("Gmsh", 0.1 + 0.004 * float found.Groups[2].Value)

    /// A number for a script.
    static member Number(value: float) : string = value.ToString("R", Globalization.CultureInfo.InvariantCulture)

    /// A loop over the entities of a kind, whose number is `each`. Gmsh runs one that stands on one line only once.
    static member ForEach(kind: string, body: string) : string =
        $"all() = {kind}{{:}};\nFor i In {{0:#all() - 1}}\neach = all(i);\n{body}\nEndFor"

    member _.Write(name: string, bytes: byte[]) : unit =
        inFolder (fun () -> File.WriteAllBytes(Path.Combine(folder, name), bytes))

    member _.Read(name: string) : byte[] = Files.read (Path.Combine(folder, name))

    /// Reads a file and removes it, so that it is not taken for that of a later run. None if Gmsh did not get so far.
    member gmsh.Take(name: string) : byte[] option =
        let found = if File.Exists(Path.Combine(folder, name)) then Some(gmsh.Read name) else None
        inFolder (fun () -> File.Delete(Path.Combine(folder, name)))
        found

    /// Runs a script, for so many seconds at most. Gives the lines that Gmsh printed, and its errors if it did not finish.
    member gmsh.Try(script: string list, seconds: float) : string list * Result<unit, string list> =
        let settings = [ "General.AbortOnError = 4;"; "Mesh.Binary = 1;"; "Mesh.MshFileVersion = 4.1;" ]

        gmsh.Write(
            "script.geo",
            Text.Encoding.ASCII.GetBytes(String.Join("\n", settings @ script @ [ "Printf(\"sbfem done\");\n" ]))
        )

        use running = inFolder start

        use limit = Threading.CancellationTokenSource.CreateLinkedTokenSource work.Cancellation
        limit.CancelAfter(TimeSpan.FromSeconds(min 1e6 seconds))
        use _ = limit.Token.Register(fun () -> running.Kill true)
        let lines = ResizeArray<string>()

        try
            running.StandardInput.Close()
            let errors = running.StandardError.ReadToEndAsync()

            for line in Seq.initInfinite (fun _ -> running.StandardOutput.ReadLine()) |> Seq.takeWhile (isNull >> not) do
                lines.Add line
                report line

            lines.AddRange(
                errors.Result.Split('\n', StringSplitOptions.RemoveEmptyEntries ||| StringSplitOptions.TrimEntries)
            )

            running.WaitForExit()
        finally
            running.Kill true
            running.WaitForExit()

        work.Check()

        List.ofSeq lines,
        match
            [ for line in lines do
                  if line.StartsWith("Error", StringComparison.Ordinal) then
                      line.Substring(line.IndexOf ':' + 1).Trim() ]
        with
        | [] when lines.Contains "sbfem done" -> Ok()
        | [] when limit.IsCancellationRequested -> Error [ $"no result after {Show.rough seconds} seconds" ]
        | [] ->
            Error
                [ $"it ended with code {running.ExitCode}"
                  + (if lines.Count > 0 then ", after " + lines[lines.Count - 1] else "") ]
        | errors -> Error errors

    member gmsh.Run(script: string list, seconds: float) : Result<unit, string list> = snd (gmsh.Try(script, seconds))

    interface IDisposable with
        member _.Dispose() =
            try
                Directory.Delete(folder, true)
            with :? IOException ->
                ()

/// Puts Gmsh's errors in plain words.
module internal GmshErrors =
    let private meanings: (string * string) list =
        [ "MED support|compiled with MED",
          "This Gmsh was built without MED. Install one from gmsh.info or conda-forge, or export the mesh as UNV."
          "OpenCASCADE support|requires OpenCASCADE",
          "This Gmsh was built without OpenCASCADE, and reads no CAD files. Install one from gmsh.info."
          "Could not read|Error loading|Unable to open|No vertices|No nodes|Wrong|Unknown",
          "Gmsh cannot read the file: it is damaged, or not of this format. Export it again."
          "overlapping facets|PLC Error|intersect|Invalid boundary mesh",
          "Surfaces of the model cross or nearly touch each other. Use a smaller size, or mend the model."
          "Unable to recover|1D mesh|periodic surface|No elements in",
          "A face of the model is too narrow or damaged to be meshed. Use a smaller size, or remove small details."
          "Boolean|BOPAlgo", "The solids of the model cannot be joined where they touch. Unite them in the CAD program."
          "ended with code|bad_alloc",
          "Gmsh stopped without a result, and may have run out of memory. Use a larger size, or a later Gmsh." ]

    let refuse (errors: string list) : 'T =
        let meaning =
            meanings
            |> List.tryFind (fun (pattern, _) -> errors |> List.exists (fun error -> Regex.IsMatch(error, pattern)))
            |> Option.map snd
            |> Option.defaultValue "Gmsh could not make a mesh of it. Try another size, or mend the model."

        Code.MeshingFailed.Fail $"{meaning} Gmsh said: {Show.quoted errors.Head}"
