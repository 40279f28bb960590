using System.Collections.Concurrent;
using System.Diagnostics;
using System.Security.Cryptography;
using System.Text;

namespace VirtualClock;

/// <summary>Gives each picture a file of its own. It replaces the picture of an earlier test run, but never one of this run.</summary>
internal static class PictureFiles
{
    public const string Variable = "VIRTUALCLOCK_PICTURES";

    // File systems allow 255 bytes, and Windows is happier with whole paths under 260.
    private const int LongestName = 140;

    private static readonly ConcurrentDictionary<string, int> Uses = new(StringComparer.OrdinalIgnoreCase);

    private static readonly Lazy<DateTime> RunStart = new(() =>
    {
        using var process = Process.GetCurrentProcess();
        return process.StartTime;
    });

    /// <summary>Where pictures go, or null if none are asked for.</summary>
    public static string? Folder => Environment.GetEnvironmentVariable(Variable) is var folder && string.IsNullOrWhiteSpace(folder)
        ? null
        : folder;

    /// <returns>The full path.</returns>
    public static string Write(string folder, string test, string svg)
    {
        var stem = Path.Combine(Directory.CreateDirectory(folder).FullName, NameFor(test));
        while (true)
        {
            var number = Uses.AddOrUpdate(stem, 1, (_, uses) => uses + 1);
            var path = number == 1 ? $"{stem}.svg" : FormattableString.Invariant($"{stem}.{number}.svg");

            // A newer file is another process's, such as the same test on another runtime.
            if (File.Exists(path) && File.GetLastWriteTime(path) < RunStart.Value)
                File.Delete(path);
            if (TryCreate(path) is not { } file)
                continue;
            using (file)
                file.Write(Encoding.UTF8.GetBytes(svg));
            return path;
        }
    }

    /// <summary>A name that is safe everywhere. If that loses anything, a hash keeps two cases apart, in whatever order they run.</summary>
    public static string NameFor(string test)
    {
        var bytes = 0;
        var words = string.Concat(test.EnumerateRunes()
            .Select(symbol => Rune.IsLetterOrDigit(symbol) || symbol.Value is '.' or '_' ? symbol : new Rune(' ')));
        var name = string.Concat(string.Join('_', words.Split(' ', StringSplitOptions.RemoveEmptyEntries)).TrimStart('.')
            .EnumerateRunes().TakeWhile(symbol => (bytes += symbol.Utf8SequenceLength) <= LongestName));
        return name == test ? name : $"{name}-{Convert.ToHexString(SHA256.HashData(Encoding.UTF8.GetBytes(test)), 0, 4)}";
    }

    private static FileStream? TryCreate(string path)
    {
        try
        {
            return new FileStream(path, FileMode.CreateNew, FileAccess.Write);
        }
        catch (IOException) when (Path.Exists(path))
        {
            return null;
        }
    }
}
