using System.Runtime.CompilerServices;

namespace VirtualClock.Schedules;

/// <summary>The occurrences of an entry that is one rule and nothing else.</summary>
internal sealed class RuleSource(CompiledEntry entry, Matcher rule, long from, long to) : OccurrenceSource(entry)
{
    private const int Largest = 32;

    private Batch _batch;
    private int _index;
    private int _count;
    private Cursor _cursor;

    public override bool MoveNext()
    {
        var index = _index;
        if (index == _count)
        {
            if (!Refill())
                return false;
            index = 0;
        }
        var next = _batch[index & (Largest - 1)];
        (At, DueAt, _index) = (next, next, index + 1);
        return true;
    }

    // Many callers want only the first, so that comes alone.
    private bool Refill()
    {
        var start = _count == 0 ? from : At + 1;
        var first = start < to ? rule.Next(start, to, ref _cursor) : Tick.Never;
        if (first >= to)
            return false;
        _batch[0] = first;
        _count = _count == 0 ? 1 : 1 + rule.ListAfter(first, to, _batch[1..], ref _cursor);
        return true;
    }

    [InlineArray(Largest)]
    private struct Batch
    {
        private long _first;
    }
}
