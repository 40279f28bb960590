namespace VirtualClock.Schedules;

/// <summary>Finds the due times at which nothing happens, and why, for failure messages and pictures.</summary>
internal static class Absence
{
    private const int MostDueTimes = 100;

    /// <summary>Why due times in a window do not happen when they are due, such as <c>omitted by day_of_week: sat,sun</c>.</summary>
    public static IEnumerable<string> Reasons(ISchedule schedule, DateTimeOffset from, DateTimeOffset to)
    {
        var entries = Entries(schedule).ToList();
        return entries
            .SelectMany(
                entry => Reasons(entry, from.UtcTicks, to.UtcTicks).Select(reason => entries.Count > 1 ? $"{entry.Id}: {reason}" : reason))
            .Distinct();
    }

    /// <summary>The entries that a schedule is made of, as far as it has any.</summary>
    public static IEnumerable<VirtualDate> Entries(ISchedule schedule) => schedule switch
    {
        VirtualDate entry => [entry],
        ICompositeSchedule composite => composite.Parts.SelectMany(Entries),
        _ => [],
    };

    /// <summary>The instants in [from, to) at which an entry's due rules fire, whatever becomes of them.</summary>
    public static IEnumerable<long> DueTimes(VirtualDate entry, long from, long to)
    {
        var dues = new DueTimes(entry.Compiled);
        for (var due = dues.Next(from, to); due < to; due = dues.Next(due + 1, to))
            yield return due;
    }

    /// <summary>The due times in [from, to) that are omitted or switched off, each with the time that it is shifted to, if any.</summary>
    public static IEnumerable<(long Due, long? Landing)> Of(VirtualDate entry, long from, long to)
    {
        var (compiled, isOff) = (entry.Compiled, entry.On is { Happens: false });
        var omit = new Cover(compiled.Obstacles);
        foreach (var due in isOff ? DueTimes(entry, from, to) : DueTimes(entry, Math.Max(from, compiled.Begin), Math.Min(to, compiled.End)))
        {
            if (isOff)
                yield return (due, null);
            else if (entry.Shift is not null && omit.Covers(due, out _) && compiled.InBounds(due))
                yield return (due, Landing(compiled, due));
        }
    }

    private static long? Landing(CompiledEntry entry, long due) =>
        entry.Steps.Max > 0 && Judge.Winner(entry, due) is var winner && entry.InBounds(winner) ? winner : null;

    private static IEnumerable<string> Reasons(VirtualDate entry, long from, long to) =>
        DueTimes(entry, from, to).Take(MostDueTimes).Select(due => Reason(entry, due)).OfType<string>();

    private static string? Reason(VirtualDate entry, long due)
    {
        if (entry.On is { } on)
            return on == true ? null : $"overridden by on: {on}";
        if (Explanation.OutOfBounds(entry, due) is { } outside)
            return outside;
        if (entry.Shift == Shift.Keep || Judge.Match(entry.Compiled.Omit, due) is not (>= 0 and var rule))
            return null;
        return $"omitted by {entry.Omit[rule]}"
            + (Landing(entry.Compiled, due) is { } winner ? $"; shifted to {TimeText.Readable(entry.ResolvedZone.At(winner))}" : "");
    }
}
