using VirtualClock.Formats;
using static VirtualClock.Schedules.Tests.Instants;

namespace VirtualClock.Schedules.Tests;

public class ComparisonTests
{
    private static readonly DateTimeOffset From = At("2026-01-05T00:00Z");

    [TestCase("due: { cron: '0 9 * * 1-5' }", "due: { hour: 9, day_of_week: mon..fri }")]
    [TestCase("due: { cron: '*/15 * * * *' }", "due: { every: 15m }")]
    [TestCase("due: { cron: '* * * * *' }", "due: { minute: 0..59 }, dst: literal")]
    [TestCase("due: { hour: 9 }", "due: { hour: 9 }, zone: Europe/Paris")]
    [TestCase("due: { hour: 9 }, omit: { day_of_week: sun }",
        "due: { rrule: 'FREQ=DAILY;BYDAY=MO,TU,WE,TH,FR,SA', start: 2026-01-01 09:00 }")]
    [TestCase("due: { minute: '*/5' }, jitter: 1m", "due: { minute: 0..55/5 }, jitter: 1m")]
    [TestCase("due: { hour: 9 }, omit: { holidays: DE }, shift: 1d", "due: { cron: 0 9 * * * }, omit: { holidays: DE }, shift: 1d")]
    [TestCase("due: { hour: 9 }, flags: a", "due: { hour: 9 }, begin: 2020-01-01")]
    public void Another_spelling_is_no_change(string old, string next) =>
        Compare($"- {{ id: a, {old} }}", $"- {{ id: a, {next} }}").ToString().ShouldStartWith("No changes, 1 unchanged. Compared 28 years");

    [TestCase("due: { hour: 3 }", "due: { hour: 3 }, zone: Europe/London", "moved a: 03:00 Berlin is now 03:00 London")]
    [TestCase("due: { hour: 3 }", "due: { hour: 4, minute: 30 }", "moved a: 03:00 Berlin is now 04:30 Berlin")]
    [TestCase("due: { hour: 9 }", "due: { hour: 9, day_of_week: 1..6 }", "loses 52 runs in a year, first Sun 2026-01-11 09:00 +01:00")]
    [TestCase("due: { cron: '0 0 1 12 *' }", "due: { cron: '0 0 2 12 *' }", "first lost Tue 2026-12-01 00:00 +01:00, first gained Wed")]
    [TestCase("due: { cron: '0 0 28 2 *' }", "due: { cron: '0 0 L 2 *' }", "gains 7 in 28 years; first lost Mon 2028-02-28")]
    [TestCase("due: { hour: 2 }", "due: { hour: 2 }, dst: literal", "differs when the clocks change")]
    [TestCase("due: { hour: 9 }", "due: { hour: 9 }, on: false", "changed a: is switched off")]
    [TestCase("due: { hour: 9 }", "due: { hour: 9 }, duration: 1h", "changed a: lasts 1h, not 0s")]
    [TestCase("due: { hour: 9 }", "due: { hour: 9 }, end: 2040-12-31", "first Tue 2041-01-01 09:00")]
    public void A_change_is_put_into_words(string old, string next, string words) =>
        Compare($"- {{ id: a, {old} }}", $"- {{ id: a, {next} }}").Changes.ShouldHaveSingleItem().ToString().ShouldContain(words);

    [Test]
    public void Entries_are_paired_by_id_and_then_by_times()
    {
        var comparison = Compare(
            "[{ id: same, due: { hour: 1 } }, { id: old, due: { hour: 5 } }, { id: gone, due: { hour: 6 } }]",
            "[{ id: come, due: { hour: 7 } }, { id: new, due: { cron: '0 5 * * *' } }, { id: same, due: { hour: 1 } }]");

        comparison.Changes.Select(change => (change.Kind, change.Before?.Id, change.After?.Id)).ShouldBe(
            [(EntryChangeKind.Added, null, "come"), (EntryChangeKind.Renamed, "old", "new"), (EntryChangeKind.Removed, "gone", null)]);
        comparison.Unchanged.ShouldBe(1);
    }

    [TestCase("0 1 * * * x\n0 5 * * * x", "0 5 * * * x\n0 1 * * * x")]
    [TestCase("0 1,5 * * * x", "0 5 * * * x\n0 1 * * * x")]
    public void The_lines_of_one_job_may_be_reordered_or_split(string old, string next) => Compare(old, next).Changes.ShouldBeEmpty();

    [Test]
    public void A_line_put_before_its_namesakes_is_only_added() =>
        Compare("0 1 * * * x\n0 5 * * * x", "0 9 * * * x\n0 1 * * * x\n0 5 * * * x").Changes.ShouldHaveSingleItem()
            .Kind.ShouldBe(EntryChangeKind.Added);

    [Test]
    public void The_counts_are_those_of_two_listings()
    {
        string[] dues =
        [
            "{ cron: '*/20 * * * *' }", "{ cron: '*/20 * * * *', dialect: kubernetes }", "{ every: 50m }", "{ hour: 2, minute: [0, 20] }",
            "{ cron: '0 * 1-10 * 1' }", "{ minute: 0, week: 1..20 }",
            "{ rrule: FREQ=HOURLY;INTERVAL=3;COUNT=2000, start: 2026-02-01 00:00 }",
            "{ minute: 0 }, omit: { holidays: DE }", "{ minute: 20 }, begin: 2026-03-11, end: 2026-11-03, zone: Australia/Sydney",
            "{ hour: 2 }, omit: { day_of_week: sun }, shift: 1h", "{ day: 4, month: 1 }, omit: { year: 2026, month: 1 }, shift: 1d",
            "{ day: 4, month: 1, year: 2027..2030 }, omit: { year: 2026, month: 1 }, shift: 1d",
        ];
        var to = From.AddDays(500);
        var entries = dues.Select(due => ScheduleFile.Parse($"- {{ due: {due} }}", "Europe/Berlin"))
            .Select(file => (File: file, Times: file.Occurrences(From, to).CountBy(each => each.At).ToDictionary())).ToList();

        foreach (var (old, next) in entries.SelectMany(_ => entries, (old, next) => (old, next)))
        {
            var found = ScheduleComparison.OfTimes(old.File, next.File, From, to);
            (found.Lost, found.FirstLost).ShouldBe(Extra(old.Times, next.Times));
            (found.Gained, found.FirstGained).ShouldBe(Extra(next.Times, old.Times));
        }

        static (long, DateTimeOffset?) Extra(Dictionary<DateTimeOffset, int> own, Dictionary<DateTimeOffset, int> other)
        {
            var extra = own.SelectMany(pair => Enumerable.Repeat(pair.Key, Math.Max(pair.Value - other.GetValueOrDefault(pair.Key), 0)));
            return (extra.Count(), extra.Min(time => (DateTimeOffset?)time));
        }
    }

    [Test]
    public void A_window_that_ends_before_it_starts_is_refused() =>
        Should.Throw<ArgumentException>(() => ScheduleComparison.Of(Cron.Parse("@daily"), Cron.Parse("@daily"), From, From.AddDays(-1)));

    private static ScheduleComparison Compare(string old, string next) =>
        ScheduleComparison.Of(ScheduleFile.Parse(old, "Europe/Berlin"), ScheduleFile.Parse(next, "Europe/Berlin"), From);
}
