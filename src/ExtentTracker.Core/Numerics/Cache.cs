using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics.X86;

namespace ExtentTracker.Core.Numerics;

/// <summary>
/// Asks for memory ahead of its use. A scan sweeps the caches clean, and twenty lines that are asked for together arrive
/// as soon as one does. These are hints, which change no result and cannot fault. .NET has them on x86 only.
/// </summary>
internal static unsafe class Cache
{
    /// <summary>In bytes.</summary>
    public const int Line = 64;

    /// <summary>The processor follows a stream by itself, but not across the end of a page.</summary>
    private const int Page = 4096;

    /// <summary>The line that holds a value.</summary>
    [MethodImpl(Compile.Inline)]
    public static void FetchLine<T>(in T value) => Fetch(Unsafe.AsPointer(in value));

    /// <summary>For a loop that runs through memory: the line a page further on.</summary>
    [MethodImpl(Compile.Inline)]
    public static void FetchAhead<T>(in T value) => Fetch((byte*)Unsafe.AsPointer(in value) + Page);

    [MethodImpl(Compile.Inline)]
    private static void Fetch(void* line)
    {
        if (Sse.IsSupported)
        {
            Sse.Prefetch0(line);
        }
    }
}
