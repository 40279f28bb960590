using CsCheck;

namespace VirtualClock.Schedules.Tests;

[Parallelizable(ParallelScope.All)]
public class SearchPropertyTests
{
    // The naive scan knows nothing of these, but the laws below hold for them too.
    private static readonly Gen<(NaiveEntry Sample, VirtualDate Entry)> AnyEntry =
        from sample in NaiveEntry.Any
        from extra in Gen.Int[0, 7]
        select (sample, extra switch
        {
            0 => sample.Entry with { Jitter = TimeSpan.FromHours(3) },
            1 => sample.Entry with { Coalesce = true },
            2 => sample.Entry with { On = TimeSpan.FromHours(-30), Jitter = TimeSpan.FromMinutes(1) },
            3 => sample.Entry with { Due = [.. sample.Entry.Due, new IntervalRule(TimeSpan.FromMinutes(517))] },
            _ => sample.Entry,
        });

    [Test]
    public void The_search_equals_a_naive_scan() => NaiveEntry.Any.Holds(600, sample =>
        sample.Entry.Occurrences(sample.From, sample.To).Select(each => each.ToString())
            .ShouldBe(sample.Scan().Select(each => each.ToString())));

    // A listing counts on from the last firing, which Next never does.
    [Test]
    public void Firings_are_listed_as_Next_finds_them() =>
        Gen.Select(
            Gen.OneOf(
                "0 */5 *", "0 */7 *", "7 10/20 *", "0 30 *", "0 0 */2", "0 0 2/12", "0 30 2", "0 0 0", "0 0 1,2", "*/30 * *", "0 */30 2"),
            Gen.OneOf("* * *", "* * 1-5", "* * 0", "1,25-30 * *", "* 3,10 *"),
            Gen.OneOf("UTC", "Europe/Berlin", "Australia/Lord_Howe", "America/Havana", "Pacific/Apia", "Antarctica/Troll"),
            Gen.OneOf(
                "2011-03-10", "2011-03-25", "2011-04-01", "2011-09-29", "2011-10-28", "2011-11-10", "2011-12-27", "0001-01-01", "9999-12-26"),
            Gen.Enum<DstPolicy>()).Holds(500, each =>
        {
            var (times, days, zone, start, policy) = each;
            var entry = new VirtualDate("even") { Due = [new CronRule($"{times} {days}", CronDialect.Cronos)], Zone = zone, Dst = policy };
            var from = new DateTimeOffset(DateOnly.ParseExact(start, "O"), TimeOnly.MinValue, TimeSpan.Zero);
            var to = from.AddTicks(6 * TimeSpan.TicksPerDay - 1);
            List<(long, TimeSpan)> stepped = [];
            for (var next = entry.Next(from); next is { At: var at } && at < to; next = entry.Next(at))
                stepped.Add((at.UtcTicks, at.Offset));
            entry.Occurrences(from.AddTicks(1), to).Select(each => (each.At.UtcTicks, each.At.Offset)).SequenceEqual(stepped)
                .ShouldBeTrue();
        });

    [Test]
    public void Splitting_a_window_changes_nothing() => AnyEntry.Select(Gen.Int[0, 7 * 96]).Holds(600, each =>
    {
        var ((sample, entry), quarters) = each;
        var middle = sample.From.AddMinutes(15 * quarters);
        entry.Occurrences(sample.From, middle).Concat(entry.Occurrences(middle, sample.To))
            .ShouldBe(entry.Occurrences(sample.From, sample.To));
    });

    [Test]
    public void Next_and_Previous_agree_with_Occurrences() => AnyEntry.Holds(200, each =>
    {
        var instants = each.Entry.Occurrences(each.Sample.From, each.Sample.To).GroupBy(occurrence => occurrence.At).ToList();
        foreach (var (earlier, later) in instants.Zip(instants.Skip(1)).Where((_, index) => index % (1 + instants.Count / 20) == 0))
        {
            each.Entry.Next(earlier.Key).ShouldBe(later.First());
            each.Entry.Next(later.Key.AddTicks(-1)).ShouldBe(later.First());
            each.Entry.Previous(later.Key).ShouldBe(earlier.Last());
        }
    });

    [Test]
    public void IsOn_holds_for_every_occurrence_and_Resolve_leads_to_it() => AnyEntry.Holds(200, each =>
    {
        foreach (var occurrence in each.Entry.Occurrences(each.Sample.From, each.Sample.To))
        {
            each.Entry.IsOn(occurrence.At).ShouldBeTrue($"{occurrence}");
            if (each.Entry.IsDue(occurrence.DueAt))
                each.Entry.Resolve(occurrence.DueAt).ShouldBe(occurrence.At);
        }
    });

    // A window of a day or less gives no skipping of barren periods a chance, so it shows what that skipping must not lose.
    [Test]
    public void A_long_search_finds_what_a_search_day_by_day_finds() => NaiveEntry.Any.Holds(150, sample =>
    {
        var entry = sample.Entry with { Omit = [.. sample.Entry.Omit, .. sample.Entry.Due] };
        var days = Enumerable.Range(0, 400).SelectMany(day => entry.Occurrences(sample.From.AddDays(day), sample.From.AddDays(day + 1)));
        entry.Occurrences(sample.From, sample.From.AddDays(400)).Take(300).ShouldBe(days.Take(300));
    });

    [Test]
    public void A_search_over_centuries_finds_what_a_search_year_by_year_finds() => NaiveEntry.Any.Holds(30, sample =>
    {
        var entry = sample.Entry with
        {
            Omit = [.. sample.Entry.Omit, .. Instants.Patterns("day=1..28|month=1,3..12|day_of_week=2..7")],
            End = null,
        };
        var years = Enumerable.Range(0, 90)
            .SelectMany(year => entry.Occurrences(sample.From.AddYears(year), sample.From.AddYears(year + 1)));
        entry.Occurrences(sample.From, sample.From.AddYears(90)).Take(2000).ShouldBe(years.Take(2000));
    });

    [Test]
    public void A_merge_is_the_sorted_union() => NaiveEntry.Any.Array[3].Holds(60, samples =>
    {
        var entries = samples.Select((sample, index) => sample.Entry with { Id = $"{"cab"[index]}", Begin = null, End = null }).ToList();
        var (merged, from, to) = (Schedule.Merge(entries), samples[0].From, samples[0].To);
        var expected = entries.SelectMany(entry => entry.Occurrences(from, to))
            .OrderBy(each => each.At).ThenBy(each => each.DueAt).ThenBy(each => each.Id, StringComparer.Ordinal).ToList();

        merged.Occurrences(from, to).ShouldBe(expected);
        if (expected.Count > 0)
            (merged.Next(from.AddTicks(-1)), merged.Previous(to)).ShouldBe((expected[0], expected[^1]));
    });
}
