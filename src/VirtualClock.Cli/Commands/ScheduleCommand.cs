using System.CommandLine;
using VirtualClock.Schedules;

namespace VirtualClock.Cli;

/// <summary>What every command has: a schedule, and the options that say how to read it.</summary>
internal abstract class ScheduleCommand : Command
{
    private readonly Argument<string> _schedule = new("SCHEDULE")
    {
        Description = "A YAML, JSON or Temporal JSON file, - for standard input, or a cron string in quotes",
    };

    private readonly Option<string?> _zone = new("--zone")
    {
        Description = "The zone of bare dates, and of entries that name none [default: this machine's]",
        HelpName = "name",
    };

    private readonly Choice<CronDialect> _dialect = new("--dialect", "How to read a cron string");
    private readonly NumberOption _seed = new("--seed", "The seed of H in the cronos dialect");

    protected ScheduleCommand(string name, string description)
        : base(name, description) => Add(_schedule);

    public abstract IReadOnlyList<string> Examples { get; }

    public Task<int> RunAsync(ParseResult parsed, Terminal terminal)
    {
        var zone = parsed.GetValue(_zone) is { } name ? Zone.Find(name) : terminal.LocalZone();
        var source = ScheduleSource.Open(parsed.GetRequiredValue(_schedule), zone, _dialect.From(parsed), parsed.GetValue(_seed), terminal);
        return RunAsync(new Request(parsed, source, zone, terminal));
    }

    protected abstract Task<int> RunAsync(Request request);

    /// <summary>Adds the command's own options, then the shared ones, which is their order in the help.</summary>
    protected void Takes(params Option[] own)
    {
        foreach (var option in (Option[])[.. own, _zone, _dialect, _seed])
            Add(option);
    }
}
