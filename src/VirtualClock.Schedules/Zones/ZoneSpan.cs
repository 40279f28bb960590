namespace VirtualClock.Schedules;

/// <summary>A stretch [Start, End) of UTC ticks in which a zone keeps one offset. Before is the offset just before it.</summary>
internal readonly record struct ZoneSpan(long Start, long End, long Offset, long Before)
{
    /// <summary>Stands for "no end". It lies beyond every date, yet adding any span between two dates cannot overflow.</summary>
    public const long Forever = 4_000_000_000_000_000_000;

    public bool Contains(long utc) => utc >= Start && utc < End;

    /// <summary>
    /// The earliest wall-clock reading that stands for this instant or a later one, where a missing time stands for the end of its gap
    /// and a repeated time for its first pass.
    /// </summary>
    public long FirstWall(long utc) => utc == Start ? Start + Before : Math.Max(utc + Offset, Start + Before);
}
