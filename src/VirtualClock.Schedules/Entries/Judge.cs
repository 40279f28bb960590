namespace VirtualClock.Schedules;

/// <summary>Decides what becomes of one instant.</summary>
internal static class Judge
{
    public static Verdict Check(CompiledEntry entry, long time)
    {
        var verdict = BeforeJitter(entry, time);
        if (verdict.Kind is VerdictKind.NotDue or VerdictKind.Omitted)
            return verdict;
        var offset = verdict.Offset.Ticks + (entry.Jitter > 0 ? new Jitter(entry).Of(time) : 0);
        return time + offset is >= 0 and < Tick.End ? Verdict.Moved(offset) : new Verdict(VerdictKind.Omitted);
    }

    public static bool IsOn(CompiledEntry entry, long time)
    {
        if (Check(entry, time).Kind == VerdictKind.On || entry.First(time, time + 1) == time)
            return true;
        if (entry.Steps.Max == 0 && entry.Move == 0)
            return false;
        // What matches without firing (10:30 under hour: 10) is shifted too.
        for (var arrivals = entry.Literal.Open(time, time + 1); arrivals.MoveNext();)
        {
            if (arrivals.DueAt + Check(entry, arrivals.DueAt).Offset.Ticks == time && arrivals.DueAt != time)
                return true;
        }
        return false;
    }

    /// <summary>The index of the first rule that matches, or -1.</summary>
    public static int Match(Matcher[] rules, long time, TimePart part = TimePart.Both)
    {
        for (var i = 0; i < rules.Length; i++)
        {
            var rule = rules[i];
            if (part == TimePart.Date ? rule.MatchesDate(time) : part == TimePart.Time ? rule.MatchesTime(time) : rule.Matches(time))
                return i;
        }
        return -1;
    }

    /// <summary>
    /// The first attempt for a due time that is not omitted, in bounds or not; <see cref="Tick.Never"/> if there is none.
    /// </summary>
    public static long Winner(CompiledEntry entry, long due)
    {
        var (steps, omit, effort) = (entry.Steps, new Cover(entry.Omit), new Effort(entry));
        var wall = steps.Clock.ToLocal(due);
        for (long n = 1, stride = 1; n <= steps.Max; effort.Spend())
        {
            // Tries a batch of attempts at once, and doubles the batch while all of it is omitted.
            var (first, last) = (wall + n * steps.Size, wall + Math.Min(n + stride - 1, steps.Max) * steps.Size);
            if (omit.CoversWall(steps.Clock, Math.Min(first, last), out var until) && until > Math.Max(first, last))
                (n, stride) = (n + stride, stride * 2);
            else if (stride > 1)
                stride /= 2;
            else
                return steps.Clock.ToUtc(first) is >= 0 and < Tick.End and var winner ? winner : Tick.Never;
        }
        return Tick.Never;
    }

    private static Verdict BeforeJitter(CompiledEntry entry, long time)
    {
        if (entry.Source.On is { } on)
            return on.Happens ? Verdict.Moved(entry.Move) : new Verdict(VerdictKind.Omitted);
        if (!entry.InBounds(time) || Match(entry.Due, time) < 0)
            return default;
        if (Match(entry.Omit, time) < 0 || entry.Source.Shift is { Keeps: true })
            return new Verdict(VerdictKind.On);
        if (entry.Source.Shift is null)
            return default;
        return Winner(entry, time) is var winner && entry.InBounds(winner)
            ? Verdict.Moved(winner - time)
            : new Verdict(VerdictKind.Omitted);
    }
}
