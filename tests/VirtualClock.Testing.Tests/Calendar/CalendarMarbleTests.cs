using System.Globalization;

namespace VirtualClock.Testing.Tests;

public sealed class CalendarMarbleTests
{
    private const string Berlin = "Europe/Berlin";

    private static readonly FrameScale Days = Frame.Day.Scale;

    private static readonly VirtualDate Standup = new("standup")
    {
        Zone = Berlin,
        Due = [new TimePattern { Hour = 9, Minute = 30 }],
        Omit = [new TimePattern { DayOfWeek = "sat,sun" }],
    };

    private static readonly VirtualDate Payroll = new("payroll")
    {
        Zone = Berlin,
        Due = [new TimePattern { Day = -1, Hour = 9 }],
        Omit = [new TimePattern { DayOfWeek = "sat,sun" }],
        Shift = Shift.Days(-1),
    };

    [Test]
    public void Standup_skips_weekends()
    {
        var standup = new VirtualDate("standup")
        {
            Zone = "Europe/Berlin",
            Due = [new TimePattern { Hour = 9, Minute = 30 }],
            Omit = [new TimePattern { DayOfWeek = "sat,sun" }],
        };
        var clock = new VirtualTimeClock(DateTimeOffset.Parse("2026-03-23T00:00+01:00", CultureInfo.InvariantCulture), "Europe/Berlin");

        standup.Observe(clock).ShouldOccur(clock, Frame.Day, "xxxxx--xxxxx--");

        clock.Now.ShouldBe(At("2026-04-06T00:00+02:00"));
        clock.ShouldHaveNoPendingWork();
    }

    [TestCase("xxxx---")]
    [TestCase("xxxxxx-")]
    [TestCase("-xxxxx-")]
    [TestCase("xxxx(xx)--")]
    [TestCase("xxxxs--")]
    [TestCase("xxxxx-|")]
    [TestCase("xxxxx#")]
    [TestCase("xxxxx---")]
    public void Any_other_week_fails(string diagram) => FailureOf(() => Check(Standup, "2026-03-23T00:00+01:00", Frame.Day, diagram));

    [Test]
    public void Midnight_belongs_to_the_day_that_it_starts_and_calls_can_follow_each_other()
    {
        var clock = new VirtualTimeClock(At("2026-10-23T00:00+02:00"), Berlin);
        var midnights = new VirtualDate("midnight") { Zone = Berlin }.Observe(clock).Publish();
        using var connection = midnights.Connect();

        midnights.ShouldOccur(clock, Frame.Day, "xxx");
        midnights.ShouldOccur(clock, Frame.Day, "xx");
    }

    [Test]
    public void The_first_frame_is_what_is_left_of_the_present_one()
    {
        Check(Standup, "2026-03-26T10:00+01:00", Frame.Day, "-x--x");
        Check(Standup, "2026-03-26T10:00+01:00", Frame.Week, "x(xxxxx)");
        Check(Payroll, "2026-01-15T00:00+01:00", Frame.Month, "ssoosoooosoo");
    }

    [TestCase("2026-03-29T00:00+01:00", Berlin, 23)]
    [TestCase("2026-10-25T00:00+02:00", Berlin, 25)]
    [TestCase("2026-01-01T00:00+05:45", "Asia/Kathmandu", 24)]
    public void A_day_has_as_many_hour_frames_as_hours(string start, string zone, int hours)
    {
        var hourly = new VirtualDate("hourly") { Zone = zone, Due = [new TimePattern { Minute = 59 }], Dst = DstPolicy.Literal };
        var daily = new VirtualDate("daily") { Zone = zone };

        Check(hourly, start, Frame.Day, $"({new string('x', hours)})", zone);
        Check(daily, start, Frame.Hour, $"x{new string('-', hours - 1)}x", zone);
    }

    [Test]
    public void A_day_that_a_zone_skipped_has_no_frame() =>
        Check(new VirtualDate("noon") { Zone = "Pacific/Apia", Due = [new TimePattern { Hour = 12 }], Dst = DstPolicy.Literal },
            "2011-12-28T00:00-10:00", Frame.Day, "xxxx", "Pacific/Apia");

    [Test]
    public void A_duration_counts_calendar_frames()
    {
        Check(Payroll, "2026-03-01T00:00+01:00", Frame.Day, "30d o 29d o");
        Should.Throw<MarbleFormatException>(() => Check(Payroll, "2026-03-01T00:00+01:00", Frame.Day, "36h o"));
        Should.Throw<MarbleFormatException>(() => Check(Payroll, "2026-03-01T00:00+01:00", Frame.Month, "28d o"));
    }

