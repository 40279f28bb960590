using System.Globalization;
using System.Text.Json;
using VirtualClock.Schedules;

namespace VirtualClock.Cli;

/// <summary>The stretch of time that a page shows, [From, To), and what its script must know of zones to print times in it.</summary>
internal sealed record PageWindow(long From, long To, Zone Zone)
{
    // The offsets reach this far beyond the window, for whole months in the calendar and for shifts across its ends.
    private const long Margin = 400 * Tick.Day;

    private static readonly string[] Readable = ["ddd yyyy-MM-dd HH:mm zzz", "ddd yyyy-MM-dd HH:mm:ss zzz"];

    /// <summary>An instant as a script counts it.</summary>
    public static long Milliseconds(long ticks) =>
        ticks / TimeSpan.TicksPerMillisecond - DateTime.UnixEpoch.Ticks / TimeSpan.TicksPerMillisecond;

    /// <summary>The start, the midnights in the window, and the end.</summary>
    public long[] Days() => Edges(From, To, Tick.Day);

    /// <summary>The start, the full hours of the wall clock between, and the end.</summary>
    public long[] Hours(long from, long to) => Edges(from, to, Tick.Hour);

    /// <summary>The instant that some text names, if the script has its offset and so would print the same text for it.</summary>
    public long? Read(ReadOnlySpan<char> text, Zone zone) =>
        DateTimeOffset.TryParseExact(text, Readable, CultureInfo.InvariantCulture, DateTimeStyles.None, out var time)
        && time.UtcTicks >= From - Margin && time.UtcTicks < To + Margin && text.SequenceEqual(TimeText.Readable(zone.At(time.UtcTicks)))
            ? time.UtcTicks
            : null;

    /// <summary>Writes a zone's first offset and its changes, in minutes.</summary>
    public void Write(Utf8JsonWriter json, Zone zone)
    {
        var start = Math.Max(From - Margin, 0);
        json.WriteStartObject();
        json.WriteString("id", zone.ToString());
        json.WriteNumber("offset", zone.SpanAt(start).Offset / Tick.Minute);
        json.WriteStartArray("changes");
        foreach (var change in OffsetChanges.In(zone, start + 1, Math.Min(To + Margin, Tick.End)))
        {
            json.WriteStartObject();
            json.WriteNumber("at", Milliseconds(change.Start));
            json.WriteNumber("offset", change.Offset / Tick.Minute);
            json.WriteString("text", OffsetChanges.Describe(change));
            json.WriteEndObject();
        }
        json.WriteEndArray();
        json.WriteEndObject();
    }

    private long[] Edges(long from, long to, long step)
    {
        List<long> edges = [from];
        for (var wall = Zone.ToLocal(from) / step * step + step; Zone.ToUtc(wall) is var edge && edge < to; wall += step)
        {
            if (edge > edges[^1])
                edges.Add(edge);
        }
        return [.. edges, to];
    }
}
