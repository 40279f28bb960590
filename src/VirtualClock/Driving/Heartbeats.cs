namespace VirtualClock;

/// <summary>Work that knows which code set it, where its own name does not tell.</summary>
internal interface IOwnedWork
{
    /// <summary>The method that set it, such as <c>DefaultPartitionedRateLimiter.RunTimer</c>.</summary>
    string? Owner { get; }

    /// <summary>Whether that is part of .NET or of ASP.NET Core.</summary>
    bool IsFrameworks { get; }
}

/// <summary>Keeps periodic timers from making a long wait in a run fail or crawl. Only the piece that has the turn calls it.</summary>
internal sealed class Heartbeats(Timeline timeline)
{
    // A framework's heartbeat is exact for this many ticks with nothing else between them. After that it is late by a thousandth at most.
    private const int ExactTicks = 50_000;
    private const int Tolerance = 1_000;

    private (string Owner, long Period)[] _rules = [];
    private (long Limit, long Since, int Ticks) _quiet;

    public void ThinOut(string owner, TimeSpan period) =>
        _rules = [.. _rules.Where(rule => rule.Owner != owner), (owner, period < TimeSpan.Zero ? Timeline.Never : period.Ticks)];

    /// <summary>Moves a framework's heartbeat that is next to a later tick of its own, short of any other work and of the limit.</summary>
    public void BeforeStep(long limit)
    {
        if (_quiet.Limit != limit)
            _quiet = (limit, timeline.Now, 0);
        if (_quiet.Ticks < ExactTicks || timeline.First is not (Item: { } first, var due) || !IsFrameworks(first))
            return;
        var last = Math.Min(Math.Min(limit, timeline.FirstDueOf(work => !IsFrameworks(work))), due + (due - _quiet.Since) / Tolerance);
        if ((last - due) / first.Period * first.Period is > 0 and var skip)
            timeline.AddAfter(first, due + skip - timeline.Now, first.Period);
    }

    /// <summary>Called with the work that the clock is about to run.</summary>
    public void OnStep(WorkItem item)
    {
        _quiet = item.Repeats ? _quiet with { Ticks = Math.Min(_quiet.Ticks + 1, ExactTicks) } : (_quiet.Limit, timeline.Now, 0);
        if (!item.Repeats || _rules.Length == 0)
            return;
        var name = $"{item.Name} {OwnedWork(item)?.Owner}";
        var (period, own) = (Array.FindLast(_rules, rule => name.Contains(rule.Owner, StringComparison.Ordinal)).Period, item.Period);
        if (period > own)
            timeline.AddAfter(item, period == Timeline.Never || own == 0 ? period : period / own * own, own);
    }

    private static IOwnedWork? OwnedWork(WorkItem item) => (item as ClockTimer)?.Call?.State as IOwnedWork;

    private static bool IsFrameworks(WorkItem item) => item is { Repeats: true, Period: > 0 } && OwnedWork(item)?.IsFrameworks == true;
}
