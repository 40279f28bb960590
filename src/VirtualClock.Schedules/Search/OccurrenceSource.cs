using System.Collections;

namespace VirtualClock.Schedules;

/// <summary>Gives an entry's occurrences in order, as ticks. An <see cref="Occurrence"/> is made only when it is read.</summary>
internal abstract class OccurrenceSource(CompiledEntry entry) : IEnumerator<Occurrence>
{
    private ZoneSpan _span;

    public long At { get; protected set; }

    public long DueAt { get; protected set; }

    public Occurrence Current
    {
        get
        {
            if (!_span.Contains(At))
                _span = entry.Zone.SpanAt(At);
            var at = Zone.WithOffset(At, _span.Offset);
            return entry.Create(at, DueAt == At ? at : entry.Zone.At(DueAt));
        }
    }

    object IEnumerator.Current => Current;

    public abstract bool MoveNext();

    public void Reset() => throw new NotSupportedException("Enumerate the occurrences again instead.");

    public void Dispose()
    {
    }
}

/// <summary>An entry's occurrences in [from, to), searched anew by each enumerator.</summary>
internal sealed class Listing(CompiledEntry entry, long from, long to) : IEnumerable<Occurrence>
{
    public IEnumerator<Occurrence> GetEnumerator() => entry.Open(from, to, readAhead: true);

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();
}
