namespace VirtualClock.Schedules;

/// <summary>
/// Where the sun stands, to about 0.01 degrees: the series of Meeus, Astronomical Algorithms, chapters 25 and 28.
/// </summary>
/// <param name="SinDeclination">The sine of its angle north of the equator.</param>
/// <param name="Lead">The equation of time: how far a sundial is ahead of mean time, in ticks.</param>
/// <param name="SinHorizon">The sine of its centre's altitude as its upper edge touches the horizon.</param>
internal readonly record struct SolarPosition(double SinDeclination, long Lead, double SinHorizon)
{
    public double CosDeclination => Math.Sqrt(1 - SinDeclination * SinDeclination);

    public static SolarPosition At(long utc)
    {
        var t = TerrestrialTime.Centuries(utc);
        var meanLongitude = 280.46646 + t * (36000.76983 + t * 0.0003032);
        var (sin, cos) = SinCos(357.52911 + t * (35999.05029 - t * 0.0001537));
        var centre = (1.914602 - t * (0.004817 + t * 0.000014)) * sin + (0.019993 - t * 0.000101) * 2 * sin * cos
            + 0.000289 * sin * (3 - 4 * sin * sin);
        var node = SinCos(125.04 - 1934.136 * t);
        var (nutation, aberration) = (-0.00478 * node.Sin, -0.00569);
        var longitude = SinCos(meanLongitude + centre + aberration + nutation);
        var obliquity = SinCos(23.439291 - t * 0.0130042 + 0.00256 * node.Cos);
        var rightAscension = double.RadiansToDegrees(Math.Atan2(obliquity.Cos * longitude.Sin, longitude.Cos));
        var turns = (meanLongitude + aberration - rightAscension + nutation * obliquity.Cos) / 360;
        // Refraction is 34'. The sun's radius, less its parallax, is 15.85' and grows as the Earth comes closer.
        var horizon = double.DegreesToRadians(-(34 + 15.85 * (1 + 0.0167 * cos)) / 60);
        return new SolarPosition(obliquity.Sin * longitude.Sin, (long)((turns - Math.Round(turns)) * Tick.Day), Math.Sin(horizon));
    }

    /// <summary>The sine and cosine of an angle in degrees.</summary>
    public static (double Sin, double Cos) SinCos(double degrees) => Math.SinCos(double.DegreesToRadians(degrees));
}
