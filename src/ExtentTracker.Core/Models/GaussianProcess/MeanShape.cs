using ExtentTracker.Core.Geometry;

namespace ExtentTracker.Core.Models.GaussianProcess;

/// <summary>The mean function of a process: what the surface is taken to be where it has not been seen. In half sizes of the box.</summary>
internal abstract record MeanShape
{
    public const string Box = "box";
    public const string Ellipsoid = "ellipsoid";
    public const string Zero = "zero";

    public static MeanShape Named(string name) => name.ToLowerInvariant() switch
    {
        Box => new RoundedBox(),
        Ellipsoid => new Constant(1),
        Zero => new Constant(0),
        _ => throw new InputException($"There is no mean shape '{name}'. Choose {Box}, {Ellipsoid} or {Zero}."),
    };

    /// <summary>The radius along a unit direction. Only the part of the gradient across that direction has a meaning.</summary>
    public abstract double Radius(Vec3 direction, out Vec3 gradient);

    private sealed record Constant(double Value) : MeanShape
    {
        public override double Radius(Vec3 direction, out Vec3 gradient)
        {
            gradient = default;
            return Value;
        }
    }

    /// <summary>The unit ball of the 8-norm, which fills 94 % of its box and has a gradient everywhere.</summary>
    private sealed record RoundedBox : MeanShape
    {
        public override double Radius(Vec3 direction, out Vec3 gradient)
        {
            var seventh = new Vec3(Seventh(direction.X), Seventh(direction.Y), Seventh(direction.Z));
            var sum = seventh.Dot(direction);
            var radius = 1 / Math.Sqrt(Math.Sqrt(Math.Sqrt(sum)));
            gradient = seventh * (-radius / sum);
            return radius;
        }

        private static double Seventh(double x) => x * x * x * (x * x * x) * x;
    }
}
