using MathNet.Numerics.LinearAlgebra;

namespace ExtentTracker.Core.Tests.References;

/// <summary>The Kalman filter as a textbook writes it.</summary>
internal sealed class PlainKalman(Vector<double> mean, Matrix<double> covariance)
{
    public Vector<double> Mean { get; set; } = mean;

    public Matrix<double> Covariance { get; set; } = covariance;

    /// <summary>Returns the normalised innovation squared.</summary>
    public double Update(Matrix<double> jacobian, Vector<double> innovation, Matrix<double> noise)
    {
        var cross = jacobian * Covariance;
        var total = (cross.TransposeAndMultiply(jacobian) + noise).Cholesky();
        var gain = total.Solve(cross).Transpose();
        Mean += gain * innovation;
        Covariance -= gain * cross;
        Covariance = (Covariance + Covariance.Transpose()) / 2;
        return innovation * total.Solve(innovation);
    }
}
