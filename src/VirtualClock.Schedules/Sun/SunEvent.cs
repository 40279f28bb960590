namespace VirtualClock.Schedules;

/// <summary>A moment of the day that depends on the date and the place: sunrise, solar noon, sunset, or one of your own.</summary>
public sealed record SunEvent
{
    private readonly string _name;

    private SunEvent(string name, SolarMoment moment, Func<DateOnly, Place, TimeOnly?>? function = null) =>
        (_name, Moment, Function) = (name, moment, function);

    /// <summary>When the sun's upper edge appears over a level horizon.</summary>
    public static SunEvent Sunrise { get; } = new("sunrise", SolarMoment.Rise);

    /// <summary>When the sun crosses the meridian, which it does in the polar night too.</summary>
    public static SunEvent Noon { get; } = new("noon", SolarMoment.Noon);

    /// <summary>When the sun's upper edge goes below a level horizon.</summary>
    public static SunEvent Sunset { get; } = new("sunset", SolarMoment.Set);

    internal SolarMoment Moment { get; }

    internal Func<DateOnly, Place, TimeOnly?>? Function { get; }

    /// <summary>The moment that a function gives. A rule with one cannot be saved to a file.</summary>
    /// <param name="name">What descriptions call it, such as <c>dusk</c>.</param>
    /// <param name="timeOfDay">
    /// Gives the wall-clock time on a local date, or null if there is none that day. It must be thread-safe and always give the same
    /// answer.
    /// </param>
    public static SunEvent Custom(string name, Func<DateOnly, Place, TimeOnly?> timeOfDay)
    {
        ArgumentException.ThrowIfNullOrWhiteSpace(name);
        ArgumentNullException.ThrowIfNull(timeOfDay);
        return new SunEvent(name, default, timeOfDay);
    }

    /// <summary>
    /// When it happens for a local date, or null if it does not. A sunset belongs to the date of the noon before it, even after midnight.
    /// </summary>
    /// <param name="date">The local date.</param>
    /// <param name="place">The place.</param>
    /// <param name="zone">The zone of the date and of the result; UTC by default.</param>
    public DateTimeOffset? On(DateOnly date, Place place, string? zone = null)
    {
        var clock = Zone.Find(zone);
        return On(date.DayNumber, place, clock) is >= 0 and < Tick.End and var time ? clock.At(time) : null;
    }

    /// <summary>Its name: <c>sunrise</c>, <c>noon</c>, <c>sunset</c> or your own.</summary>
    public override string ToString() => _name;

    /// <summary>The instant for a local day number, or <see cref="Tick.Never"/>.</summary>
    internal long On(int day, Place place, Zone zone)
    {
        if (Function is not null)
            return Function(DateOnly.FromDayNumber(day), place) is { } time ? zone.ToUtc(day * Tick.Day + time.Ticks) : Tick.Never;
        // A zone that moved across the date line has skipped a date.
        var midday = zone.ToUtc(day * Tick.Day + Tick.Day / 2);
        return zone.ToLocal(midday) / Tick.Day == day ? SolarDay.Nearest(midday, place).Time(Moment) : Tick.Never;
    }

    /// <summary><c>at sunset</c>, <c>20m before sunset</c>.</summary>
    internal string Words(TimeSpan offset) =>
        (offset == TimeSpan.Zero ? "at" : $"{TimeText.Span(offset).TrimStart('-')} {(offset < TimeSpan.Zero ? "before" : "after")}")
        + (this == Noon ? " solar noon" : $" {_name}");
}
