using System.Globalization;
using System.Text.RegularExpressions;
using VirtualClock.Schedules;

namespace VirtualClock.Formats;

/// <summary>Reads dates and times as people write them, and refuses those that could mean two things.</summary>
internal static partial class InstantText
{
    private const string Examples = "write 2026-03-04, 2026-03-04 09:30 or 2026-03-04T09:30:00+01:00";
    private const RegexOptions Options = RegexOptions.IgnoreCase | RegexOptions.CultureInvariant | RegexOptions.ExplicitCapture;

    private static readonly string[] DateFormats =
    [
        "yyyy-M-d", "yyyy'/'M'/'d", "yyyy.M.d", "yyyyMMdd",
        .. from weekday in new[] { "", "ddd ", "dddd " }
           from month in new[] { "MMM", "MMMM" }
           from order in new[] { $"d {month} yyyy", $"d. {month} yyyy", $"d-{month}-yyyy", $"{month} d yyyy" }
           select weekday + order,
    ];

    /// <summary>
    /// An instant, or a date or local time in <paramref name="zone"/>. A missing local time is the end of its gap, and a repeated one
    /// its first pass.
    /// </summary>
    /// <exception cref="FormatException">The text is no date, or an ambiguous one.</exception>
    public static DateTimeOffset Parse(string text, string? zone) => Parse(text, Zone.Find(zone), wholeDay: false);

    /// <summary>The same, but a date with no time is the last instant of that day.</summary>
    public static DateTimeOffset ParseEnd(string text, string? zone) => Parse(text, Zone.Find(zone), wholeDay: true);

    /// <summary>A date with no time.</summary>
    public static DateOnly ParseDate(string text) =>
        ReadDate(Tidy(text), text) ?? throw new FormatException($"'{text}' is not a date; write year, month and day, as in 2026-03-04");

    /// <summary>A time of day: <c>09:30</c>, <c>9:30:15.5</c> or <c>9:30 pm</c>.</summary>
    public static TimeOnly ParseTime(string text) => AsTime(text)
        ?? throw new FormatException($"'{text}' is not a time of day; write hours and minutes from 00:00 to 23:59, as in 09:30");

    /// <summary>The time of day, or null if the text is none.</summary>
    public static TimeOnly? AsTime(string text) =>
        ReadTime(Tidy(text)) is < TimeSpan.TicksPerDay and var ticks ? new TimeOnly(ticks) : null;

    /// <summary>As <see cref="ParseEnd"/> if <paramref name="wholeDay"/> is set, else as the other overload.</summary>
    public static DateTimeOffset Parse(string text, Zone zone, bool wholeDay)
    {
        var tidy = Tidy(text);
        var parts = DateAndTime().Match(tidy);
        var date = ReadDate(parts.Success ? parts.Groups["date"].Value : tidy, text);
        var time = parts.Success ? ReadTime(parts.Groups["time"].Value) : wholeDay ? TimeSpan.TicksPerDay : 0;
        if (date is null || time is null)
            throw new FormatException($"'{text}' is not a valid {(date is null ? "date" : "time")}; {Examples}");
        if (parts.Groups["offset"].Success || parts.Groups["zone"].Success)
            zone = ReadZone(parts, text);
        var local = (date.Value.DayNumber * TimeSpan.TicksPerDay) + time.Value;
        var utc = parts.Success || !wholeDay ? zone.ToUtc(local) : zone.ToUtc(local) - 1;

        // People write 0001-01-01 and 9999-12-31 for "no bound", and some zones push those past the range of instants.
        return zone.At(Math.Clamp(utc, 0, DateTime.MaxValue.Ticks));
    }

    // A name after an offset only says where the offset came from. Alone, an abbreviation such as IST or CST names several zones.
    private static Zone ReadZone(Match parts, string text)
    {
        if (parts.Groups["offset"] is { Success: true, Value: var offset })
            return ZoneNames.Find(offset) ?? throw new FormatException($"'{text}' has an offset outside -14:00 to +14:00");
        var name = parts.Groups["zone"].Value;
        if (name.ToUpperInvariant() is "Z" or "UTC" or "GMT")
            return Zone.Utc;
        if (!name.Contains('/', StringComparison.Ordinal))
            throw new FormatException($"'{text}' ends in '{name}', which names no single zone; write an offset such as +01:00, or none");
        return ZoneNames.Find(name) ?? throw new FormatException(ZoneNames.Unknown(name));
    }

