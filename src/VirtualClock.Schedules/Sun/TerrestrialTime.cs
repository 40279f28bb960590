namespace VirtualClock.Schedules;

/// <summary>The even time scale of astronomy. It runs ahead of UTC by "delta T", which grows as the Earth slows.</summary>
internal static class TerrestrialTime
{
    // Noon on 1 January 2000.
    private const long Epoch = 730_119 * Tick.Day + Tick.Day / 2;
    private const double Century = 36_525.0 * Tick.Day;

    // Delta T in seconds: measured up to 2025, and joined at both ends to the long-term parabola of Morrison and Stephenson.
    private static readonly (double Year, double Seconds)[] Known =
    [
        (1700, 26), (1800, 14), (1860, 8), (1900, -3), (1920, 21), (1940, 24),
        (1960, 33), (1980, 51), (2000, 64), (2025, 69), (2150, 328),
    ];

    /// <summary>Julian centuries since the epoch J2000, at an instant.</summary>
    public static double Centuries(long utc) => (utc - Epoch + DeltaT((utc - Epoch) / Century)) / Century;

    public static long ToUtc(double centuries) => Epoch + (long)(centuries * Century - DeltaT(centuries));

    private static double DeltaT(double centuries)
    {
        var year = 2000 + 100 * centuries;
        if (year <= Known[0].Year || year >= Known[^1].Year)
            return (32 * (centuries + 1.8) * (centuries + 1.8) - 20) * Tick.Second;
        var next = Known.Length - 1;
        while (Known[next - 1].Year > year)
            next--;
        var (from, to) = (Known[next - 1], Known[next]);
        return double.Lerp(from.Seconds, to.Seconds, (year - from.Year) / (to.Year - from.Year)) * Tick.Second;
    }
}
