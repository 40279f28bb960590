using System.CommandLine;
using VirtualClock.Schedules;

namespace VirtualClock.Cli;

/// <summary>What every command has: the options that say how to read its schedules.</summary>
internal abstract class ScheduleCommand(string name, string description) : Command(name, description)
{
    protected const string Forms = "A file in any of the formats, a folder, - for standard input, or a cron string in quotes";

    private readonly Option<string?> _zone = new("--zone", "-z")
    {
        Description = "The zone of bare dates, and of entries that name none [default: this machine's]",
        HelpName = "name",
    };

    private readonly Choice<CronDialect> _dialect = new("--dialect", "How to read a cron string");
    private readonly NumberOption _seed = new("--seed", "The seed of H in the cronos dialect, and of ~ in crontab");

    public abstract IReadOnlyList<string> Examples { get; }

    protected EntryOption Entry { get; } = new();

    public abstract Task<int> RunAsync(ParseResult parsed, Terminal terminal);

    /// <summary>The argument of a command that takes any number of schedules.</summary>
    protected static Argument<string[]> Schedules() => new("SCHEDULE") { Description = Forms, Arity = ArgumentArity.OneOrMore };

    protected bool NamesZone(ParseResult parsed) => parsed.GetValue(_zone) is not null;

    protected SourceReader Reader(ParseResult parsed, Terminal terminal) => new(
        parsed.GetValue(_zone) is { } zone and not "local" ? Zone.Find(zone) : terminal.LocalZone(),
        _dialect.From(parsed),
        parsed.GetValue(_seed),
        terminal);

    /// <summary>Adds the command's own options, then the shared ones, which is their order in the help.</summary>
    protected void Takes(params Option[] own)
    {
        foreach (var option in (Option[])[.. own, Entry, _zone, _dialect, _seed])
            Add(option);
    }
}
