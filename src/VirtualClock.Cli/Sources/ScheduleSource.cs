using VirtualClock.Formats;
using VirtualClock.Schedules;

namespace VirtualClock.Cli;

/// <summary>The entries of some files as one schedule, in which each can be traced to its file.</summary>
internal sealed class ScheduleSource
{
    private readonly List<(SourceFile File, int Index)> _places;
    private readonly Dictionary<string, (string Id, string File)> _origins = [];

    public ScheduleSource(IReadOnlyList<string> arguments, IReadOnlyList<SourceFile> files)
    {
        var folders = arguments.Where(Directory.Exists).ToList();
        var named = files.Where(file => file.FoundAs is null).ToList();
        Files = files;
        Name = string.Join(" + ", named.Select(file => file.Name).Concat(folders).Distinct());
        Title = string.Join(" + ", named
            .Select(file => file is { IsInline: true, File.Entries: [var only] } ? only.Id : Path.GetFileName(file.Name))
            .Concat(folders.Select(folder => new DirectoryInfo(folder).Name)));
        HasFolder = folders.Count > 0;
        NamesFiles = HasFolder || (files.Count > 1 && files.Any(file => !file.IsInline));
        _places = [.. files.SelectMany(file => file.File.Entries.Select((_, index) => (file, index)))];
        Entries = NamesFiles ? Qualify() : [.. files.SelectMany(file => file.File.Entries)];

        // The text and nodes of a huge file are old by now, so the collector would keep them beside all that the command needs.
        if (Entries.Count > 20_000)
            GC.Collect(GC.MaxGeneration, GCCollectionMode.Aggressive, blocking: true, compacting: true);
    }

    /// <summary>What messages call it.</summary>
    public string Name { get; }

    /// <summary>What a page is headed with: the files without their folders, and cron strings as they are.</summary>
    public string Title { get; }

    public IReadOnlyList<SourceFile> Files { get; }

    public bool HasFolder { get; }

    /// <summary>Whether output should say which file an entry is from.</summary>
    public bool NamesFiles { get; }

    /// <summary>The entries. One from a folder, or whose id another file has too, has its file in its id: <c>backup (a.yml)</c>.</summary>
    public IReadOnlyList<VirtualDate> Entries { get; }

    /// <summary>What the readers skipped or doubted, and the mistakes of a folder's broken files.</summary>
    public IEnumerable<ScheduleFileError> Warnings => Files.SelectMany(file => file.Findings).Select(finding => finding.Text);

    /// <summary>The id that an entry has in its file, and that file if <see cref="NamesFiles"/>.</summary>
    public (string Id, string File) Origin(string id) => _origins.GetValueOrDefault(id, (id, ""));

    /// <summary>The file of one of <see cref="Entries"/>, and its index there.</summary>
    public (SourceFile File, int Index) PlaceOf(int index) => _places[index];

    /// <summary>A message about one of <see cref="Entries"/>, at its place in its file.</summary>
    public ScheduleFileError At(int index, string message) => _places[index].File.At(_places[index].Index, message);

    private List<VirtualDate> Qualify()
    {
        var owners = _places.Select(place => (place.File.File.Entries[place.Index].Id, place.File.Name)).Distinct()
            .ToLookup(each => each.Id, each => each.Name);
        return _places.ConvertAll(place =>
        {
            var (entry, file) = (place.File.File.Entries[place.Index], place.File.Name);
            var id = Id(entry.Id, file);
            _origins.TryAdd(id, (entry.Id, file));

            // Jitter is seeded by the id, and must not depend on how the file was named.
            var seed = entry.Jitter > TimeSpan.Zero ? entry.JitterSeed ?? entry.Id : entry.JitterSeed;
            return entry with { Id = id, JitterSeed = seed, DependsOn = [.. entry.DependsOn.SelectMany(other => Awaited(other, file))] };
        });

        string Id(string id, string file) => HasFolder || owners[id].Skip(1).Any() ? $"{id} ({file})" : id;

        // An entry of the same file is meant, or else each that has the id.
        IEnumerable<string> Awaited(string id, string file) =>
            owners[id].Contains(file) ? [Id(id, file)] : owners[id].Select(other => Id(id, other)).DefaultIfEmpty(id);
    }
}
