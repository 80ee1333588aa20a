namespace ExtentTracker.Core.Numerics;

internal static class Prefaulted
{
    /// <summary>An array whose pages have been touched. Faulting them in later would cost the first scan several times its work.</summary>
    public static T[] Array<T>(int length)
        where T : struct
    {
        var array = new T[length];
        array.AsSpan().Clear();
        return array;
    }
}
