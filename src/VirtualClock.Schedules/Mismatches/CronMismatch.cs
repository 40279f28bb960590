using static VirtualClock.Schedules.Mismatch;

namespace VirtualClock.Schedules;

/// <summary>The fields in which a time fails a cron string. The dialects number weekdays differently, so those are given by name.</summary>
internal static class CronMismatch
{
    /// <summary>A line for each field that fails, and null for some that do not.</summary>
    public static IEnumerable<string?> Of(CronFields cron, DateTimeOffset at, TimePart part)
    {
        yield return Fails("year", at.Year, cron.Rare?.Years?.Order());
        yield return Fails("month", at.Month, Bits(cron[CronUnit.Month]), Month);
        foreach (var line in Days(cron, at))
            yield return line;
        if (part == TimePart.Date)
            yield break;
        yield return Fails("hour", at.Hour, Bits(cron[CronUnit.Hour]));
        yield return Fails("minute", at.Minute, Bits(cron[CronUnit.Minute]));
        yield return Fails("second", at.Second, cron.HasSeconds ? Bits(cron[CronUnit.Second]) : null);
    }

    private static IEnumerable<string> Days(CronFields cron, DateTimeOffset at)
    {
        var (all, today) = (cron.ToDays(), DateOnly.FromDateTime(at.Date).DayNumber);
        var byDay = new FieldDays { Days = all.Days, NearestWeekdays = all.NearestWeekdays }.Seal().Contains(today);
        var byWeekday = new FieldDays { Weekdays = all.Weekdays, NthWeekdays = all.NthWeekdays }.Seal().Contains(today);
        if (cron.Either && (byDay || byWeekday))
            yield break;
        if (!byDay)
        {
            yield return Line("day of month", English.Number(at.Day),
            [
                .. Runs(Bits(cron[CronUnit.Day])),
                .. (cron.Rare?.LastDays ?? []).Select(day => $"the {English.Ordinal(day)}"),
                .. (all.NearestWeekdays ?? []).Take(1).Select(_ => "the weekday that W picks"),
            ]);
        }
        if (!byWeekday)
        {
            yield return Line("day of week", Weekday(today % 7, all.NthWeekdays is null ? 0 : (at.Day + 6) / 7),
                [.. Runs(Bits(all.Weekdays), day => Weekday(day)), .. (all.NthWeekdays ?? []).Select(nth => Weekday(nth.Weekday, nth.N))]);
        }
    }

    private static IEnumerable<int> Bits(ulong mask) => Enumerable.Range(0, 64).Where(bit => (mask >> bit & 1) != 0);
}
