using System.Numerics;
using System.Runtime.CompilerServices;
using ExtentTracker.Core.Geometry;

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
        var rotation = new Pose(default, scan.SensorPose.Orientation);
        var mounting = new Pose(new((ego.Rear - ego.Front) / 2, 0, 0), Quat.Identity) * scan.EgoPose.Inverse * scan.SensorPose;
        (_toX, _toY, _toZ) = (Row(rotation, new(1, 0, 0)), Row(rotation, new(0, 1, 0)), Row(rotation, new(0, 0, 1)));
        (_toEgoX, _toEgoY) = (Row(mounting, new(1, 0, 0)), Row(mounting, new(0, 1, 0)));
        (_velocity, _spin) = (Narrow(scan.SensorTwist.Linear), Narrow(scan.SensorTwist.Angular));
        (_egoHalfLength, _egoHalfWidth) = ((float)(ego.Front + ego.Rear) / 2, (float)ego.Width / 2);
        (_maxRange, _ringScale) = ((float)maxRange, PolarLayout.RingsPerRootMetre(maxRange));
    }

    /// <summary>Places a block of <paramref name="count"/> points from <paramref name="start"/>, writing up to the end of the last vector.</summary>
    [MethodImpl(Compile.AtStart)]
    public void Run(PointBuffer points, int start, int count, PlacedCloud placed, PolarBins bins)
    {
        var rest = count % Vector<float>.Count;
        Range whole = start..(start + count - rest), tail = whole.End..(start + count);
        Place(points.X[whole], points.Y[whole], points.Z[whole], points.Time[whole], start, 0, placed, bins);
        if (rest > 0)
        {
            Span<float> lanes = stackalloc float[4 * Vector<float>.Count];
            Place(Padded(points.X[tail], lanes, 0), Padded(points.Y[tail], lanes, 1), Padded(points.Z[tail], lanes, 2), Padded(points.Time[tail], lanes, 3), start, count - rest, placed, bins);
        }
    }

    /// <summary>
    /// Places whole vectors, from point <paramref name="first"/> of the block. The loop must call nothing: a call sends its vectors
    /// through the stack, and one that straddles two pages there doubles the time.
    /// </summary>
    [MethodImpl(Compile.AtStart)]
    private void Place(ReadOnlySpan<float> xs, ReadOnlySpan<float> ys, ReadOnlySpan<float> zs, ReadOnlySpan<float> ts, int start, int first, PlacedCloud placed, PolarBins bins)
    {
        var (outX, outY, outZ, cells, pixels, centimetres) = (placed.X, placed.Y, placed.Z, placed.GroundCell, bins.Pixel, bins.Centimetres);
        for (var i = 0; i < xs.Length; i += Vector<float>.Count)
        {
            var (inBlock, at) = (first + i, start + first + i);
            Vector<float> x = new(xs[i..]), y = new(ys[i..]), z = new(zs[i..]), t = new(ts[i..]);
            var onEgo = Below(Vector.Abs(Apply(_toEgoX, x, y, z)), _egoHalfLength) & Below(Vector.Abs(Apply(_toEgoY, x, y, z)), _egoHalfWidth);
            (x, y, z) = (Apply(_toX, x, y, z), Apply(_toY, x, y, z), Apply(_toZ, x, y, z));
            var skewed = t != Vector<float>.Zero;
            if (skewed)
            {
                // The turn during the sweep, to second order.
                Vector<float> dx = (z * _spin.Y - y * _spin.Z) * t, dy = (x * _spin.Z - z * _spin.X) * t, dz = (y * _spin.X - x * _spin.Y) * t;
                var half = t * 0.5f;
                x += dx + (dz * _spin.Y - dy * _spin.Z) * half;
                y += dy + (dx * _spin.Z - dz * _spin.X) * half;
                z += dz + (dy * _spin.X - dx * _spin.Y) * half;
            }

            Vector<float> range = Vector.SquareRoot(x * x + y * y), turns = PolarLayout.Turns(x, y);
            var kept = Vector.AndNot(Below(range, _maxRange) & Below(Vector.Abs(z), _maxRange) & Below(-range, -MinRange) & Below(Vector.Abs(t), MaxSweep), onEgo);
            var row = Vector.ClampNative((z / range - new Vector<float>(PolarLayout.LowestTangent)) * PolarLayout.RowsPerTangent, Vector<float>.Zero, new(PolarLayout.Rows - 1));
            var pixel = Bin(turns, PolarLayout.Columns) * PolarLayout.Rows + Vector.ConvertToInt32Native(row);
            Vector.ConditionalSelect(kept, pixel, new(PolarLayout.NoPixel)).CopyTo(pixels, inBlock);
            Vector.ConvertToInt32Native(range * 100).CopyTo(centimetres, inBlock);
            if (skewed)
            {
                (x, y, z) = (x + t * _velocity.X, y + t * _velocity.Y, z + t * _velocity.Z);
                (range, turns) = (Vector.SquareRoot(x * x + y * y), PolarLayout.Turns(x, y));
            }

            var cell = Vector.ConvertToInt32Native(Vector.SquareRoot(range) * _ringScale) * PolarLayout.Sectors + Bin(turns, PolarLayout.Sectors);
            Vector.ConditionalSelect(kept & Below(range, _maxRange), cell, new(PolarLayout.NoCell)).CopyTo(cells, at);
            x.CopyTo(outX, at);
            y.CopyTo(outY, at);
            z.CopyTo(outZ, at);
        }
    }

    [MethodImpl(Compile.Inline)]
    private static Vector<int> Bin(Vector<float> turns, int bins) => Vector.ConvertToInt32Native(turns * bins) & new Vector<int>(bins - 1);

    private static Vector<int> Below(Vector<float> value, float limit) => Vector.LessThan(value, new(limit));

    [MethodImpl(Compile.Inline)]
    private static Vector<float> Apply(in Vector4 row, Vector<float> x, Vector<float> y, Vector<float> z) => x * row.X + y * row.Y + z * row.Z + new Vector<float>(row.W);

    private static Span<float> Padded(ReadOnlySpan<float> tail, Span<float> lanes, int column)
    {
        var vector = lanes.Slice(column * Vector<float>.Count, Vector<float>.Count);
        tail.CopyTo(vector);
        return vector;
    }

    private static Vector3 Narrow(Vec3 v) => new((float)v.X, (float)v.Y, (float)v.Z);

    private static Vector4 Row(Pose pose, Vec3 axis) => new(Narrow(pose.Orientation.Inverse.Rotate(axis)), (float)pose.Position.Dot(axis));
}
