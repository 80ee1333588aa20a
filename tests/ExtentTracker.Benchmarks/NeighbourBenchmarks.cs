using System.Numerics;
using BenchmarkDotNet.Attributes;
using BenchmarkDotNet.Configs;
using ExtentTracker.Core.Odometry;
using ExtentTracker.Core.Surfaces;
using ExtentTracker.Core.Tests.References;

namespace ExtentTracker.Benchmarks;

/// <summary>The searches of registration and of the map beside their scalar forms: a view on a full memory, and queries on four well-filled voxels.</summary>
[GroupBenchmarksBy(BenchmarkLogicalGroupRule.ByCategory)]
[CategoriesColumn]
public class NeighbourBenchmarks
{
    private const int Voxels = 4, InVoxel = 24, MapQueries = 512;
    private const float Radius = 0.5f;

    private readonly Vector3[] _memory, _queries;
    private readonly PointLanes[] _lanes;
    private readonly float[] _columns = new float[3 * Voxels * MatchKernels.Column];
    private readonly VoxelRun[][] _runs;

    public NeighbourBenchmarks()
    {
        var random = new Random(1);
        _memory = [.. Enumerable.Range(0, SurfaceMemory.Capacity).Select(_ => OnWall(4))];
        _queries = [.. Enumerable.Range(0, PointBatch.Capacity).Select(_ => OnWall(4))];
        _lanes = [.. _queries.Chunk(Vector<float>.Count).Select(chunk => new PointLanes(Column(chunk, 0), Column(chunk, 1), Column(chunk, 2)))];
        Array.Fill(_columns, MatchKernels.Vacant);
        for (var i = 0; i < Voxels * InVoxel; i++)
        {
            var (point, at) = (OnWall(1), i / InVoxel * 3 * MatchKernels.Column + i % InVoxel);
            (_columns[at], _columns[at + MatchKernels.Column], _columns[at + 2 * MatchKernels.Column]) = (point.X, point.Y, point.Z);
        }

        _runs = [.. Enumerable.Range(0, MapQueries).Select(_ => RunsAround(OnWall(1) + new Vector3(0.5f, 0, 0.5f)))];

        Vector3 OnWall(float length) => new(length * random.NextSingle(), 0.05f * random.NextSingle(), random.NextSingle());
    }

    [Benchmark(Baseline = true)]
    [BenchmarkCategory("nearest")]
    public int NearestScalar() => _queries.Sum(query => PlainNeighbours.Nearest(_memory, query));

    [Benchmark]
    [BenchmarkCategory("nearest")]
    public int Nearest() => _lanes.Sum(queries => NeighbourKernels.Nearest(_memory, queries, out _)[0]);

    [Benchmark(Baseline = true)]
    [BenchmarkCategory("planes")]
    public double PlanesScalar() => _queries.Sum(query => PlainNeighbours.Around(_memory, query, Radius).Spread.Eigenvalues().Least);

    [Benchmark]
    [BenchmarkCategory("planes")]
    public float Planes() => _lanes.Sum(queries => NeighbourKernels.Planes(_memory, queries, Radius, new(default, Vector<float>.One, default)).Roughness[0]);

    [Benchmark(Baseline = true)]
    [BenchmarkCategory("map")]
    public int GatherScalar() => _runs.Sum(runs => PlainNeighbours.Gather(_columns, runs, Radius).Count);

    [Benchmark]
    [BenchmarkCategory("map")]
    public int Gather() => _runs.Sum(runs => MatchKernels.Gather(_columns, runs, Radius).Count);

    private static Vector<float> Column(Vector3[] points, int axis) => new(Array.ConvertAll(points, point => point[axis]));

    private static VoxelRun[] RunsAround(Vector3 query) =>
        [.. Enumerable.Range(0, Voxels).Select(voxel => new VoxelRun(3 * voxel * MatchKernels.Column, InVoxel, query - new Vector3(voxel % 2, 0, voxel / 2)))];
}
