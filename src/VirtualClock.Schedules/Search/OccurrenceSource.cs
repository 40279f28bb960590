using System.Collections;
using System.Runtime.CompilerServices;

namespace VirtualClock.Schedules;

/// <summary>Gives an entry's occurrences in order, as ticks. An <see cref="Occurrence"/> is made only when it is read.</summary>
internal abstract class OccurrenceSource(CompiledEntry entry) : IEnumerator<Occurrence>
{
    // Copied, since with thousands of sources taking turns, a look at the entry would be a miss in the processor's cache.
    private readonly Zone _zone = entry.Zone;
    private readonly Stamp _stamp = entry.Stamp;

    // The zone's offset holds from this time until the instant after it.
    private DateTimeOffset _known;
    private long _knownUntil;

    public long At { get; protected set; }

    public long DueAt { get; protected set; }

    public Occurrence Current
    {
        get
        {
            var at = WithOffset(At);
            return _stamp.On(at, DueAt == At ? at : _zone.At(DueAt));
        }
    }

    object IEnumerator.Current => Current;

    public abstract bool MoveNext();

    public void Reset() => throw new NotSupportedException("Enumerate the occurrences again instead.");

    public void Dispose()
    {
    }

    // Adding to a time is cheaper than making one, whose offset would be checked again.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private DateTimeOffset WithOffset(long time)
    {
        if (time < _knownUntil && time >= _known.UtcTicks)
            return _known.AddTicks(time - _known.UtcTicks);
        var span = _zone.SpanAt(time);
        (_known, _knownUntil) = (Zone.WithOffset(time, span.Offset), time < Tick.Day ? 0 : Math.Min(span.End, Tick.End - Tick.Day));
        return _known;
    }
}

/// <summary>An entry's occurrences in [from, to), searched anew by each enumerator.</summary>
internal sealed class Listing(CompiledEntry entry, long from, long to) : IEnumerable<Occurrence>
{
    public IEnumerator<Occurrence> GetEnumerator() => entry.Open(from, to, readAhead: true);

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();
}
