using System.Runtime.CompilerServices;
using ExtentTracker.Core.Geometry;
using ExtentTracker.Core.Motion;
using ExtentTracker.Core.Views;

namespace ExtentTracker.Core.Extent;

/// <summary>
/// A body's box in its own frame, with the bounds that seen ends put on each face. Finding that a car is longer moves this
/// box, and not the frame. A value: each change gives a new one.
/// </summary>
internal readonly record struct ExtentBelief
{
    /// <summary>The error of an end that was seen, m: range noise, and which part of a bumper was hit.</summary>
    public const double EndNoise = 0.05;

    /// <summary>An end with less slack than this is near enough to the true one to show that the body has moved, m.</summary>
    private const double Near = 0.7;

    /// <summary>What is believed: the bounds, completed to the size that the class suggests.</summary>
    public Box Box { get; init; }

    /// <summary>Whether any lidar has shown its ends. Until then the bounds say nothing.</summary>
    public bool IsBounded { get; private init; }

    public Bound Height { get; private init; }

    public Bound Length => IsBounded ? this[0] + this[2] : Bound.Unknown;

    public Bound Width => IsBounded ? this[1] + this[3] : Bound.Unknown;

    /// <summary>How many views have confirmed the upper bounds on its length and on its width; at least one.</summary>
    public Vec2 Support => new(Math.Max(Math.Min(Faces[0].Support, Faces[2].Support), 1), Math.Max(Math.Min(Faces[1].Support, Faces[3].Support), 1));

    private FourFaces Faces { get; init; }

    /// <summary>How far a side lies from the frame's origin, in the order of <see cref="Box.Normal"/>.</summary>
    public Bound this[int side] => Faces[side].Bound;

    public static ExtentBelief Of(in Box box) => new() { Box = box, Height = Bound.Unknown };

    /// <summary>What one view's end says of a side, for a frame that is where it should be.</summary>
    public static Bound Read(in Ends ends, int side, in BodyFrame frame)
    {
        var reach = frame.Local(ends[side].Point, ends.Time).Dot(Box.Normal(side));
        return new(reach, reach + ends[side].Slack);
    }

    /// <summary>With one more view, of which <paramref name="forgetting"/> is as in <see cref="Bound.Revised"/>. The box is left for <see cref="Completed"/>.</summary>
    [MethodImpl(Compile.AtStart)]
    public ExtentBelief Revised(in Ends ends, in BodyFrame frame, double forgetting)
    {
        var faces = Faces;
        for (var side = 0; side < 4; side++)
        {
            var point = frame.Local(ends[side].Point, ends.Time).Into(Box.Normal(side));
            var seen = new Bound(point.X, point.X + ends[side].Slack);
            faces[side] = IsBounded ? faces[side].Revised(seen, point.Y, forgetting) : new(seen, point.Y, 1);
        }

        // The ground's error is new in each view, so heights that differ by no more are averaged. The greatest would be too great.
        var height = new Bound(ends.Top, ends.Top + Math.Min(ends.Headroom, End.Unbounded));
        forgetting = Math.Abs(Height.Least - height.Least) < Bound.Seen ? Math.Max(forgetting, Bound.Averaging) : forgetting;
        return this with { Faces = faces, Height = IsBounded ? Height.Revised(height, forgetting) : height, IsBounded = true };
    }

    /// <summary>How far opposite faces have moved the same way, along each axis on which a view saw both ends.</summary>
    public Vec2 ShiftFrom(in ExtentBelief before, in Ends ends) => new(ShiftFrom(before, ends, 0), ShiftFrom(before, ends, 1));

    /// <summary>With a box of this size, laid so that what was not seen lies where no beam has passed.</summary>
    /// <param name="size">No less than was seen.</param>
    /// <param name="variance">Of its length and width.</param>
    /// <param name="sight">The unit line of sight in the frame. Without bounds, the box grows away from the sensor.</param>
    public ExtentBelief Completed(Vec3 size, Vec2 variance, Vec2 sight)
    {
        size = new(Math.Max(size.X, Box.MinSize), Math.Max(size.Y, Box.MinSize), Math.Max(size.Z, Box.MinSize));
        if (!IsBounded)
        {
            var centre = Box.Centre.Xy + sight * (BoxMeasurement.Depth(size, sight) - BoxMeasurement.Depth(Box.Size, sight));
            return this with { Box = new(centre.WithZ(size.Z / 2), size) { SizeVariance = variance, CentreVariance = variance / 4 } };
        }

        var (x, xVariance) = Place(this[0], this[2], size.X, variance.X);
        var (y, yVariance) = Place(this[1], this[3], size.Y, variance.Y);
        return this with { Box = new(new(x, y, size.Z / 2), size) { SizeVariance = variance, CentreVariance = new(xVariance, yVariance) } };
    }

    /// <summary>In a frame that is fixed on the body at another angle. The outermost returns stay where they are, and the sides turn about them.</summary>
    public ExtentBelief Turned(double angle)
    {
        var (turn, quarters) = (Vec2.FromAngle(angle), (int)Math.Round(angle / (Math.PI / 2)));
        var faces = default(FourFaces);
        for (var side = 0; side < 4; side++)
        {
            var from = (side + quarters) & 3;
            var (bound, beside, support) = Faces[from];
            var point = new Vec2(bound.Least, beside).OutOf(Box.Normal(from)).Into(turn).Into(Box.Normal(side));
            faces[side] = new(bound.Shifted(point.X - bound.Least), point.Y, support);
        }

        var swaps = quarters % 2 != 0;
        var box = new Box(Box.Centre.Xy.Into(turn).WithZ(Box.Centre.Z), Swap(Box.Size.Xy).WithZ(Box.Size.Z))
        {
            SizeVariance = Swap(Box.SizeVariance),
            CentreVariance = Swap(Box.CentreVariance),
        };
        return this with { Faces = faces, Box = box };

        Vec2 Swap(Vec2 pair) => swaps ? new(pair.Y, pair.X) : pair;
    }

    /// <summary>The middle of a span of this size between two faces, and its variance. Each face takes of the unseen length by the room that it has.</summary>
    private static (double Middle, double Variance) Place(Bound high, Bound low, double size, double sizeVariance)
    {
        var unseen = size - high.Least - low.Least;
        var most = Math.Max(unseen, EndNoise);
        var (highRoom, lowRoom) = (Math.Min(high.Slack, most) + EndNoise, Math.Min(low.Slack, most) + EndNoise);

        // More than in proportion, since an end in the open is more often the true one than its slack alone suggests.
        var ratio = Math.Clamp(low.Slack, Box.MinSize / 10, most) / Math.Clamp(high.Slack, Box.MinSize / 10, most);
        var share = 1 / (1 + ratio * Math.Sqrt(ratio));

        // It could slide as far as both faces have room, and an error in size moves it when one face takes all.
        var play = Math.Max(highRoom + lowRoom - most, 0);
        return ((high.Least - low.Least) / 2 + unseen * (share - 0.5), EvenSpread.Variance(play) + sizeVariance * (share - 0.5) * (share - 0.5));
    }

    private double ShiftFrom(in ExtentBelief before, in Ends ends, int side)
    {
        double ahead = this[side].Least - before[side].Least, behind = before[side + 2].Least - this[side + 2].Least;
        var isSeen = Math.Max(ends[side].Slack, ends[side + 2].Slack) < Near;
        return isSeen && ahead * behind > 0 ? Math.MinMagnitude(ahead, behind) : 0;
    }

    [InlineArray(4)]
    private struct FourFaces
    {
        private Face _first;
    }
}
