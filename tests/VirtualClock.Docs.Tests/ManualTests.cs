using System.Reflection;
using Markdig.Renderers.Html;
using Markdig.Syntax;
using Markdig.Syntax.Inlines;
using VirtualClock.Formats;

namespace VirtualClock.Docs.Tests;

public class ManualTests
{
    private static IEnumerable<TestCaseData> CSharp => Manual.Snippets("csharp", "cs", "c#");

    private static IEnumerable<TestCaseData> Files => Manual.Snippets("yaml", "yml", "json");

    private static IEnumerable<string> Pages => Manual.Pages;

    [TestCaseSource(nameof(CSharp))]
    public async Task A_snippet_compiles_runs_and_prints_what_the_page_says(Snippet snippet)
    {
        var assembly = SnippetProgram.Compile(snippet.Code);
        var output = snippet.Runs ? await SnippetProgram.RunAsync(assembly) : null;

        if (snippet.Output is not null)
            output.ShouldBe(snippet.Output);
    }

    [TestCaseSource(nameof(Files))]
    public void A_schedule_file_loads(Snippet snippet) => ScheduleFile.Parse(snippet.Code).Entries.ShouldNotBeEmpty();

    [Test]
    public async Task A_stale_snippet_is_caught()
    {
        Should.Throw<ShouldAssertException>(() => SnippetProgram.Compile("new VirtualTimeClock().Rewind();"));
        await Should.ThrowAsync<TargetInvocationException>(
            () => SnippetProgram.RunAsync(SnippetProgram.Compile("[Test] public void Fails() => 1.ShouldBe(2);")));
    }

    [TestCaseSource(nameof(Pages))]
    public void Every_link_leads_somewhere(string page)
    {
        foreach (var link in Links(page))
        {
            var parts = link.Split('#');
            var target = parts[0].Length == 0 ? page : Path.Combine(Path.GetDirectoryName(page)!, parts[0]);
            Path.Exists(Repository.PathOf(target)).ShouldBeTrue(link);
            if (parts.Length > 1)
                Manual.Read(target).Descendants<HeadingBlock>().Select(heading => heading.GetAttributes().Id).ShouldContain(parts[1], link);
        }
    }

    [Test]
    public void The_README_lists_every_page() => Pages.Except([.. Links("README.md"), "README.md"]).ShouldBeEmpty();

    private static IEnumerable<string> Links(string page) =>
        Manual.Read(page).Descendants<LinkInline>().Select(link => link.Url!).Where(url => !url.Contains("://", StringComparison.Ordinal));
}
