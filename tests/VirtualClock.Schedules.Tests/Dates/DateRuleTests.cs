using CsCheck;
using static VirtualClock.Schedules.Tests.DateLists;
using static VirtualClock.Schedules.Tests.Instants;

namespace VirtualClock.Schedules.Tests;

public class DateRuleTests
{
    [TestCase("12-24..01-06", 2026, "01-01..01-06 12-24..12-31")]
    [TestCase("02-29", 2026, "")]
    [TestCase("02-29", 2028, "02-29")]
    [TestCase("02-20..02-29", 2026, "02-20..02-28")]
    [TestCase("02-29..03-02", 2026, "03-01..03-02")]
    [TestCase("03-01..02-28", 2028, "01-01..02-28 03-01..12-31")]
    [TestCase("05-10..05-20, 2026-05-15..2026-06-02, 06-03, 2027-07-01", 2026, "05-10..06-03")]
    [TestCase("2025-12-30..2026-01-02", 2026, "01-01..01-02")]
    [TestCase("12-31", 9999, "12-31")]
    public void Listed_dates_give_merged_ranges(string text, int year, string ranges) =>
        Dates.Parse(text).Ranges(year).Text().ShouldBe(ranges);

    [Test]
    public void The_search_finds_what_a_scan_of_the_list_finds()
    {
        var span = Gen.Select(Gen.Bool, Gen.Int[0, 365], Gen.Int[0, 365], Gen.Int[0, 2500], (yearly, a, b, start) => yearly
            ? new DateSpan(Day("2000-01-01").AddDays(a), Day("2000-01-01").AddDays(b), true)
            : new DateSpan(Day("2023-01-01").AddDays(start), Day("2023-01-01").AddDays(start + a * (b % 2)), false));
        span.Array[1, 4].Holds(150, spans =>
        {
            var expected = new[] { new DateRange(Day("2024-01-01"), Day("2029-12-31")) }.Each()
                .Where(date => spans.Any(each => Has(each, date)));
            Dates.Parse(string.Join(",", spans)).AsDue().Occurrences(At("2024-01-01"), At("2030-01-01"))
                .Select(each => DateOnly.FromDateTime(each.At.DateTime)).SequenceEqual(expected).ShouldBeTrue();
        });

        static bool Has(DateSpan span, DateOnly date)
        {
            date = span.Yearly ? new DateOnly(2000, date.Month, date.Day) : date;
            return span.First <= span.Last ? date >= span.First && date <= span.Last : date >= span.First || date <= span.Last;
        }
    }

    [Test]
    public void Dates_fire_at_the_start_of_the_day_or_at_their_time()
    {
        Dates.Parse("02-29").AsDue("Europe/Berlin").From("2096-03-01", 1).ShouldBe("2104-02-29T00:00+01:00");
        Dates.Parse("09-06").AsDue("America/Santiago").From("2026-01-01", 1).ShouldBe("2026-09-06T01:00-03:00");
        var halfPastTwo = Dates.Parse("03-29, 10-25").At(new TimeOnly(2, 30)).AsDue("Europe/Berlin");
        halfPastTwo.From("2026-01-01", 2).ShouldBe("2026-03-29T03:00+02:00 2026-10-25T02:30+02:00");
        (halfPastTwo with { Dst = DstPolicy.Literal }).From("2026-01-01", 2).ShouldBe("2026-10-25T02:30+02:00 2026-10-25T02:30+01:00");
        Dates.Parse("01-01").At(new TimeOnly(123_456_789)).AsDue().From("2026-01-01", 1).ShouldBe("2026-01-01T00:00:12.3456789");
    }

    [TestCase(false, "2026-12-23T23:59:59+01:00", false)]
    [TestCase(false, "2026-12-24T00:00:00+01:00", true)]
    [TestCase(false, "2026-12-24T23:59:59+01:00", true)]
    [TestCase(true, "2026-12-24T08:59:59+01:00", false)]
    [TestCase(true, "2026-12-24T09:00:59+01:00", true)]
    [TestCase(true, "2026-12-24T09:01:00+01:00", false)]
    public void Dates_omit_whole_local_days_or_one_minute(bool atNine, string time, bool omitted)
    {
        var rule = atNine ? Dates.Parse("12-24").At(new TimeOnly(9, 0)) : Dates.Parse("12-24");
        new VirtualDate("x") { Zone = "Europe/Berlin", Omit = [rule] }.IsOmitted(At(time)).ShouldBe(omitted);
    }

