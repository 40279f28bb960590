using Ical.Net.CalendarComponents;
using Ical.Net.DataTypes;
using Ical.Net.Evaluation;

namespace VirtualClock.Schedules.Tests;

public class RecurrencePeerTests
{
    private const int Most = 12;
    private const string NotAsked = "not asked: it can loop for ever when it steps through a repeated hour";

    // By frequency: more periods than a rule's window has, after which Ical.Net may stop looking.
    private static readonly int[] Patience = [900, 740, 300, 210, 60, 42, 11];

    [Test]
    public void Random_rules_agree_with_a_naive_walk() => RandomRule.Any.Holds(500, rule =>
    {
        var ours = Ours(rule);

        ours.ShouldBe(Naive(rule));
        foreach (var (earlier, later) in ours.Zip(ours.Skip(1)).TakeLast(2))
        {
            rule.Entry.Next(earlier)!.Value.At.ShouldBe(later);
            rule.Entry.Previous(later)!.Value.At.ShouldBe(earlier);
        }
    });

    [Test]
    public void Each_difference_from_Ical_Net_in_5000_rules_has_a_known_cause()
    {
        List<RandomRule> rules = [];
        RandomRule.Any.Holds(5100, rules.Add);

        var causes = rules.AsParallel().Select(rule =>
        {
            var (ours, theirs) = (Ours(rule), MayHang(rule) ? null : Theirs(rule));
            if (theirs?.SequenceEqual(ours) != true)
                ours.ShouldBe(Naive(rule), $"{rule}");
            return theirs is null ? NotAsked : Cause(rule, ours, theirs);
        }).ToList();

        foreach (var same in causes.GroupBy(cause => cause))
            TestContext.Out.WriteLine($"{same.Count()}: {same.Key}");
        causes.Count(cause => cause != NotAsked).ShouldBeGreaterThanOrEqualTo(5000);
        causes.Count(cause => cause == "none").ShouldBeGreaterThan(causes.Count * 9 / 10);
    }

    // As with FREQ=MINUTELY;BYMINUTE=50 from 1995-09-24 02:50 in Berlin.
    private static bool MayHang(RandomRule rule) =>
        rule.Frequency < 3 && (rule.Has("BYHOUR") || rule.Has("BYMINUTE") || rule.Has("BYSECOND"))
        && Zone.Find(rule.Zone) is var zone
        && zone.SpanAt(rule.Start.Ticks - Tick.Day).Offset > zone.SpanAt(rule.End.Ticks + Tick.Day).Offset;

    private static string Cause(RandomRule rule, List<DateTimeOffset> ours, List<DateTimeOffset> theirs)
    {
        if (ours.SequenceEqual(theirs))
            return "none";
        var zone = Zone.Find(rule.Zone);
        var first = zone.At(ours.Except(theirs).Concat(theirs.Except(ours)).DefaultIfEmpty(theirs.FirstOrDefault()).Min().UtcTicks);
        var isYearly = rule.Parts["FREQ"] == "YEARLY";
        if (isYearly && rule.Has("BYMONTHDAY") && !rule.Has("BYMONTH") && !rule.Has("BYYEARDAY") && !rule.Has("BYWEEKNO"))
            return "a yearly BYMONTHDAY without BYMONTH: it keeps to the month of the start, and python-dateutil and we take every month";
        if (isYearly && rule.Has("BYYEARDAY") && rule.Has("BYMONTH"))
            return "it lets BYYEARDAY give days outside BYMONTH, or the same day once for each month";
        if (rule.Has("BYWEEKNO") && rule.Parts["BYWEEKNO"].Split(',').Any(week => week.TrimStart('-') is "1" or "52" or "53"))
            return "a week across New Year: it counts all its days to the week's year, and python-dateutil and we each to its own";
        if (rule.Has("UNTIL") && isYearly && theirs.SequenceEqual(ours.TakeWhile(at => at.Year < ours[^1].Year)))
            return "it drops the last year of a yearly rule with an UNTIL early in that year";
        if (rule.Frequency < 3 && zone.SpanAt(rule.Start.Ticks - Tick.Day).End <= first.UtcTicks + Tick.Day)
            return "after a change of offset, it steps by elapsed hours, minutes or seconds, and python-dateutil and we by the wall clock";
        if (rule.Has("BYHOUR") && zone.SpanAt(first.UtcTicks - Tick.Day).End <= first.UtcTicks + Tick.Day)
            return "on the day of a change of offset, it puts a BYHOUR off by that change";
        if (zone.ToLocal(zone.ToUtc(rule.Start.Ticks)) != rule.Start.Ticks && theirs is [var earliest, ..] && earliest == first)
            return "with a start in a gap, it also gives the times in that gap before the start";
        throw new ShouldAssertException($"{rule}: we give {string.Join(", ", ours)}, but Ical.Net gives {string.Join(", ", theirs)}");
    }

    private static DateTimeOffset End(RandomRule rule) =>
        new(Zone.Find(rule.Zone).ToUtc(rule.End.Ticks), TimeSpan.Zero);

    private static List<DateTimeOffset> Ours(RandomRule rule) =>
        [.. rule.Entry.Occurrences(DateTimeOffset.MinValue, End(rule)).Select(each => each.At).Take(Most)];

    private static List<DateTimeOffset> Naive(RandomRule rule)
    {
        var naive = new NaiveRecurrence(rule);
        return [.. naive.Instants(naive.Readings().Take(rule.Frequency < 2 ? 5000 : Most * 10)).Where(at => at < End(rule)).Take(Most)];
    }

    private static List<DateTimeOffset> Theirs(RandomRule rule)
    {
        var (times, end) = (new List<DateTimeOffset>(), End(rule));
        var item = new CalendarEvent { Start = new CalDateTime(rule.Start, rule.Zone), RecurrenceRule = new(rule.Text) };
        try
        {
            var options = new EvaluationOptions { MaxUnmatchedIncrementsLimit = Patience[rule.Frequency] };
            times.AddRange(item.GetOccurrences(null, options).Select(each => new DateTimeOffset(each.Period.StartTime.AsUtc))
                .TakeWhile(at => at < end).Take(Most));
        }
        catch (EvaluationLimitExceededException)
        {
            // Nothing more is in the window.
        }
        return times;
    }
}
