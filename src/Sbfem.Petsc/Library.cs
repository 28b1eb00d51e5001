using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Sbfem.Petsc;

/// <summary>The loaded and started PETSc library, checked to be one that this binding fits.</summary>
internal sealed unsafe class Library
{
    private const string PathVariable = "SBFEM_PETSC_LIBRARY";
    private const string Advice = "On Debian or Ubuntu install libpetsc-real-dev and openmpi-bin; elsewhere set PETSC_DIR and PETSC_ARCH, or " + PathVariable + " to the library's path.";
    private static readonly string[] Names = ["libpetsc_real", "libpetsc", "libpetsc64_real"];
    private static readonly Lazy<(nint Handle, string Failure)> Loaded = new(Find);

    public Library(IEnumerable<string> options)
    {
        var (handle, failure) = Loaded.Value;
        if (handle == 0)
        {
            throw new InputException(DiagnosticCode.Usage, failure);
        }

        Check(Native.PetscGetVersionNumber(out var major, out var minor, out var subminor, out _));
        Version = new((int)major, (int)minor, (int)subminor);
        if (Version.Major != 3 || Version.Minor < 15)
        {
            throw new InputException(DiagnosticCode.Usage, $"PETSc {Version} was found, and 3.15 or a later 3.x is needed. " + Advice);
        }

        Check(Native.PetscInitialized(out var initialised));
        StartedHere = initialised == 0;
        if (StartedHere)
        {
            // The .NET runtime needs SIGSEGV and SIGFPE for itself. PETSc keeps the arguments, so they are never freed.
            string[] arguments = ["sbfem", "-no_signal_handler", .. options];
            var pointers = (nint*)NativeMemory.AllocZeroed((nuint)arguments.Length + 1, (nuint)sizeof(nint));
            Array.ConvertAll(arguments, Marshal.StringToCoTaskMemUTF8).CopyTo(new Span<nint>(pointers, arguments.Length));
            var count = arguments.Length;
            CheckOptions(Native.PetscInitialize(&count, &pointers, 0, 0));
            Check(Native.PetscPushErrorHandler(NativeLibrary.GetExport(handle, "PetscReturnErrorHandler"), 0));
        }

        // Let PETSc write a number, and see how many bytes it takes.
        Span<ulong> written = [0, 0, 0, 0];
        fixed (ulong* bytes = written)
        {
            Check(Native.PetscOptionsStringToInt("-7", bytes));
            IndexBytes = written[0] >> 32 == 0 ? 4 : 8;
            written.Fill(1);
            Check(Native.PetscOptionsStringToScalar("1.5", bytes));
        }

        if (written[0] != BitConverter.DoubleToUInt64Bits(1.5) || written[1] != 1)
        {
            throw new InputException(DiagnosticCode.Usage, "The PETSc that was found is not built for real numbers in double precision. " + Advice);
        }

        // A communicator is a pointer in Open MPI and an int in MPICH, where the callee ignores the upper half of this word.
        World = *(nint*)NativeLibrary.GetExport(handle, "PETSC_COMM_WORLD");
        HasHypre = NativeLibrary.TryGetExport(handle, "PCHYPRESetType", out _);
        HasMumps = NativeLibrary.TryGetExport(handle, "MatMumpsSetIcntl", out _);
    }

    public static bool IsInstalled => Loaded.Value.Handle != 0;

    public Version Version { get; }

    public bool StartedHere { get; }

    public int IndexBytes { get; }

    public nint World { get; }

    public bool HasHypre { get; }

    public bool HasMumps { get; }

    /// <summary>For a call that only reads the user's options.</summary>
    public static void CheckOptions(int code)
    {
        if (code != 0)
        {
            throw new InputException(DiagnosticCode.Usage, $"PETSc refuses one of its options: {CauseOf(code)}. Mend or remove that option.");
        }
    }

    public static void Check(int code, [CallerArgumentExpression(nameof(code))] string call = "")
    {
        if (code != 0)
        {
            throw new ComputationException($"PETSc failed in {call.Split('(')[0].Replace("Native.", "", StringComparison.Ordinal)} with error {code}: {CauseOf(code)}. Check PETSc's options and the memory.");
        }
    }

