using System.CommandLine;

namespace VirtualClock.Cli;

internal sealed class DiffCommand : ScheduleCommand
{
    private readonly Argument<string> _old = new("OLD") { Description = Forms };
    private readonly Argument<string> _new = new("NEW") { Description = "The same, after the change" };
    private readonly WindowOptions _window = new("+28y");
    private readonly Choice<DiffFormat> _format = new("--format", "What to write, a table by default");
    private readonly Option<bool> _exitCode = new("--exit-code") { Description = "Exit with 1 on a difference, and 2 on a mistake" };

    public DiffCommand()
        : base("diff", "Say what runs differently after a change")
    {
        Add(_old);
        Add(_new);
        Takes(_window.From, _window.To, _format, _exitCode);
    }

    public override IReadOnlyList<string> Examples =>
    [
        "vclock diff '0 3 * * *' '0 3 * * mon-fri' --zone Europe/Berlin",
        "vclock diff office.yml office.yml --exit-code",
        "vclock diff samples samples --format markdown",
    ];

    public override async Task<int> RunAsync(ParseResult parsed, Terminal terminal)
    {
        var differs = false;
        var code = await Tool.ReportAsync(terminal, () =>
        {
            var diff = Compare(parsed, terminal);
            DiffReport.Write(terminal, diff, _format.From(parsed) ?? DiffFormat.Table);
            differs = diff.Comparison.Changes.Count > 0;
            return Task.FromResult(diff.Findings.Exists(finding => finding.Level == Level.Error) ? Tool.Failed : 0);
        });
        return !parsed.GetValue(_exitCode) ? code : code != 0 ? Tool.Misused : differs ? Tool.Failed : 0;
    }

    private SourceDiff Compare(ParseResult parsed, Terminal terminal)
    {
        var (old, next, reader) = (parsed.GetRequiredValue(_old), parsed.GetRequiredValue(_new), Reader(parsed, terminal));
        if (old == "-" && next == "-")
            throw new ArgumentException("standard input can be only one of the two schedules; give a file for the other");
        var (from, to) = _window.Read(parsed, reader.Zone, terminal.Now(reader.Zone));

        // A workflow often checks the old version out into a folder within the new one.
        ScheduleSource Open(string own, string other) => new([own], reader.Read(own, mayBeEmpty: true, Path.Exists(other) ? other : null));
        var (before, after) = (Open(old, next), Open(next, old));
        var picked = Entry.Pick(parsed, [before, after], mustMatch: true);
        return new SourceDiff(before, after, picked, from, parsed.GetResult(_window.To)!.Implicit ? null : to);
    }
}
