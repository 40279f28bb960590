using static VirtualClock.Schedules.Tests.Instants;

namespace VirtualClock.Schedules.Tests;

public class VirtualDateTests
{
    private static readonly DateTimeOffset Saturday = At("2026-01-03T10:00");
    private static readonly VirtualDate Weekdays = new("x") { Due = Patterns("hour=10"), Omit = Patterns("day_of_week=sat,sun") };

    [TestCase("hour=10", "2026-01-01T10:00 2026-01-02T10:00")]
    [TestCase("minute=15", "2026-01-01T00:15 2026-01-01T01:15")]
    [TestCase("hour=10 minute=true", "2026-01-01T10:00 2026-01-01T10:01")]
    [TestCase("day=2", "2026-01-02T00:00 2026-02-02T00:00")]
    [TestCase("hour=10|minute=0 hour=10,11", "2026-01-01T10:00 2026-01-01T11:00")]
    [TestCase("second=59 millisecond=1,999", "2026-01-01T00:00:59.001 2026-01-01T00:00:59.999")]
    [TestCase("nanosecond=250", "2026-01-01T00:00:00.0000002 2026-01-01T00:00:01.0000002")]
    public void Unset_finer_fields_fire_at_zero(string due, string expected) =>
        new VirtualDate("x") { Due = Patterns(due) }.From("2026-01-01", 2).ShouldBe(expected);

    [TestCase(null, "not due")]
    [TestCase("false", "omitted")]
    [TestCase("true", "on")]
    [TestCase("0", "omitted")]
    [TestCase("1d", "shifted by 48h")]
    [TestCase("-90m", "shifted by -10h30m")]
    [TestCase("1m", "omitted")]
    public void The_shift_decides_an_omitted_time(string? shift, string expected) =>
        (Weekdays with { Shift = shift }).Check(Saturday).ToString().ShouldBe(expected);

    [Test]
    public void Limits_are_inclusive_and_can_be_overridden_per_call()
    {
        var entry = Weekdays with { Shift = Shift.Days(1), MaxShift = TimeSpan.FromDays(2) };

        entry.Check(Saturday).Kind.ShouldBe(VerdictKind.Shifted);
        entry.Check(Saturday, maxShifts: 1).Kind.ShouldBe(VerdictKind.Omitted);
        entry.Check(Saturday, maxShift: TimeSpan.FromHours(47)).Kind.ShouldBe(VerdictKind.Omitted);
        (entry with { End = Saturday.AddDays(1) }).Check(Saturday).Kind.ShouldBe(VerdictKind.Omitted);
        (entry with { Begin = Pattern("day=1..4") }).Check(Saturday).Kind.ShouldBe(VerdictKind.Omitted);
        entry.Check(Pattern("day_of_week=sun hour=10"), At("2026-01-01")).Offset.ShouldBe(TimeSpan.FromDays(1));
    }

    [Test]
    public void Calendar_days_keep_the_wall_clock_and_elapsed_time_does_not()
    {
        var (entry, due) = (Weekdays with { Zone = "W. Europe Standard Time" }, At("2026-03-28T10:00+01:00"));

        Short((entry with { Shift = "1d" }).Resolve(due)!.Value).ShouldBe("2026-03-30T10:00+02:00");
        Short((entry with { Shift = TimeSpan.FromDays(1) }).Resolve(due)!.Value).ShouldBe("2026-03-30T11:00+02:00");
        entry.Resolve(due).ShouldBeNull();
    }

    [Test]
    public void IsOn_counts_what_was_shifted_there_also_between_firings()
    {
        var entry = Weekdays with { Due = Patterns("day_of_week=sat hour=10"), Shift = "1d" };

        (entry.IsOn(At("2026-01-05T10:30")), entry.IsOn(At("2026-01-05T11:00")), entry.IsOn(Saturday)).ShouldBe((true, false, false));
    }

    [Test]
    public void An_override_ignores_bounds_and_omit_rules()
    {
        var entry = Weekdays with { End = At("2020-01-01") };

        (entry with { On = true }).From("2026-01-03", 1).ShouldBe("2026-01-03T10:00");
        (entry with { On = true }).Check(Saturday.AddHours(3)).Kind.ShouldBe(VerdictKind.On);
        (Weekdays with { On = false }).Next(Saturday).ShouldBeNull();
        (Weekdays with { On = false }).Check(Saturday.AddDays(2)).Kind.ShouldBe(VerdictKind.Omitted);
        var moved = entry with { On = TimeSpan.FromHours(-2) };
        moved.Next(Saturday.AddHours(-3)).ShouldBe(new Occurrence("x", Saturday.AddHours(-2), Saturday));
        (moved.IsOn(Saturday.AddHours(-1.5)), moved.IsOn(Saturday)).ShouldBe((true, false));
    }

