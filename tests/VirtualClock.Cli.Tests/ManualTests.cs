using System.Text.RegularExpressions;

namespace VirtualClock.Cli.Tests;

public class ManualTests
{
    private static IEnumerable<TestCaseData> Transcripts =>
        from page in (string[])["README.md", "docs/cli.md"]
        from match in Regex.Matches(File.ReadAllText(Repository.PathOf(page)), @"```console\n\$ (.*)\n([^`]*)\n```")
        select new TestCaseData(match.Groups[1].Value, match.Groups[2].Value).SetArgDisplayNames($"{page} at {match.Index}");

    [TestCaseSource(nameof(Transcripts))]
    public void A_transcript_shows_what_the_tool_prints(string command, string shown)
    {
        var output = new Shell().Output(Shell.Arguments(command)).Replace(Shell.Office, "office.yml", StringComparison.Ordinal);

        output.ShouldMatch($"(?s)^{Regex.Escape(shown).Replace(@"\.\.\.", ".*", StringComparison.Ordinal)}$");
    }
}
