namespace VirtualClock.Cli;

/// <summary>The values of <c>check --format</c>.</summary>
internal enum CheckFormat
{
    Text,
    Json,
    GitHub,
}

/// <summary>Writes what a check found.</summary>
internal static class CheckReport
{
    public static void Write(Terminal terminal, List<Audit> audits, CheckFormat format)
    {
        if (format == CheckFormat.Json)
        {
            JsonRows.Write(terminal.Out, JsonNames, audits.SelectMany(audit => audit.InOrder).Select(JsonRow));
            return;
        }
        foreach (var audit in audits)
        {
            foreach (var finding in audit.InOrder)
            {
                if (format == CheckFormat.GitHub)
                    terminal.Out.WriteLine(Annotation(finding));
                else if (finding.Level == Level.Error)
                    terminal.Complain(finding.ToString());
                else
                    terminal.Line(finding.ToString(), finding.Level == Level.Warning ? Tone.Changed : Tone.Plain);
            }
            if (audit.Source.HasFolder || !audit.Source.Files.Any(file => file.IsBroken))
                terminal.Line(audit.Summary);
        }
    }

    public static string[] JsonNames => ["file", "line", "column", "level", "kind", "message"];

    public static object[] JsonRow(Finding finding) =>
        [finding.Text.File!, finding.Text.Line, finding.Text.Column, finding.LevelName, finding.Kind, finding.Text.Message];

    // A workflow command of GitHub Actions, which shows it at that line of a pull request.
    private static string Annotation(Finding finding)
    {
        var (file, line, column, message) = finding.Text;
        var level = finding.Level == Level.Note ? "notice" : finding.LevelName;
        var path = Escape(file!).Replace(":", "%3A", StringComparison.Ordinal).Replace(",", "%2C", StringComparison.Ordinal);
        return $"::{level} file={path},line={line},col={column},title=vclock {finding.Kind}::{Escape(message)}";

        static string Escape(string text) => TextColumns.OneLine(text).Replace("%", "%25", StringComparison.Ordinal);
    }
}
