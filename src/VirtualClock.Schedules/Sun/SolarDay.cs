namespace VirtualClock.Schedules;

internal enum SolarMoment
{
    Rise,
    Noon,
    Set,
}

/// <summary>One turn of the sun at a place, from midnight to midnight. It knows no zone, so the date line cannot confuse it.</summary>
/// <param name="Start">The instant of its first midnight, in local mean time.</param>
/// <param name="Place">The place.</param>
internal readonly record struct SolarDay(long Start, Place Place)
{
    /// <summary>More than a sundial ever differs from mean time, so no event lies this far outside its day.</summary>
    public const long Slack = 30 * Tick.Minute;

    private const long Half = Tick.Day / 2;

    // Up to here the sun crosses the horizon steeply on every day of the year.
    private const double SteepLatitude = 62;

    public SolarDay Following => this with { Start = Start + Tick.Day };

    /// <summary>The day whose mean noon is nearest to an instant.</summary>
    public static SolarDay Nearest(long utc, Place place)
    {
        var ahead = (long)(place.Longitude / 360 * Tick.Day);
        // Two days are added so that the division rounds down before the year 1 too.
        return new SolarDay(((utc + ahead + 2 * Tick.Day) / Tick.Day - 2) * Tick.Day - ahead, place);
    }

    /// <summary>The instant of a moment, rounded to the second, or <see cref="Tick.Never"/> if this day has none.</summary>
    public long Time(SolarMoment moment)
    {
        var time = moment == SolarMoment.Noon ? Sundial(Start + Half)
            : Math.Abs(Place.Latitude) <= SteepLatitude ? ByHourAngle(moment == SolarMoment.Rise ? -1 : 1)
            : ByHalving(moment == SolarMoment.Rise);
        return time == Tick.Never ? time : (time + Tick.Second / 2) / Tick.Second * Tick.Second;
    }

    // When a sundial shows what mean time shows at this instant.
    private static long Sundial(long mean) => mean - SolarPosition.At(mean).Lead;

    private long ByHourAngle(int side)
    {
        var (sin, cos) = SolarPosition.SinCos(Place.Latitude);
        var time = Start + Half + side * Half / 2;
        for (var pass = 0; pass < 2; pass++)
        {
            var sun = SolarPosition.At(time);
            var hourAngle = Math.Acos((sun.SinHorizon - sin * sun.SinDeclination) / (cos * sun.CosDeclination));
            time = Start + Half - sun.Lead + side * (long)(hourAngle / Math.PI * Half);
        }
        return time;
    }

    // Each half day shares its ends with its neighbours, so risings and settings alternate. At a pole either half can hold either one.
    private long ByHalving(bool rising)
    {
        var noon = Sundial(Start + Half);
        var (before, after) = IsUp(noon) == rising ? (Sundial(Start), noon) : (noon, Sundial(Start + Tick.Day));
        if (IsUp(before) == IsUp(after))
            return Tick.Never;
        while (after - before > Tick.Second / 2)
        {
            var middle = (before + after) / 2;
            (before, after) = IsUp(middle) == rising ? (before, middle) : (middle, after);
        }
        return (before + after) / 2;
    }

    private bool IsUp(long utc)
    {
        var (sun, latitude) = (SolarPosition.At(utc), SolarPosition.SinCos(Place.Latitude));
        var sinceMidnight = Math.PI * ((utc + sun.Lead - Start) % Tick.Day) / Half;
        return latitude.Sin * sun.SinDeclination - latitude.Cos * sun.CosDeclination * Math.Cos(sinceMidnight) > sun.SinHorizon;
    }
}
