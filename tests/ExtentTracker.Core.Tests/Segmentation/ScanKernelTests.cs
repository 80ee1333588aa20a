using System.Numerics;
using ExtentTracker.Core.Geometry;
using ExtentTracker.Core.Reading;
using ExtentTracker.Core.Segmentation;
using ExtentTracker.Core.Tests.References;
using ExtentTracker.Core.Visibility;
using MathNet.Numerics;
using MathNet.Numerics.LinearAlgebra.Double;
using static ExtentTracker.Core.Segmentation.PolarLayout;

namespace ExtentTracker.Core.Tests.Segmentation;

[Trait("Kind", "Kernel")]
public class ScanKernelTests
{
    private const float MaxRange = 120;

    [Theory]
    [InlineData(1)]
    [InlineData(37)]
    [InlineData(1003)]
    public void Deskewed_points_match_the_matrix_exponential(int count)
    {
        var scan = RandomScan(count);
        var placed = Place(scan);

        var (pose, twist) = (scan.SensorPose.Orientation.RotationVector, scan.SensorTwist);
        for (var i = 0; i < count; i++)
        {
            var time = scan.Points.Time[i];
            var exact = Exponential(twist.Angular * time) * Exponential(pose) * new DenseVector([scan.Points.X[i], scan.Points.Y[i], scan.Points.Z[i]])
                + new DenseVector([twist.Linear.X, twist.Linear.Y, twist.Linear.Z]) * time;
            Assert.InRange((exact - new DenseVector([placed.X[i], placed.Y[i], placed.Z[i]])).L2Norm(), 0, 0.003);
        }
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Cells_and_pixels_match_the_scalar_form_but_for_points_on_their_borders(bool isScattered)
    {
        var scan = RandomScan(5000);
        for (var i = 0; i < 5000 && !isScattered; i++)
        {
            scan.Points.Time[i] = 0.05f + 0.015f * MathF.Atan2(scan.Points.Y[i], scan.Points.X[i]);
        }

        Assert.Equal(isScattered, SweepPattern.IsScattered(scan));
        var (pixels, plain, plainPixels) = (new int[5000], new PlacedCloud(), new int[5000]);
        var placed = Place(scan, new(), pixels);
        plain.Resize(5000);
        PlainScanKernels.Place(scan, new(), MaxRange, plain, plainPixels, new int[5000]);

        Assert.InRange(Enumerable.Range(0, 5000).Count(i => pixels[i] != plainPixels[i] || placed.GroundCell[i] != plain.GroundCell[i]), 0, 5);
        Assert.Contains(NoCell, plain.GroundCell);
    }

    [Fact]
    public void Bins_hold_the_extremes_of_their_points()
    {
        var (scan, bins, pixels) = (RandomScan(20_000), new PolarBins(), new int[20_000]);
        scan.Points.Time.Clear();

        var placed = Place(scan, bins, pixels);

        var kept = Enumerable.Range(0, 20_000).Where(i => pixels[i] != NoPixel).ToArray();
        Assert.All(kept.GroupBy(i => pixels[i], i => 100 * float.Hypot(placed.X[i], placed.Y[i])), pixel => Assert.Equal(pixel.Min(), bins.Nearest[pixel.Key], 1.01));
        Assert.Equal(Enumerable.Range(0, Columns).Select(column => kept.Any(i => pixels[i] / Rows == column) ? 0 : float.NaN), bins.SweptAt.ToArray());
        Assert.Equal(kept.Max(i => pixels[i] % Rows), bins.TopRow);
        Assert.All(kept.GroupBy(i => placed.GroundCell[i], i => placed.Z[i]), cell => Assert.Equal((cell.Min(), cell.Max()), (bins.Lowest[cell.Key], bins.Highest[cell.Key])));
    }

    [Fact]
    public void A_column_was_swept_when_its_last_point_was_measured()
    {
        var (scan, bins, pixels) = (RandomScan(1500), new PolarBins(), new int[1500]);

        Place(scan, bins, pixels);

        var last = Enumerable.Range(0, 1500).GroupBy(i => pixels[i] / Rows).ToDictionary(column => column.Key, column => scan.Points.Time[column.Max()]);
        Assert.Equal(Enumerable.Range(0, Columns).Select(column => last.GetValueOrDefault(column, float.NaN)), bins.SweptAt.ToArray());
        Assert.Contains(float.NaN, bins.SweptAt.ToArray());
    }

    [Fact]
    public void Four_rays_at_once_see_what_one_at_a_time_does()
    {
        var (scan, bins, image, random) = (RandomScan(60_000), new PolarBins(), new RangeImage(), new Random(4));
        Place(scan, bins);
        image.Record(scan, bins);
        var (rays, sights) = (new Ray[4], new List<(Sight Together, Sight Alone)>());

        for (var trial = 0; trial < 500; trial++)
        {
            Vector4 x = Draw(40), y = Draw(40), z = Draw(2);
            image.Aim(x, y, z, rays);
            sights.AddRange(rays.Select((ray, i) => (image.Look(ray, 0.5f), image.Look(image.Origin + new Vec3(x[i], y[i], z[i]), 0.5))));
        }

        Assert.InRange(sights.Count(sight => sight.Together != sight.Alone), 0, 5);
        Assert.Equal(Enum.GetValues<Sight>().Length, sights.DistinctBy(sight => sight.Alone).Count());

        Vector4 Draw(float reach) => new Vector4(random.NextSingle(), random.NextSingle(), random.NextSingle(), random.NextSingle()) * 2 * reach - new Vector4(reach);
    }

    [Fact]
    public void The_next_beam_is_the_one_that_a_search_finds_from_every_row()
    {
        var random = new Random(3);
        for (var trial = 0; trial < 200; trial++)
        {
            ushort[] rows = [.. Enumerable.Range(0, Rows).Select(row => random.Next(2 + trial % 12) == 0 ? (ushort)row : PolarBins.NoReturn)];
            int Search(int row, int step) => Enumerable.Range(1, NextBeam.Gap).Select(k => row + k * step)
                .FirstOrDefault(at => at is >= 0 and < Rows && rows[at] != PolarBins.NoReturn, PolarBins.NoReturn);

            Assert.All(Enumerable.Range(0, Rows), row => Assert.Equal((Search(row, 1), Search(row, -1)), (NextBeam.Above(rows, row), NextBeam.Below(rows, row))));
        }
    }

    [Fact]
    public void Bearings_are_within_a_twentieth_of_a_degree()
    {
        for (var degrees = 0.3; degrees < 360; degrees += 0.7)
        {
            var (x, y) = Vec2.FromAngle(double.DegreesToRadians(degrees)) * 17;
            Assert.Equal(degrees, 360 * Turns((float)x, (float)y), 0.05);
            Assert.Equal(degrees, 360 * Turns(new Vector<float>((float)x), new Vector<float>((float)y))[0], 0.05);
        }
    }

    [Fact]
    public void Bad_points_and_the_ego_are_dropped()
    {
        var points = new PointBuffer();
        foreach (var (x, y, z, time) in new[] { (float.NaN, 1f, 1f, 0f), (9, float.PositiveInfinity, 0, 0), (0, 0, 0, 0), (1, 0.5f, 0, 0), (500, 0, 0, 0), (9, 0, 0, float.NaN), (9, 0, 1e30f, 0), (9, 0, 0, 0) })
        {
            points.Add(x, y, z, time);
        }

        var placed = Place(new() { Time = 0, Points = points, SensorPose = Pose.Identity, EgoPose = Pose.Identity });

        Assert.Equal([.. Enumerable.Repeat(true, 7), false], placed.GroundCell.Take(8).Select(cell => cell == NoCell));
    }

    [Fact]
    public void The_ground_walk_agrees_with_a_least_squares_plane_under_obstacles_too()
    {
        var (random, points, ground) = (new Random(1), new PointBuffer(), new List<double[]>());
        for (var i = 0; i < 60_000; i++)
        {
            var (x, y) = Vec2.FromAngle(Math.Tau * random.NextDouble()) * (4 + 30 * random.NextDouble());
            var (z, covered) = (-1.8 + 0.08 * x - 0.05 * y + 0.02 * random.NextDouble(), Math.Abs(x - 15) < 2 && Math.Abs(y) < 1);
            points.Add((float)x, (float)y, (float)(z + (covered ? 1.2 : 0)));
            ground.AddRange(covered ? [] : [[x, y, z]]);
        }

        var (bins, grid) = (new PolarBins(), new GroundGrid(MaxRange));
        var placed = Place(new() { Time = 0, Points = points, SensorPose = Pose.Identity, EgoPose = Pose.Identity }, bins);
        grid.Fit(bins, 0.2f, mounting: 0);

        var plane = Fit.MultiDim([.. ground.Select(p => p[..2])], [.. ground.Select(p => p[2])], intercept: true);
        for (var i = 0; i < points.Count; i++)
        {
            Assert.Equal(plane[0] + plane[1] * placed.X[i] + plane[2] * placed.Y[i], grid.Heights[placed.GroundCell[i]], 0.13);
        }
    }

    [Fact]
    public void The_ground_walk_matches_the_scalar_form()
    {
        var (bins, plane) = (new PolarBins(), new GroundPlane(-1.8, new(0.02, -0.01)));
        Place(RandomScan(40_000), bins);
        float[] fast = new float[NoCell], plain = new float[NoCell];

        new GroundWalk(PlainGroundWalk.Radii).Follow(plane, PlainGroundWalk.Bearings, bins, fast);
        new PlainGroundWalk(PlainGroundWalk.Radii).Follow(plane, bins, plain);

        Assert.InRange(Distance.Chebyshev(fast, plain), 0, 1e-4);
        Assert.InRange(plain.Max() - plain.Min(), 1, 100);
    }

    [Fact]
    public void Alignment_scores_match_the_scalar_form_and_peak_on_a_corner()
    {
        var axis = Vec2.FromAngle(20 * AlignmentKernel.Step);
        Vector2[] corner = [.. Enumerable.Range(-6, 19).Select(i => (i < 0 ? axis.Left * (-0.3 * i) : axis * (0.35 * i)).Narrow())];
        float[] fast = new float[AlignmentKernel.Directions], plain = new float[AlignmentKernel.Directions];

        AlignmentKernel.Score(corner, 0.15f, fast);
        PlainScanKernels.ScoreAlignment(corner, 0.15f, plain);

        Assert.InRange(Distance.Chebyshev(fast, plain), 0, 1e-3);
        Assert.Equal(20, Array.IndexOf(fast, fast.Max()));
    }

    [Fact]
    public void The_area_penalty_is_that_of_the_rotated_points_box()
    {
        var random = new Random(2);
        Vector2[] points = [.. Enumerable.Range(0, 21).Select(_ => new Vector2(4 * random.NextSingle(), 2 * random.NextSingle()))];
        var scores = new float[AlignmentKernel.Directions];

        AlignmentKernel.PenaliseArea(points, 1, scores);

        var columns = DenseMatrix.OfColumnArrays(points.Select(p => new double[] { p.X, p.Y, 0 }));
        for (var d = 0; d < scores.Length; d++)
        {
            var turned = Exponential(new(0, 0, -d * AlignmentKernel.Step)) * columns;
            Assert.Equal((turned.Row(0).Max() - turned.Row(0).Min()) * (turned.Row(1).Max() - turned.Row(1).Min()), -scores[d], 1e-3);
        }
    }

    private static PlacedCloud Place(Scan scan, PolarBins bins = null, int[] pixels = null)
    {
        var placed = new PlacedCloud();
        placed.Resize(scan.Points.Count);
        (bins ??= new()).Clear();
        for (var start = 0; start < placed.Count; start += PolarBins.Block)
        {
            var count = Math.Min(PolarBins.Block, placed.Count - start);
            if (new PlacementKernel(scan, new(), MaxRange).Run(scan.Points, start, count, placed, bins))
            {
                bins.AddTimes(scan.Points.Time.Slice(start, count));
            }

            bins.Add(placed, start, count);
            Array.Copy(bins.Pixel, 0, pixels ?? new int[placed.Count], start, count);
        }

        bins.Close();
        return placed;
    }

    private static Scan RandomScan(int count)
    {
        var (random, points) = (new Random(count), new PointBuffer());
        for (var i = 0; i < count; i++)
        {
            var (x, y) = Vec2.FromAngle(Math.Tau * random.NextDouble()) * (60 * random.NextDouble());
            points.Add((float)x, (float)y, 4 * random.NextSingle() - 2, i / 100 % 2 * 0.1f * random.NextSingle());
        }

        var ego = new Pose(new(512_345.6, 5_412_345.7, 80), Quat.FromYaw(2));
        var sensor = ego * new Pose(new(1.2, 0, 1.8), Quat.FromRotationVector(new(0.02, -0.03, 3)));
        return new() { Time = 0, Points = points, EgoPose = ego, SensorPose = sensor, SensorTwist = new(new(-12, 27, 0.5), new(0.05, -0.04, 0.5)) };
    }

    private static DenseMatrix Exponential(Vec3 w)
    {
        var skew = DenseMatrix.OfArray(new[,] { { 0, -w.Z, w.Y }, { w.Z, 0, -w.X }, { -w.Y, w.X, 0 } });
        DenseMatrix sum = DenseMatrix.CreateIdentity(3), term = DenseMatrix.CreateIdentity(3);
        for (var k = 1; k < 30; k++)
        {
            sum += term = term * skew * (1.0 / k);
        }

        return sum;
    }
}
