using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using ExtentTracker.Core.Geometry;

namespace ExtentTracker.Core.Odometry;

/// <summary>
/// Proposes where the sensor may have gone between two sweeps when its speed is not known. It tries every shift and turn in a
/// window, and counts the upright things that then coincide as seen from above. The ground, which looks the same from everywhere,
/// has no say.
/// </summary>
internal sealed class ShiftSearch
{
    public const int Proposals = 4;

    private const int Side = 256, Window = 32, MostTurns = 20, MostUprights = 1024;

    /// <summary>Faster than any road vehicle, m/s, and than a hand turns a sensor on purpose, rad/s.</summary>
    private const double TopSpeed = 60, TopTurnRate = 3;

    /// <summary>Something is upright if its returns in one cell span this share of the cell's width in height.</summary>
    private const float Rise = 0.6f;

    private readonly (float Low, float High)[] _heights = new (float, float)[Side * Side];
    private readonly ushort[] _wasUpright = new ushort[Side * Side];
    private readonly List<Vec2> _uprights = new(Side * Side);
    private readonly ushort[] _votes = new ushort[Window * Window];
    private readonly (int Votes, double Turn)[] _best = new (int, double)[Window * Window];

    /// <summary>Fills in the likeliest poses for the newer sweep, the best first, and returns their number.</summary>
    /// <param name="before">The older sweep.</param>
    /// <param name="from">Its pose, in a frame with z up.</param>
    /// <param name="now">The newer sweep.</param>
    /// <param name="orientation">Its expected orientation.</param>
    /// <param name="poses">Room for <see cref="Proposals"/>.</param>
    public int Propose(ScanSample before, Pose from, ScanSample now, Quat orientation, Span<Pose> poses)
    {
        var (cell, seconds) = (now.Spacing * (now.IsPlanar ? 1 : 0.5), now.Time - before.Time);
        FindUprights(before, from.Orientation, cell);
        _wasUpright.AsSpan().Clear();
        foreach (var upright in _uprights)
        {
            _wasUpright[(int)(upright.Y + Side / 2) * Side + (int)(upright.X + Side / 2)] = 1;
        }

        FindUprights(now, orientation, cell);
        _best.AsSpan().Clear();
        var turnStep = cell / now.Reach;
        var turns = (int)Math.Min(MostTurns, TopTurnRate * seconds / turnStep);
        for (var i = 0; i <= 2 * turns; i++)
        {
            // From the least turn outwards, so that it wins a tie.
            Vote((i % 2 == 0 ? i / 2 : -(i + 1) / 2) * turnStep);
        }

        var count = 0;
        while (count < poses.Length && TakePeak(TopSpeed * seconds / cell + 1) is var (shift, turn))
        {
            poses[count++] = new(from.Position + (shift * cell).WithZ(0), Quat.FromYaw(turn) * orientation);
        }

        return count;
    }

    private static Vec2 ShiftOf(int index) => new(index % Window - Window / 2, index / Window - Window / 2);

    /// <summary>In cells from the sensor.</summary>
    [MethodImpl(Compile.AtStart)]
    private void FindUprights(ScanSample sample, Quat orientation, double cell)
    {
        _heights.AsSpan().Fill((float.MaxValue, float.MinValue));
        _uprights.Clear();
        var placement = new Placement(new(new(default, orientation), default), default);
        foreach (var point in sample.Returns)
        {
            var place = placement.PlaceAtOnce(point.AsVector3()) / (float)cell;
            if (Math.Max(Math.Abs(place.X), Math.Abs(place.Y)) < Side / 2 - 1)
            {
                ref var span = ref _heights[(int)(place.Y + Side / 2) * Side + (int)(place.X + Side / 2)];
                var wasUpright = span.High - span.Low > Rise;
                span = (Math.Min(span.Low, place.Z), Math.Max(span.High, sample.IsPlanar ? place.Z + 1 : place.Z));
                if (!wasUpright && span.High - span.Low > Rise)
                {
                    _uprights.Add(new(place.X, place.Y));
                }
            }
        }
    }

    [MethodImpl(Compile.AtStart)]
    private void Vote(double turn)
    {
        _votes.AsSpan().Clear();
        var axis = Vec2.FromAngle(turn);
        var votes = MemoryMarshal.Cast<ushort, Vector<ushort>>(_votes.AsSpan());
        for (var i = 0; i < _uprights.Count; i += 1 + _uprights.Count / MostUprights)
        {
            var corner = _uprights[i].OutOf(axis) + new Vec2(Side - Window, Side - Window) / 2;
            if (corner is { X: >= 0 and < Side - Window, Y: >= 0 and < Side - Window })
            {
                var first = (int)corner.Y * Side + (int)corner.X;
                for (var at = 0; at < votes.Length; at++)
                {
                    var (row, column) = Math.DivRem(at * Vector<ushort>.Count, Window);
                    votes[at] += new Vector<ushort>(_wasUpright, first + row * Side + column);
                }
            }
        }

        for (var i = 0; i < _best.Length; i++)
        {
            _best[i] = _votes[i] > _best[i].Votes ? (_votes[i], turn) : _best[i];
        }
    }

    /// <summary>Removes the best shift within so many cells, and with it those next to it, from which matching would reach the same place.</summary>
    private (Vec2 Shift, double Turn)? TakePeak(double within)
    {
        var (peak, votes) = (0, 0);
        for (var i = 0; i < _best.Length; i++)
        {
            (peak, votes) = _best[i].Votes > votes && ShiftOf(i).Length <= within ? (i, _best[i].Votes) : (peak, votes);
        }

        var turn = _best[peak].Turn;
        for (var i = 0; i < _best.Length; i++)
        {
            _best[i] = (ShiftOf(i) - ShiftOf(peak)).Length < 1.5 ? default : _best[i];
        }

        return votes > 0 ? (ShiftOf(peak), turn) : null;
    }
}
