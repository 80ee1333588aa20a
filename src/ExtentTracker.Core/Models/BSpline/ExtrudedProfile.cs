using ExtentTracker.Core.Dictionaries;
using ExtentTracker.Core.Geometry;
using ExtentTracker.Core.Motion;
using ExtentTracker.Core.Numerics;

namespace ExtentTracker.Core.Models.BSpline;

/// <summary>
/// The extent in a filter's state: how far each cap lies out from the frame's origin, and control points in the body's (x, z) plane, held in a <see cref="Vec2"/>
/// as X and Y. They run anticlockwise, from the bottom of the +x end over the roof to the bottom of the other.
/// </summary>
internal sealed class ExtrudedProfile(GaussianState state, ProfileBasis basis)
{
    public const int LeftCap = Kinematics.Size, RightCap = LeftCap + 1, FirstControl = LeftCap + 2;

    /// <summary>No side of the shape is shorter, m.</summary>
    public const double MinSize = 0.05;

    /// <summary>How far a profile strays from its box before it is seen, as a share of the box's shorter side.</summary>
    private const double PriorShare = 0.25;

    /// <summary>How far a side lies within its box, which mirrors and wheel arches widen, as a share of the width.</summary>
    private const double InsetShare = 0.05;

    private readonly Vec2[] _curve = new Vec2[basis.Count];
    private double _priorVariance;

    public ProfileBasis Basis => basis;

    /// <summary>The closed profile at the basis's places, as of the last <see cref="Refresh"/>.</summary>
    public ReadOnlySpan<Vec2> Curve => _curve;

    public Vec2 Min { get; private set; }

    public Vec2 Max { get; private set; }

    public Vec3 Size => new(Max.X - Min.X, state[LeftCap] + state[RightCap], Max.Y - Min.Y);

    public Vec3 Centre => new((Min.X + Max.X) / 2, (state[LeftCap] - state[RightCap]) / 2, (Min.Y + Max.Y) / 2);

    private int End => basis.Controls - 1;

    private Vec2 this[int control]
    {
        get => new(state[FirstControl + 2 * control], state[FirstControl + 2 * control + 1]);
        set => (state[FirstControl + 2 * control], state[FirstControl + 2 * control + 1]) = value;
    }

    public static int StateSize(ProfileBasis basis) => FirstControl + 2 * basis.Controls;

    /// <summary>The element of the cap on the side that has this sign of y.</summary>
    public static int Cap(double sign) => sign > 0 ? LeftCap : RightCap;

    /// <summary>How far the face with a normal along x or y lies from the frame's origin.</summary>
    public double Reach(Vec2 normal) => normal.X == 0 ? state[Cap(normal.Y)] : normal.X > 0 ? Max.X : -Min.X;

    /// <summary>Starts as an arch that fills a box, in a state whose shape is cleared.</summary>
    public void Start(in Box box)
    {
        // The ends rise through about a quarter of the control points each, and the rest lie along the roof.
        var rise = Math.Max(1, End / 4);
        for (var i = 0; i <= End; i++)
        {
            var along = Math.Clamp((i - rise) / (double)(End - 2 * rise), 0, 1);
            this[i] = new(1 - 2 * along, 2 * Math.Min(1, Math.Min(i, End - i) / (double)rise) - 1);
        }

        Refresh();
        var (size, middle) = (Floored(box.Size), new Vec2(box.Centre.X, box.Centre.Z));
        for (var i = 0; i <= End; i++)
        {
            var offset = this[i] - (Min + Max) / 2;
            this[i] = middle + new Vec2(offset.X * size.X / Size.X, offset.Y * size.Z / Size.Z);
        }

        Refresh();
        _priorVariance = (PriorShare * Math.Max(Math.Min(size.X, size.Z), 4 * MinSize)).Squared();
        var capVariance = box.SizeVariance.Y / 2 + (InsetShare * size.Y).Squared();
        state.Reset(LeftCap, box.Centre.Y + size.Y / 2, capVariance);
        state.Reset(RightCap, size.Y / 2 - box.Centre.Y, capVariance);
        for (var i = 0; i <= End; i++)
        {
            for (var j = i; j <= End; j++)
            {
                // Each control point is free, neighbours move alike, and all stretch together with the length.
                var alike = _priorVariance * (i == j ? 1 : j == i + 1 ? 0.4 : 0);
                var stretch = (this[i].X - middle.X) * (this[j].X - middle.X) / (size.X * size.X) * box.SizeVariance.X;
                state.SetCovariance(FirstControl + 2 * i, FirstControl + 2 * j, alike + stretch);
                state.SetCovariance(FirstControl + 2 * i + 1, FirstControl + 2 * j + 1, alike);
            }
        }
    }

