using System.CommandLine;
using VirtualClock.Schedules;

namespace VirtualClock.Cli;

/// <summary>One call of a command, with its schedule and zone already read.</summary>
internal sealed record Request(ParseResult Parsed, ScheduleSource Source, Zone Zone, Terminal Terminal)
{
    /// <summary>The present, in whole seconds, which is as fine as anyone wants it printed.</summary>
    public DateTimeOffset Now { get; } = Zone.At(Terminal.Time.GetUtcNow().UtcTicks / Tick.Second * Tick.Second);
}
