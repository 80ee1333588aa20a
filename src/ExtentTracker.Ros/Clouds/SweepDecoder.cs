using ExtentTracker.Core;
using ExtentTracker.Core.Dictionaries;
using ExtentTracker.Core.Geometry;
using ExtentTracker.Ros.Health;
using ExtentTracker.Ros.Messages;
using ExtentTracker.Ros.Parameters;
using ExtentTracker.Ros.Serialization;

namespace ExtentTracker.Ros.Clouds;

/// <summary>Turns one sensor's messages into sweeps: PointCloud2 by its field names, LaserScan, RadarScan, and the <see cref="DriverFormats"/>.</summary>
internal sealed class SweepDecoder(SensorSettings sensor, WarningLog warnings)
{
    /// <summary>Columns are read a block at a time, so that the message's bytes pass through the cache once.</summary>
    private const int Block = 512;

    /// <summary>Up to here a float resolves a millimetre, m.</summary>
    private const double FloatReach = 8192;

    private PointCloud2Msg _cloud;
    private LaserScanMsg _laser;
    private RadarScanMsg _radar;
    private LivoxScanMsg<LivoxDriver2> _livox;
    private VelodyneScanMsg _velodyne;
    private PointTimes? _times;

    /// <exception cref="InputException">The message cannot be used.</exception>
    public void Decode(string type, ReadOnlySpan<byte> payload, MessageEncoding encoding, Sweep sweep)
    {
        (sweep.Offset, sweep.Span, sweep.IsLaserScan) = (default, default, type == LaserScanMsg.TypeName);
        sweep.IsCompensated = sensor.DopplerCompensated == Detectable.True;
        if (type == PointCloud2Msg.TypeName)
        {
            MessageReader.Read(payload, ref _cloud, encoding);
            DecodeCloud(new CloudGrid(_cloud, payload), sweep);
        }
        else if (type == LaserScanMsg.TypeName && !sensor.IsRadar)
        {
            MessageReader.Read(payload, ref _laser, encoding);
            DecodeLaser(sweep);
        }
        else if (type == RadarScanMsg.TypeName && sensor.IsRadar)
        {
            MessageReader.Read(payload, ref _radar, encoding);
            DecodeRadar(sweep);
        }
        else if (DriverFormats.IsLivox(type) && !sensor.IsRadar)
        {
            MessageReader.Read(payload, ref _livox, encoding);
            DecodeLivox(sweep);
        }
        else if (type == VelodyneScanMsg.TypeName && !sensor.IsRadar)
        {
            MessageReader.Read(payload, ref _velodyne, encoding);
            DecodeVelodyne(sweep);
        }
        else
        {
            throw new InputException($"{Spelling.Quote(type)} is not a type that a {(sensor.IsRadar ? "radar" : "lidar")} topic can have");
        }
    }

    /// <summary>A round position beside the first return, if the coordinates are doubles that floats would spoil.</summary>
    private static Vec3 OffsetOf(in CloudGrid grid, CloudField x, CloudField y)
    {
        for (var i = 0; x.Size == sizeof(double) && i < grid.Count; i++)
        {
            var point = new Vec3(Math.Round(grid.ValueAt(x, i)), Math.Round(grid.ValueAt(y, i)), 0);
            if (point.IsFinite && point != default)
            {
                // The half metre and a bit keeps that return itself from becoming the all-zero point.
                return point.Length > FloatReach ? point + new Vec3(0.5078125, 0, 0) : default;
            }
        }

        return default;
    }

    private void DecodeCloud(in CloudGrid grid, Sweep sweep)
    {
        var points = sweep.Points;
        sweep.Header = _cloud.Header;
        points.Resize(grid.Count);
        if (grid.Count == 0)
        {
            return;
        }

        var (x, y, z) = (grid.Require("x"), grid.Require("y"), grid.Find("z"));
        var times = PointTimes.Of(grid, sensor.TimeField, _cloud.Header.Stamp.Nanoseconds, _times, out var isUnusable);
        sweep.Offset = OffsetOf(grid, x, y);
        for (var first = 0; first < grid.Count; first += Block)
        {
            var block = first..Math.Min(first + Block, grid.Count);
            if (z is not null && grid.IsFloatTriple(x, y, z.Value))
            {
                grid.ReadFloatTriple(x, first, points.X[block], points.Y[block], points.Z[block]);
            }
            else
            {
                grid.Read(x, first, points.X[block], sweep.Offset.X);
                grid.Read(y, first, points.Y[block], sweep.Offset.Y);
                ReadHeights(grid, z, first, points.Z[block]);
            }

            if (times is { } clock)
            {
                grid.Read(clock.Field, first, points.Time[block], clock.Origin, clock.Scale);
            }
        }

        if (times is null)
        {
            points.ClearTimes();
        }
        else
        {
            _times = times;
            sweep.Span = CloudKernels.LimitTimes(points.Time, PointTimes.Reach);
        }

        if (times is { Clock: PointClock.Foreign })
        {
            BeginAtStamp(sweep);
            warnings.Raise(CloudWarnings.PointClock, sensor.Topic);
        }
        else if (isUnusable)
        {
            warnings.Raise(CloudWarnings.PointTimes, sensor.Topic);
        }

        if (sensor.IsRadar)
        {
            DecodeDoppler(grid, sweep);
        }
    }

