using System.Buffers.Binary;
using System.Text;

namespace VirtualClock.Schedules;

/// <summary>Reads a zone from a TZif file (RFC 8536). Neither .NET nor NodaTime can read one from bytes.</summary>
internal ref struct Tzif(ReadOnlySpan<byte> data)
{
    private readonly ReadOnlySpan<byte> _data = data;
    private int _position;

    /// <exception cref="FormatException">The bytes are not a whole TZif file.</exception>
    public static Zone Read(ReadOnlySpan<byte> data, string id)
    {
        var reader = new Tzif(data);
        var (starts, offsets) = reader.ReadBlock(timeSize: 4, out var version);
        PosixZoneRule? rule = null;
        // Later versions repeat the table with 64-bit times, and end with a rule for the years after it.
        if (version != 0)
        {
            (starts, offsets) = reader.ReadBlock(timeSize: 8, out _);
            rule = reader.ReadFooter();
        }
        return new Zone(id, utc =>
        {
            var index = starts.BinarySearch(utc) is var found && found >= 0 ? found : ~found - 1;
            if (index < starts.Count - 1 || rule is null)
                return (starts[index], index < starts.Count - 1 ? starts[index + 1] : ZoneSpan.Forever, offsets[index]);
            var (start, end, offset) = rule.SpanAt(utc);
            return (Math.Max(start, starts[index]), end, offset);
        })
        { RepeatsFrom = starts[^1] + 366 * Tick.Day };
    }

    public static FormatException Error(string problem) =>
        new($"the TZif data {problem}; pass the whole of a compiled zone file, such as Europe/Berlin from a zoneinfo folder");

    private (List<long> Starts, List<long> Offsets) ReadBlock(int timeSize, out byte version)
    {
        if (!"TZif"u8.StartsWith(_data[_position..Math.Min(_position + 4, _data.Length)]))
            throw Error($"lacks the mark 'TZif' at byte {_position}");
        var header = Take(44, "a header");
        version = header[4];
        Span<long> counts = stackalloc long[6];
        for (var i = 0; i < counts.Length; i++)
            counts[i] = BinaryPrimitives.ReadUInt32BigEndian(header[(20 + 4 * i)..]);
        var times = Take(counts[3] * timeSize, "the transition times");
        var kinds = Take(counts[3], "the transition types");
        var types = Take(counts[4] * 6, "the offsets");
        Take(counts[5], "the abbreviations");
        var leaps = Take(counts[2] * (timeSize + 4), "the leap seconds");
        Take(counts[0] + counts[1], "the indicators");

        var (starts, offsets) = (new List<long> { -ZoneSpan.Forever }, new List<long> { Offset(types, 0) });
        var correction = 0;
        for (var i = 0; i < kinds.Length; i++)
        {
            var seconds = Time(times[(i * timeSize)..], timeSize);
            if (i > 0 && seconds <= Time(times[((i - 1) * timeSize)..], timeSize))
                throw Error($"has transition {i + 1} out of order");
            for (; !leaps.IsEmpty && Time(leaps, timeSize) <= seconds; leaps = leaps[(timeSize + 4)..])
                correction = BinaryPrimitives.ReadInt32BigEndian(leaps[timeSize..]);
            var start = (long)Int128.Clamp(((Int128)seconds - correction) * Tick.Second + DateTime.UnixEpoch.Ticks, 0, Tick.End);
            if (start <= Math.Max(starts[^1], 0))
            {
                offsets[^1] = Offset(types, kinds[i]);
                continue;
            }
            starts.Add(start);
            offsets.Add(Offset(types, kinds[i]));
        }
        return (starts, offsets);
    }

    private static long Time(ReadOnlySpan<byte> bytes, int size) =>
        size == 4 ? BinaryPrimitives.ReadInt32BigEndian(bytes) : BinaryPrimitives.ReadInt64BigEndian(bytes);

    private static long Offset(ReadOnlySpan<byte> types, int index) => index * 6 < types.Length
        ? BinaryPrimitives.ReadInt32BigEndian(types[(index * 6)..]) * Tick.Second
        : throw Error($"refers to offset {index + 1} of {types.Length / 6}");

    private PosixZoneRule? ReadFooter()
    {
        if (Take(1, "the footer")[0] != '\n')
            throw Error($"has no footer at byte {_position - 1}");
        var length = _data[_position..].IndexOf((byte)'\n');
        var text = Encoding.ASCII.GetString(Take(length < 0 ? int.MaxValue : length, "the footer"));
        return text.Length == 0 ? null : PosixZoneRule.Parse(text) ?? throw Error($"ends with the rule '{text}', which cannot be read");
    }

    private ReadOnlySpan<byte> Take(long count, string part)
    {
        if (count > _data.Length - _position)
            throw Error($"is cut short: it ends after {English.Count(_data.Length, "byte")}, inside {part}");
        _position += (int)count;
        return _data[(_position - (int)count).._position];
    }
}
