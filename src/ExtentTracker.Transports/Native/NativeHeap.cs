using System.Runtime.InteropServices;

namespace ExtentTracker.Transports.Native;

/// <summary>
/// The C library's heap, in which the middleware assembles each cloud. By default glibc keeps giving those megabytes back to
/// the system, and faulting them in again takes longer than tracking them. These settings are process-wide, so they are
/// for a process that is only the node.
/// </summary>
internal static unsafe class NativeHeap
{
    // mallopt's parameters.
    private const int TrimThreshold = -1, MmapThreshold = -3, ArenaMax = -8;

    /// <summary>The largest block that glibc will take from its heap, and how much may lie free there.</summary>
    private const int LargestBlock = 32 << 20, MostFree = 128 << 20;

    /// <summary>The fragments of a cloud of 130,000 points, which is 2 MB, and the cloud itself for each of two subscriptions.</summary>
    private const int CloudBytes = 6 << 20;

    /// <summary>The runtime starts with about five arenas. Twice round, because other threads that start meanwhile take turns too.</summary>
    private const int Turns = 10;

    private static bool _isKept;

    /// <summary>Has freed memory kept, and later threads share the arenas that exist. Does nothing without glibc, or if the user has tuned it.</summary>
    public static void Keep()
    {
        var isTuned = Environment.GetEnvironmentVariables().Keys.Cast<string>().Any(name => name == "GLIBC_TUNABLES" || name.StartsWith("MALLOC_", StringComparison.Ordinal));
        if (!isTuned && NativeLibrary.TryLoad("libc.so.6", out var libc) && NativeLibrary.TryGetExport(libc, "mallopt", out var export))
        {
            var set = (delegate* unmanaged<int, int, int>)export;
            _isKept = set(MmapThreshold, LargestBlock) + set(TrimThreshold, MostFree) + set(ArenaMax, 1) == 3;
        }
    }

    /// <summary>Faults in room for a first cloud in each arena, since any may be the receiving thread's. New threads are given them in turn.</summary>
    public static void Touch()
    {
        for (var turn = 0; turn < Turns && _isKept; turn++)
        {
            var thread = new Thread(TouchBlock);
            thread.Start();
            thread.Join();
        }
    }

    private static void TouchBlock()
    {
        var block = NativeMemory.Alloc(CloudBytes);
        NativeMemory.Fill(block, CloudBytes, 1);
        NativeMemory.Free(block);
    }
}
