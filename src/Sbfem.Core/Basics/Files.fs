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
            Code.MissingFile.At(path).Fail
                "There is no such file. Check the name; in a problem file, paths are relative to that file."
        | :? DirectoryNotFoundException ->
            Code.MissingFile.At(path).Fail "Its folder does not exist. Check the path, or create the folder."
        | :? IOException
        | :? UnauthorizedAccessException
        | :? ArgumentException
        | :? NotSupportedException as failure ->
            Code.FileAccess.Fail(
                if Directory.Exists path then
                    $"{path}: This is a folder. Name a file."
                else
                    $"{path}: It cannot be {verb}: {failure.Message}"
            )

    [<Literal>]
    let internal WindowsPaths =
        "In double quotes a backslash starts an escape, so write a Windows path in single quotes, or with forward slashes."

    /// What stands for bytes that are not UTF-8 in a problem file.
    [<Literal>]
    let internal Undecoded = '\uFFFC'

    /// Bytes that are not UTF-8 all decode to one mark, so two names with them could not be told apart.
    let internal requireDecoded (name: string) : unit =
        if name.Contains '\uFFFD' || name.Contains Undecoded then
            Code.UnsupportedFile.Fail
                $"{Show.quoted name} has letters in another encoding than UTF-8. Save the file as UTF-8."

    /// A path that a file names, relative to that file, with either kind of slash.
    let internal beside (file: string) (relative: string) : string =
        requireDecoded relative

        if Seq.exists Char.IsControl relative then
            Code.Syntax.Fail $"The path {Show.quoted relative} has a control character. {WindowsPaths}"

        let joined = Path.Combine(Path.GetDirectoryName(Path.GetFullPath file), relative.Replace('\\', '/'))
        let short = Path.GetRelativePath(".", joined)
        if Path.IsPathRooted file || Path.IsPathRooted relative then Path.GetFullPath joined else short

    /// The bytes as they are.
    let internal readRaw (path: string) : byte[] =
        guarded "read" path (fun () ->
            use stream = File.OpenRead path

            if stream.Length > int64 Limits.fileBytes then
                Code.OverLimit.At(path).Fail
                    "It is larger than the limit of 2 GB. Save it in a binary form, or use a coarser mesh."

            let all = GC.AllocateUninitializedArray<byte>(int stream.Length)
            stream.ReadExactly(Span all)
            all)

    /// The text of a file: UTF-8, unless a byte-order mark says otherwise.
    let internal text (bytes: byte[]) : string =
        use reader = new StreamReader(new MemoryStream(bytes))
        reader.ReadToEnd().ReplaceLineEndings "\n"

    let internal readText (path: string) : string = text (readRaw path)

    /// For formats that may mix text and binary data. A file with a byte-order mark is all text, and comes as UTF-8.
    let internal withoutMark (bytes: byte[]) : byte[] =
        use reader = new StreamReader(new MemoryStream(bytes), Encoding.Latin1, true)
        reader.Peek() |> ignore

        if reader.CurrentEncoding.Equals Encoding.Latin1 then
            bytes
        else
            Encoding.UTF8.GetBytes(reader.ReadToEnd())

    let internal read (path: string) : byte[] = withoutMark (readRaw path)

    let internal extension (path: string) : string = Path.GetExtension(path).ToLowerInvariant()

    let internal remove (path: string) : unit =
        if File.Exists path then guarded "written" path (fun () -> File.Delete path)

    /// The full path of a file, with every link on the way to it followed.
    let rec internal resolve (path: string) : string =
        let full = Path.GetFullPath path

        match Path.GetDirectoryName full with
        | null -> full
        | folder ->
            let file = FileInfo(Path.Combine(resolve folder, Path.GetFileName full))
            if isNull file.LinkTarget then file.FullName else resolve (file.ResolveLinkTarget true).FullName

    /// Whether two names lead to one file.
    let areSame (first: string) (second: string) : bool =
        let letters = if OperatingSystem.IsLinux() then StringComparison.Ordinal else StringComparison.OrdinalIgnoreCase

        guarded "read" first (fun () -> (resolve first).Equals(resolve second, letters))

    /// Writes a draft with the permissions of the file, and renames it.
    let private replace (target: string) (write: Stream -> unit) : unit =
        let draft = $"{target}.{Path.GetRandomFileName()}.part"
        drafts.Value[draft] <- true

        try
            using
                (new FileStream(draft, FileMode.CreateNew, FileAccess.Write, FileShare.Delete, 1 <<< 16))
                (fun stream ->
                    if File.Exists target && not (OperatingSystem.IsWindows()) then
                        File.SetUnixFileMode(stream.SafeFileHandle, File.GetUnixFileMode target)

                    write stream)

            File.Move(draft, target, true)
        finally
            if File.Exists draft then File.Delete draft
            drafts.Value.TryRemove draft |> ignore

    let internal writeWhole (path: string) (write: Stream -> unit) : unit =
        guarded "written" path (fun () ->
            let target = FileInfo(resolve path)

            // A link may lead to a device, which has no length and must not be replaced.
            if not (isNull (FileInfo path).LinkTarget) && target.Exists && target.Length = 0L then
                using (File.OpenWrite path :> Stream) write
            else
                replace target.FullName write)

    /// Writes a file under another name, and renames it once it is whole.
    let write (path: string) (content: Action<Stream>) : Result<unit, SbfemError> =
        Outcome.attempt (fun () -> writeWhole path content.Invoke)