    [Test]
    public void One_rule_must_match_both_date_and_time()
    {
        var entry = Weekdays with { Omit = Patterns("day_of_week=6,7|hour=12") };
        var monday = Saturday.AddDays(2);

        (entry.IsOmitted(monday), entry.IsOmitted(monday, TimePart.Date), entry.IsOmitted(monday, TimePart.Time))
            .ShouldBe((false, true, true));
        (entry.IsDue(monday.AddHours(1)), entry.IsDue(monday.AddHours(1), TimePart.Date)).ShouldBe((false, true));
    }

    [Test]
    public void Times_shifted_to_one_instant_stay_separate_unless_coalesced()
    {
        var (entry, monday) = (Weekdays with { Shift = "1d" }, Saturday.AddDays(2));

        entry.Occurrences(Saturday, monday.AddHours(1)).Select(each => each.DueAt.Day).ShouldBe([3, 4, 5]);
        (entry with { Coalesce = true }).Occurrences(Saturday, monday.AddHours(1)).ShouldBe([new Occurrence("x", monday, monday)]);
    }

    [Test]
    public void Jitter_stays_below_its_span_and_the_next_due_time()
    {
        var entry = new VirtualDate("x") { Due = Patterns("minute=0,1"), Jitter = TimeSpan.FromMinutes(10) };
        var delays = entry.Occurrences(Saturday, Saturday.AddDays(9))
            .ToLookup(each => each.DueAt.Minute, each => (each.At - each.DueAt).TotalMinutes);

        delays[0].Max().ShouldBeInRange(0.9, 0.99999);
        delays[1].Max().ShouldBeInRange(9, 9.99999);
        delays[1].Min().ShouldBeInRange(0, 1);
    }

    // Saved schedules rely on these exact values.
    [Test]
    public void Jitter_is_the_same_in_every_process_and_release()
    {
        var entry = new VirtualDate("x") { Jitter = TimeSpan.FromHours(1) };

        entry.From("2026-01-01", 2).ShouldBe("2026-01-01T00:51:34.964 2026-01-02T00:03:02.496");
        (entry with { Id = "y" }).From("2026-01-01", 2).ShouldNotBe(entry.From("2026-01-01", 2));
        (entry with { Id = "y", JitterSeed = "x" }).From("2026-01-01", 2).ShouldBe(entry.From("2026-01-01", 2));
    }

    [Test]
    public void Entries_compare_by_value_and_keep_their_own_copy_of_a_list()
    {
        List<ScheduleRule> rules = [Pattern("hour=10")];
        var entry = Weekdays with { Due = rules, Flags = ["a"], Duration = TimeSpan.FromHours(1) };
        rules.Clear();

        entry.Next(Saturday)
            .ShouldBe(new Occurrence("x", Saturday.AddDays(2), Saturday.AddDays(2)) { Flags = ["a"], Duration = TimeSpan.FromHours(1) });
        (entry with { Flags = [], Duration = default }).ShouldBe(Weekdays);
        (entry with { Flags = [], Duration = default }).GetHashCode().ShouldBe(Weekdays.GetHashCode());
    }

    [Test]
    public void Bad_settings_name_the_key_and_the_fix()
    {
        Should.Throw<ArgumentException>(() => Weekdays with { MaxShifts = -1 })
            .Message.ShouldBe("max_shifts -1 is out of range; write 0 or more");
        Should.Throw<ArgumentException>(() => Weekdays with { Duration = TimeSpan.FromHours(-1) })
            .Message.ShouldStartWith("duration -1h is negative");
        Should.Throw<ArgumentException>(() => Weekdays with { Stagger = TimeSpan.Zero })
            .Message.ShouldStartWith("stagger 0s is not positive");
        Should.Throw<ArgumentException>(() => Weekdays with { Zone = "new york" })
            .Message.ShouldContain("did you mean 'America/New_York'?");
        Should.Throw<FormatException>(() => Weekdays with { Shift = "1 month" }).Message.ShouldStartWith("shift '1 month' cannot be read");
        Should.Throw<ArgumentException>(() => Weekdays.Occurrences(Saturday, Saturday.AddTicks(-1))).Message.ShouldContain("swap them");
    }

    [TestCase("5400", 5400, false)]
    [TestCase("1h30m", 5400, false)]
    [TestCase("PT90M", 5400, false)]
    [TestCase("01:30:00", 5400, false)]
    [TestCase("-1.00:00:01", -86401, false)]
    [TestCase("1.5 Hours", 5400, false)]
    [TestCase("-1d", -86400, true)]
    [TestCase("P1W", 604800, true)]
    [TestCase("1d1s", 86401, false)]
    public void A_shift_reads_spans_as_people_write_them(string text, int seconds, bool inDays)
    {
        var shift = Shift.Parse(text);

        (shift.Step, shift.IsCalendarDays).ShouldBe((TimeSpan.FromSeconds(seconds), inDays));
        Shift.Parse(shift.ToString()).ShouldBe(shift);
    }
}