    /// <summary>The random walk (15), which stops where the extent is as unknown as at the start.</summary>
    public void Diffuse(double variance)
    {
        for (var i = LeftCap; i < state.Size; i++)
        {
            state.AddCovariance(i, i, Math.Clamp(_priorVariance - state.Covariance(i, i), 0, variance));
        }
    }

    /// <summary>The closure (22): both ends of the curve are at one height. Being too low to be seen, they also follow the body above them inwards.</summary>
    public void Close(Span<double> row)
    {
        Tie(FirstControl + 1, FirstControl + 2 * End + 1, 0.01, row);
        if (this[0].X > this[1].X)
        {
            Tie(FirstControl, FirstControl + 2, 0.1, row);
        }

        if (this[End].X < this[End - 1].X)
        {
            Tie(FirstControl + 2 * End, FirstControl + 2 * (End - 1), 0.1, row);
        }
    }

    /// <summary>Keeps the control points spread, and in order as seen from the middle of the base, so that the profile cannot cross itself.</summary>
    public void Tidy()
    {
        var missing = Math.Max(MinSize - Size.Y, 0);
        state[LeftCap] += missing / 2;
        state[RightCap] += missing / 2;
        var hub = (this[0] + this[End]) / 2;
        var half = Math.Max((this[0].X - this[End].X) / 2, MinSize / 2);
        (this[0], this[End]) = (hub + new Vec2(half, 0), hub - new Vec2(half, 0));
        for (var i = 1; i < End; i++)
        {
            // Sliding along the curve, which no measurement resists, changes the shape little.
            var chord = this[i + 1] - this[i - 1];
            var share = (this[i] - this[i - 1]).Dot(chord) / Math.Max(chord.LengthSquared, 1e-12);
            var point = this[i] + chord * ((Math.Clamp(share, 0.1, 0.9) - share) / 2);
            this[i] = point with { Y = Math.Max(point.Y, hub.Y + MinSize) };
        }

        for (var i = 2; i < End; i++)
        {
            for (var j = i; j > 1 && (this[j - 1] - hub).Cross(this[j] - hub) < 0; j--)
            {
                (this[j - 1], this[j]) = (this[j], this[j - 1]);
            }
        }

        Refresh();
    }

    /// <summary>Evaluates the curve (11) from the state.</summary>
    public void Refresh()
    {
        var controls = state.Mean[FirstControl..];
        for (var place = 0; place < _curve.Length; place++)
        {
            var (x, z) = (0.0, 0.0);
            foreach (var (control, weight) in basis[place])
            {
                x += weight * controls[2 * control];
                z += weight * controls[2 * control + 1];
            }

            _curve[place] = new(x, z);
        }

        (Min, Max) = Outlines.Bounds(_curve);
    }

    /// <summary>The place that reaches farthest in a direction.</summary>
    public int Farthest(Vec2 direction)
    {
        var best = 0;
        for (var place = 1; place <= basis.Last; place++)
        {
            best = _curve[place].Dot(direction) > _curve[best].Dot(direction) ? place : best;
        }

        return best;
    }

