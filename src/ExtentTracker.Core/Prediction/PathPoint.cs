using ExtentTracker.Core.Geometry;

namespace ExtentTracker.Core.Prediction;

/// <summary>Where a body is expected to be, in the fixed frame's plane.</summary>
/// <param name="Position">Of its box's centre.</param>
/// <param name="Yaw">Of its box.</param>
/// <param name="Covariance">Of the position.</param>
internal readonly record struct PathPoint(Vec2 Position, double Yaw, Sym2 Covariance);
