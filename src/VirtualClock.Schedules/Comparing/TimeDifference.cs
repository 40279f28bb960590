namespace VirtualClock.Schedules;

/// <summary>
/// How the times of one schedule differ from those of another, from <see cref="ScheduleComparison.OfTimes"/>. Only the instants count,
/// not ids, offsets or durations. Two occurrences at one instant count twice.
/// </summary>
public sealed class TimeDifference
{
    internal TimeDifference(DateTimeOffset from, DateTimeOffset to) => (From, To) = (from, to);

    /// <summary>The start of the window that was compared.</summary>
    public DateTimeOffset From { get; }

    /// <summary>The end of the window that was compared, which it excludes. The counts are for this window.</summary>
    public DateTimeOffset To { get; }

    /// <summary>The number of times that only the second schedule has.</summary>
    public long Gained { get; internal init; }

    /// <summary>The number of times that only the first schedule has.</summary>
    public long Lost { get; internal init; }

    /// <summary>The first time that only the second schedule has, with its offset there.</summary>
    public DateTimeOffset? FirstGained { get; internal init; }

    /// <summary>The first time that only the first schedule has, with its offset there.</summary>
    public DateTimeOffset? FirstLost { get; internal init; }

    /// <summary>Whether the times were too many to compare them all, so that <see cref="To"/> is earlier than was asked.</summary>
    public bool IsCutShort { get; internal init; }

    /// <summary>Whether both have the same times in all of the window that was asked for.</summary>
    public bool IsNone => Gained + Lost == 0 && !IsCutShort;

    /// <summary>The counts and the first times: <c>loses 52 runs in a year, first Mon 2026-01-05 09:00 +01:00</c>.</summary>
    public override string ToString()
    {
        var span = IsCutShort ? $"up to {TimeText.Readable(To)}, where comparing stopped since the runs are too many"
            : Years(From, To) is { } years ? $"in {years}"
            : $"up to {TimeText.Readable(To)}";
        return (FirstLost, FirstGained) switch
        {
            ({ } lost, { } gained) => $"loses {English.Count(Lost, "run")} and gains {English.Number(Gained)} {span}; "
                + $"first lost {TimeText.Readable(lost)}, first gained {TimeText.Readable(gained)}",
            ({ } lost, null) => $"loses {English.Count(Lost, "run")} {span}, first {TimeText.Readable(lost)}",
            (null, { } gained) => $"gains {English.Count(Gained, "run")} {span}, first {TimeText.Readable(gained)}",
            _ => $"no run differs {span}",
        };
    }

    /// <summary>Some years after an instant, or the end of the calendar.</summary>
    internal static DateTimeOffset After(DateTimeOffset from, int years) =>
        from.Year + years < 9999 ? from.AddYears(years) : DateTimeOffset.MaxValue;

    /// <summary><c>a year</c> or <c>28 years</c>, if a window is whole years.</summary>
    internal static string? Years(DateTimeOffset from, DateTimeOffset to) =>
        to.Year - from.Year is > 0 and var years && After(from, years) == to
            ? years == 1 ? "a year" : English.Count(years, "year")
            : null;
}
