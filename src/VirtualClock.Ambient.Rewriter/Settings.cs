namespace VirtualClock.Ambient.Rewriter;

/// <summary>What the targets file asks for. It comes as lines of <c>key=value</c>, so that no path has to survive a shell.</summary>
internal sealed class Settings(string work, ILookup<string, string> values)
{
    /// <summary>A folder under obj/ for the cache and for the list of written files.</summary>
    public string Work => work;

    public string Output => Path.TrimEndingDirectorySeparator(values["output"].Single());

    public string DepsFile => values["deps"].Single();

    public string RuntimeConfig => values["runtimeconfig"].Single();

    /// <summary>The <c>dotnet</c> programs that may run the tests, the likeliest first.</summary>
    public IEnumerable<string> Hosts => values["host"].Where(host => host.Length > 0)
        .Select(host => Directory.Exists(host) ? Path.Combine(host, "dotnet") : host).Distinct();

    /// <summary>Where the referenced projects put their own assemblies.</summary>
    public IEnumerable<string> ProjectOutputs => values["project"].Where(path => path.Length > 0);

    /// <summary>Whether sweeps may switch at the fields and arrays of the user's projects.</summary>
    public bool SwitchesAtFields => values["fields"].Contains("true", StringComparer.OrdinalIgnoreCase);

    public IReadOnlySet<string> Excluded { get; } = values["exclude"].Where(name => name.Length > 0)
        .Select(name => name.EndsWith(".dll", StringComparison.OrdinalIgnoreCase) ? name[..^4] : name)
        .ToHashSet(StringComparer.OrdinalIgnoreCase);

    public static Settings Read(string path) => new(
        Path.GetDirectoryName(Path.GetFullPath(path))!,
        File.ReadLines(path).Select(line => line.Split('=', 2)).ToLookup(pair => pair[0], pair => pair[^1].Trim()));
}
