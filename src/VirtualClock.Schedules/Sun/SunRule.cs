namespace VirtualClock.Schedules;

/// <summary>
/// A due rule that fires at a <see cref="SunEvent"/>, to the second. It does not fire on a day without the event, as in the polar night.
/// It cannot be an omit rule.
/// </summary>
/// <param name="Event">Sunrise, noon, sunset or an event of your own.</param>
/// <param name="Place">Where the sun is seen from.</param>
/// <param name="Offset">Elapsed time after the event; negative for before it.</param>
public sealed record SunRule(SunEvent Event, Place Place, TimeSpan Offset = default) : ScheduleRule
{
    /// <summary>Sunrise, noon, sunset or an event of your own.</summary>
    public SunEvent Event { get; init => field = value ?? throw new ArgumentNullException(nameof(Event)); } =
        Event ?? throw new ArgumentNullException(nameof(Event));

    internal override bool HasFunction => Event.Function is not null;

    internal override bool CanOmit => false;

    internal override IEnumerable<(string Key, string Text)> Keys
    {
        get
        {
            yield return ("sun", Event.ToString());
            yield return ("latitude", Place.Text(Place.Latitude));
            yield return ("longitude", Place.Text(Place.Longitude));
            if (Offset != TimeSpan.Zero)
                yield return ("offset", TimeText.Span(Offset));
        }
    }

    /// <inheritdoc/>
    public override string Describe() => $"{Event.Words(Offset)} at {Place}";

    internal override Matcher Compile(Zone zone, DstPolicy? policy) => Event.Function is { } function
        ? new OffsetMatcher(new CustomTimes(zone, policy ?? DstPolicy.Safe, function, Place), Tick.Of(Offset))
        : new OffsetMatcher(new SolarTimes(zone, Event.Moment, Place), Tick.Of(Offset));

    private sealed class SolarTimes(Zone zone, SolarMoment moment, Place place) : Matcher(zone)
    {
        public override long Next(long from, long to, ref Cursor cursor)
        {
            for (var day = SolarDay.Nearest(from - SolarDay.Slack, place); day.Start - SolarDay.Slack < to; day = day.Following)
            {
                if (day.Time(moment) is < Tick.End and var time && time >= from)
                    return time;
            }
            return Tick.Never;
        }
    }

    private sealed class CustomTimes(Zone zone, DstPolicy policy, Func<DateOnly, Place, TimeOnly?> function, Place place)
        : WallMatcher(zone, policy, repeating: false)
    {
        protected override long NextWall(long wall, long limit, ref Cursor cursor)
        {
            for (var day = (int)(wall / Tick.Day); day < Tick.Days && day * Tick.Day <= limit; day++)
            {
                if (function(DateOnly.FromDayNumber(day), place) is { } time && day * Tick.Day + time.Ticks >= wall)
                    return day * Tick.Day + time.Ticks;
            }
            return Tick.Never;
        }
    }

    private sealed class OffsetMatcher(Matcher events, long offset) : Matcher(events.Zone)
    {
        public override long Next(long from, long to, ref Cursor cursor)
        {
            (from, to) = (Math.Max(from - offset, 0), Math.Min(to - offset, Tick.End));
            return from < to && events.Next(from, to, ref cursor) is var time && time < to ? time + offset : Tick.Never;
        }
    }
}
