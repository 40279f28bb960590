using System.Runtime.CompilerServices;

namespace VirtualClock.Schedules;

/// <summary>A time zone as the engine sees it: spans of constant offset, in ticks. Immutable and thread-safe.</summary>
internal sealed class Zone
{
    public static readonly Zone Utc = Fixed("UTC", 0);

    // Spans from 1900 to 2200 are tabulated, with an index by slices of about 81 days, so a look-up is a shift and a compare.
    private const int SliceBits = 46;
    private const long TableStart = 599_266_080_000_000_000;
    private const long TableEnd = 693_937_152_000_000_000;

    private readonly Func<long, (long Start, long End, long Offset)> _source;
    private readonly ZoneSpan[] _spans;
    private readonly int[] _slices = [];
    private StrongBox<ZoneSpan> _lastComputed = new();

    /// <param name="id">The name to show.</param>
    /// <param name="source">Gives the span around an instant, with <see cref="ZoneSpan.Forever"/> for an open end.</param>
    public Zone(string id, Func<long, (long Start, long End, long Offset)> source)
    {
        (Id, _source) = (id, source);
        List<ZoneSpan> spans = [Compute(TableStart)];
        while (spans[^1].End < TableEnd)
            spans.Add(Compute(spans[^1].End));
        _spans = [.. spans];
        IsFixed = spans[0] is { Start: -ZoneSpan.Forever, End: ZoneSpan.Forever };
        if (IsFixed)
            return;
        _slices = new int[((TableEnd - TableStart) >> SliceBits) + 1];
        for (int slice = 0, index = 0; slice < _slices.Length; slice++)
        {
            while (_spans[index].End <= TableStart + ((long)slice << SliceBits))
                index++;
            _slices[slice] = index;
        }
    }

    public string Id { get; }

    /// <summary>The name of a <see cref="DefinedZone"/>, whose id is too long to show; null for any other.</summary>
    public string? DefinedName { get; init; }

    /// <summary>Whether the offset never changes.</summary>
    public bool IsFixed { get; }

    /// <summary>The instant from which the zone follows one yearly rule, and so repeats every 400 years.</summary>
    public long RepeatsFrom { get => IsFixed ? 0 : Math.Max(field, TableEnd); init; }

    public static Zone Fixed(string id, long offset) => new(id, _ => (-ZoneSpan.Forever, ZoneSpan.Forever, offset));

    /// <summary>The zone with an IANA or Windows name or a fixed offset; UTC for null.</summary>
    /// <exception cref="ArgumentException">There is no such zone. The message suggests one.</exception>
    public static Zone Find(string? name, string parameter = "zone") =>
        name is null ? Utc : ZoneNames.Find(name) ?? throw new ArgumentException(ZoneNames.Unknown(name), parameter);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ZoneSpan SpanAt(long utc)
    {
        if (IsFixed)
            return _spans[0];
        if ((ulong)(utc - TableStart) >= TableEnd - TableStart)
            return OutsideTable(utc);
        var index = _slices[(utc - TableStart) >> SliceBits];
        while (_spans[index].End <= utc)
            index++;
        return _spans[index];
    }

    /// <summary>The wall-clock reading at an instant, in ticks.</summary>
    public long ToLocal(long utc) => utc + SpanAt(utc).Offset;

    /// <summary>The instant of a wall-clock reading. A missing time becomes the end of its gap, a repeated one its first pass.</summary>
    public long ToUtc(long local)
    {
        var span = SpanOfWall(local);
        return Math.Max(local - span.Offset, span.Start);
    }

    /// <summary>The span of <see cref="ToUtc"/>: the first that shows a reading or, if it is missing, the one after the gap.</summary>
    public ZoneSpan SpanOfWall(long local)
    {
        var span = SpanAt(local - TimeSpan.TicksPerDay);
        while (span.End + span.Offset <= local && span.End != ZoneSpan.Forever)
            span = SpanAt(span.End);
        return span;
    }

    /// <summary>Describes the offsets in and just before a window, relative to its start.</summary>
    public void Fingerprint(List<long> key, long from, long to)
    {
        if (IsFixed)
            return;
        var span = SpanAt(from - 2 * Tick.Day);
        for (; span.End < to; span = SpanAt(span.End))
            key.AddRange([span.Offset, span.End - from]);
        key.AddRange([span.Offset, Tick.Never]);
    }

    /// <summary>An instant with this zone's offset; in UTC if the local time would leave the years 1 to 9999.</summary>
    public DateTimeOffset At(long utc) => WithOffset(utc, SpanAt(utc).Offset);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static DateTimeOffset WithOffset(long utc, long offset) => (ulong)(utc + offset) <= (ulong)DateTime.MaxValue.Ticks
        ? new DateTimeOffset(utc + offset, new TimeSpan(offset))
        : new DateTimeOffset(utc, TimeSpan.Zero);

    /// <summary>Whether it is the same zone or has the same definition.</summary>
    public override bool Equals(object? obj) =>
        ReferenceEquals(this, obj) || (DefinedName is not null && obj is Zone { DefinedName: not null } other && other.Id == Id);

    public override int GetHashCode() => (DefinedName ?? Id).GetHashCode(StringComparison.Ordinal);

    public override string ToString() => DefinedName is { Length: > 0 } ? DefinedName : Id;

    // Searches ask about nearby instants in turn. Threads may race here: each reads or writes one whole box.
    private ZoneSpan OutsideTable(long utc)
    {
        var last = Volatile.Read(ref _lastComputed);
        if (!last.Value.Contains(utc))
            Volatile.Write(ref _lastComputed, last = new StrongBox<ZoneSpan>(Compute(utc)));
        return last.Value;
    }

    private ZoneSpan Compute(long utc)
    {
        var (start, end, offset) = _source(Math.Clamp(utc, 0, DateTime.MaxValue.Ticks));
        var before = start > 0 ? _source(start - 1).Offset : offset;
        return new ZoneSpan(
            start > 0 ? start : -ZoneSpan.Forever,
            end <= DateTime.MaxValue.Ticks ? end : ZoneSpan.Forever,
            Representable(offset),
            Representable(before));
    }

    // DateTimeOffset holds whole minutes up to 14 hours, which some local mean times of the past were not.
    private static long Representable(long offset) =>
        Math.Clamp((long)Math.Round(offset / (double)TimeSpan.TicksPerMinute), -14 * 60, 14 * 60) * TimeSpan.TicksPerMinute;
}
