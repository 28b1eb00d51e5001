using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Sbfem.Petsc;

/// <summary>The loaded and started PETSc library, checked to be one that this binding fits.</summary>
internal sealed unsafe class Library
{
    private const string PathVariable = "SBFEM_PETSC_LIBRARY";
    private const string Advice = "On Debian or Ubuntu install libpetsc-real-dev and openmpi-bin; elsewhere set PETSC_DIR and PETSC_ARCH, or " + PathVariable + " to the library's path.";
    private static readonly Lazy<nint> Handle = new(Find);

    public Library(IEnumerable<string> options)
    {
        var handle = Handle.Value;
        if (handle == 0 || !NativeLibrary.TryGetExport(handle, nameof(Native.PetscGetVersionNumber), out _))
        {
            throw new InputException(DiagnosticCode.Usage, "PETSc was not found. " + Advice);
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
            Check(Native.PetscInitialize(&count, &pointers, 0, 0));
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

    public static bool IsInstalled => Handle.Value != 0;

    public Version Version { get; }

    public bool StartedHere { get; }

    public int IndexBytes { get; }

    public nint World { get; }

    public bool HasHypre { get; }

    public bool HasMumps { get; }

    public static void Check(int code, [CallerArgumentExpression(nameof(code))] string call = "")
    {
        if (code != 0)
        {
            var cause = Native.PetscErrorMessage(code, out var general, out var specific) == 0 ? $"{Marshal.PtrToStringUTF8(general)}. {Marshal.PtrToStringUTF8(specific)}" : "";
            throw new ComputationException($"PETSc failed in {call.Split('(')[0].Replace("Native.", "", StringComparison.Ordinal)} with error {code}: {cause.TrimEnd(' ', '.', '\n')}. Check PETSc's options and the memory.");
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

    private static nint Find()
    {
        static string Variable(string name) => Environment.GetEnvironmentVariable(name) ?? "";
        var file = OperatingSystem.IsMacOS() ? "libpetsc.dylib" : "libpetsc.so";
        string[] candidates = Variable(PathVariable) != ""
            ? [Variable(PathVariable)]
            : [.. Variable("PETSC_DIR") == "" ? [] : new[] { Path.Combine(Variable("PETSC_DIR"), Variable("PETSC_ARCH"), "lib", file) }, "libpetsc_real.so", file, "libpetsc64_real.so"];

        foreach (var candidate in candidates)
        {
            if (Environment.Is64BitProcess && NativeLibrary.TryLoad(candidate, out var handle))
            {
                NativeLibrary.SetDllImportResolver(typeof(Library).Assembly, (name, _, _) => name == Native.Name ? handle : 0);
                return handle;
            }
        }

        return 0;
    }
}
