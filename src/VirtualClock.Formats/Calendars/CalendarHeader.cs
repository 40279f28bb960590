using VirtualClock.Schedules;

namespace VirtualClock.Formats;

/// <summary>What a calendar's own properties say about all of its events.</summary>
internal sealed class CalendarHeader
{
    private const long Quarter = 15 * Tick.Minute;

    private readonly string _product;
    private readonly string? _method;

    public CalendarHeader(Component calendar, DocumentReader document, Zone fallback)
    {
        (_product, _method) = (calendar.Find("PRODID")?.Word ?? "", calendar.Find("METHOD")?.Word);
        if (calendar.Find("VERSION") is { Word: "1.0" } version)
            throw document.Errors.Unread(version.At, "this is vCalendar 1.0, which is not read; export the calendar as iCalendar (.ics)");
        if (calendar.Find("CALSCALE") is { Word: not "GREGORIAN" } scale)
            document.Errors.Warn(scale.At, $"CALSCALE:{scale.Word} is skipped; the dates are read as Gregorian");
        if (calendar.Find("X-WR-TIMEZONE") is { } name && (OwnZone = ZoneNames.Find(name.Text)) is null)
            document.Errors.Warn(name.At, $"X-WR-TIMEZONE is skipped, because {ZoneNames.Unknown(name.Text)}");
        Zone = OwnZone ?? fallback;
    }

    /// <summary>The zone that the calendar names for itself, or null.</summary>
    public Zone? OwnZone { get; }

    /// <summary>The zone of dates and of times that name none.</summary>
    public Zone Zone { get; }

    /// <summary>Whether it is an invitation, an answer to one or the like.</summary>
    public bool IsMessage => _method is not (null or "PUBLISH");

    public bool Cancels => _method == "CANCEL";

    /// <summary>Whether <see cref="CalendarExport"/> wrote it, so that its summaries are ids.</summary>
    public bool IsOurs => _product.Contains("//VIRTUALCLOCK//", StringComparison.Ordinal);

    /// <summary>Whether its program shows a DTSTART that does not fit the rule. RFC 5545 leaves that undefined.</summary>
    public bool ShowsOddStart =>
        _product.Contains("GOOGLE", StringComparison.Ordinal) || _product.Contains("APPLE", StringComparison.Ordinal);

    public string Trim(string text) => IsOurs ? text : text.Trim();

    /// <summary>
    /// The date that a time stands for in a series of whole days. Programs put the first or last second of that day there, in UTC, from
    /// a zone that they may not name. It is taken to lie between -11:00 and +13:00.
    /// </summary>
    public CalendarTime DateOf(CalendarTime time)
    {
        var isEnd = (time.Ticks + Tick.Second) % Quarter == 0;
        var midnight = time.Plus(isEnd ? Tick.Second : 0);
        return time.Form != TimeForm.Utc || midnight.Ticks % Tick.Day == 0 ? time.Date
            : OwnZone is not null ? time.Plus(OwnZone.SpanAt(time.Ticks).Offset).Date
            : midnight.Ticks % Quarter == 0 ? midnight.Plus(13 * Tick.Hour - (isEnd ? Tick.Day : 0)).Date
            : time.Date;
    }
}