    [TestCase(4, DayOfWeek.Thursday, 11, "11-26")]
    [TestCase(-1, DayOfWeek.Monday, 5, "05-25")]
    [TestCase(-2, DayOfWeek.Sunday, 3, "03-22")]
    [TestCase(5, DayOfWeek.Friday, null, "01-30 05-29 07-31 10-30")]
    [TestCase(-5, DayOfWeek.Friday, null, "01-02 05-01 07-03 10-02")]
    public void The_nth_weekday_counts_from_either_end(int nth, DayOfWeek weekday, int? month, string dates) =>
        Dates.NthWeekday(nth, weekday, month).Ranges(2026).Text().ShouldBe(dates);

    [Test]
    public void Day_intervals_start_at_their_anchor_and_keep_the_wall_clock()
    {
        var sprint = Dates.EveryWeeks(2, Day("2026-03-16")).At(new TimeOnly(9, 0)).AsDue("Europe/Berlin");
        sprint.From("2020-01-01", 3).ShouldBe("2026-03-16T09:00+01:00 2026-03-30T09:00+02:00 2026-04-13T09:00+02:00");
        sprint.Previous(At("2026-03-16")).ShouldBeNull();
    }

    [Test]
    public void Day_intervals_are_plain_arithmetic() => Gen
        .Select(Gen.OneOf(Gen.Int[1, 40], Gen.Int[1, Tick.Days]), Gen.Int[0, Tick.Days - 1])
        .Holds(300, sample =>
        {
            var (days, first) = sample;
            var expected = Enumerable.Range(0, 40).Select(n => first + (long)n * days).Where(day => day < Tick.Days);
            Dates.EveryDays(days, DateOnly.FromDayNumber(first)).AsDue().Occurrences(DateTimeOffset.MinValue, DateTimeOffset.MaxValue)
                .Take(40).Select(each => each.At.Ticks / Tick.Day).ShouldBe(expected);
        });

    [Test]
    public void A_function_gives_dates_that_may_cross_the_new_year()
    {
        var rule = Dates.Custom("the winter break", year => year == 2026 ? [Day("2026-12-31"), Day("2027-01-01"), Day("2025-12-31")] : []);
        rule.AsDue().From("2000-01-01", 9).ShouldBe("2025-12-31T00:00 2026-12-31T00:00 2027-01-01T00:00");
        rule.HasFunction.ShouldBeTrue();
        rule.Describe().ShouldBe("on the winter break");
    }

    [Test]
    public void A_function_that_ignores_its_year_is_an_error() =>
        Should.Throw<InvalidOperationException>(() => Dates.Custom("launch", _ => [Day("2030-01-01")]).Ranges(2026))
            .Message.ShouldStartWith("the function of 'launch' returned 2030-01-01 for the year 2025");

    [Test]
    public void Dates_that_are_over_or_all_omitted_never_occur()
    {
        Dates.On(Day("2020-01-01")).AsDue().Next(At("2026-01-01")).ShouldBeNull();
        Dates.On().AsDue().Next(DateTimeOffset.MinValue).ShouldBeNull();
        Dates.On(Day("9999-12-31")).AsDue().From("0001-01-01", 2).ShouldBe("9999-12-31T00:00");
        new VirtualDate("x") { Omit = [Dates.Parse("jan..dec")] }.Next(At("2026-01-01")).ShouldBeNull();
        new VirtualDate("x") { Omit = [Dates.Parse("2020-01-01..9999-12-31")] }.Next(At("2026-01-01")).ShouldBeNull();
        (Dates.EveryWeeks(2, Day("2026-01-05")).AsDue() with { Omit = [Pattern("day_of_week=mon")] }).Next(At("2026-01-01")).ShouldBeNull();
    }

    [Test]
    public void A_long_omitted_range_is_not_taken_for_never() =>
        new VirtualDate("x") { Omit = [Dates.Between(Day("2020-01-01"), Day("3000-06-30"))] }.From("2026-01-01", 1)
            .ShouldBe("3000-07-01T00:00");

