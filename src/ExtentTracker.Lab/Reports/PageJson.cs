using System.Text.Json;

namespace ExtentTracker.Lab.Reports;

/// <summary>Values as the page's data holds them: short, and with every character that HTML gives a meaning escaped.</summary>
internal static class PageJson
{
    public static byte[] Of<T>(T value) => JsonSerializer.SerializeToUtf8Bytes(value, JsonSerializerOptions.Web);

    public static double Round(double value, int decimals = 2) => double.IsFinite(value) ? Math.Round(value, decimals) : 0;

    /// <summary>Names come from bags and configuration, so their length must not decide the page's size.</summary>
    public static string Clip(string text, int length = 60) => text.Length <= length ? text : text[..length] + "...";
}
