using System.Diagnostics.CodeAnalysis;
using System.Numerics;
using System.Runtime.CompilerServices;
using ExtentTracker.Core.Geometry;
using ExtentTracker.Core.Reading;
using ExtentTracker.Core.Visibility;

namespace ExtentTracker.Core.Evidence;

/// <summary>What one scan says of some points: how many it hit, how many it saw through, and how many gave it no return.</summary>
internal readonly record struct Tally(int Asked, int Hit, int Passed, int Silent)
{
    /// <summary>Dark paint and glass are silent too, so silence counts for this share of a beam that went through.</summary>
    private const double Silence = 0.6;

    /// <summary>How many of the points cannot have been there.</summary>
    public double Contradicted => Passed + Silence * Silent;

    /// <summary>The share of the points that lay behind something nearer, or out of view. Of two tallies the lesser counts, since a body may hide its own old or new place, but not both.</summary>
    public double Hidden { get; init; }

    public static Tally operator +(Tally a, Tally b) =>
        new(a.Asked + b.Asked, a.Hit + b.Hit, a.Passed + b.Passed, a.Silent + b.Silent) { Hidden = Math.Min(a.Hidden, b.Hidden) };
}

/// <summary>An object as one lidar scan showed it: a few points along its outline, both ends included, and where its body was measured to be.</summary>
internal readonly struct Snapshot
{
    private const int Capacity = 8;

    /// <summary>Returns that span this much height come from several beams, of which one would find it again, m.</summary>
    public const double SeveralBeams = 0.6;

    /// <summary>A lidar that has moved by less than this fires the same beams again, m.</summary>
    private const double SamePlace = 0.05;

    /// <summary>Where the sensor was.</summary>
    private readonly Vec3 _origin;

    /// <summary>About that origin.</summary>
    private readonly Column _x, _y, _z;
    private readonly int _count;
    private readonly double _bottom, _top;

    /// <param name="sample">With its contour traced.</param>
    /// <param name="time">Of its scan.</param>
    /// <param name="position">Of the body, when this scan met it.</param>
    /// <param name="error">The covariance with which this scan alone measured that.</param>
    public Snapshot(ClusterSample sample, double time, Vec2 position, Sym2 error)
    {
        var contour = sample.Contour;
        (Time, Position, Error, _count) = (time, position, error, Math.Min(contour.Length, Capacity));
        (_origin, _bottom, _top) = (sample.Origin, sample.Ground + sample.Bottom, sample.Ground + sample.Top);
        for (var i = 0; i < _count; i++)
        {
            var point = sample.Measured(contour[contour.Length <= Capacity ? i : i * (contour.Length - 1) / (Capacity - 1)]).Position - _origin;
            (_x[i], _y[i], _z[i]) = ((float)point.X, (float)point.Y, (float)point.Z);
        }
    }

    public double Time { get; }

    public Vec2 Position { get; }

    public Sym2 Error { get; init; }

    public SeenBox Box { get; init; }

    public bool IsEmpty => _count == 0;

    /// <param name="image">The scan to ask.</param>
    /// <param name="margin">How far a beam must pass beyond a point, m.</param>
    /// <param name="shift">Added to each point first.</param>
    /// <param name="wasInRange">Whether that scan is known to have been near enough for the object to return.</param>
    [MethodImpl(Compile.AtStart)]
    public Tally Ask(RangeImage image, double margin, Vec2 shift, bool wasInRange)
    {
        if (double.IsNaN(image.Time))
        {
            return default;
        }

        Span<Ray> rays = [default, default, default, default, default, default, default, default];
        var offset = (_origin + shift.WithZ(0) - image.Origin).Narrow();
        for (var i = 0; i < _count; i += 4)
        {
            image.Aim(new Vector4(_x[i..]) + new Vector4(offset.X), new Vector4(_y[i..]) + new Vector4(offset.Y), new Vector4(_z[i..]) + new Vector4(offset.Z), rays[i..]);
        }

        // All are glanced at first, so that their pixels are fetched from memory together.
        var open = 0;
        for (var i = 0; i < _count; i++)
        {
            open |= (image.IsHit(rays[i], (float)margin) ? 0 : 1) << i;
        }

        var (hit, passed, silent, hidden) = (_count - int.PopCount(open), 0, 0, 0);
        var isSameBeam = (image.Origin - _origin).Length < SamePlace;

        // A planar lidar that stands meets the same slice again. As one drives, dark and glossy things come and go with the angle.
        var wouldReturn = wasInRange && (image.IsPlanar ? isSameBeam : _top - _bottom > SeveralBeams);
        for (; open != 0; open &= open - 1)
        {
            var i = int.TrailingZeroCount(open);
            var sight = image.Look(rays[i], (float)margin, isSameBeam);
            hit += sight == Sight.Occupied ? 1 : 0;
            passed += sight == Sight.Free ? 1 : 0;
            hidden += sight == Sight.Hidden || (sight == Sight.Unknown && image.IsOutOfView(rays[i])) ? 1 : 0;
            if (sight is Sight.Unknown or Sight.Hidden && wouldReturn)
            {
                var isSilent = image.IsPlanar ? image.IsPlaneSilent(rays[i], (float)margin) : image.IsSilent(_origin.Xy + new Vec2(_x[i], _y[i]) + shift, _bottom, _top, margin);
                silent += isSilent ? 1 : 0;
            }
        }

        return new(_count, hit, passed, silent) { Hidden = (double)hidden / Math.Max(_count, 1) };
    }

    [InlineArray(Capacity)]
    private struct Column
    {
        private float _first;
    }
}

/// <summary>An object's latest snapshot, and two that lie further back.</summary>
internal struct Snapshots
{
    /// <summary>The time between those two, s.</summary>
    private const double Spacing = 0.38;

    private Snapshot _latest, _recent, _older;

    [UnscopedRef]
    public readonly ref readonly Snapshot Latest => ref _latest;

    /// <summary>Up to 0.8 s old, which is long enough for a slow walker to leave its own outline.</summary>
    [UnscopedRef]
    public readonly ref readonly Snapshot Oldest => ref _older.IsEmpty ? ref _recent : ref _older;

    public void Add(in Snapshot snapshot)
    {
        if (_recent.IsEmpty || snapshot.Time - _recent.Time >= Spacing)
        {
            (_older, _recent) = (_recent, snapshot);
        }

        _latest = snapshot;
    }

    /// <summary>Adds a covariance to the places of all three, for when the body's frame turns out to have lagged behind it.</summary>
    public void Blur(Sym2 error)
    {
        _latest = _latest with { Error = _latest.Error + error };
        _recent = _recent with { Error = _recent.Error + error };
        _older = _older with { Error = _older.Error + error };
    }
}
