using System.Globalization;
using System.Text.RegularExpressions;

namespace VirtualClock.Schedules;

/// <summary>Reads a calendar event of systemd.time(7), <c>[weekdays] [date] [time] [zone]</c>, into the fields that cron has.</summary>
internal static partial class OnCalendar
{
    private const string Forms = "write weekdays, a date and a time, as in Mon..Fri *-*-* 02:30, or a word such as daily";
    private const int MostFromEnd = 28;

    public static void Read(string expression, ref CronFields fields)
    {
        try
        {
            var words = expression.Split(' ', StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries);
            if (words is [_, .., [>= 'A', ..] zone])
                (fields.Rarities.Zone, words) = (FindZone(zone), words[..^1]);
            if (words is [.. var days, ['@', .. var seconds]])
                (fields.Rarities.Zone, words) = (Zone.Utc, [.. days, .. Timestamp(seconds)]);
            ReadParts(words is [var word] && SpellOut(word) is { } spelled ? spelled.Split(' ') : words, ref fields);
        }
        catch (FormatException error)
        {
            throw new FormatException($"OnCalendar '{expression}' {error.Message}", error);
        }
    }

    private static string? SpellOut(string word) => word.ToLowerInvariant() switch
    {
        "minutely" => "*:*",
        "hourly" => "*:0",
        "daily" => "0:0",
        "weekly" => "Mon",
        "monthly" => "*-1",
        "quarterly" => "1,4,7,10-1",
        "semiannually" or "semi-annually" or "biannually" or "bi-annually" => "1,7-1",
        "yearly" or "annually" or "anually" => "1-1",
        _ => null,
    };

    private static Zone FindZone(string name) => ZoneNames.Find(name) switch
    {
        { } zone when zone.Id.Equals(name, StringComparison.OrdinalIgnoreCase) && (zone.Id == name || zone == Zone.Utc) => zone,
        { Id: [>= 'A', ..] id } => throw new FormatException($"has the zone '{name}', which systemd does not find; write {id}"),
        _ => throw new FormatException($"ends in '{name}', which is no IANA zone such as Europe/Berlin; {Forms}"),
    };

