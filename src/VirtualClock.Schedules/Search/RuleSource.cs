namespace VirtualClock.Schedules;

/// <summary>The occurrences of an entry that is one rule and nothing else.</summary>
internal sealed class RuleSource(CompiledEntry entry, Matcher rule, long from, long to) : OccurrenceSource(entry)
{
    private readonly long _pace = rule.Pace;
    private long _from = from;
    private long _evenUntil;
    private Cursor _cursor;

    public override bool MoveNext()
    {
        var next = At + _pace;
        if (next >= _evenUntil && (next = Search()) >= to)
            return false;
        (At, DueAt, _from) = (next, next, next + 1);
        return true;
    }

    private long Search()
    {
        var next = _from < to ? rule.Next(_from, to, ref _cursor) : Tick.Never;
        _evenUntil = _pace != 0 && next < to ? Math.Min(rule.EvenUntil(next, ref _cursor), to) : 0;
        return next;
    }
}
