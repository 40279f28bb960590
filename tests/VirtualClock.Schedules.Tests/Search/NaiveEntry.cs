using System.Globalization;
using CsCheck;
using NodaTime;

namespace VirtualClock.Schedules.Tests;

/// <summary>A random entry together with a plain scan of it, which shares no code with the engine.</summary>
internal sealed class NaiveEntry
{
    // Each zone with a day on which its offset changes.
    private static readonly (string Zone, string Day)[] Places =
    [
        ("UTC", "2026-12-31"), ("UTC", "2024-02-29"), ("Europe/Berlin", "2026-03-29"), ("Europe/Berlin", "2026-10-25"),
        ("Europe/Dublin", "2025-10-26"),
        ("America/Sao_Paulo", "2018-11-04"), ("America/Sao_Paulo", "2019-02-17"), ("Pacific/Apia", "2011-12-30"),
        ("Antarctica/Troll", "2025-10-26"),
        ("Australia/Lord_Howe", "2025-04-06"), ("Australia/Lord_Howe", "2025-10-05"), ("America/Havana", "2025-11-02"),
        ("Europe/Berlin", "2321-03-27"),
    ];

    private static readonly Gen<Rule> AnyRule = Gen.Select(
        Gen.OneOf<Choice?>(
            null, null, null,
            new Choice("day_of_week", "sat,sun", time => (int)time.DayOfWeek > 5),
            new Choice("day_of_week", "1..7/2", time => (int)time.DayOfWeek % 2 == 1),
            new Choice("day_of_week", "mon..sat", time => (int)time.DayOfWeek < 7),
            new Choice("day", "-1", time => time.PlusDays(1).Day == 1),
            new Choice("day", "2..-3/2", time => time.Day % 2 == 0 && time.PlusDays(2).Month == time.Month),
            new Choice("day_of_year", "1..366/3", time => time.DayOfYear % 3 == 1),
            new Choice("week", "2..53/2", time => ISOWeek.GetWeekOfYear(time.ToDateTimeUnspecified()) % 2 == 0),
            new Choice("month", "feb..mar,oct,dec", time => time.Month is 2 or 3 or 10 or 12)),
        Gen.OneOf<Choice?>(
            null, null,
            new Choice("hour", "0", time => time.Hour == 0),
            new Choice("hour", "2", time => time.Hour == 2),
            new Choice("hour", "1,2,-1", time => time.Hour is 1 or 2 or 23),
            new Choice("hour", "0..3", time => time.Hour <= 3),
            new Choice("hour", "3...20", time => time.Hour is >= 3 and < 20)),
        Gen.OneOf<Choice?>(
            null, null,
            new Choice("minute", "30", time => time.Minute == 30),
            new Choice("minute", "0,45", time => time.Minute is 0 or 45),
            new Choice("minute", "0..59/15", time => time.Minute % 15 == 0)),
        Gen.OneOf(null, null, null, null, "UTC", "Asia/Kathmandu"),
        (date, hour, minute, zone) => new Rule(date, hour, minute, zone));

    private readonly Rule[] _due;
    private readonly Rule[] _omit;
    private readonly Rule? _bound;
    private readonly DateTimeZone _zone;

    private NaiveEntry(VirtualDate entry, Rule[] due, Rule[] omit, Rule? bound, DateTimeOffset day)
    {
        (_due, _omit, _bound, _zone) = (due, omit, bound, DateTimeZoneProviders.Tzdb[entry.Zone]);
        Entry = entry with
        {
            Due = [.. due.Select(rule => rule.Pattern)],
            Omit = [.. omit.Select(rule => rule.Pattern)],
            End = bound?.Pattern ?? entry.End,
        };
        (From, To) = (day.AddDays(-3), day.AddDays(4));
    }

    public static Gen<NaiveEntry> Any { get; } =
        from place in Gen.OneOf(Places)
        from rules in Gen.Select(AnyRule.Array[1, 2], AnyRule.Array[0, 3], AnyRule)
        from shift in Gen.OneOf(null, "false", "true", "1d", "-1d", "2d", "1d", "-1d", "24h", "-24h", "1h", "-1h", "15m", "-45m", "7h", "0")
        from limits in Gen.Select(Gen.OneOf(0, 1, 3, 12, 12, 200), Gen.OneOf<int?>(null, null, null, 1, 48))
        from dice in Gen.Int[0, 59].Array[6]
        let day = Instants.At(place.Day)
        select new NaiveEntry(
            new VirtualDate("x")
            {
                Zone = place.Zone,
                Shift = shift,
                MaxShifts = shift is "1h" or "-1h" or "15m" or "-45m" ? limits.Item1 : Math.Min(limits.Item1, 12),
                MaxShift = limits.Item2 is { } hours ? TimeSpan.FromHours(hours) : null,
                Dst = dice[0] % 4 == 0 ? DstPolicy.Literal : null,
                Begin = dice[1] % 5 == 0 ? day.AddHours(-dice[2]) : null,
                End = dice[3] % 5 == 0 ? day.AddHours(dice[4]) : null,
            },
            rules.Item1,
            rules.Item2,
            dice[5] % 10 == 0 ? rules.Item3 : null,
            day);

