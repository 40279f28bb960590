namespace VirtualClock.Schedules;

/// <summary>The instants of equinoxes and solstices, by the method of Meeus, Astronomical Algorithms, chapter 27.</summary>
internal static class SeasonStarts
{
    // The mean instants in March, June, September and December: Julian days, as polynomials in millennia since 2000.
    private static readonly double[][] Means =
    [
        [2451623.80984, 365242.37404, 0.05169, -0.00411, -0.00057],
        [2451716.56767, 365241.62603, 0.00325, 0.00888, -0.00030],
        [2451810.21715, 365242.01767, -0.11575, 0.00337, 0.00078],
        [2451900.05952, 365242.74049, -0.06223, -0.00823, 0.00032],
    ];

    // What nutation, the moon and the planets add: a size in 0.00001 days, a phase in degrees, and degrees per century.
    private static readonly (int Size, double Phase, double Speed)[] Terms =
    [
        (485, 324.96, 1934.136), (203, 337.23, 32964.467), (199, 342.08, 20.186), (182, 27.85, 445267.112),
        (156, 73.14, 45036.886), (136, 171.52, 22518.443), (77, 222.54, 65928.934), (74, 296.72, 3034.906),
        (70, 243.58, 9037.513), (58, 119.81, 33718.147), (52, 297.17, 150.678), (50, 21.02, 2281.226),
        (45, 247.54, 29929.562), (44, 325.15, 31555.956), (29, 60.93, 4443.417), (18, 155.12, 67555.328),
        (17, 288.79, 4562.452), (16, 198.04, 62894.029), (14, 199.76, 31436.921), (12, 95.39, 14577.848),
        (12, 287.11, 31931.756), (12, 320.81, 34777.259), (9, 227.73, 1222.114), (8, 15.45, 16859.074),
    ];

    // Four instants a year, zero until they are first asked for. Threads that race write the same value.
    private static readonly long[]?[] Centuries = new long[]?[100];

    /// <summary>The day number, in a zone, of the event in March, June, September or December.</summary>
    public static int LocalDay(in CalendarMonth month, Zone zone) => (int)(zone.ToLocal(Instant(month.Year, month.Number)) / Tick.Day);

    public static long Instant(int year, int month)
    {
        ref var kept = ref (Centuries[year / 100] ??= new long[400])[year % 100 * 4 + month / 3 - 1];
        var instant = Volatile.Read(ref kept);
        if (instant == 0)
            Volatile.Write(ref kept, instant = Compute(year, Means[month / 3 - 1]));
        return instant;
    }

    private static long Compute(int year, double[] mean)
    {
        var y = (year - 2000) / 1000.0;
        var t = (mean[0] - 2451545 + y * (mean[1] + y * (mean[2] + y * (mean[3] + y * mean[4])))) / 36525;
        var anomaly = 35999.373 * t - 2.47;
        var speed = 1 + 0.0334 * SolarPosition.SinCos(anomaly).Cos + 0.0007 * SolarPosition.SinCos(2 * anomaly).Cos;
        var days = 0.00001 * Terms.Sum(term => term.Size * SolarPosition.SinCos(term.Phase + term.Speed * t).Cos) / speed;
        return TerrestrialTime.ToUtc(t + days / 36525);
    }
}
