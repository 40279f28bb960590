using VirtualClock.Schedules;
using static VirtualClock.Formats.Tests.Files;

namespace VirtualClock.Formats.Tests;

public class RuleTests
{
    private static readonly (string Keys, ScheduleRule Rule)[] Spellings =
    [
        ("Cron: '0 0 9 ? * 2', DIALECT: Quartz", new CronRule("0 0 9 ? * 2", CronDialect.Quartz)),
        ("cron: 30 2 * * *, dialect: ", new CronRule("30 2 * * *", CronDialect.Unix)),
        ("every: 21600, phase: PT15M", new IntervalRule(TimeSpan.FromHours(6), TimeSpan.FromMinutes(15))),
        ("every: 2w", new IntervalRule(TimeSpan.FromDays(14))),
        ("at: 9:30 pm, every: 2 weeks, from: 5 Jan 2026", Dates.EveryWeeks(2, new DateOnly(2026, 1, 5)).At(new TimeOnly(21, 30))),
        ("dates: [12-24..12-31, 2026-04-03]", Dates.Parse("12-24..12-31, 2026-04-03")),
        ("dates: []", Dates.On()),
        ("holidays: NO", Dates.Holidays("NO")),
        ("holidays: ' de-by '", Dates.Holidays("DE-BY")),
        ("nth: Last, weekday: 7", Dates.NthWeekday(-1, DayOfWeek.Sunday)),
        ("month: NOV, weekday: Thursday, nth: '4'", Dates.NthWeekday(4, DayOfWeek.Thursday, 11)),
        ("season: Fall, hemisphere: South", Dates.Season(Season.Autumn, Hemisphere.Southern)),
        ("solstice: 12", Dates.Solstice(12)),
        ("equinox: Sep", Dates.Equinox(9)),
        ("sun: Sunset, latitude: '-33.9', longitude: 151, offset: -20m", new SunRule(SunEvent.Sunset, new(-33.9, 151), new(0, -20, 0))),
        ("temporal: { cron_string: '@daily' }", new ScheduleSpec().WithCronStrings("@daily")),
    ];

    [TestCaseSource(nameof(Spellings))]
    public void A_rule_may_be_spelled_in_other_ways((string Keys, ScheduleRule Rule) each) =>
        Entry($"due: {{ {each.Keys} }}").Due.ShouldBe([each.Rule]);

    [TestCase("holidays: ", "a rule with holidays needs a value for holidays, as in holidays: DE-BY")]
    [TestCase("holiday: DE", "did you mean 'holidays'?")]
    [TestCase("holidays: XX", "'XX'")]
    [TestCase("holidays: DE, hour: 9", "give the time of day as at: 09:30")]
    [TestCase("holidays: DE, at: 9", "at '9' is not a time of day")]
    [TestCase("holidays: DE, dates: 12-24", "one rule cannot have both dates and holidays")]
    [TestCase("day: 1, at: '09:00'", "a pattern gives its time as hour and minute")]
    [TestCase("day: 1, shift: 1d", "it belongs to the entry")]
    [TestCase("weekday: mon", "write day_of_week")]
    [TestCase("latitude: 5", "it needs sun beside it")]
    [TestCase("cron: '0 0 9 * * ?'", "quartz")]
    [TestCase("cron: '0 0 9 * * ?', dialect: quarz", "dialect must be unix, cronos, quartz, temporal, ncrontab, crontab")]
    [TestCase("cron: '@daily', location: UTC", "set zone on the entry")]
    [TestCase("every: 0", "every 0s is not positive")]
    [TestCase("every: 1d, at: '09:00'", "at needs a first date")]
    [TestCase("every: 24h, from: 2026-01-05", "every must be whole days or weeks")]
    [TestCase("every: 1d, from: 2026-01-05, phase: 1h", "phase does not go with from")]
    [TestCase("every: 1d, from: 2026-01-05 09:00", "from '2026-01-05 09:00' is not a date")]
    [TestCase("every: 1d, from: 03/04/2026", "is ambiguous")]
    [TestCase("dates: [12-24, 03/04/2026]", "is ambiguous")]
    [TestCase("nth: 1", "needs a value for weekday")]
    [TestCase("nth: 6, weekday: mon", "nth 6 is out of range")]
    [TestCase("nth: 1, weekday: 0", "weekday must be one day")]
    [TestCase("nth: 1, weekday: mon, month: jan..mar", "month must be one month")]
    [TestCase("season: monsoon", "season must be spring, summer, autumn or winter")]
    [TestCase("solstice: summer", "solstice must be june or december")]
    [TestCase("equinox: june", "equinox must be march or september")]
    [TestCase("sun: noon, latitude: 5", "needs a value for longitude")]
    [TestCase("sun: noon, latitude: '52,52', longitude: 13", "latitude must be a number with a decimal point")]
    [TestCase("sun: noon, latitude: 151, longitude: 13", "latitude 151 is out of range")]
    [TestCase("temporal: '@daily'", "temporal must be a mapping")]
    public void A_bad_rule_says_what_to_write(string keys, string expected) => EntryError($"due: {{ {keys} }}").ShouldContain(expected);

    [Test]
    public void Each_mistake_in_a_rule_has_its_own_position() =>
        Errors("- id: x\n  due:\n  - sun: dusk\n    latitude: 91\n    longitude: east\n    offset: soon")
            .Select(error => (error.Line, error.Column)).ShouldBe([(3, 10), (4, 15), (5, 16), (6, 13)]);

    [Test]
    public void A_rule_that_cannot_omit_is_reported_where_it_stands() =>
        Error("- id: x\n  omit:\n  - { hour: 9 }\n  - { sun: noon, latitude: 0, longitude: 0 }").ShouldStartWith("4:5: omit cannot take");

    [Test]
    public void A_rule_with_a_function_cannot_be_written()
    {
        ScheduleRule[] rules = [Dates.Custom("none", _ => []), new SunRule(SunEvent.Custom("dusk", (_, _) => null), default)];

        foreach (var rule in rules)
            Should.Throw<NotSupportedException>(new ScheduleFile([new("x") { Due = [rule] }]).ToJson).Message.ShouldContain("function");
    }
}