    private static string[] Timestamp(string text) =>
        long.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out var seconds) && seconds < 10_000_000_000
            ? DateTime.UnixEpoch.AddSeconds(seconds).ToString("yyyy-MM-dd HH:mm:ss", CultureInfo.InvariantCulture).Split(' ')
            : throw new FormatException($"has '@{text}'; after @ write the seconds since 1970, and write a word such as daily without @");

    private static void ReadParts(string[] words, ref CronFields fields)
    {
        var weekdays = words is [[>= 'A', ..] first, ..] ? first : null;
        var time = words is [.., var last] && last.Contains(':', StringComparison.Ordinal) ? last : null;
        var rest = words.Skip(weekdays is null ? 0 : 1).SkipLast(time is null ? 0 : 1).ToList();
        var (date, clock) = (Date().Match(rest.FirstOrDefault() ?? "*-*"), (time ?? "0:0").Split(':'));
        if (words.Length == 0 || rest.Count > 1 || !date.Success || clock.Length > 3)
            throw new FormatException($"is no calendar event of systemd; {Forms}");
        fields.Masks[(int)CronUnit.Weekday] = weekdays is null ? DaySet.AllWeekdays : Weekdays(weekdays);
        if (date.Groups["year"] is { Success: true, Value: not "*" and var years })
            fields.Rarities.Years = [.. Values(years, new Unit("year", 1970, 2199), ref fields)];
        Set(CronUnit.Month, date.Groups["month"].Value, new Unit("month", 1, 12), ref fields);
        if (date.Groups["end"].Success && date.Groups["day"].Value is not "*" and var back)
            fields.Rarities.LastDays = [.. Values(back, new Unit("day from the end", 1, MostFromEnd), ref fields).Select(day => -day)];
        else
            Set(CronUnit.Day, date.Groups["day"].Value, new Unit("day", 1, 31), ref fields);
        Set(CronUnit.Hour, clock[0], new Unit("hour", 0, 23), ref fields);
        Set(CronUnit.Minute, clock[1], new Unit("minute", 0, 59), ref fields);
        var seconds = NoFraction().Replace(clock.ElementAtOrDefault(2) ?? "0", "");
        if (Fraction().IsMatch(seconds))
            throw new FormatException($"has fractions of a second in '{seconds}', which are not read; write whole seconds");

        // An event at second 0 is like a cron string of five fields, which matches its whole minute.
        Set(CronUnit.Second, seconds, new Unit("second", 0, 59), ref fields);
        fields.HasSeconds = fields[CronUnit.Second] != 1;
        fields.Repeating = time?.AsSpan().ContainsAny("*./") ?? false;
    }

    private static void Set(CronUnit place, string text, Unit unit, ref CronFields fields) =>
        fields.Masks[(int)place] = Values(text, unit, ref fields).Aggregate(0UL, (mask, value) => mask | 1UL << value);

    private static ulong Weekdays(string text)
    {
        var mask = 0UL;
        foreach (var item in (text.EndsWith(',') ? text[..^1] : text).Split(','))
        {
            var ends = Array.ConvertAll(item.Split(["..", "-"], 2, StringSplitOptions.None), Weekday);
            if (ends[^1] < ends[0])
                throw new FormatException($"has the reversed range {item}; systemd's week runs from Mon to Sun, so write two ranges");
            mask |= CronFields.Range(ends[0], ends[^1], 1);
        }
        return (mask | mask >> 7) & DaySet.AllWeekdays;

        static int Weekday(string name) =>
            English.Find(English.Weekdays, name) is > 0 and var day && (name.Length == 3 || name.Length == English.Weekdays[day - 1].Length)
                ? day
                : throw new FormatException($"has '{name}', which is no weekday such as Mon or Monday; {Forms}");
    }

    private static SortedSet<int> Values(string text, Unit unit, ref CronFields fields)
    {
        SortedSet<int> values = [];
        foreach (var item in text == "*" ? [$"{unit.Min}..{unit.Max}"] : text.Split(','))
        {
            var (first, last, step) = Range(item, unit);
            if (step > unit.Max - unit.Min + 1)
                fields.Rarities.NoteStep(step, unit.Name, unit.Max - unit.Min + 1);
            for (var value = first; value <= last; value += step)
                values.Add(value);
        }
        return values;
    }

    private static (int First, int Last, int Step) Range(string item, Unit unit)
    {
        if (Item().Match(item) is not { Success: true, Groups: var parts })
        {
            throw new FormatException($"has the {unit.Name} '{item}'; write *, a value, a list, a range ({unit.Min}..{unit.Max}) "
                + $"or a step after a value ({unit.Min}/2)");
        }
        int? Number(string name) => parts[name].Success ? int.Parse(parts[name].ValueSpan, CultureInfo.InvariantCulture) : null;
        int? Value(string name) => Number(name) is < 100 and var year && unit.Min == 1970 ? year + (year < 70 ? 2000 : 1900) : Number(name);
        var (first, end, step) = (Value("first")!.Value, Value("last"), Number("step"));
        if (step == 0 || end < first)
            throw new FormatException($"has the {unit.Name} '{item}'; write the lesser end first, and a step of 1 or more");

        // Days from the end step towards the end. A range ends at its last step, and a step without an end must come at least once.
        var isBack = unit.Max == MostFromEnd;
        var reached = end is { } to ? to - (to - first) % (step ?? 1) : first + (isBack ? -step : step) ?? first;
        if (Math.Min(first, reached) < unit.Min || Math.Max(first, reached) > unit.Max)
        {
            throw new FormatException($"has the {unit.Name} '{item}', which {(step is null ? "is" : "steps")} out of range "
                + $"({unit.Min} to {unit.Max}); write values in that range");
        }
        return end is not null || step is not { } size ? (first, reached, step ?? 1)
            : isBack ? ((first - 1) % size + 1, first, size)
            : (first, unit.Max, size);
    }

    [GeneratedRegex(@"^(?:(?<year>[^-~]+)-)?(?<month>[^-~]+)(?:-|(?<end>~))(?<day>[^-~]+)\z")]
    private static partial Regex Date();

    [GeneratedRegex(@"^(?<first>[0-9]{1,9})(?:\.\.(?<last>[0-9]{1,9}))?(?:/(?<step>[0-9]{1,9}))?\z")]
    private static partial Regex Item();

    [GeneratedRegex(@"(?<=[0-9])\.0+(?![0-9])")]
    private static partial Regex NoFraction();

    [GeneratedRegex(@"[0-9]\.[0-9]")]
    private static partial Regex Fraction();

    private readonly record struct Unit(string Name, int Min, int Max);
}
