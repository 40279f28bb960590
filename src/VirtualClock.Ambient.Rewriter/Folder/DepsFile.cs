using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Nodes;

namespace VirtualClock.Ambient.Rewriter;

/// <summary>An assembly as a deps.json lists it.</summary>
internal sealed record Asset(string FileName, Origin Origin, Version AssemblyVersion, Version FileVersion)
{
    /// <summary>
    /// The host's rule for an application's assembly against a framework's of the same name: a tie goes to the framework.
    /// </summary>
    public bool Outranks(Asset other) => (AssemblyVersion, FileVersion).CompareTo((other.AssemblyVersion, other.FileVersion)) > 0;

    /// <summary>
    /// The least that outranks this. A later patch of the runtime still wins, so old code never stands in for it unnoticed.
    /// </summary>
    public Asset Raised() =>
        this with { FileVersion = new(FileVersion.Major, FileVersion.Minor, Math.Max(FileVersion.Build, 0), FileVersion.Revision + 1) };
}

/// <summary>A deps.json, from which the host decides what a program loads. Our additions stand in one library of their own.</summary>
internal sealed class DepsFile
{
    private const string Additions = "VirtualClock.Ambient.Additions/1.0.0";

    private static readonly JsonSerializerOptions Layout =
        new() { WriteIndented = true, Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping };

    private readonly string _path;
    private readonly JsonNode _root;
    private readonly JsonObject _target;
    private readonly JsonObject _libraries;
    private readonly JsonNode? _formerAdditions;

    public DepsFile(string path)
    {
        _path = path;
        _root = JsonNode.Parse(File.ReadAllText(path))!;
        if (_root["targets"]?[(string?)_root["runtimeTarget"]?["name"] ?? ""] is not JsonObject target
            || _root["libraries"] is not JsonObject libraries)
        {
            throw new JsonException($"{path} lists no libraries.");
        }
        (_target, _libraries, _formerAdditions) = (target, libraries, target[Additions]);
        _target.Remove(Additions);
        _libraries.Remove(Additions);
        foreach (var (library, content) in _target)
        {
            var origin = Origins.Of(library, (string?)_libraries[library]?["type"]);
            foreach (var (file, versions) in content?["runtime"]?.AsObject() ?? [])
            {
                var name = Path.GetFileName(file);
                Assets[name] = new(name, origin, VersionOf(versions?["assemblyVersion"]), VersionOf(versions?["fileVersion"]));
            }
        }
    }

    /// <summary>The assemblies by file name, without our additions.</summary>
    public Dictionary<string, Asset> Assets { get; } = new(StringComparer.OrdinalIgnoreCase);

    /// <summary>Saves the file with these additions in place of any earlier ones.</summary>
    /// <param name="isCopy">Whether the build copies it from another project, and so must see that this is not the original.</param>
    public void Add(IEnumerable<Asset> assets, bool isCopy)
    {
        var additions = new JsonObject
        {
            ["runtime"] = new JsonObject(assets.Select(asset => KeyValuePair.Create<string, JsonNode?>(asset.FileName, new JsonObject
            {
                ["assemblyVersion"] = asset.AssemblyVersion.ToString(),
                ["fileVersion"] = asset.FileVersion.ToString(),
            }))),
        };
        if (additions.ToJsonString() == _formerAdditions?.ToJsonString())
            return;

        // Of two entries for one file, the host keeps the versions of the first.
        Prepend(_target, additions);
        Prepend(_libraries, new JsonObject { ["type"] = "reference", ["serviceable"] = false, ["sha512"] = "" });
        Files.Replace(_path, fresh => File.WriteAllText(fresh, _root.ToJsonString(Layout)), isCopy ? Files.JustBefore(_path) : null);
    }

    private static void Prepend(JsonObject list, JsonNode first)
    {
        var rest = list.ToArray();
        list.Clear();
        list.Add(Additions, first);
        foreach (var entry in rest)
            list.Add(entry);
    }

    private static Version VersionOf(JsonNode? text) => Version.TryParse((string?)text, out var version) ? version : new(0, 0, 0, 0);
}
