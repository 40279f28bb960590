using System.Globalization;
using System.Text;

namespace VirtualClock.Schedules;

/// <summary>Prints instants and spans the same way in every message, whatever the culture.</summary>
internal static class TimeText
{
    /// <summary><c>2026-01-30T09:00:00+01:00</c>, with a fraction only if there is one.</summary>
    public static string Iso(DateTimeOffset time) => time.ToString("yyyy-MM-dd'T'HH:mm:ss.FFFFFFFzzz", CultureInfo.InvariantCulture);

    /// <summary><c>Fri 2026-01-30 09:00 +01:00</c>, with seconds only if there are some.</summary>
    public static string Readable(DateTimeOffset time) => time.ToString(
        time.Ticks % TimeSpan.TicksPerMinute == 0 ? "ddd yyyy-MM-dd HH:mm zzz" : "ddd yyyy-MM-dd HH:mm:ss.FFFFFFF zzz",
        CultureInfo.InvariantCulture);

    /// <summary><c>2026-01-30</c>.</summary>
    public static string Iso(DateOnly date) => date.ToString("yyyy-MM-dd", CultureInfo.InvariantCulture);

    /// <summary><c>09:00</c>, with seconds only if there are some.</summary>
    public static string Clock(TimeOnly time) =>
        time.ToString(time.Ticks % TimeSpan.TicksPerMinute == 0 ? "HH:mm" : "HH:mm:ss.FFFFFFF", CultureInfo.InvariantCulture);

    /// <summary>Elapsed time, exactly: <c>1h30m</c>, <c>-24h</c>, <c>2.5s</c>. It never uses <c>d</c>, which means calendar days.</summary>
    public static string Span(TimeSpan span)
    {
        var ticks = Int128.Abs(span.Ticks);
        var (hours, minutes) = ((long)(ticks / TimeSpan.TicksPerHour), (long)(ticks / TimeSpan.TicksPerMinute % 60));
        var seconds = (long)(ticks % TimeSpan.TicksPerMinute) / (decimal)TimeSpan.TicksPerSecond;
        var text = new StringBuilder(span < TimeSpan.Zero ? "-" : "");
        if (hours > 0)
            text.Append(CultureInfo.InvariantCulture, $"{hours}h");
        if (minutes > 0)
            text.Append(CultureInfo.InvariantCulture, $"{minutes}m");
        if (seconds > 0 || ticks == 0)
            text.Append(CultureInfo.InvariantCulture, $"{seconds:0.#######}s");
        return text.ToString();
    }
}
