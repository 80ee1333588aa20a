using ExtentTracker.Core.Geometry;
using ExtentTracker.Core.Models.GaussianProcess;
using ExtentTracker.Core.Motion;
using ExtentTracker.Core.Views;
using ExtentTracker.Lab.Metrics;
using ExtentTracker.Lab.Simulation;

namespace ExtentTracker.Lab.Experiments.Gp;

/// <summary>The means over one run, and the IoU at its end.</summary>
internal readonly record struct TrialScore(double Iou, double VelocityRmse, double FinalIou);

/// <summary>One filter following one solid for 30 s, from points all over its surface.</summary>
internal sealed record Trial(string Model, Solid Solid, Flight Flight)
{
    public const string Baseline = "random matrix";
    public const double Period = 0.1, Noise = 0.1;

    private const int Steps = 300;

    /// <summary>IoU is measured once in so many scans, at a phase that changes with the seed so that the first scans count too.</summary>
    private const int IouInterval = 10;

    /// <summary>The first estimate's errors on each axis: m, m/s, rad. The filter is told as much.</summary>
    private const double CentreError = 0.3, VelocityError = 0.5, AngleError = 0.05;

    public string ExtentProcess { get; init; } = GpOptions.MaximumEntropy;

    public int Points { get; init; } = 20;

    /// <summary>Starts the centre anywhere in the solid's box.</summary>
    public bool RandomCentre { get; init; }

    public TrialScore Run(int seed)
    {
        var random = new Random(seed);
        var start = FirstEstimate(random);
        IContender filter = Model == Baseline ? new RandomMatrix3d(start) : new GpContender(Model, ExtentProcess, start);
        var (pose, points) = (Pose.Identity, new SurfacePoint[Points]);
        var (iou, squaredError) = (0.0, 0.0);
        for (var step = 0; step < Steps; step++)
        {
            var seconds = step == 0 ? 0 : Period;
            pose = Flight.Advance(pose, step * Period - seconds, seconds);
            for (var i = 0; i < points.Length; i++)
            {
                points[i] = new SurfacePoint(pose.Apply(Solid.SampleSurface(random) - Solid.CentreOfMass) + Scatter(random, Noise));
            }

            // A star-convex shape has no one centre, so the truth is the body's velocity at the centre that the filter reports.
            var (centre, velocity) = filter.Step(seconds, points);
            var twist = Flight.TwistAt(step * Period);
            squaredError += (velocity - twist.Linear - twist.Angular.Cross(centre - pose.Position)).LengthSquared;
            iou += (step + 3 * seed) % IouInterval == 0 ? Iou(filter, pose) : 0;
        }

        return new TrialScore(iou * IouInterval / Steps, Math.Sqrt(squaredError / Steps), Iou(filter, pose));
    }

    private static Vec3 Scatter(Random random, double deviation) => new(random.Gaussian(deviation), random.Gaussian(deviation), random.Gaussian(deviation));

    private double Iou(IContender filter, Pose truth)
    {
        var mesh = new Mesh();
        var pose = filter.BuildMesh(mesh);
        return VolumeIou.Of(Solid.Contains, Solid.Size, truth * new Pose(-Solid.CentreOfMass, Quat.Identity), mesh, pose);
    }

    private Estimate FirstEstimate(Random random) => new()
    {
        Centre = RandomCentre
            ? BoxUnits.Times(Solid.Size, new Vec3(random.Between(-0.5, 0.5), random.Between(-0.5, 0.5), random.Between(-0.5, 0.5))) - Solid.CentreOfMass
            : Scatter(random, CentreError),
        Velocity = Flight.TwistAt(0).Linear + Scatter(random, VelocityError),
        Orientation = Quat.FromRotationVector(Scatter(random, AngleError)),

        // Half sizes of one make box units metres, as in the paper, and say nothing about the solid.
        Size = new Vec3(2, 2, 2),
        SizeVariance = new Vec2(4, 4),
        PositionCovariance = Sym2.Isotropic(RandomCentre ? EvenSpread.Variance(Solid.Size.X) : CentreError * CentreError),
        VelocityCovariance = Sym2.Isotropic(VelocityError * VelocityError),
        YawVariance = AngleError * AngleError,
        YawRateVariance = AngleError * AngleError,
    };
}
