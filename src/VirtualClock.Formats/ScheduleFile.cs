using VirtualClock.Schedules;

namespace VirtualClock.Formats;

/// <summary>
/// The entries of a schedule file, and the schedule that merges them. It reads our own YAML and JSON (VirtualDate's format), iCalendar,
/// crontabs, systemd timers, Terraform, and the files of Kubernetes, Argo, GitHub, AWS, Serverless, Vercel, Azure and Temporal, and
/// tells them apart by their content. It is immutable and thread-safe, and two files are equal when their entries are.
/// </summary>
public sealed class ScheduleFile : ISchedule, ICompositeSchedule, IEquatable<ScheduleFile>
{
    private readonly ISchedule _merged;
    private readonly List<Position> _positions = [];

    /// <summary>A file made in code, to be saved.</summary>
    /// <exception cref="ArgumentException">An entry is null.</exception>
    public ScheduleFile(IEnumerable<VirtualDate> entries)
    {
        Entries = ValueList.Of(entries, nameof(entries));
        _merged = Schedule.Merge(Entries);
    }

    private ScheduleFile(List<(VirtualDate Entry, Position At)> read, DocumentReader document)
        : this(read.Select(each => each.Entry))
    {
        (_positions, Warnings, Faults) = (read.ConvertAll(each => each.At), document.Errors.Warnings, document.Errors.Faults);
        (ZoneAssumedAt, IsCalendar) = (document.ZoneAssumedAt, CalendarReader.Recognizes(document.Text));
    }

    /// <summary>The entries, in the order of the file. Each has its zone set.</summary>
    public IReadOnlyList<VirtualDate> Entries { get; }

    /// <summary>
    /// What was skipped in reading, and what the file's own system would refuse or run differently, in the order of the file.
    /// Warnings are not saved, and play no part in equality.
    /// </summary>
    public IReadOnlyList<ScheduleFileError> Warnings { get; } = [];

    /// <summary>
    /// Those of the <see cref="Warnings"/> that are mistakes: what the file's own system refuses, and broken events that were skipped.
    /// </summary>
    public IReadOnlyList<ScheduleFileError> Faults { get; } = [];

    /// <inheritdoc cref="DocumentReader.ZoneAssumedAt"/>
    internal Position? ZoneAssumedAt { get; }

    /// <summary>Whether its entries are a calendar's events rather than jobs.</summary>
    internal bool IsCalendar { get; }

    IEnumerable<ISchedule> ICompositeSchedule.Parts => Entries;

    /// <summary>Reads text in any of the formats.</summary>
    /// <param name="text">The content of a schedule file.</param>
    /// <param name="zone">
    /// The zone for entries where neither they nor the file name one; UTC if null. It does not apply to the schedules of hosted
    /// services such as Temporal, GitHub and AWS, which are in UTC unless they say otherwise.
    /// </param>
    /// <exception cref="ScheduleFileException">The text has mistakes, or is past a limit. All mistakes are reported together.</exception>
    /// <exception cref="ArgumentException"><paramref name="zone"/> is unknown.</exception>
    public static ScheduleFile Parse(string text, string? zone = null) => Parse(text, zone, BrokenEventPolicy.Refuse);

    /// <summary>As <see cref="Parse(string, string)"/>, with a choice of what becomes of a calendar's broken events.</summary>
    public static ScheduleFile Parse(string text, string? zone, BrokenEventPolicy brokenEvents)
    {
        ArgumentNullException.ThrowIfNull(text);
        return From(DocumentReader.For(text), Zone.Find(zone).Id, brokenEvents);
    }

    /// <summary>Reads a file in UTF-8, UTF-16 or UTF-32. The content decides the format, not the extension.</summary>
    /// <param name="path">The file. Errors name it as it is given here.</param>
    /// <param name="zone"><inheritdoc cref="Parse(string, string)" path="/param[@name='zone']"/></param>
    /// <exception cref="ScheduleFileException">The file has mistakes, or is past a limit. All mistakes are reported together.</exception>
    /// <exception cref="ArgumentException"><paramref name="zone"/> is unknown, or <paramref name="path"/> is a folder.</exception>
    /// <exception cref="IOException">The file cannot be read.</exception>
    public static ScheduleFile Load(string path, string? zone = null) => Load(path, zone, BrokenEventPolicy.Refuse);

