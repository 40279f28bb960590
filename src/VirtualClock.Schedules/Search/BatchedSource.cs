using System.Runtime.CompilerServices;
using System.Runtime.ExceptionServices;

namespace VirtualClock.Schedules;

/// <summary>
/// Reads a search in growing batches. When thousands of subscriptions take turns, a search's state has left the processor's cache by
/// its next turn, and fetching it costs more than searching. Only occurrences that are near are read ahead.
/// </summary>
/// <remarks>
/// On uneven rules with omit and shift, this makes observing 10,000 entries 1.4 times as fast, and listing them merged 1.2 times.
/// Listing one entry alone takes up to a tenth longer.
/// </remarks>
internal sealed class BatchedSource(CompiledEntry entry, OccurrenceSearch search) : OccurrenceSource(entry)
{
    private const int Largest = 32;

    private Batch _batch;
    private int _size = 1;
    private int _count;
    private int _index;
    private ExceptionDispatchInfo? _failure;

    public override bool MoveNext()
    {
        if (_index == _count && !Refill())
            return false;
        (At, DueAt) = _batch[_index++];
        return true;
    }

    private bool Refill()
    {
        _failure?.Throw();
        if (!search.MoveNext())
            return false;
        if (_count == _size)
            _size = Math.Min(_size * 6, Largest);
        (_index, _count) = (0, 0);
        try
        {
            do
                _batch[_count++] = (search.At, search.DueAt);
            while (_count < _size && search.MoveNextIfNear());
        }
        catch (Exception error)
        {
            // A user's function that throws for a later date must not cost the occurrences before it.
            _failure = ExceptionDispatchInfo.Capture(error);
        }
        return true;
    }

    [InlineArray(Largest)]
    private struct Batch
    {
        private (long At, long DueAt) _first;
    }
}
