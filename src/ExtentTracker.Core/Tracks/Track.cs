using ExtentTracker.Core.Bodies;
using ExtentTracker.Core.Classification;
using ExtentTracker.Core.Evidence;
using ExtentTracker.Core.Extent;
using ExtentTracker.Core.Geometry;
using ExtentTracker.Core.Models;
using ExtentTracker.Core.Motion;
using ExtentTracker.Core.Priority;
using ExtentTracker.Core.Reading;
using ExtentTracker.Core.Views;

namespace ExtentTracker.Core.Tracks;

/// <summary>Everything that is believed of one object, and the only writer of it: the tracker's steps read a track, and hand it their results. Pooled.</summary>
internal sealed partial class Track
{
    /// <summary>How long the unconfirmed parts of an extent are kept, s: structure's clusters come and go, and a road user stays as it is.</summary>
    private const double StructureMemory = 1, BodyMemory = 50;

    /// <summary>While it is hidden, the motion of what looks like no road user is doubted this many times sooner: it was more likely a shifting view of a hedge.</summary>
    private const double ClutterFading = 4;

    /// <summary>How briskly the sideways acceleration changes in a change of lane, m/s^2.5 for each unit of acceleration noise.</summary>
    private const double LaneChange = 2;

    /// <summary>The weight of one view's size against those before it.</summary>
    private const double SizeGain = 0.15;

    /// <summary>Between the scans of a usual lidar, s.</summary>
    private const double UsualStep = 0.1;

    /// <summary>A box describes anything shorter as well as an outline would, m.</summary>
    private const double ShortestTraced = 1.5;

    /// <summary>Of a new track's turn rate: that of a wide bend, rad^2/s^2.</summary>
    private const double TurnVariance = 0.02;

    private readonly Body _body;
    private readonly double _scale, _swerve;
    private Snapshots _snapshots;
    private MeanAppearance _appearance;
    private FrontBelief _front;
    private double _unpredicted;

    public Track(BodyParts parts, int classes)
    {
        (_body, _scale) = (new(parts), parts.Options.Segmentation.Scale);
        _swerve = LaneChange * parts.Options.AccelerationNoise;
        (Object, Probabilities) = (new(classes), new double[classes]);
        Attention = new() { Outline = Outline, ClassProbabilities = Probabilities };
    }

    /// <summary>Zero until it is confirmed.</summary>
    public long Id { get; private set; }

    /// <summary>Tells it from every other track, confirmed or not. Above zero.</summary>
    public int Key { get; private set; }

    /// <summary>From 0 to 1, for spreading work over scans. It comes from where it was first seen, so that no other object changes it.</summary>
    public double Phase { get; private set; }

    /// <summary>What users see of it, as last published.</summary>
    public TrackedObject Object { get; }

    public MotionBelief Motion { get; private set; }

    public ClassEstimate Class { get; private set; }

    public ref readonly MeanAppearance Appearance => ref _appearance;

    public Existence Existence { get; private set; }

    public VarianceFactor VarianceFactor { get; private set; }

    public Attention Attention { get; }

    /// <summary>By class, unknown first.</summary>
    public double[] Probabilities { get; }

    /// <summary>Traced from the latest returns, in the fixed frame; empty when its box describes it.</summary>
    public List<Vec2> Outline { get; } = new(2 * StructureOutline.MaxKnots);

    /// <summary>How many obstacle cells it had when last seen.</summary>
    public int Cells { get; private set; }

    /// <summary>The mean of those cells.</summary>
    public Vec2 SeenCentre { get; private set; }

    /// <summary>How many times a lidar's cluster has been read for it.</summary>
    public long Views { get; private set; }

    /// <summary>The most returns that one lidar scan has had from it.</summary>
    public int MostReturns { get; private set; }

    /// <summary>Whether its cluster was an upright person's when last seen.</summary>
    public bool IsFigure { get; private set; }

    /// <summary>Larger than any road user: a wall, a hedge or a bank.</summary>
    public bool IsOversize { get; private set; }

    /// <summary>Whether it turned out to be a fitting of the ego's own that juts out of its footprint.</summary>
    public bool IsOnEgo { get; private set; }

    /// <summary>Counts its predictions and corrections, so that a reader can tell whether it has changed.</summary>
    public long Revision { get; private set; }

