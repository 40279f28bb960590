using static VirtualClock.Schedules.Tests.Instants;

namespace VirtualClock.Schedules.Tests;

// A search that failed to skip would reach its step limit and throw, so these need no stopwatch.
[Parallelizable(ParallelScope.All)]
public class NeverTests
{
    private static readonly DateTimeOffset Now = At("2026-01-01");

    [TestCase("month=2 day=30", "year=1", "false", "Europe/Berlin")]
    [TestCase("month=2 day=30", "day_of_week=6,7", "1d", "Europe/Berlin")]
    [TestCase("millisecond=true", "", "false", "Europe/Berlin")]
    [TestCase("second=true", "", "1s", "Europe/Berlin")]
    [TestCase("second=true", "day_of_week=1..5|day_of_week=6,7", "-1d", "Europe/Berlin")]
    [TestCase("minute=true", "hour=0..11|hour=12..23", "1h", "America/New_York")]
    [TestCase("hour=9", "hour=9", "false", "Europe/Berlin")]
    [TestCase("hour=9 second=true", "hour=9", "1d", "Europe/Berlin")]
    [TestCase("minute=true", "second=0", "false", "Europe/Berlin")]
    [TestCase("minute=true", "second=0..29", "1m", "UTC")]
    [TestCase("second=true", "second=0..58/2|second=1..59/2", "false", "UTC")]
    [TestCase("day_of_week=sat", "day_of_week=sat", "7d", "Europe/Berlin")]
    [TestCase("hour=9", "hour=9|day_of_week=6,7", "-24h", "UTC")]
    public void A_schedule_that_never_occurs_says_so(string due, string omit, string shift, string zone)
    {
        var entry = new VirtualDate("x") { Zone = zone, Due = Patterns(due), Omit = Patterns(omit), Shift = shift };

        entry.Next(Now).ShouldBeNull();
        entry.Previous(At("0200-01-01")).ShouldBeNull();
    }

    [Test]
    public void Too_few_attempts_to_leave_the_omission_mean_never() =>
        new VirtualDate("x") { Due = Patterns("day_of_week=6 minute=true"), Omit = Patterns("day_of_week=6,7"), Shift = "1d", MaxShifts = 1 }
            .Next(Now).ShouldBeNull();

    [TestCase("year=2026..7000", "7001-01-01T00:00")]
    [TestCase("second=0 year=2026..2600", "2601-01-01T00:00")]
    [TestCase("second=0 month=1,3..12|second=0 day=1..28|second=0 day_of_week=2..7", "2044-02-29T00:00")]
    public void A_long_silence_is_not_taken_for_never(string omit, string expected) =>
        new VirtualDate("x") { Due = Patterns("minute=true"), Omit = Patterns(omit) }.From("2026-01-01", 1).ShouldBe(expected);

    [Test]
    public void A_time_that_is_omitted_except_when_a_gap_moves_it_occurs_once_a_year() =>
        new VirtualDate("x") { Zone = "Europe/Berlin", Due = Patterns("hour=2 minute=true"), Omit = Patterns("hour=2") }
            .From("2026-01-01", 2).ShouldBe("2026-03-29T03:00+02:00 2027-03-28T03:00+02:00");

    [Test]
    public void A_predicate_that_is_never_true_is_a_certain_never() =>
        new VirtualDate("x") { Due = [new TimePattern { Day = PatternField.Where(_ => false) }] }.Next(Now).ShouldBeNull();

    [Test]
    public void A_search_that_cannot_tell_ends_in_an_error()
    {
        var effort = new Effort(new VirtualDate("nightly").Compiled);

        Should.Throw<InvalidOperationException>(() => effort.Spend(50_000_001))
            .Message.ShouldStartWith("the search for an occurrence of 'nightly' gave up");
    }

    [Test]
    public void A_tiny_step_crosses_a_long_omission_in_strides()
    {
        var entry = new VirtualDate("x")
        {
            Due = Patterns("month=3 day=1"),
            Omit = Patterns("month=3"),
            Shift = TimeSpan.FromMilliseconds(2),
            MaxShifts = int.MaxValue,
        };

        entry.Next(Now).ShouldBe(new Occurrence("x", At("2026-04-01"), At("2026-03-01")));
        entry.Resolve(At("2026-03-01")).ShouldBe(At("2026-04-01"));
    }

    [Test]
    public void The_ends_of_time_give_answers(
        [Values("UTC", "Pacific/Kiritimati", "America/Los_Angeles", "-14:00")] string zone,
        [Values("false", "1d", "-1d", "5h", "-3000000d", "3000000d")] string shift,
        [Values(0, 1)] int jitter)
    {
        var (first, last) = (DateTimeOffset.MinValue, DateTimeOffset.MaxValue);
        var entry = new VirtualDate("x")
        {
            Zone = zone,
            Due = Patterns("minute=0"),
            Omit = Patterns("day=1,31"),
            Shift = shift,
            Jitter = TimeSpan.FromDays(jitter),
        };

        entry.Next(last).ShouldBeNull();
        entry.Previous(first).ShouldBeNull();
        entry.Occurrences(last, last).ShouldBeEmpty();
        entry.Occurrences(first, last).First(each => each.At > first).ShouldBe(entry.Next(first).ShouldNotBeNull());
        entry.Occurrences(last.AddDays(-4), last).Last().ShouldBe(entry.Previous(last).ShouldNotBeNull());
        entry.Explain(first).ToString().ShouldStartWith("x at ");
        entry.Explain(last).ToString().ShouldStartWith("x at ");
    }

    [Test]
    public void Listing_allocates_nothing_per_occurrence([Values] bool shifted)
    {
        var entry = new VirtualDate("x")
        {
            Zone = "America/New_York",
            Due = Patterns("hour=9"),
            Omit = shifted ? Patterns("day_of_week=6,7") : [],
            Shift = "1d",
        };
        using var occurrences = entry.Occurrences(Now, DateTimeOffset.MaxValue).GetEnumerator();
        long Read(int count)
        {
            var before = GC.GetAllocatedBytesForCurrentThread();
            for (var i = 0; i < count && occurrences.MoveNext(); i++)
                _ = occurrences.Current;
            return GC.GetAllocatedBytesForCurrentThread() - before;
        }

        Read(400);
        Read(10_000).ShouldBeLessThan(10_000);
    }
}
