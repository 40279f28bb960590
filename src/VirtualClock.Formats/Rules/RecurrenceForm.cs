using System.Text.RegularExpressions;
using VirtualClock.Schedules;

namespace VirtualClock.Formats;

/// <summary>Reads the rules that come from iCalendar: <c>rrule</c> and <c>times</c>.</summary>
internal static partial class RecurrenceForm
{
    private static readonly Zone Elsewhere = Zone.Fixed("+01:00", Tick.Hour);

    public static RecurrenceRule? ReadRule(Fields fields)
    {
        var text = fields.Required("rrule", "\"FREQ=WEEKLY;BYDAY=MO\"", value => value.Verbatim);
        var start = fields.Required("start", "2026-01-05 09:30", ReadStart);
        var offset = fields.Optional("offset", value => value.Span);
        var exceptions = fields.Optional("except", value => value.Each<CalendarTime?>(item => ReadTime(item).Time)) ?? [];
        return fields.Make(() => new RecurrenceRule(text, start) { Offset = offset }.Without(exceptions.Select(time => time!.Value)));
    }

    public static ListedTimes? ReadTimes(Fields fields)
    {
        var times = fields.Required("times", "[2026-03-04 09:30]", value => value.Each<CalendarTime?>(item =>
            ReadTime(item).Time is { IsDate: false } time ? time : throw item.Expected("dates with times", "for whole days write dates")));
        return fields.Make(() => new ListedTimes(times.Select(time => time!.Value)));
    }

    // An offset does not say which wall clock the later times follow.
    private static CalendarTime ReadStart(Value value) =>
        ReadTime(value) is var (time, offset) && offset == TimeSpan.Zero && !ZoneName().IsMatch(value.Text)
            ? time
            : throw value.Expected("a date, a local time or a time in UTC", "take the offset or zone out, and set zone on the entry");

    // A rule is read without its entry's zone, so what the text leaves open shows in how the result varies.
    private static (CalendarTime Time, TimeSpan Offset) ReadTime(Value value) => value.Parsed(text =>
    {
        var time = InstantText.Parse(text, Zone.Utc, wholeDay: false);
        if (time.Ticks % Tick.Second != 0)
            throw new FormatException($"'{text}' has a fraction of a second; write whole seconds");
        var form = time.TimeOfDay == TimeSpan.Zero && InstantText.Parse(text, Zone.Utc, wholeDay: true) != time ? TimeForm.Date
            : InstantText.Parse(text, Elsewhere, wholeDay: false).Offset == time.Offset ? TimeForm.Utc
            : TimeForm.Local;
        return (new CalendarTime(time.UtcTicks, form), time.Offset);
    });

    [GeneratedRegex("[A-Za-z]/[A-Za-z]")]
    private static partial Regex ZoneName();
}