    private static DateOnly? ReadDate(string date, string text)
    {
        if (YearLast().Match(date) is not { Success: true } numbers)
            return Exact(date, DateFormats);
        var (first, second, year) = (numbers.Groups["first"].Value, numbers.Groups["second"].Value, numbers.Groups["year"].Value);
        if (year.Length < 4)
            throw new FormatException($"'{text}' is ambiguous, because its year is not in full; write the year first, as in 2026-03-04");
        var (dayFirst, monthFirst) = (Exact($"{year}-{second}-{first}", DateFormats), Exact($"{year}-{first}-{second}", DateFormats));
        if (dayFirst is not { } one || monthFirst is not { } other || one == other)
            return dayFirst ?? monthFirst;
        throw new FormatException(string.Create(
            CultureInfo.InvariantCulture,
            $"'{text}' is ambiguous; write {one:yyyy-MM-dd} for {one:d MMMM}, or {other:yyyy-MM-dd} for {other:d MMMM}"));
    }

    private static DateOnly? Exact(string text, string[] formats) =>
        DateOnly.TryParseExact(text, formats, CultureInfo.InvariantCulture, DateTimeStyles.None, out var date) ? date : null;

    /// <summary>Ticks since midnight, up to 24:00. Digits finer than a tick are dropped.</summary>
    private static long? ReadTime(string text)
    {
        if (TimeOfDay().Match(text) is not { Success: true } match)
            return null;
        var (hour, half) = (Number(match.Groups["hour"].Value), match.Groups["half"].Value.ToUpperInvariant());
        if (half == "" ? !match.Groups["minute"].Success : hour is 0 or > 12)
            return null;
        hour = half == "" ? hour : (hour % 12) + (half == "P" ? 12 : 0);
        var ticks = new TimeSpan(hour, Number(match.Groups["minute"].Value), Number(match.Groups["second"].Value)).Ticks
            + Number(match.Groups["fraction"].Value.PadRight(7, '0')[..7]);
        return ticks <= TimeSpan.TicksPerDay ? ticks : null;

        static int Number(string digits) => digits == "" ? 0 : int.Parse(digits, CultureInfo.InvariantCulture);
    }

    // Commas only separate words here, except as a decimal mark. Overlong text is no date, and is kept from the patterns.
    private static string Tidy(string text) => text.Length > 200 ? "" : Separators().Replace(text, " ").Trim().Replace('\u2212', '-');

    [GeneratedRegex(@"(\s|(?<!:[0-9]{2}),|,(?![0-9]))+", Options)]
    private static partial Regex Separators();

    [GeneratedRegex(
        @"^(?<date>.*?[0-9])[T ](?<time>[0-9]{1,2}(:[0-9:.,]+( ?[ap]\.?m\b\.?)?| ?[ap]\.?m\b\.?)|[0-9]{6})"
        + @" ?(?<offset>(UTC|GMT)?[+-][0-9:]+)? ?(\[(?<zone>[^\]]+)\]|(?<zone>[a-z][\w/+-]*))?$", Options)]
    private static partial Regex DateAndTime();

    [GeneratedRegex(
        @"^(?<hour>[0-9]{1,2})((:(?<minute>[0-5][0-9])(:(?<second>[0-5][0-9])([.,](?<fraction>[0-9]+))?)?)"
        + @"|(?<=^..)(?<minute>[0-5][0-9])(?<second>[0-5][0-9]))?( ?(?<half>[ap])\.?m\.?)?$", Options)]
    private static partial Regex TimeOfDay();

    [GeneratedRegex(@"^(?<first>[0-9]{1,2})[/.-] ?(?<second>[0-9]{1,2})[/.-] ?(?<year>[0-9]{4}|[0-9]{1,2})$", Options)]
    private static partial Regex YearLast();
}
