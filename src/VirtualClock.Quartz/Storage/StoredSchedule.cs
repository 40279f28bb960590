using Quartz;
using VirtualClock.Formats;
using VirtualClock.Schedules;

namespace VirtualClock.Quartz;

/// <summary>
/// A trigger's entries, as the text of a schedule file. It is kept in the trigger's job data, which has no limit on length in any
/// database, and which Quartz hands to the job that recovers a firing.
/// </summary>
internal sealed class StoredSchedule
{
    public const string Key = "VirtualClock.Schedule";

    private StoredSchedule(string text) => Text = text;

    public string Text { get; }

    /// <summary>Read on first use, so that a text which this release cannot read fails its own trigger, not the loading of all.</summary>
    public ScheduleFile File { get => field ??= ScheduleFile.Parse(Text); private init; }

    /// <summary>One schedule for each id, which is the unit that the missed policy looks at.</summary>
    public IReadOnlyList<ISchedule> ById =>
        field ??= [.. File.Entries.GroupBy(entry => entry.Id, (_, same) => same.Count() == 1 ? same.First() : Schedule.Merge(same))];

    public static StoredSchedule? In(JobDataMap data) => data.TryGetValue(Key, out var value) && value is string text ? new(text) : null;

    public static StoredSchedule Of(IEnumerable<VirtualDate> schedule)
    {
        try
        {
            // Read back at once, so that the in-memory store of a test runs just what a database will.
            var text = new ScheduleFile(schedule).ToYaml();
            return new StoredSchedule(text) { File = ScheduleFile.Parse(text) };
        }
        catch (Exception error) when (error is NotSupportedException or ScheduleFileException)
        {
            throw new ArgumentException($"Quartz stores a schedule as text, and {error.Message}", nameof(schedule), error);
        }
    }

    public static IEnumerable<VirtualDate> EntriesOf(ISchedule schedule) => schedule switch
    {
        null => throw new ArgumentNullException(nameof(schedule)),
        VirtualDate entry => [entry],
        ScheduleSpec spec => [spec.ToVirtualDate("schedule")],
        ICompositeSchedule composite => composite.Parts.SelectMany(EntriesOf),
        _ => throw new ArgumentException(
            $"Quartz stores a schedule as text, and a {schedule.GetType().Name} has none; pass a ScheduleFile or a VirtualDate",
            nameof(schedule)),
    };
}
