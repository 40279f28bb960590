namespace VirtualClock.Cli;

/// <summary>What git ignores in one folder: the patterns of its .gitignore, and those of the folders above it in its repository.</summary>
/// <param name="Outer">The rules that count where these say nothing.</param>
/// <param name="Depth">How many names lead to the folder that the patterns are relative to.</param>
/// <param name="Patterns">The patterns, of which the last that matches decides.</param>
internal sealed record IgnoreRules(IgnoreRules? Outer, int Depth, IgnorePattern[] Patterns)
{
    private const int LargestFile = 1 << 20;

    /// <summary>The rules within a folder. A repository inside another has only its own.</summary>
    public static IgnoreRules? Within(string folder, int depth, IgnoreRules? outer) => Add(
        Path.Combine(folder, ".gitignore"),
        depth,
        IsRepository(folder) ? Add(Path.Combine(folder, ".git/info/exclude"), depth, null) : outer);

    /// <summary>
    /// The rules that reach a folder from above, and the names that lead to it. There are none outside a repository, nor for a folder
    /// that is itself ignored, since whoever names it wants what is in it.
    /// </summary>
    public static (IgnoreRules? Rules, string[] Path) Above(string folder)
    {
        var chain = new Stack<DirectoryInfo>([new DirectoryInfo(Path.TrimEndingDirectorySeparator(Path.GetFullPath(folder)))]);
        while (!IsRepository(chain.Peek().FullName))
        {
            if (chain.Peek().Parent is not { } parent)
                return (null, []);
            chain.Push(parent);
        }
        (IgnoreRules? rules, string[] path) = (null, []);
        while (chain.Count > 1)
        {
            rules = Within(chain.Pop().FullName, path.Length, rules);
            path = [.. path, chain.Peek().Name];
            if (rules?.Ignores(path, isFolder: true) == true)
                return (null, []);
        }
        return (rules, path);
    }

    public bool Ignores(ReadOnlySpan<string> path, bool isFolder)
    {
        for (var rules = this; rules is not null; rules = rules.Outer)
        {
            for (var i = rules.Patterns.Length - 1; i >= 0; i--)
            {
                if (rules.Patterns[i].Matches(path[rules.Depth..], isFolder))
                    return !rules.Patterns[i].IsException;
            }
        }
        return false;
    }

    private static bool IsRepository(string folder) => Path.Exists(Path.Combine(folder, ".git"));

    private static IgnoreRules? Add(string file, int depth, IgnoreRules? outer)
    {
        try
        {
            return new FileInfo(file) is { Exists: true, Length: > 0 and <= LargestFile, LinkTarget: null }
                ? new(outer, depth, [.. File.ReadLines(file).Select(IgnorePattern.Parse).OfType<IgnorePattern>()])
                : outer;
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            // Git goes on without a file that it cannot read.
            return outer;
        }
    }
}
