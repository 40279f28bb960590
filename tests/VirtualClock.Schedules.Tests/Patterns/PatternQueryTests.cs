using static VirtualClock.Schedules.Tests.Instants;

namespace VirtualClock.Schedules.Tests;

public class PatternQueryTests
{
    [TestCase("year=2018 day=15 hour=0", "2023-12-09T12:56:26", "2018-12-15T00:56:26")]
    [TestCase("", "2026-05-05T05:05:05.5+02:00", "2026-05-05T05:05:05.5+02:00")]
    [TestCase("minute=10", "2026-12-31T23:30", "2027-01-01T00:10")]
    [TestCase("millisecond=0", "2026-01-01T00:00:59.5", "2026-01-01T00:01")]
    [TestCase("month=2 day=-3", "2026-01-10", "2026-02-26T00:00")]
    [TestCase("month=2 day=29", "2026-01-10", "2028-02-29T00:00")]
    [TestCase("day=13 day_of_week=fri", "2026-04-01", "2026-11-13T00:00")]
    [TestCase("year=2018 day=15 day_of_week=mon", "2023-12-09", "2018-01-15T00:00")]
    [TestCase("hour=2 zone=Europe/Berlin", "2026-03-29T00:30+01:00", "2026-03-30T02:30+02:00")]
    [TestCase("minute=45 zone=Europe/Berlin", "2026-10-25T02:30+01:00", "2026-10-25T02:45+01:00")]
    public void Materializing_gives_a_match_near_the_hint(string pattern, string hint, string expected) =>
        Short(Pattern(pattern).Materialize(At(hint))).ShouldBe(expected);

    [Test]
    public void A_materialized_time_always_matches() => NaiveEntry.Any.Holds(300, sample =>
    {
        var pattern = (TimePattern)sample.Entry.Due[0];
        pattern.Matches(pattern.Materialize(sample.From.AddSeconds(12345))).ShouldBeTrue();
    });

    [TestCase("month=2 day=30")]
    [TestCase("hour=false")]
    [TestCase("year=2026 month=3 day=29 hour=2 zone=Europe/Berlin")]
    public void A_pattern_that_cannot_match_does_not_materialize(string pattern) =>
        Should.Throw<InvalidOperationException>(() => Pattern(pattern).Materialize(At("2026-01-01")))
            .Message.ShouldStartWith("no time matches");

    [TestCase("hour=9..12", "hour=12..14 minute=5", true)]
    [TestCase("hour=9..12", "hour=13", false)]
    [TestCase("hour=-1", "hour=23", true)]
    [TestCase("minute=0..59/2", "minute=1..59/2", false)]
    [TestCase("day=-1", "day=31", false)]
    [TestCase("day=-1", "day=-3..-1", true)]
    [TestCase("day=10..-7", "day=15", true)]
    [TestCase("day=10..-7", "day=-7", true)]
    [TestCase("day=10..-7", "day=-1", false)]
    [TestCase("week=-1", "week=52,53", false)]
    [TestCase("week=-1", "", true)]
    [TestCase("day=false", "", false)]
    [TestCase("month=2", "day=30", true)]
    public void Patterns_overlap_field_by_field_in_either_order(string a, string b, bool expected) =>
        (Pattern(a).Overlaps(Pattern(b)), Pattern(b).Overlaps(Pattern(a))).ShouldBe((expected, expected));

    [Test]
    public void Overlap_can_ask_for_one_part_and_refuses_what_it_cannot_compare()
    {
        var even = new TimePattern { Day = PatternField.Where(day => day % 2 == 0) };

        Pattern("day=1 hour=1").Overlaps(Pattern("day=1 hour=2"), TimePart.Date).ShouldBeTrue();
        (even.Overlaps(Pattern("day=3,4")), even.Overlaps(Pattern("day=3"))).ShouldBe((true, false));
        Should.Throw<ArgumentException>(() => even.Overlaps(even)).Message.ShouldContain("predicate for day");
        Should.Throw<ArgumentException>(() => Pattern("zone=UTC").Overlaps(Pattern("zone=Asia/Tokyo")))
            .Message.ShouldContain("different zones");
    }

