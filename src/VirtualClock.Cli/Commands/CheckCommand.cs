using System.CommandLine;

namespace VirtualClock.Cli;

internal sealed class CheckCommand : ScheduleCommand
{
    private readonly Argument<string[]> _schedules = Schedules();
    private readonly TimeOption _from = new("--from", "From when to look for changes of offset and for pile-ups", "now");
    private readonly Option<bool> _strict = new("--strict") { Description = "Fail on warnings too" };
    private readonly Choice<CheckFormat> _format = new("--format", "What to write, text by default");

    private readonly NumberOption _pileUp = new("--pile-up", "How many jobs at one instant are worth a note", least: 2)
    {
        DefaultValueFactory = _ => 3,
    };

    public CheckCommand()
        : base("check", "Report mistakes, idle entries, daylight-saving traps and pile-ups")
    {
        Add(_schedules);
        Takes(_from, _strict, _format, _pileUp);
    }

    public override IReadOnlyList<string> Examples =>
    [
        "vclock check office.yml",
        "vclock check '30 2 * * *' '@daily' --zone Europe/Berlin --strict",
        "vclock check samples --zone UTC --format github",
    ];

    /// <summary>Checks each schedule alone, so that a broken one hides nothing about the others.</summary>
    public override Task<int> RunAsync(ParseResult parsed, Terminal terminal)
    {
        var (arguments, reader) = (parsed.GetRequiredValue(_schedules).Distinct().ToList(), Reader(parsed, terminal));
        var (from, format) = (_from.Read(parsed, reader.Zone, terminal.Now(reader.Zone)).At, _format.From(parsed) ?? CheckFormat.Text);
        List<Audit> audits = [];
        foreach (var argument in arguments)
        {
            try
            {
                var source = new ScheduleSource([argument], reader.Read(argument, mayBeEmpty: arguments.Count > 1));
                audits.Add(new Audit(source, Entry.Pick(parsed, source, mustMatch: arguments.Count == 1), from));
            }
            catch (Exception error) when (Tool.IsMistake(error))
            {
                audits.Add(new Audit(new ScheduleSource([], [SourceFile.Broken(argument, error)]), [], from));
            }
        }
        SharedFindings.AddPileUps(audits, from, reader.Zone, parsed.GetValue(_pileUp)!.Value);
        if (!NamesZone(parsed))
            SharedFindings.AddAssumedZone(audits, reader.Zone);
        CheckReport.Write(terminal, audits, format);
        var least = parsed.GetValue(_strict) ? Level.Warning : Level.Error;
        return Task.FromResult(audits.Exists(audit => audit.Findings.Exists(each => each.Level >= least)) ? Tool.Failed : 0);
    }
}
