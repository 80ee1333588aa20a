using System.Runtime.InteropServices;
using ExtentTracker.Core;

namespace ExtentTracker.Transports.Rcl;

/// <summary>Finds a type's generated C code in the sourced ROS 2 install. Types are named as in <c>sensor_msgs/msg/PointCloud2</c>.</summary>
internal static unsafe class TypeSupport
{
    public static bool IsInstalled(string type) => NativeLibrary.TryLoad(LibraryOf(type, "typesupport"), out _);

    public static bool HasService(string type) => NativeLibrary.TryLoad(LibraryOf(type, "typesupport"), out var library) && NativeLibrary.TryGetExport(library, HandleSymbol(type, "service"), out _);

    public static nint OfMessage(string type) => Handle(type, "message");

    public static nint OfService(string type) => Handle(type, "service");

    public static nint CreateMessage(string type) => ((delegate* unmanaged<nint>)Find(type, "generator", $"{Mangle(type)}__create"))();

    public static void DestroyMessage(string type, nint message) => ((delegate* unmanaged<nint, void>)Find(type, "generator", $"{Mangle(type)}__destroy"))(message);

    private static nint Handle(string type, string kind) => ((delegate* unmanaged<nint>)Find(type, "typesupport", HandleSymbol(type, kind)))();

    private static string HandleSymbol(string type, string kind) => $"rosidl_typesupport_c__get_{kind}_type_support_handle__{Mangle(type)}";

    private static nint Find(string type, string part, string symbol) =>
        NativeLibrary.TryLoad(LibraryOf(type, part), out var library) && NativeLibrary.TryGetExport(library, symbol, out var function)
            ? function
            : throw new InputException($"The sourced ROS 2 install has no {type}. Install or build the package {PackageOf(type)} and source it, or use --transport cyclone.");

    private static string LibraryOf(string type, string part) => $"lib{PackageOf(type)}__rosidl_{part}_c.so";

    private static string PackageOf(string type) => type.Split('/')[0];

    private static string Mangle(string type) => type.Replace("/", "__", StringComparison.Ordinal);
}
