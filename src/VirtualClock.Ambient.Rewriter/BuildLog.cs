namespace VirtualClock.Ambient.Rewriter;

/// <summary>Prints in the form that MSBuild takes for its own warnings and errors. VCA001 is in the targets file.</summary>
internal static class BuildLog
{
    public static void LeftWhole(string path, string reason) => Print(
        "warning VCA002",
        $"{path} could not be rewritten, so it stays on real time: {reason} To accept that, add " +
        $"<VirtualClockAmbientExclude Include=\"{Path.GetFileNameWithoutExtension(path)}\" /> to the test project.");

    public static void RunsWillFail(string problem) => Print("warning VCA003", $"Every run on a virtual clock will fail. {problem}");

    public static void NothingToExclude(string name) => Print(
        "warning VCA004", $"VirtualClockAmbientExclude names '{name}', but the tests use no such assembly. Write its file's name.");

    public static void Fail(string message) => Print("error VCA005", message);

    private static void Print(string kind, string text) =>
        Console.WriteLine($"VirtualClock.Ambient : {kind}: {text.ReplaceLineEndings(" ")}");
}
