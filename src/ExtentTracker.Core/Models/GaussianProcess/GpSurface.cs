using System.Runtime.CompilerServices;
using ExtentTracker.Core.Geometry;
using ExtentTracker.Core.Numerics;

namespace ExtentTracker.Core.Models.GaussianProcess;

/// <summary>The box around a learned surface: its centre in the local frame, its size, and how well each is known.</summary>
internal readonly record struct ShapeBounds(Vec3 Centre, Vec3 Size, Sym2 CentreCovariance, Vec2 SizeVariance);

/// <summary>A state's surface on the mesh's directions. With several radial functions, each carves away what lies outside it.</summary>
internal sealed class GpSurface(ShapePrior prior, GaussianState state)
{
    /// <summary>Box units. A radius that has not been learned may be zero or less, and the mesh must keep an inside.</summary>
    private const double SmallestRadius = 0.05;

    /// <summary>A smooth surface rounds corners and bulges between them, which moves its box by about this share of its size.</summary>
    private const double BoundsError = 0.01;

    private const int BatchSize = 32;

    private readonly double[] _radii = new double[prior.Grid.Directions.Length];
    private readonly byte[] _carver = new byte[prior.Grid.Directions.Length];

    /// <summary>Reads the radii from the state. The other members use the last reading.</summary>
    [SkipLocalsInit]
    public void Sample()
    {
        _radii.AsSpan().Fill(double.PositiveInfinity);
        var sums = new MatrixSpan(stackalloc double[MatrixSpan.Padded(_radii.Length)], 1, _radii.Length);
        for (byte f = 0; f < prior.Functions.Length; f++)
        {
            var function = prior.Functions[f];
            sums.Values.Clear();
            function.GridMean.CopyTo(sums.Values);
            MatrixKernels.AddProduct(sums, 1, LeftFactor.Row(function.Weights(state)), function.GridTerms);
            for (var i = 0; i < _radii.Length; i++)
            {
                var radius = Math.Max(sums.Values[i], SmallestRadius) * function.GridStretch[i];
                if (radius < _radii[i])
                {
                    (_radii[i], _carver[i]) = (radius, f);
                }
            }
        }
    }

    /// <summary>Cuts off what lies outside the cube from -1 to 1.</summary>
    public void ClipToBox()
    {
        for (var i = 0; i < _radii.Length; i++)
        {
            var (x, y, z) = prior.Grid.Directions[i];
            _radii[i] = Math.Min(_radii[i], 1 / Math.Max(Math.Abs(x), Math.Max(Math.Abs(y), Math.Abs(z))));
        }
    }

    [SkipLocalsInit]
    public ShapeBounds Bounds(Vec3 half, Quat orientation)
    {
        // The outermost vertex towards +x, -x, +y, -y, +z and -z.
        Span<int> outermost = [0, 0, 0, 0, 0, 0];
        Span<double> reach = [0, 0, 0, 0, 0, 0];
        for (var i = 0; i < _radii.Length; i++)
        {
            var (x, y, z) = Vertex(i, half);
            Reach(reach, outermost, x > 0 ? 0 : 1, Math.Abs(x), i);
            Reach(reach, outermost, y > 0 ? 2 : 3, Math.Abs(y), i);
            Reach(reach, outermost, z > 0 ? 4 : 5, Math.Abs(z), i);
        }

        // Columns: the centre along x and y, the length, the width. The position and the shape can trade errors, so their covariance counts.
        var batch = new MeasurementBatch(stackalloc double[MeasurementBatch.Room(state.Size, 4)], state.Size, 4);
        var jacobian = batch.Jacobian;
        for (var axis = 0; axis < 2; axis++)
        {
            (jacobian[0, axis], jacobian[1, axis], jacobian[2, axis]) = orientation.Rotate(new Vec3(1 - axis, axis, 0));
            for (var side = 2 * axis; side < 2 * axis + 2; side++)
            {
                var lever = reach[side] / _radii[outermost[side]];
                AddRadius(jacobian, axis, outermost[side], side % 2 == 0 ? lever / 2 : -lever / 2);
                AddRadius(jacobian, 2 + axis, outermost[side], lever);
            }
        }

        state.Project(batch);
        var c = batch.Covariance;
        var size = new Vec3(reach[0] + reach[1], reach[2] + reach[3], reach[4] + reach[5]);
        var floor = BoxUnits.Times(size, size) * (BoundsError * BoundsError);
        var heading = Vec2.FromAngle(orientation.Yaw);
        var skew = new Sym2(-2 * heading.X * heading.Y, heading.X * heading.X - heading.Y * heading.Y, 2 * heading.X * heading.Y);
        return new ShapeBounds(
            new Vec3(reach[0] - reach[1], reach[2] - reach[3], reach[4] - reach[5]) / 2,
            size,
            Sym2.FromAxis(heading, c[0, 0] + floor.X, c[1, 1] + floor.Y) + skew * c[0, 1],
            new Vec2(c[2, 2] + 4 * floor.X, c[3, 3] + 4 * floor.Y));
    }

    /// <summary>Adds the surface to an empty mesh, with its origin at the local point <paramref name="centre"/>.</summary>
    public void AddTo(Mesh mesh, Vec3 half, Vec3 centre)
    {
        Span<double> deviations = stackalloc double[BatchSize];
        for (var first = 0; first < _radii.Length; first += BatchSize)
        {
            var count = Math.Min(BatchSize, _radii.Length - first);
            if (mesh.WantsDeviations)
            {
                Deviations(first, deviations[..count], half);
            }

            for (var i = 0; i < count; i++)
            {
                mesh.AddVertex(Vertex(first + i, half) - centre, deviations[i]);
            }
        }

        mesh.AddTriangles(prior.Grid.Triangles);
    }

    private static void Reach(Span<double> reach, Span<int> outermost, int side, double distance, int vertex)
    {
        if (distance > reach[side])
        {
            (reach[side], outermost[side]) = (distance, vertex);
        }
    }

    private Vec3 Vertex(int i, Vec3 half) => BoxUnits.Times(prior.Grid.Directions[i], half) * _radii[i];

    [SkipLocalsInit]
    private void Deviations(int first, Span<double> deviations, Vec3 half)
    {
        var batch = new MeasurementBatch(stackalloc double[MeasurementBatch.Room(state.Size, deviations.Length)], state.Size, deviations.Length);
        for (var i = 0; i < deviations.Length; i++)
        {
            AddRadius(batch.Jacobian, i, first + i, 1);
        }

        state.Project(batch);
        for (var i = 0; i < deviations.Length; i++)
        {
            var function = prior.Functions[_carver[first + i]];
            var variance = Math.Min(batch.Covariance[i, i] + function.Basis.CutVariance, function.Basis.PriorVariance * Math.Pow(function.GridStretch[first + i], 2));
            deviations[i] = Math.Sqrt(variance) * BoxUnits.Times(prior.Grid.Directions[first + i], half).Length;
        }
    }

    /// <summary>Adds a multiple of the derivative of one vertex's radius to a column.</summary>
    private void AddRadius(MatrixSpan jacobian, int column, int vertex, double gain)
    {
        var function = prior.Functions[_carver[vertex]];
        var terms = function.GridTerms;
        gain *= function.GridStretch[vertex];
        for (var k = 0; k < terms.Rows; k++)
        {
            jacobian[function.Offset + k, column] += gain * terms[k, vertex];
        }
    }
}
