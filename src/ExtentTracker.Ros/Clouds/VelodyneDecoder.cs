using System.Runtime.CompilerServices;
using ExtentTracker.Core;
using ExtentTracker.Core.Geometry;
using ExtentTracker.Ros.Messages;

namespace ExtentTracker.Ros.Clouds;

/// <summary>Turns a Velodyne's packets into points, with x ahead and y to the left as its ROS driver has them.</summary>
internal static class VelodyneDecoder
{
    private const double RadiansPerUnit = Math.Tau / VelodynePacket.Turn;

    /// <summary>Twice what a block turns at the top speed of 20 Hz, in hundredths of a degree. A larger step is the gap of a limited field of view.</summary>
    private const int LargestStep = 160;

    /// <summary>Returns how many packets were passed over as damaged.</summary>
    /// <exception cref="InputException">No packet is of a known model.</exception>
    public static int Decode(in VelodyneScanMsg scan, PointBuffer points)
    {
        points.Resize(CloudGrid.Limited((ulong)scan.Packets.Count * VelodynePacket.Blocks * VelodynePacket.Channels));
        var (count, skipped) = (0, 0);
        foreach (ref var message in scan.Packets)
        {
            var packet = new VelodynePacket(message.Data);
            if (packet.HasOneBank && VelodyneModel.Of(packet.ProductId) is { } model)
            {
                count = AddReturns(packet, model, (message.Stamp.Nanoseconds - scan.Header.Stamp.Nanoseconds) / 1e9, points, count);
            }
            else
            {
                skipped++;
            }
        }

        points.Resize(count);
        return skipped == 0 || skipped < scan.Packets.Count
            ? skipped
            : throw new InputException($"its packets are of none of the models {VelodyneModel.Names}; turn them into PointCloud2 with velodyne_pointcloud");
    }

    /// <summary>Writes from point <paramref name="count"/> on, and returns the new count.</summary>
    [MethodImpl(Compile.AtStart)]
    private static int AddReturns(VelodynePacket packet, VelodyneModel model, double packetTime, PointBuffer points, int count)
    {
        var returns = packet.IsDual ? 2 : 1;
        var turnRate = StepOf(packet, returns) * RadiansPerUnit / model.BlockTime;

        // Where each beam points from its block's azimuth: the sensor turns on while the lasers fire one after another.
        Span<Vec2> leads = stackalloc Vec2[VelodynePacket.Channels];
        for (var channel = 0; channel < leads.Length; channel++)
        {
            var beam = model.Beams[channel];
            leads[channel] = Vec2.FromAngle(-beam.AzimuthOffset - (turnRate * beam.Delay)) * beam.Elevation.X;
        }

        Span<float> xs = points.X, ys = points.Y, zs = points.Z, times = points.Time;
        for (var block = 0; block < VelodynePacket.Blocks; block++)
        {
            var heading = Vec2.FromAngle(-packet.AzimuthOf(block) * RadiansPerUnit);
            var (firing, echo) = Math.DivRem(block, returns);
            for (var channel = 0; channel < leads.Length; channel++)
            {
                // A beam with one return gives it in both blocks of a pair.
                var units = packet.RangeOf(block, channel);
                if (units == 0 || (echo > 0 && units == packet.RangeOf(block - 1, channel)))
                {
                    continue;
                }

                var (beam, range) = (model.Beams[channel], units * model.RangeUnit);
                var level = leads[channel].OutOf(heading) * range;
                (xs[count], ys[count], zs[count]) = ((float)level.X, (float)level.Y, (float)(range * beam.Elevation.Y));
                times[count++] = (float)(packetTime + (firing * model.BlockTime) + beam.Delay);
            }
        }

        return count;
    }

    /// <summary>The mean turn from one firing block to the next, in hundredths of a degree.</summary>
    private static double StepOf(VelodynePacket packet, int returns)
    {
        var (sum, steps) = (0, 0);
        for (var block = returns; block < VelodynePacket.Blocks; block += returns)
        {
            var step = (packet.AzimuthOf(block) - packet.AzimuthOf(block - returns) + VelodynePacket.Turn) % VelodynePacket.Turn;
            if (step <= LargestStep)
            {
                (sum, steps) = (sum + step, steps + 1);
            }
        }

        return (double)sum / Math.Max(steps, 1);
    }
}
