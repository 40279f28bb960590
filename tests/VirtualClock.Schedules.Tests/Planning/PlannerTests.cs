using System.Globalization;
using VirtualClock.Formats;

namespace VirtualClock.Schedules.Tests.Planning;

public sealed class PlannerTests
{
    private static readonly DateTimeOffset Monday = new(2026, 3, 2, 0, 0, 0, TimeSpan.Zero);

    [Test]
    public void The_office_sample_is_planned_with_reasons_that_read_well()
    {
        var office = ScheduleFile.Load(Repository.PathOf("samples/office.virtualdate.yml"), "Europe/Berlin");
        var from = new DateTimeOffset(2026, 1, 30, 0, 0, 0, TimeSpan.FromHours(1));

        Planner.Plan(office.Entries, from, from.AddDays(4)).Placed.Select(planned => planned.ToString()).ShouldBe(
        [
            "backup placed at Fri 2026-01-30 02:30 +01:00",
            "backup placed at Fri 2026-01-30 02:40 +01:00: copy 2 of 3, 10m apart",
            "backup placed at Fri 2026-01-30 02:50 +01:00: copy 3 of 3, 10m apart",
            "payroll placed at Fri 2026-01-30 09:00 +01:00: shifted from Sat 2026-01-31 09:00 +01:00, which is omitted by day_of_week: 6,7",
            "standup placed at Fri 2026-01-30 09:30 +01:00",
            "payslips placed at Fri 2026-01-30 11:00 +01:00: shifted from Sat 2026-01-31 09:00 +01:00, "
                + "which is omitted by day_of_week: 6,7; depends on payroll, which finishes at 11:00; moved by 2h from 09:00",
            "backup placed at Mon 2026-02-02 02:30 +01:00",
            "backup placed at Mon 2026-02-02 02:40 +01:00: copy 2 of 3, 10m apart",
            "backup placed at Mon 2026-02-02 02:50 +01:00: copy 3 of 3, 10m apart",
            "all-hands placed at Mon 2026-02-02 09:00 +01:00",
            "standup placed at Mon 2026-02-02 10:00 +01:00: 'room' is taken by all-hands until 10:00; moved by 30m from 09:30",
        ]);
    }

    [Test]
    public void Fixed_entries_go_first_then_higher_priority_then_the_id() =>
        Starts(Job("b"), Job("a"), Job("urgent") with { Priority = int.MaxValue }, Job("z") with { Fixed = true, Priority = int.MinValue })
            .ShouldBe("z 09:00, urgent 10:00, a 11:00, b 12:00");

    [Test]
    public void An_entry_ranks_as_high_as_what_depends_on_it() =>
        Starts(Job("mid") with { Priority = 5 }, Job("low"), After("low", "link"), After("link", "top") with { Priority = 9 })
            .ShouldBe("low 09:00, link 10:00, top 11:00, mid 12:00");

    [Test]
    public void Only_entries_that_share_a_flag_or_have_none_compete() =>
        Starts(Job("a") with { Flags = ["x"] }, Job("b") with { Flags = ["y"] }, Job("c") with { Flags = ["x", "y"] }, Job("d"), Job("e"))
            .ShouldBe("a 09:00, b 09:00, d 09:00, c 10:00, e 10:00");

    [Test]
    public void The_strictest_of_those_running_sets_the_capacity() =>
        Starts(Job("a") with { Parallel = 2 }, Job("b") with { Parallel = 9 }, Job("c") with { Parallel = 9 }, Job("d"))
            .ShouldBe("a 09:00, b 09:00, c 10:00, d 11:00");

    [Test]
    public void A_zero_duration_never_conflicts() =>
        Starts(Job("a"), Job("b", minutes: 0), Job("c", minutes: 0)).ShouldBe("a 09:00, b 09:00, c 09:00");

    [TestCase("25m", "10:15")]
    [TestCase("-25m", "10:00")]
    [TestCase("false", "10:00")]
    public void A_move_uses_a_positive_shift_or_else_a_minute(string shift, string start) =>
        Starts(Job("a"), Job("b") with { Shift = shift }).ShouldBe($"a 09:00, b {start}");

    [TestCase("6,8,11", "09:00")]
    [TestCase("9,11", "10:00")]
    [TestCase("11,14", "12:00")]
    public void The_dependency_is_the_latest_so_far_that_day_or_else_the_first_later(string hours, string start) =>
        Starts(Job("a") with { Due = [new TimePattern { Hour = hours }], Flags = ["x"] }, Job("b") with { DependsOn = ["a"] })
            .ShouldContain($"b {start}");

