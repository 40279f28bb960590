namespace VirtualClock.Schedules;

/// <summary>Times that are written out, as single events and RDATE give them. It matches those instants only.</summary>
internal sealed record ListedTimes : ScheduleRule
{
    private readonly ValueList<CalendarTime> _times;

    public ListedTimes(IEnumerable<CalendarTime> times) => _times = new([.. times.Distinct().Order()]);

    internal override IEnumerable<(string Key, string Text)> Keys => [];

    internal override (string Key, IReadOnlyList<CalendarTime> Times)? TimeList => ("times", _times);

    public override string Describe() => _times.Count == 0 ? "at no time" : $"on {English.List(RecurrenceWords.Some(_times))}";

    internal override Matcher Compile(Zone zone, DstPolicy? policy) =>
        new TimesMatcher(zone, [.. _times.Select(time => time.Instant(zone)).Where(at => at is >= 0 and < Tick.End).Order()]);

    private sealed class TimesMatcher(Zone zone, long[] instants) : Matcher(zone)
    {
        public override long RepeatsFrom => instants.Length == 0 ? 0 : instants[^1] + 1;

        public override long Next(long from, long to, ref Cursor cursor) =>
            Array.BinarySearch(instants, from) is var found && found >= 0 ? from : ~found < instants.Length ? instants[~found] : Tick.Never;
    }
}
