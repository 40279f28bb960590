namespace Library;

/// <summary>A project that the trials refer to, and that some of them exclude.</summary>
public static class Reader
{
    public static int Year => DateTime.UtcNow.Year;

    public static long Timestamp => System.Diagnostics.Stopwatch.GetTimestamp();
}
