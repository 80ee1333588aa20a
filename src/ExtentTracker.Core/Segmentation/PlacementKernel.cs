using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using ExtentTracker.Core.Geometry;
using ExtentTracker.Core.Numerics;
using static ExtentTracker.Core.Numerics.Vectorised;
using Lanes = System.Numerics.Vector<float>;

namespace ExtentTracker.Core.Segmentation;

/// <summary>
/// The per-point arithmetic of a lidar scan: drops bad points and the ego's body, deskews the rest into the fixed
/// frame's axes about the sensor's position, and finds each one's ground cell and range image pixel.
/// </summary>
internal readonly struct PlacementKernel
{
    /// <summary>Drivers write zeros for a beam with no return, m.</summary>
    private const float MinRange = 0.02f;

    /// <summary>No sweep lasts this long, so a later time is a fault, s.</summary>
    private const float MaxSweep = 2;

    private readonly Vector4 _toX, _toY, _toZ, _toEgoX, _toEgoY;
    private readonly Vector3 _velocity, _spin;
    private readonly float _egoHalfLength, _egoHalfWidth, _maxRange, _ringScale;

    public PlacementKernel(in Scan scan, EgoOptions ego, double maxRange)
    {
        IsScattered = SweepPattern.IsScattered(scan);
        var rotation = new Pose(default, scan.SensorPose.Orientation);
        var mounting = new Pose(new((ego.Rear - ego.Front) / 2, 0, 0), Quat.Identity) * scan.EgoPose.Inverse * scan.SensorPose;
        (_toX, _toY, _toZ) = (Row(rotation, new(1, 0, 0)), Row(rotation, new(0, 1, 0)), Row(rotation, new(0, 0, 1)));
        (_toEgoX, _toEgoY) = (Row(mounting, new(1, 0, 0)), Row(mounting, new(0, 1, 0)));
        (_velocity, _spin) = (scan.SensorTwist.Linear.Narrow(), scan.SensorTwist.Angular.Narrow());
        (_egoHalfLength, _egoHalfWidth) = ((float)(ego.Front + ego.Rear) / 2, (float)ego.Width / 2);
        (_maxRange, _ringScale) = ((float)maxRange, PolarLayout.RingsPerRootMetre(maxRange));
    }

    /// <summary>Whether pixels are found from where the sensor was at the scan's time. If not, from where it was at each point's own.</summary>
    public bool IsScattered { get; }

    /// <summary>Places a block of <paramref name="count"/> points from <paramref name="start"/>, writing up to the end of the last vector. Returns whether any has a time of its own.</summary>
    [SkipLocalsInit]
    [MethodImpl(Compile.AtStart)]
    public bool Run(PointBuffer points, int start, int count, PlacedCloud placed, PolarBins bins)
    {
        // Each step is a short loop over the block. In one long loop, the processor would mostly wait for roots and quotients.
        var (whole, block) = (Whole(count), start..(start + count));
        Span<float> room = stackalloc float[7 * PolarBins.Block];
        var isSkewed = points.HasTimes(start, count);
        var times = isSkewed ? Padded(points.Time[block], room[..whole]) : default;
        Span<Lanes> ranges = room.Slice(whole, whole).Vectors(), turns = room.Slice(2 * whole, whole).Vectors();
        var kept = MemoryMarshal.Cast<float, int>(room.Slice(3 * whole, whole)).Vectors();
        var given = new Block(Padded(points.X[block], room.Slice(4 * whole, whole)), Padded(points.Y[block], room.Slice(5 * whole, whole)), Padded(points.Z[block], room.Slice(6 * whole, whole)));
        var cloud = new Block(placed.X.Vectors(start, whole), placed.Y.Vectors(start, whole), placed.Z.Vectors(start, whole));
        Rotate(given, cloud, kept);
        if (isSkewed)
        {
            Spin(cloud, times, kept);
        }

        if (isSkewed && IsScattered)
        {
            Shift(cloud, times);
        }

        ToPolar(cloud, ranges, turns);
        FindPixels(cloud.Z, ranges, turns, kept, bins);
        if (isSkewed && !IsScattered)
        {
            Shift(cloud, times);
            ToPolar(cloud, ranges, turns);
        }

        FindCells(ranges, turns, kept, placed.GroundCell.Vectors(start, whole));
        return isSkewed;
    }

    /// <summary>Turns the points to the fixed frame's axes, and keeps those outside the ego's footprint.</summary>
    [MethodImpl(Compile.AtStart)]
    private void Rotate(in Block given, in Block cloud, Span<Vector<int>> kept)
    {
        Span<Lanes> xs = given.X[..kept.Length], ys = given.Y[..kept.Length], zs = given.Z[..kept.Length];
        Span<Lanes> outX = cloud.X[..kept.Length], outY = cloud.Y[..kept.Length], outZ = cloud.Z[..kept.Length];

        // In two loops, so that the coefficients of each fit in the registers.
        Coefficients toX = new(_toX), toY = new(_toY), toZ = new(_toZ);
        for (var i = 0; i < kept.Length; i++)
        {
            var (x, y, z) = (xs[i], ys[i], zs[i]);
            (outX[i], outY[i], outZ[i]) = (toX.Turn(x, y, z), toY.Turn(x, y, z), toZ.Turn(x, y, z));
        }

        Coefficients along = new(_toEgoX), across = new(_toEgoY);
        Lanes halfLength = new(_egoHalfLength), halfWidth = new(_egoHalfWidth);
        for (var i = 0; i < kept.Length; i++)
        {
            var (x, y, z) = (xs[i], ys[i], zs[i]);
            kept[i] = ~(Vector.LessThan(Vector.Abs(along.Move(x, y, z)), halfLength) & Vector.LessThan(Vector.Abs(across.Move(x, y, z)), halfWidth));
        }
    }

    /// <summary>The turn during the sweep, to second order.</summary>
    [MethodImpl(Compile.AtStart)]
    private void Spin(in Block cloud, Span<Lanes> times, Span<Vector<int>> kept)
    {
        Span<Lanes> xs = cloud.X, ys = cloud.Y, zs = cloud.Z;
        for (var i = 0; i < times.Length; i++)
        {
            var (x, y, z, t) = (xs[i], ys[i], zs[i], times[i]);
            Lanes dx = (z * _spin.Y - y * _spin.Z) * t, dy = (x * _spin.Z - z * _spin.X) * t, dz = (y * _spin.X - x * _spin.Y) * t;
            var half = t * 0.5f;
            xs[i] = MultiplyAdd(dz * _spin.Y - dy * _spin.Z, half, x + dx);
            ys[i] = MultiplyAdd(dx * _spin.Z - dz * _spin.X, half, y + dy);
            zs[i] = MultiplyAdd(dy * _spin.X - dx * _spin.Y, half, z + dz);
            kept[i] &= Vector.Abs(t).Below(MaxSweep);
        }
    }

    /// <summary>The sensor's way during the sweep.</summary>
    [MethodImpl(Compile.AtStart)]
    private void Shift(in Block cloud, Span<Lanes> times)
    {
        Span<Lanes> xs = cloud.X, ys = cloud.Y, zs = cloud.Z;
        for (var i = 0; i < times.Length; i++)
        {
            xs[i] += times[i] * _velocity.X;
            ys[i] += times[i] * _velocity.Y;
            zs[i] += times[i] * _velocity.Z;
        }
    }

    [MethodImpl(Compile.AtStart)]
    private static void ToPolar(in Block cloud, Span<Lanes> ranges, Span<Lanes> turns)
    {
        Span<Lanes> xs = cloud.X[..ranges.Length], ys = cloud.Y[..ranges.Length];
        for (var i = 0; i < ranges.Length; i++)
        {
            var (x, y) = (xs[i], ys[i]);
            (ranges[i], turns[i]) = (Vector.SquareRoot(MultiplyAdd(x, x, y * y)), PolarLayout.Turns(x, y));
        }
    }

    /// <summary>Also drops what is too near, too far or no number.</summary>
    [MethodImpl(Compile.AtStart)]
    private void FindPixels(Span<Lanes> zs, Span<Lanes> ranges, Span<Lanes> turns, Span<Vector<int>> kept, PolarBins bins)
    {
        Span<Vector<int>> pixels = bins.Pixel.AsSpan().Vectors(), centimetres = bins.Centimetres.AsSpan().Vectors();
        var farthest = new Lanes(_maxRange);
        for (var i = 0; i < ranges.Length; i++)
        {
            var (z, range) = (zs[i], ranges[i]);
            var isKept = kept[i] &= Vector.LessThan(range, farthest) & Vector.LessThan(Vector.Abs(z), farthest) & Vector.GreaterThan(range, new(MinRange));
            pixels[i] = Vector.ConditionalSelect(isKept, PolarLayout.Bin(turns[i], PolarLayout.Columns) * PolarLayout.Rows + PolarLayout.Row(z / range), new(PolarLayout.NoPixel));
            centimetres[i] = Vector.ConvertToInt32Native(range * PolarLayout.CentimetresPerMetre);
        }
    }

    [MethodImpl(Compile.AtStart)]
    private void FindCells(Span<Lanes> ranges, Span<Lanes> turns, Span<Vector<int>> kept, Span<Vector<int>> cells)
    {
        Lanes farthest = new(_maxRange), ringScale = new(_ringScale);
        for (var i = 0; i < ranges.Length; i++)
        {
            var cell = Vector.ConvertToInt32Native(Vector.SquareRoot(ranges[i]) * ringScale) * PolarLayout.Sectors + PolarLayout.Bin(turns[i], PolarLayout.Sectors);
            cells[i] = Vector.ConditionalSelect(kept[i] & Vector.LessThan(ranges[i], farthest), cell, new(PolarLayout.NoCell));
        }
    }

    /// <summary>The column itself if it fills whole vectors; else a copy that zeros fill up.</summary>
    [MethodImpl(Compile.Inline)]
    private static Span<Lanes> Padded(Span<float> column, Span<float> room)
    {
        if (column.Length == room.Length)
        {
            return column.Vectors();
        }

        column.CopyTo(room);
        room[column.Length..].Clear();
        return room.Vectors();
    }

    private static Vector4 Row(Pose pose, Vec3 axis) => new(pose.Orientation.Inverse.Rotate(axis).Narrow(), (float)pose.Position.Dot(axis));

    /// <summary>One row of a rigid transform, in every lane.</summary>
    [method: MethodImpl(Compile.Inline)]
    private readonly struct Coefficients(Vector4 row)
    {
        private readonly Lanes _x = new(row.X), _y = new(row.Y), _z = new(row.Z), _shift = new(row.W);

        [MethodImpl(Compile.Inline)]
        public Lanes Turn(Lanes x, Lanes y, Lanes z) => MultiplyAdd(x, _x, MultiplyAdd(y, _y, z * _z));

        [MethodImpl(Compile.Inline)]
        public Lanes Move(Lanes x, Lanes y, Lanes z) => MultiplyAdd(x, _x, MultiplyAdd(y, _y, MultiplyAdd(z, _z, _shift)));
    }

    private readonly ref struct Block(Span<Lanes> x, Span<Lanes> y, Span<Lanes> z)
    {
        public Span<Lanes> X { get; } = x;

        public Span<Lanes> Y { get; } = y;

        public Span<Lanes> Z { get; } = z;
    }
}