    [Test]
    public void A_map_binds_letters_to_ids_and_predicates()
    {
        static void Expect(string diagram)
        {
            var clock = new VirtualTimeClock(At("2026-03-30T00:00+02:00"), Berlin);
            Standup.Observe(clock).Merge(Payroll.Observe(clock))
                .ShouldOccur(clock, Frame.Day, diagram, new { p = "payroll", m = Marble.Match<Occurrence>(o => o.At.Minute == 30) });
        }

        Expect("m(pm)x");
        FailureOf(() => Expect("m(mp)x"));
        Should.Throw<MarbleFormatException>(() => Expect("mq")).Message.ShouldStartWith("'q' stands for nothing: write x (any occurrence)");
    }

    [Test]
    public void The_end_of_a_schedule_is_checked_only_if_the_diagram_has_one()
    {
        var bounded = Standup with { End = At("2026-03-24T12:00+01:00") };

        Check(bounded, "2026-03-23T00:00+01:00", Frame.Day, "xx---");
        Check(bounded, "2026-03-23T00:00+01:00", Frame.Day, "x(x|)");
        FailureOf(() => Check(bounded, "2026-03-23T00:00+01:00", Frame.Day, "xx|"));
        FailureOf(() => Observable.Throw<Occurrence>(new IOException()).ShouldOccur(new VirtualTimeClock(), Frame.Day, "--"));
    }

    [Test]
    public void A_diagram_without_frames_is_refused() =>
        Should.Throw<MarbleFormatException>(() => Check(Standup, "2026-03-23T00:00+01:00", Frame.Day, " "));

    [Test]
    public void A_marble_test_can_use_calendar_frames() => MarbleTest.Run(
        m =>
        {
            var paused = m.Hot("---p");
            m.Expect(Standup.Observe(m.Clock).TakeUntil(paused)).ToBe("o--|");
            m.Expect(m.Cold("--a").Select(_ => m.Clock.GetLocalNow().Hour), "-^").ToBe("---0");
            m.ExpectSubscriptions(paused).ToBe("^--!");
        },
        Frame.Day,
        new VirtualTimeClock(At("2026-03-27T00:00+01:00"), Berlin));

    [Test]
    public void A_missing_day_gets_a_ruler_and_its_reason() =>
        FailureOf(() => Check(Standup, "2026-03-23T00:00+01:00", Frame.Day, "xxxxxx-xxxxx--")).ShouldBe("""
            schedule.Observe(clock)
                           Mar 23 Mar 30
                           MTWTFSSMTWTFSS
                                 *
                should be  xxxxxx-xxxxx--
                but was    xxxxx--xxxxx--
                                ^ on Sat 2026-03-28: expected x, got nothing (omitted by day_of_week: sat,sun)
                           * on Sun 2026-03-29 clocks go forward from 02:00 +01:00 to 03:00 +02:00
                where      x = any value
            """);

    [Test]
    public void A_shift_says_why() => FailureOf(() => Check(Payroll, "2026-01-01T00:00+01:00", Frame.Month, "ooo")).ShouldBe("""
        schedule.Observe(clock)
                       2026
                       JFM
                         *
            should be  ooo
            but was    sso
                       ^ in January 2026: expected o, got s = payroll Fri 2026-01-30 09:00 +01:00, shifted from Sat 2026-01-31 09:00 +01:00
                         (omitted by day_of_week: sat,sun)
                       * on Sun 2026-03-29 clocks go forward from 02:00 +01:00 to 03:00 +02:00
            where      o = an occurrence on its due time
                       s = a shifted occurrence
        """);

    [Test]
    public void A_repeated_hour_is_marked() => FailureOf(() => Check(
        new VirtualDate("backup") { Zone = Berlin, Due = [new TimePattern { Hour = 3 }] },
        "2026-10-24T21:00+02:00",
        Frame.Hour,
        "------x-----"))
        .ShouldBe("""
            schedule.Observe(clock)
                           Sat Oct 24
                           21 0   3  6
                                 *
                should be  ------x-----
                but was    -------x----
                                 ^ in the hour from Sun 2026-10-25 02:00 +01:00: expected x, got nothing
                                   (nothing is due then; x came in the hour from Sun 2026-10-25 03:00 +01:00)
                           * on Sun 2026-10-25 clocks go back from 03:00 +02:00 to 02:00 +01:00
                where      x = any value
            """);

