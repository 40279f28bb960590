using System.Diagnostics.CodeAnalysis;
using System.Reflection.Metadata;
using System.Reflection.PortableExecutable;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace VirtualClock.Ambient;

/// <summary>Fails every run unless the process uses what the build rewrote. Part of a test would otherwise be on real time.</summary>
internal static class StartupCheck
{
    private static readonly Lazy<string?> Problem = new(FindProblem);

    [ModuleInitializer]
    [SuppressMessage("Usage", "CA2255", Justification = "A test runner may load this assembly again, in a context with no startup hook.")]
    public static void Install() => CurrentRun.BeforeEach = static () =>
    {
        if (Problem.Value is { } problem)
            throw new InvalidOperationException($"VirtualClock.Ambient is not in effect, so this run would see real time. {problem}");
    };

    private static string? FindProblem()
    {
        var folder = Path.GetDirectoryName(typeof(StartupCheck).Assembly.Location) is { Length: > 0 } own ? own : AppContext.BaseDirectory;
        if (Manifest.Load(folder) is not { } manifest)
        {
            return $"Nothing in {folder} was rewritten, and published output never is. " +
                "Run the tests from the output of dotnet build, or from a whole copy of it.";
        }
        return manifest.Problem ?? FindOutranked(manifest, folder) ?? FindReplaced(manifest, folder);
    }

    private static string? FindOutranked(Manifest manifest, string folder)
    {
        var names = manifest.Files.Select(Path.GetFileName).ToHashSet(StringComparer.OrdinalIgnoreCase);
        var trusted = (AppContext.GetData("TRUSTED_PLATFORM_ASSEMBLIES") as string ?? "").Split(Path.PathSeparator);
        var original = trusted.FirstOrDefault(path =>
            names.Contains(Path.GetFileName(path)) && !path.StartsWith(folder, StringComparison.OrdinalIgnoreCase) && !IsRewritten(path));
        return original is null ? null
            : $"The tests run on {RuntimeInformation.FrameworkDescription} and load {original}, which is newer than the copy that the " +
            "build rewrote. Build again. If another dotnet runs the tests than builds them, set VirtualClockAmbientHost to its " +
            "folder for the build, as a property or an environment variable, and give both the same DOTNET_ROLL_FORWARD.";
    }

    private static string? FindReplaced(Manifest manifest, string folder) =>
        manifest.Files.Select(file => Path.Combine(folder, file)).FirstOrDefault(path => File.Exists(path) && !IsRewritten(path)) is { } old
            ? $"{old} was replaced after the build had rewritten it. Build the test project again."
            : null;

    private static bool IsRewritten(string path)
    {
        using var image = new PEReader(File.OpenRead(path));
        return Manifest.IsRewritten(image.GetMetadataReader());
    }
}
