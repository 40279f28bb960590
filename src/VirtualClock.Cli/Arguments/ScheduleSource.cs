using System.Text;
using VirtualClock.Formats;
using VirtualClock.Schedules;

namespace VirtualClock.Cli;

/// <summary>The entries that a command's SCHEDULE arguments stand for.</summary>
internal sealed class ScheduleSource
{
    private const string Inline = "cron";

    // A cron string is a file of one entry.
    private readonly List<(string Name, ScheduleFile File)> _files;

    public ScheduleSource(IEnumerable<string> arguments, Zone zone, CronDialect? dialect, int? seed, Terminal terminal)
    {
        _files = [.. arguments.Select(argument => Open(argument, zone, dialect, seed, terminal))];
        Entries = [.. _files.SelectMany(each => each.File.Entries)];

        // The text and nodes of a huge file are old by now, so the collector would keep them beside all that the command needs.
        if (Entries.Count > 20_000)
            GC.Collect(GC.MaxGeneration, GCCollectionMode.Aggressive, blocking: true, compacting: true);
    }

    /// <summary>What messages call it.</summary>
    public string Name => string.Join(" + ", _files.Select(each => each.Name).Distinct());

    /// <summary>What a page is headed with: the files without their folders, and cron strings as they are.</summary>
    public string Title => string.Join(" + ", _files.Select(
        each => each is (Inline, { Entries: [var only] }) ? only.Id : Path.GetFileName(each.Name)));

    public IReadOnlyList<VirtualDate> Entries { get; }

    /// <summary>What the readers skipped or doubted.</summary>
    public IEnumerable<ScheduleFileError> Warnings => _files.SelectMany(each => each is (Inline, { Warnings: [], Entries: [var only] })
        ? only.Due.OfType<CronRule>().SelectMany(rule => rule.Notes.Concat(rule.Refusals))
            .Select(note => new ScheduleFileError(Inline, 1, 1, note))
        : each.File.Warnings);

    /// <summary>Whether an argument is a schedule or a failed attempt at one, rather than a stray word.</summary>
    public static bool CouldBe(string argument) => argument == "-" || Path.Exists(argument) || IsInline(argument)
        || (!argument.StartsWith('*') && (Path.GetExtension(argument) is ['.', >= 'A', ..] || argument is ['/' or '.', _, ..]));

    /// <summary>A message about one of <see cref="Entries"/>, at its place in its file.</summary>
    public ScheduleFileError At(int index, string message)
    {
        foreach (var (name, file) in _files)
        {
            if (index < file.Entries.Count && file.PositionOf(index) is var (line, column))
                return new ScheduleFileError(name, line, column, message);
            index -= file.Entries.Count;
        }
        throw new ArgumentOutOfRangeException(nameof(index));
    }

    private static (string, ScheduleFile) Open(string argument, Zone zone, CronDialect? dialect, int? seed, Terminal terminal)
    {
        if (argument != "-" && !Path.Exists(argument))
        {
            if (!IsInline(argument))
                throw new FileNotFoundException($"there is no file '{argument}'; {Advice(argument)}");
            if (dialect is null or CronDialect.Crontab && seed is null && CrontabReader.IsJob(argument))
                return (Inline, ScheduleFile.Read(new MemoryStream(Encoding.UTF8.GetBytes(argument)), zone.Id, Inline));
            return (Inline, new(Absence.Entries(Cron.Parse(argument, dialect, zone.Id, seed))));
        }
        if (dialect is not null || seed is not null)
            throw new ArgumentException("--dialect and --seed are for a cron string; in a file, write dialect: and seed: beside cron:");
        return argument == "-"
            ? ("stdin", ScheduleFile.Read(terminal.OpenInput(), zone.Id, "stdin"))
            : (argument, ScheduleFile.Load(argument, zone.Id));
    }

    private static bool IsInline(string text) => CrontabReader.IsJob(text) || AwsExpression.Recognizes(text)
        || ((text.StartsWith('@') || text.Any(char.IsWhiteSpace))
            && Path.GetExtension(text).ToLowerInvariant() is not (".yml" or ".yaml" or ".json" or ".ics"));

    private static string Advice(string path)
    {
        if (path.Contains("FREQ=", StringComparison.OrdinalIgnoreCase))
            return $"a recurrence rule needs a start, so put it in a file: - due: {{ rrule: '{path}', start: 2026-01-05 09:00 }}";
        var (folder, name) = (Path.GetDirectoryName(path) ?? "", Path.GetFileName(path));
        var place = new DirectoryInfo(Path.Combine(".", folder));
        var files = place.Exists ? place.EnumerateFiles("*", new EnumerationOptions()).Select(file => file.Name).ToList() : [];
        return (Spelling.Nearest(name, files) ?? files.Find(file => Path.GetFileNameWithoutExtension(file) == name)) is { } near
            ? $"did you mean '{Path.Combine(folder, near)}'?"
            : "give a schedule file, or a cron string in quotes";
    }
}
