using System.Collections.Concurrent;
using System.Reflection;
using System.Runtime.CompilerServices;

namespace ExtentTracker.Ros.Startup;

/// <summary>Has the runtime compile types' methods without running them, on the cores that are idle while the process starts.</summary>
internal sealed class Precompiler
{
    /// <summary>Beyond this, threads mostly wait for the runtime's locks.</summary>
    private const int MostHelpers = 3;

    /// <summary>A body of up to so many bytes of IL is inlined into its callers, or else compiles in a tenth of a millisecond.</summary>
    private const int Trivial = 24;

    private const BindingFlags Declared = BindingFlags.DeclaredOnly | BindingFlags.Public | BindingFlags.NonPublic | BindingFlags.Instance | BindingFlags.Static;

    private readonly ConcurrentQueue<Type> _waiting = [];
    private readonly ConcurrentDictionary<Type, bool> _known = [];
    private Task _helpers = Task.CompletedTask;

    /// <summary>Called once. Returns at once, and goes through the types on other threads. With a single core it leaves them to <see cref="Finish"/>.</summary>
    public void Begin(IEnumerable<Type> types)
    {
        var count = Math.Min(Environment.ProcessorCount - 1, MostHelpers);
        _helpers = Task.WhenAll(Enumerable.Range(0, count).Select(_ => Task.Factory.StartNew(() => Compile(types), TaskCreationOptions.LongRunning)));
    }

    /// <summary>Joins in, and returns when these types and those begun are compiled.</summary>
    public void Finish(IEnumerable<Type> types)
    {
        Compile(types);
        _helpers.GetAwaiter().GetResult();
    }

    /// <summary>Generic code has no form until its arguments are known, and what the C# compiler adds to a record is seldom called.</summary>
    private static bool IsWorthIt(MethodInfo method) =>
        !method.ContainsGenericParameters
        && !method.MethodImplementationFlags.HasFlag(MethodImplAttributes.AggressiveInlining)
        && method.GetMethodBody()?.GetILAsByteArray()?.Length > Trivial
        && (method.Name.StartsWith('<') || !method.IsDefined(typeof(CompilerGeneratedAttribute), inherit: false));

    private void Compile(IEnumerable<Type> types)
    {
        foreach (var type in types)
        {
            if (!type.Name.StartsWith('<') && _known.TryAdd(type, true))
            {
                _waiting.Enqueue(type);
            }
        }

        while (_waiting.TryDequeue(out var type))
        {
            foreach (var method in type.GetMethods(Declared))
            {
                if (IsWorthIt(method))
                {
                    RuntimeHelpers.PrepareMethod(method.MethodHandle);
                }
            }
        }
    }
}
