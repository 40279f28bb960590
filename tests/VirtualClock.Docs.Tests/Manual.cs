using Markdig;
using Markdig.Syntax;

namespace VirtualClock.Docs.Tests;

/// <summary>The README and the other pages that users read.</summary>
internal static class Manual
{
    private static readonly MarkdownPipeline Pipeline = new MarkdownPipelineBuilder()
        .UsePipeTables().UseAutoIdentifiers(Markdig.Extensions.AutoIdentifiers.AutoIdentifierOptions.GitHub).Build();

    public static IEnumerable<string> Pages =>
        ["README.md", "examples/README.md", .. Directory.GetFiles(Repository.PathOf("docs"), "*.md").Select(path => $"docs/{Path.GetFileName(path)}").Order()];

    public static MarkdownDocument Read(string path) => Markdown.Parse(File.ReadAllText(Repository.PathOf(path)), Pipeline);

    /// <summary>One test case for each fenced block in a language.</summary>
    public static IEnumerable<TestCaseData> Snippets(params string[] languages) =>
        from page in Pages
        let blocks = Read(page).Descendants<FencedCodeBlock>().ToList()
        from pair in blocks.Zip([.. blocks.Skip(1), null], (block, next) => (Block: block, Next: next))
        where languages.Contains(pair.Block.Info)
        let output = pair.Next is { Info: "text", Arguments: "output" } ? pair.Next.Lines.ToString() : null
        select new TestCaseData(new Snippet(pair.Block.Lines.ToString(), pair.Block.Arguments != "no-run", output))
            .SetArgDisplayNames($"{page} line {pair.Block.Line + 1}");
}

/// <summary>A fenced block. <c>csharp no-run</c> is only compiled. If <c>text output</c> follows, the code must print just that.</summary>
public sealed record Snippet(string Code, bool Runs, string? Output);
