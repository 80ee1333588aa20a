using ExtentTracker.Core.Classification;

namespace ExtentTracker.Core.Tests.Classification;

[Trait("Kind", "Kernel")]
public class ClassScoresTests
{
    [Fact]
    public void Every_class_gets_the_sum_of_its_curves_however_many_classes_there_are()
    {
        var (table, random) = (ClassModel.BuiltIn.Tables[0], new Random(2));
        int[] rows = [.. Enumerable.Range(0, 19).Select(c => c % table.Bias.Length)];
        var weights = Array.ConvertAll(rows, _ => 0.1 + random.NextDouble());
        var scores = new ClassScores(table, rows, weights);
        for (var trial = 0; trial < 50; trial++)
        {
            var shared = Draw(FeatureValues.Unmeasured, relative: false);
            var values = Array.ConvertAll(rows, _ => Draw(shared, relative: true));
            for (var c = 0; c < rows.Length; c++)
            {
                scores.Set(c, values[c]);
            }

            scores.Add(shared);

            for (var c = 0; c < rows.Length; c++)
            {
                Assert.Equal(table.Bias[rows[c]] + Math.Log(weights[c]) + Sum(_ => true), scores[c].Rest + scores[c].Figure + scores[c].Motion, 1e-3);
                Assert.Equal(Sum(feature => feature >= Feature.Girth), scores[c].Figure, 1e-3);
                Assert.Equal(Sum(feature => feature is Feature.Travel or Feature.SpeedShare), scores[c].Motion, 1e-3);

                float Sum(Func<Feature, bool> counts) => table.Terms.Where(term => counts(term.Feature)).Sum(term => term.At(values[c][(int)term.Feature], rows[c]));
            }
        }

        FeatureValues Draw(FeatureValues values, bool relative)
        {
            foreach (var term in table.Terms.Where(term => (int)term.Feature < FeatureValues.Relative == relative))
            {
                float[] choices = [float.NaN, float.PositiveInfinity, term.Knots[0] - 1, term.Knots[1], float.Lerp(term.Knots[0], term.Knots[^1], random.NextSingle())];
                values.Set(term.Feature, choices[Math.Min(random.Next(8), choices.Length - 1)]);
            }

            return values;
        }
    }
}
