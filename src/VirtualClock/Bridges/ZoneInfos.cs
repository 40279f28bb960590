using System.Runtime.CompilerServices;
using NodaTime;
using VirtualClock.Schedules;
using Rule = System.TimeZoneInfo.AdjustmentRule;
using Transition = System.TimeZoneInfo.TransitionTime;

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

    /// <summary>A zone with a rule for each stretch between two changes, and with the names that the machine has for it.</summary>
    public static TimeZoneInfo Build(Zone zone, long end)
    {
        var present = Stretches(zone, Tick.OfYear(2030), Tick.OfYear(2031)).First();
        var baseOffset = present.Standard;
        var rules = zone.IsFixed ? [] : Rules([.. Stretches(zone, 0, end)], baseOffset);
        var (display, standard, daylight) = TimeZoneInfo.TryFindSystemTimeZoneById(zone.Id, out var system)
            ? (system.DisplayName, system.StandardName, system.DaylightName)
            : (zone.Id, zone.Id, zone.Id);
        return TimeZoneInfo.CreateCustomTimeZone(zone.Id, new TimeSpan(baseOffset), display, standard, daylight, [.. rules]);
    }

    private static IEnumerable<Rule> Rules(Stretch[] stretches, long baseOffset)
    {
        var start = 0L;
        for (var i = 0; i < stretches.Length; i++)
        {
            var stretch = stretches[i];
            var margin = i + 1 < stretches.Length && NeedsOwnRule(stretch, stretches[i + 1]) ? Tick.Day : 0;
            var fromBase = new TimeSpan(stretch.Standard - baseOffset);
            yield return RuntimeInternals.ZoneRule(Utc(start), Utc(stretch.End - margin - 1), new TimeSpan(stretch.Saving), fromBase);
            start = stretch.End + margin;
            if (margin == 0)
                continue;

            // A yearly rule needs a second change, which is put outside the days that it covers.
            var change = new DateTime(stretch.End + stretch.Offset);
            var (begins, ends) = stretch.Saving == 0 ? (change, change.Date.AddDays(9.5)) : (change.Date.AddDays(-9.5), change);
            var saving = new TimeSpan(stretch.Saving + stretches[i + 1].Saving);
            yield return Rule.CreateAdjustmentRule(Utc(stretch.End - margin), Utc(start - 1), saving, At(begins), At(ends), fromBase);
        }

        static DateTime Utc(long ticks) => new(ticks, DateTimeKind.Utc);
        static Transition At(DateTime local) => Transition.CreateFixedDateRule(new DateTime(local.TimeOfDay.Ticks), local.Month, local.Day);
    }

    // Where a negative saving begins or ends, TimeZoneInfo looks for the skipped or repeated times in the wrong stretch's rule.
    // So the day on each side of such a change has a yearly rule, which knows both offsets. .NET 11 neither needs nor reads those.
    private static bool NeedsOwnRule(Stretch before, Stretch after) =>
        Environment.Version.Major < 11 && (before.Saving, after.Saving) is (0, < 0) or ( < 0, 0) && before.Standard == after.Standard
        && Math.Min(before.End - before.Start, after.End - after.Start) > 2 * Tick.Day;

    // The machine's own zone is preferred, unless it differs from ours anywhere from 1970 to 2100.
    private static TimeZoneInfo? SystemZone(Zone zone)
    {
        if (!TimeZoneInfo.TryFindSystemTimeZoneById(zone.Id, out var system))
            return null;

        // It may have a change where ours has none, so each stretch is probed inside too.
        var stretches = Stretches(zone, Tick.OfYear(1970), Tick.OfYear(2101)).ToList();
        return stretches.Zip(stretches.Skip(1)).All(pair => KnowsChange(system, pair.First, pair.Second)) && stretches.TrueForAll(stretch =>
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

    // Whether it finds the times that a change of the saving skips or repeats, and no others. It may have the right offsets and yet
    // measure the saving from today's standard offset. Our own rules do no better where that offset changes.
    private static bool KnowsChange(TimeZoneInfo system, Stretch before, Stretch after)
    {
        var (first, end) = (after.Start + Math.Min(before.Offset, after.Offset), after.Start + Math.Max(before.Offset, after.Offset));
        return before.Standard != after.Standard || Array.TrueForAll([first - Tick.Minute, first, end - Tick.Minute, end], local =>
            (after.Offset > before.Offset ? system.IsInvalidTime(new DateTime(local)) : system.IsAmbiguousTime(new DateTime(local)))
            == (local >= first && local < end));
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
        public long Standard => Offset - Saving;

        public bool Matches(TimeZoneInfo other, long utc) => new DateTimeOffset(utc, TimeSpan.Zero) is var time
            && other.GetUtcOffset(time).Ticks == Offset && other.IsDaylightSavingTime(time) == (Saving != 0);
    }
}
