using System.Globalization;
using VirtualClock.Schedules;

namespace VirtualClock.Formats;

/// <summary>Reads the VEVENTs of one calendar.</summary>
internal sealed class EventReader(CalendarHeader header, CalendarZones zones, DocumentReader document)
{
    private readonly ErrorLog _errors = document.Errors;

    /// <summary>The event, or null if it has mistakes or is skipped. Both are logged.</summary>
    public CalendarEvent? Read(Component source)
    {
        var before = _errors.Count;
        var (uid, summary) = (source.Find("UID")?.Raw.Trim(), source.Find("SUMMARY"));
        var name = summary is null ? uid ?? "event" : header.Trim(summary.Text);
        var isCancelled = header.Cancels || source.Find("STATUS")?.Word is "CANCELLED" or "CANCELED";
        var replaces = Single(source, "RECURRENCE-ID");
        if ((Single(source, "DTSTART") ?? (isCancelled ? replaces : null)) is not { } begins)
        {
            // A reply or a cancellation need not repeat the times.
            if (header.IsMessage || isCancelled)
                _errors.Warn(source.At, $"'{name}' has no DTSTART, and is skipped");
            else
                _errors.Add(source.At, $"the event '{name}' has no start; add one, as in DTSTART:20260304T083000Z");
            return null;
        }
        if (source.All("RRULE").Select(rule => OtherScale(rule.Raw)).FirstOrDefault(part => part is not null) is { } scale)
        {
            _errors.Warn(source.Find("RRULE")!.At, $"'{name}' is skipped, because its rule has {scale}, which is not supported");
            return null;
        }
        if (Time(begins) is not { } start)
            return null;
        if (start is { IsFloating: true } && header.OwnZone is null)
            document.ZoneAssumedAt ??= begins.At;
        var read = new CalendarEvent(header, source.At, name, start, Duration(source, start))
        {
            Uid = uid,
            IsNamed = summary is not null,
            IsCancelled = isCancelled,
            Sequence = int.TryParse(source.Find("SEQUENCE")?.Raw, CultureInfo.InvariantCulture, out var sequence) ? sequence : 0,
            Categories = new([.. Items(source, "CATEGORIES").Select(item => header.Trim(item.Text)).Distinct()]),
            Replaces = replaces is null ? null : Time(replaces),
            ChangesFuture = replaces is not null && ChangesFuture(replaces),
            Rules = Rules(source, "RRULE"),
            ExceptionRules = Rules(source, "EXRULE"),
            Additions = [.. Items(source, "RDATE").SelectMany(item => Addition(item.Owner, item.Text, item.At, start))],
            Exceptions = [.. Items(source, "EXDATE").Select(item => Time(item.Owner, item.Text, item.At)).OfType<ZonedTime>()],
        };
        return _errors.Count == before ? read : null;
    }

    private static IEnumerable<(Property Owner, string Text, Position At)> Items(Component source, string key) =>
        source.All(key).SelectMany(property => property.Items(), (property, item) => (property, item.Text, item.At));

    private static string? OtherScale(string rule) =>
        RecurrenceParser.Find(rule, "RSCALE") is { } scale and not "GREGORIAN" ? $"RSCALE={scale}"
        : RecurrenceParser.Find(rule, "SKIP") is { } skip and not "OMIT" ? $"SKIP={skip}"
        : null;

    private Property? Single(Component source, string key)
    {
        var first = source.Find(key);
        foreach (var again in source.All(key).Where(other => other.Raw != first!.Raw))
            _errors.Add(again.At, $"the event has a second {key}, after that of line {first!.At.Line}; keep one of them");
        return first;
    }

    private List<string> Rules(Component source, string key) =>
        [.. source.All(key).Select(rule => CalendarValues.Rule(rule, _errors)).OfType<string>().Distinct()];

    private bool ChangesFuture(Property replaces)
    {
        var range = replaces.Parameter("RANGE")?.ToUpperInvariant();
        if (range is not (null or "THISANDFUTURE"))
            _errors.Warn(replaces.At, $"RANGE={range} is skipped, so only this instance changes; RFC 5545 has only THISANDFUTURE");
        return range == "THISANDFUTURE";
    }

    private ZonedTime? Time(Property property) => Time(property, property.Raw, property.PositionOf(0));

    // The value decides its form, since VALUE=DATE is often missing.
    private ZonedTime? Time(Property owner, string text, Position at)
    {
        if (!_errors.Try(at, () => CalendarValues.Time(text), out var time))
            return null;
        if (time.Form == TimeForm.Utc)
            return new ZonedTime(time, Zone.Utc, IsFloating: false);
        if (owner.Parameter("TZID") is not { Length: > 0 } name)
            return new ZonedTime(time, header.Zone, IsFloating: true);
        return _errors.Try(owner.At, () => zones.Find(name, time, at), out var zone) ? new ZonedTime(time, zone, IsFloating: false) : null;
    }

    private IEnumerable<(ZonedTime, TimeSpan?)> Addition(Property owner, string text, Position at, ZonedTime start)
    {
        var period = text.Split('/', 2);
        if (Time(owner, period[0], at)?.Near(start) is not { } time)
            yield break;
        yield return (time, period is not [_, var end] ? null
            : end.Contains('P', StringComparison.OrdinalIgnoreCase) ? Length(time, end, at, isNominal: false)
            : Length(time, Time(owner, end, at), at, isNominal: false));
    }

    // An entry has one duration, so a day of a series is 24 hours also when the clocks change.
    private TimeSpan Duration(Component source, ZonedTime start)
    {
        var (end, duration) = (Single(source, "DTEND"), Single(source, "DURATION"));
        var isSeries = (source.Find("RRULE") ?? source.Find("RDATE") ?? source.Find("RECURRENCE-ID")) is not null;
        TimeSpan?[] lengths =
        [
            end is null ? null : Length(start, Time(end), end.At, isSeries),
            duration is null ? null : Length(start, duration.Raw, duration.PositionOf(0), isSeries),
        ];
        if (lengths is [{ } byEnd, { } other] && byEnd != other)
            _errors.Warn(duration!.At, "the event has both DTEND and DURATION, and they differ; DURATION is skipped");
        var length = lengths[0] ?? lengths[1] ?? TimeSpan.Zero;
        return length == TimeSpan.Zero && start.Time.IsDate ? Length(start, "P1D", source.At, isSeries) : length;
    }

    private TimeSpan Length(ZonedTime start, ZonedTime? end, Position at, bool isNominal) =>
        end?.Near(start) is not { } finish ? TimeSpan.Zero
        : isNominal && start.Time.IsDate && finish.Time.IsDate ? NotNegative(finish.Time.Ticks - start.Time.Ticks, at)
        : NotNegative(finish.Instant - start.Instant, at);

    private TimeSpan Length(ZonedTime start, string text, Position at, bool isNominal) =>
        _errors.Try(at, () => CalendarValues.Duration(text), out var span)
            ? NotNegative(span.Elapsed + (isNominal ? span.Days : start.Time.Plus(span.Days).Instant(start.Zone) - start.Instant), at)
            : TimeSpan.Zero;

    private TimeSpan NotNegative(long ticks, Position at)
    {
        if (ticks < 0)
            _errors.Warn(at, "the event ends before it starts, so its end is skipped");
        return new TimeSpan(Math.Max(ticks, 0));
    }
}
