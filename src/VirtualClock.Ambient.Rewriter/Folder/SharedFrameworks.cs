using System.ComponentModel;
using System.Diagnostics;
using System.Text.Json.Nodes;

namespace VirtualClock.Ambient.Rewriter;

/// <summary>Finds the installed frameworks that the tests will run on, by having the host start this program as it would them.</summary>
internal static class SharedFrameworks
{
    public const string ProbeArgument = "--print-frameworks";

    /// <summary>Their assemblies with their paths, or null if no host has the frameworks. A self-contained program has none.</summary>
    public static List<(Asset Asset, string Path)>? Find(Settings settings)
    {
        var config = JsonNode.Parse(File.ReadAllText(settings.RuntimeConfig))!;
        var options = config["runtimeOptions"]!.AsObject();
        if (options.ContainsKey("includedFrameworks"))
            return [];

        // The properties name startup hooks, which this program could not load.
        options.Remove("configProperties");
        var probe = Path.Combine(settings.Work, "probe.runtimeconfig.json");
        File.WriteAllText(probe, config.ToJsonString());
        var depsFiles = settings.Hosts.Select(host => Ask(host, probe)).FirstOrDefault(answer => answer is not null);
        File.Delete(probe);

        // The first is this program's own.
        return depsFiles?.Split(';').Skip(1)
            .SelectMany(file => new DepsFile(file).Assets.Values.Select(asset => (asset, Beside(file, asset.FileName))))
            .GroupBy(found => found.asset.FileName)
            .Select(rivals => rivals.MaxBy(found => (found.asset.AssemblyVersion, found.asset.FileVersion)))
            .ToList();
    }

    private static string Beside(string file, string name) => Path.Combine(Path.GetDirectoryName(file)!, name);

    private static string? Ask(string host, string config)
    {
        string[] arguments = ["exec", "--runtimeconfig", config, typeof(SharedFrameworks).Assembly.Location, ProbeArgument];
        var start = new ProcessStartInfo(host, arguments) { RedirectStandardOutput = true, RedirectStandardError = true };
        start.Environment.Remove("DOTNET_STARTUP_HOOKS");
        try
        {
            using var process = Process.Start(start)!;
            process.BeginErrorReadLine();
            var answer = process.StandardOutput.ReadToEnd();
            process.WaitForExit();
            return process.ExitCode == 0 ? answer.Trim() : null;
        }
        catch (Win32Exception)
        {
            return null;
        }
    }
}
