namespace VirtualClock.Schedules;

/// <summary>Says when things happen. A schedule is immutable and thread-safe, and reads no clock.</summary>
public interface ISchedule
{
    /// <summary>
    /// Lazily lists the occurrences whose <see cref="Occurrence.At"/> is in [<paramref name="from"/>, <paramref name="to"/>),
    /// wherever they were due, sorted by <see cref="Occurrence.At"/>, <see cref="Occurrence.DueAt"/>, then id.
    /// </summary>
    /// <exception cref="ArgumentException"><paramref name="to"/> is before <paramref name="from"/>.</exception>
    IEnumerable<Occurrence> Occurrences(DateTimeOffset from, DateTimeOffset to);

    /// <summary>The first occurrence strictly after <paramref name="after"/>, or null if there is none.</summary>
    Occurrence? Next(DateTimeOffset after);

    /// <summary>The last occurrence strictly before <paramref name="before"/>, or null if there is none.</summary>
    Occurrence? Previous(DateTimeOffset before);
}
