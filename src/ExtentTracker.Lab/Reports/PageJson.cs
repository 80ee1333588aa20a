using System.Text.Json;

namespace ExtentTracker.Lab.Reports;

/// <summary>Values as the page's data holds them: short, and with every character that HTML gives a meaning escaped.</summary>
internal static class PageJson
{
    /// <summary>The most that the keys, the time and the ego's pose add to a scan's packed numbers, in bytes.</summary>
    public const int Overhead = 120;

    /// <summary>In Base64.</summary>
    public static long SizeOf(byte[] packed) => (packed.Length + 2) / 3 * 4;

    public static byte[] Of<T>(T value) => JsonSerializer.SerializeToUtf8Bytes(value, JsonSerializerOptions.Web);

    public static double Round(double value, int decimals = 2) => double.IsFinite(value) ? Math.Round(value, decimals) : 0;

    /// <summary>Names come from bags and configuration, so their length must not decide the page's size.</summary>
    public static string Clip(string text, int length = 60) => text.Length <= length ? text : text[..length] + "...";
}
