using System.Globalization;
using NodaTime;
using NodaTime.Calendars;

namespace VirtualClock.Schedules.Tests;

/// <summary>RFC 5545 the slow way: walk every period from the start, and ask of each day and time whether the parts allow it.</summary>
internal sealed class NaiveRecurrence(RandomRule rule)
{
    private readonly Dictionary<string, int[]> _numbers = rule.Parts.Where(part => part.Key is not ("FREQ" or "WKST" or "BYDAY" or "UNTIL"))
        .ToDictionary(part => part.Key, part => Array.ConvertAll(part.Value.Split(','), Number));

    private readonly (int N, string Name)[]? _days =
        rule.Parts.GetValueOrDefault("BYDAY")?.Split(',').Select(day => (Number(day[..^2]), day[^2..])).ToArray();

    private readonly int _frequency = rule.Frequency;
    private readonly int _weekStart = Array.IndexOf(RandomRule.Days, rule.Parts.GetValueOrDefault("WKST", "MO"));

    /// <summary>The wall-clock readings in the rule's window, before UNTIL is applied.</summary>
    public IEnumerable<DateTime> Readings() => Periods().SelectMany(period => Picked([.. Days(period).SelectMany(Times)]))
        .Where(time => time >= rule.Start && time < rule.End).Take(_numbers.GetValueOrDefault("COUNT")?[0] ?? int.MaxValue);

    private static DateTimeOffset Resolve(DateTime reading, string zone) =>
        DateTimeZoneProviders.Tzdb[zone].AtLeniently(LocalDateTime.FromDateTime(reading)).ToDateTimeOffset();

    /// <summary>The instants of some readings, up to UNTIL.</summary>
    public IEnumerable<DateTimeOffset> Instants(IEnumerable<DateTime> readings)
    {
        var until = rule.Parts.TryGetValue("UNTIL", out var text)
            ? DateTimeOffset.ParseExact(text, "yyyyMMdd'T'HHmmssK", CultureInfo.InvariantCulture)
            : DateTimeOffset.MaxValue;
        return readings.Select(time => Resolve(time, rule.Zone)).Where(time => time <= until).Distinct().Order();
    }

    private static int Number(string text) => text == "" ? 0 : int.Parse(text, CultureInfo.InvariantCulture);

    private static int Weekday(DateTime day) => ((int)day.DayOfWeek + 6) % 7;

    private IEnumerable<DateTime> Periods()
    {
        var (start, interval) = (rule.Start, _numbers.GetValueOrDefault("INTERVAL")?[0] ?? 1);
        return Enumerable.Range(0, int.MaxValue).Select(n => n * interval).Select(n => _frequency switch
        {
            0 => start.AddSeconds(n),
            1 => start.AddSeconds(-start.Second).AddMinutes(n),
            2 => start.Date.AddHours(start.Hour + n),
            3 => start.Date.AddDays(n),
            4 => start.Date.AddDays(7 * n - (Weekday(start) - _weekStart + 7) % 7),
            5 => new DateTime(start.Year, start.Month, 1).AddMonths(n),
            _ => new DateTime(start.Year + n, 1, 1),
        }).TakeWhile(period => period < rule.End);
    }

    private IEnumerable<DateTime> Days(DateTime period)
    {
        var end = _frequency switch { 4 => period.AddDays(7), 5 => period.AddMonths(1), 6 => period.AddYears(1), _ => period.AddDays(1) };
        return Enumerable.Range(0, (end - period).Days).Select(n => period.AddDays(n)).Where(Allows);
    }

    private bool Allows(DateTime day)
    {
        var (inMonth, inYear) = (DateTime.DaysInMonth(day.Year, day.Month), DateTime.IsLeapYear(day.Year) ? 366 : 365);
        var (place, length) = _frequency == 6 && !rule.Has("BYMONTH") ? (day.DayOfYear, inYear) : (day.Day, inMonth);
        return Among("BYMONTH", day.Month, 12) && Among("BYMONTHDAY", day.Day, inMonth) && Among("BYYEARDAY", day.DayOfYear, inYear)
            && _days?.Any(each => each.Name == RandomRule.Days[Weekday(day)]
                && (each.N == 0 || each.N == (place + 6) / 7 || each.N == (place - length - 7) / 7)) != false
            && (!rule.Has("BYWEEKNO") || InWeek(LocalDate.FromDateTime(day)))
            && (_days is not null || rule.Has("BYMONTHDAY") || rule.Has("BYYEARDAY") || IsLikeStart(day));
    }

    private bool InWeek(LocalDate day)
    {
        var weeks = WeekYearRules.ForMinDaysInFirstWeek(4, (IsoDayOfWeek)(_weekStart + 1));
        return Among("BYWEEKNO", weeks.GetWeekOfWeekYear(day), weeks.GetWeeksInWeekYear(weeks.GetWeekYear(day)));
    }

    private bool IsLikeStart(DateTime day) => _frequency < 4 || (_frequency == 4 || rule.Has("BYWEEKNO")
        ? day.DayOfWeek == rule.Start.DayOfWeek
        : day.Day == rule.Start.Day && (_frequency == 5 || rule.Has("BYMONTH") || day.Month == rule.Start.Month));

    private bool Among(string part, int value, int count) =>
        !_numbers.TryGetValue(part, out var values) || values.Contains(value) || values.Contains(value - count - 1);

    private IEnumerable<DateTime> Times(DateTime period) =>
        from hour in Field("BYHOUR", 2, period.Hour, rule.Start.Hour)
        from minute in Field("BYMINUTE", 1, period.Minute, rule.Start.Minute)
        from second in Field("BYSECOND", 0, period.Second, rule.Start.Second)
        select period.Date + new TimeSpan(hour, minute, second);

    // A part expands a period that is longer than its unit, and limits any other.
    private IEnumerable<int> Field(string part, int unit, int own, int ofStart) =>
        _frequency > unit ? (_numbers.GetValueOrDefault(part) ?? [ofStart]).Order() : Among(part, own, 100) ? [own] : [];

    private IEnumerable<DateTime> Picked(List<DateTime> times) => times.Where((_, index) => Among("BYSETPOS", index + 1, times.Count));
}
