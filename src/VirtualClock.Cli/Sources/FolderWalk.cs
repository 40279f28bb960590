using System.IO.Enumeration;

namespace VirtualClock.Cli;

/// <summary>Lists the files under a folder that git does not ignore. Like git, it follows no symbolic link, so it meets no loop.</summary>
internal static class FolderWalk
{
    private static readonly EnumerationOptions Options = new() { AttributesToSkip = 0, IgnoreInaccessible = false };

    /// <summary>
    /// The paths within the folder, with slashes and in order, each with the reason if it is a folder that cannot be listed.
    /// </summary>
    /// <param name="root">The folder.</param>
    /// <param name="except">A folder or file to leave out, if it is within.</param>
    public static List<(string Path, Exception? Failure)> Files(string root, string? except = null)
    {
        var (above, lead) = IgnoreRules.Above(root);
        var excluded = except is null ? null : Path.GetRelativePath(root, except).Replace(Path.DirectorySeparatorChar, '/').TrimEnd('/');
        List<(string Path, Exception? Failure)> found = [];
        for (var folders = new Stack<(string, string[], IgnoreRules?)>([("", lead, above)]); folders.TryPop(out var next);)
        {
            var (folder, names, outer) = next;
            try
            {
                var rules = IgnoreRules.Within(Path.Join(root, folder), names.Length, outer);
                foreach (var (name, isFolder) in List(Path.Join(root, folder)))
                {
                    string[] path = [.. names, name];
                    if (name == ".git" || folder + name == excluded || rules?.Ignores(path, isFolder) == true)
                        continue;
                    if (isFolder)
                        folders.Push(($"{folder}{name}/", path, rules));
                    else
                        found.Add((folder + name, null));
                }
            }
            catch (Exception error) when (error is IOException or UnauthorizedAccessException && folder != "")
            {
                found.Add((folder, error));
            }
        }
        found.Sort((a, b) => string.CompareOrdinal(a.Path, b.Path));
        return found;
    }

    // A pipe, a socket or a device has no length, and opening one could wait forever.
    private static FileSystemEnumerable<(string Name, bool IsFolder)> List(string folder) =>
        new(folder, (ref entry) => (entry.FileName.ToString(), entry.IsDirectory), Options)
        {
            ShouldIncludePredicate = (ref entry) => (entry.IsDirectory || entry.Length > 0)
                && (!entry.Attributes.HasFlag(FileAttributes.ReparsePoint) || entry.ToFileSystemInfo().LinkTarget is null),
        };
}