    [Test]
    public void A_dependency_from_an_earlier_day_counts_but_one_from_a_later_day_does_not()
    {
        var tuesdays = Job("a") with { Due = [new TimePattern { DayOfWeek = "tue", Hour = 20 }] };
        var plan = Planner.Plan([tuesdays, Job("b") with { DependsOn = ["a"] }], Monday, Monday.AddDays(3));

        plan.Placed.Select(planned => (planned.Occurrence.Id, planned.Occurrence.At.Hour)).ShouldBe([("a", 20), ("b", 21), ("b", 9)]);
        plan.Rejected.ShouldHaveSingleItem().ToString()
            .ShouldBe("b rejected at Mon 2026-03-02 09:00 +00:00: depends on a, which is not due that day or earlier in the window");
    }

    [Test]
    public void An_omitted_copy_is_rejected_and_so_is_what_depends_on_it()
    {
        var copies = Job("a") with { Parallel = 2, Stagger = TimeSpan.FromHours(1), Omit = [new TimePattern { Hour = 10 }] };

        Rejections(copies, Job("b") with { DependsOn = ["a"] })
            .ShouldBe(["depends on the a due at 09:00, which was rejected", "copy 2 of 2, 1h apart; 10:00 is omitted by hour: 10"]);
    }

    [Test]
    public void A_rejection_names_the_obstacle_and_the_limit()
    {
        (VirtualDate Entry, string Limit)[] cases =
        [
            (Job("b") with { Fixed = true }, "it is fixed, so it cannot move"),
            (Job("b") with { MaxShifts = 59 }, "no start fits by 09:59 (max_shifts is 59, in steps of 1m)"),
            (Job("b") with { MaxShift = TimeSpan.FromMinutes(50), Shift = "20m" },
                "no start fits by 09:40 (max_shift is 50m, in steps of 20m)"),
            (Job("b") with { End = Monday.AddHours(9.5) }, "no start fits by the entry's end, 09:30"),
            (Job("b") with { Deadline = new TimePattern { Hour = 10, Minute = 59 } }, "it cannot finish by its deadline, 10:59"),
            (Job("b", minutes: 841), "it cannot finish by the end of the plan, Tue 2026-03-03 00:00 +00:00"),
        ];
        foreach (var (entry, limit) in cases)
            Rejections(Job("a") with { Fixed = true }, entry).ShouldBe([$"a runs until 10:00, and entries without flags compete; {limit}"]);
    }

    [Test]
    public void Every_limit_is_inclusive()
    {
        var tight = Job("b") with
        {
            MaxShifts = 60,
            MaxShift = TimeSpan.FromHours(1),
            End = Monday.AddHours(10),
            Deadline = Monday.AddHours(11),
        };

        Planner.Plan([Job("a"), tight], Monday, Monday.AddHours(11)).Placed.Count.ShouldBe(2);
    }

    [Test]
    public void Steps_past_an_omission_count_against_the_limits_of_a_later_move() =>
        Rejections(
                Job("a", minutes: 120),
                Job("b") with { Omit = [new TimePattern { Hour = 9 }], Shift = "1h", MaxShift = TimeSpan.FromHours(1) })
            .ShouldHaveSingleItem().ShouldEndWith("no start fits by 10:00 (max_shift is 1h, in steps of 1h)");

    [Test]
    public void A_reason_carries_its_facts_as_data()
    {
        var lunch = new TimePattern { Hour = 10 };
        var plan = PlanMonday([Job("a") with { Flags = ["room"] }, Job("b") with { Flags = ["room"], Omit = [lunch] }]);

        plan.Placed[1].Reasons.Select(reason => (reason.Kind, reason.Time.Hour, reason.OtherId, reason.Flag, reason.Rule)).ShouldBe(
        [
            (PlanReasonKind.Conflict, 10, "a", "room", null),
            (PlanReasonKind.Omitted, 10, null, null, lunch),
            (PlanReasonKind.Moved, 9, null, null, null),
        ]);
    }

    [Test]
    public void Duplicate_ids_unknown_ids_and_cycles_are_errors()
    {
        Error(Job("a"), Job("a")).ShouldStartWith("two entries have the id 'a'");
        Error(Job("payroll"), Job("b") with { DependsOn = ["payrol"] })
            .ShouldStartWith("'b' depends on 'payrol', but no entry has that id; did you mean 'payroll'?");
        Error(Job("a") with { DependsOn = ["a"] }).ShouldContain("cycle: a -> a;");
        Error(After("b", "a"), After("b", "d"), After("c", "b"), After("d", "c")).ShouldContain("cycle: b -> c -> d -> b;");
    }

