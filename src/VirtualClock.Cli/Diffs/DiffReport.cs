using System.Text.RegularExpressions;
using VirtualClock.Schedules;

namespace VirtualClock.Cli;

/// <summary>The values of <c>diff --format</c>.</summary>
internal enum DiffFormat
{
    Table,
    Json,
    Markdown,
}

/// <summary>Writes what differs between two versions.</summary>
internal static partial class DiffReport
{
    private static readonly string[] JsonNames =
        ["change", "id", "file", "line", "oldId", "oldFile", "summary", "gained", "lost", "firstGained", "firstLost", "countedTo"];

    public static void Write(Terminal terminal, SourceDiff diff, DiffFormat format)
    {
        foreach (var finding in diff.Findings)
            terminal.Complain(finding.ToString());
        if (format == DiffFormat.Json)
            WriteJson(terminal.Out, diff);
        else if (format == DiffFormat.Markdown)
            WriteMarkdown(terminal.Out, diff);
        else
            WriteTable(terminal, diff);
    }

    private static string? FileOf(FiledEntry? entry) => entry?.File is [_, ..] file ? file : null;

    private static void WriteTable(Terminal terminal, SourceDiff diff)
    {
        const int Indent = 9;
        foreach (var change in diff.Comparison.Changes)
        {
            var tone = change.Kind switch { EntryChangeKind.Added => Tone.Good, EntryChangeKind.Removed => Tone.Bad, _ => Tone.Changed };
            var file = FileOf(change.New ?? change.Old) is { } path ? $" ({path})" : "";
            terminal.Line($"{change.Id}{file}: {change.Summary}", tone, change.KindName.PadRight(Indent));
            if (change.Runs is { } runs)
                terminal.Line(runs, lead: new string(' ', Indent));
        }
        terminal.Line(diff.Comparison.Totals);
    }

    private static void WriteJson(TextWriter output, SourceDiff diff)
    {
        var (from, to) = (TimeText.Iso(diff.Comparison.From), TimeText.Iso(diff.Comparison.To));
        output.Write($"{{\"from\": \"{from}\", \"to\": \"{to}\", \"unchanged\": {diff.Comparison.Unchanged}, \"changes\": ");
        JsonRows.Write(output, JsonNames, diff.Comparison.Changes.Select(Row), after: ",");
        output.Write("\"findings\": ");
        JsonRows.Write(output, CheckReport.JsonNames, diff.Findings.Select(CheckReport.JsonRow), after: "}");

        object?[] Row(EntryChange change) =>
        [
            change.KindName, change.Id, FileOf(change.New ?? change.Old), diff.LineOf(change), change.Before?.Id, FileOf(change.Old),
            change.Summary, change.Times.Gained, change.Times.Lost, Iso(change.Times.FirstGained), Iso(change.Times.FirstLost),
            Iso(change.Times.To),
        ];

        static string? Iso(DateTimeOffset? time) => time is { } known ? TimeText.Iso(known) : null;
    }

    private static void WriteMarkdown(TextWriter output, SourceDiff diff)
    {
        if (diff.Comparison.Changes.Count > 0)
        {
            output.WriteLine("| Change | Entry | What | Runs |");
            output.WriteLine("|---|---|---|---|");
            foreach (var change in diff.Comparison.Changes)
            {
                var file = FileOf(change.New ?? change.Old) is { } path ? $" in {Code(path)}" : "";
                output.WriteLine($"| {change.KindName} | {Code(change.Id)}{file} | {Plain(change.Summary)} | {Plain(change.Runs ?? "")} |");
            }
            output.WriteLine();
        }
        output.WriteLine(diff.Comparison.Totals);
        if (diff.Findings.Count > 0)
            output.WriteLine();
        foreach (var finding in diff.Findings)
            output.WriteLine($"- {Plain(finding.ToString())}");
    }

    // A pull request's author chooses the ids, so none may become a link, a mention or a cell of its own.
    private static string Code(string text)
    {
        var fence = new string('`', Ticks().Matches(text).Select(run => run.Length).DefaultIfEmpty().Max() + 1);
        var pad = fence.Length > 1 || text is "" ? " " : "";
        return $"{fence}{pad}{TextColumns.OneLine(text).Replace("|", "\\|", StringComparison.Ordinal)}{pad}{fence}";
    }

    private static string Plain(string text) =>
        Markup().Replace(TextColumns.OneLine(text), "\\$0").Replace("@", "@<!-- -->", StringComparison.Ordinal);

    [GeneratedRegex("`+")]
    private static partial Regex Ticks();

    [GeneratedRegex(@"[\\`*_\[\]<>|&~#$]")]
    private static partial Regex Markup();
}
