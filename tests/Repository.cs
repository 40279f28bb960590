using System.Text.Json;

namespace VirtualClock;

/// <summary>The checkout's files, for tests that read cases, samples, examples or docs.</summary>
internal static class Repository
{
    private static readonly string Root = FindRoot();

    public static string PathOf(string relative) => Path.Combine(Root, relative);

    /// <summary>One test case per line of a file in tests/cases. Its argument is the line as a <see cref="JsonElement"/>.</summary>
    public static IEnumerable<TestCaseData> Cases(string file) =>
        File.ReadLines(PathOf($"tests/cases/{file}")).Select((line, index) =>
            new TestCaseData(JsonSerializer.Deserialize<JsonElement>(line)).SetArgDisplayNames($"line {index + 1}"));

    private static string FindRoot()
    {
        var folder = new DirectoryInfo(AppContext.BaseDirectory);
        while (!File.Exists(Path.Combine(folder.FullName, "VirtualClock.sln")))
            folder = folder.Parent ?? throw new InvalidOperationException("The tests must run inside the checkout.");
        return folder.FullName;
    }
}
