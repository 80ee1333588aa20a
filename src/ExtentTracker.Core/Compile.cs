using System.Runtime.CompilerServices;

namespace ExtentTracker.Core;

/// <summary>Marks for the few methods that stand out in a scan's profile.</summary>
internal static class Compile
{
    /// <summary>
    /// Compiled for this processor when the program starts. The rest is compiled ahead of time, for any processor, and runs
    /// up to a third slower; several times slower if it uses one of the runtime's <c>Native</c> or <c>Estimate</c> operations,
    /// whose results depend on the processor. Each mark adds a millisecond or two to the start-up.
    /// </summary>
    public const MethodImplOptions AtStart = MethodImplOptions.AggressiveOptimization;

    /// <summary>For the body of a hot loop that the compiler would otherwise call.</summary>
    public const MethodImplOptions Inline = MethodImplOptions.AggressiveInlining;
}
