namespace VirtualClock.Schedules;

/// <summary>Tells a failure message why a schedule was silent.</summary>
internal static class Absence
{
    private const int MostDueTimes = 100;

    /// <summary>Why due times in a window do not happen when they are due, such as <c>omitted by day_of_week: sat,sun</c>.</summary>
    public static IEnumerable<string> Reasons(ISchedule schedule, DateTimeOffset from, DateTimeOffset to)
    {
        var entries = Entries(schedule).ToList();
        return entries
            .SelectMany(entry => Reasons(entry, from.UtcTicks, to.UtcTicks).Select(reason => entries.Count > 1 ? $"{entry.Id}: {reason}" : reason))
            .Distinct();
    }

    private static IEnumerable<VirtualDate> Entries(ISchedule schedule) => schedule switch
    {
        VirtualDate entry => [entry],
        ICompositeSchedule composite => composite.Parts.SelectMany(Entries),
        _ => [],
    };

    private static IEnumerable<string> Reasons(VirtualDate entry, long from, long to)
    {
        var dues = new DueTimes(entry.Compiled);
        for (long due = dues.Next(from, to), count = 0; due < to && count < MostDueTimes; due = dues.Next(due + 1, to), count++)
        {
            if (Reason(entry, due) is { } reason)
                yield return reason;
        }
    }

    private static string? Reason(VirtualDate entry, long due)
    {
        if (entry.On is { } on)
            return on == true ? null : $"overridden by on: {on}";
        if (Explanation.OutOfBounds(entry, due) is { } outside)
            return outside;
        if (entry.Shift == Shift.Keep || Judge.Match(entry.Compiled.Omit, due) is not (>= 0 and var rule))
            return null;
        var winner = Judge.Winner(entry.Compiled, due);
        return $"omitted by {entry.Omit[rule]}"
            + (entry.Compiled.InBounds(winner) ? $"; shifted to {TimeText.Readable(entry.ResolvedZone.At(winner))}" : "");
    }
}
