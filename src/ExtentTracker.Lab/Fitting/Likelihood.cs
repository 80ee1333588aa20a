using System.Numerics;
using System.Runtime.CompilerServices;
using ExtentTracker.Core.Classification;

namespace ExtentTracker.Lab.Fitting;

/// <summary>The negative log likelihood of examples under one table: a multinomial logistic model, in which an example may have two right answers, or a label that was left out.</summary>
internal sealed class Likelihood
{
    private readonly Layout _layout;
    private readonly Case[] _cases;

    /// <param name="layout">Of the table.</param>
    /// <param name="examples">Of its kind of sensor.</param>
    /// <param name="rowOf">For each of the dictionary's classes, its row in the model, or -1.</param>
    public Likelihood(Layout layout, IEnumerable<Example> examples, int[] rowOf)
    {
        _layout = layout;
        _cases =
        [
            .. from example in examples
               let options = Array.FindAll(example.Options, option => rowOf[option.Class] >= 0)
               where options.Length > 0
               select new Case(
                   Entries(options[0].Values, relative: false, 0),
                   [.. options.Select(option => new Choice(rowOf[option.Class], option.LogWeight, Entries(option.Values, relative: true, rowOf[option.Class])))],
                   Array.FindIndex(options, option => option.Class == example.Class),
                   example.MayBeUnknown || example.Class == 0,
                   example.Overlooked,
                   example.Weight),
        ];
    }

    /// <summary>Returns the value, and adds its gradient to <paramref name="gradient"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Evaluate(ReadOnlySpan<double> numbers, Span<double> gradient)
    {
        var (stride, total) = (_layout.Stride, 0.0);
        Span<double> shared = stackalloc double[stride], odds = stackalloc double[stride];
        foreach (var (entries, choices, right, mayBeUnknown, overlooked, weight) in _cases)
        {
            Gather(numbers, entries, shared);
            var all = 1.0;
            for (var c = 0; c < choices.Length; c++)
            {
                var score = shared[choices[c].Row] + choices[c].LogWeight;
                foreach (var (index, share) in choices[c].Entries)
                {
                    score += double.Lerp(numbers[index], numbers[index + stride], share);
                }

                all += odds[c] = Math.Exp(Math.Clamp(score, -200, 200));
            }

            var allowed = (mayBeUnknown ? 1 : 0) + (right < 0 ? 0 : odds[right]) + overlooked * (all - 1);
            total += weight * Math.Log(all / allowed);
            shared.Clear();
            for (var c = 0; c < choices.Length; c++)
            {
                var slope = shared[choices[c].Row] = weight * (odds[c] / all - (c == right ? 1 : overlooked) * odds[c] / allowed);
                foreach (var (index, share) in choices[c].Entries)
                {
                    gradient[index] += slope * (1 - share);
                    gradient[index + stride] += slope * share;
                }
            }

            Scatter(gradient, entries, shared);
        }

        return total;
    }

    /// <summary>For each number, the weight of the examples that lean on it.</summary>
    public double[] Support()
    {
        var support = new double[_layout.Length];
        foreach (var (entries, choices, _, _, _, weight) in _cases)
        {
            foreach (var choice in choices)
            {
                support[choice.Row] += weight;
                foreach (var (index, share) in entries.Select(entry => entry with { Index = entry.Index + choice.Row }).Concat(choice.Entries))
                {
                    support[index] += weight * (1 - share);
                    support[index + _layout.Stride] += weight * share;
                }
            }
        }

        return support;
    }

    /// <summary>The bias and the terms that all classes read at the same place, for all classes at once.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Gather(ReadOnlySpan<double> numbers, Entry[] entries, Span<double> scores)
    {
        for (var lane = 0; lane < scores.Length; lane += Vector<double>.Count)
        {
            var sum = new Vector<double>(numbers[lane..]);
            foreach (var (index, share) in entries)
            {
                sum += new Vector<double>(numbers[(index + lane)..]) * (1.0 - share) + new Vector<double>(numbers[(index + lane + scores.Length)..]) * (double)share;
            }

            sum.CopyTo(scores[lane..]);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Scatter(Span<double> gradient, Entry[] entries, ReadOnlySpan<double> slopes)
    {
        for (var lane = 0; lane < slopes.Length; lane += Vector<double>.Count)
        {
            var slope = new Vector<double>(slopes[lane..]);
            Add(gradient[lane..], slope);
            foreach (var (index, share) in entries)
            {
                Add(gradient[(index + lane)..], slope * (1.0 - share));
                Add(gradient[(index + lane + slopes.Length)..], slope * (double)share);
            }
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        static void Add(Span<double> to, Vector<double> step) => (new Vector<double>(to) + step).CopyTo(to);
    }

    private Entry[] Entries(FeatureValues values, bool relative, int row)
    {
        var entries = new List<Entry>();
        for (var term = 0; term < _layout.Features.Length; term++)
        {
            var (feature, knots) = ((int)_layout.Features[term].Feature, _layout.Features[term].Knots);
            if (feature < FeatureValues.Relative == relative && !float.IsNaN(values[feature]) && Place.Of(values[feature], knots) is var place)
            {
                entries.Add(new(_layout.IndexOf(term, place.Knot, row), place.Share));
            }
        }

        return [.. entries];
    }

    /// <summary>A value that lies a share of the way from the knot at an index to the next.</summary>
    private readonly record struct Entry(int Index, float Share);

    private readonly record struct Choice(int Row, float LogWeight, Entry[] Entries);

    private readonly record struct Case(Entry[] Entries, Choice[] Choices, int Right, bool MayBeUnknown, double Overlooked, double Weight);
}