    /// <summary>Starts a new object at a place on the ground, with no size yet.</summary>
    public void Start(int key, double time, Vec3 foot, double yaw, Sym2 velocityCovariance, bool remembers)
    {
        (Key, IsFigure, Views, VarianceFactor, _axisVariance, _lag) = (key, false, 0, default, 0, (default, time));
        (Id, Motion, Class, _appearance, Existence) = (0, default, default, default, Existence.Born(time));
        (Cells, MostReturns, IsOversize, IsOnEgo, _snapshots, _front, _unpredicted) = (0, 0, false, false, default, default, 0);
        var decimetres = 10 * (foot.X + foot.Y);
        Phase = decimetres - Math.Floor(decimetres);
        Array.Clear(Probabilities);
        Probabilities[0] = 1;
        Outline.Clear();
        _sides.Clear();
        Attention.Reset();
        _body.Switch(null, remembers);
        _body.Start(Newborn(foot, yaw, new(Box.MinSize, Box.MinSize, Box.MinSize)) with { VelocityCovariance = velocityCovariance });
        Changed();
    }

    public void Predict(double seconds)
    {
        _unpredicted += seconds;
        if (!IsResting && !IsIdle)
        {
            Wake();
        }
    }

    /// <summary>Brings the filter up to the present. What has been found standing is held there, the more loosely the more it stirs.</summary>
    public void Wake()
    {
        if (_unpredicted == 0)
        {
            return;
        }

        // What rests is where it was left, however long ago. The faster something goes, the more gently it must be steered.
        var mostTurn = Motion.IsMoving ? _swerve / Velocity.Length : double.PositiveInfinity;
        _body.Predict(IsResting || IsIdle ? Math.Min(_unpredicted, UsualStep) : _unpredicted, Rolls ? Gait.Rolls : IsOnFoot ? Gait.Strides : Gait.Walks, mostTurn);
        if (Motion.HasStood)
        {
            _body.HoldStill(Stillness);
        }

        _unpredicted = 0;
        Changed();
    }

    /// <summary>Measures it against a view, and learns from that. A lidar's view stands for so many returns.</summary>
    public Fit Update(in View view, double time, int returns = 0)
    {
        if (view.Ends is { } ends)
        {
            HeedEnds(ends, time, returns);
        }

        var memory = Class.HasPrior || Motion.IsMoving ? BodyMemory : StructureMemory;

        // Far and sparse views misread ends, so their bounds give way to a view that is fuller than all of them.
        var outdone = returns > MostReturns && MostReturns > 0 ? ((double)MostReturns / returns).Squared() : 1;
        var fit = _body.Update(view, Attention.Detail, 1 - Math.Exp((Existence.SeenAt - time) / memory) * outdone);
        if (!view.Points.IsEmpty)
        {
            Attention.SetPoints(view.Points);
            Attention.SetInnovation(fit.Surprise);
            VarianceFactor = VarianceFactor.With(fit.Surprise);
        }

        Changed();
        return fit;
    }

    /// <summary>Takes on a class, and the size that completes its box behind what was seen from <paramref name="sensor"/>.</summary>
    public void Classify(in ClassEstimate estimate, ReadOnlySpan<double> probabilities, Vec2 sensor)
    {
        if (estimate.IsCrosswise)
        {
            Turn(Math.PI / 2);
            _front = default;
        }

        // A standing body keeps its size, so a small revision is mostly the noise of its ends, and is averaged.
        var isSteady = Motion.IsSettled && estimate is { HasPrior: true, IsCrosswise: false } && (estimate.Size - Box.Size).Length < Bound.Seen;
        Class = estimate;
        probabilities.CopyTo(Probabilities);
        _body.Complete(isSteady ? Box.Size + (estimate.Size - Box.Size) * SizeGain : estimate.Size, estimate.SizeVariance, sensor);
        Changed();
    }

    public void Observe(in FeatureValues looks, SensorKind sensor, int returns) => _appearance.Add(looks, sensor, returns);

    /// <summary>Closes a lidar's update.</summary>
    /// <param name="sample">Its returns.</param>
    /// <param name="snapshot">What later scans are compared with.</param>
    /// <param name="isOnEgo">Whether it rides on the ego.</param>
    public void Seen(ClusterSample sample, in Snapshot snapshot, bool isOnEgo)
    {
        (Cells, SeenCentre, MostReturns) = (sample.Cells, sample.Origin.Xy + sample.Mean.Widen(), Math.Max(MostReturns, sample.Returns));
        var hasLeftEgo = IsOnEgo && !isOnEgo;
        (IsOnEgo, IsFigure, Views) = (isOnEgo, sample.IsFigure, Views + 1);
        _snapshots.Add(snapshot);
        Hit(snapshot.Time, sample.Returns);
        if (hasLeftEgo)
        {
            // A mirror does not come off. It has taken the returns of something that passed, which gets a track of its own.
            End();
        }

        Outline.Clear();
        if (!IsRoadUser && (Box.Size.X > ShortestTraced * _scale || Class.HasPrior))
        {
            StructureOutline.Trace(sample, Outline);
        }
    }

