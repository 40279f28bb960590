namespace VirtualClock.Schedules;

/// <summary>Keeps one occurrence per instant: the one that is due then, or else the one that was due first.</summary>
internal sealed class CoalescedSource(CompiledEntry entry, OccurrenceSource source) : OccurrenceSource(entry)
{
    private bool? _hasMore;

    public override bool MoveNext()
    {
        if (!(_hasMore ??= source.MoveNext()))
            return false;
        (At, DueAt) = (source.At, source.DueAt);
        while ((_hasMore = source.MoveNext()) is true && source.At == At)
            DueAt = source.DueAt == At ? At : DueAt;
        return true;
    }
}
