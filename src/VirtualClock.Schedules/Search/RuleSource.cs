namespace VirtualClock.Schedules;

/// <summary>The occurrences of an entry that is one rule and nothing else.</summary>
internal sealed class RuleSource(CompiledEntry entry, Matcher rule, long from, long to) : OccurrenceSource(entry)
{
    private long _from = from;
    private Cursor _cursor;

    public override bool MoveNext()
    {
        var next = _from < to ? rule.Next(_from, to, ref _cursor) : Tick.Never;
        _from = next + 1;
        if (next >= to)
            return false;
        At = DueAt = next;
        return true;
    }
}
