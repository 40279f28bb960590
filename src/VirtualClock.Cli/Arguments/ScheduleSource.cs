using VirtualClock.Formats;
using VirtualClock.Schedules;

namespace VirtualClock.Cli;

/// <summary>The entries that a command's SCHEDULE argument stands for.</summary>
/// <param name="Name">What messages call it.</param>
/// <param name="File">The entries. A cron string is a file of one.</param>
internal sealed record ScheduleSource(string Name, ScheduleFile File)
{
    public IReadOnlyList<VirtualDate> Entries => File.Entries;

    public static ScheduleSource Open(string argument, Zone zone, CronDialect? dialect, int? seed, Terminal terminal)
    {
        if (argument != "-" && !Path.Exists(argument))
        {
            if (!LooksLikeCron(argument))
                throw new FileNotFoundException($"there is no file '{argument}'; give a schedule file, or a cron string in quotes");
            return new("cron", new(Absence.Entries(Cron.Parse(argument, dialect, zone.Id, seed))));
        }
        if (dialect is not null || seed is not null)
            throw new ArgumentException("--dialect and --seed are for a cron string; in a file, write dialect: and seed: beside cron:");
        return argument == "-"
            ? new("stdin", ScheduleFile.Read(terminal.OpenInput(), zone.Id, "stdin"))
            : new(argument, ScheduleFile.Load(argument, zone.Id));
    }

    /// <summary>A message about an entry, at its place in the file.</summary>
    public ScheduleFileError At(int index, string message)
    {
        var (line, column) = File.PositionOf(index);
        return new ScheduleFileError(Name, line, column, message);
    }

    private static bool LooksLikeCron(string text) =>
        (text.StartsWith('@') || text.Any(char.IsWhiteSpace))
        && Path.GetExtension(text).ToLowerInvariant() is not (".yml" or ".yaml" or ".json");
}
