using System.Reflection.Metadata;

namespace VirtualClock.Ambient;

/// <summary>What the build leaves in the output folder for the start-up check. The rewriter is compiled with this file too.</summary>
/// <param name="Files">The rewritten assemblies, relative to that folder.</param>
/// <param name="Problem">Why the rewriting is incomplete, or null.</param>
internal sealed record Manifest(string[] Files, string? Problem)
{
    public const string FileName = "VirtualClock.Ambient.rewritten.txt";

    private const string ProblemMark = "! ";

    /// <summary>Null if the folder has none.</summary>
    public static Manifest? Load(string folder)
    {
        var path = Path.Combine(folder, FileName);
        if (!File.Exists(path))
            return null;
        var lines = File.ReadLines(path).Where(line => line.Length > 0)
            .ToLookup(line => line.StartsWith(ProblemMark, StringComparison.Ordinal));
        return new([.. lines[false]], lines[true].FirstOrDefault()?[ProblemMark.Length..]);
    }

    /// <summary>Whether an assembly bears the rewriter's mark, which is the attribute that lets it call the shims.</summary>
    public static bool IsRewritten(MetadataReader metadata)
    {
        foreach (var handle in metadata.AssemblyReferences)
        {
            if (metadata.StringComparer.Equals(metadata.GetAssemblyReference(handle).Name, "VirtualClock.Ambient"))
            {
                return metadata.TypeReferences.Select(metadata.GetTypeReference).Any(type =>
                    type.ResolutionScope == handle && metadata.StringComparer.Equals(type.Name, "IgnoresAccessChecksToAttribute"));
            }
        }
        return false;
    }

    public void Save(string folder) =>
        File.WriteAllLines(Path.Combine(folder, FileName), Problem is null ? Files : [ProblemMark + Problem, .. Files]);
}
