using System.CommandLine;
using VirtualClock.Schedules;

namespace VirtualClock.Cli;

/// <summary>An option whose value is a <see cref="Moment"/>.</summary>
internal sealed class TimeOption : Option<string>
{
    public TimeOption(string name, string description, string byDefault)
        : base(name) => (Description, HelpName, DefaultValueFactory) = (description, "time", _ => byDefault);

    public static TimeOption From() => new("--from", "The start, included: 2026-01-01, '2026-01-01 09:30', 09:30, tomorrow or -2w", "now");

    public Moment Read(Request request) => Read(request.Parsed, request.Zone, request.Now);

    /// <param name="parsed">The command line.</param>
    /// <param name="zone">The zone of the wall clock.</param>
    /// <param name="now">The present.</param>
    /// <param name="start">The start of the window that this time ends, if any.</param>
    public Moment Read(ParseResult parsed, Zone zone, DateTimeOffset now, DateTimeOffset? start = null)
    {
        try
        {
            return Moment.Parse(parsed.GetRequiredValue(this).Trim(), zone, now, start);
        }
        catch (FormatException error)
        {
            throw new FormatException($"{Name}: {error.Message}", error);
        }
    }

    /// <summary>The wall-clock reading that was typed, if the zone skips it.</summary>
    public long? Skipped(Request request)
    {
        var span = request.Zone.SpanAt(Read(request).At.UtcTicks);
        if (span.Offset <= span.Before)
            return null;

        // A time with an offset of its own is the same instant in any zone.
        var (before, after) = (In(span.Before), In(span.Offset));
        return before != after && before >= span.Start && after < span.Start ? before + span.Before : null;

        long In(long offset) => Read(request.Parsed, Zone.Fixed(request.Zone.Id, offset), request.Now).At.UtcTicks;
    }
}
