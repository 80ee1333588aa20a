using System.Diagnostics;
using System.Globalization;
using System.Runtime.InteropServices;
using ExtentTracker.Bags;
using ExtentTracker.Bags.Storage;
using ExtentTracker.Core;
using ExtentTracker.Core.Geometry;
using ExtentTracker.Ros.Clouds;
using ExtentTracker.Ros.Messages;
using ExtentTracker.Ros.Serialization;
using MathNet.Numerics.Statistics;

namespace ExtentTracker.Benchmarks.WholeScans;

/// <summary>Medians of the PCL chain in tests/peers/pcl over a bag's lidar clouds, which it is handed already decoded.</summary>
internal sealed record PclTiming(double Milliseconds, double Points, double Clusters, int Scans)
{
    private const int MaxScans = 200;

    public static PclTiming Measure(string peer, string path)
    {
        using var bag = Bag.Open(path, Console.Error.WriteLine);
        using var process = Process.Start(new ProcessStartInfo(peer) { RedirectStandardInput = true, RedirectStandardOutput = true });
        var scans = bag.Read(topic => topic.Type == PointCloud2Msg.TypeName).Select(LidarPoints).Where(xyz => xyz.Length > 0).Take(MaxScans).Select(xyz =>
        {
            var pipe = process.StandardInput.BaseStream;
            pipe.Write(BitConverter.GetBytes(xyz.Length / 3));
            pipe.Write(MemoryMarshal.AsBytes(xyz.AsSpan()));
            pipe.Flush();
            var answer = (process.StandardOutput.ReadLine() ?? throw new InvalidOperationException("The PCL peer ended early.")).Split(' ');
            return new PclTiming(double.Parse(answer[0], CultureInfo.InvariantCulture), xyz.Length / 3, double.Parse(answer[1], CultureInfo.InvariantCulture), 1);
        }).ToList();
        process.StandardInput.Close();
        process.WaitForExit();
        return scans.Count > 0
            ? new(scans.Select(s => s.Milliseconds).Median(), scans.Select(s => s.Points).Median(), scans.Select(s => s.Clusters).Median(), scans.Count)
            : throw new InputException($"{path} has no lidar PointCloud2 to give to PCL.");
    }

    /// <summary>The x y z of each real return; none for a radar's cloud.</summary>
    private static float[] LidarPoints(BagMessage message)
    {
        var cloud = MessageReader.Read<PointCloud2Msg>(message.Data.Span, message.Topic.Encoding == "ros1" ? MessageEncoding.Ros1 : MessageEncoding.Cdr);
        var grid = new CloudGrid(cloud, message.Data.Span);
        if (grid.Count == 0 || DopplerField.IsIn(cloud))
        {
            return [];
        }

        var (x, y, z) = (grid.Require("x"), grid.Require("y"), grid.Require("z"));
        var xyz = new List<float>(3 * grid.Count);
        for (var i = 0; i < grid.Count; i++)
        {
            if (new Vec3(grid.ValueAt(x, i), grid.ValueAt(y, i), grid.ValueAt(z, i)) is { IsFinite: true, LengthSquared: > 0 } point)
            {
                xyz.AddRange([(float)point.X, (float)point.Y, (float)point.Z]);
            }
        }

        return [.. xyz];
    }
}
