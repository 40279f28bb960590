using System.CommandLine;
using VirtualClock.Schedules;

namespace VirtualClock.Cli;

/// <summary>One call of a command, with its schedule and zone already read.</summary>
/// <param name="Parsed">The command line.</param>
/// <param name="Source">All that was read.</param>
/// <param name="Entries">The entries of the source that are to be shown.</param>
/// <param name="Zone">The zone of <c>--zone</c>.</param>
/// <param name="Terminal">Where to write.</param>
internal sealed record Request(ParseResult Parsed, ScheduleSource Source, IReadOnlyList<VirtualDate> Entries, Zone Zone, Terminal Terminal)
{
    /// <summary>The present, read once.</summary>
    public DateTimeOffset Now { get; } = Terminal.Now(Zone);

    /// <summary>The occurrences of <see cref="Entries"/>.</summary>
    public ISchedule Schedule => field ??= Schedules.Schedule.Merge(Entries);
}