    public VirtualDate Entry { get; }

    public DateTimeOffset From { get; }

    public DateTimeOffset To { get; }

    /// <summary>Tries every quarter of an hour that could land in the window.</summary>
    public IEnumerable<Occurrence> Scan()
    {
        var reach = (Entry.Shift?.Step.Duration() ?? default) * Entry.MaxShifts + TimeSpan.FromDays(2);
        var found = new List<Occurrence>();
        var end = Instant.FromDateTimeOffset(To + reach);
        for (var time = Instant.FromDateTimeOffset(From - reach); time < end; time += Duration.FromMinutes(15))
        {
            if (Array.Exists(_due, rule => Fires(rule, time)) && Resolve(time)?.InZone(_zone).ToDateTimeOffset() is { } at && at >= From
                && at < To)
                found.Add(new Occurrence("x", at, time.InZone(_zone).ToDateTimeOffset()));
        }
        return found.OrderBy(each => each.At).ThenBy(each => each.DueAt);
    }

    public override string ToString() =>
        $"{Entry.Zone} due {Entry.Due} omit {Entry.Omit} shift {Entry.Shift} x{Entry.MaxShifts} {Entry.MaxShift} {Entry.Dst} "
        + $"[{Entry.Begin}; {Entry.End}] {From:o}";

    private bool Fires(Rule rule, Instant time)
    {
        var zone = ZoneOf(rule);
        var (wall, earlier) = (time.InZone(zone).LocalDateTime, (time - Duration.FromMinutes(15)).InZone(zone).LocalDateTime);
        if (Entry.Dst == DstPolicy.Literal)
            return rule.Fires(wall);
        for (var missing = earlier.PlusMinutes(15); missing < wall; missing = missing.PlusMinutes(15))
        {
            if (rule.Fires(missing))
                return true;
        }
        return rule.Fires(wall) && (rule.Repeats || zone.MapLocal(wall).First().ToInstant() == time);
    }

    private Instant? Resolve(Instant due)
    {
        if (!InBounds(due))
            return null;
        if (!IsOmitted(due) || Entry.Shift == Shift.Keep)
            return due;
        var step = Entry.Shift?.Step ?? default;
        for (var n = 1; step != default && n <= Entry.MaxShifts && !(step.Duration() * n > Entry.MaxShift); n++)
        {
            var wall = _zone.MapLocal(due.InZone(_zone).LocalDateTime.PlusDays(step.Days * n));
            var attempt = !Entry.Shift!.IsCalendarDays ? due + Duration.FromTimeSpan(step) * n
                : wall.Count == 0 ? wall.LateInterval.Start
                : wall.First().ToInstant();
            if (!IsOmitted(attempt))
                return InBounds(attempt) ? attempt : null;
        }
        return null;
    }

    private bool InBounds(Instant time) =>
        !(time.ToDateTimeOffset() < Entry.Begin?.Instant) && !(time.ToDateTimeOffset() > Entry.End?.Instant)
            && (_bound is null || Matches(_bound, time));

    private bool IsOmitted(Instant time) => Array.Exists(_omit, rule => Matches(rule, time));

    private bool Matches(Rule rule, Instant time) => rule.Matches(time.InZone(ZoneOf(rule)).LocalDateTime);

    private DateTimeZone ZoneOf(Rule rule) => rule.Zone is null ? _zone : DateTimeZoneProviders.Tzdb[rule.Zone];

    private sealed record Choice(string Key, string Text, Func<LocalDateTime, bool> Allows);

    private sealed record Rule(Choice? Date, Choice? Hour, Choice? Minute, string? Zone)
    {
        public TimePattern Pattern =>
            Instants.Pattern(Text) with { Zone = Zone };

        private string Text => string.Join(' ', new[] { Date, Hour, Minute }.OfType<Choice>().Select(each => $"{each.Key}={each.Text}"));

        public bool Repeats =>
            (Minute is not null && Hour is null) || $"{Hour?.Text}{Minute?.Text}".Contains("..", StringComparison.Ordinal);

        public bool Matches(LocalDateTime time) =>
            Minute?.Allows(time) != false && Hour?.Allows(time) != false && Date?.Allows(time) != false;

        public bool Fires(LocalDateTime time) =>
            (Minute is not null || (time.Minute == 0 && (Hour is not null || time.Hour == 0))) && Matches(time);
    }
}
