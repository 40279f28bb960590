using System.Globalization;

namespace VirtualClock.Schedules;

/// <summary>The three ways in which iCalendar gives a time.</summary>
internal enum TimeForm
{
    Date,
    Local,
    Utc,
}

/// <summary>A date, a wall-clock reading or an instant, in whole seconds.</summary>
internal readonly record struct CalendarTime(long Ticks, TimeForm Form) : IComparable<CalendarTime>
{
    public bool IsDate => Form == TimeForm.Date;

    public CalendarTime Date => new(Ticks - Ticks % Tick.Day, TimeForm.Date);

    /// <summary>The last moment that it includes as an end: a date includes its whole day.</summary>
    public long LastTick => IsDate ? Ticks + Tick.Day - 1 : Ticks;

    public static CalendarTime Of(DateOnly date) => new(date.DayNumber * Tick.Day, TimeForm.Date);

    /// <exception cref="ArgumentException">The time is in the machine's zone.</exception>
    public static CalendarTime Of(DateTime time, string parameter) => time.Kind == DateTimeKind.Local
        ? throw new ArgumentException(
            "a DateTime of kind Local depends on the machine's zone; pass a wall-clock time of kind Unspecified, or one in UTC", parameter)
        : new(time.Ticks - time.Ticks % Tick.Second, time.Kind == DateTimeKind.Utc ? TimeForm.Utc : TimeForm.Local);

    /// <summary>An instant as a reading in a zone, unless that reading stands for another instant.</summary>
    public static CalendarTime At(long instant, Zone zone) =>
        new CalendarTime(zone.ToLocal(instant), TimeForm.Local) is { Ticks: >= 0 and < Tick.End } local && local.Instant(zone) == instant
            ? local
            : new CalendarTime(Math.Clamp(instant, 0, Tick.End - Tick.Second), TimeForm.Utc);

    /// <summary>Reads <c>20260304</c>, <c>20260304T093000</c> or <c>20260304T093000Z</c>; null if the text is none of them.</summary>
    public static CalendarTime? Parse(ReadOnlySpan<char> text)
    {
        text = text.Trim();
        var isUtc = text is [.., 'Z' or 'z'];
        text = isUtc ? text[..^1] : text;
        if (text is not ({ Length: 8 } or [_, _, _, _, _, _, _, _, 'T' or 't', _, _, _, _, _, _]))
            return null;
        var (date, time) = (Number(text[..8]), text.Length == 8 ? 0 : Number(text[9..]));
        var (year, month, day, hour, minute, second) =
            (date / 10_000, date / 100 % 100, date % 100, time / 10_000, time / 100 % 100, time % 100);
        if (year < 1 || month is < 1 or > 12 || day < 1 || day > DateTime.DaysInMonth(year, month)
            || time < 0 || hour > 23 || minute > 59 || second > 60)
        {
            return null;
        }
        // RFC 5545 reads a leap second as the second before it.
        var ticks = new DateTime(year, month, day, hour, minute, Math.Min(second, 59)).Ticks;
        return new CalendarTime(ticks, text.Length == 8 ? TimeForm.Date : isUtc ? TimeForm.Utc : TimeForm.Local);

        static int Number(ReadOnlySpan<char> digits) =>
            int.TryParse(digits, NumberStyles.None, CultureInfo.InvariantCulture, out var number) ? number : -1;
    }

    /// <summary>
    /// The instant, as RFC 5545 has it: a missing time keeps the offset from before its gap, and a repeated one is its first pass.
    /// </summary>
    public long Instant(Zone zone)
    {
        if (Form == TimeForm.Utc)
            return Ticks;
        var span = zone.SpanOfWall(Ticks);
        return Ticks - (Ticks - span.Offset < span.Start ? span.Before : span.Offset);
    }

    /// <summary>The wall-clock reading in a zone.</summary>
    public long Reading(Zone zone) => Form == TimeForm.Utc ? zone.ToLocal(Ticks) : Ticks;

    public CalendarTime Plus(long ticks) =>
        this with { Ticks = Math.Clamp(Ticks + ticks, 0, Tick.End - (IsDate ? Tick.Day : Tick.Second)) };

    public int CompareTo(CalendarTime other) => Ticks != other.Ticks ? Ticks.CompareTo(other.Ticks) : Form - other.Form;

    /// <summary>The text that <see cref="Parse"/> reads.</summary>
    public string ToCompact() => Format(IsDate ? "yyyyMMdd" : "yyyyMMdd'T'HHmmss") + (Form == TimeForm.Utc ? "Z" : "");

    /// <summary><c>2026-03-04</c>, <c>2026-03-04 09:30</c> or <c>2026-03-04 09:30 UTC</c>, with seconds only if there are some.</summary>
    public override string ToString() =>
        Format(IsDate ? "yyyy-MM-dd" : Ticks % Tick.Minute == 0 ? "yyyy-MM-dd HH:mm" : "yyyy-MM-dd HH:mm:ss")
        + (Form == TimeForm.Utc ? " UTC" : "");

    private string Format(string format) => new DateTime(Ticks).ToString(format, CultureInfo.InvariantCulture);
}
