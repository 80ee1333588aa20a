using System.Reflection;
using System.Reflection.Emit;
using System.Runtime.CompilerServices;
using ExtentTracker.Core;
using ExtentTracker.Core.Models;
using ExtentTracker.Lab.Simulation;
using ExtentTracker.Ros.Processing;
using ExtentTracker.Ros.Startup;

namespace ExtentTracker.Ros.Tests;

public sealed class WarmUpTests
{
    private const BindingFlags Declared = BindingFlags.DeclaredOnly | BindingFlags.Public | BindingFlags.NonPublic | BindingFlags.Instance | BindingFlags.Static;

    private static readonly Scan[] Scans = [.. Simulator.Run(Street.Build(Lidar.Spinning(16, 900, -20, 2)), 1.5).Select(scan => scan.Scan)];

    public static TheoryData<string> Models => [.. ModelKind.All.Select(kind => kind.Name), "auto"];

    [Fact]
    public void The_rehearsal_reaches_moving_tracks_in_personal_mode()
    {
        var tracker = new Tracker(new());
        Rehearsal.Run(tracker, new());
        Assert.Contains(tracker.Objects, item => item is { IsStationary: false, Mode: TrackMode.Personal });
        Assert.Contains(tracker.Objects, item => item.IsStationary);
    }

    [Theory]
    [MemberData(nameof(Models))]
    public void A_tracker_that_has_rehearsed_tracks_exactly_as_a_new_one(string model)
    {
        var options = new TrackerOptions { Model = model };
        var (fresh, rehearsed) = (new Tracker(options), WarmUp.Prepare(new(options), new()));
        Assert.Empty(rehearsed.Objects);
        foreach (var scan in Scans)
        {
            fresh.Update(scan);
            rehearsed.Update(scan);
            Assert.Equal(fresh.Objects.Select(Describe), rehearsed.Objects.Select(Describe));
        }

        Assert.Contains(fresh.Objects, item => !item.IsStationary);

        static object Describe(TrackedObject item) => (item.Id, item.Class, item.Mode, item.Estimate);
    }

    [Fact]
    public void Code_that_would_be_slow_when_compiled_ahead_of_time_is_marked()
    {
        var users = new[] { typeof(Tracker), typeof(Pipeline) }.SelectMany(type => type.Assembly.GetTypes()).SelectMany(type => type.GetMethods(Declared))
            .Where(method => Callees(method).Any(callee => callee.DeclaringType.Assembly == typeof(float).Assembly
                && (callee.Name.EndsWith("Native", StringComparison.Ordinal) || callee.Name.EndsWith("Estimate", StringComparison.Ordinal))))
            .ToList();

        Assert.NotEmpty(users);
        Assert.Empty(users.Where(method => ((MethodImplOptions)method.MethodImplementationFlags & (Compile.AtStart | Compile.Inline)) == 0)
            .Select(method => $"{method.DeclaringType.Name}.{method.Name}"));
    }

    /// <summary>Methods of other assemblies, found by the opcode and the table of the token after it.</summary>
    private static IEnumerable<MethodBase> Callees(MethodInfo method)
    {
        const byte MemberReference = 0x0A, MethodSpecification = 0x2B;
        var il = method.GetMethodBody()?.GetILAsByteArray() ?? [];
        for (var i = 0; i + 4 < il.Length; i++)
        {
            if (il[i] == OpCodes.Call.Value && il[i + 3] == 0 && il[i + 4] is MemberReference or MethodSpecification)
            {
                yield return method.Module.ResolveMethod(BitConverter.ToInt32(il, i + 1), method.DeclaringType.GetGenericArguments(), method.GetGenericArguments());
                i += 4;
            }
        }
    }
}
