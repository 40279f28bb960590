namespace VirtualClock.Schedules;

/// <summary>Combines schedules.</summary>
public static class Schedule
{
    /// <inheritdoc cref="Merge(IEnumerable{ISchedule})"/>
    public static ISchedule Merge(params ISchedule[] schedules) => Merge((IEnumerable<ISchedule>)schedules);

    /// <summary>One schedule with the occurrences of all, in the usual order. Equal occurrences are all kept.</summary>
    public static ISchedule Merge(params IEnumerable<ISchedule> schedules) =>
        new MergedSchedule(ValueList.Of(schedules, nameof(schedules)));

    /// <summary>The check that every <see cref="ISchedule.Occurrences"/> starts with.</summary>
    internal static void CheckWindow(DateTimeOffset from, DateTimeOffset to)
    {
        if (to < from)
            throw new ArgumentException(
                $"the window ends ({TimeText.Iso(to)}) before it starts ({TimeText.Iso(from)}); swap them", nameof(to));
    }
}
