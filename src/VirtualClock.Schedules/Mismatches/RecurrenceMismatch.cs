using static VirtualClock.Schedules.Mismatch;

namespace VirtualClock.Schedules;

/// <summary>The parts in which a time fails a recurrence rule. The engine is asked about each part alone.</summary>
internal static class RecurrenceMismatch
{
    public static IEnumerable<string> Of(RecurrenceRule rule, Zone zone, long time, TimePart part)
    {
        var at = new DateTime(Math.Clamp(zone.ToLocal(time) - Tick.Of(rule.Offset), 0, Tick.End - 1));
        var isDay = part == TimePart.Date || (rule.IsAllDay && rule.Parts.Frequency >= Frequency.Daily);
        var (first, last) = isDay ? (at.Date.Ticks, at.Date.Ticks + Tick.Day - 1) : (at.Ticks, at.Ticks);
        if (last < rule.Origin.Ticks)
            return [$"that is before the rule's start, {rule.Origin}"];
        var parts = rule.Parts.Complete(rule.Origin);
        List<string> fields = [.. Dates(parts, at).Concat(isDay ? [] : Times(parts, at)).OfType<string>()];
        if (fields.Count > 0)
            return rule.Offset == TimeSpan.Zero ? fields : fields.Prepend($"the rule is moved by {TimeText.Span(rule.Offset)}");

        bool Fires(RecurrenceParts some)
        {
            var cursor = default(Cursor);
            return new Series(some, rule.Origin).Next(first, last, ref cursor) != Tick.Never;
        }

        return !Fires(rule.Parts with { Positions = null, Count = null })
            ? parts.Interval > 1 ? [$"INTERVAL={English.Number(parts.Interval)} skips this {Period(parts.Frequency)}"] : []
            : !Fires(rule.Parts with { Count = null }) ? [$"BYSETPOS picks another time in this {Period(parts.Frequency)}"]
            : !Fires(rule.Parts) ? [$"COUNT={English.Number(parts.Count ?? 0)} is used up by then"]
            : parts.Until is { } until && IsAfter(until, zone, first, last, rule) ? [$"that is after UNTIL, {until}"]
            : rule.Exceptions.Count > 0 ? ["it is one of the rule's exceptions: an EXDATE, or an instance that was moved or cancelled"]
            : [];
    }

    private static bool IsAfter(CalendarTime until, Zone zone, long first, long last, RecurrenceRule rule)
    {
        var cursor = default(Cursor);
        return rule.Series.Next(first, last, ref cursor) > (until.Form == TimeForm.Utc ? until.Reading(zone) : until.LastTick);
    }

    private static IEnumerable<string?> Dates(RecurrenceParts parts, DateTime at)
    {
        var day = DateOnly.FromDateTime(at).DayNumber;
        var none = new RecurrenceParts { Frequency = parts.Frequency, WeekStart = parts.WeekStart };
        bool Refuses(RecurrenceParts one) => !new RecurrenceDays(one, day).Contains(day);
        yield return Fails("month", at.Month, parts.Months, Month);
        if (parts.Weeks is { } weeks && Refuses(none with { Weeks = weeks }))
            yield return $"the week is not number {English.List(Runs(weeks), "or")}";
        if (parts.YearDays is { } yearDays && Refuses(none with { YearDays = yearDays }))
            yield return Line("day of year", English.Number(at.DayOfYear), Runs(yearDays));
        if (parts.MonthDays is { } monthDays && Refuses(none with { MonthDays = monthDays }))
            yield return Line("day of month", English.Number(at.Day), Runs(monthDays));

        // BYMONTH decides whether a numbered weekday counts in the month or in the year.
        if (parts.Weekdays is { } days && Refuses(none with { Weekdays = days, Months = parts.Months is null ? null : [at.Month] }))
        {
            var place = parts is { Frequency: Frequency.Yearly, Months: null } ? at.DayOfYear : at.Day;
            var today = Weekday(day % 7, days.Any(each => each.N != 0) ? (place + 6) / 7 : 0);
            yield return Line("day of week", today, days.Select(each => Weekday(each.Weekday, each.N)));
        }
    }

    private static IEnumerable<string?> Times(RecurrenceParts parts, DateTime at) =>
        [Fails("hour", at.Hour, parts.Hours), Fails("minute", at.Minute, parts.Minutes), Fails("second", at.Second, parts.Seconds)];

    private static string Period(Frequency frequency) =>
        ((string[])["second", "minute", "hour", "day", "week", "month", "year"])[(int)frequency];
}
