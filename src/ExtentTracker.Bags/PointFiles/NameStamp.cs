using System.Globalization;
using System.Text.RegularExpressions;

namespace ExtentTracker.Bags.PointFiles;

/// <summary>Finds the time in a file's name.</summary>
internal static partial class NameStamp
{
    private const int SecondDigits = 10;
    private const int FractionDigits = 9;

    /// <summary>Nanoseconds; null if the name has no time that a ROS header can hold.</summary>
    public static long? Of(string path)
    {
        var name = Path.GetFileName(path);
        if (UnixTime().Match(name) is { Success: true } unix)
        {
            var digits = unix.Groups["digits"].Value;
            return Join(long.Parse(digits[..SecondDigits], CultureInfo.InvariantCulture), digits[SecondDigits..] + unix.Groups["fraction"].Value);
        }

        if (DateAndTime().Match(name) is { Success: true } date)
        {
            var digits = string.Concat(date.Groups["time"].Value.Where(char.IsAsciiDigit));
            return DateTimeOffset.TryParseExact(digits, "yyyyMMddHHmmss", CultureInfo.InvariantCulture, DateTimeStyles.AssumeUniversal, out var time)
                ? Join(time.ToUnixTimeSeconds(), date.Groups["fraction"].Value)
                : null;
        }

        return Seconds().Match(name) is { Success: true } since
            ? Join(long.Parse(since.Groups["whole"].Value, CultureInfo.InvariantCulture), since.Groups["fraction"].Value)
            : null;
    }

    private static long? Join(long seconds, string fraction) => seconds > int.MaxValue
        ? null
        : (seconds * 1_000_000_000) + long.Parse(fraction.PadRight(FractionDigits, '0')[..FractionDigits], CultureInfo.InvariantCulture);

    /// <summary>Since 2001, in milli-, micro- or nanoseconds, or in seconds with a fraction. A counter padded to ten digits starts with a zero.</summary>
    [GeneratedRegex(@"(?<![0-9])(?:(?<digits>[12][0-9]{9}(?:[0-9]{3}){1,3})|(?<digits>[12][0-9]{9})(?:\.(?<fraction>[0-9]+)|[_-](?<fraction>[0-9]{9}))?)(?![0-9])")]
    private static partial Regex UnixTime();

    [GeneratedRegex(@"(?<![0-9])(?<time>20[0-9]{2}[-_]?[0-9]{2}[-_]?[0-9]{2}[-_T ]?[0-9]{2}[-_:]?[0-9]{2}[-_:]?[0-9]{2})[-_.](?<fraction>[0-9]{3}|[0-9]{6}|[0-9]{9})(?![0-9])")]
    private static partial Regex DateAndTime();

    /// <summary>A simulator's clock, as the whole name.</summary>
    [GeneratedRegex(@"^(?<whole>[0-9]{1,9})\.(?<fraction>[0-9]+)\.[^0-9]+$")]
    private static partial Regex Seconds();
}