    private static void BeginAtStamp(Sweep sweep)
    {
        var (start, end) = sweep.Span;
        foreach (ref var time in sweep.Points.Time)
        {
            time = Math.Min(time - start, PointTimes.Reach);
        }

        sweep.Span = (0, Math.Min(end - start, PointTimes.Reach));
    }

    /// <summary>A planar cloud may have none.</summary>
    private static void ReadHeights(in CloudGrid grid, CloudField? field, int first, Span<float> column)
    {
        if (field is null)
        {
            column.Clear();
        }
        else
        {
            grid.Read(field.Value, first, column, 0);
        }
    }

    private void DecodeDoppler(in CloudGrid grid, Sweep sweep)
    {
        if (DopplerField.Of(grid, sensor.DopplerField) is { } doppler)
        {
            doppler.Read(grid, sensor.DopplerSign, sweep.Points);
            sweep.IsCompensated |= sensor.DopplerCompensated == Detectable.Auto && doppler.IsNamedCompensated;
            return;
        }

        sweep.Points.RangeRate.Fill(float.NaN);
        if (FieldChoice.IsAuto(sensor.DopplerField))
        {
            warnings.Raise(KnownWarnings.NoDoppler, sensor.Topic);
        }
    }

    private void DecodeLaser(Sweep sweep)
    {
        var points = sweep.Points;
        sweep.Header = _laser.Header;
        points.Resize(CloudGrid.Limited((ulong)_laser.Ranges.Count));
        var beamTime = FieldChoice.IsNone(sensor.TimeField) ? 0 : _laser.TimeIncrement;
        var farthest = _laser.RangeMax > 0 ? _laser.RangeMax : float.PositiveInfinity;
        for (var i = 0; i < points.Count; i++)
        {
            // Many drivers and simulators report a beam with no return as range_max itself.
            var range = _laser.Ranges[i] >= _laser.RangeMin && _laser.Ranges[i] < farthest ? _laser.Ranges[i] : float.NaN;
            var (x, y) = Vec2.FromAngle(_laser.AngleMin + i * (double)_laser.AngleIncrement) * range;
            (points.X[i], points.Y[i], points.Z[i], points.Time[i]) = ((float)x, (float)y, 0, i * beamTime);
        }

        sweep.Span = CloudKernels.LimitTimes(points.Time, PointTimes.Reach);
    }

    private void DecodeLivox(Sweep sweep)
    {
        var points = sweep.Points;
        sweep.Header = _livox.Header;
        points.Resize(CloudGrid.Limited((ulong)_livox.Points.Count));
        Span<float> xs = points.X, ys = points.Y, zs = points.Z, times = points.Time;
        var returns = _livox.Points.Span;
        for (var i = 0; i < returns.Length; i++)
        {
            (xs[i], ys[i], zs[i], times[i]) = (returns[i].X, returns[i].Y, returns[i].Z, returns[i].OffsetTime * 1e-9f);
        }

        LimitOrClearTimes(sweep);
    }

    private void DecodeVelodyne(Sweep sweep)
    {
        sweep.Header = _velodyne.Header;
        if (VelodyneDecoder.Decode(_velodyne, sweep.Points) > 0)
        {
            warnings.Raise(CloudWarnings.BadPackets, sensor.Topic);
        }

        LimitOrClearTimes(sweep);
    }

    private void LimitOrClearTimes(Sweep sweep)
    {
        if (FieldChoice.IsNone(sensor.TimeField))
        {
            sweep.Points.Time.Clear();
        }

        sweep.Span = CloudKernels.LimitTimes(sweep.Points.Time, PointTimes.Reach);
    }

    private void DecodeRadar(Sweep sweep)
    {
        sweep.Header = _radar.Header;
        sweep.Points.Clear();
        CloudGrid.Limited((ulong)_radar.Returns.Count);
        var sign = FieldChoice.IsNone(sensor.DopplerField) ? float.NaN : (float)sensor.DopplerSign;
        foreach (var echo in _radar.Returns)
        {
            var (level, up) = Vec2.FromAngle(echo.Elevation) * echo.Range;
            var (x, y) = Vec2.FromAngle(echo.Azimuth) * level;
            sweep.Points.Add((float)x, (float)y, (float)up, 0, DopplerField.Plausible(sign * echo.DopplerVelocity));
        }
    }
}
