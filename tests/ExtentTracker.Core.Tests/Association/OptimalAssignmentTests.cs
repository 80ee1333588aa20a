using ExtentTracker.Core.Association;

namespace ExtentTracker.Core.Tests.Association;

public class OptimalAssignmentTests
{
    private const double Unpaired = 6;

    [Fact]
    public void Its_total_is_the_least_of_all_pairings()
    {
        var (random, assignment) = (new Random(1), new OptimalAssignment());
        for (var trial = 0; trial < 2000; trial++)
        {
            var (rows, columns) = (random.Next(7), random.Next(7));
            var costs = Enumerable.Range(0, rows).Select(_ => Enumerable.Range(0, columns).Select(_ => random.Next(3) == 0 ? double.NaN : random.Next(-8, 10)).ToArray()).ToArray();
            assignment.Reset(rows, columns);
            for (var cell = 0; cell < rows * columns; cell++)
            {
                if (costs[cell / columns][cell % columns] is not double.NaN and var cost)
                {
                    assignment.Allow(cell / columns, cell % columns, cost);
                }
            }

            assignment.Solve(Unpaired);

            var chosen = Enumerable.Range(0, rows).Select(assignment.ColumnOf).ToList();
            Assert.Distinct(chosen.Where(column => column >= 0));
            Assert.Equal(Least(costs, 0, 0), chosen.Select((column, row) => column < 0 ? Unpaired : costs[row][column]).Sum());
        }
    }

    private static double Least(double[][] costs, int row, int taken) => row == costs.Length
        ? 0
        : Enumerable.Range(0, costs[row].Length)
            .Where(column => (taken >> column & 1) == 0 && !double.IsNaN(costs[row][column]))
            .Select(column => costs[row][column] + Least(costs, row + 1, taken | 1 << column))
            .Append(Unpaired + Least(costs, row + 1, taken))
            .Min();
}
