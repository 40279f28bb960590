namespace VirtualClock.Schedules;

/// <summary>A stretch [Start, End) of UTC ticks in which a zone keeps one offset. Before is the offset just before it.</summary>
internal readonly record struct ZoneSpan(long Start, long End, long Offset, long Before)
{
    /// <summary>Stands for "no end". It lies beyond every date, yet adding any span between two dates cannot overflow.</summary>
    public const long Forever = 4_000_000_000_000_000_000;

    public bool Contains(long utc) => utc >= Start && utc < End;
}
