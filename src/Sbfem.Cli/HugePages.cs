using System.Globalization;
using System.Runtime.InteropServices;

namespace Sbfem.Cli;

/// <summary>
/// Asks Linux to back the managed heap with huge pages. First touches of small pages can cost more than the whole solve,
/// above all in a virtual machine, and threads queue up for them.
/// </summary>
internal static class HugePages
{
    private const int ReadWrite = 3, AdviseHuge = 14, AdviseDump = 17;

    /// <summary>
    /// The collector reserves one long range and opens it in steps too small for a huge page, so the range is opened here,
    /// as far as there is memory. That takes no memory until it is touched, and a refusal changes nothing.
    /// </summary>
    public static void Request()
    {
        if (OperatingSystem.IsLinux() && Environment.Is64BitProcess && ReservedForHeap() is var (start, end))
        {
            var length = (nuint)Math.Min(end - start, GC.GetGCMemoryInfo().TotalAvailableMemoryBytes / 2 & ~0x1FFFFFL);
            _ = Advise((nint)start, length, AdviseHuge) == 0 && Protect((nint)start, length, ReadWrite) == 0 && Advise((nint)start, length, AdviseDump) == 0;
        }
    }

    /// <summary>The run of nameless mappings from a live object to the end of the first gigabyte-long unused one.</summary>
    private static (long Start, long End)? ReservedForHeap()
    {
        var probe = GC.AllocateUninitializedArray<byte>(1, pinned: true);
        var reached = (long)Marshal.UnsafeAddrOfPinnedArrayElement(probe, 0);
        var start = reached & ~0xFFFFL;
        try
        {
            foreach (var line in File.ReadLines("/proc/self/maps"))
            {
                var words = line.Split([' ', '-'], 3);
                var (from, to) = (long.Parse(words[0], NumberStyles.HexNumber, CultureInfo.InvariantCulture), long.Parse(words[1], NumberStyles.HexNumber, CultureInfo.InvariantCulture));
                if (from <= reached && reached < to && line.TrimEnd().EndsWith(" 00:00 0", StringComparison.Ordinal))
                {
                    if (to - from > 1L << 30 && words[2].StartsWith("---p", StringComparison.Ordinal))
                    {
                        return (start, to);
                    }

                    reached = to;
                }
            }
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            // Without /proc the heap keeps its small pages.
        }

        return null;
    }

    [DllImport("libc", EntryPoint = "madvise")]
    private static extern int Advise(nint address, nuint length, int advice);

    [DllImport("libc", EntryPoint = "mprotect")]
    private static extern int Protect(nint address, nuint length, int protection);
}
