using Markdig;
using Markdig.Syntax;

namespace VirtualClock.Docs.Tests;

/// <summary>The README and the other pages that users read.</summary>
internal static class Manual
{
    private static readonly MarkdownPipeline Pipeline = new MarkdownPipelineBuilder()
        .UsePipeTables().UseAutoIdentifiers(Markdig.Extensions.AutoIdentifiers.AutoIdentifierOptions.GitHub).Build();

    public static IEnumerable<string> Pages =>
        ["README.md", "examples/README.md",
         .. Directory.GetFiles(Repository.PathOf("docs"), "*.md").Select(path => $"docs/{Path.GetFileName(path)}").Order()];

    public static MarkdownDocument Read(string path) => Markdown.Parse(File.ReadAllText(Repository.PathOf(path)), Pipeline);

    /// <summary>One test case for each fenced block in a language, but for excerpts, which need a project of their own.</summary>
    public static IEnumerable<TestCaseData> Snippets(params string[] languages) =>
        from page in Pages
        let blocks = Read(page).Descendants<FencedCodeBlock>().ToList()
        from block in blocks
        where languages.Contains(block.Info) && block.Arguments != "excerpt"
        let next = blocks.ElementAtOrDefault(blocks.IndexOf(block) + 1)
        let output = next is { Info: "text", Arguments: "output" } ? next.Lines.ToString() : null
        select new TestCaseData(new Snippet(block.Lines.ToString(), block.Arguments != "no-run", output))
            .SetArgDisplayNames($"{page} line {block.Line + 1}");
}

/// <summary>A fenced block. <c>csharp no-run</c> is only compiled. If <c>text output</c> follows, the code must print just that.</summary>
public sealed record Snippet(string Code, bool Runs, string? Output);