    [Test]
    public void Bad_arguments_say_what_is_wrong()
    {
        var plan = Planner.Plan([Job("backup")], Monday, Monday);

        Error(Job("a"), null!).ShouldContain("item 1 of entries is null");
        Error(Job("a") with { Parallel = int.MaxValue, Stagger = TimeSpan.FromSeconds(1) }).ShouldContain("over 10 million");
        Should.Throw<ArgumentException>(() => Planner.Plan([], Monday, Monday.AddTicks(-1))).Message.ShouldContain("swap them");
        Should.Throw<ArgumentException>(() => plan.Occurrences(Monday, Monday.AddTicks(-1))).Message.ShouldContain("swap them");
        Should.Throw<ArgumentException>(() => plan.IsRunning("bakup", Monday)).Message.ShouldContain("did you mean 'backup'?");
    }

    [Test]
    public void A_chain_of_ten_thousand_dependencies_needs_no_deep_stack()
    {
        var chain = Enumerable.Range(0, 10_000)
            .Select(i => Job($"{i}", minutes: 1) with { End = Monday.AddDays(8), Due = [TimePattern.From(Monday)], MaxShifts = 10_000 })
            .Select((job, i) => job with { DependsOn = i < 9_999 ? [$"{i + 1}"] : [] })
            .ToArray();

        Planner.Plan(chain, Monday, Monday.AddDays(8)).Placed[^1].Occurrence.At.ShouldBe(Monday.AddMinutes(9_999));
        chain[^1] = chain[^1] with { DependsOn = ["0"] };
        Error(chain).ShouldContain("9998 -> 9999 -> 0;");
    }

    [Test]
    public void A_move_jumps_over_centuries_of_conflict()
    {
        var once = Job("a") with { Due = [TimePattern.From(Monday)], Duration = TimeSpan.FromDays(365_000), MaxShifts = int.MaxValue };

        Planner.Plan([once, once with { Id = "b" }], Monday, DateTimeOffset.MaxValue)
            .Placed[1].Occurrence.At.ShouldBe(Monday.AddDays(365_000));
    }

    [TestCase("0001-01-01T00:00:00Z")]
    [TestCase("9999-12-29T23:59:59.9999999Z")]
    public void Extreme_values_at_the_ends_of_the_calendar_are_rejected_with_reasons(string start)
    {
        var from = DateTimeOffset.Parse(start, CultureInfo.InvariantCulture);
        var far = Job("far") with { Zone = "America/New_York", MaxShifts = int.MaxValue, Shift = Shift.Days(3_000_000) };
        var plan = Planner.Plan(
            [
                Job("a", minutes: 899),
                far,
                far with { Id = "step", Shift = TimeSpan.MaxValue },
                Job("long") with { Duration = TimeSpan.MaxValue },
                Job("wide", minutes: 0) with { Parallel = 5, Stagger = TimeSpan.MaxValue },
            ],
            from,
            from.AddDays(2));

        plan.Rejected.Select(planned => planned.Occurrence.Id).Distinct().ShouldBe(["far", "step", "long", "wide"], ignoreOrder: true);
        plan.Rejected.ShouldAllBe(planned => planned.ToString().Contains(": "));
    }

    private static VirtualDate Job(string id, int minutes = 60) =>
        new(id) { Due = [new TimePattern { Hour = 9 }], Duration = TimeSpan.FromMinutes(minutes) };

    private static VirtualDate After(string dependency, string id) => Job(id) with { DependsOn = [dependency] };

    private static Plan PlanMonday(VirtualDate[] entries) => Planner.Plan(entries, Monday, Monday.AddDays(1));

    private static string Starts(params VirtualDate[] entries) => string.Join(
        ", ", PlanMonday(entries).Placed.Select(each => FormattableString.Invariant($"{each.Occurrence.Id} {each.Occurrence.At:HH:mm}")));

    private static IEnumerable<string> Rejections(params VirtualDate[] entries) =>
        PlanMonday(entries).Rejected.Select(planned => string.Join("; ", planned.Reasons));

    private static string Error(params VirtualDate[] entries) => Should.Throw<ArgumentException>(() => PlanMonday(entries)).Message;
}
