using ExtentTracker.Core;
using ExtentTracker.Ros.Messages;
using ExtentTracker.Ros.Sensors;
using ExtentTracker.Ros.Serialization;

namespace ExtentTracker.Ros.Output;

/// <summary>Builds a lidar's scan without the returns of movers. The rest is as the driver sent it, because SLAM reads its rings, times and intensities.</summary>
internal sealed class StaticScanBuilder(MoverMemory movers)
{
    private readonly PackedCloud<TimedPoint> _decoded = new(new PointFieldMsg("time", 12, PointFieldMsg.Float32, 1));
    private PointCloud2Msg _cloud;
    private LaserScanMsg _laser;
    private byte[] _data = [];

    /// <summary>A mover's beams are NaN, which says that they measured nothing; infinity would say that the way is free.</summary>
    public ref LaserScanMsg BuildLaserScan(PendingScan source, ReadOnlySpan<long> labels)
    {
        MessageReader.Read(source.Original.Bytes, ref _laser, source.Original.Encoding);
        for (var i = 0; i < labels.Length; i++)
        {
            _laser.Ranges[i] = IsMover(labels[i]) ? float.NaN : _laser.Ranges[i];
        }

        return ref _laser;
    }

    /// <summary>A cloud of one row gets shorter. One with rows keeps them, and has NaN where a mover was.</summary>
    public ref PointCloud2Msg BuildCloud(PendingScan source, ReadOnlySpan<long> labels)
    {
        if (source.Original.Type != PointCloud2Msg.TypeName)
        {
            return ref FromPoints(HeaderMsg.At(source.Stamp, source.Frame), source.Sweep.Points, labels);
        }

        MessageReader.Read(source.Original.Bytes, ref _cloud, source.Original.Encoding);
        var original = _cloud.Data.In(source.Original.Bytes);
        if (_data.Length < original.Length)
        {
            _data = new byte[original.Length + original.Length / 4];
        }

        var (step, width, keepsRows) = ((int)_cloud.PointStep, (int)_cloud.Width, _cloud.Height > 1 && HasFloatCoordinates());
        var (rowStep, length) = (Math.Max(_cloud.RowStep, (long)width * step), 0);
        for (var i = 0; i < labels.Length; i++)
        {
            var isMover = IsMover(labels[i]);
            if (keepsRows || !isMover)
            {
                var point = _data.AsSpan(length, step);
                original.Slice((int)(i / width * rowStep) + i % width * step, step).CopyTo(point);
                length += step;
                if (isMover)
                {
                    Blank(point);
                }
            }
        }

        (_cloud.Width, _cloud.Height) = keepsRows ? (_cloud.Width, _cloud.Height) : ((uint)(length / Math.Max(step, 1)), 1);
        (_cloud.RowStep, _cloud.Data) = (_cloud.Width * _cloud.PointStep, new(_data.AsMemory(0, length)));
        return ref _cloud;
    }

    /// <summary>Zero for a field that is no coordinate, or cannot be NaN.</summary>
    private static int FloatCoordinateSize(in PointFieldMsg field) => field.Name is not ("x" or "y" or "z") ? 0 : field.Datatype switch
    {
        PointFieldMsg.Float32 => sizeof(float),
        PointFieldMsg.Float64 => sizeof(double),
        _ => 0,
    };

    private bool IsMover(long label) => label > PointLabels.Untracked && movers.Contains(label);

    private bool HasFloatCoordinates()
    {
        foreach (var field in _cloud.Fields)
        {
            if (FloatCoordinateSize(field) > 0)
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>All bits set is a NaN in either precision and byte order.</summary>
    private void Blank(Span<byte> point)
    {
        _cloud.IsDense = false;
        foreach (var field in _cloud.Fields)
        {
            if (FloatCoordinateSize(field) is > 0 and var size && field.Offset <= point.Length - size)
            {
                point.Slice((int)field.Offset, size).Fill(byte.MaxValue);
            }
        }
    }

    /// <summary>For a driver's own format, which has no fields to keep.</summary>
    private ref PointCloud2Msg FromPoints(HeaderMsg header, PointBuffer points, ReadOnlySpan<long> labels)
    {
        var kept = _decoded.Reserve(labels.Length);
        var count = 0;
        for (var i = 0; i < labels.Length; i++)
        {
            if (!IsMover(labels[i]) && float.IsFinite(points.X[i] + points.Y[i] + points.Z[i]))
            {
                kept[count++] = new(points.X[i], points.Y[i], points.Z[i], points.Time[i]);
            }
        }

        return ref _decoded.Finish(header, count);
    }

    private readonly record struct TimedPoint(float X, float Y, float Z, float Time);
}
