using System.Collections.Concurrent;
using System.Text;
using VirtualClock.Formats;
using VirtualClock.Schedules;

namespace VirtualClock.Cli;

/// <summary>Turns an argument into files: a cron string, standard input, a file, or those of a folder that have schedules.</summary>
internal sealed class SourceReader(Zone zone, CronDialect? dialect, int? seed, Terminal terminal)
{
    // A file may take a hundred megabytes while it is read.
    private static readonly int MostAtOnce = Math.Min(Environment.ProcessorCount, 8);

    public Zone Zone => zone;

    /// <summary>Whether an argument is a schedule or a failed attempt at one, rather than a stray word.</summary>
    public static bool CouldBe(string argument) => argument == "-" || Path.Exists(argument) || IsInline(argument)
        || (!argument.StartsWith('*') && (Path.GetExtension(argument) is ['.', >= 'A', ..] || argument is ['/' or '.', _, ..]));

    /// <param name="argument">What was typed.</param>
    /// <param name="mayBeEmpty">Whether a file without a schedule, as most workflows are, gets a warning in place of an error.</param>
    /// <param name="except">What to leave out of a folder.</param>
    /// <exception cref="ScheduleFileException">A named file has mistakes. Those of a folder's files are among their findings.</exception>
    public IReadOnlyList<SourceFile> Read(string argument, bool mayBeEmpty, string? except = null)
    {
        if (argument != "-" && !Path.Exists(argument))
            return [ReadInline(argument)];
        if (dialect is not null || seed is not null)
            throw new ArgumentException("--dialect and --seed are for a cron string; in a file, write dialect: and seed: beside cron:");
        if (argument != "-" && Directory.Exists(argument))
        {
            return [.. Partitioner.Create(FolderWalk.Files(argument, except), loadBalance: true).AsParallel().AsOrdered()
                .WithDegreeOfParallelism(MostAtOnce).Select(each => ReadFound(argument, each.Path, each.Failure)).OfType<SourceFile>()];
        }
        var name = argument == "-" ? "stdin" : argument;
        try
        {
            return [new(name, argument == "-"
                ? ScheduleFile.Read(terminal.OpenInput(), zone.Id, name, BrokenEventPolicy.Skip)
                : ScheduleFile.Load(name, zone.Id, BrokenEventPolicy.Skip))];
        }
        catch (ScheduleFileException error) when (mayBeEmpty && error.Refusal == Refusal.Unscheduled)
        {
            return [SourceFile.Skipped(name, Level.Warning, error.Errors[0])];
        }
    }

    private SourceFile? ReadFound(string folder, string path, Exception? failure)
    {
        var joined = Path.Join(folder, path).Replace(Path.DirectorySeparatorChar, '/');
        var name = joined is ['.', '/', not '/', ..] ? joined[2..] : joined;
        DocumentReader? document = null;
        try
        {
            if (failure is not null)
                return Unreadable(failure);
            using (var stream = new FileStream(name, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete, bufferSize: 0))
                document = Discovery.Open(stream, name);
            return document is not null && Discovery.Read(document, zone.Id) is { } file ? Found(new(name, file)) : null;
        }
        catch (ScheduleFileException error)
        {
            return Found(error.Refusal == Refusal.Mistakes
                ? SourceFile.Broken(name, error)
                : SourceFile.Skipped(name, Level.Note, error.Errors[0]));
        }
        catch (Exception error) when (Tool.IsMistake(error))
        {
            return Unreadable(error);
        }

        SourceFile Found(SourceFile file) => file with { FoundAs = path, Hash = document?.Text.GetHashCode(StringComparison.Ordinal) ?? 0 };

        SourceFile Unreadable(Exception error) =>
            Found(SourceFile.Skipped(name, Level.Warning, new(name, 1, 1, $"skipped, since it cannot be read: {error.Message}")));
    }

    private SourceFile ReadInline(string text)
    {
        const string Name = SourceFile.Inline;
        if (!IsInline(text) && dialect != CronDialect.Systemd)
            throw new FileNotFoundException($"there is no file '{text}'; {Advice(text)}");
        if (dialect is null or CronDialect.Crontab && seed is null && CrontabReader.IsJob(text))
            return new(Name, ScheduleFile.Read(new MemoryStream(Encoding.UTF8.GetBytes(text)), zone.Id, Name)) { IsInline = true };
        var (file, rule) = (new ScheduleFile(Absence.Entries(Cron.Parse(text, dialect, zone.Id, seed))), new CronRule(text, dialect, seed));
        Finding[] findings =
        [
            .. rule.Notes.Select(note => new Finding(Level.Warning, "reader", new(Name, 1, 1, note))),
            .. rule.Refusals.Select(refusal => new Finding(Level.Error, "fault", new(Name, 1, 1, refusal))),
        ];
        return new(Name, file, findings) { IsInline = true, ZoneAssumedAt = rule.OwnZone is null ? Position.Start : null };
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
            : "give a schedule file, a folder, or a cron string in quotes";
    }
}
