using System.Globalization;
using System.Text.Json;
using VirtualClock.Schedules;

namespace VirtualClock.Cli;

/// <summary>The stretch of time that a page shows, [From, To), and what its script must know of zones to print times in it.</summary>
internal sealed record PageWindow(long From, long To, Zone Zone)
{
    /// <summary>The offsets reach this far beyond the window, for whole months in the calendar and for shifts across its ends.</summary>
    public const long Margin = 400 * Tick.Day;

    private static readonly string[] Readable = ["ddd yyyy-MM-dd HH:mm zzz", "ddd yyyy-MM-dd HH:mm:ss.FFF zzz"];

    /// <summary>An instant as a script counts it.</summary>
    public static long Milliseconds(long ticks) =>
        ticks / TimeSpan.TicksPerMillisecond - DateTime.UnixEpoch.Ticks / TimeSpan.TicksPerMillisecond;

    /// <summary>A span as the page's data has it.</summary>
    public static string Seconds(long milliseconds) => (milliseconds / 1000m).ToString("0.###", CultureInfo.InvariantCulture);

    /// <summary>Whether the script can print an instant: it has the offset, and no more than milliseconds are needed.</summary>
    public bool Prints(long time) => time >= From - Margin && time < To + Margin && time % TimeSpan.TicksPerMillisecond == 0;

    /// <summary>The instant that some text names, if the script would print the same text for it.</summary>
    public long? Read(ReadOnlySpan<char> text, Zone zone) =>
        DateTimeOffset.TryParseExact(text, Readable, CultureInfo.InvariantCulture, DateTimeStyles.None, out var time)
        && Prints(time.UtcTicks) && text.SequenceEqual(TimeText.Readable(zone.At(time.UtcTicks)))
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
}
