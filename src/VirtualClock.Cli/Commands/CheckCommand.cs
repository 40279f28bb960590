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
        ["vclock check office.yml", "vclock check '30 2 * * *' '@daily' --zone Europe/Berlin --strict"];

    /// <summary>Checks each schedule alone, so that a broken one hides nothing about the others.</summary>
    public override async Task<int> RunAsync(ParseResult parsed, Terminal terminal)
    {
        var worst = 0;
        foreach (var schedule in Schedules(parsed))
            worst = Math.Max(worst, await Tool.ReportAsync(terminal, () => RunAsync(Open([schedule], parsed, terminal))));
        return worst;
    }

    protected override Task<int> RunAsync(Request request)
    {
        var (source, terminal, from) = (request.Source, request.Terminal, _from.Read(request).At);

        // Only a plan needs distinct ids, but depends_on is there for nothing else.
        var problems = new PlanOrder(source.Entries).Problems().ToLookup(problem => problem.Index, problem => problem.Message);
        var isPlanned = source.Entries.Any(entry => entry.DependsOn.Count > 0);
        var picked = request.Entries.Select(entry => entry.Id).ToHashSet();
        var (errors, warnings) = (new List<ScheduleFileError>(), source.Warnings.ToList());
        foreach (var (index, entry) in source.Entries.Index().Where(each => picked.Contains(each.Item.Id)))
        {
            (isPlanned ? errors : warnings).AddRange(problems[index].Select(problem => source.At(index, problem)));

            // A reader that switches an entry off has said so, in the words of the file's own format.
            if (entry.On is not { Happens: false } || !source.Warnings.Any(warning => warning.Message.Contains($"'{entry.Id}'")))
                warnings.AddRange(EntryWarnings.Of(entry, from).Select(warning => source.At(index, warning.Message)));
        }
        if (errors.Count > 0)
            throw new ScheduleFileException(errors);
        foreach (var warning in warnings.OrderBy(warning => warning.Line))
            terminal.Line(Words.Warning(warning), Tone.Changed);
        var entries = request.Entries.Count == 1 ? "1 entry" : $"{request.Entries.Count} entries";
        terminal.Line($"{source.Name}: {entries}, no errors{(warnings.Count > 0 ? $", {English.Count(warnings.Count, "warning")}" : "")}");
        return Task.FromResult(warnings.Count > 0 && request.Parsed.GetValue(_strict) ? Tool.Failed : 0);
    }
}
