using System.Collections.Concurrent;
using System.Runtime.InteropServices;

namespace ExtentTracker.Transports.Native;

/// <summary>Ties the library names of this assembly's imports to whichever file is installed.</summary>
internal static class NativeLibraries
{
    private static readonly ConcurrentDictionary<string, nint> Loaded = [];

    static NativeLibraries() =>
        NativeLibrary.SetDllImportResolver(typeof(NativeLibraries).Assembly, (name, _, _) => Loaded.GetValueOrDefault(name));

    /// <summary>Binds an import name to the first of the files that loads.</summary>
    public static bool TryBind(string importName, params ReadOnlySpan<string> files)
    {
        foreach (var file in files)
        {
            if (NativeLibrary.TryLoad(file, out var handle))
            {
                Loaded.TryAdd(importName, handle);
                return true;
            }
        }

        return false;
    }

    public static nint Export(string importName, string symbol) => NativeLibrary.GetExport(Loaded[importName], symbol);
}
