using VirtualClock.Schedules;

namespace VirtualClock.Formats;

/// <summary>The rules other than patterns. Each writes itself through <see cref="ScheduleRule.Keys"/>.</summary>
internal static class RuleKinds
{
    public static readonly RuleKind[] All =
    [
        new(["cron", "dialect", "seed"], ReadCron),
        new(["every", "phase", "from", "at"], fields => fields.Has("from") ? WithTime(fields, ReadEveryFrom) : ReadInterval(fields)),
        DateKind(["dates"], fields => fields.Required("dates", "12-24..12-31", ReadDates)),
        DateKind(["holidays"], fields => fields.Required("holidays", "DE-BY", value => Dates.Holidays(value.Text))),
        DateKind(["nth", "weekday", "month"], ReadNthWeekday),
        DateKind(["season", "hemisphere"], ReadSeason),
        DateKind(["solstice"], fields => fields.Required("solstice", "june", value => Dates.Solstice(OneOf(value, 6, 12)))),
        DateKind(["equinox"], fields => fields.Required("equinox", "march", value => Dates.Equinox(OneOf(value, 3, 9)))),
        new(["rrule", "start", "offset", "except"], RecurrenceForm.ReadRule),
        new(["times"], RecurrenceForm.ReadTimes),
        new(["sun", "latitude", "longitude", "offset"], ReadSun),
        new(["temporal"], fields => fields.Required("temporal", "{ cronString: [\"0 9 * * *\"] }", SpecForm.Read)),
    ];

    private static RuleKind DateKind(string[] keys, Func<Fields, DateRule?> read) => new([.. keys, "at"], fields => WithTime(fields, read));

    private static DateRule? WithTime(Fields fields, Func<Fields, DateRule?> read)
    {
        var rule = read(fields);
        return fields.Optional<TimeOnly?>("at", value => value.Parsed(InstantText.ParseTime)) is { } time ? rule?.At(time) : rule;
    }

    private static CronRule? ReadCron(Fields fields)
    {
        var text = fields.Required("cron", "\"30 2 * * *\"", value => value.Verbatim);
        var dialect = fields.Optional<CronDialect?>("dialect", value => value.Choice<CronDialect>());
        var seed = fields.Optional<int?>("seed", value => value.Integer);
        return fields.Make(() => new CronRule(text, dialect, seed));
    }

    private static IntervalRule? ReadInterval(Fields fields)
    {
        var every = fields.Required("every", "6h", value => value.Span);
        var phase = fields.Optional("phase", value => value.Span);
        if (fields.Has("at"))
            fields.Refuse("at", "at needs a first date beside every, as in from: 2026-01-05; to move elapsed intervals, write phase");
        return fields.Make(() => new IntervalRule(every, phase));
    }

    private static DateRule? ReadEveryFrom(Fields fields)
    {
        var days = fields.Required("every", "2w", value => SpanText.TryParse(value.Text, out var span, out var inDays) && inDays
            ? span.Days
            : throw value.Expected(
                "whole days or weeks when from is given", SpanText.Advice(value.Text) ?? "write 3d or 2w, or replace from with phase"));
        var from = fields.Required("from", "2026-01-05", value => value.Parsed(InstantText.ParseDate));
        if (fields.Has("phase"))
            fields.Refuse("phase", "phase does not go with from; give the time of day as at: 09:30");
        return fields.Make(() => Dates.EveryDays(days, from));
    }

    // Each item is read alone first, so that a mistake is reported where it stands.
    private static DateRule ReadDates(Value value)
    {
        if (value.Node is not ListNode)
            return Dates.Parse(value.Text);
        var spans = value.Each(item => (ListedDates)Dates.Parse(item.Text)).SelectMany(dates => dates.Spans);
        return new ListedDates(new ValueList<DateSpan>([.. spans]));
    }

    private static DateRule? ReadNthWeekday(Fields fields)
    {
        var nth = fields.Required("nth", "1", value => Member.Fold(value.Text) == "last" ? -1 : value.Integer);
        var weekday = fields.Required(
            "weekday", "mon", value => Ordinal(value, English.Weekdays) ?? throw value.Expected("one day: a name, or 1 (Monday) to 7"));
        var month = fields.Optional<int?>(
            "month", value => Ordinal(value, English.Months) ?? throw value.Expected("one month: a name, or 1 to 12"));
        return fields.Make(() => Dates.NthWeekday(nth, (DayOfWeek)(weekday % 7), month));
    }

    private static DateRule? ReadSeason(Fields fields)
    {
        var season = fields.Required(
            "season", "summer", value => Member.Fold(value.Text) == "fall" ? Season.Autumn : value.Choice<Season>());
        var hemisphere = fields.Optional("hemisphere", value => Member.Fold(value.Text) switch
        {
            "north" => Hemisphere.Northern,
            "south" => Hemisphere.Southern,
            _ => value.Choice<Hemisphere>(),
        });
        return fields.Make(() => Dates.Season(season, hemisphere));
    }

    private static SunRule? ReadSun(Fields fields)
    {
        var moment = fields.Required("sun", "sunset", value => value.Choice([SunEvent.Sunrise, SunEvent.Noon, SunEvent.Sunset]));
        var latitude = fields.Required("latitude", "52.52", value => new Place(value.Number, 0).Latitude);
        var longitude = fields.Required("longitude", "13.40", value => new Place(0, value.Number).Longitude);
        var offset = fields.Optional("offset", value => value.Span);
        return fields.Make(() => new SunRule(moment, new Place(latitude, longitude), offset));
    }

    private static int OneOf(Value value, int month, int other) =>
        Ordinal(value, English.Months) is { } found && (found == month || found == other)
            ? found
            : throw value.Expected($"{English.Months[month - 1]} or {English.Months[other - 1]}".ToLowerInvariant());

    /// <summary>The place, from 1, that a value gives as a name or a number; null if it is neither.</summary>
    private static int? Ordinal(Value value, string[] names) =>
        (value.AsInteger ?? English.Find(names, value.Text)) is > 0 and var place && place <= names.Length ? place : null;
}
