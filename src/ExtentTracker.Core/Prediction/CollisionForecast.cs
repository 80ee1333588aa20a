using ExtentTracker.Core.Geometry;

namespace ExtentTracker.Core.Prediction;

/// <summary>When an object's box first touches the ego's, if both go on as predicted.</summary>
internal sealed class CollisionForecast
{
    /// <summary>At 50 m/s of closing speed that is a metre, which is less than any vehicle's length, s.</summary>
    private const double Step = 0.02;

    private readonly List<Box> _ego = [];
    private double _egoSpeed;

    /// <summary>Predicts the ego's box over the horizon, s. The ego keeps its speed, and its turn fades as anyone's.</summary>
    public void PredictEgo(Pose pose, Twist twist, EgoOptions body, double horizon)
    {
        var state = new Manoeuvre(pose.Position.Xy, pose.Orientation.Yaw, twist.Linear.Xy.Angle, twist.Linear.Xy.Length, 0, twist.Angular.Z);
        var (offset, half) = ((body.Front - body.Rear) / 2, new Vec2(body.Front + body.Rear, body.Width) / 2);
        _egoSpeed = state.Speed + Math.Abs(state.TurnRate * offset);
        _ego.Clear();
        for (var i = 0; i <= horizon / Step; i++)
        {
            var axis = Vec2.FromAngle(state.Yaw);
            _ego.Add(new(state.Position + axis * offset, axis, half));
            state = state.After(Step);
        }
    }

    /// <summary>Seconds; infinite if the boxes stay apart within the horizon.</summary>
    public double TimeToCollision(TrackedObject item)
    {
        var (state, half) = (PathPredictor.ManoeuvreOf(item), item.Size.Xy / 2);
        var horizon = _ego.Count * Step;
        var fastestClosing = _egoSpeed + state.Speed + Math.Max(0, state.Acceleration) * horizon;
        for (var i = 0; i < _ego.Count;)
        {
            // Neither box reaches beyond its circumcircle, so while those are apart many steps can be passed over.
            var gap = (state.Position - _ego[i].Centre).Length - half.Length - _ego[i].Half.Length;
            if (gap <= 0 && _ego[i].Overlaps(new(state.Position, Vec2.FromAngle(state.Yaw), half)))
            {
                return i * Step;
            }

            var steps = gap > 0 ? (int)Math.Clamp(gap / fastestClosing / Step, 1, _ego.Count) : 1;
            i += steps;
            state = i < _ego.Count ? state.After(steps * Step) : state;
        }

        return double.PositiveInfinity;
    }

    private readonly record struct Box(Vec2 Centre, Vec2 Axis, Vec2 Half)
    {
        /// <summary>Two rectangles are apart exactly if one of their four axes separates them.</summary>
        public bool Overlaps(Box other) => !(Separates(Axis, other) || Separates(Axis.Left, other) || Separates(other.Axis, other) || Separates(other.Axis.Left, other));

        private bool Separates(Vec2 direction, Box other) => Math.Abs(direction.Dot(other.Centre - Centre)) > ReachAlong(direction) + other.ReachAlong(direction);

        private double ReachAlong(Vec2 direction) => Half.X * Math.Abs(Axis.Dot(direction)) + Half.Y * Math.Abs(Axis.Cross(direction));
    }
}
