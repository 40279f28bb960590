using CsCheck;
using Run = VirtualClock.Schedules.Tests.Planning.NaivePlanner.Run;

namespace VirtualClock.Schedules.Tests.Planning;

public sealed class PlannerPropertyTests
{
    private static readonly Lazy<List<(RandomEntries Input, Plan Plan)>> Samples = new(() =>
    {
        var samples = new List<(RandomEntries, Plan)>();
        Gen.Int[0, 1_000_000].Select(seed => new RandomEntries(seed))
            .Holds(150, input => samples.Add((input, Planner.Plan(input.Entries, input.From, input.To))));
        return samples;
    });

    [Test]
    public void A_plan_equals_that_of_a_planner_which_tries_every_step()
    {
        foreach (var (input, plan) in Samples.Value)
            Text(RunsOf(plan)).ShouldBe(Text(new NaivePlanner(input.Entries, input.From, input.To).Plan()), input.ToString());

        static string Text(List<Run> runs) => string.Join('\n', runs.Select(run => run.ToString()).Order(StringComparer.Ordinal));
    }

    [Test]
    public void The_samples_reach_every_kind_of_reason_and_each_has_a_text()
    {
        var reasons = Samples.Value.SelectMany(sample => All(sample.Plan)).SelectMany(planned => planned.Reasons).ToList();

        reasons.Select(reason => reason.Kind).Distinct().ShouldBe(Enum.GetValues<PlanReasonKind>(), ignoreOrder: true);
        reasons.ShouldAllBe(reason => !reason.ToString().EndsWith(' '));
    }

    [Test]
    public void Whatever_is_moved_or_rejected_has_a_reason()
    {
        foreach (var planned in Samples.Value.SelectMany(sample => All(sample.Plan)))
        {
            // What its own rules moved back can be moved forward on to its due time again.
            var cameBack = planned.Reasons is [{ Kind: PlanReasonKind.Shifted }, _, ..];
            (planned.Reasons.Count > 0).ShouldBe(!planned.IsPlaced || planned.Occurrence.IsShifted || cameBack, planned.ToString());
        }
    }

    [Test]
    public void Placed_plus_rejected_is_every_copy_of_every_occurrence()
    {
        foreach (var (input, plan) in Samples.Value)
        {
            var expected =
                from entry in input.Entries
                from occurrence in entry.Occurrences(input.From, input.To)
                from copy in Enumerable.Range(0, entry.Stagger is null ? 1 : entry.Parallel)
                select (entry.Id, occurrence.DueAt, copy);
            RunsOf(plan).Select(run => (run.Entry.Id, run.DueAt, run.Copy)).Order().ShouldBe([.. expected.Order()]);
        }
    }

    [Test]
    public void No_flag_has_more_running_than_any_of_them_allows()
    {
        foreach (var placed in Samples.Value.Select(sample => RunsOf(sample.Plan).FindAll(run => run.IsPlaced)))
        {
            foreach (var (instant, flag) in placed.SelectMany(run => NaivePlanner.FlagsOf(run.Entry).Select(flag => (run.At, flag))))
            {
                var running = placed.FindAll(run =>
                    run.At <= instant && instant < run.Finish && NaivePlanner.FlagsOf(run.Entry).Contains(flag));
                running.Count.ShouldBeLessThanOrEqualTo(running.Min(run => (int?)run.Entry.Parallel) ?? 0);
            }
        }
    }

    [Test]
    public void Dependencies_and_deadlines_hold()
    {
        foreach (var (input, plan) in Samples.Value)
        {
            var (rules, runs) = (new NaivePlanner(input.Entries, input.From, input.To), RunsOf(plan));
            foreach (var run in runs.Where(run => run.IsPlaced))
            {
                run.At.ShouldBeGreaterThanOrEqualTo(rules.Ready(run.Entry, run.DueAt, runs).ShouldNotBeNull());
                run.Finish.ShouldBeLessThanOrEqualTo(rules.Deadline(run.Entry, run.DueAt));
            }
        }
    }

    [Test]
    public void Fixed_ones_never_move_and_the_rest_move_forward_within_their_limits()
    {
        var runs = Samples.Value.SelectMany(sample => RunsOf(sample.Plan).Join(
            Schedule.Merge(sample.Input.Entries).Occurrences(sample.Input.From, sample.Input.To),
            run => (run.Entry.Id, run.DueAt),
            own => (own.Id, own.DueAt),
            (run, own) => (run, own)));
        foreach (var ((entry, _, copy, at, _), own) in runs)
        {
            var moved = at - own.At - copy * (entry.Stagger ?? TimeSpan.Zero);
            var step = entry.Shift?.Step > TimeSpan.Zero ? entry.Shift.Step : TimeSpan.FromMinutes(1);
            var reach = entry.MaxShift < entry.MaxShifts * step ? entry.MaxShift.Value : entry.MaxShifts * step;
            var offsetChange = TimeSpan.FromHours(entry.Shift is { IsCalendarDays: true } ? 1 : 0);

            moved.ShouldBeInRange(TimeSpan.Zero, entry.Fixed ? TimeSpan.Zero : reach + offsetChange);
            (moved > TimeSpan.Zero && entry.On is null && at > entry.End?.Instant).ShouldBeFalse();
        }
    }

    [Test]
    public void The_order_of_the_entries_changes_neither_places_nor_reasons()
    {
        foreach (var (input, plan) in Samples.Value)
            Text(Planner.Plan(input.Shuffled(), input.From, input.To)).ShouldBe(Text(plan));

        static string Text(Plan plan) => string.Join('\n', All(plan));
    }

    [Test]
    public void A_plan_keeps_the_contract_of_a_schedule()
    {
        foreach (var (input, plan) in Samples.Value.Take(50))
        {
            var all = plan.Occurrences(DateTimeOffset.MinValue, DateTimeOffset.MaxValue).ToList();
            all.ShouldBe(plan.Placed.Select(planned => planned.Occurrence));
            all.ShouldBe(all.OrderBy(each => each.At).ThenBy(each => each.DueAt).ThenBy(each => each.Id, StringComparer.Ordinal));
            foreach (var cut in all.Take(8).SelectMany(each => new[] { each.At, each.At.AddTicks(1) }).Append(input.From).Append(input.To))
            {
                plan.Occurrences(input.From, cut).Concat(plan.Occurrences(cut, input.To)).SequenceEqual(all).ShouldBeTrue();
                plan.Next(cut).ShouldBe(all.Where(each => each.At > cut).Cast<Occurrence?>().FirstOrDefault());
                plan.Previous(cut).ShouldBe(all.Where(each => each.At < cut).Cast<Occurrence?>().LastOrDefault());
                foreach (var id in input.Entries.Select(entry => entry.Id))
                    plan.IsRunning(id, cut).ShouldBe(all.Any(each => each.Id == id && each.At <= cut && cut < each.At + each.Duration));
            }
        }
    }

    private static IEnumerable<PlannedOccurrence> All(Plan plan) => plan.Placed.Concat(plan.Rejected);

    private static List<Run> RunsOf(Plan plan) =>
        [.. All(plan).Select(each => new Run(each.Entry, each.Occurrence.DueAt, each.Copy, each.Occurrence.At, each.IsPlaced))];
}