    [TestCase("day=-1", "day=30", "2026-04-30T00:00")]
    [TestCase("month=2", "day=30", null)]
    [TestCase("second=0..29", "second=30..59", null)]
    [TestCase("hour=9 zone=Europe/Berlin", "hour=4 zone=America/New_York", "2026-03-08T09:00+01:00")]
    public void The_first_shared_match_is_exact(string a, string b, string? expected) =>
        (Pattern(a).FirstSharedMatch(Pattern(b), At("2026-01-01")) is { } time ? Short(time) : null).ShouldBe(expected);

    [Test]
    public void Stepping_lists_matches_at_least_an_interval_apart()
    {
        string Steps(TimeSpan? interval, int every) =>
            string.Join(' ', Pattern("hour=10").Step(At("2026-01-01T10:58+01:00"), interval, every).Take(3).Select(Short));

        Steps(null, 1).ShouldBe("2026-01-01T10:58+01:00 2026-01-01T10:59+01:00 2026-01-02T10:00+01:00");
        Steps(TimeSpan.FromMinutes(40), 2).ShouldBe("2026-01-01T10:58+01:00 2026-01-02T10:40+01:00 2026-01-03T10:40+01:00");
        Pattern("year=2020").FirstMatch(At("2026-01-01")).ShouldBeNull();
        Should.Throw<ArgumentException>(() => Steps(TimeSpan.Zero, 1));
    }

    [Test]
    public void A_pattern_made_from_a_time_matches_only_that_time_until_a_part_is_cleared()
    {
        var time = At("2026-03-04T05:06:07.1234567+02:00");
        var pattern = TimePattern.From(time);

        pattern.Step(time.AddYears(-1), TimeSpan.FromTicks(1)).ShouldBe([time]);
        pattern.WithoutTime().ShouldBe(Pattern("year=2026 month=3 day=4"));
        pattern.WithoutDate().Matches(time.AddDays(9)).ShouldBeTrue();
    }

    [Test]
    public void Expanding_gives_single_values_that_match_the_same_times()
    {
        Pattern("day=1,-1 hour=9..13/4 minute=true").Expand().ShouldBe(
            Patterns("day=1 hour=9 minute=true|day=1 hour=13 minute=true|day=-1 hour=9 minute=true|day=-1 hour=13 minute=true"));
        var (whole, days) = (Pattern("day=10..-7"), Enumerable.Range(0, 800).Select(day => At("2023-01-01").AddDays(day)));
        var parts = whole.Expand().ToList();
        days.Where(day => parts.Exists(part => part.Matches(day))).ShouldBe(days.Where(day => whole.Matches(day)));
        Should.Throw<InvalidOperationException>(() => Pattern("day=2..-2/2").Expand()).Message.ShouldContain("same sign");
    }

    [TestCase("", "every day")]
    [TestCase("hour=9 minute=30", "at 09:30 every day")]
    [TestCase("hour=9,17 day_of_week=mon..fri", "at 09:00 and 17:00 on Monday to Friday")]
    [TestCase("minute=15", "at minute 15 of every hour")]
    [TestCase("minute=*/5 hour=9...17", "every 5th minute of hours 9 to 16 every day")]
    [TestCase("day=-1 hour=9", "at 09:00 on the last day of the month")]
    [TestCase("day=1..7 day_of_week=1 zone=Asia/Tokyo", "on the 1st to the 7th of the month if it is Monday in Asia/Tokyo")]
    [TestCase("month=12 day=24..26 year=2026", "on the 24th to the 26th in December in 2026")]
    [TestCase("week=1,2", "in weeks 1 and 2")]
    [TestCase("day=false", "never")]
    public void A_pattern_reads_as_English(string pattern, string expected) => Pattern(pattern).Describe().ShouldBe(expected);
}
