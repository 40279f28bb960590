namespace VirtualClock.Schedules.Tests.Planning;

/// <summary>The planner's rules with no cleverness: it tries every step, and counts what runs at every instant that matters.</summary>
internal sealed class NaivePlanner(IReadOnlyList<VirtualDate> entries, DateTimeOffset from, DateTimeOffset to)
{
    private readonly List<Run> _runs = [];
    private readonly List<(VirtualDate Entry, long Start, long End)> _placed = [];

    public static IEnumerable<string?> FlagsOf(VirtualDate entry) => entry.Flags.DefaultIfEmpty();

    public List<Run> Plan()
    {
        var done = new HashSet<string>();
        while (done.Count < entries.Count)
        {
            var next = entries.Where(entry => !done.Contains(entry.Id) && entry.DependsOn.All(done.Contains))
                .OrderByDescending(entry => entry is { Fixed: true, DependsOn.Count: 0 })
                .ThenByDescending(Rank)
                .ThenBy(entry => entry.Id, StringComparer.Ordinal)
                .First();
            done.Add(next.Id);
            foreach (var occurrence in next.Occurrences(from, to))
            {
                for (var copy = 0; copy < (next.Stagger is null ? 1 : next.Parallel); copy++)
                {
                    var asked = occurrence.At + copy * (next.Stagger ?? TimeSpan.Zero);
                    var start = copy > 0 && IsOmitted(next, asked) ? null : Start(next, occurrence, asked);
                    _runs.Add(new Run(next, occurrence.DueAt, copy, start ?? asked, start is not null));
                    if (start is { UtcTicks: var ticks })
                        _placed.Add((next, ticks, ticks + next.Duration.Ticks));
                }
            }
        }
        return _runs;
    }

    public DateTimeOffset? Ready(VirtualDate entry, DateTimeOffset due, IReadOnlyList<Run> runs)
    {
        var ready = from;
        foreach (var id in entry.DependsOn)
        {
            var all = runs.Where(run => run.Entry.Id == id).GroupBy(run => run.DueAt).OrderBy(group => group.Key).ToList();
            var sameDay = all.Where(group => entry.ResolvedZone.At(group.Key.UtcTicks).Date == due.Date).ToList();
            var awaited = sameDay.LastOrDefault(group => group.Key <= due)
                ?? sameDay.FirstOrDefault()
                ?? all.LastOrDefault(group => group.Key < due);
            if (awaited is null || awaited.Any(run => !run.IsPlaced))
                return null;
            ready = awaited.Select(run => run.Finish).Append(ready).Max();
        }
        return ready;
    }

    public DateTimeOffset Deadline(VirtualDate entry, DateTimeOffset due)
    {
        var deadline = entry.Deadline?.Pattern is { } pattern
            ? new VirtualDate("deadline") { Zone = entry.Zone, Due = [pattern] }.Next(due.AddTicks(-1))?.At
            : entry.Deadline?.Instant;
        return deadline < to ? deadline.Value : to;
    }

    private static bool IsOmitted(VirtualDate entry, DateTimeOffset time) =>
        entry.On is null && entry.Shift != true && entry.IsOmitted(time);

    private static bool IsInBounds(VirtualDate entry, DateTimeOffset time) => entry.On is not null
        || (!(time > entry.End?.Instant) && entry.End?.Pattern?.Matches(entry.ResolvedZone.At(time.UtcTicks)) != false);

    private (bool Fixed, int Priority) Rank(VirtualDate entry) =>
        entries.Where(other => other.DependsOn.Contains(entry.Id)).Select(Rank).Append((entry.Fixed, entry.Priority)).Max();

    private DateTimeOffset? Start(VirtualDate entry, Occurrence occurrence, DateTimeOffset asked)
    {
        if (Ready(entry, occurrence.DueAt, _runs) is not { } ready)
            return null;
        var (zone, deadline) = (entry.ResolvedZone, Deadline(entry, occurrence.DueAt));
        var isOwnStep = entry.Shift?.Step > TimeSpan.Zero;
        var step = isOwnStep ? entry.Shift!.Step : TimeSpan.FromMinutes(1);
        var taken = isOwnStep && IsOmitted(entry, occurrence.DueAt) ? entry.Explain(occurrence.DueAt).Attempts.Count : 0;
        for (var n = 0; n == 0 || !(entry.Fixed || n + taken > entry.MaxShifts || (n + taken) * step > entry.MaxShift); n++)
        {
            var start = n > 0 && isOwnStep && entry.Shift!.IsCalendarDays
                ? zone.At(zone.ToUtc(zone.ToLocal(asked.UtcTicks) + n * step.Ticks))
                : asked + n * step;
            if (start >= to || start + entry.Duration > deadline)
                return null;
            if (start >= ready && (n == 0 || (!IsOmitted(entry, start) && IsInBounds(entry, start))) && Fits(entry, start))
                return start;
        }
        return null;
    }

    private bool Fits(VirtualDate entry, DateTimeOffset start)
    {
        var (first, end) = (start.UtcTicks, (start + entry.Duration).UtcTicks);
        var near = _placed.FindAll(other => other.Start < end && other.End > first);
        return first == end || near.TrueForAll(one => FlagsOf(entry).All(flag =>
        {
            var instant = Math.Max(one.Start, first);
            var running = near.FindAll(other => other.Start <= instant && instant < other.End && FlagsOf(other.Entry).Contains(flag));
            return running.Count < entry.Parallel && running.TrueForAll(other => running.Count < other.Entry.Parallel);
        }));
    }

    internal sealed record Run(VirtualDate Entry, DateTimeOffset DueAt, int Copy, DateTimeOffset At, bool IsPlaced)
    {
        public DateTimeOffset Finish { get; } = At + Entry.Duration;

        public override string ToString() => $"{Entry.Id} due {DueAt.UtcDateTime:O} copy {Copy} at {At.UtcDateTime:O} placed {IsPlaced}";
    }
}