    /// <summary>A PetscInt that was written into the low bytes of a long.</summary>
    public long Index(long written) => IndexBytes == 4 ? unchecked((int)written) : written;

    public void RequireIndices(long rows)
    {
        if (IndexBytes == 4 && rows > int.MaxValue)
        {
            throw new InputException(DiagnosticCode.OverLimit, FormattableString.Invariant($"The problem has {rows:N0} unknowns, and this PETSc counts in 32 bits. Use one with 64-bit indices."));
        }
    }

    /// <summary>Long numbers as an array of PetscInt, in <paramref name="room"/> if they must be narrowed.</summary>
    public ReadOnlySpan<byte> Indices(ReadOnlySpan<long> values, Span<int> room)
    {
        for (var i = 0; IndexBytes == 4 && i < values.Length; i++)
        {
            room[i] = (int)values[i];
        }

        return IndexBytes == 4 ? MemoryMarshal.AsBytes(room) : MemoryMarshal.AsBytes(values);
    }

    /// <summary>Numbers as an array of PetscInt.</summary>
    public ReadOnlySpan<byte> Indices(ReadOnlySpan<int> values) =>
        IndexBytes == 4 ? MemoryMarshal.AsBytes(values) : MemoryMarshal.AsBytes<long>(Array.ConvertAll(values.ToArray(), value => (long)value));

    private static string CauseOf(int code) => Native.PetscErrorMessage(code, out var general, out var specific) == 0
        ? $"{Marshal.PtrToStringUTF8(general)}. {Marshal.PtrToStringUTF8(specific)}".TrimEnd(' ', '.', '\n')
        : "";

    /// <summary>The library that the variables name, and no other. Only without them is the system's taken.</summary>
    private static (nint, string) Find()
    {
        static string Variable(string name) => Environment.GetEnvironmentVariable(name) ?? "";
        var files = Array.ConvertAll(Names, name => name + (OperatingSystem.IsMacOS() ? ".dylib" : ".so"));
        var (path, root, arch) = (Variable(PathVariable), Variable("PETSC_DIR"), Variable("PETSC_ARCH"));
        if (path != "")
        {
            return Load(path);
        }

        if (root != "")
        {
            var folder = Path.Combine(root, arch, "lib");
            return files.Select(file => Path.Combine(folder, file)).FirstOrDefault(File.Exists) is { } found
                ? Load(found)
                : (0, $"PETSC_DIR{(arch == "" ? " names" : " and PETSC_ARCH name")} the folder {folder}, which has none of {string.Join(", ", files)}. Mend the variables, or unset them to take the system's PETSc.");
        }

        if (arch != "")
        {
            return (0, "PETSC_ARCH is set, and PETSC_DIR is not. Set both, or unset both to take the system's PETSc.");
        }

        var failures = new List<string>();
        foreach (var file in files)
        {
            var (handle, failure) = Load(file);
            if (handle != 0)
            {
                return (handle, "");
            }

            failures.Add(failure);
        }

        // The loader names the file that it misses. If that is none of PETSc's own, PETSc is there and lacks a dependency.
        return (0, failures.Find(failure => !files.Any(file => failure.Contains(file + ": cannot open", StringComparison.Ordinal) || failure.Contains("no such file)", StringComparison.Ordinal))) ?? "PETSc was not found. " + Advice);
    }

    private static (nint, string) Load(string path)
    {
        try
        {
            var handle = NativeLibrary.Load(path);
            if (!Environment.Is64BitProcess || !NativeLibrary.TryGetExport(handle, nameof(Native.PetscGetVersionNumber), out _))
            {
                return (0, $"{path} is no 64-bit PETSc library. " + Advice);
            }

            NativeLibrary.SetDllImportResolver(typeof(Library).Assembly, (name, _, _) => name == Native.Name ? handle : 0);
            return (handle, "");
        }
        catch (Exception failure) when (failure is DllNotFoundException or BadImageFormatException)
        {
            return (0, $"PETSc cannot be loaded from {path}: {failure.Message.TrimEnd().Split('\n')[^1]}. If that names another library, install it or add its folder to LD_LIBRARY_PATH. " + Advice);
        }
    }
}