    /// <summary>The place that is nearest to a point.</summary>
    public int Nearest(Vec2 point)
    {
        var best = 0;
        for (var place = 1; place < _curve.Length; place++)
        {
            best = (_curve[place] - point).LengthSquared < (_curve[best] - point).LengthSquared ? place : best;
        }

        return best;
    }

    /// <summary>Adds to a row the Jacobian of a place's position along <paramref name="direction"/>.</summary>
    public void AddToRow(int place, Vec2 direction, Span<double> row)
    {
        foreach (var (control, weight) in basis[place])
        {
            row[FirstControl + 2 * control] += weight * direction.X;
            row[FirstControl + 2 * control + 1] += weight * direction.Y;
        }
    }

    /// <summary>The variance of a place's position across the curve.</summary>
    public double VarianceAt(int place)
    {
        var normal = (_curve[basis.Next(place)] - _curve[place == 0 ? basis.Count - 1 : place - 1]).Left.Unit;
        Span<double> row = stackalloc double[state.Size];
        AddToRow(place, normal, row);
        return Math.Max(state.VarianceOf(row), 0);
    }

    /// <summary>The box around it.</summary>
    public Box Bounds()
    {
        Span<double> length = stackalloc double[state.Size];
        AddToRow(Farthest(new(1, 0)), new(1, 0), length);
        AddToRow(Farthest(new(-1, 0)), new(-1, 0), length);
        var variance = new Vec2(state.VarianceOf(length), state.PlanarCovariance(LeftCap).Along(new(1, 1)));
        return new(Centre, Size) { SizeVariance = variance, CentreVariance = variance / 4 };
    }

    /// <summary>The two caps, each a fan about the middle of the base, and the band between them: about a box's centre, and squeezed into that box.</summary>
    public void BuildMesh(in Box box, Mesh mesh)
    {
        var (first, places) = (mesh.Vertices.Length, basis.Last + 2);
        var (back, front) = Within(Min.X - box.Centre.X, Max.X - box.Centre.X, box.Size.X);
        var (right, left) = Within(-state[RightCap] - box.Centre.Y, state[LeftCap] - box.Centre.Y, box.Size.Y);
        var (bottom, top) = Within(Min.Y - box.Centre.Z, Max.Y - box.Centre.Z, box.Size.Z);
        for (var i = 0; i < places; i++)
        {
            var place = i <= basis.Last ? i : (basis.Last + basis.Count) / 2;
            var deviation = mesh.WantsDeviations ? Math.Sqrt(VarianceAt(place)) : 0;
            var x = double.Lerp(back, front, (_curve[place].X - Min.X) / Size.X);
            var z = double.Lerp(bottom, top, (_curve[place].Y - Min.Y) / Size.Z);
            mesh.AddVertex(new(x, left, z), deviation);
            mesh.AddVertex(new(x, right, z), deviation);
            var (here, next, hub) = (first + 2 * i, first + 2 * ((i + 1) % places), first + 2 * (places - 1));
            mesh.AddQuad(here, next, next + 1, here + 1);
            if (i < basis.Last)
            {
                mesh.AddTriangles([hub, next, here, hub + 1, here + 1, next + 1]);
            }
        }
    }

    private void Tie(int first, int second, double deviation, Span<double> row)
    {
        row.Clear();
        (row[first], row[second]) = (1, -1);
        state.Update(row, state[second] - state[first], deviation * deviation);
    }

    private static (double Low, double High) Within(double low, double high, double size)
    {
        var least = Math.Min(MinSize, size);
        low = Math.Clamp(low, -size / 2, size / 2 - least);
        return (low, Math.Max(Math.Min(high, size / 2), low + least));
    }

    private static Vec3 Floored(Vec3 size) => new(Math.Max(size.X, MinSize), Math.Max(size.Y, MinSize), Math.Max(size.Z, MinSize));
}