    private static IEnumerable<TestCaseData> Rules()
    {
        static TestCaseData Case(Func<DateRule> rule, string keys, string words) =>
            new TestCaseData(rule, keys, words).SetArgDisplayNames(keys);
        yield return Case(
            () => Dates.Parse("01-01,05-01,12-24..12-31,2026-03-04"),
            "dates: 01-01, 05-01, 12-24..12-31, 2026-03-04",
            "on 1 January, 1 May, from 24 December to 31 December and on 4 March 2026");
        yield return Case(
            () => Dates.Holidays("de-by").At(new(9, 0)), "holidays: DE-BY, at: 09:00", "at 09:00 on public holidays in DE-BY");
        yield return Case(() => Dates.NthWeekday(-1, DayOfWeek.Friday), "nth: -1, weekday: friday", "on the last Friday of the month");
        yield return Case(
            () => Dates.NthWeekday(2, DayOfWeek.Sunday, 5), "nth: 2, weekday: sunday, month: may", "on the 2nd Sunday of May");
        yield return Case(() => Dates.Season(Season.Winter), "season: winter", "in the northern winter");
        yield return Case(
            () => Dates.Season(Season.Spring, Hemisphere.Southern), "season: spring, hemisphere: southern", "in the southern spring");
        yield return Case(() => Dates.Solstice(6), "solstice: june", "on the June solstice");
        yield return Case(() => Dates.Equinox(3), "equinox: march", "on the March equinox");
        yield return Case(
            () => Dates.EveryDays(14, Day("2026-01-05")), "every: 2w, from: 2026-01-05", "on every 2nd Monday from 5 January 2026");
        yield return Case(
            () => Dates.EveryDays(3, Day("2026-01-05")), "every: 3d, from: 2026-01-05", "on every 3rd day from 5 January 2026");
    }

    [TestCaseSource(nameof(Rules))]
    public void A_rule_prints_and_compares_by_value(Func<DateRule> create, string keys, string words)
    {
        var rule = create();
        (rule.ToString(), rule.Describe(), rule.HasFunction).ShouldBe((keys, words, false));
        rule.Ranges(2026).ShouldNotBeEmpty();
        (rule, rule.GetHashCode()).ShouldBe((create(), create().GetHashCode()));
        rule.ShouldNotBe(rule.At(new TimeOnly(1, 0)));
    }

    [TestCaseSource(nameof(Rules))]
    public void A_rule_answers_at_both_ends_of_time(Func<DateRule> create, string keys, string words)
    {
        foreach (var zone in (string[])["+14:00", "-12:00", "Europe/Berlin"])
        {
            var entry = create().AsDue(zone);
            var (first, last) = (entry.Next(DateTimeOffset.MinValue)!.Value.At, entry.Previous(DateTimeOffset.MaxValue)!.Value.At);
            (entry.Previous(first), entry.Next(last), last.Year).ShouldBe((null, null, 9999), $"{keys} ({words}) in {zone}");
        }
    }

    [Test]
    public void A_bad_argument_names_the_fix()
    {
        static string Error(Action action) => Should.Throw<ArgumentException>(action).Message;
        Error(() => Dates.NthWeekday(0, DayOfWeek.Monday)).ShouldStartWith("nth 0 is out of range; write 1 to 5, or -1 (the last) to -5");
        Error(() => Dates.NthWeekday(1, DayOfWeek.Monday, 13)).ShouldStartWith("month 13 is out of range");
        Error(() => Dates.NthWeekday(1, (DayOfWeek)7)).ShouldStartWith("weekday 7 is unknown; write Sunday, Monday");
        Error(() => Dates.Season((Season)4)).ShouldStartWith("season 4 is unknown");
        Error(() => Dates.Solstice(3)).ShouldStartWith("month 3 has no solstice; write 6 (June) or 12 (December)");
        Error(() => Dates.Equinox(6)).ShouldStartWith("month 6 has no equinox");
        Error(() => Dates.EveryDays(0, default)).ShouldStartWith("every 0 days is out of range");
        Error(() => Dates.EveryWeeks(int.MaxValue, default)).ShouldStartWith("every 2147483647 weeks is out of range");
        Error(() => Dates.Between(Day("2026-02-01"), Day("2026-01-01"))).ShouldStartWith("the range ends (2026-01-01) before it starts");
        Error(() => Dates.Solstice(6).Ranges(0)).ShouldStartWith("year 0 is out of range");
    }
}
