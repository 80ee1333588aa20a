namespace ExtentTracker.Core.Tests;

public class PointBufferTests
{
    [Fact]
    public void A_reused_buffer_has_times_exactly_where_some_were_written_since_they_were_cleared()
    {
        var (random, points) = (new Random(1), new PointBuffer());
        for (var step = 0; step < 2000; step++)
        {
            points.Resize(random.Next(1, 40 + step / 10));
            switch (random.Next(4))
            {
                case 0:
                    points.Time[random.Next(points.Count)] = 0.05f;
                    break;
                case 1:
                    points.Add(1, 2, 3, time: 0.05f);
                    break;
                default:
                    points.ClearTimes();
                    Assert.False(points.Times.ContainsAnyExcept(0f));
                    break;
            }

            var start = random.Next(points.Count);
            Assert.Equal(points.Times[start..].ContainsAnyExcept(0f), points.HasTimes(start, points.Count - start));
        }
    }
}
