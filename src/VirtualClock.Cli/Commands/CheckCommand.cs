using System.CommandLine;
using VirtualClock.Formats;
using VirtualClock.Schedules;

namespace VirtualClock.Cli;

internal sealed class CheckCommand : ScheduleCommand
{
    private readonly TimeOption _from = new("--from", "From when to look for changes of offset", "now");
    private readonly Option<bool> _strict = new("--strict") { Description = "Fail on warnings too" };

    public CheckCommand()
        : base("check", "Report mistakes, idle entries and daylight-saving traps") => Takes(_from, _strict);

    public override IReadOnlyList<string> Examples =>
        ["vclock check office.yml", "vclock check '30 2 * * *' --zone Europe/Berlin --strict"];

    protected override Task<int> RunAsync(Request request)
    {
        var (source, terminal, from) = (request.Source, request.Terminal, _from.Read(request));

        // Only a plan needs distinct ids, but depends_on is there for nothing else.
        var problems = new PlanOrder(source.Entries).Problems().ToLookup(problem => problem.Index, problem => problem.Message);
        var isPlanned = source.Entries.Any(entry => entry.DependsOn.Count > 0);
        var (errors, warnings) = (new List<ScheduleFileError>(), 0);
        foreach (var (index, entry) in source.Entries.Index())
        {
            errors.AddRange(problems[index].Where(_ => isPlanned).Select(problem => source.At(index, problem)));
            foreach (var warning in problems[index].Where(_ => !isPlanned).Concat(EntryWarnings.Of(entry, from)))
            {
                terminal.Line(source.At(index, $"warning: {warning}").ToString(), Tone.Changed);
                warnings++;
            }
        }
        if (errors.Count > 0)
            throw new ScheduleFileException(errors);
        var entries = source.Entries.Count == 1 ? "1 entry" : $"{source.Entries.Count} entries";
        terminal.Line($"{source.Name}: {entries}, no errors{(warnings > 0 ? $", {English.Count(warnings, "warning")}" : "")}");
        return Task.FromResult(warnings > 0 && request.Parsed.GetValue(_strict) ? Tool.Failed : 0);
    }
}