    /// <summary>As <see cref="Load(string, string)"/>, with a choice of what becomes of a calendar's broken events.</summary>
    public static ScheduleFile Load(string path, string? zone, BrokenEventPolicy brokenEvents)
    {
        ArgumentException.ThrowIfNullOrEmpty(path);
        if (Directory.Exists(path))
            throw new ArgumentException($"'{path}' is a folder; give the path of a schedule file", nameof(path));

        // Sharing lets an editor keep the file open, and Save replace it, while it is read.
        using var stream = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete);
        return Read(stream, zone, path, brokenEvents);
    }

    /// <summary>Reads a stream to its end, as <see cref="Load(string, string)"/> reads a file, and leaves it open.</summary>
    /// <param name="stream">The bytes of a schedule file.</param>
    /// <param name="zone"><inheritdoc cref="Parse(string, string)" path="/param[@name='zone']"/></param>
    /// <param name="name">What errors call the file.</param>
    /// <exception cref="ScheduleFileException">The file has mistakes, or is past a limit. All mistakes are reported together.</exception>
    /// <exception cref="ArgumentException"><paramref name="zone"/> is unknown.</exception>
    public static ScheduleFile Read(Stream stream, string? zone = null, string? name = null) =>
        Read(stream, zone, name, BrokenEventPolicy.Refuse);

    /// <summary>As <see cref="Read(Stream, string, string)"/>, with a choice of what becomes of a calendar's broken events.</summary>
    public static ScheduleFile Read(Stream stream, string? zone, string? name, BrokenEventPolicy brokenEvents)
    {
        ArgumentNullException.ThrowIfNull(stream);
        var fallback = Zone.Find(zone).Id;
        return From(DocumentReader.For(stream, name), fallback, brokenEvents);
    }

    /// <summary>The file as YAML, which reads back equal whatever zone the reader passes. Keys at their defaults are left out.</summary>
    /// <exception cref="NotSupportedException">An entry holds a predicate or another function. The message names the entry.</exception>
    public string ToYaml() => DocumentWriter.Yaml(FileForm.Write(Entries));

    /// <summary>The file as JSON, with the same keys as <see cref="ToYaml"/>.</summary>
    /// <exception cref="NotSupportedException">An entry holds a predicate or another function. The message names the entry.</exception>
    public string ToJson() => DocumentWriter.Json(FileForm.Write(Entries));

    /// <summary>
    /// Writes the file in UTF-8: as JSON if the path ends in <c>.json</c>, else as YAML. An existing file is replaced in one step, or,
    /// if anything fails, not at all. Its comments and anchors are not kept.
    /// </summary>
    /// <exception cref="NotSupportedException">An entry holds a predicate or another function. The message names the entry.</exception>
    /// <exception cref="IOException">The file cannot be written.</exception>
    /// <exception cref="UnauthorizedAccessException">The file is read-only, or its folder may not be changed.</exception>
    public void Save(string path)
    {
        ArgumentException.ThrowIfNullOrEmpty(path);
        AtomicFile.Write(path, path.EndsWith(".json", StringComparison.OrdinalIgnoreCase) ? ToJson() : ToYaml());
    }

    /// <inheritdoc/>
    public IEnumerable<Occurrence> Occurrences(DateTimeOffset from, DateTimeOffset to) => _merged.Occurrences(from, to);

    /// <inheritdoc/>
    public Occurrence? Next(DateTimeOffset after) => _merged.Next(after);

    /// <inheritdoc/>
    public Occurrence? Previous(DateTimeOffset before) => _merged.Previous(before);

    /// <summary>Whether both have equal entries in the same order.</summary>
    public bool Equals(ScheduleFile? other) => other is not null && Entries.Equals(other.Entries);

    /// <inheritdoc/>
    public override bool Equals(object? obj) => Equals(obj as ScheduleFile);

    /// <inheritdoc/>
    public override int GetHashCode() => Entries.GetHashCode();

    /// <summary>The number of entries and the first ids, such as <c>2 entries: standup, payroll</c>.</summary>
    public override string ToString() => Entries.Count == 0
        ? "no entries"
        : $"{Entries.Count} {(Entries.Count == 1 ? "entry" : "entries")}: {string.Join(", ", Entries.Take(10).Select(entry => entry.Id))}"
            + (Entries.Count > 10 ? ", ..." : "");

    /// <summary>Where the entry at an index of <see cref="Entries"/> starts in the text; 1:1 for a file made in code.</summary>
    internal Position PositionOf(int index) => _positions.Count == 0 ? Position.Start : _positions[index];

    internal static ScheduleFile From(DocumentReader document, string zone, BrokenEventPolicy brokenEvents) =>
        new(AnyFormat.Read(document, zone, brokenEvents), document);
}
