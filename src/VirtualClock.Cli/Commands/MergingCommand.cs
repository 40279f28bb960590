using System.CommandLine;

namespace VirtualClock.Cli;

/// <summary>A command that reads all its schedules as one.</summary>
internal abstract class MergingCommand : ScheduleCommand
{
    private readonly Argument<string[]> _schedules = Schedules();

    protected MergingCommand(string name, string description)
        : base(name, description) => Add(_schedules);

    /// <summary>A broken file in a folder fails the command, but only after it has done its work on the others.</summary>
    public sealed override async Task<int> RunAsync(ParseResult parsed, Terminal terminal)
    {
        var (arguments, reader) = (parsed.GetRequiredValue(_schedules).Distinct().ToList(), Reader(parsed, terminal));
        var files = arguments.SelectMany(argument => reader.Read(argument, mayBeEmpty: arguments.Count > 1))
            .DistinctBy(file => file.IsInline ? (object)file : Path.GetFullPath(file.Name));
        var source = new ScheduleSource(arguments, [.. files]);
        var request = new Request(parsed, source, Entry.Pick(parsed, source, mustMatch: true), reader.Zone, terminal);
        foreach (var finding in source.Files.SelectMany(file => file.Remarks))
            terminal.Complain(finding.ToString());
        if (source is { HasFolder: true, Files: [] })
            terminal.Complain($"vclock: found no schedule files in {source.Name}");
        return Math.Max(await RunAsync(request), source.Files.Any(file => file.IsBroken) ? Tool.Failed : 0);
    }

    protected abstract Task<int> RunAsync(Request request);
}
