using System.Runtime.InteropServices;

namespace Sbfem.Cli;

/// <summary>
/// Asks Linux to back the managed heap with huge pages. Taking a fault for each small page of the large arrays costs
/// a fifth of a run. It is advice, and nothing depends on it being taken.
/// </summary>
internal static class HugePages
{
    private const int HugePageAdvice = 14;

    public static void Request()
    {
        if (OperatingSystem.IsLinux() && Environment.Is64BitProcess)
        {
            // The collector reserves one range and fills it upward, so this array marks where the heap will grow from.
            var start = Marshal.UnsafeAddrOfPinnedArrayElement(GC.AllocateUninitializedArray<byte>(100_000, pinned: true), 0);
            _ = Advise(start & ~(nint)0xFFFF, (nuint)GC.GetGCMemoryInfo().TotalAvailableMemoryBytes, HugePageAdvice);
        }
    }

    [DllImport("libc", EntryPoint = "madvise")]
    private static extern int Advise(nint address, nuint length, int advice);
}
