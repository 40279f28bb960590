using System.Globalization;

namespace VirtualClock.Cluster;

/// <summary>A line that a <see cref="Worker"/> logged.</summary>
internal sealed record Line(string Log, string[] Fields)
{
    public string Event => Fields[0];

    public bool IsRecovery => Fields[1] == "recovered";

    public string Version => Fields[2];

    public string Occurrence => Fields[3];

    public string Id => Occurrence.Split(' ')[0];

    public DateTimeOffset At => Instant(Occurrence.Split(' ')[1]);

    public DateTimeOffset DueAt => Instant(Occurrence.Split(' ')[^1]);

    public DateTimeOffset Time => Instant(Fields[4]);

    public static DateTimeOffset Instant(string text) => DateTimeOffset.Parse(text, CultureInfo.InvariantCulture);
}
