using CsCheck;
using static VirtualClock.Schedules.Tests.Instants;

namespace VirtualClock.Schedules.Tests;

public class PatternFieldTests
{
    [TestCase("day=-1", "2024-02-29", true)]
    [TestCase("day=-1", "2024-02-28", false)]
    [TestCase("day=10..20", "2026-01-20", true)]
    [TestCase("day=10...20", "2026-01-20", false)]
    [TestCase("day=10..-7/2", "2026-02-22", true)]
    [TestCase("day=10..-7/2", "2026-02-24", false)]
    [TestCase("day=-31..-1/2", "2026-02-02", true)]
    [TestCase("day=30..-1", "2026-02-28", false)]
    [TestCase("day=1,15,-1", "2026-04-30", true)]
    [TestCase("month=Feb..april", "2026-04-30", true)]
    [TestCase("month=-1", "2026-12-01", true)]
    [TestCase("year=-1", "9999-12-31", true)]
    [TestCase("day_of_week=mon..fri", "2026-01-03", false)]
    [TestCase("day_of_week=-1", "2026-01-04", true)]
    [TestCase("day_of_year=-1", "2024-12-31", true)]
    [TestCase("day_of_year=366", "2026-12-31", false)]
    [TestCase("week=1", "2024-12-30", true)]
    [TestCase("week=0", "2027-01-03", true)]
    [TestCase("week=53", "2027-01-03", true)]
    [TestCase("week=0", "2026-12-31", false)]
    [TestCase("week=0", "2026-01-01", false)]
    [TestCase("week=-1", "2026-12-28", true)]
    [TestCase("week=-1", "2025-12-22", true)]
    [TestCase("week=-1", "2025-12-29", false)]
    [TestCase("week=-53", "2023-01-01", false)]
    [TestCase("hour=-1", "2026-01-01T23:59:59", true)]
    [TestCase("hour=20...24", "2026-01-01T23:00", true)]
    [TestCase("minute=*/15", "2026-01-01T03:45:10", true)]
    [TestCase("second=false", "2026-01-01", false)]
    [TestCase("millisecond=250", "2026-01-01T00:00:00.2509", true)]
    [TestCase("nanosecond=-1", "2026-01-01T00:00:00.9999999", true)]
    [TestCase("nanosecond=100 millisecond=1", "2026-01-01T00:00:00.0000001", false)]
    [TestCase("hour=9", "2026-01-01T09:00+05:00", true)]
    [TestCase("hour=9 zone=Europe/Berlin", "2026-01-01T08:00Z", true)]
    public void A_pattern_matches_when_every_field_does(string pattern, string time, bool expected) =>
        Pattern(pattern).Matches(At(time)).ShouldBe(expected);

    [Test]
    public void Numbers_days_collections_and_text_convert()
    {
        new TimePattern { DayOfWeek = [DayOfWeek.Sunday, DayOfWeek.Saturday] }.ShouldBe(new TimePattern { DayOfWeek = "sat, sun" });
        new TimePattern { DayOfWeek = new[] { DayOfWeek.Sunday } }.ShouldBe(new TimePattern { DayOfWeek = 7 });
        new TimePattern { Day = [1, "10..12", -1] }.ShouldBe(Pattern("day=-1,1,10..12"));
        new TimePattern { Day = new List<int> { 1, 2 }, Hour = 0 }.GetHashCode().ShouldBe(Pattern("day=2,1 hour=0").GetHashCode());
        new TimePattern { Day = [] }.ShouldBe(new TimePattern { Day = false });
        Pattern("day=1..2").ShouldNotBe(Pattern("day=1...2"));
    }

    [Test]
    public void A_predicate_picks_values() =>
        new VirtualDate("x") { Due = [new TimePattern { Day = PatternField.Where(day => day % 10 == 0) }] }
            .From("2026-02-01", 3).ShouldBe("2026-02-10T00:00 2026-02-20T00:00 2026-03-10T00:00");

    [Test]
    public void Without_default_match_an_unset_field_fails()
    {
        var pattern = Pattern("hour=0 minute=0 second=0 millisecond=0 nanosecond=0") with { DefaultMatch = false };

        pattern.Matches(At("2026-01-01")).ShouldBeFalse();
        pattern.Matches(At("2026-01-01"), TimePart.Time).ShouldBeTrue();
    }

    [Test]
    public void A_changed_copy_does_not_keep_the_masks_of_its_original()
    {
        var nine = Pattern("hour=9");
        nine.Matches(At("2026-01-01T09:00")).ShouldBeTrue();

        (nine with { Hour = 10 }).Matches(At("2026-01-01T09:00")).ShouldBeFalse();
    }

    [TestCase("hour=24", "hour 24 is out of range (0 to 23, or -24 to -1); for midnight write 0")]
    [TestCase("day=-32", "day -32 is out of range (1 to 31, or -31 to -1); write a number in that range")]
    [TestCase("day_of_week=0", "day_of_week 0 is out of range (1 to 7, or -7 to -1); for Sunday write 7 or sun")]
    [TestCase("hour=22..2", "hour 22..2 is reversed; write 22..23,0..2 to go round the end, or 2..22")]
    [TestCase("day=-1..5", "day -1..5 is reversed; write -1,1..5 to go round the end, or 5..-1")]
    [TestCase("day_of_week=fri..tue", "day_of_week fri..tue is reversed; write fri..sun,mon..tue to go round the end, or tue..fri")]
    [TestCase("hour=5...5", "hour 5...5 is empty, since three dots leave the end out; write two dots to include it")]
    [TestCase("hour=9-17", "hour '9-17' has a dash for a range; write 9..17")]
    [TestCase("minute=0..30/0", "minute '0..30/0' has the step 0; write a step of 1 or more that fits the field")]
    [TestCase("minute=5/10", "minute '5/10' has a step but no range; write 5..-1/10 to go on to the end")]
    [TestCase("day_of_week=mnoday", "day_of_week 'mnoday' has the unknown name 'mnoday'; did you mean 'monday'?")]
    [TestCase("hour=mon", "hour 'mon' has the name 'mon', but only month and day_of_week take names; write a number")]
    public void Bad_text_names_the_field_and_the_fix(string pattern, string message) =>
        Should.Throw<FormatException>(() => Pattern(pattern)).Message.ShouldBe(message);

    [Test]
    public void A_bad_argument_names_the_field_and_the_fix()
    {
        Should.Throw<ArgumentException>(() => new TimePattern { Hour = 24 }).Message.ShouldStartWith("hour 24 is out of range");
        Should.Throw<ArgumentException>(() => new TimePattern { Day = DayOfWeek.Monday }).Message.ShouldContain("set DayOfWeek instead");
        Should.Throw<ArgumentException>(() => new TimePattern { Zone = "Europe/Berln" })
            .Message.ShouldContain("did you mean 'Europe/Berlin'?");
    }

    [Test]
    public void Any_text_is_read_or_refused_by_field() =>
        Gen.Select(
            Gen.OneOf(Field.All[..^1]),
            Gen.OneOf("1", "-", "..", ".", ",", "/", "*", " ", "0", "23", "99999999999", "mon", "jan", "é", "٣", "\n").Array[0, 6])
            .Holds(5000, sample =>
            {
                var (field, text) = (sample.Item1, string.Concat(sample.Item2));
                try
                {
                    var pattern = new TimePattern().With(field, text);
                    new TimePattern().With(field, pattern[field]!.ToString()).ShouldBe(pattern);
                    pattern.Describe().ShouldNotBeEmpty();
                }
                catch (FormatException error)
                {
                    error.Message.ShouldStartWith(field.Key);
                }
            });
}
