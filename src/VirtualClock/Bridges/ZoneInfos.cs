using System.Runtime.CompilerServices;
using VirtualClock.Schedules;

namespace VirtualClock;

/// <summary>
/// Gives a zone as the <see cref="TimeZoneInfo"/> that <see cref="TimeProvider"/> wants, with the offsets that schedules use.
/// </summary>
internal static class ZoneInfos
{
    private static readonly ConditionalWeakTable<Zone, TimeZoneInfo> Known = [];

    /// <summary>The machine's own zone of that name, unless it is missing or its rules are out of date.</summary>
    public static TimeZoneInfo For(Zone zone) => zone == Zone.Utc ? TimeZoneInfo.Utc : Known.GetValue(
        zone, zone => TimeZoneInfo.TryFindSystemTimeZoneById(zone.Id, out var system) && Agrees(system, zone) ? system : Build(zone));

    /// <summary>A zone with the right offsets from 1970 to 2100. It does not say which of them are daylight-saving time.</summary>
    public static TimeZoneInfo Build(Zone zone)
    {
        var baseOffset = zone.SpanAt(Year(2000)).Offset;
        List<TimeZoneInfo.AdjustmentRule> rules = [];
        var (from, offset) = (new DateTime(Year(1)), zone.SpanAt(Year(1970)).Offset);

        // A rule covers whole days, so each change is the "start of daylight time" of a rule for the three days around it.
        foreach (var span in Changes(zone, Year(1970), Year(2100)))
        {
            var change = new DateTime(span.Start + offset);
            AddRule(change.Date.AddDays(-2), null, 0);
            if (Math.Abs(span.Offset - offset) <= 14 * TimeSpan.TicksPerHour)    // No rule can express a move across the date line.
                AddRule(change.Date.AddDays(1), change, span.Offset - offset);
            offset = span.Offset;
        }
        AddRule(DateTime.MaxValue.Date, null, 0);
        return TimeZoneInfo.CreateCustomTimeZone(zone.Id, new TimeSpan(baseOffset), zone.Id, zone.Id, zone.Id, [.. rules]);

        void AddRule(DateTime to, DateTime? change, long delta)
        {
            var start = change ?? new DateTime(Year(2001));
            if (to >= from && (offset != baseOffset || delta != 0))
            {
                rules.Add(TimeZoneInfo.AdjustmentRule.CreateAdjustmentRule(
                    from, to, new TimeSpan(delta), At(start), At(start.AddDays(7)), new TimeSpan(offset - baseOffset)));
            }
            from = to.Year < DateTime.MaxValue.Year ? to.AddDays(1) : to;
        }
    }

    private static TimeZoneInfo.TransitionTime At(DateTime local) =>
        TimeZoneInfo.TransitionTime.CreateFixedDateRule(new DateTime(local.TimeOfDay.Ticks), local.Month, local.Day);

    private static bool Agrees(TimeZoneInfo system, Zone zone)
    {
        var (from, to) = (Year(1980), Year(2037));
        var everyTenDays = Enumerable.Range(0, (int)((to - from) / TimeSpan.TicksPerDay / 10))
            .Select(n => from + n * 10 * TimeSpan.TicksPerDay);
        return Changes(zone, from, to).SelectMany(span => new[] { span.Start - TimeSpan.TicksPerSecond, span.Start }).Concat(everyTenDays)
            .All(utc => system.GetUtcOffset(new DateTimeOffset(utc, TimeSpan.Zero)).Ticks == zone.SpanAt(utc).Offset);
    }

    private static IEnumerable<ZoneSpan> Changes(Zone zone, long from, long to)
    {
        for (var span = zone.SpanAt(from); span.End < to;)
        {
            span = zone.SpanAt(span.End);
            if (span.Offset != span.Before)
                yield return span;
        }
    }

    private static long Year(int year) => new DateTime(year, 1, 1).Ticks;
}