    [Test]
    public void A_year_is_cut_to_the_difference_and_given_in_full()
    {
        var year = string.Concat(Enumerable.Repeat("xxxxx--", 52));
        var lines = FailureOf(() => Check(Standup, "2026-01-05T00:00+01:00", Frame.Day, year.Remove(140, 1).Insert(140, "-"))).Split('\n');

        string.Join('\n', lines[..^1]).ShouldBe("""
            schedule.Observe(clock)
                              Apr 15      Apr 27 May 4  May 11 May 18 May 25 Jun 1  Jun 8  Jun 15 Jun 22 Jun 29
                              WTFSSMTWTFSSMTWTFSSMTWTFSSMTWTFSSMTWTFSSMTWTFSSMTWTFSSMTWTFSSMTWTFSSMTWTFSSMTWTF
                should be  ...xxx--xxxxx--xxxxx--xxxxx--xxxxx--xxxxx---xxxx--xxxxx--xxxxx--xxxxx--xxxxx--xxxxx...
                but was    ...xxx--xxxxx--xxxxx--xxxxx--xxxxx--xxxxx--xxxxx--xxxxx--xxxxx--xxxxx--xxxxx--xxxxx...
                                                                      ^ on Mon 2026-05-25: expected nothing, got x = standup Mon 2026-05-25 09:30 +02:00
                where      x = any value
                This is the part around the first difference. In all, 259 events expected and 260 events recorded.
            """);
        lines[^1].ShouldBe($"    in full    {year}");
    }

    [Test]
    public void A_chart_aligns_its_rows_under_a_ruler_and_each_row_passes_as_a_test()
    {
        var (from, to) = (At("2026-02-23T00:00+01:00"), At("2026-04-05T12:00+02:00"));
        var twice = Standup with { Id = "twice", Due = [new TimePattern { Day = 3, Hour = "9,17" }] };
        VirtualDate[] entries = [Standup, Payroll, twice];
        var end = At("2026-04-06T00:00+02:00");

        var chart =
            CalendarChart.Draw(entries.Select(entry => (entry.Id, entry.Occurrences(from, end))), from, to, Zone.Find(Berlin), Days);

        string.Join('\n', [.. chart.Ruler, .. chart.Rows.Select(row => row.Diagram), .. chart.Notes]).ShouldBe("""
            Feb 23 Mar 2     Mar 9  Mar 16 Mar 23 Mar 30
            MTWTFSSMT   WTFSSMTWTFSSMTWTFSSMTWTFSSMTWTF   SS
                                                 *
            ooooo--oo   ooo--ooooo--ooooo--ooooo--ooooo   --
            ----s----   ---------------------------o---   --
            --------(oo)------------------------------(oo)--
            * on Sun 2026-03-29 clocks go forward from 02:00 +01:00 to 03:00 +02:00
            """);
        foreach (var (entry, row) in entries.Zip(chart.Rows))
            Check(entry, "2026-02-23T00:00+01:00", Frame.Day, row.Diagram);
    }

    [Test]
    public void Charts_in_every_frame_pass_as_tests()
    {
        var (from, to) = (At("2026-03-25T07:20+01:00"), At("2026-06-02T00:00+02:00"));
        foreach (var frame in new[] { Frame.Hour, Frame.Week, Frame.Month, TimeSpan.FromHours(6) })
        {
            var chart = CalendarChart.Draw([("", Standup.Occurrences(from, to.AddYears(1)))], from, to, Zone.Find(Berlin), frame.Scale);
            Check(Standup, "2026-03-25T07:20+01:00", frame, chart.Rows[0].Diagram);
            chart.Ruler.ShouldNotBeEmpty();
        }
    }

    [Test]
    public void The_frames_end_with_the_calendar_also_where_its_last_day_ends_before_the_last_instant()
    {
        var chart = CalendarChart.Draw([("", [])], At("9999-12-29T00:00+01:00"), DateTimeOffset.MaxValue, Zone.Find(Berlin), Days);

        chart.Rows[0].Diagram.ShouldBe("----");
    }

    private static DateTimeOffset At(string text) => DateTimeOffset.Parse(text, CultureInfo.InvariantCulture);

    private static void Check(ISchedule schedule, string start, Frame frame, string diagram, string zone = Berlin)
    {
        var clock = new VirtualTimeClock(At(start), zone);
        schedule.Observe(clock).ShouldOccur(clock, frame, diagram);
    }
}
