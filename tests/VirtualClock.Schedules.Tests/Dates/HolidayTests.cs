using System.Globalization;
using static VirtualClock.Schedules.Tests.DateLists;
using static VirtualClock.Schedules.Tests.Instants;

namespace VirtualClock.Schedules.Tests;

public class HolidayTests
{
    [TestCase("DE", 2026, "01-01 04-03 04-06 05-01 05-14 05-25 10-03 12-25..12-26")]
    [TestCase(" de_by ", 2026, "01-01 01-06 04-03 04-06 05-01 05-14 05-25 06-04 08-15 10-03 11-01 12-25..12-26")]
    [TestCase("UK", 2027, "01-01 03-26 03-29 05-03 05-31 08-30 12-25..12-28")]
    [TestCase("US", 2027, "01-01 01-18 02-15 05-31 06-18..06-19 07-04..07-05 09-06 10-11 11-11 11-25 12-24..12-25 12-31")]
    [TestCase("US", 9999, "01-01 01-18 02-15 05-31 06-18..06-19 07-04..07-05 09-06 10-11 11-11 11-25 12-24..12-25 12-31")]
    [TestCase("ECB", 2026, "01-01 04-03 04-06 05-01 12-25..12-26")]
    [TestCase("US-NYSE", 2027, "01-01 01-18 02-15 03-26 05-31 06-18..06-19 07-04..07-05 09-06 11-25 12-24..12-25")]
    [TestCase("AU-ACT", 2026, "01-01 01-26 03-09 04-03..04-06 04-25 04-27 06-01 06-08 10-05 12-25..12-26 12-28")]
    [TestCase("AU-VIC", 2026, "01-01 01-26 03-09 04-03..04-06 04-25 06-08 09-25 11-03 12-25..12-26 12-28")]
    [TestCase("CA", 2027, "01-01 03-26 05-24 07-01 09-06 09-30 10-11 11-11 12-25..12-28")]
    [TestCase("CA-ON", 2025, "01-01 02-17 04-18 05-19 07-01 09-01 10-13 12-25..12-26")]
    [TestCase("CA-NL", 2038, "01-01 04-23 07-01 09-06 11-11 12-25 12-27")]
    [TestCase("CH-GE", 2026, "01-01 04-03 04-06 05-14 05-25 08-01 09-10 12-25 12-31")]
    [TestCase("RS", 2026, "01-01..01-02 01-07 02-15..02-17 04-10 04-12..04-13 05-01..05-02 11-11")]
    [TestCase("SK", 2026, "01-01 01-06 04-03 04-06 05-01 07-05 08-29 11-01 12-24..12-26")]
    public void A_year_has_the_holidays_and_the_days_off_in_their_place(string region, int year, string dates) =>
        Dates.Holidays(region).Ranges(year).Text().ShouldBe(dates);

    [TestCase("US", "2028-01-01", true)]
    [TestCase("TR", "2007-01-03", true)]
    [TestCase("PT", "2026-07-01", false)]
    [TestCase("PT-30", "2026-07-01", true)]
    [TestCase("CH-ZH", "2026-04-03", true)]
    [TestCase("FR-67", "2026-12-26", true)]
    [TestCase("CA-QC", "2026-06-24", true)]
    [TestCase("GB-SCT", "2026-11-30", true)]
    [TestCase("AU-VIC", "2026-11-03", true)]
    [TestCase("NZ-AUK", "2035-06-29", true)]
    [TestCase("BR", "2026-11-20", true)]
    [TestCase("IT", "2027-10-04", true)]
    [TestCase("IT", "2025-10-04", false)]
    [TestCase("JP", "2026-09-22", true)]
    [TestCase("JP", "2027-09-21", false)]
    [TestCase("US-NYSE", "2021-12-31", false)]
    [TestCase("US-NYSE", "2032-12-31", false)]
    [TestCase("US-NYSE", "2034-01-02", true)]
    [TestCase("US-NYSE", "2025-01-09", true)]
    [TestCase("AU-ACT", "2017-09-25", true)]
    [TestCase("AU-ACT", "2017-05-29", false)]
    [TestCase("AU-ACT", "2018-05-28", true)]
    [TestCase("AU-NT", "2026-04-27", false)]
    [TestCase("AU-QLD", "2027-04-26", true)]
    [TestCase("CA-BC", "2022-09-30", false)]
    [TestCase("CA-BC", "2023-09-30", true)]
    [TestCase("CA-AB", "2022-12-26", true)]
    [TestCase("CH-GL", "2026-04-09", true)]
    [TestCase("CH-NE", "2023-01-02", true)]
    [TestCase("CH-NE", "2026-01-02", false)]
    [TestCase("CH-VD", "2026-09-21", true)]
    [TestCase("ME", "2024-07-15", true)]
    [TestCase("SK", "2023-09-01", true)]
    public void Regions_and_awkward_days_are_right(string region, string date, bool holiday) =>
        Dates.Holidays(region).AsDue().IsDue(At(date)).ShouldBe(holiday);

    // A misspelt code, or a key that a later package renames, would otherwise correct nothing in silence.
    [Test]
    public void Every_correction_changes_each_of_its_calendars()
    {
        foreach (var correction in HolidayCorrections.All)
        {
            var last = Math.Min(correction.To, Math.Max(correction.From, 2035));
            var years = Enumerable.Range(last - 11, 12).Where(year => year >= correction.From);
            foreach (var calendar in correction.Codes.Split(' ').Select(code => HolidayRegions.Find(code.TrimEnd('*'))))
            {
                var without = calendar.Without(correction);
                years.ShouldContain(
                    year => !calendar.DatesOf(year).ToHashSet().SetEquals(without.DatesOf(year)), $"{calendar.Code}: {correction.Name}");
            }
        }
    }

