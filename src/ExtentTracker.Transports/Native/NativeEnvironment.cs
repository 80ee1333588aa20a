using System.Runtime.InteropServices;

namespace ExtentTracker.Transports.Native;

/// <summary>The environment as native libraries see it. .NET changes only a copy of its own.</summary>
internal static partial class NativeEnvironment
{
    public static void Set(string name, string value) => _ = setenv(name, value, overwrite: 1);

    public static void Unset(string name) => _ = unsetenv(name);

    [LibraryImport("libc", StringMarshalling = StringMarshalling.Utf8)]
    private static partial int setenv(string name, string value, int overwrite);

    [LibraryImport("libc", StringMarshalling = StringMarshalling.Utf8)]
    private static partial int unsetenv(string name);
}
