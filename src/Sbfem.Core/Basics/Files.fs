namespace Sbfem.Core

open System
open System.IO
open System.Text

/// Reading files as people save them, and writing them whole or not at all.
[<RequireQualifiedAccess>]
module Files =
    /// Drafts that are being written; a process that is told to end removes them first.
    let private drafts =
        lazy
            (let paths = Collections.Concurrent.ConcurrentDictionary<string, bool>()
             AppDomain.CurrentDomain.ProcessExit.Add(fun _ -> Seq.iter File.Delete paths.Keys)
             paths)

    let private guarded (verb: string) (path: string) (act: unit -> 'T) : 'T =
        try
            act ()
        with
        | :? FileNotFoundException ->
            Fail.file
                $"{path}: There is no such file. Check the name; in a problem file, paths are relative to that file."
        | :? DirectoryNotFoundException ->
            Fail.file $"{path}: Its folder does not exist. Check the path, or create the folder."
        | :? IOException
        | :? UnauthorizedAccessException
        | :? ArgumentException
        | :? NotSupportedException as failure ->
            Fail.file (
                if Directory.Exists path then
                    $"{path}: This is a folder. Name a file."
                else
                    $"{path}: It cannot be {verb}: {failure.Message}"
            )

    /// A path that a file names, relative to that file, with either kind of slash.
    let internal beside (file: string) (relative: string) : string =
        let joined =
            Path.Combine(Path.GetDirectoryName(Path.GetFullPath file), relative.Replace('\\', '/').Replace('\000', ' '))

        let short = Path.GetRelativePath(".", joined)
        if Path.IsPathRooted file || Path.IsPathRooted relative then Path.GetFullPath joined else short

    /// The bytes as they are.
    let internal readRaw (path: string) : byte[] =
        guarded "read" path (fun () ->
            use stream = File.OpenRead path

            if stream.Length > int64 Limits.fileBytes then
                Fail.tooLarge
                    $"{path}: It is larger than the limit of 2 GB. Save it in a binary form, or use a coarser mesh."

            let all = GC.AllocateUninitializedArray<byte>(int stream.Length)
            stream.ReadExactly(Span all)
            all)

    /// The bytes, without a byte-order mark, and as UTF-8 if they were UTF-16 or UTF-32.
    let internal read (path: string) : byte[] =
        let bytes = readRaw path

        let recode (encoding: Encoding) (skip: int) =
            Encoding.Convert(encoding, Encoding.UTF8, bytes, skip, bytes.Length - skip)

        match Array.truncate 4 bytes with
        | [| 0xFFuy; 0xFEuy; 0uy; 0uy |] -> recode Encoding.UTF32 4
        | [| 0xFFuy; 0xFEuy; _; _ |] -> recode Encoding.Unicode 2
        | [| 0xFEuy; 0xFFuy; _; _ |] -> recode Encoding.BigEndianUnicode 2
        | [| 0xEFuy; 0xBBuy; 0xBFuy; _ |] -> bytes[3..]
        | [| a; 0uy; b; 0uy |] when a > 0uy && b > 0uy -> recode Encoding.Unicode 0
        | [| 0uy; a; 0uy; b |] when a > 0uy && b > 0uy -> recode Encoding.BigEndianUnicode 0
        | _ -> bytes

    /// UTF-8 if it is valid as that, and else Windows-1252.
    let internal decode (bytes: ReadOnlySpan<byte>) : string =
        if Unicode.Utf8.IsValid bytes then
            Encoding.UTF8.GetString bytes
        else
            CodePagesEncodingProvider.Instance.GetEncoding(1252).GetString bytes

    /// With every line ended by a line feed alone.
    let internal text (bytes: byte[]) : string =
        (decode (ReadOnlySpan bytes)).Replace("\r\n", "\n").Replace('\r', '\n').TrimEnd '\026'

    let internal readText (path: string) : string = text (read path)

    let internal extension (path: string) : string = Path.GetExtension(path).ToLowerInvariant()

    let internal remove (path: string) : unit =
        if File.Exists path then guarded "written" path (fun () -> File.Delete path)

    let internal writeWhole (path: string) (write: Stream -> unit) : unit =
        let draft = $"{path}.{Path.GetRandomFileName()}.part"
        drafts.Value[draft] <- true

        try
            guarded "written" path (fun () ->
                using
                    (new FileStream(draft, FileMode.CreateNew, FileAccess.Write, FileShare.Delete, 1 <<< 16) :> Stream)
                    write

                File.Move(draft, path, true))
        finally
            if File.Exists draft then File.Delete draft
            drafts.Value.TryRemove draft |> ignore

    /// Writes a file under another name, and renames it once it is whole.
    let write (path: string) (content: Action<Stream>) : Result<unit, SbfemError> =
        Outcome.attempt (fun () -> writeWhole path content.Invoke)