    /// <summary>Becomes standing structure too large for any class, in a box that is just what was seen.</summary>
    public void BecomeOversize(Vec3 foot, double yaw, Vec3 size)
    {
        _body.Start(Newborn(foot, yaw, size) with { PositionCovariance = Sym2.Isotropic(1), SizeVariance = new(1, 1) });
        (Motion, Class, _appearance, IsOversize, _axisVariance) = (MotionBelief.Standing, default, default, true, 0);
        Array.Clear(Probabilities);
        Probabilities[0] = 1;
        Changed();
    }

    /// <summary>Keeps its motion and forgets its shape, for when its cluster turns out to have been several objects.</summary>
    public void ForgetShape()
    {
        _body.ForgetShape();
        (IsOversize, MostReturns, _snapshots) = (false, 0, default);
    }

    public void Hit(double time, int lidarReturns) => Existence = Existence.HitByLidar(time, lidarReturns);

    public void HitByRadar(double time)
    {
        Existence = Existence.HitByRadar(time);
        if (Motion.IsMoving)
        {
            Outline.Clear();
        }
    }

    /// <summary>A scan had nothing of it, and saw through this share of its outline. What was not known to move stays where it was last seen.</summary>
    public void Miss(double time, double visibility)
    {
        var seconds = time - Existence.JudgedAt;
        Existence = Existence.Missed(time, visibility, LongestHidden);

        // A radar shows no looks, so there a speed that no echo of a walker has must speak for the track.
        var haste = Existence.LidarHits == 0 && Velocity.Length > RoadUserSpeeds.Running ? 1 : double.Lerp(ClutterFading, 1, Class.Resemblance);
        Motion = Motion.Faded(seconds / LongestHidden * haste);
        if (IsConfirmed && Motion is { IsMoving: false, HasStood: false } && Velocity.Length > RoadUserSpeeds.Running)
        {
            // Had it stopped, it would not be where it is predicted. It is lost, and must not be left standing in a lane.
            End();
        }

        if (!Motion.IsMoving && IsConfirmed && !IsResting && !IsIdle)
        {
            _body.HoldStill(Motion.Stillness * _scale);
            Changed();
        }
    }

    /// <summary>Gives it an id: a new one, or that of a track that it replaces.</summary>
    public void Name(long id) => Id = id;

    public void End() => Existence = Existence.Ended();

    /// <summary>Changes its model, or gives up its parts for null. Only one thread may.</summary>
    /// <param name="kind">The new one.</param>
    /// <param name="mayRemember">Whether it may keep a surface memory that its model does not ask for.</param>
    public void Switch(ModelKind? kind, bool mayRemember = false)
    {
        // Someone half hidden shows no ends, and can be seen to move only by their surface.
        var remembers = kind is not null && (kind.Remembers || (IsFigure && mayRemember));
        if (kind != _body.Kind || kind is null || (remembers && !_body.Remembers))
        {
            _body.Switch(kind, remembers);
            Revision++;
        }
    }

    /// <summary>Starts a filter that has diverged again, from its last sound estimate.</summary>
    public void Restart(in Estimate last)
    {
        _body.Start(last with { VelocityCovariance = last.VelocityCovariance + Sym2.Isotropic(1) });
        _snapshots = default;
        Changed();
    }

    private static Estimate Newborn(Vec3 foot, double yaw, Vec3 size) => new()
    {
        Centre = foot + new Vec3(0, 0, size.Z / 2),
        Orientation = Quat.FromYaw(yaw),
        Size = size,
        PositionCovariance = Sym2.Isotropic(1e2),
        VelocityCovariance = Sym2.Isotropic(1e-2),
        YawVariance = 1e-4,
        YawRateVariance = TurnVariance,
        SizeVariance = default,
    };

    private void Changed()
    {
        var (kinematics, axis) = (_body.Kinematics, _body.Kinematics.Axis);
        var arm = Box.Centre.Xy.OutOf(axis);
        (Centre, Axis, Velocity) = (kinematics.Position + arm, axis, kinematics.Velocity + arm.Left * kinematics.State[Kinematics.YawRate]);
        Revision++;
    }
}
