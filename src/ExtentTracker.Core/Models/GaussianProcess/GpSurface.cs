using System.Runtime.CompilerServices;
using ExtentTracker.Core.Geometry;
using ExtentTracker.Core.Numerics;

namespace ExtentTracker.Core.Models.GaussianProcess;

/// <summary>A state's surface on the mesh's directions. With several radial functions, each carves away what lies outside it.</summary>
internal sealed class GpSurface(ShapePrior prior, GaussianState state, ShapeFrame frame)
{
    /// <summary>Box units. A radius that has not been learned may be zero or less, and the mesh must keep an inside.</summary>
    private const double SmallestRadius = 0.05;

    /// <summary>A smooth surface rounds corners and bulges between them, which moves its box by about this share of its size.</summary>
    private const double BoundsError = 0.01;

    /// <summary>A distance that stands for none, m.</summary>
    private const double NoRoom = 1e-12;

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

    /// <summary>The box around it, in the body's frame.</summary>
    [SkipLocalsInit]
    public Box Bounds()
    {
        // The outermost vertex towards +x, -x, +y, -y, +z and -z.
        Span<int> outermost = [0, 0, 0, 0, 0, 0];
        Span<double> reach = [0, 0, 0, 0, 0, 0];
        for (var i = 0; i < _radii.Length; i++)
        {
            var (x, y, z) = Vertex(i);
            Reach(reach, outermost, x > 0 ? 0 : 1, Math.Abs(x), i);
            Reach(reach, outermost, y > 0 ? 2 : 3, Math.Abs(y), i);
            Reach(reach, outermost, z > 0 ? 4 : 5, Math.Abs(z), i);
        }

        // Columns: the length and the width.
        var batch = new MeasurementBatch(stackalloc double[MeasurementBatch.Room(state.Size, 2)], state.Size, 2);
        for (var side = 0; side < 4; side++)
        {
            AddRadius(batch.Jacobian, side / 2, outermost[side], reach[side] / _radii[outermost[side]]);
        }

        state.Project(batch);
        var size = new Vec3(reach[0] + reach[1], reach[2] + reach[3], reach[4] + reach[5]);
        var rounding = BoxUnits.Times(size, size).Xy * (BoundsError * BoundsError);
        var sizeVariance = new Vec2(batch.Covariance[0, 0], batch.Covariance[1, 1]) + rounding * 4;
        var middle = new Vec3(reach[0] - reach[1], reach[2] - reach[3], reach[4] - reach[5]) / 2;
        return new(frame.Centre + middle, size) { SizeVariance = sizeVariance, CentreVariance = sizeVariance / 4 };
    }

    /// <summary>Adds the surface to an empty mesh, about the centre of a box of the body's frame. A vertex outside the box is drawn in along its ray.</summary>
    [MethodImpl(Compile.AtStart)]
    public void AddTo(Mesh mesh, in Box box)
    {
        var (centre, directions) = (frame.Centre - box.Centre, prior.Grid.Directions);
        Vec3 perHigh = Reciprocal(box.Size / 2 - centre), perLow = -Reciprocal(box.Size / 2 + centre);
        Vec3 alongX = frame.Ray(new(1, 0, 0)), alongY = frame.Ray(new(0, 1, 0)), alongZ = frame.Ray(new(0, 0, 1));
        var vertices = mesh.AddVertices(_radii.Length, out var deviations);
        for (var i = 0; i < vertices.Length; i++)
        {
            var ray = alongX * directions[i].X + alongY * directions[i].Y + alongZ * directions[i].Z;
            var share = double.MaxNative(Share(ray.X, perLow.X, perHigh.X), double.MaxNative(Share(ray.Y, perLow.Y, perHigh.Y), Share(ray.Z, perLow.Z, perHigh.Z)));
            vertices[i] = centre + ray * double.MinNative(_radii[i], double.MaxNative(1 / share, SmallestRadius));
        }

        for (var first = 0; mesh.WantsDeviations && first < deviations.Length; first += BatchSize)
        {
            Deviations(first, deviations.Slice(first, Math.Min(BatchSize, deviations.Length - first)));
        }

        mesh.AddTriangles(prior.Grid.Triangles);
    }

    /// <summary>Of the distances to three faces. One that lies behind the centre leaves no room.</summary>
    private static Vec3 Reciprocal(Vec3 room) => new(1 / Math.Max(room.X, NoRoom), 1 / Math.Max(room.Y, NoRoom), 1 / Math.Max(room.Z, NoRoom));

    /// <summary>The share of the way to a face that a step along one axis covers.</summary>
    [MethodImpl(Compile.Inline)]
    private static double Share(double step, double perLow, double perHigh) => double.MaxNative(step * perLow, step * perHigh);

    private static void Reach(Span<double> reach, Span<int> outermost, int side, double distance, int vertex)
    {
        if (distance > reach[side])
        {
            (reach[side], outermost[side]) = (distance, vertex);
        }
    }

    private Vec3 Vertex(int i) => frame.Ray(prior.Grid.Directions[i]) * _radii[i];

    [SkipLocalsInit]
    private void Deviations(int first, Span<double> deviations)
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
            var variance = Math.Min(batch.Covariance[i, i] + function.Basis.CutVariance, function.Basis.PriorVariance * function.GridStretch[first + i].Squared());
            deviations[i] = Math.Sqrt(variance) * frame.Ray(prior.Grid.Directions[first + i]).Length;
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
