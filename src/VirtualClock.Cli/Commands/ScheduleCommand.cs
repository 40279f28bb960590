using System.CommandLine;
using VirtualClock.Schedules;

namespace VirtualClock.Cli;

/// <summary>What every command has: schedules, and the options that say how to read them.</summary>
internal abstract class ScheduleCommand : Command
{
    private readonly Argument<string[]> _schedules = new("SCHEDULE")
    {
        Description = "A file (YAML, JSON, iCalendar, crontab, CronJob, workflow), - for standard input, or a cron string in quotes",
        Arity = ArgumentArity.OneOrMore,
    };

    private readonly Option<string?> _zone = new("--zone", "-z")
    {
        Description = "The zone of bare dates, and of entries that name none [default: this machine's]",
        HelpName = "name",
    };

    private readonly EntryOption _entry = new();
    private readonly Choice<CronDialect> _dialect = new("--dialect", "How to read a cron string");
    private readonly NumberOption _seed = new("--seed", "The seed of H in the cronos dialect, and of ~ in crontab");

    protected ScheduleCommand(string name, string description)
        : base(name, description) => Add(_schedules);

    public abstract IReadOnlyList<string> Examples { get; }

    /// <summary>Reads the schedules as one, and runs the command on it.</summary>
    public virtual Task<int> RunAsync(ParseResult parsed, Terminal terminal)
    {
        var request = Open(Schedules(parsed), parsed, terminal);
        foreach (var warning in request.Source.Warnings)
            terminal.Complain(Words.Warning(warning));
        return RunAsync(request);
    }

    protected abstract Task<int> RunAsync(Request request);

    protected string[] Schedules(ParseResult parsed) => [.. parsed.GetRequiredValue(_schedules).Distinct()];

    /// <summary>Reads some or all of <see cref="Schedules"/>.</summary>
    protected Request Open(string[] schedules, ParseResult parsed, Terminal terminal)
    {
        var zone = parsed.GetValue(_zone) is { } name and not "local" ? Zone.Find(name) : terminal.LocalZone();
        var source = new ScheduleSource(schedules, zone, _dialect.From(parsed), parsed.GetValue(_seed), terminal);
        var entries = _entry.Pick(parsed, source, mustMatch: schedules.Length == Schedules(parsed).Length);
        return new Request(parsed, source, entries, zone, terminal);
    }

    /// <summary>Adds the command's own options, then the shared ones, which is their order in the help.</summary>
    protected void Takes(params Option[] own)
    {
        foreach (var option in (Option[])[.. own, _entry, _zone, _dialect, _seed])
            Add(option);
    }
}
