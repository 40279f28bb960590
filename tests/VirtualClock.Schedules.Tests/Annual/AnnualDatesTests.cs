using static VirtualClock.Schedules.Tests.DateLists;

namespace VirtualClock.Schedules.Tests;

public class AnnualDatesTests
{
    [TestCase(1, 11)]
    [TestCase(2, 10)]
    [TestCase(3, 9)]
    [TestCase(4, 8)]
    [TestCase(5, 7)]
    [TestCase(6, 6)]
    [TestCase(12, 12)]
    public void Months_mirror_each_other(int month, int mirror)
    {
        static IEnumerable<int> MonthsOf(AnnualDates dates) => dates.Ranges(2026).Each().Select(date => date.Month).Distinct();
        MonthsOf(new AnnualDates { Months = [month] }).ShouldBe([month]);
        MonthsOf(new AnnualDates { Months = [month], MirrorMonths = true }).ShouldBe(new[] { month, mirror }.Distinct());
        MonthsOf(new AnnualDates { Months = [mirror], MirrorMonths = true }).ShouldBe(new[] { month, mirror }.Distinct());
    }

    [Test]
    public void Months_ranges_and_dynamic_ranges_merge_in_order()
    {
        var dates = new AnnualDates { Months = [10, 2, 2], Include = [Dates.Season(Season.Summer), Dates.Parse("09-20..09-30, 03-01")] };
        dates.Ranges(2028).Text().ShouldBe("02-01..03-01 06-20..10-31");
        dates.Ranges(2028, "Asia/Tokyo").Text().ShouldBe("02-01..03-01 06-21..10-31");
    }

    [Test]
    public void All_constraints_apply_together()
    {
        var dates = new AnnualDates { Months = [5], Weekdays = true, Exclude = [Dates.Holidays("DE"), Dates.Parse("05-15, 2026-05-27")] };
        dates.Ranges(2026).Text().ShouldBe("05-04..05-08 05-11..05-13 05-18..05-22 05-26 05-28..05-29");
        (dates with { Weekdays = false, Weekends = true, Exclude = [Dates.Parse("05-03..05-23")] }).Ranges(2026).Text()
            .ShouldBe("05-02 05-24 05-30..05-31");
        (dates with { Weekends = true }).Ranges(2026).Text().ShouldBe("05-02..05-13 05-16..05-24 05-26 05-28..05-31");
    }

    [TestCase("2026-03-30", "2026-04-02", "03-30..04-02")]
    [TestCase("2020-01-01", "2030-01-01", "01-01..12-31")]
    [TestCase("2027-01-01", "2027-12-31", "")]
    public void Without_months_or_ranges_every_date_within_the_bounds_counts(string first, string last, string ranges) =>
        new AnnualDates().Ranges(2026, within: new DateRange(Day(first), Day(last))).Text().ShouldBe(ranges);

    [Test]
    public void They_print_readably()
    {
        new AnnualDates().ToString().ShouldBe("every day");
        new AnnualDates { Weekends = true }.ToString().ShouldBe("on weekends");
        new AnnualDates
        {
            Months = [9],
            MirrorMonths = true,
            Include = [Dates.Solstice(6)],
            Weekdays = true,
            Exclude = [Dates.Holidays("DE"), Dates.Parse("03-04")],
        }.ToString().ShouldBe(
            "in March and September and on the June solstice, on weekdays only, but not on public holidays in DE or on 4 March");
    }

    [Test]
    public void They_compare_by_value()
    {
        static AnnualDates Create() => new() { Months = [1], Exclude = [Dates.Parse("01-01")] };
        Create().ShouldBe(Create());
        Create().ShouldNotBe(Create() with { MirrorMonths = true });
    }

    [Test]
    public void A_bad_month_or_a_time_of_day_is_refused()
    {
        Should.Throw<ArgumentException>(() => new AnnualDates { Months = [0] }).Message.ShouldStartWith("month 0 is out of range");
        Should.Throw<ArgumentException>(() => new AnnualDates { Exclude = [Dates.Solstice(6).At(new TimeOnly(9, 0))] })
            .Message.ShouldStartWith("Exclude takes whole days, but 'solstice: june, at: 09:00' has a time");
    }
}