    [Test]
    public void Payday_moves_back_over_holidays_and_weekends()
    {
        var payday = new VirtualDate("payday")
        {
            Zone = "Europe/Berlin",
            Due = [Pattern("month=4 day=6 hour=9")],
            Omit = [Pattern("day_of_week=sat,sun"), Dates.Holidays("DE")],
            Shift = Shift.Days(-1),
        };
        payday.From("2026-01-01", 1).ShouldBe("2026-04-02T09:00+02:00");
        payday.Describe().ShouldContain("or on public holidays in DE, then 1 day earlier");
        payday.Explain(At("2026-04-06T09:00+02:00")).ToString().ShouldContain("holidays: DE");
    }

    [Test]
    public void Every_calendar_answers_in_its_first_and_last_years() => HolidayRegions.All.Values.ShouldAllBe(calendar =>
        new[] { calendar.FirstYear, 2026, calendar.LastYear }.All(year => Dates.Holidays(calendar.Code).Ranges(year, null).Count >= 4));

    [TestCase("GR", 2100, "1900 to 2099")]
    [TestCase("RS", 1899, "1900 to 2099")]
    [TestCase("JP", 2076, "1980 to 2075")]
    [TestCase("NZ-WGN", 2053, "1 to 2052")]
    [TestCase("TR", 9999, "1901 to 2076")]
    public void A_year_that_a_calendar_does_not_know_is_an_error(string region, int year, string years) =>
        Should.Throw<InvalidOperationException>(() => Dates.Holidays(region).AsDue().Next(At($"{year}-03-01")))
            .Message.ShouldStartWith($"the holidays of {region} are known for the years {years}, but the search reached {year}");

    [Test]
    public void Bounds_keep_a_search_within_the_known_years()
    {
        var entry =
            new VirtualDate("x") { Omit = [Dates.Holidays("TR")], Shift = Shift.Days(1), Begin = At("2026-01-01"), End = At("2026-12-31") };
        entry.Occurrences(DateTimeOffset.MinValue, DateTimeOffset.MaxValue).Count().ShouldBe(365);
    }

    [TestCase("GR")]
    [TestCase("ME")]
    [TestCase("RO")]
    [TestCase("RS")]
    public void Orthodox_Easter_is_right_in_every_known_year(string region)
    {
        var calendar = HolidayRegions.Find(region);
        for (var year = calendar.FirstYear; year <= calendar.LastYear; year++)
        {
            var moon = (19 * (year % 19) + 15) % 30;
            var easter = new JulianCalendar().ToDateTime(year, 3, 22, 0, 0, 0, 0)
                .AddDays(moon + (2 * (year % 4) + 4 * (year % 7) - moon + 34) % 7);
            Dates.Holidays(region).Ranges(year).Each().ShouldContain(DateOnly.FromDateTime(easter.AddDays(1)));
        }
    }

    [Test]
    public void Japan_has_the_equinoxes_in_every_known_year()
    {
        var calendar = HolidayRegions.Find("JP");
        for (var year = calendar.FirstYear; year <= calendar.LastYear; year++)
        {
            var equinoxes = Dates.Equinox(3).Ranges(year, "Asia/Tokyo").Concat(Dates.Equinox(9).Ranges(year, "Asia/Tokyo"));
            equinoxes.Each().ShouldBeSubsetOf(Dates.Holidays("JP").Ranges(year).Each());
        }
    }

    [TestCase("tr-TR")]
    [TestCase("ar-SA")]
    [TestCase("th-TH")]
    public void The_culture_changes_nothing(string culture)
    {
        static string All() =>
            string.Join('\n', HolidayRegions.All.Values.SelectMany(calendar => calendar.DatesOf(2031)).Select(TimeText.Iso));
        var (expected, before) = (All(), CultureInfo.CurrentCulture);
        CultureInfo.CurrentCulture = new CultureInfo(culture);
        try
        {
            All().ShouldBe(expected);
            Dates.Holidays("it").ShouldBe(Dates.Holidays("IT"));
        }
        finally
        {
            CultureInfo.CurrentCulture = before;
        }
    }

    [Test]
    public void A_process_without_cultures_is_told_what_to_set()
    {
        var calendar = new HolidayCalendar("DE", () => throw new TypeInitializationException("Calendar", new CultureNotFoundException()));
        Should.Throw<InvalidOperationException>(() => calendar.Days.Contains(Day("2026-01-01").DayNumber))
            .Message.ShouldContain("<PredefinedCulturesOnly>false</PredefinedCulturesOnly>");
    }

    [TestCase("DE-XX", "holidays 'DE-XX' is not a known region; write DE, DE-BB, DE-BE")]
    [TestCase("CA-XX", "is not a known region; write CA, CA-AB")]
    [TestCase("Germany", "holidays 'Germany' is not a known country code; write AT, AU, BE")]
    [TestCase("", "is not a known country code")]
    public void An_unknown_code_lists_the_choices(string region, string message) =>
        Should.Throw<ArgumentException>(() => Dates.Holidays(region)).Message.ShouldContain(message);
}
