namespace VirtualClock.Schedules;

/// <summary>What runs differently in a second schedule, entry by entry. Another spelling of the same times is no change.</summary>
public sealed class ScheduleComparison
{
    internal ScheduleComparison(List<FiledEntry> before, List<FiledEntry> after, DateTimeOffset from, DateTimeOffset? to)
    {
        (From, To) = (from, to ?? TimeDifference.After(from, Tick.WeekdayYears));
        Schedule.CheckWindow(From, To);
        var pairing = new Pairing(before, after, from, to);
        Unchanged = pairing.Unchanged;
        Changes =
        [
            .. pairing.Changes.OrderBy(change => (change.New ?? change.Old)!.File, StringComparer.Ordinal)
                .ThenBy(change => change.New is null).ThenBy(change => (change.New ?? change.Old)!.Index),
        ];
    }

    /// <summary>The start of the window that was compared.</summary>
    public DateTimeOffset From { get; }

    /// <summary>The end of the window that was compared, which it excludes.</summary>
    public DateTimeOffset To { get; }

    /// <summary>The entries that differ, in the order of the second schedule, and then those that were removed.</summary>
    public IReadOnlyList<EntryChange> Changes { get; }

    /// <summary>How many entries of the second schedule have the id, the times and the duration that they had.</summary>
    public int Unchanged { get; }

    /// <summary>The counts, and how far it looked.</summary>
    internal string Totals
    {
        get
        {
            var counts = Changes.GroupBy(change => change.Kind).OrderBy(same => same.Key)
                .Select(same => $"{English.Number(same.Count())} {same.First().KindName}").DefaultIfEmpty("No changes");
            return $"{string.Join(", ", counts)}, {English.Number(Unchanged)} unchanged. Compared "
                + (TimeDifference.Years(From, To) is { } years ? $"{years}, " : "")
                + $"from {TimeText.Readable(From)} to {TimeText.Readable(To)}.";
        }
    }

    /// <summary>
    /// Compares the entries of two schedules. They are paired by id, and those that are left by their times, which finds the renamed.
    /// </summary>
    /// <param name="before">The old schedule: an entry, a cron string, a file, or a merge of those.</param>
    /// <param name="after">The new one.</param>
    /// <param name="from">The start of the window.</param>
    /// <param name="to">
    /// Its end. By default that is 28 years later, within which every date falls on every weekday; the runs of an entry that differs in
    /// the first year are then counted for that year alone.
    /// </param>
    /// <exception cref="ArgumentException">The window ends before it starts, or a schedule is not made of entries.</exception>
    public static ScheduleComparison Of(ISchedule before, ISchedule after, DateTimeOffset from, DateTimeOffset? to = null) =>
        new(Entries(before, nameof(before)), Entries(after, nameof(after)), from, to);

    /// <summary>Compares just the instants of two schedules, whichever entries they come from.</summary>
    /// <param name="before">The old schedule, of any kind.</param>
    /// <param name="after">The new one.</param>
    /// <param name="from">The start of the window.</param>
    /// <param name="to">Its end. By default that is a year later if the two differ in that year, and else 28 years later.</param>
    /// <exception cref="ArgumentException">The window ends before it starts.</exception>
    public static TimeDifference OfTimes(ISchedule before, ISchedule after, DateTimeOffset from, DateTimeOffset? to = null)
    {
        ArgumentNullException.ThrowIfNull(before);
        ArgumentNullException.ThrowIfNull(after);
        Schedule.CheckWindow(from, to ?? from);
        return TimeComparer.Compare([before], [after], from, to);
    }

    /// <summary>A line or two for each change, and a last line with the counts and the window.</summary>
    public override string ToString() => string.Join('\n', Changes.Select(change => change.ToString()).Append(Totals));

    private static List<FiledEntry> Entries(ISchedule schedule, string parameter)
    {
        ArgumentNullException.ThrowIfNull(schedule, parameter);
        return
        [
            .. Side.Parts(schedule).Select((part, index) => part is VirtualDate entry
                ? new FiledEntry(entry, "", index)
                : throw new ArgumentException($"a {part.GetType().Name} has no entries to pair; call OfTimes instead", parameter)),
        ];
    }
}
