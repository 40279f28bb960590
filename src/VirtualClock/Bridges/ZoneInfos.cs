using System.Runtime.CompilerServices;
using NodaTime;
using VirtualClock.Schedules;

namespace VirtualClock;

/// <summary>
/// Gives a zone as the <see cref="TimeZoneInfo"/> that <see cref="TimeProvider"/> wants, with the offsets that schedules use.
/// </summary>
internal static class ZoneInfos
{
    // Rules to the end of the calendar take forty times as long to build, so only a clock that gets near this year has them.
    private static readonly long UsualEnd = Tick.OfYear(2200);
    private static readonly ConditionalWeakTable<Zone, TimeZoneInfo> Usual = [];
    private static readonly ConditionalWeakTable<Zone, TimeZoneInfo> Whole = [];

    /// <summary>The zone for a clock that reads <paramref name="now"/>. It is right for at least ten years after that.</summary>
    public static TimeZoneInfo For(Zone zone, DateTimeOffset now) => zone == Zone.Utc ? TimeZoneInfo.Utc
        : now.UtcTicks < UsualEnd - 3653 * Tick.Day ? Usual.GetValue(zone, zone => SystemZone(zone) ?? Build(zone, UsualEnd))
        : Whole.GetValue(zone, zone => Build(zone, Tick.End));

    /// <summary>A zone with one rule for each stretch between two changes.</summary>
    public static TimeZoneInfo Build(Zone zone, long end)
    {
        var present = Stretches(zone, Tick.OfYear(2030), Tick.OfYear(2031)).First();
        var baseOffset = present.Offset - present.Saving;
        var rules = zone.IsFixed ? [] : Stretches(zone, 0, end).Select(stretch => RuntimeInternals.ZoneRule(
            new DateTime(stretch.Start, DateTimeKind.Utc),
            new DateTime(stretch.End - 1, DateTimeKind.Utc),
            new TimeSpan(stretch.Saving),
            new TimeSpan(stretch.Offset - stretch.Saving - baseOffset)));
        return TimeZoneInfo.CreateCustomTimeZone(zone.Id, new TimeSpan(baseOffset), zone.Id, zone.Id, zone.Id, [.. rules]);
    }

    // The machine's own zone has display names, so it is preferred, unless it differs from ours anywhere from 1970 to 2100.
    private static TimeZoneInfo? SystemZone(Zone zone)
    {
        if (!TimeZoneInfo.TryFindSystemTimeZoneById(zone.Id, out var system))
            return null;

        // It may have a change where ours has none, so each stretch is probed inside too.
        return Stretches(zone, Tick.OfYear(1970), Tick.OfYear(2101)).All(stretch =>
        {
            for (var utc = stretch.Start; utc < stretch.End; utc += 91 * Tick.Day)
            {
                if (!stretch.Matches(system, utc))
                    return false;
            }
            return stretch.Matches(system, stretch.End - 1);
        })
            ? system
            : null;
    }

    // The engine knows offsets only. Which part of one is daylight saving comes from the same tz database.
    private static IEnumerable<Stretch> Stretches(Zone zone, long from, long to)
    {
        var rules = DateTimeZoneProviders.Tzdb.GetZoneOrNull(zone.Id);
        for (long start = from, end; start < to; start = end)
        {
            var span = zone.SpanAt(start);
            var saving = rules?.GetZoneInterval(NodaConstants.BclEpoch.PlusTicks(start)).Savings.Ticks ?? 0;
            yield return new Stretch(start, end = Math.Min(span.End, to), span.Offset, saving - saving % Tick.Minute);
        }
    }

    private readonly record struct Stretch(long Start, long End, long Offset, long Saving)
    {
        public bool Matches(TimeZoneInfo other, long utc) => new DateTimeOffset(utc, TimeSpan.Zero) is var time
            && other.GetUtcOffset(time).Ticks == Offset && other.IsDaylightSavingTime(time) == (Saving != 0);
    }
}
