namespace VirtualClock.Ambient.Rewriter;

internal static class Files
{
    /// <summary>
    /// Replaces a file by renaming a new one over it. It may be a link into the package cache, which must not be written.
    /// </summary>
    public static void Replace(string path, Action<string> write, DateTime? time)
    {
        var fresh = $"{path}.{Environment.ProcessId}.tmp";
        try
        {
            write(fresh);
            if (time is not null)
                File.SetLastWriteTimeUtc(fresh, time.Value);
            File.Move(fresh, path, overwrite: true);
        }
        finally
        {
            File.Delete(fresh);
        }
    }

    public static void Copy(string source, string path, DateTime time)
    {
        if (new FileInfo(path) is not { Exists: true } old || old.LastWriteTimeUtc != time || !AreEqual(source, path))
            Replace(path, fresh => File.Copy(source, fresh, overwrite: true), time);
    }

    /// <summary>
    /// A time for what replaces a file. MSBuild then takes the replacement for stale and copies the original again, which is what undoes
    /// the rewriting once an assembly is excluded or the package is removed. The targets file spares a build with no change that work.
    /// </summary>
    public static DateTime JustBefore(string path) =>
        (File.ResolveLinkTarget(path, returnFinalTarget: true) ?? new FileInfo(path)).LastWriteTimeUtc.AddSeconds(-2);

    private static bool AreEqual(string one, string other) => File.ReadAllBytes(one).AsSpan().SequenceEqual(File.ReadAllBytes(other));
}
