using System.CommandLine;
using System.Globalization;

namespace ExtentTracker.Cli;

internal static class NumberOption
{
    /// <param name="name">With its dashes.</param>
    /// <param name="helpName">What stands for the value in the help.</param>
    /// <param name="description">For the help.</param>
    /// <param name="usual">The value when it is not given.</param>
    /// <param name="demand">For a value that is not allowed, what it must be; else null.</param>
    public static Option<double> Create(string name, string helpName, string description, double usual, Func<double, string?> demand) => new(name)
    {
        HelpName = helpName,
        Description = description,
        DefaultValueFactory = _ => usual,
        CustomParser = result =>
        {
            var text = result.Tokens[0].Value;
            var value = double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var number) ? number : double.NaN;
            if (demand(value) is { } allowed)
            {
                result.AddError($"{name} must be a number {allowed}, but is '{text}'.");
            }

            return value;
        },
    };
}
