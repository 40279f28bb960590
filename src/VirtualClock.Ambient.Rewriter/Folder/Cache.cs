using System.Collections.Concurrent;
using System.Security.Cryptography;
using System.Text;

namespace VirtualClock.Ambient.Rewriter;

/// <summary>Rewritten assemblies under obj/, a folder for each, and a list of those that need nothing. Thread-safe.</summary>
internal sealed class Cache
{
    private const string FailureFile = "failure.txt";

    private readonly string _root;
    private readonly string _needlessList;
    private readonly string _tools;
    private readonly Lazy<Shims> _shims;
    private readonly ConcurrentDictionary<string, object> _needless = [];
    private readonly ConcurrentDictionary<string, object> _used = [];
    private readonly ConcurrentBag<string> _kept = [];

    public Cache(string work, string shimFile)
    {
        _root = Directory.CreateDirectory(Path.Combine(work, "cache")).FullName;
        _needlessList = Path.Combine(_root, "needless.txt");
        _tools = Digest(typeof(Cache).Assembly.Location) + Digest(shimFile);
        _shims = new(() => new Shims(shimFile));
        foreach (var key in File.Exists(_needlessList) ? File.ReadAllLines(_needlessList) : [])
            _needless[key] = key;
    }

    /// <summary>The rewritten assembly and its symbols. There are none if it needs nothing, or after a failure.</summary>
    public (string[] Files, string? Failure) Get(Image image, Origin origin, Plan plan)
    {
        // A weaver may change an assembly and keep its MVID and length. The name, the origin, the hooks and the fields tell the plan.
        var symbols = Path.ChangeExtension(image.Path, ".pdb");
        var facts = $"{Path.GetFileName(image.Path)} {origin} {string.Concat(plan.Hooks.Select(hook => hook.ToString()))} " +
            $"{Digest(image.Path)} {(File.Exists(symbols) ? Digest(symbols) : "")} {_tools} {plan.SwitchesAtFields}";
        var key = Convert.ToHexString(SHA256.HashData(Encoding.UTF8.GetBytes(facts)), 0, 12);
        var folder = Path.Combine(_root, key);
        lock (_used.GetOrAdd(key, new object()))
        {
            if (_needless.ContainsKey(key) || !(HasFiles(folder) || Fill(folder, image, plan)))
            {
                _needless[key] = key;
                return ([], null);
            }
        }
        var failure = Path.Combine(folder, FailureFile);
        return File.Exists(failure) ? ([], File.ReadAllText(failure)) : (Directory.GetFiles(folder), null);
    }

    /// <summary>Keeps the entry of an assembly that is still in place from an earlier build.</summary>
    public void Keep(Image rewritten) => _kept.Add(Path.GetFileName(rewritten.Path));

    /// <summary>Deletes what this build did not ask for, and returns the files that are left.</summary>
    public string[] Close()
    {
        foreach (var folder in Directory.GetDirectories(_root).Where(folder => !_used.ContainsKey(Path.GetFileName(folder))))
        {
            if (!_kept.Any(name => File.Exists(Path.Combine(folder, name))))
                Directory.Delete(folder, recursive: true);
        }
        File.WriteAllLines(_needlessList, _needless.Keys.Where(_used.ContainsKey));
        return Directory.GetFiles(_root, "*", SearchOption.AllDirectories);
    }

    private static string Digest(string path)
    {
        using var file = File.OpenRead(path);
        return Convert.ToHexString(SHA256.HashData(file));
    }

    // A clean deletes the files and leaves the folders.
    private static bool HasFiles(string folder) => Directory.Exists(folder) && Directory.GetFiles(folder).Length > 0;

    private bool Fill(string folder, Image image, Plan plan)
    {
        // A build that is broken off must leave no half of an entry.
        var (draft, shims) = (new DirectoryInfo(folder + ".tmp"), _shims.Value);
        try
        {
            using var survey = new Survey(image.Path, shims, plan.CountsPolls);
            if (!plan.IsUnconditional && !survey.NeedsRewriting)
                return false;
            draft.Create();
            AssemblyRewriter.Rewrite(image, survey.FindCallers(), plan, shims, Path.Combine(draft.FullName, Path.GetFileName(image.Path)));
        }
        catch (Exception error) when (error is not (IOException or UnauthorizedAccessException) or EndOfStreamException)
        {
            draft.Create();
            Array.ForEach(draft.GetFiles(), file => file.Delete());
            File.WriteAllText(Path.Combine(draft.FullName, FailureFile), error.Message.TrimEnd('.') + ".");
        }
        if (Directory.Exists(folder))
            Directory.Delete(folder);
        draft.MoveTo(folder);
        return true;
    }
}
